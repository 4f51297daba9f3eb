//! Vector kernels for primes up to 2^64: the dispatch, and the scalar loops.

use super::update;
#[cfg(target_arch = "x86_64")]
use super::wide_lanes::Wide;
use crate::dispatch;
use crate::montgomery::Mont64;
use crate::simd::Isa;

/// Runs `lanes` at a vector level if `len` is enough to pay for the set-up, else `scalar`.
macro_rules! choose {
    ($isa:expr, $m:expr, $len:expr, |$wide:ident| $lanes:expr, else $scalar:expr) => {
        match $len {
            ..8 => $scalar,
            _ => dispatch!($isa, |simd| { let $wide = Wide::new(simd, $m); $lanes }, else $scalar),
        }
    };
}

pub(crate) fn add(isa: Isa, m: Mont64, y: &mut [u64], x: &[u64]) {
    dispatch!(isa, |_| update(y, x, |y, x| m.add(y, x)));
}

pub(crate) fn sub(isa: Isa, m: Mont64, y: &mut [u64], x: &[u64]) {
    dispatch!(isa, |_| update(y, x, |y, x| m.sub(y, x)));
}

pub(crate) fn negate(isa: Isa, m: Mont64, y: &mut [u64]) {
    dispatch!(isa, |_| y.iter_mut().for_each(|y| *y = m.sub(0, *y)));
}

pub(crate) fn mul(isa: Isa, m: Mont64, y: &mut [u64], x: &[u64]) {
    choose!(isa, m, y.len(), |wide| wide.mul_assign(y, x), else update(y, x, |y, x| m.mul(y, x)));
}

pub(crate) fn scale(isa: Isa, m: Mont64, y: &mut [u64], a: u64) {
    choose!(isa, m, y.len(), |wide| wide.scale(y, a), else y.iter_mut().for_each(|y| *y = m.mul(*y, a)));
}

pub(crate) fn axpy(isa: Isa, m: Mont64, y: &mut [u64], a: u64, x: &[u64]) {
    choose!(isa, m, y.len(), |wide| wide.axpy(y, a, x), else update(y, x, |y, x| m.add(y, m.mul(a, x))));
}

pub(crate) fn dot(isa: Isa, m: Mont64, a: &[u64], b: &[u64]) -> u64 {
    choose!(isa, m, a.len() / 16, |wide| wide.dot(a, b), else scalar_dot(m, a, b.iter()))
}

pub(crate) fn add_combination(
    isa: Isa,
    m: Mont64,
    out: &mut [u64],
    weights: &[u64],
    source: &[u64],
    stride: usize,
) {
    // With few weights, a reduction of each product in lanes beats one of each sum.
    if weights.len() == 1 || (weights.len() <= 4 && out.len() >= 8) {
        for (i, &weight) in weights.iter().enumerate() {
            axpy(isa, m, out, weight, &source[i * stride..]);
        }
        return;
    }
    // Few sums fill no vector, and short ones are mostly their reduction.
    let len = if out.len() < 4 { 0 } else { weights.len() };
    choose!(isa, m, len, |wide| wide.add_combination(out, weights, source, stride), else by_dots(isa, m, out, weights, source, stride));
}

fn by_dots(isa: Isa, m: Mont64, out: &mut [u64], weights: &[u64], source: &[u64], stride: usize) {
    for (k, out) in out.iter_mut().enumerate() {
        let sum = match stride {
            1 => dot(isa, m, weights, &source[k..k + weights.len()]),
            _ => scalar_dot(m, weights, (0..weights.len()).map(|i| &source[k + i * stride])),
        };
        *out = m.add(*out, sum);
    }
}

/// A sum of products in 192 bits. Its top word is below p, as there are fewer than 2^64 of them.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sum {
    top: u64,
    low: u128,
}

impl Sum {
    /// Adds `top`·2^128 + `low`.
    #[inline(always)]
    pub fn add(&mut self, top: u64, low: u128) {
        let carry;
        (self.low, carry) = self.low.overflowing_add(low);
        self.top += top + u64::from(carry);
    }

    /// The sum divided by R, modulo p.
    #[inline(always)]
    pub fn reduce(self, m: Mont64) -> u64 {
        m.reduce_triple(self.top, self.low)
    }
}

#[inline(always)]
fn scalar_dot<'a>(m: Mont64, a: &[u64], b: impl Iterator<Item = &'a u64>) -> u64 {
    let mut sum = Sum::default();
    a.iter().zip(b).for_each(|(&a, &b)| sum.add(0, u128::from(a) * u128::from(b)));
    sum.reduce(m)
}
