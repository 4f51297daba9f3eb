//! The course of a call that has a checkpoint or a team.
//!
//! Given its [`Plan`], a call is deterministic. So every process of a team runs all of it, and they
//! split only the long loops. And a resumed call runs all of it again, but finds its long steps in the
//! journal.

mod batch;
mod fingerprint;
mod steps;

use std::fmt::{self, Display};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use ff::Cancelled;

use crate::bytes::{Digest, Reader, Writer};
use crate::checkpoint::{Journal, Kind, Name, Plan, Problem, Save, Seed};
use crate::team::{Crew, out_of_step};
use crate::{Error, Options};
pub use batch::Batch;
pub(crate) use fingerprint::{of_map, of_square, probe_block, steady};

pub(crate) struct Course {
    pub(crate) plan: Plan,
    pub(crate) journal: Option<Arc<Journal>>,
    pub(crate) crew: Option<Arc<Crew>>,
    /// The processes of this run, and the most threads that one has.
    pub(crate) processes: usize,
    pub(crate) threads: usize,
    /// The part of a batch that this call computes, or 0.
    part: Digest,
    /// How many steps have been named, and how many products made or resumed.
    steps: AtomicU64,
    products: AtomicU64,
    /// Why the call stops, where its steps can return only `Cancelled`.
    cause: OnceLock<Error>,
}

impl Options {
    /// Runs a whole call: with the options of its plan, and with a last save however it ends.
    pub(crate) fn conduct<T>(
        &self,
        problem: impl FnOnce() -> Result<Problem, Error>,
        work: impl FnOnce(&Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let explained = |options: &Self| {
            let cause = || options.course.as_ref()?.cause.get().cloned();
            work(options).map_err(|error| cause().unwrap_or(error))
        };
        match self.course.is_none() && (self.checkpoint.is_some() || self.team.is_some()) {
            true => self.conduct_anew(problem(), explained),
            false => explained(self),
        }
    }

    fn conduct_anew<T, E: From<Error> + Display>(
        &self,
        problem: Result<Problem, Error>,
        work: impl FnOnce(&Self) -> Result<T, E>,
    ) -> Result<T, E> {
        let crew = self.team.clone().map(|team| Arc::new(Crew::new(team)));
        let planned = problem.and_then(|problem| self.planned(problem, crew.clone()));
        let outcome = planned.map_err(E::from).and_then(|options| {
            let outcome = work(&options);
            options.journal().inspect(|journal| journal.write());
            outcome
        });
        match crew {
            Some(crew) => crew.finish(outcome),
            None => outcome,
        }
    }

    /// The options that all processes follow: those of the checkpoint, or else of process 0.
    fn planned(&self, problem: Problem, crew: Option<Arc<Crew>>) -> Result<Self, Error> {
        let mut plan = Plan {
            seed: self.given_seed().unwrap_or_else(|| Seed::draw(&mut self.sampler())),
            shortcuts: self.shortcuts,
            processes: 1,
            threads: ff::parallel::threads(),
            memory: self.max_memory.unwrap_or(u64::MAX),
        };
        if let Some(crew) = &crew {
            muster(crew, &problem, &mut plan)?;
        }
        let Plan { processes, threads, memory, .. } = plan;
        let is_first = crew.as_ref().is_none_or(|crew| crew.rank() == 0);
        let checkpoint = self.checkpoint.as_ref();
        let open = |checkpoint| Journal::open(checkpoint, problem.clone(), plan);
        let mut journal = checkpoint.filter(|_| is_first).map(open).transpose()?;
        if let Some(crew) = &crew {
            let mut own = Vec::new();
            match &journal {
                Some(journal) => own = [journal.to_bytes(), vec![1]].concat(),
                None if is_first => {
                    Save::new(problem, plan).write(&mut own).expect("a list takes all bytes");
                    own.push(0);
                }
                None => (),
            }
            match crew.exchange(own)?[0].split_last() {
                _ if is_first => (),
                Some((0, bytes)) => plan = Save::read(bytes).map_err(|_| out_of_step(0))?.plan,
                other => {
                    let copy = other.and_then(|(_, bytes)| Journal::copy(checkpoint, bytes));
                    journal = Some(copy.ok_or_else(|| out_of_step(0))?);
                }
            }
        }
        let plan = journal.as_ref().map_or(plan, Journal::plan);
        let course = Course::new(plan, journal.map(Arc::new), 0);
        let mut options = self.clone().with_source(plan.seed).with_shortcuts(plan.shortcuts);
        options.course = Some(Arc::new(Course { crew, processes, threads, ..course }));
        options.max_memory = (memory < u64::MAX).then_some(memory);
        Ok(options)
    }

    pub(crate) fn journal(&self) -> Option<&Journal> {
        self.course.as_ref()?.journal.as_deref()
    }

    /// Counts products of the matrix and a vector, for the record of a part.
    pub(crate) fn count_products(&self, count: usize) {
        if let Some(course) = &self.course {
            course.products.fetch_add(count as u64, Ordering::Relaxed);
        }
    }
}

/// Checks that all processes have the same problem, and fits the plan to them.
fn muster(crew: &Crew, problem: &Problem, plan: &mut Plan) -> Result<(), Error> {
    let identity = Writer::hash(|to| problem.write(to).bytes(env!("CARGO_PKG_VERSION").as_bytes()));
    let own = Writer::collect(|to| to.digest(identity).size(plan.threads).word(plan.memory));
    let all = crew.exchange(own)?;
    plan.processes = all.len();
    for (rank, bytes) in all.iter().enumerate() {
        let from = &mut Reader(bytes);
        let (Some(theirs), Some(threads), Some(memory)) = (from.digest(), from.size(), from.word())
        else {
            return Err(out_of_step(rank));
        };
        if theirs != identity {
            return Err(out_of_step(rank));
        }
        (plan.threads, plan.memory) = (plan.threads.max(threads), plan.memory.min(memory));
    }
    Ok(())
}

impl Course {
    /// For one process.
    fn new(plan: Plan, journal: Option<Arc<Journal>>, part: Digest) -> Self {
        let (threads, (steps, products, cause)) = (ff::parallel::threads(), Default::default());
        Self { plan, journal, crew: None, processes: 1, threads, part, steps, products, cause }
    }

    pub(crate) fn rank(&self) -> usize {
        self.crew.as_ref().map_or(0, |crew| crew.rank())
    }

    /// The name of the next long step, from its number and what it starts from. So a record is never
    /// taken for other work, even by a release that makes other choices.
    pub(crate) fn name(&self, kind: Kind, start: impl FnOnce(&mut Writer) -> &mut Writer) -> Name {
        let number = self.steps.fetch_add(1, Ordering::Relaxed);
        Name { part: self.part, kind: kind as u64, key: Writer::hash(|to| start(to.word(number))) }
    }

    /// Stops the call, which will return this error.
    pub(crate) fn fail(&self, error: Error) -> Cancelled {
        self.cause.get_or_init(|| error);
        Cancelled
    }

    /// What `read` makes of the message of each process, by rank.
    pub(crate) fn exchange<T>(
        &self,
        own: Vec<u8>,
        mut read: impl FnMut(&mut Reader<'_>) -> Option<T>,
    ) -> Result<Vec<T>, Cancelled> {
        let all = match &self.crew {
            Some(crew) => crew.exchange(own).map_err(|error| self.fail(error))?,
            None => vec![own],
        };
        let read = |(rank, bytes): (usize, Vec<u8>)| {
            read(&mut Reader(&bytes)).ok_or_else(|| self.fail(out_of_step(rank)))
        };
        all.into_iter().enumerate().map(read).collect()
    }
}

impl fmt::Debug for Course {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Course").field("processes", &self.processes).finish_non_exhaustive()
    }
}
