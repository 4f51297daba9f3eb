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

/// Reduces several monic factors of a basis by some earlier ones, all by rising degree and width.
///
/// From the highest down, each divisor only has to clear the band of degrees up to the next corner, so
/// its quotients are short. It updates the rows that later quotients depend on at once. The rows below
/// all divisors get the sum of all updates from one product.
pub(crate) fn reduce_factors<F: Field>(
    ring: &PolyRing<F>,
    dividends: &mut [Block<F>],
    divisors: &[Block<F>],
) {
    let (Some(next), Some(highest)) = (dividends.first(), divisors.last()) else { return };
    let (floor, width, mut band_end) = (divisors[0].len() - 1, highest.width(), next.len() - 1);
    let mut dividends: Vec<_> = dividends
        .iter_mut()
        .map(|dividend| {
            let shift = dividend.width() - width;
            dividend.grid_mut().cols(shift..)
        })
        .collect();

    // For each divisor, its reversed quotients one after the other, in the columns that it reaches.
    let mut quotients = Vec::new();
    for divisor in divisors.iter().rev() {
        let (degree, shift) = (divisor.len() - 1, width - divisor.width());
        let len = band_end - degree;
        let mut store = Block::<F>::zeros(len * dividends.len(), width);
        let outs =
            store.data.chunks_mut(len * width).map(|out| GridMut::new(out, width).cols(shift..));
        let bands = dividends
            .iter()
            .map(|dividend| dividend.as_ref().rows(degree..band_end).cols(shift..).reversed());
        if len == 1 {
            outs.zip(bands).for_each(|(out, band)| out.apply(ring.field(), Mode::Set, band));
        } else {
            let inverse = SeriesDivisor::new(ring, divisor.grid().reversed(), len).inverse;
            matrix_product(
                ring,
                outs,
                Mode::Set,
                Corner::ORIGIN,
                &[inverse.grid()],
                &bands.collect::<Vec<_>>(),
                1,
            );
        }
        let left: Vec<_> = store
            .data
            .chunks(len * width)
            .map(|q| Grid::new(q, width).cols(shift..).reversed())
            .collect();
        let outs = dividends.iter_mut().map(|dividend| {
            let (low, band) =
                dividend.reborrow().rows(floor..band_end).cols(shift..).split_rows(degree - floor);
            band.clear();
            low
        });
        matrix_product(ring, outs, Mode::Sub, Corner::row(floor), &left, &[divisor.grid()], 1);
        quotients.push((store, len));
        band_end = degree;
    }

    let of = |k: usize| {
        quotients
            .iter()
            .map(move |(store, len)| store.grid().rows(k * len..(k + 1) * len).reversed())
    };
    let left: Vec<_> = (0..dividends.len()).flat_map(of).collect();
    let right: Vec<_> = divisors.iter().rev().map(Block::grid).collect();
    let outs = dividends.into_iter().map(|dividend| dividend.rows(..floor));
    matrix_product(ring, outs, Mode::Sub, Corner::ORIGIN, &left, &right, right.len());
}
