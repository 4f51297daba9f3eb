#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod args;
mod commands;
mod failure;
mod limits;
mod memory;
#[doc(hidden)]
pub mod plumbing;
mod read;
mod terminal;
mod write;

#[doc(hidden)]
pub use commands::run;
