//! Real MPI jobs, whose processes talk through this machine's shared memory and loopback alone.

mod common;
#[path = "common/long.rs"]
mod long;

use std::path::Path;
use std::process::Command;

use common::{Outcome, PROGRAM, run};
use long::{COMMANDS, FLAT, SLOW, WIDE, await_progress, program, resumed_products, send, workshop};
use serde_json::Value;

/// Open MPI's launcher, which ends a job that hangs.
fn launcher(folder: &Path) -> Command {
    let flags = "--allow-run-as-root --oversubscribe --bind-to none --timeout 300 --host localhost:4 \
                 --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo \
                 --mca mpi_yield_when_idle 1 --mca odls_base_sigkill_timeout 0";
    let mut command = Command::new("mpirun");
    command.current_dir(folder).args(flags.split_whitespace());
    command
}

fn job(folder: &Path, processes: usize, args: &str) -> Command {
    let mut command = launcher(folder);
    command
        .args(["-n", &processes.to_string(), PROGRAM])
        .args(args.split_whitespace())
        .arg("--mpi");
    command
}

/// Whether M·v is `right(i)` in each row i, modulo a prime.
fn solves(
    (shape, seed): ([usize; 2], u64),
    prime: u64,
    vector: &[u64],
    right: impl Fn(u64) -> u64,
) -> bool {
    let mut image = vec![0; shape[0]];
    for (row, col, value) in long::entries(shape, seed) {
        image[row] = (image[row] + value * vector[col]) % prime;
    }
    vector.len() == shape[1] && (0..).zip(image).all(|(row, value)| value == right(row) % prime)
}

/// A coefficient of the output modulo a prime. Over Q it is a fraction in a string.
fn residue(value: &Value, prime: u64) -> u64 {
    let Some(text) = value.as_str() else { return value.as_u64().unwrap_or(0) };
    let number = |digits: &str| {
        let size = digits.trim_start_matches('-').bytes();
        let size = size.fold(0, |sum, digit| (10 * sum + u64::from(digit - b'0')) % prime);
        if digits.starts_with('-') { (prime - size) % prime } else { size }
    };
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    let (above, below) = (number(above), number(below));
    (0..prime).find(|quotient| quotient * below % prime == above).unwrap()
}

/// Compares a unique answer with that of a plain run, and checks any other by a product.
fn assert_right(command: &str, found: &Value, plain: &Value) {
    if command.starts_with("kernel wide") {
        let mut vectors = vec![vec![0; WIDE.0[1]]; plain["rows"].as_u64().unwrap() as usize];
        for entry in found["entries"].as_array().unwrap() {
            let [row, col] = [0, 1].map(|at| entry[at].as_u64().unwrap() as usize);
            vectors[row][col] = residue(&entry[2][0], 9001);
        }
        assert!(vectors.iter().all(|vector| solves(WIDE, 9001, vector, |_| 0)));
        let rank = common::recur("rank --prime 9001", found.to_string()).text();
        assert_eq!(rank.trim(), vectors.len().to_string());
    } else if command.starts_with("solve wide") || command.starts_with("solve flat") {
        let solution = found["solution"].as_array().unwrap().iter();
        let vector: Vec<_> = solution.map(|entry| residue(&entry[0], 9001)).collect();
        assert!(
            solves(if command.contains("wide") { WIDE } else { FLAT }, 9001, &vector, |i| i + 1)
        );
    } else {
        assert_eq!(found, plain, "{command}");
    }
}

#[test]
fn every_command_is_right_with_one_two_and_three_processes() {
    let folder = workshop("mpi-commands");
    for (index, command) in
        COMMANDS.into_iter().chain(["rank flat.sms", "minpoly tiny.sms"]).enumerate()
    {
        let args = format!("{command} --format json --stats");
        let plain = run(&mut program(&folder, &args), "").json();
        for processes in 1..=3 {
            let threads = 1 + (index + processes) % 2;
            let found =
                run(&mut job(&folder, processes, &format!("{args} --threads {threads}")), "");
            assert_eq!(found.stderr.lines().count(), 1, "{command}: {found:?}");
            assert_eq!(found.stats()["processes"], processes);
            assert_right(command, &found.json(), &plain);
        }
    }
}

/// Two processes, of which the second has its own folder and arguments.
fn uneven(first: (&Path, &str), second: (&Path, &str), input: &str) -> Outcome {
    let mut command = launcher(first.0);
    for (rank, (folder, args)) in [first, second].into_iter().enumerate() {
        command.args((rank > 0).then_some(":")).arg("-wdir").arg(folder).args(["-n", "1", PROGRAM]);
        command.args(args.split_whitespace()).arg("--mpi");
    }
    run(&mut command, input)
}

#[test]
fn only_the_first_process_reads_and_writes() {
    let (folder, empty) = (workshop("mpi-first"), common::scratch("mpi-second"));
    let args = "solve - slope.sms --right short.txt --prime 9001 --checkpoint saves --output out";
    let matrix = std::fs::read_to_string(folder.join("small.sms")).unwrap();
    assert_eq!(uneven((&folder, args), (&empty, args), &matrix).text(), "");
    let plain = "solve small.sms slope.sms --right short.txt --prime 9001";
    let want = run(&mut program(&folder, plain), "").text();
    assert_eq!(std::fs::read_to_string(folder.join("out")).unwrap(), want);
    assert_eq!(std::fs::read_dir(empty).unwrap().count(), 0);
}

#[test]
fn an_error_in_any_process_ends_the_job_with_one_message() {
    let folder = workshop("mpi-errors");
    std::fs::write(folder.join("tall.txt"), "[[1], [1]]").unwrap();
    std::fs::write(folder.join("b.txt"), "[1, 2]").unwrap();
    let det = "det small.sms --prime 9001";
    let alike = |args| (args, args);
    for ((first, second), code, message) in [
        (alike("det absent.sms --prime 3"), 2, "cannot read absent.sms"),
        (alike("det small.sms --prime 3 --output absent/out"), 2, "cannot write"),
        (alike("det small.sms --prime 3 --checkpoint small.sms"), 2, "cannot use the checkpoint"),
        (alike("solve tall.txt --right b.txt --prime 3"), 4, "no solution"),
        ((det, "det small.sms --prime 9000"), 2, "process 1 failed"),
        ((det, "det small.sms --prime 42013"), 1, "out of step"),
        ((det, "det small.sms --prime 9001 --max-memory 1K"), 1, "memory"),
        (("det tiny.sms", "det tiny.sms --max-memory 1K"), 1, "memory"),
    ] {
        let outcome = uneven((&folder, first), (&folder, second), "");
        outcome.assert_fails(code, message);
        assert_eq!(outcome.stderr.matches("error: ").count(), 1, "{outcome:?}");
    }
}

/// The processes that a launcher has started, by rising number.
fn children(parent: u32) -> Vec<u32> {
    let list = std::fs::read_dir("/proc").unwrap().filter_map(|entry| {
        let path = entry.ok()?.path();
        let status = std::fs::read_to_string(path.join("status")).ok()?;
        status.contains(&format!("\nPPid:\t{parent}\n")).then_some(())?;
        path.file_name()?.to_str()?.parse().ok()
    });
    let mut list: Vec<_> = list.collect();
    list.sort_unstable();
    list
}

#[test]
fn a_job_that_loses_a_process_ends_and_resumes_with_any_number() {
    let folder = workshop("mpi-resume");
    let want = run(&mut program(&folder, SLOW), "").text();
    for (signal, victim, [before, after]) in
        [("KILL", 1, [2, 3]), ("KILL", 0, [3, 0]), ("TERM", 1, [2, 2])]
    {
        let saves = format!("{signal}-{victim}");
        let args = format!("{SLOW} --threads 1 --checkpoint {saves} --stats");
        let child = long::start(&mut job(&folder, before, &format!("{args} --checkpoint-every 0")));
        await_progress(&folder.join(saves));
        send(signal, children(child.id())[victim]);
        let ended = child.wait_with_output().unwrap();
        let message = if signal == "KILL" { "signal 9" } else { "cancelled" };
        let said = [ended.stdout, ended.stderr].concat();
        assert!(!ended.status.success() && String::from_utf8_lossy(&said).contains(message));

        let mut command =
            if after == 0 { program(&folder, &args) } else { job(&folder, after, &args) };
        let resumed = run(&mut command, "");
        assert!(resumed_products(&resumed) > 0, "{resumed:?}");
        assert_eq!(resumed.text(), want);
    }
}

#[test]
fn the_primes_of_all_processes_are_kept() {
    let folder = workshop("mpi-primes");
    let args = "det tiny.sms --threads 1 --checkpoint saves --stats";
    let want = run(&mut job(&folder, 3, args), "").text();
    let again = run(&mut program(&folder, args), "");
    assert!(again.stats()["resumed_primes"].as_u64() > Some(3) && again.stats()["saves"] == 0);
    assert_eq!(again.text(), want);
}
