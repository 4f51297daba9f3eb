//! Division of series and of polynomials over A.
//!
//! Reading a polynomial from its leading coefficient makes it a series in 1/y, so both are one task.

use ff::Field;
use truncpoly::PolyRing;
use truncpoly::plumbing::{Corner, Grid, GridMut, Mode, matrix_product, product};

use crate::block::Block;

/// A series whose first row is a nonzero constant, with the first rows of its inverse.
#[derive(Debug)]
pub struct SeriesDivisor<'a, F: Field> {
    ring: &'a PolyRing<F>,
    series: Grid<'a, F>,
    inverse: Block<F>,
}

impl<'a, F: Field> SeriesDivisor<'a, F> {
    /// Prepares for quotients that are found `len` rows at a time, by Newton's iteration.
    pub fn new(ring: &'a PolyRing<F>, series: Grid<'a, F>, len: usize) -> Self {
        let (field, width, len) = (ring.field(), series.width(), len.max(1));
        let mut inverse = Block::constant(field.inv(series.row(0)[0]).unwrap_or_default(), width);
        for halvings in (0..len.next_power_of_two().ilog2()).rev() {
            let (known, target) = (inverse.len(), len.div_ceil(1 << halvings));
            inverse.resize(target);
            if known == 1 {
                let first = inverse.data[0];
                inverse.grid_mut().rows(1..).apply(field, Mode::Sub, series.rows(1..));
                field.scale(&mut inverse.data[width..], field.mul(first, first));
                continue;
            }
            let (old, new) = inverse.grid_mut().split_rows(known);
            let error = Block::product(ring, series, old.as_ref(), known..target, width);
            product(ring, new, Mode::Sub, Corner::ORIGIN, error.grid(), old.as_ref());
        }
        Self { ring, series, inverse }
    }

    /// Replaces the rows of a numerator from `known` on by those of the quotient, given that the
    /// earlier rows hold the quotient already.
    pub fn divide(&self, mut rows: GridMut<'_, F>, known: usize) {
        let step = self.inverse.len();
        for start in (known..rows.as_ref().len()).step_by(step) {
            let (done, rest) = rows.reborrow().split_rows(start);
            let mut next = rest.rows(..step);
            let (reach, field) = (start.min(self.series.len() - 1), self.ring.field());
            let recent = done.as_ref().rows(start - reach..);
            if reach > 0 {
                product(
                    self.ring,
                    next.reborrow(),
                    Mode::Sub,
                    Corner::row(reach - 1),
                    self.series.rows(1..),
                    recent,
                );
            }
            if next.as_ref().len() == 1 {
                field.scale(next.row(0), self.inverse.data[0]);
            } else {
                let rest = Block::copy(next.as_ref());
                product(
                    self.ring,
                    next,
                    Mode::Set,
                    Corner::ORIGIN,
                    self.inverse.grid(),
                    rest.grid(),
                );
            }
        }
    }

    /// Replaces a polynomial by its remainder modulo the one whose reversal this series is.
    pub fn reduce(&self, dividend: GridMut<'_, F>) {
        divide(self, dividend);
    }
}

/// Like [`SeriesDivisor::reduce`], and returns the quotient.
pub(crate) fn divide<F: Field>(
    divisor: &SeriesDivisor<'_, F>,
    dividend: GridMut<'_, F>,
) -> Block<F> {
    let (low, high) = dividend.split_rows(divisor.series.len() - 1);
    let mut quotient = Block::copy(high.as_ref().reversed());
    divisor.divide(quotient.grid_mut(), 0);
    let quotient = Block::copy(quotient.grid().reversed());
    product(
        divisor.ring,
        low,
        Mode::Sub,
        Corner::ORIGIN,
        quotient.grid(),
        divisor.series.reversed(),
    );
    high.clear();
    quotient
}

/// Replaces several polynomials of one shape by their remainders modulo `monic`.
///
/// The divisor and its inverse are transformed once for all, and short quotients cost little.
pub(crate) fn reduce_all<F: Field>(
    ring: &PolyRing<F>,
    dividends: Vec<GridMut<'_, F>>,
    monic: Grid<'_, F>,
) {
    let (degree, width) = (monic.len() - 1, monic.width());
    let (lows, highs): (Vec<_>, Vec<_>) =
        dividends.into_iter().map(|dividend| dividend.split_rows(degree)).unzip();
    let len = highs.first().map_or(0, |high| high.as_ref().len());
    let mut quotients: Vec<_> = highs.iter().map(|high| high.as_ref().reversed()).collect();
    let mut store = Block::<F>::zeros(0, width);
    if len > 1 {
        let inverse = SeriesDivisor::new(ring, monic.reversed(), len).inverse;
        store.resize(len * highs.len());
        let outs = store.data.chunks_mut(len * width).map(|out| GridMut::new(out, width));
        matrix_product(ring, outs, Mode::Set, Corner::ORIGIN, &[inverse.grid()], &quotients, 1);
        quotients = store.data.chunks(len * width).map(|out| Grid::new(out, width)).collect();
    }
    quotients.iter_mut().for_each(|quotient| *quotient = quotient.reversed());
    matrix_product(ring, lows, Mode::Sub, Corner::ORIGIN, &quotients, &[monic], 1);
    highs.into_iter().for_each(GridMut::clear);
}
