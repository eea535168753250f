//! The cost model: from what the survey found to which runs to use and how long a stretch to take.
//!
//! It is a pure function, and its tests read as its specification. Costs are per element, as measured
//! with cheap comparisons, in sixteenths of a partition of a part that fits in the buffer. *Level* `i` of
//! the merge tree joins runs of 2ⁱ elements.

#[cfg(test)]
mod tests;

use crate::plan::engine::parts::distribute::max_buckets;
use crate::plan::partitions::rounds::MAX_ROUNDS;
use crate::tuning::{CACHED_KEYS, MIN_COPIES, MIN_RUN, MIN_STRETCH, is_pointer_sized};

/// A partition, which tells one bit of each key.
const PASS: usize = 16;
/// Finding that elements are in order.
const SCAN: usize = 8;
/// Extending a run over nearly sorted data.
const EXTENSION: usize = 48;
/// A level of merges that go step by step, and one of merges that copy long streaks.
const STEP_LEVEL: usize = 18;
const COPY_LEVEL: usize = 12;
/// What a pass or a step adds beyond the buffer, which is about the size of a cache.
const FAR: usize = 4;
/// What a level of merges adds if their runs exceed the buffer, for its rotations and its copies into the
/// gap. It only counts beside integer keys. Any other comparison may be so dear that moves hardly matter.
const UNBUFFERED: usize = 16;
/// What a step adds if its keys miss the cache. A partition overlaps those misses, but a merge waits.
const WAITING: usize = 2 * STEP_LEVEL;
/// The start and the end of a merge, for all its elements together.
const MERGE_SETUP: usize = 2048;
/// An extension sorts two lists of strays, and merges both back in.
const MERGES_PER_EXTENSION: usize = 4;
/// The start and the end of the last partitions around one key, for all its copies together.
const PART_SETUP: usize = 2048;
/// Distributing by a number.
const NUMBER_BUCKETS: usize = 80;
/// Distributing by a string. For strings, the unit is a partition that compares those.
const STRING_BUCKETS: usize = 24;
/// Reading the words of a string and moving it once.
const WORD_TABLE: usize = 80;
/// Sorting the words of strings is so many times as fast as comparing those.
const WORD_SPEED: usize = 4;
/// Counting one digit and scattering by it.
const DIGIT_PASS: usize = 36;
/// What that adds if keys repeat, since a count then often waits for the one before. Each bit of the keys
/// takes some of that away.
const CROWDING: usize = 24;
const CROWDING_PER_BIT: usize = 2;
/// Finding the least key and the greatest.
const EXTREMES: usize = 8;
/// Putting in order the few elements that their digits did not tell apart.
const TIDYING: usize = 18;
/// The bits of a digit whose counts fit on the stack.
const DIGIT_BITS: usize = 9;
/// Keys seldom fill their range, so it takes this many more bits to tell them apart than they hold.
const SPARSE_BITS: usize = 6;

/// With up to this many keys, partitions beat even the merges of long runs.
const FEW_KEYS: usize = 8;

/// Merging so many runs takes about as long as sorting them all by digits.
const RUNS_PER_DIGIT_SORT: usize = 24;

/// Order is probed at distances of 4ⁱ, for `i` from `FIRST_DISTANCE` and below `DISTANCES`. The first is
/// just below the shortest stretch.
pub const DISTANCES: usize = usize::BITS as usize / 2;
pub const FIRST_DISTANCE: usize = (MIN_STRETCH.ilog2() as usize - 1) / 2;

/// An amount of information, in sixteenths of a bit. That makes it the cost of as many passes.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Bits(pub usize);

impl Bits {
    pub const ZERO: Bits = Bits(0);

    /// The binary logarithm, by straight lines between the powers of two.
    #[inline(never)]
    pub fn log2(x: usize) -> Bits {
        let whole = (x | 1).ilog2();
        let leading_one_first = x << (usize::BITS - 1 - whole);
        let next_four_bits = (leading_one_first << 1) >> (usize::BITS - PASS.ilog2());
        Bits(PASS * whole as usize + next_four_bits)
    }

    pub fn whole(self) -> usize {
        self.0 / PASS
    }

    /// So much for each of `count` elements, in whole bits.
    pub fn times(self, count: usize) -> usize {
        count.div_ceil(PASS).saturating_mul(self.0)
    }
}

/// What kind the keys are.
#[derive(Clone, Copy, PartialEq)]
pub enum Keys {
    Compared,
    Numbers,
    Strings,
}

/// How elements at some distance compare.
#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    /// Runs this long are in order already.
    Rising,
    /// They fall, or have equal keys, so they must still move.
    Streaky,
    /// Nearly all go one way.
    Some,
    None,
}

#[derive(Clone, Copy)]
pub struct Findings {
    pub len: usize,
    pub element_size: usize,
    /// How many elements the buffer can hold.
    pub buffer: usize,
    pub keys: Keys,
    /// Whether the elements hold no pointer.
    pub is_plain: bool,
    /// How many elements can be sorted by reading their keys at once.
    pub key_capacity: usize,
    /// The result of [`sure_run`] for the whole slice.
    pub sure_run: usize,
    /// The entropy of the keys.
    pub key_bits: Bits,
    /// Entry `i` is for a distance of 4ⁱ, and so for levels 2·`i` + 1 and 2·`i` + 2.
    pub order: [Order; DISTANCES],
}

#[derive(Debug)]
pub struct Advice {
    /// The shortest natural run that is worth merging.
    pub min_run: usize,
    /// The shortest run that is worth extending and merging.
    pub min_extended: usize,
    /// The cheapest length for a stretch.
    pub stretch: usize,
}

impl Advice {
    /// What is assumed before a survey, and of a slice that is too short for one.
    pub fn without_a_look(len: usize, key_capacity: usize) -> Advice {
        // A slice of so few runs is merged, even if they are short.
        const FEW_RUNS: usize = 8;
        let by_comparisons = (len / FEW_RUNS).clamp(MIN_RUN / 2, 2 * MIN_RUN);
        let min_run = by_comparisons.max(len.min(key_capacity) / RUNS_PER_DIGIT_SORT);
        Advice { min_run, min_extended: MERGES_PER_EXTENSION * by_comparisons, stretch: len }
    }
}

/// The length from which a run is merged, whatever the survey says. It is about 2√`len`, so sorting
/// shorter runs afresh takes at most twice the comparisons of merging them. Digits take linear time, and
/// so may pass over longer ones.
pub fn sure_run(len: usize, key_capacity: usize) -> usize {
    let log = (len | 1).ilog2();
    // For an odd logarithm, 3 stands for 2√2.
    let twice_the_root = (2 + log as usize % 2) << (log / 2);
    twice_the_root.max(4 * MIN_RUN).max(len.min(key_capacity) / RUNS_PER_DIGIT_SORT)
}

/// The levels of a merge tree over `len >= 2` single elements.
pub fn levels(len: usize) -> u32 {
    (len - 1).ilog2() + 1
}

/// The cost of partitioning 2^`level` elements until each part is sorted or has one key.
pub fn by_partitions(level: u32, key_bits: Bits) -> usize {
    let log_copies = level.saturating_sub(key_bits.whole() as u32);
    let down_to_elements = PASS * (level as usize + 1);
    let down_to_keys = key_bits.0 + SCAN + per_element(PART_SETUP, log_copies);
    down_to_elements.min(down_to_keys)
}

/// A sort by digits, as far as its cost goes.
pub struct DigitWork {
    pub passes: usize,
    /// Whether the digits cover all bits in which keys differ.
    pub is_exact: bool,
    pub len: usize,
    pub key_bits: Bits,
}

impl DigitWork {
    pub fn cost(&self) -> usize {
        let keys_repeat = self.key_bits.whole() < self.len.ilog2() as usize;
        let crowding = CROWDING.saturating_sub(CROWDING_PER_BIT * self.key_bits.whole());
        let pass = DIGIT_PASS + if keys_repeat { crowding } else { 0 };
        let tidying = if self.is_exact { 0 } else { TIDYING };
        EXTREMES + self.passes * pass + tidying
    }
}

/// The cost of sorting 2^`level` elements by digits, if nothing is known about how their keys are spread.
fn by_digits(level: u32, key_bits: Bits) -> usize {
    let range_bits = (key_bits.whole() + SPARSE_BITS).min(level as usize + 2);
    let len = 1_usize.checked_shl(level).unwrap_or(usize::MAX);
    DigitWork { passes: range_bits.div_ceil(DIGIT_BITS), is_exact: false, len, key_bits }.cost()
}

/// A cost that 2^`level` elements share.
fn per_element(cost: usize, level: u32) -> usize {
    cost.checked_shr(level).unwrap_or(0)
}

/// What some levels of merges cost.
#[derive(Clone, Copy, Default)]
struct Merging {
    work: usize,
    /// What they would add if the keys were behind pointers, which the planner cannot see.
    risk: usize,
}

impl Findings {
    /// The slice must be longer than `MIN_STRETCH`.
    #[inline(never)]
    pub fn advise(&self) -> Advice {
        let top = levels(self.len);
        let mut advice = Advice { min_run: self.len, min_extended: self.len, stretch: self.len };
        let mut best = self.stretch_cost(top).unwrap_or(usize::MAX);
        let mut above = Merging::default();
        // Going down the levels, runs only get dearer to merge, and the best stretch only cheaper.
        for level in (self.lowest_level()..top).rev() {
            let Merging { work, risk } = self.level_cost(level);
            above = Merging { work: above.work + work, risk: above.risk + risk };
            let setup = per_element(MERGE_SETUP, level);
            if let Some(stretch) = self.stretch_cost(level) {
                let by_stretches = stretch + above.work + above.risk + setup;
                if by_stretches < best {
                    (best, advice.stretch) = (by_stretches, self.stretch_len(level));
                }
            }
            // A level stands for the lengths on both sides of it.
            let shortest = (1 << level) / 4 * 3;
            if SCAN + above.work + setup <= best {
                advice.min_run = shortest;
            }
            if EXTENSION + above.work + above.risk + MERGES_PER_EXTENSION * setup <= best {
                advice.min_extended = shortest;
            }
        }
        Advice { min_run: advice.min_run.min(self.longest_ignored_run()), ..advice }
    }

    fn lowest_level(&self) -> u32 {
        levels(MIN_RUN)
    }

    /// The highest level whose runs fit in the buffer.
    fn buffered_level(&self) -> u32 {
        (self.buffer | 1).ilog2()
    }

    /// The last level that keys can be read at stands for all that can be read at once.
    fn stretch_len(&self, level: u32) -> usize {
        if self.key_capacity >> level == 1 { self.key_capacity } else { 1 << level }
    }

    /// The cost of sorting a stretch of 2^`level` elements, if it may be that long.
    fn stretch_cost(&self, level: u32) -> Option<usize> {
        let len = 1_usize.checked_shl(level).map_or(self.len, |len| len.min(self.len));
        let can_divide =
            len / MAX_ROUNDS < self.buffer || max_buckets(len, self.element_size, self.buffer) > 0;
        if len < MIN_STRETCH || len > MIN_STRETCH && !can_divide {
            return None;
        }
        let far_passes =
            (level.saturating_sub(self.buffered_level()) as usize).min(self.key_bits.whole());
        let by_comparisons = by_partitions(level, self.key_bits) + FAR * far_passes;
        // The stretch must first be cut into pieces whose keys can be read at once. Those are uneven, so about half
        // of them take one more pass.
        let fits = len <= self.key_capacity;
        let halvings = if fits { 0 } else { level.saturating_sub((self.key_capacity | 1).ilog2()) };
        let passes = halvings as usize * (PASS + FAR) + if fits { 0 } else { PASS / 2 };
        let piece_bits = Bits(self.key_bits.0.saturating_sub(PASS * halvings as usize));
        Some(by_comparisons.min(match self.keys {
            Keys::Compared => by_comparisons,
            Keys::Numbers => passes.min(NUMBER_BUCKETS) + by_digits(level - halvings, piece_bits),
            Keys::Strings => {
                passes.min(STRING_BUCKETS)
                    + WORD_TABLE
                    + by_partitions(level - halvings, piece_bits) / WORD_SPEED
            }
        }))
    }

    fn level_cost(&self, level: u32) -> Merging {
        // With few keys, long runs meet in long streaks whatever their order.
        let has_streaks = PASS * (level - self.lowest_level()) as usize >= self.key_bits.0;
        let is_far = level >= self.buffered_level();
        let unbuffered = if is_far && self.keys == Keys::Numbers { UNBUFFERED } else { 0 };
        let step = STEP_LEVEL + unbuffered + if is_far { FAR } else { 0 };
        // An element that is no larger than a pointer may be an index. Only a wider one that is plain holds its key for sure.
        let holds_its_key =
            self.keys == Keys::Numbers || self.is_plain && !is_pointer_sized(self.element_size);
        let may_miss = !holds_its_key && 1 << level >= CACHED_KEYS;
        let waiting = if may_miss { WAITING } else { 0 };
        match self.order[(level as usize - 1) / 2 % DISTANCES] {
            Order::Rising => Merging { work: 0, risk: 0 },
            Order::Streaky => Merging { work: COPY_LEVEL, risk: 0 },
            _ if has_streaks => Merging { work: COPY_LEVEL + unbuffered, risk: waiting / 4 },
            Order::Some => Merging { work: (COPY_LEVEL + step) / 2, risk: waiting / 2 },
            Order::None => Merging { work: step, risk: waiting },
        }
    }

    /// The costs above are times. Passing over runs also takes comparisons, which the entropy bound only
    /// allows as far as repeated keys make up for them.
    fn longest_ignored_run(&self) -> usize {
        let has_few_copies = self.key_bits > Bits::log2(self.len / (2 * MIN_COPIES));
        if self.key_capacity > 0 || self.key_bits <= Bits::log2(FEW_KEYS) {
            self.sure_run
        } else if has_few_copies {
            2 * MIN_RUN
        } else {
            // The keys of a part may be more varied than those of the whole, so this stays under √n.
            (self.sure_run * 3 / 8).max(2 * MIN_RUN)
        }
    }
}
