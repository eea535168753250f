//! Building one long run out of a stretch with many equal keys, or a few interleaved streams.
//!
//! Merging only profits from duplicates once runs are long enough to have streaks. Partitioning
//! profits at once: a part is done as soon as it is in order. The idea of setting equal keys aside
//! when a pivot repeats is pdqsort's, and reached stable sorting through glidesort and driftsort.

use super::chunk;
use super::detect::ascending_len;
use super::parts::{Parts, Split};
use crate::tuning::{
    MAX_PENDING_PARTS, MIN_PIECE, STRETCH_PROBE_STREAK, STRETCH_PROBE_STRIDE, WASTED_PASSES,
    chunk_len,
};
use core::hint::select_unpredictable;
use core::mem::MaybeUninit;

/// The outcome of [`group`].
pub struct Grouped {
    /// The length of the prefix that is now sorted. It is short if grouping gave up, even zero.
    pub sorted: usize,
    /// Whether enough elements were found in order to make this worth repeating.
    pub paid: bool,
}

/// What is known about a part from the pass that made it.
#[derive(Clone, Copy)]
enum Known {
    Nothing,
    /// The element at this position has the least key.
    Least(usize),
    /// The element at this position has the greatest key.
    Greatest(usize),
    AllEqual,
}

/// The length of `v` up to the first long rise or fall, which merging would handle better.
#[inline(never)]
pub fn unordered_len<T>(v: &[T], is_less: &mut impl FnMut(&T, &T) -> bool) -> usize {
    let stride = STRETCH_PROBE_STRIDE;
    let (mut streak, mut fell) = (0, false);
    for last in (stride..v.len()).step_by(stride) {
        let falls = is_less(&v[last], &v[last - stride]);
        streak = select_unpredictable(falls == fell, streak + 1, 1);
        fell = falls;
        if streak % STRETCH_PROBE_STREAK == 0 {
            let (first, middle) = (last - streak * stride, last - streak / 2 * stride);
            // One or two keys make long streaks by chance.
            if falls || (is_less(&v[first], &v[middle]) && is_less(&v[middle], &v[last])) {
                return first;
            }
        }
    }
    v.len()
}

/// Sorts `v`, or at least a prefix, by partitioning it through `buffer`, which must be as long.
/// Equal keys keep their order in all of `v`.
#[inline(never)]
pub fn group<T>(
    v: &mut [T],
    buffer: &mut [MaybeUninit<T>],
    is_less: &mut impl FnMut(&T, &T) -> bool,
) -> Grouped {
    let total = v.len();
    let mut parts = Parts::new(v, buffer);
    // What is known about the part in the slice, and then about each on the stack.
    let mut known = [Known::Nothing; MAX_PENDING_PARTS + 1];
    // Parts this short are sorted outright. The limit follows how dense the keys were lately.
    let mut piece_len = MIN_PIECE;
    let (mut settled, mut wasted) = (0, 0);
    while parts.finished() < total {
        let part = parts.current();
        let (len, fact) = (part.len(), known[if parts.is_on_stack() { parts.depth() } else { 0 }]);
        let descent =
            if matches!(fact, Known::AllEqual) { len } else { ascending_len(part, is_less) };
        if descent == len {
            parts.finish();
            settled += len;
            // A part that merely rises is a stream, and more of them may lie in the next pieces.
            if len >= piece_len / 2 && !matches!(fact, Known::AllEqual) {
                piece_len = (piece_len / 2).max(MIN_PIECE);
            }
            continue;
        }
        if len <= piece_len {
            let (piece, free) = parts.finish();
            let is_dense = chunk::sort_any(piece, free, is_less)
                || (len >= 8 && !is_less(&piece[len / 2 - 3], &piece[len / 2 + 3]));
            piece_len = if is_dense { piece_len / 2 } else { piece_len * 2 }
                .clamp(MIN_PIECE, chunk_len::<T>());
            continue;
        }
        if wasted / WASTED_PASSES > total || parts.depth() == MAX_PENDING_PARTS {
            return Grouped { sorted: parts.finished(), paid: false };
        }
        let (lower, sides) = split(&mut parts, fact, descent, is_less);
        (known[0], known[parts.depth()]) = sides;
        wasted += descent + if lower.min(len - lower) < len / 8 { len } else { 0 };
    }
    Grouped { sorted: total, paid: settled >= total / 8 }
}

/// Splits the current part, in which the element at `descent` is less than the one before it.
/// Returns the length of the lower side, and what is known about each side.
#[inline(always)]
fn split<T>(
    parts: &mut Parts<'_, T>,
    fact: Known,
    descent: usize,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) -> (usize, (Known, Known)) {
    let part = parts.current();
    let pivot = pseudo_median(part, 0, part.len(), is_less);
    let mut is_below = |a: usize, b: usize| a != b && is_less(&part[a], &part[b]);
    let (ties_low, isolates_ties) = match fact {
        Known::Least(least) if !is_below(least, pivot) => (true, true),
        Known::Greatest(greatest) if !is_below(pivot, greatest) => (false, true),
        // Either the descent's foot is below the pivot or its top is above: no side stays empty.
        _ => (!is_below(descent, pivot), false),
    };
    let Split { lower_len, pivot } = match ties_low {
        true => parts.split::<true>(pivot, is_less),
        false => parts.split::<false>(pivot, is_less),
    };
    let sides = match (ties_low, isolates_ties) {
        (true, true) => (Known::AllEqual, Known::Nothing),
        (true, false) => (Known::Greatest(pivot), Known::Nothing),
        (false, true) => (Known::Nothing, Known::AllEqual),
        (false, false) => (Known::Nothing, Known::Least(pivot)),
    };
    (lower_len, sides)
}

/// The position of a median of medians of about √`len` / 2 elements of `v[start..start + len]`.
fn pseudo_median<T>(
    v: &[T],
    start: usize,
    len: usize,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) -> usize {
    let eighth = len / 8;
    let [mut a, mut b, mut c] = [start + eighth, start + 4 * eighth, start + 7 * eighth];
    if eighth >= 8 {
        a = pseudo_median(v, a, eighth, is_less);
        b = pseudo_median(v, b, eighth, is_less);
        c = pseudo_median(v, c, eighth, is_less);
    }
    let (ab, bc, ac) = (is_less(&v[a], &v[b]), is_less(&v[b], &v[c]), is_less(&v[a], &v[c]));
    select_unpredictable(ab == bc, b, select_unpredictable(ab == ac, c, a))
}
