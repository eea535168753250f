//! Sorting a part with text keys by a table of their words. It is compiled once for all types of string.
//!
//! A *pass* reads a word of each key, and sorts the table by those. Entries whose words are equal form a
//! *group*, which gets a pass of its own further into the keys. A tiny group is compared instead.

use super::budget::{Budget, waste};
use super::{MAX_SHORT, sort_unordered, start};
use crate::kernel::{ByWord, Comparator, Kernels, Scratch, WordEntry, WordTable, insert_all};
use crate::tuning::{BUFFER_DIVISOR, MAX_UNPLANNED};
use core::mem::MaybeUninit;
use core::ops::Range;

const ENTRY_BYTES: usize = size_of::<WordEntry<'_>>();

/// So few keys take less time to compare than to read again.
const MAX_COMPARED: usize = 4;

/// A group of up to so many is scanned first. For a longer one, a pass finds equal keys as fast.
const MAX_SCANNED: usize = 32;

/// The most passes that an element takes part in, which bounds the time and the recursion. Even where
/// each word tells only two bits, as in a binary tree of long names, that suffices for 2³² keys.
const MAX_PASSES: usize = 16;

/// The entries that a table of `len` needs as the buffer for its own sort.
fn spare_len(len: usize) -> usize {
    len.min(MAX_UNPLANNED).max(len / BUFFER_DIVISOR)
}

/// The longest part that the memory may allow.
pub fn capacity(kernels: &Kernels<'_>) -> usize {
    let slots = kernels.potential() * kernels.element_size() / ENTRY_BYTES;
    let beside_a_share = slots / (BUFFER_DIVISOR + 1) * BUFFER_DIVISOR;
    beside_a_share.min(slots - MAX_UNPLANNED.min(slots / 2))
}

/// Sorts `range`, which is not empty, as far as the memory and the budget allow. Returns the elements that must
/// still be sorted among themselves.
#[inline(never)]
pub fn sort(kernels: &mut Kernels<'_>, budget: &mut Budget, range: Range<usize>) -> Range<usize> {
    let (len, spare) = (range.len(), spare_len(range.len()));
    if !budget.try_spend(len) {
        return range;
    }
    // With room for all elements too, they can be gathered in the end.
    kernels.reserve(len.max(((len + spare) * ENTRY_BYTES).div_ceil(kernels.element_size())));
    let mut unsorted = range.clone();
    kernels.sort_by_words(range.clone(), spare, |table, entries, buffer| {
        let mut sorter = Sorter { table, buffer, budget, unsorted: None };
        sorter.pass(entries, Group { start: range.start, depth: 0, passes: 0, has_stalled: false });
        unsorted = sorter.unsorted.unwrap_or(range.end..range.end);
    });
    // The passes were only wasted on what is still unsorted.
    budget.earn(len - unsorted.len());
    unsorted
}

/// What is known about some entries whose order is open.
#[derive(Clone, Copy)]
struct Group {
    /// Where the first of their elements will be.
    start: usize,
    /// How many bytes their keys have in common.
    depth: usize,
    passes: usize,
    /// Whether they were the greater part of the last pass.
    has_stalled: bool,
}

struct Sorter<'a, 'b, 'table> {
    table: &'a mut WordTable<'b, 'table>,
    buffer: &'a mut [MaybeUninit<WordEntry<'table>>],
    budget: &'a mut Budget,
    /// From the first group that was given up to the last.
    unsorted: Option<Range<usize>>,
}

impl<'table> Sorter<'_, '_, 'table> {
    fn pass(&mut self, entries: &mut [WordEntry<'table>], group: Group) {
        let prefix = self.table.read(entries, group.depth, group.has_stalled);
        let (len, mut by_word) = (entries.len(), self.table.by_word());
        sort_entries(entries, self.buffer, &mut by_word);
        let mut start = group.start;
        for ties in entries.chunk_by_mut(|a, b| !by_word.is_less(a, b)) {
            if ties.len() > 1
                && let Some(depth) = self.table.agreed_len(&ties[0], prefix)
            {
                let has_stalled = ties.len() > len / 2;
                self.settle(
                    ties,
                    Group { start, depth, passes: group.passes + 1, has_stalled },
                    len,
                );
            }
            start += ties.len();
        }
    }

    /// Sorts one group of a pass over `pass_len` entries, or gives it up.
    fn settle(&mut self, ties: &mut [WordEntry<'table>], group: Group, pass_len: usize) {
        let wasted = if group.has_stalled { waste(pass_len, ties.len()) } else { 0 };
        if ties.len() <= MAX_COMPARED {
            insert_all(ties, 1, &mut |a: &WordEntry<'table>, b: &_| self.table.is_less(a, b));
        } else if ties.len() <= MAX_SCANNED
            && ties.windows(2).all(|pair| !self.table.is_less(&pair[1], &pair[0]))
        {
            // Their keys are most often equal.
        } else if group.passes < MAX_PASSES && self.budget.try_spend(wasted) {
            self.pass(ties, group);
        } else {
            self.unsorted.get_or_insert(group.start..group.start).end = group.start + ties.len();
        }
    }
}

#[inline(never)]
fn sort_entries<'table>(
    entries: &mut [WordEntry<'table>],
    buffer: &mut [MaybeUninit<WordEntry<'table>>],
    order: &mut ByWord,
) {
    if entries.len() <= MAX_SHORT {
        return sort_unordered(entries, order);
    }
    let sorted = start(entries, buffer, order);
    if sorted < entries.len() {
        let scratch = &mut Scratch::new(buffer, 0);
        super::sort::<WordEntry<'_>, ByWord>(&mut Kernels::new(entries, scratch, order), sorted);
    }
}
