//! Cutting the slice into runs, from left to right.
//!
//! The next run is the natural one, or that extended over nearly sorted data, if the survey finds it
//! long enough to be worth merging. Otherwise it is a *stretch*, which reaches to the next such run
//! and is sorted by [`Divider`].

use super::budget::Budget;
use super::divide::Divider;
use super::merge;
use super::powersort::{self, Runs};
use super::survey::Survey;
use super::tree::Node;
use crate::kernel::search::scatter;
use crate::kernel::{Extended, Kernels};
use crate::tuning::{MIN_RUN, MIN_STRETCH, MIN_SURVEYED, ORDER_PROBES, REACH, is_large};
use core::ops::Range;

/// Sorts the slice, which ascends up to `first_run`, and at least to its second element.
#[inline(never)]
pub fn sort(kernels: &mut Kernels<'_>, first_run: usize) {
    let len = kernels.len();
    let (divider, survey) = (Divider::new(Budget::new(len)), Survey::new(len));
    // Large elements are never extended.
    let pause = 0..if is_large(kernels.element_size()) { len } else { 0 };
    let mut builder = Builder { kernels, divider, survey, found: 0..first_run, pause };
    powersort::merge_all(len, &mut builder).complete(kernels, len);
}

struct Builder<'a, 'b> {
    kernels: &'a mut Kernels<'b>,
    divider: Divider,
    survey: Survey,
    /// The natural run that ended the last stretch. It is empty if a trend did.
    found: Range<usize>,
    /// No run is extended here. Each attempt that does not pay quadruples the pause after it.
    pause: Range<usize>,
}

impl Runs for Builder<'_, '_> {
    type Run = Node;

    #[inline(never)]
    fn next(&mut self, start: usize) -> (Node, usize) {
        let end = self.use_order(start).unwrap_or_else(|sorted| {
            let end = self.stretch_end(start, sorted);
            if end > sorted {
                self.divider.sort(self.kernels, start..end);
            }
            end
        });
        (Node::run(start), end)
    }

    fn merge(&mut self, left: Node, right: Node, end: usize) -> Node {
        left.join(right, self.kernels, end)
    }
}

impl Builder<'_, '_> {
    /// The end of the run that the order at `start` gives; as an error if it is not worth merging.
    fn use_order(&mut self, start: usize) -> Result<usize, usize> {
        let len = self.kernels.len();
        let natural = match self.found.start == start && !self.found.is_empty() {
            true => self.found.end,
            false => self.kernels.natural_run(start..len),
        };
        // After a long run, strays are too rare to be worth copying all that lies between them.
        let may_extend = natural - start < 2 * self.survey.sure_run && start >= self.pause.end;
        let (end, is_worth) =
            if may_extend { self.try_to_extend(start, natural) } else { (natural, false) };
        if is_worth || end == len || self.is_worth_merging(start, natural - start) {
            self.divider.budget.earn(end - start);
            return Ok(end);
        }
        Err(end)
    }

    /// Returns the new end of the run, and whether that makes it worth merging.
    fn try_to_extend(&mut self, start: usize, natural: usize) -> (usize, bool) {
        let (end, is_full) = match self.trend(start, natural) {
            Some(falls) => self.extend(start, natural, falls),
            // A stretch that ended for this trend has been cut in vain.
            None if self.found.start == start && start > 0 => (natural, false),
            None => return (natural, false),
        };
        let run = end - start;
        // A run that is longer than all that follows needs no survey to justify it.
        let is_ample = is_full || run > self.kernels.len() - end;
        let has_paid = run >= MIN_RUN && (is_ample || run >= self.survey(start, true).min_extended);
        self.pause = match has_paid {
            true => end - self.pause.len() / 4..end,
            false => {
                end..end.saturating_add(self.pause.len().max(run).max(REACH).saturating_mul(4))
            }
        };
        // Now that the work is done, a shorter run is worth keeping.
        (end, has_paid || run >= (self.survey.min_extended / 4).max(self.survey.min_run))
    }

    #[inline(never)]
    fn is_worth_merging(&mut self, start: usize, run: usize) -> bool {
        run >= self.survey.sure_run
            || run >= self.survey.min_run.min(MIN_RUN) && run >= self.survey(start, true).min_run
    }

    /// Whether the data after a run falls below it, or else rises above it, when seen from a
    /// distance. The run's outermost elements may be strays. With a trend, the budget can pay for an
    /// extension to the end.
    fn trend(&mut self, start: usize, end: usize) -> Option<bool> {
        let rest = self.kernels.len() - end;
        if rest < ORDER_PROBES + REACH || !self.divider.budget.affords(rest + ORDER_PROBES) {
            return None;
        }
        let falls = self.kernels.is_less(end + REACH, start + 1);
        let is_linked = falls || !self.kernels.is_less(end + REACH, end - 2);
        (is_linked && self.keeps_direction(end, falls, end - start >= MIN_RUN)).then_some(falls)
    }

    /// Whether few elements from `first` on go against a trend. Equal keys do, unless `may_be_level`:
    /// where they are common, partitioning is faster than any but a very calm extension.
    #[inline(never)]
    fn keeps_direction(&mut self, first: usize, falls: bool, may_be_level: bool) -> bool {
        if !self.divider.budget.try_spend(ORDER_PROBES) {
            return false;
        }
        let (earlier, later) = (first, first + REACH);
        let (a, b) = if falls || may_be_level { (later, earlier) } else { (earlier, later) };
        let less = self.kernels.count_less(a, b, 1, ORDER_PROBES);
        let against = if may_be_level && !falls { less } else { ORDER_PROBES - less };
        // In a short slice, chunks take so few levels that an extension must be calmer to beat them.
        against < ORDER_PROBES / 4 - usize::from(self.kernels.len() < MIN_SURVEYED)
    }

    /// Extends a run and merges its strays back in. Returns its end, and whether that is only due
    /// to a lack of room.
    #[inline(never)]
    fn extend(&mut self, start: usize, sorted: usize, falls: bool) -> (usize, bool) {
        let Extended { kept, highs, lows, is_full } =
            self.kernels.extend(start..self.kernels.len(), sorted, falls);
        self.divider.budget.spend(lows - sorted);
        self.divider.sort_strays(self.kernels, kept..highs);
        self.divider.sort_strays(self.kernels, highs..lows);
        // Among equal keys the high strays came first, and the low ones last.
        self.kernels.rotate(start..highs, kept);
        merge(self.kernels, start..highs, start + (highs - kept));
        merge(self.kernels, start..lows, highs);
        (lows, is_full)
    }

    /// Where the stretch from `start` ends, given that it is sorted up to `sorted`. It probes ahead
    /// for a run that is worth merging or a trend that is worth a try, closely at first.
    #[inline(never)]
    fn stretch_end(&mut self, start: usize, sorted: usize) -> usize {
        let len = self.kernels.len();
        let (mut limit, mut is_surveyed) = (len, false);
        let least = self.survey.min_run.min(MIN_RUN);
        // After a run of some length, another may well follow at once.
        let mut at = sorted.max(start.saturating_add(MIN_RUN / 3));
        loop {
            if !is_surveyed && at - start >= MIN_STRETCH {
                let (rest, stretch) = (len - start, self.survey(start, false).stretch);
                // Equal stretches keep the merges above them balanced.
                (limit, is_surveyed) =
                    (sorted.max(start + rest.div_ceil(rest.div_ceil(stretch))), true);
            }
            if at >= limit.min(len.saturating_sub(least))
                || !self.divider.budget.affords(len - start)
            {
                return limit;
            }
            // Few probes get as far as a scan, whose branches cannot be predicted.
            let falls = self.kernels.count_less(at + least / 4, at, least / 4, 4);
            let is_monotone = falls.is_multiple_of(4);
            // Reversing a short run would break up a falling stream.
            let end = if is_monotone { self.kernels.run_of_at_least(least, at..len) } else { at };
            self.divider.budget.spend(4 + (end - at));
            if is_monotone {
                // Cutting a stretch in two unbalances the merges above it, by more the longer it is.
                // Only a short run may be passed over for that, or the entropy bound would fail.
                let run = end - at;
                let is_run =
                    run >= ((at - start) / 8).min(3 * MIN_RUN) && self.is_worth_merging(start, run);
                if is_run || at >= self.pause.end && self.promises_trend(start, end, falls > 0) {
                    self.found = at..if is_run { end } else { at };
                    return at;
                }
            }
            let stride = self.survey.stride(at - start, end - at);
            at = end.saturating_add(stride - scatter(at, stride / 4));
        }
    }

    /// Whether the stretch from `start` should end for a trend at `first`. A false alarm would cut it
    /// in two, so this takes two looks.
    fn promises_trend(&mut self, start: usize, first: usize, falls: bool) -> bool {
        const SPAN: usize = ORDER_PROBES + REACH;
        self.kernels.len() - first >= 2 * SPAN
            && self.keeps_direction(first + SPAN, falls, false)
            && self.keeps_direction(first, falls, false)
            && self.survey(start, true).min_extended <= 4 * MIN_STRETCH
    }

    fn survey(&mut self, start: usize, has_runs: bool) -> &Survey {
        self.survey.update(self.kernels, &mut self.divider.budget, start, has_runs);
        &self.survey
    }
}
