//! Other libraries, timed on the same inputs in the same run.
//!
//! A driver in `xtask/peers/timing` reads a task's name, its prime, `size` and `len`, and then its
//! input, all separated by white space. It prints its best time in seconds and a digest of its result:
//! d ← 1000003·d + c mod 2^64 over the coefficients c in order. Every digest must equal ours.
//! A run that takes more than `$CUTOFF` seconds may end with that time and the word `unfinished`.

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use recur::{Field, Fp64, Sampler};

use super::report::{Table, figure, prime_name};
use super::tasks::{Kind, Task, ours};
use super::{Args, chosen, flint, guess, ntl, operations};
use crate::peers::{self, root};

const SMOOTH: u64 = 998_244_353;
const LARGE: u64 = (1 << 60) - 93;

struct Peer {
    name: &'static str,
    /// How to get it, and what kind of build that gives.
    install: &'static str,
    build: &'static str,
    /// Its tasks, besides the [`operations`] that name it.
    takes: fn(&Task) -> bool,
}

impl Peer {
    fn has(&self, task: &Task) -> bool {
        // SageMath's division by a matrix that is not square fails for large primes.
        let fails = task.kind == Kind::Operation("general-division") && task.prime == LARGE;
        (self.takes)(task) || (operations::is_in(task.kind.name(), self.name) && !fails)
    }
}

const PEERS: [Peer; 5] = [
    Peer {
        name: "NTL",
        install: ntl::INSTALL,
        build: "Debian's source with -O2 -march=native, without threads",
        takes: |task| {
            matches!(task.kind, Kind::Product | Kind::BerlekampMassey | Kind::MatrixProduct)
        },
    },
    Peer {
        name: "FLINT",
        install: flint::INSTALL,
        build: "version 3.6.0 with -O3 -march=native and fft_small, without BLAS. Its row for kernel-basis times nullspace, which gives no basis of the module and so solves an easier problem",
        takes: |task| {
            matches!(
                task.kind,
                Kind::Product
                    | Kind::BerlekampMassey
                    | Kind::MatrixProduct
                    | Kind::PolymatrixProduct
                    | Kind::DenseCharpoly
                    | Kind::HypercubeCharpoly
            ) || (task.kind == Kind::SparseCharpoly && task.size <= 2000)
        },
    },
    Peer {
        name: "LinBox",
        install: "apt install g++ pkg-config liblinbox-dev libntl-dev libiml-dev libflint-dev libopenblas-dev",
        build: "the system's headers with -O3 -march=native, CSR, Modular<int32_t, int64_t> (doubles are much slower), but doubles and the system's BLAS for a dense matrix",
        takes: |task| {
            matches!(
                task.kind,
                Kind::SparseDeterminant
                    | Kind::SparseMinpoly
                    | Kind::SparseRank
                    | Kind::SparseCharpoly
                    | Kind::HypercubeCharpoly
                    | Kind::DenseCharpoly
            )
        },
    },
    Peer {
        name: "SageMath",
        install: "pip install passagemath-modules passagemath-flint passagemath-pari",
        build: "the wheels of passagemath, as pip installs them",
        takes: |task| task.kind == Kind::ApproximantBasis,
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
    add(Kind::SparseRank, &[67_108_859], &[(10_000, 10)]);
    add(Kind::SparseCharpoly, &[67_108_859], &[(2000, 10), (10_000, 10)]);
    add(Kind::HypercubeCharpoly, &[42013], &[(4096, 12)]);
    add(Kind::DenseCharpoly, &[42013, 67_108_859], &[(400, 1)]);
    for &(name, _) in operations::ON_POLYNOMIALS {
        add(Kind::Operation(name), &[9001, LARGE], &[(1, 800), (1, 8000)]);
    }
    for &(name, _) in operations::ON_MATRICES {
        add(Kind::Operation(name), &[9001, LARGE], &[(4, 1024), (64, 8)]);
    }
    tasks
}

/// Builds the driver of a peer, and returns its command line.
fn prepare(peer: &Peer) -> Result<Vec<OsString>> {
    let (sources, built) = (root().join("xtask/peers/timing"), root().join("target/peers"));
    std::fs::create_dir_all(&built)?;
    let run = |command: &mut Command| peers::run(command, "", peer.install);
    let compile = |name: &str, flags: Vec<OsString>| {
        let mut compiler = Command::new("g++");
        compiler
            .args(["-O3", "-march=native", "-o"])
            .args([built.join(name), sources.join(name).with_extension("cpp")]);
        run(compiler.args(flags)).map(|_| vec![built.join(name).into()])
    };
    let words = |flags: &str| flags.split_whitespace().map(OsString::from).collect();
    match peer.name {
        "NTL" => compile("ntl", ntl::flags(&built)?),
        "FLINT" => compile("flint", flint::flags(&built)?),
        "LinBox" => compile(
            "linbox",
            words(&run(Command::new("pkg-config").args(["--cflags", "--libs", "linbox"]))?),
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
    let task_names: Vec<_> =
        tasks().iter().map(|task| task.kind.name()).chain([guess::TASK]).collect();
    let is_task = chosen(&args.tasks, &task_names)?;
    let is_peer =
        chosen(&args.beside, &[&PEERS.map(|peer| peer.name)[..], &guess::PEERS].concat())?;
    if is_task(guess::TASK) {
        guess::run(args, &is_peer)?;
    }
    let tasks: Vec<_> =
        args.select(tasks()).filter(|(_, task)| is_task(task.kind.name())).collect();
    if tasks.is_empty() {
        return Ok(());
    }
    args.report.section(
        "Beside other libraries",
        "One thread and the same inputs. Our time is in seconds, and each other one is a multiple of it; \
         with > the library had not finished at the cutoff.",
    )?;
    let mut drivers = Vec::new();
    let needed = |peer: &&Peer| is_peer(peer.name) && tasks.iter().any(|(_, task)| peer.has(task));
    for peer in PEERS.iter().filter(needed) {
        match prepare(peer) {
            Ok(driver) => {
                args.report.text(&format!("{}: {}.", peer.name, peer.build))?;
                drivers.push((peer, driver));
            }
            Err(error) => {
                println!("{} is skipped, as its driver does not build: {error}", peer.name)
            }
        }
    }
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    let measure = |task: &Task| {
        let (input, level) =
            (task.input(&mut Sampler::new(args.seed))?, Fp64::new(2)?.simd_level());
        let (seconds, digest) =
            one_thread.install(|| tests::with_field!(task.prime, level, ours(task, &input)))?;
        anyhow::Ok((input, seconds, digest))
    };
    let mut table = Table::new(
        ["task", "p", "size", "length", "ours", "10× length"]
            .into_iter()
            .chain(drivers.iter().map(|(peer, _)| peer.name)),
    );
    for (number, task) in tasks {
        eprintln!("row {number}: {}", task.kind.name());
        let (input, seconds, digest) = measure(&task)?;
        let growth = match longer(&task) {
            Some(longer) => format!("{}×", figure(measure(&longer)?.1 / seconds)),
            None => "-".into(),
        };
        let mut row = vec![
            task.kind.name().into(),
            prime_name(task.prime),
            task.size.to_string(),
            task.len.to_string(),
            figure(seconds),
            growth,
        ];
        for (peer, driver) in &drivers {
            if !peer.has(&task) {
                row.push("-".into());
                continue;
            }
            let mut command = Command::new(&driver[0]);
            command.args(&driver[1..]).env("OPENBLAS_NUM_THREADS", "1");
            command.env("CUTOFF", args.cutoff().as_secs().max(1).to_string());
            let answer = peers::run(&mut command, &task.request(&input)?, peer.install)?;
            let (time, theirs) = answer.trim().split_once(' ').context("unreadable answer")?;
            let bound = if theirs == "unfinished" { "> " } else { "" };
            ensure!(
                !bound.is_empty() || theirs.parse() == Ok(digest),
                "{} has another result in row {number}",
                peer.name
            );
            row.push(format!("{bound}{}×", figure(time.parse::<f64>()? / seconds)));
        }
        table.push(row);
    }
    args.report.table(&table, "peers")
}

/// An operation on matrices, at ten times its length.
fn longer(task: &Task) -> Option<Task> {
    (matches!(task.kind, Kind::Operation(_)) && task.size > 1)
        .then_some(Task { len: 10 * task.len, ..*task })
}
