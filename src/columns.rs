//! The public builder for a sort by several columns. Like the trait, it only wraps closures in orders.

use crate::call::columns::{Collected, Column, sort_by_columns};
use crate::kernel::orders::{By, ByField, ByKey, ThreeWay};
use core::cmp::Ordering;
use core::marker::PhantomData;

/// A sort by several columns, which [`gallop_columns`](crate::SliceExt::gallop_columns) starts and
/// [`sort`](Self::sort) carries out.
///
/// Each column decides among the elements that tie in all earlier ones. `C` lists the columns so far, and is
/// not meant to be named.
///
/// There must be at least one:
///
/// ```compile_fail,E0599
/// # use gallop_sort::SliceExt;
/// [2, 1].gallop_columns().sort();
/// ```
#[must_use = "nothing is sorted until `sort` is called"]
pub struct Columns<'a, T, C = ()> {
    slice: &'a mut [T],
    columns: C,
}

impl<'a, T> Columns<'a, T> {
    pub(crate) fn new(slice: &'a mut [T]) -> Self {
        Columns { slice, columns: () }
    }
}

impl<'a, T, C> Columns<'a, T, C> {
    /// Adds a column whose key is computed, as in [`gallop_sort_by_key`](crate::SliceExt::gallop_sort_by_key).
    pub fn by_key<K, F>(self, key: F) -> Columns<'a, T, (C, Column<ByKey<F>>)>
    where
        F: FnMut(&T) -> K,
        K: Ord,
    {
        self.then(ByKey(key))
    }

    /// Adds a column that is borrowed from the element. It is [read](crate::SliceExt#keys-that-are-read) if a key
    /// of type `K` would be, and so is a `str`, `[u8]`, `Path` or `OsStr`.
    pub fn by_field<K, F>(self, field: F) -> Columns<'a, T, (C, Column<ByField<F, K>>)>
    where
        F: FnMut(&T) -> &K,
        K: Ord + ?Sized,
    {
        self.then(ByField(field, PhantomData))
    }

    /// Adds a column that a comparator orders. Elements tie in it if the answer is [`Ordering::Equal`].
    pub fn by<F>(self, compare: F) -> Columns<'a, T, (C, Column<By<F>>)>
    where
        F: FnMut(&T, &T) -> Ordering,
    {
        self.then(By(compare))
    }

    fn then<O>(self, order: O) -> Columns<'a, T, (C, Column<O>)> {
        Columns { slice: self.slice, columns: (self.columns, Column { order, descends: false }) }
    }
}

impl<T, E: Collected<T>, O: ThreeWay<T>> Columns<'_, T, (E, Column<O>)> {
    /// Turns the last column round. Elements that tie in all columns still keep their order.
    pub fn descending(mut self) -> Self {
        let (_, last) = &mut self.columns;
        last.descends = !last.descends;
        self
    }

    /// Sorts the slice, as a stable sort by the chained comparisons would.
    ///
    /// Takes [*O*(*n* log *n*) time](crate::SliceExt#complexity) for each column, and one scan if the slice is
    /// sorted. All columns share [at most one allocation](crate::SliceExt#allocation).
    /// [Panics](crate::SliceExt#bad-comparators) only if a closure or the order of a key does.
    pub fn sort(self) {
        sort_by_columns(self.slice, self.columns);
    }
}
