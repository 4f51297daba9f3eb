use std::ops::ControlFlow;

use exact::recur::Sampler;
use exact::{
    Doubt, Error, Monitor, Options, Polynomial, RBig, Recurrence, Sequence, annihilator, guess,
};

use crate::{long, unlucky};

fn of_numbers(numbers: impl IntoIterator<Item: Into<RBig>>) -> Result<Recurrence, Error> {
    guess(&Sequence::from_numbers(numbers), &Options::default())
}

/// s(k+δ) = Σ c_i·s(k+i), from random first terms.
fn follow(coeffs: &[Vec<i64>], len: usize, sampler: &mut Sampler) -> Vec<Polynomial> {
    let mut terms: Vec<Vec<RBig>> = coeffs.iter().map(|_| vec![long(1, sampler)]).collect();
    while terms.len() < len {
        let mut next = Vec::new();
        for (coeff, term) in coeffs.iter().zip(&terms[terms.len() - coeffs.len()..]) {
            next.resize(next.len().max(coeff.len() + term.len() - 1), RBig::ZERO);
            for (i, &c) in coeff.iter().enumerate() {
                next[i..].iter_mut().zip(term).for_each(|(sum, t)| *sum += t * RBig::from(c));
            }
        }
        terms.push(next);
    }
    terms.into_iter().map(Polynomial::new).collect()
}

#[test]
fn long_polynomials_in_every_kind_of_field() {
    let (sampler, options) = (&mut Sampler::new(1), &Options::default());
    let mut draw = || (0..6).map(|_| 2 * sampler.below(50) as i64 - 49).collect();
    let coeffs: Vec<Vec<i64>> = (0..12).map(|_| draw()).collect();
    let terms = follow(&coeffs, 44, sampler);
    let lower = coeffs.iter().map(|coeff| -&Polynomial::new(coeff.clone()));
    let recurrence = Sequence::new(1, lower.chain([Polynomial::new([1])])).unwrap();
    for prime in [None, Some(3), Some(9001), Some(u64::MAX - 58)] {
        let reduced =
            |sequence| prime.into_iter().try_fold(sequence, Sequence::with_prime).unwrap();
        let part = |terms: &[Polynomial]| reduced(Sequence::new(1, terms.to_vec()).unwrap());
        let found = guess(&part(&terms[..40]), options).unwrap();
        assert_eq!(found.coeffs(), reduced(recurrence.clone()).entries());
        assert_eq!(found.next_terms(4, options).unwrap(), part(&terms[40..]));
        assert_eq!(found.term(43, options).unwrap(), part(&terms[43..]).entries());
        assert!(matches!(guess(&part(&terms[..23]), options), Err(Error::NotEnoughTerms { .. })));
    }
}

#[test]
fn few_terms_of_high_degree() {
    let power = |degree| Polynomial::new((0..=degree).map(|i| u8::from(i == degree)));
    let sequence = Sequence::new(1, [0, 400, 800].map(power)).unwrap();
    let found = guess(&sequence, &Options::default()).unwrap();
    assert_eq!(found.to_string(), "s(k+1) = x^400*s(k)");
}

#[test]
fn fractions_of_every_size_are_reconstructed() {
    let sampler = &mut Sampler::new(2);
    for (above, below) in [(0, 1), (1, 1), (2, 3), (1, 40), (40, 1), (150, 150)] {
        let ratio = -long(above, sampler) / long(below, sampler);
        let found = of_numbers([RBig::ONE, ratio.clone(), &ratio * &ratio]).unwrap();
        let [low, high] = [0, 1].map(|i| &found.coeffs()[i].coeffs()[0]);
        assert_eq!(
            (-low, high.clone()),
            (ratio.numerator().clone().into(), ratio.denominator().clone().into())
        );
    }
}

#[test]
fn fixed_primes_fool_nothing() {
    let (m, options) = (unlucky(), Options::default());
    let hidden = (0..5).map(|k| RBig::from(1 << k) + &m * RBig::from(3i64.pow(k)));
    assert_eq!(of_numbers(hidden.clone()).unwrap().to_string(), "s(k+2) = 5*s(k+1) - 6*s(k)");
    assert_eq!(annihilator(&Sequence::from_numbers(hidden), &options).unwrap().order(), 2);
    // Modulo those primes these are 0, 0, 1, which have no recurrence.
    let falling = [&m * &m, m.clone(), RBig::ONE];
    assert_eq!(of_numbers(falling.clone()).unwrap().order(), 1);
    assert_eq!(annihilator(&Sequence::from_numbers(falling), &options).unwrap().order(), 1);
    let broken = [1, 2, 4].map(RBig::from).into_iter().chain([m + RBig::from(8)]);
    assert!(matches!(of_numbers(broken), Err(Error::NotEnoughTerms { terms: 4, .. })));
}

#[test]
fn far_terms_are_given_if_they_fit_and_refused_if_not() {
    let (options, far) = (Options::default().with_max_memory(1 << 30), 10u128.pow(30));
    let squares = of_numbers([0, 1, 4, 9, 16, 25, 36]).unwrap();
    assert_eq!(
        squares.term(far, &options).unwrap(),
        [Polynomial::new([RBig::from(far) * RBig::from(far)])]
    );
    let periodic = of_numbers([1, 2, 7, 1, 2, 7, 1]).unwrap();
    assert_eq!(periodic.term(u128::MAX, &options).unwrap(), [Polynomial::new([1])]);

    // (1 + x/2)^k modulo x² stays small, and the whole polynomial does not.
    let half = RBig::ONE / RBig::from(2);
    let powers = [vec![RBig::ONE], vec![RBig::ONE, half.clone()]].map(Polynomial::new);
    let powers = Sequence::new(1, powers).unwrap();
    let truncated = annihilator(&powers.clone().with_precision(2).unwrap(), &options).unwrap();
    assert_eq!(
        truncated.term(far, &options).unwrap(),
        [Polynomial::new([RBig::ONE, RBig::from(far) * half])]
    );
    let growing = [guess(&powers, &options), of_numbers([0, 1, 1, 2, 3]), of_numbers([4, 2, 1])];
    for found in growing.map(Result::unwrap) {
        assert!(matches!(found.term(1 << 36, &options), Err(Error::MemoryLimit { .. })));
        assert!(matches!(found.next_terms(1 << 20, &options), Err(Error::MemoryLimit { .. })));
    }
}

#[test]
fn edges_and_refusals() {
    let options = Options::default();
    assert_eq!(of_numbers([0; 0]).unwrap().to_string(), "s(k) = 0");
    assert_eq!(of_numbers([5, 0, 0]).unwrap().doubt(), Some(Doubt::OnlyZeros));
    assert_eq!(of_numbers([1, 2, 4]).unwrap().doubt(), None);
    let falling = Sequence::new(1, [[0, 0, 1], [0, 1, 0], [1, 0, 0]].map(Polynomial::new)).unwrap();
    let found = guess(&falling, &options).unwrap();
    assert_eq!(found.to_string(), "x*s(k+1) = s(k)");
    assert!(matches!(found.next_terms(1, &options), Err(Error::NotPolynomial { index: 3, .. })));

    assert!(matches!(annihilator(&falling, &options), Err(Error::NoPrecision)));
    let truncated = falling.clone().with_precision(2).unwrap();
    assert!(matches!(guess(&truncated, &options), Err(Error::Truncated { .. })));
    assert!(matches!(truncated.with_precision(3), Err(Error::Precision { .. })));
    assert!(matches!(falling.clone().with_prime(9), Err(Error::Field(_))));
    assert!(matches!(Sequence::new(0, []), Err(Error::Ragged { .. })));
    let cancelling = options.with_monitor(Monitor::new(|_| ControlFlow::Break(())));
    assert!(matches!(guess(&falling, &cancelling), Err(Error::Cancelled(_))));
}
