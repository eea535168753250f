//! Putting elements into an order that was worked out without moving them.

use super::scratch::StackBytes;
use crate::tuning::IS_COMPACT;
use core::ptr;

/// How much of one element `permute` keeps on the stack. Copies of this size run at full speed.
const SLAB_BYTES: usize = if IS_COMPACT { 128 } else { 1024 };

/// Entries that say, for each position of a slice, where its element is to come from.
pub trait Permutation {
    fn source(&self, position: usize) -> usize;

    /// Makes `position` its own source.
    fn settle(&mut self, position: usize);
}

/// Rearranges `v` by following the cycles of `order`, which moves each element once.
///
/// # Safety
/// `order` is a permutation of `0..v.len()`, and its methods do not panic in that range.
#[inline(never)]
pub unsafe fn permute<T>(v: &mut [T], order: &mut (impl Permutation + ?Sized)) {
    let mut slab = StackBytes::<SLAB_BYTES>::new();
    let spare = slab.slots::<u8>().as_mut_ptr().cast::<u8>();
    let (base, len) = (v.as_mut_ptr(), v.len());
    for first in 0..len {
        if order.source(first) == first {
            continue;
        }
        // An element larger than the slab goes round its cycle one piece at a time.
        for piece in 0..size_of::<T>().div_ceil(SLAB_BYTES) {
            let offset = piece * SLAB_BYTES;
            let bytes = (size_of::<T>() - offset).min(SLAB_BYTES);
            let mut hole = first;
            // SAFETY: a permutation's cycle stays in `v`, visits no position twice and returns to
            // `first`, so each piece is overwritten only after it has been copied.
            unsafe {
                let at = |position: usize| base.add(position).cast::<u8>().add(offset);
                ptr::copy_nonoverlapping(at(first), spare, bytes);
                loop {
                    let source = order.source(hole);
                    debug_assert!(source < len && source != hole);
                    if offset + bytes == size_of::<T>() {
                        order.settle(hole);
                    }
                    if source == first {
                        break;
                    }
                    ptr::copy_nonoverlapping(at(source), at(hole), bytes);
                    hole = source;
                }
                ptr::copy_nonoverlapping(spare, at(hole), bytes);
            }
        }
    }
}
