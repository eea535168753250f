//! Looking over the rest of the slice, and choosing between merging and partitioning by what they
//! are expected to cost.
//!
//! Partitioning costs a pass for each bit that the keys hold, whatever their order. Merging costs a
//! level for each doubling of the runs, and a level is dear only if its runs interleave finely. So
//! the survey measures two things: the bits in a key, and the disorder at each distance.

use super::budget::Budget;
use super::cost::{Choice, FIRST_PROBED, Findings, LEVELS, Order, log2};
use super::sample::sample;
use crate::kernel::Kernels;
use crate::kernel::search::scatter;
use crate::tuning::{MAX_SAMPLE, MIN_COPIES, MIN_RUN, MIN_STRETCH, MIN_SURVEYED, ORDER_PROBES};

pub struct Survey {
    /// The shortest natural run that is worth merging.
    pub min_run: usize,
    /// The shortest run that is worth extending and merging.
    pub min_extended: usize,
    /// The cheapest length for a stretch.
    pub stretch: usize,
    /// Runs of this length, about 2√n, are always merged, and probes are no further apart. So whatever
    /// the survey gets wrong, sorting shorter ones afresh takes at most twice the comparisons.
    pub sure_run: usize,
    /// The bits in a key, and from which position on they are measured again.
    key_bits: usize,
    keys_expire: usize,
    /// From which position on the choice is made again: if there are no runs, and if there are.
    expires: [usize; 2],
}

impl Survey {
    /// What is assumed before a look, and of a slice that is too short for one.
    pub fn new(len: usize) -> Survey {
        let log = (len | 1).ilog2();
        let sure_run = ((2 + log as usize % 2) << (log / 2)).max(4 * MIN_RUN);
        let min_run = (len / 5).clamp(MIN_RUN / 2, 2 * MIN_RUN);
        Survey {
            min_run,
            min_extended: 4 * min_run,
            stretch: len,
            sure_run,
            key_bits: 0,
            keys_expire: 0,
            expires: [0; 2],
        }
    }

    /// How far to skip after a probe `far` into a stretch, which found a useless run of `scanned`.
    pub fn stride(&self, far: usize, scanned: usize) -> usize {
        let stride =
            (2 * far).min(MIN_STRETCH / 2 + far / 32).max(4 * scanned).min(self.sure_run * 3 / 4);
        stride.max(self.min_run.min(far))
    }

    /// Looks at the slice from `start`, unless the last look still holds. Without `has_runs`, it may
    /// only choose the stretch.
    #[inline]
    pub fn update(
        &mut self,
        kernels: &mut Kernels<'_>,
        budget: &mut Budget,
        start: usize,
        has_runs: bool,
    ) {
        if start >= self.expires[usize::from(has_runs)] && kernels.len() - start >= MIN_SURVEYED {
            self.look(kernels, budget, start, has_runs);
        }
    }

    #[inline(never)]
    fn look(
        &mut self,
        kernels: &mut Kernels<'_>,
        budget: &mut Budget,
        start: usize,
        has_runs: bool,
    ) {
        let len = kernels.len() - start;
        let top = (len - 1).ilog2() as usize + 1;
        let (probes, samples) = (top * ORDER_PROBES, (1 << (top / 2) >> 1).min(MAX_SAMPLE));
        let expires = start.saturating_add(16 * probes + start / 8);
        self.expires[0] = expires;
        if !budget.try_spend(probes) {
            return;
        }
        let (mut order, mut has_order) = ([Order::None; LEVELS / 2], has_runs);
        for (pair, order) in (FIRST_PROBED / 2..top / 2).zip(&mut order[FIRST_PROBED / 2..]) {
            *order = order_at(kernels, start, 1 << (2 * pair));
            has_order |= *order != Order::None;
        }
        let buffer = kernels.potential();
        if !has_order && len <= buffer {
            // There is nothing to choose.
            self.stretch = len;
            return;
        }
        self.expires[1] = expires;
        if start >= self.keys_expire {
            let can_sample = budget.try_spend(samples * top);
            self.key_bits = if can_sample { key_bits(kernels, start, samples) } else { log2(len) };
            self.keys_expire = start + len / 2;
        }
        let findings =
            Findings { len, size: kernels.element_size(), buffer, key_bits: self.key_bits, order };
        let Choice { min_run, min_extended, stretch } = findings.choose();
        // The keys of a part may differ from those of the whole, so only very few justify passing
        // over runs of √n. With few copies of each, partitions save hardly any comparisons.
        let most = if self.key_bits <= log2(8) {
            self.sure_run
        } else if self.key_bits > log2(len / (2 * MIN_COPIES)) {
            2 * MIN_RUN
        } else {
            (self.sure_run * 3 / 8).max(2 * MIN_RUN)
        };
        (self.min_run, self.min_extended, self.stretch) =
            (min_run.min(most), min_extended, stretch);
    }
}

/// The order of elements near `start` that are `distance` or up to twice that apart.
#[inline(never)]
fn order_at(kernels: &mut Kernels<'_>, start: usize, distance: usize) -> Order {
    let len = kernels.len() - start;
    let (mut rises, mut falls): (usize, usize) = (0, 0);
    for seed in distance..distance + ORDER_PROBES * 3 / 4 {
        let apart = distance + scatter(seed, distance.min((len - distance) / 2));
        let first = start + scatter(!seed, distance.min((len - apart) / 4) * 4);
        if kernels.is_less(first, first + apart) {
            rises += 1;
        } else {
            falls += usize::from(kernels.is_less(first + apart, first));
        }
        if rises.min(falls) >= 2 {
            return Order::None;
        }
    }
    match rises.min(falls) {
        0 if rises == ORDER_PROBES * 3 / 4 => Order::Rising,
        0 => Order::Streaky,
        _ => Order::Some,
    }
}

/// The entropy of the keys from `start` on, by the repeats among `count` samples.
#[inline(never)]
fn key_bits(kernels: &mut Kernels<'_>, start: usize, count: usize) -> usize {
    let (mut positions, len) = ([0; MAX_SAMPLE], kernels.len() - start);
    let positions = &mut positions[..count];
    sample(kernels, start..start + len, count, positions);
    let (mut bits, mut singles, mut pairs) = (0, 0, 0);
    for equal in positions.chunk_by(|&a, &b| !kernels.is_less(a, b)) {
        match equal.len() {
            1 => singles += 1,
            copies => bits += copies * (log2(count) - log2(copies - 1)),
        }
        pairs += usize::from(equal.len() == 2);
    }
    // The more keys were seen twice, the more common are those that were seen once (Good, 1953).
    let rare = if pairs >= 2 { log2(count * singles / (2 * pairs)) } else { log2(len) };
    (bits + singles * rare) / count.max(1)
}
