//! The determinant of a sparse matrix over F_p: sparse elimination, and then dense elimination or
//! block Wiedemann on what is left.

use ff::{Cancelled, Field};
use truncpoly::TruncRing;

use crate::elimination::{self, Circuit, Component, Round, Triangle};
use crate::generator::constant_term;
use crate::krylov::{Layout, Projection, Strands};
use crate::linear::{self, Goal};
use crate::operator::Operator;
use crate::packed::{Packed, is_binary};
use crate::precondition::{Preconditioner, is_odd};
use crate::rows::Rows;
use crate::run::{MAX_ROUNDS, Run};
use crate::{BlackBox, Error, cost, memory, tuning};

/// The determinant of a square matrix, in a ring of precision 1.
pub(super) fn determinant<F: Field>(
    ring: &TruncRing<F>,
    mut matrix: Rows<F>,
    run: &mut Run<'_>,
) -> Result<F::Elem, Error> {
    let (field, mut factor) = (ring.field(), ring.field().one());
    let triangle = loop {
        if !run.options.shortcuts {
            break Triangle::trivial(&matrix);
        }
        match elimination::round(&matrix, false, run)? {
            Round::Sparse(triangle, schur) => {
                (factor, matrix) = (field.mul(factor, triangle.factor), schur)
            }
            Round::Blocks(blocks) => {
                return Ok(field.mul(factor, by_blocks(ring, matrix.len(), blocks, run)?));
            }
            Round::Last(triangle) => break triangle,
        }
    };
    drop(matrix);
    Ok(field.mul(field.mul(factor, triangle.factor), finish(ring, &triangle, run)?))
}

fn by_blocks<F: Field>(
    ring: &TruncRing<F>,
    size: usize,
    blocks: Vec<Component<F>>,
    run: &mut Run<'_>,
) -> Result<F::Elem, Error> {
    let rows: Vec<_> = blocks.iter().flat_map(|block| block.rows.iter().copied()).collect();
    let columns: Vec<_> = blocks.iter().flat_map(|block| block.columns.iter().copied()).collect();
    let field = ring.field();
    if rows.len() < size || blocks.iter().any(|block| block.rows.len() != block.columns.len()) {
        return Ok(field.zero());
    }
    let mut product =
        if is_odd(&rows) == is_odd(&columns) { field.one() } else { field.neg(field.one()) };
    for block in blocks {
        if !field.is_zero(product) {
            product = field.mul(product, determinant(ring, block.matrix, run)?);
        }
    }
    Ok(product)
}

/// The determinant of the Schur complement.
fn finish<F: Field>(
    ring: &TruncRing<F>,
    triangle: &Triangle<F>,
    run: &mut Run<'_>,
) -> Result<F::Elem, Error> {
    let (field, circuit, size) = (ring.field(), Circuit::new(triangle), triangle.free());
    let [width, forms] = tuning::field_blocks(field, size, circuit.terms());
    let is_cheap = cost::compression(&circuit, Goal::Rank, size)
        <= cost::square_generator(field, size, circuit.terms(), width);
    if run.options.shortcuts
        && !is_binary(field)
        && is_cheap
        && run.options.fits(memory::compression(&circuit, Goal::Rank, size, run.options))
    {
        run.options.count_products(size);
        return Ok(linear::dense_determinant(&circuit, run.monitor)?);
    }
    let strands = tuning::thread_widening(circuit.terms(), true, || run.options.planned_threads());
    let factor = run.options.widening(
        |processes| tuning::widening(processes.max(strands), width, size, circuit.terms()),
        |factor| memory::sampling(&circuit, [factor * width, 0, factor * forms]),
    );
    let (mut width, forms, mut is_regular) = (factor * width, factor * forms, false);
    for effort in 0..MAX_ROUNDS {
        if !is_binary(field) {
            run.options.check_memory(memory::sampling(&circuit, [width, 0, forms.max(width)]))?;
            if let Some(value) =
                by_generator(ring, triangle, [width, forms.max(width)], effort, run)?
            {
                return Ok(value);
            }
            width = (2 * width).min(size + 8);
        }
        // A large kernel keeps the generator from being complete, and is found faster directly.
        if !is_regular {
            let found = linear::finish(&circuit, Goal::Vectors(1), run)?;
            is_regular = found.rank == size;
            if !is_regular
                && circuit.times(&Packed::from_rows(&found.vectors.transpose())).is_zero()
            {
                return Ok(field.zero());
            } else if is_regular && is_binary(field) {
                return Ok(field.one());
            }
        }
    }
    Err(Error::NotLinear)
}

/// det S, if the generator F of P·S is complete. Then det F is det(y·I − P·S).
fn by_generator<F: Field>(
    ring: &TruncRing<F>,
    triangle: &Triangle<F>,
    [width, forms]: [usize; 2],
    effort: usize,
    run: &mut Run<'_>,
) -> Result<Option<F::Elem>, Cancelled> {
    let (field, size, sampler) = (ring.field(), triangle.free(), &mut run.sampler);
    let preconditioner = Preconditioner::random(field, size, sampler);
    let matrix = Square { ring, circuit: Circuit::scaled(triangle, preconditioner.entries()) };
    let effort = effort.min(forms) + usize::from(field.characteristic() < tuning::SMALL_FIELD);
    let projection = Projection::crossed(field, size, forms, 1 + 2 * effort, sampler);
    let start = Packed::random(field, [size, width], sampler);

    let layout = Layout::packed(field, width, matrix.circuit.terms().saturating_mul(size));
    let mut strands = Strands::new(&matrix, &projection, &start.data, layout, run.options)?;
    let len = size.div_ceil(width) + size.div_ceil(forms) + 2 + 2 * effort;
    let terms = Packed { field, rows: len * forms, cols: width, data: strands.terms(len)? };
    let Some(constant) = constant_term(ring.poly_ring(), &terms, [forms, size], run.options)?
    else {
        return Ok(None);
    };
    let scale =
        field.inv(preconditioner.determinant(field)).expect("a preconditioner is invertible");
    Ok(Some(field.mul(constant, if size % 2 == 0 { scale } else { field.neg(scale) })))
}

struct Square<'a, F: Field> {
    ring: &'a TruncRing<F>,
    circuit: Circuit<F>,
}

impl<F: Field> BlackBox<F> for Square<'_, F> {
    fn ring(&self) -> &TruncRing<F> {
        self.ring
    }

    fn size(&self) -> usize {
        self.circuit.shape()[0]
    }

    fn apply(&self, out: &mut [F::Elem], vector: &[F::Elem]) {
        self.apply_block(out, vector, 1);
    }

    fn apply_block(&self, out: &mut [F::Elem], block: &[F::Elem], width: usize) {
        self.circuit.apply(out, block, width);
    }
}
