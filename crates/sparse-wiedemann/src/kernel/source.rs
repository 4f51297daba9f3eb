//! A block as the kernels read it: with zeros between its rows, for shifted loads to run into.

use ff::parallel::for_each;
use ff::plumbing::{Words, WordsMut, words, words_mut};
use ff::{Field, SimdLevel};

use super::Scratch;

/// Below this modulus a word fits a signed 16-bit integer.
pub(super) const TINY_LIMIT: u64 = 1 << 15;

/// A vector starts at most this many positions before the first one that a term reaches.
const OVERREACH: usize = 15;

#[derive(Clone, Debug)]
pub(super) struct Spacing<F: Field> {
    pub(super) precision: usize,
    /// The highest power of x, and so the number of zero coefficients before the first row.
    degree: usize,
    /// The distance between rows, in coefficients.
    stride: usize,
    /// Whether a word has a second coefficient in its high half, so that one multiplication does two
    /// terms: in the matrix that of the next power, and in the block that of the one before.
    pub(super) paired: bool,
    /// Only the rows of a block are ever written there, so its gaps stay zero.
    scratch: Scratch<F>,
}

impl<F: Field> Spacing<F> {
    pub(super) fn new(field: &F, precision: usize, degree: usize) -> Self {
        assert!(degree < precision, "the degree is below the precision");
        let has_lanes = size_of::<F::Elem>() == 4 && field.simd_level() > SimdLevel::Portable;
        let paired = has_lanes && degree > 0 && field.characteristic() < TINY_LIMIT;
        let stride = precision + degree.min(OVERREACH);
        Self { precision, degree, stride, paired, scratch: Scratch::default() }
    }

    /// Where the row `column` of the block starts, once multiplied by x^`power`.
    pub(super) fn index(&self, column: usize, power: usize) -> usize {
        column * self.stride + self.degree - power
    }

    /// Hands each term of an entry to `push`, as its power and value.
    pub(super) fn terms(&self, entry: &[F::Elem], mut push: impl FnMut(usize, F::Elem)) {
        let mut coeffs = entry.iter().enumerate();
        while let Some((power, &coeff)) = coeffs.find(|term| *term.1 != F::Elem::default()) {
            let mut value = [coeff];
            if self.paired
                && let Some((_, &next)) = coeffs.next()
            {
                pair::<F>(&mut value, &[next]);
            }
            push(power, value[0]);
        }
    }

    /// Runs `task` on the block in this layout.
    pub(super) fn with_source(
        &self,
        block: &[F::Elem],
        width: usize,
        parts: usize,
        task: impl FnOnce(&[F::Elem]),
    ) {
        if self.degree == 0 {
            return task(block);
        }
        let (span, stride) = (self.precision * width, self.stride * width);
        let rows = block.len() / span;
        let step = rows.div_ceil(parts).max(1);
        self.scratch.with([self.degree + rows * self.stride, width], |source| {
            let pieces = source[self.degree * width..]
                .chunks_mut(step * stride)
                .zip(block.chunks(step * span));
            for_each(parts > 1, pieces, |(to, from)| {
                for (to, from) in to.chunks_mut(stride).zip(from.chunks(span)) {
                    to[..span].copy_from_slice(from);
                    if self.paired {
                        pair::<F>(&mut to[width..span], from);
                    }
                }
            });
            task(source);
        });
    }
}

/// Puts the words of `high` in the high halves of those of `low`.
#[inline]
fn pair<F: Field>(low: &mut [F::Elem], high: &[F::Elem]) {
    if let (WordsMut::Narrow(low), Words::Narrow(high)) = (words_mut::<F>(low), words::<F>(high)) {
        low.iter_mut().zip(high).for_each(|(low, high)| *low |= high << 16);
    }
}
