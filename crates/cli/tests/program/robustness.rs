//! Absurd and damaged inputs end with a message.

use formats::plumbing::{Parser, exercise};
use proptest::prelude::*;
use proptest::sample::{Index, select};

#[cfg(target_os = "linux")]
#[test]
fn absurd_inputs_are_refused_under_a_memory_cap() {
    let solve = "annihilator --prime 9001";
    let huge = u64::MAX;
    let banner = "%%MatrixMarket matrix";
    let cases = [
        ("annihilator --prime 7 --precision 99999999999", "x^99999999999".into(), "--precision"),
        (solve, "x^99999999999 + O(x^99999999999)".into(), "must be from 1 to"),
        (solve, "x^16777215 + O(x^16777216)\n".repeat(100), "of memory"),
        (solve, "[".repeat(100_000), "nested deeper"),
        (solve, format!("{}1{}", "(".repeat(100_000), ")".repeat(100_000)), "nested deeper"),
        (solve, format!("{{\"terms\": {}", "[".repeat(100_000)), "nested deeper"),
        (solve, format!("1 {huge} {huge}\n[1]"), "header promises"),
        (solve, "1, 2\n3".into(), "ragged"),
        (solve, String::new(), "empty"),
        (solve, "\x7FELF\x02\x01\x01\0\0\0".into(), "binary"),
        ("annihilator --prime 9000", "1, 1".into(), "not a prime"),
        (
            "annihilator",
            r#"{"prime": 91, "terms": []}"#.into(),
            "1:11: the modulus 91 is not a prime",
        ),
        ("det --prime 7", format!("{huge} {huge} M"), "above the limit"),
        ("det --prime 7", "200000000 200000000 M".into(), "of memory"),
        ("det --prime 7", format!("{banner} coordinate real general\n2 2 {huge}"), "promises"),
        ("det --prime 7", format!("{banner} array real general\n99999999 99999999"), "promises"),
        ("extend --prime 7 --count 1000000000", "1, 1, 1".into(), "of memory"),
        ("generate --prime 7 --order 1000000000", String::new(), "of memory"),
    ];
    for (args, input, message) in cases {
        let script = format!("ulimit -v 1048576 && exec \"$0\" {args} --threads 2");
        let mut shell = std::process::Command::new("sh");
        crate::common::run(shell.args(["-c", &script, crate::common::PROGRAM]), input)
            .assert_fails(2, message);
    }
}

#[test]
fn the_deepest_nesting_allowed_is_read() {
    let term = format!("{}1{}", "(-".repeat(500), ")".repeat(500));
    let found = crate::common::recur("extend --prime 7 --count 1", [&*term; 3].join("\n"));
    assert!(found.text().ends_with("\n1\n"));
}

const SEEDS: [(Parser, &str, u8); 18] = [
    (Parser::Json, "ideal.json", 12),
    (Parser::Json, "matrix.json", 16 + 12),
    (Parser::Json, "sequence.json", 32 + 12),
    (Parser::Text, "paths.txt", 0),
    (Parser::Text, "vectors.csv", 0),
    (Parser::Ntl, "sequence.ntl", 12),
    (Parser::MatrixMarket, "matrix.mtx", 0),
    (Parser::Sms, "matrix.sms", 0),
    (Parser::Sms, "formulas.sms", 3),
    (Parser::Forms, "galois.txt", 3),
    (Parser::Forms, "oeis.txt", 0),
    (Parser::Forms, "bits.txt", 16),
    (Parser::Forms, "series.txt", 32 + 3),
    (Parser::Forms, "triangle.txt", 48),
    (Parser::Table, "numpy.txt", 0),
    (Parser::Table, "sized.txt", 3),
    (Parser::Table, "triples.txt", 0),
    (Parser::Table, "rows.sms", 0),
];

proptest! {
    #![proptest_config(ProptestConfig::with_cases(3000))]

    #[test]
    fn no_damage_makes_a_parser_panic(
        (parser, name, flags) in select(&SEEDS),
        edits in prop::collection::vec((any::<Index>(), select(&b"[](){},;\"\n\t -+*^/.#%\\e0x\xE2"[..])), 1..6),
    ) {
        let mut data = crate::common::sample(name).into_bytes();
        data.push(flags);
        prop_assert!(exercise(parser, &data));
        for (place, byte) in edits {
            let place = place.index(data.len() - 1);
            data[place] = byte;
            exercise(parser, &data);
        }
    }
}
