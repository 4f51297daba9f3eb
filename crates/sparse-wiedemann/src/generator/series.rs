//! Small dense matrices over A\[y\], and windows of their products.

use std::ops::Range;

use ff::Field;
use ff::plumbing::for_each;
use polymatrix::{PolyMatrix, PolyMatrixRing};
use truncpoly::PolyRing;
use truncpoly::plumbing::{Grid, GridMut, Load, Mode, Plan, Spectrum};

use crate::tuning;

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
            entry.apply(field, Mode::Set, Grid::column(matrix.entry(i, j)))
        })
    }

    pub(crate) fn entry(&self, row: usize, column: usize) -> Grid<'_, F> {
        let size = self.len * self.width;
        Grid::new(&self.data[(row * self.columns + column) * size..][..size], self.width)
    }

    /// The matrix modulo x.
    pub(crate) fn constant_part(&self) -> PolyMatrix<F> {
        let coeffs = self.data.iter().step_by(self.width).copied().collect();
        polymatrix::plumbing::from_flat(self.rows, self.columns, self.len, coeffs)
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
            entry.row(0)[0] = ring.field().elem(i == j);
        });
        let mut known = 1;
        for halvings in (0..len.next_power_of_two().ilog2()).rev() {
            let target = len.div_ceil(1 << halvings);
            let window = |y| Window { y, x: 0..width };
            let (old, new) = (inverse.view(window(0..known)), target - known);
            let mut error = Self::zeros(shape, [new, width]);
            Multiplier::new(
                ring,
                &self.view(window(0..target)),
                [known, width],
                window(known..target),
            )
            .apply(error.view_mut(Window::ALL), Mode::Set, &old);
            Multiplier::new(ring, &inverse.view(window(0..new)), [new, width], window(0..new))
                .apply(
                    inverse.view_mut(window(known..target)),
                    Mode::Sub,
                    &error.view(Window::ALL),
                );
            known = target;
        }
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
pub(crate) struct Multiplier<'a> {
    plan: Plan<'a>,
    slot: usize,
    window: Window,
    /// Column by column.
    spectra: Vec<Option<Spectrum>>,
    inner: usize,
}

impl<'a> Multiplier<'a> {
    /// Prepares for left factors with entries up to this size. No factor reaches past the window.
    pub(crate) fn new<F: Field>(
        ring: &'a PolyRing<F>,
        right: &View<'_, F>,
        [len, width]: [usize; 2],
        window: Window,
    ) -> Self {
        let (first, inner) = (right.entries[0], right.entries.len() / right.columns);
        // Whatever spills from a slot or wraps around the cycle lands before the window.
        let slot = (width + first.width() - 1 - window.x.start).max(window.x.end);
        let cycle = (len + first.len() - 1 - window.y.start).max(window.y.end);
        let load = Load::new(len * width, first.len() * first.width(), inner);
        let plan = Plan::new(ring, cycle * slot, load);
        let mut this = Self { plan, slot, window, spectra: Vec::new(), inner };
        let column = |j| right.entries[j..].iter().step_by(right.columns).copied();
        this.spectra = this.transform(&(0..right.columns).flat_map(column).collect::<Vec<_>>());
        this
    }

    fn is_large(&self, transforms: usize) -> bool {
        transforms * self.plan.spectrum_len() >= tuning::PARALLEL_WORK
    }

    fn transform<F: Field>(&self, entries: &[Grid<'_, F>]) -> Vec<Option<Spectrum>> {
        let mut spectra = vec![None; entries.len()];
        for_each(
            self.is_large(entries.len()),
            spectra.iter_mut().zip(entries),
            |(spectrum, &entry)| {
                let is_zero = entry.valuation() == entry.width();
                *spectrum = (!is_zero).then(|| self.plan.forward(entry, self.slot));
            },
        );
        spectra
    }

    /// Writes the window of `left` times this factor to `outs`, row by row.
    pub(crate) fn apply<F: Field>(
        &self,
        mut outs: Vec<GridMut<'_, F>>,
        mode: Mode,
        left: &View<'_, F>,
    ) {
        let (columns, large) = (self.spectra.len() / self.inner, self.is_large(outs.len()));
        let start = self.window.y.start * self.slot + self.window.x.start;
        for_each(
            large,
            outs.chunks_mut(columns).zip(left.entries.chunks(self.inner)),
            |(outs, row)| {
                let row = self.transform(row);
                let products = outs.iter_mut().zip(self.spectra.chunks(self.inner));
                for_each(self.is_large(columns), products, |(out, column)| {
                    let pairs =
                        row.iter().zip(column).filter_map(|(a, b)| a.as_ref().zip(b.as_ref()));
                    self.plan.sum_of_products(pairs, out.reborrow(), mode, start, self.slot);
                });
            },
        );
    }
}
