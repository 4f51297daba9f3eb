//! Every threshold of this crate. The `sparse` bench shows both sides of each.

use ff::Field;

/// A thread is given at least this many multiplications of a product.
pub(crate) const PARALLEL_WORK: usize = 1 << 15;

/// Whether transforms beat `work` multiplications term by term, for a matrix of this shape.
pub(crate) fn transform_pays<F: Field>(
    field: &F,
    work: usize,
    size: usize,
    entries: usize,
    precision: usize,
) -> bool {
    // The cost of a transform's point, for a row and for an entry, in multiplications of terms.
    let (row, entry) = match (size_of::<F::Elem>(), field.characteristic()) {
        (4, ..0x8000) => (100, 8),
        (4, _) => (200, 16),
        _ => (40, 3),
    };
    work / precision.max(48) > size * row + entries * entry
}

/// A determinant up to this size is found by elimination.
#[allow(dead_code)]
pub(crate) const DENSE_SIZE: usize = 64;

/// Elimination multiplies by a series term by term up to this length.
pub(crate) const SCHOOLBOOK_LEN: usize = 24;

/// A Krylov sequence is taken to have shown its order once it has this many terms to spare.
pub(crate) const SURPLUS: usize = 8;

/// The most vectors that one block of a validation holds.
pub(crate) const VALIDATION_WIDTH: usize = 16;

/// The number of vectors that a minimal polynomial is first sought with. In a tiny field a single
/// one mostly fails.
pub(crate) fn first_width(characteristic: u64) -> usize {
    if characteristic < 16 { 16 } else { 1 }
}

/// The block size that a determinant is first sought with.
#[allow(dead_code)]
pub(crate) fn first_block<F: Field>(field: &F) -> usize {
    if size_of::<F::Elem>() == 4 || field.characteristic() < 16 { 16 } else { 4 }
}

/// The number of forms that the recurrence of a right-hand side is first sought with.
pub(crate) fn first_forms(characteristic: u64) -> usize {
    8usize.div_ceil(characteristic.ilog2() as usize)
}
