#![doc = include_str!("../README.md")]

mod binary;
mod black_box;
mod bytes;
mod certificate;
mod charpoly;
mod checkpoint;
mod cost;
mod course;
mod dense;
mod determinant;
mod display;
mod echelon;
mod elimination;
mod error;
mod generator;
#[allow(unsafe_code)]
mod kernel;
mod krylov;
mod linear;
mod linear_map;
mod matrix;
mod memory;
mod minimal_polynomial;
mod operator;
mod options;
mod packed;
mod precondition;
mod product;
mod rows;
mod run;
mod search;
mod solve;
mod team;
mod tuning;

#[doc(no_inline)]
pub use bivariate::{BiPoly, BiRing, Ideal};
pub use black_box::BlackBox;
pub use charpoly::{charpoly, charpoly_with};
pub use checkpoint::{Checkpoint, Notice, Refusal};
pub use course::Batch;
pub use determinant::{determinant, determinant_with};
pub use error::Error;
#[doc(no_inline)]
pub use ff::{Cancelled, Field, Fp32, Fp64, Integer, Monitor, PrimeField, Progress, Sampler};
pub use linear::{
    KernelForm, Side, independent_columns, independent_columns_with, kernel, kernel_with, rank,
    rank_with, solve_system, solve_system_with,
};
pub use linear_map::LinearMap;
pub use matrix::SparseMatrix;
pub use minimal_polynomial::{
    characteristic_polynomial, characteristic_polynomial_with, minimal_polynomial,
    minimal_polynomial_with,
};
pub use options::Options;
pub use solve::{solve, solve_with};
pub use team::Team;
#[doc(no_inline)]
pub use truncpoly::{Poly, TruncRing};
pub use {bivariate, ff, polymatrix, recur, truncpoly};
