//! Small dense matrices over A\[y\], and windows of their products.

use std::ops::Range;

use ff::Field;
use polymatrix::{PolyMatrix, PolyMatrixRing};
use truncpoly::{Corner, Grid, GridMut, PolyRing, PreparedGrid, ProductPlan, ProductShape, Update};

/// A matrix whose entries each have `len` coefficients in y, of `width` coefficients in x.
#[derive(Clone, Debug)]
pub(crate) struct Series<F: Field> {
    pub(crate) rows: usize,
    pub(crate) columns: usize,
    pub(crate) len: usize,
    pub(crate) width: usize,
    data: Vec<F::Elem>,
}

impl<F: Field> Series<F> {
    /// The matrix whose entries start as zero and are then handed to `fill`. Neither `len` nor
    /// `width` is zero.
    pub(crate) fn from_fn(
        [rows, columns]: [usize; 2],
        [len, width]: [usize; 2],
        mut fill: impl FnMut(usize, usize, GridMut<'_, F>),
    ) -> Self {
        let mut data = vec![F::Elem::default(); rows * columns * len * width];
        for (index, entry) in data.chunks_mut(len * width).enumerate() {
            fill(index / columns, index % columns, GridMut::new(entry, width));
        }
        Self { rows, columns, len, width, data }
    }

    pub(crate) fn zeros(shape: [usize; 2], size: [usize; 2]) -> Self {
        Self::from_fn(shape, size, |_, _, _| ())
    }

    /// The top left entries of a matrix over F_p\[y\], cut or padded to `len` coefficients.
    pub(crate) fn from_matrix(
        field: F,
        matrix: &PolyMatrix<F>,
        shape: [usize; 2],
        len: usize,
    ) -> Self {
        Self::from_fn(shape, [len, 1], |i, j, entry| {
            entry.apply(field, Update::Set, Grid::column(matrix.entry(i, j)))
        })
    }

    pub(crate) fn entry(&self, row: usize, column: usize) -> Grid<'_, F> {
        let size = self.len * self.width;
        Grid::new(&self.data[(row * self.columns + column) * size..][..size], self.width)
    }

    /// The coefficients of all entries, row by row.
    pub(crate) fn as_flat(&self) -> &[F::Elem] {
        &self.data
    }

    /// The matrix of this shape with other coefficients, if they are as many.
    pub(crate) fn with_flat(&self, data: &[F::Elem]) -> Option<Self> {
        (data.len() == self.data.len()).then(|| Self { data: data.to_vec(), ..*self })
    }

    /// The matrix modulo x.
    pub(crate) fn constant_part(&self) -> PolyMatrix<F> {
        let coeffs = self.data.iter().step_by(self.width).copied().collect();
        PolyMatrix::from_flat(self.rows, self.columns, self.len, coeffs).expect("whole entries")
    }

    /// A window of every entry, to read.
    pub(crate) fn view(&self, window: Window) -> View<'_, F> {
        let entries = self.data.chunks(self.len * self.width);
        let cut =
            |entry| Grid::new(entry, self.width).rows(window.y.clone()).cols(window.x.clone());
        View { entries: entries.map(cut).collect(), columns: self.columns }
    }

    /// A window of every entry, to write.
    pub(crate) fn view_mut(&mut self, window: Window) -> Vec<GridMut<'_, F>> {
        let (width, entries) = (self.width, self.data.chunks_mut(self.len * self.width));
        entries
            .map(|entry| GridMut::new(entry, width).rows(window.y.clone()).cols(window.x.clone()))
            .collect()
    }

    /// The inverse modulo y^`len` of a matrix that is the identity modulo y, by Newton's iteration.
    pub(crate) fn inverse(&self, ring: &PolyRing<F>, len: usize) -> Self {
        let (shape, width) = ([self.rows; 2], self.width);
        if width == 1 {
            let inverse =
                PolyMatrixRing::from_poly_ring(ring.clone()).inv_series(&self.constant_part(), len);
            return Self::from_matrix(
                ring.field(),
                &inverse.expect("an invertible constant term"),
                shape,
                len,
            );
        }
        let mut inverse = Self::from_fn(shape, [len, width], |i, j, mut entry| {
            entry.row_mut(0)[0] = ring.field().elem(i == j);
        });
        ring.complete_inverse(
            &mut inverse.view_mut(Window::ALL),
            &self.view(Window::ALL).entries,
            1,
        );
        inverse
    }
}

/// Ranges of exponents.
#[derive(Clone, Debug)]
pub(crate) struct Window {
    pub(crate) y: Range<usize>,
    pub(crate) x: Range<usize>,
}

impl Window {
    pub(crate) const ALL: Self = Self { y: 0..usize::MAX, x: 0..usize::MAX };

    pub(crate) fn in_y(y: Range<usize>) -> Self {
        Self { y, ..Self::ALL }
    }

    pub(crate) fn in_x(x: Range<usize>) -> Self {
        Self { x, ..Self::ALL }
    }
}

/// Entries of one size, row by row.
pub(crate) struct View<'a, F: Field> {
    entries: Vec<Grid<'a, F>>,
    columns: usize,
}

/// A right factor that is transformed once, for one window of its products.
pub(crate) struct Multiplier<F: Field> {
    plan: ProductPlan<F>,
    corner: Corner,
    entries: Vec<PreparedGrid<F>>,
    inner: usize,
}

impl<F: Field> Multiplier<F> {
    /// Prepares for left factors with entries up to the extent `left`.
    pub(crate) fn new(
        ring: &PolyRing<F>,
        right: &View<'_, F>,
        left: [usize; 2],
        window: Window,
    ) -> Self {
        let (corner, inner) =
            (Corner::new(window.y.start, window.x.start), right.entries.len() / right.columns);
        let shape = ProductShape::new(left, right.entries[0].extent()).with_summands(inner);
        let plan = ring.plan(&[shape.with_rows(window.y).with_cols(window.x)]);
        Self { entries: plan.prepare_all(&right.entries), plan, corner, inner }
    }

    /// Writes the window of `left` times this factor to `outs`, row by row.
    pub(crate) fn apply(&self, outs: Vec<GridMut<'_, F>>, update: Update, left: &View<'_, F>) {
        self.plan.mul_matrix(outs, update, self.corner, &left.entries, &self.entries, self.inner);
    }
}
