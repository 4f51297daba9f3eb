//! Products and middle products: the choice among the methods, by their estimated cost.

mod coefficients;
mod maps;
mod points;
mod structure;
mod transform;

use std::ops::Range;

use ff::{Field, parallel, zeros};

use crate::matrix::places;
use crate::{PolyMatrix, PolyMatrixRing, tuning};
pub(crate) use maps::Maps;

/// A way to multiply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// A polynomial product for each pair of entries.
    Entries,
    /// A dense product for each pair of coefficients.
    Coefficients,
    /// Evaluation and interpolation by dense products, if the field has enough points.
    Vandermonde,
    /// Evaluation and interpolation by fast transforms.
    Transform,
    /// The longer factor is cut into pieces of this length, which become more columns or rows.
    Pieces(usize),
}

/// The sizes of a product.
#[derive(Clone, Copy, Debug)]
struct Shape {
    /// The rows, the shared dimension and the columns.
    dims: [usize; 3],
    /// The lengths of the two factors.
    lens: [usize; 2],
    /// The first coefficient that is wanted, and how many.
    start: usize,
    width: usize,
}

impl Shape {
    fn of<F: Field>(a: &PolyMatrix<F>, b: &PolyMatrix<F>, range: Range<usize>) -> Self {
        assert_eq!(a.cols(), b.rows(), "matrix shapes differ");
        Self::new([a.rows(), a.cols(), b.cols()], [a.len(), b.len()], range)
    }

    /// Clips the range to the product.
    fn new(dims: [usize; 3], lens: [usize; 2], range: Range<usize>) -> Self {
        let empty = dims.contains(&0) || lens.contains(&0);
        let end = if empty { 0 } else { range.end.min(lens[0] + lens[1] - 1) };
        Self { dims, lens, start: range.start.min(end), width: end.saturating_sub(range.start) }
    }

    fn range(&self) -> Range<usize> {
        self.start..self.start + self.width
    }

    /// The length of the whole product.
    fn full(&self) -> usize {
        self.lens[0] + self.lens[1] - 1
    }

    /// The coefficients of each factor that reach the window, and the shape of their product.
    fn trimmed(&self) -> ([Range<usize>; 2], Self) {
        let ([a, b], end) = (self.lens, self.range().end);
        let reach = |len: usize, other| (self.start + 1).saturating_sub(other)..len.min(end);
        let (a, b) = (reach(a, b), reach(b, a));
        let skipped = (a.start + b.start).min(self.start);
        let shape = Self::new(self.dims, [a.len(), b.len()], self.start - skipped..end - skipped);
        ([a, b], shape)
    }

    fn transposed(&self) -> Self {
        let ([m, k, n], [a, b]) = (self.dims, self.lens);
        Self { dims: [n, k, m], lens: [b, a], ..*self }
    }

    /// Runs `work` on bands of rows of the left factor, each with its part of the result.
    fn for_bands<E: Send>(
        &self,
        out: &mut [E],
        tasks: usize,
        work: impl Fn(Range<usize>, &mut [E]) + Sync,
    ) {
        let ([m, _, n], share) = (self.dims, self.dims[0].div_ceil(tasks));
        let band = share.div_ceil(share.div_ceil(tuning::BAND)).next_multiple_of(8).min(share);
        let bands = (0..).step_by(band).zip(out.chunks_mut(band * n * self.width));
        parallel::for_each(tasks > 1, bands, |(first, out)| work(first..m.min(first + band), out));
    }

    /// The cost of reading the factors and writing the result.
    fn copy_cost(&self) -> f64 {
        let ([m, k, n], [a, b]) = (self.dims, self.lens);
        tuning::ENTRY_COST * (m * k + k * n + m * n) as f64
            + tuning::COPY_COST * (m * k * a + k * n * b + m * n * self.width) as f64
    }
}

impl<F: Field> PolyMatrixRing<F> {
    /// a·b. For shapes m×k and k×n of degree d this takes O(mkn·d), and less if some rows or columns
    /// have a lower degree than the others.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let (a, b) = (ring.parse("[[x, 1]]")?, ring.parse("[[x + 2], [3]]")?);
    /// assert_eq!(ring.mul(&a, &b), ring.parse("[[x^2 + 2x + 3]]")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    /// If the shapes do not fit.
    pub fn mul(&self, a: &PolyMatrix<F>, b: &PolyMatrix<F>) -> PolyMatrix<F> {
        self.mul_middle(a, b, 0..usize::MAX)
    }

    /// a·b mod x^`len`, in O(mkn·`len`).
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let (a, b) = (ring.parse("[[x, 1]]")?, ring.parse("[[x + 2], [3]]")?);
    /// assert_eq!(ring.mul_trunc(&a, &b, 2), ring.parse("[[2x + 3]]")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    /// If the shapes do not fit.
    pub fn mul_trunc(&self, a: &PolyMatrix<F>, b: &PolyMatrix<F>, len: usize) -> PolyMatrix<F> {
        self.mul_middle(a, b, 0..len)
    }

    /// The coefficients of a·b whose exponents are in `range`, shifted down to start at x^0.
    ///
    /// This costs as much as the product of the shorter factor by one of the length of the range.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let (a, b) = (ring.parse("[[x, 1]]")?, ring.parse("[[x + 2], [3]]")?);
    /// assert_eq!(ring.mul_middle(&a, &b, 1..3), ring.parse("[[x + 2]]")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    /// If the shapes do not fit.
    pub fn mul_middle(
        &self,
        a: &PolyMatrix<F>,
        b: &PolyMatrix<F>,
        range: Range<usize>,
    ) -> PolyMatrix<F> {
        let shape = Shape::of(a, b, range);
        if shape.width == 0 {
            return PolyMatrix::shaped_zero(a.rows(), b.cols());
        }
        let ([left, right], trimmed) = shape.trimmed();
        if trimmed.lens != shape.lens {
            return self.mul_middle(&a.slice(left), &b.slice(right), trimmed.range());
        }
        let (method, cost) = self.cheapest(shape);
        let structured = if cost < tuning::STRUCTURE_COST {
            None
        } else {
            self.mul_structured(a, b, shape, cost)
        };
        structured.unwrap_or_else(|| self.mul_by(a, b, shape, method))
    }

    fn mul_by(
        &self,
        a: &PolyMatrix<F>,
        b: &PolyMatrix<F>,
        shape: Shape,
        method: Method,
    ) -> PolyMatrix<F> {
        if shape.lens[0] > shape.lens[1] && method != Method::Transform {
            return self
                .mul_by(&b.transpose(), &a.transpose(), shape.transposed(), method)
                .transpose();
        }
        let mut out = zeros::<F>(a.rows() * b.cols() * shape.width);
        match method {
            Method::Entries => self.by_entries(&mut out, a, b, shape),
            Method::Coefficients => self.by_coefficients(&mut out, a, b, shape),
            Method::Vandermonde => self.by_vandermonde(&mut out, a, b, shape),
            Method::Transform => self.by_transform(&mut out, a, b, shape),
            Method::Pieces(len) => self.by_pieces(&mut out, a, b, shape, len),
        }
        PolyMatrix::shaped_flat(a.rows(), b.cols(), shape.width, out)
    }

    /// The best method for a trimmed shape, and its cost.
    fn cheapest(&self, shape: Shape) -> (Method, f64) {
        let shape = if shape.lens[0] > shape.lens[1] { shape.transposed() } else { shape };
        let ([m, k, n], [short, long]) = (shape.dims, shape.lens);
        let mut best = self.cheapest_whole(shape);
        let padded = |times| self.poly_ring().fast_len(times * short) + 1 - short;
        for len in [short, padded(2), padded(4)].into_iter().filter(|len| 2 * len < long) {
            let pieces = Shape::new([m, k, n * long.div_ceil(len)], [short, len], 0..usize::MAX);
            let cost = self.cheapest_whole(pieces).1 + pieces.copy_cost();
            if cost < tuning::SPLIT_GAIN * best.1 {
                best = (Method::Pieces(len), cost);
            }
        }
        best
    }

    fn cheapest_whole(&self, shape: Shape) -> (Method, f64) {
        let ([m, k, n], [short, long]) = (shape.dims, shape.lens);
        let each = tuning::schoolbook_cost::<F>(short.saturating_mul(long.min(shape.width)));
        let others = [
            (Method::Coefficients, self.coefficients_cost(shape)),
            (Method::Vandermonde, self.vandermonde_cost(shape)),
            (Method::Transform, self.transform_cost(shape)),
        ];
        let first = (Method::Entries, (m * k * n) as f64 * each);
        others.into_iter().fold(first, |best, other| if other.1 < best.1 { other } else { best })
    }

    fn by_entries(&self, out: &mut [F::Elem], a: &PolyMatrix<F>, b: &PolyMatrix<F>, shape: Shape) {
        let mut term = zeros::<F>(shape.width);
        for ((row, col), sum) in places(a.rows(), b.cols()).zip(out.chunks_mut(shape.width)) {
            for k in 0..a.cols() {
                self.poly_ring().mul_into(&mut term, a.entry(row, k), b.entry(k, col), shape.start);
                self.field().add_assign(sum, &term);
            }
        }
    }

    fn by_pieces(
        &self,
        out: &mut [F::Elem],
        a: &PolyMatrix<F>,
        b: &PolyMatrix<F>,
        shape: Shape,
        len: usize,
    ) {
        let count = b.len().div_ceil(len);
        let pieces = self.mul(a, &b.cut_columns(len, count));
        for (at, piece) in pieces.entries().enumerate() {
            let (piece, offset) = place(piece, at % count * len, shape.range());
            if !piece.is_empty() {
                let sum = &mut out[at / count * shape.width + offset..][..piece.len()];
                self.field().add_assign(sum, piece);
            }
        }
    }
}

/// The part of x^`exponent`·`entry` that falls in `window`, and where in the window it starts.
fn place<E>(entry: &[E], exponent: usize, window: Range<usize>) -> (&[E], usize) {
    let [first, end] =
        [window.start, window.end].map(|at| at.saturating_sub(exponent).min(entry.len()));
    (&entry[first..end], exponent.saturating_sub(window.start))
}

/// [`PolyMatrixRing::mul_middle`] by one method, or `None` if that does not apply.
pub fn mul_with<F: Field>(
    ring: &PolyMatrixRing<F>,
    a: &PolyMatrix<F>,
    b: &PolyMatrix<F>,
    range: Range<usize>,
    method: Method,
) -> Option<PolyMatrix<F>> {
    let shape = Shape::of(a, b, range);
    if shape.width == 0 {
        return Some(PolyMatrix::shaped_zero(a.rows(), b.cols()));
    }
    let ([left, right], trimmed) = shape.trimmed();
    if trimmed.lens != shape.lens {
        return mul_with(ring, &a.slice(left), &b.slice(right), trimmed.range(), method);
    }
    let applies = method != Method::Vandermonde || ring.vandermonde_cost(shape).is_finite();
    applies.then(|| ring.mul_by(a, b, shape, method))
}
