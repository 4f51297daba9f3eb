//! Continues a block sequence from its generator, without the matrix.

use bivariate::Ideal;
use ff::{Field, Monitor, Sampler};
use recur::Sequence;
use truncpoly::{GridMut, PolyRing, TruncRing, Update};

use super::Generator;
use super::series::{Multiplier, Series, Window};
use crate::Error;
use crate::search::{constant_order, try_annihilator};

impl<F: Field> Generator<F> {
    /// The annihilator of the block sequence that F extends.
    ///
    /// Each form of U gives a sequence of b components. One that the ideal so far does not cancel joins
    /// the sequences that the ideal is computed from. Costs Õ(b·n·d) for each form, and one form is
    /// enough if the order modulo x is all of Σ δ_j.
    pub(crate) fn annihilator(
        &self,
        ring: &TruncRing<F>,
        sampler: &mut Sampler,
        monitor: &Monitor,
    ) -> Result<Ideal<F>, Error> {
        let (block, rank) = (self.degrees.len(), self.degrees.iter().sum::<usize>());
        let (size, extender) = (block * ring.precision(), Extender::new(ring.poly_ring(), self));
        let sequence =
            |forms: usize, flat| Sequence::new(ring, forms * block, flat).expect("whole terms");
        let (mut kept, mut found) = (Vec::new(), None::<Ideal<F>>);
        for form in 0..self.series.columns {
            monitor.report("extension", form, self.series.columns)?;
            if let Some(ideal) = &found {
                // What a polynomial leaves of a sequence obeys F, so δ zeros end it.
                let len = ideal.staircase().corners()[0].y + self.relations.len;
                let head = sequence(1, extender.terms(form, len));
                if ideal.basis().iter().all(|poly| head.is_cancelled_by(poly)) {
                    continue;
                }
            }
            kept.push(extender.terms(form, 2 * rank));
            let terms = (0..2 * rank)
                .flat_map(|term| kept.iter().map(move |flat| &flat[term * size..][..size]));
            let joint = sequence(kept.len(), terms.collect::<Vec<_>>().concat());
            found = try_annihilator(&joint, sampler, monitor)?;
            if found.as_ref().is_none_or(|ideal| constant_order(ideal) == rank) {
                break;
            }
        }
        found.ok_or(Error::NotLinear)
    }
}

/// The division of a row of series by the transpose of the generator, with each column reversed.
///
/// Component j is delayed by δ − δ_j terms, so that all leading coefficients meet the same term.
struct Extender<'a, F: Field> {
    generator: &'a Generator<F>,
    field: F,
    /// Takes δ terms to what they contribute to the next δ equations.
    carry: Multiplier<F>,
    divide: Multiplier<F>,
}

impl<'a, F: Field> Extender<'a, F> {
    fn new(ring: &'a PolyRing<F>, generator: &'a Generator<F>) -> Self {
        let Generator { relations, degrees, .. } = generator;
        let (field, step, width) = (ring.field(), relations.len - 1, relations.width);
        let reversed = Series::from_fn([relations.rows; 2], [step + 1, width], |i, j, entry| {
            entry.apply(field, Update::Set, relations.entry(j, i).rows(..=degrees[i]).reversed());
        });
        let prepare = |factor: &Series<F>, y| {
            Multiplier::new(
                ring,
                &factor.view(Window::ALL),
                [step, width],
                Window { y, x: 0..width },
            )
        };
        let divide = prepare(&reversed.inverse(ring, step), 0..step);
        Self { generator, field, carry: prepare(&reversed, step..2 * step), divide }
    }

    /// The first `len` terms of the sequence that one form makes of the b vectors, as a flat list.
    fn terms(&self, form: usize, len: usize) -> Vec<F::Elem> {
        let Generator { relations, degrees, series } = self.generator;
        let (block, step, width) = (relations.rows, relations.len - 1, relations.width);
        let end = (len + step - degrees.iter().min().unwrap_or(&0)).max(step);
        let mut row = Series::from_fn([1, block], [end, width], |_, j, entry| {
            let given = series.entry(j, form).reversed();
            entry.rows(step - degrees[j]..step).apply(self.field, Update::Set, given);
        });
        let mut carried = Series::zeros([1, block], [step, width]);
        for start in (step..end).step_by(step) {
            let recent = row.view(Window::in_y(start - step..start));
            self.carry.apply(carried.view_mut(Window::ALL), Update::Set, &recent);
            let next = row.view_mut(Window::in_y(start..start + step));
            self.divide.apply(next, Update::Sub, &carried.view(Window::ALL));
        }
        let mut flat = vec![self.field.zero(); len * block * width];
        for (j, degree) in degrees.iter().enumerate() {
            let component = GridMut::new(&mut flat, block * width).cols(j * width..(j + 1) * width);
            component.apply(self.field, Update::Set, row.entry(0, j).rows(step - degree..));
        }
        flat
    }
}
