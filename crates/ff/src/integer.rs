//! The integers that fields take.

mod sealed {
    pub trait Sealed {
        /// Whether the value is negative, and its size.
        fn sign_and_size(&self, _: crate::field::sealed::Token) -> (bool, u128);
    }
}

/// A primitive integer of any type, a `bool`, or a reference to one. The trait is sealed.
///
/// ```
/// # use ff::*;
/// let field = Fp32::new(97)?;
/// assert_eq!([field.elem(true), field.elem(98u128), field.elem(&-96i8)], [field.one(); 3]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Integer: sealed::Sealed {}

macro_rules! integers {
    ($($type:ty),*; |$value:ident| $parts:expr) => {$(
        impl sealed::Sealed for $type {
            #[inline]
            fn sign_and_size(&self, _: crate::field::sealed::Token) -> (bool, u128) {
                let $value = *self;
                $parts
            }
        }

        impl Integer for $type {}
    )*};
}

integers!(bool, u8, u16, u32, u64, u128, usize; |value| (false, value as u128));
integers!(i8, i16, i32, i64, isize; |value| (value < 0, (value as i128).unsigned_abs()));
integers!(i128; |value| (value < 0, value.unsigned_abs()));

impl<T: Integer> sealed::Sealed for &T {
    #[inline]
    fn sign_and_size(&self, token: crate::field::sealed::Token) -> (bool, u128) {
        T::sign_and_size(self, token)
    }
}

impl<T: Integer> Integer for &T {}
