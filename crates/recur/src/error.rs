//! Why there is no answer.

use crate::Algorithm;

/// Why a sequence could not be made, or its annihilator found.
///
/// ```
/// # use recur::*;
/// let ring = TruncRing::new(Fp32::new(9001)?, 2)?;
/// let one_term = Sequence::from_integers(&ring, 1, [1, 0])?;
/// assert!(matches!(annihilator(&one_term), Err(Error::NotEnoughTerms { terms: 1, .. })));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// No monic polynomial of degree at most half the number of terms cancels them all.
    #[error(
        "not enough terms: {terms} given, which can show a recurrence of order at most {}, and none \
         fits",
        terms / 2
    )]
    #[non_exhaustive]
    NotEnoughTerms {
        /// The number of terms that were given.
        terms: usize,
    },
    /// The algorithm would need more memory than [`Options`](crate::Options) allows.
    #[error(
        "{algorithm} needs about {} MiB of memory and {} MiB are allowed; {}",
        needed.div_ceil(1 << 20),
        limit >> 20,
        alternative.map_or("no algorithm fits".to_owned(), |other| format!("{other} fits"))
    )]
    #[non_exhaustive]
    MemoryLimit {
        /// The algorithm that refused.
        algorithm: Algorithm,
        /// Its estimated need, in bytes.
        needed: u64,
        /// The limit, in bytes.
        limit: u64,
        /// An algorithm whose need is within the limit.
        alternative: Option<Algorithm>,
    },
    /// A sequence was asked to have vectors without entries.
    #[error("a sequence needs at least one component")]
    NoComponents,
    /// A flat list does not split into whole terms.
    #[error(
        "{len} values do not split into terms of {components} components at precision {precision}"
    )]
    #[non_exhaustive]
    Ragged {
        /// The length of the list.
        len: usize,
        /// The number n of components.
        components: usize,
        /// The precision d.
        precision: usize,
    },
    /// The sequence would have more coefficients than can be allocated.
    #[error("{terms} terms of {components} components at precision {precision} are too many")]
    #[non_exhaustive]
    TooLarge {
        /// The number of terms.
        terms: usize,
        /// The number n of components.
        components: usize,
        /// The precision d.
        precision: usize,
    },
    /// A text names no algorithm.
    #[error("unknown algorithm {name:?}; expected one of {}", Algorithm::names())]
    #[non_exhaustive]
    UnknownAlgorithm {
        /// The text.
        name: String,
    },
    /// The monitor stopped the computation.
    #[error(transparent)]
    Cancelled(#[from] ff::Cancelled),
    /// The terms are vectors, or have a precision above 1.
    #[error(
        "a shortest recurrence is for scalar terms at precision 1, and these have {components} \
         components at precision {precision}"
    )]
    #[non_exhaustive]
    NotScalar {
        /// The number n of components.
        components: usize,
        /// The precision d.
        precision: usize,
    },
}
