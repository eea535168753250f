//! Merges of runs that are much longer than the buffer, in two moves per element.
//!
//! The slice is seen as equal slots, and the buffer as three more. Each block of output goes into a
//! slot that the merge has already emptied, and at the end the blocks are put in order.

use super::cursor::{FRONT, Merge, split_point};
use super::gallop::advance;
use super::interleaved::merge_one;
use crate::tuning::{BLOCK_BYTES, MAX_BLOCKS, MIN_BLOCK_LEN, gallop_threshold};
use core::mem::MaybeUninit;
use core::ptr::{self, slice_from_raw_parts};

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
    let mut blocks = Blocks {
        base: v.as_mut_ptr(),
        spare: buffer.as_mut_ptr().cast(),
        len,
        mid,
        block,
        count,
        left: 0,
        right: mid,
        written: 0,
        unused: [0, mid.div_ceil(block), count],
        slot_of: [0; MAX_BLOCKS],
    };
    while blocks.written < count {
        let (left, right) = blocks.runs();
        // SAFETY: the runs are live, `split_point` stays within them, and `write_block` hands over
        // a valid merge into a separate slot.
        unsafe {
            let from_left = split_point(&*left, &*right, blocks.len_of(blocks.written), is_less);
            blocks.write_block(from_left, |mut merge| {
                // Streaks suit one chain, which reads memory in order.
                advance::<T, FRONT>(&mut merge, gallop_threshold(block), 1, is_less);
                merge_one(merge, is_less);
            });
        }
    }
}

/// A block merge under way. The written blocks and the two runs own all the elements between them.
/// Dropping it, on return or in a panic, puts them all back in the slice.
struct Blocks<T> {
    base: *mut T,
    spare: *mut T,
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

impl<T> Blocks<T> {
    fn runs(&self) -> (*const [T], *const [T]) {
        let left = slice_from_raw_parts(self.base.wrapping_add(self.left), self.mid - self.left);
        (left, slice_from_raw_parts(self.base.wrapping_add(self.right), self.len - self.right))
    }

    /// Only the last block can be short.
    fn len_of(&self, block: usize) -> usize {
        self.block.min(self.len - block * self.block)
    }

    fn slot(&self, slot: usize) -> *mut T {
        debug_assert!(slot < self.count + SPARE_SLOTS);
        match slot.checked_sub(self.count) {
            Some(spare) => self.spare.wrapping_add(spare * self.block),
            None => self.base.wrapping_add(slot * self.block),
        }
    }

    /// Has `fill` write the next block, from `from_left` elements of the left run and the rest from
    /// the right one. Nothing changes hands unless `fill` returns.
    #[inline(always)]
    fn write_block(&mut self, from_left: usize, fill: impl FnOnce(Merge<T>)) {
        let from_right = self.len_of(self.written) - from_left;
        debug_assert!(self.left + from_left <= self.mid && self.right + from_right <= self.len);
        // A slot that was just emptied is still in the cache.
        let is_empty = |slot: usize, cursor: usize| (slot + 1) * self.block <= cursor;
        let area = match self.unused {
            [slot, _, _] if is_empty(slot, self.left) => 0,
            [_, slot, _] if is_empty(slot, self.right) => 1,
            _ => 2,
        };
        let (slot, (left, right)) = (self.unused[area], self.runs());
        let left = slice_from_raw_parts(left.cast::<T>(), from_left);
        fill(Merge::new(
            left,
            slice_from_raw_parts(right.cast::<T>(), from_right),
            self.slot(slot),
        ));
        self.slot_of[self.written] = slot as u16;
        self.unused[area] += 1;
        self.written += 1;
        self.left += from_left;
        self.right += from_right;
    }

    /// Moves block `hole` to its own slot, then the block that belongs where that one was, and so on
    /// until a block comes from the buffer.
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

impl<T> Drop for Blocks<T> {
    fn drop(&mut self) {
        // After a panic, the remaining blocks are made without comparing.
        while self.written < self.count {
            let from_left = self.len_of(self.written).min(self.mid - self.left);
            // SAFETY: the merge is valid, and each run is taken whole.
            self.write_block(from_left, |mut merge| unsafe {
                merge.take::<FRONT>(true, merge.left_len());
                merge.take::<FRONT>(false, merge.right_len());
            });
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
