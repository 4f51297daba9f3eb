//! The two long loops of block Wiedemann, cut into strands that share nothing.
//!
//! A *strand* is a few vectors of a block. Strands meet only at the ends of long rounds, where all are
//! at the same step. Without a checkpoint, processes do not meet before the end.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use ff::parallel::enter;
use ff::{Cancelled, Field};

use super::Projection;
use super::guard::Guard;
use super::layout::{Layout, Place};
use super::saving::Ledger;
use super::strand::{Rule, Spread, Strand, Work};
use crate::bytes::{Coding, Reader, Writer};
use crate::kernel::Vectors;
use crate::product::side_by_side;
use crate::team::out_of_step;
use crate::{BlackBox, Options, tuning};

/// A stage as the monitor hears of it, and its steps.
pub(crate) type Stage = (&'static str, usize);

/// A loop, with the strands of this process.
pub(crate) struct Strands<'a, F: Field> {
    pub(super) rule: Rule<'a, F>,
    pub(super) options: &'a Options,
    /// With a checkpoint, each has a guard from its first step on.
    pub(super) own: Vec<(Strand<F>, Option<Guard<F>>)>,
    pub(super) steps: usize,
    ledger: Option<Ledger<'a>>,
}

impl<'a, F: Field> Strands<'a, F> {
    /// The sequence Uᵀ·M^i·V for V = `start`, which can be extended at any time.
    pub(crate) fn new(
        matrix: &'a dyn BlackBox<F>,
        projection: &'a Projection<F>,
        start: &[F::Elem],
        layout: Layout,
        options: &'a Options,
    ) -> Result<Self, Cancelled> {
        Self::begin(Rule { matrix, work: Work::Sequence(projection), layout }, start, options)
    }

    fn begin(
        rule: Rule<'a, F>,
        start: &[F::Elem],
        options: &'a Options,
    ) -> Result<Self, Cancelled> {
        let (rank, processes) =
            options.course.as_ref().map_or((0, 1), |course| (course.rank(), course.processes));
        let strand = |place: Place| {
            let block = match rule.work {
                Work::Sequence(_) => rule.layout.part(start, place),
                Work::Horner(..) => Vectors::zeros(rule.block_rows() * place.width),
            };
            (Strand::new(place, block, Vectors::zeros(0)), None)
        };
        let own = rule.layout.places(rank, processes).map(strand).collect();
        let mut this = Self { rule, options, own, steps: 0, ledger: None };
        this.ledger = Ledger::open(&mut this, start)?;
        Ok(this)
    }

    /// The first `len` terms: by term, then form, then power of x, then vector.
    pub(crate) fn terms(&mut self, len: usize) -> Result<Vectors<F>, Cancelled> {
        self.terms_in(len, ("block Krylov sequence", len))
    }

    /// The same, under another name.
    pub(crate) fn terms_in(&mut self, len: usize, stage: Stage) -> Result<Vectors<F>, Cancelled> {
        self.run(len, stage)?;
        self.gather(len * self.rule.term_rows(), |strand| strand.terms(&self.rule, len))
    }

    /// Takes every strand to this step, unless it is there.
    fn run(&mut self, end: usize, stage: Stage) -> Result<(), Cancelled> {
        let (rule, first) = (self.rule, self.steps);
        self.own.iter_mut().for_each(|(strand, _)| strand.reserve(&rule, end));
        enter(rule.layout.is_large, || match self.ledger {
            Some(ledger) => ledger.run(self, end, stage),
            None => {
                // After a round, a thread that has come free can take a strand over.
                let round = end.saturating_sub(first).div_ceil(tuning::ROUNDS);
                while self.steps < end {
                    self.round(end.min(self.steps + round), stage)?;
                }
                Ok(())
            }
        })
    }

    /// Takes the strands to this step, side by side. With a checkpoint they get there even if the
    /// monitor cancels, so that they can be saved.
    pub(super) fn round(&mut self, end: usize, (stage, total): Stage) -> Result<(), Cancelled> {
        let (rule, steps, count) = (&self.rule, self.steps..end, self.own.len());
        let (monitor, goes_on) = (&self.options.monitor, self.ledger.is_some());
        let (done, is_cancelled) = (AtomicUsize::new(steps.start * count), AtomicBool::new(false));
        side_by_side(rule.layout.is_large, self.own.iter_mut(), |(strand, guard)| {
            for step in steps.clone() {
                let done = done.fetch_add(1, Ordering::Relaxed) / count;
                if is_cancelled.load(Ordering::Relaxed)
                    || monitor.report(stage, done, total).is_err()
                {
                    is_cancelled.store(true, Ordering::Relaxed);
                    if !goes_on {
                        return;
                    }
                }
                strand.advance(rule, step);
                match guard {
                    Some(guard) => guard.follow(rule, strand, step + 1),
                    None if goes_on => *guard = Some(Guard::new(rule, strand, step + 1)),
                    None => (),
                }
            }
        });
        self.options.count_products(self.products(end) - self.products(self.steps));
        self.steps = end;
        if is_cancelled.into_inner() { Err(Cancelled) } else { Ok(()) }
    }

    /// The products of the matrix and a vector in so many steps.
    pub(super) fn products(&self, steps: usize) -> usize {
        steps.saturating_sub(1) * self.rule.layout.width * self.rule.layout.density::<F>()
    }

    /// The block of so many rows whose parts the strands of all processes have.
    fn gather<'s>(
        &'s self,
        rows: usize,
        part: impl Fn(&'s Strand<F>) -> &'s [F::Elem],
    ) -> Result<Vectors<F>, Cancelled> {
        let own = self.own.iter().map(|(strand, _)| (strand.place, part(strand)));
        let Some(course) = self.options.course.as_ref().filter(|course| course.crew.is_some())
        else {
            return Ok(self.rule.layout.gather(rows, own).expect("the strands cover the block"));
        };
        let message = Writer::collect(|to| {
            own.fold(to.size(self.own.len()), |to, (place, part)| {
                to.size(place.first).size(place.width).elems(Coding::<F>::Words, part)
            })
        });
        let read = |from: &mut Reader<'_>| -> Option<Vec<_>> {
            let parts = (0..from.size()?).map(|_| {
                let place = Place { first: from.size()?, width: from.size()? };
                Some((place, from.elems(Coding::<F>::Words)?))
            });
            parts.collect()
        };
        let all = course.exchange(message, read)?;
        let parts = all.iter().flatten().map(|(place, part)| (*place, &part[..]));
        self.rule.layout.gather(rows, parts).ok_or_else(|| course.fail(out_of_step(course.rank())))
    }
}

/// Σ M^i·V·C_i by Horner's rule, for blocks C_i that come highest first.
pub(crate) fn horner<F: Field>(
    matrix: &dyn BlackBox<F>,
    coeffs: &[&[F::Elem]],
    spread: &Spread<'_, F::Elem>,
    layout: Layout,
    options: &Options,
) -> Result<Vectors<F>, Cancelled> {
    let rule = Rule { matrix, work: Work::Horner(coeffs, spread), layout };
    let mut strands = Strands::begin(rule, &[], options)?;
    strands.run(coeffs.len(), ("evaluation", coeffs.len()))?;
    strands.gather(rule.block_rows(), |strand| &strand.block)
}
