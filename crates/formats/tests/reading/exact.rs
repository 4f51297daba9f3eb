//! Formulas over Q and without a precision.

use crate::common::{check, sequence};
use formats::{Input, Polynomials, Reader};
use proptest::prelude::*;
use recur::{Fp64, TruncRing};

fn reader() -> Reader {
    Reader::new().with_polynomials(Polynomials::Whole)
}

#[test]
fn numbers_stay_exact() {
    let cases = [
        ("123456789012345678901234567890/20, -4/6", "12345678901234567890123456789/2;-2/3"),
        ("(1 - x/2)^3, x^2 - x^2, 0^0, 2^3^2", "1 -3/2 3/4 -1/8;0;1;512"),
        ("1/(2 - x) + O(x^3), (-1)^18446744073709551615", "1/2 1/4 1/8;-1"),
        ("(1 + x)^1000000000 + O(x^3), 0", "1 1000000000 499999999500000000;0"),
        (r#"{"prime": 0, "terms": [[["2/4", 0, "-3", 0]], [[]]]}"#, "1/2 0 -3;0"),
        ("# recur: prime = 0\n1/3", "1/3"),
        ("(1 + x/2)^1000000000 + O(x^2), 0", "1 500000000;0"),
        ("1/0", "!1:3: the denominator is zero"),
        ("1, 9^9^9", "!1:4: over Q, this formula grows past the limit"),
        ("(1 + x)^1000000000", "!degree above the limit"),
        ("(1 + x)^1000000", "!grows past the limit"),
        ("1/(1 - 99*x) + O(x^999999)", "!grows past the limit"),
        ("2^2^64", "!below 2^64"),
    ];
    check(cases, |text| sequence(&mut reader(), text));
    let modulo_seven = [("9^9^9", "1 mod 7"), ("(1 + x)^7, 0", "1 0 0 0 0 0 0 1;0 mod 7")];
    let json = [(r#"{"prime": 0, "terms": ["1/2"]}"#, "4 mod 7")];
    check(modulo_seven.into_iter().chain(json), |text| sequence(&mut reader().with_prime(7), text));
}

fn formula() -> impl Strategy<Value = String> {
    let monomial = (-99..99, 1..9, 0..4).prop_map(|(a, b, k)| format!("({a})/{b}*x^{k}"));
    monomial.prop_recursive(4, 24, 2, |inner| {
        (inner.clone(), inner, 0..5).prop_map(|(s, t, choice)| match choice {
            0 => format!("{s} + {t}"),
            1 => format!("{s} - ({t})"),
            2 => format!("({s})*({t})"),
            3 => format!("({s})/(3 + x*({t}))"),
            _ => format!("({s})^3"),
        })
    })
}

proptest! {
    /// The arithmetic modulo a prime shares nothing with that over Q.
    #[test]
    fn reducing_commutes_with_reading(text in formula(), precision in 1..12usize) {
        let ring = TruncRing::new(Fp64::new(u64::MAX - 58).unwrap(), precision).unwrap();
        let read = |reader: Reader| {
            let terms = reader.with_variable("x").sequence(Input::bytes("f", &text));
            terms.unwrap().to_sequence(&ring).unwrap()
        };
        let expected = read(reader().with_prime(u64::MAX - 58).with_precision(precision));
        prop_assert_eq!(&read(reader().with_precision(precision)), &expected);
        if !text.contains("/(") {
            prop_assert_eq!(&read(reader()), &expected);
            prop_assert_eq!(&read(reader().with_prime(u64::MAX - 58)), &expected);
        }
    }
}
