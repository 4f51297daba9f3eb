//! How fast terms grow, so that a result that cannot fit is refused before it is begun.

use dashu_int::IBig;
use dashu_int::ops::UnsignedAbs;
use dashu_ratio::RBig;

use super::{Continuation, mirror};
use crate::error::Result;
use crate::integer::{self, Row, product, trimmed};
use crate::lift::Driver;
use crate::tuning;

/// What each step adds to an entry.
#[derive(Clone, Copy)]
pub(super) struct Growth {
    degree: f64,
    bits: f64,
}

impl Growth {
    /// The memory of an entry after so many steps.
    pub(super) fn bytes(self, steps: f64) -> f64 {
        (1.0 + self.degree * steps) * (size_of::<RBig>() as f64 + self.bits * steps / 8.0)
    }

    /// From the size of the recurrence alone.
    pub(super) fn at_most(from: &Continuation) -> Self {
        let poly = &from.denominator;
        let count = poly.len() * integer::width(poly);
        let bits = 2 * integer::bits(poly) + count.ilog2() as usize + 1;
        Self { degree: degree(from), bits: bits as f64 }
    }

    /// From the roots of the recurrence at x = ±1, or at x = 0 for truncated terms.
    pub(super) fn at_least(from: &Continuation, driver: &mut Driver<'_>) -> Result<Self> {
        let points: &[i8] = match (from.terms.prime, from.terms.precision) {
            (Some(_), _) => &[],
            (None, Some(_)) => &[0],
            (None, None) => &[1, -1],
        };
        let mut bits = 0f64;
        for &point in points {
            let value = |row: &Row| row.iter().rev().fold(IBig::ZERO, |sum, c| sum * point + c);
            bits = bits.max(bits_per_step(from.denominator.iter().map(value).collect(), driver)?);
        }
        Ok(Self { degree: degree(from), bits })
    }
}

/// The steepest slope of the Newton polygon. A leading coefficient that depends on x adds its own degree
/// to the work of each step.
fn degree(from: &Continuation) -> f64 {
    if from.terms.precision.is_some() {
        return 0.0;
    }
    let slopes = from.denominator.iter().enumerate();
    slopes.map(|(i, row)| row.len().saturating_sub(1) as f64 / i.max(1) as f64).fold(0.0, f64::max)
}

/// A lower bound on the bits that a step of a recurrence of numbers adds, by Graeffe's squaring of roots.
///
/// If the numerators and denominators of terms grow by at most the factor r, then the coefficient of z^i
/// in the primitive polynomial is about 2^δ·r^i at most, and that of z^0 about r^δ.
fn bits_per_step(coeffs: Row, driver: &mut Driver<'_>) -> Result<f64> {
    let Some(first) = coeffs.iter().position(|coeff| !coeff.is_zero()) else { return Ok(0.0) };
    let content = integer::gcd((&coeffs[first]).unsigned_abs(), &coeffs);
    let mut poly: Vec<_> =
        coeffs[first..].iter().map(|coeff| trimmed(vec![coeff / &content])).collect();
    let (order, mut steps) = (poly.len() - 1, 0);
    while steps < tuning::GROWTH_STEPS && integer::bits(&poly) < 8 * (order + 8) {
        let square = product::window(&poly, &mirror(&poly), 0..2 * order + 1, None, driver)?;
        (poly, steps) = (square.into_iter().step_by(2).collect(), steps + 1);
    }
    let size = |i: usize| integer::bits(&poly[i..=i]) as f64 - 1.0;
    let roots = (1..=order).map(|i| (size(i) - size(0) - 1.0 - order as f64) / i as f64);
    Ok((roots.fold(0.0, f64::max) + size(0) / order.max(1) as f64) / 2f64.powi(steps))
}
