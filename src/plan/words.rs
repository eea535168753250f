//! Sorting a part with text keys by a table of their words. It is compiled once for all types of string.
//!
//! A *pass* reads a word of each key, and sorts the table by those. Entries whose words are equal form a
//! *group*, which gets a pass of its own further into the keys. A tiny group is compared instead.
//!
//! A word is a key prefix of 64 bits. Comparing the strings instead takes about half as long again, and on some over twice as long.

use super::budget::{Budget, waste};
use super::sort_entries;
use crate::kernel::{Comparator, Kernels, WordEntry, WordTable, insert_all};
use crate::tuning::{BUFFER_DIVISOR, CACHED_KEYS, MAX_UNPLANNED, SHORT_LEN};
use core::mem::MaybeUninit;
use core::ops::Range;

const ENTRY_BYTES: usize = size_of::<WordEntry<'_>>();

/// The keys of a longer part would leave the cache between one pass and the next.
const MAX_LEN: usize = CACHED_KEYS.saturating_mul(8);

/// So few keys take less time to compare than to read again.
const MAX_COMPARED: usize = 4;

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
    beside_a_share.min(slots - MAX_UNPLANNED.min(slots / 2)).min(MAX_LEN)
}

/// Sorts `range`, which is not empty and [has readable text](Kernels::has_readable_text), as far as the buffer and the budget allow. It notes the groups that must
/// still be sorted in `given_up`, and returns their number. If there are too many, the nearest are joined.
#[inline(never)]
pub fn sort(
    kernels: &mut Kernels<'_>,
    budget: &mut Budget,
    range: Range<usize>,
    given_up: &mut [Range<usize>],
) -> usize {
    let (len, mut count) = (range.len(), 0);
    // With room for all elements too, they can be gathered in the end.
    kernels
        .reserve(len.max(((len + spare_len(len)) * ENTRY_BYTES).div_ceil(kernels.element_size())));
    let has_tried = budget.try_spend(len)
        && kernels.sort_by_words(range.clone(), spare_len(len), |table, entries, buffer| {
            let mut passes = Passes { table, buffer, budget, given_up, given_up_count: 0 };
            passes.pass(
                entries,
                Group { start: range.start, depth: 0, passes: 0, has_stalled: false },
            );
            count = passes.given_up_count;
        });
    if !has_tried {
        given_up[0] = range;
        return 1;
    }
    // The passes were only wasted on what is still unsorted.
    budget.earn(len - given_up[..count].iter().map(Range::len).sum::<usize>());
    count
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

struct Passes<'a, 'b, 'table> {
    table: &'a mut WordTable<'b, 'table>,
    buffer: &'a mut [MaybeUninit<WordEntry<'table>>],
    budget: &'a mut Budget,
    given_up: &'a mut [Range<usize>],
    given_up_count: usize,
}

impl<'table> Passes<'_, '_, 'table> {
    fn pass(&mut self, entries: &mut [WordEntry<'table>], group: Group) {
        let prefix = self.table.read(entries, group.depth, group.has_stalled);
        let len = entries.len();
        let mut by_word = self.table.by_word();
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
        } else if ties.len() <= SHORT_LEN
            && ties.windows(2).all(|pair| !self.table.is_less(&pair[1], &pair[0]))
        {
            // Their keys are most often equal. In a longer group, a pass finds that out as fast as this scan.
        } else if group.passes < MAX_PASSES && self.budget.try_spend(wasted) {
            self.pass(ties, group);
        } else {
            self.give_up(group.start..group.start + ties.len());
        }
    }

    /// Groups come here in their order.
    #[cold]
    fn give_up(&mut self, group: Range<usize>) {
        if let Some(free) = self.given_up.get_mut(self.given_up_count) {
            *free = group;
            self.given_up_count += 1;
            return;
        }
        // The list is full. So the group with the narrowest gap after it takes in the next one, and the rest move up.
        let list = &mut *self.given_up;
        let after = |list: &[Range<usize>], i: usize| list.get(i + 1).unwrap_or(&group).clone();
        let joined =
            (0..list.len()).min_by_key(|&i| after(list, i).start - list[i].end).unwrap_or(0);
        list[joined].end = after(list, joined).end;
        for i in joined + 1..list.len() {
            list[i] = after(list, i);
        }
    }
}
