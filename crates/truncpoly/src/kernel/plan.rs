//! The choice of a transform, and the layout of its spectra.

use ff::SimdLevel;
use ff::plumbing::{Modulus, SHORT_PRIME};

use super::tables::{FLOAT_LIMIT, Prime, Tables};
use super::{Load, Spectrum};
use crate::grid::Layout;
use crate::tuning;

/// The ring in which a plan computes. All but the first two work modulo x^len − 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Engine {
    /// No transform: every pair of coefficients, in 16-bit lanes. Nothing wraps.
    Direct,
    /// Real polynomials modulo x^len + 1, as complex ones modulo x^(len/2) − i.
    Complex,
    /// Modulo p < 2^30, in 32-bit lanes.
    Narrow,
    /// Modulo p, in doubles.
    Native,
    /// Modulo this many fixed primes, in doubles.
    Float(usize),
    /// Modulo this many fixed primes, by 52-bit multiply-adds.
    Fused(usize),
}

/// What one transform takes of a polynomial in x and y.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lines {
    /// All of it, with the rows end to end in slots.
    Joined,
    /// A row, of at most so many. Nothing wraps in y.
    Rows(usize),
    /// A column, of at most so many.
    Columns(usize),
}

/// A cyclic product of one length.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan<'a> {
    pub(super) tables: &'a Tables,
    pub(super) engine: Engine,
    len: usize,
    lines: Lines,
}

impl<'a> Plan<'a> {
    /// The cheapest exact transform for `load` whose length is at least `min_len`.
    pub(crate) fn new(tables: &'a Tables, min_len: usize, load: Load) -> Self {
        let (p, leaf) = (tables.p.value, tables.width * tables.width);
        let has_roots = |len: usize| {
            (p - 1).trailing_zeros() >= len.trailing_zeros().max(7)
                && (len.is_power_of_two() || p % 3 == 1)
        };
        let len = round_len(min_len, 2 * leaf);
        if load.fits_complex(p, len) {
            return Self::with_engine(tables, Engine::Complex, len);
        }
        if p < 1 << 30 && tables.has_narrow_lanes() && has_roots(len.next_power_of_two()) {
            return Self::with_engine(tables, Engine::Narrow, len.next_power_of_two());
        }
        let (len, primes) =
            (round_len(min_len, leaf), load.primes_needed(p, tables.fixed_primes()));
        if primes > 1
            && p < FLOAT_LIMIT
            && let Some(len) =
                [len, len.next_power_of_two()].into_iter().find(|&len| has_roots(len))
        {
            return Self::with_engine(tables, Engine::Native, len);
        }
        let engine = if tables.fused { Engine::Fused(primes) } else { Engine::Float(primes) };
        Self::with_engine(tables, engine, len)
    }

    /// The plan without a transform, if the prime and the processor allow one.
    pub(crate) fn direct(tables: &'a Tables, len: usize) -> Option<Self> {
        let fits = tables.p.value < SHORT_PRIME.into() && tables.has_narrow_lanes();
        fits.then_some(Self::with_engine(tables, Engine::Direct, len))
    }

    /// A plan that was given before.
    pub(crate) fn with_engine(tables: &'a Tables, engine: Engine, len: usize) -> Self {
        Self { tables, engine, len, lines: Lines::Joined }
    }

    /// The same transform, for these lines.
    pub(crate) fn with_lines(self, lines: Lines) -> Self {
        Self { lines, ..self }
    }

    pub(crate) fn lines(&self) -> Lines {
        self.lines
    }

    /// The rows that fit, with this slot.
    pub(crate) fn cycle(&self, slot: usize) -> usize {
        match self.lines {
            Lines::Joined => self.len / slot,
            Lines::Rows(rows) => rows,
            Lines::Columns(_) => self.len,
        }
    }

    pub(crate) fn engine(&self) -> Engine {
        self.engine
    }

    /// The length of the cycle.
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// The slot rounded up to whole vectors, which keeps every row aligned, if `cycle` rows still fit.
    pub(crate) fn aligned_slot(&self, slot: usize, cycle: usize) -> usize {
        let wider = slot.next_multiple_of(if self.engine == Engine::Narrow { 16 } else { 8 });
        if slot > 1 && wider * cycle <= self.len { wider } else { slot }
    }

    /// The least length from `min_len` on that has the form 2^k or 3·2^k and is not tiny.
    pub(crate) fn round_len(min_len: usize) -> usize {
        round_len(min_len, 128)
    }

    /// What the steps of a product cost with this plan.
    pub(crate) fn costs(&self) -> tuning::Costs {
        tuning::Costs::new(self.engine, self.len, self.tables.isa.level())
    }

    /// Whether what wraps around the cycle changes its sign.
    pub(crate) fn wraps_negated(&self) -> bool {
        self.engine == Engine::Complex
    }

    /// The transforms in a spectrum: one for each prime.
    pub(super) fn transforms(&self) -> usize {
        match self.engine {
            Engine::Float(primes) | Engine::Fused(primes) => primes,
            _ => 1,
        }
    }

    /// The cells in a part of a spectrum: the real or the imaginary parts, or the residues for a prime.
    pub(super) fn cells(&self) -> usize {
        if matches!(self.engine, Engine::Complex | Engine::Narrow) {
            self.len / 2
        } else {
            self.len
        }
    }

    /// From one part to the next. Long ones are set apart, not to compete for the same cache sets.
    pub(super) fn gap(&self) -> usize {
        self.cells() + if self.cells() < 512 { 0 } else { 136 }
    }

    /// The prime of a part; p for the complex engine.
    pub(super) fn prime(&self, part: usize) -> &'a Prime {
        match self.engine {
            Engine::Float(_) | Engine::Fused(_) => &self.tables.fixed_primes()[part],
            _ => &self.tables.p,
        }
    }

    /// The cells in a spectrum.
    pub(crate) fn spectrum_len(&self) -> usize {
        let parts = if self.engine == Engine::Complex { 2 } else { self.transforms() };
        (parts - 1) * self.gap() + self.cells()
    }

    /// About the most cells that an operand takes.
    pub(crate) fn operand_len(&self) -> usize {
        match self.lines {
            Lines::Joined => self.spectrum_len(),
            Lines::Rows(count) | Lines::Columns(count) => count * self.spectrum_len(),
        }
    }

    pub(super) fn spectrum(&self) -> Spectrum {
        Spectrum::new(self.spectrum_len(), &self.tables.pool)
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

impl Tables {
    /// Whether elements are 32-bit words, and there are vector instructions for those.
    fn has_narrow_lanes(&self) -> bool {
        matches!(self.modulus, Modulus::Narrow(_)) && self.isa.level() != SimdLevel::Portable
    }
}

/// The least 2^k·leaf or 3·2^k·leaf that reaches `min_len`.
fn round_len(min_len: usize, leaf: usize) -> usize {
    let power = min_len.max(leaf).next_power_of_two();
    if power >= 4 * leaf && power / 4 * 3 >= min_len { power / 4 * 3 } else { power }
}
