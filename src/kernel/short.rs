//! Sorting short slices, with no plan and no set-up.

use super::groups::{place_four, place_three};
use super::insert::{carry_forward, sift_back};
use super::moves::{reverse, swap};
use super::scan::{count_less, natural_run};
use super::scratch::StackBytes;
use super::{check, chunk};
use crate::tuning::{
    DISORDER_PROBES, MAX_MOVES, MIN_STRETCH, SHORT_LEN, STACK_BYTES, is_large, is_narrow,
    max_inserted,
};
use core::mem::MaybeUninit;

/// Sorts 2 to `SHORT_LEN` elements: by insertion, unless they are many and in no order.
pub fn sort<T>(v: &mut [T], is_less: &mut impl FnMut(&T, &T) -> bool) {
    let len = v.len();
    debug_assert!((2..=SHORT_LEN).contains(&len));
    if const { is_large(size_of::<T>()) } {
        if natural_run(v, 0, is_less) < len {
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
    // The first branch comes after a group's answers, when it is easy to predict.
    let dc = group_len::<T>() == 4 && is_less(d, c);
    if ba | cb | dc {
        sort_after_falls(v, [ba, cb, dc], is_less);
    } else if let Some(descent) = next_descent(v, group_len::<T>() - 1, is_less) {
        insert(v, descent, true, is_less);
    }
}

/// How many elements are sorted with no branch before insertion begins. Four wider ones would cost more
/// to move or to compare than the branches that they save.
const fn group_len<T>() -> usize {
    if is_narrow(size_of::<T>()) { 4 } else { 3 }
}

/// Goes on with four elements or more, given which neighbours in the first group fall. As a function of
/// its own, it spares [`sort`] from saving registers.
#[inline(never)]
fn sort_after_falls<T>(
    v: &mut [T],
    [ba, cb, dc]: [bool; 3],
    is_less: &mut impl FnMut(&T, &T) -> bool,
) {
    let (len, group) = (v.len(), group_len::<T>());
    check(len >= 4);
    let falls = usize::from(ba) + usize::from(cb) + usize::from(dc);
    if falls == group - 1 && (group..len).all(|i| is_less(&v[i], &v[i - 1])) {
        return reverse(v);
    }
    if len > max_inserted(size_of::<T>())
        && falls + descents(&v[len - DISORDER_PROBES - 1..], is_less) >= 3
    {
        return sort_unordered(v, is_less);
    }
    let ca = group == 3 && ba != cb && is_less(&v[2], &v[0]);
    let first = v.as_mut_ptr();
    // SAFETY: `v` has four elements or more.
    unsafe {
        match group {
            3 => place_three(first, first, [ba, cb, ca]),
            _ => place_four(first, first, [ba, dc], is_less),
        }
    }
    if len > group {
        insert(v, group, false, is_less);
    }
}

/// Extends the first `sorted` elements by insertion, for as long as that is the fastest way, and returns
/// how many are then in order. Up to `SHORT_LEN`, that is all. If `falls`, the next element is known to
/// be less than the last of them.
#[inline(never)]
fn insert<T>(
    v: &mut [T],
    sorted: usize,
    falls: bool,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) -> usize {
    check(sorted >= 2);
    let (len, mut next, mut known, mut moves) = (v.len(), sorted - 1, falls.then_some(sorted), 0);
    while let Some(descent) = known.take().or_else(|| next_descent(v, next, is_less)) {
        let mut is_far = is_less(&v[descent], &v[descent - 2]);
        next = descent;
        if !is_far {
            (next, is_far) = carry_forward(v, next, is_less);
        }
        if !is_far {
            continue;
        }
        // It gives up if finishing could take long, and either much has moved or the next element goes
        // far back too: then a new run has begun, or disorder.
        if (len - next) * next > MAX_MOVES * len
            && (moves > len
                || next > DISORDER_PROBES
                    && v.get(next + 1).is_some_and(|after| is_less(after, &v[next / 2])))
        {
            if len > SHORT_LEN {
                return next;
            }
            sort_unordered(v, is_less);
            break;
        }
        moves += next - sift_back::<T, 2>(&mut v[..=next], is_less);
    }
    len
}

/// Sorts up to `MIN_STRETCH` elements, whose first `sorted` are a run, if they are nearly sorted or in
/// no order at all. Returns how many are then in order; the rest need a plan.
#[inline(always)]
pub fn sort_without_plan<T>(
    v: &mut [T],
    sorted: usize,
    buffer: &mut [MaybeUninit<T>],
    is_less: &mut impl FnMut(&T, &T) -> bool,
) -> usize {
    let len = v.len();
    debug_assert!((SHORT_LEN + 1..=MIN_STRETCH).contains(&len));
    if sorted < len / 2 {
        const PAIRS: usize = 2 * DISORDER_PROBES;
        let earlier = v[len - PAIRS - 1..].as_ptr();
        // SAFETY: each of the last elements but one has another after it.
        let (falls, rises) = unsafe {
            let later = earlier.add(1);
            (
                count_less(later, earlier, 1, PAIRS, is_less),
                count_less(earlier, later, 1, PAIRS, is_less),
            )
        };
        let ties = PAIRS.saturating_sub(falls + rises);
        if falls + ties / 4 >= 3 {
            // Equal keys only repay a plan in the longer slices.
            if rises < 2 || ties >= 4 && len > 2 * SHORT_LEN {
                return sorted;
            }
            chunk::sort(v, buffer, is_less);
            return len;
        }
    }
    if const { is_large(size_of::<T>()) } { sorted } else { insert(v, sorted, false, is_less) }
}

/// The first position beyond `from` whose element is less than the one before.
#[inline(always)]
fn next_descent<T>(
    v: &[T],
    from: usize,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) -> Option<usize> {
    // Two at a time: a loop of one comparison is limited by its own branch. Not so for elements that
    // own memory, whose comparisons take much code.
    let mut rest = v.get(from..)?;
    while let [a, b, others @ ..] = rest {
        if is_less(b, a) {
            return Some(v.len() - others.len() - 1);
        }
        if const { core::mem::needs_drop::<T>() } {
            rest = &rest[1..];
            continue;
        }
        if is_less(others.first()?, b) {
            return Some(v.len() - others.len());
        }
        rest = others;
    }
    None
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
#[inline(always)]
fn descents<T>(v: &[T], is_less: &mut impl FnMut(&T, &T) -> bool) -> usize {
    // SAFETY: each element but the last has one after it.
    unsafe { count_less(v.as_ptr().add(1), v.as_ptr(), 1, v.len() - 1, is_less) }
}
