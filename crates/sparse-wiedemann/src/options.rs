//! How to compute. No option changes the answer.

use ff::{Monitor, Sampler};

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
    /// Whether a seed of 0 is meant.
    is_seeded: bool,
}

impl Default for Options {
    fn default() -> Self {
        let monitor = Monitor::default();
        Self { seed: 0, shortcuts: true, max_memory: None, monitor, is_seeded: false }
    }
}

impl Options {
    /// Sets the seed, which may be 0. A stated chance of error then holds only for a matrix that
    /// was chosen without knowledge of the seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, is_seeded: true, ..self }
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

    /// The source of the random choices of one call.
    pub(crate) fn sampler(&self) -> Sampler {
        match self.is_seeded || self.seed != 0 {
            true => Sampler::new(self.seed),
            false => Sampler::from_entropy(),
        }
    }
}
