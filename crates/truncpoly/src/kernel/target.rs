//! The two ends of a product: operands into spectra, and sums of products into coefficients.

use ff::parallel::for_each;
use ff::plumbing::{words, words_mut};
use ff::{Field, Update};
use smallvec::SmallVec;

#[cfg(target_arch = "x86_64")]
use super::direct;
use super::pack::Source;
use super::{Engine, Lines, Plan, Spectrum, lines, unpack, walk};
use crate::{Grid, GridMut, tuning};

/// Where the result of a cyclic product goes: row i of a destination is updated with what stands at
/// x^(`start` + i·`slot`).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Target<'a> {
    pub(crate) plan: Plan<'a>,
    pub(crate) slot: usize,
    pub(crate) start: usize,
    pub(crate) update: Update,
}

impl Target<'_> {
    /// Transforms the polynomial that has row i of `grid` at x^(i·`slot`).
    ///
    /// # Panics
    /// If the rows overlap or do not fit the cycle.
    #[inline(never)]
    pub(crate) fn forward<F: Field>(&self, grid: Grid<'_, F>) -> Spectrum {
        if self.plan.lines() != Lines::Joined {
            let fits = grid.len() <= self.plan.cycle(self.slot) && grid.width() <= self.slot;
            assert!(fits, "the plan is too small");
            return lines::forward(self, grid);
        }
        let (layout, slot) = self.plan.flatten(grid.layout, 0, self.slot);
        #[cfg(target_arch = "x86_64")]
        if self.plan.engine == Engine::Direct {
            return direct::pack(self, grid);
        }
        let mut spectrum = self.plan.spectrum();
        let source = Source { words: words::<F>(grid.data), layout, slot };
        walk::forward(&self.plan, spectrum.values_mut(), &source);
        spectrum
    }

    /// Writes Σ a·b to `out`.
    ///
    /// # Panics
    /// If `out` does not fit the cycle, or a spectrum has another plan's size.
    pub(crate) fn sum_of_products<'s, F: Field>(
        &self,
        pairs: impl IntoIterator<Item = (&'s Spectrum, &'s Spectrum)>,
        out: GridMut<'_, F>,
    ) {
        let pairs: SmallVec<[_; 16]> =
            pairs.into_iter().map(|(a, b)| [a.values(), b.values()]).collect();
        if pairs.is_empty() || out.view().is_empty() {
            if self.update == Update::Set {
                out.clear();
            }
            return;
        }
        #[cfg(target_arch = "x86_64")]
        if self.plan.engine == Engine::Direct {
            return direct::sum_of_products(self, &pairs, out);
        }
        if self.plan.lines() != Lines::Joined {
            return lines::sum_of_products(self, &pairs, out);
        }
        let mut spectrum = self.plan.spectrum();
        walk::inverse(&self.plan, spectrum.values_mut(), &pairs);
        self.write(spectrum.values(), out);
    }

    /// Writes a·b, or a² if there is no b, to `out`. The product takes the place of a, which saves memory.
    pub(crate) fn product<F: Field>(
        &self,
        mut a: Spectrum,
        b: Option<&Spectrum>,
        out: GridMut<'_, F>,
    ) {
        if self.plan.engine == Engine::Direct || self.plan.lines() != Lines::Joined {
            return self.sum_of_products([(&a, b.unwrap_or(&a))], out);
        }
        walk::inverse_of_product(&self.plan, a.values_mut(), b.map(Spectrum::values));
        self.write(a.values(), out);
    }

    /// Reads coefficients out of the result of an inverse transform.
    pub(super) fn write<F: Field>(&self, values: &[f64], out: GridMut<'_, F>) {
        let Self { plan, slot, start, update } = *self;
        let large = plan.len() >= tuning::PARALLEL_LEN;
        let step = if large { (tuning::PARALLEL_LEN / 4).div_ceil(slot) } else { usize::MAX };
        let mut rest = Some((out, start));
        let blocks = std::iter::from_fn(|| {
            let (out, start) = rest.take()?;
            let (block, others) = out.split_rows(step);
            rest = (others.layout.rows > 0).then(|| (others, start + step * slot));
            Some((block, start))
        });
        for_each(large, blocks, |(block, start)| {
            let (layout, slot) = plan.flatten(block.layout, start, slot);
            unpack::unpack(&plan, values, words_mut::<F>(block.data), layout, update, start, slot);
        });
    }
}
