//! Full, truncated and middle products, and the choice among the methods.

use std::ops::Range;

use ff::Field;
use smallvec::{SmallVec, smallvec};

use crate::poly::{head, trim};
use crate::{Poly, PolyRing, tuning, window};

/// A method of multiplication. All give the same result.
///
/// ```
/// # use truncpoly::{ff::*, *};
/// let ring = PolyRing::new(Fp32::new(97)?);
/// let a = ring.parse("x + 1")?;
/// assert_eq!(ring.mul_with(&a, &a, 0..usize::MAX, MulAlgorithm::Karatsuba), ring.parse("x^2 + 2x + 1")?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MulAlgorithm {
    /// The fastest for the lengths, the prime and the processor.
    #[default]
    Auto,
    /// Every pair of coefficients: O(n²).
    Schoolbook,
    /// Three half-size products: O(n^1.59).
    Karatsuba,
    /// Evaluation at roots of unity: O(n log n). This is a number-theoretic transform modulo p or
    /// up to four fixed primes, or a complex FFT where its rounding error is provably below 1/2.
    Transform,
}

impl<F: Field> PolyRing<F> {
    /// a·b.
    ///
    /// ```
    /// # use truncpoly::{ff::*, *};
    /// # let ring = PolyRing::new(Fp32::new(97)?);
    /// let a = ring.parse("x + 1")?;
    /// let b = ring.parse("x - 1")?;
    /// assert_eq!(ring.mul(&a, &b), ring.parse("x^2 - 1")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn mul(&self, a: &[F::Elem], b: &[F::Elem]) -> Poly<F> {
        self.mul_middle(a, b, 0..usize::MAX)
    }

    /// a·b mod x^`len`.
    ///
    /// ```
    /// # use truncpoly::{ff::*, *};
    /// # let ring = PolyRing::new(Fp32::new(97)?);
    /// let a = ring.parse("x + 1")?;
    /// assert_eq!(ring.mul_trunc(&a, &a, 2), ring.parse("2x + 1")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn mul_trunc(&self, a: &[F::Elem], b: &[F::Elem], len: usize) -> Poly<F> {
        self.mul_middle(a, b, 0..len)
    }

    /// The coefficients of a·b whose exponents are in `range`, shifted down to start at x^0.
    ///
    /// The n middle coefficients of a product of lengths n and 2n − 1 cost as much as a full product
    /// of two operands of length n.
    ///
    /// ```
    /// # use truncpoly::{ff::*, *};
    /// # let ring = PolyRing::new(Fp32::new(97)?);
    /// let a = ring.parse("(x + 1)^2")?;
    /// assert_eq!(ring.mul_middle(&a, &a, 1..4), ring.parse("4 + 6x + 4x^2")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn mul_middle(&self, a: &[F::Elem], b: &[F::Elem], range: Range<usize>) -> Poly<F> {
        self.mul_with(a, b, range, MulAlgorithm::Auto)
    }

    /// Overwrites `out` with the coefficients of a·b from x^`start` on.
    ///
    /// ```
    /// # use truncpoly::{PolyRing, ff::{Field, Fp32}};
    /// let ring = PolyRing::new(Fp32::new(97)?);
    /// let (a, mut out) = (ring.poly([1, 2, 1]), ring.field().elems([0; 4]));
    /// ring.mul_into(&mut out, &a, &a, 2);
    /// assert_eq!(out, ring.field().elems([6, 4, 1, 0]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn mul_into(&self, out: &mut [F::Elem], a: &[F::Elem], b: &[F::Elem], start: usize) {
        multiply(self, out, a, b, start, MulAlgorithm::Auto);
    }

    /// [`mul_middle`](Self::mul_middle) by a chosen method; `0..usize::MAX` gives the full product.
    ///
    /// ```
    /// # use truncpoly::{ff::*, *};
    /// # let ring = PolyRing::new(Fp32::new(97)?);
    /// let a = ring.parse("(x + 1)^2")?;
    /// assert_eq!(ring.mul_with(&a, &a, 1..3, MulAlgorithm::Transform), ring.parse("4 + 6x")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn mul_with(
        &self,
        a: &[F::Elem],
        b: &[F::Elem],
        range: Range<usize>,
        algorithm: MulAlgorithm,
    ) -> Poly<F> {
        let (a, b) = (trim(a), trim(b));
        let mut out = ff::zeros::<F>(clip(&range, a.len(), b.len()));
        multiply(self, &mut out, a, b, range.start, algorithm);
        Poly::new(out)
    }
}

/// How many exponents of `range` a product of these lengths has.
pub(crate) fn clip(range: &Range<usize>, a: usize, b: usize) -> usize {
    let full = if a.min(b) == 0 { 0 } else { a + b - 1 };
    range.end.min(full).saturating_sub(range.start)
}

fn multiply<F: Field>(
    ring: &PolyRing<F>,
    out: &mut [F::Elem],
    a: &[F::Elem],
    b: &[F::Elem],
    start: usize,
    algorithm: MulAlgorithm,
) {
    let (field, end) = (ring.field(), start.saturating_add(out.len()));
    let (out, beyond) = out.split_at_mut(clip(&(start..end), a.len(), b.len()));
    beyond.fill(field.zero());
    if out.is_empty() {
        return;
    }
    // Keep only the coefficients that reach the window.
    let (a, b) = (head(a, end), head(b, end));
    let (skip_a, skip_b) =
        ((start + 1).saturating_sub(b.len()), (start + 1).saturating_sub(a.len()));
    let (a, b, start) = (&a[skip_a..], &b[skip_b..], start - skip_a - skip_b);
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };

    let forced = algorithm == MulAlgorithm::Transform;
    let algorithm = match algorithm {
        MulAlgorithm::Auto => choose(field, short.len(), long.len(), out.len()),
        chosen => chosen,
    };
    match algorithm {
        MulAlgorithm::Schoolbook => schoolbook(field, out, short, long, start),
        MulAlgorithm::Karatsuba => {
            let mut full = vec![field.zero(); short.len() + long.len() - 1];
            karatsuba(field, &mut full, short, long);
            out.copy_from_slice(&full[start..start + out.len()]);
        }
        _ => window::by_engine(ring, out, short, long, start, forced),
    }
}

pub(crate) fn choose<F: Field>(field: F, short: usize, long: usize, out: usize) -> MulAlgorithm {
    // The length of two equal operands with as many coefficient products for each coefficient held.
    let balanced = (2.0 * short as f32 * long.min(out) as f32 / (short + long) as f32) as usize;
    if balanced >= tuning::transform_start(&field) {
        MulAlgorithm::Transform
    } else if balanced.min(short) >= tuning::KARATSUBA_START && 2 * out > long {
        MulAlgorithm::Karatsuba
    } else {
        MulAlgorithm::Schoolbook
    }
}

/// Slides the reversed short operand along the long one, which is padded with zeros.
fn schoolbook<F: Field>(
    field: F,
    out: &mut [F::Elem],
    short: &[F::Elem],
    long: &[F::Elem],
    start: usize,
) {
    let margin = short.len() - 1;
    let mut scratch: SmallVec<[F::Elem; 192]> =
        smallvec![field.zero(); 3 * short.len() + long.len()];
    let (weights, padded) = scratch.split_at_mut(short.len());
    weights.iter_mut().zip(short.iter().rev()).for_each(|(weight, &c)| *weight = c);
    padded[margin..margin + long.len()].copy_from_slice(long);
    out.fill(field.zero());

    // In blocks, so that the ends of the product do not multiply by much padding.
    let block = if size_of::<F::Elem>() == 4 { 64 } else { 8 };
    for (at, out) in (start..).step_by(block).zip(out.chunks_mut(block)) {
        let first = (margin + 1).saturating_sub(at + out.len());
        let end = short.len().min(margin + long.len() - at);
        field.add_combination(out, &weights[first..end], &padded[at + first..], 1);
    }
}

/// Overwrites `out` with the full product.
fn karatsuba<F: Field>(field: F, out: &mut [F::Elem], a: &[F::Elem], b: &[F::Elem]) {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    if short.len() < tuning::KARATSUBA_START {
        return schoolbook(field, out, short, long, 0);
    }
    let half = long.len().div_ceil(2);
    let (long_low, long_high) = long.split_at(half);
    if short.len() <= half {
        let mut high = vec![field.zero(); out.len() - half];
        karatsuba(field, &mut high, short, long_high);
        let (low, rest) = out.split_at_mut(half + short.len() - 1);
        karatsuba(field, low, short, long_low);
        rest.fill(field.zero());
        return field.add_assign(&mut out[half..], &high);
    }
    let (short_low, short_high) = short.split_at(half);
    let mut scratch = [short_low, long_low].concat();
    scratch.resize(4 * half - 1, field.zero());
    let (sums, cross) = scratch.split_at_mut(2 * half);
    field.add_assign(&mut sums[..short_high.len()], short_high);
    field.add_assign(&mut sums[half..half + long_high.len()], long_high);
    karatsuba(field, cross, &sums[..half], &sums[half..]);

    let (low, high) = out.split_at_mut(2 * half);
    karatsuba(field, &mut low[..2 * half - 1], short_low, long_low);
    low[2 * half - 1] = field.zero();
    karatsuba(field, high, short_high, long_high);
    field.sub_assign(cross, &low[..2 * half - 1]);
    field.sub_assign(&mut cross[..high.len()], high);
    field.add_assign(&mut out[half..3 * half - 1], cross);
}
