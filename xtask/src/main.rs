//! The project's tasks, run as `cargo xtask TASK`.

mod crosscheck;
mod fuzz;
mod peers;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Compare results on fresh random cases with other systems
    Crosscheck(crosscheck::Args),
    /// Compare every algorithm with its oracle on small, often degenerate cases
    Fuzz(fuzz::Args),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Crosscheck(args) => crosscheck::run(&args),
        Task::Fuzz(args) => fuzz::run(&args),
    }
}
