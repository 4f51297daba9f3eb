//! The program of this checkout beside that of another commit, in turns, on the same files.

use std::ffi::OsString;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use super::report::{Table, figure};
use super::workloads::{self, GROUPS, Workload};
use super::{Args, chosen};
use crate::peers::{self, root};

/// The keys of the results that must agree.
const RESULTS: [&str; 4] = ["basis", "determinant", "rank", "recurrence"];

pub(super) fn run(args: &Args, commit: &str) -> Result<()> {
    let is_chosen = chosen(&args.tasks, &GROUPS)?;
    let folder = root().join("target/against");
    let (theirs, ours) = (build(&export(commit, &folder)?)?, build(&root())?);
    let budget = Duration::from_secs(if args.quick { 0 } else { 5 });
    let mut table = Table::new(["group", "input", commit, "ours", "gain", "gain from 2 threads"]);
    let mut summary = Table::new(["group", "geometric mean", "least"]);
    for group in GROUPS.into_iter().filter(|group| is_chosen(group)) {
        let mut gains = Vec::new();
        for (_, workload) in args.select(workloads::group(group)) {
            eprintln!("{group}: {}", workload.name);
            let words = command_line(&workload, args.seed, &folder)?;
            let mut entrants = vec![(ours.as_path(), 1), (ours.as_path(), 2)];
            if Command::new(&theirs).args(["help", &workload.words[0]]).output()?.status.success() {
                entrants.push((&theirs, 1));
            }
            let best = race(&entrants, &words, budget).context(workload.name.clone())?;
            let gain = best.get(2).map(|before| before / best[0]);
            let figures = [best.get(2).copied(), Some(best[0]), gain, Some(best[0] / best[1])];
            let figures = figures.map(|value| value.map_or("-".into(), figure));
            table.push([group.into(), workload.name].into_iter().chain(figures));
            gains.extend(gain);
        }
        if let Some(least) = gains.iter().copied().reduce(f64::min) {
            let mean = gains.iter().product::<f64>().powf(1.0 / gains.len() as f64);
            summary.push([group.into(), figure(mean), figure(least)]);
        }
    }
    args.report.section(
        &format!("Against commit {commit}"),
        "The two programs run in turns on the same files, and give the same results. Times are their best \
         `solve_seconds` on one thread. A dash means that the commit does not have the command.",
    )?;
    args.report.table(&table, "against")?;
    args.report.table(&summary, "against-means")
}

/// The sources of a commit, in a folder of their own that later runs use again.
fn export(commit: &str, folder: &Path) -> Result<PathBuf> {
    let git =
        |words: &[&str]| peers::run(Command::new("git").args(words).current_dir(root()), "", "git");
    let hash = git(&["rev-parse", "--verify", "--end-of-options", &format!("{commit}^{{commit}}")]);
    let hash = hash.ok().with_context(|| format!("{commit} is no commit of this repository"))?;
    let (sources, archive) = (folder.join(hash.trim()), folder.join("sources.tar"));
    std::fs::create_dir_all(&sources)?;
    // The files get the time of the commit, so cargo does not build them twice.
    git(&["archive", "--output", &archive.to_string_lossy(), hash.trim()])?;
    peers::run(Command::new("tar").arg("xf").arg(&archive).current_dir(&sources), "", "tar")?;
    Ok(sources)
}

fn build(sources: &Path) -> Result<PathBuf> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--release", "--locked", "--package=recur-cli", "--target-dir=target"]);
    ensure!(cargo.current_dir(sources).status()?.success(), "{} does not build", sources.display());
    Ok(sources.join("target/release/recur"))
}

/// Writes the files of a workload, and returns the arguments that run it.
fn command_line(workload: &Workload, seed: u64, folder: &Path) -> Result<Vec<OsString>> {
    let mut words: Vec<_> = workload.words.iter().map(OsString::from).collect();
    for (number, text) in workload.files(seed)?.into_iter().enumerate() {
        let path = folder.join(format!("input-{number}"));
        std::fs::write(&path, text)?;
        words.push(path.into());
    }
    Ok(words)
}

/// The best time of each program with its number of threads, over rounds that fill the `budget`.
fn race(entrants: &[(&Path, usize)], words: &[OsString], budget: Duration) -> Result<Vec<f64>> {
    let (start, mut best, mut agreed) = (Instant::now(), vec![f64::INFINITY; entrants.len()], None);
    let least = if budget.is_zero() { 1 } else { 3 };
    for _ in (0..20).take_while(|&round| round < least || start.elapsed() < budget) {
        for (&(program, threads), best) in entrants.iter().zip(&mut best) {
            let (seconds, digest) = solve(program, words, threads)?;
            ensure!(*agreed.get_or_insert(digest) == digest, "the results differ");
            *best = best.min(seconds);
        }
    }
    Ok(best)
}

/// The time of one run, and a digest of its result.
fn solve(program: &Path, words: &[OsString], threads: usize) -> Result<(f64, u64)> {
    let flags = ["--format=json", "--stats", &format!("--threads={threads}")];
    let output = Command::new(program).args(words).args(flags).output()?;
    let messages = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{} failed: {messages}", program.display());
    let stats: Value = serde_json::from_str(messages.lines().last().unwrap_or_default())?;
    let (result, mut hasher): (Value, _) =
        (serde_json::from_slice(&output.stdout)?, DefaultHasher::new());
    RESULTS
        .iter()
        .find_map(|key| result.get(key))
        .context("the output has no result")?
        .hash(&mut hasher);
    Ok((stats["solve_seconds"].as_f64().context("the statistics have no time")?, hasher.finish()))
}
