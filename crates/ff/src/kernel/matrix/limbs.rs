//! The dense product for every prime, by exact sums of products of doubles.
//!
//! A residue of least size is cut into signed limbs, the coefficients of a polynomial in 2^shift. A
//! *plane* is a linear form in the limbs. The planes of the factors are multiplied one by one, and a
//! combination of the sums modulo p gives the product:
//!
//! | planes | primes below | forms |
//! |---|---|---|
//! | 1 | 2^24 | the residue itself |
//! | 2 | 2^32 | each of two limbs on the left, the residue on the right |
//! | 3 | 2^46 | two limbs at 0, 1 and ∞ (Karatsuba) |
//! | 5 | 2^64 | three limbs at 0, 1, −1, 2 and ∞ (Toom) |

use std::cell::Cell;

use super::{Kernel, Product, Tile, each, run};
use crate::matrix::{Layout, tuning};
use crate::montgomery::Mont64;
use crate::plumbing::Modulus;
use crate::simd::{Isa, Lanes};
use crate::{dispatch, for_lanes};

/// 3·2^51. Next to it, consecutive doubles are consecutive integers.
const ROUNDER: f64 = 6_755_399_441_055_744.0;
const HALF_WORD: f64 = 4_294_967_296.0;
/// Added to a sum, whose size is at most 2^53, to make it unsigned.
const LIFT: u64 = 1 << 53;

macro_rules! with_planes {
    ($isa:expr, $modulus:expr, $product:expr, $($planes:literal)*) => {{
        let scheme = Scheme::of($modulus);
        match scheme.planes {
            $($planes => dispatch!($isa, |simd| {
                run(Limbs::<_, $planes> { simd, scheme: &scheme }, $product)
            }),)*
            _ => unreachable!("the prime fits its words"),
        }
    }};
}

pub(super) fn narrow_product(isa: Isa, modulus: Modulus, product: Product<'_, u32>) {
    with_planes!(isa, modulus, product, 1 2);
}

pub(super) fn wide_product(isa: Isa, modulus: Modulus, product: Product<'_, u64>) {
    with_planes!(isa, modulus, product, 1 2 3 5);
}

/// The constants of one prime.
#[derive(Clone, Copy)]
struct Scheme {
    modulus: Mont64,
    reciprocal: f64,
    planes: usize,
    /// 2^shift and its inverse.
    base: [f64; 2],
    /// The longest sum that is exact.
    depth: usize,
    /// What each sum is multiplied by. With fewer than five planes this includes 1/R.
    weights: [u64; 5],
    /// −`LIFT` times the sum of the weights, modulo p.
    offset: u64,
}

impl Scheme {
    /// Each thread remembers its last scheme, as small products come in long runs.
    fn of(modulus: Modulus) -> Self {
        thread_local! {
            static LAST: Cell<Option<([u64; 2], Scheme)>> = const { Cell::new(None) };
        }
        let key = match modulus {
            Modulus::Narrow(m) => [m.p.into(), m.decode(1).into()],
            Modulus::Wide(m) => [m.p, m.decode(1)],
        };
        let known = LAST.get().filter(|last| last.0 == key);
        let (_, scheme) = known.unwrap_or_else(|| (key, Self::new(key[0], key[1])));
        LAST.set(Some((key, scheme)));
        scheme
    }

    fn new(p: u64, unscale: u64) -> Self {
        let (m, bits) = (Mont64::new(p), p.ilog2() + 1);
        let planes = tuning::planes(p);
        let shift = bits.div_ceil(if planes == 5 { 3 } else { 2 });
        let (t, half) = (1i128 << shift, (p / 2) as f64);
        let (base, limb) = (t as f64, t as f64 / 2.0 + 1.0);
        // The reduction in doubles needs one spare bit.
        let (largest, room, weights) = match planes {
            1 => (half * half, 52, [1, 0, 0, 0, 0]),
            2 => (half * limb, 52, [1, t, 0, 0, 0]),
            3 => ((limb + half / base + 1.0).powi(2), 52, [1 - t, t, t * t - t, 0, 0]),
            _ => {
                // Six times the Lagrange basis of the five points, at t.
                let (down, up, two) = (t - 1, t + 1, t - 2);
                let finite =
                    [3 * down * up * two, -3 * t * up * two, -t * down * two, t * down * up];
                let [a, b, c, d] = finite;
                let value = 3.0 * limb + 4.0 * (half / base / base + 1.0);
                (value * value, 53, [a, b, c, d, 6 * d * two])
            }
        };
        let factor = if planes == 5 { m.inv(m.encode(6)) } else { m.encode(unscale) };
        let weights = weights.map(|weight| m.mul(weight.rem_euclid(p.into()) as u64, factor));
        let offset = weights.iter().fold(0, |sum, &w| m.sub(sum, m.mul(w, m.encode(LIFT))));
        let depth = ((2f64.powi(room) / largest) as usize).min(tuning::LIMB_DEPTH);
        let (reciprocal, base) = (1.0 / p as f64, [base, 1.0 / base]);
        Self { modulus: m, reciprocal, planes, base, depth, weights, offset }
    }
}

/// A Montgomery word of either width.
trait Word: Copy + Into<u64> {
    /// The low and the high halves.
    fn load<S: Lanes>(simd: S, from: &[Self]) -> [S::Float; 2];
    fn store<S: Lanes>(simd: S, to: &mut [Self], value: S::Float);
    fn truncate(value: u64) -> Self;
}

impl Word for u32 {
    #[inline(always)]
    fn load<S: Lanes>(simd: S, from: &[u32]) -> [S::Float; 2] {
        [simd.load_u32(from), simd.splat(0.0)]
    }

    #[inline(always)]
    fn store<S: Lanes>(simd: S, to: &mut [u32], value: S::Float) {
        simd.store_u32(to, value);
    }

    #[inline(always)]
    fn truncate(value: u64) -> u32 {
        value as u32
    }
}

impl Word for u64 {
    #[inline(always)]
    fn load<S: Lanes>(simd: S, from: &[u64]) -> [S::Float; 2] {
        simd.load_u64(from)
    }

    #[inline(always)]
    fn store<S: Lanes>(simd: S, to: &mut [u64], value: S::Float) {
        simd.store_u64(to, value);
    }

    #[inline(always)]
    fn truncate(value: u64) -> u64 {
        value
    }
}

#[derive(Clone, Copy)]
struct Limbs<'a, S, const PLANES: usize> {
    simd: S,
    scheme: &'a Scheme,
}

impl<S: Lanes, const PLANES: usize> Limbs<'_, S, PLANES> {
    /// The vectors for one plane of a packed row.
    const PLANE_LEN: usize = tuning::LIMB_DEPTH / S::WIDTH + 2;

    /// a·factor rounded to an integer, for a size below 2^51.
    #[inline(always)]
    fn round(self, a: S::Float, factor: f64) -> S::Float {
        let s = self.simd;
        s.sub(s.mul_add(a, s.splat(factor), s.splat(ROUNDER)), s.splat(ROUNDER))
    }

    /// a − multiple·factor.
    #[inline(always)]
    fn less(self, a: S::Float, multiple: S::Float, factor: f64) -> S::Float {
        self.simd.neg_mul_add(multiple, self.simd.splat(factor), a)
    }

    /// The residue of least size, for |a| ≤ 2^52.
    #[inline(always)]
    fn shrink(self, a: S::Float) -> S::Float {
        self.less(a, self.round(a, self.scheme.reciprocal), self.scheme.modulus.p as f64)
    }

    /// Words below 2^52.
    #[inline(always)]
    fn load<W: Word>(self, from: &[W]) -> S::Float {
        let [low, high] = W::load(self.simd, from);
        if PLANES < 3 { low } else { self.less(low, high, -HALF_WORD) }
    }

    #[inline(always)]
    fn planes<W: Word>(self, from: &[W], left: bool) -> [S::Float; 5] {
        let (s, [base, inverse]) = (self.simd, self.scheme.base);
        if PLANES < 5 {
            let value = self.shrink(self.load(from));
            let high = self.round(value, inverse);
            let low = self.less(value, high, base);
            return match PLANES {
                2 if left => [low, high, high, high, high],
                3 => [low, s.add(low, high), high, high, high],
                _ => [value; 5],
            };
        }
        // The halves stay apart until the top limb is gone, so every step is exact.
        let (p, [low, high]) = (self.scheme.modulus.p, W::load(s, from));
        let high = s.mul(high, s.splat(HALF_WORD));
        let wraps = self.round(s.add(high, low), self.scheme.reciprocal);
        let high = self.less(high, wraps, (p >> 32 << 32) as f64);
        let low = self.less(low, wraps, f64::from(p as u32));
        let top = self.round(s.add(high, low), inverse * inverse);
        let rest = s.add(self.less(high, top, base * base), low);
        let middle = self.round(rest, inverse);
        let low = self.less(rest, middle, base);
        let (even, at_two) = (s.add(low, top), self.less(low, self.less(middle, top, -2.0), -2.0));
        [low, s.add(even, middle), s.sub(even, middle), at_two, top]
    }

    /// Writes the combination of the sums, plus the old content if `keep`.
    #[inline(always)]
    fn combine<W: Word>(self, to: &mut [W], sums: &[S::Float; PLANES], keep: bool) {
        let (s, Scheme { modulus, weights, offset, reciprocal, .. }) = (self.simd, self.scheme);
        if PLANES < 5 {
            let p = s.splat(modulus.p as f64);
            let mut total = if keep { self.load(to) } else { s.splat(0.0) };
            for (&sum, &weight) in sums.iter().zip(weights) {
                let (sum, weight) = (self.shrink(sum), weight as f64);
                let quotient = self.round(sum, weight * reciprocal);
                total = s.add(total, s.residual(sum, s.splat(weight), quotient, p));
            }
            return W::store(s, to, s.add_if_below(self.shrink(total), s.splat(0.0), p));
        }
        // Each sum becomes an integer in two steps, as it may be too large for one.
        let mut lifted = [[0; 8]; PLANES];
        for (lifted, &sum) in lifted.iter_mut().zip(sums) {
            let high = s.mul_add(sum, s.splat(0.125), s.splat(ROUNDER));
            let low = s.add(self.less(sum, s.sub(high, s.splat(ROUNDER)), 8.0), s.splat(ROUNDER));
            let halves = [high, low];
            let bits: &[u64] = bytemuck::cast_slice(&halves);
            let bias = LIFT.wrapping_sub(ROUNDER.to_bits().wrapping_mul(9));
            for lane in 0..S::WIDTH {
                lifted[lane] =
                    (bits[lane] << 3).wrapping_add(bits[S::WIDTH + lane]).wrapping_add(bias);
            }
        }
        for (lane, to) in to.iter_mut().enumerate().take(S::WIDTH) {
            let terms =
                lifted.iter().zip(weights).map(|(d, &w)| u128::from(d[lane]) * u128::from(w));
            let value = modulus.reduce(terms.sum::<u128>() + u128::from(*offset));
            *to = W::truncate(if keep { modulus.add((*to).into(), value) } else { value });
        }
    }
}

impl<S: Lanes, W: Word, const PLANES: usize> Kernel<W> for Limbs<'_, S, PLANES> {
    type Vector = S::Float;
    const LANES: usize = S::WIDTH;
    const ROWS: usize = S::WIDTH;
    // Portable vectors take two registers each, of which x86 has too few.
    const PAIRED: bool = align_of::<S::Float>() > 8 || cfg!(target_arch = "aarch64");
    const ROW_LEN: usize = (PLANES * Self::PLANE_LEN) | 1;

    #[inline(always)]
    fn depth_limit(self) -> usize {
        self.scheme.depth
    }

    #[inline(always)]
    fn group_len(self, depth: usize) -> usize {
        PLANES * depth
    }

    #[inline(always)]
    fn pack_left(self, to: &mut [S::Float], row: &[W], negate: bool) {
        let (s, len) = (self.simd, Self::PLANE_LEN);
        let sign = s.splat(if negate { -1.0 } else { 1.0 });
        for_lanes!(row.len(), S::WIDTH, |at| {
            let planes = self.planes(&row[at()], true);
            for plane in 0..PLANES {
                to[plane * len + at().start / S::WIDTH] = s.mul(planes[plane], sign);
            }
        });
    }

    #[inline(always)]
    fn pack_right(self, to: &mut [S::Float], stride: usize, from: &[W], layout: Layout) {
        for k in 0..layout.rows {
            let row = &from[layout.row(k)][..layout.cols];
            for_lanes!(layout.cols, S::WIDTH, |at| {
                let planes = self.planes(&row[at()], false);
                for plane in 0..PLANES {
                    to[at().start / S::WIDTH * stride + plane * layout.rows + k] = planes[plane];
                }
            });
        }
    }

    #[inline(always)]
    fn tile<const GROUPS: usize>(self, tile: Tile<'_, S::Float, W>) {
        let Tile { left, right, stride, depth, out, layout, keep } = tile;
        let (s, row_len) = (self.simd, <Self as Kernel<W>>::ROW_LEN * S::WIDTH);
        let mut results = [[[s.splat(0.0); PLANES]; GROUPS]; 8];
        for plane in 0..PLANES {
            let left: &[f64] = bytemuck::cast_slice(&left[plane * Self::PLANE_LEN..]);
            let right = &right[plane * depth..];
            assert!(left.len() >= (S::WIDTH - 1) * row_len + depth);
            assert!(right.len() >= (GROUPS - 1) * stride + depth);
            let mut sums = [[s.splat(0.0); GROUPS]; 8];
            for k in 0..depth {
                // SAFETY: the assertions above cover every k below `depth`.
                unsafe {
                    let b = [0, GROUPS - 1].map(|j| *right.get_unchecked(j * stride + k));
                    each!(i < S::WIDTH, {
                        let a = s.splat(*left.get_unchecked(i * row_len + k));
                        for j in 0..GROUPS {
                            sums[i][j] = s.mul_add(a, b[j], sums[i][j]);
                        }
                    });
                }
            }
            each!(
                i < S::WIDTH,
                for j in 0..GROUPS {
                    results[i][j][plane] = sums[i][j];
                }
            );
        }
        for (i, results) in results.iter().enumerate().take(layout.rows) {
            for (to, sums) in out[layout.row(i)].chunks_mut(S::WIDTH).zip(results) {
                self.combine(to, sums, keep);
            }
        }
    }
}
