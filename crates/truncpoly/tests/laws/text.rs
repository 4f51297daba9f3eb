//! Polynomials to text and back.

use truncpoly::ff::{Field, Fp32, Fp64, Sampler};
use truncpoly::{Error, PolyRing, TruncRing};

#[test]
fn what_is_shown_reads_back() {
    let sampler = &mut Sampler::new(1);
    for (p, len) in
        [2, 3, 9001, u64::MAX - 58].into_iter().flat_map(|p| [0, 1, 2, 50].map(|len| (p, len)))
    {
        let series = TruncRing::new(Fp64::new(p).unwrap(), 50).unwrap();
        let (ring, a) = (series.poly_ring(), series.poly_ring().random(len, sampler));
        assert_eq!(ring.parse(&ring.display(&a).to_string()).unwrap(), a);
        assert_eq!(series.parse(&series.display(&a).to_string()).unwrap(), a);
    }
}

#[test]
fn formulas_have_their_usual_meaning() {
    let ring = PolyRing::new(Fp32::new(97).unwrap());
    for (text, want) in [
        ("-x^2", "-x^2"),
        ("2 x**3 − (1 - x)(1 + x)", "2*x^3 + x^2 - 1"),
        ("0^0 + x^0 - -1", "3"),
        ("1/2*x", "-48*x"),
        ("970000000000000000000000001", "1"),
        ("0*x^5 + 2^96", "1"),
    ] {
        assert_eq!(ring.display(&ring.parse(text).unwrap()).to_string(), want);
    }
}

#[test]
fn faults_are_placed() {
    let ring = PolyRing::new(Fp32::new(97).unwrap());
    let deep = "(".repeat(100);
    for (text, at) in [
        ("", 0),
        ("x +", 3),
        ("1 2", 2),
        ("x2", 1),
        ("1.5", 1),
        ("(x", 2),
        ("x^-1", 2),
        ("1/x", 2),
        ("1/97", 2),
        ("x^2^3", 3),
        ("(1+x)^1000000000", 16),
        ("x^99999999999999999999", 2),
        (&deep, 64),
    ] {
        assert!(
            matches!(ring.parse(text), Err(Error::Parse { offset, .. }) if offset == at),
            "{text}"
        );
    }
}

#[test]
fn debug_says_that_it_shows_words() {
    let field = Fp32::new(97).unwrap();
    assert!(format!("{:?}", PolyRing::new(field).poly([5])).contains("internal word"));
    assert_eq!(format!("{:?}", field.display(field.elem(5))), "5");
}
