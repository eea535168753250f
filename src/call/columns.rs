//! Sorting by several columns: by the first, and then each stretch of its ties by the others.
//!
//! Each column is sorted by the one sort, so its keys are read wherever they would be on their own.

use super::{INDICES_FOR_TEXT, allowance, allowance_to_move, is_indexed, max_indexed_len, sort};
use crate::kernel::orders::ThreeWay;
use crate::kernel::{Scratch, StackBytes, gallop, insert_all, natural_run, reverse};
use crate::plan;
use crate::tuning::STACK_BYTES;
use core::cmp::Ordering;

/// So few ties are inserted, by all their further columns at once.
const MAX_INSERTED_TIES: usize = 12;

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

    fn compare(&mut self, a: &T, b: &T) -> Ordering;

    fn sort(&mut self, v: &mut [T], scratch: &mut Scratch<'_>);
}

impl<T> Chain<T> for () {
    const IS_EMPTY: bool = true;

    #[inline(always)]
    fn compare(&mut self, _: &T, _: &T) -> Ordering {
        Ordering::Equal
    }

    fn sort(&mut self, _: &mut [T], _: &mut Scratch<'_>) {}
}

impl<T, O: ThreeWay<T>, L: Chain<T>> Chain<T> for (Column<O>, L) {
    const IS_EMPTY: bool = false;

    #[inline(always)]
    fn compare(&mut self, a: &T, b: &T) -> Ordering {
        let (Column { order, descends }, later) = self;
        let (first, second) = if *descends { (b, a) } else { (a, b) };
        order.compare(first, second).then_with(|| later.compare(a, b))
    }

    fn sort(&mut self, v: &mut [T], scratch: &mut Scratch<'_>) {
        if v.len() <= MAX_INSERTED_TIES {
            return insert_all(v, 1, &mut |a: &T, b: &T| self.compare(a, b).is_lt());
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

/// Sorts `v` by all `columns`, in one buffer.
pub fn sort_by_columns<T>(v: &mut [T], columns: impl Collected<T>) {
    if const { size_of::<T>() == 0 } || v.len() < 2 {
        return;
    }
    let mut chain = columns.before(());
    let by_all = &mut |a: &T, b: &T| chain.compare(a, b).is_lt();
    if v.len() <= plan::MAX_SHORT {
        return plan::sort_short(v, by_all);
    }
    if natural_run(v, 0, by_all) < v.len() {
        sort_in_one_buffer(v, &mut chain);
    }
}

/// It is a function of its own, so that a short slice does not pay for its frame.
#[inline(never)]
fn sort_in_one_buffer<T>(v: &mut [T], chain: &mut impl Chain<T>) {
    let mut stack = StackBytes::<STACK_BYTES>::new();
    let may_index = is_indexed(size_of::<T>()) && v.len() <= max_indexed_len(size_of::<T>());
    let for_indices = if may_index { allowance::<u32>(INDICES_FOR_TEXT * v.len()) } else { 0 };
    let allowance = allowance_to_move::<T>(v.len()).max(for_indices);
    chain.sort(v, &mut Scratch::new(stack.slots::<u8>(), allowance));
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
