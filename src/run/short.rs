//! Sorting a handful of elements, with no set-up.

use super::chunk;
use super::extend::sift_back;
use super::ranks::MIN_LEN;
use crate::moves::reverse;
use crate::scratch::StackBytes;
use crate::tuning::{SHORT_LEN, is_large};

/// Sorts up to `SHORT_LEN` elements.
///
/// One branch-free pass notes every descent. That settles sorted input, and tells the rest apart.
#[inline(always)]
pub fn sort<T>(v: &mut [T], is_less: &mut impl FnMut(&T, &T) -> bool) {
    debug_assert!(v.len() <= SHORT_LEN && SHORT_LEN <= 32);
    // Bit `i` is set if `v[i + 1]` is less than `v[i]`.
    let mut descents: u32 = 0;
    for i in (1..v.len()).rev() {
        descents = 2 * descents + u32::from(is_less(&v[i], &v[i - 1]));
    }
    if descents != 0 {
        sort_unsorted(v, descents, is_less);
    }
}

#[inline(never)]
fn sort_unsorted<T>(v: &mut [T], descents: u32, is_less: &mut impl FnMut(&T, &T) -> bool) {
    if descents == (1 << (v.len() - 1)) - 1 {
        return reverse(v);
    }
    if const { is_large::<T>() } {
        if v.len() >= MIN_LEN {
            return chunk::sort(v, &mut [], is_less);
        }
        // Three elements with one descent: at most two swaps of neighbours.
        let (first, second) = if descents == 1 { (0, 1) } else { (1, 0) };
        reverse(&mut v[first..first + 2]);
        if is_less(&v[second + 1], &v[second]) {
            reverse(&mut v[second..second + 2]);
        }
    } else {
        let without_first = descents & (descents - 1);
        if v.len() >= 8 && without_first & without_first.wrapping_sub(1) != 0 {
            by_rank(v, is_less);
        } else {
            insert_descents(v, descents, is_less);
        }
    }
}

#[inline(never)]
fn by_rank<T>(v: &mut [T], is_less: &mut impl FnMut(&T, &T) -> bool) {
    chunk::sort(v, StackBytes::<{ SHORT_LEN * 64 }>::new().slots(), is_less);
}

/// Insertion sort that skips every comparison whose answer `descents` implies.
#[inline(always)]
fn insert_descents<T>(v: &mut [T], mut descents: u32, is_less: &mut impl FnMut(&T, &T) -> bool) {
    while descents != 0 {
        let mut next = descents.trailing_zeros() as usize + 1;
        descents &= descents - 1;
        let run_end = (descents.trailing_zeros() as usize + 1).min(v.len());
        // A run's elements land in order, so each stops after the one before. Once one stays put,
        // so do the rest.
        let mut floor = 0;
        loop {
            floor += sift_back(&mut v[floor..=next], is_less) + 1;
            next += 1;
            if next == run_end || !is_less(&v[next], &v[next - 1]) {
                break;
            }
        }
    }
}
