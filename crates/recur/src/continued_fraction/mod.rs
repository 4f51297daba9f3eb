//! The continued-fraction algorithm; `docs/continued-fraction.md` has the proof.
//!
//! The sequence is the series G = Σ S_k·y^(−k−1), which a polynomial a cancels when a·G is a
//! polynomial. While some component is nonzero modulo x, a *stage* takes a convergent of that
//! component, the pivot, and passes to a shorter series. When x divides all that is left, dividing by
//! it yields one basis element.
//!
//! Many short stages go together as a *run*: they are found from the first terms alone, and then
//! applied to all terms at once.

mod cofactors;
mod lift;
mod remainder;
mod stage;

use ff::parallel::join;
use ff::{Cancelled, Field, Monitor, Sampler};
use truncpoly::Convergent;

use crate::factors::{Factors, Wanted, confirmed};
use crate::projection::by_projections;
use crate::{Error, Options, Sequence, tuning};
use cofactors::Cofactors;
use remainder::Remainder;
use stage::Stage;

pub(crate) fn solve<F: Field>(
    sequence: &Sequence<F>,
    options: &Options,
    wanted: Wanted,
) -> Result<Factors<F>, Error> {
    let sampler = &mut Sampler::new(options.seed);
    let whole =
        |sequence: &_, sampler: &mut _| expand(sequence, Wanted::Basis, sampler, &options.monitor);
    if let Some(factors) = by_projections(sequence, sampler, whole)? {
        return Ok(factors);
    }
    let factors = expand(sequence, wanted, sampler, &options.monitor)?;
    // With one component, a remainder of zero says just that the monic element cancels the terms.
    if sequence.components() == 1 { Ok(factors) } else { confirmed(sequence, factors) }
}

/// A minimal basis of the annihilator or its monic element, if there are enough terms.
fn expand<F: Field>(
    sequence: &Sequence<F>,
    wanted: Wanted,
    sampler: &mut Sampler,
    monitor: &Monitor,
) -> Result<Factors<F>, Error> {
    let (shape, precision) = ([1 + sequence.components(), 1], sequence.ring().precision());
    let mut cofactors = Cofactors::new(sequence.polys(), shape, precision, wanted == Wanted::Basis);
    let mut expansion = Expansion { sequence, sampler, monitor, done: 0 };
    let rest = expansion.stages(Remainder::new(sequence), &mut cofactors, Scope::Whole)?;
    if !rest.is_zero() {
        return Err(sequence.too_short());
    }
    Ok(cofactors.into_factors())
}

/// The terms that a remainder holds.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Scope {
    /// All that are left, outside any run.
    Whole,
    /// All that are left, in a run.
    Rest,
    /// The first of them, in a run.
    Head,
}

struct Expansion<'a, F: Field> {
    sequence: &'a Sequence<F>,
    sampler: &'a mut Sampler,
    monitor: &'a Monitor,
    /// The terms that the stages so far have used up.
    done: usize,
}

impl<'a, F: Field> Expansion<'a, F> {
    /// Takes stages until the remainder is zero or too short for the next one, and returns it.
    fn stages(
        &mut self,
        mut remainder: Remainder<'a, F>,
        cofactors: &mut Cofactors<'a, F>,
        scope: Scope,
    ) -> Result<Remainder<'a, F>, Cancelled> {
        let (ring, all) = (self.sequence.polys(), remainder.len());
        let evidence = tuning::run_evidence(ring.field().characteristic());
        let in_head = scope == Scope::Head;
        let (mut patience, mut previous) = (Patience::default(), None);
        loop {
            self.report()?;
            let valuation = remainder.valuation();
            if valuation == remainder.precision() || in_head && remainder.len() < evidence {
                return Ok(remainder);
            }
            if valuation > 0 {
                remainder.divide_by_x(valuation);
                let width = self.sequence.ring().precision() - remainder.precision();
                cofactors.divide_by_x(valuation, width);
            }
            if remainder.components() > 1 {
                cofactors.mix(&remainder.mix(self.sampler));
            }

            let start = remainder.convergent(tuning::expected_terms(previous), evidence);
            let order = *previous.insert(start.last.len() - 1);
            // The last terms of a run cannot tell a long stage from the start of a longer one.
            if 2 * order + usize::from(in_head && order > 1) > remainder.len() {
                return Ok(remainder);
            }
            let outlook = tuning::Outlook {
                terms: [all, remainder.len()],
                cofactor_rows: cofactors.order() * cofactors.columns(),
                order,
                precision: remainder.precision(),
            };
            if remainder.components() == 1
                && patience.allows()
                && let Some(len) = tuning::run_window(ring, outlook).filter(|&len| len >= evidence)
            {
                match self.run(&remainder, len, cofactors, scope)? {
                    Some(rest) => {
                        remainder = rest;
                        continue;
                    }
                    None => patience.lose(),
                }
            }
            remainder = self.stage(&remainder, &start, cofactors, scope)?;
        }
    }

    /// The stage whose denominators modulo x are `start`.
    fn stage(
        &mut self,
        remainder: &Remainder<'a, F>,
        start: &Convergent<F>,
        cofactors: &mut Cofactors<'a, F>,
        scope: Scope,
    ) -> Result<Remainder<'a, F>, Cancelled> {
        let (ring, order) = (self.sequence.polys(), start.last.len() - 1);
        let goes_on = scope != Scope::Whole || 2 * order < remainder.len();
        let heads = remainder.heads(order);
        let denominators = lift::lift(ring, heads[0].grid(), start, goes_on, || self.report())?;
        let stage = Stage::new(ring, &denominators, &heads, |j| cofactors.uses(j) || goes_on);
        drop((heads, denominators));
        self.done += 2 * order;
        let large =
            tuning::is_large(remainder.len().min(cofactors.order()) * remainder.precision());
        let (rest, ()) = join(large, || remainder.after(&stage, 0), || cofactors.advance(&stage));
        Ok(rest.expect("1 divides every term"))
    }

    /// The stages that the first `len` terms show, as one. `None` if there are none, or if the other
    /// terms are not divisible by the same powers of x.
    fn run(
        &mut self,
        remainder: &Remainder<'a, F>,
        len: usize,
        cofactors: &mut Cofactors<'a, F>,
        scope: Scope,
    ) -> Result<Option<Remainder<'a, F>>, Cancelled> {
        let (ring, precision, done) = (self.sequence.polys(), remainder.precision(), self.done);
        let mut matrix = Cofactors::new(ring, [2, 2], precision, cofactors.emits());
        let inner =
            if scope != Scope::Head && len == remainder.len() { Scope::Rest } else { Scope::Head };
        let last = self.stages(remainder.head(len), &mut matrix, inner)?;
        let (mut stage, elements) = matrix.into_stage();
        let rest = match inner {
            _ if stage.order() == 0 => None,
            Scope::Rest => Some(last),
            _ => remainder.after(&stage, precision - last.precision()),
        };
        if scope == Scope::Whole && rest.as_ref().is_some_and(Remainder::is_zero) {
            stage.rows.truncate(1);
        }
        if rest.is_some() {
            cofactors.adopt(&elements);
            cofactors.advance(&stage);
        } else {
            self.done = done;
        }
        Ok(rest)
    }

    fn report(&self) -> Result<(), Cancelled> {
        self.monitor.report("continued fraction", self.done, self.sequence.len())
    }
}

/// After each run that fails, twice as many stages go without one, so few runs are wasted.
#[derive(Default)]
struct Patience {
    failures: u32,
    wait: usize,
}

impl Patience {
    fn allows(&mut self) -> bool {
        self.wait = self.wait.saturating_sub(1);
        self.wait == 0
    }

    fn lose(&mut self) {
        self.failures += 1;
        self.wait = 2usize.saturating_pow(self.failures);
    }
}
