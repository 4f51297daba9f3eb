#![doc = include_str!("../README.md")]

mod black_box;
mod certificate;
mod dense;
mod determinant;
mod display;
mod error;
mod generator;
#[allow(unsafe_code)]
mod kernel;
mod krylov;
mod matrix;
mod memory;
mod minimal_polynomial;
mod options;
mod precondition;
mod product;
mod search;
mod solve;
mod structure;
mod tuning;

#[doc(no_inline)]
pub use bivariate::{BiPoly, BiRing, Ideal};
pub use black_box::BlackBox;
pub use determinant::{determinant, determinant_with};
pub use error::Error;
#[doc(no_inline)]
pub use ff::{Cancelled, Field, Fp32, Fp64, Integer, Monitor, PrimeField, Progress, Sampler};
pub use matrix::SparseMatrix;
pub use minimal_polynomial::{
    characteristic_polynomial, characteristic_polynomial_with, minimal_polynomial,
    minimal_polynomial_with,
};
pub use options::Options;
pub use solve::{solve, solve_with};
#[doc(no_inline)]
pub use truncpoly::{Poly, TruncRing};
pub use {bivariate, ff, polymatrix, recur, truncpoly};
