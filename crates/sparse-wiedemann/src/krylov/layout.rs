//! How the vectors of a block are dealt out to processes and threads. Results do not depend on it.

use ff::Field;
use ff::parallel::threads;

use crate::kernel::{Vectors, copy_heads};
use crate::packed::words;
use crate::{BlackBox, tuning};

/// Neighbouring words in each row of a block.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Place {
    pub(super) first: usize,
    pub(super) width: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Layout {
    /// The words of a row for each power of x.
    pub(super) width: usize,
    /// A process takes a multiple of `unit` words, and a thread one of `least`, up to `most`.
    pub(super) unit: usize,
    least: usize,
    most: usize,
    pub(super) in_bits: bool,
    /// Whether the work is worth sharing.
    pub(super) is_large: bool,
}

impl Layout {
    /// For `width` vectors of a matrix over A.
    pub(crate) fn new<F: Field>(matrix: &dyn BlackBox<F>, width: usize) -> Self {
        let is_large = tuning::enters_pool(tuning::product_work(matrix), matrix.size());
        let least = tuning::least_share(matrix);
        let layout = Self { width, unit: 1, least, most: width, in_bits: false, is_large };
        match tuning::narrows_for_cache(matrix, layout.share(width), least) {
            true => Self { most: least, ..layout },
            false => layout,
        }
    }

    /// For vectors that stay together. Threads share the rows of their products.
    pub(crate) fn whole<F: Field>(matrix: &dyn BlackBox<F>, width: usize) -> Self {
        Self { unit: width, least: width, most: width, ..Self::new(matrix, width) }
    }

    /// For packed rows of `width` words, and `work` multiplications for each.
    pub(crate) fn packed<F: Field>(field: F, width: usize, work: usize) -> Self {
        Self {
            width,
            unit: words(field, 1),
            least: tuning::STRAND_BYTES / size_of::<F::Elem>(),
            most: width,
            in_bits: crate::packed::is_binary(field),
            is_large: tuning::enters_pool(work, 1),
        }
    }

    /// The words that a thread takes of those of its process.
    fn share(self, width: usize) -> usize {
        let threads = if self.is_large { threads() } else { 1 };
        width.div_ceil(threads).next_multiple_of(self.least).min(self.most).max(1)
    }

    /// The strands of one process, which may have none.
    pub(super) fn places(self, rank: usize, processes: usize) -> impl Iterator<Item = Place> {
        let (units, parts) = (self.width / self.unit, if self.is_large { processes } else { 1 });
        let [start, end] =
            [rank, rank + 1].map(|rank| (rank * units).div_ceil(parts).min(units) * self.unit);
        let share = self.share(end - start);
        (start..end).step_by(share).map(move |first| Place { first, width: share.min(end - first) })
    }

    /// The vectors in a word.
    pub(super) fn density<F: Field>(self) -> usize {
        if self.in_bits { 8 * size_of::<F::Elem>() } else { 1 }
    }

    /// The part of a block that belongs to a strand.
    pub(super) fn part<F: Field>(self, block: &[F::Elem], place: Place) -> Vectors<F> {
        let mut part = Vectors::zeros(block.len() / self.width * place.width);
        copy_heads(&mut part, place.width, block.get(place.first..).unwrap_or(&[]), self.width);
        part
    }

    /// The block of so many rows that starts with these parts, if they cover it in order.
    pub(super) fn gather<'a, F: Field>(
        self,
        rows: usize,
        parts: impl Iterator<Item = (Place, &'a [F::Elem])>,
    ) -> Option<Vectors<F>> {
        let (parts, mut covered): (Vec<_>, _) = (parts.collect(), 0);
        for &(Place { first, width }, part) in &parts {
            let fits = first == covered && width > 0 && part.len() / width >= rows;
            covered = fits.then(|| first + width)?;
        }
        let mut block = (covered == self.width).then(|| Vectors::zeros(rows * self.width))?;
        for (place, part) in parts.into_iter().filter(|_| rows > 0) {
            copy_heads(&mut block[place.first..], self.width, part, place.width);
        }
        Some(block)
    }
}
