//! From the output of an inverse transform to field elements.
//!
//! A coefficient is first written as a sum of signed digits times known weights, and then reduced.
//! Dividing by the Montgomery factor on the way makes it the stored form of the product.

use std::ops::Range;

use ff::plumbing::{Lanes, WordsMut};
use ff::{dispatch, for_lanes};

use super::arithmetic::{Arithmetic, Modular, round_product};
use super::plan::{Engine, Plan};
use super::roots::centered;
use super::tables::{FLOAT_LIMIT, Remainders};
use crate::Update;
use crate::grid::Layout;

/// Writes to row i of `out` the coefficients from position `start` + i·`slot` on.
pub(super) fn unpack(
    plan: &Plan<'_>,
    values: &[f64],
    out: WordsMut<'_>,
    layout: Layout,
    update: Update,
    start: usize,
    slot: usize,
) {
    macro_rules! with_primes {
        ($count:literal) => {
            dispatch!(plan.tables.isa, |simd| {
                Decoder::<_, $count>::new(simd, plan, values, update).rows(out, layout, start, slot)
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
    /// Each prime with the factor that turns a value into its digit. It holds the sign of the update.
    primes: [(Modular<S>, S::Float); 4],
    weights: [f64; 5],
    remainders: Option<&'a Remainders>,
}

impl<'a, S: Lanes, const PRIMES: usize> Decoder<'a, S, PRIMES> {
    const DIGITS: usize = if PRIMES > 1 { PRIMES + 1 } else { 1 };

    #[inline(always)]
    fn new(simd: S, plan: &Plan<'a>, values: &'a [f64], update: Update) -> Self {
        let (tables, (_, points)) = (plan.tables, plan.parts());
        let sign = if update == Update::Sub { -1.0 } else { 1.0 };
        let field = Modular::new(simd, tables.p as f64);
        let remainders = (PRIMES > 1).then(|| tables.remainders(PRIMES));
        let mut primes = [(field, simd.splat(sign / points as f64)); 4];
        for (part, (prime, factor)) in primes.iter_mut().enumerate().take(PRIMES) {
            let q = plan.prime(part) as f64;
            (*prime, *factor) =
                (Modular::new(simd, q), simd.splat(sign * (1.0 - q) / points as f64));
            if let Some(remainders) = remainders {
                *factor = prime.mul(*factor, simd.splat(remainders.inverses[part]));
            }
        }
        let weights = match remainders {
            Some(remainders) => remainders.unscaled.map(|weight| weight as f64),
            None => [centered(tables.unscale, tables.p); 5],
        };
        Self {
            values,
            points,
            gap: plan.gap(),
            keep: update != Update::Set,
            p: tables.p,
            field,
            primes,
            weights,
            remainders,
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
        match (out, self.remainders) {
            (WordsMut::Wide(out), Some(remainders)) if self.p >= FLOAT_LIMIT => {
                let out = &mut out[to];
                if self.p < 1 << 63 {
                    for_lanes!(len, S::WIDTH, |at| self.reduce_lanes(
                        remainders,
                        &mut out[at()],
                        self.digits(values, at())
                    ));
                } else {
                    for_lanes!(len, S::WIDTH, |at| self.reduce_wide(
                        remainders,
                        &mut out[at()],
                        self.digits(values, at())
                    ));
                }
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

    /// Every value has size below 2.9q, and so every digit below 0.8q; with one prime, whose factor
    /// is tiny, below 0.65q.
    #[inline(always)]
    fn digits(&self, values: &[f64], at: Range<usize>) -> [S::Float; 5] {
        let s = self.field.simd;
        let mut digits = [s.splat(0.0); 5];
        if PRIMES == 0 {
            digits[0] = round_product(s, s.load(&values[at]), self.primes[0].1);
            return digits;
        }
        let mut turns = s.splat(0.0);
        for i in 0..PRIMES {
            let (prime, factor) = self.primes[i];
            digits[i] = prime.mul(s.load(&values[i * self.gap..][at.clone()]), factor);
            turns = s.mul_add(digits[i], prime.reciprocal, turns);
        }
        digits[PRIMES] = round_product(s, turns, s.splat(1.0));
        digits
    }

    /// The value of the digits plus `old`, in `0..p`.
    #[inline(always)]
    fn reduce(&self, digits: [S::Float; 5], old: Option<S::Float>) -> S::Float {
        let (s, field) = (self.field.simd, self.field);
        let mut sum = field.mul(digits[0], s.splat(self.weights[0]));
        if PRIMES > 1 {
            for (&digit, &weight) in digits[1..PRIMES].iter().zip(&self.weights[1..]) {
                sum = field.mul_add(digit, s.splat(weight), sum);
            }
            // The last digit is at most 3.
            sum = s.mul_add(digits[PRIMES], s.splat(self.weights[PRIMES]), sum);
        }
        if let Some(old) = old {
            sum = field.shrink(s.add(sum, old));
        } else if PRIMES > 1 {
            sum = field.shrink(sum);
        }
        s.add_if_below(sum, s.splat(0.0), field.q)
    }

    /// The same in 64-bit lanes, for p < 2^63. Doubles give the quotient by p to within 0.85, so the
    /// low words of the products determine the remainder.
    #[inline(always)]
    fn reduce_lanes(&self, remainders: &Remainders, out: &mut [u64], digits: [S::Float; 5]) {
        let s = self.field.simd;
        let mut quotient = s.splat(0.0);
        let mut terms = [(quotient, self.p.wrapping_neg()); 6];
        for (i, &digit) in digits[..Self::DIGITS].iter().enumerate() {
            quotient = s.mul_add(digit, s.splat(remainders.ratios[i]), quotient);
            terms[i] = (digit, remainders.unscaled[i] as u64);
        }
        terms[Self::DIGITS].0 = round_product(s, quotient, s.splat(1.0));
        s.store_residue(out, &terms[..=Self::DIGITS], self.p, self.keep);
    }

    /// The same in wide integers. Digits are lifted by 2^49, so the sum stays below 2^53·p.
    #[inline(always)]
    fn reduce_wide(&self, remainders: &Remainders, out: &mut [u64], digits: [S::Float; 5]) {
        let (s, modulus) = (self.field.simd, remainders.modulus);
        let mut lifted = [[0; 8]; 5];
        for i in 0..Self::DIGITS {
            s.store_u64(&mut lifted[i], s.add(digits[i], s.splat(FLOAT_LIMIT as f64)));
        }
        for (lane, out) in out.iter_mut().enumerate().take(8) {
            let mut sum = u128::from(remainders.offset);
            for (lifted, &weight) in lifted[..Self::DIGITS].iter().zip(&remainders.weights) {
                sum += u128::from(lifted[lane]) * u128::from(weight);
            }
            let value = modulus.reduce(sum);
            *out = if self.keep { modulus.add(*out, value) } else { value };
        }
    }
}
