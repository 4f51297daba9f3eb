//! `cargo xtask crosscheck`: fresh random cases against SageMath, Singular, PARI/GP and SymPy.

mod formats;
mod ideals;
mod polymatrix;

use anyhow::Result;
use clap::ValueEnum;

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Suite {
    /// What the program reads and writes, against SageMath, PARI/GP, SymPy and Singular
    Formats,
    /// Gröbner bases, sums and intersections against Singular
    Ideals,
    /// Bases, normal forms and determinants of polynomial matrices against SageMath
    Polymatrix,
}

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The suites to run [default: all]
    suites: Vec<Suite>,
    /// The number of random cases in each suite
    #[arg(long, default_value_t = 2000)]
    count: usize,
    /// The seed of the cases [default: from the clock]
    #[arg(long)]
    seed: Option<u64>,
    /// For polymatrix: replay the answers in this JSONL file, and run no peer
    #[arg(long, value_name = "FILE")]
    cases: Option<std::path::PathBuf>,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let seed =
        args.seed.map_or_else(|| std::time::UNIX_EPOCH.elapsed().map(|time| time.as_secs()), Ok)?;
    for suite in if args.suites.is_empty() { Suite::value_variants() } else { &args.suites } {
        println!("{suite:?}, with --seed {seed}");
        match suite {
            Suite::Formats => formats::run(args.count, seed)?,
            Suite::Ideals => ideals::run(args.count, seed)?,
            Suite::Polymatrix => polymatrix::run(args.count, seed, args.cases.as_deref())?,
        }
    }
    Ok(())
}
