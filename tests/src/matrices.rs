//! Matrices over A: small ones that lean to the degenerate, and naive answers about them.

use sparse_wiedemann::{
    BlackBox, Error, Field, Options, Sampler, SparseMatrix, TruncRing,
    characteristic_polynomial_with, charpoly_with, determinant_with, minimal_polynomial_with,
    solve_with,
};

use crate::{cases, oracle};

/// A matrix that offers nothing but products with single vectors.
#[derive(Debug)]
pub struct Opaque<'a, F: Field>(pub &'a SparseMatrix<F>);

impl<F: Field> BlackBox<F> for Opaque<'_, F> {
    fn ring(&self) -> &TruncRing<F> {
        self.0.ring()
    }

    fn size(&self) -> usize {
        self.0.size()
    }

    fn apply(&self, out: &mut [F::Elem], vector: &[F::Elem]) {
        self.0.apply(out, vector);
    }
}

/// The kinds of matrix that [`structured`] makes.
pub const KINDS: [&str; 7] = [
    "identity",
    "permutation",
    "nilpotent",
    "repeated blocks",
    "x·I",
    "low rank modulo x",
    "random",
];

/// A matrix of one of the [`KINDS`].
pub fn structured<F: Field>(
    ring: &TruncRing<F>,
    kind: &str,
    size: usize,
    sampler: &mut Sampler,
) -> SparseMatrix<F> {
    let (field, d) = (ring.field(), ring.precision());
    let (one, x) = (field.elems([1]), field.elems([0, 1]));
    let mut order: Vec<_> = (0..size).collect();
    sampler.shuffle(&mut order);
    let scatter = |size: usize, valuation: usize, sampler: &mut Sampler| -> Vec<_> {
        let count = size * sampler.index(5);
        let entry = |_| {
            let shift = valuation + sampler.index(d) * usize::from(sampler.below(4) == 0);
            let coeffs = oracle::times_x(field, d, &cases::coeffs(field, d, sampler), shift);
            (sampler.index(size), sampler.index(size), coeffs)
        };
        (0..count).map(entry).collect()
    };
    let entries: Vec<_> = match kind {
        "identity" => (0..size).map(|i| (i, i, one.clone())).collect(),
        "permutation" => (0..size).map(|i| (i, order[i], one.clone())).collect(),
        "x·I" => (0..size).map(|i| (i, i, x.clone())).collect(),
        "nilpotent" => {
            let link = |i| (i, i - 1, [&one[..], &one, &x, &[]][sampler.index(4)].to_vec());
            (1..size).map(link).collect()
        }
        "repeated blocks" => {
            let step = 1 + sampler.index(4);
            let block: Vec<_> =
                (0..step * step).map(|_| cases::coeffs(field, d, sampler)).collect();
            let places = (0..size).flat_map(|i| (0..step).map(move |j| (i, i - i % step + j)));
            let entry = |(i, j): (usize, usize)| (i, j, block[i % step * step + j % step].clone());
            places.filter(|place| place.1 < size).map(entry).collect()
        }
        "low rank modulo x" => {
            // Rows repeat in pairs modulo x, so that no row or column is a multiple of x.
            let pairs = sampler.index(size / 2 + 1);
            let first = |i: usize| if i < 2 * pairs { i & !1 } else { i };
            let places =
                (0..size).flat_map(|i| [(i, first(i)), (i, first(i) + usize::from(i < 2 * pairs))]);
            let units = places.map(|(i, j)| (i, order[j], one.clone())).collect::<Vec<_>>();
            let diagonal = (0..size).map(|i| (i, order[i], x.clone())).collect();
            [units, diagonal, scatter(size, 1, sampler)].concat()
        }
        _ => {
            let units = (0..size).map(|i| (i, order[i], one.clone())).collect();
            [units, scatter(size, 0, sampler)].concat()
        }
    };
    let relabel = |(i, j, entry): (usize, usize, _)| (order[i], order[j], entry);
    SparseMatrix::from_entries(ring, size, entries.into_iter().map(relabel))
        .expect("entries in range")
}

/// Adds a·b to `sum`, as far as that is long.
fn add_product<F: Field>(field: F, sum: &mut [F::Elem], a: &[F::Elem], b: &[F::Elem]) {
    for (i, &a) in a.iter().enumerate() {
        sum.iter_mut().skip(i).zip(b).for_each(|(sum, &b)| *sum = field.add(*sum, field.mul(a, b)));
    }
}

/// M·`vector`, coefficient by coefficient.
pub fn product<F: Field>(matrix: &SparseMatrix<F>, vector: &[F::Elem]) -> Vec<F::Elem> {
    let (field, d) = (matrix.ring().field(), matrix.ring().precision());
    let mut out = vec![field.zero(); matrix.rows() * d];
    for (row, column, entry) in matrix.entries() {
        add_product(field, &mut out[row * d..][..d], entry, &vector[column * d..][..d]);
    }
    out
}

/// det(y·I − M) as a flat polynomial, by Berkowitz's method, which never divides.
pub fn characteristic_polynomial<F: Field>(matrix: &SparseMatrix<F>) -> Vec<F::Elem> {
    let (field, d, n) = (matrix.ring().field(), matrix.ring().precision(), matrix.size());
    let mut one = vec![field.zero(); d];
    one[0] = field.one();
    // That of the leading block of size k, from the top coefficient down.
    let mut poly = one.clone();
    for k in 0..n {
        let (mut series, mut vector) = (one.clone(), vec![field.zero(); n * d]);
        vector[k * d] = field.one();
        for _ in 0..=k {
            vector = product(matrix, &vector);
            series.extend(vector[k * d..][..d].iter().map(|&c| field.neg(c)));
            vector[k * d..].fill(field.zero());
        }
        poly = oracle::product(field, d, &poly, &series, k + 2);
    }
    poly.chunks(d).rev().flatten().copied().collect()
}

/// The reduced basis of the relations among the powers of the matrix.
pub fn minimal_polynomial<F: Field>(matrix: &SparseMatrix<F>) -> oracle::Basis<F> {
    let (field, d, n) = (matrix.ring().field(), matrix.ring().precision(), matrix.size());
    let mut powers = vec![vec![field.zero(); n * n * d]];
    powers[0].iter_mut().step_by((n + 1) * d).for_each(|one| *one = field.one());
    for j in 0..n {
        powers.push(powers[j].chunks(n * d).flat_map(|column| product(matrix, column)).collect());
    }
    oracle::relations(field, d, n, |i, j| oracle::times_x(field, d, &powers[j], i))
}

/// Compares the functions for square matrices with the naive answers, for a random seed, with and without
/// shortcuts and entries.
///
/// # Errors
/// The name of a function that is wrong.
pub fn compare<F: Field>(
    matrix: &SparseMatrix<F>,
    sampler: &mut Sampler,
) -> Result<(), &'static str> {
    let (ring, n) = (matrix.ring(), matrix.size());
    let (field, d) = (ring.field(), ring.precision());
    let (basis, characteristic) = (minimal_polynomial(matrix), characteristic_polynomial(matrix));
    let constant = &characteristic[..d];
    let determinant = if n % 2 == 0 { ring.reduce(constant) } else { ring.neg(constant) };
    let check = |holds: bool, name| if holds { Ok(()) } else { Err(name) };

    let options = Options::default().with_seed(sampler.next_u64());
    let forms: [&dyn BlackBox<F>; 2] = [matrix, &Opaque(matrix)];
    for (form, shortcuts) in forms.into_iter().flat_map(|form| [(form, true), (form, false)]) {
        let found = determinant_with(form, &options.clone().with_shortcuts(shortcuts));
        check(found.as_ref() == Ok(&determinant), "determinant")?;
        let found = charpoly_with(form, &options.clone().with_shortcuts(shortcuts));
        check(found.is_ok_and(|found| found.as_flat() == characteristic), "charpoly")?;
    }
    let (form, options) = (forms[sampler.index(2)], options.with_shortcuts(sampler.below(2) == 0));
    let found = minimal_polynomial_with(form, &options).map(|ideal| oracle::flatten(&ideal));
    check(found.as_ref() == Ok(&basis), "minimal_polynomial")?;

    let order = basis[basis.len() - 1].len() / d - 1;
    let right = match characteristic_polynomial_with(form, &options) {
        Ok(found) => order == n && found.as_flat() == characteristic,
        Err(error) => {
            order < n && matches!(error, Error::Derogatory { degree, .. } if degree == order)
        }
    };
    check(right, "characteristic_polynomial")?;

    let z = cases::coeffs(field, n * d, sampler);
    let want = if field.is_zero(constant[0]) { Err(Error::NotInvertible) } else { Ok(z.clone()) };
    check(solve_with(form, &product(matrix, &z), &options) == want, "solve")
}
