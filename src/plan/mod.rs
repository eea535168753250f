//! What to do, decided from positions, lengths and a few probes. It is safe code. Apart from the start
//! of a sort, it is compiled once for all element types.
//!
//! This is where the engine is chosen. Each has the same functions:
//!
//! - `sort_short` sorts up to `MAX_SHORT` elements, and `sort_unordered` does if they are in no order;
//! - `start` sorts as much of a longer slice as it can with little to set up;
//! - `sort` does the rest;
//! - `narrow` helps a partial sort.
#![forbid(unsafe_code)]

mod budget;
#[cfg(compact)]
mod compact;
#[cfg(not(compact))]
mod full;
mod merge;
mod partitions;
mod powersort;
mod words;

#[cfg(compact)]
use compact as chosen;
#[cfg(not(compact))]
use full as chosen;

pub use chosen::{MAX_SHORT, narrow, sort, sort_short, start};
pub use merge::{merge, merge_runs};

use crate::kernel::{ByWord, Kernels, Scratch, WordEntry};
use core::mem::MaybeUninit;

/// Sorts a table of words, in one instance of the engine for all types of string.
#[inline(never)]
fn sort_entries<'table>(
    entries: &mut [WordEntry<'table>],
    buffer: &mut [MaybeUninit<WordEntry<'table>>],
    order: &mut ByWord,
) {
    if entries.len() <= MAX_SHORT {
        return chosen::sort_unordered(entries, order);
    }
    let sorted = start(entries, buffer, order);
    if sorted < entries.len() {
        let scratch = &mut Scratch::new(buffer, 0);
        sort::<WordEntry<'_>, ByWord>(&mut Kernels::new(entries, scratch, order), sorted);
    }
}
