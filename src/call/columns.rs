//! Sorting by several columns: by the first, and then each stretch of its ties by the others.
//!
//! Each column is sorted by the one sort, so its keys are read wherever they would be on their own.

use super::{INDICES_FOR_TEXT, allowance, allowance_to_move, is_indexed, max_indexed_len, sort};
use crate::kernel::orders::ThreeWay;
use crate::kernel::{
    Comparator, Kernels, Scratch, StackBytes, gallop, insert_all, natural_run, reverse,
};
use crate::plan;
use crate::tuning::{MIN_RUN, STACK_BYTES};
use core::cmp::Ordering;

/// So few ties are inserted, by all their further columns at once.
const MAX_INSERTED_TIES: usize = 12;

/// Up to so many long runs are merged as they are, by all columns at once. More would take longer than reading the columns.
const MAX_RUNS: usize = 16;

/// So many neighbours are compared before any answer is used. Their keys then load side by side.
const BLOCK: usize = u32::BITS as usize;

/// One column, and which way it goes.
pub struct Column<O> {
    pub order: O,
    pub descends: bool,
}

/// Columns as a builder collects them: `()`, or the earlier ones and the last.
pub trait Collected<T> {
    /// Puts them in front of the `later` ones.
    fn before(self, later: impl Chain<T>) -> impl Chain<T>;
}

impl<T> Collected<T> for () {
    fn before(self, later: impl Chain<T>) -> impl Chain<T> {
        later
    }
}

impl<T, E: Collected<T>, O: ThreeWay<T>> Collected<T> for (E, Column<O>) {
    fn before(self, later: impl Chain<T>) -> impl Chain<T> {
        let (earlier, last) = self;
        earlier.before((last, later))
    }
}

/// Columns as they are sorted by: `()`, or the first one and the later ones.
pub trait Chain<T> {
    const IS_EMPTY: bool;

    fn is_less(&mut self, a: &T, b: &T) -> bool;

    fn sort(&mut self, v: &mut [T], scratch: &mut Scratch<'_>);
}

impl<T> Chain<T> for () {
    const IS_EMPTY: bool = true;

    #[inline(always)]
    fn is_less(&mut self, _: &T, _: &T) -> bool {
        false
    }

    fn sort(&mut self, _: &mut [T], _: &mut Scratch<'_>) {}
}

impl<T, O: ThreeWay<T>, L: Chain<T>> Chain<T> for (Column<O>, L) {
    const IS_EMPTY: bool = false;

    #[inline(always)]
    fn is_less(&mut self, a: &T, b: &T) -> bool {
        let (Column { order, descends }, later) = self;
        match order.compare(a, b) {
            Ordering::Equal => later.is_less(a, b),
            // Turning the answer round costs less than exchanging the elements would.
            answer => answer.is_lt() != *descends,
        }
    }

    fn sort(&mut self, v: &mut [T], scratch: &mut Scratch<'_>) {
        if v.len() <= MAX_INSERTED_TIES {
            return insert_all(v, 1, &mut ByAll(self));
        }
        let (Column { order, descends }, later) = self;
        // The first reversal turns equal keys round, so that the second restores their order.
        if *descends {
            reverse(v);
        }
        sort(v, Some(scratch), order);
        if *descends {
            reverse(v);
        }
        if const { !L::IS_EMPTY } {
            for_each_tie(v, order, |ties| later.sort(ties, scratch));
        }
    }
}

/// The order of all columns at once.
struct ByAll<'a, C>(&'a mut C);

impl<T, C: Chain<T>> Comparator<T> for ByAll<'_, C> {
    type Key = ();
    const ONLY_MERGES: bool = true;

    #[inline(always)]
    fn is_less(&mut self, a: &T, b: &T) -> bool {
        self.0.is_less(a, b)
    }
}

/// Sorts `v` by all `columns`, in one buffer.
pub fn sort_by_columns<T>(v: &mut [T], columns: impl Collected<T>) {
    if const { size_of::<T>() == 0 } || v.len() < 2 {
        return;
    }
    let chain = &mut columns.before(());
    if v.len() <= plan::MAX_SHORT {
        plan::sort_short(v, &mut ByAll(chain))
    } else {
        sort_long(v, chain)
    }
}

/// Keeps the long runs that `v` begins with, sorts the rest column by column, and merges them all. It is a function of its
/// own, so that a short slice does not pay for its frame.
#[inline(never)]
fn sort_long<T>(v: &mut [T], chain: &mut impl Chain<T>) {
    let len = v.len();
    let (mut ends, mut runs, mut rest) = ([len; MAX_RUNS + 1], 0, 0);
    while runs < MAX_RUNS {
        let run = natural_run(&mut v[rest..], 0, &mut ByAll(chain));
        if run == len {
            return;
        } else if run < MIN_RUN.max(len / MAX_RUNS) {
            break;
        }
        rest += run;
        ends[runs] = rest;
        runs += 1;
    }
    let mut stack = StackBytes::<STACK_BYTES>::new();
    let may_index = is_indexed(size_of::<T>()) && len <= max_indexed_len(size_of::<T>());
    let for_indices = if may_index { allowance::<u32>(INDICES_FOR_TEXT * len) } else { 0 };
    let scratch =
        &mut Scratch::new(stack.slots::<u8>(), allowance_to_move::<T>(len).max(for_indices));
    chain.sort(&mut v[rest..], scratch);
    if runs > 0 {
        plan::merge_runs(&mut Kernels::new(v, scratch, &mut ByAll(chain)), &ends);
    }
}

/// Hands each stretch of two or more equal keys in `v`, which is sorted, to `visit`.
///
/// In plain form, it ends a stretch wherever two neighbours differ. But in a long slice each key is a cache miss.
/// So it compares a block of neighbours with no branch, and gallops on if those were all equal.
fn for_each_tie<T>(v: &mut [T], order: &mut impl ThreeWay<T>, mut visit: impl FnMut(&mut [T])) {
    // The elements from `start` to `next` are equal.
    let (mut start, mut next) = (0, 1);
    while next < v.len() {
        let block = &v[next - 1..v.len().min(next + BLOCK)];
        let mut differences: u32 = 0;
        for (i, pair) in block.windows(2).enumerate() {
            differences |= u32::from(!order.are_equal(&pair[0], &pair[1])) << i;
        }
        let mut block_end = next + block.len() - 1;
        if differences == 0 {
            block_end +=
                gallop(v.len() - block_end, |i| order.are_equal(&v[start], &v[block_end + i]));
        }
        while differences != 0 {
            let end = next + differences.trailing_zeros() as usize;
            if end - start >= 2 {
                visit(&mut v[start..end]);
            }
            start = end;
            differences &= differences - 1;
        }
        next = block_end;
    }
    if v.len() - start >= 2 {
        visit(&mut v[start..]);
    }
}
