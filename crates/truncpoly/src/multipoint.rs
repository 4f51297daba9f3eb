//! Evaluation at many points and interpolation, on a tree of products.
//!
//! M is the product of x − a over the n points of a node. The *scaled remainder* of a polynomial f
//! lists the first n terms of the fractional part of f/M, as the quotient of x^n·(f mod M) by M. That
//! of a half is a middle product by the other half's M, so going down takes no division (Bernstein).

use ff::{Field, Matrix, MatrixRing, Update, parallel, zeros};

use crate::poly::{reversed, trim};
use crate::{Corner, Error, Grid, GridMut, Poly, PolyRing, tuning};

/// A node with at most this many points has no halves.
const LEAF: usize = 16;
/// The power sums of this many points are taken one power at a time.
const POWER_SUMS: usize = 64;
/// This many points are evaluated side by side, and so is a node of up to twice as many.
const BATCH: usize = 256;
/// The halves of a node with this many points are shared among threads.
const PARALLEL_POINTS: usize = 1 << 12;

/// The product of x − a over a list of points, with those over its halves, their halves, and so on.
///
/// It serves any number of evaluations and interpolations at these points.
///
/// ```
/// use truncpoly::PolyRing;
/// use truncpoly::ff::{Field, Fp32};
///
/// let ring = PolyRing::new(Fp32::new(97)?);
/// let tree = ring.product_tree(&ring.field().elems([0, 1, -1]));
/// assert_eq!(*tree.poly(), ring.parse("x^3 - x")?);
/// let values = tree.eval(&ring.parse("x^4 + 2")?);
/// assert_eq!(tree.interpolate(&values)?, ring.parse("x^2 + 2")?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct ProductTree<F: Field> {
    ring: PolyRing<F>,
    poly: Poly<F>,
    points: Vec<F::Elem>,
    halves: Option<Box<[Self; 2]>>,
}

impl<F: Field> PolyRing<F> {
    /// The [`ProductTree`] of n points, which may repeat, in time O(M(n)·log n).
    ///
    /// ```
    /// # use truncpoly::{PolyRing, ff::{Field, Fp32}};
    /// let ring = PolyRing::new(Fp32::new(97)?);
    /// let tree = ring.product_tree(&ring.field().elems([1, 1, 2]));
    /// assert_eq!(*tree.poly(), ring.parse("(x - 1)^2 (x - 2)")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn product_tree(&self, points: &[F::Elem]) -> ProductTree<F> {
        let (poly, halves) = if points.len() <= LEAF {
            (self.expand_roots(points), None)
        } else {
            let (first, second) = points.split_at(points.len().div_ceil(2));
            let (first, second) = parallel::join(
                points.len() >= PARALLEL_POINTS,
                || self.product_tree(first),
                || self.product_tree(second),
            );
            (self.mul(&first.poly, &second.poly), Some(Box::new([first, second])))
        };
        ProductTree { ring: self.clone(), poly, points: points.to_vec(), halves }
    }

    /// The values of a at all the points, in time O(M(n)·log n) for n points and coefficients.
    ///
    /// ```
    /// # use truncpoly::{PolyRing, ff::{Field, Fp32}};
    /// let ring = PolyRing::new(Fp32::new(97)?);
    /// let values = ring.eval_many(&ring.parse("x^2 + 1")?, &ring.field().elems([0, 3, 3]));
    /// assert_eq!(values, ring.field().elems([1, 10, 10]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn eval_many(&self, a: &[F::Elem], points: &[F::Elem]) -> Vec<F::Elem> {
        let a = trim(a);
        if !tuning::evaluates_densely(self.field(), a.len().min(points.len())) {
            return points.chunks(a.len()).flat_map(|run| self.product_tree(run).eval(a)).collect();
        }
        let mut values = zeros::<F>(points.len());
        by_baby_steps(self.field(), &mut values, a, points);
        values
    }

    /// The polynomial of degree below n that has these values at n points, in time O(M(n)·log n).
    ///
    /// ```
    /// # use truncpoly::{PolyRing, ff::{Field, Fp32}};
    /// let ring = PolyRing::new(Fp32::new(97)?);
    /// let (points, values) = (ring.field().elems([0, 1, 2]), ring.field().elems([1, 2, 5]));
    /// assert_eq!(ring.interpolate(&points, &values)?, ring.parse("x^2 + 1")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If two points are equal, or there is not one value for each.
    pub fn interpolate(&self, points: &[F::Elem], values: &[F::Elem]) -> Result<Poly<F>, Error> {
        self.product_tree(points).interpolate(values)
    }

    /// Multiplies out a few factors x − a.
    fn expand_roots(&self, points: &[F::Elem]) -> Poly<F> {
        let (field, degree) = (self.field(), points.len());
        let mut coeffs = vec![field.one(); degree + 1];
        for (low, &point) in (0..degree).rev().zip(points) {
            coeffs[low] = field.zero();
            for k in low..degree {
                coeffs[k] = field.sub(coeffs[k], field.mul(point, coeffs[k + 1]));
            }
        }
        Poly::new(coeffs)
    }
}

impl<F: Field> ProductTree<F> {
    /// The points, in their order.
    pub fn points(&self) -> &[F::Elem] {
        &self.points
    }

    /// The product of x − a over all points.
    pub fn poly(&self) -> &Poly<F> {
        &self.poly
    }

    /// The trees of the first points and of the others, or `None` if there are only a few.
    pub fn halves(&self) -> Option<&[Self; 2]> {
        self.halves.as_deref()
    }

    /// The values of a at the n points, in time O(M(n)·log n + M(deg a)).
    ///
    /// ```
    /// # use truncpoly::{PolyRing, ff::{Field, Fp32}};
    /// let ring = PolyRing::new(Fp32::new(97)?);
    /// let tree = ring.product_tree(&ring.field().elems([2, 3]));
    /// assert_eq!(tree.eval(&ring.parse("x^3")?), ring.field().elems([8, 27]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn eval(&self, a: &[F::Elem]) -> Vec<F::Elem> {
        let (a, count) = (trim(a), self.points.len());
        if a.len() > 2 * count + 1 {
            return self.eval(&self.ring.divide(a, &self.poly).1);
        }
        let (mut scaled, mut values) = (zeros::<F>(count), zeros::<F>(count));
        // The tree is there already, so the dense way has to win by a margin.
        if tuning::evaluates_densely(self.ring.field(), 2 * a.len()) {
            by_baby_steps(self.ring.field(), &mut values, a, &self.points);
        } else {
            let inverse = self.ring.inv_series(&reversed(&self.poly), a.len());
            let mut inverse =
                inverse.expect("M is monic, and of a degree within the limit").into_coeffs();
            inverse.resize(a.len(), F::Elem::default());
            self.ring.mul_into(&mut scaled, a, &reversed(&inverse), a.len() - 1);
            self.descend(&mut values, &scaled);
        }
        values
    }

    /// The polynomial of degree below n that has these values, in time O(M(n)·log n).
    ///
    /// ```
    /// # use truncpoly::{PolyRing, ff::{Field, Fp32}};
    /// let ring = PolyRing::new(Fp32::new(97)?);
    /// let tree = ring.product_tree(&ring.field().elems([2, 3]));
    /// assert_eq!(tree.interpolate(&ring.field().elems([5, 7]))?, ring.parse("2x + 1")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If two points are equal, or there is not one value for each.
    pub fn interpolate(&self, values: &[F::Elem]) -> Result<Poly<F>, Error> {
        let (field, points) = (self.ring.field(), &self.points);
        if values.len() != points.len() {
            return Err(Error::ValueCount { values: values.len(), points: points.len() });
        }
        // Lagrange's weights are the values over those of M′, which is zero at a repeated point.
        let mut weights = self.eval(&self.ring.derivative(&self.poly));
        if let Some(first) = weights.iter().position(|&slope| field.is_zero(slope)) {
            let second = (first + 1..points.len()).find(|&at| points[at] == points[first]);
            let second = second.expect("a root of M and M′ is repeated");
            return Err(Error::RepeatedPoint { first, second });
        }
        field.batch_inv(&mut weights);
        field.mul_assign(&mut weights, values);
        Ok(Poly::new(self.numerator(&weights)))
    }

    /// The values of the polynomial that has this scaled remainder.
    fn descend(&self, values: &mut [F::Elem], scaled: &[F::Elem]) {
        let (ring, count) = (&self.ring, self.points.len());
        let Some([first, second]) = self.halves().filter(|_| count > 2 * BATCH) else {
            let remainder = ring.mul_middle(scaled, &self.poly, count..2 * count);
            return by_baby_steps(ring.field(), values, &remainder, &self.points);
        };
        // One window serves both halves. The second may be shorter by one.
        let (long, short) = (first.points.len(), second.points.len());
        let mut both = zeros::<F>(2 * long);
        let (outs, corner) = (both.chunks_mut(long).map(GridMut::column), Corner::row(short));
        let others = [second, first].map(|half| Grid::column(&half.poly));
        ring.mul_matrix_window(outs, Update::Set, corner, &[Grid::column(scaled)], &others, 1);
        let (low, high) = values.split_at_mut(long);
        parallel::join(
            count >= PARALLEL_POINTS,
            || first.descend(low, &both[..long]),
            || second.descend(high, &both[2 * long - short..]),
        );
    }

    /// The sum of `weights[i]`·M/(x − a_i).
    fn numerator(&self, weights: &[F::Elem]) -> Vec<F::Elem> {
        let (ring, field, count) = (&self.ring, self.ring.field(), self.points.len());
        let mut sum = zeros::<F>(count);
        let Some([first, second]) = self.halves().filter(|_| count > POWER_SUMS) else {
            // Its scaled remainder lists the weighted power sums of the points.
            let (mut scaled, mut powers) = (zeros::<F>(count), vec![field.one(); count]);
            for term in scaled.iter_mut().rev() {
                *term = field.dot(weights, &powers);
                field.mul_assign(&mut powers, &self.points);
            }
            ring.mul_into(&mut sum, &scaled, &self.poly, count);
            return sum;
        };
        let (low, high) = weights.split_at(first.points.len());
        let (low, high) = parallel::join(
            count >= PARALLEL_POINTS,
            || first.numerator(low),
            || second.numerator(high),
        );
        let parts = [&low, &high].map(|part| Grid::column(part));
        let others = [second, first].map(|half| Grid::column(&half.poly));
        let out = [GridMut::column(&mut sum)];
        ring.mul_matrix_window(out, Update::Set, Corner::ORIGIN, &parts, &others, 2);
        sum
    }
}

/// Evaluates a in runs of about √n coefficients, all by one dense product with the first powers of
/// the points. Horner's rule then joins the runs. The values start as zeros.
fn by_baby_steps<F: Field>(field: F, values: &mut [F::Elem], a: &[F::Elem], points: &[F::Elem]) {
    const FITS: &str = "a work matrix is about as large as the polynomial";
    let (step, width) = (a.len().isqrt().next_multiple_of(2).max(1), BATCH.min(points.len()));
    let coeff = |run: usize, k: usize| a.get(run * step + k).copied().unwrap_or_default();
    let runs = Matrix::<F>::from_fn(a.len().div_ceil(step), step, coeff).expect(FITS);
    let [mut powers, mut sums] =
        [step, runs.rows()].map(|rows| Matrix::<F>::zero(rows, width).expect(FITS));
    for (values, points) in values.chunks_mut(BATCH).zip(points.chunks(BATCH)) {
        let count = points.len();
        let power = &mut [field.one(); BATCH][..count];
        for k in 0..step {
            powers.row_mut(k)[..count].copy_from_slice(power);
            field.mul_assign(power, points);
        }
        let (out, powers) = (sums.view_mut().block(.., ..count), powers.view().block(.., ..count));
        MatrixRing::new(field).mul_into(out, &runs, powers);
        for run in (0..runs.rows()).rev() {
            field.mul_assign(values, power);
            field.add_assign(values, &sums.row(run)[..count]);
        }
    }
}
