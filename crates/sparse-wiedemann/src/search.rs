//! The annihilator of a Krylov sequence, from as few terms as show it.

use bivariate::Ideal;
use ff::{Cancelled, Field, Monitor, Sampler};

use crate::krylov::Krylov;
use crate::{BlackBox, Error, tuning};

/// A linear map fails this many rounds with a chance far below 2^−64.
pub(crate) const MAX_ROUNDS: usize = 256;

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
    let options =
        recur::Options::default().with_seed(sampler.next_u64()).with_monitor(monitor.clone());
    let least = (tuning::SURPLUS << round.min(28)).min(total);
    for len in
        (0..=total.ilog2()).rev().map(|halvings| total >> halvings).filter(|&len| len >= least)
    {
        krylov.extend(len, monitor, "Krylov sequence", total)?;
        let shows = |order: usize| len == total || 2 * order + tuning::SURPLUS <= len;
        if len < total {
            // The order of one component modulo x is a lower bound, and is cheap.
            let constants: Vec<_> = krylov.component(0, 0).step_by(ring.precision()).collect();
            if !shows(ring.poly_ring().berlekamp_massey(&constants).len() - 1) {
                continue;
            }
        }
        match recur::annihilator_with(&krylov.sequence(), &options) {
            Ok(found) if shows(found.order()) => return Ok(found.into_ideal()),
            Err(recur::Error::Cancelled(_)) => return Err(Cancelled.into()),
            _ => {}
        }
    }
    Err(Error::NotLinear)
}

/// The degree of the least polynomial that is in the ideal modulo x, after division by a power of x.
///
/// For the ideal of a sequence or a matrix, this is the order of its constant part.
pub(crate) fn constant_order<F: Field>(ideal: &Ideal<F>) -> usize {
    ideal.staircase().corners().last().map_or(0, |corner| corner.y)
}
