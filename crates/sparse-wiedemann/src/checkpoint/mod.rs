//! Saved progress; `docs/long-runs.md` has the format.

mod folder;
mod journal;
mod save;

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

pub(crate) use journal::Journal;
pub(crate) use save::{Kind, Name, Plan, Problem, Save, Seed};

type Listener = dyn Fn(&Notice) + Send + Sync;

/// A directory in which a call saves its progress, and from which the same call resumes.
///
/// A call saves at an interval, when its monitor cancels it, and when it ends. It checks all products
/// of a sequence before it saves them, and repeats those that a fault of the machine has spoiled. A
/// resumed call keeps the seed, the method and the block width of the first, whatever its own
/// options, threads and processes are. The files stay until the caller removes them.
///
/// ```
/// use std::ops::ControlFlow;
///
/// use sparse_wiedemann::*;
///
/// let ring = TruncRing::new(Fp32::new(9001)?, 1)?;
/// let cycle = SparseMatrix::from_integers(&ring, 400, (0..400).map(|i| (i, (i + 1) % 400, [1])))?;
/// let folder = std::env::temp_dir().join(format!("cycle-{}", std::process::id()));
/// let checkpoint = Checkpoint::new(&folder).with_listener(|notice| eprintln!("{notice}"));
/// let options = Options::default().with_shortcuts(false).with_checkpoint(checkpoint.clone());
///
/// let impatient = Monitor::new(|at| match at.done {
///     ..20 => ControlFlow::Continue(()),
///     _ => ControlFlow::Break(()),
/// });
/// assert!(determinant_with(&cycle, &options.clone().with_monitor(impatient)).is_err());
/// assert_eq!(determinant_with(&cycle, &options)?, ring.elem([-1]));
/// assert!(checkpoint.resumed_products() >= 20);
/// std::fs::remove_dir_all(folder)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Checkpoint {
    folder: PathBuf,
    interval: Duration,
    listener: Option<Arc<Listener>>,
    counts: Arc<Counts>,
}

#[derive(Default)]
struct Counts {
    products: AtomicU64,
    parts: AtomicU64,
    saves: AtomicU64,
}

impl Checkpoint {
    /// Saves in this directory every ten minutes. A call creates it if need be, and holds it alone.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        let interval = Duration::from_secs(600);
        Self { folder: folder.into(), interval, listener: None, counts: Arc::default() }
    }

    /// Sets the time from the end of one save to the start of the next.
    #[must_use]
    pub fn with_interval(self, interval: Duration) -> Self {
        Self { interval, ..self }
    }

    /// Sets who hears of a resumption and of trouble that the call gets past, from any thread.
    #[must_use]
    pub fn with_listener(self, listener: impl Fn(&Notice) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Arc::new(listener)), ..self }
    }

    /// How many products of the matrix and a vector were taken from saves, by all calls with this
    /// value and its clones.
    pub fn resumed_products(&self) -> u64 {
        self.counts.products.load(Ordering::Relaxed)
    }

    /// The same for the finished parts of a [`Batch`](crate::Batch), such as primes.
    pub fn resumed_parts(&self) -> u64 {
        self.counts.parts.load(Ordering::Relaxed)
    }

    /// How many saves those calls have written.
    pub fn saves(&self) -> u64 {
        self.counts.saves.load(Ordering::Relaxed)
    }

    fn tell(&self, is_warning: bool, text: String) {
        if let Some(listener) = &self.listener {
            listener(&Notice { is_warning, text });
        }
    }
}

impl fmt::Debug for Checkpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Checkpoint");
        fields.field("folder", &self.folder).field("interval", &self.interval);
        fields.finish_non_exhaustive()
    }
}

/// A sentence for the user about a [`Checkpoint`]. The wording may change between releases.
///
/// ```
/// use sparse_wiedemann::{Checkpoint, Notice};
///
/// let checkpoint = Checkpoint::new("saves").with_listener(|notice: &Notice| {
///     eprintln!("{}: {notice}", if notice.is_warning() { "warning" } else { "note" });
/// });
/// assert_eq!(checkpoint.saves(), 0);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Notice {
    is_warning: bool,
    text: String,
}

impl Notice {
    /// Whether something went wrong: a save is damaged or could not be written, or a product was
    /// wrong. Otherwise the call resumes.
    pub fn is_warning(&self) -> bool {
        self.is_warning
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// Why a call does not use the directory of its [`Checkpoint`]. The saves there are left as they are.
///
/// ```
/// use sparse_wiedemann::*;
///
/// let ring = TruncRing::new(Fp32::new(97)?, 1)?;
/// let matrix = SparseMatrix::from_integers(&ring, 1, [(0, 0, [2])])?;
/// let folder = std::env::temp_dir().join(format!("refusal-{}", std::process::id()));
/// let options = Options::default().with_checkpoint(Checkpoint::new(&folder));
/// determinant_with(&matrix, &options)?;
/// let error = rank_with(&matrix, &options).unwrap_err();
/// assert!(matches!(error, Error::Checkpoint { cause: Refusal::OtherProblem { .. }, .. }));
/// std::fs::remove_dir_all(folder)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// A save belongs to another task, ring or matrix.
    #[error("it belongs to another problem ({difference}); choose another directory, or remove it")]
    #[non_exhaustive]
    OtherProblem {
        /// What differs, in words.
        difference: String,
    },
    /// A later release wrote a save.
    #[error("its format has version {version}, which only a later release reads")]
    #[non_exhaustive]
    LaterVersion {
        /// The version of the save.
        version: u32,
    },
    /// A call that has not ended holds the directory.
    #[error("it is in use by another run")]
    InUse,
    /// The directory cannot be created or read.
    #[error("{message}")]
    #[non_exhaustive]
    Io {
        /// The kind of the system's error.
        kind: std::io::ErrorKind,
        /// Its text.
        message: String,
    },
}
