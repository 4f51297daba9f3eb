//! The timed operations whose input is a list of polynomial matrices, and our side of each.
//!
//! A matrix is sent as its numbers of rows and columns, and then each entry as its length and its
//! coefficients. A polynomial, or a list of nonzero points, is a 1×1 matrix. If a result is not unique,
//! its digest is that of a number which all results share.

use anyhow::{Result, bail};
use polymatrix::{Form, Fp64, Poly, PolyMatrix, PolyMatrixRing, PrimeField, Sampler};

use super::tasks::best;

/// The operations on polynomials, each with the peers that have it.
pub(super) const ON_POLYNOMIALS: &[(&str, &[&str])] = &[
    ("eval-many", &["FLINT", "SageMath"]),
    ("interpolate", &["FLINT", "SageMath"]),
    ("taylor-shift", &["FLINT", "SageMath"]),
    ("resultant", &["FLINT", "SageMath"]),
];

/// The same for matrices.
pub(super) const ON_MATRICES: &[(&str, &[&str])] = &[
    ("determinant", &["FLINT", "SageMath"]),
    ("kernel-basis", &["FLINT", "SageMath"]),
    ("popov-form", &["SageMath"]),
    ("hermite-form", &["SageMath"]),
    ("interpolant-basis", &["SageMath"]),
    ("relation-basis", &["SageMath"]),
    ("reduce", &["SageMath"]),
    ("solve", &["FLINT", "SageMath"]),
    ("inverse", &["FLINT", "SageMath"]),
    ("invariant-factors", &["SageMath"]),
    ("smith-transforms", &["SageMath"]),
    ("basis-completion", &["SageMath"]),
    ("saturation", &["SageMath"]),
    ("row-basis", &["SageMath"]),
    ("rank-profile", &["FLINT", "SageMath"]),
    ("is-unimodular", &["FLINT", "SageMath"]),
    ("is-kernel-basis", &["SageMath"]),
    ("is-interpolant-basis", &[]),
    ("is-relation-basis", &[]),
    ("left-division", &["SageMath"]),
    ("general-division", &["SageMath"]),
    ("general-series", &["SageMath"]),
    ("power", &["FLINT", "SageMath"]),
    ("truncate", &["FLINT", "SageMath"]),
    ("shift", &["FLINT", "SageMath"]),
    ("reverse", &["SageMath"]),
    ("degree-matrix", &["SageMath"]),
];

/// The exponent in `power`.
const EXPONENT: u64 = 5;

pub(super) fn is_in(operation: &str, peer: &str) -> bool {
    let mut all = ON_POLYNOMIALS.iter().chain(ON_MATRICES);
    all.any(|&(name, peers)| name == operation && peers.contains(&peer))
}

/// The operands, with n = `size` and entries of about the length `len`.
pub(super) fn input(
    operation: &str,
    prime: u64,
    [n, len]: [usize; 2],
    sampler: &mut Sampler,
) -> Result<Vec<u64>> {
    let (field, half) = (Fp64::new(prime)?, n / 2);
    let ring = PolyMatrixRing::new(field);
    let mut random = |rows, cols, len| ring.random(rows, cols, len, sampler);
    let points = ring.matrix(1, 1, [(0..len as u64).map(|k| 1 + k % (prime - 1))])?;
    // A product of two triangles with ones on their diagonals.
    let unimodular = |a: PolyMatrix<Fp64>| {
        let triangle = |a: PolyMatrix<Fp64>| {
            let above = PolyMatrix::from_fn(n, n, |i, j| if i < j { a.entry(i, j) } else { &[] })?;
            anyhow::Ok(ring.add(&above, &ring.identity(n)?))
        };
        anyhow::Ok(ring.mul(&triangle(a.transpose())?.transpose(), &triangle(a)?))
    };
    let (short, rank) = (len / 2 + 1, 3 * n / 4);
    let operands = match operation {
        "eval-many" | "interpolate" | "taylor-shift" => vec![random(1, 1, len)?, points],
        "resultant" => vec![random(1, 1, len)?, random(1, 1, len)?],
        "kernel-basis" => vec![random(n, half, len)?],
        "basis-completion" | "saturation" => vec![random(half, n, len)?],
        "popov-form" => {
            vec![ring.mul(&unimodular(random(n, n, len / 4 + 1)?)?, &random(n, n, short)?)]
        }
        "is-unimodular" => vec![unimodular(random(n, n, short)?)?],
        "row-basis" | "rank-profile" => {
            vec![ring.mul(&random(n, rank, short)?, &random(rank, n, short)?)]
        }
        "interpolant-basis" => vec![random(n, half, len)?, points],
        "relation-basis" => vec![random(n, half, len)?, random(half, half, len + 1)?],
        "reduce" => vec![random(n, n, 2 * len)?, random(half, n, len)?],
        "solve" => vec![random(n, n, len)?, random(1, n, len)?],
        "left-division" => vec![random(n, n, 2 * len)?, random(n, n, len)?],
        "general-division" => vec![random(half, half, 2 * len)?, random(n, half, len)?],
        "general-series" => vec![random(n, half, len)?, random(half, half, len)?],
        "is-kernel-basis" => {
            let a = random(n, half, len)?;
            vec![ring.kernel_basis(&a, None)?, a]
        }
        "is-interpolant-basis" => {
            let f = random(n, half, len)?;
            vec![ring.interpolant_basis(&f, &[points.entry(0, 0)], None)?, f, points]
        }
        "is-relation-basis" => {
            let (f, modulus) = (random(n, half, len)?, random(half, half, len + 1)?);
            vec![ring.relation_basis(&f, &modulus, None)?, f, modulus]
        }
        _ => vec![random(n, n, len)?],
    };
    let mut words = Vec::new();
    for a in operands {
        words.extend([a.rows() as u64, a.cols() as u64]);
        for entry in a.entries() {
            words.push(entry.len() as u64);
            words.extend(entry.iter().map(|&c| field.to_u64(c)));
        }
    }
    Ok(words)
}

/// Our time, and the coefficients of our result.
pub(super) fn ours<F: PrimeField>(
    field: F,
    operation: &str,
    len: usize,
    input: &[u64],
) -> Result<(f64, Vec<F::Elem>)> {
    let ring = PolyMatrixRing::new(field);
    let (polys, operands) = (ring.poly_ring(), operands(&ring, input)?);
    let [a, b, c] = [0, 1, 2].map(|at| &operands[at.min(operands.len() - 1)]);
    let [first, second, third] = [a, b, c].map(|operand| operand.entry(0, 0));
    let all = |a: PolyMatrix<F>| a.entries().flatten().copied().collect::<Vec<_>>();
    let number = |number: usize| vec![field.elem(number as u64)];
    let truth = |truth: bool| number(truth.into());
    let rows = |a: PolyMatrix<F>| number(a.rows());
    let (coeffs, pair) = (Poly::into_coeffs, |(q, r)| [all(q), all(r)].concat());
    // Peers write fractions in other ways, so one stands for its value at 1234.
    let value = |(numerator, denominator): (PolyMatrix<F>, Poly<F>)| {
        let point = field.elem(1234);
        let mut values = ring.eval(&numerator, point).into_flat();
        field.scale(&mut values, field.inv(polys.eval(&denominator, point)).expect("no pole"));
        values
    };
    match operation {
        "eval-many" => best(|| Ok(polys.eval_many(first, second)), |values| values),
        "interpolate" => best(|| Ok(polys.interpolate(second, first)?), coeffs),
        "taylor-shift" => best(|| Ok(polys.taylor_shift(first, second[2])), coeffs),
        "resultant" => best(|| Ok(polys.resultant(first, second)), |value| vec![value]),
        "determinant" => best(|| Ok(ring.determinant(a)?), coeffs),
        "kernel-basis" => best(|| Ok(ring.kernel_basis(a, None)?), rows),
        "popov-form" => best(|| Ok(ring.form(a, Form::Popov(None))?), all),
        "hermite-form" => best(|| Ok(ring.form(a, Form::Hermite)?), all),
        "interpolant-basis" => best(|| Ok(ring.interpolant_basis(a, &[second], None)?), all),
        "relation-basis" => best(|| Ok(ring.relation_basis(a, b, None)?), all),
        "reduce" => best(|| Ok(ring.reduce(a, b, None)?), all),
        "solve" => best(|| Ok(ring.solve(a, b)?), value),
        "inverse" => best(|| Ok(ring.inv(a)?), value),
        "invariant-factors" => best(
            || Ok(ring.invariant_factors(a)?),
            |factors| factors.into_iter().flat_map(coeffs).collect(),
        ),
        "smith-transforms" => best(|| Ok(ring.smith_form_with_transforms(a)?.0), all),
        "basis-completion" => best(|| Ok(ring.basis_completion(a)?), rows),
        "saturation" => best(|| Ok(ring.saturation(a, None)?), all),
        "row-basis" => best(|| Ok(ring.row_basis(a)?), rows),
        "rank-profile" => best(|| Ok(ring.col_rank_profile(a)?.len()), number),
        "is-unimodular" => best(|| Ok(ring.is_unimodular(a)?), truth),
        "is-kernel-basis" => best(|| Ok(ring.is_kernel_basis(a, b)?), truth),
        "is-interpolant-basis" => best(|| Ok(ring.is_interpolant_basis(a, b, &[third])?), truth),
        "is-relation-basis" => best(|| Ok(ring.is_relation_basis(a, b, c)?), truth),
        "left-division" => best(|| Ok(ring.left_div_rem(a, b)?), pair),
        "general-division" => best(|| Ok(ring.div_rem_general(a, b)?), pair),
        "general-series" => best(|| Ok(ring.solve_series_general(a, b, len)?), rows),
        "power" => best(|| Ok(ring.pow(a, EXPONENT)?), all),
        "truncate" => best(|| Ok(a.truncate_rows(&[len / 2])?), all),
        "shift" => best(|| Ok(a.shift_rows(&[len as i64 / 2])?), all),
        "reverse" => best(|| Ok(a.reverse_rows(&[len])?), all),
        "degree-matrix" => best(
            || Ok(a.degree_matrix(None)?),
            |degrees| field.elems(degrees.concat().into_iter().map(|degree| degree.unwrap_or(-1))),
        ),
        _ => bail!("unknown operation {operation}"),
    }
}

fn operands<F: PrimeField>(
    ring: &PolyMatrixRing<F>,
    mut input: &[u64],
) -> Result<Vec<PolyMatrix<F>>> {
    let mut operands = Vec::new();
    while let &[rows, cols, ..] = input {
        input = &input[2..];
        let entries = (0..rows * cols).map(|_| {
            let entry;
            (entry, input) = input[1..].split_at(input[0] as usize);
            entry.iter().copied()
        });
        operands.push(ring.matrix(rows as usize, cols as usize, entries)?);
    }
    Ok(operands)
}
