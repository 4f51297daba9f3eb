//! From a minimal Gröbner basis to the reduced one.
//!
//! The monic factors are given by rising degree and width, and stand aligned at their last columns.
//! Factor i clears one *band* of rows in all later ones: from its own degree up to the next. So its
//! quotients are short. Bands are cleared from the highest down, in groups, and within a group by
//! halving: once the upper half of
//! some bands is clear, one product of matrices brings the lower half up to date.
//!
//! All polynomials are held from their leading row down, and divisors are taken as they were given.

use std::ops::Range;

use ff::{Cancelled, Field, Monitor, Update};
use truncpoly::{Block, Corner, Grid, GridMut, PolyRing, ProductShape};

use crate::{SeriesDivisor, tuning};

/// Reduces the factors from number `first` on, and returns them from their leading rows down.
#[inline(never)]
pub(crate) fn reduce_factors<F: Field>(
    ring: &PolyRing<F>,
    factors: &[Block<F>],
    first: usize,
    monitor: &Monitor,
) -> Result<Vec<Block<F>>, Cancelled> {
    let mut dividends: Vec<_> =
        factors[first..].iter().map(|factor| Block::copy(factor.grid().reversed())).collect();
    let bands = factors.len().saturating_sub(1);
    let quotients = vec![Block::zeros(0, 0); bands];
    let mut reduction =
        Reduction { ring, factors, first, dividends: &mut dividends, quotients, monitor };
    let mut end = bands;
    while end > 0 {
        let sizes = |band| [reduction.height(band), reduction.degree(band), factors[band].width()];
        let start = end - tuning::band_group((0..end).rev().map(sizes));
        reduction.clear(start..end)?;
        reduction.subtract(start..end, 0..reduction.degree(start));
        reduction.quotients[start..end].fill(Block::zeros(0, 0));
        end = start;
    }
    Ok(dividends)
}

struct Reduction<'a, F: Field> {
    ring: &'a PolyRing<F>,
    factors: &'a [Block<F>],
    /// The number of the first dividend among the factors.
    first: usize,
    dividends: &'a mut [Block<F>],
    /// For each band that is clear, the quotients of the dividends above it, one after the other.
    quotients: Vec<Block<F>>,
    monitor: &'a Monitor,
}

impl<F: Field> Reduction<'_, F> {
    fn degree(&self, factor: usize) -> usize {
        self.factors[factor].len() - 1
    }

    fn height(&self, band: usize) -> usize {
        self.degree(band + 1) - self.degree(band)
    }

    /// The numbers of the dividends that a factor divides.
    fn above(&self, factor: usize) -> Range<usize> {
        self.first.max(factor + 1)..self.factors.len()
    }

    /// The quotient that cleared a band of a dividend; empty if the band is not below its degree.
    fn quotient(&self, dividend: usize, band: usize) -> Grid<'_, F> {
        let (height, all) = (self.height(band), self.quotients[band].grid());
        match dividend.checked_sub(self.above(band).start) {
            Some(index) => all.rows(index * height..(index + 1) * height),
            None => all.rows(..0),
        }
    }

    /// Clears some bands that all higher ones have updated.
    fn clear(&mut self, bands: Range<usize>) -> Result<(), Cancelled> {
        let middle = bands.start + bands.len() / 2;
        if bands.len() == 1 {
            self.monitor.report(
                "reducing the basis",
                self.quotients.len() - bands.end,
                self.quotients.len(),
            )?;
            self.divide(middle);
        } else {
            self.clear(middle..bands.end)?;
            self.subtract(middle..bands.end, self.degree(bands.start)..self.degree(middle));
            self.clear(bands.start..middle)?;
        }
        Ok(())
    }

    /// Moves one band of the dividends into its quotients.
    fn divide(&mut self, band: usize) {
        let (divisor, height, above) =
            (self.factors[band].grid().reversed(), self.height(band), self.above(band));
        let rows = self.degree(band)..self.degree(band + 1);
        let dividends = &mut self.dividends[above.start - self.first..];
        let parts: Vec<_> =
            dividends.iter_mut().map(|dividend| part(dividend, &rows, divisor.width())).collect();
        let mut quotients = Block::zeros(height * above.len(), divisor.width());
        let outs = quotients.as_flat_mut().chunks_mut(height * divisor.width());
        let outs = outs.map(|out| GridMut::new(out, divisor.width()));
        if height == 1 {
            outs.zip(&parts)
                .for_each(|(out, part)| out.apply(self.ring.field(), Update::Set, part.view()));
        } else {
            let parts: Vec<_> = parts.iter().map(GridMut::view).collect();
            let series = SeriesDivisor::new(self.ring, divisor, height);
            self.ring.mul_matrix_window(
                outs,
                Update::Set,
                Corner::ORIGIN,
                &[series.inverse()],
                &parts,
                1,
            );
        }
        parts.into_iter().for_each(GridMut::clear);
        self.quotients[band] = quotients;
    }

    /// Subtracts from some lower `rows` of the dividends the multiples that cleared `bands`.
    ///
    /// Quotients are cut into chunks of one height, each of which meets a shifted view of its divisor.
    fn subtract(&mut self, bands: Range<usize>, rows: Range<usize>) {
        if rows.is_empty() {
            return;
        }
        let (width, above) = (self.factors[bands.end - 1].width(), self.above(bands.start));
        let height = self.chunk_height(bands.clone(), [rows.len(), width]);
        let chunks: Vec<_> = bands
            .flat_map(|band| (0..self.height(band)).step_by(height).map(move |low| (band, low)))
            .collect();
        let divisor = |&(band, low): &(usize, usize)| {
            self.factors[band].grid().reversed().rows(self.degree(band) + low + 1 - rows.end..)
        };
        let right: Vec<_> = chunks.iter().map(divisor).collect();

        let mut store = Block::<F>::zeros(above.len() * chunks.len() * height, width);
        let places =
            above.clone().flat_map(|dividend| chunks.iter().map(move |&chunk| (dividend, chunk)));
        let mut used = Vec::new();
        for (out, (dividend, (band, low))) in
            store.as_flat_mut().chunks_mut(height * width).zip(places)
        {
            let chunk = self.quotient(dividend, band).reversed().rows(low..low + height).reversed();
            let out =
                GridMut::new(out, width).rows(height - chunk.len()..).cols(width - chunk.width()..);
            out.apply(self.ring.field(), Update::Set, chunk);
            used.push(!chunk.is_empty());
        }
        let entries = store.as_flat().chunks(height * width).zip(used);
        let left: Vec<_> =
            entries.map(|(entry, used)| Grid::new(if used { entry } else { &[] }, width)).collect();

        let dividends = &mut self.dividends[above.start - self.first..];
        // A dividend among the divisors is narrower than they are, and gets a wide copy of its rows.
        let narrow = dividends.partition_point(|dividend| dividend.width() < width);
        let (narrow, wide) = dividends.split_at_mut(narrow);
        let mut copies = vec![Block::zeros(rows.len(), width); narrow.len()];
        let outs = copies
            .iter_mut()
            .map(Block::grid_mut)
            .chain(wide.iter_mut().map(|dividend| part(dividend, &rows, width)));
        self.ring.mul_matrix_window(
            outs,
            Update::Sub,
            Corner::row(height - 1),
            &left,
            &right,
            chunks.len(),
        );
        for (dividend, copy) in narrow.iter_mut().zip(&copies) {
            let own = dividend.width();
            part(dividend, &rows, own).apply(
                self.ring.field(),
                Update::Add,
                copy.grid().cols(width - own..),
            );
        }
    }

    /// The height of chunks that makes a window of this extent cheapest.
    fn chunk_height(&self, bands: Range<usize>, [rows, width]: [usize; 2]) -> usize {
        let tallest = bands.clone().map(|band| self.height(band)).max().expect("there are bands");
        if tallest == 1 || bands.len() == 1 {
            return tallest;
        }
        let cost = |height: usize| {
            let chunks = bands.clone().map(|band| self.height(band).div_ceil(height)).sum();
            let shape = ProductShape::new([height, width], [rows + height - 1, width]);
            let shape = shape.with_rows(height - 1..height - 1 + rows).with_cols(0..width);
            self.ring.window_cost([self.above(bands.start).len(), chunks, 1], &shape) as u64
        };
        let heights = (1..=tallest.min(8)).map(|parts| tallest.div_ceil(parts)).chain([1]);
        heights.min_by_key(|&height| cost(height)).expect("there are heights")
    }
}

/// The last `width` columns of the rows of a dividend that have these exponents.
fn part<'a, F: Field>(
    dividend: &'a mut Block<F>,
    rows: &Range<usize>,
    width: usize,
) -> GridMut<'a, F> {
    let (len, all) = (dividend.len(), dividend.width());
    dividend.grid_mut().rows(len - rows.end..len - rows.start).cols(all - width..)
}
