//! The cost model: from what the survey found to which runs to use and how long a stretch to take.
//!
//! A stretch costs what the [step](super::step) that it would get does. Costs are per element, as measured with cheap
//! comparisons, in sixteenths of a partition. *Level* `i` of the merge tree joins runs of 2ⁱ elements.

use super::bits::{BIT, Bits};
use super::look::Look;
use super::step::{FEW_KEYS, Facts, Keys, Step, choose};
use crate::tuning::{CACHED_KEYS, MIN_COPIES, MIN_RUN, MIN_STRETCH, is_pointer_sized};

/// A partition, which tells one bit of each key. So [`Bits`] are also the cost of telling them.
const PASS: usize = BIT;
/// Finding that elements are in order.
const SCAN: usize = 8;
/// Extending a run over nearly sorted data.
const EXTENSION: usize = 48;
/// A level of merges that go step by step, and one of merges that copy long streaks.
const STEP_LEVEL: usize = 18;
const COPY_LEVEL: usize = 12;
/// The start and the end of a merge, or of the last partitions around one key, for all their elements together.
const SETUP: usize = 2048;
/// An extension sorts two lists of strays, and merges both back in.
const MERGES_PER_EXTENSION: usize = 4;
/// Counting one digit and scattering by it.
const DIGIT_PASS: usize = 36;
/// Reading the words of a string and moving it once. For strings, the unit is a partition that compares those.
const WORD_TABLE: usize = 80;
/// Sorting the words of strings is so many times as fast as comparing those.
const WORD_SPEED: usize = 4;

/// Merging so many runs takes about as long as sorting them all by their keys.
const RUNS_PER_READING: usize = 24;

/// Order is probed at distances of 4ⁱ, for each `i` below this.
pub const DISTANCES: usize = usize::BITS as usize / 2;

/// How elements at some distance compare.
#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    /// Runs this long are in order already.
    Rising,
    /// They fall, or have equal keys, so they must still move.
    Streaky,
    /// Nearly all go one way.
    Leaning,
    Mixed,
}

#[derive(Clone, Copy)]
pub struct Findings {
    pub len: usize,
    pub facts: Facts,
    /// The result of [`sure_run`] for the whole slice.
    pub sure_run: usize,
    /// The entropy of the keys.
    pub key_bits: Bits,
    /// Entry `i` is for a distance of 4ⁱ, and so for levels 2·`i` + 1 and 2·`i` + 2.
    pub order: [Order; DISTANCES],
}

#[derive(Debug, PartialEq)]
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
        let min_run = by_comparisons.max(len.min(key_capacity) / RUNS_PER_READING);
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
    twice_the_root.max(4 * MIN_RUN).max(len.min(key_capacity) / RUNS_PER_READING)
}

/// The levels of a merge tree over `len >= 2` single elements.
pub fn levels(len: usize) -> u32 {
    (len - 1).ilog2() + 1
}

/// The cost of partitioning `len` elements until each part is sorted or has one key.
pub fn by_partitions(len: usize, key_bits: Bits) -> usize {
    let log_copies = levels(len).saturating_sub(key_bits.whole() as u32);
    let down_to_elements = PASS * (levels(len) as usize + 1);
    let down_to_keys = key_bits.0 + SCAN + setup_per_element(log_copies);
    down_to_elements.min(down_to_keys)
}

/// The cost of a sort by so many digits. A scan finds the bits that vary, and about one more pass tidies up.
pub fn by_digits(digits: usize) -> usize {
    SCAN + digits * DIGIT_PASS + PASS
}

/// The [`SETUP`] that 2^`level` elements share.
fn setup_per_element(level: u32) -> usize {
    SETUP.checked_shr(level).unwrap_or(0)
}

/// The cost of sorting `len` elements in no order from scratch. It is `None` if they are too many to be divided, since the
/// merge tree is then better off with shorter stretches.
fn stretch_cost(facts: &Facts, len: usize, key_bits: Bits) -> Option<usize> {
    let by_comparisons = by_partitions(len, key_bits);
    let cost = match choose(facts, len, &mut || Look::expected(len, key_bits)) {
        // Chunks are as fast as partitions, but gain nothing from equal keys.
        Step::Merge => return (len <= CACHED_KEYS).then(|| by_partitions(len, Bits::log2(len))),
        // Most numbers take two digits.
        Step::ReadKeys if facts.keys == Keys::Numbers => by_digits(2),
        Step::ReadKeys => WORD_TABLE + by_comparisons / WORD_SPEED,
        _ if len <= facts.key_capacity.max(MIN_STRETCH) || facts.key_capacity < MIN_STRETCH => {
            by_comparisons
        }
        // Each bit that it takes to cut out pieces whose keys can be read costs a pass, or half of one in a distribution.
        step => {
            let told = Bits::log2(len).0 - Bits::log2(facts.key_capacity).0;
            let dividing = if let Step::Distribute { .. } = step { told / 2 } else { told };
            dividing
                + stretch_cost(facts, facts.key_capacity, Bits(key_bits.0.saturating_sub(told)))?
        }
    };
    Some(cost.min(by_comparisons))
}

/// What some levels of merges cost.
#[derive(Clone, Copy, Default)]
struct Merging {
    work: usize,
    /// What they would add if the keys were behind pointers, which the planner cannot see.
    risk: usize,
}

impl Findings {
    /// Goes down the merge tree, and asks at each level what it would cost to start from runs or stretches of that length.
    /// The slice must be longer than `MIN_STRETCH`.
    #[inline(never)]
    pub fn advise(&self) -> Advice {
        let Findings { len, facts, key_bits, .. } = *self;
        let mut advice = Advice { min_run: len, min_extended: len, stretch: len };
        let mut best = stretch_cost(&facts, len, key_bits).unwrap_or(usize::MAX);
        let mut above = Merging::default();
        // Going down the levels, runs only get dearer to merge, and the best stretch only cheaper.
        for level in (levels(MIN_RUN)..levels(len)).rev() {
            let Merging { work, risk } = self.level_cost(level);
            above = Merging { work: above.work + work, risk: above.risk + risk };
            let setup = setup_per_element(level);
            // If 100,000 keys can be read at once, the level of 65,536 takes that many.
            let stretch =
                if facts.key_capacity >> level == 1 { facts.key_capacity } else { 1 << level };
            if stretch >= MIN_STRETCH
                && let Some(cost) = stretch_cost(&facts, 1 << level, key_bits)
                && cost + above.work + above.risk + setup < best
            {
                (best, advice.stretch) = (cost + above.work + above.risk + setup, stretch);
            }
            // What holds for runs of 1,024 is taken to hold from 768 on, which is halfway to the level below.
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

    fn level_cost(&self, level: u32) -> Merging {
        // With few keys, long runs meet in long streaks whatever their order.
        let has_streaks = PASS * (level - levels(MIN_RUN)) as usize >= self.key_bits.0;
        // An element that is no larger than a pointer may be an index. Only a wider one that is plain holds its key for sure.
        let Facts { keys, is_plain, element_size, .. } = self.facts;
        let holds_its_key = keys == Keys::Numbers || is_plain && !is_pointer_sized(element_size);
        // A step that waits for a cache miss takes three times as long. A partition overlaps those misses.
        let waiting = if !holds_its_key && 1 << level >= CACHED_KEYS { 2 * STEP_LEVEL } else { 0 };
        match self.order[(level as usize - 1) / 2 % DISTANCES] {
            Order::Rising => Merging { work: 0, risk: 0 },
            Order::Streaky => Merging { work: COPY_LEVEL, risk: 0 },
            _ if has_streaks => Merging { work: COPY_LEVEL, risk: waiting / 4 },
            Order::Leaning => Merging { work: (COPY_LEVEL + STEP_LEVEL) / 2, risk: waiting / 2 },
            Order::Mixed => Merging { work: STEP_LEVEL, risk: waiting },
        }
    }

    /// The costs above are times. Passing over runs also takes comparisons, which the entropy bound only
    /// allows as far as repeated keys make up for them.
    fn longest_ignored_run(&self) -> usize {
        let has_few_copies = self.key_bits > Bits::log2(self.len / (2 * MIN_COPIES));
        if self.facts.key_capacity > 0 || self.key_bits <= Bits::log2(FEW_KEYS) {
            self.sure_run
        } else if has_few_copies {
            2 * MIN_RUN
        } else {
            // The keys of a part may be more varied than those of the whole, so this stays under √n.
            (self.sure_run * 3 / 8).max(2 * MIN_RUN)
        }
    }
}
