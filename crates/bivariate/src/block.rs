//! An owned rectangle of coefficients, at any precision.

use std::ops::Range;

use ff::Field;
use truncpoly::PolyRing;
use truncpoly::plumbing::{Corner, Grid, GridMut, Mode, product};

/// Rows of equal width: a polynomial in y, or a series in 1/y, modulo x^width.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block<F: Field> {
    pub(crate) data: Vec<F::Elem>,
    width: usize,
}

impl<F: Field> Block<F> {
    /// Takes consecutive rows.
    pub fn new(data: Vec<F::Elem>, width: usize) -> Self {
        debug_assert!(data.len().is_multiple_of(width));
        Self { data, width }
    }

    /// A block of zeros.
    pub fn zeros(rows: usize, width: usize) -> Self {
        Self { data: vec![F::Elem::default(); rows * width], width }
    }

    /// One row that holds a constant.
    pub fn constant(value: F::Elem, width: usize) -> Self {
        let mut block = Self::zeros(1, width);
        block.data[0] = value;
        block
    }

    /// A copy of a view.
    pub fn copy(grid: Grid<'_, F>) -> Self {
        Self::placed(grid, 0, grid.width())
    }

    /// A view times x^`shift`, modulo x^`width`.
    pub fn placed(grid: Grid<'_, F>, shift: usize, width: usize) -> Self {
        let mut data = Vec::with_capacity(grid.len() * width);
        for (row, values) in grid.cols(..width.saturating_sub(shift)).iter().enumerate() {
            data.resize(row * width + shift.min(width), F::Elem::default());
            data.extend_from_slice(values);
        }
        data.resize(grid.len() * width, F::Elem::default());
        Self { data, width }
    }

    /// Some rows of a·b, modulo x^`width`.
    pub fn product(
        ring: &PolyRing<F>,
        a: Grid<'_, F>,
        b: Grid<'_, F>,
        rows: Range<usize>,
        width: usize,
    ) -> Self {
        let mut out = Self::zeros(rows.len(), width);
        product(ring, out.grid_mut(), Mode::Set, Corner::row(rows.start), a, b);
        out
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.data.len().checked_div(self.width).unwrap_or(0)
    }

    /// Whether there are no coefficients.
    pub fn is_empty(&self) -> bool {
        self.data.is_empty()
    }

    /// Whether every coefficient is zero.
    pub fn is_zero(&self) -> bool {
        is_zero(&self.data)
    }

    /// The precision in x.
    pub fn width(&self) -> usize {
        self.width
    }

    /// All coefficients, row by row.
    pub fn data(&self) -> &[F::Elem] {
        &self.data
    }

    /// All coefficients, row by row.
    pub fn data_mut(&mut self) -> &mut [F::Elem] {
        &mut self.data
    }

    /// Gives up the coefficients.
    pub fn into_data(self) -> Vec<F::Elem> {
        self.data
    }

    /// A view to read.
    pub fn grid(&self) -> Grid<'_, F> {
        Grid::new(&self.data, self.width)
    }

    /// A view to write.
    pub fn grid_mut(&mut self) -> GridMut<'_, F> {
        GridMut::new(&mut self.data, self.width)
    }

    /// Drops rows from the end, or adds zero ones.
    pub fn resize(&mut self, rows: usize) {
        self.data.resize(rows * self.width, F::Elem::default());
    }

    /// Drops the zero rows at the end.
    pub fn trim(&mut self) {
        let last = self.grid().iter().rposition(|row| !is_zero(row));
        self.resize(last.map_or(0, |last| last + 1));
    }
}

/// Without an early exit within a chunk, the compiler vectorises this.
fn is_zero<E: Copy + Default + PartialEq>(values: &[E]) -> bool {
    values.chunks(64).all(|chunk| chunk.iter().fold(true, |zero, &c| zero & (c == E::default())))
}
