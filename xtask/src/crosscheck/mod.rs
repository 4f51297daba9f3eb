//! `cargo xtask crosscheck`: fresh random cases against SageMath, Singular, PARI/GP and SymPy.

mod ideals;

use anyhow::Result;
use clap::ValueEnum;

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Suite {
    /// Gröbner bases, sums and intersections against Singular
    Ideals,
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
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let seed =
        args.seed.map_or_else(|| std::time::UNIX_EPOCH.elapsed().map(|time| time.as_secs()), Ok)?;
    for suite in if args.suites.is_empty() { Suite::value_variants() } else { &args.suites } {
        println!("{suite:?}, with --seed {seed}");
        match suite {
            Suite::Ideals => ideals::run(args.count, seed)?,
        }
    }
    Ok(())
}
