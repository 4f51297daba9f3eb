//! What the tests and benchmarks of this workspace need from this crate.
//!
//! **Outside the compatibility promise:** anything here may change in any release.

pub use crate::approximant::pm_basis_with_base;
pub use crate::forms::reduction::{untracked_with_budget, weak_popov_with_budget};
pub use crate::mul::{Method, mul_with};
