//! Why there is no answer.

/// Why a matrix could not be made, or a question about it answered.
///
/// ```
/// use sparse_wiedemann::{Error, Fp32, SparseMatrix, TruncRing};
///
/// let ring = TruncRing::new(Fp32::new(97)?, 1)?;
/// let error = SparseMatrix::from_integers(&ring, 2, [(0, 5, [1])]).unwrap_err();
/// assert!(matches!(error, Error::OutOfRange { column: 5, .. }));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An entry lies outside the matrix.
    #[error("the entry at row {row}, column {column} (from 0) is outside a matrix of size {size}")]
    #[non_exhaustive]
    OutOfRange {
        /// The row of the entry.
        row: usize,
        /// The column of the entry.
        column: usize,
        /// The size n.
        size: usize,
    },
    /// A vector would have too many coefficients.
    #[error(
        "a matrix of size {size} at precision {precision} is too large; their product must be below {limit}"
    )]
    #[non_exhaustive]
    TooLarge {
        /// The size n.
        size: usize,
        /// The precision d.
        precision: usize,
        /// The bound on n·d.
        limit: usize,
    },
    /// A vector does not have n·d coefficients.
    #[error("the vector has {len} coefficients; expected {size} entries of {precision} each")]
    #[non_exhaustive]
    VectorLength {
        /// The number of coefficients that were given.
        len: usize,
        /// The size n.
        size: usize,
        /// The precision d.
        precision: usize,
    },
    /// An entry lies outside a matrix that is not square.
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
    /// The question is one for matrices over a field.
    #[error(
        "rank and kernel need precision 1, where the ring is a field; the precision is {precision}"
    )]
    #[non_exhaustive]
    Precision {
        /// The precision d.
        precision: usize,
    },
    /// No vector solves the system.
    #[error("the system has no solution")]
    NoSolution,
    /// The matrix has no inverse.
    #[error("the matrix is not invertible: its determinant is zero modulo x")]
    NotInvertible,
    /// The minimal polynomial of the matrix modulo x has degree below n.
    #[error(
        "the matrix is derogatory modulo x: its minimal polynomial has degree {degree}, and the \
         characteristic polynomial is found only if that is the size, {size}"
    )]
    #[non_exhaustive]
    Derogatory {
        /// The degree of the minimal polynomial modulo x.
        degree: usize,
        /// The size n.
        size: usize,
    },
    /// So many random attempts failed that the black box cannot be a fixed linear map over A.
    #[error("the black box does not act as a fixed matrix over the ring")]
    NotLinear,
    /// No method fits [`Options::max_memory`](crate::Options::max_memory).
    #[error(
        "the computation would take about {} MiB of memory, and the limit is {} MiB",
        needed.div_ceil(1 << 20),
        limit >> 20
    )]
    #[non_exhaustive]
    MemoryLimit {
        /// The estimate, in bytes.
        needed: u64,
        /// The limit, in bytes.
        limit: u64,
    },
    /// The directory of the [`Checkpoint`](crate::Checkpoint) cannot be used.
    #[error("cannot use the checkpoint in {}: {cause}", folder.display())]
    #[non_exhaustive]
    Checkpoint {
        /// The directory.
        folder: std::path::PathBuf,
        /// Why not.
        cause: crate::Refusal,
    },
    /// Under a checkpoint, products stayed wrong when they were repeated, or data changed in memory.
    #[error(
        "products keep going wrong, so the memory or the processor seems to be faulty; the last \
         checkpoint holds only checked products, and another run can resume from it"
    )]
    Faulty,
    /// Another process of the [`Team`](crate::Team) failed.
    #[error("process {rank} failed: {message}")]
    #[non_exhaustive]
    Process {
        /// Its number, from 0.
        rank: usize,
        /// Its error, in words.
        message: String,
    },
    /// The monitor stopped the computation.
    #[error(transparent)]
    Cancelled(#[from] ff::Cancelled),
}
