//! The project's tasks, run as `cargo xtask TASK`.

mod api;
mod bench;
mod cross;
mod crosscheck;
mod fuzz;
mod peers;
mod release;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Compare the public API with its recorded list
    Api(api::Args),
    /// Package, install and use the committed sources outside the checkout
    ReleaseCheck(release::Args),
    /// Regenerate the experiments of the paper, and others
    Bench(bench::Args),
    #[command(hide = true)]
    Cell(bench::cell::Args),
    /// Run the tests for 64-bit ARM under an emulator
    Cross(cross::Args),
    /// Compare results on fresh random cases with other systems
    Crosscheck(crosscheck::Args),
    /// Compare every algorithm with its oracle on small, often degenerate cases
    Fuzz(fuzz::Args),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Api(args) => api::run(&args),
        Task::ReleaseCheck(args) => release::run(&args),
        Task::Bench(args) => bench::run(&args),
        Task::Cell(args) => bench::cell::run(&args),
        Task::Cross(args) => cross::run(&args),
        Task::Crosscheck(args) => crosscheck::run(&args),
        Task::Fuzz(args) => fuzz::run(&args),
    }
}
