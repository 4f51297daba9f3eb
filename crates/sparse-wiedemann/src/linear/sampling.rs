//! Block Wiedemann for a matrix S of any shape: its rank, and uniformly random kernel vectors.
//!
//! A random sparse Q makes B = Q·S square. The block has b sparse vectors V and t uniform ones Z. The
//! degrees of the relations among the B^i·V bound the rank from below. If these vectors also give
//! S·Z, then they span the image of S, or else a chance of p^−t came true.

use ff::{Cancelled, Field};
use truncpoly::TruncRing;

use super::{Found, Goal};
use crate::echelon::Echelon;
use crate::generator::WeakBasis;
use crate::kernel::{Scratch, SparseRows};
use crate::krylov::{Layout, Projection, Strands, horner};
use crate::operator::Operator;
use crate::packed::Packed;
use crate::product::multiply;
use crate::rows::Rows;
use crate::run::{MAX_ROUNDS, Run};
use crate::{BlackBox, Error, cost, memory, tuning};

/// Draws kernel vectors until the goal is met.
pub(super) fn solve<F: Field>(
    matrix: &dyn Operator<F>,
    goal: Goal,
    run: &mut Run<'_>,
) -> Result<Found<F>, Error> {
    let (field, cols) = (matrix.field(), matrix.shape()[1]);
    let count = match goal {
        Goal::Vectors(count) => count.min(cols),
        Goal::Columns => cols,
        Goal::Rank | Goal::Solution => 0,
    };
    // The corank is at least the excess of columns, and may be no more.
    let likely = if count <= tuning::sample_limit(field) {
        count
    } else {
        cols.saturating_sub(matrix.shape()[0])
    };
    let (rank, mut samples) = sample(matrix, likely.min(count), goal == Goal::Rank, run)?;
    let mut found = Found::of_rank(field, cols, rank);
    let vector = |samples: &Packed<F>, j| {
        let terms = (0..cols).map(|i| (i as u32, samples.get(i, j)));
        terms.filter(|term| !field.is_zero(term.1)).collect::<Vec<_>>()
    };
    if goal == Goal::Solution {
        let reaches = (0..samples.cols).find(|&j| !field.is_zero(samples.get(cols - 1, j)));
        reaches.into_iter().for_each(|j| found.vectors.push(vector(&samples, j)));
    }
    if matches!(goal, Goal::Rank | Goal::Solution) {
        return Ok(found);
    }
    let (count, mut drawn, mut idle) = (count.min(cols - rank), Vec::new(), 0);
    while idle < MAX_ROUNDS {
        drawn.push(samples);
        let total: usize = drawn.iter().map(|block| block.cols).sum();
        let mut missing = count.saturating_sub(total);
        run.options.check_memory(memory::vectors::<F>(cols * total.max(count)))?;
        if missing == 0 {
            let places: Vec<_> =
                drawn.iter().flat_map(|block| (0..block.cols).map(move |j| (block, j))).collect();
            let stacked =
                Packed::from_fn(field, [total, cols], |j, i| places[j].0.get(i, places[j].1));
            let echelon = Echelon::new(stacked, 0, run.monitor)?;
            missing = count.saturating_sub(echelon.pivots.len());
            if missing == 0 && goal == Goal::Columns {
                found.columns = echelon.free.iter().map(|&col| col as u32).collect();
                return Ok(found);
            } else if missing == 0 {
                let rows = echelon.rows(cols);
                rows.iter().take(count).for_each(|row| found.vectors.push(row.iter().copied()));
                return Ok(found);
            }
            idle += 1;
        }
        samples = sample(matrix, missing, false, run)?.1;
    }
    Err(Error::NotLinear)
}

/// The rank, and kernel vectors: about `count` if a block has room, and enough for a check. There may
/// be none if the kernel is zero, or `rank_only` holds.
fn sample<F: Field>(
    matrix: &dyn Operator<F>,
    count: usize,
    rank_only: bool,
    run: &mut Run<'_>,
) -> Result<(usize, Packed<F>), Error> {
    let (field, p) = (matrix.field(), matrix.field().characteristic());
    let most_effort = tuning::most_effort(matrix.shape());
    for effort in (0..MAX_ROUNDS).map(|round| round.min(most_effort)) {
        let tests = run
            .trials(p, 0)
            .max((count + tuning::spare_vectors(p)).min(tuning::sample_limit(field)));
        let [width, tests, forms] = cost::sampling_blocks(field, tests, effort);
        let widened = |factor| [factor * (width + tests) - tests, tests, factor * forms];
        let widening = if p == 2 { tuning::bit_widening } else { tuning::widening };
        let [rows, cols] = matrix.shape();
        let blocks = widened(run.options.widening(
            |processes| widening(processes, width, rows.min(cols), matrix.terms()),
            |factor| memory::sampling(matrix, widened(factor)),
        ));
        run.options.check_memory(memory::sampling(matrix, blocks))?;
        if let Some(found) = attempt(matrix, blocks, effort, rank_only, run)? {
            return Ok(found);
        }
    }
    Err(Error::NotLinear)
}

/// One choice of Q, U, V and Z. More `effort` makes the first three denser, until they are uniform.
fn attempt<F: Field>(
    matrix: &dyn Operator<F>,
    [width, tests, forms]: [usize; 3],
    effort: usize,
    rank_only: bool,
    run: &mut Run<'_>,
) -> Result<Option<(usize, Packed<F>)>, Cancelled> {
    let (field, [rows, cols], sampler) = (matrix.field(), matrix.shape(), &mut run.sampler);
    let (bound, size) = (rows.min(cols), cols + tuning::spare_vectors(field.characteristic()));
    let small = usize::from(field.characteristic() < tuning::SMALL_FIELD);
    let square = Squared {
        ring: TruncRing::new(field, 1).expect("the least precision"),
        mixer: Rows::scattered(field, [size, rows], 3 << effort, sampler).prepare(),
        matrix,
        scratch: Scratch::default(),
    };
    let weight = (1 + 2 * small) << effort;
    let projection = Projection::Crossed(
        forms,
        Box::new(Rows::scattered(field, [forms, size], weight, sampler).prepare()),
    );
    let sparse = Rows::scattered(field, [size, width], weight, sampler);
    let uniform = Packed::random(field, [size, tests], sampler);
    let zero = field.zero();
    let mut start = Packed::from_fn(field, [size, width + tests], |i, j| {
        j.checked_sub(width).map_or(zero, |j| uniform.get(i, j))
    });
    start.add_rows(&sparse);

    let (words, sparse) = (start.words(), sparse.prepare());
    let mut image = Packed::zeros(field, size, width + tests);
    square.apply_block(&mut image.data, &start.data, words);
    let layout = Layout::packed(field, words, matrix.terms().saturating_mul(bound));
    let mut strands = Strands::new(&square, &projection, &image.data, layout, run.options)?;
    for guess in tuning::rank_guesses(bound) {
        // A relation for a vector of Z has the degree `shift` exactly if it is constant in Z.
        let shift = guess.div_ceil(width) + 2 + small + effort;
        let len = shift + guess.div_ceil(forms) + 2 + small + effort;
        let terms =
            Packed { field, rows: len * forms, cols: start.cols, data: strands.terms(len)? };
        let shifts: Vec<_> = (0..start.cols).map(|j| if j < width { 0 } else { shift }).collect();
        let basis = WeakBasis::new(square.ring.poly_ring(), &terms, forms, &shifts, run.options)?;
        let (own, others) = basis.degrees().split_at(width);
        let Some(rank) = basis.rank(width, 0).filter(|_| own.iter().all(|&degree| degree < shift))
        else {
            continue;
        };
        if rank == cols || rank_only && rank == bound {
            return Ok(Some((rank, Packed::zeros(field, cols, 0))));
        }
        if rank > bound || others.iter().any(|&degree| degree != shift) {
            continue;
        }
        let coeffs = basis.coeffs(shift);
        let term =
            |out: &mut [F::Elem], coeff: &[F::Elem], words| multiply(&sparse, out, coeff, words);
        let blocks: Vec<_> = coeffs.iter().map(|coeff| &coeff.data[..]).collect();
        let mut kernel =
            Packed { data: horner(&square, &blocks, &term, layout, run.options)?, ..start };
        let constant =
            Packed::from_fn(field, [tests, kernel.cols], |i, j| coeffs[shift].get(width + i, j));
        kernel.add_product(&uniform, &constant);
        if matrix.times(&kernel).is_zero() {
            return Ok(Some((
                rank,
                Packed::from_fn(field, [cols, tests], |i, j| kernel.get(i, width + j)),
            )));
        }
    }
    Ok(None)
}

/// B = Q·S, on vectors with a few more entries than S has columns. Those leave Q room to be injective
/// on the image of S.
struct Squared<'a, F: Field> {
    ring: TruncRing<F>,
    matrix: &'a dyn Operator<F>,
    mixer: SparseRows<F>,
    scratch: Scratch<F>,
}

impl<F: Field> BlackBox<F> for Squared<'_, F> {
    fn ring(&self) -> &TruncRing<F> {
        &self.ring
    }

    fn size(&self) -> usize {
        self.mixer.rows()
    }

    fn apply(&self, out: &mut [F::Elem], vector: &[F::Elem]) {
        self.apply_block(out, vector, 1);
    }

    fn apply_block(&self, out: &mut [F::Elem], block: &[F::Elem], words: usize) {
        let [rows, cols] = self.matrix.shape();
        self.scratch.with([rows, words], |image| {
            self.matrix.apply(image, &block[..cols * words], words);
            multiply(&self.mixer, out, image, words);
        });
    }
}
