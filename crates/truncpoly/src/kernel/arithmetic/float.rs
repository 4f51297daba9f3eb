//! Integers modulo q < 2^49, as signed doubles.
//!
//! In multiples of q, a forward block takes sizes up to 3.2 to sizes up to 3.2, and an inverse block
//! keeps the bound 1.7; no factor of a product reaches 7.

use ff::plumbing::Lanes;

use super::{Arithmetic, Root};
use crate::kernel::tables::Prime;

/// 3·2^51. Next to it, consecutive doubles are consecutive integers.
const ROUNDER: f64 = 6_755_399_441_055_744.0;

/// Rounds a·b to an integer, for |a·b| < 2^51.
#[inline(always)]
pub(in crate::kernel) fn round_product<S: Lanes>(s: S, a: S::Float, b: S::Float) -> S::Float {
    let shift = s.splat(ROUNDER);
    s.sub(s.mul_add(a, b, shift), shift)
}

#[derive(Clone, Copy)]
pub(in crate::kernel) struct Float<S: Lanes> {
    pub(in crate::kernel) simd: S,
    pub(in crate::kernel) q: S::Float,
    pub(in crate::kernel) reciprocal: S::Float,
}

impl<S: Lanes> Float<S> {
    #[inline(always)]
    pub(in crate::kernel) fn new(simd: S, prime: &Prime) -> Self {
        Self { simd, q: simd.splat(prime.float), reciprocal: simd.splat(prime.reciprocal) }
    }

    /// a·b mod q, for |a·b| < 2^51·q. The quotient is off by at most 1/2 + 3·2^−53·|a·b|/q, so
    /// |a| ≤ αq and |b| ≤ q/2 give a result of size at most (1/2 + α/10)·q, for α < 8.
    #[inline(always)]
    pub(in crate::kernel) fn mul(self, a: S::Float, b: S::Float) -> S::Float {
        let s = self.simd;
        s.residual(a, b, round_product(s, s.mul(a, b), self.reciprocal), self.q)
    }
}

impl<S: Lanes> Arithmetic for Float<S> {
    type Simd = S;
    type Value = S::Float;
    type Sum = S::Float;
    /// A product of factors has size at most 0.55q, so 16 of them keep a sum exact.
    const RUN: usize = 16;

    operations! {
        simd(self) -> S = self.simd;
        join(self, cells: [S::Float; 2]) -> S::Float = cells[0];
        split(self, value: S::Float) -> [S::Float; 2] = [value; 2];
        inverse(self, a: S::Float, b: S::Float, root: Root<Self>) -> [S::Float; 2] =
            [self.add(a, b), self.mul(self.sub(a, b), root[0])];
        as_factor(self, a: S::Float) -> S::Float = self.shrink(a);
        lane_root(self, shared: Root<Self>, lanes: Root<Self>) -> Root<Self> =
            [self.mul(shared[0], lanes[0]); 2];
        add(self, a: S::Float, b: S::Float) -> S::Float = self.simd.add(a, b);
        sub(self, a: S::Float, b: S::Float) -> S::Float = self.simd.sub(a, b);
        mul_root(self, a: S::Float, root: Root<Self>) -> S::Float = self.mul(a, root[0]);
        empty(self) -> S::Float = self.simd.splat(-0.0);
        accumulate(self, sum: S::Float, a: S::Float, b: S::Float) -> S::Float =
            self.add(sum, self.mul(a, b));
        settle(self, sum: S::Float) -> S::Float = self.shrink(sum);
        finish(self, sum: S::Float) -> S::Float = self.shrink(sum);
    }

    #[inline(always)]
    fn forward(self, a: S::Float, b: S::Float, root: Root<Self>) -> [S::Float; 2] {
        let product = self.mul(b, root[0]);
        [self.add(a, product), self.sub(a, product)]
    }

    /// To size at most about q/2, for |a| ≤ 15q.
    #[inline(always)]
    fn shrink(self, a: S::Float) -> S::Float {
        self.simd.neg_mul_add(round_product(self.simd, a, self.reciprocal), self.q, a)
    }
}
