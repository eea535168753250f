//! The one type that implements all the traits of loops.

use core::marker::PhantomData;

/// A comparator of `T`, which is all the state that the loops need.
#[repr(transparent)]
pub struct Typed<T, C>(pub(super) C, PhantomData<fn(&T)>);

impl<T, C> Typed<T, C> {
    #[inline(always)]
    pub fn of(order: &mut C) -> &mut Self {
        // SAFETY: `Self` is a transparent wrapper.
        unsafe { &mut *(order as *mut C as *mut Self) }
    }
}
