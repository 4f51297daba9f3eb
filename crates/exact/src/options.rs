//! How to compute.

use std::sync::Arc;

use ff::{Monitor, Sampler};
use recur::Algorithm;
use sparse_wiedemann::{Checkpoint, Team};

use crate::error::{Error, Result};

/// No limit is set by default, but nothing can be allocated past this.
const ADDRESS_SPACE: u64 = 1 << 46;

/// Settings. None changes an answer that is unique.
///
/// ```
/// use exact::{Error, Options, Sequence, guess};
///
/// let options = Options::default().with_max_memory(1 << 30);
/// let powers = guess(&Sequence::from_numbers([1, 3, 9]), &options)?;
/// assert!(matches!(powers.term(1 << 40, &options), Err(Error::MemoryLimit { .. })));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Options {
    seed: Option<u64>,
    pub(crate) max_memory: u64,
    pub(crate) monitor: Monitor,
    pub(crate) algorithm: Algorithm,
    pub(crate) shortcuts: bool,
    checkpoint: Option<Checkpoint>,
    team: Option<Arc<dyn Team>>,
}

impl Default for Options {
    fn default() -> Self {
        let (seed, monitor, algorithm, checkpoint, team) = Default::default();
        Self {
            seed,
            max_memory: ADDRESS_SPACE,
            monitor,
            algorithm,
            shortcuts: true,
            checkpoint,
            team,
        }
    }
}

impl Options {
    /// Draws random choices from a seed, and not from the system's entropy. A stated chance of error
    /// then holds only for an input that was chosen without knowledge of the seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed: Some(seed), ..self }
    }

    /// Refuses work that is expected to need more bytes than this.
    #[must_use]
    pub fn with_max_memory(self, bytes: u64) -> Self {
        Self { max_memory: bytes.min(ADDRESS_SPACE), ..self }
    }

    /// Sets the monitor, which hears of progress and can cancel.
    #[must_use]
    pub fn with_monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Sets the algorithm that [`annihilator`](crate::annihilator) runs modulo each prime.
    #[must_use]
    pub fn with_algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Allows or forbids [shortcuts](sparse_wiedemann::Options::shortcuts) for matrices modulo each
    /// prime.
    #[must_use]
    pub fn with_shortcuts(self, shortcuts: bool) -> Self {
        Self { shortcuts, ..self }
    }

    /// Keeps the finished primes of a question about a [`Matrix`](crate::Matrix), and the progress
    /// within a prime. Its errors come as [`Error::Matrix`]. Questions about sequences ignore it.
    #[must_use]
    pub fn with_checkpoint(self, checkpoint: Checkpoint) -> Self {
        Self { checkpoint: Some(checkpoint), ..self }
    }

    /// Shares the primes of a question about a [`Matrix`](crate::Matrix) with other processes.
    /// Questions about sequences ignore it.
    #[must_use]
    pub fn with_team(self, team: Arc<dyn Team>) -> Self {
        Self { team: Some(team), ..self }
    }

    /// The settings of a batch of primes, if there is a checkpoint or a team.
    pub(crate) fn for_batch(&self) -> Option<sparse_wiedemann::Options> {
        use sparse_wiedemann::Options as Settings;
        (self.checkpoint.is_some() || self.team.is_some()).then(|| {
            let settings =
                Settings::default().with_shortcuts(self.shortcuts).with_max_memory(self.max_memory);
            let settings = self.seed.into_iter().fold(settings, Settings::with_seed);
            let settings =
                self.checkpoint.iter().cloned().fold(settings, Settings::with_checkpoint);
            self.team.iter().cloned().fold(settings, Settings::with_team)
        })
    }

    pub(crate) fn sampler(&self) -> Sampler {
        self.seed.map_or_else(Sampler::from_entropy, Sampler::new)
    }

    pub(crate) fn check_memory(&self, bytes: f64) -> Result<()> {
        let (needed, limit) = (bytes as u64, self.max_memory);
        if needed <= limit { Ok(()) } else { Err(Error::MemoryLimit { needed, limit }) }
    }
}
