//! `cargo xtask bench`: the paper's experiments, and ours.

mod against;
pub(crate) mod cell;
mod flint;
mod guess;
mod ntl;
mod operations;
mod peers;
mod plots;
mod report;
mod scaling;
mod table;
mod tasks;
mod workloads;

use std::time::Duration;

use anyhow::{Result, ensure};
use clap::ValueEnum;
use recur::Algorithm;

use cell::{Instance, Measurement};
use report::Report;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    /// The twelve rows of the paper's table
    Table,
    /// Time against the order, the precision, the components and the corners
    Plots,
    /// The choice of `auto` against the best algorithm, on a grid of shapes
    Auto,
    /// Growth of time and memory, and the gain from a second thread
    Scaling,
}

#[derive(clap::Args)]
pub(crate) struct Args {
    /// What to measure [default: table plots]
    parts: Vec<Part>,
    /// Time the lower layers beside NTL, FLINT, LinBox, SageMath and tfhe-ntt, and `guess` beside PARI and SymPy, in place of the default parts
    #[arg(long)]
    peers: bool,
    /// Time the program beside that of this commit, in place of the default parts
    #[arg(long, value_name = "COMMIT")]
    against: Option<String>,
    /// Take about a minute for each part, by cutting off cells after a second and repeating less
    #[arg(long)]
    quick: bool,
    /// Only these rows of each part, counted from 1
    #[arg(long, value_delimiter = ',', value_parser = clap::value_parser!(u16).range(1..))]
    rows: Vec<u16>,
    /// With --peers or --against: only the tasks of these names
    #[arg(long, value_delimiter = ',')]
    tasks: Vec<String>,
    /// With --peers: only these libraries
    #[arg(long, value_delimiter = ',', value_name = "NAMES")]
    beside: Vec<String>,
    /// Only these algorithms
    #[arg(long, value_delimiter = ',')]
    algorithms: Vec<Algorithm>,
    /// Give up on a cell after this many seconds [default: 100, as in the paper]
    #[arg(long)]
    cutoff: Option<u64>,
    /// The seed of the instances
    #[arg(long, default_value_t = 1)]
    seed: u64,
    #[command(flatten)]
    report: Report,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    args.report.start()?;
    for part in if args.parts.is_empty() && !args.peers && args.against.is_none() {
        &[Part::Table, Part::Plots][..]
    } else {
        &args.parts
    } {
        match part {
            Part::Table => table::run(args)?,
            Part::Plots => plots::run(args)?,
            Part::Auto => scaling::auto(args)?,
            Part::Scaling => scaling::growth(args)?,
        }
    }
    if args.peers {
        peers::run(args)?;
    }
    if let Some(commit) = &args.against {
        against::run(args, commit)?;
    }
    eprintln!("the report is {}", args.report.path("report.md").display());
    Ok(())
}

impl Args {
    fn algorithms(&self) -> Vec<Algorithm> {
        if self.algorithms.is_empty() {
            Algorithm::all().skip(1).collect()
        } else {
            self.algorithms.clone()
        }
    }

    fn cutoff(&self) -> Duration {
        Duration::from_secs(self.cutoff.unwrap_or(if self.quick { 1 } else { 100 }))
    }

    /// The rows that the filter leaves, with their numbers.
    fn select<T>(&self, rows: impl IntoIterator<Item = T>) -> impl Iterator<Item = (u16, T)> {
        (1..).zip(rows).filter(|(number, _)| self.rows.is_empty() || self.rows.contains(number))
    }
}

/// Tells whether a name is among those asked for. If none is, all are.
fn chosen<'a>(asked: &'a [String], known: &[&str]) -> Result<impl Fn(&str) -> bool + use<'a>> {
    let mut known = known.to_vec();
    known.dedup();
    for name in asked {
        let found = known.iter().any(|known| known.eq_ignore_ascii_case(name));
        ensure!(found, "{name} is none of {}", known.join(", "));
    }
    Ok(|name: &str| asked.is_empty() || asked.iter().any(|asked| asked.eq_ignore_ascii_case(name)))
}

/// Measures several algorithms on one thread, shows progress, and checks that they agree.
fn compare(
    instance: &Instance,
    algorithms: &[Algorithm],
    cutoff: Duration,
) -> Result<Vec<Option<Measurement>>> {
    let cell::Shape { components, precision, order, corners, .. } = instance.shape;
    eprint!("n = {components}, d = {precision}, δ = {order}, t = {corners}:");
    let mut cells = Vec::new();
    for &algorithm in algorithms {
        eprint!(" {algorithm}");
        cells.push(instance.measure(algorithm, 1, cutoff)?);
    }
    eprintln!();
    let digests: Vec<_> = cells.iter().flatten().map(|cell| cell.digest).collect();
    ensure!(
        digests.iter().all(|&digest| digest == digests[0]),
        "the algorithms disagree on {:?}",
        instance.shape
    );
    Ok(cells)
}
