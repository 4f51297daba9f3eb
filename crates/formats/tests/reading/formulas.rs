//! Formulas that are handed over one by one.

use formats::{ErrorKind, Polynomials, Reader, Values};

fn reader() -> Reader {
    Reader::new().with_polynomials(Polynomials::Whole)
}

fn shown(values: &Values) -> Vec<String> {
    values.to_exact().iter().map(ToString::to_string).collect()
}

#[test]
fn each_text_is_one_entry() {
    let values = reader().formulas("list", ["t", " 1 +\r\n 2 ", "10110011"]).unwrap();
    assert_eq!(shown(&values), ["x", "3", "10110011"]);
    let values = reader().formulas("list", ["1/(1 - x) + O(x^2)", "Mod(9, 7)"]).unwrap();
    assert_eq!((shown(&values), values.prime()), (vec!["1 + x".into(), "2".into()], Some(7)));
    for second in ["", "2 3", "2, 3", "[2]", "(2", "2)", "y", "2\\", "/* 2", "# 2"] {
        let error = reader().formulas("list", ["x", second, "4"]).unwrap_err();
        assert_eq!(error.line(), Some(2), "{second:?}: {error}");
    }
    for texts in [["Rational(1", "2)"], ["sqrt(2)", "sqrt(3)"], ["1", "pi"]] {
        assert!(reader().formulas("list", texts).is_err());
    }
    assert!(reader().formulas("list", ["theta", "theta^2"]).is_ok());
}

#[test]
fn a_second_variable_is_collected() {
    let read = |text| reader().formula_in_y("f", text).map(|read| shown(read.values()));
    assert_eq!(read("y^2 - (1 + x)*y + x^3/2").unwrap(), ["1/2*x^3", "-1 - x", "1"]);
    assert_eq!(read("(x + y)^3").unwrap(), ["x^3", "3*x^2", "3*x", "1"]);
    assert_eq!(read("2y").unwrap(), ["0", "2"]);
    assert_eq!(read("0").unwrap(), ["0"]);
    assert_eq!(read("x^2*y + x + O(x^2)").unwrap(), ["x", "0"]);
    assert_eq!(read("y/(1 - x)").unwrap_err().column(), Some(3));
    assert_eq!(read("x^5000*y^5000").unwrap_err().kind(), ErrorKind::Limit);
    assert!(read("x + y + z").is_err());
}
