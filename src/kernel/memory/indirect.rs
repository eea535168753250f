//! Sorting large elements by their indices, and then moving each of them once.
//!
//! Records of 256 bytes take 1.4 times as long if they are moved at each level.

use super::permute::permute;
use super::scratch::Loan;
use crate::kernel::{Comparator, Kernels, Readable, check};

/// Orders indices as `order` does their elements. It is only ever asked about positions in `elements`.
struct ByIndex<'a, T, C> {
    elements: &'a [T],
    order: &'a mut C,
}

impl<'a, T, C> ByIndex<'a, T, C> {
    #[inline(always)]
    fn element(&self, index: u32) -> &'a T {
        debug_assert!((index as usize) < self.elements.len());
        // SAFETY: the kernels only ask about elements of their input, which are these positions.
        unsafe { self.elements.get_unchecked(index as usize) }
    }
}

impl<'v, T, C: Comparator<T>> Comparator<u32> for ByIndex<'v, T, C> {
    type Key = C::Key;
    const MAKES_KEYS: bool = C::MAKES_KEYS;

    #[inline(always)]
    fn is_less(&mut self, &a: &u32, &b: &u32) -> bool {
        self.order.is_less(self.element(a), self.element(b))
    }

    #[inline(always)]
    fn may_branch() -> bool {
        C::may_branch()
    }

    #[inline(always)]
    fn key<'a>(&mut self, &index: &'a u32) -> impl Readable + use<'a, 'v, T, C>
    where
        Self: 'a,
    {
        let element: &'a T = self.element(index);
        self.order.key(element)
    }
}

/// Has `plan` sort the indices of `v`, and rearranges `v` to match. It tries to have `spare` more
/// indices as their buffer. Returns false, having done nothing, if not even the indices fit.
pub fn sort_by_index<T>(
    v: &mut [T],
    scratch: Loan<'_>,
    spare: usize,
    order: &mut impl Comparator<T>,
    plan: impl FnOnce(&mut Kernels<'_>),
) -> bool {
    check(u32::try_from(v.len()).is_ok());
    let Some((indices, mut rest)) = scratch.split_indices(v.len(), v.len() + spare) else {
        return false;
    };
    for (position, index) in indices.iter_mut().enumerate() {
        index.write(position as u32);
    }
    // SAFETY: every index has just been written.
    let indices = unsafe { &mut *(core::ptr::from_mut(indices) as *mut [u32]) };
    plan(&mut Kernels::new(indices, &mut rest, &mut ByIndex { elements: v, order }));
    // SAFETY: the kernels only permute.
    unsafe { permute(v, indices, |&index| index as usize, |index, source| *index = source as u32) };
    true
}
