//! Products against values at points, and ideals against their images modulo a prime.

use exact::recur::{BiRing, Field, Fp64, Sampler};
use exact::{Error, Ideal, Options, Polynomial, RBig, Sequence, annihilator};

use crate::long;

fn random(len: usize, words: usize, sampler: &mut Sampler) -> Polynomial {
    let coeff =
        |_| (long(words, sampler) - long(words, sampler)) / RBig::from(1 + sampler.below(6));
    Polynomial::new((0..len).map(coeff))
}

#[test]
fn arithmetic_commutes_with_evaluation() {
    let (sampler, options) = (&mut Sampler::new(1), &Options::default());
    let point = &(RBig::from(-5) / RBig::from(3));
    for (m, n) in [(0, 0), (0, 3), (1, 1), (7, 2), (2, 7), (300, 290)] {
        let (a, b) = (random(m, 1, sampler), random(n, 2, sampler));
        let (at_a, at_b) = (a.eval(point), b.eval(point));
        assert_eq!((&a + &b).eval(point), &at_a + &at_b);
        assert_eq!((&a - &b).eval(point), &at_a - &at_b);
        let product = a.mul(&b, None, options).unwrap();
        assert_eq!(product.eval(point), &at_a * &at_b);
        for precision in [0, 1, 4] {
            let cut = Polynomial::new(product.coeffs().iter().take(precision).cloned());
            assert_eq!(a.mul(&b, Some(precision), options).unwrap(), cut);
        }
        assert_eq!(a.pow(3, None, options).unwrap().eval(point), at_a.pow(3));
        assert_eq!(a.pow(0, None, options).unwrap(), Polynomial::new([1]));
        assert_eq!(a.div_rem(&b).is_none(), b.is_zero());
        if let Some((quotient, rest)) = a.div_rem(&b) {
            assert_eq!(quotient.eval(point) * at_b + rest.eval(point), at_a);
            assert!(rest.coeffs().len() < n);
        }
    }
}

#[test]
fn a_huge_power_is_refused_unless_it_is_cut() {
    let (base, options) = (Polynomial::new([1, 1]), Options::default().with_max_memory(1 << 30));
    assert!(matches!(base.pow(1 << 40, None, &options), Err(Error::MemoryLimit { .. })));
    assert_eq!(base.pow(1 << 40, Some(2), &options), Ok(Polynomial::new([1, 1u64 << 40])));
}

fn polys(lists: &[&[i64]]) -> Vec<Polynomial> {
    lists.iter().map(|list| Polynomial::new(list.iter().copied())).collect()
}

#[test]
fn normal_forms_reduce_to_those_modulo_a_prime() {
    let (sampler, options) = (&mut Sampler::new(2), &Options::default());
    // 2^k + x·3^k + x²·(−1)^k has three corners.
    let term = |k| Polynomial::new([2i64.pow(k), 3i64.pow(k), (-1i64).pow(k)]);
    let terms = Sequence::new(1, (0..8).map(term)).unwrap().with_precision(3).unwrap();
    let ideal = annihilator(&terms, options).unwrap().ideal().clone();
    assert_eq!(ideal.basis().len(), 3);
    assert_eq!(Ideal::from_reduced_basis(3, ideal.basis().to_vec(), options).as_ref(), Ok(&ideal));

    let prime = (1 << 61) - 1;
    let ring = BiRing::new(Fp64::new(prime).unwrap(), 3).unwrap();
    let image = |poly: &[Polynomial]| {
        let residues = Sequence::new(1, poly.to_vec()).unwrap().with_prime(prime).unwrap();
        let residue = |c: &RBig| ring.field().elem(u64::try_from(c.numerator()).unwrap());
        let rows =
            residues.entries().iter().map(|row| Vec::from_iter(row.coeffs().iter().map(residue)));
        ring.poly_from_coeffs(rows)
    };
    let basis = Vec::from_iter(ideal.basis().iter().map(|poly| image(poly)));
    let modular = exact::recur::Ideal::from_basis(&ring, &basis).unwrap();
    for len in 0..9 {
        let poly = Vec::from_iter((0..len).map(|_| random(4, 1, sampler)));
        let form = ideal.normal_form(&poly, options).unwrap();
        assert_eq!(image(&form), modular.normal_form(&image(&poly)));
    }
}

#[test]
fn only_a_reduced_basis_makes_an_ideal() {
    let made = |basis| Ideal::from_reduced_basis(2, basis, &Options::default());
    let (square, line) = (polys(&[&[-1], &[], &[1]]), polys(&[&[0, -1], &[0, 1]]));
    assert!(made(vec![square.clone(), line.clone()]).is_ok());
    for basis in [
        vec![],
        vec![vec![]],
        vec![line.clone()],
        vec![line.clone(), square.clone()],
        vec![polys(&[&[1], &[2]])],
        vec![polys(&[&[0, 0, 1], &[1]])],
        // A tail that is not reduced, and two pairs that leave a remainder.
        vec![polys(&[&[-1, -1], &[0, 1], &[1]]), line],
        vec![square.clone(), polys(&[&[0, -2], &[0, 1]])],
        vec![square, polys(&[&[1], &[0, 1]])],
    ] {
        assert_eq!(made(basis), Err(Error::NotReducedBasis));
    }
}
