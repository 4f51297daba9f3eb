//! Matrices that take a while, and runs that are disturbed.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use recur::Sampler;

use crate::common::{Outcome, PROGRAM, scratch};

/// Every command, in each kind of ring, with and without elimination.
pub(crate) const COMMANDS: [&str; 16] = [
    "det square.sms --prime 67108859 --no-shortcuts",
    "det square.sms --prime 2305843009213693951 --no-shortcuts",
    "det small.sms slope.sms --prime 9001 --precision 4",
    "minpoly square.sms --prime 9001",
    "minpoly square.sms --prime 2",
    "charpoly square.sms --prime 42013 --no-shortcuts",
    "charpoly small.sms slope.sms --prime 9001 --precision 3",
    "rank wide.sms --prime 3 --no-shortcuts",
    "kernel wide.sms --prime 9001 --no-shortcuts",
    "kernel bits.sms --prime 2 --left --echelon --no-shortcuts",
    "solve wide.sms --right right.txt --prime 9001 --no-shortcuts",
    "solve small.sms slope.sms --right short.txt --prime 9001 --precision 3",
    "det tiny.sms --no-shortcuts",
    "charpoly tiny.sms",
    "kernel flat.sms",
    "solve flat.sms --right few.txt",
];

/// A run that a test can disturb long before it ends, since it saves after every product.
pub(crate) const SLOW: &str = "det bits.sms --prime 67108859 --no-shortcuts";

/// The places of a diagonal and of four more entries in a row, with their values.
pub(crate) fn entries([rows, cols]: [usize; 2], seed: u64) -> Vec<(usize, usize, u64)> {
    let (sampler, mut entries) = (&mut Sampler::new(seed), Vec::new());
    for row in 0..rows {
        let mut columns: Vec<_> = (0..4).map(|_| sampler.index(cols)).chain([row % cols]).collect();
        columns.sort_unstable();
        columns.dedup();
        entries.extend(columns.into_iter().map(|col| (row, col, 1 + 2 * sampler.below(50))));
    }
    entries
}

pub(crate) fn sms(shape: [usize; 2], seed: u64) -> String {
    let mut text = format!("{} {} M\n", shape[0], shape[1]);
    for (row, col, value) in entries(shape, seed) {
        writeln!(text, "{} {} {value}", row + 1, col + 1).unwrap();
    }
    text + "0 0 0\n"
}

/// The shapes and seeds of the matrices that have several solutions.
pub(crate) const WIDE: ([usize; 2], u64) = ([1200, 1203], 1);
pub(crate) const FLAT: ([usize; 2], u64) = ([50, 52], 2);

/// A folder with the files of [`COMMANDS`]. Entry i of a right-hand side is i + 1.
pub(crate) fn workshop(name: &str) -> PathBuf {
    let folder = scratch(name);
    let squares = [("square", 1500), ("small", 400), ("slope", 400), ("bits", 3000), ("tiny", 100)];
    let squares =
        squares.into_iter().zip(3..).map(|((name, size), seed)| (name, ([size; 2], seed)));
    for (name, (shape, seed)) in squares.chain([("wide", WIDE), ("flat", FLAT)]) {
        std::fs::write(folder.join(format!("{name}.sms")), sms(shape, seed)).unwrap();
    }
    for (name, len) in [("right", WIDE.0[0]), ("short", 400), ("few", FLAT.0[0])] {
        let lines: String = (1..=len).map(|entry| format!("{entry}\n")).collect();
        std::fs::write(folder.join(format!("{name}.txt")), lines).unwrap();
    }
    folder
}

/// The program in a folder, with the words of `args`.
pub(crate) fn program(folder: &Path, args: &str) -> Command {
    let mut command = Command::new(PROGRAM);
    command.current_dir(folder).args(args.split_whitespace());
    command
}

pub(crate) fn start(command: &mut Command) -> Child {
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// Waits until a run has saved a block of [`SLOW`] in this directory.
pub(crate) fn await_progress(saves: &Path) {
    let start = Instant::now();
    while !saves.join("recur.checkpoint.previous").metadata().is_ok_and(|file| file.len() > 100_000)
    {
        assert!(start.elapsed() < Duration::from_secs(300), "nothing was saved");
        std::thread::sleep(Duration::from_millis(1));
    }
}

pub(crate) fn send(signal: &str, process: u32) {
    let script = format!("kill -s {signal} {process}");
    assert!(Command::new("bash").args(["-c", &script]).status().unwrap().success());
}

pub(crate) fn resumed_products(outcome: &Outcome) -> u64 {
    outcome.stats()["resumed_products"].as_u64().unwrap()
}
