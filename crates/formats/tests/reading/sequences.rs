//! What the readers make of sequences, coefficient by coefficient.

use proptest::prelude::*;
use recur::PrimeField;

use formats::SequenceFormat::{self, Auto, BFile, List, Rows};
use formats::{Input, Reader};

/// The terms modulo 101 as `1 2,0 0;…`, or the message; and the notes.
fn read_as(
    bytes: &[u8],
    format: SequenceFormat,
    precision: Option<usize>,
) -> (String, Vec<String>) {
    let mut reader =
        Reader::new().with_prime(101).with_precision(precision).with_sequence_format(format);
    let shown = reader.sequence(Input::bytes("f", bytes)).map_or_else(
        |error| format!("error {error}"),
        |terms| {
            let ring = terms.values().ring().unwrap();
            let (field, d) = (ring.field(), ring.precision());
            let flat = terms.values().to_flat(&ring).unwrap();
            let values: Vec<_> = flat.iter().map(|&c| field.to_i64(c).to_string()).collect();
            let entries: Vec<_> = values.chunks(d).map(|entry| entry.join(" ")).collect();
            entries
                .chunks(terms.components())
                .map(|term| term.join(","))
                .collect::<Vec<_>>()
                .join(";")
        },
    );
    (shown, reader.take_notes().iter().map(ToString::to_string).collect())
}

fn read(text: &str, precision: usize) -> String {
    read_as(text.as_bytes(), Auto, (precision > 0).then_some(precision)).0
}

#[track_caller]
fn assert_all(precision: usize, expected: &str, texts: &[&str]) {
    for text in texts {
        assert_eq!(read(text, precision), expected, "{text:?}");
    }
}

#[test]
fn one_polynomial_in_many_spellings() {
    let spellings = [
        "1 + 2*x - x^2",
        "-x**2+2x+1",
        "1 + 2 x − x²",
        "1+2·t−t^(2)",
        "2 - (1 - ε)^2",
        "1 + x(2 - x)",
        "2 + (x - 1)(1 - x)",
        "102 + 4/2*x + 100 x^{2} + x^3",
        "1.0 + 2.0E+0*x + -x^2",
        "1 + 2$.1 - $.1^2",
        "(1 + 3x + x^2)/(1 + x)",
        "(1 - 2x + 5x^2)^-1",
        "1 + 2*x - x^2 + x^99999999999",
        "1 +\n 2*x\n + -x^2",
        "10100000000000000000000000\\\n00000000000000000001 + 2x - x^2",
        "'1 + 2*x - x^2'",
        "Mod(100, 101)*x^2 + Mod(2, 101)*x + Mod(1, 101)",
        "Poly(-x**2 + 2*x + 1, x, modulus=101)",
        "1 + 2*x - x^2 + O(x^9)",
        "１ + 2x - x^2 (* Mathematica *)",
        "\x1b[0;35m1 + 2x - x^2\x1b[0m",
    ];
    assert_all(3, "1 2 -1", &spellings);
}

#[test]
fn the_text_can_give_the_precision() {
    let texts = [
        "1 + O(x^2), x + O(x^3)",
        "{1 + O[x]^2, x}",
        "[Mod(1, x^2), Mod(x, Mod(1, 101)*x^2)]~",
        "[1 + O(xbar**2), xbar]",
        "# recur: precision = 2\n1\nx\n",
        "2 2\n[1]\n[0 1 7]",
        r#"{"terms": [1, [["0", 1.0, 7]],], "note": "a # \" [", "precision": 2}"#,
    ];
    assert_all(0, "1 0;0 1", &texts);
    assert_all(1, "1;0", &texts);
}

#[test]
fn scalars_in_many_layouts() {
    let layouts = [
        "5\n-1\n0\n7",
        "5, -1, 0, 7",
        "5 -1 0 7",
        "a = 5, -1,\n0, 7",
        "A000001: 5, -1, 0, 7",
        "Domino tilings, 2 by n\n5\n-1\n0\n7",
        "2\t+ 3\n-1\n0\n7",
        "5;-1;0;7",
        "5\t-1\t0\t7\n",
        "[5, -1,\n 0, 7]",
        "{5, -1, 0, 7}",
        "(5, -1, 0, 7)",
        "5, -1, 0,\n7",
        "5, -1,\n0, 7, ...",
        "5, -1, 0,\n7,\n",
        "5,\n-1,\n0,\n7,\n",
        "[5 -1 0 7]",
        "[\n5\n-1\n0\n7\n]",
        "[5; -1; 0; 7]",
        "L := [5, -1, 0, 7];",
        "%3 = [5, -1, 0, 7]",
        "Out[1]= {5, -1, 0, 7}",
        "Matrix([[5], [-1], [0], [7]])",
        "[(5), (-1), (0), (7)]",
        "\u{FEFF}5\r\n-1\r\r0 # zero\n7 // last",
        "```\n5\n-1\n% note\n0\n7\n```",
        "Hard-square counts\n---\n\na(n)\n5\n-1\n0\n7",
        "3 5\n4 -1\n5 0\n6 7\n",
    ];
    assert_all(0, "5;-1;0;7", &layouts);
}

#[test]
fn vectors_in_many_layouts() {
    let layouts = [
        "x, 1\n3, -x",
        "x;1\n3;-x",
        "x\t1\n3\t-x",
        "x,1,\n3,-x,\n,,\n",
        "\"x\",\"1\"\n\"3\",\"-x\"",
        "[[x, 1], [3, -x]]",
        "{{x, 1},\n {3, -x}}",
        "[(x, 1), (3, -x)]",
        "[x, 1; 3, -x]",
        "(x, 1)\n(3, -x)",
        "[x, 1], [3, -x]",
        "x,y\nx,1\n3,-x",
        "sep=;\nx;1\n3;-x",
        "sep=,\na,b\nx,1\n3,-x",
        "[Matrix([\n[x],\n[1]]), Matrix([\n[3],\n[-x]])]",
        "[[x, 1]~, [3, -x]~]",
        "a,b,remark\nx,1,\n3,-x,checked twice",
    ];
    assert_all(2, "0 1,1 0;3 0,0 -1", &layouts);
}

#[test]
fn encodings() {
    let text = "Zählung\r\n1 − x\r\nx\r\n";
    let units = |bom: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        bom.encode_utf16().chain(text.encode_utf16()).flat_map(bytes).collect()
    };
    let wide =
        ["", "\u{FEFF}"].map(|bom| [u16::to_le_bytes, u16::to_be_bytes].map(|f| units(bom, f)));
    for bytes in wide.concat().into_iter().chain([b"Z\xE4hlung\n1 - x # \xB5\nx".to_vec()]) {
        assert_eq!(read_as(&bytes, Auto, Some(2)).0, "1 -1;0 1");
    }
    assert!(read_as(b"1\n\x96x", Auto, Some(2)).0.contains("2:1: expected a number"));
}

#[test]
fn a_guess_is_never_silent() {
    for text in ["count\n1\n2", "0 1\n1 1\n2 2", "7,1,\n3,1,\n"] {
        assert_eq!(read_as(text.as_bytes(), Auto, None).1.len(), 1, "{text:?}");
    }
    assert_eq!(read_as(b"x\n1\n2", Auto, Some(2)), ("0 1;1 0;2 0".into(), vec![]));
}

#[test]
fn the_input_format_settles_a_layout() {
    for text in ["1,5\n2,7", "1\t5\n2\t7", "1, 5,\n2, 7,"] {
        assert!(read(text, 0).contains("input_format"), "{text:?}");
        for (format, expected) in [(Rows, "1,5;2,7"), (List, "1;5;2;7"), (BFile, "5;7")] {
            assert_eq!(read_as(text.as_bytes(), format, None).0, expected);
        }
    }
    assert_eq!(read_as(b"0 1 + x\n1 x", BFile, Some(2)).0, "1 1;0 1");
    assert!(read_as(b"1 5\n3 7", BFile, None).0.contains("2:1: expected the index after 1"));
}

#[test]
fn refusals_name_the_place_and_the_cause() {
    let cases = [
        ("1\n1 + x", 0, "2:5: x occurs, but nothing gives the precision"),
        ("1 + O(x^2)", 3, "1:7: the precision is 2 here, so `precision` can lower"),
        ("1 + O(x^99999999999)", 0, "must be from 1 to"),
        ("x^18446744073709551616", 2, "1:3: an exponent must be below 2^64"),
        ("1\n 3/202", 1, "2:4: the denominator is divisible by the prime 101"),
        ("1/x, x", 2, "1:3: this has no inverse"),
        ("1.23E+15", 1, "may have been rounded"),
        ("1.23E+03", 1, "may have been rounded"),
        ("0.5", 1, "may have been rounded"),
        ("12345678901234568.0", 1, "may have been rounded"),
        ("1,000\n5,000", 1, "1:2: this comma may separate thousands"),
        ("1 x\n2 x^2\n3 x^3", 4, "input_format = b-file"),
        ("7 // 2", 1, "1:4: expected a number"),
        ("7.000", 1, "thousands"),
        ("1, 12, 1,500", 1, "1:9: this comma may separate thousands"),
        ("1,5;2\n3;4", 1, "1:2: a comma inside an entry"),
        ("1\u{A0}500\n2\u{A0}500", 1, "1:2: expected an operator"),
        ("1, 2\n5, 4\n3", 1, "3:1: ragged vectors"),
        ("1,,2", 1, "1:3: this entry is empty"),
        ("1\n(4)\n2", 1, "2:1: a number in brackets"),
        ("1\n4-\n2", 1, "2:3: expected a number"),
        ("1\n#N/A\n2", 1, "2:1: expected a number"),
        ("NaN\n1", 1, "1:1: expected a term, found `NaN`"),
        ("1\n2\nTotal", 1, "`Total` occurs in this entry only"),
        ("n\n1\n2", 2, "skip_lines = 1"),
        ("x\n1\n2", 1, "variable = x"),
        ("1 + y\nx", 2, "2:1: found `x` here and `y` on line 1"),
        ("x x^2 x^3", 9, "1:3: expected an operator"),
        ("[1, 2x\n x^2]", 9, "2:2: expected an operator"),
        ("1 + x\n  - x^2\n2", 3, "2:3: this line may go on"),
        ("1 + e, 2e+10", 2, "1:8: the decimal 2e+10"),
        ("1 5\n2 7\n9 3\n4 4", 1, "only spaces"),
        ("[1 2]\n[3 4]", 2, "only spaces"),
        ("[1 x]\n[2 x]", 2, "only spaces"),
        ("[[[1, 2]], [[3, 4]]]", 2, "1:3: lists are nested too deeply"),
        ("[1, (2]", 1, "1:7: this `]` has no `[`"),
        ("Mod(1, 7)", 1, "the prime is 7 here, but `prime` is 101"),
        ("2 3\n[1 2]\n[3]", 0, "1:3: the header promises 3 terms"),
        ("2 1\n[1-2]", 0, "2:3: expected a space"),
        ("3 3 M\n0 0 0", 0, "this is a matrix"),
        (r#"{"terms": [[1, 2]]}"#, 2, "1:13: expected a list of coefficients"),
        (r#"{"terms": [[[1, 2]]]}"#, 0, "give `precision`"),
        (r#"{"terms": [[[1]], [[1], [2]]]}"#, 1, "1:19: ragged vectors"),
        (r#"{"terms": [], "terms": []}"#, 1, "is repeated"),
        (r#"{"terms": []} {"terms": []}"#, 1, "1:15: expected nothing after"),
        (r#"{"terms": [[[1e30]]]}"#, 1, "may have been rounded"),
    ];
    for (text, precision, expected) in cases {
        let found = read(text, precision);
        assert!(found.starts_with("error f:") && found.contains(expected), "{text:?}: {found}");
    }
}

/// A formula, and its coefficients modulo 101 and x^5 by schoolbook arithmetic.
fn formula() -> impl Strategy<Value = (String, [i64; 5])> {
    fn mul(a: [i64; 5], b: [i64; 5]) -> [i64; 5] {
        std::array::from_fn(|k| (0..=k).map(|i| a[i] * b[k - i]).sum::<i64>() % 101)
    }
    let monomial = (0..300i64, 0..7usize)
        .prop_map(|(c, k)| (format!("{c}*x^{k}"), std::array::from_fn(|i| c * i64::from(i == k))));
    monomial.prop_recursive(5, 40, 2, |inner| {
        (inner.clone(), inner, 0..7).prop_map(|((s, a), (t, b), choice)| match choice {
            0 | 1 => (format!("{s} + {t}"), std::array::from_fn(|i| a[i] + b[i])),
            2 => (format!("{s} - ({t})"), std::array::from_fn(|i| a[i] - b[i])),
            3 => (format!("({s})({t})"), mul(a, b)),
            _ => (
                format!("({s})**{}", choice - 4),
                (4..choice).fold([1, 0, 0, 0, 0], |p, _| mul(p, a)),
            ),
        })
    })
}

proptest! {
    #[test]
    fn formulas_have_their_value((text, coeffs) in formula()) {
        let expected = coeffs.map(|c| ((c + 50).rem_euclid(101) - 50).to_string()).join(" ");
        prop_assert_eq!(read(&text, 5), expected);
    }
}
