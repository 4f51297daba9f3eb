use ff::{Field, Matrix, MatrixRing, Sampler};
use polymatrix::plumbing::pm_basis_with_base;
use polymatrix::{Form, PolyMatrix, PolyMatrixRing};
use proptest::prelude::*;

use crate::oracle;

/// The codimension of the approximants: the rank of the map p ↦ p·f on rows of low degree.
fn codimension<F: Field>(field: F, f: &PolyMatrix<F>, orders: &[usize]) -> usize {
    let top = orders.iter().copied().max().unwrap_or(0);
    let conditions: Vec<_> =
        (0..f.cols()).flat_map(|j| (0..orders[j]).map(move |t| (j, t))).collect();
    let map = Matrix::from_fn(f.rows() * top, conditions.len(), |row, col| {
        let (j, t) = conditions[col];
        let coeff = t.checked_sub(row % top).and_then(|at| f.entry(row / top, j).get(at));
        coeff.copied().unwrap_or_default()
    })
    .unwrap();
    MatrixRing::new(field).rank(&map)
}

fn check_bases<F: Field>(
    ring: &PolyMatrixRing<F>,
    sampler: &mut Sampler,
    shape: [usize; 3],
    order: usize,
) {
    let (field, [m, n, _]) = (ring.field(), shape);
    let (f, shift) = (oracle::matrix(ring, sampler, shape), oracle::shift(sampler, m));
    let uniform = sampler.below(2) == 0;
    let orders: Vec<_> =
        (0..n).map(|_| if uniform { order } else { sampler.index(order + 1) }).collect();
    let (given, shift) = (if uniform { &[order][..] } else { &orders }, Some(&shift[..]));
    let popov = ring.popov_approximant_basis(&f, given, shift).unwrap();
    assert_eq!(ring.is_form(&popov, Form::Popov(shift)), Ok(true));
    let halved = pm_basis_with_base(ring, &f, given, shift, 1 + sampler.index(4));
    let expected = codimension(field, &f, &orders);
    for basis in
        [Ok(popov.clone()), ring.m_basis(&f, given, shift), ring.pm_basis(&f, given, shift), halved]
    {
        let basis = basis.unwrap();
        let product = oracle::product(field, &basis, &f);
        assert!((0..n).all(|j| product.block(.., j..=j).slice(0..orders[j]).is_zero()));
        assert_eq!(ring.is_form(&basis, Form::OrderedWeakPopov(shift)), Ok(true));
        assert_eq!((0..m).map(|i| basis.entry(i, i).len() - 1).sum::<usize>(), expected);
    }
    if m > 8 {
        return;
    }
    let mixed = ring.mul(&oracle::unimodular(ring, sampler, m), &popov);
    assert_eq!(ring.is_approximant_basis(&mixed, &f, given), Ok(true));
    assert_eq!(ring.is_approximant_basis(&ring.identity(m).unwrap(), &f, given), Ok(expected == 0));
    assert_eq!(ring.is_approximant_basis(&ring.identity(m + 1).unwrap(), &f, given), Ok(false));
    for factor in [vec![0, 1], vec![1, 1], vec![]].into_iter().filter(|_| m > 0) {
        let fewer =
            ring.scale(&mixed.block(..1, ..), &field.elems(factor)).stack(&mixed.block(1.., ..));
        assert_eq!(ring.is_approximant_basis(&fewer, &f, given), Ok(false));
    }
}

fn check_hankel<F: Field>(
    ring: &PolyMatrixRing<F>,
    sampler: &mut Sampler,
    [rows, width, n]: [usize; 3],
    order: usize,
) {
    let blocks = oracle::matrix(ring, sampler, [(rows + width).saturating_sub(1), n, order + 1]);
    let wide = PolyMatrix::from_fn(rows, width * n, |i, j| blocks.entry(i + j / n, j % n)).unwrap();
    let shift = oracle::shift(sampler, rows);
    let expected = ring.popov_approximant_basis(&wide, &[order], Some(&shift)).unwrap();
    assert_eq!(ring.hankel_pm_basis(&blocks, rows, order, Some(&shift), sampler), Ok(expected));
}

/// Over F_2 about one compression in 256 loses rank, and must be caught.
#[test]
fn unlucky_compressions_are_repeated() {
    let ring = PolyMatrixRing::new(ff::Fp32::new(2).unwrap());
    let blocks = ring.random(6, 4, 1, &mut Sampler::new(1)).unwrap();
    let expected = ring.scale(&ring.identity(2).unwrap(), &ring.poly_ring().poly([0, 1]));
    for seed in 0..3000 {
        assert_eq!(
            ring.hankel_pm_basis(&blocks, 2, 1, None, &mut Sampler::new(seed)).unwrap(),
            expected
        );
    }
}

proptest! {
    #[test]
    fn small_bases(shape in [0..7usize, 0..7, 0..12], order in 0..14usize, seed: u64) {
        in_some_field!(seed, check_bases(shape, order));
    }

    #[test]
    fn many_rows(shape in [10..22usize, 1..24, 1..12], order in 1..12usize, seed: u64) {
        in_some_field!(seed, check_bases(shape, order));
    }

    #[test]
    fn high_orders(shape in [1..5usize, 1..3, 1..150], order in 20..150usize, seed: u64) {
        in_some_field!(seed, check_bases(shape, order));
    }

    #[test]
    fn hankel(shape in [0..20usize, 0..14, 0..6], order in 0..9usize, seed: u64) {
        in_some_field!(seed, check_hankel(shape, order));
    }
}

/// The shapes are large enough for the base case, and the steps of the last, to be shared.
#[test]
fn threads_change_no_basis() {
    let ring = PolyMatrixRing::new(ff::Fp64::new((1 << 61) - 1).unwrap());
    let (sampler, points) = (&mut Sampler::new(1), [ring.field().elems((0..37).map(|k| k % 9))]);
    for (rows, cols) in [(33, 15), (26, 26), (64, 32)] {
        let f = ring.random(rows, cols, 37, sampler).unwrap();
        let shift: Vec<_> = (0..rows).map(|_| sampler.below(5) as i64).collect();
        let orders: Vec<_> = (0..cols).map(|_| 37 - sampler.index(9)).collect();
        let [one, three] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| {
                let approximants = ring.pm_basis(&f, &orders, Some(&shift)).unwrap();
                (approximants, ring.weak_interpolant_basis(&f, &points, Some(&shift)).unwrap())
            })
        });
        assert!(one == three);
    }
}
