//! From the output of an inverse transform to field elements.
//!
//! A coefficient is first found as an integer in signed digits, one for each prime, and then reduced.
//! Dividing by the Montgomery factor on the way makes it the stored form of the product.

use std::ops::Range;

use ff::plumbing::{Lanes, WordsMut};
use ff::{dispatch, for_lanes};

use super::arithmetic::{Arithmetic, Modular, round_product};
use super::plan::{Engine, Plan};
use super::roots::centered;
use super::tables::{FLOAT_LIMIT, Garner};
use crate::grid::{Layout, Mode};

/// Writes to row i of `out` the coefficients from position `start` + i·`slot` on.
pub(super) fn unpack(
    plan: &Plan<'_>,
    values: &[f64],
    out: WordsMut<'_>,
    layout: Layout,
    mode: Mode,
    start: usize,
    slot: usize,
) {
    macro_rules! with_primes {
        ($count:literal) => {
            dispatch!(plan.tables.isa, |simd| {
                Decoder::<_, $count>::new(simd, plan, values, mode).rows(out, layout, start, slot)
            })
        };
    }
    match plan.engine {
        Engine::Complex => with_primes!(0),
        Engine::Native | Engine::Fixed(1) => with_primes!(1),
        Engine::Fixed(2) => with_primes!(2),
        Engine::Fixed(3) => with_primes!(3),
        Engine::Fixed(_) => with_primes!(4),
    }
}

/// For a plan with `PRIMES` primes; 0 stands for the complex engine.
struct Decoder<'a, S: Lanes, const PRIMES: usize> {
    values: &'a [f64],
    points: usize,
    gap: usize,
    keep: bool,
    p: u64,
    field: Modular<S>,
    /// Each prime with ±1/points modulo it. The sign is that of the mode.
    primes: [(Modular<S>, S::Float); 4],
    weights: [f64; 4],
    garner: Option<&'a Garner>,
}

impl<'a, S: Lanes, const PRIMES: usize> Decoder<'a, S, PRIMES> {
    #[inline(always)]
    fn new(simd: S, plan: &Plan<'a>, values: &'a [f64], mode: Mode) -> Self {
        let (tables, (_, points)) = (plan.tables, plan.parts());
        let sign = if mode == Mode::Sub { -1.0 } else { 1.0 };
        let field = Modular::new(simd, tables.p as f64);
        let mut primes = [(field, simd.splat(sign / points as f64)); 4];
        for (part, prime) in primes.iter_mut().enumerate().take(PRIMES) {
            let q = plan.prime(part) as f64;
            *prime = (Modular::new(simd, q), simd.splat(sign * (1.0 - q) / points as f64));
        }
        let garner = (PRIMES > 1).then(|| tables.garner());
        let weights =
            garner.map_or([centered(tables.unscale, tables.p); 4], |garner| garner.weights);
        Self {
            values,
            points,
            gap: plan.gap(),
            keep: mode != Mode::Set,
            p: tables.p,
            field,
            primes,
            weights,
            garner,
        }
    }

    #[inline(always)]
    fn rows(&self, mut out: WordsMut<'_>, layout: Layout, start: usize, slot: usize) {
        for row in 0..layout.rows {
            let (mut position, mut to) = (start + row * slot, row * layout.stride);
            let end = position + layout.width;
            // The upper half of a complex result is in the imaginary parts.
            while position < end {
                let (from, len) = match position.checked_sub(self.points) {
                    None => (position, end.min(self.points) - position),
                    Some(upper) => (self.gap + upper, end - position),
                };
                self.run(&mut out, to..to + len, from);
                (position, to) = (position + len, to + len);
            }
        }
    }

    #[inline(always)]
    fn run(&self, out: &mut WordsMut<'_>, to: Range<usize>, from: usize) {
        let (s, len) = (self.field.simd, to.len());
        let values = &self.values[from..];
        match (out, self.garner) {
            (WordsMut::Wide(out), Some(garner)) if self.p >= FLOAT_LIMIT => {
                let out = &mut out[to];
                for_lanes!(len, S::WIDTH, |at| self.reduce_wide(
                    garner,
                    &mut out[at()],
                    self.digits(values, at())
                ));
            }
            (WordsMut::Wide(out), _) => {
                let out = &mut out[to];
                for_lanes!(len, S::WIDTH, |at| {
                    let [low, high] = s.load_u64(&out[at()]);
                    let old = s.mul_add(high, s.splat(4_294_967_296.0), low);
                    s.store_u64(
                        &mut out[at()],
                        self.reduce(self.digits(values, at()), self.keep.then_some(old)),
                    )
                });
            }
            (WordsMut::Narrow(out), _) => {
                let out = &mut out[to];
                for_lanes!(len, S::WIDTH, |at| {
                    let old = if self.keep { Some(s.load_u32(&out[at()])) } else { None };
                    s.store_u32(&mut out[at()], self.reduce(self.digits(values, at()), old))
                });
            }
        }
    }

    /// Garner's algorithm. Every factor has size below 3q, and every digit below 0.65q.
    #[inline(always)]
    fn digits(&self, values: &[f64], at: Range<usize>) -> [S::Float; 4] {
        let s = self.field.simd;
        let mut digits = [s.splat(0.0); 4];
        if PRIMES == 0 {
            digits[0] = round_product(s, s.load(&values[at]), self.primes[0].1);
            return digits;
        }
        for i in 0..PRIMES {
            let (prime, scale) = self.primes[i];
            digits[i] = prime.mul(s.load(&values[i * self.gap..][at.clone()]), scale);
            if let Some(garner) = self.garner {
                for j in 0..i {
                    digits[i] =
                        prime.mul(s.sub(digits[i], digits[j]), s.splat(garner.inverses[i][j]));
                }
            }
        }
        digits
    }

    /// The value of the digits plus `old`, in `0..p`.
    #[inline(always)]
    fn reduce(&self, digits: [S::Float; 4], old: Option<S::Float>) -> S::Float {
        let (s, field) = (self.field.simd, self.field);
        let mut sum = field.mul(digits[0], s.splat(self.weights[0]));
        for (&digit, &weight) in digits.iter().zip(&self.weights).take(PRIMES).skip(1) {
            sum = field.mul_add(digit, s.splat(weight), sum);
        }
        if let Some(old) = old {
            sum = field.shrink(s.add(sum, old));
        } else if PRIMES > 1 {
            sum = field.shrink(sum);
        }
        s.add_if_below(sum, s.splat(0.0), field.q)
    }

    /// The same in integers. Digits are lifted by 2^49, so the sum stays below 2^53·p.
    #[inline(always)]
    fn reduce_wide(&self, garner: &Garner, out: &mut [u64], digits: [S::Float; 4]) {
        let (s, modulus) = (self.field.simd, garner.modulus);
        let mut lifted = [[0; 8]; PRIMES];
        for (lifted, digit) in lifted.iter_mut().zip(digits) {
            s.store_u64(lifted, s.add(digit, s.splat(FLOAT_LIMIT as f64)));
        }
        for (lane, out) in out.iter_mut().enumerate().take(8) {
            let mut sum = u128::from(garner.offsets[PRIMES.saturating_sub(1)]);
            for (lifted, &place) in lifted.iter().zip(&garner.places) {
                sum += u128::from(lifted[lane]) * u128::from(place);
            }
            let value = modulus.reduce(sum);
            *out = if self.keep { modulus.add(*out, value) } else { value };
        }
    }
}
