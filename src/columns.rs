//! The public builder for a sort by several columns. Like the trait, it only wraps closures in orders.

use crate::call::columns::{Collected, Column, List, sort_by_columns};
use crate::kernel::orders::{By, ByField, ByKey, Fields, Keys};
use core::cmp::Ordering;
use core::marker::PhantomData;

mod sealed {
    /// `Ord`, under a name whose absence the compiler explains.
    #[diagnostic::on_unimplemented(
        message = "`{Self}` cannot be the key of a column, since it does not implement `Ord`",
        label = "this closure returns `{Self}`",
        note = "for an `f32` or `f64`, return `gallop_sort::float_key(x)` from `by_key`",
        note = "for any other order, use `by` with a comparator"
    )]
    pub trait OrdKey: Ord {}

    #[diagnostic::do_not_recommend]
    impl<K: Ord + ?Sized> OrdKey for K {}
}
use sealed::OrdKey;

/// A sort by several columns, which [`gallop_columns`](crate::SliceExt::gallop_columns) starts and
/// [`sort`](Self::sort) carries out.
///
/// Each column decides among the elements that tie in all earlier ones. `C` lists the columns so far, and is
/// not meant to be named. The bound `OrdKey` is the same as `Ord`.
///
/// ```
/// use gallop_sort::{SliceExt, float_key};
///
/// let mut offers = [("York", 2.0), ("Bath", 1.0), ("York", 5.0)].map(|(town, price)| (town.to_owned(), price));
/// offers.gallop_columns()
///     .by_field(|offer| &offer.0)
///     .by_key(|offer| float_key::<f64>(offer.1)).descending()
///     .sort();
/// assert_eq!(offers.map(|offer| offer.1), [1.0, 5.0, 2.0]);
/// ```
///
/// | the column is | use |
/// |---|---|
/// | a number, or another value that is cheap to make | [`by_key`](Self::by_key) |
/// | an `f32` or `f64` | `by_key` with [`float_key`](crate::float_key) |
/// | a `String`, or anything else that is borrowed from the element | [`by_field`](Self::by_field) |
/// | in an order of your own | [`by`](Self::by) |
/// | one of a list that is only known at run time | [`by_fields`](Self::by_fields) or [`by_keys`](Self::by_keys) |
///
/// There must be at least one column or list, so this does not compile:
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

/// A sort whose columns `C` are followed by a list, of which none descends yet.
type WithList<'a, 'l, T, C, I, O> = Columns<'a, T, (C, List<'l, I, O, fn(&I) -> bool>)>;

impl<'a, T> Columns<'a, T> {
    pub(crate) fn new(slice: &'a mut [T]) -> Self {
        Columns { slice, columns: () }
    }
}

impl<'a, T, C> Columns<'a, T, C> {
    /// Adds a column whose key is computed, as in [`gallop_sort_by_key`](crate::SliceExt::gallop_sort_by_key).
    ///
    /// ```
    /// # use gallop_sort::{SliceExt, float_key};
    /// let mut v = [(2, 0.5_f32), (1, 9.0), (2, -1.0)];
    /// v.gallop_columns().by_key(|x| x.0).by_key(|x| float_key(x.1)).sort();
    /// assert_eq!(v, [(1, 9.0), (2, -1.0), (2, 0.5)]);
    /// ```
    ///
    /// The key cannot borrow from the element. If the compiler says that a "lifetime may not live long enough", as it
    /// does for `|row| &row.name`, use [`by_field`](Self::by_field).
    #[doc(alias("then_by_key", "order_by", "sort_by_key"))]
    pub fn by_key<K, F>(self, key: F) -> Columns<'a, T, (C, Column<ByKey<F>>)>
    where
        F: FnMut(&T) -> K,
        K: OrdKey,
    {
        self.then(Column { order: ByKey(key), descends: false })
    }

    /// Adds a column that is borrowed from the element. It is [read](crate::SliceExt#keys-that-are-read) if a key
    /// of type `K` would be, and so is a `str` or `[u8]`. With the feature `std`, so is a `Path` or `OsStr`.
    ///
    /// ```
    /// # use gallop_sort::SliceExt;
    /// let mut v = [("fig".to_owned(), 1), ("date".to_owned(), 2)];
    /// v.gallop_columns().by_field(|x| &x.0).sort();
    /// assert_eq!(v.map(|x| x.1), [2, 1]);
    /// ```
    #[doc(alias("then_by_field", "by_ref", "by_key_ref"))]
    pub fn by_field<K, F>(self, field: F) -> Columns<'a, T, (C, Column<ByField<F, K>>)>
    where
        F: FnMut(&T) -> &K,
        K: OrdKey + ?Sized,
    {
        self.then(Column { order: ByField(field, PhantomData), descends: false })
    }

    /// Adds a column that a comparator orders. Elements tie in it if the answer is [`Ordering::Equal`].
    ///
    /// ```
    /// # use gallop_sort::SliceExt;
    /// let mut v = ["b", "A", "a"];
    /// v.gallop_columns().by(|a, b| a.to_lowercase().cmp(&b.to_lowercase())).by_field(|x| *x).sort();
    /// assert_eq!(v, ["A", "a", "b"]);
    /// ```
    #[doc(alias("then_by", "then_with", "sort_by"))]
    pub fn by<F>(self, compare: F) -> Columns<'a, T, (C, Column<By<F>>)>
    where
        F: FnMut(&T, &T) -> Ordering,
    {
        self.then(Column { order: By(compare), descends: false })
    }

    /// Adds a column for each item of a `list`, as [`by_key`](Self::by_key) would. The closure gets the element and the item.
    ///
    /// The list may be empty. However long it is, it takes the code of one column, and no more memory. Its stack grows only
    /// with the logarithm of the number of elements.
    ///
    /// ```
    /// # use gallop_sort::SliceExt;
    /// let mut rows = [[1, 9, 5], [2, 3, 5], [3, 7, 4]];
    /// let order_by = vec![2, 1];
    /// rows.gallop_columns().by_keys(&order_by, |row, &column| row[column]).sort();
    /// assert_eq!(rows.map(|row| row[0]), [3, 2, 1]);
    /// ```
    #[doc(alias("dynamic", "runtime"))]
    pub fn by_keys<'l, I, K, F>(self, list: &'l [I], key: F) -> WithList<'a, 'l, T, C, I, Keys<F>>
    where
        F: FnMut(&T, &'l I) -> K,
        K: OrdKey,
    {
        self.then(List::new(list, Keys(key)))
    }

    /// Adds a column for each item of a `list`, as [`by_field`](Self::by_field) would, at the cost of
    /// [`by_keys`](Self::by_keys). The field may be borrowed from the element, or from the item.
    ///
    /// ```
    /// # use gallop_sort::SliceExt;
    /// let mut rows = [["pear", "b"], ["fig", "b"], ["yam", "a"]].map(|row| row.map(String::from));
    /// let order_by = vec![1, 0];
    /// rows.gallop_columns().by_fields(&order_by, |row, &column| &row[column]).sort();
    /// assert_eq!(rows.map(|[name, _]| name), ["yam", "fig", "pear"]);
    /// ```
    #[doc(alias("dynamic", "runtime"))]
    pub fn by_fields<'l, I, K, F>(
        self,
        list: &'l [I],
        field: F,
    ) -> WithList<'a, 'l, T, C, I, Fields<F, K>>
    where
        F: for<'r> FnMut(&'r T, &'r I) -> &'r K,
        K: OrdKey + ?Sized,
    {
        self.then(List::new(list, Fields(field, PhantomData)))
    }

    fn then<Last>(self, last: Last) -> Columns<'a, T, (C, Last)> {
        Columns { slice: self.slice, columns: (self.columns, last) }
    }
}

impl<T, E, O> Columns<'_, T, (E, Column<O>)> {
    /// Turns the last column round. Elements that tie in all columns still keep their order.
    ///
    /// ```
    /// # use gallop_sort::SliceExt;
    /// let mut v = [("ann", 3), ("bo", 5), ("cy", 3)];
    /// v.gallop_columns().by_key(|x| x.1).descending().sort();
    /// assert_eq!(v.map(|x| x.0), ["bo", "ann", "cy"]);
    /// ```
    #[doc(alias("reverse", "rev", "desc"))]
    pub fn descending(mut self) -> Self {
        let (_, last) = &mut self.columns;
        last.descends = !last.descends;
        self
    }
}

impl<'a, 'l, T, E, I, O, D: FnMut(&I) -> bool> Columns<'a, T, (E, List<'l, I, O, D>)> {
    /// Turns round those columns of the last list whose items it `picks`. One that descends already ascends again.
    ///
    /// ```
    /// # use gallop_sort::SliceExt;
    /// struct OrderBy { index: usize, descends: bool }
    ///
    /// let mut rows = [["a", "x"], ["b", "x"], ["a", "y"]];
    /// let order_by = [OrderBy { index: 0, descends: false }, OrderBy { index: 1, descends: true }];
    /// rows.gallop_columns()
    ///     .by_fields(&order_by, |row, column| row[column.index])
    ///     .descending_if(|column| column.descends)
    ///     .sort();
    /// assert_eq!(rows, [["a", "y"], ["a", "x"], ["b", "x"]]);
    /// ```
    #[doc(alias("reverse_if"))]
    #[allow(clippy::type_complexity)] // An alias cannot stand for the closure's type.
    pub fn descending_if(
        self,
        mut picks: impl FnMut(&I) -> bool,
    ) -> Columns<'a, T, (E, List<'l, I, O, impl FnMut(&I) -> bool>)> {
        let (earlier, List { items, orders, descends: mut picked, are_turned }) = self.columns;
        let descends = move |item: &I| picked(item) != picks(item);
        Columns {
            slice: self.slice,
            columns: (earlier, List { items, orders, descends, are_turned }),
        }
    }

    /// Turns all columns of the last list round.
    ///
    /// ```
    /// # use gallop_sort::SliceExt;
    /// let mut rows = [[1, 1], [2, 0], [1, 2]];
    /// rows.gallop_columns().by_keys(&[0, 1], |row, &column| row[column]).descending().sort();
    /// assert_eq!(rows, [[2, 0], [1, 2], [1, 1]]);
    /// ```
    pub fn descending(mut self) -> Self {
        let (_, last) = &mut self.columns;
        last.are_turned = !last.are_turned;
        self
    }
}

impl<T, E, Last> Columns<'_, T, (E, Last)> {
    /// Sorts the slice, as a stable sort by the chained comparisons would.
    ///
    /// Takes [*O*(*n* log *n*) time](crate::SliceExt#complexity) for each column, and one scan if the slice is
    /// sorted. Long runs that it begins with are merged as they are. All columns share
    /// [at most one allocation](crate::SliceExt#allocation). [Panics](crate::SliceExt#bad-comparators) only if a closure or
    /// the order of a key does.
    ///
    /// ```
    /// # use gallop_sort::SliceExt;
    /// let mut v = [(1, 'b'), (0, 'z'), (1, 'a')];
    /// v.gallop_columns().by_key(|x| x.0).by_key(|x| x.1).sort();
    /// assert_eq!(v, [(0, 'z'), (1, 'a'), (1, 'b')]);
    /// ```
    pub fn sort(self)
    where
        (E, Last): Collected<T>,
    {
        sort_by_columns(self.slice, self.columns);
    }
}
