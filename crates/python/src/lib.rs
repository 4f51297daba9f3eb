//! `truncpoly._native`, the compiled part of the Python package.
//!
//! It holds values behind opaque handles and runs library calls on them. The classes that users see,
//! with their keywords and conversions, are in the folder `truncpoly`, and `_native.pyi` there lists
//! what this crate offers them.

#![cfg(feature = "extension")]
#![forbid(unsafe_code)]

#[macro_use]
mod held;

mod arithmetic;
mod dense;
mod erase;
mod failure;
mod files;
mod flat;
mod formula;
mod ideal;
mod memory;
mod numbers;
mod polys;
mod run;
mod sequences;
mod sparse;

use std::ffi::OsString;
use std::io::Write;

use pyo3::prelude::*;

/// Runs the `recur` program and returns its exit code.
#[pyfunction]
fn program(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| {
        ff::plumbing::prepare_heap();
        let code = recur_cli::run_on(arguments);
        let _ = std::io::stdout().flush();
        code
    })
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        arithmetic::{bivariate_operation, operation, power, random},
        dense::Dense,
        files::{read_formula_in_y, read_formulas, read_ideal, read_matrix, read_sequence, write},
        formula::formula,
        held::simd_level,
        ideal::Ideal,
        memory::afford,
        polys::Polys,
        program,
        run::{Settings, set_threads},
        sequences::{Solved, algorithms, kurakin_polynomials, monic_recurrence},
        sparse::{Sparse, full_precision},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
