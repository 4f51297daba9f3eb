//! The continued-fraction algorithm; `docs/continued-fraction.md` has the proof.
//!
//! The sequence is the series G = Σ S_k·y^(−k−1), which a polynomial a cancels when a·G is a
//! polynomial. While some component is nonzero modulo x, a *stage* takes a convergent of that
//! component, the pivot, and passes to a shorter series. When x divides all that is left, dividing by
//! it yields one basis element.
//!
//! Many short stages go together as a *run*: they are found from the first terms alone, and then
//! applied to all terms at once.

mod cofactors;
mod lift;
mod remainder;
mod stage;
mod steps;

use ff::{Field, Sampler};

use crate::factors::{Factors, Wanted, confirmed};
use crate::memory::Budget;
use crate::projection::by_projections;
use crate::{Error, Options, Sequence};
use cofactors::Cofactors;
use remainder::Remainder;
use steps::{Context, Scope};

pub(crate) fn solve<F: Field>(
    sequence: &Sequence<F>,
    options: &Options,
    wanted: Wanted,
) -> Result<Factors<F>, Error> {
    let sampler = &mut Sampler::new(options.seed);
    let whole = |sequence: &_, sampler: &mut _| expand(sequence, Wanted::Basis, sampler, options);
    if let Some(factors) = by_projections(sequence, sampler, whole)? {
        return Ok(factors);
    }
    let factors = expand(sequence, wanted, sampler, options)?;
    // With one component, a remainder of zero says just that the monic element cancels the terms.
    if sequence.components() == 1 { Ok(factors) } else { confirmed(sequence, factors) }
}

/// A minimal basis of the annihilator or its monic element, if there are enough terms.
fn expand<F: Field>(
    sequence: &Sequence<F>,
    wanted: Wanted,
    sampler: &mut Sampler,
    options: &Options,
) -> Result<Factors<F>, Error> {
    let (shape, precision) = ([1 + sequence.components(), 1], sequence.ring().precision());
    let mut cofactors = Cofactors::new(sequence.polys(), shape, precision, wanted == Wanted::Basis);
    let (monitor, budget) = (&options.monitor, Budget::new(sequence, options.max_memory));
    let context = &mut Context { sequence, sampler, monitor, budget, done: 0 };
    let rest = context.expand(Remainder::new(sequence), &mut cofactors, Scope::Whole)?;
    if !rest.is_zero() {
        return Err(sequence.too_short());
    }
    Ok(cofactors.into_factors())
}
