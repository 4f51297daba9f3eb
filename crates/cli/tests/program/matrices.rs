//! Matrix files, told by their determinants.

use std::process::Command;

use crate::common::{PROGRAM, recur, run, sample};

fn market(kind: &str, body: &str) -> String {
    format!("%%MatrixMarket matrix {kind}\n% A comment\n{}\n", body.replace('|', "\n"))
}

#[test]
fn every_kind_of_file() {
    let cases = [
        (sample("matrix.mtx"), "27000"),
        (sample("matrix.sms"), "27000"),
        (sample("matrix.mtx").replace('\n', "\r\n").to_uppercase(), "27000"),
        (market("array integer general", "2 2|1|2|3|4"), "-2"),
        (market("array real symmetric", "2 2|1.0|2e0|5.000"), "1"),
        (market("array integer skew-symmetric", "4 4|1|2|3|4|5|6"), "64"),
        (market("coordinate pattern symmetric", "2 2 2|1 1|2 1"), "-1"),
        (market("coordinate integer skew-symmetric", "2 2 1|1 2 -3"), "9"),
        (market("coordinate real general", "2 2 3|1 1 -.25|2 2 1.5e3|2 2 1E2"), "-400"),
        (market("coordinate integer general", "0 0 0"), "1"),
        (market("coordinate integer general", "My matrix|2,2,2|1;2;5|\"2\"\t1\t−1,"), "5"),
        ("# comment\n2 2 R\n2 2 1/2\n% comment\n1 1 -100000300000000000000000006".into(), "-3"),
        ("2 2 m\n0 0 0\n\n".into(), "0"),
    ];
    for (file, determinant) in cases {
        assert_eq!(recur("det --prime 1000003", &file).text().trim(), determinant, "{file}");
    }
    let bare = recur("det --prime 7 --input-format matrix-market", "1 1 1\n1 1 3");
    assert_eq!(bare.text(), "3\n");
}

#[test]
fn several_files_are_the_coefficients() {
    let det = |precision: &str| {
        recur(&format!("det matrix.mtx matrix.sms --prime 1000003 {precision}"), "")
    };
    assert_eq!(det("--precision 9").text(), "27000 + 81000*x + 81000*x^2 + 27000*x^3\n");
    assert_eq!(det("").text(), "27000 + 81000*x\n");
    assert_eq!(det("--precision 1").text(), "27000\n");
    recur("det matrix.mtx - --prime 7", "2 2 M").assert_fails(2, "the size is 2");
    recur("det matrix.mtx matrix.json --prime 7", "").assert_fails(2, "give it alone");
}

#[test]
fn the_environment_can_turn_shortcuts_off() {
    let det = |value| {
        run(
            Command::new(PROGRAM).arg("det").env("RECUR_NO_SHORTCUTS", value),
            sample("matrix.json"),
        )
    };
    assert_eq!(det("1").text(), "4 - 2*x + x^2\n");
    det("perhaps").assert_fails(2, "--no-shortcuts");
}

#[test]
fn refusals_name_the_place_and_the_cause() {
    let general = |body| market("coordinate integer general", body);
    let cases = [
        (general("2 3 0"), "3:1: the matrix is not square"),
        (general("2 2 1|3 1 1"), "4:1: 3 is out of range for a row"),
        (general("2 2 1|1 0 1"), "4:3: 0 is out of range for a column"),
        (general("2 2 2|1 1 1"), "promises 2 entries, but 1 follow"),
        (general("2 2 1|1 1 1|2 2 1"), "5:1: expected only the 1 entries"),
        (general("2 2 1|1 1"), "4:4: expected a value, found the end of the line"),
        (general("2 2 1|1 1 1,5"), "4:7: expected the end of the line"),
        (market("coordinate real general", "1 1 1|1 1 0.333333"), "4:5: the decimal"),
        (market("coordinate real general", "1 1 1|1 1 1.23457e+06"), "4:5: the decimal"),
        (market("coordinate complex general", "1 1 0"), "found \"complex\""),
        (market("coordinate integer symmetric", "2 2 2|1 2 1|2 1 1"), "both are listed"),
        (market("coordinate integer skew-symmetric", "2 2 1|1 1 1"), "zeros on its diagonal"),
        ("2 2 1\n1 1 1".into(), "--input-format matrix-market"),
        ("2 2 M\n1 1 1/7".into(), "2:7: the denominator is divisible"),
        ("2 2 M\n0 0 0\n1 1 1".into(), "3:1: expected nothing after"),
        (r#"{"size": 2, "entries": [[0, 2, [1]]]}"#.into(), "1:29: 2 is out of range"),
        (r#"{"terms": []}"#.into(), "it is a sequence"),
    ];
    for (file, message) in cases {
        recur("minpoly --prime 7", file).assert_fails(2, message);
    }
}
