//! The orders that the public methods sort by. Methods that get the same type of closure get the same
//! type of comparator, and so share their loops.

use super::{Comparator, Integer};
#[cfg(feature = "alloc")]
use crate::kernel::Entry;
use core::cmp::Ordering;

/// The elements' own order.
pub struct Natural;

impl<T: Ord> Comparator<T> for Natural {
    type Key = T;

    #[inline(always)]
    fn is_less(&mut self, a: &T, b: &T) -> bool {
        a.lt(b)
    }

    #[inline(always)]
    fn number(&mut self, element: &T, integer: Integer<T>) -> u64 {
        integer.number(element)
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

    #[inline(always)]
    fn is_less(&mut self, a: &T, b: &T) -> bool {
        self.0(a).lt(&self.0(b))
    }

    #[inline(always)]
    fn number(&mut self, element: &T, integer: Integer<K>) -> u64 {
        integer.number(&self.0(element))
    }
}

/// The order of the entries of a table. All tables of one type of key share its instance of the sort.
#[cfg(feature = "alloc")]
pub struct ByStoredKey;

#[cfg(feature = "alloc")]
impl<K: Ord, P> Comparator<Entry<'_, K, P>> for ByStoredKey {
    type Key = K;

    #[inline(always)]
    fn is_less(&mut self, a: &Entry<'_, K, P>, b: &Entry<'_, K, P>) -> bool {
        a.key.lt(&b.key)
    }

    #[inline(always)]
    fn number(&mut self, entry: &Entry<'_, K, P>, integer: Integer<K>) -> u64 {
        integer.number(&entry.key)
    }
}

#[cfg(feature = "alloc")]
impl<K: Ord, P> Comparator<(K, P)> for ByStoredKey {
    type Key = K;

    #[inline(always)]
    fn is_less(&mut self, a: &(K, P), b: &(K, P)) -> bool {
        a.0.lt(&b.0)
    }

    #[inline(always)]
    fn number(&mut self, entry: &(K, P), integer: Integer<K>) -> u64 {
        integer.number(&entry.0)
    }
}

/// Orders references as its comparator does their elements.
#[cfg(feature = "alloc")]
pub struct ByReferent<C>(pub C);

#[cfg(feature = "alloc")]
impl<T, C: Comparator<T>> Comparator<&T> for ByReferent<C> {
    type Key = C::Key;

    #[inline(always)]
    fn is_less(&mut self, a: &&T, b: &&T) -> bool {
        self.0.is_less(a, b)
    }

    #[inline(always)]
    fn number(&mut self, element: &&T, integer: Integer<C::Key>) -> u64 {
        self.0.number(element, integer)
    }
}
