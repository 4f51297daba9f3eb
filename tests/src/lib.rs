//! Slow, plain answers to compare the libraries with, and small inputs that lean to the degenerate.
//!
//! The oracles use only scalar field operations and dense linear algebra.

pub mod cases;
pub mod counting;
pub mod linear;
pub mod matrices;
pub mod oracle;
pub mod rational;

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../docs/polymatrix.md")]
struct PolynomialMatrices;
