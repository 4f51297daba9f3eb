//! Dense matrices over a field.

mod echelon;
mod ring;
mod shape;
mod shaped;
pub(crate) mod tuning;
mod view;

use std::ops::{Index, IndexMut};

pub use echelon::Echelon;
pub use ring::MatrixRing;
pub use shape::{Shape, ShapeError};
pub(crate) use view::Layout;
pub use view::{MatrixMut, MatrixRef};

use crate::Field;

/// A dense matrix, stored row by row and indexed by `(row, column)`. A [`MatrixRing`] does the
/// arithmetic.
///
/// ```
/// # use ff::*;
/// let field = Fp32::new(97)?;
/// let mut a = Matrix::<Fp32>::new(2, 2, field.elems([1, 2, 3, 4]))?;
/// a[(0, 1)] = field.zero();
/// assert_eq!(a.row(0), field.elems([1, 0]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matrix<F: Field> {
    rows: usize,
    cols: usize,
    entries: Vec<F::Elem>,
}

impl<F: Field> Matrix<F> {
    /// Takes entries that are listed row by row.
    ///
    /// # Errors
    /// If there are not `rows`·`cols` of them, or the shape is too large.
    pub fn new(rows: usize, cols: usize, entries: Vec<F::Elem>) -> Result<Self, ShapeError> {
        Shape::new(rows, cols)?.check_count(entries.len())?;
        Ok(Self { rows, cols, entries })
    }

    /// The zero matrix.
    ///
    /// # Errors
    /// If the shape is too large.
    pub fn zero(rows: usize, cols: usize) -> Result<Self, ShapeError> {
        Shape::new(rows, cols)?.check_room::<F::Elem>()?;
        Ok(shaped::zero(rows, cols))
    }

    /// The matrix with `entry(row, column)` at each place, asked for row by row.
    ///
    /// # Errors
    /// If the shape is too large.
    pub fn from_fn(
        rows: usize,
        cols: usize,
        entry: impl FnMut(usize, usize) -> F::Elem,
    ) -> Result<Self, ShapeError> {
        Shape::new(rows, cols)?.check_room::<F::Elem>()?;
        Ok(shaped::from_fn(rows, cols, entry))
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn cols(&self) -> usize {
        self.cols
    }

    /// All entries, row by row.
    pub fn as_flat(&self) -> &[F::Elem] {
        &self.entries
    }

    /// Gives up the entries, row by row.
    pub fn into_flat(self) -> Vec<F::Elem> {
        self.entries
    }

    /// One row.
    ///
    /// # Panics
    /// If there is no such row.
    #[inline]
    pub fn row(&self, row: usize) -> &[F::Elem] {
        self.view().row(row)
    }

    /// One row, to write.
    ///
    /// # Panics
    /// If there is no such row.
    #[inline]
    pub fn row_mut(&mut self, row: usize) -> &mut [F::Elem] {
        let range = self.layout().row(row);
        &mut self.entries[range]
    }

    /// The whole matrix as a view.
    #[inline]
    pub fn view(&self) -> MatrixRef<'_, F> {
        MatrixRef { layout: self.layout(), data: &self.entries }
    }

    /// The whole matrix as a view to write.
    #[inline]
    pub fn view_mut(&mut self) -> MatrixMut<'_, F> {
        MatrixMut { layout: self.layout(), data: &mut self.entries }
    }

    #[inline]
    fn layout(&self) -> Layout {
        Layout { rows: self.rows, cols: self.cols, stride: self.cols }
    }
}

impl<F: Field> Index<(usize, usize)> for Matrix<F> {
    type Output = F::Elem;

    fn index(&self, (row, col): (usize, usize)) -> &F::Elem {
        &self.row(row)[col]
    }
}

impl<F: Field> IndexMut<(usize, usize)> for Matrix<F> {
    fn index_mut(&mut self, (row, col): (usize, usize)) -> &mut F::Elem {
        &mut self.row_mut(row)[col]
    }
}
