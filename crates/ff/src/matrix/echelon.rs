//! Gauss–Jordan elimination that recurses on the rows, so that nearly all its work is products.

use super::{Matrix, MatrixMut, MatrixRef, MatrixRing, shaped, tuning};
use crate::Field;

/// The reduced row echelon form of a matrix, with both rank profiles.
///
/// ```
/// # use ff::*;
/// let field = Fp32::new(97)?;
/// let ring = MatrixRing::new(field);
/// let echelon = ring.echelon(&Matrix::new(2, 2, field.elems([0, 0, 0, 5]))?);
/// assert_eq!((echelon.row_rank_profile(), echelon.col_rank_profile()), (&[1][..], &[1][..]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Echelon<F: Field> {
    form: Matrix<F>,
    rows: Vec<usize>,
    cols: Vec<usize>,
}

impl<F: Field> Echelon<F> {
    /// The rank.
    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    /// The nonzero rows of the reduced row echelon form.
    pub fn form(&self) -> &Matrix<F> {
        &self.form
    }

    /// The rows of the input that are no combination of those above them, in order.
    pub fn row_rank_profile(&self) -> &[usize] {
        &self.rows
    }

    /// The pivot column of each row of the form: the columns of the input that are no combination
    /// of those before them.
    pub fn col_rank_profile(&self) -> &[usize] {
        &self.cols
    }
}

/// Where an independent row came from, and its first nonzero entry before it was scaled.
#[derive(Clone, Copy)]
struct Pivot<E> {
    row: usize,
    col: usize,
    value: E,
}

impl<F: Field> MatrixRing<F> {
    /// The reduced row echelon form, in O(mnr) for shape m×n and rank r.
    ///
    /// ```
    /// # use ff::*;
    /// # let field = Fp32::new(97)?;
    /// # let ring = MatrixRing::new(field);
    /// let singular = Matrix::new(2, 2, field.elems([2, 4, 1, 2]))?;
    /// assert_eq!(ring.echelon(&singular).form().as_flat(), field.elems([1, 2]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn echelon<'a>(&self, a: impl Into<MatrixRef<'a, F>>) -> Echelon<F> {
        let mut work = a.into().to_matrix();
        let pivots = self.pivots(work.view_mut());
        let mut order: Vec<usize> = (0..pivots.len()).collect();
        order.sort_by_key(|&i| pivots[i].col);
        let mut entries = Vec::with_capacity(order.len() * work.cols());
        order.iter().for_each(|&i| entries.extend_from_slice(work.row(i)));
        Echelon {
            form: shaped::matrix(order.len(), work.cols(), entries),
            rows: pivots.iter().map(|pivot| pivot.row).collect(),
            cols: order.iter().map(|&i| pivots[i].col).collect(),
        }
    }

    /// The rank r, in O(mnr) for shape m×n.
    ///
    /// ```
    /// # use ff::*;
    /// # let field = Fp32::new(97)?;
    /// # let (ring, a) = (MatrixRing::new(field), Matrix::new(2, 2, field.elems([1, 2, 3, 4]))?);
    /// // a is [[1, 2], [3, 4]].
    /// assert_eq!(ring.rank(&a), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn rank<'a>(&self, a: impl Into<MatrixRef<'a, F>>) -> usize {
        self.pivots(a.into().to_matrix().view_mut()).len()
    }

    /// The determinant, in O(n³).
    ///
    /// ```
    /// # use ff::*;
    /// # let field = Fp32::new(97)?;
    /// # let (ring, a) = (MatrixRing::new(field), Matrix::new(2, 2, field.elems([1, 2, 3, 4]))?);
    /// // a is [[1, 2], [3, 4]].
    /// assert_eq!(ring.determinant(&a), field.elem(-2));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    /// If the matrix is not square.
    pub fn determinant<'a>(&self, a: impl Into<MatrixRef<'a, F>>) -> F::Elem {
        let (field, a) = (self.field, a.into());
        assert_eq!(a.rows(), a.cols(), "the matrix is not square");
        let mut pivots = self.pivots(a.to_matrix().view_mut());
        if pivots.len() < a.rows() {
            return field.zero();
        }
        let mut product = pivots.iter().fold(field.one(), |product, p| field.mul(product, p.value));
        for row in 0..pivots.len() {
            while pivots[row].col != row {
                let place = pivots[row].col;
                pivots.swap(row, place);
                product = field.neg(product);
            }
        }
        product
    }

    /// The inverse, or `None` for a singular matrix. Costs O(n³).
    ///
    /// ```
    /// # use ff::*;
    /// # let field = Fp32::new(97)?;
    /// # let (ring, a) = (MatrixRing::new(field), Matrix::new(2, 2, field.elems([1, 2, 3, 4]))?);
    /// // a is [[1, 2], [3, 4]].
    /// assert_eq!(ring.mul(&ring.inv(&a).ok_or("singular")?, &a), ring.identity(2)?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    /// If the matrix is not square.
    pub fn inv<'a>(&self, a: impl Into<MatrixRef<'a, F>>) -> Option<Matrix<F>> {
        let a = a.into();
        let size = a.rows();
        assert_eq!(size, a.cols(), "the matrix is not square");
        let mut work = shaped::zero(size, 2 * size);
        for row in 0..size {
            work.row_mut(row)[..size].copy_from_slice(a.row(row));
            work[(row, size + row)] = self.field.one();
        }
        let mut inverse = shaped::zero(size, size);
        for pivot in self.pivots(work.view_mut()) {
            if pivot.col >= size {
                return None;
            }
            inverse.row_mut(pivot.col).copy_from_slice(&work.row(pivot.row)[size..]);
        }
        Some(inverse)
    }

    /// A basis of the rows v with v·a = 0, in O(mnr + m²) for shape m×n and rank r.
    ///
    /// Each row ends in a 1, in a column that is zero otherwise, and these columns increase.
    ///
    /// ```
    /// # use ff::*;
    /// # let field = Fp32::new(97)?;
    /// # let ring = MatrixRing::new(field);
    /// let singular = Matrix::new(2, 2, field.elems([2, 4, 1, 2]))?;
    /// assert_eq!(ring.display(&ring.kernel_basis(&singular)).to_string(), "[[48, 1]]");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn kernel_basis<'a>(&self, a: impl Into<MatrixRef<'a, F>>) -> Matrix<F> {
        let Echelon { form, cols: pivots, .. } = self.echelon(&self.transpose(a));
        let mut basis = shaped::zero(form.cols() - pivots.len(), form.cols());
        let free = (0..form.cols()).filter(|col| pivots.binary_search(col).is_err());
        for (row, col) in free.enumerate() {
            basis[(row, col)] = self.field.one();
            for (i, &pivot) in pivots.iter().enumerate() {
                basis[(row, pivot)] = self.field.neg(form[(i, col)]);
            }
        }
        basis
    }

    fn pivots(&self, a: MatrixMut<'_, F>) -> Vec<Pivot<F::Elem>> {
        let mut pivots = Vec::with_capacity(a.rows().min(a.cols()));
        self.eliminate(a, &mut pivots);
        pivots
    }

    /// Leaves a reduced basis in the first rows, in the order of the rank profile, and appends its
    /// pivots. The other rows are left unspecified.
    fn eliminate(&self, mut a: MatrixMut<'_, F>, pivots: &mut Vec<Pivot<F::Elem>>) {
        let (field, first) = (self.field, pivots.len());
        if (0..a.rows()).all(|row| a.view().row(row).iter().all(|&c| field.is_zero(c))) {
            return;
        }
        if a.rows() <= tuning::ELIMINATION_BASE {
            return self.eliminate_by_rows(a, pivots);
        }
        let half = if a.rows() < 16 { a.rows() / 2 } else { (a.rows() / 2).next_multiple_of(8) };
        let (mut top, mut bottom) = a.view_mut().split_rows(half);
        self.eliminate(top.view_mut(), pivots);
        let (middle, upper) = (pivots.len(), pivots.len() - first);
        let top = top.block(..upper, ..);
        let skip = self.reduce(bottom.view_mut(), top.view(), &pivots[first..]);

        let mut bottom = bottom.block(.., skip..);
        self.eliminate(bottom.view_mut(), pivots);
        let lower = pivots.len() - middle;
        self.reduce(top.block(.., skip..), bottom.view().block(..lower, ..), &pivots[middle..]);
        for (i, pivot) in pivots[middle..].iter_mut().enumerate() {
            (pivot.row, pivot.col) = (pivot.row + half, pivot.col + skip);
            a.data.copy_within(a.layout.row(half + i), a.layout.row(upper + i).start);
        }
    }

    /// Clears the pivot columns of `a` with the rows of `basis`, and returns how many columns at the
    /// start are pivot columns. The product skips those.
    fn reduce(
        &self,
        mut a: MatrixMut<'_, F>,
        basis: MatrixRef<'_, F>,
        pivots: &[Pivot<F::Elem>],
    ) -> usize {
        if pivots.is_empty() {
            return 0;
        }
        let (weights, skip) = if pivots.iter().enumerate().all(|(i, pivot)| pivot.col == i) {
            (a.view().block(.., ..pivots.len()).to_matrix(), pivots.len())
        } else {
            let mut cols: Vec<usize> = pivots.iter().map(|pivot| pivot.col).collect();
            let weights = shaped::from_fn(a.rows(), cols.len(), |row, i| a[(row, cols[i])]);
            cols.sort_unstable();
            (weights, cols.iter().enumerate().take_while(|&(i, &col)| i == col).count())
        };
        (0..a.rows()).for_each(|row| a.row_mut(row)[..skip].fill(self.field.zero()));
        self.sub_product(a.block(.., skip..), &weights, basis.block(.., skip..));
        skip
    }

    fn eliminate_by_rows(&self, mut a: MatrixMut<'_, F>, pivots: &mut Vec<Pivot<F::Elem>>) {
        let (field, mut rank) = (self.field, 0);
        for row in 0..a.rows() {
            let Some(col) = a.row_mut(row).iter().position(|&c| !field.is_zero(c)) else {
                continue;
            };
            let value = a[(row, col)];
            field.scale(a.row_mut(row), field.inv(value).expect("a pivot is nonzero"));
            for other in (0..rank).chain(row + 1..a.rows()) {
                let [target, source] = a.row_pair([other, row]);
                if !field.is_zero(target[col]) {
                    field.axpy(target, field.neg(target[col]), source);
                }
            }
            a.data.copy_within(a.layout.row(row), a.layout.row(rank).start);
            pivots.push(Pivot { row, col, value });
            rank += 1;
        }
    }
}
