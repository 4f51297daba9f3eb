use ff::{Field, Fp32, Sampler};
use polymatrix::{Error, PolyMatrixRing};
use proptest::prelude::*;

use crate::oracle;

fn check_round_trip<F: Field>(ring: &PolyMatrixRing<F>, sampler: &mut Sampler, shape: [usize; 3]) {
    let a = oracle::matrix(ring, sampler, shape);
    let text = ring.display(&a).to_string();
    let commas = |line: &str| line.match_indices(", ").map(|(at, _)| at).collect::<Vec<_>>();
    assert_eq!(text.lines().count(), a.rows());
    assert!(text.lines().all(|line| commas(line) == commas(text.lines().next().unwrap())));
    assert_eq!(ring.parse(&text), Ok(a));
}

proptest! {
    #[test]
    fn what_is_shown_is_read_back(shape in [1..5usize, 0..5, 0..12], seed: u64) {
        in_some_field!(seed, check_round_trip(shape));
    }

    #[test]
    fn any_text_is_read_or_refused(text in r"\[{0,2}[\[\],x1^+*( é\n]{0,12}") {
        let result = PolyMatrixRing::new(Fp32::new(97).unwrap()).parse(&text);
        assert!(matches!(result, Ok(_) | Err(Error::Parse { .. })));
    }
}

#[test]
fn layouts_are_free() {
    let ring = PolyMatrixRing::new(Fp32::new(97).unwrap());
    let expected = ring.matrix(2, 2, [vec![1, 1], vec![0], vec![-2], vec![0, 0, 3]]);
    for text in [
        "[[x+1,0],[-2,3x^2]]",
        "\u{feff}[\r\n\t[1 + x, 0,],\r\n\t[−2, 3*x**2],\r\n]\r\n",
        " [ [ x\u{a0}+ 1 , 97 ] , [ 95 , 3 * x * x ] ] ",
    ] {
        assert_eq!(ring.parse(text), expected, "{text}");
    }
    assert_eq!(ring.parse("[]"), ring.identity(0));
}

#[test]
fn faults_have_a_place_and_a_cause() {
    let ring = PolyMatrixRing::new(Fp32::new(97).unwrap());
    let long = format!("[[{}]]", "x^16000000, ".repeat(9));
    for (text, expected) in [
        ("", "line 1, column 1: expected `[`, which opens the matrix"),
        ("[x, 1]", "line 1, column 2: expected `[`, which opens a row"),
        ("[[1, 2],\r\n [3]]", "line 2, column 4: this row has fewer entries than the first"),
        ("[[1],\r[−2, 3]]", "line 2, column 6: this row has more entries than the first"),
        ("[[1]\n [2]]", "line 2, column 2: expected `,` or `]`"),
        ("[[1, 2", "line 1, column 7: expected `,` or `]`"),
        ("[[1 2]]", "line 1, column 5: expected an operator or the end"),
        ("[[1,, 2]]", "line 1, column 5: expected an integer, x or `(`"),
        ("[[1 +\n 1/x]]", "line 2, column 4: this divisor has no inverse"),
        ("[[1]] 2", "line 1, column 7: expected the end after the matrix"),
        (&long, "line 1, column 51: the degrees add up to more than 2^26"),
    ] {
        assert_eq!(ring.parse(text).unwrap_err().to_string(), expected);
    }
}
