//! The half-gcd and greatest common divisors.
//!
//! For deg a > deg b, the remainders r_0 = a, r_1 = b, r_2, … of Euclid's algorithm satisfy
//! (r_j; r_(j+1)) = M·(a; b). The steps that take the degree down by at most k depend only on the
//! top 2k + 1 coefficients, which is what lets the work be halved.

use std::ops::Range;

use ff::Field;

use crate::euclid::Line;
use crate::grid::{Corner, Grid, GridMut};
use crate::poly::{tail, trim};
use crate::{Poly, PolyRing, Update, tuning};

/// A 2×2 matrix, row by row.
pub(crate) type Steps<F> = [Poly<F>; 4];

/// Hears, for each division in turn, the degree of the quotient and the divisor's leading coefficient.
pub(crate) type Observer<'a, F> = &'a mut dyn FnMut(usize, <F as Field>::Elem);

/// The result of [`PolyRing::half_gcd`], which has an example.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct HalfGcd<F: Field> {
    /// The matrix, of determinant ±1, that takes the column (a; b) to `remainders`.
    pub matrix: [[Poly<F>; 2]; 2],
    /// Two consecutive remainders of Euclid's algorithm.
    pub remainders: [Poly<F>; 2],
}

/// The result of [`PolyRing::xgcd`], which has an example: gcd = s·a + t·b.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bezout<F: Field> {
    /// The monic greatest common divisor; zero if both operands are.
    pub gcd: Poly<F>,
    /// The cofactor of a, as Euclid's algorithm gives it.
    pub s: Poly<F>,
    /// The cofactor of b.
    pub t: Poly<F>,
}

impl<F: Field> PolyRing<F> {
    /// Runs Euclid's algorithm from (a, b) until the second remainder has degree below `bound`.
    ///
    /// Half of deg a is the classical bound; others give rational reconstruction. Costs
    /// O(M(n)·log n) for operands of length n.
    ///
    /// ```
    /// # use truncpoly::{ff::*, *};
    /// # let ring = PolyRing::new(Fp32::new(97)?);
    /// let (a, b) = (ring.parse("x^3 - 1")?, ring.parse("x^2 - 1")?);
    /// let HalfGcd { matrix: [_, [s, t]], remainders: [_, rest], .. } = ring.half_gcd(&a, &b, 2);
    /// assert_eq!(rest, ring.parse("x - 1")?);
    /// assert_eq!(ring.add(&ring.mul(&s, &a), &ring.mul(&t, &b)), rest);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn half_gcd(&self, a: &[F::Elem], b: &[F::Elem], bound: usize) -> HalfGcd<F> {
        let mut pair = [Poly::new(a.to_vec()), Poly::new(b.to_vec())];
        let mut steps = self.identity();
        while pair[1].len() >= pair[0].len().max(bound.saturating_add(1)) {
            self.step(&mut pair, &mut steps, &mut |_, _| ());
        }
        if pair[1].len() > bound {
            let more = self.reduce(&pair[0], &pair[1], pair[0].len() - 1 - bound);
            pair = self.apply(&more, &pair[0], &pair[1], 0..pair[0].len() + 1 - more[3].len());
            steps = self.compose(&more, &steps);
        }
        let [s0, t0, s1, t1] = steps;
        HalfGcd { matrix: [[s0, t0], [s1, t1]], remainders: pair }
    }

    /// The monic greatest common divisor with its cofactors, in time O(M(n)·log n).
    ///
    /// ```
    /// # use truncpoly::{ff::*, *};
    /// # let ring = PolyRing::new(Fp32::new(97)?);
    /// let (a, b) = (ring.parse("x^3 - 1")?, ring.parse("x^2 - 1")?);
    /// let Bezout { gcd, s, t, .. } = ring.xgcd(&a, &b);
    /// assert_eq!(ring.add(&ring.mul(&s, &a), &ring.mul(&t, &b)), gcd);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn xgcd(&self, a: &[F::Elem], b: &[F::Elem]) -> Bezout<F> {
        let HalfGcd { matrix: [[s, t], _], remainders: [gcd, _] } = self.half_gcd(a, b, 0);
        let unit = self.leading_inverse(&gcd);
        Bezout { gcd: self.scale(&gcd, unit), s: self.scale(&s, unit), t: self.scale(&t, unit) }
    }

    /// The monic greatest common divisor, or zero if both operands are. Costs O(M(n)·log n).
    ///
    /// ```
    /// # use truncpoly::{ff::*, *};
    /// # let ring = PolyRing::new(Fp32::new(97)?);
    /// let (a, b) = (ring.parse("x^3 - 1")?, ring.parse("x^2 - 1")?);
    /// assert_eq!(ring.gcd(&a, &b), ring.parse("x - 1")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn gcd(&self, a: &[F::Elem], b: &[F::Elem]) -> Poly<F> {
        let (a, b) = (trim(a), trim(b));
        if b.is_empty() {
            return self.monic(a);
        }
        self.monic(&self.last_remainder(b, &self.divide(a, b).1, &mut |_, _| ()))
    }

    /// The last nonzero remainder from trimmed (a, b), deg a > deg b. No cofactors are wanted, so the
    /// matrices of the halves are not multiplied, and the last steps form none.
    pub(crate) fn last_remainder(
        &self,
        a: &[F::Elem],
        b: &[F::Elem],
        observe: Observer<'_, F>,
    ) -> Poly<F> {
        let mut pair = [Poly::new(a.to_vec()), Poly::new(b.to_vec())];
        while pair[1].len() > tuning::gcd_by_halves(&self.field()) {
            let [a, b] = &pair;
            let steps = self.reduce_observed(a, b, self.first_half(a.len() - 1), observe);
            pair = match steps[1].is_zero() {
                true => {
                    observe(a.len() - b.len(), b[b.len() - 1]);
                    [b.clone(), self.divide(a, b).1]
                }
                false => self.apply(&steps, a, b, 0..a.len() + 1 - steps[3].len()),
            };
        }
        let [a, b] = &pair;
        if b.is_empty() {
            return a.clone();
        }
        // The first quotient may still be long.
        observe(a.len() - b.len(), b[b.len() - 1]);
        let (mut upper, mut lower) = (Line::new(b, &[]), Line::new(&self.divide(a, b).1, &[]));
        while !lower.remainder().is_empty() {
            upper.divide(self.field(), &lower, observe);
            std::mem::swap(&mut upper, &mut lower);
        }
        Poly::new(upper.remainder().to_vec())
    }

    /// About half of `drop`, such that the matrices of these steps, and of all their parts, just fill
    /// their transforms.
    fn first_half(&self, drop: usize) -> usize {
        Some(self.fast_len(drop / 2 + 1) - 1).filter(|&half| half < drop).unwrap_or(drop / 2)
    }

    /// The steps from trimmed (a, b), deg a > deg b, to the last remainder of degree ≥ deg a − `drop`.
    pub(crate) fn reduce(&self, a: &[F::Elem], b: &[F::Elem], drop: usize) -> Steps<F> {
        self.reduce_observed(a, b, drop, &mut |_, _| ())
    }

    /// The same, with each division told to `observe`.
    fn reduce_observed(
        &self,
        a: &[F::Elem],
        b: &[F::Elem],
        drop: usize,
        observe: Observer<'_, F>,
    ) -> Steps<F> {
        if b.is_empty() || b.len() + drop < a.len() {
            return self.identity();
        }
        let idle = (a.len() - 1).saturating_sub(2 * drop);
        let (a, b) = (tail(a, idle), tail(b, idle));
        if drop <= tuning::euclid_limit(&self.field()) {
            return self.euclid(a, b, drop, observe);
        }
        let mut steps = self.reduce_observed(a, b, self.first_half(drop), observe);
        let done = steps[3].len() - 1;
        let needed = (a.len() - 1 + done).saturating_sub(2 * drop)..a.len() - done;
        let mut pair = self.apply(&steps, a, b, needed);
        if pair[1].is_zero() || pair[1].len() + drop - done < pair[0].len() {
            return steps;
        }
        self.step(&mut pair, &mut steps, observe);
        let more = self.reduce_observed(&pair[0], &pair[1], drop + 1 - steps[3].len(), observe);
        self.compose(&more, &steps)
    }

    /// [`reduce`](Self::reduce), one division at a time.
    fn euclid(
        &self,
        a: &[F::Elem],
        b: &[F::Elem],
        drop: usize,
        observe: Observer<'_, F>,
    ) -> Steps<F> {
        let field = self.field();
        let (zero, one) = (field.zero(), field.one());
        let (mut upper, mut lower) = (Line::new(a, &[one, zero]), Line::new(b, &[zero, one]));
        while !lower.remainder().is_empty() && lower.remainder().len() + drop >= a.len() {
            upper.divide(field, &lower, observe);
            std::mem::swap(&mut upper, &mut lower);
        }
        [upper.cofactor(0), upper.cofactor(1), lower.cofactor(0), lower.cofactor(1)]
    }

    /// One division.
    fn step(&self, pair: &mut [Poly<F>; 2], steps: &mut Steps<F>, observe: Observer<'_, F>) {
        let (quotient, remainder) = self.divide(&pair[0], &pair[1]);
        observe(quotient.degree().unwrap_or(0), pair[1][pair[1].len() - 1]);
        pair[0] = remainder;
        pair.swap(0, 1);
        for column in 0..2 {
            steps[column] = self.sub(&steps[column], &self.mul(&quotient, &steps[column + 2]));
            steps.swap(column, column + 2);
        }
    }

    fn identity(&self) -> Steps<F> {
        [self.one(), Poly::zero(), Poly::zero(), self.one()]
    }

    /// The coefficients in `range` of steps·(a; b).
    fn apply(
        &self,
        steps: &Steps<F>,
        a: &[F::Elem],
        b: &[F::Elem],
        range: Range<usize>,
    ) -> [Poly<F>; 2] {
        self.left_multiply(steps, [a, b], range)
    }

    fn compose(&self, later: &Steps<F>, earlier: &Steps<F>) -> Steps<F> {
        if *earlier == self.identity() {
            return later.clone();
        }
        let longest = |steps: &Steps<F>| steps.iter().fold(0, |most, entry| entry.len().max(most));
        self.left_multiply(
            later,
            earlier.each_ref().map(Poly::coeffs),
            0..longest(later) + longest(earlier) - 1,
        )
    }

    fn left_multiply<const N: usize>(
        &self,
        steps: &Steps<F>,
        right: [&[F::Elem]; N],
        range: Range<usize>,
    ) -> [Poly<F>; N] {
        let mut outs = [(); N].map(|()| vec![self.field().zero(); range.len()]);
        let left = steps.each_ref().map(|entry| Grid::column(entry));
        let views = outs.iter_mut().map(|out| GridMut::column(out));
        self.mul_matrix_window(
            views,
            Update::Set,
            Corner::row(range.start),
            &left,
            &right.map(Grid::column),
            2,
        );
        outs.map(Poly::new)
    }
}
