//! A product of matrices, of which one is held as spectra and the other passes by line by line.

use std::borrow::Borrow;

use ff::Field;
use ff::parallel::for_each;

use super::Few;
use crate::kernel::{Spectrum, Target};
use crate::{Grid, GridMut, tuning};

/// The spectrum of an entry; a zero one has none.
pub(super) type Held = Option<Spectrum>;

/// The factor that is held.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Left,
    Right,
}

fn is_large(target: Target<'_>, transforms: usize) -> bool {
    transforms > 1 && transforms * target.plan.spectrum_len() >= tuning::PARALLEL_LEN
}

pub(super) fn transform<F: Field>(target: Target<'_>, entries: &[Grid<'_, F>]) -> Few<Held> {
    let mut spectra: Few<Held> = entries.iter().map(|_| None).collect();
    for_each(
        is_large(target, entries.len()),
        spectra.iter_mut().zip(entries),
        |(spectrum, &entry)| {
            *spectrum = (!entry.is_zero()).then(|| target.plan.forward(entry, target.slot));
        },
    );
    spectra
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
    // A line is a row of the left factor or a column of the right one.
    let (held_lines, lines) = (held.len() / inner, other.len() / inner);
    let place =
        |side, lines, line, k| if side == Side::Left { line * inner + k } else { k * lines + line };
    let passing = if side == Side::Left { Side::Right } else { Side::Left };
    let mut groups: Few<Few<_>> = (0..lines).map(|_| Few::new()).collect();
    for (at, out) in outs.iter_mut().enumerate() {
        groups[if side == Side::Left { at % lines } else { at / held_lines }].push(out);
    }
    let large = lines >= tuning::PARALLEL_LINES && is_large(target, other.len());
    for_each(large, groups.into_iter().enumerate(), |(line, outs)| {
        let entries: Few<_> = (0..inner).map(|k| other[place(passing, lines, line, k)]).collect();
        let spectra = transform(target, &entries);
        for_each(is_large(target, held_lines), outs.into_iter().enumerate(), |(line, out)| {
            let factors = (0..inner).map(|k| held[place(side, held_lines, line, k)].borrow());
            let pairs = factors.zip(&spectra).filter_map(|(a, b)| a.as_ref().zip(b.as_ref()));
            target.sum_of_products(pairs, out.view_mut());
        });
    });
}
