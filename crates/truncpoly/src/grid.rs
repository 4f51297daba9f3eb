//! Borrowed views of polynomials in one or two variables.

use std::ops::{Bound, RangeBounds};

use ff::{Field, Update};

/// Where the rows of a view lie in its slice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Layout {
    pub(crate) rows: usize,
    pub(crate) width: usize,
    pub(crate) stride: usize,
    pub(crate) reversed: bool,
}

impl Layout {
    fn new(len: usize, width: usize) -> Self {
        Self { rows: len.checked_div(width).unwrap_or(0), width, stride: width, reversed: false }
    }

    #[inline(always)]
    pub(crate) fn start(&self, row: usize) -> usize {
        (if self.reversed { self.rows - 1 - row } else { row }) * self.stride
    }

    /// The number of coefficients, if they lie in order with nothing between them.
    pub(crate) fn flat_len(&self) -> Option<usize> {
        (self.rows <= 1 || self.stride == self.width && !self.reversed)
            .then_some(self.rows * self.width)
    }

    /// Narrows to some rows, and returns the offset of the new view.
    fn keep_rows(&mut self, range: impl RangeBounds<usize>) -> usize {
        let (start, end) = clip(range, self.rows);
        let skipped = if self.reversed { self.rows - end } else { start };
        self.rows = end - start;
        if self.rows == 0 { 0 } else { skipped * self.stride }
    }

    /// Narrows to some columns, and returns the offset of the new view.
    fn keep_cols(&mut self, range: impl RangeBounds<usize>) -> usize {
        let (start, end) = clip(range, self.width);
        self.width = end - start;
        if self.rows == 0 { 0 } else { start }
    }
}

fn clip(range: impl RangeBounds<usize>, len: usize) -> (usize, usize) {
    let end = match range.end_bound() {
        Bound::Included(&last) => len.min(last.saturating_add(1)),
        Bound::Excluded(&end) => len.min(end),
        Bound::Unbounded => len,
    };
    match range.start_bound() {
        Bound::Included(&start) => (start.min(end), end),
        Bound::Excluded(&before) => (before.saturating_add(1).min(end), end),
        Bound::Unbounded => (0, end),
    }
}

/// A polynomial in x and y, borrowed: row i holds the coefficient of y^i, constant first.
///
/// A polynomial in one variable is a single [column](Self::column). Truncation, division by a power
/// of either variable and reversal in y are views, and cost nothing. Ranges are clipped to the view,
/// since a polynomial is zero past its end.
///
/// ```
/// use truncpoly::Grid;
/// use truncpoly::ff::{Field, Fp32};
///
/// // (1 + 2x + 3x²) + (4 + 5x + 6x²)·y
/// let field = Fp32::new(97)?;
/// let coeffs = field.elems([1, 2, 3, 4, 5, 6]);
/// let grid = Grid::<Fp32>::new(&coeffs, 3);
/// assert_eq!(grid.cols(1..).reversed().row(0), field.elems([5, 6]));
/// assert!(grid.rows(2..9).is_empty());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Grid<'a, F: Field> {
    pub(crate) data: &'a [F::Elem],
    pub(crate) layout: Layout,
}

impl<'a, F: Field> Grid<'a, F> {
    /// Consecutive rows of `width` coefficients. What does not fill a last row is left out.
    pub fn new(data: &'a [F::Elem], width: usize) -> Self {
        Self { data, layout: Layout::new(data.len(), width) }
    }

    /// A polynomial in one variable, one coefficient a row.
    pub fn column(data: &'a [F::Elem]) -> Self {
        Self { data, layout: Layout { rows: data.len(), width: 1, stride: 1, reversed: false } }
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.layout.rows
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.layout.width
    }

    /// The numbers of rows and of columns.
    pub fn extent(&self) -> [usize; 2] {
        [self.len(), self.width()]
    }

    /// Whether the view has no coefficients.
    pub fn is_empty(&self) -> bool {
        self.len() == 0 || self.width() == 0
    }

    /// One row.
    ///
    /// # Panics
    /// If there is no such row.
    #[inline]
    pub fn row(&self, row: usize) -> &'a [F::Elem] {
        assert!(row < self.len(), "the row is outside the grid");
        &self.data[self.layout.start(row)..][..self.width()]
    }

    /// All rows in order.
    pub fn iter(self) -> impl DoubleEndedIterator<Item = &'a [F::Elem]> + ExactSizeIterator {
        (0..self.len()).map(move |row| self.row(row))
    }

    /// Some of the rows.
    pub fn rows(mut self, range: impl RangeBounds<usize>) -> Self {
        self.data = &self.data[self.layout.keep_rows(range)..];
        self
    }

    /// Some of the columns.
    pub fn cols(mut self, range: impl RangeBounds<usize>) -> Self {
        self.data = &self.data[self.layout.keep_cols(range)..];
        self
    }

    /// The number of leading columns that are zero: the power of x that divides the view.
    pub fn valuation(self) -> usize {
        let mut least = self.width();
        for row in self.iter() {
            least = crate::poly::valuation(&row[..least]).unwrap_or(least);
            if least == 0 {
                break;
            }
        }
        least
    }

    /// Whether every coefficient is zero.
    pub fn is_zero(self) -> bool {
        // Without an early exit within a chunk, the compiler vectorises this.
        let chunk = |chunk: &[F::Elem]| {
            chunk.iter().fold(true, |zero, &c| zero & (c == F::Elem::default()))
        };
        match self.flat() {
            Some(all) => all.chunks(64).all(chunk),
            None => self.iter().all(|row| row.chunks(64).all(chunk)),
        }
    }

    /// Whether both are views of the same coefficients.
    pub(crate) fn is_same(self, other: Grid<'_, F>) -> bool {
        self.data.as_ptr() == other.data.as_ptr() && self.layout == other.layout
    }

    /// All coefficients, if they lie in order with nothing between them.
    pub(crate) fn flat(self) -> Option<&'a [F::Elem]> {
        self.layout.flat_len().map(|len| &self.data[..len])
    }

    /// The rows in the opposite order.
    pub fn reversed(mut self) -> Self {
        self.layout.reversed ^= true;
        self
    }
}

/// A [`Grid`] to write.
///
/// ```
/// use truncpoly::ff::{Field, Fp32};
/// use truncpoly::{Grid, GridMut, Update};
///
/// let field = Fp32::new(97)?;
/// let (mut coeffs, ones) = (field.elems([1, 2, 3, 4]), field.elems([1, 1]));
/// GridMut::new(&mut coeffs, 2).cols(1..).apply(field, Update::Add, Grid::column(&ones));
/// assert_eq!(coeffs, field.elems([1, 3, 3, 5]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct GridMut<'a, F: Field> {
    pub(crate) data: &'a mut [F::Elem],
    pub(crate) layout: Layout,
}

impl<'a, F: Field> GridMut<'a, F> {
    /// Consecutive rows of `width` coefficients. What does not fill a last row is left out.
    pub fn new(data: &'a mut [F::Elem], width: usize) -> Self {
        Self { layout: Layout::new(data.len(), width), data }
    }

    /// A polynomial in one variable, one coefficient a row.
    pub fn column(data: &'a mut [F::Elem]) -> Self {
        Self { layout: Grid::<F>::column(data).layout, data }
    }

    /// The same view, to read.
    pub fn view(&self) -> Grid<'_, F> {
        Grid { data: self.data, layout: self.layout }
    }

    /// The same view, for a shorter time.
    pub fn view_mut(&mut self) -> GridMut<'_, F> {
        GridMut { data: self.data, layout: self.layout }
    }

    /// One row.
    ///
    /// # Panics
    /// If there is no such row.
    #[inline]
    pub fn row_mut(&mut self, row: usize) -> &mut [F::Elem] {
        assert!(row < self.layout.rows, "the row is outside the grid");
        &mut self.data[row * self.layout.stride..][..self.layout.width]
    }

    /// Some of the rows.
    pub fn rows(mut self, range: impl RangeBounds<usize>) -> Self {
        let offset = self.layout.keep_rows(range);
        Self { data: &mut self.data[offset..], layout: self.layout }
    }

    /// Some of the columns.
    pub fn cols(mut self, range: impl RangeBounds<usize>) -> Self {
        let offset = self.layout.keep_cols(range);
        Self { data: &mut self.data[offset..], layout: self.layout }
    }

    /// The first `count` rows, and the others.
    pub fn split_rows(self, count: usize) -> (Self, Self) {
        let Self { data, layout } = self;
        let count = count.min(layout.rows);
        let (top, bottom) = data.split_at_mut((count * layout.stride).min(data.len()));
        let top = Self { data: top, layout: Layout { rows: count, ..layout } };
        (top, Self { data: bottom, layout: Layout { rows: layout.rows - count, ..layout } })
    }

    /// Sets every coefficient to zero.
    pub fn clear(mut self) {
        match self.layout.flat_len() {
            Some(len) => self.data[..len].fill(F::Elem::default()),
            None => {
                (0..self.layout.rows).for_each(|row| self.row_mut(row).fill(F::Elem::default()))
            }
        }
    }

    /// Takes the coefficients of a view of the same extent.
    #[cfg(target_arch = "x86_64")]
    pub(crate) fn copy_from(&mut self, source: Grid<'_, F>) {
        source.iter().enumerate().for_each(|(row, from)| self.row_mut(row).copy_from_slice(from));
    }

    /// Sets, adds or subtracts the part of `source` that both views have.
    pub fn apply(mut self, field: F, update: Update, source: Grid<'_, F>) {
        let source = source.rows(..self.layout.rows).cols(..self.layout.width);
        let run = |to: &mut [F::Elem], from: &[F::Elem]| update.apply(field, to, from);
        let Layout { rows, width, stride, reversed } = source.layout;
        if stride == width && self.layout.stride == width && !reversed {
            return run(&mut self.data[..rows * width], &source.data[..rows * width]);
        }
        source
            .iter()
            .enumerate()
            .for_each(|(row, from)| run(&mut self.row_mut(row)[..width], from));
    }
}

/// The coefficient of a product at which a window starts.
///
/// ```
/// assert_eq!(truncpoly::Corner::row(3), truncpoly::Corner::new(3, 0));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Corner {
    /// The exponent of y.
    pub row: usize,
    /// The exponent of x.
    pub col: usize,
}

impl Corner {
    /// The constant coefficient.
    pub const ORIGIN: Self = Self::row(0);

    /// The coefficient of y^`row`·x^`col`.
    pub const fn new(row: usize, col: usize) -> Self {
        Self { row, col }
    }

    /// The start of a row.
    pub const fn row(row: usize) -> Self {
        Self { row, col: 0 }
    }
}
