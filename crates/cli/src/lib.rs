#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod arenas;
mod args;
mod commands;
mod destination;
mod failure;
mod interrupt;
mod job;
#[cfg(feature = "mpi")]
mod mpi;
mod terminal;

#[doc(hidden)]
pub use commands::{run, run_on};
