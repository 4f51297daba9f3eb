//! Making terms from recurrences.

use bivariate::{Ideal, SeriesDivisor};
use ff::{Field, Sampler};
use truncpoly::{Block, Corner, Grid, GridMut, TruncRing, Update};

use crate::sequence::term_size;
use crate::{Error, Sequence, tuning};

impl<F: Field> Sequence<F> {
    /// `len` terms of a uniformly random sequence that `ideal` cancels. Costs O(n·t·M(len·d)).
    ///
    /// Its annihilator contains the ideal. Over a large field it is usually equal, provided that there
    /// are enough components: one for most ideals, and never more than t.
    ///
    /// ```
    /// # use recur::*;
    /// # let ring = TruncRing::new(Fp32::new(9001)?, 2)?;
    /// let polys = BiRing::from_trunc_ring(ring);
    /// let ideal = Ideal::from_generators(&polys, &[polys.poly([[-1], [-1], [1]])]);
    /// let sequence = Sequence::random(&ideal, 1, 10, &mut Sampler::new(7))?;
    /// assert!(sequence.is_cancelled_by(&ideal.basis()[0]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If `components` is zero or the sequence is too large.
    pub fn random(
        ideal: &Ideal<F>,
        components: usize,
        len: usize,
        sampler: &mut Sampler,
    ) -> Result<Self, Error> {
        let ring = ideal.ring().trunc_ring();
        let mut terms = allocate(ring, components, len)?;
        terms.as_flat_mut().fill_with(|| ring.field().random(sampler));
        // An element x^v·ĝ binds the terms modulo x^(d−v), from its degree up to the next corner.
        let mut band_end = len;
        let mut bands = Vec::new();
        for (poly, corner) in ideal.basis().iter().zip(ideal.staircase().corners()) {
            bands.push((poly.grid().cols(corner.x..), band_end));
            band_end = band_end.min(corner.y);
        }
        for (factor, band_end) in bands.into_iter().rev() {
            follow(ring, terms.grid_mut().rows(..band_end), factor);
        }
        Self::new(ring, components, terms.into_flat())
    }
}

/// The `count` terms after the given ones, which `monic` cancels.
pub(crate) fn next_terms<F: Field>(
    sequence: &Sequence<F>,
    monic: Grid<'_, F>,
    count: usize,
) -> Result<Sequence<F>, Error> {
    let order = monic.len() - 1;
    let (ring, components) = (sequence.ring(), sequence.components());
    term_size(ring, components, count)?;
    let mut terms = allocate(ring, components, order + count)?;
    terms.grid_mut().apply(
        ring.field(),
        Update::Set,
        sequence.grid().rows(sequence.len() - order..),
    );
    follow(ring, terms.grid_mut(), monic);
    let known = order * terms.width();
    let mut flat = terms.into_flat();
    flat.drain(..known);
    Sequence::new(ring, components, flat)
}

/// Term number `index` of the sequence that `monic` cancels.
pub(crate) fn term<F: Field>(
    sequence: &Sequence<F>,
    monic: Grid<'_, F>,
    index: u128,
) -> Vec<F::Elem> {
    let order = monic.len() - 1;
    let (polys, precision) = (sequence.polys(), sequence.ring().precision());
    let mut term = vec![polys.field().zero(); sequence.components() * precision];
    if order == 0 {
        return term;
    }
    // y^index modulo the recurrence gives the weights of the first δ terms.
    let modulus = SeriesDivisor::new(polys, monic.reversed(), order);
    let mut power = Block::constant(polys.field().one(), precision);
    for bit in (0..u128::BITS - index.leading_zeros()).rev() {
        let shift = (index >> bit & 1) as usize;
        let mut square = Block::zeros(2 * power.len() - 1 + shift, precision);
        let factor = [power.grid()];
        polys.mul_matrix_window(
            [square.grid_mut().rows(shift..)],
            Update::Set,
            Corner::ORIGIN,
            &factor,
            &factor,
            1,
        );
        modulus.reduce(square.grid_mut());
        square.resize(square.len().min(order));
        power = square;
    }
    let outs = term.chunks_mut(precision).map(|out| GridMut::new(out, precision));
    let components: Vec<_> = sequence.each_component().collect();
    polys.mul_matrix_window(
        outs,
        Update::Set,
        Corner::row(power.len() - 1),
        &[power.grid().reversed()],
        &components,
        1,
    );
    term
}

/// Zero terms, or an error where the allocator refuses.
fn allocate<F: Field>(
    ring: &TruncRing<F>,
    components: usize,
    terms: usize,
) -> Result<Block<F>, Error> {
    let size = term_size(ring, components, terms)?;
    let mut flat = Vec::new();
    let refused = |_| Error::TooLarge { terms, components, precision: ring.precision() };
    flat.try_reserve_exact(size * terms).map_err(refused)?;
    flat.resize(size * terms, ring.field().zero());
    Ok(Block::new(flat, size))
}

/// Overwrites the terms from the degree of `monic` on so that it cancels them, modulo x^width.
fn follow<F: Field>(ring: &TruncRing<F>, mut terms: GridMut<'_, F>, monic: Grid<'_, F>) {
    let (order, len) = (monic.len() - 1, terms.view().len());
    if len <= order {
        return;
    }
    let step = (len - order).min(order.max(tuning::EXTENSION_STEP.div_ceil(monic.width())));
    let divisor = SeriesDivisor::new(ring.poly_ring(), monic.reversed(), step);
    for start in (0..terms.view().width()).step_by(ring.precision()) {
        let mut component = terms.view_mut().cols(start..start + monic.width());
        component.view_mut().rows(order..).clear();
        divisor.divide(component, order);
    }
}
