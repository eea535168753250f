//! Galloping: moving whole streaks, for far fewer comparisons than they have elements.
//!
//! Within the caches, an exponential search finds the end of a streak, and one copy moves it. Beyond them, each probe of that
//! search would wait for memory. So a *far* merge compares the last element of each block, and copies the block at once if that
//! wins. That reads memory in order. It is limited by memory too, so all types of element share its code.

use super::cursor::{BACK, FRONT, Merge};
use crate::kernel::Comparator;
use crate::kernel::loops::Loops;
use crate::kernel::search::{bisect, gallop};
use crate::kernel::typed::Typed;
use crate::tuning::{LAST_CACHE_BYTES, LINE_BYTES, LOPSIDED, gallop_threshold};
use core::ptr;

/// The processor notices a stride of up to four cache lines, and fetches ahead of it. With blocks of 512 bytes, a merge
/// beyond the cache took half as long again.
const BLOCK_BYTES: usize = 4 * LINE_BYTES;

/// After so many blocks, a search finds the end of the streak. Its cache misses hardly matter beside so long a copy.
const MAX_BLOCKS: usize = 128;

/// Moves whole streaks at `end`, for as long as they reach `threshold`.
///
/// # Safety
/// `merge` is valid at `end`.
#[inline(never)]
pub unsafe fn take_streaks<T, C: Comparator<T>>(
    merge: &mut Merge<T>,
    end: bool,
    threshold: usize,
    order: &mut C,
) {
    let (merge, order) = (merge.untyped(), Typed::<T, C>::of(order));
    #[cfg(not(compact))]
    if is_far(merge, threshold, size_of::<T>()) {
        // SAFETY: the caller's conditions are the same, and these are the loops of `T`.
        return unsafe { take_far_streaks(merge, end, threshold, size_of::<T>(), order) };
    }
    // SAFETY: the caller's conditions are the same.
    unsafe { take_in_turn(merge, end, threshold, order) }
}

/// Whether a merge of elements of `size` bytes is better done in blocks. Its `threshold` grows with the length of the whole
/// merge, of which this may be a piece. But the searches for streaks of under two blocks read memory nearly in order as they are.
#[inline(always)]
fn is_far(merge: &Merge<()>, threshold: usize, size: usize) -> bool {
    let has_short_streaks =
        merge.is_lopsided() && merge.bytes() / (2 * BLOCK_BYTES) < merge.shorter_bytes() / size;
    threshold > gallop_threshold(LAST_CACHE_BYTES / size) && !has_short_streaks
}

/// The same in blocks, for elements of `size` bytes. It also stops when the output is full.
///
/// # Safety
/// `loops` are those of the elements. `merge` is valid at `end`, except that an output which is apart from the runs may have
/// any length.
#[inline(never)]
pub unsafe fn take_far_streaks(
    merge: &mut Merge<()>,
    end: bool,
    threshold: usize,
    size: usize,
    loops: &mut dyn Loops,
) {
    // A search in a longer block would waste comparisons on a short streak.
    let block = (BLOCK_BYTES / size).clamp(2, 32);
    // SAFETY: the caller's conditions are the same.
    unsafe { take_in_turn(merge, end, threshold, &mut Far { size, block, loops }) }
}

/// What a gallop needs to know about its elements.
trait Elements {
    const ARE_FAR: bool;

    fn size(&self) -> usize;

    /// The elements in a block, if they are far.
    fn block(&self) -> usize {
        1
    }

    /// # Safety
    /// Both point to live elements.
    unsafe fn is_less(&mut self, a: *const u8, b: *const u8) -> bool;
}

impl<T, C: Comparator<T>> Elements for Typed<T, C> {
    const ARE_FAR: bool = false;

    #[inline(always)]
    fn size(&self) -> usize {
        size_of::<T>()
    }

    #[inline(always)]
    unsafe fn is_less(&mut self, a: *const u8, b: *const u8) -> bool {
        // SAFETY: both point to elements.
        unsafe { self.0.is_less(&*(a as *const T), &*(b as *const T)) }
    }
}

struct Far<'a> {
    size: usize,
    block: usize,
    loops: &'a mut dyn Loops,
}

impl Elements for Far<'_> {
    const ARE_FAR: bool = true;

    fn size(&self) -> usize {
        self.size
    }

    fn block(&self) -> usize {
        self.block
    }

    unsafe fn is_less(&mut self, a: *const u8, b: *const u8) -> bool {
        // SAFETY: both point to elements of these loops.
        unsafe { self.loops.is_less(a, b) }
    }
}

/// Has the two runs take turns to give a streak.
///
/// # Safety
/// `merge` is one of these `elements`, and is valid at `end`. If they are far, its output may be shorter.
#[inline(always)]
unsafe fn take_in_turn<E: Elements>(
    merge: &mut Merge<()>,
    end: bool,
    threshold: usize,
    elements: &mut E,
) {
    let size = elements.size();
    let (left_len, right_len) = (merge.left_bytes() / size, merge.right_bytes() / size);
    let room = merge.bytes() / size;
    let (left, right, out) = match end {
        FRONT => (&mut merge.left, &mut merge.right, &mut merge.out),
        BACK => (&mut merge.left_end, &mut merge.right_end, &mut merge.out_end),
    };
    let left = &mut Run { cursor: left, len: left_len };
    let right = &mut Run { cursor: right, len: right_len };
    let out = &mut Output { cursor: out, room, flip: -isize::from(end == BACK), elements };
    while out.most_of(left) > 0 && right.len > 0 {
        // SAFETY: the merge is valid. Before each call, both runs have elements and the output has room.
        let longer_streak = unsafe {
            let left_streak = out.take_streak(left, right, true);
            if left.len == 0 || out.most_of(right) == 0 {
                return;
            }
            left_streak.max(out.take_streak(right, left, false))
        };
        let is_lopsided = (left.len + right.len) / LOPSIDED > left.len.min(right.len);
        if longer_streak < threshold && !is_lopsided {
            return;
        }
    }
}

/// One run of a merge, seen from one end.
struct Run<'a> {
    cursor: &'a mut *const (),
    len: usize,
}

/// The output of a merge, seen from the same end. One piece of code serves both ends: `flip` is 0 at
/// the front and all ones at the back, so element `i` is `i ^ flip` places from a cursor.
struct Output<'a, E> {
    cursor: &'a mut *mut (),
    room: usize,
    flip: isize,
    elements: &'a mut E,
}

impl<E: Elements> Output<'_, E> {
    /// How many elements `run` may still give. Only far ones can fill the output first.
    #[inline(always)]
    fn most_of(&self, run: &Run<'_>) -> usize {
        if const { E::ARE_FAR } { run.len.min(self.room) } else { run.len }
    }

    /// Moves the streak of `run`, and then the element of `other` that ended it. Returns the length of
    /// the streak.
    ///
    /// # Safety
    /// The merge is valid at this end, and both runs may give an element.
    #[cfg_attr(not(compact), inline(always))]
    unsafe fn take_streak(
        &mut self,
        run: &mut Run<'_>,
        other: &mut Run<'_>,
        is_left: bool,
    ) -> usize {
        debug_assert!(self.most_of(run) > 0 && other.len > 0);
        let (before, block) = (run.len, self.elements.block());
        // SAFETY: the blocks and the searches stay within what `run` may give, and the other run is not empty.
        unsafe {
            let rest = 'search: {
                // Where one run is so much longer that most streaks would outlast their blocks, there are none.
                if const { E::ARE_FAR } && run.len / MAX_BLOCKS <= other.len.saturating_mul(block) {
                    if !self.wins(run, 0, other, is_left) {
                        break 'search 0;
                    }
                    while before - run.len < MAX_BLOCKS * block && self.most_of(run) >= block {
                        if !self.wins(run, block - 1, other, is_left) {
                            break 'search bisect(block - 1, |i| self.wins(run, i, other, is_left));
                        }
                        self.take(run, block);
                    }
                }
                gallop(self.most_of(run), |i| self.wins(run, i, other, is_left))
            };
            if rest > 0 {
                self.take(run, rest);
            }
            if self.most_of(run) > 0 {
                self.take(other, 1);
            }
        }
        before - run.len
    }

    /// Whether element `i` of `run` is part of its streak, whose rival is the first element of `other`. In plain form, it is if:
    ///
    /// | | at the front | at the back |
    /// |---|---|---|
    /// | of the left run | `!(rival < element)` | `rival < element` |
    /// | of the right run | `element < rival` | `!(element < rival)` |
    ///
    /// Each of those asks whether the right run's element is less than the left run's. Only then does it go before
    /// that, so equal keys keep their order. One comparison serves all four cases, which keeps the code small.
    ///
    /// # Safety
    /// The runs have those elements.
    #[inline(always)]
    unsafe fn wins(&mut self, run: &Run<'_>, i: usize, other: &Run<'_>, is_left: bool) -> bool {
        debug_assert!(i < run.len && other.len > 0);
        let (size, is_at_back) = (self.elements.size() as isize, self.flip != 0);
        // SAFETY: the caller vouches for both.
        unsafe {
            let element = (*run.cursor as *const u8).offset((i as isize ^ self.flip) * size);
            let rival = (*other.cursor as *const u8).offset(self.flip * size);
            let (left, right) = if is_left { (element, rival) } else { (rival, element) };
            self.elements.is_less(right, left) == (is_left == is_at_back)
        }
    }

    /// # Safety
    /// The merge is valid at this end, and `run` may give `count` elements.
    #[inline(always)]
    unsafe fn take(&mut self, run: &mut Run<'_>, count: usize) {
        debug_assert!(count <= run.len && count <= self.room);
        let bytes = count * self.elements.size();
        let step = (bytes as isize ^ self.flip) - self.flip;
        let (from, to) = (*run.cursor as *const u8, *self.cursor as *mut u8);
        // SAFETY: both have so many bytes. They overlap only in a gap merge, where the elements slide towards the gap. At
        // the back they begin a step from the cursors.
        unsafe {
            ptr::copy(from.offset(step & self.flip), to.offset(step & self.flip), bytes);
            (*run.cursor, *self.cursor) =
                (from.offset(step) as *const (), to.offset(step) as *mut ());
        }
        (run.len, self.room) = (run.len - count, self.room - count);
    }
}
