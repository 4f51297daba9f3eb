//! Vector kernels for primes up to 2^64, on eight 64-bit lanes.

use std::arch::x86_64::__m512i;

use super::wide::Sum;
use crate::for_lanes;
use crate::montgomery::Mont64;
use crate::simd::{Avx512, IntLanes};

/// A modulus, spread over the lanes.
#[derive(Clone, Copy)]
pub(crate) struct Wide {
    simd: Avx512,
    modulus: Mont64,
    p: __m512i,
    inverse: __m512i,
}

impl Wide {
    #[inline(always)]
    pub(crate) fn new(simd: Avx512, modulus: Mont64) -> Self {
        Self { simd, modulus, p: simd.splat64(modulus.p), inverse: simd.splat64(modulus.inverse) }
    }

    /// The high words of the products. No partial sum passes (2^32 − 1)² + 2^32 − 1.
    #[inline(always)]
    fn mul_high(self, a: __m512i, b: __m512i) -> __m512i {
        let s = self.simd;
        let (a_high, b_high) = (s.high(a), s.high(b));
        let first = s.add64(s.mul_halves(a_high, b), s.high(s.mul_halves(a, b)));
        let second = s.add64(s.mul_halves(a, b_high), s.low(first));
        s.add64(s.add64(s.mul_halves(a_high, b_high), s.high(first)), s.high(second))
    }

    /// The Montgomery product, given `scaled`, the low word of b·inverse.
    #[inline(always)]
    fn mul(self, a: __m512i, b: __m512i, scaled: __m512i) -> __m512i {
        let multiple = self.mul_high(self.simd.mul_low64(a, scaled), self.p);
        self.simd.sub_mod64(self.mul_high(a, b), multiple, self.p)
    }

    #[inline(always)]
    pub(crate) fn mul_assign(self, y: &mut [u64], x: &[u64]) {
        let (s, x) = (self.simd, &x[..y.len()]);
        for_lanes!(y.len(), 8, |at| {
            let x = s.load64(&x[at()]);
            let product = self.mul(s.load64(&y[at()]), x, s.mul_low64(x, self.inverse));
            s.store64(&mut y[at()], product)
        });
    }

    #[inline(always)]
    pub(crate) fn scale(self, y: &mut [u64], a: u64) {
        let (s, a) = (self.simd, self.simd.splat64(a));
        let scaled = s.mul_low64(a, self.inverse);
        for_lanes!(y.len(), 8, |at| {
            let product = self.mul(s.load64(&y[at()]), a, scaled);
            s.store64(&mut y[at()], product)
        });
    }

    #[inline(always)]
    pub(crate) fn axpy(self, y: &mut [u64], a: u64, x: &[u64]) {
        let (s, x) = (self.simd, &x[..y.len()]);
        let minus_a = s.splat64(self.modulus.sub(0, a));
        let scaled = s.mul_low64(minus_a, self.inverse);
        for_lanes!(y.len(), 8, |at| {
            let product = self.mul(s.load64(&x[at()]), minus_a, scaled);
            let sum = s.sub_mod64(s.load64(&y[at()]), product, self.p);
            s.store64(&mut y[at()], sum)
        });
    }

    #[inline(always)]
    pub(crate) fn dot(self, a: &[u64], b: &[u64]) -> u64 {
        const RUN: usize = 1 << 24;
        let s = self.simd;
        let mut total = Sum::default();
        for (a, b) in a.chunks(RUN).zip(b.chunks(RUN)) {
            // Column i has weight 2^(32·i), and gains less than 2^34 a step.
            let mut columns = [s.splat64(0); 4];
            let b = &b[..a.len()];
            for_lanes!(a.len(), 8, |at| {
                let (a, b) = (s.load64(&a[at()]), s.load64(&b[at()]));
                let (low, high) = (s.mul_halves(a, b), s.mul_halves(s.high(a), s.high(b)));
                let first = s.add64(s.mul_halves(s.high(a), b), s.high(low));
                let second = s.add64(s.mul_halves(a, s.high(b)), s.low(first));
                let high = s.add64(high, s.add64(s.high(first), s.high(second)));
                columns[0] = s.add64(columns[0], s.low(low));
                columns[1] = s.add64(columns[1], s.low(second));
                columns[2] = s.add64(columns[2], s.low(high));
                columns[3] = s.add64(columns[3], s.high(high));
            });
            let columns: [[u64; 8]; 4] = bytemuck::cast(columns);
            let [c0, c1, c2, c3] = columns.map(|lanes| u128::from(lanes.iter().sum::<u64>()));
            total.add(0, c0 + (c1 << 32) + (c2 << 64));
            total.add((c3 >> 32) as u64, c3 << 96);
        }
        total.reduce(self.modulus)
    }
}
