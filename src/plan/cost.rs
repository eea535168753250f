//! The cost model: from what the survey found to which runs to use and how long a stretch to take.
//!
//! Costs are per element, as measured with cheap comparisons, in sixteenths of a partition of a part
//! that fits in the buffer. Level `i` of the merge tree joins runs of 2ⁱ elements.

use crate::tuning::{CACHED_KEYS, MAX_ROUNDS, MIN_RUN, MIN_STRETCH, is_narrow, is_word};

const PASS: usize = 16;
/// Finding that elements are in order.
const SCAN: usize = 8;
/// Extending a run over nearly sorted data.
const EXTENSION: usize = 48;
/// A level of merges that go step by step, and one of merges that copy long streaks.
const STEP_LEVEL: usize = 18;
const COPY_LEVEL: usize = 12;
/// The start and the end of a merge, for all its elements together. An extension has four of them.
const MERGE_SETUP: usize = 2048;
/// The same for the last partitions around one key.
const PART_SETUP: usize = 2048;

pub const LEVELS: usize = usize::BITS as usize;

/// Order is probed for pairs of levels, from the one below that of the shortest stretch.
pub const FIRST_PROBED: usize = MIN_STRETCH.ilog2() as usize - 1;

/// How elements at some distance compare.
#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    /// Runs this long are in order already.
    Rising,
    /// They fall, or have equal keys, so they must still move.
    Streaky,
    Some,
    None,
}

pub struct Findings {
    pub len: usize,
    /// The size of an element, and how many the buffer can hold.
    pub size: usize,
    pub buffer: usize,
    /// The entropy of the keys, as from [`log2`].
    pub key_bits: usize,
    /// Entry `i` is for a distance of 4ⁱ, and so for levels 2·`i` + 1 and 2·`i` + 2.
    pub order: [Order; LEVELS / 2],
}

pub struct Choice {
    pub min_run: usize,
    pub min_extended: usize,
    pub stretch: usize,
}

impl Findings {
    /// The slice must be longer than `MIN_STRETCH`.
    #[inline(never)]
    pub fn choose(&self) -> Choice {
        let (top, lowest) = ((self.len - 1).ilog2() + 1, MIN_RUN.next_power_of_two().ilog2());
        let buffered = (self.buffer | 1).ilog2();
        let longest = (buffered + MAX_ROUNDS.ilog2()).max(MIN_STRETCH.ilog2());
        // What a pass or a step adds beyond the buffer, which is about the size of a cache. Three or
        // four words are most often a string, whose every comparison then misses.
        let far = if !is_narrow(self.size) && is_narrow(self.size / 2) { 24 } else { 4 };
        let partitioning = |level: u32| {
            let log_copies = (level as usize).saturating_sub(self.key_bits / PASS);
            let far_passes = (level.saturating_sub(buffered) as usize).min(self.key_bits / PASS);
            (PASS * (level as usize + 1))
                .min(self.key_bits + SCAN + (PART_SETUP >> log_copies.min(15)))
                + far * far_passes
        };
        let mut best = if top <= longest { partitioning(top) } else { usize::MAX };
        let mut choice = Choice { min_run: self.len, min_extended: self.len, stretch: self.len };
        let (mut merging, mut risk) = (0, 0);
        for level in (lowest..top).rev() {
            // With few keys, long runs meet in long streaks whatever their order.
            let has_streaks = PASS * (level - lowest) as usize >= self.key_bits;
            let step = STEP_LEVEL + if level >= buffered { far } else { 0 };
            // A word may be an index or a pointer. A merge waits for each key that misses the cache,
            // where a partition overlaps them.
            let waiting =
                if is_word(self.size) && 1 << level >= CACHED_KEYS { 2 * STEP_LEVEL } else { 0 };
            merging += match self.order[(level as usize - 1) / 2 % (LEVELS / 2)] {
                Order::Rising => 0,
                Order::Streaky => COPY_LEVEL,
                _ if has_streaks => COPY_LEVEL,
                Order::Some => {
                    risk += waiting / 2;
                    (COPY_LEVEL + step) / 2
                }
                Order::None => {
                    risk += waiting;
                    step
                }
            };
            let (len, setup) = (1 << level, MERGE_SETUP >> level.min(15));
            let by_stretches = partitioning(level) + risk + merging + setup;
            if len >= MIN_STRETCH && level <= longest && by_stretches < best {
                (best, choice.stretch) = (by_stretches, len);
            }
            // Runs only get dearer as they get shorter, and `best` only cheaper. A level stands for
            // the lengths on both sides of it.
            if SCAN + merging + setup <= best {
                choice.min_run = len / 4 * 3;
            }
            if EXTENSION + risk + merging + 4 * setup <= best {
                choice.min_extended = len / 4 * 3;
            }
        }
        choice
    }
}

/// The binary logarithm times the cost of a pass, by straight lines between the powers of two.
#[inline(never)]
pub fn log2(x: usize) -> usize {
    let whole = (x | 1).ilog2();
    let sixteenths = x << (usize::BITS - 1 - whole) >> (usize::BITS - 5) & 15;
    PASS * whole as usize + sixteenths
}
