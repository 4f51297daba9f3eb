//! The context object, and the linear operations.

use std::ops::Range;
use std::sync::Arc;

use ff::{Field, Integer, Matrix, MatrixRing, Monitor, Sampler};
use truncpoly::PolyRing;

use crate::error::{check_degree, check_square};
use crate::matrix::{Builder, checked_shape};
use crate::workspace::Workspace;
use crate::{Error, PolyMatrix, dense};

/// The arithmetic of matrices of all shapes over F_p\[x\].
///
/// Clones are cheap and share their tables and work buffers. Below, a matrix is m×n of degree d,
/// unless the method says otherwise.
///
/// ```
/// use polymatrix::{Fp64, PolyMatrixRing};
///
/// let ring = PolyMatrixRing::new(Fp64::new((1 << 61) - 1)?);
/// let a = ring.parse("[[x, 1], [2, x^2]]")?;
/// assert_eq!(ring.poly_ring().display(&ring.determinant(&a)?).to_string(), "x^3 - 2");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct PolyMatrixRing<F: Field> {
    polys: PolyRing<F>,
    pub(crate) monitor: Monitor,
    pub(crate) workspace: Arc<Workspace<F>>,
}

impl<F: Field> PolyMatrixRing<F> {
    /// The polynomial matrices over `field`.
    pub fn new(field: F) -> Self {
        Self::from_poly_ring(PolyRing::new(field))
    }

    /// The matrices over `polys`, sharing its tables.
    pub fn from_poly_ring(polys: PolyRing<F>) -> Self {
        Self { polys, monitor: Monitor::default(), workspace: Arc::new(Workspace::new()) }
    }

    /// The same ring, whose long operations report to `monitor`.
    ///
    /// When it cancels, they end with [`Error::Cancelled`]. Sums and products
    /// always run to their end.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let stopped = ring.with_monitor(Monitor::new(|_| std::ops::ControlFlow::Break(())));
    /// let result = stopped.inv_series(&ring.parse("[[1 - x]]")?, 1000);
    /// assert!(matches!(result, Err(Error::Cancelled(_))));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_monitor(&self, monitor: Monitor) -> Self {
        Self { monitor, ..self.clone() }
    }

    /// The field of coefficients.
    pub fn field(&self) -> F {
        self.polys.field()
    }

    /// The ring of the entries.
    pub fn poly_ring(&self) -> &PolyRing<F> {
        &self.polys
    }

    pub(crate) fn dense(&self) -> MatrixRing<F> {
        MatrixRing::new(self.field())
    }

    /// The matrix whose entries, row by row, have these integer coefficients, constant first.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// assert_eq!(ring.matrix(1, 2, [[1, 2], [0, -1]])?, ring.parse("[[1 + 2x, -x]]")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If there are not `rows`·`cols` entries, or the shape is too large.
    pub fn matrix(
        &self,
        rows: usize,
        cols: usize,
        entries: impl IntoIterator<Item: IntoIterator<Item: Integer>>,
    ) -> Result<PolyMatrix<F>, Error> {
        PolyMatrix::new(rows, cols, entries.into_iter().map(|entry| self.field().elems(entry)))
    }

    /// The identity matrix.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// assert_eq!(ring.identity(2)?, ring.parse("[[1, 0], [0, 1]]")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the shape is too large.
    pub fn identity(&self, size: usize) -> Result<PolyMatrix<F>, Error> {
        checked_shape(size, size)?;
        Ok(self.shaped_identity(size))
    }

    pub(crate) fn shaped_identity(&self, size: usize) -> PolyMatrix<F> {
        let one = PolyMatrix::shaped(1, 1, [[self.field().one()]]);
        one.patchwork(size, size, |row, col| (row == col).then_some((0, 0)))
    }

    /// A uniformly random matrix of degree below `len`.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// assert_eq!(ring.random(3, 3, 5, &mut Sampler::new(1))?.degree(), Some(4));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the shape or `len` is too large.
    pub fn random(
        &self,
        rows: usize,
        cols: usize,
        len: usize,
        sampler: &mut Sampler,
    ) -> Result<PolyMatrix<F>, Error> {
        checked_shape(rows, cols)?.check_coeff_room::<F>(len)?;
        Ok(self.shaped_random(rows, cols, len, sampler))
    }

    pub(crate) fn shaped_random(
        &self,
        rows: usize,
        cols: usize,
        len: usize,
        sampler: &mut Sampler,
    ) -> PolyMatrix<F> {
        let count = rows.saturating_mul(cols).saturating_mul(len);
        PolyMatrix::shaped_flat(rows, cols, len, self.field().random_vec(count, sampler))
    }

    /// a + b, in linear time.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let a = ring.parse("[[x, 1], [2, x^2]]")?;
    /// assert_eq!(ring.add(&a, &a.transpose()), ring.parse("[[2x, 3], [3, 2x^2]]")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    /// If the shapes differ.
    pub fn add(&self, a: &PolyMatrix<F>, b: &PolyMatrix<F>) -> PolyMatrix<F> {
        self.entrywise(a, b, F::add_assign)
    }

    /// a − b, in linear time.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let a = ring.parse("[[x, 1], [2, x^2]]")?;
    /// assert_eq!(ring.sub(&a, &a.transpose()), ring.parse("[[0, -1], [1, 0]]")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    /// If the shapes differ.
    pub fn sub(&self, a: &PolyMatrix<F>, b: &PolyMatrix<F>) -> PolyMatrix<F> {
        self.entrywise(a, b, F::sub_assign)
    }

    /// −a, in linear time.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// assert_eq!(ring.neg(&ring.parse("[[x, -1]]")?), ring.parse("[[-x, 1]]")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn neg(&self, a: &PolyMatrix<F>) -> PolyMatrix<F> {
        self.sub(&PolyMatrix::shaped_zero(a.rows(), a.cols()), a)
    }

    fn entrywise(
        &self,
        a: &PolyMatrix<F>,
        b: &PolyMatrix<F>,
        assign: impl Fn(&F, &mut [F::Elem], &[F::Elem]),
    ) -> PolyMatrix<F> {
        assert_eq!((a.rows(), a.cols()), (b.rows(), b.cols()), "matrix shapes differ");
        let (field, pairs) = (self.field(), || a.entries().zip(b.entries()));
        let coeffs = pairs().map(|(a, b)| a.len().max(b.len())).sum();
        let mut sum = Builder::with_capacity(pairs().len(), coeffs);
        for (a, b) in pairs() {
            match b.len() {
                0 => sum.push(a),
                len => sum.push_with(a, len, |sum| assign(&field, &mut sum[..len], b)),
            }
        }
        sum.finish(a.rows(), a.cols())
    }

    /// a times the polynomial `factor`, in O(mn·(d + deg `factor`)).
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let (a, factor) = (ring.parse("[[x, 2]]")?, ring.poly_ring().parse("x + 1")?);
    /// assert_eq!(ring.scale(&a, &factor), ring.parse("[[x^2 + x, 2x + 2]]")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn scale(&self, a: &PolyMatrix<F>, factor: &[F::Elem]) -> PolyMatrix<F> {
        self.scale_middle(a, factor, 0..usize::MAX)
    }

    /// The coefficients in `range` of a times the polynomial `factor`.
    pub(crate) fn scale_middle(
        &self,
        a: &PolyMatrix<F>,
        factor: &[F::Elem],
        range: Range<usize>,
    ) -> PolyMatrix<F> {
        let scaled = self.mul_middle(&PolyMatrix::shaped(1, 1, [factor]), &a.as_row(), range);
        scaled.in_shape_of(a)
    }

    /// a to the power `exponent`, by repeated squaring in O(n³d·`exponent`).
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let power = ring.pow(&ring.parse("[[x, 1], [1, 0]]")?, 3)?;
    /// assert_eq!(power, ring.parse("[[x^3 + 2x, x^2 + 1], [x^2 + 1, x]]")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If a is not square, d·`exponent` is above 2^30 or too large for the memory, or the monitor
    /// cancels.
    pub fn pow(&self, a: &PolyMatrix<F>, exponent: u64) -> Result<PolyMatrix<F>, Error> {
        check_square(a)?;
        let times = usize::try_from(exponent).unwrap_or(usize::MAX);
        let degree = a.degree().unwrap_or(0).saturating_mul(times);
        check_degree(degree)?;
        checked_shape(a.rows(), a.cols())?.check_coeff_room::<F>(degree + 1)?;
        let Some(bits) = exponent.checked_ilog2() else { return self.identity(a.rows()) };
        let mut power = a.clone();
        for done in 0..bits {
            self.monitor.report("power", done as usize, bits as usize)?;
            power = self.mul(&power, &power);
            if exponent >> (bits - 1 - done) & 1 == 1 {
                power = self.mul(a, &power);
            }
        }
        Ok(power)
    }

    /// The value of a at `point`, in linear time.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let a = ring.parse("[[x, 1], [2, x^2]]")?;
    /// assert_eq!(ring.eval(&a, ring.field().elem(3)).as_flat(), ring.field().elems([3, 1, 2, 9]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn eval(&self, a: &PolyMatrix<F>, point: F::Elem) -> Matrix<F> {
        let field = self.field();
        let powers =
            std::iter::successors(Some(field.one()), |&power| Some(field.mul(power, point)));
        let powers: Vec<_> = powers.take(a.len()).collect();
        let values = a.entries().map(|entry| field.dot(entry, &powers[..entry.len()]));
        dense::matrix(a.rows(), a.cols(), values.collect())
    }
}
