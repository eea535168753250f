//! The loops that read text keys. They are only compiled for such keys.

use super::prefix::Prefix;
use crate::kernel::keys::path::{Spelling, is_plain_under, odd_root};
use crate::kernel::memory::permute::arrange;
use crate::kernel::orders::FirstByteFirst;
use crate::kernel::typed::Typed;
use crate::kernel::{Comparator, Readable, Span, is_path};
use core::hint::black_box;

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

    /// Whether the element at position `a` is less than that at `b`.
    unsafe fn is_less_at(&mut self, v: Span, a: usize, b: usize) -> bool;

    /// Puts the elements in the order of the entries that `table` begins with, which name each of them once.
    /// All of the table may be overwritten.
    unsafe fn arrange(&mut self, v: Span, table: Span, mask: u64);
}

impl<T, C: Comparator<T>> WordLoops for Typed<T, C> {
    unsafe fn are_readable(&mut self, v: Span) -> bool {
        // SAFETY: the caller lends these elements.
        let v: &[T] = unsafe { v.slice() };
        let (true, [first, ..]) = (is_path::<C::Key>(), v) else { return true };
        let first = self.0.key(first);
        let (root, mut spelling) = (odd_root(first.bytes()), Spelling::new());
        v.iter().all(|element| match (root, self.0.key(element).bytes()) {
            ([], path) => spelling.admits(path),
            (root, path) => is_plain_under(root, path),
        })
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
        let middle = key_of(entries[entries.len() / 2]);
        let first = key_of(entries[0]);
        let (mut prefix, model) =
            Prefix::choose([middle.bytes(), first.bytes()], depth, has_stalled);
        // Touching a block of keys first lets their cache misses overlap. That saves a fifth of the time for 50,000 strings.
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

    unsafe fn is_less_at(&mut self, v: Span, a: usize, b: usize) -> bool {
        // SAFETY: the caller lends these elements.
        let v: &[T] = unsafe { v.slice() };
        match is_path::<C::Key>() {
            true => FirstByteFirst(&mut self.0).is_less(&v[a], &v[b]),
            false => self.0.is_less(&v[a], &v[b]),
        }
    }

    unsafe fn arrange(&mut self, v: Span, table: Span, mask: u64) {
        // SAFETY: the caller lends the elements and the table, which begins with a permutation of them.
        unsafe {
            arrange::<T, u64>(
                v.slice(),
                table.slice(),
                |entry| (entry.assume_init() & mask) as usize,
                |entry, source| _ = entry.write(source as u64),
            );
        }
    }
}
