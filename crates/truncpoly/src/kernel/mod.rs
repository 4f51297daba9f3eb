//! Cyclic products by vectorised transforms.
//!
//! A [`Plan`] chooses an [`Engine`]. One walk (`walk`), made of one set of passes (`passes`), serves
//! every engine through its `arithmetic`. `pack` and `unpack` convert from and to field elements.
//! Small products modulo a small prime need no transform, and are left to `direct`. In two variables,
//! `lines` transforms along one of them only.

/// Defines methods that are each one expression.
macro_rules! operations {
    ($($name:ident($this:ident $(, $arg:ident: $type:ty)*) -> $out:ty = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name($this $(, $arg: $type)*) -> $out {
            $body
        }
    )*};
}

mod arithmetic;
mod batch;
mod buffer;
mod butterflies;
#[cfg(target_arch = "x86_64")]
mod direct;
mod lines;
mod load;
mod matrix;
mod pack;
mod passes;
mod plan;
mod roots;
mod tables;
mod target;
mod unpack;
mod walk;

pub(crate) use buffer::Spectrum;
pub(crate) use load::Load;
pub(crate) use matrix::matrix_product;
pub(crate) use plan::{Engine, Lines, Plan};
pub(crate) use tables::Tables;
pub(crate) use target::Target;
