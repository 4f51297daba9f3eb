//! Many calls under one checkpoint and one team.

use std::fmt::Display;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use ff::Sampler;

use super::Course;
use crate::bytes::{Reader, Writer};
use crate::checkpoint::{Kind, Name, Plan, Problem};
use crate::team::out_of_step;
use crate::{Error, Options};

/// A computation in independent parts, such as one question modulo many primes.
///
/// The [`Checkpoint`](crate::Checkpoint) of its options keeps each finished part, and the progress
/// within those of process 0. Their [`Team`](crate::Team) deals out the parts, and threads take those
/// of a process.
///
/// ```
/// use sparse_wiedemann::*;
///
/// let rank = |prime: u64, options: &Options| {
///     let ring = TruncRing::new(Fp32::new(prime).unwrap(), 1).unwrap();
///     let matrix = SparseMatrix::from_integers(&ring, 2, [(0, 0, [6]), (1, 1, [10])])?;
///     Ok::<_, Error>(vec![rank_with(&matrix, options)? as u8])
/// };
/// let ranks = Batch::run(&Options::default(), "ranks", b"diag(6, 10)", |batch| {
///     batch.map(b"modulo primes", &[2, 3, 7], rank)
/// })?;
/// assert_eq!(ranks, [[0], [1], [2]]);
/// # Ok::<(), Error>(())
/// ```
#[derive(Debug)]
pub struct Batch<'a> {
    options: &'a Options,
    course: &'a Course,
}

/// The products that a part took, and its result.
type Finished = (u64, Vec<u8>);

impl Batch<'_> {
    /// Runs `work`, which every process must do in the same way. The `task` and the bytes of the
    /// `problem` tell its checkpoint from any other.
    ///
    /// # Errors
    /// Those of `work`, [`Error::Checkpoint`] or [`Error::Process`].
    pub fn run<T, E: From<Error> + Display>(
        options: &Options,
        task: &str,
        problem: &[u8],
        work: impl FnOnce(&Batch<'_>) -> Result<T, E>,
    ) -> Result<T, E> {
        let input = xxhash_rust::xxh3::xxh3_128(problem);
        options.conduct_anew(Ok(Problem { task: task.into(), ring: [0; 2], input }), |options| {
            work(&Batch { options, course: options.course.as_ref().expect("a planned call") })
        })
    }

    /// Random choices that are the same in every process and in a resumed run.
    pub fn sampler(&self) -> Sampler {
        self.options.sampler()
    }

    /// How many parts keep all threads of all processes busy.
    pub fn workers(&self) -> usize {
        self.course.processes * self.course.threads
    }

    /// The result of `compute` for each key, in every process.
    ///
    /// A result must depend only on the problem, the `subject` and the key. `compute` gets options for
    /// the calls that it makes, one after the other, with a seed of the part's own.
    ///
    /// # Errors
    /// Those of `compute`, or [`Error::Process`].
    pub fn map<E: From<Error> + Send>(
        &self,
        subject: &[u8],
        keys: &[u64],
        compute: impl Fn(u64, &Options) -> Result<Vec<u8>, E> + Sync,
    ) -> Result<Vec<Vec<u8>>, E> {
        let (Self { course, .. }, subject) = (self, Writer::hash(|to| to.bytes(subject)));
        let name = |index: usize| {
            let part = Writer::hash(|to| to.digest(subject).word(keys[index]));
            Name { part, kind: Kind::Part as u64, key: 0 }
        };
        let mut results: Vec<_> = (0..keys.len()).map(|index| self.recall(name(index))).collect();
        let missing: Vec<_> = (0..keys.len()).filter(|&index| results[index].is_none()).collect();
        // Process 0 can save only what has reached it.
        let is_paced = course.journal.is_some() && course.processes > 1;
        for wave in missing.chunks(if is_paced { self.workers() } else { keys.len().max(1) }) {
            let share = |rank: usize| wave.iter().copied().skip(rank).step_by(course.processes);
            let mut own: Vec<_> = share(course.rank()).map(|index| (index, None)).collect();
            ff::parallel::for_each(own.len() > 1, own.iter_mut(), |(index, slot)| {
                *slot = Some(self.part(name(*index), |options| compute(keys[*index], options)));
            });
            let mut message = Writer::default();
            for (index, outcome) in own {
                let finished = outcome.expect("every part has run")?;
                if course.crew.is_some() {
                    write(&finished, &mut message);
                }
                results[index] = Some(finished.1);
            }
            let Some(crew) = &course.crew else { continue };
            let all = crew.exchange(message.0)?.into_iter().enumerate();
            for (rank, bytes) in all.filter(|&(rank, _)| rank != crew.rank()) {
                let from = &mut Reader(&bytes);
                for index in share(rank) {
                    let finished = read(from).ok_or_else(|| out_of_step(rank))?;
                    self.keep(name(index), &finished);
                    results[index] = Some(finished.1);
                }
            }
        }
        Ok(results.into_iter().map(|result| result.expect("every part is dealt out")).collect())
    }

    fn recall(&self, name: Name) -> Option<Vec<u8>> {
        let journal = self.options.journal()?;
        let (products, result) = journal.recall(name, read)?;
        journal.count_resumed(products, 1);
        Some(result)
    }

    /// Computes a part in this process alone.
    fn part<E>(
        &self,
        name: Name,
        compute: impl FnOnce(&Options) -> Result<Vec<u8>, E>,
    ) -> Result<Finished, E> {
        let plan = Plan { processes: 1, ..self.course.plan };
        let course = Arc::new(Course::new(plan, self.course.journal.clone(), name.part));
        let seed = self.sampler().next_u64() ^ name.part as u64;
        let mut options = self.options.clone().with_seed(seed);
        (options.course, options.checkpoint, options.team) = (Some(course.clone()), None, None);
        let result = compute(&options)?;
        let finished = (course.products.load(Ordering::Relaxed), result);
        self.keep(name, &finished);
        Ok(finished)
    }

    fn keep(&self, name: Name, finished: &Finished) {
        if let Some(journal) = self.options.journal() {
            journal.record(name, || Writer::collect(|to| write(finished, to)));
            journal.write_if_due();
        }
    }
}

fn write<'a>((products, result): &Finished, to: &'a mut Writer) -> &'a mut Writer {
    to.word(*products).bytes(result)
}

fn read(from: &mut Reader<'_>) -> Option<Finished> {
    Some((from.word()?, from.bytes()?.to_vec()))
}
