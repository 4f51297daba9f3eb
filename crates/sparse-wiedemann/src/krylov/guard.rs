//! The check vectors that find a wrong product; `docs/long-runs.md` has the argument.
//!
//! The steps of a loop are affine. So the sum of every k-th block since the last good one, taken
//! through k more steps, must give the sums of all terms since then, and then the same sum of blocks,
//! moved on by one.

use ff::Field;

use super::layout::Place;
use super::strand::{Rule, Strand, Work};
use crate::bytes::{Coding, Digest, Writer, digest_of_words};
use crate::course::probe_block;
use crate::kernel::{Vectors, copy_heads};
use crate::tuning::CHECK_STRIDE;

/// The last state of a strand that is known to be right, and the check vectors since then.
pub(super) struct Guard<F: Field> {
    steps: usize,
    block: Vectors<F>,
    /// The hashes of that block and of the terms up to it.
    seal: [Digest; 2],
    sum: Vectors<F>,
}

impl<F: Field> Guard<F> {
    /// Trusts a strand that has made at least one step.
    pub(super) fn new(rule: &Rule<'_, F>, strand: &Strand<F>, steps: usize) -> Self {
        let seal = [&strand.block[..], strand.terms(rule, steps)].map(digest_of_words::<F>);
        Self { steps, block: strand.block.clone(), seal, sum: strand.block.clone() }
    }

    /// Hears that the strand has now made so many steps.
    pub(super) fn follow(&mut self, rule: &Rule<'_, F>, strand: &Strand<F>, steps: usize) {
        if (steps - self.steps).is_multiple_of(CHECK_STRIDE) {
            rule.add(&mut self.sum, &strand.block);
        }
    }

    /// Whether the last good state is still in memory as it was.
    pub(super) fn is_intact(&self, rule: &Rule<'_, F>, strand: &Strand<F>) -> bool {
        [&self.block[..], strand.terms(rule, self.steps)].map(digest_of_words::<F>) == self.seal
    }

    /// Whether the steps since then were right. Takes up to k products.
    pub(super) fn confirms(
        &self,
        rule: &Rule<'_, F>,
        strand: &mut Strand<F>,
        steps: usize,
    ) -> bool {
        let (Place { width, .. }, mut sum) = (strand.place, self.sum.clone());
        let size = rule.term_rows() * width;
        for first in self.steps..self.steps + CHECK_STRIDE {
            // The last summand leaves when it has caught up with the strand.
            if (steps - self.steps) % CHECK_STRIDE == first - self.steps {
                rule.sub(&mut sum, &strand.block);
            }
            if first == steps {
                return sum.iter().all(|&word| rule.field().is_zero(word));
            }
            rule.matrix.apply_block(&mut strand.next, &sum, width);
            let summed = (first..steps).step_by(CHECK_STRIDE);
            match rule.work {
                Work::Sequence(projection) => {
                    std::mem::swap(&mut sum, &mut strand.next);
                    let mut rest = Vectors::<F>::zeros(size);
                    projection.apply(rule.field(), &mut rest, &sum, width);
                    summed
                        .for_each(|step| rule.sub(&mut rest, &strand.terms[step * size..][..size]));
                    if !rest.iter().all(|&word| rule.field().is_zero(word)) {
                        return false;
                    }
                }
                Work::Horner(coeffs, spread) => {
                    let mut total = Vectors::<F>::zeros(coeffs[first].len());
                    summed.for_each(|step| rule.add(&mut total, coeffs[step]));
                    spread(&mut sum, &rule.layout.part::<F>(&total, strand.place), width);
                    rule.add(&mut sum, &strand.next);
                }
            }
        }
        rule.add(&mut sum, &self.block);
        sum[..] == self.sum[..]
    }

    /// Takes the strand back to the last good state.
    pub(super) fn restore(&mut self, strand: &mut Strand<F>) {
        strand.block.copy_from_slice(&self.block);
        self.sum.copy_from_slice(&self.block);
    }
}

/// What M and U make of a fixed block of this width, as two hashes. The first covers all vectors, and
/// shows if the matrix changes in memory. The second is the same for every width.
pub(super) fn probe<F: Field>(rule: &Rule<'_, F>, width: usize) -> [Digest; 2] {
    let (field, in_bits) = (rule.field(), rule.layout.in_bits);
    let block = probe_block(field, [rule.block_rows(), width], in_bits);
    let [mut image, mut term] =
        [rule.block_rows(), rule.term_rows()].map(|rows| Vectors::<F>::zeros(rows * width));
    rule.matrix.apply_block(&mut image, &block, width);
    if let Work::Sequence(projection) = rule.work {
        projection.apply(field, &mut term, &image, width);
    }
    let first = |to: &mut Writer, rows: &[F::Elem]| {
        let unit = if in_bits { rule.layout.unit } else { 1 };
        let mut column = vec![field.zero(); rows.len() / width * unit];
        copy_heads(&mut column, unit, rows, width);
        to.elems(rule.coding(), &column);
    };
    let common = Writer::hash(|to| {
        first(to, &image);
        first(to, &term);
        to
    });
    [digest_of_words::<F>(&image) ^ digest_of_words::<F>(&term).rotate_left(1), common]
}

impl<F: Field> Rule<'_, F> {
    /// How a checkpoint holds the blocks.
    pub(super) fn coding(&self) -> Coding<F> {
        if self.layout.in_bits { Coding::Words } else { Coding::Residues(self.field()) }
    }
}
