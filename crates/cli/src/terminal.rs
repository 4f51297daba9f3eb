//! Standard error: messages and the progress bar.

use std::fmt::Display;
use std::io::{IsTerminal, Write, stderr};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressStyle};
use recur::Monitor;

/// Shorter work shows no bar.
const PATIENCE: Duration = Duration::from_millis(500);

static IS_SILENT: AtomicBool = AtomicBool::new(false);

/// Leaves standard error to another process of the job.
pub(crate) fn silence() {
    IS_SILENT.store(true, Ordering::Relaxed);
}

/// Writes a line to standard error, if anyone is there to read it.
pub(crate) fn say(line: impl Display) {
    if !IS_SILENT.load(Ordering::Relaxed) {
        let _ = stderr().write_all(format!("{line}\n").as_bytes());
    }
}

/// Writes a note or a warning.
pub(crate) fn remark(is_warning: bool, text: impl Display) {
    say(format_args!("{}: {text}", if is_warning { "warning" } else { "note" }));
}

/// A progress bar, if standard error is a terminal. It is cleared when this is dropped.
pub(crate) struct Progress(Option<ProgressBar>);

impl Progress {
    pub(crate) fn start() -> Self {
        Self((stderr().is_terminal() && !IS_SILENT.load(Ordering::Relaxed)).then(|| {
            let style = ProgressStyle::with_template(
                "{msg} {wide_bar} {percent:>3}% {elapsed}, {prefix} left in this step",
            );
            ProgressBar::no_length().with_style(style.expect("the template is valid"))
        }))
    }

    pub(crate) fn monitor(&self) -> Monitor {
        self.0.clone().map_or_else(Monitor::default, drawing)
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.iter().for_each(ProgressBar::finish_and_clear);
    }
}

fn drawing(bar: ProgressBar) -> Monitor {
    let start = Instant::now();
    // The current stage, when it was first heard of, and how far it had come then.
    let current = Mutex::new(("", start, 0));
    Monitor::new(move |progress| {
        if start.elapsed() >= PATIENCE {
            let mut current = current.lock().unwrap_or_else(PoisonError::into_inner);
            if current.0 != progress.stage || progress.done < current.2 {
                *current = (progress.stage, Instant::now(), progress.done);
            }
            let (made, to_come) =
                (progress.done - current.2, progress.total.saturating_sub(progress.done));
            let left = Duration::try_from_secs_f64(
                current.1.elapsed().as_secs_f64() * to_come as f64 / made as f64,
            );
            bar.update(|state| {
                state.set_len(progress.total);
                state.set_pos(progress.done);
            });
            bar.set_prefix(left.map_or("?".into(), |left| format!("{:#}", HumanDuration(left))));
            bar.set_message(progress.stage);
        }
        ControlFlow::Continue(())
    })
}
