//! The table that says where each page of the slice lies, while long runs are merged.
//!
//! The slice is cut into *frames* of one length. A *page* is the elements that belong in one frame, and is *at home* if it
//! lies there. A [merge through pages](crate::kernel::merge::paged) leaves its output in whichever frames were free, and
//! one permutation brings all pages home when the [`Kernels`] are dropped.
//!
//! Between two merges, each page lies in some frame of the slice. So the slice owns all its elements as usual, and a
//! kernel that knows nothing of pages merely finds them in another order.

use super::permute::follow_cycles;
use crate::kernel::{Kernels, Span, check};
use core::alloc::Layout;
use core::ops::Range;

/// The chains of a merge through pages. A fourth would not find registers for its cursors on x86-64.
pub const MAX_CHAINS: usize = 3;

/// The frames that a merge needs in the buffer, which is as many as can be partly empty. A chain has the first and last
/// unread page of each run, and one of the output. Each end of the whole range has one of the input and one of the output.
pub const SPARE_FRAMES: usize = 5 * MAX_CHAINS + 4;

/// One entry of the table.
#[derive(Clone, Copy, Default)]
pub struct Page {
    /// Where the page lies. These name each frame once. The last page is never whole, and never leaves its home.
    pub frame: u32,
    /// During a merge, where the output's page of the same number lies, and how much of this one is unread.
    pub output: u32,
    pub unread: u32,
}

/// The entries lie in what was the end of the buffer. There are none if the slice has not been cut into pages.
#[derive(Clone, Copy)]
pub struct PageTable {
    pages: *mut Page,
    pub count: usize,
    pub page_len: usize,
}

impl PageTable {
    pub const NONE: PageTable = PageTable { pages: core::ptr::null_mut(), count: 0, page_len: 0 };
}

impl Kernels<'_> {
    /// Cuts the slice into pages of `page_len`, if the buffer as it is has room for their table and the spare frames. The
    /// buffer is then shorter by the table, and grows no more. Returns whether there are pages, which may be older ones.
    pub fn cut_into_pages(&mut self, page_len: usize) -> bool {
        if self.has_pages() {
            return true;
        }
        check(page_len > 0);
        let count = self.len / page_len + 1;
        // One entry more leaves room to align the others.
        let table_bytes = (count + 1).saturating_mul(size_of::<Page>());
        let kept = self.buffer.len.saturating_sub(table_bytes.div_ceil(self.element_size()));
        if kept / SPARE_FRAMES < page_len || i32::try_from(count.max(page_len)).is_err() {
            return false;
        }
        let slots = self.buffer_beyond(kept, Layout::new::<Page>());
        check(slots.len >= count);
        let pages = slots.start.cast::<Page>();
        for page in 0..count {
            // SAFETY: the free end of the buffer has these aligned slots.
            unsafe { pages.add(page).write(Page { frame: page as u32, ..Page::default() }) };
        }
        self.allocate_at_most(0);
        self.buffer.len = kept;
        self.table = PageTable { pages, count, page_len };
        true
    }

    #[inline(always)]
    pub fn has_pages(&self) -> bool {
        self.table.page_len > 0
    }

    /// Where the element lies that will be at `position` once all pages are at home. It panics unless there are pages.
    #[inline]
    pub fn locate(&mut self, position: usize) -> usize {
        check(position < self.len);
        let (page_len, pages) = (self.table.page_len, self.pages());
        pages[position / page_len].frame as usize * page_len + position % page_len
    }

    /// Whether each page that has some of `range` is at home.
    pub fn is_at_home(&mut self, range: Range<usize>) -> bool {
        let page_len = self.table.page_len;
        self.span(&range);
        !self.has_pages()
            || (range.start / page_len..range.end.div_ceil(page_len))
                .all(|page| self.pages()[page].frame as usize == page)
    }

    #[inline(always)]
    pub(in crate::kernel) fn pages(&mut self) -> &mut [Page] {
        check(self.has_pages());
        // SAFETY: `cut_into_pages` wrote so many entries, and took their memory out of the buffer for good.
        unsafe { core::slice::from_raw_parts_mut(self.table.pages, self.table.count) }
    }

    fn bring_pages_home(&mut self) {
        let (base, bytes) = (self.base, self.table.page_len * self.element_size());
        let spare = Span { start: self.buffer.start, len: bytes };
        let set_frame = |page: &mut Page, frame: usize| page.frame = frame as u32;
        debug_assert!(self.table.page_len <= self.buffer.len);
        let address = |frame: usize| base.wrapping_add(frame * bytes);
        // SAFETY: the table names each frame once, and only whole ones are not their own. The buffer is free, and holds
        // a page.
        unsafe {
            follow_cycles(
                self.pages(),
                |page| page.frame as usize,
                set_frame,
                address,
                bytes,
                spare,
            )
        }
    }
}

impl Drop for Kernels<'_> {
    #[inline(never)]
    fn drop(&mut self) {
        if self.has_pages() {
            self.bring_pages_home();
        }
    }
}
