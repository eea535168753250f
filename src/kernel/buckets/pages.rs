//! The memory of a distribution, which needs little more than one page for each bucket.
//!
//! A *page* holds a fixed number of elements of one bucket, in the order of the input. It lies in a *frame*. The
//! buffer has the first frames, one for each bucket, and the part itself is cut into all further ones. When a
//! page is full, its bucket opens another in the next frame. By then a page's worth of elements more has been
//! read, so that frame is free.
//!
//! ```text
//! frames:  [ 0 | 1 | 2 | 3 ] spare     [ 4 | 5 | 6 | free | unread ... ]
//!          buffer                      part
//! ```
//!
//! In the end the pages change frames, so that each bucket's full ones are together and in order, and its open one
//! is in the buffer. Each bucket then moves to its exact place.

use super::Bucket;
use super::loops::OpenPage;
use crate::kernel::Span;
use crate::kernel::loops::Loops;
use crate::kernel::memory::permute::follow_cycles;
use core::alloc::Layout;
use core::ptr;

/// Longer pages are copied no faster, and take more of the cache.
const PAGE_BYTES: usize = 8192;

/// The two tables that have an entry for each frame get this share of the memory, and the pages the rest.
const TABLE_SHARE: usize = 4;
const BYTES_PER_FRAME: usize = size_of::<Bucket>() + size_of::<u32>();

pub struct Pages<'a> {
    part: Span,
    size: usize,
    page_len: usize,
    /// The frames in the buffer. There is one more, which is spare.
    first_frames: *mut u8,
    /// For each bucket, its open page and the number of its full ones.
    open: &'a mut [OpenPage],
    full: &'a mut [u32],
    /// For each frame, the bucket of its page. The first `used` have one.
    owners: &'a mut [Bucket],
    used: usize,
    /// For each frame, the frame of the page that belongs there in the end.
    sources: &'a mut [u32],
}

impl Pages<'_> {
    /// Returns `None` if the `free` bytes are too few.
    ///
    /// # Safety
    /// Nothing else uses those while the result lives. The number of `buckets` is a power of two.
    pub unsafe fn new(part: Span, element: Layout, buckets: usize, mut free: Span) -> Option<Self> {
        let size = element.size();
        // SAFETY: the caller lends these bytes.
        let (open, full) = unsafe { (free.take_table(buckets)?, free.take_table(buckets)?) };
        let table_bytes = free.len / TABLE_SHARE;
        let longest = (free.len - table_bytes) / (buckets + 1) / size;
        let shortest = part.len / (table_bytes / BYTES_PER_FRAME).max(1) + 2;
        // With an odd length, pages that fill in step do not share the sets of a cache.
        let page_len = ((PAGE_BYTES / size).max(shortest).min(longest).checked_sub(1)?) | 1;
        let frames = buckets + part.len / page_len;
        u32::try_from(frames).ok()?;
        let first_frames = free.take(element, (buckets + 1) * page_len)?.start;
        // SAFETY: as above.
        let (sources, owners) = unsafe { (free.take_table(frames)?, free.take_table(frames)?) };
        let mut pages =
            Pages { part, size, page_len, first_frames, open, full, owners, used: 0, sources };
        (0..buckets).for_each(|bucket| pages.open_page(bucket));
        Some(pages)
    }

    /// A classifier may name a bucket that there is not. Another then stands for it.
    #[inline(always)]
    pub fn index_of(&self, bucket: Bucket) -> usize {
        usize::from(bucket) & (self.open.len() - 1)
    }

    /// How many elements have been sent to `bucket`.
    pub fn count(&self, bucket: Bucket) -> usize {
        let index = self.index_of(bucket);
        let room = (self.open[index].end.addr() - self.open[index].next.addr()) / self.size;
        (self.full[index] as usize + 1) * self.page_len - room
    }

    fn page_bytes(&self) -> usize {
        self.page_len * self.size
    }

    fn frame(&self, frame: usize) -> *mut u8 {
        match frame.checked_sub(self.open.len()) {
            None => self.first_frames.wrapping_add(frame * self.page_bytes()),
            Some(in_part) => {
                debug_assert!((in_part + 1) * self.page_len <= self.part.len);
                self.part.start.wrapping_add(in_part * self.page_bytes())
            }
        }
    }

    fn open_page(&mut self, bucket: usize) {
        let next = self.frame(self.used);
        self.open[bucket] = OpenPage { next, end: next.wrapping_add(self.page_bytes()) };
        self.owners[self.used] = bucket as Bucket;
        self.used += 1;
    }

    /// Copies each element of `batch` to its bucket.
    ///
    /// # Safety
    /// They are the first elements of the part that have not been sent, and `loops` are those of their type. There is a
    /// bucket for each.
    #[inline(always)]
    pub unsafe fn send(&mut self, loops: &dyn Loops, batch: Span, buckets: &mut [Bucket]) {
        debug_assert!(batch.len == buckets.len());
        buckets.iter_mut().for_each(|bucket| *bucket = self.index_of(*bucket) as Bucket);
        let mut sent = 0;
        // SAFETY: each open page has room, since a full one is replaced at once. Its frame is in the buffer, or
        // among the elements that were sent before it was opened, and so is apart from the rest of the batch.
        while let Some(last) = unsafe {
            loops.fill_pages(batch.start.add(sent * self.size), &buckets[sent..], self.open)
        } {
            let bucket = usize::from(buckets[sent + last]);
            self.full[bucket] += 1;
            self.open_page(bucket);
            sent += last + 1;
        }
    }

    /// Puts the buckets into the part one after the other, and notes where in it each `ends`.
    ///
    /// # Safety
    /// All elements of the part have been sent, and there is an entry for each bucket.
    pub unsafe fn gather(&mut self, ends: &mut [usize]) {
        self.find_sources(ends);
        let sources = &mut core::mem::take(&mut self.sources)[..self.used];
        let bytes = self.page_bytes();
        let spare =
            Span { start: self.first_frames.wrapping_add(self.open.len() * bytes), len: bytes };
        let set_source = |entry: &mut u32, source: usize| *entry = source as u32;
        // SAFETY: `find_sources` names each used frame once, and the spare one is none of those.
        unsafe {
            follow_cycles(
                sources,
                |&entry| entry as usize,
                set_source,
                |frame| self.frame(frame),
                bytes,
                spare,
            )
        };
        let mut end = self.part.len;
        let mut frames_end = self.used - self.open.len();
        for bucket in (0..self.open.len()).rev() {
            let count = self.count(bucket as Bucket);
            let full = self.full[bucket] as usize;
            let (start, first_frame) = (end - count, frames_end - full);
            debug_assert!(first_frame * self.page_len <= start);
            let full_bytes = full * self.page_bytes();
            // SAFETY: the counts add up to the part. A bucket only moves towards the end, over frames whose
            // buckets have moved already.
            unsafe {
                let home = self.part.start.add(start * self.size);
                ptr::copy(self.part.start.add(first_frame * self.page_bytes()), home, full_bytes);
                let open_bytes = count * self.size - full_bytes;
                ptr::copy_nonoverlapping(self.frame(bucket), home.add(full_bytes), open_bytes);
            }
            ends[bucket] = end;
            (end, frames_end) = (start, first_frame);
        }
    }

    /// Fills in `sources`. It keeps the frame for the next page of each bucket in `targets`.
    fn find_sources(&mut self, targets: &mut [usize]) {
        let mut frames_end = self.open.len();
        for (target, &full) in targets.iter_mut().zip(&*self.full) {
            *target = frames_end;
            frames_end += full as usize;
        }
        // Frames were used in turn, so a bucket's pages come in their order here.
        for frame in 0..self.used {
            let bucket = usize::from(self.owners[frame]);
            let is_open =
                self.open[bucket].end == self.frame(frame).wrapping_add(self.page_bytes());
            self.sources[if is_open { bucket } else { targets[bucket] }] = frame as u32;
            targets[bucket] += 1;
        }
    }
}
