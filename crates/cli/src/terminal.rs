//! Standard error: messages and the progress bar.

use std::fmt::Display;
use std::io::{IsTerminal, Write, stderr};
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use recur::Monitor;

/// Shorter work shows no bar.
const PATIENCE: Duration = Duration::from_millis(500);

/// Writes a line to standard error, if anyone is there to read it.
pub(crate) fn say(line: impl Display) {
    let _ = stderr().write_all(format!("{line}\n").as_bytes());
}

/// Runs `work` with a monitor that draws a progress bar, if standard error is a terminal.
pub(crate) fn with_progress<T>(work: impl FnOnce(Monitor) -> T) -> T {
    if !stderr().is_terminal() {
        return work(Monitor::default());
    }
    let style = ProgressStyle::with_template("{msg} {wide_bar} {percent:>3}% {elapsed}");
    let bar = ProgressBar::no_length().with_style(style.expect("the template is valid"));
    let (shared, start) = (bar.clone(), Instant::now());
    let result = work(Monitor::new(move |progress| {
        if start.elapsed() >= PATIENCE {
            shared.update(|state| {
                state.set_len(progress.total);
                state.set_pos(progress.done);
            });
            shared.set_message(progress.stage);
        }
        ControlFlow::Continue(())
    }));
    bar.finish_and_clear();
    result
}
