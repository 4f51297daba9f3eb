//! The sparse kernels for primes below 2^31, with a block of vectors across the lanes.

use ff::for_lanes;
use ff::plumbing::{IntLanes, Mont32, Narrow};

use super::Operands;
use super::source::TINY_LIMIT;

/// Sums of products in every 32-bit lane.
#[derive(Clone, Copy)]
pub(super) struct Kernel<S: IntLanes> {
    pub(super) simd: S,
    narrow: Narrow<S>,
    /// Whether p < 2^15, so that products add up in 32-bit lanes.
    pub(super) tiny: bool,
    /// A sum of this many products is below p·2^32.
    direct: usize,
    /// This many products may be added between folds.
    pub(super) run: usize,
}

/// A partial sum: of the even and the odd lanes in 64 bits, and for a tiny modulus of all in 32.
#[derive(Clone, Copy)]
pub(super) struct Sum<S: IntLanes> {
    even: S::Int,
    odd: S::Int,
    short: S::Int,
}

/// The reduced Σ a·b over `let (a, b) = $pair` for `$term` in `0..$count`. A macro, as a closure would
/// not be compiled for the instruction set.
macro_rules! sum_of_products {
    ($kernel:expr, $term:ident in 0..$count:expr => $pair:expr) => {{
        let (kernel, count) = ($kernel, $count);
        let (mut sum, mut start) = (kernel.zero(), 0);
        while start < count {
            let end = count.min(start + kernel.run);
            for $term in start..end {
                let (a, b) = $pair;
                kernel.add_product(kernel.tiny, &mut sum, [a, kernel.simd.high(a)], b);
            }
            kernel.fold(kernel.tiny, &mut sum, count);
            start = end;
        }
        kernel.reduce(sum)
    }};
}
pub(super) use sum_of_products;

impl<S: IntLanes> Kernel<S> {
    pub(super) const LANES: usize = 2 * S::WIDTH;

    /// With `paired`, a word of a tiny modulus holds two values.
    #[inline(always)]
    pub(super) fn new(simd: S, m: Mont32, paired: bool) -> Self {
        let tiny = u64::from(m.p) < TINY_LIMIT;
        let run = match tiny {
            true => (u32::MAX / ((m.p - 1).pow(2) << u32::from(paired))).min(1 << 30) as usize,
            false => m.run_length(),
        };
        let direct = (u32::MAX / m.p) as usize >> u32::from(paired);
        Self { simd, narrow: Narrow::new(simd, m), tiny, direct, run }
    }

    #[inline(always)]
    pub(super) fn zero(self) -> Sum<S> {
        let zero = self.simd.splat32(0);
        Sum { even: zero, odd: zero, short: zero }
    }

    /// Adds a·b, given a and its odd lanes moved down.
    #[inline(always)]
    pub(super) fn add_product(self, tiny: bool, sum: &mut Sum<S>, a: [S::Int; 2], b: S::Int) {
        let s = self.simd;
        if tiny {
            sum.short = s.add32(sum.short, s.dot16(a[0], b));
        } else {
            sum.even = s.add64(sum.even, s.mul_halves(a[0], b));
            sum.odd = s.add64(sum.odd, s.mul_halves(a[1], s.high(b)));
        }
    }

    /// Ends a run in a sum of `count` products, and leaves its lanes below p·2^32.
    #[inline(always)]
    pub(super) fn fold(self, tiny: bool, sum: &mut Sum<S>, count: usize) {
        let (s, Sum { mut even, mut odd, short }) = (self.simd, *sum);
        if tiny {
            (even, odd) = (s.add64(even, s.low(short)), s.add64(odd, s.high(short)));
        }
        if count > self.direct {
            (even, odd) = (self.narrow.fold(even), self.narrow.fold(odd));
        }
        *sum = Sum { even, odd, ..self.zero() };
    }

    #[inline(always)]
    pub(super) fn reduce(self, sum: Sum<S>) -> S::Int {
        self.narrow.reduce(sum.even, sum.odd)
    }

    #[inline(always)]
    pub(super) fn multiply(self, out: &mut [u32], operands: Operands<'_, u32>) {
        if self.tiny { self.rows::<true>(out, operands) } else { self.rows::<false>(out, operands) }
    }

    /// Cuts each row into tiles of four, two or one vectors, and a shorter rest.
    #[inline(always)]
    fn rows<const TINY: bool>(self, out: &mut [u32], operands: Operands<'_, u32>) {
        let Operands { pattern, first_row, width, span, .. } = operands;
        let (lanes, rows) = (Self::LANES, (first_row..).zip(out.chunks_exact_mut(span)));
        if span == lanes {
            for (row, out) in rows {
                self.tile::<TINY, 1>(out, operands, row, 0, &[pattern.powers], lanes);
            }
            return;
        }
        let reach = pattern.reaches(lanes, width, span);
        for (row, out) in rows {
            let mut at = 0;
            while span - at >= 4 * lanes {
                at = self.tile::<TINY, 4>(out, operands, row, at, &reach, lanes);
            }
            if span - at >= 2 * lanes {
                at = self.tile::<TINY, 2>(out, operands, row, at, &reach, lanes);
            }
            while at < span {
                at = self.tile::<TINY, 1>(out, operands, row, at, &reach, lanes.min(span - at));
            }
        }
    }

    /// Writes `N` vectors of `len` positions from `at` on, and returns where they end.
    ///
    /// `reach` has the number of powers for each vector of the row. It rises, so the terms come in
    /// groups that reach the last N, N − 1, … vectors of the tile.
    #[inline(always)]
    fn tile<const TINY: bool, const N: usize>(
        self,
        out: &mut [u32],
        Operands { pattern, values, source, width, .. }: Operands<'_, u32>,
        row: usize,
        at: usize,
        reach: &[usize],
        len: usize,
    ) -> usize {
        let (s, out, reach) =
            (self.simd, &mut out[at..at + N * len], &reach[at / Self::LANES..][..N]);
        let terms = pattern.terms(row, reach[N - 1]);
        let (mut sums, mut term) = ([self.zero(); N], terms.start);
        while term < terms.end {
            let run_end = terms.end.min(term + self.run);
            macro_rules! groups {
                ($($first:literal)*) => {$(if $first < N {
                    let end = run_end.min(pattern.terms(row, reach[$first]).end);
                    while term < end {
                        // SAFETY: the term is one of the pattern, and has a value.
                        let (index, value) = unsafe {
                            (*pattern.indices.get_unchecked(term), *values.get_unchecked(term))
                        };
                        let (start, value) = (index as usize * width + at, s.splat32(value));
                        for vector in $first..N {
                            let start = start + vector * len;
                            // SAFETY: like `out`, the tile ends within the span, which `source` holds
                            // from every index on.
                            let words = s.load32(unsafe { source.get_unchecked(start..start + len) });
                            self.add_product(TINY, &mut sums[vector], [value; 2], words);
                        }
                        term += 1;
                    }
                })*};
            }
            groups!(0 1 2 3);
            for sum in &mut sums {
                self.fold(TINY, sum, terms.len());
            }
        }
        for (vector, sum) in sums.into_iter().enumerate() {
            s.store32(&mut out[vector * len..][..len], self.reduce(sum));
        }
        at + N * len
    }

    #[inline(always)]
    pub(super) fn column_dots(self, out: &mut [u32], a: &[u32], b: &[u32], stride: usize) {
        let (s, width) = (self.simd, out.len());
        for_lanes!(width, Self::LANES, |at| {
            let sum = sum_of_products!(self, row in 0..a.len() / width => {
                (s.load32(&a[row * width..][at()]), s.load32(&b[row * stride..][at()]))
            });
            s.store32(&mut out[at()], sum)
        });
    }
}
