//! Sequences with types around them, OEIS entries, bits, series and triangles.

use crate::common::{check, matrix, sequence};
use formats::{Polynomials, Reader, SequenceFormat};

fn reader(format: SequenceFormat) -> Reader {
    Reader::new().with_polynomials(Polynomials::Whole).with_sequence_format(format)
}

#[test]
fn lists_with_types() {
    let integers = [
        "array([ 4, -1,\n        3], dtype=object)",
        "a = np.array([4, -1, 3], dtype=np.int64)",
        "array([ 4., -1.,  3.])",
        "[ 4.e+00 -1.e+00  3.e+00]",
        "[np.int64(4), np.int64(-1), np.int64(3)]",
        "np.int64(4)\nnp.int64(-1)\nnp.int64(3)",
        "[mpz(4), mpz(-1), Fraction(6, 2)]",
        "tensor([ 4, -1,  3], dtype=torch.int32)",
        "0    4\n1   -1\n2    3\nName: a, dtype: int64",
        "3-element Vector{Int64}:\n  4\n -1\n  3",
        "3-element Vector{Rational{BigInt}}:\n 4//1\n -1//1\n 6//2",
        "BigInt[4, -1, 3]",
        "Rational{Int64}[4//1, -1//1, 3//1]",
        "ZZRingElem[4, -1, 3]",
        "vector(ZZ, [4, -1, 3])",
        "Vector[row](3, [4, -1, 3])",
        "c(4, -1, 3)",
        "Array(1..3, [4, -1, 3])",
        "array('i', [4, -1, 3])",
        "Vecsmall([4, -1, 3])",
        "[ Integers() | 4, -1, 3 ]",
        "\\[ 4, -1, 3 ]",
        "( 4 -1  3)",
        "[1]  4 -1\n[3]  3",
        "Lucas numbers, shifted\nARRAY([4, -1, 3], DTYPE=OBJECT)",
    ];
    let residues = [
        "GF([4, 6, 3], order=7)",
        "GF([4, 6,\n    3], order=2^3 - 1)",
        "galois.GF(7)([4, 6, 3])",
        "[GF(4, order=7), GF(6, order=7), GF(3, order=7)]",
        "s := [GF(7) | 4, -1, 3];",
        "[ GF(7)!4, GF(7)!-1, GF(7)(3) ]",
        "vector(GF(7), [4, 6, 3])",
        "Sequence([4, 6, 3], universe=Zmod(7))",
        "Vector(FiniteField(7), 3, [4, 6, 3])",
        "vector(GF(7), (4, 6, 3))",
        "[Mod{7}(4), Mod{7}(6), Mod{7}(3)]",
        "Mod{7}[4, 6, 3]",
        "3-element Vector{Mod{7}}:\n 4\n 6\n 3",
        "[nmod(4, 7), nmod(6, 7), nmod(3, 7)]",
        "[4 mod 7, 6 mod 7, 3 mod 7]",
    ];
    let others = [
        ("[array([1, 2]), array([3, 4], dtype=int8)]", "1,2;3,4"),
        ("array([[1, 2],\n       [3, 4]], dtype=object)", "1,2;3,4"),
        ("Example 2, part 1\nBigInt[1, 2, 3]", "!1:1: this line does not fit the data"),
        ("[( 1 -1), (-2 -3), (4 9)]", "1,-1;-2,-3;4,9"),
        ("[\n    ( 1 -1),\n    (-2  3)\n]", "1,-1;-2,3"),
        ("(5 -1)\n(2 3)", "5,-1;2,3"),
        ("[[1]]\n[1] 5\n\n[[2]]\n[1] 7", "!1:1: this is a list of R"),
        ("matrix(0,2)", "!no terms"),
        ("Matrix(1, 1, 2, 3)", "1;1;2;3"),
        ("Matrix(x, 1)", "0 1;1"),
        ("[Matrix(1), Matrix(2)]", "1;2"),
        ("(-1 -2 -4)", "-1;-2;-4"),
        ("[(1 - 2), (3-5)]", "-1;-2"),
        ("GF([1, 2], order=2^3)", "!8 is not a prime"),
        ("[GF(2, 8) | 1, 0]", "!256 is not a prime"),
        ("array([1, 2, ..., 9], shape=(2000,))", "!1:14: entries are left out"),
        ("9-element Vector{Int64}:\n 1\n ⋮\n 9", "!3:2: entries are left out"),
        ("9-element Vector{Int64}:\n 1\n 2", "!promises 9 terms"),
    ];
    let cases = integers.map(|text| (text, "4;-1;3")).into_iter();
    let cases = cases.chain(residues.map(|text| (text, "4;6;3 mod 7"))).chain(others);
    check(cases, |text| sequence(&mut reader(SequenceFormat::Auto), text));
    assert!(sequence(&mut Reader::new().with_prime(5), residues[0]).contains("the prime is 7"));
}

#[test]
fn what_only_parses_as_a_polynomial_is_refused() {
    let cases = [
        ("[log(2), log(4)]", "!1:2: `log(…)` is no function"),
        ("[1, S(1)/2]", "!1:5: `S(…)` is no function"),
        ("c(1L, -2L)", "!1:4: `L` seems to be the type"),
        ("[1u64, 2u64]", "!`u64` seems to be the type"),
        ("[1.0e+1, 1e-1, 1e-2]", "!1:11: `e` may start an exponent"),
        ("[1.0f0, 2.0f0]", "!`f0` seems to be the type"),
        ("[1_000, 2_000]", "!separate thousands"),
        ("[1, 2*I, 1 + I]", "!imaginary"),
        ("[(1+2j), 3j]", "!imaginary"),
        ("[x2, 1 + x2]", "!may be a power"),
        (" 2\nx  + 1\n 3\nx  + 1", "!1:2: this seems to be an exponent"),
        ("   2\n1 x + 2 x + 3", "!1:4: this seems to be an exponent"),
        ("2020-11-15,1\n2020-11-16,2", "!1:1: this is a date"),
        ("7\n1/5/2020", "!2:1: this is a date"),
        ("[2020 - 11 - 15, 1/2/3]", "1994;1/6"),
        (" 2\n x\n12", "2;0 1;12"),
        ("(\n x,\n 2\n)", "0 1;2"),
        ("       2\n(x + 1) \n1", "!1:8: this seems to be an exponent"),
        ("[I, I^2]", "0 1;0 0 1"),
        ("[j, 2j]", "0 1;0 2"),
        ("[x1, 2*x1]", "0 1;0 2"),
        ("[x(2), 1]", "0 2;1"),
        ("[t(1 + t), 1]", "0 1 1;1"),
        ("[1 + 2L, 3L]", "1 2;0 3"),
        ("[2e+1, e^2]", "1 2;0 0 1"),
        ("[2t+1, 3t-1]", "1 2;-1 3"),
    ];
    let auto = || reader(SequenceFormat::Auto);
    check(cases, |text| sequence(&mut auto(), text));
    let exact =
        [("[1e-1, 1e+2, 1e-10]", "1/10;100;1/10000000000"), ("[e, 2e+1]", "!1:6: this may")];
    check(exact, |text| sequence(&mut auto().with_exact_decimals(true), text));
    let mut named = auto().with_exact_decimals(true).with_variable("e");
    assert_eq!(sequence(&mut named, "[2e+1, e(3)]"), "1 2;0 3");

    let mut truncated = auto().with_precision(2);
    for (text, expected) in [
        ("[2e+1, 3e-1]", "1 2;-1 3"),
        ("2L\n4L", "0 2;0 4"),
        ("[t(2), t(3)]", "0 2;0 3"),
        ("(5 -1), (9 -1)", "4;8"),
        ("(1 -1), (x -1)", "0;-1 1"),
        ("vector(F, [1, 2])", "1;2"),
    ] {
        assert_eq!(sequence(&mut truncated, text), expected);
        assert!(matches!(&truncated.take_notes()[..], [note] if note.is_warning()), "{text}");
    }
    let entries = [("[[sqrt(2), 0], [0, sqrt(3)]]", "!no function"), ("[[1e-3]]", "!exponent")];
    check(entries, |text| matrix(&mut truncated, text));
    assert!(truncated.formulas("f", ["1e-3"]).is_err());
}

#[test]
fn oeis_entries() {
    let cases = [
        ("%I A1 #3\n%S A1 1,2,\n%T A1 3,\n%U A1 4\n%N A1 (* 5,6\n%t A1 7,8\n%O A1 0,2", "1;2;3;4"),
        ("Search: id:a1\r\nShowing 1-1 of 1\r\n\r\n%S A1 1,2\r\n%T A1 3,4\r\n", "1;2;3;4"),
        ("%S 1,1,100\n%t 7,8", "1;1;100"),
        ("%S A1 1,2,3\n%V A1 1,-2,\n%W A1 3", "1;-2;3"),
        ("%S A1 1,2\n%S A2 3,4", "!2:7: this is a second OEIS entry"),
        ("%S A1 1,2,\n%T A1 3,,4", "!2:9: this entry is empty"),
        ("%S A1 1,2\n5, 6, 7", "5;6;7"),
    ];
    check(cases, |text| sequence(&mut reader(SequenceFormat::Auto), text));
}

#[test]
fn bits() {
    let binary = |format| move |text: &str| sequence(&mut reader(format).with_prime(2), text);
    let lone = ["0110\n", "Key stream\n\"0110\"", "0b0110"].map(|text| (text, "0;1;1;0 mod 2"));
    check(lone.into_iter().chain([("011\n010", "1;0 mod 2")]), binary(SequenceFormat::Auto));
    check([("0110", "0 mod 2")], binary(SequenceFormat::List));
    check([("01 1\n0", "0;1;1;0 mod 2"), ("012", "!1:3")], binary(SequenceFormat::Bits));
    assert_eq!(sequence(&mut Reader::new().with_prime(7), "110"), "5 mod 7");
    for text in ["0110", "011\n010"] {
        let mut reader = Reader::new().with_prime(2);
        sequence(&mut reader, text);
        assert_eq!(reader.take_notes().len(), 1);
    }
}

#[test]
fn series() {
    let cases = [
        ("1 + 2*x - x^3/2 + O(x^6)", "1;2;0;-1/2;0;0"),
        ("G(t) = t + 3 t^2 +\n  4 t^3 + ...", "0;1;3;4"),
        ("My series\n1/(1 - z - z^2) + O[z]^6", "1;1;2;3;5;8"),
        ("Mod(3, 7) + Mod(1, 7)*x + O(x^3)", "3;1;0 mod 7"),
        ("n = 3\n1 + x^2", "1;0;1"),
        ("f = Poly(x + 2, x, modulus=7)", "2;1 mod 7"),
        ("1/(1 - x)", "!O(x^D)"),
        ("1 + x, 2", "!1:6"),
    ];
    check(cases, |text| sequence(&mut reader(SequenceFormat::Series), text));
}

#[test]
fn triangles() {
    let pascal = [
        "1\n1 1\n1 2 1",
        "Triangle begins:\n  1;\n  1, 1;\n  1, 2, 1;\n  ...",
        "1,,\n1,1,\n1,2,1",
        "1\t0\t0\n1\t1\t0\n1\t2\t1",
        "[[1], [1, 1], [1, 2, 1]]",
        "[1]\n[1, 1]\n[1, 2, 1]",
        "1; 1, 1; 1, 2, 1",
        "1, 1, 1, 1, 2, 1",
        "1, 1, 1, 1,\n2, 1, 1, 3, ...",
        "0 1\n1 1\n2 1\n3 1\n4 2\n5 1",
        "%S A1 1,1,1,1,\n%T A1 2,1,1",
    ];
    let others = [("1\n1\n1, 1\n1, 2", "1;1;1 1;1 2"), ("1\n1, x", "!2:4: expected a number")];
    let cases = pascal.map(|text| (text, "1;1 1;1 2 1")).into_iter().chain(others);
    check(cases, |text| sequence(&mut reader(SequenceFormat::Triangle), text));
    let mut truncated = reader(SequenceFormat::Triangle).with_precision(2);
    assert_eq!(sequence(&mut truncated, pascal[0]), "1;1 1;1 2");
}

#[test]
fn json_strings_are_as_the_standard_has_them() {
    let cases = [
        ("{\"note\": \"“a”\u{2028}# b\u{85}＼\", \"terms\": [1, \"−2\"]}", "1;-2"),
        ("{“terms”: [1, 2]}", "1;2"),
        (r#"{"\u0070rime": 7, "precisio\u006E": 1, "terms": [[[8, 1]]]}"#, "1 mod 7"),
        (r#"{"terms": [], "term\u0073": []}"#, "!is repeated"),
    ];
    check(cases, |text| sequence(&mut reader(SequenceFormat::Auto), text));
}
