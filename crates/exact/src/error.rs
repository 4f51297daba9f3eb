//! Why there is no answer.

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a sequence or a matrix could not be made, or a question about it answered.
///
/// ```
/// use exact::{Error, Options, Sequence, guess};
///
/// let error = guess(&Sequence::from_numbers([1, 1, 2, 6, 24]), &Options::default()).unwrap_err();
/// assert!(matches!(error, Error::NotEnoughTerms { terms: 5, .. }));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// No recurrence of order at most half the number of terms fits them.
    #[error(
        "not enough terms: the {terms} given rule out every recurrence of order at most {}, and \
         cannot show a longer one",
        terms / 2
    )]
    #[non_exhaustive]
    NotEnoughTerms {
        /// The number of terms that were given.
        terms: usize,
    },
    /// A list of entries does not split into terms.
    #[error("{len} entries do not split into terms of {components} components")]
    #[non_exhaustive]
    Ragged {
        /// The number of entries.
        len: usize,
        /// The number of components, which must be at least 1.
        components: usize,
    },
    /// The precision is 0, or higher than that of terms that are truncated already.
    #[error("the entries cannot be taken at precision {precision}")]
    #[non_exhaustive]
    Precision {
        /// The precision that was asked for.
        precision: usize,
    },
    /// [`guess`](crate::guess) was given truncated terms.
    #[error("the terms are truncated at precision {precision}, and are no whole polynomials")]
    #[non_exhaustive]
    Truncated {
        /// Their precision.
        precision: usize,
    },
    /// [`annihilator`](crate::annihilator) was given polynomials without a precision.
    #[error("the terms are whole polynomials, and have no precision")]
    NoPrecision,
    /// The terms are residues, and the question is one over Q or modulo another prime.
    #[error("the terms are residues modulo {prime}, and no rational numbers")]
    #[non_exhaustive]
    Residues {
        /// Their prime.
        prime: u64,
    },
    /// A fraction has no residue.
    #[error("a denominator is divisible by the prime {prime}")]
    #[non_exhaustive]
    Denominator {
        /// The prime.
        prime: u64,
    },
    /// The modulus is no prime.
    #[error(transparent)]
    Field(#[from] ff::FieldError),
    /// A further term is a fraction with x in its denominator.
    #[error(
        "term number {index} is no polynomial: the leading coefficient of the recurrence depends on \
         x, and does not divide the rest of the equation"
    )]
    #[non_exhaustive]
    NotPolynomial {
        /// The number of the term, from 0.
        index: u128,
    },
    /// An entry lies outside the matrix.
    #[error("the entry at row {row}, column {column} (from 0) is outside a {rows} x {cols} matrix")]
    #[non_exhaustive]
    OutOfShape {
        /// The row of the entry.
        row: usize,
        /// The column of the entry.
        column: usize,
        /// The number of rows.
        rows: usize,
        /// The number of columns.
        cols: usize,
    },
    /// The question is one for square matrices.
    #[error("the matrix has {rows} rows and {cols} columns, and must be square")]
    #[non_exhaustive]
    NotSquare {
        /// The number of rows.
        rows: usize,
        /// The number of columns.
        cols: usize,
    },
    /// The right-hand side does not have one entry for each row.
    #[error("the right-hand side has {len} entries, and the matrix has {rows} rows")]
    #[non_exhaustive]
    RightSide {
        /// The number of entries.
        len: usize,
        /// The number of rows.
        rows: usize,
    },
    /// A vector does not have one entry for each column.
    #[error("the vector has {len} entries, and the matrix has {cols} columns")]
    #[non_exhaustive]
    VectorLength {
        /// The number of entries.
        len: usize,
        /// The number of columns.
        cols: usize,
    },
    /// A list of polynomials is not the basis of an [`Ideal`](crate::Ideal).
    #[error("the polynomials are no reduced Gröbner basis that starts with a monic one")]
    NotReducedBasis,
    /// What is as true over Q as modulo a prime, such as that a system has no solution.
    #[error(transparent)]
    Matrix(sparse_wiedemann::Error),
    /// An algorithm for annihilators refused its work modulo a prime.
    #[error(transparent)]
    Sequence(recur::Error),
    /// The work would not fit [`Options::with_max_memory`](crate::Options::with_max_memory).
    #[error(
        "the result and the work for it would take {}, and the limit is {} MiB",
        match *needed {
            u64::MAX => "more memory than any machine has".into(),
            bytes => format!("about {} MiB of memory", bytes.div_ceil(1 << 20)),
        },
        limit >> 20
    )]
    #[non_exhaustive]
    MemoryLimit {
        /// The estimate, in bytes.
        needed: u64,
        /// The limit, in bytes.
        limit: u64,
    },
    /// A size is past 2^32, or the numbers may have so many bits that the primes below 2^31 are too
    /// few to find or verify them.
    #[error("the problem is too large to be solved and verified over Q")]
    TooLarge,
    /// The monitor stopped the computation.
    #[error(transparent)]
    Cancelled(#[from] ff::Cancelled),
}

impl From<sparse_wiedemann::Error> for Error {
    fn from(error: sparse_wiedemann::Error) -> Self {
        match error {
            sparse_wiedemann::Error::Cancelled(cancelled) => cancelled.into(),
            sparse_wiedemann::Error::MemoryLimit { needed, limit, .. } => {
                Self::MemoryLimit { needed, limit }
            }
            error => Self::Matrix(error),
        }
    }
}

impl From<recur::Error> for Error {
    fn from(error: recur::Error) -> Self {
        match error {
            recur::Error::Cancelled(cancelled) => cancelled.into(),
            error => Self::Sequence(error),
        }
    }
}
