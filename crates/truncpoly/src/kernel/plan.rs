//! The choice of a transform, and its three steps: forward, pointwise, inverse.

use ff::Field;
use ff::parallel::for_each;
use ff::plumbing::{words, words_mut};
use smallvec::SmallVec;

use super::buffer::Spectrum;
use super::pack::Source;
use super::passes::Passes;
use super::tables::{FLOAT_LIMIT, PRIMES, Tables};
use super::unpack;
use crate::grid::{Grid, GridMut, Layout};
use crate::{Update, tuning};

/// How large the integers in a sum of products can be, for factors with coefficients of size 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Load {
    /// The most terms in one coefficient.
    terms: f64,
    /// The square of the sum of ‖a‖·‖b‖.
    norms: f64,
    summands: f64,
}

impl Load {
    /// A sum of at most `summands` products, whose factors have at most `left` and `right` nonzero
    /// coefficients.
    pub(crate) fn new(left: usize, right: usize, summands: usize) -> Self {
        let (terms, norms) = (left.min(right) as f64, left as f64 * right as f64);
        Self { terms, norms, summands: 1.0 }.times(summands)
    }

    /// The load of `count` such sums together.
    pub(crate) fn times(self, count: usize) -> Self {
        let count = count as f64;
        Self {
            terms: self.terms * count,
            norms: self.norms * count * count,
            summands: self.summands * count,
        }
    }

    /// A load that covers both.
    pub(crate) fn max(self, other: Self) -> Self {
        let (terms, norms) = (self.terms.max(other.terms), self.norms.max(other.norms));
        Self { terms, norms, summands: self.summands.max(other.summands) }
    }

    pub(crate) fn is_within(self, limit: Self) -> bool {
        self.terms <= limit.terms && self.norms <= limit.norms && self.summands <= limit.summands
    }

    /// Whether the complex FFT of length `len` rounds every coefficient correctly.
    ///
    /// The error is at most ε·‖a‖·‖b‖ times the relative errors of three transforms and the
    /// pointwise sum, with ε = 2^−53 (Percival's bound). A level adds at most 7.5ε: 2.6ε from its
    /// root, and the rest from rounding without fused operations. Computed roots, the radix-3 pass
    /// and scaling add less than 40ε to a transform.
    fn fits_complex(self, p: u64, len: usize) -> bool {
        let growth = 3.0 * (7.5 * f64::from(len.ilog2()) + 40.0) + 3.0 * self.summands;
        let error = ((p / 2) as f64).powi(2) * growth / 2f64.powi(53);
        error * error * self.norms <= 0.24
    }

    /// How many fixed primes determine every coefficient. A signed residue is known to size 0.65q
    /// only, so the true size has to stay below 0.35 times the modulus.
    fn primes_needed(self, p: u64) -> usize {
        let largest = (if p < FLOAT_LIMIT { p / 2 } else { p }) as f64;
        let mut size = largest * largest * self.terms / 0.34;
        let short = PRIMES.iter().take_while(|&&q| {
            size /= q as f64;
            size > 1.0
        });
        (short.count() + 1).min(PRIMES.len())
    }
}

/// The ring in which a plan computes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Engine {
    /// Real polynomials modulo x^len + 1, as complex ones modulo x^(len/2) − i.
    Complex,
    /// Modulo p and x^len − 1.
    Native,
    /// Modulo this many fixed primes and x^len − 1.
    Fixed(usize),
}

/// A cyclic product of one length: modulo x^len − 1 or x^len + 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan<'a> {
    pub(super) tables: &'a Tables,
    pub(super) engine: Engine,
    len: usize,
}

impl<'a> Plan<'a> {
    /// The cheapest exact plan for `load` whose length is at least `min_len`.
    pub(crate) fn new(tables: &'a Tables, min_len: usize, load: Load) -> Self {
        let (p, leaf) = (tables.p, tables.width * tables.width);
        let len = round_len(min_len, 2 * leaf);
        if load.fits_complex(p, len) {
            return Self { tables, engine: Engine::Complex, len };
        }
        let (len, primes) = (round_len(min_len, leaf), load.primes_needed(p));
        let has_roots =
            |len: &usize| (p - 1).is_multiple_of(64) && (p - 1).is_multiple_of(*len as u64);
        if primes > 1
            && p < FLOAT_LIMIT
            && let Some(len) = [len, len.next_power_of_two()].into_iter().find(has_roots)
        {
            return Self { tables, engine: Engine::Native, len };
        }
        Self { tables, engine: Engine::Fixed(primes), len }
    }

    /// A plan that [`new`](Self::new) gave before.
    pub(crate) fn with_engine(tables: &'a Tables, engine: Engine, len: usize) -> Self {
        Self { tables, engine, len }
    }

    pub(crate) fn engine(&self) -> Engine {
        self.engine
    }

    /// The slot rounded up to whole vectors, which keeps every row aligned, if `cycle` rows still fit.
    pub(crate) fn aligned_slot(&self, slot: usize, cycle: usize) -> usize {
        let wider = slot.next_multiple_of(8);
        if slot > 1 && wider * cycle <= self.len { wider } else { slot }
    }

    /// The least length from `min_len` on that every engine has: 2^k or 3·2^k.
    pub(crate) fn round_len(min_len: usize) -> usize {
        round_len(min_len, 128)
    }

    /// The relative time of one transform, among `live` spectra that are in use together.
    pub(crate) fn cost(&self, live: usize) -> u64 {
        tuning::transform_cost(
            self.len,
            if self.engine == Engine::Complex { 0 } else { self.parts().0 },
            live,
        )
    }

    /// The length of the cycle.
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// Whether what wraps around the cycle changes its sign.
    pub(crate) fn wraps_negated(&self) -> bool {
        self.engine == Engine::Complex
    }

    /// The number of parts of a spectrum, which lie [`gap`](Self::gap) apart, and their length:
    /// real and imaginary parts, or the residues for each prime.
    pub(super) fn parts(&self) -> (usize, usize) {
        match self.engine {
            Engine::Complex => (2, self.len / 2),
            Engine::Native => (1, self.len),
            Engine::Fixed(primes) => (primes, self.len),
        }
    }

    /// Long parts are set apart, so that they do not compete for the same cache sets.
    pub(super) fn gap(&self) -> usize {
        let (_, points) = self.parts();
        if points < 2048 { points } else { points + 136 }
    }

    /// The prime of a part; p for the complex engine.
    pub(super) fn prime(&self, part: usize) -> u64 {
        if matches!(self.engine, Engine::Fixed(_)) { PRIMES[part] } else { self.tables.p }
    }

    /// The doubles in a spectrum.
    pub(crate) fn spectrum_len(&self) -> usize {
        let (parts, points) = self.parts();
        (parts - 1) * self.gap() + points
    }

    fn spectrum(&self) -> Spectrum {
        Spectrum::new(self.spectrum_len(), &self.tables.pool)
    }

    /// Transforms the polynomial that has row i of `grid` at x^(i·`slot`).
    ///
    /// # Panics
    /// If the rows overlap or do not fit the cycle.
    pub(crate) fn forward<F: Field>(&self, grid: Grid<'_, F>, slot: usize) -> Spectrum {
        let mut spectrum = self.spectrum();
        let (layout, slot) = self.flatten(grid.layout, 0, slot);
        let source = Source { words: words::<F>(grid.data), layout, slot };
        Passes::forward(self, spectrum.values_mut(), &source);
        spectrum
    }

    /// Checks that rows in slots fit the cycle, and merges them into one if nothing parts them.
    pub(super) fn flatten(&self, layout: Layout, start: usize, slot: usize) -> (Layout, usize) {
        let Layout { rows, width, stride, reversed } = layout;
        assert!(
            width <= slot && (rows == 0 || start + (rows - 1) * slot + width <= self.len),
            "the plan is too small"
        );
        if width == slot && width == stride && !reversed {
            return (Layout { rows: 1, width: rows * width, ..layout }, self.len);
        }
        (layout, slot)
    }
}

/// Where the result of a cyclic product goes: row i of a destination is updated with what stands at
/// x^(`start` + i·`slot`).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Target<'a> {
    pub(crate) plan: Plan<'a>,
    pub(crate) slot: usize,
    pub(crate) start: usize,
    pub(crate) update: Update,
}

impl Target<'_> {
    /// Writes Σ a·b to `out`.
    ///
    /// # Panics
    /// If `out` does not fit the cycle, or a spectrum has another plan's size.
    pub(crate) fn sum_of_products<'s, F: Field>(
        &self,
        pairs: impl IntoIterator<Item = (&'s Spectrum, &'s Spectrum)>,
        out: GridMut<'_, F>,
    ) {
        let pairs: SmallVec<[_; 16]> =
            pairs.into_iter().map(|(a, b)| [a.values(), b.values()]).collect();
        if pairs.is_empty() || out.view().is_empty() {
            if self.update == Update::Set {
                out.clear();
            }
            return;
        }
        let mut spectrum = self.plan.spectrum();
        Passes::inverse(&self.plan, spectrum.values_mut(), &pairs);
        self.write(spectrum.values(), out);
    }

    /// Reads coefficients out of the result of an inverse transform.
    pub(super) fn write<F: Field>(&self, values: &[f64], out: GridMut<'_, F>) {
        let Self { plan, slot, start, update } = *self;
        let large = plan.len >= tuning::PARALLEL_LEN;
        let step = if large { (tuning::PARALLEL_LEN / 4).div_ceil(slot) } else { usize::MAX };
        let mut rest = Some((out, start));
        let blocks = std::iter::from_fn(|| {
            let (out, start) = rest.take()?;
            let (block, others) = out.split_rows(step);
            rest = (others.layout.rows > 0).then(|| (others, start + step * slot));
            Some((block, start))
        });
        for_each(large, blocks, |(block, start)| {
            let (layout, slot) = plan.flatten(block.layout, start, slot);
            unpack::unpack(&plan, values, words_mut::<F>(block.data), layout, update, start, slot);
        });
    }
}

/// The least 2^k·leaf or 3·2^k·leaf that reaches `min_len`.
fn round_len(min_len: usize, leaf: usize) -> usize {
    let power = min_len.max(leaf).next_power_of_two();
    if power >= 4 * leaf && power / 4 * 3 >= min_len { power / 4 * 3 } else { power }
}
