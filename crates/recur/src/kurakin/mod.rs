//! Kurakin's algorithm (§3 of the paper) and its lazy form (§4).
//!
//! For each power x^i there is a candidate P_i with that leading coefficient. Step s raises every
//! degree to s. A candidate then clears the first nonzero term of P_i·S, its discrepancy, with
//! polynomials of lower degree for as long as it can. If it clears all terms it is finished; if not,
//! its discrepancy joins the module of those that later steps can clear.
//!
//! The lazy form lets P_i stand for its multiples by x too, until one of them can clear a discrepancy
//! that P_i cannot. Terms of P_i·S are computed when they are read, which saves a factor n over
//! storing them.

mod discrepancies;
mod products;

use ff::{Field, Monitor};
use truncpoly::Block;

use crate::factors::{Factors, confirmed};
use crate::{Error, Sequence};
use discrepancies::Module;

struct Candidate<F: Field> {
    /// The exponent of its leading coefficient.
    power: usize,
    poly: Block<F>,
    /// The number of leading zeros of poly·S.
    zeros: usize,
    /// The term after those, if it is known.
    discrepancy: Option<Block<F>>,
    finished: bool,
}

/// The polynomials of least degree that cancel the terms, one for each power of x that was tracked.
pub(crate) struct Minimal<F: Field>(Vec<Candidate<F>>);

impl<F: Field> Minimal<F> {
    /// Runs the algorithm, which tracks all d powers unless it is `lazy`.
    pub(crate) fn find(
        sequence: &Sequence<F>,
        lazy: bool,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let (ring, precision) = (sequence.polys(), sequence.ring().precision());
        let one = Block::constant(ring.field().one(), precision);
        let first = Candidate { power: 0, poly: one, zeros: 0, discrepancy: None, finished: false };
        let mut candidates: Vec<_> =
            (0..if lazy { 1 } else { precision }).map(|power| first.times_x(power)).collect();
        let mut modules: Vec<_> = (0..sequence.len()).map(|_| Module::default()).collect();

        for degree in 0..=sequence.len() / 2 {
            let mut index = 0;
            while index < candidates.len() {
                monitor.report("Kurakin", degree, sequence.len() / 2)?;
                let next_power = candidates.get(index + 1).map_or(precision, |next| next.power);
                let candidate = &mut candidates[index];
                if let Some(gap) = candidate.clear(sequence, &modules)
                    && candidate.power + gap < next_power
                {
                    let multiple = candidate.times_x(gap);
                    candidates.insert(index + 1, multiple);
                }
                index += 1;
            }
            if candidates.iter().all(|candidate| candidate.finished) {
                return Ok(Self(candidates));
            }
            for candidate in candidates.iter_mut().filter(|candidate| !candidate.finished) {
                if let Some(discrepancy) = &candidate.discrepancy {
                    modules[candidate.zeros].insert(ring, discrepancy, &candidate.poly);
                }
                candidate.times_y();
            }
        }
        Err(sequence.too_short())
    }

    /// The number d* of powers that were tracked.
    pub(crate) fn tracked(&self) -> usize {
        self.0.len()
    }

    /// The polynomials by rising power of x.
    pub(crate) fn into_polys(self) -> impl Iterator<Item = Block<F>> {
        self.0.into_iter().map(|candidate| candidate.poly)
    }

    /// The polynomials at which the degree drops are a minimal basis.
    pub(crate) fn into_factors(mut self, sequence: &Sequence<F>) -> Result<Factors<F>, Error> {
        self.0.dedup_by_key(|candidate| candidate.poly.len());
        let factor =
            |candidate: &Candidate<F>| Block::copy(candidate.poly.grid().cols(candidate.power..));
        confirmed(sequence, self.0.iter().rev().map(factor).collect())
    }
}

impl<F: Field> Candidate<F> {
    /// Clears discrepancies. At one that cannot be cleared, returns the least power of x by which it
    /// has to be multiplied for that.
    fn clear(&mut self, sequence: &Sequence<F>, modules: &[Module<F>]) -> Option<usize> {
        let ring = sequence.polys();
        while !self.finished && self.zeros + self.poly.len() <= sequence.len() {
            let known = self.discrepancy.take();
            let discrepancy =
                known.unwrap_or_else(|| products::discrepancy(sequence, &self.poly, self.zeros));
            match modules[self.zeros].solve(ring, &discrepancy) {
                Ok(combination) => products::subtract(ring, &mut self.poly, &combination),
                Err(gap) => {
                    self.discrepancy = Some(discrepancy);
                    return Some(gap);
                }
            }
            self.zeros += 1;
        }
        self.finished = true;
        None
    }

    fn times_x(&self, exponent: usize) -> Self {
        let shifted = |block: &Block<F>| Block::placed(block.grid(), exponent, block.width());
        let (poly, discrepancy) = (shifted(&self.poly), self.discrepancy.as_ref().map(shifted));
        Self { power: self.power + exponent, poly, discrepancy, ..*self }
    }

    /// This drops the first term of poly·S.
    fn times_y(&mut self) {
        let width = self.poly.width();
        self.poly.resize(self.poly.len() + 1);
        self.poly.as_flat_mut().rotate_right(width);
        match self.zeros {
            0 => self.discrepancy = None,
            _ => self.zeros -= 1,
        }
    }
}
