//! `cargo xtask fuzz`: differential tests on small, often degenerate cases.
//!
//! A case is a target, a size and a seed. After a failure, smaller sizes are searched for one that
//! fails too.

mod annihilators;
mod arithmetic;
mod exact;
mod sparse;

use std::panic::catch_unwind;
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow, bail};
use recur::Sampler;

/// Draws a case of about the given size, and compares. An error shows the case.
type Target = fn(&mut Sampler, usize) -> Result<()>;

const TARGETS: &[(&str, Target)] = &[
    ("annihilators", annihilators::check),
    ("products", arithmetic::products),
    ("ideals", arithmetic::ideals),
    ("sparse", sparse::check),
    ("exact", exact::check),
];

const MAX_SIZE: usize = 12;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// How long to run
    #[arg(long, default_value_t = 60)]
    seconds: u64,
    /// Run this many cases of each target instead
    #[arg(long)]
    cases: Option<u64>,
    /// The seed of the first case
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Run only this target
    #[arg(long, value_parser = TARGETS.iter().map(|target| target.0).collect::<Vec<_>>())]
    target: Option<String>,
    /// Give every case this size
    #[arg(long, value_parser = clap::value_parser!(u16).range(1..))]
    size: Option<u16>,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let (start, mut count) = (Instant::now(), 0);
    let chosen =
        |target: &&(&str, Target)| args.target.as_ref().is_none_or(|name| name == target.0);
    let targets: Vec<_> = TARGETS.iter().filter(chosen).collect();
    while args
        .cases
        .map_or(start.elapsed() < Duration::from_secs(args.seconds), |cases| count < cases)
    {
        let seed = args.seed.wrapping_add(count);
        let size = args.size.map_or(1 + (seed % MAX_SIZE as u64) as usize, usize::from);
        for &&(name, target) in &targets {
            if let Some(failure) = attempt(target, size, seed) {
                let mut smaller = (1..size).flat_map(|size| (0..500).map(move |seed| (size, seed)));
                let (size, seed, error) =
                    smaller.find_map(|(size, seed)| attempt(target, size, seed)).unwrap_or(failure);
                bail!(
                    "{error:#}\nreplay: cargo xtask fuzz --target {name} --size {size} --seed {seed} --cases 1"
                );
            }
        }
        count += 1;
    }
    println!("fuzz: {} passed, 0 failed", count * targets.len() as u64);
    Ok(())
}

fn attempt(target: Target, size: usize, seed: u64) -> Option<(usize, u64, anyhow::Error)> {
    let outcome = catch_unwind(|| target(&mut Sampler::new(seed), size));
    outcome
        .unwrap_or_else(|_| Err(anyhow!("the case panicked")))
        .err()
        .map(|error| (size, seed, error))
}
