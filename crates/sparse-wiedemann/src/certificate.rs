//! The search for a proof about a matrix: a complete generator, or enough kernel vectors.

use ff::{Cancelled, Field, MatrixRing};

use crate::black_box::with_constant_part;
use crate::generator::{Basis, Blocks, Generator};
use crate::kernel::Vectors;
use crate::precondition::Preconditioner;
use crate::run::MAX_ROUNDS;
use crate::{BlackBox, Error, Options, memory};

/// A generator for P·M whose determinant is det(y·I − P·M).
pub(crate) struct Complete<'a, F: Field> {
    pub(crate) preconditioner: Preconditioner<F>,
    /// P·M.
    pub(crate) matrix: Box<dyn BlackBox<F> + 'a>,
    pub(crate) blocks: Blocks<F>,
    pub(crate) generator: Generator<F>,
}

pub(crate) enum Certificate<'a, F: Field> {
    Complete(Box<Complete<'a, F>>),
    /// The constant part has at least the corank in question.
    Kernel,
    /// No block size up to the limit gave a proof.
    None,
}

/// Doubles the block size, up to `max_width`, until a nonempty matrix has a complete generator or
/// shows `corank` kernel vectors modulo x. With a vector b, V starts with P·b.
///
/// An attempt works modulo x; only the one that succeeds is finished over A.
pub(crate) fn find<'a, F: Field>(
    matrix: &'a dyn BlackBox<F>,
    corank: usize,
    vector: Option<&[F::Elem]>,
    max_width: usize,
    options: &Options,
) -> Result<Certificate<'a, F>, Error> {
    let (field, size) = (matrix.ring().field(), matrix.size());
    let sampler = &mut options.sampler();
    let [mut width, forms] =
        Blocks::first_shape(matrix, options, |shape| memory::generator(matrix, shape));
    for attempt in 0..MAX_ROUNDS {
        if width > max_width {
            return Ok(Certificate::None);
        }
        options.check_memory(memory::generator(matrix, [width, forms.max(width)]))?;
        let preconditioner = Preconditioner::random(field, size, sampler);
        let matrix = preconditioner.times(matrix);
        let first = vector.map(|vector| preconditioner.apply(field, vector));
        let blocks = Blocks::random(field, size, [width, forms.max(width)], attempt, sampler)
            .with_first(first);
        let (product, sides) = (&*matrix, &blocks);
        let search = || {
            with_constant_part(product, |constant| {
                let basis = Basis::new(constant, sides, options)?;
                let is_deficient = shows_corank(constant, sides, &basis, corank, options)?;
                Ok(if !is_deficient && basis.rank() == Some(size) {
                    Ok(basis)
                } else {
                    Err(is_deficient)
                })
            })
        };
        match Generator::lifted_beside(product, sides, options, search)? {
            Ok(generator) => {
                let complete = Complete { preconditioner, matrix, blocks, generator };
                return Ok(Certificate::Complete(Box::new(complete)));
            }
            Err(true) => return Ok(Certificate::Kernel),
            Err(false) => (),
        }
        // Uniform blocks of size n + 8 succeed for every matrix, with a chance above 0.99.
        width = (2 * width).min(size + 8);
    }
    Err(Error::NotLinear)
}

/// Whether a matrix over F_p is proved to have at least this corank.
///
/// F(0) has the corank of M if F is complete. Otherwise W = (F div y)(M)·V should hold kernel vectors,
/// and for any W the kernel meets its span in dimension rank W − rank M·W.
fn shows_corank<F: Field>(
    matrix: &dyn BlackBox<F>,
    blocks: &Blocks<F>,
    basis: &Basis<F>,
    corank: usize,
    options: &Options,
) -> Result<bool, Cancelled> {
    let (generator, width) = (Generator::constant(basis), blocks.width());
    let ring = MatrixRing::new(matrix.ring().field());
    let rank = |block: &[F::Elem]| {
        ring.rank(ff::MatrixRef::new(block.len() / width, width, block).expect("whole rows"))
    };
    if width - rank(&generator.coeff(0)) < corank {
        return Ok(false);
    }
    if basis.rank() == Some(matrix.size()) {
        return Ok(true);
    }
    let candidates = blocks.evaluate(matrix, generator.coeffs_down_to(1), width, options)?;
    let mut images = Vectors::<F>::zeros(candidates.len());
    matrix.apply_block(&mut images, &candidates, width);
    Ok(rank(&candidates) >= rank(&images) + corank)
}
