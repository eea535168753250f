//! Distribution: one stable pass that sends each element of a part to one of up to 256 buckets.
//!
//! A batch of elements is classified where it lies, and is then sent to its buckets' [pages](pages). So the
//! user's code only runs while each element is either unread or in a page.
//!
//! The elements that the others are classified against are *held*: their live copies lie in the buffer for the
//! whole pass. The stale copy of each is sent along without a look, and is overwritten at the end.
//!
//! There is one way out. After a panic, the guard sends all that is unread to the first bucket, and finishes the
//! pass as usual.

pub mod loops;
mod pages;

use super::{Kernels, Span, check, insert_all};
use core::alloc::Layout;
use core::ops::Range;
use core::ptr;
use pages::Pages;

/// The number of a bucket.
pub type Bucket = u8;

pub const MAX_BUCKETS: usize = Bucket::MAX as usize + 1;

/// So many elements are classified together. Their keys stay in the first cache meanwhile.
const BATCH: usize = 128;

/// How an element's bucket is found.
#[derive(Clone, Copy)]
pub enum Classifier<'a> {
    /// By comparisons with the *splitters* at these positions, which ascend and are one fewer than a power of two.
    /// Bucket `i` gets what is above `i` of them. If it `sets_ties_aside`, that is bucket `2 * i`, and
    /// what equals splitter `i` goes to the bucket after it.
    Splitters { positions: &'a [usize], sets_ties_aside: bool },
    /// By a function of each key's [outline](Kernels::outline), which fills in the buckets.
    Outlines { model: usize, skipped: usize, classify: &'a dyn Fn(&[u64], &mut [Bucket]) },
}

/// An element whose live copy is in the buffer.
#[derive(Clone, Copy, Default)]
struct Held {
    /// Where it was in the part, and which of the live copies is its own.
    position: usize,
    copy: usize,
    bucket: Bucket,
    /// How many elements came into its bucket before it.
    place: usize,
}

impl Kernels<'_> {
    /// A number that is only less than that of another key if the key at `position` is. It tells most about keys
    /// that begin like the one at `model`. The first `skipped` words of a number only count if they differ from
    /// the model's. It panics unless the keys are read.
    pub fn outline(&mut self, position: usize, model: usize, skipped: usize) -> u64 {
        check(position < self.len && model < self.len);
        let element = Span { start: self.at(position), len: 1 };
        let mut outline = [0];
        // SAFETY: both are elements of the slice.
        unsafe { self.loops.read_outlines(element, self.at(model), skipped, &mut outline) };
        outline[0]
    }

    /// Distributes `range`, and notes where each bucket `ends`. Their number is a power of two. Returns false,
    /// having done nothing, if the buffer is too small.
    #[inline(never)]
    pub fn distribute(
        &mut self,
        range: Range<usize>,
        classifier: Classifier<'_>,
        ends: &mut [usize],
    ) -> bool {
        let positions = match &classifier {
            Classifier::Splitters { positions, .. } => positions,
            Classifier::Outlines { model, .. } => core::slice::from_ref(model),
        };
        let part = self.span(&range);
        let size = self.element_size();
        check(ends.len().is_power_of_two() && ends.len() <= MAX_BUCKETS);
        check(positions.len() < ends.len() && (positions.len() + 1).is_power_of_two());
        check(!positions.is_empty() && positions.iter().all(|at| range.contains(at)));
        let mut free = self.buffer_beyond(0, Layout::new::<u8>());
        // SAFETY: the buffer is free, and nothing else uses it before this function returns.
        let (copies, held, pages) = unsafe {
            let Some(copies) = free.take(self.element, positions.len()) else { return false };
            let Some(held) = free.take_table::<Held>(positions.len()) else { return false };
            let Some(pages) = Pages::new(part, self.element, ends.len(), free) else {
                return false;
            };
            (copies, held, pages)
        };
        let mut bucket = 0;
        for (copy, &position) in positions.iter().enumerate() {
            bucket = self.bucket_of_held(classifier, copy, bucket);
            held[copy] = Held { position: position - range.start, copy, bucket, place: 0 };
        }
        insert_all(held, 1, &mut |a: &Held, b: &Held| a.position < b.position);
        check(held.is_sorted_by(|a, b| a.position < b.position));
        for (copy, &position) in positions.iter().enumerate() {
            // SAFETY: there is a slot for each of these elements, which are different ones. The slot owns it
            // from here until the pass ends.
            unsafe {
                ptr::copy_nonoverlapping(self.at(position), copies.start.add(copy * size), size)
            };
        }
        let mut pass =
            Pass { kernels: self, range, pages, copies, held, held_sent: 0, read: 0, ends };
        pass.send_rest(Some(classifier));
        true
    }

    /// The bucket of the held element with this index, given that of the one before it.
    fn bucket_of_held(
        &mut self,
        classifier: Classifier<'_>,
        index: usize,
        before: Bucket,
    ) -> Bucket {
        match classifier {
            Classifier::Splitters { positions, sets_ties_aside } => {
                // All elements with one key must meet in one bucket, which is that of its first splitter.
                let is_first = index == 0 || self.is_less(positions[index - 1], positions[index]);
                let own = if sets_ties_aside { 2 * index + 1 } else { index };
                if is_first { own as Bucket } else { before }
            }
            Classifier::Outlines { model, skipped, classify } => {
                let mut bucket = [0];
                classify(&[self.outline(model, model, skipped)], &mut bucket);
                bucket[0]
            }
        }
    }
}

/// A distribution under way. Dropping it, on return or in a panic, completes it.
struct Pass<'a, 'k> {
    kernels: &'a mut Kernels<'k>,
    range: Range<usize>,
    pages: Pages<'a>,
    /// The live copies of the held elements, in the classifier's order.
    copies: Span,
    /// Those elements in the order of their positions, and how many of their stale copies have been sent.
    held: &'a mut [Held],
    held_sent: usize,
    /// How many elements of the part have been sent.
    read: usize,
    ends: &'a mut [usize],
}

impl Pass<'_, '_> {
    /// Sends all unread elements. With no `classifier`, it runs none of the user's code.
    #[inline(never)]
    fn send_rest(&mut self, classifier: Option<Classifier<'_>>) {
        while self.read < self.range.len() {
            let next_held =
                self.held.get(self.held_sent).map_or(self.range.len(), |held| held.position);
            let len = (next_held - self.read).clamp(1, BATCH);
            let batch = Span { start: self.kernels.at(self.range.start + self.read), len };
            let buckets = &mut [0; BATCH][..len];
            if next_held == self.read {
                let held = &mut self.held[self.held_sent];
                (buckets[0], held.place) = (held.bucket, self.pages.count(held.bucket));
                self.held_sent += 1;
            } else if let Some(classifier) = classifier {
                // SAFETY: the batch is unread, and ends before the next stale copy.
                unsafe { self.classify(classifier, batch, buckets) };
            }
            // SAFETY: these are the next elements of the part, and each has a bucket.
            unsafe { self.pages.send(self.kernels.loops, batch, buckets) };
            self.read += len;
        }
    }

    /// # Safety
    /// `batch` has a live element for each of `buckets`, which are 0. None of them is held.
    #[inline(always)]
    unsafe fn classify(&mut self, classifier: Classifier<'_>, batch: Span, buckets: &mut [Bucket]) {
        match classifier {
            // SAFETY: the copies are live, apart from the batch, and as many as `distribute` has checked.
            Classifier::Splitters { sets_ties_aside, .. } => unsafe {
                self.kernels.loops.classify(batch, self.copies, sets_ties_aside, buckets)
            },
            // SAFETY: the caller's conditions are the same.
            Classifier::Outlines { skipped, classify, .. } => unsafe {
                self.with_outlines(batch, skipped, &mut |outlines| classify(outlines, buckets))
            },
        }
    }

    /// It is a function of its own, so that only keys that are read take its stack.
    ///
    /// # Safety
    /// `batch` has up to `BATCH` live elements, and the first held one is the model.
    #[inline(never)]
    unsafe fn with_outlines(&mut self, batch: Span, skipped: usize, work: &mut dyn FnMut(&[u64])) {
        let outlines = &mut [0; BATCH][..batch.len];
        // SAFETY: the first copy is the model's live one.
        unsafe { self.kernels.loops.read_outlines(batch, self.copies.start, skipped, outlines) };
        work(outlines);
    }
}

impl Drop for Pass<'_, '_> {
    fn drop(&mut self) {
        self.send_rest(None);
        let size = self.kernels.element_size();
        let start = self.range.start;
        // SAFETY: all elements have been sent, so the pages fill the part exactly. Each stale copy is then at the
        // place in its bucket that was noted, and its live one takes over.
        unsafe {
            self.pages.gather(self.ends);
            for held in &*self.held {
                let bucket = self.pages.index_of(held.bucket);
                let position = self.ends[bucket] - self.pages.count(held.bucket) + held.place;
                debug_assert!(position < self.ends[bucket] && position < self.range.len());
                let live = self.copies.start.add(held.copy * size);
                ptr::copy_nonoverlapping(live, self.kernels.at(start + position), size);
            }
        }
        self.ends.iter_mut().for_each(|end| *end += start);
    }
}
