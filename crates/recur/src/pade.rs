//! The annihilator from bivariate Padé approximants (§6 of the paper).
//!
//! With G = Σ S_k·y^(N−1−k), a polynomial p cancels the terms exactly when p·G + q = 0 mod y^N for
//! some q of lower degree. Terms compare by degree in y first, and q is above p, so these are the
//! approximants (p, q) whose leading term is in p.

use bivariate::BiRing;
use ff::{Cancelled, Field, Sampler};
use truncpoly::Block;

use crate::factors::{Factors, confirmed};
use crate::projection::by_projections;
use crate::{Error, Options, Sequence};

/// The bases grow with the components, and the cost with their cube, so it starts with a few.
pub(crate) fn solve<F: Field>(
    sequence: &Sequence<F>,
    options: &Options,
) -> Result<Factors<F>, Error> {
    let solve = |sequence: &Sequence<F>, _: &mut Sampler| denominators(sequence, options);
    let found = by_projections(sequence, &mut Sampler::new(options.seed), solve)?;
    found.map_or_else(|| denominators(sequence, options), Ok)
}

fn denominators<F: Field>(sequence: &Sequence<F>, options: &Options) -> Result<Factors<F>, Error> {
    let (ring, count) = (BiRing::from_trunc_ring(sequence.ring().clone()), sequence.components());
    let series = sequence
        .each_component()
        .map(|terms| ring.poly_from_coeffs(terms.reversed().iter()))
        .collect();
    let unit = |i| (0..count).map(|j| if i == j { ring.one() } else { ring.zero() }).collect();
    let matrix: Vec<Vec<_>> = [series].into_iter().chain((0..count).map(unit)).collect();
    let basis = ring.approximant_basis(&matrix, sequence.len(), None, &options.monitor);
    let basis = basis.map_err(|error| match error {
        bivariate::Error::Cancelled(_) => Error::Cancelled(Cancelled),
        _ => sequence.too_large(),
    })?;
    let denominators = basis.iter().filter(|element| element.position == 0);
    confirmed(
        sequence,
        denominators
            .map(|element| Block::copy(element.entries[0].grid().cols(element.leading.x..)))
            .collect(),
    )
}
