//! Looking over the rest of the slice, for the [cost model](cost) to choose between merging and
//! partitioning.
//!
//! Partitioning costs a pass for each bit that the keys hold, whatever their order. Merging costs a
//! level for each doubling of the runs, and a level is dear only if its runs interleave finely. So
//! the survey measures two things: the bits in a key, and the order at each distance.
//!
//! Without it, timetables, wide jitter and small runs take about a third longer, and some over twice as long.

use crate::kernel::{Kernels, pseudo_random};
use crate::plan::budget::Budget;
use crate::plan::full::choice::bits::Bits;
use crate::plan::full::choice::cost::{self, Advice, DISTANCES, Findings, Order};
use crate::plan::full::choice::look::key_bits;
use crate::plan::full::choice::step::Facts;
use crate::tuning::{MAX_SAMPLE, MIN_STRETCH, MIN_SURVEYED, ORDER_PROBES};

/// The pairs that are compared at each distance.
const PAIRS: usize = 12;

/// A look holds for so many elements for each comparison that it may take, which bounds its share of the
/// time. It holds longer by a share of what is sorted already, so that looks grow rarer.
const ELEMENTS_PER_PROBE: usize = 16;
const SORTED_SHARE: usize = 8;

pub struct Survey {
    /// That of the last look.
    pub advice: Advice,
    /// Runs of this length are always merged.
    pub sure_run: usize,
    /// A run of this length is not extended. Its strays are too rare to be worth copying all that lies
    /// between them.
    pub max_extensible: usize,
    facts: Facts,
    key_bits: Bits,
    /// From which positions on each of three things is out of date.
    stretch_expires: usize,
    runs_expire: usize,
    keys_expire: usize,
}

impl Survey {
    pub fn new(len: usize, facts: Facts) -> Survey {
        Survey {
            advice: Advice::without_a_look(len, facts.key_capacity),
            sure_run: cost::sure_run(len, facts.key_capacity),
            max_extensible: 2 * cost::sure_run(len, 0),
            facts,
            key_bits: Bits(0),
            stretch_expires: 0,
            runs_expire: 0,
            keys_expire: 0,
        }
    }

    /// The advice for the slice from `start`. Unless it `has_runs`, only the length of a stretch is up to date.
    pub fn advise(
        &mut self,
        kernels: &mut Kernels<'_>,
        budget: &mut Budget,
        start: usize,
        has_runs: bool,
    ) -> &Advice {
        if start >= if has_runs { self.runs_expire } else { self.stretch_expires } {
            self.look(kernels, budget, start, has_runs);
        }
        &self.advice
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
        if len < MIN_SURVEYED {
            return;
        }
        let levels = cost::levels(len) as usize;
        let probes = levels * ORDER_PROBES;
        self.stretch_expires =
            start.saturating_add(ELEMENTS_PER_PROBE * probes + start / SORTED_SHARE);
        if !budget.try_spend(probes) {
            return;
        }
        let mut order = [Order::Mixed; DISTANCES];
        // The first distance is just below the shortest stretch.
        let first = (MIN_STRETCH.ilog2() as usize - 1) / 2;
        for (i, order) in order.iter_mut().enumerate().take(levels / 2).skip(first) {
            *order = order_at(kernels, start, 1 << (2 * i));
        }
        self.facts.buffer = kernels.potential();
        if !has_runs && len <= self.facts.buffer && order.iter().all(|&order| order == Order::Mixed)
        {
            // All of it is one stretch whatever its keys, so they need no sample.
            self.advice.stretch = len;
            return;
        }
        self.runs_expire = self.stretch_expires;
        if start >= self.keys_expire {
            // About √len / 2 samples, so that sorting them takes a small share of the time.
            let (count, mut positions) = ((1 << (levels / 2 - 1)).min(MAX_SAMPLE), [0; MAX_SAMPLE]);
            self.key_bits = Bits::log2(len);
            if budget.try_spend(count * levels) {
                let sample = kernels.sample(start..start + len, &mut positions[..count]);
                self.key_bits = key_bits(&sample, len);
            }
            self.keys_expire = start + len / 2;
        }
        let Survey { facts, sure_run, key_bits, .. } = *self;
        self.advice = Findings { len, facts, sure_run, key_bits, order }.advise();
    }
}

/// The order of elements near `start` that are `distance` or up to twice that apart.
#[inline(never)]
fn order_at(kernels: &mut Kernels<'_>, start: usize, distance: usize) -> Order {
    let len = kernels.len() - start;
    let (mut rises, mut falls): (usize, usize) = (0, 0);
    for seed in distance..distance + PAIRS {
        let apart = distance + pseudo_random(seed, distance.min((len - distance) / 2));
        // The first of a pair is within four distances of the start.
        let first = start + pseudo_random(!seed, distance.min((len - apart) / 4) * 4);
        if kernels.is_less(first, first + apart) {
            rises += 1;
        } else {
            falls += usize::from(kernels.is_less(first + apart, first));
        }
        if rises.min(falls) >= 2 {
            return Order::Mixed;
        }
    }
    match rises.min(falls) {
        0 if rises == PAIRS => Order::Rising,
        0 => Order::Streaky,
        _ => Order::Leaning,
    }
}
