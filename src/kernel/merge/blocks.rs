//! Merges of runs that are much longer than the buffer, in two moves per element.
//!
//! The slice is seen as equal slots, and the buffer as three more. Each block of output goes into a
//! slot that the merge has already emptied, and at the end the blocks are put in order.

use super::cursor::{FRONT, Merge};
use crate::kernel::{Kernels, check};
use crate::tuning::{MAX_BLOCKS, gallop_threshold};
use core::ops::Range;
use core::ptr;

/// After `q` blocks, the emptied parts of the two runs add up to `q` slots. Three partial slots (at
/// each run's cursor, and where the runs meet) waste less than three, so `q - 2` are whole. Three
/// spare ones make that `q + 1`: there is always room for the next block.
pub const SPARE_BLOCKS: usize = 3;

impl Kernels<'_> {
    /// Merges the two sides of `mid` in up to `MAX_BLOCKS` blocks of `block` elements. The buffer
    /// must hold `SPARE_BLOCKS` of them.
    #[inline(never)]
    pub fn merge_in_blocks(&mut self, range: Range<usize>, mid: usize, block: usize) {
        let ((base, len), size) = (self.span_around(&range, mid), self.element.size());
        check(0 < block && block <= self.capacity / SPARE_BLOCKS);
        let (mid, count) = (mid - range.start, len.div_ceil(block));
        check(count <= MAX_BLOCKS);
        let mut blocks = Blocks {
            base,
            spare: self.spare,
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
            let (wanted, area) = (blocks.len_of(blocks.written), blocks.free_area());
            // SAFETY: the rests of the runs are live, `split_point` stays within them, and the slot
            // is apart from them. They own their elements until `commit`.
            unsafe {
                let (left, right) = (base.add(blocks.left), base.add(blocks.right));
                let slot = blocks.slot(blocks.unused[area]);
                let rest = Merge::new(
                    left,
                    blocks.mid - blocks.left,
                    right,
                    blocks.len - blocks.right,
                    slot,
                );
                let from_left = self.loops.split_point(&rest, wanted);
                let [mut merge, _] = rest.split(wanted, from_left);
                // Streaks suit one chain, which reads memory in order.
                self.loops.advance(&mut merge, FRONT, gallop_threshold(block), 1);
                self.merge_two(&mut merge.alone(), gallop_threshold(block));
                blocks.commit(area, from_left);
            }
        }
    }
}

/// A block merge under way. The written blocks and the two runs own all the elements between them.
/// Dropping it, on return or in a panic, puts them all back in the slice.
///
/// It counts in bytes.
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
    #[inline(never)]
    fn len_of(&self, block: usize) -> usize {
        self.block.min(self.len - block * self.block)
    }

    #[inline(never)]
    fn slot(&self, slot: usize) -> *mut u8 {
        debug_assert!(slot < self.count + SPARE_BLOCKS);
        match slot.checked_sub(self.count) {
            Some(spare) => self.spare.wrapping_add(spare * self.block),
            None => self.base.wrapping_add(slot * self.block),
        }
    }

    /// Which of `unused` can take the next block. A slot that was just emptied is still in the
    /// cache.
    #[inline(never)]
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
    #[inline(never)]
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
    #[inline(never)]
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
