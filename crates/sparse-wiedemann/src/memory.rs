//! How many bytes each method expects to need at its peak, besides the matrix.
//!
//! The factors are rounded up from measured peaks, and `tests/tests/sparse_memory.rs` holds them to
//! those. Sizes are floating-point numbers, which cannot overflow.

use ff::Field;
use truncpoly::TruncRing;

use crate::{BlackBox, Error, Options, product, tuning};

/// What any call may take: tables, small buffers, and the slack of aligned blocks.
const BASE: f64 = 1e6;

impl Options {
    /// Refuses a method whose need is past the limit.
    pub(crate) fn check_memory(&self, bytes: f64) -> Result<(), Error> {
        let needed = (bytes + BASE) as u64;
        match self.max_memory {
            Some(limit) if needed > limit => Err(Error::MemoryLimit { needed, limit }),
            _ => Ok(()),
        }
    }
}

/// The bytes of a coefficient.
pub(crate) fn word<F: Field>() -> f64 {
    size_of::<F::Elem>() as f64
}

/// The bytes of a coefficient in a transformed factor of `len` coefficients: two doubles for each
/// prime that the product needs.
fn transformed<F: Field>(ring: &TruncRing<F>, len: f64) -> f64 {
    let bits = 2.0 * (ring.field().characteristic() as f64).log2() + len.max(1.0).log2();
    16.0 * ((bits - 1.0) / 49.0).ceil().max(1.0)
}

/// n and d.
fn sizes<F: Field>(matrix: &dyn BlackBox<F>) -> [f64; 2] {
    [matrix.size(), matrix.ring().precision()].map(|size| size as f64)
}

/// Working copies of the matrix, and products with a few blocks of `width` vectors.
fn products<F: Field>(matrix: &dyn BlackBox<F>, width: usize) -> f64 {
    let ([n, d], word) = (sizes(matrix), word::<F>());
    let block = n * d * width as f64;
    let Some(sparse) = matrix.as_sparse() else { return 7.0 * block * word };
    let entries = sparse.entry_count() as f64;
    let coeffs = sparse.entries().map(|(_, _, entry)| entry.len()).sum::<usize>() as f64;
    let prepared = match product::is_transformed(sparse) {
        true => 1.5 * (entries * d + block) * transformed(matrix.ring(), d) + 100.0 * entries,
        false => coeffs * 6.0 * word,
    };
    80.0 * entries + 4.0 * coeffs * word + prepared + 6.0 * block * word
}

/// A block generator with b vectors and m forms, its lifting to A, and an evaluation.
pub(crate) fn generator<F: Field>(matrix: &dyn BlackBox<F>, [width, forms]: [usize; 2]) -> f64 {
    let ([n, d], [b, m]) = (sizes(matrix), [width as f64, forms as f64]);
    let len = n / b + n / m + 8.0;
    let point = word::<F>() + transformed(matrix.ring(), len * d);
    let basis = 1.5 * (b + m) * (b + m) * len * point;
    let lifting = if d > 1.0 { 3.0 * b * m * len * d * point } else { 0.0 };
    products(matrix, width) + basis + lifting
}

/// The annihilator of 2n terms with `width` components.
pub(crate) fn annihilator<F: Field>(matrix: &dyn BlackBox<F>, width: usize) -> f64 {
    let [n, d] = sizes(matrix);
    let linear = 6.0 * transformed(matrix.ring(), n * d) + (6.0 + 6.0 * width as f64) * word::<F>();
    2.0 * n * d * linear
}

/// A minimal polynomial from `width` pairs of projections, and its validation.
pub(crate) fn projections<F: Field>(matrix: &dyn BlackBox<F>, width: usize) -> f64 {
    products(matrix, width.max(tuning::VALIDATION_WIDTH)) + annihilator(matrix, width)
}

/// Dense elimination over A.
pub(crate) fn elimination<F: Field>(matrix: &dyn BlackBox<F>) -> f64 {
    let ([n, d], word) = (sizes(matrix), word::<F>());
    let held = match matrix.as_sparse() {
        Some(sparse) => 4.0 * n * n * d * word + 80.0 * sparse.entry_count() as f64,
        None => products(matrix, matrix.size()),
    };
    held + 4.0 * n * d * transformed(matrix.ring(), n * d)
}
