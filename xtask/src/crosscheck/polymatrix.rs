//! Polynomial matrices against SageMath, whose answers come as one JSON object a line.
//!
//! A line is a matrix with the answers of the main operations, or one [call](calls) of a method.

mod calls;

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use polymatrix::ff::{Fp32, Fp64, PrimeField};
use polymatrix::{Form, PolyMatrix, PolyMatrixRing};
use serde_json::{Value, from_value};

use crate::peers;

type Rows = Vec<Vec<Vec<u64>>>;

/// The keys that are no answers.
const INPUTS: [&str; 8] =
    ["name", "prime", "rows", "columns", "matrix", "orders", "row_shift", "column_shift"];

pub(super) fn run(count: usize, seed: u64, cases: Option<&Path>) -> Result<()> {
    let lines = match cases {
        Some(path) => std::fs::read_to_string(path)
            .with_context(|| format!("cannot read {}", path.display()))?,
        None => peers::run(
            peers::python("polymatrix.py").args([count.to_string(), seed.to_string()]),
            "",
            "pip install passagemath-modules passagemath-flint passagemath-pari",
        )?,
    };
    let (mut matrices, mut answers) = (0, 0);
    for (number, line) in (1..).zip(lines.lines()).filter(|(_, line)| !line.trim().is_empty()) {
        answers += check_line(line).with_context(|| format!("in line {number}: {line}"))?;
        matrices += usize::from(!line.contains("\"method\""));
    }
    ensure!(answers > 0 && (cases.is_some() || matrices == count), "only {matrices} cases came");
    println!("{answers} answers agree with SageMath");
    Ok(())
}

/// Checks in every field type that takes the prime, and returns the number of answers.
fn check_line(line: &str) -> Result<usize> {
    let case: Value = serde_json::from_str(line)?;
    let prime = case["prime"].as_u64().context("there is no prime")?;
    if prime <= Fp32::MAX_MODULUS {
        check(Fp32::new(prime)?, &case)?;
    }
    check(Fp64::new(prime)?, &case)
}

fn check<F: PrimeField>(field: F, case: &Value) -> Result<usize> {
    if case.get("method").is_some() {
        return calls::check(field, case).map(|()| 1);
    }
    macro_rules! get {
        ($key:literal: $type:ty) => {
            from_value::<$type>(case[$key].clone()).context(concat!("bad key ", $key))?
        };
    }
    let (ring, entries) = (PolyMatrixRing::new(field), get!("matrix": Rows));
    let (rows, cols, orders) =
        (get!("rows": usize), get!("columns": usize), get!("orders": Vec<usize>));
    let (row_shift, col_shift) = (get!("row_shift": Vec<i64>), get!("column_shift": Vec<i64>));
    ensure!(
        entries.len() == rows && entries.iter().all(|row| row.len() == cols),
        "the matrix is not {rows}×{cols}"
    );
    let a = ring.matrix(rows, cols, entries.into_iter().flatten())?;

    let listed = |a| listed(field, &a);
    let keys = case.as_object().context("the line is no object")?;
    let answers: Vec<_> = keys.iter().filter(|(key, _)| !INPUTS.contains(&key.as_str())).collect();
    for &(key, theirs) in &answers {
        let ours = match key.as_str() {
            "approximant_basis" => {
                listed(ring.popov_approximant_basis(&a, &orders, Some(&row_shift))?)
            }
            "kernel_basis" => listed(ring.kernel_basis(&a, Some(&row_shift))?),
            "popov_form" => listed(ring.form(&a, Form::Popov(Some(&col_shift)))?),
            "hermite_form" => listed(ring.form(&a, Form::Hermite)?),
            "times_transpose" => listed(ring.mul(&a, &a.transpose())),
            "series_inverse" => listed(ring.inv_series(&a, *orders.first().context("no order")?)?),
            "determinant" => integers(field, &ring.determinant(&a)?),
            _ => bail!("unknown key {key}"),
        };
        ensure!(ours == *theirs, "{key} differs in {field:?}; ours is {ours}");
    }
    Ok(answers.len())
}

fn integers<F: PrimeField>(field: F, poly: &[F::Elem]) -> Value {
    poly.iter().map(|&c| field.to_u64(c)).collect()
}

fn listed<F: PrimeField>(field: F, a: &PolyMatrix<F>) -> Value {
    let row = |i| (0..a.cols()).map(|j| integers(field, a.entry(i, j))).collect::<Value>();
    (0..a.rows()).map(row).collect()
}
