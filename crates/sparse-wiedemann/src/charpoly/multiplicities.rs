//! The factor g of a characteristic polynomial that an incomplete generator F misses.
//!
//! An irreducible factor of g has more eigenvectors than V can generate, so F is almost zero modulo
//! it, and it divides the small minors of F. That gives a short recurrence for the power sums of the
//! roots of g. Its first terms are traces of powers of M, and Newton's identities give g.

use ff::{Cancelled, Field};
use polymatrix::PolyMatrixRing;
use truncpoly::{Poly, PolyRing};

use crate::generator::{Basis, Blocks, Generator};
use crate::kernel::Vectors;
use crate::product::side_by_side;
use crate::run::Run;
use crate::{BlackBox, Options, cost, tuning};

/// A generator over F_p, and its determinant.
pub(super) struct Partial<'a, F: Field> {
    pub(super) ring: &'a PolyMatrixRing<F>,
    pub(super) matrix: &'a dyn BlackBox<F>,
    pub(super) blocks: &'a Blocks<F>,
    pub(super) basis: &'a Basis<F>,
    pub(super) known: &'a Poly<F>,
}

impl<F: Field> Partial<'_, F> {
    /// g, unless the block is too narrow, the field too small, or the cost above `budget`.
    pub(super) fn missing_factor(
        &self,
        budget: f64,
        run: &mut Run<'_>,
    ) -> Result<Option<Poly<F>>, Cancelled> {
        let (polys, field, width) = (self.ring.poly_ring(), self.ring.field(), self.blocks.width());
        let degree = self.matrix.size() + 1 - self.known.len();
        let minor_size = run.trials(field.characteristic(), width + 1) + 1;
        if minor_size > width {
            return Ok(None);
        }
        let (relations, mut common) = (self.basis.relations(), self.known.clone());
        for first in [0, (width - minor_size) / 2, width - minor_size] {
            let minor = relations.block(first..first + minor_size, first..first + minor_size);
            common = polys.gcd(&common, &self.ring.determinant(&minor).map_err(|_| Cancelled)?);
        }
        // The root 0 adds nothing to a power sum.
        let common = &common[common.valuation().expect("a determinant is not zero")..];
        if common.len() > 1 && field.characteristic() <= degree as u64 {
            return Ok(None);
        }
        let roots = without_repeats(polys, common);
        if cost::traces(self.matrix, roots.len() - 1) > budget
            || !Generator::constant(self.basis).holds(self.matrix, self.blocks, run.options)?
        {
            return Ok(None);
        }
        let mut sums = traces(self.matrix, roots.len() - 1, run.options)?;
        field.sub_assign(&mut sums, &power_sums(polys, self.known, roots.len() - 1));
        Ok(Some(with_power_sums(polys, &roots, &sums, degree)))
    }
}

fn reversed<F: Field>(poly: &[F::Elem]) -> Vec<F::Elem> {
    poly.iter().rev().copied().collect()
}

/// A monic polynomial with the same roots: each once, if no multiplicity can reach p.
fn without_repeats<F: Field>(polys: &PolyRing<F>, poly: &[F::Elem]) -> Poly<F> {
    if poly.len() as u64 > polys.field().characteristic() {
        return polys.monic(poly);
    }
    let repeated = polys.gcd(poly, &polys.derivative(poly));
    polys.monic(&polys.div_rem(poly, &repeated).expect("a gcd is not zero").0)
}

/// The sums of the first to the `count`-th powers of the roots: −G′/G for the reversal G.
fn power_sums<F: Field>(polys: &PolyRing<F>, poly: &[F::Elem], count: usize) -> Vec<F::Elem> {
    let (field, series) = (polys.field(), reversed::<F>(poly));
    let inverse = polys.inv_series(&series, count + 1).expect("the polynomial is monic");
    let quotient = polys.mul_trunc(&polys.derivative(&series), &inverse, count);
    (0..count).map(|power| field.neg(quotient.coeff(power))).collect()
}

/// The monic polynomial of this degree whose nonzero roots are among those of `roots`, and have the
/// given first power sums. Unless there are none, the degree is below p.
///
/// The series of the sums is N/D for the reversal D of `roots`, so the reversal G has D·G′ = −N·G.
fn with_power_sums<F: Field>(
    polys: &PolyRing<F>,
    roots: &[F::Elem],
    sums: &[F::Elem],
    degree: usize,
) -> Poly<F> {
    let (field, order) = (polys.field(), sums.len());
    let numerator = polys.mul_trunc(&reversed::<F>(roots), sums, order);
    let numerator: Vec<_> = (0..order).rev().map(|power| numerator.coeff(power)).collect();
    let mut inverses = field.elems(1..=degree);
    field.batch_inv(&mut inverses);
    // G and G′, each after `order` zeros.
    let [mut series, mut slope] = [(); 2].map(|()| vec![field.zero(); order]);
    series.push(field.one());
    for (k, inverse) in inverses.into_iter().enumerate() {
        let sum = field
            .add(field.dot(&numerator, &series[k + 1..]), field.dot(&roots[..order], &slope[k..]));
        slope.push(field.neg(sum));
        series.push(field.mul(field.neg(sum), inverse));
    }
    Poly::new(reversed::<F>(&series[order..]))
}

/// The traces of M to M^`count`, from n·`count` products.
fn traces<F: Field>(
    matrix: &dyn BlackBox<F>,
    count: usize,
    options: &Options,
) -> Result<Vec<F::Elem>, Cancelled> {
    let (field, size, slab) = (matrix.ring().field(), matrix.size(), tuning::VALIDATION_WIDTH);
    if count == 0 {
        return Ok(Vec::new());
    }
    let large = tuning::enters_pool(tuning::product_work(matrix), size * count);
    let threads = if large { ff::parallel::threads() } else { 1 };
    // Each thread has a block and its image.
    let mut rooms = vec![[(); 2].map(|()| Vectors::<F>::zeros(size * slab)); threads];
    options.accumulate(matrix, "traces", vec![field.zero(); count], |start, total| {
        let end = size.min(start + threads * slab * tuning::TRACE_SLABS);
        let mut parts = vec![(vec![field.zero(); count], Ok(())); threads];
        let tasks = parts.iter_mut().zip(&mut rooms).enumerate();
        side_by_side(large, tasks, |(thread, ((sums, outcome), [block, next]))| {
            *outcome = (start + thread * slab..end).step_by(threads * slab).try_for_each(|first| {
                let diagonal =
                    || (first..size.min(first + slab)).map(|row| row * slab + row - first);
                block.fill(field.zero());
                diagonal().for_each(|at| block[at] = field.one());
                for sum in sums.iter_mut() {
                    options.monitor.report("traces", first, size)?;
                    matrix.apply_block(next, block, slab);
                    std::mem::swap(block, next);
                    *sum = diagonal().fold(*sum, |sum, at| field.add(sum, block[at]));
                }
                Ok(())
            });
        });
        parts.iter().try_for_each(|part| part.1)?;
        parts.iter().for_each(|(sums, _)| field.add_assign(total, sums));
        Ok([end - start, (end - start) * count])
    })
}
