//! Finding the runs that the input already has.
//!
//! A descending run may hold equal keys. If those ended it, falling data with many would take half as long again.

use crate::kernel::branch_free::opaque;
use crate::kernel::memory::moves::{reverse, swap};
use crate::kernel::orders::FirstByteFirst;
use crate::kernel::{Comparator, check, is_path, reads_text};
use crate::tuning::{IS_COMPACT, IS_UNOPTIMISED, is_narrow};

/// Whether a scan takes four elements in a round. A loop of one comparison is limited by its own branch,
/// but the processor fetches wide elements ahead better for it.
const fn unrolls_scan(size: usize) -> bool {
    !IS_UNOPTIMISED && size <= 32
}

/// Equal keys in a descending run take two comparisons each up to this many, and then one each and
/// one more for a stretch of up to `MAX_TIE_SCAN`. The compact engine only has room for the stretches.
const MIN_TIE_SCAN: usize = if IS_COMPACT { 1 } else { 4 };
const MAX_TIE_SCAN: usize = 256;

/// The length of the longest prefix of `v` in which each element is less than the one before it if
/// `FALLS`, and else is not. It uses no iterator or closure, which are only free at opt-level 3.
#[inline(always)]
fn prefix_len<T, const FALLS: bool>(v: &[T], order: &mut impl Comparator<T>) -> usize {
    let mut rest = v;
    // Long falls are rarer, and only repay the code where comparisons are likely to be cheap.
    if const { unrolls_scan(size_of::<T>()) && !(FALLS && (IS_COMPACT || !is_narrow(size_of::<T>()))) }
    {
        while let [a, b, c, d, tail @ ..] = rest
            && let [e, ..] = tail
        {
            let first = v.len() - rest.len();
            if order.is_less(b, a) != FALLS {
                return first + 1;
            }
            if order.is_less(c, b) != FALLS {
                return first + 2;
            }
            if order.is_less(d, c) != FALLS {
                return first + 3;
            }
            if order.is_less(e, d) != FALLS {
                return first + 4;
            }
            rest = tail;
        }
    }
    let next = v.len() - rest.len() + 1;
    let end = if FALLS { end_of_falls(v, next, order) } else { next_fall(v, next, order) };
    if v.is_empty() { 0 } else { end }
}

/// The length of the longest sorted prefix of `v`.
#[inline(never)]
pub fn ascending_len<T>(v: &[T], order: &mut impl Comparator<T>) -> usize {
    prefix_len::<T, false>(v, order)
}

/// The first position from `next` on whose element is less than the one before, or `v.len()`.
#[inline(always)]
pub fn next_fall<T>(v: &[T], mut next: usize, order: &mut impl Comparator<T>) -> usize {
    while next < v.len() && !order.is_less(&v[next], &v[next - 1]) {
        next += 1;
    }
    next
}

/// The first position from `next` on whose element is not less than the one before, or `v.len()`.
#[inline(always)]
pub fn end_of_falls<T>(v: &[T], mut next: usize, order: &mut impl Comparator<T>) -> usize {
    while next < v.len() && order.is_less(&v[next], &v[next - 1]) {
        next += 1;
    }
    next
}

/// Finds the run that `v` starts with, and returns its length. It makes the run ascend, except that
/// one shorter than `least` may stay as it is.
#[inline(always)]
pub fn natural_run<T, C: Comparator<T>>(v: &mut [T], least: usize, order: &mut C) -> usize {
    // With std's comparison, even a scan that ends at once would add a third to the time for a dozen paths.
    #[cfg(not(compact))]
    if reads_text!(C) && is_path::<C::Key>() {
        return find_run(v, least, &mut FirstByteFirst(order));
    }
    find_run(v, least, order)
}

#[inline(never)]
fn find_run<T>(v: &mut [T], least: usize, order: &mut impl Comparator<T>) -> usize {
    let len = ascending_len(v, order);
    // A descending run can start with equal keys, which look like an ascending one.
    if len >= v.len() || (len > 1 && order.is_less(&v[0], &v[len - 1])) {
        return len;
    }
    descending_run(v, len, least, order)
}

/// Goes on from `len` equal keys that are followed by a lesser one.
#[inline(never)]
fn descending_run<T>(
    v: &mut [T],
    len: usize,
    mut least: usize,
    order: &mut impl Comparator<T>,
) -> usize {
    // Equal keys are reversed when they end, so reversing the whole run restores their
    // order. Here `v[ties.end]` is less than the `ties`.
    let (mut ties, mut descends) = (0..len, true);
    while descends {
        let last = ties.end + prefix_len::<T, true>(&v[ties.end..], order) - 1;
        least = if ties.len() > 1 { 0 } else { least };
        reverse_range(v, ties);
        let count;
        (count, descends) = equal_len(&v[last..], order);
        ties = last..last + count;
    }
    if ties.end >= least {
        let run = &mut v[..ties.end];
        if let Some(last_ties @ [_, _, ..]) = run.get_mut(ties.start..) {
            reverse(last_ties);
        }
        reverse(run);
    }
    ties.end
}

#[inline(always)]
fn reverse_range<T>(v: &mut [T], range: core::ops::Range<usize>) {
    match v.get_mut(range) {
        // A call would cost more than reversing the usual two or three equal keys.
        Some(part @ ([_, _] | [_, _, _])) if const { !IS_COMPACT && is_narrow(size_of::<T>()) } => {
            swap(part, 0, part.len() - 1)
        }
        Some(part @ [_, _, ..]) => reverse(part),
        _ => {}
    }
}

/// How many equal keys `v` is known to start with, and whether a lesser one follows them. The
/// second element, if there is one, is not less than the first.
#[inline(always)]
fn equal_len<T>(v: &[T], order: &mut impl Comparator<T>) -> (usize, bool) {
    let mut equal = 1;
    while equal < MIN_TIE_SCAN {
        let Some([last, next, rest @ ..]) = v.get(equal - 1..) else { return (equal, false) };
        // Here `next` is not less than `last`.
        if order.is_less(last, next) {
            return (equal, false);
        }
        // Unrolled, this loop would only be larger.
        equal = opaque(equal + 1);
        if rest.first().is_some_and(|after| order.is_less(after, next)) {
            return (equal, true);
        }
    }
    equal_len_by_scans(v, equal, order)
}

/// Goes on from `equal` keys, and one that is not less.
///
/// A stretch that ascends and ends no higher than it began is all equal, which takes one comparison
/// per element to see. The stretches grow, so that little is wasted on one that does end higher.
#[inline(never)]
fn equal_len_by_scans<T>(
    v: &[T],
    mut equal: usize,
    order: &mut impl Comparator<T>,
) -> (usize, bool) {
    let mut ascending = equal;
    while let Some(rest @ [_, ..]) = v.get(ascending..) {
        let ahead = &rest[..rest.len().min(equal).min(MAX_TIE_SCAN)];
        let len = ascending_len(ahead, order);
        if order.is_less(&v[0], &ahead[len - 1]) {
            break;
        }
        (equal, ascending) = (ascending + len, ascending + len - 1);
        if len < ahead.len() || equal == v.len() {
            return (equal, len < ahead.len());
        }
    }
    (equal, false)
}

/// Pairs of positions: `a` and `b`, and both moved on by `stride` until there are `count`.
pub struct Pairs {
    pub a: usize,
    pub b: usize,
    pub stride: usize,
    pub count: usize,
}

/// In how many of `pairs` the element at `a` is less than that at `b`. It does not branch on the answers.
#[inline(never)]
pub fn count_less<T>(v: &[T], pairs: Pairs, order: &mut impl Comparator<T>) -> usize {
    let (Pairs { mut a, mut b, stride, mut count }, mut less) = (pairs, 0);
    while count > 0 {
        check(a != b && a < v.len() && b < v.len());
        less += usize::from(order.is_less(&v[a], &v[b]));
        // Unrolled, or with a second cursor for each position, so short a loop would only be larger.
        count = opaque(count - 1);
        (a, b) = (opaque(a.wrapping_add(stride)), opaque(b.wrapping_add(stride)));
    }
    less
}
