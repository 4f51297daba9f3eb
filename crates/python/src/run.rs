//! Runs a library call so that Python stays in charge.
//!
//! The call goes to a thread pool of its own. The calling thread waits without the GIL, and wakes to
//! run signal handlers and the progress callback. If one of them raises, the call is cancelled through
//! its monitor. A step that asks no monitor is left to end on its own, and its pool is not used again.
//!
//! Rayon's global pool never gets a thread, because a forked child would wait for it for ever.

use std::any::Any;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, MutexGuard, Once, PoisonError};
use std::time::{Duration, Instant};

use ff::{Monitor, Sampler};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use recur::Algorithm;
use sparse_wiedemann::{Checkpoint, Notice};

use crate::failure::{Failure, Kind, Result};
use crate::held::Ring;
use crate::memory::Alarm;

/// How often signals and progress are looked at.
const TICK: Duration = Duration::from_millis(50);
/// How long a cancelled call is waited for.
const GRACE: Duration = Duration::from_millis(300);
/// A call that takes longer has grown large buffers, and would not notice building its tables again.
const LONG_CALL: Duration = Duration::from_secs(1);
/// Work on at most this many coefficients takes less time than waking a thread twice.
const QUICK_SIZE: usize = 1 << 12;
const IDLE_POOLS: usize = 4;
/// As much as a main thread has.
const STACK_BYTES: usize = 8 << 20;

/// Locked only with the GIL, so never at a fork.
static IDLE: Mutex<Vec<Pool>> = Mutex::new(Vec::new());
/// The process that started the idle pools.
static OWNER: AtomicU32 = AtomicU32::new(0);
/// With 0, rayon chooses.
static THREADS: AtomicUsize = AtomicUsize::new(0);

/// What a call takes besides its operands.
#[derive(Clone, Default)]
pub(crate) struct Job {
    pub(crate) monitor: Monitor,
    seed: Option<u64>,
    max_memory: Option<u64>,
    algorithm: Algorithm,
    no_shortcuts: bool,
    checkpoint: Option<Checkpoint>,
}

impl Job {
    pub(crate) fn sampler(&self) -> Sampler {
        self.seed.map_or_else(Sampler::from_entropy, Sampler::new)
    }

    fn max_memory(&self) -> u64 {
        self.max_memory.unwrap_or_else(formats::free_memory)
    }

    pub(crate) fn for_sequences(&self) -> recur::Options {
        let options = self.seed.into_iter().fold(Default::default(), recur::Options::with_seed);
        options
            .with_algorithm(self.algorithm)
            .with_max_memory(self.max_memory())
            .with_monitor(self.monitor.clone())
    }

    pub(crate) fn for_matrices(&self) -> sparse_wiedemann::Options {
        let options =
            self.seed.into_iter().fold(Default::default(), sparse_wiedemann::Options::with_seed);
        (self.checkpoint.iter().cloned().fold(options, sparse_wiedemann::Options::with_checkpoint))
            .with_shortcuts(!self.no_shortcuts)
            .with_max_memory(self.max_memory())
            .with_monitor(self.monitor.clone())
    }

    pub(crate) fn over_q(&self) -> exact::Options {
        let options = self.seed.into_iter().fold(Default::default(), exact::Options::with_seed);
        (self.checkpoint.iter().cloned().fold(options, exact::Options::with_checkpoint))
            .with_algorithm(self.algorithm)
            .with_shortcuts(!self.no_shortcuts)
            .with_max_memory(self.max_memory())
            .with_monitor(self.monitor.clone())
    }
}

/// The keywords of a long call.
#[pyclass(frozen, module = "truncpoly._native")]
#[derive(Default)]
pub(crate) struct Settings {
    job: Job,
    progress: Option<Py<PyAny>>,
    /// Called when the work has ended, in whatever way.
    finish: Option<Py<PyAny>>,
    /// Hears each notice of the checkpoint, and whether it is a warning.
    listener: Option<Py<PyAny>>,
    notices: Arc<Mutex<Vec<(String, bool)>>>,
    /// Whether the work is done at once, on the calling thread.
    is_quick: bool,
}

#[pymethods]
impl Settings {
    #[new]
    fn new(
        progress: Option<Py<PyAny>>,
        finish: Option<Py<PyAny>>,
        seed: Option<u64>,
        max_memory: Option<u64>,
        algorithm: &str,
        shortcuts: bool,
        checkpoint: Option<(PathBuf, f64, Py<PyAny>)>,
    ) -> Result<Self> {
        let (algorithm, no_shortcuts) = (algorithm.parse()?, !shortcuts);
        let job = Job { seed, max_memory, algorithm, no_shortcuts, ..Job::default() };
        let mut settings = Self { job, progress, finish, ..Self::default() };
        if let Some((folder, seconds, listener)) = checkpoint {
            let interval = Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
            let notices = settings.notices.clone();
            let keep = move |notice: &Notice| {
                lock(&notices).push((notice.to_string(), notice.is_warning()))
            };
            settings.job.checkpoint =
                Some(Checkpoint::new(folder).with_interval(interval).with_listener(keep));
            settings.listener = Some(listener);
        }
        Ok(settings)
    }
}

type Erased = Box<dyn Any + Send>;
type Work = Box<dyn FnOnce(&Job) -> Result<Erased> + Send>;

/// What the monitor shares with the waiting thread.
#[derive(Default)]
struct Watch {
    is_cancelled: AtomicBool,
    /// The last report.
    news: Mutex<(&'static str, u64, u64)>,
}

impl Settings {
    /// For work that is about linear in a number of coefficients.
    pub(crate) fn for_size(size: usize) -> Self {
        Self { is_quick: size <= QUICK_SIZE, ..Self::default() }
    }

    pub(crate) fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Job) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let result = self.run_erased(py, Box::new(|job| Ok(Box::new(work(job)?) as Erased)))?;
        Ok(*result.downcast().expect("the work returns its own type"))
    }

    fn run_erased(&self, py: Python<'_>, work: Work) -> PyResult<Erased> {
        prepare_process(py);
        if self.is_quick {
            return Ok(without_panic(work, &self.job)?);
        }
        let (pool, start) = (Pool::take(py)?, Instant::now());
        let watch = Arc::new(Watch { news: ("computing", 0, 1).into(), ..Watch::default() });
        let job = Job { monitor: self.monitor(watch.clone()), ..self.job.clone() };
        let (sender, mut receiver) = channel();
        pool.threads.spawn(move || drop(sender.send(without_panic(work, &job))));

        let outcome = self.wait(py, &pool, &watch, &mut receiver);
        let has_ended = outcome.is_ok() || {
            watch.is_cancelled.store(true, Relaxed);
            pool.alarm.failure().is_none() && self.wait_for_stop(py, &pool, &mut receiver)
        };
        if !has_ended || start.elapsed() > LONG_CALL {
            Ring::forget_all();
        }
        if has_ended {
            pool.put_back(py);
        }
        let outcome = outcome.and_then(|result| self.report(py, &watch).map(|()| result));
        let finished = self.finish.as_ref().map(|finish| finish.call0(py)).transpose();
        let result = outcome??;
        finished.map(|_| result)
    }

    fn monitor(&self, watch: Arc<Watch>) -> Monitor {
        let is_heard = self.progress.is_some();
        Monitor::new(move |progress| {
            if is_heard && let Ok(mut news) = watch.news.try_lock() {
                *news = (progress.stage, progress.done, progress.total);
            }
            match watch.is_cancelled.load(Relaxed) {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            }
        })
    }

    /// The result of the work, or the exception that ended the wait.
    fn wait(
        &self,
        py: Python<'_>,
        pool: &Pool,
        watch: &Watch,
        receiver: &mut Receiver<Result<Erased>>,
    ) -> PyResult<Result<Erased>> {
        loop {
            if let Some(result) = receive(py, receiver, TICK) {
                return Ok(result);
            }
            pool.alarm.failure().map_or(Ok(()), Err)?;
            py.check_signals()?;
            self.report(py, watch)?;
        }
    }

    /// Whether a cancelled call has ended. One that has to save is waited for until another signal.
    fn wait_for_stop(
        &self,
        py: Python<'_>,
        pool: &Pool,
        receiver: &mut Receiver<Result<Erased>>,
    ) -> bool {
        while receive(py, receiver, GRACE).is_none() {
            let is_saving = self.job.checkpoint.is_some() && pool.alarm.failure().is_none();
            if !is_saving || py.check_signals().is_err() {
                return false;
            }
        }
        // The exception that cancelled the call is the one to raise.
        let _ = self.pass_on_notices(py);
        true
    }

    fn pass_on_notices(&self, py: Python<'_>) -> PyResult<()> {
        let Some(listener) = &self.listener else { return Ok(()) };
        let notices = std::mem::take(&mut *lock(&self.notices));
        notices.into_iter().try_for_each(|notice| listener.call1(py, notice).map(drop))
    }

    fn report(&self, py: Python<'_>, watch: &Watch) -> PyResult<()> {
        self.pass_on_notices(py)?;
        let Some(progress) = &self.progress else { return Ok(()) };
        let news = *lock(&watch.news);
        progress.call1(py, news).map(drop)
    }
}

fn receive(
    py: Python<'_>,
    receiver: &mut Receiver<Result<Erased>>,
    patience: Duration,
) -> Option<Result<Erased>> {
    match py.detach(move || receiver.recv_timeout(patience)) {
        Ok(result) => Some(result),
        Err(RecvTimeoutError::Timeout) => None,
        Err(RecvTimeoutError::Disconnected) => {
            Some(Err(Failure::new(Kind::Internal, "a worker thread was lost")))
        }
    }
}

fn without_panic(work: Work, job: &Job) -> Result<Erased> {
    catch_unwind(AssertUnwindSafe(|| work(job))).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        Err(match text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no cause is known") {
            "capacity overflow" => Failure::new(Kind::Memory, "the size is past any memory"),
            cause => Failure::new(Kind::Internal, format!("a bug in truncpoly: {cause}")),
        })
    })
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Keeps the global pool empty, and after a fork lets go of what belongs to the parent's threads.
fn prepare_process(_gil: Python<'_>) {
    static GLOBAL_POOL: Once = Once::new();
    GLOBAL_POOL.call_once(|| {
        // This fails only if the program has run in this process, and has made the pool.
        let _ = ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global();
    });
    let process = std::process::id();
    if OWNER.swap(process, Relaxed) != process {
        std::mem::forget(std::mem::take(&mut *lock(&IDLE)));
        Ring::forget_all();
    }
}

struct Pool {
    threads: ThreadPool,
    /// The value of [`THREADS`] that it was made for.
    size: usize,
    alarm: Alarm,
}

impl Pool {
    fn take(_gil: Python<'_>) -> Result<Self> {
        let (mut idle, size) = (lock(&IDLE), THREADS.load(Relaxed));
        idle.retain(|pool| pool.size == size);
        if let Some(pool) = idle.pop() {
            return Ok(pool);
        }
        let alarm = Alarm::default();
        let shared = alarm.clone();
        let threads = ThreadPoolBuilder::new()
            .num_threads(size)
            .stack_size(STACK_BYTES)
            .thread_name(|_| "truncpoly".into())
            .start_handler(move |_| shared.install())
            .build()
            .map_err(|error| {
                Failure::new(
                    Kind::Memory,
                    format!("cannot start threads: {error}; try set_threads(1)"),
                )
            })?;
        Ok(Self { threads, size, alarm })
    }

    fn put_back(self, _gil: Python<'_>) {
        let mut idle = lock(&IDLE);
        if idle.len() < IDLE_POOLS {
            idle.push(self);
        }
    }
}

/// Sets the number of threads of each later call; 0 stands for the default.
#[pyfunction]
pub(crate) fn set_threads(count: usize) {
    THREADS.store(count, Relaxed);
}
