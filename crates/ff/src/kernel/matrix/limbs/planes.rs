//! From words to planes, and from sums of products of planes back to words.

use super::scheme::{DIGIT, LIFT, Scheme};
use crate::simd::Lanes;

/// 3·2^51. Next to it, consecutive doubles are consecutive integers.
const ROUNDER: f64 = 6_755_399_441_055_744.0;
const HALF_WORD: f64 = 4_294_967_296.0;

/// A Montgomery word of either width.
pub(super) trait Word: bytemuck::Pod + Into<u64> {
    /// The low and the high halves.
    fn load<S: Lanes>(simd: S, from: &[Self]) -> [S::Float; 2];
    fn store<S: Lanes>(simd: S, to: &mut [Self], value: S::Float);
    fn truncate(value: u64) -> Self;
}

impl Word for u32 {
    #[inline(always)]
    fn load<S: Lanes>(simd: S, from: &[u32]) -> [S::Float; 2] {
        [simd.load_u32(from), simd.splat(0.0)]
    }

    #[inline(always)]
    fn store<S: Lanes>(simd: S, to: &mut [u32], value: S::Float) {
        simd.store_u32(to, value);
    }

    #[inline(always)]
    fn truncate(value: u64) -> u32 {
        value as u32
    }
}

impl Word for u64 {
    #[inline(always)]
    fn load<S: Lanes>(simd: S, from: &[u64]) -> [S::Float; 2] {
        simd.load_u64(from)
    }

    #[inline(always)]
    fn store<S: Lanes>(simd: S, to: &mut [u64], value: S::Float) {
        simd.store_u64(to, value);
    }

    #[inline(always)]
    fn truncate(value: u64) -> u64 {
        value
    }
}

/// The arithmetic of a scheme with `PLANES` planes.
#[derive(Clone, Copy)]
pub(super) struct Limbs<'a, S, const PLANES: usize> {
    pub(super) simd: S,
    pub(super) scheme: &'a Scheme,
}

impl<S: Lanes, const PLANES: usize> Limbs<'_, S, PLANES> {
    /// The planes of some words of the `left` or the right factor, in the first `PLANES` places.
    #[inline(always)]
    pub(super) fn planes<W: Word>(self, from: &[W], left: bool) -> [S::Float; 5] {
        let s = self.simd;
        if PLANES == 5 {
            let [low, middle, top] = self.three_limbs(from);
            let (even, at_two) =
                (s.add(low, top), self.less(low, self.less(middle, top, -2.0), -2.0));
            return [low, s.add(even, middle), s.sub(even, middle), at_two, top];
        }
        let value = self.shrink(self.load(from));
        let [low, high] = self.cut(value, self.scheme.base);
        match PLANES {
            2 if left => [low, high, high, high, high],
            3 => [low, s.add(low, high), high, high, high],
            _ => [value; 5],
        }
    }

    /// The limbs of the residues of least size, lowest first. A word is too long for a double, so its
    /// halves stay apart until the top limb is gone, and every step is exact.
    #[inline(always)]
    fn three_limbs<W: Word>(self, from: &[W]) -> [S::Float; 3] {
        let (s, p, [base, inverse]) = (self.simd, self.scheme.modulus.p, self.scheme.base);
        let [low, high] = W::load(s, from);
        let high = s.mul(high, s.splat(HALF_WORD));
        let wraps = self.round(s.add(high, low), self.scheme.reciprocal);
        let high = self.less(high, wraps, (p >> 32 << 32) as f64);
        let low = self.less(low, wraps, f64::from(p as u32));
        let top = self.round(s.add(high, low), inverse * inverse);
        let [low, middle] =
            self.cut(s.add(self.less(high, top, base * base), low), [base, inverse]);
        [low, middle, top]
    }

    /// Writes the combination of the sums, plus the old content if `keep`.
    #[inline(always)]
    pub(super) fn combine<W: Word>(self, to: &mut [W], sums: &[S::Float; PLANES], keep: bool) {
        if PLANES < 5 {
            self.combine_in_doubles(to, sums, keep);
        } else if S::WIDTH == 8 && self.scheme.modulus.p < 1 << 63 {
            self.combine_in_lanes(bytemuck::cast_slice_mut(to), sums, keep);
        } else {
            self.combine_in_integers(to, sums, keep);
        }
    }

    /// For p < 2^46. Each term has size below p, so their sum is exact.
    #[inline(always)]
    fn combine_in_doubles<W: Word>(self, to: &mut [W], sums: &[S::Float; PLANES], keep: bool) {
        let (s, Scheme { modulus, weights, reciprocal, .. }) = (self.simd, self.scheme);
        let p = s.splat(modulus.p as f64);
        let mut total = if keep { self.load(to) } else { s.splat(0.0) };
        for (&sum, &weight) in sums.iter().zip(weights) {
            let (sum, weight) = (self.shrink(sum), weight as f64);
            let quotient = self.round(sum, weight * reciprocal);
            total = s.add(total, s.residual(sum, s.splat(weight), quotient, p));
        }
        W::store(s, to, s.add_if_below(self.shrink(total), s.splat(0.0), p));
    }

    /// For p < 2^63. Digits have size at most 2^27, so doubles give the quotient by p to within 0.51, and
    /// the low words of the products determine the remainder.
    #[inline(always)]
    fn combine_in_lanes(self, to: &mut [u64], sums: &[S::Float; PLANES], keep: bool) {
        let (s, p) = (self.simd, self.scheme.modulus.p);
        let mut quotient = s.splat(0.0);
        let mut terms = [(quotient, p.wrapping_neg()); 11];
        for (plane, &sum) in sums.iter().enumerate() {
            let digits = self.cut(sum, [DIGIT as f64, 1.0 / DIGIT as f64]);
            for (half, digit) in digits.into_iter().enumerate() {
                let (weight, ratio) = self.scheme.digit_weights[plane][half];
                quotient = s.mul_add(digit, s.splat(ratio), quotient);
                terms[2 * plane + half] = (digit, weight as u64);
            }
        }
        terms[10].0 = self.round(quotient, 1.0);
        s.store_residue(to, &terms, p, keep);
    }

    /// For any p. The lifted sums are below 2^54, so their combination is below 2^57·p.
    #[inline(always)]
    fn combine_in_integers<W: Word>(self, to: &mut [W], sums: &[S::Float; PLANES], keep: bool) {
        let (s, Scheme { modulus, weights, offset, .. }) = (self.simd, self.scheme);
        // Each sum becomes an integer in two steps, as it may be too large for one.
        let mut lifted = [[0; 8]; PLANES];
        for (lifted, &sum) in lifted.iter_mut().zip(sums) {
            let high = s.mul_add(sum, s.splat(0.125), s.splat(ROUNDER));
            let low = s.add(self.less(sum, s.sub(high, s.splat(ROUNDER)), 8.0), s.splat(ROUNDER));
            let halves = [high, low];
            let bits: &[u64] = bytemuck::cast_slice(&halves);
            let bias = LIFT.wrapping_sub(ROUNDER.to_bits().wrapping_mul(9));
            for lane in 0..S::WIDTH {
                lifted[lane] =
                    (bits[lane] << 3).wrapping_add(bits[S::WIDTH + lane]).wrapping_add(bias);
            }
        }
        for (lane, to) in to.iter_mut().enumerate().take(S::WIDTH) {
            let terms =
                lifted.iter().zip(weights).map(|(d, &w)| u128::from(d[lane]) * u128::from(w));
            let value = modulus.reduce(terms.sum::<u128>() + u128::from(*offset));
            *to = W::truncate(if keep { modulus.add((*to).into(), value) } else { value });
        }
    }

    /// The two digits of a in a base that is given with its inverse. The low one has least size.
    #[inline(always)]
    fn cut(self, a: S::Float, [base, inverse]: [f64; 2]) -> [S::Float; 2] {
        let high = self.round(a, inverse);
        [self.less(a, high, base), high]
    }

    /// a·factor rounded to an integer, for a size below 2^51.
    #[inline(always)]
    fn round(self, a: S::Float, factor: f64) -> S::Float {
        let s = self.simd;
        s.sub(s.mul_add(a, s.splat(factor), s.splat(ROUNDER)), s.splat(ROUNDER))
    }

    /// a − multiple·factor.
    #[inline(always)]
    fn less(self, a: S::Float, multiple: S::Float, factor: f64) -> S::Float {
        self.simd.neg_mul_add(multiple, self.simd.splat(factor), a)
    }

    /// The residue of least size, for |a| ≤ 2^52.
    #[inline(always)]
    fn shrink(self, a: S::Float) -> S::Float {
        self.less(a, self.round(a, self.scheme.reciprocal), self.scheme.modulus.p as f64)
    }

    /// Words below 2^52.
    #[inline(always)]
    fn load<W: Word>(self, from: &[W]) -> S::Float {
        let [low, high] = W::load(self.simd, from);
        if PLANES < 3 { low } else { self.less(low, high, -HALF_WORD) }
    }
}
