//! Sorting only the beginning of a slice.
//!
//! Once `k` elements that belong before some other one also lie before it, that one is out, and may
//! go anywhere after them. Both methods here rest on that.

use super::{allowance_to_move, sort};
use crate::kernel::{Comparator, Kernels, Scratch, StackBytes, natural_run, swap};
use crate::plan;
use crate::tuning::{MIN_RUN, STACK_BYTES};

/// A partial sort scans if it wants at most one element in so many, and else partitions. The scan
/// sorts about log2 of this times as many elements as it keeps.
const SCAN_SHARE: usize = 128;

/// Gives `v[..k]` the elements that a stable sort would.
pub fn sort_first<T>(v: &mut [T], k: usize, order: &mut impl Comparator<T>) {
    let len = v.len();
    if const { size_of::<T>() == 0 } || k == 0 {
        return;
    }
    if k >= len / 2 {
        return sort(v, None, order);
    }
    let first_run = natural_run(v, 0, order);
    if first_run == len {
        return;
    }
    let mut stack = StackBytes::<STACK_BYTES>::new();
    let scratch = &mut Scratch::new(stack.slots::<u8>(), allowance_to_move::<T>(len));
    // In falling data nearly all elements get past the scan, so it gives up early.
    if k <= len / SCAN_SHARE && scan(v, k, first_run, len / 16, scratch, order) {
        return;
    }
    let len = plan::narrow(&mut Kernels::new(v, &mut *scratch, order), k);
    if len / 4 <= k {
        sort_in(&mut v[..len], scratch, order);
    } else {
        scan(&mut v[..len], k, 0, usize::MAX, scratch, order);
    }
}

/// Keeps the best `k` so far sorted at the front, and collects behind them the elements that beat the
/// last of those, to merge them in batches. `v[..sorted]` is in order. Returns false if it gave up,
/// having collected more than `most`.
#[inline(never)]
fn scan<T>(
    v: &mut [T],
    k: usize,
    sorted: usize,
    mut most: usize,
    scratch: &mut Scratch<'_>,
    order: &mut impl Comparator<T>,
) -> bool {
    if sorted < k {
        sort_in(&mut v[..k], scratch, order);
    }
    let mut next = sorted.max(k);
    let batch = k.max(MIN_RUN / 2);
    while next < v.len() {
        let mut collected = k;
        while collected - k < batch && next < v.len() {
            next += first_below(&v[next..], &v[k - 1], order);
            if next < v.len() {
                swap(v, collected, next);
                (collected, next) = (collected + 1, next + 1);
            }
        }
        sort_in(&mut v[k..collected], scratch, order);
        plan::merge(&mut Kernels::new(v, &mut *scratch, order), 0..collected, k);
        let Some(left) = most.checked_sub(collected - k) else { return next == v.len() };
        most = left;
    }
    true
}

/// The position of the first element that is less than `bound`, or `v.len()`.
#[inline(always)]
fn first_below<T>(v: &[T], bound: &T, order: &mut impl Comparator<T>) -> usize {
    // Four at a time: a loop of one comparison is limited by its own branch.
    let (fours, rest) = v.as_chunks::<4>();
    let mut find = |some: &[T]| some.iter().position(|element| order.is_less(element, bound));
    let found = fours.iter().enumerate().find_map(|(i, four)| Some(4 * i + find(four)?));
    found.or_else(|| Some(4 * fours.len() + find(rest)?)).unwrap_or(v.len())
}

#[inline(never)]
fn sort_in<T, C: Comparator<T>>(v: &mut [T], scratch: &mut Scratch<'_>, order: &mut C) {
    let sorted = plan::start(v, scratch.slots(), order);
    if sorted < v.len() {
        plan::sort::<T, C>(&mut Kernels::new(v, scratch, order), sorted);
    }
}
