//! Vectors of zeros that the system hands over already cleared.

use super::aligned::prefer_huge_pages;
use crate::Field;
use crate::plumbing::{Words, words};

/// `len` zeros. Unlike `vec!`, this does not write to fresh pages.
///
/// ```
/// use ff::{Field, Fp32};
///
/// assert_eq!(ff::zeros::<Fp32>(3), Fp32::new(97)?.elems([0, 0, 0]));
/// # Ok::<(), ff::FieldError>(())
/// ```
pub fn zeros<F: Field>(len: usize) -> Vec<F::Elem> {
    fn cleared<W: Default + bytemuck::Pod, E>(len: usize) -> Vec<E> {
        assert!(size_of::<W>() == size_of::<E>() && align_of::<W>() == align_of::<E>());
        let mut words = std::mem::ManuallyDrop::new(vec![W::default(); len]);
        prefer_huge_pages(bytemuck::cast_slice_mut(&mut words));
        // SAFETY: `E` is a transparent wrapper of `W`, as `words` showed, so the allocation has its
        // layout and the values are valid. The old vector is never dropped.
        unsafe { Vec::from_raw_parts(words.as_mut_ptr().cast(), len, words.capacity()) }
    }
    match words::<F>(&[]) {
        Words::Narrow(_) => cleared::<u32, _>(len),
        Words::Wide(_) => cleared::<u64, _>(len),
    }
}
