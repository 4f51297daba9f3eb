//! An owned rectangle of coefficients, at any precision.

use std::ops::Range;

use ff::{Field, Update, zeros};

use crate::{Corner, Grid, GridMut, PolyRing};

/// An owned [`Grid`]: a polynomial in y, or a series in 1/y, modulo x^width.
///
/// ```
/// use truncpoly::ff::{Field, Fp32};
/// use truncpoly::{Block, PolyRing};
///
/// // ((1 + x) + y)² modulo x²
/// let field = Fp32::new(97)?;
/// let a = Block::new(field.elems([1, 1, 1, 0]), 2);
/// let square = Block::product(&PolyRing::new(field), a.grid(), a.grid(), 0..3, 2);
/// assert_eq!(square.as_flat(), field.elems([1, 2, 2, 2, 1, 0]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block<F: Field> {
    data: Vec<F::Elem>,
    width: usize,
}

impl<F: Field> Block<F> {
    /// Takes consecutive rows.
    ///
    /// # Panics
    /// If they are not whole.
    pub fn new(data: Vec<F::Elem>, width: usize) -> Self {
        assert!(data.len().is_multiple_of(width), "the rows are not whole");
        Self { data, width }
    }

    /// A block of zeros.
    pub fn zeros(rows: usize, width: usize) -> Self {
        Self { data: zeros::<F>(rows.saturating_mul(width)), width }
    }

    /// One row that holds a constant.
    pub fn constant(value: F::Elem, width: usize) -> Self {
        let mut block = Self::zeros(1, width);
        block.data.iter_mut().take(1).for_each(|first| *first = value);
        block
    }

    /// These rows, each cut or padded with zeros.
    pub fn from_rows(rows: impl IntoIterator<Item: AsRef<[F::Elem]>>, width: usize) -> Self {
        let mut data = Vec::new();
        for row in rows {
            let end = data.len() + width;
            data.extend_from_slice(crate::poly::head(row.as_ref(), width));
            data.resize(end, F::Elem::default());
        }
        Self { data, width }
    }

    /// A copy of a view.
    pub fn copy(grid: Grid<'_, F>) -> Self {
        match grid.flat() {
            Some(all) => Self { data: all.to_vec(), width: grid.width() },
            None => Self::placed(grid, 0, grid.width()),
        }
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
        ring.mul_window(out.grid_mut(), Update::Set, Corner::row(rows.start), a, b);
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
        self.grid().is_zero()
    }

    /// The precision in x.
    pub fn width(&self) -> usize {
        self.width
    }

    /// All coefficients, row by row.
    pub fn as_flat(&self) -> &[F::Elem] {
        &self.data
    }

    /// All coefficients, row by row.
    pub fn as_flat_mut(&mut self) -> &mut [F::Elem] {
        &mut self.data
    }

    /// Gives up the coefficients.
    pub fn into_flat(self) -> Vec<F::Elem> {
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
        let last = self.grid().iter().rposition(|row| !Grid::<F>::column(row).is_zero());
        self.resize(last.map_or(0, |last| last + 1));
    }
}
