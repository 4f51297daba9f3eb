//! The `recur` program.

#![forbid(unsafe_code)]

fn main() -> std::process::ExitCode {
    recur_cli::run()
}
