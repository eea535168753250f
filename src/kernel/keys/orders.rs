//! The orders that the public methods sort by. Methods that get the same type of closure get the same
//! type of comparator, and so share their loops.

use super::comparator::{BorrowedField, Comparator, Owned, Readable};
use super::identity::Field;
use super::{is_path, path, reads_text};
use core::cmp::Ordering;
use core::marker::PhantomData;

/// The elements' own order.
pub struct Natural;

impl<T: Ord> Comparator<T> for Natural {
    type Key = T;

    #[inline(always)]
    fn is_less(&mut self, a: &T, b: &T) -> bool {
        a.lt(b)
    }

    #[inline(always)]
    fn key<'a>(&mut self, element: &'a T) -> impl Readable + use<'a, T>
    where
        Self: 'a,
    {
        element
    }
}

/// The order of a function that compares.
pub struct By<F>(pub F);

impl<T, F: FnMut(&T, &T) -> Ordering> Comparator<T> for By<F> {
    type Key = ();

    #[inline(always)]
    fn is_less(&mut self, a: &T, b: &T) -> bool {
        matches!(self.0(a, b), Ordering::Less)
    }
}

/// The order of the keys that a function computes.
pub struct ByKey<F>(pub F);

impl<T, K: Ord, F: FnMut(&T) -> K> Comparator<T> for ByKey<F> {
    type Key = K;
    const MAKES_KEYS: bool = core::mem::needs_drop::<K>();

    #[inline(always)]
    fn is_less(&mut self, a: &T, b: &T) -> bool {
        self.0(a).lt(&self.0(b))
    }

    #[inline(always)]
    fn key<'a>(&mut self, element: &'a T) -> impl Readable + use<'a, T, K, F>
    where
        Self: 'a,
    {
        Owned(self.0(element))
    }
}

/// The order of what a function borrows from each element.
pub struct ByField<F, K: ?Sized>(pub F, pub PhantomData<fn(&K)>);

impl<T, K: Ord + ?Sized, F: FnMut(&T) -> &K> Comparator<T> for ByField<F, K> {
    type Key = Field<K>;

    #[inline(always)]
    fn is_less(&mut self, a: &T, b: &T) -> bool {
        self.0(a).lt(self.0(b))
    }

    #[inline(always)]
    fn key<'a>(&mut self, element: &'a T) -> impl Readable + use<'a, T, K, F>
    where
        Self: 'a,
    {
        BorrowedField(self.0(element))
    }
}

/// An order that can tell a tie in one call, as a column must.
pub trait ThreeWay<T>: Comparator<T> {
    fn compare(&mut self, a: &T, b: &T) -> Ordering;

    /// Strings of different lengths differ, which shows without a look at their bytes.
    #[inline(always)]
    fn are_equal(&mut self, a: &T, b: &T) -> bool {
        match reads_text!(Self) && !is_path::<Self::Key>() {
            true => self.key(a).bytes() == self.key(b).bytes(),
            false => self.compare(a, b).is_eq(),
        }
    }
}

impl<T, F: FnMut(&T, &T) -> Ordering> ThreeWay<T> for By<F> {
    #[inline(always)]
    fn compare(&mut self, a: &T, b: &T) -> Ordering {
        self.0(a, b)
    }
}

impl<T, K: Ord, F: FnMut(&T) -> K> ThreeWay<T> for ByKey<F> {
    #[inline(always)]
    fn compare(&mut self, a: &T, b: &T) -> Ordering {
        self.0(a).cmp(&self.0(b))
    }
}

impl<T, K: Ord + ?Sized, F: FnMut(&T) -> &K> ThreeWay<T> for ByField<F, K> {
    #[inline(always)]
    fn compare(&mut self, a: &T, b: &T) -> Ordering {
        self.0(a).cmp(self.0(b))
    }
}

/// The orders of a list of columns, which are all of one type.
pub trait Listed<'l, T, I: 'l> {
    fn of(&mut self, item: &'l I) -> impl ThreeWay<T>;
}

/// A function that computes a key from an element and an item.
pub struct Keys<F>(pub F);

impl<'l, T, I: 'l, K: Ord, F: FnMut(&T, &'l I) -> K> Listed<'l, T, I> for Keys<F> {
    #[inline(always)]
    fn of(&mut self, item: &'l I) -> impl ThreeWay<T> {
        ByKey(move |element: &T| self.0(element, item))
    }
}

/// A function that borrows from an element or an item.
pub struct Fields<F, K: ?Sized>(pub F, pub PhantomData<fn(&K)>);

impl<'l, T, I: 'l, K: Ord + ?Sized, F: for<'r> FnMut(&'r T, &'r I) -> &'r K> Listed<'l, T, I>
    for Fields<F, K>
{
    #[inline(always)]
    fn of(&mut self, item: &'l I) -> impl ThreeWay<T> {
        ByItemField { fields: self, item }
    }
}

/// Like [`ByField`]. A closure could not say that its result lives only as long as both the element and the item.
struct ByItemField<'s, 'l, I, F, K: ?Sized> {
    fields: &'s mut Fields<F, K>,
    item: &'l I,
}

impl<'s, 'l, T, I, K: Ord + ?Sized, F: for<'r> FnMut(&'r T, &'r I) -> &'r K> Comparator<T>
    for ByItemField<'s, 'l, I, F, K>
{
    type Key = Field<K>;

    #[inline(always)]
    fn is_less(&mut self, a: &T, b: &T) -> bool {
        self.fields.0(a, self.item).lt(self.fields.0(b, self.item))
    }

    #[inline(always)]
    fn key<'a>(&mut self, element: &'a T) -> impl Readable + use<'a, 's, 'l, T, I, K, F>
    where
        Self: 'a,
    {
        BorrowedField::<'a, K>(self.fields.0(element, self.item))
    }
}

impl<T, I, K: Ord + ?Sized, F: for<'r> FnMut(&'r T, &'r I) -> &'r K> ThreeWay<T>
    for ByItemField<'_, '_, I, F, K>
{
    #[inline(always)]
    fn compare(&mut self, a: &T, b: &T) -> Ordering {
        self.fields.0(a, self.item).cmp(self.fields.0(b, self.item))
    }
}

/// The order of the entries of a table. Those of one type share their instance of the sort.
#[cfg(feature = "alloc")]
pub struct ByStoredKey;

#[cfg(feature = "alloc")]
impl<K: Ord, P> Comparator<(K, P)> for ByStoredKey {
    type Key = K;

    #[inline(always)]
    fn is_less(&mut self, a: &(K, P), b: &(K, P)) -> bool {
        a.0.lt(&b.0)
    }

    #[inline(always)]
    fn key<'a>(&mut self, entry: &'a (K, P)) -> impl Readable + use<'a, K, P>
    where
        Self: 'a,
    {
        &entry.0
    }
}

/// Orders references as its comparator does their elements.
#[cfg(feature = "alloc")]
pub struct ByReferent<C>(pub C);

#[cfg(feature = "alloc")]
impl<'v, T, C: Comparator<T>> Comparator<&'v T> for ByReferent<C> {
    type Key = C::Key;

    #[inline(always)]
    fn is_less(&mut self, a: &&T, b: &&T) -> bool {
        self.0.is_less(a, b)
    }

    #[inline(always)]
    fn may_branch() -> bool {
        C::may_branch()
    }

    #[inline(always)]
    fn key<'a>(&mut self, element: &'a &'v T) -> impl Readable + use<'a, 'v, T, C>
    where
        Self: 'a,
    {
        self.0.key(element)
    }
}

/// The order of the bytes that a function borrows from each element. Both engines read those.
#[cfg(feature = "alloc")]
pub struct ByBytes<F>(pub F);

#[cfg(feature = "alloc")]
impl<T, F: FnMut(&T) -> &[u8]> Comparator<T> for ByBytes<F> {
    type Key = &'static [u8];
    const MAY_READ_TEXT: bool = true;
    /// That holds a table of words for the whole slice, and then gathers elements as large as a `String`.
    const ALLOWED_BYTES: usize = 24;

    #[inline(always)]
    fn is_less(&mut self, a: &T, b: &T) -> bool {
        self.0(a) < self.0(b)
    }

    #[inline(always)]
    fn key<'a>(&mut self, element: &'a T) -> impl Readable + use<'a, T, F>
    where
        Self: 'a,
    {
        Owned(self.0(element))
    }
}

/// The same order as its own, for code that branches on each answer anyway. Most strings differ in their
/// first bytes, which saves the call of `memcmp`. Most paths differ in plain names, which need not be parsed.
pub struct FirstByteFirst<'a, C>(pub &'a mut C);

impl<T, C: Comparator<T>> Comparator<T> for FirstByteFirst<'_, C> {
    type Key = ();

    #[inline(always)]
    fn is_less(&mut self, a: &T, b: &T) -> bool {
        if !reads_text!(C) {
            return self.0.is_less(a, b);
        }
        if is_path::<C::Key>() {
            return path::is_less(self.0.key(a).bytes(), self.0.key(b).bytes());
        }
        match (self.0.key(a).bytes(), self.0.key(b).bytes()) {
            ([a, ..], [b, ..]) if a != b => a < b,
            (a, b) => a < b,
        }
    }
}
