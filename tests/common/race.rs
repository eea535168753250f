//! Timing several sorts on the same inputs.

use super::heap;
use super::patterns::Rng;
use std::hint::black_box;
use std::mem::ManuallyDrop;
use std::time::{Duration, Instant};

/// A timing covers this many elements or more.
const TIMED: usize = 30_000;

/// How many different inputs of `len` elements a batch should have. Some branch predictors learn
/// `TIMED` elements of short slices by heart, so their timings take turns on eight times as many.
pub fn inputs_per_batch(len: usize) -> usize {
    TIMED.div_ceil(len) * if len < 2_000 { 8 } else { 1 }
}

/// The length of each of the [`variations`] of an input of `len` elements.
pub fn variation_len(len: usize) -> usize {
    if len >= TIMED { len } else { len - len / 4 }
}

/// A batch made from one input that is not empty. A branch predictor would learn a short input that
/// is sorted again and again, so the batch then has many copies, each without a random quarter of
/// the elements. The others keep their order.
pub fn variations<T: Clone>(input: &[T], rng: &mut Rng) -> Vec<T> {
    let len = variation_len(input.len());
    let mut batch = Vec::new();
    for _ in 0..inputs_per_batch(len) {
        let mut is_kept: Vec<bool> = (0..input.len()).map(|i| i < len).collect();
        rng.shuffle(&mut is_kept);
        batch.extend(input.iter().zip(is_kept).filter(|pair| pair.1).map(|pair| pair.0.clone()));
    }
    batch
}

/// How a batch is cut into slices.
#[derive(Clone, Copy)]
pub enum Lens<'a> {
    Each(usize),
    These(&'a [usize]),
}

impl Lens<'_> {
    pub const WHOLE: Self = Lens::Each(usize::MAX);
}

/// Something to time: it sorts each slice of a batch on its own.
pub type Contender<'a, T> = &'a mut dyn FnMut(&mut [T], Lens<'_>);

/// Makes a contender out of a call that sorts one slice.
pub fn each<T>(mut sort: impl FnMut(&mut [T])) -> impl FnMut(&mut [T], Lens<'_>) {
    move |mut batch, lens| match lens {
        Lens::Each(len) => batch.chunks_mut(len).for_each(|v| sort(black_box(v))),
        Lens::These(lens) => {
            lens.iter().for_each(|&len| sort(batch.split_off_mut(..len).expect("a whole slice")))
        }
    }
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
        self.fresh_part(0..self.original.len())
    }

    pub fn fresh_part(&mut self, part: std::ops::Range<usize>) -> &mut [T] {
        let (start, part) = (self.copy.as_mut_ptr().cast::<T>(), &self.original[part]);
        // SAFETY: the capacity is the original's length. The copies are never dropped, and what
        // they point to outlives them unchanged.
        unsafe {
            std::ptr::copy_nonoverlapping(part.as_ptr(), start, part.len());
            std::slice::from_raw_parts_mut(start, part.len())
        }
    }
}

/// Has the contenders take turns on `batch`, which is not empty, for about `budget`, and at least four times each.
/// Returns each one's lower quartile in nanoseconds per element.
pub fn times<T>(
    batch: &[T],
    lens: Lens<'_>,
    budget: Duration,
    contenders: &mut [Contender<'_, T>],
) -> Vec<f64> {
    let mut work = Alias::new(batch);
    let mut timings = vec![Vec::new(); contenders.len()];
    let window = match lens {
        Lens::Each(len) => (TIMED.div_ceil(len) * len).min(batch.len()),
        Lens::These(_) => batch.len(),
    };
    let begun = Instant::now();
    for round in (0..500).take_while(|&round| round < 4 || begun.elapsed() < budget) {
        for turn in 0..contenders.len() {
            let who = (round + turn) % contenders.len();
            let first = round % (batch.len() / window) * window;
            let input = work.fresh_part(first..first + window);
            let start = Instant::now();
            contenders[who](input, lens);
            timings[who].push(start.elapsed());
        }
    }
    timings.into_iter().map(|each| lower_quartile(each) / window as f64).collect()
}

/// In nanoseconds.
pub fn lower_quartile(mut timings: Vec<Duration>) -> f64 {
    timings.sort_unstable();
    timings[timings.len() / 4].as_secs_f64() * 1e9
}

pub fn geometric_mean(figures: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = figures.len() as f64;
    (figures.map(f64::ln).sum::<f64>() / count).exp()
}

/// Runs a contender once. Returns its peak heap in bytes, or `None` if its result is not
/// `expected`.
pub fn checked_peak<T: PartialEq>(
    batch: &[T],
    lens: Lens<'_>,
    expected: &[T],
    contender: Contender<'_, T>,
) -> Option<usize> {
    let mut work = Alias::new(batch);
    let v = work.fresh();
    let usage = heap::measure(|| contender(v, lens));
    (v == expected).then_some(usage.peak_bytes)
}
