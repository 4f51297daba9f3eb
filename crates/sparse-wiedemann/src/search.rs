//! The annihilator of a Krylov sequence, from as few terms as show it.

use bivariate::Ideal;
use ff::{Cancelled, Field, Monitor, Sampler};
use truncpoly::TruncRing;

use crate::krylov::{Krylov, Projection};
use crate::{BlackBox, Error, Options, tuning};

/// Extends the sequence until its terms seem to show their annihilator.
///
/// The lengths tried are …, n/2, n, 2n. The last is enough for certain; an earlier stop can be wrong,
/// so each `round` starts at twice the length of the one before.
pub(crate) fn annihilator<F: Field>(
    matrix: &dyn BlackBox<F>,
    krylov: &mut Krylov<'_, F>,
    round: usize,
    sampler: &mut Sampler,
    monitor: &Monitor,
) -> Result<Ideal<F>, Error> {
    let (ring, total) = (matrix.ring(), 2 * matrix.size());
    let least = (tuning::SURPLUS << round.min(28)).min(total);
    for len in
        (0..=total.ilog2()).rev().map(|halvings| total >> halvings).filter(|&len| len >= least)
    {
        krylov.extend(len, ("Krylov sequence", total))?;
        let shows = |order: usize| len == total || 2 * order + tuning::SURPLUS <= len;
        if (len == total || shows(first_order(ring, krylov)))
            && let Some(ideal) = try_annihilator(&krylov.sequence(), sampler, monitor)?
            && shows(ideal.staircase().corners()[0].y)
        {
            return Ok(ideal);
        }
    }
    Err(Error::NotLinear)
}

/// The annihilator, if there are enough terms.
pub(crate) fn try_annihilator<F: Field>(
    sequence: &recur::Sequence<F>,
    sampler: &mut Sampler,
    monitor: &Monitor,
) -> Result<Option<Ideal<F>>, Cancelled> {
    let options =
        recur::Options::default().with_seed(sampler.next_u64()).with_monitor(monitor.clone());
    match recur::annihilator_with(sequence, &options) {
        Err(recur::Error::Cancelled(cancelled)) => Err(cancelled),
        found => Ok(found.ok().map(recur::Annihilator::into_ideal)),
    }
}

/// Whether a short random sequence of the matrix seems to show its order.
pub(crate) fn has_small_order<F: Field>(
    matrix: &dyn BlackBox<F>,
    sampler: &mut Sampler,
    options: &Options,
) -> Result<bool, Cancelled> {
    let (projection, len) =
        (Projection::paired(matrix, 1, 1, sampler), matrix.size() / tuning::PROBE_RATIO);
    let mut krylov = Krylov::random(matrix, &projection, 1, sampler, options)?;
    krylov.extend(len, ("Krylov sequence", len))?;
    Ok(2 * first_order(matrix.ring(), &krylov) + tuning::SURPLUS <= len)
}

/// The order of the first component modulo x: a cheap lower bound on the order of the sequence.
fn first_order<F: Field>(ring: &TruncRing<F>, krylov: &Krylov<'_, F>) -> usize {
    ring.poly_ring().berlekamp_massey(&krylov.first_constants()).len() - 1
}

/// The degree of the least polynomial that is in the ideal modulo x, after division by a power of x.
///
/// For the ideal of a sequence or a matrix, this is the order of its constant part.
pub(crate) fn constant_order<F: Field>(ideal: &Ideal<F>) -> usize {
    ideal.staircase().corners().last().map_or(0, |corner| corner.y)
}
