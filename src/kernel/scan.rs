//! Finding the runs that the input already has.

use super::moves::{reverse, swap};

/// Equal keys in a descending run take two comparisons each up to this many, and then one each and
/// one more for a stretch of up to `MAX_TIE_SCAN`.
const MIN_TIE_SCAN: usize = 4;
const MAX_TIE_SCAN: usize = 256;

/// The length of the longest prefix of `v` in which `continues` holds for each element and the one
/// before it.
#[inline(always)]
fn prefix_len<T>(v: &[T], is_unrolled: bool, mut continues: impl FnMut(&T, &T) -> bool) -> usize {
    let mut rest = v;
    // Four at a time: a loop of one comparison is limited by its own branch.
    if is_unrolled && !cfg!(compact) {
        while let [a, b, c, d, e, ..] = rest {
            for (i, (previous, next)) in [(a, b), (b, c), (c, d), (d, e)].into_iter().enumerate() {
                if !continues(next, previous) {
                    return v.len() - rest.len() + i + 1;
                }
            }
            rest = &rest[4..];
        }
    }
    while let [previous, next, ..] = rest {
        if !continues(next, previous) {
            return v.len() - rest.len() + 1;
        }
        rest = &rest[1..];
    }
    v.len()
}

/// The length of the longest sorted prefix of `v`.
#[inline(never)]
pub fn ascending_len<T>(v: &[T], is_less: &mut impl FnMut(&T, &T) -> bool) -> usize {
    prefix_len(v, true, |next, previous| !is_less(next, previous))
}

/// Finds the run that `v` starts with, and returns its length. It makes the run ascend, except that
/// one shorter than `least` may stay as it is.
#[inline(never)]
pub fn natural_run<T>(
    v: &mut [T],
    mut least: usize,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) -> usize {
    let len = ascending_len(v, is_less);
    // A descending run can start with equal keys, which look like an ascending one.
    if len >= v.len() || (len > 1 && is_less(&v[0], &v[len - 1])) {
        return len;
    }
    // Each group of equal keys is reversed when it ends, so reversing the whole run restores its
    // order. Here `v[group.end]` is less than the group.
    let (mut group, mut descends) = (0..len, true);
    while descends {
        // Elements that own memory seldom fall for long, and their comparisons take much code.
        let last = group.end
            + prefix_len(&v[group.end..], !core::mem::needs_drop::<T>(), &mut *is_less)
            - 1;
        least = if group.len() > 1 { 0 } else { least };
        reverse_range(v, group);
        let ties;
        (ties, descends) = equal_len(&v[last..], is_less);
        group = last..last + ties;
    }
    if group.end >= least {
        for range in [group.clone(), 0..group.end] {
            if let Some(part @ [_, _, ..]) = v.get_mut(range) {
                reverse(part);
            }
        }
    }
    group.end
}

#[inline(always)]
fn reverse_range<T>(v: &mut [T], range: core::ops::Range<usize>) {
    match v.get_mut(range) {
        // A call would cost more than the usual group of equal keys, which is tiny.
        Some(part @ ([_, _] | [_, _, _])) if !cfg!(compact) => swap(part, 0, part.len() - 1),
        Some(part @ [_, _, ..]) => reverse(part),
        _ => {}
    }
}

/// How many equal keys `v` is known to start with, and whether a lesser one follows them. The
/// second element, if there is one, is not less than the first.
#[inline(always)]
fn equal_len<T>(v: &[T], is_less: &mut impl FnMut(&T, &T) -> bool) -> (usize, bool) {
    let mut equal = 1;
    while let Some([last, next, rest @ ..]) = v.get(equal - 1..) {
        // Here `next` is not less than `last`.
        if is_less(last, next) {
            break;
        }
        equal += 1;
        if rest.first().is_some_and(|after| is_less(after, next)) {
            return (equal, true);
        }
        if equal == MIN_TIE_SCAN {
            return equal_len_by_scans(v, equal, is_less);
        }
    }
    (equal, false)
}

/// Goes on from `equal` keys, and one that is not less.
///
/// A stretch that ascends and ends no higher than it began is all equal, which takes one comparison
/// per element to see. The stretches grow, so that little is wasted on one that does end higher.
#[inline(never)]
fn equal_len_by_scans<T>(
    v: &[T],
    mut equal: usize,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) -> (usize, bool) {
    let mut ascending = equal;
    while let Some(rest @ [_, ..]) = v.get(ascending..) {
        let ahead = &rest[..rest.len().min(equal).min(MAX_TIE_SCAN)];
        let len = ascending_len(ahead, is_less);
        if is_less(&v[0], &ahead[len - 1]) {
            break;
        }
        (equal, ascending) = (ascending + len, ascending + len - 1);
        if len < ahead.len() || equal == v.len() {
            return (equal, len < ahead.len());
        }
    }
    (equal, false)
}

/// Does [`Kernels::count_less`](super::Kernels::count_less).
///
/// # Safety
/// `a` and `b` each begin `count` elements that are `stride` apart.
#[cfg(not(compact))]
#[inline(never)]
pub unsafe fn count_less<T>(
    mut a: *const T,
    mut b: *const T,
    stride: usize,
    mut count: usize,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) -> usize {
    debug_assert!(a != b);
    let mut less = 0;
    while count > 0 {
        // SAFETY: another pair is left.
        less += usize::from(unsafe { is_less(&*a, &*b) });
        // Unrolled, so short a loop would only be larger.
        count = super::branch_free::opaque(count - 1);
        (a, b) = (a.wrapping_add(stride), b.wrapping_add(stride));
    }
    less
}
