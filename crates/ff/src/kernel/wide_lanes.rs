//! Vector kernels for primes up to 2^64, on 64-bit lanes.

use super::wide::Sum;
use crate::for_lanes;
use crate::montgomery::Mont64;
use crate::simd::IntLanes;

/// A modulus, spread over the lanes.
#[derive(Clone, Copy)]
pub(crate) struct Wide<S: IntLanes> {
    simd: S,
    modulus: Mont64,
    p: S::Int,
    inverse: S::Int,
}

impl<S: IntLanes> Wide<S> {
    #[inline(always)]
    pub(crate) fn new(simd: S, modulus: Mont64) -> Self {
        Self { simd, modulus, p: simd.splat64(modulus.p), inverse: simd.splat64(modulus.inverse) }
    }

    /// The high words of the products. No partial sum passes (2^32 − 1)² + 2^32 − 1.
    #[inline(always)]
    fn mul_high(self, a: S::Int, b: S::Int) -> S::Int {
        let s = self.simd;
        let (a_high, b_high) = (s.high(a), s.high(b));
        let first = s.add64(s.mul_halves(a_high, b), s.high(s.mul_halves(a, b)));
        let second = s.add64(s.mul_halves(a, b_high), s.low(first));
        s.add64(s.add64(s.mul_halves(a_high, b_high), s.high(first)), s.high(second))
    }

    /// The Montgomery product, given `scaled`, the low word of b·inverse.
    #[inline(always)]
    fn mul(self, a: S::Int, b: S::Int, scaled: S::Int) -> S::Int {
        let multiple = self.mul_high(self.simd.mul_low64(a, scaled), self.p);
        self.simd.sub_mod64(self.mul_high(a, b), multiple, self.p)
    }

    /// The product by a fixed residue w, for p < 2^63 (Shoup's method). With `ratio` = ⌊2^64·w/p⌋ the
    /// quotient is short by at most 1, so the remainder is below 2p and its low word is all of it.
    #[inline(always)]
    fn mul_fixed(self, a: S::Int, [w, ratio]: [S::Int; 2]) -> S::Int {
        let s = self.simd;
        let remainder = s.sub64(s.mul_low64(a, w), s.mul_low64(self.mul_high(a, ratio), self.p));
        s.sub_mod64(remainder, self.p, self.p)
    }

    /// The factors of that method for a stored word, if the prime and the lanes suit it. The word is
    /// 2^64·w mod p, so the ratio is an exact quotient.
    #[inline(always)]
    fn fixed(self, word: u64) -> Option<[S::Int; 2]> {
        let (s, m) = (self.simd, self.modulus);
        if S::WIDTH < 8 || m.p == 2 || m.p >> 63 == 1 {
            return None;
        }
        Some([s.splat64(m.decode(word)), s.splat64(word.wrapping_neg().wrapping_mul(m.inverse))])
    }

    #[inline(always)]
    pub(crate) fn mul_assign(self, y: &mut [u64], x: &[u64]) {
        let (s, x) = (self.simd, &x[..y.len()]);
        for_lanes!(y.len(), S::WIDTH, |at| {
            let x = s.load64(&x[at()]);
            let product = self.mul(s.load64(&y[at()]), x, s.mul_low64(x, self.inverse));
            s.store64(&mut y[at()], product)
        });
    }

    #[inline(always)]
    pub(crate) fn scale(self, y: &mut [u64], a: u64) {
        let s = self.simd;
        if let Some(factor) = self.fixed(a) {
            return for_lanes!(y.len(), S::WIDTH, |at| {
                let product = self.mul_fixed(s.load64(&y[at()]), factor);
                s.store64(&mut y[at()], product)
            });
        }
        let a = s.splat64(a);
        let scaled = s.mul_low64(a, self.inverse);
        for_lanes!(y.len(), S::WIDTH, |at| {
            let product = self.mul(s.load64(&y[at()]), a, scaled);
            s.store64(&mut y[at()], product)
        });
    }

    #[inline(always)]
    pub(crate) fn axpy(self, y: &mut [u64], a: u64, x: &[u64]) {
        let (s, x) = (self.simd, &x[..y.len()]);
        let minus_a = self.modulus.sub(0, a);
        if let Some(factor) = self.fixed(minus_a) {
            return for_lanes!(y.len(), S::WIDTH, |at| {
                let product = self.mul_fixed(s.load64(&x[at()]), factor);
                let sum = s.sub_mod64(s.load64(&y[at()]), product, self.p);
                s.store64(&mut y[at()], sum)
            });
        }
        let minus_a = s.splat64(minus_a);
        let scaled = s.mul_low64(minus_a, self.inverse);
        for_lanes!(y.len(), S::WIDTH, |at| {
            let product = self.mul(s.load64(&x[at()]), minus_a, scaled);
            let sum = s.sub_mod64(s.load64(&y[at()]), product, self.p);
            s.store64(&mut y[at()], sum)
        });
    }

    /// Adds the products of a and b to sums in which column i has the weight 2^(32·i). Each column gains
    /// less than 2^34, so `RUN` products fit, and so does their sum over the lanes.
    #[inline(always)]
    fn accumulate(self, columns: &mut [S::Int; 4], a: S::Int, b: S::Int) {
        let s = self.simd;
        let (low, high) = (s.mul_halves(a, b), s.mul_halves(s.high(a), s.high(b)));
        let first = s.add64(s.mul_halves(s.high(a), b), s.high(low));
        let second = s.add64(s.mul_halves(a, s.high(b)), s.low(first));
        let high = s.add64(high, s.add64(s.high(first), s.high(second)));
        columns[0] = s.add64(columns[0], s.low(low));
        columns[1] = s.add64(columns[1], s.low(second));
        columns[2] = s.add64(columns[2], s.low(high));
        columns[3] = s.add64(columns[3], s.high(high));
    }

    #[inline(always)]
    pub(crate) fn dot(self, a: &[u64], b: &[u64]) -> u64 {
        let (s, mut total) = (self.simd, Sum::default());
        for (a, b) in a.chunks(RUN).zip(b.chunks(RUN)) {
            let (mut columns, b) = ([s.splat64(0); 4], &b[..a.len()]);
            for_lanes!(a.len(), S::WIDTH, |at| self.accumulate(
                &mut columns,
                s.load64(&a[at()]),
                s.load64(&b[at()])
            ));
            let lanes: &[u64] = bytemuck::cast_slice(&columns);
            add_columns(
                &mut total,
                std::array::from_fn(|i| lanes[i * S::WIDTH..][..S::WIDTH].iter().sum()),
            );
        }
        total.reduce(self.modulus)
    }

    #[inline(always)]
    pub(crate) fn add_combination(
        self,
        out: &mut [u64],
        weights: &[u64],
        source: &[u64],
        stride: usize,
    ) {
        let (s, m) = (self.simd, self.modulus);
        for (run, weights) in weights.chunks(RUN).enumerate() {
            for_lanes!(out.len(), S::WIDTH, |at| {
                let (mut columns, mut from) = ([s.splat64(0); 4], run * RUN * stride + at().start);
                for &weight in weights {
                    self.accumulate(
                        &mut columns,
                        s.splat64(weight),
                        s.load64(&source[from..][..at().len()]),
                    );
                    from += stride;
                }
                let lanes: &[u64] = bytemuck::cast_slice(&columns);
                for (lane, out) in out[at()].iter_mut().enumerate() {
                    let mut total = Sum::default();
                    add_columns(&mut total, std::array::from_fn(|i| lanes[i * S::WIDTH + lane]));
                    *out = m.add(*out, total.reduce(m));
                }
            });
        }
    }
}

const RUN: usize = 1 << 24;

#[inline(always)]
fn add_columns(total: &mut Sum, columns: [u64; 4]) {
    let [c0, c1, c2, c3] = columns.map(u128::from);
    total.add(0, c0 + (c1 << 32) + (c2 << 64));
    total.add((c3 >> 32) as u64, c3 << 96);
}
