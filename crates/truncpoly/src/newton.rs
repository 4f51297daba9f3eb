//! Newton's iteration, and the inverse of a series by it.

use std::ops::Range;

use ff::{Field, Update};

use crate::window::Few;
use crate::{Block, Corner, Grid, GridMut, PolyRing};

/// The coefficients that each step of Newton's iteration finds, from `known` of them to `len`.
///
/// No step more than doubles what is known, and the last steps, which cost most, are as short as
/// they can be.
///
/// ```
/// assert_eq!(truncpoly::newton_steps(1, 11).collect::<Vec<_>>(), [1..2, 2..3, 3..6, 6..11]);
/// ```
///
/// # Panics
/// If nothing is known and something is wanted.
pub fn newton_steps(known: usize, len: usize) -> impl Iterator<Item = Range<usize>> {
    assert!(known > 0 || len == 0, "Newton's iteration needs a start");
    let target =
        move |halvings: u32| len.div_ceil(1usize.checked_shl(halvings).unwrap_or(usize::MAX));
    let count = (0..).take_while(|&halvings| target(halvings) > known).count() as u32;
    (0..count).rev().map(move |halvings| target(halvings + 1).max(known)..target(halvings))
}

impl<F: Field> PolyRing<F> {
    /// Completes the inverse of a square matrix of series in y, of which `known` rows are in place.
    ///
    /// Both matrices are listed row by row, and one entry is a matrix too. The entries of `inverse`
    /// have one extent, which gives the length and the precision in x. Costs a few products.
    ///
    /// ```
    /// use truncpoly::ff::{Field, Fp32};
    /// use truncpoly::{Block, PolyRing};
    ///
    /// // 1/(1 − (1 + x)·y) modulo x² and y³
    /// let field = Fp32::new(97)?;
    /// let series = Block::new(field.elems([1, 0, -1, -1]), 2);
    /// let mut inverse = Block::constant(field.one(), 2);
    /// inverse.resize(3);
    /// PolyRing::new(field).complete_inverse(&mut [inverse.grid_mut()], &[series.grid()], 1);
    /// assert_eq!(inverse.as_flat(), field.elems([1, 0, 1, 1, 1, 2]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    /// If the matrices are not square and of one size, or `known` is zero.
    pub fn complete_inverse(
        &self,
        inverse: &mut [GridMut<'_, F>],
        series: &[Grid<'_, F>],
        known: usize,
    ) {
        let size = series.len().isqrt();
        assert!(
            size * size == series.len() && inverse.len() == series.len(),
            "matrix shapes differ"
        );
        let Some([len, width]) = inverse.first().map(|entry| entry.view().extent()) else { return };
        let mut scratch = Block::<F>::zeros(series.len() * (len / 2), width);
        // If X·A = 1 + E·y^k, then X − E·X·y^k is right twice as far.
        for step in newton_steps(known, len).filter(|_| width > 0) {
            let split =
                inverse.iter_mut().map(|x| x.view_mut().rows(..step.end).split_rows(step.start));
            let (old, new): (Few<_>, Few<_>) = split.unzip();
            let old: Few<_> = old.iter().map(GridMut::view).collect();
            let each = step.len() * width;
            let errors = &mut scratch.as_flat_mut()[..series.len() * each];
            let outs = errors.chunks_mut(each).map(|error| GridMut::new(error, width));
            self.mul_matrix_window(outs, Update::Set, Corner::row(step.start), &old, series, size);
            self.field().negate(errors);
            let errors: Few<_> = errors.chunks(each).map(|error| Grid::new(error, width)).collect();
            self.mul_matrix_window(new, Update::Set, Corner::ORIGIN, &errors, &old, size);
        }
    }
}
