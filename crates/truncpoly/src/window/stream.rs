//! A product of matrices, of which one is held as spectra and the other passes by line by line.

use std::borrow::Borrow;

use ff::Field;
use ff::parallel::{for_each, join};

use super::Few;
use crate::kernel::{Spectrum, Target, matrix_product};
use crate::{Grid, GridMut, tuning};

/// The spectrum of an entry; a zero one has none.
pub(super) type Held = Option<Spectrum>;

/// The factor that is held.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Left,
    Right,
}

impl Side {
    fn other(self) -> Self {
        if self == Self::Left { Self::Right } else { Self::Left }
    }

    /// The place of entry k of a line: a row of the left factor, or a column of the right one.
    fn place(self, lines: usize, inner: usize, line: usize, k: usize) -> usize {
        if self == Self::Left { line * inner + k } else { k * lines + line }
    }

    /// The entries of this factor, line by line.
    fn lines<T: Copy>(self, entries: &[T], inner: usize) -> impl Iterator<Item = T> {
        let lines = entries.len() / inner;
        (0..entries.len()).map(move |at| entries[self.place(lines, inner, at / inner, at % inner)])
    }
}

/// The entries of a product, for each of the `lines` of the factor that is not `held`.
fn by_lines<T>(outs: impl ExactSizeIterator<Item = T>, held: Side, lines: usize) -> Few<Few<T>> {
    let (mut groups, each): (Few<Few<T>>, _) =
        ((0..lines).map(|_| Few::new()).collect(), outs.len() / lines.max(1));
    for (at, out) in outs.enumerate() {
        groups[if held == Side::Left { at % lines } else { at / each }].push(out);
    }
    groups
}

/// The same as [`multiply`] for several factors that pass, each with its target and its results, by a
/// dense product at each point.
pub(super) fn interleaved<'a, F: Field>(
    pieces: impl Iterator<Item = (Target<'a>, Few<Grid<'a, F>>, Few<GridMut<'a, F>>)>,
    held: &[Grid<'_, F>],
    side: Side,
    inner: usize,
) {
    let (mut passing, mut outs) = (Vec::new(), Vec::new());
    for (target, entries, results) in pieces {
        passing.extend(side.other().lines(&entries, inner));
        let groups = by_lines(results.into_iter(), side, entries.len() / inner);
        outs.extend(groups.into_iter().flatten().map(|out| (target, out)));
    }
    matrix_product(&mut outs, &passing, &side.lines(held, inner).collect::<Vec<_>>(), inner);
}

fn is_large(target: Target<'_>, transforms: usize) -> bool {
    transforms > 1 && transforms * target.plan.operand_len() >= tuning::PARALLEL_LEN
}

pub(super) fn transform<F: Field>(target: Target<'_>, entries: &[Grid<'_, F>]) -> Few<Held> {
    let mut spectra: Few<Held> = entries.iter().map(|_| None).collect();
    for_each(
        is_large(target, entries.len()),
        spectra.iter_mut().zip(entries),
        |(spectrum, &entry)| {
            *spectrum = (!entry.is_zero()).then(|| target.forward(entry));
        },
    );
    spectra
}

/// Writes the product of two polynomials to `out`. A square takes one transform less.
pub(super) fn single<F: Field>(
    target: Target<'_>,
    out: GridMut<'_, F>,
    a: Grid<'_, F>,
    b: Grid<'_, F>,
) {
    if a.is_same(b) {
        return target.product(target.forward(a), None, out);
    }
    let (a, b) = join(is_large(target, 2), || target.forward(a), || target.forward(b));
    target.product(a, Some(&b), out);
}

/// Writes the product of `held` and `other` to `outs`. All three are listed row by row.
pub(super) fn multiply<F: Field>(
    target: Target<'_>,
    outs: &mut [GridMut<'_, F>],
    held: &[impl Borrow<Held> + Sync],
    side: Side,
    other: &[Grid<'_, F>],
    inner: usize,
) {
    let (held_lines, lines) = (held.len() / inner, other.len() / inner);
    let groups = by_lines(outs.iter_mut(), side, lines);
    let large = lines >= tuning::PARALLEL_LINES && is_large(target, other.len());
    for_each(large, groups.into_iter().enumerate(), |(line, outs)| {
        let entries: Few<_> =
            (0..inner).map(|k| other[side.other().place(lines, inner, line, k)]).collect();
        let spectra = transform(target, &entries);
        for_each(is_large(target, held_lines), outs.into_iter().enumerate(), |(line, out)| {
            let factors = (0..inner).map(|k| held[side.place(held_lines, inner, line, k)].borrow());
            let pairs = factors.zip(&spectra).filter_map(|(a, b)| a.as_ref().zip(b.as_ref()));
            target.sum_of_products(pairs, out.view_mut());
        });
    });
}
