//! How to compute. No option changes the answer.

use ff::Monitor;

/// Settings for the functions whose names end in `_with`.
///
/// ```
/// let options = sparse_wiedemann::Options::default().with_seed(7);
/// assert!(options.shortcuts);
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The seed of random choices; 0 by default.
    pub seed: u64,
    /// Whether block Wiedemann may be skipped where something simpler is faster: dense
    /// elimination for a small matrix, or expansion along rows and columns with a single entry.
    /// On by default.
    pub shortcuts: bool,
    /// Hears of progress and can cancel.
    pub monitor: Monitor,
}

impl Default for Options {
    fn default() -> Self {
        Self { seed: 0, shortcuts: true, monitor: Monitor::default() }
    }
}

impl Options {
    /// Sets the seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Allows or forbids the shortcuts.
    #[must_use]
    pub fn with_shortcuts(self, shortcuts: bool) -> Self {
        Self { shortcuts, ..self }
    }

    /// Sets the monitor.
    #[must_use]
    pub fn with_monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }
}
