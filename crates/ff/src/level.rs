//! The choice of instruction set.

use std::fmt;
use std::sync::OnceLock;

use crate::FieldError;
use crate::simd::Isa;

/// A family of vector instructions. Levels compare by width.
///
/// ```
/// # use ff::*;
/// let field = Fp32::new(97)?;
/// assert_eq!(field.with_simd_level(SimdLevel::Portable).simd_level().to_string(), "portable");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum SimdLevel {
    /// Plain Rust, vectorised by the compiler for its target.
    Portable,
    /// AVX2 with FMA.
    Avx2,
    /// AVX-512 F, BW, DQ and VL, with VNNI where the processor has it.
    Avx512,
}

impl SimdLevel {
    const ALL: [Self; 3] = [Self::Portable, Self::Avx2, Self::Avx512];

    /// The levels that this processor can run, lowest first.
    pub fn supported() -> impl Iterator<Item = Self> {
        Self::ALL.into_iter().filter(|&level| Isa::best(level).level() == level)
    }

    /// The highest level that `RECUR_SIMD` allows. The variable is read once.
    pub(crate) fn cap() -> Result<Self, FieldError> {
        static CAP: OnceLock<Result<SimdLevel, FieldError>> = OnceLock::new();
        let read = || {
            let value = std::env::var_os("RECUR_SIMD").unwrap_or_default();
            let value = value.to_string_lossy();
            if value.is_empty() {
                return Ok(Self::Avx512);
            }
            let named = |level: &Self| level.to_string().eq_ignore_ascii_case(value.trim());
            Self::ALL.into_iter().find(named).ok_or(FieldError::SimdCap { value: value.into() })
        };
        CAP.get_or_init(read).clone()
    }
}

/// Writes the name that `RECUR_SIMD` takes.
impl fmt::Display for SimdLevel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Portable => "portable",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
        })
    }
}
