//! How to compute. No option changes an answer that is unique.

use std::sync::Arc;

use ff::{Monitor, Sampler};

use crate::checkpoint::Seed;
use crate::course::Course;
use crate::{Checkpoint, Team};

/// Settings for the functions whose names end in `_with`.
///
/// ```
/// use sparse_wiedemann::{Fp32, Options, SparseMatrix, TruncRing, determinant_with};
///
/// let ring = TruncRing::new(Fp32::new(97)?, 1)?;
/// let matrix = SparseMatrix::from_integers(&ring, 2, [(0, 1, [2]), (1, 0, [3])])?;
/// let options = Options::default().with_seed(7).with_max_memory(1 << 30);
/// assert_eq!(determinant_with(&matrix, &options)?, ring.elem([-6]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The seed of random choices. With 0, the default, they are drawn from the system's entropy,
    /// unless [`with_seed`](Self::with_seed) was called.
    pub seed: u64,
    /// Whether block Wiedemann may be skipped where something simpler is faster, such as
    /// elimination. On by default.
    pub shortcuts: bool,
    /// A method that expects to need more bytes than this, besides the matrix, is not started; no
    /// limit by default.
    pub max_memory: Option<u64>,
    /// Hears of progress and can cancel.
    pub monitor: Monitor,
    /// What a `seed` of 0 stands for, if not the system's entropy.
    source: Option<Seed>,
    pub(crate) checkpoint: Option<Checkpoint>,
    pub(crate) team: Option<Arc<dyn Team>>,
    /// Set within a call that has either.
    pub(crate) course: Option<Arc<Course>>,
}

impl Default for Options {
    fn default() -> Self {
        let (seed, max_memory, monitor, source, checkpoint, team, course) = Default::default();
        Self { seed, shortcuts: true, max_memory, monitor, source, checkpoint, team, course }
    }
}

impl Options {
    /// Sets the seed, which may be 0. A stated chance of error then holds only for a matrix that
    /// was chosen without knowledge of the seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, source: Some(Seed::Given(0)), ..self }
    }

    /// Allows or forbids the shortcuts.
    #[must_use]
    pub fn with_shortcuts(self, shortcuts: bool) -> Self {
        Self { shortcuts, ..self }
    }

    /// Sets the memory limit, in bytes.
    #[must_use]
    pub fn with_max_memory(self, bytes: u64) -> Self {
        Self { max_memory: Some(bytes), ..self }
    }

    /// Sets the monitor.
    #[must_use]
    pub fn with_monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Saves the progress of a call, and resumes it. Any call may then fail with
    /// [`Error::Checkpoint`](crate::Error::Checkpoint) or [`Error::Faulty`](crate::Error::Faulty).
    #[must_use]
    pub fn with_checkpoint(self, checkpoint: Checkpoint) -> Self {
        Self { checkpoint: Some(checkpoint), ..self }
    }

    /// Shares the work of a call with other processes. Any call may then fail with
    /// [`Error::Process`](crate::Error::Process).
    #[must_use]
    pub fn with_team(self, team: Arc<dyn Team>) -> Self {
        Self { team: Some(team), ..self }
    }

    pub(crate) fn with_source(self, source: Seed) -> Self {
        Self { seed: 0, source: Some(source), ..self }
    }

    pub(crate) fn given_seed(&self) -> Option<Seed> {
        if self.seed == 0 { self.source } else { Some(Seed::Given(self.seed)) }
    }

    /// The source of the random choices of one call.
    pub(crate) fn sampler(&self) -> Sampler {
        self.given_seed().map_or_else(Sampler::from_entropy, Seed::sampler)
    }
}
