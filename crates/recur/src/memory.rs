//! How much memory each algorithm expects to need.
//!
//! The factors are rounded up from measured peaks, and `tests/tests/memory.rs` holds them to those.
//! Sizes are floating-point numbers, which cannot overflow.

use ff::Field;

use crate::factors::Factors;
use crate::{Algorithm, Error, Sequence};

/// Products keep their transforms to about this many bytes, unless the shorter factor needs more.
const TRANSFORMS: f64 = 6e8;

/// Up to this precision, larger ones take a transform for each power of x, which needs half the room.
const FEW_COLUMNS: f64 = 32.0;

/// The sizes of a sequence, and the limit.
#[derive(Clone, Copy)]
pub(crate) struct Budget {
    terms: f64,
    components: f64,
    precision: f64,
    /// The bytes of a coefficient, and of one in a transformed factor.
    word: f64,
    transformed: f64,
    limit: Option<u64>,
}

impl Budget {
    pub(crate) fn new<F: Field>(sequence: &Sequence<F>, limit: Option<u64>) -> Self {
        let [terms, components, precision] =
            [sequence.len().max(1), sequence.components(), sequence.ring().precision()]
                .map(|size| size as f64);
        // A transform holds two doubles for each coefficient and each prime that it needs.
        let bits = 2.0 * (sequence.ring().field().characteristic() as f64).log2()
            + (terms * precision).log2();
        // Residues below 2^49 are signed, which saves two bits.
        let signed = sequence.ring().field().characteristic() < 1 << 49;
        let transformed = 16.0 * ((bits + if signed { -0.4 } else { 1.6 }) / 48.0).ceil().max(1.0);
        Self { terms, components, precision, word: size_of::<F::Elem>() as f64, transformed, limit }
    }

    /// Refuses an algorithm whose need is past the limit, and names one that fits.
    pub(crate) fn check(&self, algorithm: Algorithm) -> Result<(), Error> {
        let fits =
            |other: &Algorithm| self.limit.is_some_and(|limit| self.need(*other) as u64 <= limit);
        self.refuse(algorithm, self.need(algorithm), || Algorithm::all().skip(1).find(fits))
    }

    /// Refuses a stage of the continued fraction, with this order and precision, whose transforms are
    /// too long.
    pub(crate) fn check_stage(&self, order: usize, precision: usize) -> Result<(), Error> {
        let mut transforms =
            6.0 * self.transformed * order as f64 * (precision as f64 + self.precision);
        if self.precision <= FEW_COLUMNS {
            transforms = transforms.min(TRANSFORMS).max(transforms / 2.0);
        }
        self.refuse(Algorithm::ContinuedFraction, self.copies() + transforms, || None)
    }

    /// Refuses to reduce a basis that is too large.
    pub(crate) fn check_reduction<F: Field>(
        &self,
        algorithm: Algorithm,
        factors: &Factors<F>,
    ) -> Result<(), Error> {
        // The factors, their copies and the quotients; later the copies, and the elements at the full
        // precision.
        let each = factors.iter().map(|factor| {
            let width = factor.width() as f64;
            factor.len() as f64 * (width + self.precision.max(2.0 * width))
        });
        let needed = (2.0 * self.transforms()).min(TRANSFORMS)
            + self.copies() / 2.0
            + each.sum::<f64>() * self.word;
        self.refuse(algorithm, if factors.len() > 1 { needed } else { 0.0 }, || None)
    }

    fn refuse(
        &self,
        algorithm: Algorithm,
        bytes: f64,
        alternative: impl Fn() -> Option<Algorithm>,
    ) -> Result<(), Error> {
        match (bytes as u64, self.limit) {
            (needed, Some(limit)) if needed > limit => {
                Err(Error::MemoryLimit { algorithm, needed, limit, alternative: alternative() })
            }
            _ => Ok(()),
        }
    }

    /// Working copies of the terms.
    fn copies(&self) -> f64 {
        self.terms * self.precision * (2.0 + 4.0 * self.components) * self.word
    }

    /// The transforms for products as long as the terms, with their tables of roots.
    fn transforms(&self) -> f64 {
        let one = (self.terms + 4.0) * self.precision * self.transformed;
        6.0 * one + (16.0 * one).min(1e5 * self.transformed)
    }

    /// The peak for an order of half the number of terms, before the basis is reduced.
    fn need(&self, algorithm: Algorithm) -> f64 {
        let Self { terms, components: n, precision: d, word, transformed, .. } = *self;
        let order = terms / 2.0 + 1.0;
        // Each entry of a polynomial matrix has a place of two words, whatever its length.
        let (square, places) = (order * order * d * word, order * order * 16.0);
        let extra = match algorithm {
            Algorithm::Auto | Algorithm::ContinuedFraction => {
                return self.copies() + self.transforms().min(TRANSFORMS);
            }
            Algorithm::Kurakin => square / 2.0 + 2.0 * order * d * d * word,
            Algorithm::LazyKurakin => square / 2.0,
            Algorithm::PmBasis => square * (3.0 + 3.0 * n) + places * (3.0 + 2.0 * n),
            Algorithm::HankelPmBasis => square * 6.0 + places * 5.0,
            Algorithm::Pade => {
                // Its bases have about n + 2t rows, and t is not known yet.
                let entries = (n + 1.0).powi(2) + 12.0 + 3.0 * d.min(order).min(24.0) * n.min(4.0);
                entries * terms * d * (transformed + 3.0 * word)
            }
        };
        self.copies() + self.transforms() + extra
    }
}
