//! The sparse kernels for primes below 2^31, with a block of vectors across the lanes.

use super::Operands;
use crate::for_lanes;
use crate::kernel::narrow_lanes::Narrow;
use crate::montgomery::Mont32;
use crate::simd::IntLanes;

/// Sums of products in every 32-bit lane.
#[derive(Clone, Copy)]
pub(super) struct Kernel<S: IntLanes> {
    pub(super) simd: S,
    narrow: Narrow<S>,
    /// Whether p < 2^15, so that products add up in 32-bit lanes.
    pub(super) tiny: bool,
    /// A sum of this many products is below p·2^32, and fits its lane.
    direct: usize,
    /// This many products may be added between folds.
    run: usize,
}

/// The reduced Σ a·b over `let (a, b) = $pair` for `$term` in `$terms`. With `SPLAT`, the lanes of a
/// are all equal. A macro, as a closure would not be compiled for the instruction set.
macro_rules! sum_of_products {
    ($kernel:expr, $tiny:expr, $splat:expr, $term:ident in $terms:expr => $pair:expr) => {{
        let (kernel, terms) = ($kernel, $terms);
        let (s, zero) = (kernel.simd, kernel.simd.splat32(0));
        let (mut even, mut odd, mut start) = (zero, zero, terms.start);
        loop {
            let end = terms.end.min(start + kernel.run());
            let mut sum = zero;
            for $term in start..end {
                let (a, b) = $pair;
                if $tiny {
                    sum = s.add32(sum, s.dot16(a, b));
                } else {
                    even = s.add64(even, s.mul_halves(a, b));
                    odd = s.add64(odd, s.mul_halves(if $splat { a } else { s.high(a) }, s.high(b)));
                }
            }
            if $tiny {
                (even, odd) = (s.add64(even, s.low(sum)), s.add64(odd, s.high(sum)));
            }
            (even, odd) = kernel.fold(terms.len(), even, odd);
            if end == terms.end {
                break kernel.reduce(even, odd);
            }
            start = end;
        }
    }};
}
pub(super) use sum_of_products;

impl<S: IntLanes> Kernel<S> {
    pub(super) const LANES: usize = 2 * S::WIDTH;

    #[inline(always)]
    pub(super) fn new(simd: S, m: Mont32) -> Self {
        let tiny = m.p < 1 << 15;
        let run = if tiny { (u32::MAX / (m.p - 1).pow(2)) as usize } else { m.run_length() };
        let direct = run.min((u32::MAX / m.p) as usize);
        Self { simd, narrow: Narrow::new(simd, m), tiny, direct, run }
    }

    #[inline(always)]
    pub(super) fn run(self) -> usize {
        self.run
    }

    /// Brings partial sums of a sum of `count` products below p·2^32.
    #[inline(always)]
    pub(super) fn fold(self, count: usize, even: S::Int, odd: S::Int) -> (S::Int, S::Int) {
        if count <= self.direct {
            (even, odd)
        } else {
            (self.narrow.fold(even), self.narrow.fold(odd))
        }
    }

    #[inline(always)]
    pub(super) fn reduce(self, even: S::Int, odd: S::Int) -> S::Int {
        self.narrow.reduce(even, odd)
    }

    #[inline(always)]
    pub(super) fn multiply(self, out: &mut [u32], operands: Operands<'_, u32>) {
        if self.tiny { self.rows::<true>(out, operands) } else { self.rows::<false>(out, operands) }
    }

    #[inline(always)]
    fn rows<const TINY: bool>(self, out: &mut [u32], operands: Operands<'_, u32>) {
        let Operands { pattern, values, source, first_row, width, span } = operands;
        let s = self.simd;
        let ends = (1..=span.div_ceil(Self::LANES)).map(|piece| span.min(piece * Self::LANES));
        let reach: Vec<_> = ends.map(|end| pattern.reach(end, width)).collect();
        for (row, out) in (first_row..).zip(out.chunks_exact_mut(span)) {
            for_lanes!(span, Self::LANES, |at| {
                let terms = pattern.terms(row, reach[at().start / Self::LANES]);
                let (indices, values) = (&pattern.indices[terms.clone()], &values[terms]);
                let (source, len) = (&source[at().start..], at().len());
                let sum = sum_of_products!(self, TINY, true, term in 0..indices.len() => {
                    // SAFETY: `values` is as long as `indices`. The lanes end within the span, which
                    // `source` holds from every index on.
                    unsafe {
                        let start = *indices.get_unchecked(term) as usize * width;
                        let words = source.get_unchecked(start..start + len);
                        (s.splat32(*values.get_unchecked(term)), s.load32(words))
                    }
                });
                s.store32(&mut out[at()], sum)
            });
        }
    }

    #[inline(always)]
    pub(super) fn column_dots(self, out: &mut [u32], a: &[u32], b: &[u32], stride: usize) {
        let (s, width) = (self.simd, out.len());
        for_lanes!(width, Self::LANES, |at| {
            let sum = sum_of_products!(self, self.tiny, false, row in 0..a.len() / width => {
                (s.load32(&a[row * width..][at()]), s.load32(&b[row * stride..][at()]))
            });
            s.store32(&mut out[at()], sum)
        });
    }
}
