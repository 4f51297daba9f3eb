//! One measurement. It runs in a process of its own, which can be cut off and has its own peak memory.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{Read, Write};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use recur::{
    Algorithm, BiRing, Fp64, Ideal, Options, PrimeField, Sampler, Sequence, Staircase, TruncRing,
    annihilator_with,
};
use serde_json::{Value, json};

/// The parameters of a random instance, named as in the paper's table.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    pub(super) prime: u64,
    pub(super) components: usize,
    pub(super) precision: usize,
    pub(super) order: usize,
    pub(super) corners: usize,
    pub(super) fill: Option<f64>,
}

impl Shape {
    /// Over the paper's field, with a staircase of any fill.
    pub(super) const fn new(
        components: usize,
        precision: usize,
        order: usize,
        corners: usize,
    ) -> Self {
        Self { prime: 9001, components, precision, order, corners, fill: None }
    }

    /// 2δ terms of a random sequence whose annihilator has a random staircase of this shape.
    pub(super) fn generate(self, seed: u64) -> Result<Instance> {
        let (field, sampler) = (Fp64::new(self.prime)?, &mut Sampler::new(seed));
        let staircase =
            Staircase::random(self.precision, self.order, self.corners, self.fill, sampler)?;
        let ideal = Ideal::random(&BiRing::new(field, self.precision)?, &staircase, sampler);
        let sequence = Sequence::random(&ideal, self.components, 2 * self.order, sampler)?;
        let bytes =
            sequence.as_flat().iter().flat_map(|&c| field.to_u64(c).to_le_bytes()).collect();
        Ok(Instance { shape: self, bytes })
    }
}

pub(super) struct Instance {
    pub(super) shape: Shape,
    bytes: Vec<u8>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Measurement {
    pub(super) seconds: f64,
    /// Of the whole process, input included. Only Linux tells.
    pub(super) peak_mib: Option<f64>,
    pub(super) digest: u64,
    pub(super) corners: u64,
    pub(super) fill: f64,
    pub(super) tracked: Option<u64>,
}

impl Instance {
    /// The terms as the program reads them.
    pub(super) fn json(&self) -> String {
        let Shape { prime, components, precision, .. } = self.shape;
        let words: Vec<_> =
            self.bytes.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word)).collect();
        let terms: Vec<Vec<_>> = words
            .chunks(components * precision)
            .map(|term| term.chunks(precision).collect())
            .collect();
        json!({"prime": prime, "precision": precision, "terms": terms}).to_string()
    }

    /// The best of a few runs, or `None` if the first takes longer than `cutoff`.
    pub(super) fn measure(
        &self,
        algorithm: Algorithm,
        threads: usize,
        cutoff: Duration,
    ) -> Result<Option<Measurement>> {
        let Shape { prime, components, precision, .. } = self.shape;
        let mut command = Command::new(std::env::current_exe()?);
        command.args(["cell", algorithm.name()]).args(
            [prime, components as u64, precision as u64, threads as u64].map(|n| n.to_string()),
        );
        command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.spawn()?;
        child.stdin.take().context("no pipe to the cell")?.write_all(&self.bytes)?;
        let start = Instant::now();
        while child.try_wait()?.is_none() {
            if start.elapsed() > cutoff.max(2 * REPEAT_FOR) {
                child.kill()?;
                child.wait()?;
                return Ok(None);
            }
            std::thread::sleep(Duration::from_millis(20));
        }
        let output = child.wait_with_output()?;
        ensure!(output.status.success(), "{algorithm} failed on {:?}", self.shape);
        let report: Value = serde_json::from_slice(&output.stdout)?;
        let read = || {
            Some(Measurement {
                seconds: report["seconds"].as_f64()?,
                peak_mib: report["peak"].as_f64(),
                digest: report["digest"].as_u64()?,
                corners: report["corners"].as_u64()?,
                fill: report["fill"].as_f64()?,
                tracked: report["tracked"].as_u64(),
            })
        };
        read().context("unreadable report").map(Some)
    }
}

/// Runs are repeated, up to seven times, until they have taken this long.
const REPEAT_FOR: Duration = Duration::from_millis(400);

#[derive(clap::Args)]
pub(crate) struct Args {
    algorithm: Algorithm,
    prime: u64,
    components: usize,
    precision: usize,
    threads: usize,
}

/// The child's side: reads the terms, solves, and prints a report.
pub(crate) fn run(args: &Args) -> Result<()> {
    // The heap and the threads are set up as in the program.
    recur::ff::plumbing::prepare_heap();
    recur::ff::plumbing::share_heaps(args.threads);
    rayon::ThreadPoolBuilder::new()
        .num_threads(args.threads)
        .use_current_thread()
        .build_global()?;
    let level = recur::Field::simd_level(&Fp64::new(args.prime)?);
    tests::with_field!(args.prime, level, solve(args))
}

fn solve<F: PrimeField>(field: F, args: &Args) -> Result<()> {
    let (mut flat, mut word, mut input) = (Vec::new(), [0; 8], std::io::stdin().lock());
    while input.read_exact(&mut word).is_ok() {
        flat.push(field.elem(u64::from_le_bytes(word)));
    }
    let options = Options::default().with_algorithm(args.algorithm);
    let (start, mut best, mut report) = (Instant::now(), f64::INFINITY, Value::Null);
    for _ in (0..7).take_while(|&run| run == 0 || start.elapsed() < REPEAT_FOR) {
        // A new ring each time, so that every run builds its own tables.
        let sequence =
            Sequence::new(&TruncRing::new(field, args.precision)?, args.components, flat.clone())?;
        let clock = Instant::now();
        let found = annihilator_with(&sequence, &options)?;
        best = best.min(clock.elapsed().as_secs_f64());
        if report.is_null() {
            let (mut hasher, staircase) = (DefaultHasher::new(), found.ideal().staircase());
            found.ideal().basis().iter().for_each(|poly| poly.as_flat().hash(&mut hasher));
            report = json!({
                "peak": peak_mib(),
                "digest": hasher.finish(),
                "corners": staircase.corners().len(),
                "fill": staircase.fill().unwrap_or(1.0),
                "tracked": found.tracked(),
            });
        }
    }
    report["seconds"] = best.into();
    println!("{report}");
    Ok(())
}

fn peak_mib() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.split_whitespace().next()?.parse::<f64>().ok()? / 1024.0)
}
