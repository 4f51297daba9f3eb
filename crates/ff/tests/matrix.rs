//! Dense matrices against the definitions, in scalar arithmetic.

use ff::{
    Field, Fp32, Fp64, Matrix, MatrixMut, MatrixRef, MatrixRing, PrimeField, Sampler, SimdLevel,
    is_prime,
};
use proptest::prelude::*;

/// The primes on both sides of each change of kernel, and some in common use.
fn primes() -> Vec<u64> {
    let limits = [24_000, 1 << 24, 1 << 31, 1 << 32, 1 << 46, 1 << 60, 1 << 61, 1 << 63];
    let below = |limit: u64| (0..limit).rev().find(|&n| is_prime(n));
    let around = limits.into_iter().flat_map(|n| [below(n), (n..).find(|&n| is_prime(n))]);
    around.flatten().chain([2, 3, 9001, 998_244_353, u64::MAX - 58]).collect()
}

macro_rules! for_fields {
    ($p:expr, $check:ident($($arg:expr),*)) => {
        for level in SimdLevel::supported() {
            $check(Fp64::new($p).unwrap().with_simd_level(level), $($arg),*);
            if let Ok(field) = Fp32::new($p) {
                $check(field.with_simd_level(level), $($arg),*);
            }
        }
    };
}

fn naive_product<F: Field>(field: F, a: &Matrix<F>, b: &Matrix<F>) -> Matrix<F> {
    Matrix::from_fn(a.rows(), b.cols(), |i, j| {
        (0..a.cols()).fold(field.zero(), |sum, k| field.add(sum, field.mul(a[(i, k)], b[(k, j)])))
    })
    .unwrap()
}

fn check_product<F: Field>(field: F, [m, k, n]: [usize; 3], seed: u64) {
    let (ring, sampler) = (MatrixRing::new(field), &mut Sampler::new(seed));
    let mut framed = |rows, cols| ring.random(rows + 1, cols + 3, sampler).unwrap();
    let (a, b, mut out) = (framed(m, k), framed(k, n), framed(m, n));
    let (a, b) = (a.view().block(1.., 2..k + 2), b.view().block(..k, 3..));
    let (expected, before) = (naive_product(field, &a.to_matrix(), &b.to_matrix()), out.clone());
    assert_eq!(ring.mul(a, b), expected);
    ring.add_product(out.view_mut().block(1.., 1..=n), a, b);
    assert_eq!(ring.sub(out.view().block(1.., 1..=n), before.view().block(1.., 1..=n)), expected);
    ring.sub_product(out.view_mut().block(1.., 1..=n), a, b);
    assert_eq!(out, before);
    ring.mul_into(out.view_mut().block(..m, ..n), a, b);
    assert_eq!(out.view().block(..m, ..n).to_matrix(), expected);
    assert_eq!(ring.transpose(a), Matrix::from_fn(k, m, |i, j| a[(j, i)]).unwrap());
}

/// Long sums of equal terms, whose stored words or limbs are as large as they can be.
fn check_extremes<F: Field>(field: F) {
    let (ring, p) = (MatrixRing::new(field), field.characteristic());
    let radix = field.pow(field.elem(2), 8 * size_of::<F::Elem>() as u64);
    let unscale = field.inv(radix).unwrap_or(field.one());
    let bits = p.ilog2() + 1;
    let half_limb = |shift: u32| (1u64 << shift >> 1) + 1;
    let (two, three) = (bits.div_ceil(2), bits.div_ceil(3));
    let lower = [0, half_limb(two), half_limb(three) * ((1 << three) + 1) - (1 << three)];
    let words = lower.map(|less| (p / 2).saturating_sub(less));
    for word in words.into_iter().flat_map(|word| [word, p - word]).chain([p - 1]) {
        let a = Matrix::from_fn(3, 2048, |_, _| field.mul(field.elem(word), unscale)).unwrap();
        let b = Matrix::from_fn(2048, 3, |_, j| field.mul(field.elem(words[j]), unscale)).unwrap();
        assert_eq!(ring.mul(&a, &b), naive_product(field, &a, &b), "{field:?}");
    }
}

/// Long sums of terms of one sign and nearly the largest size, whose doubles round in every way.
fn check_roundings<F: Field>(field: F) {
    let (ring, p, sampler) = (MatrixRing::new(field), field.characteristic(), &mut Sampler::new(1));
    let radix = field.pow(field.elem(2), 8 * size_of::<F::Elem>() as u64);
    let unscale = field.inv(radix).unwrap_or(field.one());
    let mut near_half = || field.mul(field.elem(p / 2 - sampler.below(p / 1024 + 1)), unscale);
    let (rows, cols) = ([(); 9].map(|()| near_half()), [(); 33].map(|()| near_half()));
    for depth in [39, 40, 84, 128, 129] {
        let a = Matrix::from_fn(9, depth, |i, _| rows[i]).unwrap();
        let b = Matrix::from_fn(depth, 33, |_, j| cols[j]).unwrap();
        assert_eq!(ring.mul(&a, &b), naive_product(field, &a, &b), "{field:?}");
    }
}

/// The row rank profile, and the determinant if the matrix is square, by column operations.
fn naive_elimination<F: Field>(field: F, mut a: Matrix<F>) -> (Vec<usize>, F::Elem) {
    let (mut profile, mut determinant) = (Vec::new(), field.one());
    let mut free: Vec<usize> = (0..a.cols()).collect();
    for row in 0..a.rows() {
        let Some(place) = free.iter().position(|&col| !field.is_zero(a[(row, col)])) else {
            determinant = field.zero();
            continue;
        };
        let pivot = free.remove(place);
        let sign = field.pow(field.elem(-1), place as u64);
        determinant = field.mul(determinant, field.mul(sign, a[(row, pivot)]));
        let inverse = field.inv(a[(row, pivot)]).unwrap();
        for &col in &free {
            let ratio = field.mul(a[(row, col)], inverse);
            for i in row..a.rows() {
                a[(i, col)] = field.sub(a[(i, col)], field.mul(ratio, a[(i, pivot)]));
            }
        }
        profile.push(row);
    }
    (profile, determinant)
}

fn check_elimination<F: PrimeField>(field: F, [m, k, n]: [usize; 3], seed: u64) {
    let (ring, sampler) = (MatrixRing::new(field), &mut Sampler::new(seed));
    let mut sparse = |rows, cols| {
        let entry = |_, _| {
            if sampler.below(1 + seed % 7) == 0 { field.random(sampler) } else { field.zero() }
        };
        Matrix::from_fn(rows, cols, entry).unwrap()
    };
    let a = ring.mul(&sparse(m, k), &sparse(k, n));
    let (echelon, (profile, determinant)) = (ring.echelon(&a), naive_elimination(field, a.clone()));
    let (cols, rank) = (echelon.col_rank_profile(), profile.len());
    assert_eq!((echelon.row_rank_profile(), ring.rank(&a)), (&profile[..], rank));
    assert_eq!(cols, naive_elimination(field, ring.transpose(&a)).0);
    let independent = Matrix::from_fn(m, rank, |i, j| a[(i, cols[j])]).unwrap();
    assert_eq!(naive_product(field, &independent, echelon.form()), a);

    let kernel = ring.kernel_basis(&a);
    assert_eq!(naive_product(field, &kernel, &a), Matrix::zero(m - rank, n).unwrap());
    assert_eq!(ring.rank(&kernel), m - rank);
    if m == n {
        assert_eq!(ring.determinant(&a), determinant);
        let product = ring.inv(&a).map(|inverse| naive_product(field, &inverse, &a));
        assert_eq!(product, (rank == n).then(|| ring.identity(n).unwrap()));
    }
}

fn check_ragged<F: Field>(field: F, rows: usize, lens: &[usize]) {
    let sampler = &mut Sampler::new(1);
    let columns: Vec<_> = lens.iter().map(|&len| field.random_vec(len, sampler)).collect();
    let mut out = MatrixRing::new(field).random(rows, lens.len(), sampler).unwrap();
    MatrixRing::new(field).set_columns(out.view_mut(), |j| &columns[j]);
    let padded = |i, j: usize| columns[j].get(i).copied().unwrap_or_default();
    assert_eq!(out, Matrix::from_fn(rows, lens.len(), padded).unwrap());
}

#[test]
fn the_largest_sums_do_not_overflow() {
    for p in primes() {
        for_fields!(p, check_extremes());
        for_fields!(p, check_roundings());
    }
}

#[test]
fn products_span_cache_blocks_and_threads() {
    for p in [9001, (1 << 60) - 93, u64::MAX - 58] {
        for_fields!(p, check_product([3, 1030, 650], p));
    }
    check_product(Fp64::new(u64::MAX - 58).unwrap(), [150, 200, 145], 1);
}

#[test]
fn wrong_counts_are_errors() {
    let mut entries = Fp32::new(97).unwrap().elems([1; 5]);
    for (rows, expected) in [(0, 0), (1, 3), (2, 6)] {
        let errors = [
            Matrix::<Fp32>::new(rows, 3, entries.clone()).unwrap_err(),
            MatrixRef::<Fp32>::new(rows, 3, &entries).unwrap_err(),
            MatrixMut::<Fp32>::new(rows, 3, &mut entries).unwrap_err(),
        ];
        let message = format!("there are 5 entries; a {rows}×3 matrix needs {expected}");
        assert_eq!(errors.map(|error| error.to_string()), [message.as_str(); 3]);
    }
    assert_eq!(MatrixRef::<Fp32>::new(5, 1, &entries).unwrap().rows(), 5);
    assert_eq!(MatrixMut::<Fp32>::new(1, 5, &mut entries).unwrap().cols(), 5);
}

#[test]
fn huge_shapes_are_errors() {
    let (ring, sampler) = (MatrixRing::new(Fp32::new(97).unwrap()), &mut Sampler::new(1));
    let (max, limit) = (usize::MAX, 1 << 30);
    for (rows, cols) in [(max, 0), (0, max), (max, max), (limit + 1, 0), (limit, limit)] {
        let errors = [
            Matrix::new(rows, cols, vec![]),
            Matrix::zero(rows, cols),
            Matrix::from_fn(rows, cols, |_, _| unreachable!()),
            ring.random(rows, cols, sampler),
        ];
        let views = [
            MatrixRef::<Fp32>::new(rows, cols, &[]).err(),
            MatrixMut::<Fp32>::new(rows, cols, &mut []).err(),
        ];
        for error in errors.map(Result::err).into_iter().chain(views) {
            assert!(error.unwrap().to_string().contains(&format!("{rows}×{cols}")));
        }
    }
    assert!(ring.identity(max).unwrap_err().to_string().ends_with("at most 1073741824"));
    assert!(ring.identity(limit).unwrap_err().to_string().ends_with("does not fit in memory"));
    assert_eq!(ring.random(limit, 0, sampler).unwrap().rows(), limit);
    assert_eq!(Matrix::<Fp32>::zero(4096, 4096).unwrap().as_flat().len(), 1 << 24);
}

proptest! {
    #[test]
    fn products(p in prop::sample::select(primes()), shape in [0..20usize, 0..70, 0..70], seed: u64) {
        for_fields!(p, check_product(shape, seed));
    }

    #[test]
    fn elimination(p in prop::sample::select(primes()), [m, k, n] in [0..40usize, 0..60, 0..40], square: bool, seed: u64) {
        for_fields!(p, check_elimination([m, k, if square { m } else { n }], seed));
    }

    #[test]
    fn ragged_transposes(rows in 0..40usize, lens in prop::collection::vec(0..44usize, 0..70)) {
        for_fields!((1 << 31) - 1, check_ragged(rows, &lens));
    }
}
