//! Integers modulo a prime q within 2^40 of 2^48, by 52-bit multiply-adds.
//!
//! A value is the low 52 bits of its cell. The multiplier ignores the others, so they are never
//! cleared, and any value below 16q is exact. A product with a root is below 2q (Shoup's method). So a
//! forward block takes values below 8q to values below 8q, through 12q at most. An inverse block keeps
//! the bound 4q, through 16q at most. A sum of products comes out divided by 2^52.

use std::arch::x86_64::{__m512d, __m512i};

use bytemuck::cast;
use ff::plumbing::{Avx512, Ifma, IntLanes};

use super::{Arithmetic, Root};
use crate::kernel::tables::Prime;

const MASK: u64 = (1 << 52) - 1;

#[derive(Clone, Copy)]
pub(in crate::kernel) struct Fused {
    ifma: Ifma,
    q: u64,
    /// −1/q modulo 2^64.
    minus_inverse: u64,
}

impl Fused {
    #[inline(always)]
    pub(in crate::kernel) fn new(ifma: Ifma, prime: &Prime) -> Self {
        Self { ifma, q: prime.value, minus_inverse: prime.inverse.wrapping_neg() }
    }

    #[inline(always)]
    fn splat(self, value: u64) -> __m512i {
        self.simd().splat64(value)
    }

    /// a − multiple·q.
    #[inline(always)]
    fn less(self, a: __m512i, multiple: __m512i) -> __m512i {
        self.ifma.add_low(a, multiple, self.splat(self.q.wrapping_neg()))
    }

    /// sum + a·root, where the product is below 2q.
    #[inline(always)]
    fn add_product(self, sum: __m512i, a: __m512i, [root, quotient]: Root<Self>) -> __m512i {
        let multiple = self.ifma.add_high(self.splat(0), a, cast(quotient));
        self.less(self.ifma.add_low(sum, a, cast(root)), multiple)
    }

    /// Takes a whole 64-bit word below 2^56 to a value below 2q.
    #[inline(always)]
    fn shrink_word(self, word: __m512i) -> __m512i {
        self.less(word, self.ifma.shift_down::<48>(word))
    }

    /// Takes any 64-bit word to a value below 2q. With `quotient` = 2^76/q, rounded down, the multiple
    /// is short by less than 1 + 2^−11.
    #[inline(always)]
    pub(in crate::kernel) fn reduce_word(self, word: __m512i, quotient: u64) -> __m512i {
        let top = self.ifma.shift_down::<24>(word);
        self.less(word, self.ifma.add_high(self.splat(0), top, self.splat(quotient)))
    }

    /// A value below 12q as a double of size at most 6q.
    #[inline(always)]
    pub(in crate::kernel) fn to_float(self, cells: __m512d) -> __m512d {
        let s = self.simd();
        self.ifma.to_float(s.sub64(s.and(cast(cells), self.splat(MASK)), self.splat(6 * self.q)))
    }
}

impl Arithmetic for Fused {
    type Simd = Avx512;
    type Value = __m512i;
    /// The low and the high halves of the products. Each high one is below 2^50.
    type Sum = [__m512i; 2];
    const RUN: usize = 56;

    operations! {
        simd(self) -> Avx512 = self.ifma.lanes();
        join(self, cells: [__m512d; 2]) -> __m512i = cast(cells[0]);
        split(self, value: __m512i) -> [__m512d; 2] = [cast(value); 2];
        shrink(self, a: __m512i) -> __m512i =
            self.less(a, self.ifma.add_high(self.splat(0), a, self.splat(16)));
        add(self, a: __m512i, b: __m512i) -> __m512i = self.simd().add64(a, b);
        mul_root(self, a: __m512i, root: Root<Self>) -> __m512i = self.add_product(self.splat(0), a, root);
        empty(self) -> Self::Sum = [self.splat(0); 2];
        accumulate(self, sum: Self::Sum, a: __m512i, b: __m512i) -> Self::Sum =
            [self.ifma.add_low(sum[0], a, b), self.ifma.add_high(sum[1], a, b)];
    }

    #[inline(always)]
    fn forward(self, a: __m512i, b: __m512i, root: Root<Self>) -> [__m512i; 2] {
        let sum = self.add_product(a, b, root);
        [sum, self.simd().sub64(self.add(self.add(a, a), self.splat(2 * self.q)), sum)]
    }

    #[inline(always)]
    fn inverse(self, a: __m512i, b: __m512i, root: Root<Self>) -> [__m512i; 2] {
        let difference = self.simd().sub64(self.add(a, self.splat(8 * self.q)), b);
        [self.add(a, b), self.mul_root(difference, root)]
    }

    /// For b below 4q. A radix-3 pass so stays below 12q, and forward, from values below 2q, below 8q.
    #[inline(always)]
    fn sub(self, a: __m512i, b: __m512i) -> __m512i {
        self.simd().sub64(self.add(a, self.splat(4 * self.q)), b)
    }

    /// The lanes hold w·2^52 mod q. If m is that for the product, and k = −m/q mod 2^52, then
    /// (m + k·q)/2^52 is the root and k its quotient.
    #[inline(always)]
    fn lane_root(self, shared: Root<Self>, lanes: Root<Self>) -> Root<Self> {
        let scaled = self.simd().and(self.mul_root(cast(lanes[0]), shared), self.splat(MASK));
        let scaled =
            self.ifma.add_if_above(scaled, self.splat(self.q), self.splat(self.q.wrapping_neg()));
        let quotient = self.ifma.add_low(self.splat(0), scaled, self.splat(self.minus_inverse));
        [cast(self.ifma.add_high(self.splat(1), quotient, self.splat(self.q))), cast(quotient)]
    }

    #[inline(always)]
    fn settle(self, [low, high]: Self::Sum) -> Self::Sum {
        let high = self.shrink_word(self.add(high, self.ifma.shift_down::<52>(low)));
        [self.simd().and(low, self.splat(MASK)), self.simd().and(high, self.splat(MASK))]
    }

    /// Montgomery's reduction.
    #[inline(always)]
    fn finish(self, [low, high]: Self::Sum) -> __m512i {
        let (s, q) = (self.simd(), self.splat(self.q));
        let multiplier =
            self.ifma.add_low(self.splat(0), low, self.splat(self.minus_inverse.wrapping_neg()));
        let high = self.add(self.add(high, q), self.ifma.shift_down::<52>(low));
        self.shrink_word(s.sub64(high, self.ifma.add_high(self.splat(0), multiplier, q)))
    }
}
