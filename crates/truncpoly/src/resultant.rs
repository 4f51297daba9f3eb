//! The resultant, from the leading terms of Euclid's remainders, which the half-gcd sees.
//!
//! For remainders r_i of degree n_i, Res(r_(i−1), r_i) is Res(r_i, r_(i+1)) times the sign
//! (−1)^(n_(i−1)·n_i) and the leading coefficient of r_i to the power n_(i−1) − n_(i+1).

use ff::Field;

use crate::PolyRing;
use crate::poly::trim;

impl<F: Field> PolyRing<F> {
    /// The determinant of the Sylvester matrix of a and b, in time O(M(n)·log n).
    ///
    /// For a monic a, this is the product of the values of b at its roots. It is 0 if a or b is zero,
    /// and 1 for two other constants.
    ///
    /// ```
    /// # use truncpoly::{PolyRing, ff::{Field, Fp32}};
    /// let ring = PolyRing::new(Fp32::new(97)?);
    /// let (a, b) = (ring.parse("(x - 1)(x - 2)")?, ring.parse("x^2 + 1")?);
    /// assert_eq!(ring.resultant(&a, &b), ring.field().elem(2 * 5));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn resultant(&self, a: &[F::Elem], b: &[F::Elem]) -> F::Elem {
        let (field, a, b) = (self.field(), trim(a), trim(b));
        let (false, Some(&leading)) = (a.is_empty(), b.last()) else { return field.zero() };
        let factor = |leading, [before, degree, after]: [usize; 3]| {
            let power = match before - after {
                2 => field.mul(leading, leading),
                exponent => field.pow(leading, exponent as u64),
            };
            if before & degree & 1 == 1 { field.neg(power) } else { power }
        };
        let (mut product, mut leading) = (field.one(), leading);
        let (mut before, mut degree) = (a.len() - 1, b.len() - 1);
        self.last_remainder(b, &self.divide(a, b).1, &mut |drop, next| {
            product = field.mul(product, factor(leading, [before, degree, degree - drop]));
            (before, degree, leading) = (degree, degree - drop, next);
        });
        // The last remainder that is not zero is the gcd.
        if degree > 0 { field.zero() } else { field.mul(product, factor(leading, [before, 0, 0])) }
    }
}
