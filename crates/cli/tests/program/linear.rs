//! `rank`, `kernel`, `solve`, `charpoly` and `--precision full`.

use crate::common::{recur, scratch};
use serde_json::json;

/// The rows are (1, 2, 0) and (3, 1, 0), which are dependent modulo 5 only.
const WIDE: &str = "2 3 M\n1 1 1\n1 2 2\n2 1 3\n2 2 1\n0 0 0\n";

#[test]
fn ranks_depend_on_the_prime() {
    for flags in ["", "--no-shortcuts"] {
        assert_eq!(recur(&format!("rank --prime 5 {flags}"), WIDE).text(), "1\n");
        assert_eq!(recur(&format!("rank --prime 2 --format json {flags}"), WIDE).json()["rank"], 2);
    }
    let stats = recur("rank --prime 5 --stats", WIDE).stats();
    assert_eq!((&stats["rows"], &stats["columns"]), (&json!(2), &json!(3)));
    recur("rank --prime 5 --precision 2", WIDE).assert_fails(2, "need precision 1");
    recur("rank --prime 5 --format sms", WIDE).assert_fails(2, "for results that are matrices");
    recur("rank --prime 5 --max-memory 1K", WIDE).assert_fails(1, "--max-memory");
}

#[test]
fn kernels_on_both_sides() {
    let basis = recur("kernel --prime 5 --echelon --format json", WIDE).json();
    assert_eq!(basis["entries"], json!([[0, 0, [1]], [0, 1, [2]], [1, 2, [1]]]));
    let left = recur("kernel --prime 5 --echelon --left --format sms", WIDE).text();
    assert_eq!(left, "1 2 M\n1 1 1\n1 2 -2\n0 0 0\n");
    for format in ["text", "json", "sms", "matrix-market"] {
        let written = recur(&format!("kernel --prime 5 --format {format}"), WIDE).text();
        assert_eq!(recur("rank --prime 5", written).text(), "2\n", "{format}");
    }
    let [one, all] =
        [1, 3].map(|count| recur(&format!("kernel --prime 5 --count {count} --format json"), WIDE));
    assert!(one.stderr.is_empty() && all.stderr.contains("the kernel has dimension 2"));
    assert_eq!((&one.json()["rows"], &all.json()["rows"]), (&json!(1), &json!(2)));
    recur("kernel --prime 5 --count 1 --echelon", WIDE).assert_fails(2, "cannot be used with");
}

#[test]
fn systems_are_solved_or_refused_with_the_reason() {
    let matrix = scratch("systems").join("tall.sms");
    std::fs::write(&matrix, "3 2 M\n1 1 1\n2 2 2\n3 1 1\n3 2 1\n0 0 0\n").unwrap();
    let solve = |flags: &str, right: &str| {
        recur(&format!("solve {} --prime 7 --right - {flags}", matrix.display()), right)
    };
    assert_eq!(solve("--format json", "[1, 4, 3]").json()["solution"], json!([[1], [2]]));
    assert_eq!(solve("--format sms", "1\n4\n3\n").text(), "2 1 M\n1 1 1\n2 1 2\n0 0 0\n");
    solve("", "[1, 4, 4]").assert_fails(4, "no solution");
    solve("", "[1, 4]").assert_fails(2, "has 2 entries");
    solve("--precision 2", "[1, 4, 3]").assert_fails(2, "must be square");
    recur("solve --prime 7", WIDE).assert_fails(2, "--right FILE");
    recur("solve --prime 7 --right -", WIDE).assert_fails(2, "both be standard input");

    let system = |entry: [i32; 2]| {
        json!({"prime": 7, "precision": 2, "size": 1, "entries": [[0, 0, entry]], "right": [[0, 1]]}).to_string()
    };
    assert_eq!(recur("solve --format json", system([2, 1])).json()["solution"], json!([[0, 4]]));
    recur("solve", system([0, 1])).assert_fails(2, "a solution may exist");
}

#[test]
fn whole_determinants_and_characteristic_polynomials() {
    let matrix = "[[x, 1], [1, x^2]]";
    assert_eq!(recur("det --prime 7 --precision full", matrix).text(), "-1 + x^3\n");
    let found = recur("charpoly --prime 7 --precision FULL --format json", matrix).json();
    assert_eq!(found["polynomial"], json!([[6, 0, 0, 1], [0, 6, 6, 0], [1, 0, 0, 0]]));
    assert_eq!(recur("charpoly --prime 7", "[[2, 0], [0, 2]]").text(), "y^2 + 3*y - 3\n");
    recur("charpoly --prime 7", WIDE).assert_fails(2, "not square");
    recur("rank --prime 7 --precision full", WIDE).assert_fails(2, "`det` and `charpoly`");
    let cut =
        json!({"prime": 7, "precision": 2, "size": 2, "entries": [[0, 0, [0, 1]], [1, 1, [0, 1]]]});
    recur("det --precision full", cut.to_string()).assert_fails(2, "cannot be raised to 3");
}

#[cfg(target_os = "linux")]
#[test]
fn a_determinant_past_the_address_space_is_refused() {
    let entries: Vec<_> = (0..144).map(|k| (k / 12, k % 12, [k * k * k + 1, k + 1])).collect();
    let matrix = json!({"prime": 998_244_353, "precision": 65536, "size": 12, "entries": entries});
    let script = r#"ulimit -v 200000 && exec "$0" det --no-shortcuts --threads 1"#;
    let mut shell = std::process::Command::new("sh");
    crate::common::run(shell.args(["-c", script, crate::common::PROGRAM]), matrix.to_string())
        .assert_fails(1, "MiB of memory");
}
