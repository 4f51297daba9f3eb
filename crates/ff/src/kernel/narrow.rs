//! Vector kernels for primes below 2^31: the dispatch, and the portable loops.

#[cfg(target_arch = "x86_64")]
use super::narrow_lanes::Narrow;
use super::update;
use crate::dispatch;
use crate::montgomery::Mont32;
use crate::simd::Isa;

pub(crate) fn add(isa: Isa, m: Mont32, y: &mut [u32], x: &[u32]) {
    dispatch!(isa, |simd| Narrow::new(simd, m).add_assign(y, x), else update(y, x, |y, x| m.add(y, x)));
}

pub(crate) fn sub(isa: Isa, m: Mont32, y: &mut [u32], x: &[u32]) {
    dispatch!(isa, |simd| Narrow::new(simd, m).sub_assign(y, x), else update(y, x, |y, x| m.sub(y, x)));
}

pub(crate) fn mul(isa: Isa, m: Mont32, y: &mut [u32], x: &[u32]) {
    dispatch!(isa, |simd| Narrow::new(simd, m).mul_assign(y, x), else update(y, x, |y, x| m.mul(y, x)));
}

pub(crate) fn negate(isa: Isa, m: Mont32, y: &mut [u32]) {
    dispatch!(isa, |simd| Narrow::new(simd, m).negate(y), else y.iter_mut().for_each(|y| *y = m.sub(0, *y)));
}

pub(crate) fn scale(isa: Isa, m: Mont32, y: &mut [u32], a: u32) {
    dispatch!(isa, |simd| Narrow::new(simd, m).scale(y, a), else y.iter_mut().for_each(|y| *y = m.mul(*y, a)));
}

pub(crate) fn axpy(isa: Isa, m: Mont32, y: &mut [u32], a: u32, x: &[u32]) {
    dispatch!(isa, |simd| Narrow::new(simd, m).axpy(y, a, x), else update(y, x, |y, x| m.add(y, m.mul(a, x))));
}

pub(crate) fn dot(isa: Isa, m: Mont32, a: &[u32], b: &[u32]) -> u32 {
    dispatch!(isa, |simd| Narrow::new(simd, m).dot(a, b), else portable_dot(m, a, b))
}

pub(crate) fn add_combination(
    isa: Isa,
    m: Mont32,
    out: &mut [u32],
    weights: &[u32],
    source: &[u32],
    stride: usize,
) {
    dispatch!(
        isa,
        |simd| Narrow::new(simd, m).add_combination(out, weights, source, stride),
        else portable_combination(m, out, weights, source, stride)
    );
}

fn portable_dot(m: Mont32, a: &[u32], b: &[u32]) -> u32 {
    // The halves of the products are summed apart: 2^30 of them fit with room to spare.
    let runs = a.chunks(1 << 30).zip(b.chunks(1 << 30));
    runs.fold(0, |sum, (a, b)| {
        let products = a.iter().zip(b).map(|(&a, &b)| u64::from(a) * u64::from(b));
        let (low, high) =
            products.fold((0, 0), |(low, high), t| (low + (t & 0xffff_ffff), high + (t >> 32)));
        let high = m.mul(m.reduce(m.fold(high)), m.one_squared);
        m.add(sum, m.add(high, m.reduce(m.fold(low))))
    })
}

fn portable_combination(
    m: Mont32,
    out: &mut [u32],
    weights: &[u32],
    source: &[u32],
    stride: usize,
) {
    const BLOCK: usize = 64;
    let run = m.run_length();
    for (block, out) in out.chunks_mut(BLOCK).enumerate() {
        let sums = &mut [0u64; BLOCK][..out.len()];
        let mut at = block * BLOCK;
        for weights in weights.chunks(run) {
            for &weight in weights {
                for (sum, &x) in sums.iter_mut().zip(&source[at..]) {
                    *sum += u64::from(weight) * u64::from(x);
                }
                at += stride;
            }
            sums.iter_mut().for_each(|sum| *sum = m.fold(*sum));
        }
        out.iter_mut().zip(sums).for_each(|(out, sum)| *out = m.add(*out, m.reduce(*sum)));
    }
}
