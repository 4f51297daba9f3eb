//! Sums and products of dense matrices.

use super::{Matrix, MatrixMut, MatrixRef, Shape, ShapeError, shaped, tuning};
use crate::kernel::matrix as kernel;
use crate::{Field, Sampler, Update, parallel};

/// The arithmetic of dense matrices of all shapes over one field.
///
/// An operand is a `&Matrix` or a view.
///
/// ```
/// use ff::{Field, Fp32, Matrix, MatrixRing};
///
/// let field = Fp32::new(9001)?;
/// let ring = MatrixRing::new(field);
/// let a = Matrix::new(2, 2, field.elems([1, 2, 3, 4]))?;
/// assert_eq!(ring.determinant(&a), field.elem(-2));
/// assert_eq!(ring.inv(&a).map(|inverse| ring.mul(&inverse, &a)), Some(ring.identity(2)?));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MatrixRing<F: Field> {
    pub(super) field: F,
}

impl<F: Field> MatrixRing<F> {
    /// The matrices over `field`.
    pub fn new(field: F) -> Self {
        Self { field }
    }

    /// The field of the entries.
    pub fn field(&self) -> F {
        self.field
    }

    /// The identity matrix.
    ///
    /// ```
    /// # use ff::*;
    /// # let field = Fp32::new(97)?;
    /// # let (ring, a) = (MatrixRing::new(field), Matrix::new(2, 2, field.elems([1, 2, 3, 4]))?);
    /// // a is [[1, 2], [3, 4]].
    /// assert_eq!(ring.mul(&ring.identity(2)?, &a), a);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the shape is too large.
    pub fn identity(&self, size: usize) -> Result<Matrix<F>, ShapeError> {
        Shape::new(size, size)?.check_room::<F::Elem>()?;
        Ok(shaped::identity(self.field, size))
    }

    /// A uniformly random matrix.
    ///
    /// ```
    /// # use ff::*;
    /// # let field = Fp32::new(97)?;
    /// # let ring = MatrixRing::new(field);
    /// assert_eq!(ring.random(2, 3, &mut Sampler::new(7))?.cols(), 3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the shape is too large.
    pub fn random(
        &self,
        rows: usize,
        cols: usize,
        sampler: &mut Sampler,
    ) -> Result<Matrix<F>, ShapeError> {
        Matrix::from_fn(rows, cols, |_, _| self.field.random(sampler))
    }

    /// The transpose, in linear time.
    ///
    /// ```
    /// # use ff::*;
    /// # let field = Fp32::new(97)?;
    /// # let (ring, a) = (MatrixRing::new(field), Matrix::new(2, 2, field.elems([1, 2, 3, 4]))?);
    /// // a is [[1, 2], [3, 4]].
    /// assert_eq!(ring.transpose(&a).as_flat(), field.elems([1, 3, 2, 4]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn transpose<'a>(&self, a: impl Into<MatrixRef<'a, F>>) -> Matrix<F> {
        let a = a.into();
        let mut out = shaped::zero(a.cols(), a.rows());
        self.set_columns(&mut out, |row| a.row(row));
        out
    }

    /// Makes `column(j)` column j of `out`, cut or padded with zeros, in linear time.
    ///
    /// ```
    /// # use ff::{Field, Fp32, Matrix, MatrixRing};
    /// let field = Fp32::new(97)?;
    /// let (columns, mut out) = ([field.elems([1, 2, 3]), field.elems([4])], Matrix::zero(2, 2)?);
    /// MatrixRing::new(field).set_columns(&mut out, |j| &columns[j]);
    /// assert_eq!(out.as_flat(), field.elems([1, 4, 2, 0]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    pub fn set_columns<'a, 'b>(
        &self,
        out: impl Into<MatrixMut<'a, F>>,
        column: impl Fn(usize) -> &'b [F::Elem],
    ) {
        let MatrixMut { data, layout, .. } = out.into();
        let extent = [layout.rows, layout.cols, layout.stride];
        kernel::transpose::<F>(crate::plumbing::isa(&self.field), data, extent, column);
    }

    /// About how many processor cycles the product of an m×k and a k×n matrix takes, for choosing
    /// among methods. The estimate may change between releases.
    ///
    /// ```
    /// let ring = ff::MatrixRing::new(ff::Fp32::new(97)?);
    /// assert!(ring.mul_cost([100, 100, 100]) < ring.mul_cost([200, 100, 100]));
    /// # Ok::<(), ff::FieldError>(())
    /// ```
    pub fn mul_cost(&self, [m, k, n]: [usize; 3]) -> f64 {
        tuning::product_cost(&self.field, [m, k, n])
    }

    /// a + b.
    ///
    /// ```
    /// # use ff::*;
    /// # let field = Fp32::new(97)?;
    /// # let (ring, a) = (MatrixRing::new(field), Matrix::new(2, 2, field.elems([1, 2, 3, 4]))?);
    /// // a is [[1, 2], [3, 4]].
    /// assert_eq!(ring.add(&a, &a).as_flat(), field.elems([2, 4, 6, 8]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    /// If the shapes differ.
    pub fn add<'a>(
        &self,
        a: impl Into<MatrixRef<'a, F>>,
        b: impl Into<MatrixRef<'a, F>>,
    ) -> Matrix<F> {
        self.entrywise(a.into(), b.into(), F::add_assign)
    }

    /// a − b.
    ///
    /// ```
    /// # use ff::*;
    /// # let field = Fp32::new(97)?;
    /// # let (ring, a) = (MatrixRing::new(field), Matrix::new(2, 2, field.elems([1, 2, 3, 4]))?);
    /// // a is [[1, 2], [3, 4]].
    /// assert_eq!(ring.sub(&a, &ring.identity(2)?).as_flat(), field.elems([0, 2, 3, 3]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    /// If the shapes differ.
    pub fn sub<'a>(
        &self,
        a: impl Into<MatrixRef<'a, F>>,
        b: impl Into<MatrixRef<'a, F>>,
    ) -> Matrix<F> {
        self.entrywise(a.into(), b.into(), F::sub_assign)
    }

    fn entrywise(
        &self,
        a: MatrixRef<'_, F>,
        b: MatrixRef<'_, F>,
        assign: impl Fn(&F, &mut [F::Elem], &[F::Elem]),
    ) -> Matrix<F> {
        assert_eq!((a.rows(), a.cols()), (b.rows(), b.cols()), "matrix shapes differ");
        let mut out = a.to_matrix();
        (0..a.rows()).for_each(|row| assign(&self.field, out.row_mut(row), b.row(row)));
        out
    }

    /// a·b, in O(mkn) for shapes m×k and k×n.
    ///
    /// ```
    /// # use ff::*;
    /// # let field = Fp32::new(97)?;
    /// # let (ring, a) = (MatrixRing::new(field), Matrix::new(2, 2, field.elems([1, 2, 3, 4]))?);
    /// // a is [[1, 2], [3, 4]].
    /// assert_eq!(ring.mul(&a, &a).as_flat(), field.elems([7, 10, 15, 22]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    /// If the shapes do not fit.
    pub fn mul<'a>(
        &self,
        a: impl Into<MatrixRef<'a, F>>,
        b: impl Into<MatrixRef<'a, F>>,
    ) -> Matrix<F> {
        let (a, b) = (a.into(), b.into());
        let mut out = shaped::zero(a.rows(), b.cols());
        self.update(out.view_mut(), a, b, Update::Set);
        out
    }

    /// out ← a·b, at the cost of [`mul`](Self::mul).
    ///
    /// ```
    /// # use ff::*;
    /// # let field = Fp32::new(97)?;
    /// # let (ring, a) = (MatrixRing::new(field), Matrix::new(2, 2, field.elems([1, 2, 3, 4]))?);
    /// // a is [[1, 2], [3, 4]].
    /// let mut out = ring.identity(2)?;
    /// ring.mul_into(&mut out, &a, &a);
    /// assert_eq!(out.as_flat(), field.elems([7, 10, 15, 22]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    /// If the shapes do not fit.
    pub fn mul_into<'a>(
        &self,
        out: impl Into<MatrixMut<'a, F>>,
        a: impl Into<MatrixRef<'a, F>>,
        b: impl Into<MatrixRef<'a, F>>,
    ) {
        self.update(out.into(), a.into(), b.into(), Update::Set);
    }

    /// out ← out + a·b, at the cost of [`mul`](Self::mul).
    ///
    /// ```
    /// # use ff::*;
    /// # let field = Fp32::new(97)?;
    /// # let (ring, a) = (MatrixRing::new(field), Matrix::new(2, 2, field.elems([1, 2, 3, 4]))?);
    /// // a is [[1, 2], [3, 4]].
    /// let mut out = ring.identity(2)?;
    /// ring.add_product(&mut out, &a, &a);
    /// assert_eq!(out.as_flat(), field.elems([8, 10, 15, 23]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    /// If the shapes do not fit.
    pub fn add_product<'a>(
        &self,
        out: impl Into<MatrixMut<'a, F>>,
        a: impl Into<MatrixRef<'a, F>>,
        b: impl Into<MatrixRef<'a, F>>,
    ) {
        self.update(out.into(), a.into(), b.into(), Update::Add);
    }

    /// out ← out − a·b, at the cost of [`mul`](Self::mul).
    ///
    /// ```
    /// # use ff::*;
    /// # let field = Fp32::new(97)?;
    /// # let (ring, a) = (MatrixRing::new(field), Matrix::new(2, 2, field.elems([1, 2, 3, 4]))?);
    /// // a is [[1, 2], [3, 4]].
    /// let mut out = ring.identity(2)?;
    /// ring.sub_product(&mut out, &a, &a);
    /// assert_eq!(out.as_flat(), field.elems([-6, -10, -15, -21]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    /// If the shapes do not fit.
    pub fn sub_product<'a>(
        &self,
        out: impl Into<MatrixMut<'a, F>>,
        a: impl Into<MatrixRef<'a, F>>,
        b: impl Into<MatrixRef<'a, F>>,
    ) {
        self.update(out.into(), a.into(), b.into(), Update::Sub);
    }

    fn update(&self, out: MatrixMut<'_, F>, a: MatrixRef<'_, F>, b: MatrixRef<'_, F>, how: Update) {
        let (rows, inner, cols) = (a.rows(), a.cols(), b.cols());
        assert_eq!((out.rows(), b.rows(), out.cols()), (rows, inner, cols), "matrix shapes differ");
        if rows.min(inner) <= tuning::THIN || cols == 0 {
            return self.update_by_rows(out, a, b, how);
        }
        let large = tuning::is_large(&self.field, [rows, inner, cols]);
        let step = rows.div_ceil(if large { parallel::threads() } else { 1 }).next_multiple_of(32);
        let mut rest = Some(out);
        let bands = (0..rows).step_by(step).filter_map(|first| {
            let (band, others) = rest.take()?.split_rows(step.min(rows - first));
            rest = Some(others);
            Some((a.block(first..first + band.rows(), ..), band))
        });
        parallel::for_each(large, bands, |(a, out)| kernel::product(&self.field, out, a, b, how));
    }

    fn update_by_rows(
        &self,
        mut out: MatrixMut<'_, F>,
        a: MatrixRef<'_, F>,
        b: MatrixRef<'_, F>,
        how: Update,
    ) {
        let field = &self.field;
        let signed = |&c: &F::Elem| if how == Update::Sub { field.neg(c) } else { c };
        for row in 0..a.rows() {
            let out = out.row_mut(row);
            if how == Update::Set {
                out.fill(field.zero());
            }
            for (first, run) in
                (0..).step_by(tuning::STREAMS).zip(a.row(row).chunks(tuning::STREAMS))
            {
                let mut weights = [field.zero(); tuning::STREAMS];
                weights.iter_mut().zip(run).for_each(|(weight, c)| *weight = signed(c));
                let (weights, b) = (&weights[..run.len()], b.block(first.., ..));
                if run.len() <= tuning::THIN {
                    weights.iter().enumerate().for_each(|(k, &c)| field.axpy(out, c, b.row(k)));
                } else {
                    field.add_combination(out, weights, b.data, b.layout.stride);
                }
            }
        }
    }
}
