//! Finding where a stretch ends, by probing ahead for a run that is worth merging.
//!
//! Otherwise a few elements in front of sorted data would hide its order, and the sort would take two to seven times as long.

use super::builder::Builder;
use crate::kernel::{Pairs, pseudo_random};
use crate::tuning::{MIN_RUN, MIN_STRETCH};

/// A probe compares so many pairs, and only scans for a run if they all go the same way.
const PROBE_PAIRS: usize = 4;

/// After a run of some length, another may well follow at once. So the first probe comes this early.
const FIRST_PROBE: usize = MIN_RUN / 3;

/// Beyond the first few, the gap between probes is this much and a share of the stretch so far. That
/// share is about what a stretch can overshoot the start of a run by.
const BASE_GAP: usize = MIN_STRETCH / 2;
const GAP_SHARE: usize = 32;

/// After a scan that found a useless run, the gap is so many times as long, which bounds such waste.
const GAP_PER_SCANNED: usize = 4;

/// Cutting a stretch in two unbalances the merges above it. So a run must be this share of the stretch so
/// far to end it. Only a short run may be passed over for that, or the entropy bound would fail.
const CUT_SHARE: usize = 8;
const ALWAYS_CUTS: usize = 3 * MIN_RUN;

impl Builder<'_, '_> {
    /// Where the stretch from `start` ends, given that it is sorted up to `sorted`.
    #[inline(never)]
    pub fn stretch_end(&mut self, start: usize, sorted: usize) -> usize {
        let len = self.kernels.len();
        let least_run = self.least_run();
        let mut limit = None;
        let mut at = sorted.max(start.saturating_add(FIRST_PROBE));
        loop {
            if limit.is_none() && at - start >= MIN_STRETCH {
                limit = Some(sorted.max(start + self.stretch_len(start)));
            }
            let end = limit.unwrap_or(len);
            if at >= end.min(len.saturating_sub(least_run))
                || !self.sorter.budget.affords(len - start)
            {
                return end;
            }
            let scanned = self.probe(start, at, least_run);
            if self.next_run_end.is_some() {
                return at;
            }
            at = (at + scanned).saturating_add(self.gap(start, at, scanned));
        }
    }

    /// What the survey advises, evened out: equal stretches keep the merges above them balanced.
    fn stretch_len(&mut self, start: usize) -> usize {
        let advised =
            self.survey.advise(self.kernels, &mut self.sorter.budget, start, false).stretch;
        let rest = self.kernels.len() - start;
        rest.div_ceil(rest.div_ceil(advised))
    }

    /// Looks at the data from `at`, and sets `self.next_run_end` if the stretch from `start` should end there.
    /// Returns how many elements it scanned.
    fn probe(&mut self, start: usize, at: usize, least_run: usize) -> usize {
        // Few probes get as far as a scan, whose branches cannot be predicted.
        let stride = least_run / PROBE_PAIRS;
        let falls =
            self.kernels.count_less(Pairs { a: at + stride, b: at, stride, count: PROBE_PAIRS });
        self.sorter.budget.spend(PROBE_PAIRS);
        if falls != 0 && falls != PROBE_PAIRS {
            return 0;
        }
        // Reversing a short run would break up a falling stream.
        let end = self.kernels.run_of_at_least(least_run, at..self.kernels.len());
        let run = end - at;
        self.sorter.budget.spend(run);
        let justifies_a_cut = run >= ((at - start) / CUT_SHARE).min(ALWAYS_CUTS);
        let ascends = run >= least_run;
        if ascends && justifies_a_cut && self.is_worth_merging(start, run) {
            self.next_run_end = Some(end);
        }
        run
    }

    /// How far to skip after a probe `at`, which `scanned` a useless run.
    fn gap(&self, start: usize, at: usize, scanned: usize) -> usize {
        let so_far = at - start;
        let growing = (2 * so_far).min(BASE_GAP + so_far / GAP_SHARE);
        // A run that must be merged has to hold a probe, and enough after it to be noticed.
        let widest = self.survey.sure_run * 3 / 4;
        // There is no need to look more closely than the shortest run that is wanted.
        let narrowest = self.survey.advice.min_run.min(so_far);
        let gap = growing.max(scanned.saturating_mul(GAP_PER_SCANNED)).min(widest).max(narrowest);
        // An uneven gap cannot keep in step with a period in the data.
        gap - pseudo_random(at, gap / 4)
    }
}
