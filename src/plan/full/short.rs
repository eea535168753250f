//! Slices that could not repay a plan: the *short* ones, of up to 32 elements, and the others of up to 128.
//!
//! Each step leaves a sorted prefix, and the next goes on from there. Unlike the rest of the planner this
//! is compiled for each type, and keeps to few functions: a rare call spends most of its time on
//! fetching its code.

use super::parts::sorter::{Sorter, merits_a_glance};
use crate::kernel::orders::FirstByteFirst;
use crate::kernel::{
    Comparator, Kernels, Pairs, Readable, Scratch, StackBytes, count_less, end_of_falls,
    has_dear_text, insert_from, insert_near, is_path, merge_unplanned, natural_run, next_fall,
    reads_text, reverse, sort_chunk, sort_few, sort_four, sort_three, swap,
};
use crate::plan::budget::Budget;
use crate::plan::{merge, words};
use crate::tuning::{
    MAX_INSERTED, MAX_UNPLANNED, NO_HEAP_BYTES, SHORT_LEN, STACK_BYTES, is_large, is_narrow,
};
use core::mem::MaybeUninit;

/// So many elements at the start are compared, and sorted, with no branch.
const FOUR: usize = 4;

/// From this length on, narrow elements in no order go through the network.
const MIN_NETWORK: usize = 9;

/// Up to this length, wider ones are inserted however unordered they are. Strings whose first bytes differ may be more.
const MAX_ONLY_INSERTED: usize = 12;
const MAX_INSERTED_WORDS: usize = 16;

/// So many elements after the sorted ones are inserted without a look at them.
const FEW_LEFT: usize = 3;

/// Pairs that are compared, all over the rest of a slice, to see whether it is nearly sorted. They are
/// far enough apart that a little jitter does not show.
const PROBE_PAIRS: usize = 8;
const PROBE_DISTANCE: usize = 6;

/// In a short slice so many of those may fall, since its strays are soon inserted.
const SHORT_STRAYS: usize = 2;

/// A run saves more than its merge costs if it is a third of the slice and not tiny, or is long in itself.
const RUN_SHARE: usize = 3;
const SHORTEST_RUN: usize = 7;
const USEFUL_RUN: usize = 16;

/// The bytes from which a string takes several times as long to compare as a word does.
const LONG_TEXT: usize = 128;

/// The longest slice for [`sort_short`].
pub const MAX_SHORT: usize = SHORT_LEN;

/// Sorts up to `MAX_SHORT` elements.
///
/// Its steps are inlined, because a call to distant code costs a rare sort a fifth of its time.
#[inline]
pub fn sort_short<T, C: Comparator<T>>(v: &mut [T], order: &mut C) {
    if const { is_large(size_of::<T>()) } {
        return keep_run_or_sort(v, order);
    }
    if has_dear_text!(C) && v.len() >= FOUR {
        // A table makes each key about once, and so even beats a scan. But it reads a path several times.
        return if is_path::<C::Key>() {
            keep_run_or_sort(v, order)
        } else {
            sort_unordered(v, order)
        };
    }
    let mut progress = begin(v, order);
    if let Progress::Sorted(sorted) = progress
        && v.len() > MAX_INSERTED
    {
        progress = judge_rest(v, sorted, order);
    }
    match progress {
        Progress::AllSorted => {}
        Progress::Unordered => sort_unordered(v, order),
        Progress::Sorted(sorted) => insert_from(v, sorted, &mut FirstByteFirst(order)),
    }
}

/// Sorts a short slice for which insertion is too slow, because its elements are large or its keys are paths.
#[inline(never)]
fn keep_run_or_sort<T>(v: &mut [T], order: &mut impl Comparator<T>) {
    #[inline(never)]
    fn merge_at<T>(v: &mut [T], mid: usize, order: &mut impl Comparator<T>) {
        let (len, mut stack) = (v.len(), StackBytes::<NO_HEAP_BYTES>::new());
        merge(&mut Kernels::new(v, &mut Scratch::new(stack.slots::<u8>(), 0), order), 0..len, mid);
    }
    let run = natural_run(v, 0, order);
    if run == v.len() {
        // It is sorted.
    } else if is_most(run, v.len()) {
        keep_run_or_sort(&mut v[run..], order);
        merge_at(v, run, order);
    } else {
        sort_unordered(v, order);
    }
}

/// Whether a first `run` is worth keeping where a sort from scratch moves each element once, or reads each key once.
#[inline]
fn is_most(run: usize, len: usize) -> bool {
    run >= SHORTEST_RUN && run >= len / 2
}

/// How far the steps on a short slice have come.
enum Progress {
    AllSorted,
    /// So many are now in order, and the rest may be near their places.
    Sorted(usize),
    /// The slice is best sorted from scratch.
    Unordered,
}

/// Compares the first neighbours, and sorts at least four elements unless it finds disorder. A name such as `ba`
/// is the answer to whether `b < a`.
#[inline(always)]
fn begin<T>(v: &mut [T], order: &mut impl Comparator<T>) -> Progress {
    let order = &mut FirstByteFirst(order);
    let [a, b, rest @ ..] = &*v else { return Progress::AllSorted };
    let ba = order.is_less(b, a);
    let [c, rest @ ..] = rest else {
        swap(v, 0, ba as usize);
        return Progress::AllSorted;
    };
    let cb = order.is_less(c, b);
    let [d, ..] = rest else {
        if ba | cb {
            let ca = ba != cb && order.is_less(c, a);
            sort_three(v, [ba, cb, ca]);
        }
        return Progress::AllSorted;
    };
    // The first branch comes after all three answers, when it is easy to predict.
    let dc = order.is_less(d, c);
    if !(ba | cb | dc) {
        return first_fall(v, order).map_or(Progress::AllSorted, Progress::Sorted);
    }
    let falls = ba as usize + cb as usize + dc as usize;
    let descends = falls == FOUR - 1;
    let sorted = if descends { reverse_falls(v, order.0) } else { FOUR };
    let is_much_left = !is_only_inserted(v, order.0) && sorted <= v.len() / 2;
    if is_much_left && is_unordered(v, falls, order.0) {
        return Progress::Unordered;
    }
    if !descends {
        sort_four(v, [ba, dc], order);
    }
    Progress::Sorted(sorted)
}

/// The first element after the first four that is less than the one before it.
#[inline(always)]
fn first_fall<T>(v: &[T], order: &mut impl Comparator<T>) -> Option<usize> {
    // Two in a round: a loop of one comparison is limited by its own branch.
    let mut rest = &v[FOUR - 1..];
    while let [a, b, others @ ..] = rest {
        if order.is_less(b, a) {
            return Some(v.len() - others.len() - 1);
        }
        let [c, ..] = others else { break };
        if order.is_less(c, b) {
            return Some(v.len() - others.len());
        }
        rest = others;
    }
    None
}

/// Reverses the descending run that begins with the first four, and returns its length.
#[cold]
#[inline(never)]
fn reverse_falls<T>(v: &mut [T], order: &mut impl Comparator<T>) -> usize {
    let len = end_of_falls(v, FOUR, order);
    reverse(&mut v[..len]);
    len
}

/// Probes what follows the first `sorted` of over `MAX_INSERTED` elements, and merges it if they are a run of
/// their own. They are not large, and so all fit in the stack's buffer.
#[inline(never)]
fn judge_rest<T>(v: &mut [T], sorted: usize, order: &mut impl Comparator<T>) -> Progress {
    let sorted = next_fall(v, sorted, order);
    let is_long_run = sorted >= min_run(v.len());
    if suits_insertion(v, sorted, is_long_run, SHORT_STRAYS, order) {
        // So few elements cannot go far, and need no account of how far they do.
        Progress::Sorted(sorted)
    } else if is_long_run {
        merge_with_rest(v, sorted, StackBytes::<STACK_BYTES>::new().slots(), order);
        Progress::AllSorted
    } else {
        Progress::Unordered
    }
}

/// Whether plain insertion is the only way for so few elements. The others have longer code, which a rare call must fetch.
#[inline(always)]
fn is_only_inserted<T, C: Comparator<T>>(v: &[T], order: &mut C) -> bool {
    if reads_text!(C) {
        // Strings are quick to insert if their first bytes tell them apart, and otherwise slow.
        return v.len() < MAX_ONLY_INSERTED
            || v.len() <= MAX_INSERTED_WORDS && suits_words(v, order);
    }
    // A wide element with a value to spare is an enum or has a pointer. The branches of its comparator are only
    // predictable in insertion.
    let branches = const { !is_narrow(size_of::<T>()) && size_of::<Option<T>>() == size_of::<T>() };
    match is_narrow(size_of::<T>()) {
        true => v.len() < MIN_NETWORK,
        false => v.len() <= if branches { MAX_INSERTED } else { MAX_ONLY_INSERTED },
    }
}

/// Whether a table of words beats a chunk. Strings that begin alike, such as paths, tend to need several passes.
/// So few of them only repay that if they are dear to compare: because they are long, or must be made first.
#[inline(always)]
fn suits_words<T, C: Comparator<T>>(v: &[T], order: &mut C) -> bool {
    has_dear_text!(C) || {
        let first = order.key(&v[0]);
        let middle = order.key(&v[v.len() / 2]);
        first.bytes().len() >= LONG_TEXT
            || first.bytes().first_chunk::<2>() != middle.bytes().first_chunk()
    }
}

/// Whether the `falls` among the first four, and those among the last few neighbours, show disorder. One swap makes
/// two falls at most. Comparisons of wide elements are dearer, so for those two falls are enough.
#[inline(always)]
fn is_unordered<T>(v: &[T], falls: usize, order: &mut impl Comparator<T>) -> bool {
    if let [.., a, b, c] = v
        && v.len() <= MAX_ONLY_INSERTED
        && const { is_narrow(size_of::<T>()) }
    {
        // Among so few, the call for a longer look would cost nearly sorted ones a fifth of their time.
        return falls + order.is_less(b, a) as usize + order.is_less(c, b) as usize >= 2;
    }
    let (pairs, telling_falls) = if is_narrow(size_of::<T>()) { (5, 3) } else { (3, 2) };
    let tail = &v[v.len() - pairs - 1..];
    let neighbours = Pairs { a: 1, b: 0, stride: 1, count: pairs };
    falls >= telling_falls || falls + count_less(tail, neighbours, order) >= telling_falls
}

/// Whether a new run begins after the first `sorted` elements, or disorder. The element after the next
/// then goes back too, which it would not after a stray.
#[inline(always)]
fn begins_a_run<T>(v: &[T], sorted: usize, order: &mut impl Comparator<T>) -> bool {
    order.is_less(&v[sorted + 1], &v[sorted - 2])
}

/// Sorts up to `SHORT_LEN` elements from scratch.
#[inline(always)]
pub fn sort_unordered<T, C: Comparator<T>>(v: &mut [T], order: &mut C) {
    #[inline(never)]
    fn in_a_buffer<T, C: Comparator<T>>(v: &mut [T], order: &mut C) {
        if const { is_large(size_of::<T>()) } && !reads_text!(C) {
            // These follow their cycles, with no buffer.
            return sort_chunk(v, &mut [], false, order);
        }
        sort_from_scratch(v, StackBytes::<NO_HEAP_BYTES>::new().slots(), order);
    }
    if const { is_narrow(size_of::<T>()) } && !reads_text!(C) {
        sort_few(v, order)
    } else {
        in_a_buffer(v, order)
    }
}

/// Sorts by a table of words, or else as one chunk.
#[inline(always)]
fn sort_from_scratch<T, C: Comparator<T>>(
    v: &mut [T],
    buffer: &mut [MaybeUninit<T>],
    order: &mut C,
) {
    let mut unsorted = 0..v.len();
    if reads_text!(C) && suits_words(v, order) {
        let (budget, scratch) = (&mut Budget::new(v.len()), &mut Scratch::new(buffer, 0));
        let kernels = &mut Kernels::new(v, scratch, order);
        let all = unsorted.clone();
        let given_up = core::slice::from_mut(&mut unsorted);
        if kernels.has_readable_text(all.clone())
            && words::sort(kernels, budget, all, given_up) == 0
        {
            return;
        }
    }
    sort_chunk(&mut v[unsorted], buffer, false, order);
}

/// Sorts as much of a longer slice as it can with `buffer` and no plan, and at least two elements. Returns
/// how many are then in order.
#[inline(always)]
pub fn start<T, C: Comparator<T>>(
    v: &mut [T],
    buffer: &mut [MaybeUninit<T>],
    order: &mut C,
) -> usize {
    let len = v.len();
    let run = natural_run(v, 0, order);
    if run == len || len > MAX_UNPLANNED {
        return run;
    }
    if has_dear_text!(C) {
        if is_most(run, len) {
            return run;
        }
        // Reading each key once for a table beats a few partitions, and a few merges.
        sort_from_scratch(v, buffer, order);
        return len;
    }
    if const { !is_large(size_of::<T>()) } && merits_a_glance(len, run) {
        let scratch = &mut Scratch::new(buffer, 0);
        if sort_if_few_keys(&mut Kernels::new(v, scratch, order), run) {
            return len;
        }
    }
    merge_few_runs(v, run, buffer, order)
}

/// Sorts the slice by partitions if it has few keys, and returns whether it did. Otherwise nothing moves.
#[inline(never)]
fn sort_if_few_keys(kernels: &mut Kernels<'_>, sorted: usize) -> bool {
    Sorter::new(kernels.len(), None, false).sort_if_few_keys(kernels, sorted)
}

/// Goes on from the first `sorted` elements. It extends them by insertion if the rest is nearly sorted. If
/// they are then worth keeping, it sorts the rest in the same way and merges the two, and otherwise it sorts
/// all as one chunk. Returns how many are in order, which is all unless a plan is needed.
fn merge_few_runs<T>(
    v: &mut [T],
    mut sorted: usize,
    buffer: &mut [MaybeUninit<T>],
    order: &mut impl Comparator<T>,
) -> usize {
    let len = v.len();
    if const { !is_large(size_of::<T>()) }
        && suits_insertion(v, sorted, sorted >= min_run(len), 1, order)
    {
        sorted = insert_near(v, sorted, len, false, order).len;
    }
    if sorted >= len {
        // Insertion has sorted all.
    } else if sorted < min_run(len) {
        sort_from_scratch(v, buffer, order);
    } else if len <= buffer.len() {
        merge_with_rest(v, sorted, buffer, order);
    } else {
        return sorted;
    }
    len
}

/// The shortest run that is kept in a slice of `len`.
#[inline]
fn min_run(len: usize) -> usize {
    (len / RUN_SHARE).clamp(SHORTEST_RUN, USEFUL_RUN)
}

/// Sorts what follows the first `sorted` elements, and merges the two. All must fit in `buffer`.
#[inline(never)]
fn merge_with_rest<T>(
    v: &mut [T],
    sorted: usize,
    buffer: &mut [MaybeUninit<T>],
    order: &mut impl Comparator<T>,
) {
    let Some(rest) = v.get_mut(sorted..) else { return };
    let run = natural_run(rest, 0, order);
    if run < rest.len() {
        merge_few_runs(rest, run, buffer, order);
    }
    merge_unplanned(v, sorted, buffer, order);
}

/// Whether the elements after the first `sorted` seem to be near their places. So many of the probes may
/// meet `strays`.
#[inline(never)]
fn suits_insertion<T>(
    v: &[T],
    sorted: usize,
    is_long_run: bool,
    strays: usize,
    order: &mut impl Comparator<T>,
) -> bool {
    let rest = &v[sorted..];
    if rest.len() <= FEW_LEFT {
        return true;
    }
    if is_long_run && begins_a_run(v, sorted, order) {
        return false;
    }
    match rest.len().saturating_sub(PROBE_DISTANCE) / PROBE_PAIRS {
        // The rest is too short to probe.
        0 => is_long_run,
        stride => {
            let probes = Pairs { a: PROBE_DISTANCE, b: 0, stride, count: PROBE_PAIRS };
            // In a cycle whose period divides the distance, no pair falls, but none rises either.
            count_less(rest, probes, order) <= strays
                && count_less(
                    rest,
                    Pairs { a: 0, b: PROBE_DISTANCE, stride: 4 * stride, count: 2 },
                    order,
                ) > 0
        }
    }
}
