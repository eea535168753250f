//! The loop of a stable partition.

use super::branch_free::{inlined, keep_branch_free, opaque};
use crate::tuning::{is_narrow, is_word};
use core::hint::select_unpredictable;
use core::mem::MaybeUninit;
use core::{ptr, slice};

/// A partition of `len` elements at `source`. Of the first `read`, `lows` have gone to `low`, and the
/// others to the `room` slots at `high`.
///
/// It is *valid* if `source` is `low` or `high`, those two are apart, and `low` has `len` slots.
///
/// Elements of up to a word fill `high` backwards. One index then serves both sides, which makes the
/// loop shortest. Their `source` is always `low`, and their upper side is copied back at the end.
#[repr(C)]
pub struct Pass<T> {
    pub source: *mut T,
    pub low: *mut T,
    pub high: *mut T,
    pub len: usize,
    pub room: usize,
    pub read: usize,
    pub lows: usize,
}

impl<T> Pass<T> {
    /// The slots for `count` elements of the upper side, after its `first`.
    #[inline(always)]
    fn high_slots(&self, first: usize, count: usize) -> *mut T {
        debug_assert!(first + count <= self.room);
        self.high.wrapping_add(if is_word(size_of::<T>()) {
            self.room - first - count
        } else {
            first
        })
    }
}

/// Dropping it, on return or in a panic, copies an upper side that lies backwards into the hole.
struct TurnBack<'a, T>(&'a mut Pass<T>);

impl<T> Drop for TurnBack<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        /// # Safety
        /// Both are equally long.
        #[inline(never)]
        unsafe fn copy_reversed<T>(from: &[MaybeUninit<T>], to: &mut [MaybeUninit<T>]) {
            debug_assert!(from.len() == to.len());
            for (i, to) in to.iter_mut().enumerate() {
                // SAFETY: `i` is below the length of both.
                *to = unsafe { from.as_ptr_range().end.sub(i + 1).read() };
            }
        }
        if const { is_word(size_of::<T>()) } {
            let (pass, highs) = (&*self.0, self.0.read - self.0.lows);
            // SAFETY: the buffer owns the upper side, and the hole is as long.
            unsafe {
                let from = slice::from_raw_parts(pass.high_slots(0, highs).cast(), highs);
                copy_reversed::<T>(
                    from,
                    slice::from_raw_parts_mut(pass.low.add(pass.lows).cast(), highs),
                );
            }
        }
    }
}

/// Sends the elements that are less than `pivot`, or if `ties_low` not greater, to the lower side,
/// until all are read or the upper side nearly fills its room. If the pivot is among them, at
/// position `turn`, it returns where that is within its side.
///
/// # Safety
/// `pass` is valid and has read nothing. `pivot` is an element, apart from all three regions unless
/// it is that at `turn`.
#[inline(always)]
pub unsafe fn partition<T>(
    pass: &mut Pass<T>,
    mut pivot: *const T,
    turn: usize,
    ties_low: bool,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) -> usize {
    debug_assert!(pass.source == pass.low || pass.source == pass.high && !is_word(size_of::<T>()));
    let (guard, mut place) = (TurnBack(pass), 0);
    let pass = &mut *guard.0;
    // SAFETY: each side has room for all that is read. The pivot is compared where it lives: writes
    // never pass the reads, so it is intact until its turn, and after that it is behind the next
    // slot of its side.
    unsafe {
        loop {
            let count = (pass.len - pass.read).min(pass.room - (pass.read - pass.lows));
            let count = count.min(turn.wrapping_sub(pass.read));
            match ties_low {
                true => sift::<T, true>(pass, count, &*pivot, is_less),
                false => sift::<T, false>(pass, count, &*pivot, is_less),
            }
            let highs = pass.read - pass.lows;
            if pass.read == pass.len || pass.room - highs <= pass.room / 16 && pass.room < pass.len
            {
                return place;
            }
            if pass.read == turn {
                let slot =
                    if ties_low { pass.low.add(pass.lows) } else { pass.high_slots(highs, 1) };
                ptr::copy(pivot, slot, 1);
                (pivot, place) = (slot, if ties_low { pass.lows } else { highs });
                (pass.read, pass.lows) = (pass.read + 1, pass.lows + usize::from(ties_low));
            }
        }
    }
}

/// How far a loop has come. Dropping it tells the pass.
struct Tally<'a, T> {
    read: usize,
    /// The lower side's next slot is `lows` beyond `low`. Words step the count, and wider elements
    /// the pointer.
    low: *mut T,
    lows: usize,
    pass: &'a mut Pass<T>,
}

impl<T> Drop for Tally<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        self.pass.read += self.read;
        self.pass.lows = match is_word(size_of::<T>()) {
            true => self.pass.lows + self.lows,
            // SAFETY: `low` has only moved forward through the lower side.
            false => unsafe { self.low.offset_from_unsigned(self.pass.low) },
        };
    }
}

/// Sends the next `count` elements to their sides.
///
/// The loops are functions of their own, because references tell the compiler that the stores leave
/// the pivot alone; and for words, all else that the comparator reads. So those loads leave the loop.
///
/// # Safety
/// So many are unread, the upper side has room for them, and `pivot` is not among them.
#[inline(always)]
unsafe fn sift<T, const TIES_LOW: bool>(
    pass: &mut Pass<T>,
    count: usize,
    pivot: &T,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) {
    let highs = pass.read - pass.lows;
    debug_assert!(count <= pass.len - pass.read && count <= pass.room - highs);
    // SAFETY: for words, the hole and then the unread elements follow the lower side.
    unsafe {
        if const { is_word(size_of::<T>()) } {
            let here = slice::from_raw_parts_mut(pass.low.add(pass.lows).cast(), highs + count);
            let there = slice::from_raw_parts_mut(pass.high_slots(highs, count).cast(), count);
            sift_words::<T, TIES_LOW>(here, there, pivot, pass, is_less);
        } else {
            sift_wider::<T, TIES_LOW>(pass, count, pivot, is_less);
        }
    }
}

/// # Safety
/// The last `there.len()` slots of `here` hold elements of up to a word, and the others are free.
#[inline(never)]
unsafe fn sift_words<T, const TIES_LOW: bool>(
    here: &mut [MaybeUninit<T>],
    there: &mut [MaybeUninit<T>],
    pivot: &T,
    pass: &mut Pass<T>,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) {
    let (count, hole) = (there.len(), here.len() - there.len());
    let (low, high) = (here.as_mut_ptr().cast::<T>(), there.as_mut_ptr().cast::<T>());
    let mut unread = count;
    // SAFETY: the elements are unread, and each side's next slot is free or is the one that is placed.
    unsafe {
        repeat(
            count,
            pass,
            #[inline(always)]
            |read| goes_low::<T, TIES_LOW>(&*low.add(hole + read), pivot, is_less),
            #[inline(always)]
            |tally, is_low| {
                unread = opaque(unread - 1);
                let side = select_unpredictable(is_low, low, high.add(unread));
                ptr::copy(low.add(hole + tally.read), side.add(tally.lows), 1);
                tally.lows = opaque(tally.lows + usize::from(is_low));
            },
        );
    }
}

/// # Safety
/// As for [`sift`].
#[inline(never)]
unsafe fn sift_wider<T, const TIES_LOW: bool>(
    pass: &mut Pass<T>,
    count: usize,
    pivot: &T,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) {
    let source = pass.source.wrapping_add(pass.read);
    let mut high = pass.high_slots(pass.read - pass.lows, count);
    // SAFETY: the elements are unread, and each side's next slot is free or is the one that is placed.
    unsafe {
        repeat(
            count,
            pass,
            #[inline(always)]
            |read| goes_low::<T, TIES_LOW>(&*source.add(read), pivot, is_less),
            #[inline(always)]
            |Tally { read, low, .. }, is_low| {
                let slot = select_unpredictable(is_low, *low, high);
                ptr::copy(source.add(*read), slot, 1);
                *low = select_unpredictable(is_low, low.add(1).map_addr(opaque), *low);
                high = select_unpredictable(is_low, high, high.add(1).map_addr(opaque));
            },
        );
    }
}

#[inline(always)]
fn goes_low<T, const TIES_LOW: bool>(
    element: &T,
    pivot: &T,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) -> bool {
    if TIES_LOW { !is_less(pivot, element) } else { is_less(element, pivot) }
}

/// Asks `is_low` about `count` elements, has `place` send them to their sides in order, and keeps `pass`
/// told.
#[inline(always)]
fn repeat<T>(
    count: usize,
    pass: &mut Pass<T>,
    mut is_low: impl FnMut(usize) -> bool,
    mut place: impl FnMut(&mut Tally<'_, T>, bool),
) {
    let mut tally = Tally { read: 0, low: pass.low.wrapping_add(pass.lows), lows: 0, pass };
    let mut step = inlined(
        #[inline(always)]
        |tally: &mut Tally<'_, T>, is_low: bool| {
            debug_assert!(tally.lows <= tally.read && tally.read < count);
            debug_assert!(tally.low <= tally.pass.low.wrapping_add(tally.pass.lows + tally.read));
            place(tally, is_low);
            tally.read += 1;
        },
    );
    if const { is_narrow(size_of::<T>()) } {
        for _ in 0..count / 4 {
            keep_branch_free::<T>();
            for _ in 0..2 {
                // Keys behind pointers load side by side, if no store between them waits for an answer.
                for answer in [is_low(tally.read), is_low(tally.read + 1)] {
                    step(&mut tally, answer);
                }
            }
        }
    }
    while tally.read < count {
        keep_branch_free::<T>();
        let answer = is_low(tally.read);
        step(&mut tally, answer);
    }
}
