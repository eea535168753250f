//! The loops that read text keys. They are only compiled for such keys.

use super::prefix::Prefix;
use crate::kernel::keys::path::Spelling;
use crate::kernel::loops::Typed;
use crate::kernel::memory::permute::{gather_over, permute};
use crate::kernel::{Comparator, Readable, Span, is_path};
use core::hint::black_box;
use core::slice::from_raw_parts_mut;

/// So many keys are loaded together, if they may be beyond the cache. Reading words branches on their bytes,
/// and so would wait for each miss in turn.
const BLOCK: usize = 64;

/// For each method, `v` holds elements that nothing else uses meanwhile. An entry has one of their
/// positions in the bits of `mask`, and a word above those.
pub trait WordLoops {
    /// Does [`Kernels::has_readable_text`](crate::kernel::Kernels::has_readable_text).
    unsafe fn are_readable(&mut self, v: Span) -> bool;

    /// Does [`WordTable::read`](super::WordTable::read).
    unsafe fn read(
        &mut self,
        v: Span,
        entries: &mut [u64],
        mask: u64,
        depth: usize,
        has_stalled: bool,
        are_far: bool,
    ) -> Prefix;

    /// Puts the elements in the order of the entries that `table` begins with, which name each of them once.
    /// All of the table may be overwritten.
    unsafe fn arrange(&mut self, v: Span, table: Span, mask: u64);
}

impl<T, C: Comparator<T>> WordLoops for Typed<T, C> {
    unsafe fn are_readable(&mut self, v: Span) -> bool {
        // SAFETY: the caller lends these elements.
        let (v, mut spelling): (&[T], _) = (unsafe { v.slice() }, Spelling::new());
        !is_path::<C::Key>() || v.iter().all(|element| spelling.admits(self.0.key(element).bytes()))
    }

    unsafe fn read(
        &mut self,
        v: Span,
        entries: &mut [u64],
        mask: u64,
        depth: usize,
        has_stalled: bool,
        are_far: bool,
    ) -> Prefix {
        // SAFETY: the caller lends these elements.
        let v: &[T] = unsafe { v.slice() };
        let mut key_of = |entry: u64| self.0.key(&v[(entry & mask) as usize]);
        let (middle, first) = (key_of(entries[entries.len() / 2]), key_of(entries[0]));
        let (mut prefix, model) =
            Prefix::choose([middle.bytes(), first.bytes()], depth, has_stalled);
        let loads_ahead = !C::MAKES_KEYS && are_far;
        for block in entries.chunks_mut(BLOCK) {
            if loads_ahead {
                for &entry in &*block {
                    black_box(key_of(entry).bytes().get(depth).copied());
                }
            }
            for entry in block {
                *entry = prefix.word(key_of(*entry).bytes(), model, is_path::<C::Key>()) & !mask
                    | *entry & mask;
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
                let source = |entry: &u64| (entry & mask) as usize;
                permute(v, from_raw_parts_mut(table, len), source, |entry, source| {
                    *entry = source as u64
                });
            }
        }
    }
}
