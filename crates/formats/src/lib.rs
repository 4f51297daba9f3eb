#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod data;
mod error;
mod format;
pub mod limits;
mod memory;
mod message;
#[doc(hidden)]
pub mod plumbing;
mod read;
pub mod write;

#[doc(no_inline)]
pub use dashu_ratio::RBig;
pub use data::{Elements, Entries, Generators, Terms, Values, full_precision};
pub use error::{Error, ErrorKind};
pub use format::{Format, MatrixFormat, SequenceFormat};
pub use memory::free_memory;
pub use message::{Message, Setting};
pub use read::{Input, Polynomials, Reader};
pub use {exact, recur, sparse_wiedemann};
