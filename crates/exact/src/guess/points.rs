//! A recurrence over F_p\[x\] from Berlekamp–Massey at many values of x.

use std::collections::HashSet;
use std::sync::atomic::{AtomicUsize, Ordering};

use ff::{Matrix, MatrixRef, MatrixRing, PrimeField, Sampler};
use truncpoly::{Block, Corner, Grid, Poly, PolyRing, ProductTree, Update};

use super::Found;
use crate::error::Result;
use crate::sequence::Terms;
use crate::{Options, tuning};

/// A rational function is believed if this many more points than it needs agree with it.
const SPARE_POINTS: usize = 2;

/// At least one term modulo a prime: component after component, with `width` coefficients each.
pub(crate) struct Residues<F: PrimeField> {
    pub(super) ring: PolyRing<F>,
    pub(super) len: usize,
    width: usize,
    flat: Vec<F::Elem>,
}

/// The points that have given the highest order so far, and the monic recurrence at each.
struct Samples<F: PrimeField> {
    points: Vec<F::Elem>,
    recurrences: Vec<Poly<F>>,
}

impl<F: PrimeField> Residues<F> {
    pub(crate) fn new(field: F, terms: &Terms) -> Self {
        let width = terms.width();
        Self {
            ring: PolyRing::new(field),
            len: terms.len,
            width,
            flat: terms.residues(field, width),
        }
    }

    pub(super) fn components(&self) -> impl Iterator<Item = Grid<'_, F>> {
        self.flat.chunks(self.len * self.width).map(|terms| Grid::new(terms, self.width))
    }

    /// The least recurrence, for certain, with a monic leading coefficient and no common factor. If
    /// most points have no recurrence, or the field has too few, there is no result.
    ///
    /// `needed` holds the number of points that were enough at another prime, or 0.
    pub(super) fn interpolate(
        &self,
        needed: &AtomicUsize,
        sampler: &mut Sampler,
        options: &Options,
    ) -> Result<Found<F>> {
        let field = self.ring.field();
        if self.width == 1 {
            let constants = |poly: Poly<F>| poly.iter().map(|&c| Poly::new(vec![c])).collect();
            return Ok(self.least_at(&self.flat).map(constants));
        }
        let mut samples = Samples { points: Vec::new(), recurrences: Vec::new() };
        let mut seen = HashSet::new();
        let mut wanted = needed.load(Ordering::Relaxed).max(tuning::FIRST_POINTS);
        loop {
            let count = wanted - samples.points.len();
            if (seen.len() + count) as u64 > field.characteristic() / 2 {
                return Ok(None);
            }
            options
                .check_memory(wanted as f64 * (16 * self.flat.len() / self.width + 512) as f64)?;
            let fresh =
                std::iter::repeat_with(|| field.random(sampler)).filter(|&a| seen.insert(a));
            let points: Vec<_> = fresh.take(count).collect();
            let values = self.evaluate(&points);
            let mut failures = 0;
            for (index, &point) in points.iter().enumerate() {
                options.monitor.report("evaluating", samples.points.len(), wanted)?;
                match self.least_at(values.row(index)) {
                    Some(recurrence) => samples.add(point, recurrence),
                    None => failures += 1,
                }
            }
            if failures > samples.points.len() {
                return Ok(None);
            }
            if let Some((found, enough)) = samples.recurrence(&self.ring, sampler)
                && self.is_cancelled_by(&found)
            {
                needed.fetch_max(enough, Ordering::Relaxed);
                return Ok(Some(found));
            }
            wanted += wanted / 2;
        }
    }

    /// Whether the terms have a recurrence of order at most N/2 at a random value of x.
    pub(super) fn fits_at_a_point(&self, sampler: &mut Sampler) -> bool {
        self.least_at(self.evaluate(&[self.ring.field().random(sampler)]).row(0)).is_some()
    }

    /// Whether the polynomial in y with these coefficients cancels the terms wherever they all exist.
    pub(super) fn is_cancelled_by(&self, coeffs: &[Poly<F>]) -> bool {
        let (order, width) = (coeffs.len() - 1, coeffs.iter().map(|c| c.len()).max().unwrap_or(1));
        let reversed = Block::<F>::from_rows(coeffs.iter().rev().map(Poly::coeffs), width);
        let mut sums = Block::zeros(self.len - order, width + self.width - 1);
        self.components().all(|terms| {
            self.ring.mul_window(
                sums.grid_mut(),
                Update::Set,
                Corner::row(order),
                reversed.grid(),
                terms,
            );
            sums.is_zero()
        })
    }

    /// A row for each point, with the values of all entries.
    pub(crate) fn evaluate(&self, points: &[F::Elem]) -> Matrix<F> {
        const FITS: &str = "the sizes were checked";
        let (field, entries) = (self.ring.field(), self.flat.len() / self.width);
        let dense = MatrixRing::new(field);
        let mut values = Matrix::zero(entries, points.len()).expect(FITS);
        if points.len().min(self.width) > tuning::tree_points(entries) {
            let tree = self.ring.product_tree(points);
            for (index, entry) in self.flat.chunks(self.width).enumerate() {
                values.row_mut(index).copy_from_slice(&tree.eval(entry));
            }
            return dense.transpose(&values);
        }
        let coeffs = MatrixRef::new(entries, self.width, &self.flat).expect(FITS);
        let step = tuning::POINTS_PER_PRODUCT.min(self.flat.len().max(tuning::POWERS) / self.width);
        for (index, points) in points.chunks(step).enumerate() {
            let mut powers = Matrix::zero(self.width, points.len()).expect(FITS);
            let mut power = vec![field.one(); points.len()];
            for exponent in 0..self.width {
                powers.row_mut(exponent).copy_from_slice(&power);
                field.mul_assign(&mut power, points);
            }
            let out = values.view_mut().block(.., index * step..index * step + points.len());
            dense.mul_into(out, coeffs, &powers);
        }
        dense.transpose(&values)
    }

    /// The monic least recurrence of vectors over the field, if its order is at most N/2. It is the
    /// least common multiple of those of the components.
    fn least_at(&self, values: &[F::Elem]) -> Option<Poly<F>> {
        let ring = &self.ring;
        let short = |poly: Poly<F>| (poly.len() - 1 <= self.len / 2).then_some(poly);
        let mut polys = values.chunks(self.len).map(|terms| short(ring.berlekamp_massey(terms)));
        let first = polys.next()??;
        polys.try_fold(first, |least, poly| match poly? {
            poly if poly == least => Some(least),
            poly => {
                let (new, _) =
                    ring.div_rem(&poly, &ring.gcd(&least, &poly)).expect("a gcd is monic");
                short(ring.mul(&least, &new))
            }
        })
    }
}

impl<F: PrimeField> Samples<F> {
    /// A point with a lower order than another is unlucky.
    fn add(&mut self, point: F::Elem, recurrence: Poly<F>) {
        let len = self.recurrences.first().map_or(0, |known| known.len());
        if recurrence.len() > len {
            self.points.clear();
            self.recurrences.clear();
        }
        if recurrence.len() >= len {
            self.points.push(point);
            self.recurrences.push(recurrence);
        }
    }

    /// The recurrence that the samples suggest, and how many of them would have been enough.
    fn recurrence(
        &self,
        ring: &PolyRing<F>,
        sampler: &mut Sampler,
    ) -> Option<(Vec<Poly<F>>, usize)> {
        let (field, len) = (ring.field(), self.recurrences.first()?.len());
        let tree = ring.product_tree(&self.points);
        let interpolate =
            |values: &[F::Elem]| tree.interpolate(values).expect("the points are distinct");

        // A random sum of the coefficients has their common denominator.
        let weights = field.random_vec(len, sampler);
        let sums: Vec<_> = self.recurrences.iter().map(|poly| field.dot(poly, &weights)).collect();
        let (leading, enough) = denominator(ring, &tree, &interpolate(&sums))?;
        let scales = tree.eval(&leading);
        if scales.contains(&field.zero()) {
            return None;
        }
        let coefficient = |power: usize| {
            let mut values: Vec<_> = self.recurrences.iter().map(|poly| poly[power]).collect();
            field.mul_assign(&mut values, &scales);
            interpolate(&values)
        };
        Some(((0..len).map(coefficient).collect(), enough))
    }
}

/// The monic denominator of a small rational function that equals `poly` at the points of the tree, and
/// the number of points that show it.
fn denominator<F: PrimeField>(
    ring: &PolyRing<F>,
    tree: &ProductTree<F>,
    poly: &Poly<F>,
) -> Option<(Poly<F>, usize)> {
    let count = tree.points().len();
    if poly.len() + SPARE_POINTS <= count {
        return Some((ring.one(), poly.len() + SPARE_POINTS));
    }
    let steps = ring.half_gcd(tree.poly(), poly, count / 2);
    let (above, below) = (&steps.remainders[1], &steps.matrix[1][1]);
    let enough = 2 * above.len().max(below.len()) + SPARE_POINTS;
    (above.len() + below.len() + SPARE_POINTS <= count).then(|| (ring.monic(below), enough))
}
