//! Every threshold of this crate.

/// A long quotient by a short divisor is found at least this many coefficients in y at a time.
pub(crate) const DIVISION_STEP: usize = 32;

/// Padé approximation takes up to this many linear conditions one after the other, without products.
pub(crate) const PADE_CONDITIONS: usize = 128;

/// A product of bases holds the transforms of about this many coefficients at once.
pub(crate) const PADE_TRANSFORMS: usize = 1 << 23;
