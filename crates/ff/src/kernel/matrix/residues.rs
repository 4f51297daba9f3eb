//! The dense product for primes of 47 to 61 bits, by three multiply-adds for each term.
//!
//! The factors are residues of least size, and S is a sum of k of their products over the integers.
//! One 52-bit multiply-add gives S modulo 2^52, a second gives it modulo M = 2^26 − 1, and one in
//! doubles gives it to within 2^51·M. Together these determine S = low + 2^52·(middle + M·top).

use std::arch::x86_64::{__m512d, __m512i};
use std::cell::Cell;

use bytemuck::cast;

use super::{Kernel, Product, Tile, run};
use crate::matrix::{Layout, tuning};
use crate::montgomery::Mont64;
use crate::plumbing::Modulus;
use crate::simd::{Ifma, IntLanes, Isa, Lanes};
use crate::{dispatch, each, for_lanes};

/// The product of two residues modulo M fits 52 bits, and 2^52 is 1 modulo M.
const M: u64 = (1 << 26) - 1;
const LOW_BITS: u64 = (1 << 52) - 1;
/// Added to `top`, whose size is below 2^48, to make it unsigned.
const LIFT: u64 = 1 << 50;
/// The vectors for one of the three forms of a packed row.
const FORM_LEN: usize = tuning::RESIDUE_DEPTH / 8;

/// Computes the product if the prime and the processor allow it, or else hands it back.
pub(super) fn try_product(
    isa: Isa,
    modulus: Modulus,
    product: Product<'_, u64>,
) -> Option<Product<'_, u64>> {
    match (isa.ifma(), modulus) {
        (Some(token), Modulus::Wide(m)) if tuning::RESIDUE_PRIMES.contains(&m.p) => {
            let constants = &Constants::of(m);
            dispatch!(@ifma token, ifma, run(Residues { ifma, constants }, product));
            None
        }
        _ => Some(product),
    }
}

#[derive(Clone, Copy)]
struct Constants {
    p: u64,
    /// The longest sum that the doubles determine.
    depth: usize,
    /// The weights w of `low`, `middle` and `top` modulo p, with 1/R, each beside ⌊2^52·w/p⌋.
    weights: [[u64; 2]; 3],
    /// −`LIFT` times the weight of `top`, modulo p.
    offset: u64,
}

impl Constants {
    /// Each thread remembers those of its last prime, as small products come in long runs.
    fn of(m: Mont64) -> Self {
        thread_local! {
            static LAST: Cell<Option<Constants>> = const { Cell::new(None) };
        }
        let constants = LAST.get().filter(|last| last.p == m.p).unwrap_or_else(|| Self::new(m));
        LAST.set(Some(constants));
        constants
    }

    fn new(m: Mont64) -> Self {
        let weights = [1, 1 << 52, u128::from(M) << 52].map(|weight| m.reduce(weight));
        let offset = m.sub(0, m.mul(weights[2], m.encode(LIFT)));
        // Let u be 2^−53·(p/2)². Rounding the factors costs 2u a term, addition j costs j·u, and the
        // division by 2^52·M costs 2k·u. That is less than (k + 5)²·u/2, and 0.49·2^78 is allowed.
        let unit = (m.p as f64 / 2.0).powi(2) / 2f64.powi(53);
        let depth = ((0.98 * 2f64.powi(78) / unit).sqrt() as usize - 5).min(tuning::RESIDUE_DEPTH);
        let weights = weights.map(|w| [w, ((u128::from(w) << 52) / u128::from(m.p)) as u64]);
        Self { p: m.p, depth, weights, offset }
    }
}

#[derive(Clone, Copy)]
struct Residues<'a> {
    ifma: Ifma,
    constants: &'a Constants,
}

impl Residues<'_> {
    /// A value below 2^26 + a/2^26 that is congruent to a modulo M.
    #[inline(always)]
    fn fold(self, a: __m512i) -> __m512i {
        let s = self.ifma.lanes();
        s.add64(s.and(a, s.splat64(M)), self.ifma.shift_down::<26>(a))
    }

    /// Takes values below 2·`bound` to congruent ones below it.
    #[inline(always)]
    fn below(self, a: __m512i, bound: u64) -> __m512i {
        let s = self.ifma.lanes();
        s.sub_mod64(a, s.splat64(bound), s.splat64(bound))
    }

    /// The residues of least size, which is below 2^60: as signed words, modulo M, and as doubles.
    #[inline(always)]
    fn forms(self, from: &[u64], negate: bool) -> [__m512i; 3] {
        let (s, p) = (self.ifma.lanes(), self.constants.p);
        let least =
            self.ifma.add_if_above(s.load64(from), s.splat64(p / 2), s.splat64(p.wrapping_neg()));
        let signed = if negate { s.sub64(s.splat64(0), least) } else { least };
        let small = self.below(self.fold(self.fold(s.add64(signed, s.splat64(M << 35)))), M);
        [signed, small, cast(self.ifma.to_float(signed))]
    }

    /// Writes S/R modulo p from the three sums, plus the old content if `keep`.
    #[inline(always)]
    fn combine(self, to: &mut [u64], [words, small, near]: [__m512i; 3], keep: bool) {
        let (s, &Constants { p, weights, offset, .. }) = (self.ifma.lanes(), self.constants);
        let low = s.and(words, s.splat64(LOW_BITS));
        // The sum modulo M is below 2^59, so `middle` is below 2^34.
        let middle = self.fold(s.sub64(s.add64(small, s.splat64(M << 27)), low));
        let known = s.mul(self.ifma.to_float(middle), s.splat(1.0 / M as f64));
        let top = s.mul_sub(cast(near), s.splat(1.0 / ((1u64 << 52) as f64 * M as f64)), known);
        // From 2^52 on, the low bits of a double are those of an integer.
        let top = s.and(cast(s.add(top, s.splat(((1 << 52) + LIFT) as f64))), s.splat64(LOW_BITS));

        // The quotient of each term by p is short by less than 2, 1.1 and 1.5. With the offset and
        // the old content, the remainder is below 7p < 2^64.
        let (digits, mut quotient) = ([low, middle, top], s.splat64(0));
        let mut sum =
            if keep { s.add64(s.load64(to), s.splat64(offset)) } else { s.splat64(offset) };
        for (digit, [weight, ratio]) in digits.into_iter().zip(weights) {
            quotient = self.ifma.add_high(quotient, digit, s.splat64(ratio));
            sum = s.add64(sum, s.mul_low64(digit, s.splat64(weight)));
        }
        let remainder = s.sub64(sum, s.mul_low64(quotient, s.splat64(p)));
        s.store64(to, self.below(self.below(self.below(remainder, 4 * p), 2 * p), p));
    }
}

impl Kernel<u64> for Residues<'_> {
    type Vector = __m512i;
    const LANES: usize = 8;
    const ROWS: usize = 4;
    const PAIRED: bool = true;
    const ROW_LEN: usize = (3 * FORM_LEN) | 1;

    #[inline(always)]
    fn depth_limit(self) -> usize {
        self.constants.depth
    }

    #[inline(always)]
    fn group_len(self, depth: usize) -> usize {
        3 * depth
    }

    #[inline(always)]
    fn pack_left(self, to: &mut [__m512i], row: &[u64], negate: bool) {
        for_lanes!(row.len(), 8, |at| {
            let forms = self.forms(&row[at()], negate);
            for form in 0..3 {
                to[form * FORM_LEN + at().start / 8] = forms[form];
            }
        });
    }

    #[inline(always)]
    fn pack_right(self, to: &mut [__m512i], stride: usize, from: &[u64], layout: Layout) {
        for k in 0..layout.rows {
            let row = &from[layout.row(k)][..layout.cols];
            for_lanes!(layout.cols, 8, |at| {
                let forms = self.forms(&row[at()], false);
                to[at().start / 8 * stride + 3 * k..][..3].copy_from_slice(&forms)
            });
        }
    }

    #[inline(always)]
    fn tile<const GROUPS: usize>(self, tile: Tile<'_, __m512i, u64>) {
        let Tile { left, right, stride, depth, out, layout, keep } = tile;
        let (s, left) = (self.ifma.lanes(), bytemuck::cast_slice::<_, u64>(left));
        assert!(left.len() >= 8 * Self::ROWS * Self::ROW_LEN && depth <= 8 * FORM_LEN);
        assert!(right.len() >= (GROUPS - 1) * stride + 3 * depth);
        let mut sums = [[[s.splat64(0); 3]; GROUPS]; 8];
        for k in 0..depth {
            each!(
                form < 3,
                // SAFETY: the assertions above cover every k below `depth`.
                unsafe {
                    let b =
                        [0, GROUPS - 1].map(|j| *right.get_unchecked(j * stride + 3 * k + form));
                    each!(i < Self::ROWS, {
                        let at = 8 * (i * Self::ROW_LEN + form * FORM_LEN) + k;
                        let a = s.splat64(*left.get_unchecked(at));
                        for j in 0..GROUPS {
                            let sum = &mut sums[i][j][form % 3];
                            *sum = match form {
                                2 => cast::<__m512d, _>(s.mul_add(cast(a), cast(b[j]), cast(*sum))),
                                _ => self.ifma.add_low(*sum, a, b[j]),
                            };
                        }
                    });
                }
            );
        }
        let results = [sums[0], sums[1], sums[2], sums[3]];
        for (i, results) in results.iter().enumerate().take(layout.rows) {
            let row = &mut out[layout.row(i)];
            if layout.cols == 8 * GROUPS {
                for (to, &sums) in row.chunks_exact_mut(8).zip(results) {
                    self.combine(to, sums, keep);
                }
            } else {
                for (to, &sums) in row.chunks_mut(8).zip(results) {
                    self.combine(to, sums, keep);
                }
            }
        }
    }
}
