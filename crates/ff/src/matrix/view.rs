//! Borrowed blocks of a dense matrix.

use std::ops::{Bound, Index, IndexMut, Range, RangeBounds};

use super::{Matrix, Shape, ShapeError, shaped};
use crate::Field;

/// Where the rows of a view lie in its slice.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout {
    pub(crate) rows: usize,
    pub(crate) cols: usize,
    pub(crate) stride: usize,
}

impl Layout {
    pub(super) fn new(rows: usize, cols: usize, len: usize) -> Self {
        assert!(rows.checked_mul(cols) == Some(len), "{len} entries are no {rows}×{cols} matrix");
        Self { rows, cols, stride: cols }
    }

    #[inline(always)]
    pub(crate) fn row(&self, row: usize) -> Range<usize> {
        assert!(row < self.rows, "the row is outside the matrix");
        row * self.stride..row * self.stride + self.cols
    }

    /// The offset and the layout of a block.
    #[inline]
    fn block(self, rows: impl RangeBounds<usize>, cols: impl RangeBounds<usize>) -> (usize, Self) {
        let (rows, cols) = (resolve(rows, self.rows), resolve(cols, self.cols));
        let layout = Self { rows: rows.len(), cols: cols.len(), ..self };
        (if rows.is_empty() { 0 } else { rows.start * self.stride + cols.start }, layout)
    }
}

#[inline]
fn resolve(range: impl RangeBounds<usize>, len: usize) -> Range<usize> {
    let start = match range.start_bound() {
        Bound::Included(&start) => start,
        Bound::Excluded(&before) => before.saturating_add(1),
        Bound::Unbounded => 0,
    };
    let end = match range.end_bound() {
        Bound::Included(&last) => last.saturating_add(1),
        Bound::Excluded(&end) => end,
        Bound::Unbounded => len,
    };
    assert!(start <= end && end <= len, "the range {start}..{end} is outside 0..{len}");
    start..end
}

/// A block of a matrix, to read. Making one costs nothing.
///
/// ```
/// # use ff::*;
/// let field = Fp32::new(97)?;
/// let a = Matrix::<Fp32>::new(2, 2, field.elems([1, 2, 3, 4]))?;
/// assert_eq!(a.view().block(.., 1..).to_matrix().as_flat(), field.elems([2, 4]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct MatrixRef<'a, F: Field> {
    pub(crate) data: &'a [F::Elem],
    pub(crate) layout: Layout,
}

impl<'a, F: Field> MatrixRef<'a, F> {
    /// Views entries that are listed row by row.
    ///
    /// # Errors
    /// If there are not `rows`·`cols` of them, or the shape is too large.
    pub fn new(rows: usize, cols: usize, entries: &'a [F::Elem]) -> Result<Self, ShapeError> {
        Shape::new(rows, cols)?.check_count(entries.len())?;
        Ok(shaped::view(rows, cols, entries))
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.layout.rows
    }

    /// The number of columns.
    pub fn cols(&self) -> usize {
        self.layout.cols
    }

    /// One row.
    ///
    /// # Panics
    /// If there is no such row.
    #[inline]
    pub fn row(&self, row: usize) -> &'a [F::Elem] {
        &self.data[self.layout.row(row)]
    }

    /// A block of this one.
    ///
    /// # Panics
    /// If a range reaches outside.
    pub fn block(self, rows: impl RangeBounds<usize>, cols: impl RangeBounds<usize>) -> Self {
        let (offset, layout) = self.layout.block(rows, cols);
        Self { data: &self.data[offset..], layout }
    }

    /// A copy of the entries.
    pub fn to_matrix(&self) -> Matrix<F> {
        let mut entries = Vec::with_capacity(self.rows() * self.cols());
        (0..self.rows()).for_each(|row| entries.extend_from_slice(self.row(row)));
        shaped::matrix(self.rows(), self.cols(), entries)
    }
}

/// A block of a matrix, to write. Making one costs nothing.
///
/// ```
/// # use ff::*;
/// let field = Fp32::new(97)?;
/// let mut a = Matrix::<Fp32>::new(2, 2, field.elems([1, 2, 3, 4]))?;
/// a.view_mut().block(1.., ..).row_mut(0).fill(field.zero());
/// assert_eq!(a.as_flat(), field.elems([1, 2, 0, 0]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct MatrixMut<'a, F: Field> {
    pub(crate) data: &'a mut [F::Elem],
    pub(crate) layout: Layout,
}

impl<'a, F: Field> MatrixMut<'a, F> {
    /// Views entries that are listed row by row.
    ///
    /// # Errors
    /// If there are not `rows`·`cols` of them, or the shape is too large.
    pub fn new(rows: usize, cols: usize, entries: &'a mut [F::Elem]) -> Result<Self, ShapeError> {
        Shape::new(rows, cols)?.check_count(entries.len())?;
        Ok(shaped::view_mut(rows, cols, entries))
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.layout.rows
    }

    /// The number of columns.
    pub fn cols(&self) -> usize {
        self.layout.cols
    }

    /// The same block, to read.
    pub fn view(&self) -> MatrixRef<'_, F> {
        MatrixRef { data: self.data, layout: self.layout }
    }

    /// The same block, for a shorter time.
    pub fn view_mut(&mut self) -> MatrixMut<'_, F> {
        MatrixMut { data: self.data, layout: self.layout }
    }

    /// One row.
    ///
    /// # Panics
    /// If there is no such row.
    #[inline]
    pub fn row_mut(&mut self, row: usize) -> &mut [F::Elem] {
        &mut self.data[self.layout.row(row)]
    }

    /// A block of this one.
    ///
    /// # Panics
    /// If a range reaches outside.
    pub fn block(self, rows: impl RangeBounds<usize>, cols: impl RangeBounds<usize>) -> Self {
        let (offset, layout) = self.layout.block(rows, cols);
        Self { data: &mut self.data[offset..], layout }
    }

    /// The first `count` rows, and the others.
    ///
    /// # Panics
    /// If there are fewer rows.
    pub fn split_rows(self, count: usize) -> (Self, Self) {
        let Self { data, layout } = self;
        let (top, bottom) = (layout.block(..count, ..).1, layout.block(count.., ..).1);
        let (first, rest) = data.split_at_mut((count * layout.stride).min(data.len()));
        (Self { data: first, layout: top }, Self { data: rest, layout: bottom })
    }

    /// Two different rows.
    pub(super) fn row_pair(&mut self, rows: [usize; 2]) -> [&mut [F::Elem]; 2] {
        self.data.get_disjoint_mut(rows.map(|row| self.layout.row(row))).expect("the rows differ")
    }
}

impl<'a, F: Field> From<&'a Matrix<F>> for MatrixRef<'a, F> {
    fn from(matrix: &'a Matrix<F>) -> Self {
        matrix.view()
    }
}

impl<'a, F: Field> From<&'a mut Matrix<F>> for MatrixMut<'a, F> {
    fn from(matrix: &'a mut Matrix<F>) -> Self {
        matrix.view_mut()
    }
}

impl<F: Field> Index<(usize, usize)> for MatrixRef<'_, F> {
    type Output = F::Elem;

    fn index(&self, (row, col): (usize, usize)) -> &F::Elem {
        &self.row(row)[col]
    }
}

impl<F: Field> Index<(usize, usize)> for MatrixMut<'_, F> {
    type Output = F::Elem;

    fn index(&self, (row, col): (usize, usize)) -> &F::Elem {
        &self.view().row(row)[col]
    }
}

impl<F: Field> IndexMut<(usize, usize)> for MatrixMut<'_, F> {
    fn index_mut(&mut self, (row, col): (usize, usize)) -> &mut F::Elem {
        &mut self.row_mut(row)[col]
    }
}
