//! One division of Euclid's algorithm, in place, for the short operands at the base of the half-gcd.

use ff::Field;

use crate::Poly;
use crate::gcd::Observer;
use crate::poly::trim;

/// A remainder, with its two cofactors if they are tracked.
///
/// Each lies between zeros, so that a quotient of degree 1, which is the rule, takes one pass.
pub(crate) struct Line<F: Field> {
    /// A zero, the trimmed remainder, and a zero.
    remainder: Vec<F::Elem>,
    /// Two zeros, the interleaved cofactors, and two zeros; or nothing.
    cofactors: Vec<F::Elem>,
}

impl<F: Field> Line<F> {
    /// `cofactors` holds two constants, or none.
    pub(crate) fn new(remainder: &[F::Elem], cofactors: &[F::Elem]) -> Self {
        let zeros = [F::Elem::default(); 2];
        let (one, two) = (&zeros[..1], &zeros[..cofactors.len()]);
        Self {
            remainder: [one, remainder, one].concat(),
            cofactors: [two, cofactors, two].concat(),
        }
    }

    pub(crate) fn remainder(&self) -> &[F::Elem] {
        &self.remainder[1..self.remainder.len() - 1]
    }

    pub(crate) fn cofactor(&self, index: usize) -> Poly<F> {
        Poly::new(self.cofactors[2 + index..].iter().step_by(2).copied().collect())
    }

    /// Takes away the multiple of a shorter, nonzero line that leaves the least remainder.
    pub(crate) fn divide(&mut self, field: F, divisor: &Self, observe: Observer<'_, F>) {
        let (by, len) = (&divisor.remainder[..], divisor.remainder().len());
        let degree = self.remainder().len() - len;
        observe(degree, by[len]);
        let scale = field.neg(field.inv(by[len]).expect("a leading coefficient is nonzero"));
        let tracked = divisor.cofactors.len().saturating_sub(2);
        if tracked > 0 {
            self.cofactors.resize(divisor.cofactors.len() + 2 * degree, field.zero());
        }
        // Two coefficients of the quotient at a time, those of x^(k + 1) and x^k.
        for k in (0..degree + 1).step_by(2).rev() {
            let high = field.mul(self.remainder[k + len + 1], scale);
            let next = field.add(self.remainder[k + len], field.mul(high, by[len - 1]));
            let weights = [high, field.mul(next, scale)];
            field.add_combination(&mut self.remainder[k + 1..k + len], &weights, by, 1);
            if tracked > 0 {
                let cofactors = &mut self.cofactors[2 + 2 * k..][..tracked];
                field.add_combination(cofactors, &weights, &divisor.cofactors, 2);
            }
        }
        self.remainder.truncate(trim(&self.remainder[..len]).len().max(1));
        self.remainder.push(field.zero());
    }
}
