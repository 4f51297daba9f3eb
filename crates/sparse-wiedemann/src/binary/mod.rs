//! The steps that have their own form over F_2, where 64 entries share a word.

mod approximants;
mod echelon;
mod minimal;

pub(crate) use approximants::Approximants;
pub(crate) use echelon::eliminate;
pub(crate) use minimal::{characteristic_polynomial, minimal_polynomial};
