//! Sorting a handful of elements, with no set-up.

use super::chunk;
use super::groups::{place_four, place_three};
use super::insert::{carry_forward, sift_back};
use super::moves::{reverse, swap};
use super::scratch::StackBytes;
use crate::tuning::{DISORDER_PROBES, SHORT_LEN, STACK_BYTES, is_large, is_narrow, max_inserted};

/// Sorts 2 to `SHORT_LEN` elements: by insertion, unless they are many and in no order.
pub fn sort<T>(v: &mut [T], is_less: &mut impl FnMut(&T, &T) -> bool) {
    let len = v.len();
    debug_assert!((2..=SHORT_LEN).contains(&len));
    if const { is_large(size_of::<T>()) } {
        if super::scan::natural_run(v, 0, is_less) < len {
            sort_unordered(v, is_less);
        }
        return;
    }
    let [a, b, rest @ ..] = &*v else { return };
    let ba = is_less(b, a);
    let [c, rest @ ..] = rest else { return swap(v, 0, usize::from(ba)) };
    let cb = is_less(c, b);
    let [d, ..] = rest else {
        if ba | cb {
            let (answers, v) = ([ba, cb, ba != cb && is_less(c, a)], v.as_mut_ptr());
            // SAFETY: `v` has three elements.
            unsafe { place_three(v, v, answers) };
        }
        return;
    };
    let is_long = len > max_inserted(size_of::<T>());
    // The first branch comes after three answers, when it is easy to predict.
    let dc = is_less(d, c);
    let mut known = None;
    if ba | cb | dc {
        if ba & cb & dc && (4..len).all(|i| is_less(&v[i], &v[i - 1])) {
            return reverse(v);
        }
        if is_long
            && descents(&v[len - DISORDER_PROBES - 1..], is_less)
                + usize::from(ba)
                + usize::from(cb)
                + usize::from(dc)
                >= 3
        {
            return sort_unordered(v, is_less);
        }
        if const { is_narrow(size_of::<T>()) } {
            let v = v.as_mut_ptr();
            // SAFETY: `v` has four elements or more.
            unsafe { place_four(v, v, [ba, dc], is_less) };
        } else {
            // Wider elements cost more to move or to compare than the branches that this would save.
            known = Some(if ba { 1 } else { 3 - usize::from(cb) });
        }
    }
    let (mut next, mut moves) = (3, 0);
    while let Some(descent) = known.take().or_else(|| next_descent(v, next, is_less)) {
        let mut is_far = descent > 1 && is_less(&v[descent], &v[descent - 2]);
        next = descent;
        if !is_far {
            (next, is_far) = carry_forward(v, next, is_less);
        }
        if is_far {
            moves += next - sift_back::<T, 2>(&mut v[..=next], is_less);
            if moves > len + DISORDER_PROBES && is_long && len - next > 2 {
                return sort_unordered(v, is_less);
            }
        }
    }
}

/// The first position beyond `from` whose element is less than the one before.
#[inline(always)]
fn next_descent<T>(
    v: &[T],
    mut from: usize,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) -> Option<usize> {
    // Two at a time: a loop of one comparison is limited by its own branch.
    loop {
        for _ in 0..2 {
            if is_less(v.get(from + 1)?, &v[from]) {
                return Some(from + 1);
            }
            from += 1;
        }
    }
}

#[inline(always)]
fn sort_unordered<T>(v: &mut [T], is_less: &mut impl FnMut(&T, &T) -> bool) {
    #[inline(never)]
    fn by_rank<T>(v: &mut [T], is_less: &mut impl FnMut(&T, &T) -> bool) {
        chunk::sort(v, StackBytes::<{ STACK_BYTES / 2 }>::new().slots(), is_less);
    }
    if const { is_narrow(size_of::<T>()) } {
        chunk::sort_few(v, is_less)
    } else {
        by_rank(v, is_less)
    }
}

/// How many elements are less than the one before, with no branch on the answers.
#[inline(never)]
fn descents<T>(v: &[T], is_less: &mut impl FnMut(&T, &T) -> bool) -> usize {
    let mut count = 0;
    for pair in v.windows(2) {
        count += usize::from(is_less(&pair[1], &pair[0]));
    }
    count
}

/// Whether the end of `v` both rises and falls often, and seldom stays level.
#[inline(always)]
pub fn ends_in_no_order<T>(v: &[T], is_less: &mut impl FnMut(&T, &T) -> bool) -> bool {
    let last = &v[v.len().saturating_sub(2 * DISORDER_PROBES + 1)..];
    let falls = descents(last, is_less);
    if falls < 3 {
        return false;
    }
    let rises: usize = last.windows(2).map(|pair| usize::from(is_less(&pair[0], &pair[1]))).sum();
    // Equal keys only repay a plan in the longer slices.
    rises >= 3
        && rises + falls + if v.len() <= 2 * SHORT_LEN { 4 } else { 1 } >= 2 * DISORDER_PROBES
}
