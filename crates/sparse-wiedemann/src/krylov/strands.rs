//! The two long loops of block Wiedemann, cut into strands that share nothing.
//!
//! A *strand* is a few vectors of a block. Its whole state is its last block, its number of steps, and
//! for a sequence its terms so far. [`Layout::run`] is the one place that decides where strands run.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use ff::parallel::{join, threads};
use ff::{Cancelled, Field, Monitor};

use super::{Krylov, Projection};
use crate::kernel::{Vectors, copy_heads};
use crate::product::side_by_side;
use crate::{BlackBox, packed, tuning};

/// How the rows of a block are cut. Results do not depend on it.
#[derive(Clone, Copy)]
pub(crate) struct Layout {
    /// The words of a row for each power of x, in all and in one strand.
    width: usize,
    share: usize,
    is_packed: bool,
    /// Whether the work is worth sharing among threads.
    is_large: bool,
}

impl Layout {
    /// For `width` vectors of a matrix over A.
    pub(crate) fn new<F: Field>(matrix: &dyn BlackBox<F>, width: usize) -> Self {
        let is_large = tuning::enters_pool(tuning::product_work(matrix), matrix.size());
        let least = tuning::least_share(matrix);
        let layout = Self::cut(width, least, false, is_large);
        if tuning::narrows_for_cache(matrix, layout.share, least) {
            Self { share: least, ..layout }
        } else {
            layout
        }
    }

    /// For packed rows of `words` words, and `work` multiplications for each.
    pub(crate) fn packed<F: Field>(words: usize, work: usize) -> Self {
        Self::cut(
            words,
            tuning::STRAND_BYTES / size_of::<F::Elem>(),
            true,
            tuning::enters_pool(work, 1),
        )
    }

    fn cut(width: usize, least: usize, is_packed: bool, is_large: bool) -> Self {
        let share =
            if is_large { width.div_ceil(threads()).next_multiple_of(least) } else { width };
        Self { width, share: share.min(width), is_packed, is_large }
    }

    /// Where each strand starts, and its width.
    fn strands(self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.width)
            .step_by(self.share)
            .map(move |first| (first, self.share.min(self.width - first)))
    }

    /// The part of a block that belongs to a strand.
    fn part<F: Field>(self, block: &[F::Elem], (first, width): (usize, usize)) -> Vectors<F> {
        let mut part = Vectors::zeros(block.len() / self.width * width);
        copy_heads(&mut part, width, block.get(first..).unwrap_or(&[]), self.width);
        part
    }

    /// The block that has these parts.
    fn gather<'a, F: Field>(self, parts: impl Iterator<Item = &'a [F::Elem]>) -> Vectors<F> {
        let mut parts = parts.peekable();
        let rows = parts.peek().map_or(0, |first| first.len() / self.share);
        let mut block = Vectors::zeros(rows * self.width);
        for ((first, width), part) in self.strands().zip(parts).filter(|_| rows > 0) {
            copy_heads(&mut block[first..], self.width, part, width);
        }
        block
    }

    /// Takes every strand through these steps.
    ///
    /// Strands meet only at the ends of a few long rounds. All are then at the same step, and a thread
    /// that has come free can take one over.
    fn run<T: Send>(
        self,
        strands: &mut [T],
        steps: Range<usize>,
        (monitor, stage): (&Monitor, &'static str),
        advance: impl Fn(&mut T, usize) + Sync,
    ) -> Result<(), Cancelled> {
        let (count, round) = (strands.len(), steps.len().div_ceil(tuning::ROUNDS).max(1));
        let done = AtomicUsize::new(steps.start * count);
        let mut outcomes = vec![Ok(()); count];
        let all = || {
            steps.clone().step_by(round).try_for_each(|first| {
                side_by_side(
                    self.is_large,
                    strands.iter_mut().zip(&mut outcomes),
                    |(strand, outcome)| {
                        *outcome = (first..steps.end.min(first + round)).try_for_each(|step| {
                            monitor.report(
                                stage,
                                done.fetch_add(1, Ordering::Relaxed) / count,
                                steps.end,
                            )?;
                            advance(strand, step);
                            Ok(())
                        });
                    },
                );
                outcomes.iter().copied().collect()
            })
        };
        join(self.is_large, all, || ()).0
    }
}

/// A block sequence Uᵀ·M^i·V that can be extended at any time.
pub(crate) struct Strands<'a, F: Field> {
    layout: Layout,
    strands: Vec<Krylov<'a, F>>,
}

impl<'a, F: Field> Strands<'a, F> {
    pub(crate) fn new(
        matrix: &'a dyn BlackBox<F>,
        projection: &'a Projection<F>,
        start: &[F::Elem],
        layout: Layout,
    ) -> Self {
        let strand = |place| Krylov::new(matrix, projection, layout.part(start, place), place.1);
        Self { layout, strands: layout.strands().map(strand).collect() }
    }

    /// Makes terms until there are `len`.
    pub(crate) fn extend(&mut self, len: usize, monitor: &Monitor) -> Result<(), Cancelled> {
        self.strands.iter_mut().for_each(|strand| strand.reserve(len));
        let (steps, stage) = (self.strands[0].len..len, (monitor, "block Krylov sequence"));
        self.layout.run(&mut self.strands, steps, stage, |strand, _| strand.advance())
    }

    /// By term, then form, then power of x, then vector.
    pub(crate) fn terms(&self) -> Vectors<F> {
        self.layout.gather(self.strands.iter().map(Krylov::terms))
    }
}

/// Overwrites its first argument with V times the second, whose rows have the given width.
pub(crate) type Spread<'a, E> = dyn Fn(&mut [E], &[E], usize) + Sync + 'a;

/// Σ M^i·V·C_i by Horner's rule, for blocks C_i that come highest first.
pub(crate) fn horner<F: Field>(
    matrix: &dyn BlackBox<F>,
    coeffs: &[&[F::Elem]],
    spread: &Spread<'_, F::Elem>,
    layout: Layout,
    monitor: &Monitor,
) -> Result<Vectors<F>, Cancelled> {
    let (field, rows) = (matrix.ring().field(), matrix.size() * matrix.ring().precision());
    let strand =
        |place: (usize, usize)| (place, [(); 2].map(|()| Vectors::<F>::zeros(rows * place.1)));
    let mut strands: Vec<_> = layout.strands().map(strand).collect();
    layout.run(
        &mut strands,
        0..coeffs.len(),
        (monitor, "evaluation"),
        |(place, [sum, next]), step| {
            if step > 0 {
                matrix.apply_block(next, sum, place.1);
            }
            spread(sum, &layout.part::<F>(coeffs[step], *place), place.1);
            match layout.is_packed {
                true => packed::add(field, sum, next),
                false => field.add_assign(sum, next),
            }
        },
    )?;
    Ok(layout.gather(strands.iter().map(|strand| &strand.1[0][..])))
}
