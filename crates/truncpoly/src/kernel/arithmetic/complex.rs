//! Complex numbers in doubles. `Load::fits_complex` bounds the rounding error.

use ff::plumbing::Lanes;

use super::{Arithmetic, Root};

/// Each imaginary part lies `gap` cells after its real part.
#[derive(Clone, Copy)]
pub(in crate::kernel) struct Complex<S> {
    pub(in crate::kernel) simd: S,
    pub(in crate::kernel) gap: usize,
}

impl<S: Lanes> Complex<S> {
    /// a·i, or a/i.
    #[inline(always)]
    fn turn(self, [re, im]: [S::Float; 2], up: bool) -> [S::Float; 2] {
        let negated = self.simd.sub(self.simd.splat(-0.0), if up { im } else { re });
        if up { [negated, re] } else { [im, negated] }
    }
}

impl<S: Lanes> Arithmetic for Complex<S> {
    type Simd = S;
    type Value = [S::Float; 2];
    type Sum = Self::Value;
    const VECTORS: usize = 2;
    const KEEPS_ROOTS: bool = false;
    const RUN: usize = usize::MAX;

    operations! {
        simd(self) -> S = self.simd;
        gap(self) -> usize = self.gap;
        join(self, cells: Self::Value) -> Self::Value = cells;
        split(self, value: Self::Value) -> Self::Value = value;
        inverse(self, a: Self::Value, b: Self::Value, root: Root<Self>) -> [Self::Value; 2] =
            [self.add(a, b), self.mul_root(self.sub(a, b), root)];
        lane_root(self, shared: Root<Self>, lanes: Root<Self>) -> Root<Self> = self.mul_root(shared, lanes);
        add(self, a: Self::Value, b: Self::Value) -> Self::Value =
            [self.simd.add(a[0], b[0]), self.simd.add(a[1], b[1])];
        sub(self, a: Self::Value, b: Self::Value) -> Self::Value =
            [self.simd.sub(a[0], b[0]), self.simd.sub(a[1], b[1])];
        empty(self) -> Self::Sum = self.zero();
        settle(self, sum: Self::Sum) -> Self::Sum = sum;
        finish(self, sum: Self::Sum) -> Self::Value = sum;
    }

    #[inline(always)]
    fn forward(self, a: Self::Value, b: Self::Value, root: Root<Self>) -> [Self::Value; 2] {
        let (s, two) = (self.simd, self.simd.splat(2.0));
        let sum = self.accumulate(a, b, root);
        [sum, [s.mul_sub(two, a[0], sum[0]), s.mul_sub(two, a[1], sum[1])]]
    }

    #[inline(always)]
    fn sibling<const FORWARD: bool>(self, root: Root<Self>) -> Option<Root<Self>> {
        Some(self.turn(root, FORWARD))
    }

    #[inline(always)]
    fn mul_root(self, a: Self::Value, w: Root<Self>) -> Self::Value {
        let s = self.simd;
        [s.mul_sub(a[0], w[0], s.mul(a[1], w[1])), s.mul_add(a[0], w[1], s.mul(a[1], w[0]))]
    }

    /// c = −i.
    #[inline(always)]
    fn wrap<const FORWARD: bool>(self, a: Self::Value) -> Self::Value {
        self.turn(a, !FORWARD)
    }

    #[inline(always)]
    fn accumulate(self, sum: Self::Sum, a: Self::Value, b: Self::Value) -> Self::Sum {
        let s = self.simd;
        let re = s.mul_add(a[0], b[0], s.neg_mul_add(a[1], b[1], sum[0]));
        [re, s.mul_add(a[0], b[1], s.mul_add(a[1], b[0], sum[1]))]
    }
}
