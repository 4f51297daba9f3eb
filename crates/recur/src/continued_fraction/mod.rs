//! The continued-fraction algorithm; `docs/continued-fraction.md` has the proof.
//!
//! The sequence is the series G = Σ S_k·y^(−k−1), which a polynomial a cancels when a·G is a
//! polynomial. While some component is nonzero modulo x, a *stage* takes a convergent of that
//! component, the pivot, and passes to a shorter series. When x divides all that is left, dividing by
//! it yields one basis element.

mod cofactors;
mod lift;
mod remainder;
mod stage;

use ff::{Field, Monitor, Sampler};

use crate::factors::{Factors, confirmed};
use crate::{Error, Options, Sequence, tuning};
use cofactors::Cofactors;
use remainder::Remainder;
use stage::Stage;

/// Solves for 1, 2, 4, … random combinations of many components. That can only enlarge the ideal, so
/// the result is right once all of it cancels the sequence.
pub(crate) fn solve<F: Field>(
    sequence: &Sequence<F>,
    options: &Options,
) -> Result<Factors<F>, Error> {
    let sampler = &mut Sampler::new(options.seed);
    let mut count = 1;
    while count * tuning::PROJECTION_RATIO <= sequence.components() {
        let projected = project(sequence, count, sampler)?;
        let factors = expand(&projected, sampler, &options.monitor)?;
        // Once the monic element cancels the terms, a residual has order δ, and δ zeros end it.
        if let Ok(factors) = confirmed(sequence, factors)
            && let Some((monic, others)) = factors.split_last()
            && others
                .iter()
                .all(|factor| sequence.is_cancelled_by_factor(factor.grid(), monic.len() - 1))
        {
            return Ok(factors);
        }
        count *= 2;
    }
    confirmed(sequence, expand(sequence, sampler, &options.monitor)?)
}

fn project<F: Field>(
    sequence: &Sequence<F>,
    count: usize,
    sampler: &mut Sampler,
) -> Result<Sequence<F>, Error> {
    let (field, precision) = (sequence.ring().field(), sequence.ring().precision());
    let weights = field.random_vec(count * sequence.components(), sampler);
    let mut flat = vec![field.zero(); sequence.len() * count * precision];
    for (outs, term) in flat.chunks_mut(count * precision).zip(sequence.terms()) {
        for (out, weights) in outs.chunks_mut(precision).zip(weights.chunks(sequence.components()))
        {
            field.add_combination(out, weights, term, precision);
        }
    }
    Sequence::new(sequence.ring(), count, flat)
}

/// A minimal basis of the annihilator, if there are enough terms.
fn expand<F: Field>(
    sequence: &Sequence<F>,
    sampler: &mut Sampler,
    monitor: &Monitor,
) -> Result<Factors<F>, Error> {
    let (ring, precision) = (sequence.polys(), sequence.ring().precision());
    let mut remainder = Remainder::new(sequence);
    let mut cofactors = Cofactors::new(ring, sequence.components(), precision);
    let mut factors = Vec::new();
    loop {
        let done = sequence.len() - remainder.len();
        let report = || monitor.report("continued fraction", done, sequence.len());
        report()?;
        let valuation = remainder.valuation();
        if valuation == remainder.precision() {
            factors.push(cofactors.into_first());
            return Ok(factors);
        }
        if valuation > 0 {
            remainder.divide_by_x(valuation);
            factors.push(cofactors.emit(valuation, precision - remainder.precision()));
        }
        if sequence.components() > 1 {
            cofactors.mix(&remainder.mix(sampler));
        }

        let start = ring.convergent(&remainder.pivot_modulo_x());
        let order = start.last.len() - 1;
        if 2 * order > remainder.len() {
            return Err(sequence.too_short());
        }
        let is_last = 2 * order == remainder.len();
        let heads = remainder.heads(order);
        let denominators = lift::lift(ring, heads[0].grid(), &start, !is_last, report)?;
        let stage = Stage::new(ring, denominators, &heads, |j| cofactors.uses(j) || !is_last);
        drop(heads);
        cofactors.advance(&stage);
        remainder.advance(&stage);
    }
}
