//! Sorting under a comparator that may lie, panic and change elements, and checking what is left.

use super::oracle::Method;
use gallop_sort::SliceExt;
use std::cell::{Cell, RefCell};
use std::cmp::Ordering;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

thread_local! {
    /// How often each element has been dropped.
    static DROPS: RefCell<Vec<u32>> = const { RefCell::new(Vec::new()) };
}

/// An element that knows its position in the input, and counts its drops.
pub trait Tracked {
    fn new(id: usize) -> Self;
    fn id(&self) -> usize;
    /// How often it has been compared. A stale copy has too low a count.
    fn touches(&self) -> &Cell<u16>;
    fn is_whole(&self) -> bool;
}

/// An element of 4 bytes.
pub struct Word(u16, Cell<u16>);

/// An element of 16 + 8·`PAD` bytes on a 64-bit target.
pub struct Owner<const PAD: usize> {
    /// On the heap, so that a sanitizer sees a second drop or a leak.
    id: Box<usize>,
    touches: Cell<u16>,
    padding: [u64; PAD],
}

impl Tracked for Word {
    fn new(id: usize) -> Self {
        Word(id.try_into().expect("at most 65,536 elements"), Cell::new(0))
    }
    fn id(&self) -> usize {
        self.0.into()
    }
    fn touches(&self) -> &Cell<u16> {
        &self.1
    }
    fn is_whole(&self) -> bool {
        true
    }
}

impl<const PAD: usize> Tracked for Owner<PAD> {
    fn new(id: usize) -> Self {
        Owner { id: Box::new(id), touches: Cell::new(0), padding: [id as u64; PAD] }
    }
    fn id(&self) -> usize {
        *self.id
    }
    fn touches(&self) -> &Cell<u16> {
        &self.touches
    }
    fn is_whole(&self) -> bool {
        self.padding == [*self.id as u64; PAD]
    }
}

impl Drop for Word {
    fn drop(&mut self) {
        DROPS.with_borrow_mut(|drops| drops[self.id()] += 1);
    }
}

impl<const PAD: usize> Drop for Owner<PAD> {
    fn drop(&mut self) {
        DROPS.with_borrow_mut(|drops| drops[self.id()] += 1);
    }
}

/// What [`survive`]'s comparator panics with.
struct Planned;

pub type Compare<'a, T> = &'a mut dyn FnMut(&T, &T) -> Ordering;

/// [`survive`] with any one way of calling the sort.
pub type Call<'a, T> = &'a mut dyn FnMut(&mut [T], Compare<'_, T>);

/// [`survive`] for one type of element.
pub type Survive = fn(&[u64], Method, Option<usize>, &mut dyn FnMut(u64, u64) -> bool) -> usize;

/// Narrow elements: of up to a word, and of two.
pub const WORD: Survive = survive::<Word>;
pub const NARROW: Survive = survive::<Owner<0>>;
/// Elements that are ranked, and ones that are sorted by index.
pub const SMALL: Survive = survive::<Owner<2>>;
pub const LARGE: Survive = survive::<Owner<16>>;
/// Elements of which the stack's buffer holds few.
pub const WIDE: Survive = survive::<Owner<13>>;
/// Elements that are longer than a slab, and than the stack's buffer.
pub const HUGE: Survive = survive::<Owner<522>>;

/// Runs `method` with `is_less` as the order, and a panic in comparison number `panic_at`, counting
/// from zero. Asserts every promise about bad comparators, and returns the number of comparisons.
pub fn survive<T: Tracked>(
    keys: &[u64],
    method: Method,
    panic_at: Option<usize>,
    is_less: &mut dyn FnMut(u64, u64) -> bool,
) -> usize {
    survive_call::<T>(keys, &mut |v, compare| method.run(v, compare), panic_at, is_less)
}

/// Fails comparison number `k`. Returns the result and the number of comparisons.
pub fn fail_at<T: Tracked>(
    keys: &[u64],
    k: usize,
    is_less: &mut dyn FnMut(u64, u64) -> bool,
) -> (Result<(), usize>, usize) {
    let (mut result, mut calls) = (Ok(()), 0);
    let mut call = |v: &mut [_], compare: &mut dyn FnMut(&_, &_) -> _| {
        result = v.try_gallop_sort_by(|a, b| {
            let order = compare(a, b);
            calls += 1;
            if calls > k { Err(calls - 1) } else { Ok(order) }
        });
    };
    let count = survive_call::<T>(keys, &mut call, None, is_less);
    (result, count)
}

/// [`survive`] for any `call`.
pub fn survive_call<T: Tracked>(
    keys: &[u64],
    call: Call<'_, T>,
    panic_at: Option<usize>,
    is_less: &mut dyn FnMut(u64, u64) -> bool,
) -> usize {
    let limit = 4 * keys.len() * (keys.len() + 1).ilog2() as usize;
    survive_looks::<T>(keys.len(), limit, panic_at, &mut |v, look| {
        call(v, &mut |a, b| {
            assert_ne!(a.id(), b.id(), "an element was compared with itself");
            look(&[a, b]);
            if is_less(keys[a.id()], keys[b.id()]) { Ordering::Less } else { Ordering::Greater }
        })
    })
}

/// [`survive_key`] for one type of element.
pub type SurviveKey = fn(&[u64], Option<usize>, Option<usize>, &mut dyn FnMut(u64) -> u64) -> usize;

/// Like [`survive`] for a sort by an integer key, in a buffer of `slots` if that is given. `key` may
/// distort each key as it likes. Returns the number of its calls.
pub fn survive_key<T: Tracked>(
    keys: &[u64],
    slots: Option<usize>,
    panic_at: Option<usize>,
    key: &mut dyn FnMut(u64) -> u64,
) -> usize {
    survive_any_key::<T, u64>(keys, slots, panic_at, key)
}

/// Like [`survive_key`], with each key written out as a new string. Those share prefixes of many lengths.
pub fn survive_text<T: Tracked>(
    keys: &[u64],
    slots: Option<usize>,
    panic_at: Option<usize>,
    key: &mut dyn FnMut(u64) -> u64,
) -> usize {
    survive_any_key::<T, String>(keys, slots, panic_at, &mut |number| {
        let number = key(number);
        format!("{}{:o}", "\0/".repeat(number as usize % 5 * 9), number / 5)
    })
}

/// Like [`survive_key`], with the bits of each key spread over the four words of a hash.
pub fn survive_wide<T: Tracked>(
    keys: &[u64],
    slots: Option<usize>,
    panic_at: Option<usize>,
    key: &mut dyn FnMut(u64) -> u64,
) -> usize {
    survive_any_key::<T, [u8; 32]>(keys, slots, panic_at, &mut |number| {
        let bytes = key(number).to_be_bytes();
        std::array::from_fn(|i| if i % 4 == 3 { bytes[i / 4] } else { 0 })
    })
}

/// Like [`survive_key`], with the bits of each key shared out among four columns: a borrowed string, a list of two
/// numbers of which one descends, and a comparator.
pub fn survive_columns<T: Tracked>(
    keys: &[u64],
    panic_at: Option<usize>,
    key: &mut dyn FnMut(u64) -> u64,
) -> usize {
    let limit = 16 * keys.len() * (keys.len() + 1).ilog2() as usize;
    survive_looks::<T>(keys.len(), limit, panic_at, &mut |v, look| {
        let key = RefCell::new(|element: &T| {
            look(&[element]);
            key(keys[element.id()])
        });
        let key = |element: &T| key.borrow_mut()(element);
        v.gallop_columns()
            .by_field(|element| &"abc"[key(element) as usize % 4..])
            .by_keys(&[4, 32], |element, divisor| key(element) / divisor % 8)
            .descending_if(|&divisor| divisor == 4)
            .by(|a, b| {
                assert_ne!(a.id(), b.id(), "an element was compared with itself");
                key(a).cmp(&key(b))
            })
            .sort();
    })
}

fn survive_any_key<T: Tracked, K: Ord>(
    keys: &[u64],
    slots: Option<usize>,
    panic_at: Option<usize>,
    key: &mut dyn FnMut(u64) -> K,
) -> usize {
    let limit = 8 * keys.len() * (keys.len() + 1).ilog2() as usize;
    survive_looks::<T>(keys.len(), limit, panic_at, &mut |v, look| {
        let key = |element: &T| {
            look(&[element]);
            key(keys[element.id()])
        };
        match slots {
            Some(slots) => v.gallop_sort_with_buffer_by_key(&mut Box::new_uninit_slice(slots), key),
            None => v.gallop_sort_by_key(key),
        }
    })
}

/// What a closure tells the test about the elements that it was handed.
type Look<'a, T> = &'a mut dyn FnMut(&[&T]);

/// Has `sort` take `len` new elements. Its closure must report each of its calls, of which there may be
/// `limit`. Returns their number.
fn survive_looks<T: Tracked>(
    len: usize,
    limit: usize,
    panic_at: Option<usize>,
    sort: &mut dyn FnMut(&mut [T], Look<'_, T>),
) -> usize {
    DROPS.set(vec![0; len]);
    let mut v: Vec<T> = (0..len).map(T::new).collect();
    let (mut touches, mut count) = (vec![0u16; len], 0);
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        sort(&mut v, &mut |elements| {
            for element in elements {
                let count = &mut touches[element.id()];
                assert_eq!(element.touches().get(), *count, "a stale copy was looked at");
                *count = count.wrapping_add(1);
                element.touches().set(*count);
            }
            count += 1;
            assert!(count <= limit, "the closure was called more than {limit} times");
            if panic_at == Some(count - 1) {
                // Unlike `panic!`, this prints nothing.
                resume_unwind(Box::new(Planned));
            }
        })
    }));
    match outcome {
        Ok(()) => assert!(panic_at.is_none_or(|at| at >= count), "the panic was swallowed"),
        Err(payload) if payload.is::<Planned>() => assert_eq!(panic_at, Some(count - 1)),
        Err(payload) => resume_unwind(payload),
    }
    let mut seen = vec![false; len];
    for element in &v {
        let id = element.id();
        assert!(!std::mem::replace(&mut seen[id], true), "an element is there twice");
        assert_eq!(element.touches().get(), touches[id], "a change was lost");
        assert!(element.is_whole(), "an element is torn");
    }
    let all_dropped =
        |times: u32| DROPS.with_borrow(|drops| drops.iter().all(|&drops| drops == times));
    assert!(all_dropped(0), "the sort dropped an element");
    drop(v);
    assert!(all_dropped(1));
    count
}
