//! The minimal polynomial of a sequence over the field.

use ff::Field;

use crate::poly::{reversed, trim};
use crate::{Poly, PolyRing, tuning};

/// The last two denominators in the continued fraction of G = Σ S_k y^(−k−1).
///
/// ```
/// use truncpoly::PolyRing;
/// use truncpoly::ff::{Field, Fp32};
///
/// let ring = PolyRing::new(Fp32::new(97)?);
/// let found = ring.convergent(&ring.field().elems([0, 1, 1, 2, 3]));
/// assert_eq!((found.last, found.previous), (ring.parse("x^2 - x - 1")?, ring.one()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Convergent<F: Field> {
    /// The monic f of least degree m that cancels the terms.
    pub last: Poly<F>,
    /// The h of degree below m with h·G = polynomial + y^(−m) + O(y^(−m−1)); zero if m is.
    pub previous: Poly<F>,
}

impl<F: Field> PolyRing<F> {
    /// A monic f of least degree with Σ_i f_i·terms\[k + i\] = 0 wherever all those terms exist.
    ///
    /// It is unique when its degree is at most half the number N of terms. Short inputs take the
    /// Berlekamp–Massey iteration, and long ones its half-gcd form, in time O(M(N)·log N).
    ///
    /// ```
    /// # use truncpoly::{ff::*, *};
    /// # let ring = PolyRing::new(Fp32::new(97)?);
    /// assert_eq!(ring.berlekamp_massey(&ring.field().elems([1, 1, 2, 3, 5])), ring.parse("x^2 - x - 1")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn berlekamp_massey(&self, terms: &[F::Elem]) -> Poly<F> {
        self.convergent(terms).last
    }

    /// The result of [`berlekamp_massey`](Self::berlekamp_massey) with the denominator before it, at
    /// the same cost. [`Convergent`] has an example.
    pub fn convergent(&self, terms: &[F::Elem]) -> Convergent<F> {
        if terms.len() <= tuning::ITERATION_LIMIT {
            iterate(self.field(), terms)
        } else {
            by_half_gcd(self, terms)
        }
    }
}

fn iterate<F: Field>(field: F, terms: &[F::Elem]) -> Convergent<F> {
    // `previous` is scaled to leave the discrepancy 1, at the shift `failed_at`.
    let (mut last, mut previous, mut spare) = (vec![field.one()], Vec::new(), Vec::new());
    let mut failed_at = 0;
    for end in 1..=terms.len() {
        let shift = end - last.len();
        let discrepancy = field.dot(&last, &terms[shift..end]);
        if field.is_zero(discrepancy) {
            continue;
        }
        let factor = field.neg(discrepancy);
        if !previous.is_empty() && shift <= failed_at {
            field.axpy(&mut last[failed_at - shift..][..previous.len()], factor, &previous);
            continue;
        }
        // The degree grows to shift + 1.
        spare.clear();
        spare.resize(shift + 2 - last.len(), field.zero());
        spare.extend_from_slice(&last);
        field.axpy(&mut spare[..previous.len()], factor, &previous);
        field.scale(&mut last, field.inv(discrepancy).expect("the discrepancy is nonzero"));
        (previous, last, spare, failed_at) = (last, spare, previous, shift);
    }
    Convergent { last: Poly::new(last), previous: Poly::new(previous) }
}

/// Euclid's algorithm on y^N and Σ S_k y^(N−1−k), whose cofactors are the denominators.
fn by_half_gcd<F: Field>(ring: &PolyRing<F>, terms: &[F::Elem]) -> Convergent<F> {
    let (field, count) = (ring.field(), terms.len());
    let mut power = vec![field.zero(); count + 1];
    power[count] = field.one();
    let series = reversed(terms);
    let [_, mut previous, _, mut last] = ring.reduce(&power, trim(&series), count / 2);

    let order = last.len() - 1;
    if !ring.mul_middle(&last, &series, order..count).is_zero() {
        // The order is above N/2, and one more step reaches it.
        let [upper, lower] =
            [&previous, &last].map(|cofactor| ring.mul_trunc(cofactor, &series, count));
        let (quotient, _) = ring.divide(if order == 0 { &power } else { &upper }, &lower);
        (last, previous) = (ring.sub(&previous, &ring.mul(&quotient, &last)), last);
    }
    if !previous.is_zero() {
        let discrepancy = field.dot(&previous, &terms[last.len() - 2..][..previous.len()]);
        let scale =
            field.inv(discrepancy).expect("the previous denominator fails at the last order");
        previous = ring.scale(&previous, scale);
    }
    Convergent { last: ring.monic(&last), previous }
}
