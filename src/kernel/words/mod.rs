//! A table of words that stands for elements with text keys.
//!
//! The table lies in the buffer. An entry is one `u64`: an element's position in the low bits, and as much of a
//! word of its key as fits above. The slice owns all its elements while keys are read and entries are sorted,
//! so a panic needs no clean-up. Each element then moves once.

mod loops;
mod prefix;

pub use loops::WordLoops;
pub use prefix::Prefix;

use super::{Comparator, Kernels, Span, check};
use crate::tuning::CACHED_KEYS;
use core::alloc::Layout;
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ops::Range;
use core::slice::from_raw_parts_mut;

/// Outside this module an entry can be moved, but not made or copied; and `'table` keeps it from moving to
/// another table. So a table always holds each position once.
#[repr(transparent)]
pub struct WordEntry<'table>(u64, PhantomData<fn(&'table ()) -> &'table ()>);

/// The order of the words of entries. It holds the mask of their positions.
#[derive(Clone, Copy)]
pub struct ByWord(u64);

impl Comparator<WordEntry<'_>> for ByWord {
    type Key = ();

    #[inline(always)]
    fn is_less(&mut self, a: &WordEntry<'_>, b: &WordEntry<'_>) -> bool {
        a.0 | self.0 < b.0
    }
}

/// The way from the entries of one table to their elements.
pub struct WordTable<'a, 'table> {
    elements: Span,
    mask: u64,
    /// Whether the whole slice has so many keys that these are unlikely to be in the cache.
    are_far: bool,
    loops: &'a mut dyn WordLoops,
    table: PhantomData<WordEntry<'table>>,
}

impl<'table> WordTable<'_, 'table> {
    #[inline]
    pub fn by_word(&self) -> ByWord {
        ByWord(self.mask)
    }

    /// Gives each of some `entries` the word of its key from byte `depth` on. If the last read `has_stalled`
    /// on them, this one is sure to tell some apart or find them equal.
    #[inline]
    pub fn read(
        &mut self,
        entries: &mut [WordEntry<'table>],
        depth: usize,
        has_stalled: bool,
    ) -> Prefix {
        check(!entries.is_empty());
        // SAFETY: an entry is a `u64`, whose position the loop keeps. The elements are the slice's.
        unsafe {
            let entries = from_raw_parts_mut(entries.as_mut_ptr().cast(), entries.len());
            self.loops.read(self.elements, entries, self.mask, depth, has_stalled, self.are_far)
        }
    }

    /// How many bytes the keys with this entry's word have in common. It is
    /// `None` if they are equal.
    #[inline]
    pub fn agreed_len(&self, entry: &WordEntry<'table>, prefix: Prefix) -> Option<usize> {
        prefix.agreed_len(entry.0, self.mask.leading_zeros())
    }

    /// Compares the elements themselves.
    #[inline]
    pub fn is_less(&mut self, a: &WordEntry<'table>, b: &WordEntry<'table>) -> bool {
        let [a, b] = [a, b].map(|entry| (entry.0 & self.mask) as usize);
        debug_assert!(a < self.elements.len && b < self.elements.len);
        // SAFETY: the entries of this table name elements of its range.
        a != b && unsafe { self.loops.is_less_at(self.elements, a, b) }
    }
}

impl Kernels<'_> {
    /// Whether the words of the keys in `range` have the order of those. That only fails for oddly spelled paths.
    #[inline]
    pub fn has_readable_text(&mut self, range: Range<usize>) -> bool {
        let v = self.span(&range);
        // SAFETY: these are elements of the slice.
        unsafe { self.loops.word_loops().are_readable(v) }
    }

    /// Has `sort` put a table for `range` in order, and rearranges the elements to match. It also gets the rest
    /// of the buffer. Returns false, having done nothing, if that would be fewer than `spare` entries. It
    /// panics unless the keys are text.
    #[inline(always)]
    pub fn sort_by_words(
        &mut self,
        range: Range<usize>,
        spare: usize,
        sort: impl for<'table> FnOnce(
            &mut WordTable<'_, 'table>,
            &mut [WordEntry<'table>],
            &mut [MaybeUninit<WordEntry<'table>>],
        ),
    ) -> bool {
        let elements = self.span(&range);
        let (len, slots) = (elements.len, self.buffer_beyond(0, Layout::new::<u64>()));
        if len.saturating_add(spare) > slots.len || u32::try_from(len).is_err() {
            return false;
        }
        let (table, mask) = (slots.start.cast::<u64>(), (len as u64).next_power_of_two() - 1);
        let loops = self.loops.word_loops();
        let are_far = self.len > CACHED_KEYS;
        // SAFETY: the buffer has these slots, of which the first `len` are written before they are
        // lent. `sort` can only permute those, so they name each element once.
        unsafe {
            (0..len).for_each(|position| table.add(position).write(position as u64));
            sort(
                &mut WordTable { elements, mask, are_far, loops, table: PhantomData },
                from_raw_parts_mut(table.cast(), len),
                from_raw_parts_mut(table.add(len).cast(), slots.len - len),
            );
            self.loops.word_loops().arrange(elements, slots, mask);
        }
        true
    }
}
