//! From the output of an inverse transform to field elements.
//!
//! A coefficient is first written as a sum of signed digits times known weights, and then reduced.
//! Dividing by the Montgomery factor on the way makes it the stored form of the product.

use std::ops::Range;

use ff::plumbing::{Lanes, WordsMut};
use ff::{dispatch, for_lanes};

use super::arithmetic::{Arithmetic, Float, round_product};
use super::plan::{Engine, Plan};
use super::roots::centered;
use super::tables::{FLOAT_LIMIT, Prime, Remainders};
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
    let (isa, rows) = (plan.tables.isa, Rows { layout, start, slot });
    macro_rules! decode {
        ($simd:expr, $count:literal, $read:expr) => {
            Decoder::<_, _, $count>::new($simd, $read, plan, values, update).rows(out, rows)
        };
    }
    match plan.engine {
        Engine::Complex => dispatch!(isa, |simd| decode!(simd, 0, Doubles)),
        Engine::Native | Engine::Float(1) => dispatch!(isa, |simd| decode!(simd, 1, Doubles)),
        Engine::Float(2) => dispatch!(isa, |simd| decode!(simd, 2, Doubles)),
        Engine::Float(3) => dispatch!(isa, |simd| decode!(simd, 3, Doubles)),
        Engine::Float(_) => dispatch!(isa, |simd| decode!(simd, 4, Doubles)),
        #[cfg(target_arch = "x86_64")]
        Engine::Fused(primes) => {
            let token = isa.ifma().expect("the engine was chosen for this processor");
            match primes {
                1 => dispatch!(@ifma token, ifma, decode!(ifma.lanes(), 1, ifma)),
                2 => dispatch!(@ifma token, ifma, decode!(ifma.lanes(), 2, ifma)),
                3 => dispatch!(@ifma token, ifma, decode!(ifma.lanes(), 3, ifma)),
                _ => dispatch!(@ifma token, ifma, decode!(ifma.lanes(), 4, ifma)),
            }
        }
        #[cfg(target_arch = "x86_64")]
        Engine::Narrow => x86::narrow(plan, bytemuck::cast_slice(values), out, rows, update),
        _ => unreachable!("this engine takes no transforms here"),
    }
}

/// Row i of `layout` is read at position `start` + i·`slot`.
#[derive(Clone, Copy)]
struct Rows {
    layout: Layout,
    start: usize,
    slot: usize,
}

/// How cells become doubles.
trait Read<S: Lanes>: Copy {
    fn read(self, cells: S::Float, prime: &Prime) -> S::Float;
}

#[derive(Clone, Copy)]
struct Doubles;

impl<S: Lanes> Read<S> for Doubles {
    #[inline(always)]
    fn read(self, cells: S::Float, _: &Prime) -> S::Float {
        cells
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::__m512d;

    use ff::plumbing::{Avx512, Ifma, IntLanes, Lanes, WordsMut};
    use ff::{Update, dispatch, for_lanes};

    use super::{Plan, Prime, Read, Rows};
    use crate::kernel::arithmetic::{Arithmetic, Fused, Narrow};

    impl Read<Avx512> for Ifma {
        #[inline(always)]
        fn read(self, cells: __m512d, prime: &Prime) -> __m512d {
            Fused::new(self, prime).to_float(cells)
        }
    }

    /// The values are field words already, but for the division by the length.
    pub(super) fn narrow(
        plan: &Plan<'_>,
        values: &[u32],
        out: WordsMut<'_>,
        rows: Rows,
        update: Update,
    ) {
        let WordsMut::Narrow(out) = out else {
            unreachable!("the narrow engine takes narrow words")
        };
        let (Rows { layout, start, slot }, prime) = (rows, &plan.tables.p);
        let minus_inverse = (prime.value - 1) >> plan.len().trailing_zeros();
        let factor =
            if update == Update::Sub { minus_inverse } else { prime.value - minus_inverse };
        let factor =
            [factor, (factor << 32) / prime.value].map(|word| f64::from_bits(word << 32 | word));
        dispatch!(plan.tables.isa, |s| {
            let (a, factor) = (Narrow::new(s, prime), [s.splat(factor[0]), s.splat(factor[1])]);
            for row in 0..layout.rows {
                let values = &values[start + row * slot..][..layout.width];
                let out = &mut out[row * layout.stride..][..layout.width];
                for_lanes!(layout.width, 2 * width(s), |at| {
                    let mut value = a.below(a.mul_root(s.load32(&values[at()]), factor), 1);
                    if update != Update::Set {
                        value = a.below(a.add(value, s.load32(&out[at()])), 1);
                    }
                    s.store32(&mut out[at()], value)
                });
            }
        }, else unreachable!("32-bit lanes need a vector level"));
    }

    #[inline(always)]
    fn width<S: Lanes>(_: S) -> usize {
        S::WIDTH
    }
}

/// For a plan with `PRIMES` primes; 0 stands for the complex engine.
struct Decoder<'a, S: Lanes, R, const PRIMES: usize> {
    reader: R,
    moduli: [&'a Prime; 4],
    values: &'a [f64],
    points: usize,
    gap: usize,
    keep: bool,
    p: u64,
    field: Float<S>,
    /// Each prime with the factor that turns a value into its digit. It holds the sign of the update.
    primes: [(Float<S>, S::Float); 4],
    weights: [f64; 5],
    remainders: Option<&'a Remainders>,
}

impl<'a, S: Lanes, R: Read<S>, const PRIMES: usize> Decoder<'a, S, R, PRIMES> {
    const DIGITS: usize = if PRIMES > 1 { PRIMES + 1 } else { 1 };

    #[inline(always)]
    fn new(simd: S, reader: R, plan: &Plan<'a>, values: &'a [f64], update: Update) -> Self {
        let (tables, points) = (plan.tables, plan.cells());
        let sign = if update == Update::Sub { -1.0 } else { 1.0 };
        let field = Float::new(simd, &tables.p);
        let remainders =
            (PRIMES > 0 && plan.engine != Engine::Native).then(|| tables.remainders(PRIMES));
        let (mut primes, mut moduli) =
            ([(field, simd.splat(sign / points as f64)); 4], [&tables.p; 4]);
        for (part, (prime, factor)) in primes.iter_mut().enumerate().take(PRIMES) {
            moduli[part] = plan.prime(part);
            *prime = Float::new(simd, moduli[part]);
            *factor = simd.splat(sign * (1.0 - moduli[part].float) / points as f64);
            if let Some(remainders) = remainders {
                *factor = prime.mul(*factor, simd.splat(remainders.inverses[part]));
            }
        }
        let weights = match remainders {
            Some(remainders) => remainders.unscaled.map(|weight| weight as f64),
            None => [centered(tables.unscale, tables.p.value); 5],
        };
        Self {
            reader,
            moduli,
            values,
            points,
            gap: plan.gap(),
            keep: update != Update::Set,
            p: tables.p.value,
            field,
            primes,
            weights,
            remainders,
        }
    }

    #[inline(always)]
    fn rows(&self, mut out: WordsMut<'_>, Rows { layout, start, slot }: Rows) {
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

    /// A value has size below 2.9q for q < 2^49, or 6q for q < 2^48, and so every digit below 0.8q.
    /// One prime's digit is the integer itself once it is below 0.65q.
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
            let cells = s.load(&values[i * self.gap..][at.clone()]);
            digits[i] = prime.mul(self.reader.read(cells, self.moduli[i]), factor);
            turns = s.mul_add(digits[i], prime.reciprocal, turns);
        }
        if PRIMES == 1 {
            digits[0] = self.primes[0].0.shrink(digits[0]);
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
                sum = field.accumulate(sum, digit, s.splat(weight));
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
