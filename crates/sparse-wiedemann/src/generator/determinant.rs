//! The determinant of a generator over A\[y\].

use bivariate::{BiPoly, BiRing};
use ff::{Cancelled, Field, Monitor};
use truncpoly::Update;

use super::Generator;
use super::series::{Multiplier, Series, Window};

impl<F: Field> Generator<F> {
    /// det F, in Õ(b³·n·d).
    ///
    /// With each column reversed, F is the identity modulo y. So elimination on power series needs no
    /// search for pivots, and their product is the reversed determinant.
    pub(crate) fn determinant(
        &self,
        ring: &BiRing<F>,
        monitor: &Monitor,
    ) -> Result<BiPoly<F>, Cancelled> {
        let (field, polys, degrees) = (ring.field(), ring.trunc_ring().poly_ring(), &self.degrees);
        // A column of degree 0 is one of the identity.
        let kept: Vec<_> = (0..degrees.len()).filter(|&j| degrees[j] > 0).collect();
        let extent = [degrees.iter().sum::<usize>() + 1, ring.precision()];
        let mut matrix = Series::from_fn([kept.len(); 2], extent, |i, j, entry| {
            let source = self.relations.entry(kept[i], kept[j]).rows(..=degrees[kept[j]]);
            entry.apply(field, Update::Set, source.reversed());
        });
        let window = Window { y: 0..extent[0], x: 0..extent[1] };
        let times = |right: &Series<F>| {
            Multiplier::new(polys, &right.view(Window::ALL), extent, window.clone())
        };
        let mut product = ring.one();
        for size in (0..kept.len()).rev() {
            monitor.report("determinant of the generator", kept.len() - 1 - size, kept.len())?;
            let part = |[top, left]: [usize; 2], shape| {
                Series::from_fn(shape, extent, |i, j, entry| {
                    entry.apply(field, Update::Set, matrix.entry(top + i, left + j))
                })
            };
            let pivot = ring
                .poly_from_coeffs((0..extent[0]).map(|power| matrix.entry(size, size).row(power)));
            product = ring.mul_trunc(&product, &pivot, extent[0]);
            if size > 0 {
                let (mut rest, mut weights) =
                    (part([0, 0], [size; 2]), Series::zeros([size, 1], extent));
                let (inverse, column) =
                    (part([size; 2], [1, 1]).inverse(polys, extent[0]), part([0, size], [size, 1]));
                times(&inverse).apply(
                    weights.view_mut(Window::ALL),
                    Update::Set,
                    &column.view(Window::ALL),
                );
                times(&part([size, 0], [1, size])).apply(
                    rest.view_mut(Window::ALL),
                    Update::Sub,
                    &weights.view(Window::ALL),
                );
                matrix = rest;
            }
        }
        let coeffs: Vec<_> = product.coeffs().collect();
        Ok(ring.poly_from_coeffs(
            (0..extent[0]).rev().map(|power| coeffs.get(power).copied().unwrap_or(&[])),
        ))
    }
}
