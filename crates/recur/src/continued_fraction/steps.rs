//! The steps of an expansion: divide by x, then take a stage or a run of them.
//!
//! Finding a step needs only the remainder. So the cofactors follow one step behind, on another thread.

use ff::parallel::join;
use ff::{Cancelled, Field, Monitor, Sampler};
use truncpoly::Convergent;

use super::cofactors::{Cofactors, Step};
use super::lift::lift;
use super::remainder::Remainder;
use super::stage::Stage;
use crate::memory::Budget;
use crate::{Error, Sequence, tuning};

/// The terms that a remainder holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    /// All that are left, outside any run.
    Whole,
    /// All that are left, in a run.
    Rest,
    /// The first of them, in a run.
    Head,
}

/// What an expansion shares with the runs within it.
pub(super) struct Context<'a, F: Field> {
    pub(super) sequence: &'a Sequence<F>,
    pub(super) sampler: &'a mut Sampler,
    pub(super) monitor: &'a Monitor,
    pub(super) budget: Budget,
    /// The terms that the stages so far have used up.
    pub(super) done: usize,
}

/// One expansion: of the whole sequence, or of a run.
struct Level<'a, F: Field> {
    remainder: Remainder<'a, F>,
    scope: Scope,
    emits: bool,
    /// The terms that it started with.
    all: usize,
    /// The order of the last stage.
    previous: Option<usize>,
    /// The runs that failed, and the stages that still go without one.
    failures: u32,
    wait: usize,
}

impl<'a, F: Field> Context<'a, F> {
    /// Takes steps until the remainder is zero or too short for the next one, and returns it.
    pub(super) fn expand(
        &mut self,
        remainder: Remainder<'a, F>,
        cofactors: &mut Cofactors<'a, F>,
        scope: Scope,
    ) -> Result<Remainder<'a, F>, Error> {
        let (all, emits) = (remainder.len(), cofactors.emits());
        let overlaps = tuning::overlaps_steps(all * remainder.precision());
        let mut level =
            Level { remainder, scope, emits, all, previous: None, failures: 0, wait: 0 };
        let mut step = self.step(&mut level)?;
        while step.stage.is_some() {
            step = join(overlaps, || self.step(&mut level), || cofactors.follow(step)).0?;
        }
        cofactors.follow(step);
        Ok(level.remainder)
    }

    /// The next step, which has no stage if it is the last.
    fn step(&mut self, level: &mut Level<'a, F>) -> Result<Step<F>, Error> {
        self.report()?;
        let (ring, remainder) = (self.sequence.ring(), &mut level.remainder);
        let (evidence, in_head) =
            (tuning::run_evidence(ring.field().characteristic()), level.scope == Scope::Head);
        let (mut step, valuation) = (Step::default(), remainder.valuation());
        if valuation == remainder.precision() || in_head && remainder.len() < evidence {
            return Ok(step);
        }
        remainder.divide_by_x(valuation);
        (step.valuation, step.width) = (valuation, ring.precision() - remainder.precision());
        if remainder.components() > 1 {
            step.weights = remainder.mix(self.sampler);
        }

        let start = remainder.convergent(tuning::expected_terms(level.previous), evidence);
        let order = *level.previous.insert(start.last.len() - 1);
        // The last terms of a run cannot tell a long stage from the start of a longer one.
        if 2 * order + usize::from(in_head && order > 1) > remainder.len() {
            return Ok(step);
        }
        if let Some(len) = self.run_window(level, order).filter(|&len| len >= evidence) {
            self.run(level, len, &mut step)?;
        }
        if step.stage.is_none() {
            step.stage = Some(self.stage(level, &start)?);
        }
        Ok(step)
    }

    /// The stage whose denominators modulo x are `start`.
    fn stage(
        &mut self,
        level: &mut Level<'a, F>,
        start: &Convergent<F>,
    ) -> Result<Stage<F>, Error> {
        let (ring, remainder, order) =
            (self.sequence.polys(), &level.remainder, start.last.len() - 1);
        let goes_on = level.scope != Scope::Whole || 2 * order < remainder.len();
        self.budget.check_stage(order, remainder.precision())?;
        let heads = remainder.heads(order);
        let denominators = lift(ring, heads[0].grid(), start, goes_on, || self.report())?;
        // The only stage of all has no use for polynomial parts.
        let stage = Stage::new(ring, &denominators, &heads, goes_on || remainder.len() < level.all);
        drop((heads, denominators));
        self.done += 2 * order;
        level.remainder = remainder.after(&stage, 0).expect("1 divides every term");
        Ok(stage)
    }

    /// How many terms a run should take, if one is to be tried.
    fn run_window(&self, level: &mut Level<'a, F>, order: usize) -> Option<usize> {
        let (remainder, columns) =
            (&level.remainder, if level.scope == Scope::Whole { 1 } else { 2 });
        level.wait = level.wait.saturating_sub(1);
        if remainder.components() > 1 || level.wait > 0 {
            return None;
        }
        let outlook = tuning::Outlook {
            terms: [level.all, remainder.len()],
            cofactor_rows: (level.all - remainder.len()) / 2 * columns,
            order,
            precision: remainder.precision(),
        };
        tuning::run_window(self.sequence.polys(), outlook)
    }

    /// Gives `step` the stages that the first `len` terms show, as one; unless there are none, or the
    /// other terms are not divisible by the same powers of x.
    fn run(
        &mut self,
        level: &mut Level<'a, F>,
        len: usize,
        step: &mut Step<F>,
    ) -> Result<(), Error> {
        let (remainder, precision, done) =
            (&level.remainder, level.remainder.precision(), self.done);
        let mut matrix = Cofactors::new(self.sequence.polys(), [2, 2], precision, level.emits);
        let scope = if level.scope != Scope::Head && len == remainder.len() {
            Scope::Rest
        } else {
            Scope::Head
        };
        let last = self.expand(remainder.head(len), &mut matrix, scope)?;
        let (mut stage, elements) = matrix.into_stage();
        let rest = match scope {
            _ if stage.order() == 0 => None,
            Scope::Rest => Some(last),
            _ => remainder.after(&stage, precision - last.precision()),
        };
        let Some(rest) = rest else {
            // Twice as many stages go without a run each time, so few runs are wasted.
            (self.done, level.failures) = (done, level.failures + 1);
            level.wait = 2usize.saturating_pow(level.failures);
            return Ok(());
        };
        if level.scope == Scope::Whole && rest.is_zero() {
            stage.rows.truncate(1);
        }
        (level.remainder, step.stage, step.elements) = (rest, Some(stage), elements);
        Ok(())
    }

    fn report(&self) -> Result<(), Cancelled> {
        self.monitor.report("continued fraction", self.done, self.sequence.len())
    }
}
