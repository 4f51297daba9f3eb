//! `guess`, and the commands over Q.

use serde_json::json;

use crate::common::recur;

const PATHS: &str = "1, 1 + x, 1 + 2x, 1 + 3x + x^2, 1 + 4x + 3x^2";

#[test]
fn guess_over_q_and_modulo_two() {
    let expected = json!({
        "prime": 0, "order": 2, "surplus": 1, "recurrence": [["0", "-1"], ["-1"], ["1"]],
        "numerators": [[["1"], ["0", "1"]]], "denominator": [["1"], ["-1"], ["0", "-1"]]
    });
    assert_eq!(recur("guess --format json", PATHS).json(), expected);
    assert_eq!(
        recur("guess --format json --prime 2", PATHS).json()["recurrence"],
        json!([[0, 1], [1], [1]])
    );
    assert!(recur("guess --prime 2", PATHS).text().contains("s(k+2) = s(k+1) + x*s(k)"));
    assert!(recur("guess", "2, 3, 5, 7").stderr.contains("no surplus terms"));
}

#[test]
fn a_numerator_has_brackets_only_if_it_needs_them() {
    for (terms, function) in [
        ("0, 1, 1, 2, 3", "z/(1 - z - z^2)"),
        ("2, 1, 3, 4, 7", "(2 - z)/(1 - z - z^2)"),
        ("0, -2x, -2x, -2x, -2x", "-2*x*z/(1 - z)"),
        ("1 + x, 1 + x, 1 + x", "(1 + x)/(1 - z)"),
        ("1/2, 1/2, 1/2", "(1/2)/(1 - z)"),
        ("1, 2, 0, 0, 0", "1 + 2*z"),
    ] {
        let printed = recur("guess", terms).text();
        assert!(printed.contains(&format!("generating function: {function}\n")), "{printed}");
    }
}

#[test]
fn refusals_say_what_to_do() {
    recur("annihilator", PATHS).assert_fails(2, "`recur guess`");
    recur("guess --precision 3", PATHS).assert_fails(2, "`recur annihilator`");
    recur("guess", "1, 1, 2, 6, 24, 120, 720").assert_fails(3, "order at most 3");
    recur("guess", "1, 9^9^9").assert_fails(2, "limit");
    recur("extend --count 1", "x^2, x, 1").assert_fails(1, "term number 3 is no polynomial");
    recur("extend --index 1000000000000000", "1, 2, 4").assert_fails(1, "memory");
    recur("extend --count 1 --format ntl", "1, 2, 4").assert_fails(2, "--prime");
    recur("annihilator", "1 3\n[1]\n[2]\n[4]").assert_fails(2, "--prime");
    recur("guess 1,2,4", "").assert_fails(2, "standard input");
    recur("det", "[[1, x], [x, 4]]").assert_fails(2, "--precision full");
    recur("rank", "[[1, x], [x, 4]]").assert_fails(2, "--precision 1");
    recur("det --format latex", "[[1]]").assert_fails(2, "for `guess`");
    recur("solve", r#"{"size": 1, "entries": [], "right": [[1]]}"#).assert_fails(4, "no solution");
}

#[test]
fn exact_output_is_read_back() {
    for flags in ["", "--precision 3"] {
        let extend =
            |words: &str, input: &str| recur(&format!("extend {flags} {words}"), input).text();
        let terms = "1, 1/2 - x, 1/4 - x + x^2";
        for format in ["text", "json", "singular", "sage"] {
            let further = extend(&format!("--count 3 --format {format}"), terms);
            assert_eq!(extend("--index 4", &further), extend("--index 7", terms), "{further}");
        }
    }
    for format in ["text", "json", "sms"] {
        let kernel = recur(&format!("kernel --format {format}"), "[[2, 3, 5]]").text();
        assert_eq!(recur("kernel", kernel).text().lines().last(), Some("1, 3/2, 5/2"));
    }
}
