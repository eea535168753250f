//! The orders that the public methods sort by. Methods that get the same type of closure get the same
//! type of comparator, and so share their loops.

use crate::kernel::{Comparator, Integer};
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
