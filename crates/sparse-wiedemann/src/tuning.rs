//! Every threshold of this crate. The `sparse` bench straddles those for transforms and elimination.

use std::time::Duration;

use ff::Field;

use crate::BlackBox;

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
        (4, ..0x8000) => (300, 34),
        (4, _) => (300, 30),
        _ => (100, 12),
    };
    work / precision > size * row + entries * entry
}

/// A determinant up to this size is found by elimination.
pub(crate) const DENSE_SIZE: usize = 64;

/// Elimination multiplies by a series term by term up to this length.
pub(crate) const SCHOOLBOOK_LEN: usize = 24;

/// A Krylov sequence is taken to have shown its order once it has this many terms to spare.
pub(crate) const SURPLUS: usize = 8;

/// The most vectors that one block of a validation holds.
pub(crate) const VALIDATION_WIDTH: usize = 16;

/// A thread takes this many blocks of unit vectors through their traces between two chances to save.
pub(crate) const TRACE_SLABS: usize = 16;

/// The number of vectors that a minimal polynomial is first sought with. In a tiny field a single
/// one mostly fails.
pub(crate) fn first_width(characteristic: u64) -> usize {
    if characteristic < SMALL_FIELD { 16 } else { 1 }
}

/// The numbers b of vectors and m of forms that a generator is first sought with.
///
/// The generator's cost grows with both. The products' cost falls with b until b·d fills the lanes,
/// and with m since it shortens the sequence. So costly products get larger blocks.
pub(crate) fn first_blocks<F: Field>(matrix: &dyn BlackBox<F>) -> [usize; 2] {
    let (p, precision) = (matrix.ring().field().characteristic(), matrix.ring().precision());
    let (work, is_wide) = (product_work(matrix), size_of::<F::Elem>() == 8);
    let best = match precision {
        _ if p < SMALL_FIELD => [16, 16],
        1 if is_wide && p >= 1 << 31 => [if work < 50_000 { 4 } else { 8 }; 2],
        // Below 2^10, eight vectors are too few to trust with a minimal polynomial.
        1 if p < 1 << 10 || work >= if p < 1 << 15 { 60_000 } else { 180_000 } => [16, 16],
        1 => [8, 8],
        _ => [if precision < 4 { 8 } else { 4 }, if work < 400_000 { 8 } else { 16 }],
    };
    best.map(|count: usize| count.min((matrix.size() / 4).next_power_of_two()))
}

/// About the multiplications in a product; for a black box, as if it had ten entries a row.
pub(crate) fn product_work<F: Field>(matrix: &dyn BlackBox<F>) -> usize {
    let terms = match matrix.as_sparse() {
        Some(sparse) => sparse.entries().map(|(_, _, entry)| entry.len().div_ceil(2)).sum(),
        None => 10 * matrix.size(),
    };
    terms.saturating_mul(matrix.ring().precision())
}

/// In a field with fewer elements, random choices are made with more to spare.
pub(crate) const SMALL_FIELD: u64 = 128;

/// Whether `steps` products of a block of `len` coefficients are run from inside the thread pool,
/// where each is shared out without putting the caller to sleep.
pub(crate) fn enters_pool(len: usize, steps: usize) -> bool {
    len.saturating_mul(steps) >= 16 * PARALLEL_WORK
}

/// A matrix below this size has its minimal polynomial found without a block generator.
pub(crate) const BLOCK_SIZE: usize = 128;

/// A block generator is tried for a minimal polynomial unless n divided by this many terms show it.
pub(crate) const PROBE_RATIO: usize = 32;

/// With more rows than this, a block of one register's width is past a cache of 1 MiB.
pub(crate) const CACHED_ROWS: usize = 1 << 14;

/// A strand has at least this many bytes in a row of its block, so that they fill the lanes.
pub(crate) const STRAND_BYTES: usize = 32;

/// The fewest vectors that one thread takes through a sequence. Further threads share its rows.
pub(crate) fn least_share<F: Field>(matrix: &dyn BlackBox<F>) -> usize {
    match (matrix.as_sparse(), matrix.ring().precision()) {
        (None, _) => 1,
        (_, 1) => STRAND_BYTES / size_of::<F::Elem>(),
        (_, precision) => 32usize.div_ceil(precision),
    }
}

/// A long loop over strands has this many rounds.
pub(crate) const ROUNDS: usize = 16;

/// Check vectors add up one block in so many: the additions against the products of a check.
pub(crate) const CHECK_STRIDE: usize = 8;

/// How often work that a check found wrong is repeated.
pub(crate) const RETRIES: usize = 3;

/// The steps of the next round under a checkpoint, if `stride` of them `took` this long. Short rounds
/// answer a signal and keep to the interval, and long ones spare the waiting at their ends.
pub(crate) fn next_stride(stride: usize, took: Duration, interval: Duration) -> usize {
    let wanted = (interval / 4).min(Duration::from_millis(250));
    ((stride as f64 * wanted.div_duration_f64(took)) as usize).clamp(1, 4 * stride.min(1 << 24))
}

/// By how much a block of `width` vectors is widened for so many processes, on a matrix with this size
/// and number of terms.
///
/// The time of the products falls by that factor, and that of the generator grows by it.
pub(crate) fn widening(processes: usize, width: usize, size: usize, terms: usize) -> usize {
    processes.min((terms / 8192).isqrt().max(4)).min(size / (4 * width))
}

/// The same for blocks of bits. Their generator takes the time of the square of the size, and so
/// catches up with the products at a width that depends only on the terms in a row.
pub(crate) fn bit_widening(processes: usize, width: usize, size: usize, terms: usize) -> usize {
    widening(processes, width, size, terms).min((terms / (5 * size).max(1)).isqrt().max(2))
}

/// The same for the threads of a process, if the answer is unique. Half a register of vectors takes
/// most of the time of a whole one, so two threads each get a whole one where the products
/// outweigh the generator. That is sooner if only its constant term is needed.
pub(crate) fn thread_widening(
    terms: usize,
    only_constant: bool,
    threads: impl FnOnce() -> usize,
) -> usize {
    if terms >= if only_constant { 30_000 } else { 300_000 } { threads().min(2) } else { 1 }
}

/// The widening for a matrix over A, whose powers of x help to fill the lanes of a process.
pub(crate) fn block_widening<F: Field>(
    matrix: &dyn BlackBox<F>,
    (processes, threads): (usize, impl FnOnce() -> usize),
    width: usize,
) -> usize {
    let work = product_work(matrix);
    let wanted = match (matrix.ring().precision(), matrix.as_sparse()) {
        (1, Some(_)) => processes.max(thread_widening(work, false, threads)),
        (1, None) => processes,
        _ => (processes * least_share(matrix).min(width)).div_ceil(width),
    };
    widening(wanted, width, matrix.size(), work)
}

/// Whether `least` vectors at a time beat `share`, because only then do the three blocks of a product
/// over A stay in a cache of 1 MiB.
pub(crate) fn narrows_for_cache<F: Field>(
    matrix: &dyn BlackBox<F>,
    share: usize,
    least: usize,
) -> bool {
    let (precision, bytes) = (matrix.ring().precision(), 3 * size_of::<F::Elem>());
    let fits = |width: usize| (matrix.size() * precision).saturating_mul(width * bytes) <= 1 << 20;
    precision > 1 && matrix.as_sparse().is_some() && fits(least) && !fits(share)
}

/// b and m for the determinant of a matrix over F_p whose products have this many terms.
pub(crate) fn field_blocks<F: Field>(field: F, size: usize, terms: usize) -> [usize; 2] {
    let best = match field.characteristic() {
        ..SMALL_FIELD => [16, 16],
        _ if size_of::<F::Elem>() == 8 => [8, 8],
        _ if terms < 50_000 => [8, 8],
        _ => [16, 16],
    };
    best.map(|count: usize| count.min((size / 4).next_power_of_two()))
}

/// Whether a Schur complement is worth forming for this many pivots, out of at most `bound`.
pub(crate) fn round_pays(pivots: usize, bound: usize) -> bool {
    pivots > 0 && bound > 8 && 16 * pivots >= bound
}

/// A Schur complement counts as sparse with up to this many times the entries of its matrix.
pub(crate) const FILL: usize = 1;

/// The values on the way to a Schur complement may have this many times the entries that it may.
pub(crate) const DETOUR: usize = 2;

/// The rows that dense elimination reduces at a time.
pub(crate) const PANEL: usize = 256;

/// A compression adds each row or column to this many others.
pub(crate) const HASH_WEIGHT: usize = 3;

/// The columns of a dense matrix that one block product makes.
pub(crate) fn slab_width<F: Field>(field: F) -> usize {
    if field.characteristic() == 2 { 512 } else { 64 / size_of::<F::Elem>() }
}

/// So many more uniform vectors than a space has dimensions span it, but for a chance near 2^−10.
pub(crate) fn spare_vectors(characteristic: u64) -> usize {
    10usize.div_ceil(characteristic.ilog2() as usize)
}

/// The most kernel vectors that one block sequence is asked for.
pub(crate) fn sample_limit<F: Field>(field: F) -> usize {
    if field.characteristic() == 2 { 512 } else { 96 }
}

/// With this effort every random matrix of a sampling is uniform, and V has more vectors than the
/// rank can be.
pub(crate) fn most_effort(shape: [usize; 2]) -> usize {
    (shape[0].min(shape[1]) + 16).ilog2() as usize
}

/// The ranks for which a generator is sought, in turn, so that a small one takes few products.
pub(crate) fn rank_guesses(bound: usize) -> impl Iterator<Item = usize> {
    let smaller = (1..8).rev().map(move |step| bound >> (3 * step));
    smaller.filter(|&guess| guess >= 128).chain([bound])
}

/// Processes share the products of PM-Basis above this order, and each does what is below.
pub(crate) const SHARED_ORDER: usize = 32;

/// The basis for a determinant is no longer split once this order is left.
pub(crate) const LAST_ORDER: usize = 48;
