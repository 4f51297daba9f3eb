//! What the higher crates of this workspace need from this one.
//!
//! **Outside the compatibility promise:** anything here may change in any release.

pub use crate::berlekamp_massey::{Convergent, convergent};
pub use crate::grid::{Corner, Grid, GridMut, Mode};
pub use crate::kernel::{Load, Plan, Spectrum};
pub use crate::mul::mul_into;
pub use crate::window::{matrix_product, product};
