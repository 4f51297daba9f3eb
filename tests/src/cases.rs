//! Small random inputs, drawn from a seed.

use recur::{BiPoly, BiRing, Field, Ideal, Monomial, Sampler, Sequence, Staircase, TruncRing};

/// Tiny fields, the paper's, one with roots of unity, and the largest of each width.
pub const PRIMES: [u64; 9] =
    [2, 2, 3, 5, 9001, 998_244_353, (1 << 31) - 1, (1 << 32) + 15, u64::MAX - 58];

/// Calls a generic function with the field of the prime in its narrowest storage, at a SIMD level.
#[macro_export]
macro_rules! with_field {
    ($prime:expr, $level:expr, $function:ident($($argument:expr),*)) => {{
        use $crate::cases::reexports::{Field as _, Fp32, Fp64};
        match Fp32::new($prime) {
            Ok(field) => $function(field.with_simd_level($level), $($argument),*),
            Err(_) => $function(Fp64::new($prime).expect("a prime").with_simd_level($level), $($argument),*),
        }
    }};
}

#[doc(hidden)]
pub mod reexports {
    pub use recur::{Field, Fp32, Fp64};
}

/// Coefficients that are dense, sparse, or all in {−1, 0, 1}.
pub fn coeffs<F: Field>(field: F, len: usize, sampler: &mut Sampler) -> Vec<F::Elem> {
    let kind = sampler.index(4);
    let mut draw = || match kind {
        0 if sampler.below(4) > 0 => field.zero(),
        1 => field.elem(sampler.below(3) as i64 - 1),
        _ => field.random(sampler),
    };
    (0..len).map(|_| draw()).collect()
}

/// A polynomial of degree below `len`, whose coefficients x often divides.
pub fn poly<F: Field>(ring: &BiRing<F>, len: usize, sampler: &mut Sampler) -> BiPoly<F> {
    let d = ring.precision();
    let mut flat = coeffs(ring.field(), len * d, sampler);
    let common = sampler.index(d) * sampler.index(2);
    for coeff in flat.chunks_mut(d) {
        coeff[..common.max(sampler.index(d + 1) * sampler.index(2))].fill(ring.field().zero());
    }
    ring.poly_from_flat(flat).expect("whole coefficients")
}

/// A staircase of order at most `order`; it may end in a power of x.
pub fn staircase(precision: usize, order: usize, sampler: &mut Sampler) -> Staircase {
    let mut corners = vec![Monomial { x: 0, y: sampler.index(order + 1) }];
    while let Some(&Monomial { x, y }) = corners.last() {
        let (x, drop) = (x + 1 + sampler.index(3), 1 + sampler.index(3));
        if x >= precision || drop > y || sampler.below(6) == 0 {
            break;
        }
        corners.push(Monomial { x, y: y - drop });
    }
    Staircase::new(precision, corners).expect("corners in order")
}

/// A sequence with precision and order up to `size`: recurrent, damaged, too short, or noise.
pub fn sequence<F: Field>(field: F, size: usize, sampler: &mut Sampler) -> Sequence<F> {
    let ring = TruncRing::new(field, 1 + sampler.index(size)).expect("a small precision");
    let (d, components) = (ring.precision(), [1, 1, 1, 2, 3, 4, 9][sampler.index(7)]);
    let shape = staircase(d, size, sampler);
    let order = shape.order().expect("a monic corner");
    let len = (2 * order + sampler.index(6)).saturating_sub(sampler.index(3));
    let mut flat = match sampler.below(5) {
        0 => coeffs(field, len * components * d, sampler),
        1 => {
            // A recurrence and initial terms with many zeros and repeats.
            let mut flat = coeffs(field, order * components * d, sampler);
            let rule = coeffs(field, order * d, sampler);
            for entry in 0..len * components {
                let term = |k: usize| {
                    ring.mul(&rule[k * d..][..d], &flat[(entry + k * components) * d..][..d])
                };
                let next = (0..order).fold(ring.elem([0]), |sum, k| ring.add(&sum, &term(k)));
                flat.extend((0..d).map(|i| next.coeff(i)));
            }
            flat[..len * components * d].to_vec()
        }
        _ => {
            let ideal = Ideal::random(&BiRing::from_trunc_ring(ring.clone()), &shape, sampler);
            Sequence::random(&ideal, components, len, sampler)
                .expect("a small sequence")
                .as_flat()
                .to_vec()
        }
    };
    if !flat.is_empty() && sampler.below(5) == 0 {
        let place = sampler.index(flat.len());
        flat[place] = field.random(sampler);
    }
    Sequence::new(&ring, components, flat).expect("whole terms")
}

/// Random combinations that generate the same ideal: a unit triangular change, and some more.
pub fn scrambled<F: Field>(ideal: &Ideal<F>, sampler: &mut Sampler) -> Vec<BiPoly<F>> {
    let ring = ideal.ring();
    let mut generators = [ideal.basis(), &[ring.zero()]].concat();
    for _ in 0..6 {
        let (to, from) = (sampler.index(generators.len()), sampler.index(generators.len()));
        if to != from {
            generators[to] =
                ring.add(&generators[to], &ring.mul(&generators[from], &poly(ring, 3, sampler)));
        }
    }
    generators
}
