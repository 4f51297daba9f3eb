//! How a result meets its destination.

use crate::Field;

/// What happens to the old content of a destination.
///
/// ```
/// use ff::{Field, Fp32, Update};
///
/// let field = Fp32::new(97)?;
/// let mut sums = field.elems([10, 20]);
/// Update::Sub.apply(field, &mut sums, &field.elems([1, 2]));
/// assert_eq!(sums, field.elems([9, 18]));
/// # Ok::<(), ff::FieldError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Update {
    /// It is replaced by the result.
    Set,
    /// The result is added to it.
    Add,
    /// The result is subtracted from it.
    Sub,
}

impl Update {
    /// Updates `out` with `result`.
    ///
    /// # Panics
    /// If the lengths differ.
    #[inline]
    pub fn apply<F: Field>(self, field: F, out: &mut [F::Elem], result: &[F::Elem]) {
        match self {
            Self::Set => out.copy_from_slice(result),
            Self::Add => field.add_assign(out, result),
            Self::Sub => field.sub_assign(out, result),
        }
    }
}
