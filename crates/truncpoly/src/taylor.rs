//! The derivative and the Taylor shift.

use ff::Field;

use crate::poly::trim;
use crate::{Poly, PolyRing};

/// Up to this many coefficients are shifted by repeated division.
const SYNTHETIC: usize = 16;

impl<F: Field> PolyRing<F> {
    /// The derivative, in linear time.
    ///
    /// ```
    /// let ring = truncpoly::PolyRing::new(truncpoly::ff::Fp32::new(3)?);
    /// assert_eq!(ring.derivative(&ring.parse("x^3 + x^2 + 1")?), ring.parse("2x")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn derivative(&self, a: &[F::Elem]) -> Poly<F> {
        let field = self.field();
        Poly::new(
            (1u64..).zip(a.iter().skip(1)).map(|(k, &c)| field.mul(field.elem(k), c)).collect(),
        )
    }

    /// a(x + `point`), in time O(M(n)) if the degree n is below p, and else O(M(n)·log n).
    ///
    /// ```
    /// # use truncpoly::{PolyRing, ff::{Field, Fp32}};
    /// let ring = PolyRing::new(Fp32::new(97)?);
    /// let shifted = ring.taylor_shift(&ring.parse("x^2 + 1")?, ring.field().elem(3));
    /// assert_eq!(shifted, ring.parse("x^2 + 6x + 10")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn taylor_shift(&self, a: &[F::Elem], point: F::Elem) -> Poly<F> {
        let mut coeffs = trim(a).to_vec();
        if !self.field().is_zero(point) {
            self.shift_in_place(&mut coeffs, point);
        }
        Poly::new(coeffs)
    }

    fn shift_in_place(&self, a: &mut [F::Elem], point: F::Elem) {
        let (field, len) = (self.field(), a.len());
        if len <= SYNTHETIC {
            for k in (0..len).flat_map(|done| (done + 1..len).rev()) {
                a[k - 1] = field.add(a[k - 1], field.mul(point, a[k]));
            }
        } else if len as u64 <= field.characteristic() {
            self.shift_by_factorials(a, point);
        } else {
            self.shift_by_frobenius(a, point);
        }
    }

    /// j!·b_j is the sum of i!·a_i times c^(i − j)/(i − j)!, which is one middle product.
    fn shift_by_factorials(&self, a: &mut [F::Elem], point: F::Elem) {
        let (field, len) = (self.field(), a.len());
        // The three running products are independent, so their steps overlap in the processor.
        let [mut factorials, mut series, mut inverses] = [(); 3].map(|()| vec![field.one(); len]);
        let [mut factorial, mut power, mut falling] = [field.one(); 3];
        let (one, mut up, mut down) = (field.one(), field.zero(), field.elem(len as u64));
        for k in 1..len {
            (up, down) = (field.add(up, one), field.sub(down, one));
            (factorial, power) = (field.mul(factorial, up), field.mul(power, point));
            falling = field.mul(falling, down);
            (factorials[k], series[k], inverses[len - 1 - k]) = (factorial, power, falling);
        }
        field.scale(&mut inverses, field.inv(factorial).expect("the degree is below p"));
        field.mul_assign(&mut factorials, a);
        field.mul_assign(&mut series, &inverses);
        series.reverse();
        self.mul_into(a, &factorials, &series, len - 1);
        field.mul_assign(a, &inverses);
    }

    /// Write a = Σ x^i·a_i(x^p) for i below p. As (x + c)^p = x^p + c^p, each a_i is shifted by c^p,
    /// and then each run of p coefficients by c.
    fn shift_by_frobenius(&self, a: &mut [F::Elem], point: F::Elem) {
        let field = self.field();
        let (prime, power) =
            (field.characteristic() as usize, field.pow(point, field.characteristic()));
        let mut part = Vec::new();
        for first in 0..prime {
            part.clear();
            part.extend(a[first..].iter().step_by(prime));
            self.shift_in_place(&mut part, power);
            a[first..].iter_mut().step_by(prime).zip(&part).for_each(|(to, &c)| *to = c);
        }
        a.chunks_mut(prime).for_each(|run| self.shift_in_place(run, point));
    }
}
