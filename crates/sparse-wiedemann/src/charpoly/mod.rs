//! The characteristic polynomial of any square matrix; `docs/sparse.md` has the methods and proofs.

mod berkowitz;
mod blocks;
mod multiplicities;

use bivariate::{BiPoly, BiRing};
use ff::{Cancelled, Field, MatrixRef};
use polymatrix::PolyMatrixRing;
use truncpoly::Poly;

use crate::black_box::{check_square, with_constant_part};
use crate::generator::{Basis, Blocks, Generator};
use crate::packed::is_binary;
use crate::run::{MAX_ROUNDS, Run};
use crate::{BlackBox, Error, Options, binary, cost, course, dense, memory, tuning};

/// det(y·I − M), for every square matrix.
///
/// The result is certain for d > 1, and for a matrix with few invariant factors. Otherwise it is wrong
/// with a chance of at most 2^−64. Most matrices take about 2n products. At precision 1, each
/// eigenvalue with many eigenvectors takes n more if p > n, and a dense method in O(n³) steps in where
/// that is cheaper. At a higher precision the worst case is n²/2 products.
///
/// ```
/// use sparse_wiedemann::{BiRing, Fp32, SparseMatrix, TruncRing, charpoly};
///
/// // The triangle has the eigenvalues 2, −1 and −1.
/// let ring = TruncRing::new(Fp32::new(97)?, 1)?;
/// let edges = (0..3).flat_map(|i| [(i, (i + 1) % 3, [1]), ((i + 1) % 3, i, [1])]);
/// let found = charpoly(&SparseMatrix::from_integers(&ring, 3, edges)?)?;
/// assert_eq!(found, BiRing::from_trunc_ring(ring).poly([[-2], [-3], [0], [1]]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Error::NotSquare`]. For a black box, [`Error::TooLarge`] or [`Error::NotLinear`].
pub fn charpoly<F: Field>(matrix: &dyn BlackBox<F>) -> Result<BiPoly<F>, Error> {
    charpoly_with(matrix, &Options::default())
}

/// [`charpoly`], with chosen options.
///
/// ```
/// use sparse_wiedemann::{BiRing, Fp32, Options, SparseMatrix, TruncRing, charpoly_with};
///
/// // x·I has (y − x)², which is y² − 2xy modulo x².
/// let ring = TruncRing::new(Fp32::new(97)?, 2)?;
/// let matrix = SparseMatrix::from_integers(&ring, 2, [(0, 0, [0, 1]), (1, 1, [0, 1])])?;
/// let found = charpoly_with(&matrix, &Options::default().with_shortcuts(false))?;
/// assert_eq!(found, BiRing::from_trunc_ring(ring).poly([[0, 0], [0, -2], [1, 0]]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As for [`charpoly`], [`Error::MemoryLimit`] or [`Error::Cancelled`].
#[inline(never)]
pub fn charpoly_with<F: Field>(
    matrix: &dyn BlackBox<F>,
    options: &Options,
) -> Result<BiPoly<F>, Error> {
    check_square(matrix)?;
    options.conduct(|| course::of_square("charpoly", matrix, &[]), |options| find(matrix, options))
}

fn find<F: Field>(matrix: &dyn BlackBox<F>, options: &Options) -> Result<BiPoly<F>, Error> {
    let (ring, run) = (BiRing::from_trunc_ring(matrix.ring().clone()), &mut Run::new(options));
    let mut factors = Vec::new();
    match matrix.as_sparse().filter(|_| options.shortcuts) {
        Some(sparse) => {
            options.check_memory(memory::copy(sparse) + memory::product_tree(matrix))?;
            let blocks = blocks::DiagonalBlocks::new(sparse);
            for index in 0..blocks.len() {
                run.monitor.report("blocks", index, blocks.len())?;
                factors.push(match blocks.len() {
                    1 => of_block(&ring, matrix, run)?,
                    _ => of_block(&ring, &blocks.matrix(index), run)?,
                });
            }
        }
        None if matrix.size() == 0 => (),
        None => factors.push(of_block(&ring, matrix, run)?),
    }
    // Neighbours are multiplied, so that the products are balanced.
    while factors.len() > 1 {
        let product =
            |pair: &[BiPoly<F>]| pair[1..].iter().fold(pair[0].clone(), |a, b| ring.mul(&a, b));
        factors = factors.chunks(2).map(product).collect();
    }
    Ok(factors.pop().unwrap_or_else(|| ring.one()))
}

fn of_block<F: Field>(
    ring: &BiRing<F>,
    matrix: &dyn BlackBox<F>,
    run: &mut Run<'_>,
) -> Result<BiPoly<F>, Error> {
    if let (1, Some(sparse)) = (matrix.size(), matrix.as_sparse()) {
        let entry = sparse.row(0).next().map_or(&[][..], |entry| entry.1);
        return Ok(ring.poly_from_coeffs([matrix.ring().neg(entry), matrix.ring().one()]));
    }
    match ring.precision() {
        1 => Ok(ring.poly_from_flat(over_field(matrix, run)?.into_coeffs()).expect("precision 1")),
        _ => over_ring(ring, matrix, run),
    }
}

/// Doubles the block until its generator is complete or the missing factor can be found, unless the
/// dense method is cheaper.
fn over_field<F: Field>(matrix: &dyn BlackBox<F>, run: &mut Run<'_>) -> Result<Poly<F>, Error> {
    let (field, size, options) = (matrix.ring().field(), matrix.size(), run.options);
    let ring = PolyMatrixRing::from_poly_ring(matrix.ring().poly_ring().clone())
        .with_monitor(run.monitor.clone());
    let may_be_dense = options.shortcuts && options.fits(memory::dense_charpoly(matrix));
    let dense_cost = if may_be_dense { cost::dense_charpoly(field, size) } else { f64::INFINITY };
    let need = |width| memory::generator(matrix, [width, 2 * width]);
    let [mut width, _] = Blocks::first_shape(matrix, options, |shape| need(shape[0]));
    let terms = tuning::product_work(matrix);
    let in_bits = is_binary(field) && (size >= tuning::BLOCK_SIZE || !options.shortcuts);
    if let Some(sparse) = matrix.as_sparse().filter(|_| in_bits) {
        // A refusal names the least need, which is that in bits.
        if !may_be_dense {
            options.check_memory(memory::binary_generator(sparse))?;
        }
        if let Some(found) = binary::characteristic_polynomial(sparse, run)? {
            return Ok(found);
        }
    }
    let mut spent = 0.0;
    for effort in 0..MAX_ROUNDS {
        spent += cost::square_generator(field, size, terms, 2 * width);
        if may_be_dense && (dense_cost <= 2.0 * spent || !options.fits(need(width))) {
            let entries = dense::entries(matrix);
            let found = ring.charpoly(MatrixRef::new(size, size, &entries).expect("whole rows"));
            // The matrix is square, so only the monitor can fail.
            return Ok(found.map_err(|_| Cancelled)?);
        }
        options.check_memory(need(width))?;
        let blocks = Blocks::random(field, size, [width, 2 * width], effort, &mut run.sampler);
        let basis = Basis::new(matrix, &blocks, options)?;
        if let Some(rank) = basis.rank().filter(|&rank| rank <= size) {
            let known = ring.determinant(&basis.relations()).map_err(|_| Cancelled)?;
            if rank == size {
                return Ok(known);
            }
            let partial = multiplicities::Partial {
                ring: &ring,
                matrix,
                blocks: &blocks,
                basis: &basis,
                known: &known,
            };
            if let Some(missing) = partial.missing_factor(dense_cost, run)? {
                return Ok(ring.poly_ring().mul(&known, &missing));
            }
        }
        width = (2 * width).min(size + 8);
    }
    Err(Error::NotLinear)
}

/// Doubles the block until its generator is complete, unless Berkowitz's method is cheaper.
fn over_ring<F: Field>(
    ring: &BiRing<F>,
    matrix: &dyn BlackBox<F>,
    run: &mut Run<'_>,
) -> Result<BiPoly<F>, Error> {
    let (field, size, options) = (ring.field(), matrix.size(), run.options);
    let [mut width, forms] = tuning::first_blocks(matrix);
    for effort in 0..MAX_ROUNDS {
        let shape = [width, forms.max(width)];
        let is_forced = !options.shortcuts && effort == 0;
        let need = memory::generator(matrix, shape) + memory::series_determinant(matrix, width);
        if !options.fits(need)
            || !is_forced && cost::berkowitz(matrix) <= cost::lifted_charpoly(matrix, width)
        {
            break;
        }
        let blocks = Blocks::random(field, size, shape, effort, &mut run.sampler);
        let basis = with_constant_part(matrix, |constant| Basis::new(constant, &blocks, options))?;
        if basis.rank() == Some(size) {
            let generator = Generator::lifted(matrix, &blocks, &basis, options)?;
            return Ok(generator.determinant(ring, run.monitor)?);
        }
        width = (2 * width).min(size + 8);
    }
    options.check_memory(memory::projections(matrix, tuning::VALIDATION_WIDTH))?;
    Ok(berkowitz::charpoly(ring, matrix, options)?)
}
