//! From the options to an algorithm, and to its minimal basis.

use ff::Field;
use truncpoly::Block;

use crate::factors::{Factors, Wanted};
use crate::kurakin::Minimal;
use crate::memory::Budget;
use crate::{Algorithm, Error, Options, Sequence, continued_fraction, hankel, pade, tuning};

/// A minimal basis, and how it was found.
pub(crate) struct Found<F: Field> {
    pub(crate) factors: Factors<F>,
    pub(crate) algorithm: Algorithm,
    pub(crate) tracked: Option<usize>,
}

#[inline(never)]
pub(crate) fn find<F: Field>(
    sequence: &Sequence<F>,
    options: &Options,
    wanted: Wanted,
) -> Result<Found<F>, Error> {
    let algorithm = match options.algorithm {
        // It alone is quasi-linear in every size, and it needs the least memory.
        Algorithm::Auto => Algorithm::ContinuedFraction,
        chosen => chosen,
    };
    let budget = Budget::new(sequence, options.max_memory);
    budget.check(algorithm)?;
    let mut tracked = (algorithm == Algorithm::LazyKurakin).then_some(1);
    let factors = match algorithm {
        // Without terms, nothing bounds the number of components that the algorithms allocate for.
        _ if sequence.is_empty() => {
            vec![Block::constant(sequence.ring().field().one(), sequence.ring().precision())]
        }
        Algorithm::Auto | Algorithm::ContinuedFraction => {
            continued_fraction::solve(sequence, options, wanted)?
        }
        Algorithm::Kurakin => {
            Minimal::find(sequence, false, &options.monitor)?.into_factors(sequence)?
        }
        Algorithm::LazyKurakin => {
            let minimal = Minimal::find(sequence, true, &options.monitor)?;
            tracked = Some(minimal.tracked());
            minimal.into_factors(sequence)?
        }
        Algorithm::PmBasis => hankel::solve(sequence, false, options)?,
        Algorithm::HankelPmBasis => hankel::solve(sequence, true, options)?,
        Algorithm::Pade => pade::solve(sequence, options)?,
    };
    budget.check_reduction(algorithm, &factors)?;
    Ok(Found { factors, algorithm, tracked })
}

/// The one way in which reducing such a basis can fail.
pub(crate) fn cancellation(error: bivariate::Error) -> Error {
    match error {
        bivariate::Error::Cancelled(cancelled) => cancelled.into(),
        error => panic!("every algorithm gives a minimal basis: {error}"),
    }
}

/// Runs all the work on a sequence from a thread of the pool, if it is large.
pub(crate) fn in_pool<F: Field, T: Send>(
    sequence: &Sequence<F>,
    work: impl FnOnce() -> T + Send,
) -> T {
    ff::parallel::enter(tuning::is_large(sequence.as_flat().len()), work)
}
