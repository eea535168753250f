//! The one function that chooses how to go on with a part that has no useful runs.
//!
//! Merging only profits from equal keys once its runs are long enough to have streaks. Partitioning profits at once, and from
//! interleaved streams too. Both touch each key once for each bit that it tells, and beyond the cache each touch is a miss. A
//! distribution tells up to eight bits for one touch, but moves each element three times.

use super::bits::Bits;
use super::look::{Look, Shape};
use crate::kernel::MAX_BUCKETS;
use crate::plan::partitions::rounds::fits_in_rounds;
use crate::tuning::{
    CACHED_KEYS, L2_BYTES, LAST_CACHE_BYTES, MAX_PARTITIONED, is_narrow, is_pointer_sized,
};

/// A shorter part is merged without a look, which would take too large a share of its time.
const MIN_LOOKED_AT: usize = 192;

/// A shorter part does not repay the sample and the tables of digits.
pub const MIN_DIGIT_LEN: usize = 96;

/// Parts this short are not partitioned. A pass would spend more on its pivot and its loop exits.
pub const MAX_CHUNKED: usize = 24;

/// With up to so many keys, the few partitions that they need beat a distribution, and even the merges of long runs.
pub const FEW_KEYS: usize = 8;

/// One element for each of those keys must take less than this. At 64 bytes, four keys are distributed two thirds faster.
const MAX_FEW_BYTES: usize = 256;

/// The pieces of a long part are looked at again once they are so many times shorter.
const PIECES: usize = 128;

/// One splitter and its ties take so many buckets.
pub const MIN_BUCKETS: usize = 4;

/// A bucket takes this much of the buffer for its tables, and as many elements again for a page that is worth copying.
const BYTES_PER_BUCKET: usize = 640;
const ELEMENTS_PER_BUCKET: usize = 8;

/// What kind the keys are.
#[derive(Clone, Copy, PartialEq)]
pub enum Keys {
    Compared,
    Numbers,
    Strings,
    /// Strings that take so long to make or to compare that reading them once beats even a few partitions.
    DearStrings,
}

/// What is known without a look at any element.
#[derive(Clone, Copy)]
pub struct Facts {
    pub element_size: usize,
    /// Whether the type of the elements shows no sign of a pointer.
    pub is_plain: bool,
    pub keys: Keys,
    /// How many elements the buffer can hold, and how many can be sorted by reading their keys at once.
    pub buffer: usize,
    pub key_capacity: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    /// Sort it by digits or by a table of words.
    ReadKeys,
    /// Merge-sort it from chunks.
    Merge,
    /// Partition it into pieces of up to this length.
    Partition { piece_len: usize },
    /// Distribute it into buckets of about this length.
    Distribute { bucket_len: usize },
}

/// The step for a part of `len` elements. It only asks for the `look` if that matters.
pub fn choose(facts: &Facts, len: usize, look: &mut dyn FnMut() -> Look) -> Step {
    let reads = len <= facts.key_capacity
        && match facts.keys {
            Keys::Compared => false,
            Keys::Numbers => len >= MIN_DIGIT_LEN,
            // A table costs about as much as three partitions. A shorter slice has had a glance for few keys already.
            Keys::Strings => len <= MAX_PARTITIONED || look().key_bits > Bits::log2(4),
            Keys::DearStrings => true,
        };
    if reads { Step::ReadKeys } else { choose_without_reading(facts, len, look) }
}

/// The rest of [`choose`], which is also for a part whose keys turn out not to suit reading.
#[inline(never)]
pub fn choose_without_reading(facts: &Facts, len: usize, look: &mut dyn FnMut() -> Look) -> Step {
    if len <= MIN_LOOKED_AT {
        return Step::Merge;
    }
    let can_partition = fits_in_rounds(len, facts.buffer);
    let can_distribute = max_buckets(len, facts.element_size, facts.buffer) > 0;
    if facts.keys == Keys::DearStrings && can_distribute {
        return Step::Distribute { bucket_len: facts.bucket_len() };
    }
    let Look { keys_seen, has_copies, has_streams, shape, .. } = look();
    let is_varied = !has_copies && !has_streams;
    // Each partition moves wide elements once more, and its rounds move them again.
    let has_few_keys = keys_seen <= FEW_KEYS && keys_seen * facts.element_size < MAX_FEW_BYTES;
    let suits_partitions = facts.is_cheap() || len <= facts.max_cached() || has_few_keys;
    if is_varied && len <= facts.max_merged() {
        Step::Merge
    } else if can_partition && (suits_partitions || !can_distribute) {
        partition(facts, len)
    } else if !can_distribute
        || shape != Shape::Mixed && !has_copies && facts.keys == Keys::Compared
    {
        // The upper levels of the merges are nearly free if the part has a shape.
        Step::Merge
    } else {
        Step::Distribute { bucket_len: facts.bucket_len() }
    }
}

/// A short part is partitioned to its end, and a long one into pieces that are each looked at again.
pub fn partition(facts: &Facts, len: usize) -> Step {
    let piece_len = match len {
        ..=MAX_PARTITIONED => MAX_CHUNKED,
        // Its keys did not suit reading, but those of one side may.
        _ if len <= facts.key_capacity => len - len / 4,
        _ if len <= facts.max_merged() => MAX_PARTITIONED,
        _ => (len / PIECES).max(facts.max_merged()).max(facts.key_capacity),
    };
    Step::Partition { piece_len }
}

impl Facts {
    /// Whether the elements are narrow and plain. Partitions of those take less time than moving pages does.
    fn is_cheap(&self) -> bool {
        self.is_plain && is_narrow(self.element_size)
    }

    /// The longest part with varied keys that is merged. Keys may lie behind pointers, and partitions reach those faster
    /// once they miss the cache. An element that may be a mere index gets there sooner, and so do keys that may be read
    /// after one more partition.
    fn max_merged(&self) -> usize {
        let is_sooner = self.keys != Keys::Compared || is_pointer_sized(self.element_size);
        (if is_sooner { CACHED_KEYS / 3 } else { CACHED_KEYS }).max(MAX_PARTITIONED)
    }

    /// The longest part whose keys stay in the last cache, at a line each, and whose partitions
    /// take at most four rounds. At 40,000 references a distribution loses up to half, and at 100,000 boxes it gains twofold.
    fn max_cached(&self) -> usize {
        (LAST_CACHE_BYTES / 64).min(self.buffer.saturating_mul(4))
    }

    /// The length of a bucket that is then sorted fastest.
    fn bucket_len(&self) -> usize {
        // Partitions or digits tell the further bits of keys that lie in their elements, as long as those stay in the cache.
        let holds_keys = self.keys == Keys::Numbers || self.is_cheap();
        let cached = if holds_keys { L2_BYTES / self.element_size } else { CACHED_KEYS } / 2;
        // Buckets are uneven, and nearly all should be read at once.
        if self.keys == Keys::Compared { cached } else { cached.min(self.key_capacity / 3) }
    }
}

/// The most buckets that a buffer of `slots` allows for `len` elements of `size` bytes: a power of two, or 0.
pub fn max_buckets(len: usize, size: usize, slots: usize) -> usize {
    /// Each page takes an entry in a table. So the buffer's size squared must be this many times that of the part,
    /// for each bucket.
    const TABLE_FACTOR: usize = 64;
    let bytes = slots * size;
    let by_pages = bytes / (BYTES_PER_BUCKET + ELEMENTS_PER_BUCKET * size);
    let by_table = (slots as u64).saturating_mul((bytes / TABLE_FACTOR) as u64) / len as u64;
    match by_table.min(by_pages.min(MAX_BUCKETS) as u64) as usize {
        ..MIN_BUCKETS => 0,
        most => 1 << most.ilog2(),
    }
}
