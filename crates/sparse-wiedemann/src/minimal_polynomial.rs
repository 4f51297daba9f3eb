//! The ideal of a matrix; `docs/sparse.md` has the proof of the error bound.

use bivariate::{BiPoly, BiRing, Ideal};
use ff::{Field, Sampler};

use crate::black_box::{check_square, with_constant_part};
use crate::generator::{Basis, Blocks, Generator};
use crate::krylov::{Krylov, Projection};
use crate::packed::is_binary;
use crate::run::{MAX_ROUNDS, Run};
use crate::search::{self, constant_order};
use crate::{BlackBox, Error, Options, binary, course, memory, tuning};

/// The ideal of all polynomials over A that vanish on the matrix.
///
/// The first element of its basis is a monic polynomial of least degree δ. For d = 1 it is the only
/// one, the minimal polynomial. The empty matrix has the ideal ⟨1⟩.
///
/// The result is wrong with a chance of at most 2^−64, and never if the matrix modulo x
/// has a minimal polynomial of degree n. Costs O(δ) products for each of O(t + 64/log p) vectors,
/// where the basis has t elements; about 2n products in all for most matrices.
///
/// ```
/// use sparse_wiedemann::{Fp32, SparseMatrix, TruncRing, minimal_polynomial};
///
/// // The rows are (0, x) and (1, 0).
/// let ring = TruncRing::new(Fp32::new(97)?, 2)?;
/// let matrix = SparseMatrix::from_integers(&ring, 2, [(0, 1, [0, 1]), (1, 0, [1, 0])])?;
/// assert_eq!(minimal_polynomial(&matrix)?.to_string(), "<y^2 - x>");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Error::NotSquare`]. For a black box, [`Error::TooLarge`] or [`Error::NotLinear`].
pub fn minimal_polynomial<F: Field>(matrix: &dyn BlackBox<F>) -> Result<Ideal<F>, Error> {
    minimal_polynomial_with(matrix, &Options::default())
}

/// [`minimal_polynomial`], with chosen options.
///
/// ```
/// use sparse_wiedemann::{Fp32, Options, SparseMatrix, TruncRing, minimal_polynomial_with};
///
/// let ring = TruncRing::new(Fp32::new(97)?, 2)?;
/// let matrix = SparseMatrix::from_integers(&ring, 2, [(0, 1, [0, 1]), (1, 0, [1, 0])])?;
/// let options = Options::default().with_shortcuts(false);
/// assert_eq!(minimal_polynomial_with(&matrix, &options)?.to_string(), "<y^2 - x>");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As for [`minimal_polynomial`], [`Error::MemoryLimit`] or [`Error::Cancelled`].
#[inline(never)]
pub fn minimal_polynomial_with<F: Field>(
    matrix: &dyn BlackBox<F>,
    options: &Options,
) -> Result<Ideal<F>, Error> {
    check_square(matrix)?;
    options.conduct(|| course::of_square("minpoly", matrix, &[]), |options| find(matrix, options))
}

fn find<F: Field>(matrix: &dyn BlackBox<F>, options: &Options) -> Result<Ideal<F>, Error> {
    let (ring, size) = (matrix.ring(), matrix.size());
    if size == 0 {
        let ring = BiRing::from_trunc_ring(ring.clone());
        return Ok(Ideal::from_generators(&ring, &[ring.one()]));
    }
    let mut run = Run::new(options);
    let is_large = size >= tuning::BLOCK_SIZE || !options.shortcuts;
    let in_bits =
        matrix.as_sparse().filter(|_| is_large && is_binary(ring.field()) && ring.precision() == 1);
    if let Some(sparse) = in_bits
        && let Some(found) = binary::minimal_polynomial(sparse, &mut run)?
    {
        let ring = BiRing::from_trunc_ring(ring.clone());
        let found = ring.poly_from_flat(found.into_coeffs()).expect("precision 1");
        return Ok(Ideal::from_generators(&ring, &[found]));
    }
    let sampler = &mut run.sampler;
    if is_large && let Some(ideal) = by_generator(matrix, sampler, options)? {
        return Ok(ideal);
    }
    by_projections(matrix, sampler, options)
}

/// The annihilator of a block sequence that a generator extends, if it can be trusted.
///
/// A complete generator proves the result. Over F_p, any true generator gives the minimal polynomial
/// of V, which differs from that of M with a chance below 2/p^(b−1).
fn by_generator<F: Field>(
    matrix: &dyn BlackBox<F>,
    sampler: &mut Sampler,
    options: &Options,
) -> Result<Option<Ideal<F>>, Error> {
    let monitor = &options.monitor;
    let need = |shape: [usize; 2]| {
        memory::generator(matrix, shape) + memory::annihilator(matrix, shape[0])
    };
    let [width, forms] = Blocks::first_shape(matrix, options, need);
    let (ring, size) = (matrix.ring(), matrix.size());
    if !options.fits(need([width, forms])) {
        return Ok(None);
    }
    let blocks = Blocks::random(ring.field(), size, [width, forms], 0, sampler);
    let basis = with_constant_part(matrix, |constant| {
        let is_short = search::has_small_order(constant, sampler, options)?;
        (!is_short).then(|| Basis::new(constant, &blocks, options)).transpose()
    })?;
    let bits = (width - 1) * ring.field().characteristic().ilog2() as usize;
    let generator = match basis.as_ref().and_then(|basis| Some((basis, basis.rank()?))) {
        Some((basis, rank)) if rank == size => Generator::lifted(matrix, &blocks, basis, options)?,
        Some((basis, _)) if ring.precision() == 1 && bits >= 66 => {
            let generator = Generator::constant(basis);
            if !generator.holds(matrix, &blocks, options)? {
                return Ok(None);
            }
            generator
        }
        _ => return Ok(None),
    };
    generator.annihilator(ring, sampler, monitor).map(Some)
}

/// Doubles the number of pairs of projections until their annihilator passes a validation.
fn by_projections<F: Field>(
    matrix: &dyn BlackBox<F>,
    sampler: &mut Sampler,
    options: &Options,
) -> Result<Ideal<F>, Error> {
    let (ring, size, monitor) = (matrix.ring(), matrix.size(), &options.monitor);
    let mut width = tuning::first_width(ring.field().characteristic());
    for round in 1..=MAX_ROUNDS {
        options.check_memory(memory::projections(matrix, width))?;
        let projection = Projection::paired(matrix, width, 1, sampler);
        let mut krylov = Krylov::random(matrix, &projection, width, sampler, options)?;
        let ideal = search::annihilator(matrix, &mut krylov, round, sampler, monitor)?;
        if constant_order(&ideal) == size || vanishes(matrix, &ideal, 65 + round, sampler, options)?
        {
            return Ok(ideal);
        }
        // The dual of A[y] modulo the ideal has at most min(n, d) generators.
        width = (2 * width).min(4 * size.min(ring.precision()) + 64);
    }
    Err(Error::NotLinear)
}

/// Whether the ideal cancels fresh sequences: enough of them that an ideal which does not vanish on
/// the matrix passes with a chance of at most 2^−`bits`.
fn vanishes<F: Field>(
    matrix: &dyn BlackBox<F>,
    ideal: &Ideal<F>,
    bits: usize,
    sampler: &mut Sampler,
    options: &Options,
) -> Result<bool, Error> {
    let (forms, mut vectors) = trials(matrix.ring().field().characteristic(), bits);
    let len = ideal.staircase().corners()[0].y + 1;
    while vectors > 0 {
        let width = vectors.min(tuning::VALIDATION_WIDTH);
        let projection = Projection::paired(matrix, width, forms, sampler);
        let mut krylov = Krylov::random(matrix, &projection, width, sampler, options)?;
        krylov.extend(len, ("validation", len))?;
        let sequence = krylov.sequence();
        if !ideal.basis().iter().all(|poly| sequence.is_cancelled_by(poly)) {
            return Ok(false);
        }
        vectors -= width;
    }
    Ok(true)
}

/// How many forms for each vector, and how many vectors, miss a nonzero matrix with a chance of at
/// most 2^−`bits`. One vector with q forms misses it with a chance of at most 1/p + (1 − 1/p)/p^q.
fn trials(characteristic: u64, bits: usize) -> (usize, usize) {
    let (forms, inverse) =
        (if characteristic < 4 { 3 } else { 1 }, (characteristic as f64).recip());
    let miss = inverse + (1.0 - inverse) * inverse.powi(forms as i32);
    (forms, (bits as f64 / -miss.log2() + 1e-6).ceil() as usize)
}

/// det(y·I − M), for a matrix whose constant part is nonderogatory: its minimal polynomial over F_p
/// has degree n.
///
/// [`charpoly`](crate::charpoly) takes every matrix. A result here is always right. Costs as [`minimal_polynomial`].
///
/// ```
/// use sparse_wiedemann::{Fp32, SparseMatrix, TruncRing, characteristic_polynomial};
///
/// // The rows are (0, x) and (1, 0).
/// let ring = TruncRing::new(Fp32::new(97)?, 2)?;
/// let matrix = SparseMatrix::from_integers(&ring, 2, [(0, 1, [0, 1]), (1, 0, [1, 0])])?;
/// assert_eq!(characteristic_polynomial(&matrix)?.coeff(0), &ring.elem([0, -1])[..]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Error::Derogatory`] for any other matrix, and with a chance of at most 2^−64 for such a one.
/// Otherwise as for [`minimal_polynomial`].
pub fn characteristic_polynomial<F: Field>(matrix: &dyn BlackBox<F>) -> Result<BiPoly<F>, Error> {
    characteristic_polynomial_with(matrix, &Options::default())
}

/// [`characteristic_polynomial`], with chosen options.
///
/// ```
/// use sparse_wiedemann::{Fp32, Options, SparseMatrix, TruncRing, characteristic_polynomial_with};
///
/// let ring = TruncRing::new(Fp32::new(97)?, 2)?;
/// let matrix = SparseMatrix::from_integers(&ring, 2, [(0, 1, [0, 1]), (1, 0, [1, 0])])?;
/// let options = Options::default().with_shortcuts(false);
/// assert_eq!(characteristic_polynomial_with(&matrix, &options)?.degree(), Some(2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As for [`characteristic_polynomial`], [`Error::MemoryLimit`] or [`Error::Cancelled`].
#[inline(never)]
pub fn characteristic_polynomial_with<F: Field>(
    matrix: &dyn BlackBox<F>,
    options: &Options,
) -> Result<BiPoly<F>, Error> {
    let ideal = minimal_polynomial_with(matrix, options)?;
    match (constant_order(&ideal), matrix.size()) {
        (degree, size) if degree < size => Err(Error::Derogatory { degree, size }),
        _ => Ok(ideal.basis()[0].clone()),
    }
}
