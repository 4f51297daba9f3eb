//! Integers of any length, fractions, and the decimals that are certainly exact.

use recur::{Field, Fp64};

use super::{Cursor, Elem, Stated};
use crate::failure::Result;

/// Programs print reals to six digits or more, so below this 1.5e3 has lost none.
const PRINTED_IN_FULL: u128 = 1_000_000;
/// From here on a double has lost digits, however many are printed.
const EXACT_DOUBLE: u128 = 1 << 53;

/// An unsigned number, before the prime is known.
#[derive(Clone, Copy, Debug)]
pub(super) enum Natural<'a> {
    Word(u64),
    Digits(&'a str),
}

impl Natural<'_> {
    #[inline]
    pub(super) fn reduce(self, field: Fp64) -> Elem {
        match self {
            Self::Word(word) => field.elem(word),
            Self::Digits(digits) => {
                digits.as_bytes().chunks(18).fold(field.zero(), |high, chunk| {
                    let shift = field.elem(10u64.pow(chunk.len() as u32));
                    field.add(field.mul(high, shift), field.elem(leading_digits(chunk).0))
                })
            }
        }
    }
}

/// The value, modulo 2^64, and the number of the digits that start `bytes`.
#[inline]
fn leading_digits(bytes: &[u8]) -> (u64, usize) {
    let digits = bytes.iter().take_while(|byte| byte.is_ascii_digit());
    digits.fold((0, 0), |(value, len): (u64, usize), digit| {
        (value.wrapping_mul(10).wrapping_add(u64::from(digit - b'0')), len + 1)
    })
}

/// A literal with a point or an exponent.
struct Decimal<'a> {
    text: &'a str,
    whole: &'a str,
    fraction: &'a str,
    exponent: Option<&'a str>,
}

impl<'a> Decimal<'a> {
    fn scan(text: &'a str) -> Option<Self> {
        let digits = |text: &'a str| text.split_at(leading_digits(text.as_bytes()).1);
        let (whole, rest) = digits(text);
        let point = rest.strip_prefix('.');
        let (fraction, rest) = point.map_or(("", rest), digits);
        let exponent = rest.strip_prefix(['e', 'E']).and_then(|signed| {
            let unsigned = signed.strip_prefix(['+', '-']).unwrap_or(signed);
            let (sign, len) = (signed.len() - unsigned.len(), digits(unsigned).0.len());
            // No program writes twenty as 2e+1; that is a polynomial in e.
            let is_sum = point.is_none() && rest.starts_with('e') && (sign, len) == (1, 1);
            (len > 0 && !is_sum).then(|| &signed[..sign + len])
        });
        let len = text.len() - rest.len() + exponent.map_or(0, |exponent| exponent.len() + 1);
        (len > whole.len() && whole.len() + fraction.len() > 0).then(|| Self {
            text: &text[..len],
            whole,
            fraction,
            exponent,
        })
    }

    /// The value as m/2^k, if that is a double and no digits can have been dropped. Where the
    /// digits stop short of the units, only a value below `short_bound` is trusted.
    fn exact(&self, short_bound: u128) -> Option<(u64, u32)> {
        let digits = [self.whole, self.fraction].concat();
        let significant = digits.trim_end_matches('0');
        if significant.is_empty() {
            return Some((0, 0));
        }
        let last_place = i64::from(self.exponent.map_or(Ok(0), str::parse::<i32>).ok()?)
            - self.fraction.len() as i64;
        let scale = last_place + (digits.len() - significant.len()) as i64;
        let (mantissa, power) =
            (significant.parse::<u128>().ok()?, u32::try_from(scale.unsigned_abs()).ok()?);
        let (value, halvings) = if scale >= 0 {
            (mantissa.checked_mul(10u128.checked_pow(power)?)?, 0)
        } else {
            let fives = 5u128.checked_pow(power).filter(|&fives| mantissa.is_multiple_of(fives))?;
            (mantissa / fives, power)
        };
        let bound = if last_place > 0 { short_bound } else { EXACT_DOUBLE };
        (value < bound).then_some((value as u64, halvings))
    }

    /// Whether the point may separate thousands, as in 7.000.
    fn may_be_grouped(&self) -> bool {
        self.exponent.is_none()
            && self.fraction.len() == 3
            && (1..=3).contains(&self.whole.len())
            && !self.whole.starts_with('0')
    }

    fn inexact(&self) -> String {
        let shown = &self.text[..self.text.len().min(40)];
        format!(
            "the decimal {shown} may have been rounded; write an integer in full, or a fraction"
        )
    }
}

impl<'a> Cursor<'a> {
    /// Reads an unsigned whole number.
    #[inline]
    pub(super) fn natural(&mut self, what: &str) -> Result<Natural<'a>> {
        self.peek();
        let (word, len) = leading_digits(self.bytes());
        if (1..20).contains(&len) && !matches!(self.bytes().get(len), Some(b'.' | b'e' | b'E')) {
            self.at += len;
            return Ok(Natural::Word(word));
        }
        self.unusual_natural(len, what)
    }

    fn unusual_natural(&mut self, digits: usize, what: &str) -> Result<Natural<'a>> {
        let (at, rest) = (self.at, self.rest());
        let Some(decimal) = Decimal::scan(rest) else {
            if digits == 0 {
                return Err(self.expected(what));
            }
            self.at += digits;
            return Ok(rest[..digits]
                .parse()
                .map_or(Natural::Digits(&rest[..digits]), Natural::Word));
        };
        if decimal.may_be_grouped() {
            let message =
                "may have a decimal point or a thousands separator; write only the digits";
            return Err(self.error(at, format!("{} {message}", decimal.text)));
        }
        self.at += decimal.text.len();
        match decimal.exact(0) {
            Some((value, 0)) => Ok(Natural::Word(value)),
            _ => Err(self.error(at, decimal.inexact())),
        }
    }

    /// Reads short unsigned integers for as long as the separator and another digit follow. Most of
    /// a large file is such runs.
    #[inline]
    pub(super) fn plain_run(&mut self, separator: u8, field: Fp64, out: &mut Vec<Elem>) {
        let mut rest = self.bytes();
        while let (word, len @ 1..20) = leading_digits(rest)
            && matches!(rest[len..], [next, b'0'..=b'9', ..] if next == separator)
        {
            out.push(field.elem(word));
            rest = &rest[len + 1..];
        }
        self.at += self.bytes().len() - rest.len();
    }

    /// Reads a size, an index, an exponent or a modulus.
    #[inline]
    pub(super) fn count(&mut self, what: &str) -> Result<Stated> {
        let at = self.place();
        match self.natural(what)? {
            Natural::Word(value) => Ok(Stated { value, at }),
            Natural::Digits(_) => Err(self.error(at, format!("{what} must be below 2^64"))),
        }
    }

    /// Reads an optional sign, and tells whether it is a minus.
    #[inline]
    pub(super) fn sign(&mut self) -> bool {
        !self.eat(b'+') && self.eat(b'-')
    }

    /// Reads a signed integer or fraction.
    #[inline]
    pub(super) fn rational(&mut self, field: Fp64, what: &str) -> Result<Elem> {
        let mut negative = self.sign();
        let mut value = self.natural(what)?.reduce(field);
        if self.bytes().first() == Some(&b'/') {
            self.at += 1;
            negative ^= self.sign();
            let at = self.place();
            let denominator = self.natural("a denominator")?.reduce(field);
            value = self.divide(field, value, denominator, at)?;
        }
        Ok(if negative { field.neg(value) } else { value })
    }

    /// Like [`rational`](Self::rational), and also decimals such as 0.25 that are exactly a double.
    pub(super) fn real(&mut self, field: Fp64, what: &str) -> Result<Elem> {
        let mut ahead = self.clone();
        let (negative, at) = (ahead.sign(), ahead.place());
        let Some(decimal) = Decimal::scan(ahead.rest()) else { return self.rational(field, what) };
        self.at = at + decimal.text.len();
        // A rounded value would show a point: 2e9 is the shortest form of its double.
        let short_bound = if decimal.fraction.is_empty() { EXACT_DOUBLE } else { PRINTED_IN_FULL };
        let (value, halvings) =
            decimal.exact(short_bound).ok_or_else(|| self.error(at, decimal.inexact()))?;
        let value = self.divide(field, field.elem(value), field.elem(1u64 << halvings), at)?;
        Ok(if negative { field.neg(value) } else { value })
    }

    fn divide(&self, field: Fp64, value: Elem, denominator: Elem, at: usize) -> Result<Elem> {
        let inverse =
            field.inv(denominator).ok_or_else(|| self.error(at, zero_denominator(field)))?;
        Ok(field.mul(value, inverse))
    }
}

pub(super) fn zero_denominator(field: Fp64) -> String {
    format!("the denominator is divisible by the prime {}", field.characteristic())
}
