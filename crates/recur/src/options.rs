//! How to find an annihilator. No option changes the answer.

use std::fmt;
use std::str::FromStr;

use ff::Monitor;

use crate::Error;

/// A way to find the annihilator. All return the same basis, or the same error.
///
/// ```
/// assert_eq!("pm-basis".parse(), Ok(recur::Algorithm::PmBasis));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// The best for general use, which is the continued fraction.
    #[default]
    Auto,
    /// A continued fraction with Newton lifting: Õ(n·t·N·d), and Õ(t²·δ·d) to reduce the basis.
    ContinuedFraction,
    /// Kurakin's Berlekamp–Massey-like iteration on d polynomials: Õ(n·N·d²·(δ + n)).
    Kurakin,
    /// Kurakin's iteration on only the d* ≥ t polynomials that may matter: Õ(n·N·d·d*·(δ + n)).
    LazyKurakin,
    /// An approximant basis of the block-Hankel matrix: Õ(n·N³·d), whatever the order.
    PmBasis,
    /// The same after a random compression of that matrix: Õ(N²·(n + N)·d).
    HankelPmBasis,
    /// Bivariate Padé approximation: Õ(n·k³·N·d) for bases of k ≤ (n + 1)·min(d, N) elements.
    Pade,
}

impl Algorithm {
    /// Every value, `Auto` first.
    pub fn all() -> impl Iterator<Item = Self> {
        [
            Self::Auto,
            Self::ContinuedFraction,
            Self::Kurakin,
            Self::LazyKurakin,
            Self::PmBasis,
            Self::HankelPmBasis,
            Self::Pade,
        ]
        .into_iter()
    }

    /// The name that `Display` writes and `FromStr` reads, such as `continued-fraction`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::ContinuedFraction => "continued-fraction",
            Self::Kurakin => "kurakin",
            Self::LazyKurakin => "lazy-kurakin",
            Self::PmBasis => "pm-basis",
            Self::HankelPmBasis => "hankel-pm-basis",
            Self::Pade => "pade",
        }
    }

    pub(crate) fn names() -> String {
        Self::all().map(Self::name).collect::<Vec<_>>().join(", ")
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Algorithm {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::all()
            .find(|algorithm| algorithm.name() == name)
            .ok_or_else(|| Error::UnknownAlgorithm { name: name.into() })
    }
}

/// Settings for [`annihilator_with`](crate::annihilator_with).
///
/// ```
/// use recur::{Algorithm, Options};
///
/// let options = Options::default().with_algorithm(Algorithm::ContinuedFraction).with_seed(7);
/// assert_eq!(options.max_memory, None);
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The algorithm; `Auto` by default.
    pub algorithm: Algorithm,
    /// The seed of random choices, which affect only the time; 0 by default.
    pub seed: u64,
    /// An algorithm that expects to need more bytes than this refuses at once; no limit by default.
    pub max_memory: Option<u64>,
    /// Hears of progress and can cancel.
    pub monitor: Monitor,
}

impl Options {
    /// Sets the algorithm.
    #[must_use]
    pub fn with_algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Sets the seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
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
}
