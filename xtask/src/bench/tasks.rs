//! The operations that are timed beside other libraries, and our side of each.

use std::fmt::Write;
use std::time::{Duration, Instant};

use anyhow::Result;
use recur::ff::MatrixRing;
use recur::polymatrix::{PolyMatrix, PolyMatrixRing};
use recur::truncpoly::PolyRing;
use recur::{PrimeField, Sampler, TruncRing};
use sparse_wiedemann::{SparseMatrix, charpoly, determinant, minimal_polynomial, rank};

use super::operations;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// Two polynomials of length `len`.
    Product,
    /// `len` terms.
    BerlekampMassey,
    /// Two square matrices of `size`, row by row.
    MatrixProduct,
    /// The same with entries of length `len`.
    PolymatrixProduct,
    /// The Popov basis at order `len` of a matrix with `size` rows and half as many columns.
    ApproximantBasis,
    /// `size` rows, each with `len` pairs of a column and a value.
    SparseDeterminant,
    /// The same input.
    SparseMinpoly,
    /// The same input.
    SparseCharpoly,
    /// The same, except that the last hundredth of the rows repeats the first.
    SparseRank,
    /// The hypercube graph of dimension `len`, in the same layout.
    HypercubeCharpoly,
    /// A square matrix of `size`, row by row.
    DenseCharpoly,
    /// One of the [`operations`], by its name.
    Operation(&'static str),
}

impl Kind {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Product => "product",
            Self::BerlekampMassey => "berlekamp-massey",
            Self::MatrixProduct => "matrix-product",
            Self::PolymatrixProduct => "polymatrix-product",
            Self::ApproximantBasis => "approximant-basis",
            Self::SparseDeterminant => "sparse-determinant",
            Self::SparseMinpoly => "sparse-minpoly",
            Self::SparseCharpoly => "sparse-charpoly",
            Self::SparseRank => "sparse-rank",
            Self::HypercubeCharpoly => "hypercube-charpoly",
            Self::DenseCharpoly => "dense-charpoly",
            Self::Operation(name) => name,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Task {
    pub(super) kind: Kind,
    pub(super) prime: u64,
    pub(super) size: usize,
    pub(super) len: usize,
}

impl Task {
    pub(super) fn input(&self, sampler: &mut Sampler) -> Result<Vec<u64>> {
        let Self { kind, prime, size, len } = *self;
        let count = match kind {
            Kind::Product | Kind::MatrixProduct | Kind::PolymatrixProduct => 2 * size * size * len,
            Kind::BerlekampMassey => len,
            Kind::ApproximantBasis => size * size / 2 * len,
            Kind::DenseCharpoly => size * size,
            Kind::HypercubeCharpoly => {
                let row = |vertex: usize| {
                    std::collections::BTreeSet::from_iter((0..len).map(|k| vertex ^ 1 << k))
                };
                return Ok((0..size).flat_map(row).flat_map(|column| [column as u64, 1]).collect());
            }
            Kind::SparseDeterminant
            | Kind::SparseMinpoly
            | Kind::SparseCharpoly
            | Kind::SparseRank => {
                let row = |row: usize| {
                    let mut columns = std::collections::BTreeSet::from([row]);
                    while columns.len() < len {
                        columns.insert(sampler.index(size));
                    }
                    columns
                        .into_iter()
                        .flat_map(|column| [column as u64, 1 + sampler.below(prime - 1)])
                        .collect::<Vec<_>>()
                };
                let mut input: Vec<_> = (0..size).flat_map(row).collect();
                let repeated = if kind == Kind::SparseRank { 2 * len * (size / 100) } else { 0 };
                input.copy_within(..repeated, 2 * len * size - repeated);
                return Ok(input);
            }
            Kind::Operation(name) => return operations::input(name, prime, [size, len], sampler),
        };
        Ok((0..count).map(|_| sampler.below(prime)).collect())
    }

    /// What a peer reads.
    pub(super) fn request(&self, input: &[u64]) -> Result<String> {
        let mut text = format!("{} {} {} {}\n", self.kind.name(), self.prime, self.size, self.len);
        input.iter().try_for_each(|value| writeln!(text, "{value}"))?;
        Ok(text)
    }
}

/// Our time and digest.
pub(super) fn ours<F: PrimeField>(field: F, task: &Task, input: &[u64]) -> Result<(f64, u64)> {
    let (Task { kind, size, len, .. }, elems) = (*task, field.elems(input.iter().copied()));
    let (first, second) = elems.split_at(elems.len() / 2);
    let (polys, matrices) = (PolyRing::new(field), PolyMatrixRing::new(field));
    let entries = |matrix: PolyMatrix<F>| matrix.entries().flatten().copied().collect();
    let sparse = || {
        let pairs =
            input.chunks(2).enumerate().map(|(k, pair)| (k / len, pair[0] as usize, [pair[1]]));
        anyhow::Ok(SparseMatrix::from_integers(&TruncRing::new(field, 1)?, size, pairs)?)
    };
    let (seconds, result): (f64, Vec<F::Elem>) = match kind {
        Kind::Product => best(|| Ok(polys.mul(first, second)), |poly| poly.to_vec())?,
        Kind::BerlekampMassey => best(|| Ok(polys.berlekamp_massey(&elems)), |poly| poly.to_vec())?,
        Kind::MatrixProduct => {
            let [a, b] =
                [first, second].map(|entries| recur::ff::Matrix::new(size, size, entries.to_vec()));
            let (a, b) = (a?, b?);
            best(|| Ok(MatrixRing::new(field).mul(&a, &b)), |matrix| matrix.into_flat())?
        }
        Kind::PolymatrixProduct => {
            let [a, b] = [first, second]
                .map(|coeffs| PolyMatrix::from_flat(size, size, len, coeffs.to_vec()));
            let (a, b) = (a?, b?);
            best(|| Ok(matrices.mul(&a, &b)), entries)?
        }
        Kind::ApproximantBasis => {
            let matrix = PolyMatrix::from_flat(size, size / 2, len, elems.clone())?;
            best(|| Ok(matrices.popov_approximant_basis(&matrix, &[len], None)?), entries)?
        }
        Kind::SparseDeterminant => {
            let matrix = sparse()?;
            best(|| Ok(determinant(&matrix)?), |poly| poly.to_vec())?
        }
        Kind::SparseMinpoly => {
            let matrix = sparse()?;
            best(|| Ok(minimal_polynomial(&matrix)?), |ideal| ideal.basis()[0].as_flat().to_vec())?
        }
        Kind::SparseCharpoly | Kind::HypercubeCharpoly => {
            let matrix = sparse()?;
            best(|| Ok(charpoly(&matrix)?), |poly| poly.as_flat().to_vec())?
        }
        Kind::SparseRank => {
            let matrix = sparse()?;
            best(|| Ok(rank(&matrix)?), |rank| field.elems([rank]))?
        }
        Kind::DenseCharpoly => {
            let matrix = recur::ff::Matrix::new(size, size, elems.clone())?;
            best(|| Ok(matrices.charpoly(&matrix)?), |poly| poly.to_vec())?
        }
        Kind::Operation(name) => operations::ours(field, name, len, input)?,
    };
    Ok((
        seconds,
        result
            .iter()
            .fold(0u64, |digest, &c| digest.wrapping_mul(1_000_003).wrapping_add(field.to_u64(c))),
    ))
}

/// The best of the runs that start within half a second, and of at least two; and the result.
pub(super) fn best<T, R>(work: impl Fn() -> Result<T>, read: impl Fn(T) -> R) -> Result<(f64, R)> {
    let (start, mut seconds) = (Instant::now(), f64::INFINITY);
    let mut runs = 0;
    loop {
        let clock = Instant::now();
        let result = work()?;
        (seconds, runs) = (seconds.min(clock.elapsed().as_secs_f64()), runs + 1);
        if runs >= 2 && start.elapsed() > Duration::from_millis(500) {
            return Ok((seconds, read(result)));
        }
    }
}
