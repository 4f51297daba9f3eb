//! A lack of memory becomes a `MemoryError`.
//!
//! Where the size of a result is known, [`check`] refuses it before the work begins. For the rest, the
//! allocator stops a worker thread that asks for more than is free, since Rust would abort. That thread
//! sleeps for good, and what its call had allocated is lost.

use std::cell::OnceCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use ff::plumbing::GuardedHeap;
use pyo3::prelude::*;

use crate::failure::{Failure, Kind, Result};

/// Less than this is not worth asking the system about.
const PETTY_BYTES: f64 = (8 << 20) as f64;
/// For each coefficient of a result: itself, and the transforms that compute it.
pub(crate) const BYTES_IN_WORK: f64 = 32.0;
/// For an integer in a Python list.
pub(crate) const BYTES_IN_LIST: f64 = 40.0;

#[global_allocator]
static HEAP: GuardedHeap = GuardedHeap { admits, refused };

thread_local! {
    static ALARM: OnceCell<Alarm> = const { OnceCell::new() };
}

/// Tells that a thread of a pool was refused memory.
#[derive(Clone, Default)]
pub(crate) struct Alarm(Arc<AtomicUsize>);

impl Alarm {
    /// Makes the current thread one that may be stopped.
    pub(crate) fn install(&self) {
        ALARM.with(|alarm| drop(alarm.set(self.clone())));
    }

    pub(crate) fn failure(&self) -> Option<Failure> {
        let bytes = self.0.load(Ordering::Relaxed);
        (bytes > 0).then(|| {
            let size = bytes.div_ceil(1 << 20);
            let text =
                format!("the computation asked for {size} MiB more memory, which are not free");
            Failure::new(Kind::Memory, text)
        })
    }
}

fn current_alarm() -> Option<Alarm> {
    ALARM.try_with(|alarm| alarm.get().cloned()).ok().flatten()
}

fn admits(bytes: usize) -> bool {
    current_alarm().is_none() || bytes as u64 <= formats::free_memory()
}

fn refused(bytes: usize) {
    if let Some(alarm) = current_alarm() {
        alarm.0.store(bytes.max(1), Ordering::Relaxed);
        loop {
            std::thread::sleep(std::time::Duration::from_secs(1 << 20));
        }
    }
}

/// Refuses `what` if fewer bytes than it takes are free.
pub(crate) fn check(what: &str, bytes: f64) -> Result<()> {
    if bytes < PETTY_BYTES {
        return Ok(());
    }
    let free = formats::free_memory();
    if bytes <= free as f64 {
        return Ok(());
    }
    let (needed, free) = ((bytes / f64::from(1 << 20)).ceil(), free >> 20);
    let text = format!("{what} would take about {needed} MiB of memory, and {free} MiB are free");
    Err(Failure::new(Kind::Memory, text))
}

/// Raises `MemoryError` if fewer bytes than `what` takes are free.
#[pyfunction]
pub(crate) fn afford(what: &str, bytes: f64) -> PyResult<()> {
    Ok(check(what, bytes)?)
}
