//! Slow answers from the definitions, and inputs of many kinds.

use ff::{Field, Sampler};
use polymatrix::{PolyMatrix, PolyMatrixRing};
use truncpoly::Poly;

pub(crate) const PRIMES: [u64; 10] =
    [2, 2, 3, 97, 9001, 9001, 998_244_353, (1 << 31) - 1, (1 << 60) - 93, u64::MAX - 58];

pub(crate) fn product<F: Field>(field: F, a: &PolyMatrix<F>, b: &PolyMatrix<F>) -> PolyMatrix<F> {
    let len = a.degree().unwrap_or(0) + b.degree().unwrap_or(0) + 1;
    PolyMatrix::from_fn(a.rows(), b.cols(), |i, j| {
        let mut sum = vec![field.zero(); len];
        for k in 0..a.cols() {
            let right = b.entry(k, j);
            for (s, &c) in a.entry(i, k).iter().enumerate() {
                field.axpy(&mut sum[s..s + right.len()], c, right);
            }
        }
        sum
    })
    .unwrap()
}

/// The rank, and the determinant if the matrix is square, by fraction-free elimination (Bareiss).
pub(crate) fn eliminate<F: Field>(ring: &PolyMatrixRing<F>, a: &PolyMatrix<F>) -> (usize, Poly<F>) {
    let polys = ring.poly_ring();
    let row = |i| (0..a.cols()).map(|j| Poly::<F>::new(a.entry(i, j).to_vec())).collect::<Vec<_>>();
    let mut rows: Vec<_> = (0..a.rows()).map(row).collect();
    let (mut previous, mut swaps) = (polys.one(), 0);
    for col in 0..a.cols() {
        let Some(at) = rows.iter().position(|row| !row[col].is_zero()) else { continue };
        let pivot = rows.remove(at);
        for row in &mut rows {
            let cross = |j: usize| {
                polys.sub(&polys.mul(&row[j], &pivot[col]), &polys.mul(&row[col], &pivot[j]))
            };
            *row = (0..a.cols()).map(|j| polys.div_rem(&cross(j), &previous).unwrap().0).collect();
        }
        (previous, swaps) = (pivot[col].clone(), swaps + at);
    }
    let sign = if rows.is_empty() { 1 - 2 * (swaps % 2) as i32 } else { 0 };
    (a.rows() - rows.len(), polys.scale(&previous, ring.field().elem(sign)))
}

/// A dense, ragged, sparse or rank-deficient matrix, or one with uneven rows or columns.
pub(crate) fn matrix<F: Field>(
    ring: &PolyMatrixRing<F>,
    sampler: &mut Sampler,
    [rows, cols, len]: [usize; 3],
) -> PolyMatrix<F> {
    let (field, kind) = (ring.field(), sampler.index(8));
    if kind == 7 {
        let inner = sampler.index(rows.min(cols) + 1);
        let left = matrix(ring, sampler, [rows, inner, len / 2 + 1]);
        return product(field, &left, &matrix(ring, sampler, [inner, cols, len.div_ceil(2)]));
    }
    let lines: Vec<_> =
        (0..rows.max(cols)).map(|_| [0, 1, len / 8, len][sampler.index(4)]).collect();
    PolyMatrix::from_fn(rows, cols, |i, j| {
        let (zeros, len) = match kind {
            0 | 1 => (0, len),
            2 => (0, sampler.index(len + 1)),
            3 => (sampler.index(len + 1), len * (sampler.index(3) / 2)),
            4 => (0, lines[i]),
            5 => (0, lines[j]),
            _ if lines[i] == len => (0, len),
            _ => (lines[i], usize::from(i == j) * (lines[i] + 1)),
        };
        let mut coeffs = field.random_vec(len, sampler);
        coeffs[..zeros.min(len)].fill(field.zero());
        coeffs
    })
    .unwrap()
}

/// A product of a lower and an upper triangle with constant diagonals, in some order of the rows.
pub(crate) fn unimodular<F: Field>(
    ring: &PolyMatrixRing<F>,
    sampler: &mut Sampler,
    size: usize,
) -> PolyMatrix<F> {
    let field = ring.field();
    let mut triangle = || {
        PolyMatrix::from_fn(size, size, |i, j| match i == j {
            true => vec![field.random_nonzero(sampler)],
            false => field.random_vec(if i < j { 3 } else { 0 }, sampler),
        })
        .unwrap()
    };
    let both = product(field, &triangle(), &triangle().transpose());
    let (mut rows, cols): (Vec<_>, Vec<_>) = ((0..size).collect(), (0..size).collect());
    sampler.shuffle(&mut rows);
    both.select(&rows, &cols)
}

/// A zero, small, large or extreme shift.
pub(crate) fn shift(sampler: &mut Sampler, len: usize) -> Vec<i64> {
    let size: i64 = [0, 3, 30, 1 << 61][sampler.index(4)];
    let clustered = sampler.below(2) == 0;
    let mut draw = |size: i64| sampler.below(2 * size as u64 + 1) as i64 - size;
    (0..len)
        .map(|_| if clustered { draw(1) * (size - 2).max(0) + draw(2) } else { draw(size) })
        .collect()
}

pub(crate) fn rank<F: Field>(ring: &PolyMatrixRing<F>, a: &PolyMatrix<F>) -> usize {
    eliminate(ring, a).0
}

pub(crate) fn is_unimodular<F: Field>(ring: &PolyMatrixRing<F>, a: &PolyMatrix<F>) -> bool {
    a.rows() == a.cols() && eliminate(ring, a).1.degree() == Some(0)
}

/// The monic gcd of all minors of this size.
pub(crate) fn minor_gcd<F: Field>(
    ring: &PolyMatrixRing<F>,
    a: &PolyMatrix<F>,
    size: usize,
) -> Poly<F> {
    let subsets = |len: usize| {
        let masks = (0..1usize << len).filter(|mask| mask.count_ones() as usize == size);
        masks.map(move |mask| (0..len).filter(|at| mask >> at & 1 == 1).collect::<Vec<_>>())
    };
    let minors = subsets(a.rows()).flat_map(|rows| {
        subsets(a.cols()).map(move |cols| eliminate(ring, &a.select(&rows, &cols)).1)
    });
    minors.fold(Poly::zero(), |gcd, minor| ring.poly_ring().gcd(&gcd, &minor))
}

/// A diagonal matrix whose entries are products of a few small factors, and so share many.
pub(crate) fn diagonal<F: Field>(
    ring: &PolyMatrixRing<F>,
    sampler: &mut Sampler,
    size: usize,
) -> PolyMatrix<F> {
    let polys = ring.poly_ring();
    let factors = [polys.poly([0, 1]), polys.poly([1, 1]), polys.poly([1, 1, 1])];
    PolyMatrix::from_fn(size, size, |i, j| {
        let start = if i == j { polys.one() } else { Poly::zero() };
        (0..sampler.index(5)).fold(start, |entry, _| polys.mul(&entry, &factors[sampler.index(3)]))
    })
    .unwrap()
}

/// A [`matrix`], or one with many invariant factors that are not 1.
pub(crate) fn factored<F: Field>(
    ring: &PolyMatrixRing<F>,
    sampler: &mut Sampler,
    [rows, cols, len]: [usize; 3],
) -> PolyMatrix<F> {
    let (field, inner) = (ring.field(), [rows, cols][sampler.index(2)]);
    if sampler.below(2) == 0 {
        return matrix(ring, sampler, [rows, cols, len]);
    }
    let mut side = |rows: usize, cols: usize| match sampler.below(3) {
        0 => matrix(ring, sampler, [rows, cols, len.min(2)]),
        1 => ring.identity(rows.max(cols)).unwrap().block(..rows, ..cols),
        _ => unimodular(ring, sampler, rows.max(cols)).block(..rows, ..cols),
    };
    let (left, right) = (side(rows, inner), side(inner, cols));
    product(field, &product(field, &left, &diagonal(ring, sampler, inner)), &right)
}

/// Each entry times a polynomial.
pub(crate) fn scaled<F: Field>(
    ring: &PolyMatrixRing<F>,
    a: &PolyMatrix<F>,
    factor: &[F::Elem],
) -> PolyMatrix<F> {
    PolyMatrix::from_fn(a.rows(), a.cols(), |i, j| ring.poly_ring().mul(a.entry(i, j), factor))
        .unwrap()
}
