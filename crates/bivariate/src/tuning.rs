//! Every threshold of this crate.

/// A long quotient by a short divisor is found at least this many coefficients in y at a time.
pub(crate) const DIVISION_STEP: usize = 32;

/// Up to this order in x, Padé approximation takes its linear conditions one after the other.
pub(crate) fn pade_run(columns: usize) -> usize {
    (128 / columns).max(16)
}

/// A product of bases holds the transforms of about this many coefficients at once.
pub(crate) const PADE_TRANSFORMS: usize = 1 << 23;

/// How many of the basis elements with these falling lengths divide the `later` ones together.
///
/// A group shares the inverse transforms of its low rows, and pays again for the rows that it spans.
pub(crate) fn divisor_group(mut lens: impl Iterator<Item = usize>, later: usize) -> usize {
    let Some(highest) = lens.next() else { return 0 };
    1 + lens.take(later.min(15)).take_while(|len| (highest - len) * 8 <= highest).count()
}
