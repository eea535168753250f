//! The loops of a distribution that are compiled for each type.

use super::Bucket;
use crate::kernel::branch_free::opaque;
use crate::kernel::words::Prefix;
use crate::kernel::{Comparator, MAX_WORDS, Readable, is_path, word_count};
use core::ptr;

/// Where a bucket's next element goes, and where its page ends.
#[derive(Clone, Copy, Default)]
pub struct OpenPage {
    pub next: *mut u8,
    pub end: *mut u8,
}

/// Finds the bucket of each element of `batch`, as [`Classifier::Splitters`](super::Classifier::Splitters) says.
///
/// In plain form, each element does a binary search, which finds the bits of its bucket from the highest:
///
/// ```text
/// for step in [.., 4, 2, 1] {
///     bucket = 2 * bucket + (splitters[2 * step * bucket + step - 1] < element)
/// }
/// ```
///
/// Here the whole batch takes each step together, so that no comparison waits for the one before it, and the
/// cache misses of the first step overlap.
///
/// # Safety
/// The number of `splitters` is one less than a power of two, from 1 to 255. All `buckets` are 0.
#[inline(never)]
pub unsafe fn classify<T>(
    batch: &[T],
    splitters: &[T],
    sets_ties_aside: bool,
    buckets: &mut [Bucket],
    order: &mut impl Comparator<T>,
) {
    debug_assert!((splitters.len() + 1).is_power_of_two() && batch.len() == buckets.len());
    let mut step = splitters.len() / 2 + 1;
    while step > 0 {
        let first = splitters.as_ptr().wrapping_add(step - 1);
        let stride = 2 * step * size_of::<T>();
        for (element, bucket) in batch.iter().zip(&mut *buckets) {
            let so_far = usize::from(*bucket);
            debug_assert!(2 * step * so_far + step <= splitters.len());
            // SAFETY: the bucket has one bit for each step so far, whatever the answers. So this is a splitter.
            let splitter = unsafe { &*first.byte_add(so_far * stride) };
            // `opaque` keeps the loop from being unrolled, which would only make it larger.
            *bucket =
                opaque(2 * so_far + usize::from(order.selects_less(splitter, element))) as Bucket;
        }
        step /= 2;
    }
    if sets_ties_aside {
        for (element, bucket) in batch.iter().zip(buckets) {
            // The element is not above this splitter, so it is a tie unless it is below. What is above all
            // splitters ends up in the very last bucket.
            let index = usize::from(*bucket).min(splitters.len() - 1);
            // SAFETY: there is at least one splitter.
            let is_below = order.selects_less(element, unsafe { splitters.get_unchecked(index) });
            *bucket = opaque(2 * usize::from(*bucket) + usize::from(!is_below)) as Bucket;
        }
    }
}

/// Copies elements from `first` on to the open pages of their `buckets`. It stops after one that fills its page,
/// and returns the index of that.
///
/// # Safety
/// There is an element for each of `buckets`. Each of those has a page with room for one more, apart from those elements.
#[inline(always)]
pub unsafe fn fill_pages<T>(
    first: *const T,
    buckets: &[Bucket],
    open: &mut [OpenPage],
) -> Option<usize> {
    for (i, &bucket) in buckets.iter().enumerate() {
        debug_assert!(open.get(usize::from(bucket)).is_some_and(|page| page.next < page.end));
        // SAFETY: the bucket has a page. That has room, or else the loop would have stopped.
        unsafe {
            let page = open.get_unchecked_mut(usize::from(bucket));
            let slot = page.next.cast::<T>();
            page.next = slot.add(1).cast();
            let is_full = page.next == page.end;
            ptr::copy_nonoverlapping(first.add(i), slot, 1);
            if is_full {
                return Some(i);
            }
        }
    }
    None
}

/// The [outline](crate::kernel::Kernels::outline) of a number is its first word after the `skipped` ones.
#[inline(always)]
pub fn outline_numbers<T, C: Comparator<T>>(
    batch: &[T],
    model: &T,
    skipped: usize,
    outlines: &mut [u64],
    order: &mut C,
) {
    let skipped = skipped.min(word_count::<C::Key>() - 1);
    let beginning = |key: &dyn Fn(usize) -> u64| -> [u64; MAX_WORDS - 1] {
        core::array::from_fn(|i| if i < skipped { key(i) } else { 0 })
    };
    let model = order.key(model);
    let expected = beginning(&|i| model.word(i));
    for (element, outline) in batch.iter().zip(outlines) {
        let key = order.key(element);
        *outline = match beginning(&|i| key.word(i)).cmp(&expected) {
            core::cmp::Ordering::Less => 0,
            core::cmp::Ordering::Equal => key.word(skipped),
            core::cmp::Ordering::Greater => u64::MAX,
        };
    }
}

/// The outline of a string is its word against the whole model.
#[inline(always)]
pub fn outline_strings<T, C: Comparator<T>>(
    batch: &[T],
    model: &T,
    outlines: &mut [u64],
    order: &mut C,
) {
    let model = order.key(model);
    let (mut prefix, model) = Prefix::choose([model.bytes(); 2], 0, true);
    for (element, outline) in batch.iter().zip(outlines) {
        *outline = prefix.word(order.key(element).bytes(), model, is_path::<C::Key>());
    }
}
