//! The loops that read text keys. They are only compiled for such keys.

use super::prefix::Prefix;
use crate::kernel::loops::Typed;
use crate::kernel::memory::permute::{Permutation, gather_over, permute};
use crate::kernel::{Comparator, Readable, Span};
use crate::tuning::CACHED_KEYS;
use core::hint::black_box;
use core::slice::from_raw_parts_mut;

/// So many keys are loaded together, if they may be beyond the cache. Reading words branches on their bytes,
/// and so would wait for each miss in turn.
const BLOCK: usize = 64;

/// Entries that each have a word in their top bits, and a position in those of `mask`.
pub struct Entries<'a> {
    pub all: &'a mut [u64],
    pub mask: u64,
}

impl Permutation for Entries<'_> {
    #[inline(always)]
    fn source(&self, position: usize) -> usize {
        (self.all[position] & self.mask) as usize
    }

    #[inline(always)]
    fn settle(&mut self, position: usize) {
        self.all[position] = position as u64;
    }
}

/// For each method, `v` holds elements that nothing else uses meanwhile.
pub trait WordLoops {
    /// Does [`WordTable::read`](super::WordTable::read).
    unsafe fn read(
        &mut self,
        v: Span,
        entries: Entries<'_>,
        depth: usize,
        has_stalled: bool,
    ) -> Prefix;

    /// Puts the elements in the order of the entries that `table` begins with, which name each of them once.
    /// All of the table may be overwritten.
    unsafe fn arrange(&mut self, v: Span, table: Span, mask: u64);
}

impl<T, C: Comparator<T>> WordLoops for Typed<T, C> {
    unsafe fn read(
        &mut self,
        v: Span,
        Entries { all, mask }: Entries<'_>,
        depth: usize,
        has_stalled: bool,
    ) -> Prefix {
        // SAFETY: the caller lends these elements.
        let v: &[T] = unsafe { v.slice() };
        let mut key_of = |entry: u64| self.0.key(&v[(entry & mask) as usize]);
        let (middle, first) = (key_of(all[all.len() / 2]), key_of(all[0]));
        let (mut prefix, model) =
            Prefix::choose([middle.bytes(), first.bytes()], depth, has_stalled);
        let loads_ahead = !C::MAKES_KEYS && v.len() > CACHED_KEYS;
        for block in all.chunks_mut(BLOCK) {
            if loads_ahead {
                for &entry in &*block {
                    black_box(key_of(entry).bytes().get(depth).copied());
                }
            }
            for entry in block {
                *entry = prefix.word(key_of(*entry).bytes(), model) & !mask | *entry & mask;
            }
        }
        prefix
    }

    unsafe fn arrange(&mut self, v: Span, table: Span, mask: u64) {
        debug_assert!(v.len <= table.len);
        let (len, slots, table) = (v.len, table.len, table.start.cast::<u64>());
        // SAFETY: the caller lends the elements and the table, which is a permutation of them.
        unsafe {
            let v: &mut [T] = v.slice();
            if size_of_val(v) <= slots * size_of::<u64>() {
                gather_over(v, table, |entry| (entry.read() & mask) as usize);
            } else {
                permute(v, &mut Entries { all: from_raw_parts_mut(table, len), mask });
            }
        }
    }
}
