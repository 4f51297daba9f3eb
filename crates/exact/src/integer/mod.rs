//! Polynomials over Z. A list of [`Row`]s is a polynomial in a second variable, or a sequence.

pub(crate) mod product;

use dashu_int::ops::{BitTest, DivRem, Gcd, UnsignedAbs};
use dashu_int::{IBig, Sign, UBig, Word};
use dashu_ratio::RBig;
use ff::PrimeField;

use crate::Polynomial;

/// A polynomial in x, constant first, without trailing zeros.
pub(crate) type Row = Vec<IBig>;

pub(crate) fn trimmed(mut row: Row) -> Row {
    while row.pop_if(|coeff| coeff.is_zero()).is_some() {}
    row
}

/// The most coefficients of a row, and at least 1.
pub(crate) fn width(rows: &[Row]) -> usize {
    rows.iter().map(Vec::len).max().unwrap_or(0).max(1)
}

/// The number of bits of the absolute value.
pub(crate) fn size(number: &IBig) -> usize {
    let words = number.as_sign_words().1;
    let spare = words.last().map_or(0, |top| top.leading_zeros());
    words.len() * Word::BITS as usize - spare as usize
}

/// The most bits of a coefficient.
pub(crate) fn bits(rows: &[Row]) -> usize {
    rows.iter().flatten().map(size).max().unwrap_or(0)
}

/// About the memory that the rows take.
pub(crate) fn bytes(rows: &[Row]) -> f64 {
    rows.iter().flatten().map(|coeff| size_of::<RBig>() + size(coeff) / 8).sum::<usize>() as f64
}

/// An upper bound on log2 of a number, which is 0 for 0 and 1.
pub(crate) fn log2(number: &UBig) -> f64 {
    let shift = number.bit_len().saturating_sub(48);
    let top = u64::try_from(number >> shift).expect("48 bits fit") + u64::from(shift > 0);
    (top.max(1) as f64).log2() * (1.0 + 1e-12) + shift as f64
}

/// The least common multiple of two positive numbers.
pub(crate) fn lcm(a: UBig, b: &UBig) -> UBig {
    if b.is_one() || (&a % b).is_zero() { a } else { b / (&a).gcd(b) * a }
}

/// The greatest common divisor of some numbers and a positive `start`.
pub(crate) fn gcd<'a>(start: UBig, numbers: impl IntoIterator<Item = &'a IBig>) -> UBig {
    let step = |gcd: UBig, number: &IBig| match gcd.is_one() || number.is_zero() {
        true => gcd,
        false => gcd.gcd(number.unsigned_abs()),
    };
    numbers.into_iter().fold(start, step)
}

/// Polynomials times their least common denominator, and that denominator.
pub(crate) fn clear<'a>(
    polys: impl IntoIterator<Item = &'a Polynomial> + Clone,
) -> (Vec<Row>, UBig) {
    let coeffs = polys.clone().into_iter().flat_map(Polynomial::coeffs);
    let common = coeffs.map(RBig::denominator).fold(UBig::ONE, lcm);
    let scaled = |coeff: &RBig| match common.is_one() {
        true => coeff.numerator().clone(),
        false => coeff.numerator() * (&common / coeff.denominator()),
    };
    (polys.into_iter().map(|poly| poly.coeffs().iter().map(scaled).collect()).collect(), common)
}

/// A row divided by a positive number.
pub(crate) fn over(row: Row, denominator: &UBig) -> Polynomial {
    Polynomial::new(row.into_iter().map(|coeff| match denominator.is_one() {
        true => coeff.into(),
        false => RBig::from_parts(coeff, denominator.clone()),
    }))
}

/// The quotient in Z\[x\] by a divisor that is not zero, if there is one.
pub(crate) fn divide(mut rest: Row, divisor: &[IBig]) -> Option<Row> {
    let (top, lower) = divisor.split_last().expect("the divisor is not zero");
    let mut quotient = Vec::new();
    while rest.len() > lower.len() {
        let (digit, remainder) = rest.pop()?.div_rem(top);
        if !remainder.is_zero() {
            return None;
        }
        let start = rest.len() - lower.len();
        rest[start..].iter_mut().zip(lower).for_each(|(rest, coeff)| *rest -= &digit * coeff);
        quotient.push(digit);
    }
    quotient.reverse();
    rest.iter().all(IBig::is_zero).then_some(quotient)
}

pub(crate) fn residue<F: PrimeField>(field: F, number: &IBig) -> F::Elem {
    let size = field.elem(number.unsigned_abs() % field.characteristic());
    if number.sign() == Sign::Negative { field.neg(size) } else { size }
}

/// The residue of a fraction, unless the prime divides its denominator.
pub(crate) fn fraction_residue<F: PrimeField>(field: F, number: &RBig) -> Option<F::Elem> {
    let above = residue(field, number.numerator());
    if number.is_int() {
        return Some(above);
    }
    Some(field.mul(above, field.inv(field.elem(number.denominator() % field.characteristic()))?))
}

/// The residues of rows, each cut or padded to `width`. The prime is below 2^31, or else the
/// coefficients are below 2^64.
pub(crate) fn residues<F: PrimeField>(
    field: F,
    rows: &[impl AsRef<[IBig]>],
    width: usize,
) -> Vec<F::Elem> {
    let (radix, carry) = (field.elem(1u128 << Word::BITS), field.elem(1u128 << 64));
    let mut powers = vec![1u64];
    let mut flat = vec![field.zero(); rows.len() * width];
    for (row, slots) in rows.iter().zip(flat.chunks_mut(width)) {
        for (coeff, slot) in row.as_ref().iter().zip(slots) {
            let (sign, words) = coeff.as_sign_words();
            while powers.len() < words.len() {
                powers.push(field.to_u64(field.mul(field.elem(powers[powers.len() - 1]), radix)));
            }
            // Each product is below 2^95, so 2^33 of them add up.
            let products = words.iter().zip(&powers).map(|(&a, &b)| u128::from(a) * u128::from(b));
            let sum: u128 = products.sum();
            let high = field.mul(field.elem((sum >> 64) as u64), carry);
            let size = field.add(field.elem(sum as u64), high);
            *slot = if sign == Sign::Negative { field.neg(size) } else { size };
        }
    }
    flat
}
