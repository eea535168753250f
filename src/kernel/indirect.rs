//! Sorting large elements by their indices, and then moving each of them once.

use super::moves::{Order, permute};
use super::scratch::Scratch;
use super::{Kernels, check};
use core::mem::MaybeUninit;

impl Order for [u32] {
    #[inline(always)]
    fn source(&self, position: usize) -> usize {
        self[position] as usize
    }

    #[inline(always)]
    fn settle(&mut self, position: usize) {
        self[position] = position as u32;
    }
}

/// Has `plan` sort the indices of `v`, and rearranges `v` to match. `memory` holds the indices, and
/// what is left of it is their buffer.
pub fn sort_by_index<T>(
    v: &mut [T],
    memory: &mut [MaybeUninit<u32>],
    is_less: &mut impl FnMut(&T, &T) -> bool,
    plan: impl FnOnce(&mut Kernels<'_>),
) {
    check(u32::try_from(v.len()).is_ok() && v.len() <= memory.len());
    let (indices, buffer) = memory.split_at_mut(v.len());
    for (position, index) in indices.iter_mut().enumerate() {
        index.write(position as u32);
    }
    // SAFETY: every index has just been written.
    let indices = unsafe { &mut *(core::ptr::from_mut(indices) as *mut [u32]) };
    let elements = &*v;
    let by_element = &mut move |&a: &u32, &b: &u32| {
        debug_assert!((a.max(b) as usize) < elements.len());
        // SAFETY: the kernels only compare elements of their input, which are positions in `v`.
        unsafe { is_less(elements.get_unchecked(a as usize), elements.get_unchecked(b as usize)) }
    };
    plan(&mut Kernels::new(indices, &mut Scratch::new(buffer, 0), by_element));
    // SAFETY: the kernels only permute.
    unsafe { permute(v, indices) }
}
