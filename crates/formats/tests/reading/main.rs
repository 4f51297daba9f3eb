//! The readers and writers, through the public API.

mod common;
mod exact;
mod forms;
mod formulas;
mod matrices;
mod sequences;
