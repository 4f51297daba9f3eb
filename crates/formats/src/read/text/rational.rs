//! Formulas over Q, where every product is sized up before it is computed.

use dashu_int::ops::{BitTest, EstimatedLog2, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use recur::Fp64;
use smallvec::smallvec;

use super::arithmetic::{Arithmetic, Coeffs, Outcome, Refusal};
use crate::error::Result;
use crate::limits;
use crate::read::Source;
use crate::read::number::Number;

pub(super) struct Rational {
    /// The bits that the current formula can spell out in digits.
    spelled: usize,
    free_memory: u64,
}

impl Rational {
    pub(super) fn new(free_memory: u64) -> Self {
        Self { spelled: 0, free_memory }
    }

    /// Refuses `count` numbers of `bits` bits each.
    fn check(&self, count: usize, bits: usize) -> Result<(), Refusal> {
        let fits = bits <= limits::NUMBER_BITS + self.spelled
            && count.saturating_mul(bits) <= limits::POLYNOMIAL_BITS + self.spelled;
        if !fits {
            return Err(Refusal::Bits);
        }
        // A product holds its operands and its result in several forms.
        let bytes = count as u64 * (limits::BYTES_PER_RATIONAL + bits as u64);
        if bytes <= self.free_memory { Ok(()) } else { Err(Refusal::Memory(count)) }
    }

    /// Refuses the first `len` coefficients of f^e by an estimate, before any product. With
    /// integer coefficients whose sizes add up to S, each is at most S^e, and that of x^k is also
    /// at most |f(0)|^e·(e·S)^k.
    fn check_power(&self, base: &[RBig], exponent: u64, len: usize) -> Result<(), Refusal> {
        let (numerators, denominator) = self.cleared(base)?;
        let log = |size: &UBig| if size.is_zero() { 0.0 } else { f64::from(size.log2_est()) };
        let sum = log(&numerators.iter().map(UnsignedAbs::unsigned_abs).sum());
        let (e, lowest) = (exponent as f64, log(&(&numerators[0]).unsigned_abs()));
        let above = (e * sum).min(e * lowest + (len - 1) as f64 * (e.log2() + sum));
        // In lowest terms, most of the common denominator may cancel from the first coefficients.
        let (whole, first) = (log(&denominator), log(base[0].denominator()));
        let below = (e * whole).min(e * first + (len - 1) as f64 * whole);
        let cancelled = e * (whole - first);
        self.check(len, ((above - cancelled).max(0.0) + below) as usize)
    }

    /// The numerators over the least common denominator.
    fn cleared(&self, coeffs: &[RBig]) -> Result<(Vec<IBig>, UBig), Refusal> {
        let mut common = UBig::ONE;
        for denominator in coeffs.iter().map(RBig::denominator).filter(|d| !d.is_one()) {
            common *= denominator / (&common).gcd(denominator);
            self.check(coeffs.len(), common.bit_len())?;
        }
        let numerators = coeffs.iter().map(|c| c.numerator() * (&common / c.denominator()));
        Ok((numerators.collect(), common))
    }

    /// A product by Kronecker's substitution: one product of integers, at x = 2^width.
    fn substituted(&self, a: &[RBig], b: &[RBig], len: usize) -> Outcome<Self> {
        let ((a, a_under), (b, b_under)) = (self.cleared(a)?, self.cleared(b)?);
        let height =
            |coeffs: &[IBig]| coeffs.iter().map(|c| c.unsigned_abs().bit_len()).max().unwrap_or(0);
        let width = height(&a) + height(&b) + a.len().min(b.len()).bit_len() + 1;
        self.check(len, width + a_under.bit_len() + b_under.bit_len())?;
        let (mut digits, denominator) = (Vec::with_capacity(len), a_under * b_under);
        unpack(
            low_part(&(pack(&a, width) * pack(&b, width)), len * width),
            len,
            width,
            &mut digits,
        );
        Ok(digits.into_iter().map(|digit| RBig::from_parts(digit, denominator.clone())).collect())
    }
}

fn bits(number: &RBig) -> usize {
    number.numerator().bit_len() + number.denominator().bit_len()
}

/// The value at x = 2^`width`.
fn pack(coeffs: &[IBig], width: usize) -> IBig {
    if let [coeff] = coeffs {
        return coeff.clone();
    }
    let (low, high) = coeffs.split_at(coeffs.len() / 2);
    pack(low, width) + (pack(high, width) << (low.len() * width))
}

/// The remainder of least absolute value modulo 2^`bits`.
fn low_part(value: &IBig, bits: usize) -> IBig {
    let nearest = (value + (IBig::ONE << (bits - 1))) >> bits;
    value - (nearest << bits)
}

/// Undoes [`pack`] for coefficients below 2^(`width` − 1) in absolute value.
fn unpack(value: IBig, len: usize, width: usize, out: &mut Vec<IBig>) {
    if len == 1 {
        return out.push(value);
    }
    let low = low_part(&value, len / 2 * width);
    let high = (value - &low) >> (len / 2 * width);
    unpack(low, len / 2, width, out);
    unpack(high, len - len / 2, width, out);
}

impl Arithmetic for Rational {
    type Coeff = RBig;

    fn field(&self) -> Option<Fp64> {
        None
    }

    fn begin(&mut self, characters: usize) {
        self.spelled = 4 * characters;
    }

    fn bytes(&self, coeffs: &[RBig]) -> u64 {
        coeffs.iter().map(|coeff| limits::BYTES_PER_RATIONAL + bits(coeff) as u64 / 8).sum()
    }

    fn number(&self, number: Number<'_>, source: &Source) -> Result<RBig> {
        number.rational(source)
    }

    fn negate(&self, coeff: &mut RBig) {
        *coeff = -std::mem::take(coeff);
    }

    fn add(&self, sum: &mut RBig, term: &RBig) -> Result<(), Refusal> {
        *sum += term;
        self.check(1, bits(sum))
    }

    fn multiply(&self, a: &[RBig], b: &[RBig], len: usize) -> Outcome<Self> {
        match (&a[..a.len().min(len)], &b[..b.len().min(len)]) {
            ([factor], coeffs) | (coeffs, [factor]) => {
                self.check(1, bits(factor) + coeffs.iter().map(bits).max().unwrap_or(0))?;
                self.check(coeffs.len(), bits(factor))?;
                Ok(coeffs.iter().map(|coeff| coeff * factor).collect())
            }
            (a, b) => self.substituted(a, b, len.min(a.len() + b.len() - 1)),
        }
    }

    fn power(&self, base: &[RBig], exponent: u64, len: usize) -> Outcome<Self> {
        self.check_power(base, exponent, len)?;
        let mut power: Coeffs<RBig> = smallvec![RBig::ONE];
        if base != &power[..] {
            for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
                power = self.multiply(&power, &power, len)?;
                if exponent >> bit & 1 == 1 {
                    power = self.multiply(&power, base, len)?;
                }
            }
        }
        Ok(power)
    }

    /// By Newton's iteration g ← g·(2 − f·g).
    fn invert(&self, series: &[RBig], len: usize) -> Outcome<Self> {
        if series[0].is_zero() {
            return Err(Refusal::NoInverse);
        }
        let (mut inverse, mut known): (Coeffs<RBig>, _) = (smallvec![RBig::ONE / &series[0]], 1);
        while known < len && series.len() > 1 {
            known = len.min(2 * known);
            let mut correction = self.multiply(series, &inverse, known)?;
            correction[1..].iter_mut().for_each(|coeff| self.negate(coeff));
            inverse = self.multiply(&inverse, &correction, known)?;
        }
        Ok(inverse)
    }
}
