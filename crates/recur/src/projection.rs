//! Many components, replaced by a few random combinations of them.
//!
//! That can only enlarge the annihilator, so a basis for the combinations is right once all of it
//! cancels the sequence.

use ff::{Field, Sampler};

use crate::factors::{Factors, confirmed};
use crate::{Error, Sequence, tuning};

/// Tries `solve` on 1, 2, 4, … combinations, while they are far fewer than the components.
pub(crate) fn by_projections<F: Field>(
    sequence: &Sequence<F>,
    sampler: &mut Sampler,
    mut solve: impl FnMut(&Sequence<F>, &mut Sampler) -> Result<Factors<F>, Error>,
) -> Result<Option<Factors<F>>, Error> {
    let mut count = 1;
    while count * tuning::PROJECTION_RATIO <= sequence.components() {
        let factors = solve(&project(sequence, count, sampler)?, sampler)?;
        // Once the monic element cancels the terms, a residual has order δ, and δ zeros end it.
        if let Ok(factors) = confirmed(sequence, factors)
            && let Some((monic, others)) = factors.split_last()
            && others
                .iter()
                .all(|factor| sequence.is_cancelled_by_factor(factor.grid(), monic.len() - 1))
        {
            return Ok(Some(factors));
        }
        count *= 2;
    }
    Ok(None)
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
