//! Integers of any length, fractions, and the decimals that are certainly exact.

use dashu_int::UBig;
use dashu_ratio::RBig;
use recur::{Field, Fp64};

use super::{Cursor, Source, Stated};
use crate::Values;
use crate::data::{Residue, Store, reduce};
use crate::error::Result;
use crate::message::hint::EXACT_DECIMALS;

/// Programs print reals to six digits or more, so one with fewer has lost none.
const FEWEST_ROUNDED_DIGITS: usize = 6;
/// Below this, six digits reach the units.
const PRINTED_IN_FULL: u128 = 1_000_000;
/// From here on a double has lost digits, however many are printed.
const EXACT_DOUBLE: u128 = 1 << 53;
/// The largest exponent of an exact decimal; that of a quadruple-precision float is 4932.
const LARGEST_EXPONENT: u32 = 5000;

/// An unsigned number, before the field is known.
#[derive(Clone, Copy, Debug)]
pub(super) enum Number<'a> {
    Word(u64),
    Digits(&'a str),
    /// The place of a decimal that is taken for exact.
    Decimal(usize),
}

impl Number<'_> {
    #[inline]
    pub(super) fn residue(self, field: Fp64, source: &Source) -> Result<Residue> {
        match self {
            Self::Word(word) => Ok(field.elem(word)),
            _ => self.unusual_residue(field, source),
        }
    }

    fn unusual_residue(self, field: Fp64, source: &Source) -> Result<Residue> {
        match self {
            Self::Word(word) => Ok(field.elem(word)),
            Self::Digits(digits) => {
                Ok(digits.as_bytes().chunks(18).fold(field.zero(), |high, chunk| {
                    let shift = field.elem(10u64.pow(chunk.len() as u32));
                    field.add(field.mul(high, shift), field.elem(leading_digits(chunk).0))
                }))
            }
            Self::Decimal(at) => reduce(field, &self.rational(source)?)
                .ok_or_else(|| source.error(at, zero_denominator(Some(field)))),
        }
    }

    pub(super) fn rational(self, source: &Source) -> Result<RBig> {
        match self {
            Self::Word(word) => Ok(word.into()),
            Self::Digits(digits) => Ok(integer(digits).into()),
            Self::Decimal(at) => {
                let decimal = Decimal::scan(&source.text()[at..], true);
                decimal.expect("a decimal was scanned here").rational().ok_or_else(|| {
                    source
                        .excess(at, format!("the exponent is past the limit of {LARGEST_EXPONENT}"))
                })
            }
        }
    }
}

fn integer(digits: &str) -> UBig {
    digits.parse().expect("digits make an integer")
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
    /// Where the text `is_number` for certain, 2e+1 is twenty.
    fn scan(text: &'a str, is_number: bool) -> Option<Self> {
        let digits = |text: &'a str| text.split_at(leading_digits(text.as_bytes()).1);
        let (whole, rest) = digits(text);
        let point = rest.strip_prefix('.');
        let (fraction, rest) = point.map_or(("", rest), digits);
        let exponent = rest.strip_prefix(['e', 'E']).and_then(|signed| {
            let unsigned = signed.strip_prefix(['+', '-']).unwrap_or(signed);
            let (sign, len) = (signed.len() - unsigned.len(), digits(unsigned).0.len());
            // In a formula, 2e+1 is a polynomial in e.
            let is_sum = point.is_none() && rest.starts_with('e') && (sign, len) == (1, 1);
            (len > 0 && (is_number || !is_sum)).then(|| &signed[..sign + len])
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

    /// The value as written, unless the exponent is past the limit.
    fn rational(&self) -> Option<RBig> {
        let exponent = self.exponent.map_or(Ok(0), str::parse::<i32>).ok();
        let exponent = exponent.filter(|exponent| exponent.unsigned_abs() <= LARGEST_EXPONENT)?;
        let scale = i64::from(exponent) - self.fraction.len() as i64;
        let digits = integer(&[self.whole, self.fraction].concat());
        let power = UBig::from(10u8).pow(scale.unsigned_abs() as usize);
        Some(if scale < 0 {
            RBig::from_parts(digits.into(), power)
        } else {
            (digits * power).into()
        })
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
            "the decimal {shown} may have been rounded; write an integer in full or a fraction, \
             or give {EXACT_DECIMALS} if it is exact as written"
        )
    }
}

impl<'a> Cursor<'a> {
    /// Reads an unsigned number, which is whole unless decimals are exact.
    #[inline]
    pub(super) fn natural(&mut self, what: &str) -> Result<Number<'a>> {
        self.peek();
        let (word, len) = leading_digits(self.bytes());
        if (1..20).contains(&len) && !matches!(self.bytes().get(len), Some(b'.' | b'e' | b'E')) {
            self.at += len;
            return Ok(Number::Word(word));
        }
        self.unusual_natural(len, what)
    }

    fn unusual_natural(&mut self, digits: usize, what: &str) -> Result<Number<'a>> {
        let (at, rest) = (self.at, self.rest());
        let Some(decimal) = Decimal::scan(rest, self.source.short_exponents) else {
            if digits == 0 {
                return Err(self.expected(what));
            }
            self.at += digits;
            return Ok(rest[..digits]
                .parse()
                .map_or(Number::Digits(&rest[..digits]), Number::Word));
        };
        if decimal.may_be_grouped() && !self.source.exact_decimals {
            let message =
                "may have a decimal point or a thousands separator; write only the digits";
            return Err(self.error(at, format!("{} {message}", decimal.text)));
        }
        self.at += decimal.text.len();
        match decimal.exact(0) {
            Some((value, 0)) => Ok(Number::Word(value)),
            _ if self.source.exact_decimals => Ok(Number::Decimal(at)),
            _ => Err(self.error(at, decimal.inexact())),
        }
    }

    /// Reads short unsigned integers for as long as the separator and another digit follow. Most of
    /// a large file is such runs.
    #[inline]
    pub(super) fn plain_run(&mut self, separator: u8, out: &mut Values) {
        let Store::Residues(field, elements) = &mut out.store else { return };
        let (field, out) = (*field, &mut elements.coeffs);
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
            Number::Word(value) => Ok(Stated { value, at }),
            Number::Digits(_) => Err(self.source.excess(at, format!("{what} must be below 2^64"))),
            Number::Decimal(_) => Err(self.error(at, format!("{what} must be an integer in full"))),
        }
    }

    /// Reads an optional sign, and tells whether it is a minus.
    #[inline]
    pub(super) fn sign(&mut self) -> bool {
        !self.eat(b'+') && self.eat(b'-')
    }

    /// Reads a signed integer or fraction, as the next coefficient.
    #[inline]
    pub(super) fn rational(&mut self, what: &str, out: &mut Values) -> Result<()> {
        let negative = self.sign();
        let number = self.natural(what)?;
        if self.bytes().first() == Some(&b'/') {
            return self.fraction(negative, number, out);
        }
        self.push(negative, number, out)
    }

    /// Like [`rational`](Self::rational), and also decimals such as 0.25 that are exactly a double.
    pub(super) fn real(&mut self, what: &str, out: &mut Values) -> Result<()> {
        let mut ahead = self.clone();
        let (negative, at) = (ahead.sign(), ahead.place());
        let Some(decimal) = Decimal::scan(ahead.rest(), true) else {
            return self.rational(what, out);
        };
        self.at = at + decimal.text.len();
        // A rounded value would show a point and six digits: 2.5e9 is the shortest form of its double.
        let is_shortest = decimal.fraction.is_empty()
            || decimal.whole.len() + decimal.fraction.len() < FEWEST_ROUNDED_DIGITS;
        match decimal.exact(if is_shortest { EXACT_DOUBLE } else { PRINTED_IN_FULL }) {
            Some((value, 0)) => self.push(negative, Number::Word(value), out),
            Some((value, halvings)) => {
                self.divide(negative, Number::Word(value), Number::Word(1 << halvings), at, out)
            }
            None if self.source.exact_decimals => self.push(negative, Number::Decimal(at), out),
            None => Err(self.error(at, decimal.inexact())),
        }
    }

    #[inline]
    fn push(&self, negative: bool, number: Number<'_>, out: &mut Values) -> Result<()> {
        match &mut out.store {
            Store::Residues(field, elements) => {
                let value = number.residue(*field, self.source)?;
                elements.coeffs.push(if negative { field.neg(value) } else { value });
            }
            Store::Rationals(elements) => {
                let value = number.rational(self.source)?;
                elements.coeffs.push(if negative { -value } else { value });
            }
        }
        Ok(())
    }

    /// Reads the slash and the denominator.
    fn fraction(&mut self, negative: bool, numerator: Number<'_>, out: &mut Values) -> Result<()> {
        self.at += 1;
        let (negative, at) = (negative ^ self.sign(), self.place());
        let denominator = self.natural("a denominator")?;
        self.divide(negative, numerator, denominator, at, out)
    }

    fn divide(
        &self,
        negative: bool,
        numerator: Number<'_>,
        denominator: Number<'_>,
        at: usize,
        out: &mut Values,
    ) -> Result<()> {
        let refusal = |field| self.error(at, zero_denominator(field));
        self.push(negative, numerator, out)?;
        match &mut out.store {
            &mut Store::Residues(field, ref mut elements) => {
                let inverse = field.inv(denominator.residue(field, self.source)?);
                let last = elements.coeffs.last_mut().expect("the numerator was pushed");
                *last = field.mul(*last, inverse.ok_or_else(|| refusal(Some(field)))?);
            }
            Store::Rationals(elements) => {
                let denominator = Some(denominator.rational(self.source)?).filter(|d| !d.is_zero());
                let last = elements.coeffs.last_mut().expect("the numerator was pushed");
                *last /= denominator.ok_or_else(|| refusal(None))?;
            }
        }
        Ok(())
    }
}

pub(super) fn zero_denominator(field: Option<Fp64>) -> String {
    field.map_or("the denominator is zero".into(), |field| {
        format!("the denominator is divisible by the prime {}", field.characteristic())
    })
}
