//! Progress reports and cancellation for long work.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;

/// How far a long computation has come. [`Monitor`] has an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done, for display. The wording may change between releases.
    pub stage: &'static str,
    /// Steps of this stage that are finished.
    pub done: u64,
    /// Steps that this stage has at most. It may end sooner, or start again.
    pub total: u64,
}

/// The error of a computation that its [`Monitor`] stopped, as in the example there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the computation was cancelled")]
pub struct Cancelled;

type Callback = dyn Fn(Progress) -> ControlFlow<()> + Send + Sync;

/// A callback that hears of progress and can cancel. The default one does nothing.
///
/// ```
/// use std::ops::ControlFlow;
///
/// let monitor = ff::Monitor::new(|progress| match progress.done {
///     0..100 => ControlFlow::Continue(()),
///     _ => ControlFlow::Break(()),
/// });
/// assert_eq!(monitor.report("sieving", 100, 400), Err(ff::Cancelled));
/// ```
#[derive(Clone, Default)]
pub struct Monitor(Option<Arc<Callback>>);

impl Monitor {
    /// Wraps a callback, which cancels by returning `Break`. It is called often, from any thread.
    pub fn new(callback: impl Fn(Progress) -> ControlFlow<()> + Send + Sync + 'static) -> Self {
        Self(Some(Arc::new(callback)))
    }

    /// Tells the callback that `done` of `total` steps of `stage` are finished.
    ///
    /// # Errors
    /// [`Cancelled`] if the callback asks to stop.
    pub fn report(&self, stage: &'static str, done: usize, total: usize) -> Result<(), Cancelled> {
        let progress = Progress { stage, done: done as u64, total: total as u64 };
        match &self.0 {
            Some(callback) if callback(progress).is_break() => Err(Cancelled),
            _ => Ok(()),
        }
    }
}

impl fmt::Debug for Monitor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Monitor").finish_non_exhaustive()
    }
}
