//! Lanes as plain arrays, which the compiler maps to NEON, SSE2 or whatever the target has.

use super::Lanes;

/// The token of code that runs everywhere.
#[derive(Clone, Copy, Debug)]
pub struct Portable;

type Float = [f64; 4];

/// Without the instruction, `f64::mul_add` is a slow library call.
const FUSED: bool = cfg!(any(target_arch = "aarch64", target_feature = "fma"));

macro_rules! lanewise {
    (|$i:ident| $body:expr) => {
        [
            lanewise!($i, 0, $body),
            lanewise!($i, 1, $body),
            lanewise!($i, 2, $body),
            lanewise!($i, 3, $body),
        ]
    };
    ($i:ident, $lane:literal, $body:expr) => {{
        let $i = $lane;
        $body
    }};
}

#[inline(always)]
fn mul_add(a: f64, b: f64, c: f64) -> f64 {
    if FUSED { a.mul_add(b, c) } else { a * b + c }
}

#[inline(always)]
fn load<T: Copy + Default>(from: &[T]) -> [T; 4] {
    match from.first_chunk() {
        Some(&whole) => whole,
        None => lanewise!(|i| from.get(i).copied().unwrap_or_default()),
    }
}

#[inline(always)]
fn store<T: Copy>(to: &mut [T], value: [T; 4]) {
    match to {
        [] => {}
        [a] => *a = value[0],
        [a, b] => [*a, *b] = [value[0], value[1]],
        [a, b, c] => [*a, *b, *c] = [value[0], value[1], value[2]],
        [a, b, c, d, ..] => [*a, *b, *c, *d] = value,
    }
}

/// Adding it to an integer of size below 2^51 leaves that integer, plus 2^51, in the mantissa.
const SHIFT: f64 = 6_755_399_441_055_744.0;

/// An integer of size below 2^51, as a wrapping word. Unlike `as`, this does not saturate.
#[inline(always)]
pub(super) fn to_word(value: f64) -> u64 {
    (value + SHIFT).to_bits().wrapping_sub(SHIFT.to_bits())
}

impl Lanes for Portable {
    type Float = Float;
    const WIDTH: usize = 4;

    #[inline(always)]
    fn splat(self, value: f64) -> Float {
        [value; 4]
    }

    #[inline(always)]
    fn add(self, a: Float, b: Float) -> Float {
        lanewise!(|i| a[i] + b[i])
    }

    #[inline(always)]
    fn sub(self, a: Float, b: Float) -> Float {
        lanewise!(|i| a[i] - b[i])
    }

    #[inline(always)]
    fn mul(self, a: Float, b: Float) -> Float {
        lanewise!(|i| a[i] * b[i])
    }

    #[inline(always)]
    fn mul_add(self, a: Float, b: Float, c: Float) -> Float {
        lanewise!(|i| mul_add(a[i], b[i], c[i]))
    }

    #[inline(always)]
    fn mul_sub(self, a: Float, b: Float, c: Float) -> Float {
        lanewise!(|i| mul_add(a[i], b[i], -c[i]))
    }

    #[inline(always)]
    fn neg_mul_add(self, a: Float, b: Float, c: Float) -> Float {
        lanewise!(|i| mul_add(-a[i], b[i], c[i]))
    }

    #[inline(always)]
    fn residual(self, a: Float, b: Float, q: Float, p: Float) -> Float {
        if FUSED {
            let high = self.mul(a, b);
            return self.add(self.neg_mul_add(q, p, high), self.mul_sub(a, b, high));
        }
        // The result is small, so the low 64 bits of both products determine it.
        let product = |x: f64, y: f64| (x as i64).wrapping_mul(y as i64);
        lanewise!(|i| product(a[i], b[i]).wrapping_sub(product(q[i], p[i])) as f64)
    }

    #[inline(always)]
    fn add_if_below(self, a: Float, bound: Float, step: Float) -> Float {
        lanewise!(|i| a[i] + if a[i] < bound[i] { step[i] } else { 0.0 })
    }

    #[inline(always)]
    fn transpose(self, rows: &mut [Float; 8]) {
        let old = *rows;
        [rows[0], rows[1], rows[2], rows[3]] = lanewise!(|i| lanewise!(|j| old[j][i]));
    }

    #[inline(always)]
    fn load(self, from: &[f64]) -> Float {
        load(from)
    }

    #[inline(always)]
    fn store(self, to: &mut [f64], value: Float) {
        store(to, value);
    }

    #[inline(always)]
    fn load_u32(self, from: &[u32]) -> Float {
        let words = load(from);
        lanewise!(|i| f64::from(words[i] as i32))
    }

    #[inline(always)]
    fn store_u32(self, to: &mut [u32], value: Float) {
        store(to, lanewise!(|i| to_word(value[i]) as u32));
    }

    #[inline(always)]
    fn load_u64(self, from: &[u64]) -> [Float; 2] {
        let words = load(from);
        [
            lanewise!(|i| f64::from(words[i] as u32)),
            lanewise!(|i| f64::from((words[i] >> 32) as u32)),
        ]
    }

    #[inline(always)]
    fn store_u64(self, to: &mut [u64], value: Float) {
        store(to, lanewise!(|i| to_word(value[i])));
    }
}
