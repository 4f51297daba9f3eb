//! The commands, their flags and their exit codes.

use std::process::{Command, Stdio};

use crate::common::{PROGRAM, recur, run, sample, samples, scratch};
use serde_json::{Value, json};

/// Outputs may gain keys, and must keep those of the sample.
#[test]
fn the_json_samples_keep_their_meaning() {
    for (command, name) in [
        ("annihilator sequence.json", "ideal.json"),
        ("extend sequence.json --count 2", "extension.json"),
        ("minpoly nilpotent.json", "minpoly.json"),
        ("det matrix.json", "determinant.json"),
    ] {
        let found = recur(&format!("{command} --format json"), "").json();
        let expected: Value = serde_json::from_str(&sample(name)).unwrap();
        for (key, value) in expected.as_object().unwrap() {
            assert_eq!(&found[key], value, "{key} of {command}");
        }
    }
}

#[test]
fn every_algorithm_gives_the_same_text() {
    let expected = "ring: F_9001[x]/(x^3)\norder: 2\nstaircase: y^2, x*y\ndimension: 4\n\
                    surplus terms: 3\nbasis:\n  y^2 - y - x\n  x*y - (x + x^2)\n";
    for algorithm in recur::Algorithm::all() {
        let args =
            format!("annihilator paths.txt --prime 9001 --precision 3 --algorithm {algorithm}");
        assert_eq!(recur(&args, "").text(), expected);
    }
}

#[test]
fn all_that_is_written_reads_back() {
    let rings = [(2, 1), (3, 2), (9001, 70), (4_294_967_291, 3), (u64::MAX - 58, 4)];
    for ((prime, precision), components) in rings.into_iter().zip([2, 1, 3, 1, 2]) {
        let ring = format!("--prime {prime} --precision {precision}");
        let generate = format!("generate {ring} --order 3 --components {components}");
        let all = recur(&format!("{generate} --count 8 --format json"), "").json();
        for format in ["text", "json", "ntl", "singular", "sage"] {
            let flags = if format == "ntl" { &ring } else { "" };
            let terms = recur(&format!("{generate} --count 8 --format {format}"), "").text();
            for index in [0, 7] {
                let term = recur(&format!("extend {flags} --index {index} --format json"), &terms);
                assert_eq!(term.json()["terms"][0], all["terms"][index], "{terms}");
            }
            for (wanted, len) in [("--index 9", 1), ("--count 7", 7)] {
                let more = recur(&format!("extend {flags} {wanted} --format {format}"), &terms);
                let stats = recur(&format!("annihilator {flags} --stats"), more.text()).stats();
                assert_eq!([&stats["terms"], &stats["components"]], [len, components]);
            }
        }
    }
}

#[test]
fn extend_follows_the_recurrence() {
    let terms = |wanted: &str| {
        recur(&format!("extend b-file.txt --prime 1000003 --format json {wanted}"), "").json()["terms"].take()
    };
    assert_eq!(terms("--count 3"), json!([[[8]], [[13]], [[21]]]));
    assert_eq!(terms("--index 90"), json!([[[2_880_067_194_370_816_120u64 % 1_000_003]]]));
    assert_eq!(terms("--count 0"), json!([]));
}

#[test]
fn generate_has_the_chosen_shape() {
    let found = |shape: &str| {
        let terms = recur(&format!("generate --prime 9001 {shape}"), "").text();
        recur("annihilator --format json", terms).json()
    };
    let listed = found("--precision 4 --components 3 --staircase x*y^3,y^5,x^3");
    assert_eq!(listed["staircase"], json!([[0, 5], [1, 3], [3, 0]]));
    let drawn = found("--precision 10 --components 4 --order 20 --corners 4 --fill 0.5");
    assert_eq!((&drawn["order"], drawn["basis"].as_array().unwrap().len()), (&json!(20), 4));
    assert!(drawn["dimension"].as_u64().unwrap().abs_diff(100) <= 5);
    let given: Value = serde_json::from_str(&sample("ideal.json")).unwrap();
    assert_eq!(found("--ideal ideal.json")["basis"], given["basis"]);
    assert_ne!(found("--order 3 --seed 1"), found("--order 3 --seed 2"));
    recur("generate --prime 7 --order 3 --corners 2", "").assert_fails(2, "corners");
    recur("generate --prime 7 --precision 2 --staircase x*y", "").assert_fails(2, "monic");
}

#[test]
fn kurakin_reports_more() {
    let args = "annihilator sequence.json --format json --stats";
    let lazy = recur(&format!("{args} --algorithm lazy-kurakin --threads 1"), "").stats();
    assert!(lazy["d_star"] == 2 && lazy["threads"] == 1 && lazy["solve_seconds"].is_f64());
    let found = recur(&format!("{args} --kurakin-polynomials"), "").json();
    let polys = &found["kurakin_polynomials"];
    assert_eq!([&polys[0][2], &polys[1][1]], [&json!([1, 0]), &json!([0, 1])]);
}

#[test]
fn exit_codes_and_warnings() {
    recur("annihilator --prime 7", "0, 0, 1, 0, 0").assert_fails(3, "5 given");
    recur("annihilator --shortest", "1, 1").assert_fails(2, "--prime");
    recur("annihilator sequence.json --prime 7", "").assert_fails(2, "--prime is 7");
    recur("annihilator sequence.json --precision 3", "").assert_fails(2, "not raise");
    recur("annihilator sequence.json --format ntl", "").assert_fails(2, "for sequences");
    recur("annihilator absent.txt", "").assert_fails(2, "cannot read absent.txt");
    recur("extend sequence.json", "").assert_fails(2, "--count");
    recur("annihilator sequence.json --max-memory 1", "").assert_fails(1, "--max-memory");
    recur("annihilator sequence.json --max-memory 1.5GiB", "").text();
    assert!(recur("annihilator --prime 7", "1, 1, 2, 3").stderr.contains("no surplus"));
    assert_eq!(recur("annihilator --prime 9001", "1, 1, 2, 3, 5").stderr, "");
    assert!(recur("completions bash", "").text().contains("--input-format"));
}

#[test]
fn flags_settle_a_lone_name() {
    let order = |flags: &str| {
        let args = format!("annihilator --prime 7 --precision 2 --format json {flags}");
        recur(&args, "t\n0\n0\n").json()["order"].take()
    };
    assert_eq!([order("--variable t"), order("--skip-lines 1")], [1, 0]);
}

#[test]
fn only_a_whole_result_replaces_the_output() {
    let folder = scratch("output");
    let path = folder.join("result.txt");
    let solve = |terms: &str| {
        run(
            Command::new(PROGRAM).args(["annihilator", "--prime", "7", "--output"]).arg(&path),
            terms,
        )
    };
    std::fs::write(&path, "old").unwrap();
    std::fs::hard_link(&path, folder.join("link")).unwrap();
    solve("0, 1").assert_fails(3, "not enough terms");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "old");
    assert_eq!(solve("1, 1, 1").text(), "");
    assert!(std::fs::read_to_string(&path).unwrap().ends_with("y - 1\n"));
    assert_eq!(std::fs::read_to_string(folder.join("link")).unwrap(), "old");
    assert_eq!(folder.read_dir().unwrap().count(), 2);
    recur("annihilator sequence.json --output absent/file", "").assert_fails(2, "cannot write");
}

#[test]
fn a_closed_pipe_is_quiet() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = Command::new(PROGRAM);
    command.current_dir(samples()).args(["extend", "sequence.json", "--count", "100000"]);
    let output = command.stdout(writer).stderr(Stdio::piped()).output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
}

#[test]
fn monic_gives_the_first_element_alone() {
    let args = "annihilator paths.txt --prime 9001 --precision 3 --monic";
    let expected = "ring: F_9001[x]/(x^3)\norder: 2\nsurplus terms: 3\nbasis:\n  y^2 - y - x\n";
    assert_eq!(recur(args, "").text(), expected);
    let whole = recur("annihilator sequence.json --format json", "").json();
    let first = recur("annihilator sequence.json --format json --monic", "").json();
    assert_eq!(first["basis"], json!([whole["basis"][0]]));
    assert_eq!((&first["order"], first.get("staircase")), (&whole["order"], None));
}
