//! Putting elements into an order that was worked out without moving them.

use super::moves::copy_long;
use super::scratch::StackBytes;
use super::span::Span;
use crate::tuning::IS_COMPACT;
use core::mem::MaybeUninit;
use core::ptr;

/// How much of one element `permute` keeps on the stack. Copies of this size run at full speed.
const SLAB_BYTES: usize = if IS_COMPACT { 128 } else { 1024 };

/// Rearranges `v` by following cycles, which moves each element once. Each entry of `table` names the `source` of
/// the element for its place, and `set_source` makes it name another.
///
/// # Safety
/// The table names each position of `v` once, and neither function panics.
#[inline(never)]
pub unsafe fn permute<T, E>(
    v: &mut [T],
    table: &mut [E],
    source: impl Fn(&E) -> usize,
    set_source: impl Fn(&mut E, usize),
) {
    let mut slab = StackBytes::<SLAB_BYTES>::new();
    let spare = Span { start: slab.slots::<u8>().as_mut_ptr().cast(), len: SLAB_BYTES };
    let (table, base) = (&mut table[..v.len()], v.as_mut_ptr());
    let place = |position: usize| base.wrapping_add(position).cast();
    // SAFETY: the places are the elements of `v`, and the slab is apart from those.
    unsafe { follow_cycles(table, source, set_source, place, size_of::<T>(), spare) }
}

/// Does [`permute`] for elements or pages of `size` bytes, each of which lies at its `place`.
///
/// # Safety
/// The table names each of its indices once, and no function panics. The places and the `spare` bytes, of which there
/// are some, are writable and apart from each other.
#[inline(always)]
pub unsafe fn follow_cycles<E>(
    table: &mut [E],
    source: impl Fn(&E) -> usize,
    set_source: impl Fn(&mut E, usize),
    place: impl Fn(usize) -> *mut u8,
    size: usize,
    spare: Span,
) {
    for first in 0..table.len() {
        if source(&table[first]) == first {
            continue;
        }
        // What is larger than the spare bytes goes round its cycle one piece at a time.
        for piece in 0..size.div_ceil(spare.len) {
            let offset = piece * spare.len;
            let bytes = (size - offset).min(spare.len);
            let mut hole = first;
            // SAFETY: a permutation's cycle visits no place twice and returns to `first`, so each piece is
            // overwritten only after it has been copied.
            unsafe {
                let at = |position: usize| place(position).add(offset);
                copy_long(at(first), spare.start, bytes);
                loop {
                    let next = source(&table[hole]);
                    debug_assert!(next < table.len() && next != hole);
                    if offset + bytes == size {
                        set_source(&mut table[hole], hole);
                    }
                    if next == first {
                        break;
                    }
                    copy_long(at(next), at(hole), bytes);
                    hole = next;
                }
                copy_long(spare.start, at(hole), bytes);
            }
        }
    }
}

/// Puts `v` into the order of the entries that `table` begins with, and may overwrite all of that. If the elements
/// fit there, they are copied over it and then back. Unlike following cycles, that makes no load wait for another.
///
/// # Safety
/// As for [`permute`], for the first `v.len()` entries.
#[inline(always)]
pub unsafe fn arrange<T, E>(
    v: &mut [T],
    table: &mut [MaybeUninit<E>],
    source: impl Fn(&MaybeUninit<E>) -> usize,
    set_source: impl Fn(&mut MaybeUninit<E>, usize),
) {
    let (len, size) = (v.len(), size_of::<T>());
    debug_assert!(len <= table.len());
    if len * size > size_of_val(table) {
        // SAFETY: the caller's conditions are the same.
        return unsafe { permute(v, table, source, set_source) };
    }
    let (base, table) = (v.as_mut_ptr(), table.as_mut_ptr());
    let bytes = table.cast::<u8>();
    // SAFETY: wider elements go in from the end and others from the start, so each overwrites only
    // entries that have been read.
    unsafe {
        for i in 0..len {
            let place = if size > size_of::<E>() { len - 1 - i } else { i };
            let source = source(&*table.add(place));
            debug_assert!(source < len);
            ptr::copy_nonoverlapping(base.add(source).cast(), bytes.add(place * size), size);
        }
        ptr::copy_nonoverlapping(bytes, base.cast(), len * size);
    }
}
