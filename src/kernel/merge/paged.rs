//! Merging runs of any length in a few spare frames, so that each element moves once.
//!
//! The runs are read through the [page table](crate::kernel::memory::page_table). The output goes to free frames: first to
//! the buffer's, and then to each one whose page has just been read, and so is still in the cache.
//!
//! ```text
//! buffer:  [ out 0 | out 1 | out 2 | out 3 ]
//! slice:   [ out 4 | free  | left 2 | left 3 ][ out 5 | right 1 | right 2 | right 3 ]
//! ```
//!
//! The merge can be split into a few *chains*, each of which makes a piece of the output. A loop works on a chain's
//! *window*: what the current page of each run has left, and the rest of the output's page. The runs own the elements of a
//! window until the loop has returned, and the output from then on.
//!
//! There is one way out. On return or in a panic, the guard appends what is unread to the output with no comparison, and
//! moves the pages that lie in the buffer to the frames of the slice that are then free.

use super::gallop::is_streak;
use super::streaks::take_far_streaks;
use super::{FRONT, Merge};
use crate::kernel::branch_free::{keep_branch_free, opaque};
use crate::kernel::memory::moves::copy_long;
use crate::kernel::memory::page_table::{MAX_CHAINS, Page, SPARE_FRAMES};
use crate::kernel::{Comparator, Kernels, check, refuse};
use core::ops::Range;
use core::ptr;

/// The frame of an output page that has not been begun.
const NO_FRAME: u32 = u32::MAX;

/// A number of elements for each run of a merge.
#[derive(Clone, Copy, Default)]
pub struct Counts {
    pub left: usize,
    pub right: usize,
}

impl Counts {
    pub fn total(self) -> usize {
        self.left + self.right
    }

    pub fn shorter(self) -> usize {
        self.left.min(self.right)
    }
}

/// What a chain has still to read of each run, and where its output goes on. These are the positions that the
/// elements have once all pages are at home.
#[derive(Clone, Default)]
struct Chain {
    left: Range<usize>,
    right: Range<usize>,
    next: usize,
}

/// A merge under way.
pub struct PagedMerge<'a, 'k> {
    kernels: &'a mut Kernels<'k>,
    range: Range<usize>,
    chains: [Chain; MAX_CHAINS],
    /// A stack of the free frames. Those of the buffer are numbered after those of the slice.
    free: [u32; SPARE_FRAMES],
    free_count: usize,
}

impl Kernels<'_> {
    /// Has `plan` merge the two sides of `mid`, as far as it likes. At first, chain 0 has all elements. It panics unless
    /// there [are pages](Self::cut_into_pages).
    #[inline(always)]
    pub fn merge_through_pages(
        &mut self,
        range: Range<usize>,
        mid: usize,
        plan: impl FnOnce(&mut PagedMerge<'_, '_>),
    ) {
        self.span_around(&range, mid);
        let (page_len, pages) = (self.table.page_len, self.pages());
        for page in &mut pages[range.start / page_len..=range.end / page_len] {
            (page.output, page.unread) = (NO_FRAME, page_len as u32);
        }
        let free = core::array::from_fn(|spare| (pages.len() + spare) as u32);
        let mut chains: [Chain; MAX_CHAINS] = Default::default();
        chains[0] = Chain { left: range.start..mid, right: mid..range.end, next: range.start };
        plan(&mut PagedMerge { kernels: self, range, chains, free, free_count: SPARE_FRAMES });
    }
}

impl PagedMerge<'_, '_> {
    pub fn unread(&self, chain: usize) -> Counts {
        Counts { left: self.chains[chain].left.len(), right: self.chains[chain].right.len() }
    }

    pub fn page_len(&self) -> usize {
        self.kernels.table.page_len
    }

    /// How many more elements fit in the page that `chain` writes to.
    pub fn room(&self, chain: usize) -> usize {
        self.rest_of_page(self.chains[chain].next)
    }

    /// Compares two unread elements of `chain`, which are counted from the first such of their runs.
    #[inline(never)]
    pub fn right_is_less(&mut self, chain: usize, right: usize, left: usize) -> bool {
        let chain = &self.chains[chain];
        check(right < chain.right.len() && left < chain.left.len());
        let right = self.kernels.locate(chain.right.start + right);
        let left = self.kernels.locate(chain.left.start + left);
        self.kernels.is_less(right, left)
    }

    /// Leaves `chain` so many of its elements as are `kept`, whose output must end with a page. The others go to an `idle`
    /// chain.
    pub fn split(&mut self, chain: usize, kept: Counts, idle: usize) {
        let Chain { left, right, next } = self.chains[chain].clone();
        check(kept.left <= left.len() && kept.right <= right.len() && idle != chain);
        check(self.unread(idle).total() == 0);
        let (left_cut, right_cut) = (left.start + kept.left, right.start + kept.right);
        let out_cut = next + kept.total();
        check(out_cut.is_multiple_of(self.page_len()));
        self.chains[chain] =
            Chain { left: left.start..left_cut, right: right.start..right_cut, next };
        self.chains[idle] =
            Chain { left: left_cut..left.end, right: right_cut..right.end, next: out_cut };
    }

    /// Steps all chains that have both runs, until one comes to the end of its window. It stops early at one that takes a
    /// whole `block` from one run, and returns that.
    #[inline(never)]
    pub fn step(&mut self, block: usize) -> Option<usize> {
        let (mut chains, mut count) = ([0; MAX_CHAINS], 0);
        let mut opened = [Merge::new(ptr::null(), 0, ptr::null(), 0, ptr::null_mut()); MAX_CHAINS];
        for chain in 0..MAX_CHAINS {
            if self.unread(chain).shorter() > 0 {
                (chains[count], opened[count]) = (chain, self.open(chain));
                count += 1;
            }
        }
        let block_bytes = block.saturating_mul(self.kernels.element_size());
        let (mut windows, mut streaky) = (opened, None);
        while count > 0 && streaky.is_none() {
            let shortest = |window: &Merge<()>| window.shorter_bytes().min(window.bytes());
            let bytes = windows[..count].iter().map(shortest).fold(block_bytes, usize::min);
            if bytes == 0 {
                break;
            }
            let before = windows.map(|window| window.left.cast::<u8>());
            // SAFETY: each of these windows has so many bytes in both runs and in its output, and all are apart.
            unsafe { self.kernels.loops.step_fronts(&mut windows, count, bytes) };
            if bytes == block_bytes {
                streaky = (0..count).find(|&i| is_streak(before[i], windows[i].left.cast(), bytes));
            }
        }
        (0..count).for_each(|i| _ = self.close(chains[i], &opened[i], &windows[i]));
        streaky.map(|i| chains[i])
    }

    /// Has `chain` take streaks while they reach `threshold`. If it comes to the end of its window first, this returns what
    /// it took.
    #[inline(never)]
    pub fn take_streaks(&mut self, chain: usize, threshold: usize) -> Option<Counts> {
        let opened = self.open(chain);
        let (mut window, size) = (opened, self.kernels.element_size());
        // SAFETY: a window's runs are live, and its output is free and apart from those.
        unsafe { take_far_streaks(&mut window, FRONT, threshold, size, self.kernels.loops) };
        let taken = self.close(chain, &opened, &window);
        (!window.has_both() || window.bytes() == 0).then_some(taken)
    }

    /// Appends so many elements of the left run to the output of `chain`, and then so many of the right one. It compares
    /// nothing.
    #[inline(never)]
    pub fn copy(&mut self, chain: usize, mut wanted: Counts) {
        check(wanted.left <= self.unread(chain).left && wanted.right <= self.unread(chain).right);
        let size = self.kernels.element_size();
        while wanted.total() > 0 {
            let opened = self.open(chain);
            let mut window = opened;
            let (count, cursor, available) = match wanted.left {
                0 => (&mut wanted.right, &mut window.right, opened.right_bytes()),
                _ => (&mut wanted.left, &mut window.left, opened.left_bytes()),
            };
            let bytes = (*count * size).min(available).min(opened.bytes());
            // SAFETY: the window has so many bytes in that run and in its output, which are apart.
            unsafe { copy_long(cursor.cast(), opened.out.cast(), bytes) };
            (*count, *cursor) = (*count - bytes / size, cursor.wrapping_byte_add(bytes));
            self.close(chain, &opened, &window);
        }
    }

    /// The window of a `chain` that has elements left.
    fn open(&mut self, chain: usize) -> Merge<()> {
        let Chain { left, right, next } = self.chains[chain].clone();
        check(!left.is_empty() || !right.is_empty());
        if self.page(next).output == NO_FRAME {
            self.free_count -= 1;
            self.page(next).output = self.free[self.free_count];
        }
        let frames =
            [self.page(left.start).frame, self.page(right.start).frame, self.page(next).output];
        let size = self.kernels.element_size();
        let piece = |run: &Range<usize>| run.len().min(self.rest_of_page(run.start)) * size;
        let out = self.address(frames[2], next);
        let (left_start, right_start) =
            (self.address(frames[0], left.start), self.address(frames[1], right.start));
        let room = self.rest_of_page(next) * size;
        Merge {
            out_end: out.wrapping_add(room).cast(),
            ..Merge::new(left_start, piece(&left), right_start, piece(&right), out)
        }
    }

    /// Notes how far a loop has come in the window that was `opened` for `chain`, and returns what it took.
    fn close(&mut self, chain: usize, opened: &Merge<()>, window: &Merge<()>) -> Counts {
        let size = self.kernels.element_size();
        let left = (opened.left_bytes() - window.left_bytes()) / size;
        let right = (opened.right_bytes() - window.right_bytes()) / size;
        self.note_read(self.chains[chain].left.start, left);
        self.note_read(self.chains[chain].right.start, right);
        let chain = &mut self.chains[chain];
        chain.left.start += left;
        chain.right.start += right;
        chain.next += left + right;
        Counts { left, right }
    }

    /// Frees the frame of a page once all of it is read. One that has a neighbour's elements never is. No more pages are
    /// read than are begun, so there are never more free frames than at the start.
    fn note_read(&mut self, position: usize, count: usize) {
        let page = self.page(position);
        page.unread -= count as u32;
        if count > 0 && page.unread == 0 {
            self.free[self.free_count] = page.frame;
            self.free_count += 1;
        }
    }

    fn page(&mut self, position: usize) -> &mut Page {
        let page = position / self.page_len();
        &mut self.kernels.pages()[page]
    }

    fn rest_of_page(&self, position: usize) -> usize {
        self.page_len() - position % self.page_len()
    }

    fn is_in_slice(&self, frame: u32) -> bool {
        (frame as usize) < self.kernels.table.count
    }

    /// The place in `frame` for `position` of its page.
    fn address(&self, frame: u32, position: usize) -> *mut u8 {
        let (page_len, offset) = (self.page_len(), position % self.page_len());
        if self.is_in_slice(frame) {
            return self.kernels.at(frame as usize * page_len + offset);
        }
        let slot = (frame as usize - self.kernels.table.count) * page_len + offset;
        debug_assert!(slot < self.kernels.buffer.len);
        self.kernels.buffer.start.wrapping_add(slot * self.kernels.element_size())
    }

    /// Copies the output's `positions`, which are in one page, to the same places in another `frame`.
    ///
    /// # Safety
    /// Those places own no elements.
    unsafe fn move_output(&mut self, positions: Range<usize>, frame: u32) {
        debug_assert!(positions.len() <= self.rest_of_page(positions.start));
        let output = self.page(positions.start).output;
        let (from, to) =
            (self.address(output, positions.start), self.address(frame, positions.start));
        // SAFETY: both are within their frames, and only the first owns elements.
        unsafe { copy_long(from, to, positions.len() * self.kernels.element_size()) }
    }
}

impl Drop for PagedMerge<'_, '_> {
    #[inline(never)]
    fn drop(&mut self) {
        (0..MAX_CHAINS).for_each(|chain| self.copy(chain, self.unread(chain)));
        let (page_len, Range { start, end }) = (self.page_len(), self.range.clone());
        // The pages at the two ends hold the neighbours' elements too, and so keep their frames.
        let head = start..end.min(start.next_multiple_of(page_len));
        let tail = head.end.max(end - end % page_len)..end;
        let whole_pages = (head.end..tail.start).step_by(page_len);
        for edge in [head, tail].into_iter().filter(|edge| !edge.is_empty()) {
            let Page { frame, output, .. } = *self.page(edge.start);
            // SAFETY: these places have been read, and their frame was never free to be written.
            unsafe { self.move_output(edge, frame) };
            self.free[self.free_count] = output;
            self.free_count += 1;
        }
        // As many of the slice's frames are now free as there are pages in the buffer.
        debug_assert!(self.free_count == SPARE_FRAMES);
        let mut free = self.free.into_iter();
        for first in whole_pages {
            let mut frame = self.page(first).output;
            if !self.is_in_slice(frame) {
                frame = free.find(|&frame| self.is_in_slice(frame)).unwrap_or_else(|| refuse());
                // SAFETY: that frame is free.
                unsafe { self.move_output(first..first + page_len, frame) };
            }
            self.page(first).frame = frame;
        }
    }
}

/// Has each of the first `count` merges output so many `bytes` at its front, with no branch on a comparison.
///
/// # Safety
/// Each of those has so many bytes in both runs and in its output, which is apart from all else.
#[inline(always)]
pub unsafe fn step_fronts<T>(
    merges: &mut [Merge<T>; MAX_CHAINS],
    count: usize,
    bytes: usize,
    order: &mut impl Comparator<T>,
) {
    let steps = bytes / size_of::<T>();
    if count < MAX_CHAINS {
        // This is rare, so it takes little code. `opaque` keeps the loop from being unrolled.
        for merge in &mut merges[..count] {
            let (mut copy, mut remaining) = (*merge, steps);
            while remaining > 0 {
                keep_branch_free::<T>();
                // SAFETY: a step takes one element from a run, and outputs it.
                unsafe { copy.step::<FRONT>(order) };
                remaining = opaque(remaining - 1);
            }
            merge.advance_front_to(&copy);
        }
        return;
    }
    let [mut a, mut b, mut c] = *merges;
    for _ in 0..steps {
        keep_branch_free::<T>();
        // SAFETY: as above.
        unsafe {
            a.step::<FRONT>(order);
            b.step::<FRONT>(order);
            c.step::<FRONT>(order);
        }
    }
    merges.iter_mut().zip([a, b, c]).for_each(|(merge, copy)| merge.advance_front_to(&copy));
}
