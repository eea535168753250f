//! Timing several sorts on the same inputs.

use super::heap;
use std::hint::black_box;
use std::mem::ManuallyDrop;
use std::time::{Duration, Instant};

/// Something to time: it sorts each `len` elements of a batch on their own.
pub type Contender<'a, T> = &'a mut dyn FnMut(&mut [T], usize);

/// Makes a contender out of a call that sorts one slice.
pub fn each<T>(mut sort: impl FnMut(&mut [T])) -> impl FnMut(&mut [T], usize) {
    move |batch, len| batch.chunks_mut(len.max(1)).for_each(|v| sort(black_box(v)))
}

/// A bitwise copy of some elements, which never drops them. Unlike clones, these give every sort
/// the same heap layout.
pub struct Alias<'a, T> {
    original: &'a [T],
    copy: Vec<ManuallyDrop<T>>,
}

impl<'a, T> Alias<'a, T> {
    /// `T` must have no interior mutability, which no benchmark's element has.
    pub fn new(original: &'a [T]) -> Self {
        Alias { original, copy: Vec::with_capacity(original.len()) }
    }

    /// The elements in their original order, to be permuted and read but not changed.
    pub fn fresh(&mut self) -> &mut [T] {
        let (start, len) = (self.copy.as_mut_ptr().cast::<T>(), self.original.len());
        // SAFETY: the capacity is `len`. The copies are never dropped, and what they point to
        // outlives them unchanged.
        unsafe {
            std::ptr::copy_nonoverlapping(self.original.as_ptr(), start, len);
            std::slice::from_raw_parts_mut(start, len)
        }
    }
}

/// Has the contenders take turns on `batch` for about `budget`, and at least four times each.
/// Returns each one's lower quartile in nanoseconds per element.
pub fn times<T>(
    batch: &[T],
    len: usize,
    budget: Duration,
    contenders: &mut [Contender<'_, T>],
) -> Vec<f64> {
    let mut work = Alias::new(batch);
    let mut timings = vec![Vec::new(); contenders.len()];
    let begun = Instant::now();
    for round in (0..500).take_while(|&round| round < 4 || begun.elapsed() < budget) {
        for turn in 0..contenders.len() {
            let who = (round + turn) % contenders.len();
            let input = work.fresh();
            let start = Instant::now();
            contenders[who](input, len);
            timings[who].push(start.elapsed());
        }
    }
    let lower_quartile = |mut timings: Vec<Duration>| {
        timings.sort_unstable();
        timings[timings.len() / 4].as_secs_f64() * 1e9 / batch.len().max(1) as f64
    };
    timings.into_iter().map(lower_quartile).collect()
}

/// Runs a contender once. Returns its peak heap in bytes, or `None` if its result is not
/// `expected`.
pub fn checked_peak<T: PartialEq>(
    batch: &[T],
    len: usize,
    expected: &[T],
    contender: Contender<'_, T>,
) -> Option<usize> {
    let mut work = Alias::new(batch);
    let v = work.fresh();
    let usage = heap::measure(|| contender(v, len));
    (v == expected).then_some(usage.peak_bytes)
}
