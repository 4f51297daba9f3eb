//! The cost model that chooses between dense elimination and block Wiedemann.
//!
//! Costs are rough counts of cycles on a processor with wide vectors. They depend on neither the SIMD
//! level nor the thread count, so that a seed gives the same kernel basis everywhere.

use ff::Field;

use crate::linear::Goal;
use crate::operator::Operator;
use crate::packed::is_binary;
use crate::{BlackBox, tuning};

/// For one vector of a block and one term of a sparse matrix.
pub(crate) fn sparse_term<F: Field>(field: F) -> f64 {
    match field.characteristic() {
        2 => 0.012,
        _ if size_of::<F::Elem>() == 8 => 1.1,
        ..0x8000 => 0.16,
        _ => 0.25,
    }
}

/// For one term of a dense product.
pub(crate) fn dense_term<F: Field>(field: F) -> f64 {
    match field.characteristic() {
        2 => 0.0012,
        ..24_000 if size_of::<F::Elem>() == 4 => 0.03,
        p => 0.08 * f64::from(1 + (p.ilog2() / 12).saturating_sub(1)),
    }
}

/// The terms of a product with one vector, where ending a row counts as a few.
fn product<F: Field>(matrix: &dyn Operator<F>) -> f64 {
    (matrix.terms() + 2 * matrix.nodes()) as f64 * sparse_term(matrix.field())
}

/// Dense elimination of a matrix of full rank.
fn elimination<F: Field>(field: F, shape: [usize; 2]) -> f64 {
    let (short, long) = (shape[0].min(shape[1]) as f64, shape[0].max(shape[1]) as f64);
    short * short * (long / 2.0 - short / 6.0 + tuning::PANEL as f64) * dense_term(field)
}

/// How many terms sparse elimination may add before a dense one is cheaper.
pub(crate) fn sparse_budget<F: Field>(field: F, shape: [usize; 2]) -> usize {
    (elimination(field, shape) / 8.0) as usize + shape[0].saturating_mul(shape[1]) + 1
}

/// The shape of H·S·G. Only for a rank may the columns be mixed.
pub(crate) fn compressed_shape<F: Field>(
    matrix: &dyn Operator<F>,
    goal: Goal,
    size: usize,
) -> [usize; 2] {
    let [rows, cols] = matrix.shape();
    [rows.min(size), if goal == Goal::Rank { cols.min(size) } else { cols }]
}

/// Forming and eliminating a compression.
pub(crate) fn compression<F: Field>(matrix: &dyn Operator<F>, goal: Goal, size: usize) -> f64 {
    let shape = compressed_shape(matrix, goal, size);
    product(matrix) * shape[1] as f64 + elimination(matrix.field(), shape)
}

/// The sizes of the compressions to try, given the cost of block Wiedemann.
pub(crate) fn compression_sizes<F: Field>(
    matrix: &dyn Operator<F>,
    goal: Goal,
    wiedemann: f64,
) -> impl Iterator<Item = usize> {
    let [rows, cols] = matrix.shape();
    // A little above the largest rank, a compression almost always keeps it.
    let whole = rows.min(cols) + rows.min(cols) / 16 + 32;
    let cost = move |size| compression(matrix, goal, size);
    let budget = cost(whole).min(wiedemann) / 12.0;
    let first = if is_binary(matrix.field()) { 256 } else { 48 };
    let probes = std::iter::successors(Some(first), |size| Some(size * 3 / 2));
    let wholes = std::iter::successors(Some(whole), move |&size| {
        (size < rows.max(cols)).then_some(2 * size)
    });
    let probes = probes.take_while(move |&size| size < whole && cost(size) <= budget);
    probes.chain(wholes.take_while(move |&size| cost(size) <= wiedemann))
}

/// The numbers b, t and m of vectors in V, Z and U, with t at least `tests`.
pub(crate) fn sampling_blocks<F: Field>(field: F, tests: usize, effort: usize) -> [usize; 3] {
    let tests = tests.max(65usize.div_ceil(field.characteristic().ilog2() as usize + 1));
    let lanes = if is_binary(field) { 256 } else { 64 / size_of::<F::Elem>() };
    let width = (tests + (tests.max(4) << effort)).next_multiple_of(lanes) - tests;
    [width, tests, if is_binary(field) { width.next_multiple_of(64) } else { width.max(lanes) }]
}

/// The block generator for one unit of rank, if a term has `size` rows and columns together.
fn generator<F: Field>(field: F, size: usize, rank: usize) -> f64 {
    match is_binary(field) {
        true => 0.7 * rank as f64 + 10_000.0,
        false => size as f64 * if size_of::<F::Elem>() == 8 { 3000.0 } else { 1500.0 },
    }
}

/// Rank and kernel vectors by block Wiedemann.
pub(crate) fn sampling<F: Field>(matrix: &dyn Operator<F>, goal: Goal) -> f64 {
    let (field, [rows, cols]) = (matrix.field(), matrix.shape());
    let excess = match goal {
        Goal::Vectors(count) => count.min(cols.saturating_sub(rows)),
        Goal::Columns => cols.saturating_sub(rows),
        Goal::Rank | Goal::Solution => 0,
    };
    let [width, tests, forms] = sampling_blocks(field, excess.min(tuning::sample_limit(field)), 0);
    let (rank, runs) = (rows.min(cols), excess.div_ceil(tests).max(1));
    let products = (width + tests) as f64 * (2.0 / width as f64 + 1.0 / forms as f64);
    let step = product(matrix) + 10.0 * rows.max(cols) as f64 * sparse_term(field);
    (runs * rank) as f64 * (products * step + generator(field, width + tests + forms, rank)) + 1e6
}

/// A generator of a square matrix over F_p with `terms` terms, from `width` vectors and forms.
pub(crate) fn square_generator<F: Field>(field: F, size: usize, terms: usize, width: usize) -> f64 {
    // These products are never packed in bits.
    let (term, point) = if size_of::<F::Elem>() == 8 { (1.1, 3000.0) } else { (0.25, 1500.0) };
    let products = 2.0 * (terms + 4 * size) as f64 * sparse_term(field).max(term * 0.64);
    size as f64 * (products + 2.0 * width as f64 * point)
}

/// The dense characteristic polynomial.
pub(crate) fn dense_charpoly<F: Field>(field: F, size: usize) -> f64 {
    // Its products are never packed in bits.
    let (size, term) = (size as f64, dense_term(field).max(0.03));
    size * size * (2.0 * size * term + 100.0)
}

/// One product with a square matrix over A.
fn square_product<F: Field>(matrix: &dyn BlackBox<F>) -> f64 {
    let rows = 4 * matrix.size() * matrix.ring().precision();
    (tuning::product_work(matrix) + rows) as f64 * sparse_term(matrix.ring().field()).max(0.16)
}

/// The traces of this many powers.
pub(crate) fn traces<F: Field>(matrix: &dyn BlackBox<F>, count: usize) -> f64 {
    (matrix.size() * count) as f64 * square_product(matrix)
}

/// Berkowitz's method.
pub(crate) fn berkowitz<F: Field>(matrix: &dyn BlackBox<F>) -> f64 {
    let (size, precision) = (matrix.size() as f64, matrix.ring().precision() as f64);
    size * size / 2.0 * (square_product(matrix) + 100.0 * precision)
}

/// A generator of `width` vectors over A, and its determinant.
pub(crate) fn lifted_charpoly<F: Field>(matrix: &dyn BlackBox<F>, width: usize) -> f64 {
    let (size, precision, width) =
        (matrix.size() as f64, matrix.ring().precision() as f64, width as f64);
    size * (2.0 * square_product(matrix) + precision * width * (2000.0 + 30.0 * width * width))
}

/// Whether the Smith form of a block with this many rows and this degree of its determinant is cheaper
/// than a minimal polynomial from products that are not packed.
pub(crate) fn smith_pays(rows: usize, degree: usize, size: usize, terms: usize) -> bool {
    let (rows, degree) = (rows.min(degree) as f64, degree as f64);
    degree <= 32.0 || 500.0 * rows * rows * degree <= size as f64 * terms as f64
}
