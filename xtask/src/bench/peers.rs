//! Other libraries, timed on the same inputs in the same run.
//!
//! A driver in `xtask/peers/timing` reads a task's name, its prime, `size` and `len`, and then its
//! input, all separated by white space. It prints its best time in seconds and a digest of its result:
//! d ← 1000003·d + c mod 2^64 over the coefficients c in order. Every digest must equal ours.

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use recur::{Field, Fp64, Sampler};

use super::Args;
use super::report::{Table, figure};
use super::tasks::{Kind, Task, ours};
use crate::peers::{self, root};

const SMOOTH: u64 = 998_244_353;
const LARGE: u64 = (1 << 60) - 93;

struct Peer {
    name: &'static str,
    /// How to get it, and what kind of build that gives.
    install: &'static str,
    build: &'static str,
    takes: fn(&Task) -> bool,
}

const PEERS: [Peer; 5] = [
    Peer {
        name: "NTL",
        install: "apt install g++ libntl-dev",
        build: "the system's library; Debian's is a generic build, up to several times slower than a native one",
        takes: |task| {
            matches!(task.kind, Kind::Product | Kind::BerlekampMassey | Kind::MatrixProduct)
        },
    },
    Peer {
        name: "FLINT",
        install: "apt install g++ libflint-dev",
        build: "the system's library; Debian's is a generic build, up to several times slower than a native one",
        takes: |task| {
            matches!(
                task.kind,
                Kind::Product
                    | Kind::BerlekampMassey
                    | Kind::MatrixProduct
                    | Kind::PolymatrixProduct
            )
        },
    },
    Peer {
        name: "LinBox",
        install: "apt install g++ pkg-config liblinbox-dev",
        build: "the system's headers with -O3 -march=native, CSR, Modular<int32_t, int64_t> (doubles are much slower)",
        takes: |task| matches!(task.kind, Kind::SparseDeterminant | Kind::SparseMinpoly),
    },
    Peer {
        name: "SageMath",
        install: "pip install passagemath-modules passagemath-flint passagemath-pari",
        build: "the wheels of passagemath, which are generic builds",
        takes: |task| {
            task.prime == 9001
                && task.size <= 16
                && matches!(task.kind, Kind::PolymatrixProduct | Kind::ApproximantBasis)
        },
    },
    Peer {
        name: "tfhe-ntt",
        install: "access to the crate registry",
        build: "the crate in release mode with AVX-512, chosen at run time; it takes only primes with large roots of unity",
        takes: |task| task.prime == SMOOTH && task.kind == Kind::Product,
    },
];

fn tasks() -> Vec<Task> {
    let mut tasks = Vec::new();
    let mut add = |kind, primes: &[u64], shapes: &[(usize, usize)]| {
        tasks.extend(primes.iter().flat_map(|&prime| {
            shapes.iter().map(move |&(size, len)| Task { kind, prime, size, len })
        }));
    };
    add(Kind::Product, &[9001, SMOOTH, LARGE], &[(1, 64), (1, 1024), (1, 65536), (1, 1 << 20)]);
    add(Kind::BerlekampMassey, &[9001], &[(1, 200_000)]);
    add(Kind::MatrixProduct, &[9001, SMOOTH, LARGE], &[(512, 1)]);
    add(Kind::PolymatrixProduct, &[9001, LARGE], &[(4, 16384), (16, 1024), (64, 128), (256, 16)]);
    add(Kind::ApproximantBasis, &[9001], &[(4, 2048), (16, 128)]);
    add(Kind::SparseDeterminant, &[67_108_859], &[(10_000, 10)]);
    add(Kind::SparseMinpoly, &[67_108_859], &[(10_000, 10)]);
    tasks
}

/// Builds the driver of a peer, and returns its command line.
fn prepare(peer: &Peer) -> Result<Vec<OsString>> {
    let (sources, built) = (root().join("xtask/peers/timing"), root().join("target/peers"));
    std::fs::create_dir_all(&built)?;
    let run = |command: &mut Command| peers::run(command, "", peer.install);
    let compile = |name: &str, flags: &str| {
        let mut compiler = Command::new("g++");
        compiler
            .args(["-O3", "-march=native", "-o"])
            .args([built.join(name), sources.join(name).with_extension("cpp")]);
        run(compiler.args(flags.split_whitespace())).map(|_| vec![built.join(name).into()])
    };
    match peer.name {
        "NTL" => compile("ntl", "-lntl -lgmp"),
        "FLINT" => compile("flint", "-lflint -lgmp"),
        "LinBox" => compile(
            "linbox",
            &run(Command::new("pkg-config").args(["--cflags", "--libs", "linbox"]))?,
        ),
        "SageMath" => {
            let script = peers::python("timing/sage_timing.py");
            run(Command::new(script.get_program()).args(["-c", "import passagemath_modules"]))?;
            Ok([script.get_program()]
                .into_iter()
                .chain(script.get_args())
                .map(OsString::from)
                .collect())
        }
        _ => {
            let mut cargo = Command::new(env!("CARGO"));
            run(cargo
                .args(["build", "--release", "--target-dir"])
                .arg(&built)
                .current_dir(sources.join("tfhe")))?;
            Ok(vec![built.join(Path::new("release/tfhe-timing")).into()])
        }
    }
}

pub(super) fn run(args: &Args) -> Result<()> {
    let tasks: Vec<_> = args.select(tasks()).collect();
    let mut drivers = Vec::new();
    for peer in PEERS.iter().filter(|peer| tasks.iter().any(|(_, task)| (peer.takes)(task))) {
        match prepare(peer) {
            Ok(driver) => {
                println!("{}: {}", peer.name, peer.build);
                drivers.push((peer, driver));
            }
            Err(_) => println!(
                "{} is skipped, as its driver does not build; it needs: {}",
                peer.name, peer.install
            ),
        }
    }
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    let mut table = Table::new(
        ["task", "p", "size", "length", "ours"]
            .into_iter()
            .chain(drivers.iter().map(|(peer, _)| peer.name)),
    );
    for (number, task) in tasks {
        eprintln!("row {number}: {}", task.kind.name());
        let (input, level) = (task.input(&mut Sampler::new(args.seed)), Fp64::new(2)?.simd_level());
        let (seconds, digest) =
            one_thread.install(|| tests::with_field!(task.prime, level, ours(&task, &input)))?;
        let prime = if task.prime == LARGE { "2^60-93".into() } else { task.prime.to_string() };
        let mut row = vec![
            task.kind.name().into(),
            prime,
            task.size.to_string(),
            task.len.to_string(),
            figure(seconds),
        ];
        for (peer, driver) in &drivers {
            if !(peer.takes)(&task) {
                row.push("-".into());
                continue;
            }
            let mut command = Command::new(&driver[0]);
            command.args(&driver[1..]).env("OPENBLAS_NUM_THREADS", "1");
            let answer = peers::run(&mut command, &task.request(&input)?, peer.install)?;
            let (time, theirs) = answer.trim().split_once(' ').context("unreadable answer")?;
            ensure!(
                theirs.parse() == Ok(digest),
                "{} has another result in row {number}",
                peer.name
            );
            row.push(format!("{}×", figure(time.parse::<f64>()? / seconds)));
        }
        table.push(row);
    }
    println!("Our time is in seconds, and that of a peer is a multiple of ours.");
    table.publish(&args.output, "peers")
}
