//! Every threshold of this crate.

/// A long quotient by a short divisor is found at least this many coefficients in y at a time.
pub(crate) const DIVISION_STEP: usize = 32;

/// Padé approximation takes up to this many linear conditions one after the other, without products.
pub(crate) const PADE_CONDITIONS: usize = 128;

/// A product of bases holds the transforms of about this many coefficients at once.
pub(crate) const PADE_TRANSFORMS: usize = 1 << 23;

/// How many of the basis elements with these falling lengths divide the `later` ones together.
///
/// A group shares the inverse transforms of its low rows, and pays again for the rows that it spans.
pub(crate) fn divisor_group(mut lens: impl Iterator<Item = usize>, later: usize) -> usize {
    let Some(highest) = lens.next() else { return 0 };
    1 + lens.take(later.min(15)).take_while(|len| (highest - len) * 8 <= highest).count()
}
