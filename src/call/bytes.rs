//! Sorting by byte strings, a word of each at a time.
//!
//! A key may give other bytes at each call, so every read of one is checked, and the depth is limited
//! by the longest key at the start.

use super::sort;
use crate::kernel::orders::ByStoredKey;
use crate::kernel::{self, pseudo_random, sort_by_table};
use crate::tuning::{ORDER_PROBES, REACH};
use core::mem::MaybeUninit;

/// Fewer byte strings than this are compared, which costs less than setting up their table.
const MIN_TABLE: usize = 48;

/// Its key is a [`word`].
type Entry<'table> = kernel::Entry<'table, u64, usize>;

/// The bytes of a key in one word. The eighth says how many of them there are, or that more follow.
const WORD_BYTES: usize = 7;
const GOES_ON: u8 = 8;

pub fn sort_by_bytes<T>(v: &mut [T], mut key: impl FnMut(&T) -> &[u8]) {
    if size_of::<T>() > 0 && v.len() >= MIN_TABLE && is_unordered(v, &mut key) {
        let longest = v.iter().map(|element| key(element).len()).max().unwrap_or(0);
        // With half as much again, there is room to gather elements of three words.
        let is_sorted = sort_by_table(
            v,
            v.len() / 2,
            |_| 0,
            |v, table, buffer| {
                Strings { v, key: &mut key, longest, buffer }.sort(table, 0);
            },
        );
        if is_sorted {
            return;
        }
    }
    sort(v, None, &mut |a: &T, b: &T| key(a) < key(b));
}

/// Whether keys both rise and fall often. If not, comparing them takes only a few passes.
fn is_unordered<T>(v: &[T], key: &mut impl FnMut(&T) -> &[u8]) -> bool {
    let (mut rises, mut falls) = (0, 0);
    (0..2 * ORDER_PROBES).map(|probe| pseudo_random(probe, v.len() - REACH)).any(|i| {
        let order = key(&v[i]).cmp(key(&v[i + REACH]));
        (rises, falls) = (rises + usize::from(order.is_lt()), falls + usize::from(order.is_gt()));
        rises.min(falls) >= ORDER_PROBES / 4
    })
}

struct Strings<'a, 'table, T, F> {
    v: &'a [T],
    key: F,
    longest: usize,
    buffer: &'a mut [MaybeUninit<Entry<'table>>],
}

impl<'a, 'table, T, F: FnMut(&T) -> &[u8]> Strings<'a, 'table, T, F> {
    /// An entry's key from `depth` on.
    #[inline(always)]
    fn rest(&mut self, entry: &Entry<'_>, depth: usize) -> &'a [u8] {
        (self.key)(&self.v[entry.position()]).get(depth..).unwrap_or_default()
    }

    /// Sorts entries whose keys agree up to `depth`. It calls itself only for half of them or fewer.
    fn sort(&mut self, mut entries: &mut [Entry<'table>], mut depth: usize) {
        while depth <= self.longest {
            let Some(shared) = self.first_difference(entries, depth) else { return };
            for entry in &mut *entries {
                entry.key = word(self.rest(entry, shared));
            }
            sort(entries, Some(self.buffer), &mut ByStoredKey);
            depth = shared + WORD_BYTES;
            let (half, mut largest) = (entries.len() / 2, None);
            for ties in entries.chunk_by_mut(|a, b| a.key == b.key) {
                if ties.len() == 1 || ties[0].key as u8 != GOES_ON {
                    // These are in order.
                } else if ties.len() <= half {
                    self.sort(ties, depth);
                } else {
                    largest = Some(ties);
                }
            }
            let Some(ties) = largest else { return };
            entries = ties;
        }
    }

    /// A depth, not below `depth`, up to which all keys agree and soon after which some do not; or
    /// `None` if they are equal. It looks through windows that double, so it reads little beyond.
    fn first_difference(&mut self, entries: &[Entry<'_>], mut depth: usize) -> Option<usize> {
        let (first, others) = entries.split_first()?;
        let mut window: usize = 32;
        while depth <= self.longest {
            let model = self.rest(first, depth);
            let (mut common, mut all_equal) = (model.len().min(window), model.len() < window);
            for entry in others {
                let rest = self.rest(entry, depth);
                if rest.get(..common) != Some(&model[..common]) {
                    common = model[..common].iter().zip(rest).take_while(|(a, b)| a == b).count();
                }
                all_equal &= rest.len() == common && model.len() == common;
                if common == 0 && !all_equal {
                    break;
                }
            }
            if common < window {
                return (!all_equal).then_some(depth + common);
            }
            (depth, window) = (depth + common, window.saturating_mul(2));
        }
        None
    }
}

/// A number that orders keys as their first `WORD_BYTES` do, and shorter ones first.
#[inline(always)]
fn word(key: &[u8]) -> u64 {
    let len = key.len();
    // Two pieces that may overlap cover a short key with no loop.
    let piece = |value: u32, end: usize| u64::from(value) << (64 - 8 * end);
    if let Some(eight) = key.first_chunk() {
        u64::from_be_bytes(*eight) & !0xff | u64::from(GOES_ON)
    } else if let (Some(head), Some(tail)) = (key.first_chunk(), key.last_chunk()) {
        piece(u32::from_be_bytes(*head), 4) | piece(u32::from_be_bytes(*tail), len) | len as u64
    } else if len > 0 {
        [0, len / 2, len - 1]
            .into_iter()
            .fold(len as u64, |word, i| word | piece(key[i].into(), i + 1))
    } else {
        0
    }
}
