//! Sorting under a comparator that may lie, panic and change elements, and checking what is left.

use super::oracle::Method;
use gallop_sort::SliceExt;
use std::cell::Cell;
use std::cmp::Ordering;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

/// An element of 32 + 8·`PAD` bytes on a 64-bit target.
pub struct Tracked<'a, const PAD: usize> {
    key: u64,
    /// On the heap, so that a sanitizer sees a second drop or a leak.
    id: Box<usize>,
    /// How often it has been compared. A stale copy has too low a count.
    touches: Cell<usize>,
    drops: &'a Cell<u32>,
    padding: [u64; PAD],
}

impl<const PAD: usize> Drop for Tracked<'_, PAD> {
    fn drop(&mut self) {
        self.drops.set(self.drops.get() + 1);
    }
}

/// What [`survive`]'s comparator panics with.
struct Planned;

/// [`survive`] with any one way of calling the sort.
pub type Call<'a, T> = &'a mut dyn FnMut(&mut [T], &mut dyn FnMut(&T, &T) -> Ordering);

/// Runs `method` with `is_less` as the order, and a panic in comparison number `panic_at`, counting
/// from zero. Asserts every promise about bad comparators, and returns the number of comparisons.
pub fn survive<const PAD: usize>(
    keys: &[u64],
    method: Method,
    panic_at: Option<usize>,
    is_less: &mut dyn FnMut(u64, u64) -> bool,
) -> usize {
    let drops = vec![Cell::new(0); keys.len()];
    survive_call::<PAD>(keys, &drops, &mut |v, compare| method.run(v, compare), panic_at, is_less)
}

/// Fails comparison number `k`. Returns the result and the number of comparisons.
pub fn fail_at<const PAD: usize>(
    keys: &[u64],
    k: usize,
    is_less: &mut dyn FnMut(u64, u64) -> bool,
) -> (Result<(), usize>, usize) {
    let (drops, mut result, mut calls) = (vec![Cell::new(0); keys.len()], Ok(()), 0);
    let mut call = |v: &mut [_], compare: &mut dyn FnMut(&_, &_) -> _| {
        result = v.try_gallop_sort_by(|a, b| {
            let order = compare(a, b);
            calls += 1;
            if calls > k { Err(calls - 1) } else { Ok(order) }
        });
    };
    let count = survive_call::<PAD>(keys, &drops, &mut call, None, is_less);
    (result, count)
}

/// [`survive`] for any `call`. `drops` has a zero for each key.
pub fn survive_call<'a, const PAD: usize>(
    keys: &[u64],
    drops: &'a [Cell<u32>],
    call: Call<'_, Tracked<'a, PAD>>,
    panic_at: Option<usize>,
    is_less: &mut dyn FnMut(u64, u64) -> bool,
) -> usize {
    let len = keys.len();
    let track = |id: usize| Tracked {
        key: keys[id],
        id: Box::new(id),
        touches: Cell::new(0),
        drops: &drops[id],
        padding: [id as u64; PAD],
    };
    let mut v: Vec<Tracked<'a, PAD>> = (0..len).map(track).collect();
    let (mut touches, mut count) = (vec![0; len], 0);
    let limit = 4 * len * (len + 1).ilog2() as usize;
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        call(&mut v, &mut |a, b| {
            assert_ne!(a.id, b.id, "an element was compared with itself");
            for element in [a, b] {
                assert_eq!(
                    element.touches.get(),
                    touches[*element.id],
                    "a stale copy was compared"
                );
                element.touches.set(element.touches.get() + 1);
                touches[*element.id] += 1;
            }
            count += 1;
            assert!(count <= limit, "more than 4·n·log2(n) comparisons");
            if panic_at == Some(count - 1) {
                // Unlike `panic!`, this prints nothing.
                resume_unwind(Box::new(Planned));
            }
            if is_less(a.key, b.key) { Ordering::Less } else { Ordering::Greater }
        })
    }));
    match outcome {
        Ok(()) => assert!(panic_at.is_none_or(|at| at >= count), "the panic was swallowed"),
        Err(payload) if payload.is::<Planned>() => assert_eq!(panic_at, Some(count - 1)),
        Err(payload) => resume_unwind(payload),
    }
    let mut seen = vec![false; len];
    for element in &v {
        let id = *element.id;
        assert!(!std::mem::replace(&mut seen[id], true), "an element is there twice");
        assert_eq!(element.touches.get(), touches[id], "a change was lost");
        assert!(
            element.key == keys[id] && element.padding == [id as u64; PAD],
            "an element is torn"
        );
    }
    assert!(drops.iter().all(|drops| drops.get() == 0), "the sort dropped an element");
    drop(v);
    assert!(drops.iter().all(|drops| drops.get() == 1));
    count
}
