//! Integers modulo p < 2^30, two to a cell.
//!
//! A product with a root is below 2p (Shoup's method). Forward values stay below 4p and inverse ones
//! below 2p (Harvey's butterflies). Factors are below p, and a sum of products comes out divided by
//! 2^32, as a product in the field does.

use bytemuck::cast;
use ff::plumbing::IntLanes;

use super::{Arithmetic, Root};
use crate::kernel::tables::Prime;

#[derive(Clone, Copy)]
pub(in crate::kernel) struct Narrow<S> {
    simd: S,
    p: u32,
    /// 1/p modulo 2^32.
    inverse: u32,
}

impl<S: IntLanes> Narrow<S> {
    #[inline(always)]
    pub(in crate::kernel) fn new(simd: S, prime: &Prime) -> Self {
        Self { simd, p: prime.value as u32, inverse: prime.inverse as u32 }
    }

    /// Takes values below 2·`times`·p to values below `times`·p.
    #[inline(always)]
    pub(in crate::kernel) fn below(self, a: S::Int, times: u32) -> S::Int {
        self.simd.min32(a, self.simd.sub32(a, self.simd.splat32(times * self.p)))
    }

    #[inline(always)]
    fn mul_high(self, a: S::Int, b: S::Int) -> S::Int {
        let s = self.simd;
        s.merge_high(s.mul_halves(a, b), s.mul_halves(s.high(a), s.high(b)))
    }
}

impl<S: IntLanes> Arithmetic for Narrow<S> {
    type Simd = S;
    type Value = S::Int;
    /// For the even and the odd points. Settled, each is below 2p·2^32, and 8p² is less than that.
    type Sum = [S::Int; 2];
    const PAIRED: bool = true;
    const SKIPS_ONES: bool = true;
    const RUN: usize = 8;

    operations! {
        simd(self) -> S = self.simd;
        join(self, cells: [S::Float; 2]) -> S::Int = cast(cells[0]);
        split(self, value: S::Int) -> [S::Float; 2] = [cast(value); 2];
        inverse(self, a: S::Int, b: S::Int, root: Root<Self>) -> [S::Int; 2] =
            [self.below(self.add(a, b), 2), self.mul_root(self.sub(a, b), root)];
        as_factor(self, a: S::Int) -> S::Int = self.below(self.below(a, 2), 1);
        regroup(self, a: S::Int, b: S::Int) -> [S::Int; 2] =
            [self.simd.merge_low(a, b), self.simd.merge_high(a, b)];
        add(self, a: S::Int, b: S::Int) -> S::Int = self.simd.add32(a, b);
        sub(self, a: S::Int, b: S::Int) -> S::Int =
            self.simd.sub32(self.add(a, self.simd.splat32(2 * self.p)), b);
        empty(self) -> Self::Sum = [self.simd.splat32(0); 2];
    }

    #[inline(always)]
    fn forward(self, a: S::Int, b: S::Int, root: Root<Self>) -> [S::Int; 2] {
        let (a, product) = (self.below(a, 2), self.mul_root(b, root));
        [self.add(a, product), self.sub(a, product)]
    }

    #[inline(always)]
    fn by_one<const FORWARD: bool>(self, a: S::Int, b: S::Int, _: Root<Self>) -> [S::Int; 2] {
        if FORWARD {
            let (a, b) = (self.below(a, 2), self.below(b, 2));
            return [self.add(a, b), self.sub(a, b)];
        }
        [self.below(self.add(a, b), 2), self.below(self.sub(a, b), 2)]
    }

    /// The lanes hold w·2^32 mod p. If m is that for the product, and k = −m/p mod 2^32, then
    /// (m + k·p)/2^32 is the root and k its quotient.
    #[inline(always)]
    fn lane_root(self, shared: Root<Self>, lanes: Root<Self>) -> Root<Self> {
        let (s, scaled) = (self.simd, self.below(self.mul_root(cast(lanes[0]), shared), 1));
        let quotient = s.mul_low32(scaled, s.splat32(self.inverse.wrapping_neg()));
        [cast(self.add(self.mul_high(quotient, s.splat32(self.p)), s.splat32(1))), cast(quotient)]
    }

    #[inline(always)]
    fn mul_root(self, a: S::Int, [root, quotient]: Root<Self>) -> S::Int {
        let (s, multiple) = (self.simd, self.mul_high(a, cast(quotient)));
        s.sub32(s.mul_low32(a, cast(root)), s.mul_low32(multiple, s.splat32(self.p)))
    }

    #[inline(always)]
    fn accumulate(self, [even, odd]: Self::Sum, a: S::Int, b: S::Int) -> Self::Sum {
        let s = self.simd;
        [s.add64(even, s.mul_halves(a, b)), s.add64(odd, s.mul_halves(s.high(a), s.high(b)))]
    }

    #[inline(always)]
    fn settle(self, [even, odd]: Self::Sum) -> Self::Sum {
        let (s, step) = (self.simd, self.simd.splat64(u64::from(2 * self.p) << 32));
        [s.min32(even, s.sub32(even, step)), s.min32(odd, s.sub32(odd, step))]
    }

    /// Montgomery's reduction.
    #[inline(always)]
    fn finish(self, [even, odd]: Self::Sum) -> S::Int {
        let (s, p) = (self.simd, self.simd.splat32(self.p));
        let multiplier = s.mul_low32(s.merge_low(even, odd), s.splat32(self.inverse));
        let high = self.below(s.merge_high(even, odd), 2);
        self.below(s.sub32(self.add(high, p), self.mul_high(multiplier, p)), 2)
    }
}
