//! The `recur` program.

#![forbid(unsafe_code)]

fn main() -> std::process::ExitCode {
    recur::ff::plumbing::prepare_heap();
    recur_cli::run()
}
