use ff::{Field, Matrix, MatrixRing, Sampler};
use polymatrix::{Error, Form, Poly, PolyMatrix, PolyMatrixRing};
use proptest::prelude::*;

use crate::oracle;

/// Checks that `basis` generates the rows p for which each column of p·f is a multiple of its modulus:
/// its rows are such, and the degree of its determinant is the dimension of the span of all x^k·f.
fn assert_generates<F: Field>(
    ring: &PolyMatrixRing<F>,
    basis: &PolyMatrix<F>,
    f: &PolyMatrix<F>,
    moduli: &[Poly<F>],
) {
    let (field, polys) = (ring.field(), ring.poly_ring());
    let remainder = |entry: &[F::Elem], col: usize| polys.div_rem(entry, &moduli[col]).unwrap().1;
    let product = oracle::product(field, basis, f);
    assert!(product.entries().enumerate().all(|(at, e)| remainder(e, at % f.cols()).is_zero()));
    let (width, mut krylov) = (moduli.iter().map(|m| m.len() - 1).sum::<usize>(), Vec::new());
    for row in 0..f.rows() {
        let mut entries: Vec<_> = (0..f.cols()).map(|j| remainder(f.entry(row, j), j)).collect();
        for _ in 0..width {
            for (col, entry) in entries.iter_mut().enumerate() {
                krylov.extend((1..moduli[col].len()).map(|k| entry.coeff(k - 1)));
                *entry = remainder(&[&[field.zero()], entry.coeffs()].concat(), col);
            }
        }
    }
    let krylov = Matrix::new(f.rows() * width, width, krylov).unwrap();
    assert_eq!(
        oracle::eliminate(ring, basis).1.degree(),
        Some(MatrixRing::new(field).rank(&krylov))
    );
}

/// Bases of the same module, and of smaller ones.
fn assert_recognised<F: Field>(
    ring: &PolyMatrixRing<F>,
    sampler: &mut Sampler,
    basis: &PolyMatrix<F>,
    is_basis: impl Fn(&PolyMatrix<F>) -> bool,
) {
    let size = basis.rows();
    let factors = [
        oracle::unimodular(ring, sampler, size),
        oracle::diagonal(ring, sampler, size),
        oracle::matrix(ring, sampler, [size, size, 2]),
        oracle::matrix(ring, sampler, [size + 1, size, 1]),
    ];
    for factor in factors {
        assert_eq!(is_basis(&ring.mul(&factor, basis)), oracle::is_unimodular(ring, &factor));
    }
}

fn check_interpolants<F: Field>(
    ring: &PolyMatrixRing<F>,
    sampler: &mut Sampler,
    shape @ [rows, cols, _]: [usize; 3],
    count: usize,
) {
    let (field, polys, f) = (ring.field(), ring.poly_ring(), oracle::matrix(ring, sampler, shape));
    let pool = field.random_vec([1, 3, 200][sampler.index(3)], sampler);
    let lists: Vec<Vec<_>> = [count, count / 3, sampler.index(3)]
        .iter()
        .map(|&len| (0..len).map(|_| pool[sampler.index(pool.len())]).collect())
        .collect();
    let points: Vec<_> = match sampler.below(2) {
        0 => vec![&lists[0]],
        _ => (0..cols).map(|_| &lists[sampler.index(3)]).collect(),
    };
    let times = |product: Poly<F>, &point| polys.mul(&product, &[field.neg(point), field.one()]);
    let modulus = |col: usize| points[col % points.len()].iter().fold(polys.one(), times);
    let moduli: Vec<_> = (0..cols).map(modulus).collect();
    let shift = oracle::shift(sampler, rows);

    let weak = ring.weak_interpolant_basis(&f, &points, Some(&shift)).unwrap();
    assert_eq!(ring.is_form(&weak, Form::OrderedWeakPopov(Some(&shift))), Ok(true));
    let popov = ring.interpolant_basis(&f, &points, Some(&shift)).unwrap();
    assert_eq!(ring.is_form(&popov, Form::Popov(Some(&shift))), Ok(true));
    assert_eq!(weak.pivots(Some(&shift)), popov.pivots(Some(&shift)));
    [&weak, &popov].into_iter().for_each(|basis| assert_generates(ring, basis, &f, &moduli));
    if rows < 6 {
        let is_basis = |basis: &_| ring.is_interpolant_basis(basis, &f, &points).unwrap();
        assert_recognised(ring, sampler, &popov, is_basis);
    }
}

fn check_relations<F: Field>(
    ring: &PolyMatrixRing<F>,
    sampler: &mut Sampler,
    shape @ [rows, size, _]: [usize; 3],
    len: usize,
) {
    let (f, shift) = (oracle::matrix(ring, sampler, shape), oracle::shift(sampler, rows));
    let modulus = oracle::factored(ring, sampler, [size, size, len]);
    let form = [None, None, Some(Form::Hermite)][sampler.index(3)];
    let (result, determinant) =
        (ring.relation_basis(&f, &modulus, Some(&shift)), oracle::eliminate(ring, &modulus).1);
    if determinant.is_zero() {
        return assert_eq!(result, Err(Error::Singular));
    }
    let basis = result.unwrap();
    assert_eq!(ring.is_form(&basis, Form::Popov(Some(&shift))), Ok(true));
    // By Cramer's rule, these determinants are the numerators of f·modulus⁻¹.
    let numerators = PolyMatrix::from_fn(rows, size, |row, replaced| {
        let entry = |i, j| if i == replaced { f.entry(row, j) } else { modulus.entry(i, j) };
        oracle::eliminate(ring, &PolyMatrix::from_fn(size, size, entry).unwrap()).1
    });
    assert_generates(ring, &basis, &numerators.unwrap(), &vec![determinant; size]);
    let modulus = form.map_or(modulus.clone(), |form| ring.form(&modulus, form).unwrap());
    let is_basis = |basis: &_| ring.is_relation_basis(basis, &f, &modulus).unwrap();
    assert_recognised(ring, sampler, &basis, is_basis);
    let identity = ring.identity(rows).unwrap();
    assert_eq!(is_basis(&identity), basis == identity);
}

fn check_kernel_checker<F: Field>(
    ring: &PolyMatrixRing<F>,
    sampler: &mut Sampler,
    shape: [usize; 3],
) {
    let a = oracle::matrix(ring, sampler, shape);
    let basis = ring.kernel_basis(&a, None).unwrap();
    let is_basis = |basis: &_| ring.is_kernel_basis(basis, &a).unwrap();
    assert_recognised(ring, sampler, &basis, is_basis);
    assert!(basis.rows() == 0 || !is_basis(&basis.block(1.., ..)));
    let units = ring.identity(a.rows()).unwrap().block(..basis.rows(), ..);
    assert_eq!(is_basis(&units), a.block(..basis.rows(), ..).is_zero());
}

fn check_reduction<F: Field>(
    ring: &PolyMatrixRing<F>,
    sampler: &mut Sampler,
    shape @ [_, cols, _]: [usize; 3],
    [count, long]: [usize; 2],
) {
    let b = oracle::factored(ring, sampler, shape);
    let (a, shift) =
        (oracle::matrix(ring, sampler, [count, cols, long]), oracle::shift(sampler, cols));
    let (quotient, remainder) = ring.reduce_with_quotient(&a, &b, Some(&shift)).unwrap();
    assert_eq!(ring.add(&oracle::product(ring.field(), &quotient, &b), &remainder), a);
    let popov = ring.form(&b, Form::Popov(Some(&shift))).unwrap();
    for pivot in popov.pivots(Some(&shift)).unwrap().into_iter().flatten() {
        assert!((0..count).all(|row| remainder.entry(row, pivot.col).len() <= pivot.degree));
    }
    assert_eq!(ring.reduce(&a, &b, Some(&shift)), Ok(remainder));
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(128))]

    #[test]
    fn interpolants(shape in [0..5usize, 0..4, 0..90], count in 0..80usize, seed: u64) {
        in_some_field!(seed, check_interpolants(shape, count));
    }

    #[test]
    fn relations(shape in [0..5usize, 0..4, 0..20], len in 1..8usize, seed: u64) {
        in_some_field!(seed, check_relations(shape, len));
    }

    #[test]
    fn kernel_checker(shape in [0..7usize, 0..6, 0..6], seed: u64) {
        in_some_field!(seed, check_kernel_checker(shape));
    }

    #[test]
    fn reduction(shape in [0..6usize, 0..6, 0..6], long in [0..4usize, 0..40], seed: u64) {
        in_some_field!(seed, check_reduction(shape, long));
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(8))]

    #[test]
    fn interpolants_by_blocks(shape in [12..15usize, 3..5, 20..40], count in 30..40usize, seed: u64) {
        in_some_field!(seed, check_interpolants(shape, count));
    }
}
