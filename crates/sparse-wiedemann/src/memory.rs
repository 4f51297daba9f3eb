//! How many bytes each method expects to need at its peak, besides the matrix.
//!
//! The factors are rounded up from measured peaks, and `tests/tests/sparse_memory.rs` holds them to
//! those. Sizes are floating-point numbers, which cannot overflow.

use ff::Field;

use crate::linear::Goal;
use crate::operator::Operator;
use crate::packed::is_binary;
use crate::{BlackBox, Error, Options, SparseMatrix, cost, product, tuning};

/// What any call may take: tables, small buffers, and the slack of aligned blocks.
const BASE: f64 = 1e6;

/// A checkpoint adds the last good state of a loop, its check vectors and the records.
const CHECKPOINT_FACTOR: f64 = 1.25;

impl Options {
    /// Refuses a method whose need is past the limit.
    pub(crate) fn check_memory(&self, bytes: f64) -> Result<(), Error> {
        let Some(limit) = self.max_memory else { return Ok(()) };
        let needed = self.with_overhead(bytes);
        if needed > limit { Err(Error::MemoryLimit { needed, limit }) } else { Ok(()) }
    }

    /// Whether a method may be chosen over another. A resumed call chooses as the first did, unless
    /// it has less memory.
    pub(crate) fn fits(&self, bytes: f64) -> bool {
        let planned = self.course.as_ref().map(|course| course.plan.memory);
        self.check_memory(bytes).is_ok()
            && planned.is_none_or(|limit| self.with_overhead(bytes) <= limit)
    }

    /// The threads that estimates reckon with. All processes must choose alike.
    pub(crate) fn threads(&self) -> usize {
        let course = self.course.as_ref();
        course.map_or_else(ff::parallel::threads, |course| course.threads.max(course.plan.threads))
    }

    /// The threads that a block is widened for.
    pub(crate) fn planned_threads(&self) -> usize {
        self.course.as_ref().map_or_else(ff::parallel::threads, |course| course.plan.threads)
    }

    /// The factor by which the processes widen a block, up to what `wanted` makes of their number.
    /// `need` is the memory for a factor.
    pub(crate) fn widening(
        &self,
        wanted: impl FnOnce(usize) -> usize,
        need: impl Fn(usize) -> f64,
    ) -> usize {
        let most = wanted(self.course.as_ref().map_or(1, |course| course.plan.processes));
        (2..=most).rev().find(|&factor| self.fits(need(factor))).unwrap_or(1)
    }

    fn with_overhead(&self, bytes: f64) -> u64 {
        // Large work also fills the tables of roots, and each thread's pool of buffers.
        let caches = if bytes < BASE { 0.0 } else { bytes.min(2e6 + 1e6 * self.threads() as f64) };
        let factor = if self.journal().is_some() { CHECKPOINT_FACTOR } else { 1.0 };
        (factor * bytes + caches + BASE) as u64
    }
}

/// The bytes of a coefficient.
pub(crate) fn word<F: Field>() -> f64 {
    size_of::<F::Elem>() as f64
}

/// The bytes of a coefficient in a transformed factor of `len` coefficients: two doubles for each
/// prime that the product needs.
fn transformed<F: Field>(field: F, len: f64) -> f64 {
    let bits = 2.0 * (field.characteristic() as f64).log2() + len.max(1.0).log2();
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
        true => {
            1.5 * (entries * d + block) * transformed(matrix.ring().field(), d) + 100.0 * entries
        }
        false => coeffs * 6.0 * word,
    };
    80.0 * entries + 4.0 * coeffs * word + prepared + 6.0 * block * word
}

/// A block generator with b vectors and m forms, its lifting to A, and an evaluation.
pub(crate) fn generator<F: Field>(matrix: &dyn BlackBox<F>, [width, forms]: [usize; 2]) -> f64 {
    let ([n, d], [b, m]) = (sizes(matrix), [width as f64, forms as f64]);
    let len = n / b + n / m + 8.0;
    let point = word::<F>() + transformed(matrix.ring().field(), len * d);
    let basis = 1.5 * (b + m) * (b + m) * len * point;
    let lifting = if d > 1.0 { 3.0 * b * m * len * d * point } else { 0.0 };
    products(matrix, width) + basis + lifting
}

/// The annihilator of 2n terms with `width` components.
pub(crate) fn annihilator<F: Field>(matrix: &dyn BlackBox<F>, width: usize) -> f64 {
    let [n, d] = sizes(matrix);
    let linear =
        6.0 * transformed(matrix.ring().field(), n * d) + (6.0 + 6.0 * width as f64) * word::<F>();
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
        Some(sparse) => n * n * d * word + copy(sparse),
        None => products(matrix, matrix.size()),
    };
    held + 3.0 * n * d * transformed(matrix.ring().field(), n * d)
}

/// A second copy of a matrix, while it is made.
pub(crate) fn copy<F: Field>(matrix: &SparseMatrix<F>) -> f64 {
    let coeffs = matrix.entries().map(|(_, _, entry)| entry.len()).sum::<usize>() as f64;
    80.0 * (matrix.entry_count() + matrix.size()) as f64 + 2.0 * coeffs * word::<F>()
}

/// The product of the characteristic polynomials of blocks.
pub(crate) fn product_tree<F: Field>(matrix: &dyn BlackBox<F>) -> f64 {
    let [n, d] = sizes(matrix);
    4.0 * n * d * (transformed(matrix.ring().field(), n * d) + 2.0 * word::<F>())
}

/// The determinant of a generator of `width` vectors over A.
pub(crate) fn series_determinant<F: Field>(matrix: &dyn BlackBox<F>, width: usize) -> f64 {
    let ([n, d], b) = (sizes(matrix), width as f64);
    (n + 1.0)
        * d
        * (2.0 * b * b * word::<F>() + (4.0 * b + 8.0) * transformed(matrix.ring().field(), n * d))
}

/// The dense characteristic polynomial.
pub(crate) fn dense_charpoly<F: Field>(matrix: &dyn BlackBox<F>) -> f64 {
    let [n, _] = sizes(matrix);
    let copies = if matrix.as_sparse().is_some() { 3.0 } else { 5.0 };
    n * (copies * n * word::<F>()
        + 64.0 * 16.0 * transformed(matrix.ring().field(), n).min(n / 8.0))
}

/// A generator of 128 vectors in bits, and its triangular form.
pub(crate) fn binary_generator<F: Field>(matrix: &SparseMatrix<F>) -> f64 {
    40.0 * matrix.entry_count() as f64 + 1000.0 * matrix.size() as f64 + 2e6
}

/// The bytes of a column and a value.
fn term<F: Field>() -> f64 {
    size_of::<crate::rows::Term<F>>() as f64
}

/// One round of sparse elimination: the matrix, its transpose, its triangle, and a Schur complement.
pub(crate) fn elimination_round<F: Field>([rows, cols]: [usize; 2], terms: usize) -> f64 {
    let copies = 4 + 2 * tuning::FILL * (1 + tuning::DETOUR);
    (copies * terms) as f64 * term::<F>() + 64.0 * (rows + cols) as f64
}

/// Kernel vectors with this many entries, as they are made, turned and returned.
pub(crate) fn vectors<F: Field>(entries: usize) -> f64 {
    4.0 * entries as f64 * term::<F>()
}

/// The most entries of kernel vectors that the limit allows.
pub(crate) fn most_vector_entries<F: Field>(options: &Options) -> usize {
    options.max_memory.map_or(usize::MAX, |limit| (limit as f64 / vectors::<F>(1)) as usize)
}

/// The error for vectors that have passed that number, and may have many more.
pub(crate) fn too_many_entries(options: &Options) -> Error {
    let limit = options.max_memory.expect("only a limit can be passed");
    Error::MemoryLimit { needed: limit.saturating_mul(2), limit }
}

/// The bytes of an entry of a packed matrix.
fn packed_entry<F: Field>(field: F) -> f64 {
    if is_binary(field) { 0.125 } else { word::<F>() }
}

/// The matrix in the forms that led to an operator, and the random sparse matrices beside it.
fn operator<F: Field>(matrix: &dyn Operator<F>) -> f64 {
    (8 * matrix.terms() + 30 * matrix.nodes()) as f64 * term::<F>()
}

/// Dense elimination of a compression.
pub(crate) fn compression<F: Field>(
    matrix: &dyn Operator<F>,
    goal: Goal,
    size: usize,
    options: &Options,
) -> f64 {
    let (field, [rows, cols]) =
        (matrix.field(), cost::compressed_shape(matrix, goal, size).map(|len| len as f64));
    let (panel, tests) = (tuning::PANEL as f64, 100.0 / (field.characteristic() as f64).log2());
    let dense = rows * (cols + tests) + 3.0 * panel.min(rows) * (rows + cols + tests);
    let slabs = 3.0 * (matrix.nodes() * tuning::slab_width(field) * options.threads()) as f64;
    let kernel = if matches!(goal, Goal::Vectors(_)) { rows.min(cols / 2.0) * cols } else { 0.0 };
    operator(matrix)
        + (dense + kernel + slabs + 2.0 * tests * matrix.nodes() as f64) * packed_entry(field)
}

/// Block Wiedemann with b, t and m vectors.
pub(crate) fn sampling<F: Field>(
    matrix: &dyn Operator<F>,
    [width, tests, forms]: [usize; 3],
) -> f64 {
    let (field, [rows, cols]) = (matrix.field(), matrix.shape());
    let [rank, b, all, m] = [rows.min(cols), width, width + tests, forms].map(|len| len as f64);
    let len = rank / b + rank / m + 12.0;
    let basis = match is_binary(field) {
        true => (all + m) * (3.0 * all + 2.0 * m) * len / 8.0,
        false => 1.5 * (all + m).powi(2) * len * (word::<F>() + transformed(field, len)),
    };
    operator(matrix)
        + (matrix.nodes() + 8 * rows.max(cols)) as f64 * all * packed_entry(field)
        + basis
}
