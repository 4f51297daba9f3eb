//! Vector kernels for primes below 2^31, on 32-bit lanes.
//!
//! Products are formed apart for even and odd lanes, as 64-bit values.

use crate::for_lanes;
use crate::montgomery::Mont32;
use crate::simd::IntLanes;

/// A modulus, spread over the lanes.
#[derive(Clone, Copy)]
#[allow(missing_debug_implementations)]
pub struct Narrow<S: IntLanes> {
    simd: S,
    modulus: Mont32,
    p: S::Int,
    inverse: S::Int,
    radix: S::Int,
}

impl<S: IntLanes> Narrow<S> {
    const LANES: usize = 2 * S::WIDTH;

    /// Spreads the constants of `modulus`.
    #[inline(always)]
    pub fn new(simd: S, modulus: Mont32) -> Self {
        let Mont32 { p, inverse, radix, .. } = modulus;
        let (p, inverse, radix) = (simd.splat32(p), simd.splat32(inverse), simd.splat32(radix));
        Self { simd, modulus, p, inverse, radix }
    }

    /// As 2p < 2^32, the candidate that is out of range is the larger unsigned word.
    #[inline(always)]
    pub fn add(self, a: S::Int, b: S::Int) -> S::Int {
        let sum = self.simd.add32(a, b);
        self.simd.min32(sum, self.simd.sub32(sum, self.p))
    }

    /// a − b modulo p.
    #[inline(always)]
    pub fn sub(self, a: S::Int, b: S::Int) -> S::Int {
        let difference = self.simd.sub32(a, b);
        self.simd.min32(difference, self.simd.add32(difference, self.p))
    }

    /// Montgomery reduction of 64-bit values below p·2^32, into interleaved 32-bit lanes.
    #[inline(always)]
    pub fn reduce(self, even: S::Int, odd: S::Int) -> S::Int {
        let s = self.simd;
        let even_multiple = s.mul_halves(s.mul_halves(even, self.inverse), self.p);
        let odd_multiple = s.mul_halves(s.mul_halves(odd, self.inverse), self.p);
        self.sub(s.merge_high(even, odd), s.merge_high(even_multiple, odd_multiple))
    }

    /// Takes any 64-bit values to congruent ones below p·2^32.
    #[inline(always)]
    pub fn fold(self, sum: S::Int) -> S::Int {
        let s = self.simd;
        s.add64(s.mul_halves(s.high(sum), self.radix), s.low(sum))
    }

    #[inline(always)]
    fn mul(self, a: S::Int, b: S::Int) -> S::Int {
        let s = self.simd;
        self.reduce(s.mul_halves(a, b), s.mul_halves(s.high(a), s.high(b)))
    }

    #[inline(always)]
    pub(crate) fn add_assign(self, y: &mut [u32], x: &[u32]) {
        let (s, x) = (self.simd, &x[..y.len()]);
        for_lanes!(y.len(), Self::LANES, |at| {
            let sum = self.add(s.load32(&y[at()]), s.load32(&x[at()]));
            s.store32(&mut y[at()], sum)
        });
    }

    #[inline(always)]
    pub(crate) fn sub_assign(self, y: &mut [u32], x: &[u32]) {
        let (s, x) = (self.simd, &x[..y.len()]);
        for_lanes!(y.len(), Self::LANES, |at| {
            let difference = self.sub(s.load32(&y[at()]), s.load32(&x[at()]));
            s.store32(&mut y[at()], difference)
        });
    }

    #[inline(always)]
    pub(crate) fn mul_assign(self, y: &mut [u32], x: &[u32]) {
        let (s, x) = (self.simd, &x[..y.len()]);
        for_lanes!(y.len(), Self::LANES, |at| {
            let product = self.mul(s.load32(&y[at()]), s.load32(&x[at()]));
            s.store32(&mut y[at()], product)
        });
    }

    #[inline(always)]
    pub(crate) fn negate(self, y: &mut [u32]) {
        let s = self.simd;
        for_lanes!(y.len(), Self::LANES, |at| {
            let opposite = self.sub(s.splat32(0), s.load32(&y[at()]));
            s.store32(&mut y[at()], opposite)
        });
    }

    #[inline(always)]
    pub(crate) fn scale(self, y: &mut [u32], a: u32) {
        let (s, a) = (self.simd, self.simd.splat32(a));
        for_lanes!(y.len(), Self::LANES, |at| {
            let product = self.mul(s.load32(&y[at()]), a);
            s.store32(&mut y[at()], product)
        });
    }

    #[inline(always)]
    pub(crate) fn axpy(self, y: &mut [u32], a: u32, x: &[u32]) {
        let (s, a, x) = (self.simd, self.simd.splat32(a), &x[..y.len()]);
        for_lanes!(y.len(), Self::LANES, |at| {
            let sum = self.add(s.load32(&y[at()]), self.mul(s.load32(&x[at()]), a));
            s.store32(&mut y[at()], sum)
        });
    }

    #[inline(always)]
    pub(crate) fn dot(self, a: &[u32], b: &[u32]) -> u32 {
        let (s, m) = (self.simd, self.modulus);
        let run = m.run_length().min(1 << 20) * Self::LANES;
        let (mut even, mut odd) = (s.splat32(0), s.splat32(0));
        for (a, b) in a.chunks(run).zip(b.chunks(run)) {
            let b = &b[..a.len()];
            for_lanes!(a.len(), Self::LANES, |at| {
                let (a, b) = (s.load32(&a[at()]), s.load32(&b[at()]));
                even = s.add64(even, s.mul_halves(a, b));
                odd = s.add64(odd, s.mul_halves(s.high(a), s.high(b)));
            });
            (even, odd) = (self.fold(even), self.fold(odd));
        }
        let lanes = self.reduce(even, odd);
        let pairs = [s.add64(s.low(lanes), s.high(lanes))];
        let total: u64 = bytemuck::cast_slice::<_, u64>(&pairs).iter().sum();
        (total % u64::from(m.p)) as u32
    }

    #[inline(always)]
    pub(crate) fn add_combination(
        self,
        out: &mut [u32],
        weights: &[u32],
        source: &[u32],
        stride: usize,
    ) {
        let s = self.simd;
        if let &[first, second] = weights {
            return self.add_pair(out, [first, second], [source, &source[stride..]]);
        }
        for_lanes!(out.len(), Self::LANES, |at| {
            let (source, len) = (&source[at().start..], at().len());
            let sum = match self.modulus.p {
                ..16384 => self.tiny_combination(weights, source, stride, len),
                _ => self.combination(weights, source, stride, len),
            };
            let sum = self.add(s.load32(&out[at()]), sum);
            s.store32(&mut out[at()], sum)
        });
    }

    /// Two products add up to less than p·2^32, so they need no folding.
    #[inline(always)]
    fn add_pair(self, out: &mut [u32], [a, b]: [u32; 2], [x, y]: [&[u32]; 2]) {
        let (s, x, y) = (self.simd, &x[..out.len()], &y[..out.len()]);
        let (a, b) = (s.splat32(a), s.splat32(b));
        for_lanes!(out.len(), Self::LANES, |at| {
            let (x, y) = (s.load32(&x[at()]), s.load32(&y[at()]));
            let even = s.add64(s.mul_halves(a, x), s.mul_halves(b, y));
            let odd = s.add64(s.mul_halves(a, s.high(x)), s.mul_halves(b, s.high(y)));
            let sum = self.add(s.load32(&out[at()]), self.reduce(even, odd));
            s.store32(&mut out[at()], sum)
        });
    }

    #[inline(always)]
    fn combination(self, weights: &[u32], source: &[u32], stride: usize, len: usize) -> S::Int {
        let s = self.simd;
        let (mut even, mut odd, mut at) = (s.splat32(0), s.splat32(0), 0);
        for weights in weights.chunks(self.modulus.run_length()) {
            for &weight in weights {
                let (weight, x) = (s.splat32(weight), s.load32(&source[at..at + len]));
                even = s.add64(even, s.mul_halves(weight, x));
                odd = s.add64(odd, s.mul_halves(weight, s.high(x)));
                at += stride;
            }
            (even, odd) = (self.fold(even), self.fold(odd));
        }
        self.reduce(even, odd)
    }

    /// For p < 2^14, where 16 products add up in a 32-bit lane.
    #[inline(always)]
    fn tiny_combination(
        self,
        weights: &[u32],
        source: &[u32],
        stride: usize,
        len: usize,
    ) -> S::Int {
        let s = self.simd;
        let (mut even, mut odd, mut at) = (s.splat32(0), s.splat32(0), 0);
        for weights in weights.chunks(16) {
            let mut sum = s.splat32(0);
            for &weight in weights {
                sum = s.add32(sum, s.dot16(s.splat32(weight), s.load32(&source[at..at + len])));
                at += stride;
            }
            (even, odd) = (s.add64(even, s.low(sum)), s.add64(odd, s.high(sum)));
        }
        self.reduce(self.fold(even), self.fold(odd))
    }
}
