//! Merges of runs that are much longer than the buffer, in two moves per element.
//!
//! The slice is seen as equal slots, and the buffer as three more. Each block of output goes into a
//! slot that the merge has already emptied, and at the end the blocks are put in order.

use super::cursor::{FRONT, Merge, split_point};
use super::gallop::advance;
use super::interleaved::merge_one;
use crate::prefetch::prefetch;
use crate::tuning::{
    BLOCK_BYTES, MAX_BLOCKS, MIN_BLOCK_LEN, PREFETCH_MOST_BYTES, gallop_threshold,
};
use core::mem::MaybeUninit;
use core::ptr::{self, slice_from_raw_parts};
use core::slice;

/// After `q` blocks, the emptied parts of the two runs add up to `q` slots. Three partial slots (at
/// each run's cursor, and where the runs meet) waste less than three, so `q - 2` are whole. Three
/// spare ones make that `q + 1`: there is always room for the next block.
const SPARE_SLOTS: usize = 3;

/// The block length for merging `len` elements with `capacity` spare ones, if any will do.
pub fn block_len<T>(len: usize, capacity: usize) -> Option<usize> {
    let least = len.div_ceil(MAX_BLOCKS).max(MIN_BLOCK_LEN);
    let most = capacity / SPARE_SLOTS;
    (least <= most).then(|| (BLOCK_BYTES / size_of::<T>()).clamp(least, most))
}

/// Merges `v[..mid]` and `v[mid..]` in blocks of a length that [`block_len`] gave.
#[inline(never)]
pub fn merge<T>(
    v: &mut [T],
    mid: usize,
    block: usize,
    buffer: &mut [MaybeUninit<T>],
    is_less: &mut impl FnMut(&T, &T) -> bool,
) {
    let (len, count) = (v.len(), v.len().div_ceil(block));
    assert!(mid <= len && count <= MAX_BLOCKS && block <= buffer.len() / SPARE_SLOTS);
    let size = size_of::<T>();
    let mut blocks = Blocks {
        base: v.as_mut_ptr().cast(),
        spare: buffer.as_mut_ptr().cast(),
        len: len * size,
        mid: mid * size,
        block: block * size,
        count,
        left: 0,
        right: mid * size,
        written: 0,
        unused: [0, mid.div_ceil(block), count],
        slot_of: [0; MAX_BLOCKS],
    };
    while blocks.written < count {
        let (wanted, area) = (blocks.len_of(blocks.written) / size, blocks.free_area());
        let left = blocks.base.wrapping_add(blocks.left).cast::<T>();
        let right = blocks.base.wrapping_add(blocks.right).cast::<T>();
        // SAFETY: the rests of the runs are live, `split_point` stays within them, and the slot is
        // apart from them. They own their elements until `commit`.
        unsafe {
            let left = slice::from_raw_parts(left, mid - blocks.left / size);
            let right = slice::from_raw_parts(right, len - blocks.right / size);
            let from_left = split_point(left, right, wanted, is_less);
            if block * size <= PREFETCH_MOST_BYTES {
                // The next searches jump ahead of what the processor fetches by itself.
                prefetch(left.as_ptr().wrapping_add(2 * block), from_left);
                prefetch(right.as_ptr().wrapping_add(2 * block), wanted - from_left);
            }
            let mut merge = Merge::new(
                slice_from_raw_parts(blocks.base.add(blocks.left).cast::<T>(), from_left),
                slice_from_raw_parts(blocks.base.add(blocks.right).cast::<T>(), wanted - from_left),
                blocks.slot(blocks.unused[area]).cast(),
            );
            // Streaks suit one chain, which reads memory in order.
            advance::<T, FRONT>(&mut merge, gallop_threshold(block), 1, is_less);
            merge_one(merge, is_less);
            blocks.commit(area, from_left * size);
        }
    }
}

/// A block merge under way. The written blocks and the two runs own all the elements between them.
/// Dropping it, on return or in a panic, puts them all back in the slice.
///
/// It counts in bytes, so that all element types share its code.
struct Blocks {
    base: *mut u8,
    spare: *mut u8,
    len: usize,
    mid: usize,
    block: usize,
    /// The number of blocks. Slots from here on are in the buffer.
    count: usize,
    /// Where the rest of each run begins.
    left: usize,
    right: usize,
    written: usize,
    /// The first slot not yet written in the left run, in the right run, and in the buffer.
    unused: [usize; 3],
    slot_of: [u16; MAX_BLOCKS],
}

impl Blocks {
    /// Only the last block can be short.
    fn len_of(&self, block: usize) -> usize {
        self.block.min(self.len - block * self.block)
    }

    fn slot(&self, slot: usize) -> *mut u8 {
        debug_assert!(slot < self.count + SPARE_SLOTS);
        match slot.checked_sub(self.count) {
            Some(spare) => self.spare.wrapping_add(spare * self.block),
            None => self.base.wrapping_add(slot * self.block),
        }
    }

    /// Which of `unused` can take the next block. A slot that was just emptied is still in the
    /// cache.
    fn free_area(&self) -> usize {
        let is_empty = |slot: usize, cursor: usize| (slot + 1) * self.block <= cursor;
        match self.unused {
            [slot, _, _] if is_empty(slot, self.left) => 0,
            [_, slot, _] if is_empty(slot, self.right) => 1,
            _ => 2,
        }
    }

    /// Hands the next block's elements over from the runs to its slot.
    ///
    /// # Safety
    /// That slot, the free one of `area`, holds the next `from_left` bytes of the left run, and as
    /// many of the right run as fill the block.
    unsafe fn commit(&mut self, area: usize, from_left: usize) {
        self.left += from_left;
        self.right += self.len_of(self.written) - from_left;
        debug_assert!(self.left <= self.mid && self.right <= self.len);
        self.slot_of[self.written] = self.unused[area] as u16;
        self.unused[area] += 1;
        self.written += 1;
    }

    /// Moves block `hole` to its own slot, then the block that belongs where that one was, and so
    /// on until a block comes from the buffer.
    ///
    /// # Safety
    /// All blocks are written, slot `hole` is empty, and the chain from it leads to the buffer.
    unsafe fn pull_chain(&mut self, mut hole: usize) {
        while hole < self.count {
            let source = usize::from(core::mem::replace(&mut self.slot_of[hole], hole as u16));
            debug_assert!(source != hole);
            // SAFETY: the block is in another slot, and its own slot has exactly its length.
            unsafe {
                ptr::copy_nonoverlapping(self.slot(source), self.slot(hole), self.len_of(hole))
            };
            hole = source;
        }
    }
}

impl Drop for Blocks {
    fn drop(&mut self) {
        // After a panic, the remaining blocks are made without comparing.
        while self.written < self.count {
            let (wanted, area) = (self.len_of(self.written), self.free_area());
            let (from_left, slot) =
                (wanted.min(self.mid - self.left), self.slot(self.unused[area]));
            // SAFETY: the runs have that much left between them, and the slot is apart from them.
            unsafe {
                ptr::copy_nonoverlapping(self.base.add(self.left), slot, from_left);
                ptr::copy_nonoverlapping(
                    self.base.add(self.right),
                    slot.add(from_left),
                    wanted - from_left,
                );
                self.commit(area, from_left);
            }
        }
        let [left, right, _] = self.unused;
        for never_written in (left..self.mid.div_ceil(self.block)).chain(right..self.count) {
            // SAFETY: no block is in this slot, so its chain cannot loop and ends in the buffer.
            unsafe { self.pull_chain(never_written) };
        }
        // The buffer is empty again, and what is still out of place forms cycles of full blocks.
        for block in 0..self.count {
            let source = usize::from(self.slot_of[block]);
            if source != block {
                // SAFETY: moving this block to the buffer empties `source`, and opens the cycle
                // into a chain that ends with this block.
                unsafe {
                    debug_assert!(source < self.count && self.len_of(source) == self.block);
                    ptr::copy_nonoverlapping(self.slot(source), self.spare, self.block);
                    self.slot_of[block] = self.count as u16;
                    self.pull_chain(source);
                }
            }
        }
    }
}
