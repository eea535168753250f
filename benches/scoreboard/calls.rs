//! The ways in which a cell calls the sorts.

use gallop_sort::SliceExt;
use std::cmp::Ordering;

/// How a cell calls each sort.
pub trait Calls<T>: Copy {
    fn gallop(self, v: &mut [T]);
    fn std(self, v: &mut [T]);
    fn glidesort(self, v: &mut [T]);
    fn unstable(self, v: &mut [T]);

    /// The order as a comparator, or `None` if comparisons do not describe the work.
    fn comparator(self) -> Option<impl Fn(&T, &T) -> Ordering> {
        None::<fn(&T, &T) -> Ordering>
    }
}

/// A comparator goes to the `_by` methods.
impl<T, F: Fn(&T, &T) -> Ordering + Copy> Calls<T> for F {
    fn gallop(self, v: &mut [T]) {
        v.gallop_sort_by(self);
    }
    fn std(self, v: &mut [T]) {
        v.sort_by(self);
    }
    fn glidesort(self, v: &mut [T]) {
        glidesort::sort_by(v, self);
    }
    fn unstable(self, v: &mut [T]) {
        v.sort_unstable_by(self);
    }
    fn comparator(self) -> Option<impl Fn(&T, &T) -> Ordering> {
        Some(self)
    }
}

/// Calls the methods that take no closure.
#[derive(Clone, Copy)]
pub struct Bare;

impl<T: Ord> Calls<T> for Bare {
    fn gallop(self, v: &mut [T]) {
        v.gallop_sort();
    }
    fn std(self, v: &mut [T]) {
        v.sort();
    }
    fn glidesort(self, v: &mut [T]) {
        glidesort::sort(v);
    }
    fn unstable(self, v: &mut [T]) {
        v.sort_unstable();
    }
}

/// Calls the `_by_key` methods.
#[derive(Clone, Copy)]
pub struct Key<F>(pub F);

impl<T, K: Ord, F: Fn(&T) -> K + Copy> Calls<T> for Key<F> {
    fn gallop(self, v: &mut [T]) {
        v.gallop_sort_by_key(self.0);
    }
    fn std(self, v: &mut [T]) {
        v.sort_by_key(self.0);
    }
    fn glidesort(self, v: &mut [T]) {
        glidesort::sort_by_key(v, self.0);
    }
    fn unstable(self, v: &mut [T]) {
        v.sort_unstable_by_key(self.0);
    }
}

/// Calls `gallop_sort_by_bytes`, beside the plain sorts of the peers.
#[derive(Clone, Copy)]
pub struct ByBytes;

impl Calls<Vec<u8>> for ByBytes {
    fn gallop(self, v: &mut [Vec<u8>]) {
        v.gallop_sort_by_bytes(|bytes| bytes);
    }
    fn std(self, v: &mut [Vec<u8>]) {
        Bare.std(v);
    }
    fn glidesort(self, v: &mut [Vec<u8>]) {
        Bare.glidesort(v);
    }
    fn unstable(self, v: &mut [Vec<u8>]) {
        Bare.unstable(v);
    }
}

/// Calls a sort by columns, beside the peers' sorts with a comparator of the same order.
#[derive(Clone, Copy)]
pub struct Columns<S, F>(pub S, pub F);

impl<T, S: Fn(&mut [T]) + Copy, F: Fn(&T, &T) -> Ordering + Copy> Calls<T> for Columns<S, F> {
    fn gallop(self, v: &mut [T]) {
        self.0(v);
    }
    fn std(self, v: &mut [T]) {
        self.1.std(v);
    }
    fn glidesort(self, v: &mut [T]) {
        self.1.glidesort(v);
    }
    fn unstable(self, v: &mut [T]) {
        self.1.unstable(v);
    }
}
