//! The methods that sort keys or references, under a hostile comparator. They are apart from
//! [`Method`](super::oracle::Method), since each takes instances of the sort of its own.

use super::hostile::{Compare, Tracked, survive_call};
use gallop_sort::SliceExt;
use std::cell::RefCell;
use std::cmp::Ordering;

#[derive(Clone, Copy, Debug)]
pub enum Keyed {
    Cached,
    Argsort,
    ArgsortByKey,
}

pub const KEYED: [Keyed; 3] = [Keyed::Cached, Keyed::Argsort, Keyed::ArgsortByKey];

/// Like [`survive`](super::hostile::survive).
pub fn survive_keyed<T: Tracked>(
    keys: &[u64],
    method: Keyed,
    panic_at: Option<usize>,
    is_less: &mut dyn FnMut(u64, u64) -> bool,
) -> usize {
    let mut call = |v: &mut [T], compare: Compare<'_, T>| {
        let compare = &RefCell::new(compare);
        let mut order = match method {
            Keyed::Cached => {
                return v.gallop_sort_by_cached_key(|element| Deferred(element, compare));
            }
            Keyed::Argsort => v.gallop_argsort_by(|a, b| compare.borrow_mut()(a, b)),
            Keyed::ArgsortByKey => v.gallop_argsort_by_key(|element| Deferred(element, compare)),
        };
        order.sort_unstable();
        assert!(order.into_iter().eq(0..v.len()));
    };
    survive_call::<T>(keys, &mut call, panic_at, is_less)
}

/// A key that defers to a comparator of the elements.
struct Deferred<'a, 'b, T>(*const T, &'a RefCell<Compare<'b, T>>);

impl<T> Ord for Deferred<'_, '_, T> {
    fn cmp(&self, other: &Self) -> Ordering {
        // SAFETY: those methods move no element before their last comparison.
        unsafe { self.1.borrow_mut()(&*self.0, &*other.0) }
    }
}

impl<T> PartialOrd for Deferred<'_, '_, T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> PartialEq for Deferred<'_, '_, T> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<T> Eq for Deferred<'_, '_, T> {}
