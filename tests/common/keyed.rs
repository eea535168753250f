//! The methods that sort keys or references, under a hostile comparator. They are apart from
//! [`Method`](super::oracle::Method), since each takes instances of the sort of its own.

use super::hostile::Compare;
use std::cell::RefCell;
use std::cmp::Ordering;

#[derive(Clone, Copy, Debug)]
pub enum Keyed {
    Cached,
    Argsort,
    ArgsortByKey,
}

pub const KEYED: [Keyed; 3] = [Keyed::Cached, Keyed::Argsort, Keyed::ArgsortByKey];

/// Like [`survive`](super::hostile::survive), for elements of one type. It is a macro because these methods
/// need the feature `alloc`, which this crate must not turn on.
#[macro_export]
macro_rules! survive_keyed {
    ($element:ty, $keys:expr, $method:expr, $panic_at:expr, $is_less:expr $(,)?) => {{
        use gallop_sort::SliceExt;
        use $crate::hostile::{Compare, survive_call};
        use $crate::keyed::{self, Deferred};
        let method = $method;
        let mut call = |v: &mut [$element], compare: Compare<'_, $element>| {
            let compare = &std::cell::RefCell::new(compare);
            let mut order = match method {
                keyed::Keyed::Cached => {
                    return v.gallop_sort_by_cached_key(|x| Deferred(x, compare));
                }
                keyed::Keyed::Argsort => v.gallop_argsort_by(|a, b| compare.borrow_mut()(a, b)),
                keyed::Keyed::ArgsortByKey => v.gallop_argsort_by_key(|x| Deferred(x, compare)),
            };
            order.sort_unstable();
            assert!(order.into_iter().eq(0..v.len()));
        };
        survive_call::<$element>($keys, &mut call, $panic_at, $is_less)
    }};
}

/// A key that defers to a comparator of the elements.
pub struct Deferred<'a, 'b, T>(pub *const T, pub &'a RefCell<Compare<'b, T>>);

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
