//! How to compute.

use ff::{Monitor, Sampler};
use recur::Algorithm;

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
}

impl Default for Options {
    fn default() -> Self {
        let (monitor, algorithm) = Default::default();
        Self { seed: None, max_memory: ADDRESS_SPACE, monitor, algorithm, shortcuts: true }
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

    pub(crate) fn sampler(&self) -> Sampler {
        self.seed.map_or_else(Sampler::from_entropy, Sampler::new)
    }

    pub(crate) fn check_memory(&self, bytes: f64) -> Result<()> {
        let (needed, limit) = (bytes as u64, self.max_memory);
        if needed <= limit { Ok(()) } else { Err(Error::MemoryLimit { needed, limit }) }
    }
}
