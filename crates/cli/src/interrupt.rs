//! SIGINT and SIGTERM during work that is to be saved first.

use std::ffi::c_int;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use recur::Monitor;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use crate::failure::{Failure, Result};

/// While this lives, the two signals only cancel a monitor.
pub(crate) struct Watch {
    signal: Arc<AtomicUsize>,
    is_over: Arc<AtomicBool>,
}

impl Watch {
    pub(crate) fn new() -> Result<Self> {
        let watch = Self { signal: Arc::default(), is_over: Arc::default() };
        for signal in [SIGINT, SIGTERM] {
            flag::register_conditional_default(signal, watch.is_over.clone())
                .and_then(|_| flag::register_usize(signal, watch.signal.clone(), signal as usize))
                .map_err(|error| Failure::other(format!("cannot handle signals: {error}")))?;
        }
        Ok(watch)
    }

    /// A monitor that also cancels after a signal.
    pub(crate) fn around(&self, inner: Monitor) -> Monitor {
        let signal = self.signal.clone();
        Monitor::new(move |at| match inner.report(at.stage, at.done as usize, at.total as usize) {
            Ok(()) if signal.load(Ordering::Relaxed) == 0 => ControlFlow::Continue(()),
            _ => ControlFlow::Break(()),
        })
    }

    pub(crate) fn signal(&self) -> Option<u8> {
        Some(self.signal.load(Ordering::Relaxed) as u8).filter(|&signal| signal != 0)
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.is_over.store(true, Ordering::Relaxed);
    }
}

/// Ends the process as the signal would have, so that a shell stops its script too.
pub(crate) fn obey(signal: u8) {
    let _ = signal_hook::low_level::emulate_default_handler(c_int::from(signal));
}
