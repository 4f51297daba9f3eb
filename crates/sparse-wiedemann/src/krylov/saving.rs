//! A long loop under a checkpoint: short rounds, and a check before each save.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use ff::{Cancelled, Field};

use super::guard::{Guard, probe};
use super::layout::Place;
use super::strand::{Strand, Work};
use super::strands::{Stage, Strands};
use crate::bytes::{Digest, Reader, Writer};
use crate::checkpoint::{Journal, Kind, Name};
use crate::course::{Course, steady};
use crate::product::side_by_side;
use crate::{Error, tuning};

/// Where a loop is recorded, and what its matrix did when it began.
#[derive(Clone, Copy)]
pub(super) struct Ledger<'a> {
    course: &'a Course,
    journal: &'a Journal,
    name: Name,
    probe_width: usize,
    health: Digest,
}

impl<'a> Ledger<'a> {
    /// Names a new loop if there is a checkpoint, and takes it as far as an earlier run came.
    pub(super) fn open<F: Field>(
        strands: &mut Strands<'a, F>,
        start: &[F::Elem],
    ) -> Result<Option<Self>, Cancelled> {
        let (rule, options) = (strands.rule, strands.options);
        let (Some(course), Some(journal)) = (&options.course, options.journal()) else {
            return Ok(None);
        };
        let probe_width = strands.own.first().map_or(rule.layout.width, |own| own.0.place.width);
        let [health, operator] =
            steady(|| probe(&rule, probe_width)).map_err(|error| course.fail(error))?;
        let (kind, inputs) = match rule.work {
            Work::Sequence(_) => (Kind::Sequence, &[start][..]),
            Work::Horner(coeffs, _) => (Kind::Evaluation, coeffs),
        };
        let name = course.name(kind, |to| {
            to.digest(operator).size(rule.layout.width).size(rule.term_rows());
            inputs.iter().fold(to, |to, input| to.elems(rule.coding(), input))
        });
        if journal.recall(name, |from| load(strands, from)).is_some() {
            let products = strands.products(strands.steps);
            journal.count_resumed(products as u64, 0);
            options.count_products(products);
        }
        Ok(Some(Self { course, journal, name, probe_width, health }))
    }

    /// Takes the loop to the step `end`, and records it there, at each interval, and when cancelled.
    pub(super) fn run<F: Field>(
        self,
        strands: &mut Strands<'_, F>,
        end: usize,
        stage: Stage,
    ) -> Result<(), Cancelled> {
        let (mut stride, mut since) = (1, self.journal.last_write());
        // The first step makes no product, and the guards start after it.
        let (mut good, mut failures) = (strands.steps.max(1), 0);
        while strands.steps < end {
            let (first, start) = (strands.steps, Instant::now());
            let is_cancelled = strands.round(end.min(first + stride), stage).is_err();
            let wish = tuning::next_stride(stride, start.elapsed(), self.journal.interval);
            let is_due = self.journal.is_writer && since.elapsed() >= self.journal.interval;
            let votes = self.poll([wish, is_due.into(), is_cancelled.into()])?;
            stride = votes.iter().map(|vote| vote[0]).fold(wish, usize::min).max(1);
            let [is_due, stops] = [1, 2].map(|at| votes.iter().any(|vote| vote[at] != 0));
            if is_due || stops || strands.steps == end {
                match self.first_faulty(strands)? {
                    None => {
                        self.record(strands)?;
                        (good, failures, since) = (strands.steps, 0, Instant::now());
                    }
                    Some(_) if failures == tuning::RETRIES => {
                        return Err(self.course.fail(Error::Faulty));
                    }
                    Some(rank) => {
                        self.go_back(strands, good, rank);
                        (failures, since) = (failures + 1, Instant::now());
                    }
                }
            }
            if stops {
                return Err(Cancelled);
            }
        }
        Ok(())
    }

    /// A few numbers from every process.
    fn poll<const N: usize>(self, own: [usize; N]) -> Result<Vec<[usize; N]>, Cancelled> {
        let own = Writer::collect(|to| to.digest(self.name.key).sizes(&own));
        self.course.exchange(own, |from| {
            from.digest().filter(|&key| key == self.name.key)?;
            from.sizes()?.try_into().ok()
        })
    }

    /// The first process that made a wrong product since the last good state. If that state or the
    /// matrix has changed in memory, only the last save is left, and the call fails.
    fn first_faulty<F: Field>(
        self,
        strands: &mut Strands<'_, F>,
    ) -> Result<Option<usize>, Cancelled> {
        let (rule, steps) = (strands.rule, strands.steps);
        let [is_wrong, is_lost] = [false; 2].map(AtomicBool::new);
        side_by_side(rule.layout.is_large, strands.own.iter_mut(), |(strand, guard)| {
            let guard = guard.as_ref().expect("a strand has a guard after its first step");
            is_wrong.fetch_or(!guard.confirms(&rule, strand, steps), Ordering::Relaxed);
            is_lost.fetch_or(!guard.is_intact(&rule, strand), Ordering::Relaxed);
        });
        let health = || probe(&rule, self.probe_width)[0];
        let is_sound = || health() == self.health || steady(health) == Ok(self.health);
        if is_lost.into_inner() || !strands.own.is_empty() && !is_sound() {
            return Err(self.course.fail(Error::Faulty));
        }
        let verdicts = self.poll([is_wrong.into_inner().into()])?;
        Ok(verdicts.iter().position(|verdict| verdict[0] != 0))
    }

    fn go_back<F: Field>(self, strands: &mut Strands<'_, F>, good: usize, rank: usize) {
        let place =
            self.course.crew.as_ref().map_or(String::new(), |_| format!(" of process {rank}"));
        if self.course.rank() == 0 {
            self.journal.warn(format!(
                "a product{place} between steps {good} and {} was wrong, so the memory may be \
                 faulty; going back to step {good}",
                strands.steps
            ));
        }
        for (strand, guard) in &mut strands.own {
            guard.iter_mut().for_each(|guard| guard.restore(strand));
        }
        strands.steps = good;
    }

    /// Makes this the last good state, and hands it to the journal of process 0.
    fn record<F: Field>(self, strands: &mut Strands<'_, F>) -> Result<(), Cancelled> {
        let (rule, steps) = (strands.rule, strands.steps);
        let (coding, density, mut own) =
            (rule.coding(), rule.layout.density::<F>(), Writer::default());
        if self.course.rank() == 0 {
            own.size(steps).size(rule.layout.width * density);
        }
        for (strand, guard) in &mut strands.own {
            *guard = Some(Guard::new(&rule, strand, steps));
            if self.journal.is_writer || self.course.crew.is_some() {
                own.size(strand.place.first * density).size(strand.place.width * density);
                own.elems(coding, &strand.block).elems(coding, strand.terms(&rule, steps));
            }
        }
        let body = match &self.course.crew {
            Some(crew) => crew.collect(&own.0).map_err(|error| self.course.fail(error))?.concat(),
            None => own.0,
        };
        self.journal.record(self.name, || body);
        self.journal.write_if_due();
        Ok(())
    }
}

/// Deals out the strands of a record anew. Leaves the loop as it is if the record does not fit.
fn load<F: Field>(strands: &mut Strands<'_, F>, from: &mut Reader<'_>) -> Option<()> {
    let (rule, layout, mut parts) = (strands.rule, strands.rule.layout, Vec::new());
    let (steps, density) = (from.size().filter(|&steps| steps > 0)?, layout.density::<F>());
    from.size().filter(|&vectors| vectors == layout.width * density)?;
    while !from.0.is_empty() {
        let place = Place { first: from.size()? / density, width: from.size()? / density };
        parts.push((place, [from.elems(rule.coding())?, from.elems(rule.coding())?]));
    }
    let whole = |which: usize, rows| {
        layout.gather::<F>(rows, parts.iter().map(|(place, part)| (*place, &part[which][..])))
    };
    let (block, terms) =
        (whole(0, rule.block_rows())?, whole(1, steps.checked_mul(rule.term_rows())?)?);
    for (strand, guard) in &mut strands.own {
        let place = strand.place;
        *strand = Strand::new(place, layout.part(&block, place), layout.part(&terms, place));
        *guard = Some(Guard::new(&rule, strand, steps));
    }
    strands.steps = steps;
    Some(())
}
