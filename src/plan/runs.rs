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
use crate::tuning::{MIN_RUN, MIN_STRETCH, ORDER_PROBES, REACH, is_large};
use core::ops::Range;

/// Sorts the slice, whose natural first run ends at `first_run`.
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
    /// A natural run that has been found ahead.
    found: Range<usize>,
    /// No run is extended here. Each attempt that does not pay doubles the pause after it.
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
        let (mut end, mut has_paid) = (natural, false);
        // After a long run, strays are too rare to be worth copying all that lies between them.
        if natural - start < 2 * self.survey.sure_run() && start >= self.pause.end {
            let trend = self.trend(start, natural);
            if let Some(falls) = trend {
                let is_full;
                (end, is_full) = self.extend(start, natural, falls);
                has_paid = is_full
                    || end == len
                    || end - start >= MIN_RUN
                        && end - start >= self.survey(start, true).min_extended;
            }
            if has_paid {
                self.pause = end - self.pause.len() / 4..end;
            } else if trend.is_some() || self.found.start == start && start > 0 {
                self.pause = end..end.saturating_add(
                    self.pause.len().max(end - start).max(MIN_RUN / 2).saturating_mul(2),
                );
            }
        }
        if has_paid
            || end == len
            || self.is_worth_merging(start, natural - start)
            || end > natural
                && end - start >= (self.survey.min_extended / 4).max(self.survey.min_run)
        {
            self.divider.budget.earn(end - start);
            return Ok(end);
        }
        self.divider.budget.try_spend(end - natural);
        Err(end)
    }

    #[inline(never)]
    fn is_worth_merging(&mut self, start: usize, run: usize) -> bool {
        run >= self.survey.sure_run() || run >= MIN_RUN && run >= self.survey(start, true).min_run
    }

    /// Whether the data after a run falls below it, or else rises above it, when seen from a distance.
    fn trend(&mut self, start: usize, end: usize) -> Option<bool> {
        if self.kernels.len() - end < ORDER_PROBES + REACH {
            return None;
        }
        let falls = self.kernels.is_less(end + REACH, start);
        let is_linked = falls || !self.kernels.is_less(end + REACH, end - 2);
        (is_linked && self.keeps_direction(end, falls, end - start >= MIN_RUN)).then_some(falls)
    }

    /// Whether few elements from `first` on go against a trend. Equal keys do, unless `may_be_level`:
    /// where they are common, partitioning is faster than any but a very calm extension.
    #[inline(never)]
    fn keeps_direction(&mut self, first: usize, falls: bool, may_be_level: bool) -> bool {
        let kernels = &mut *self.kernels;
        let goes_against = |&i: &usize| match falls || may_be_level {
            true => kernels.is_less(i + REACH, i) != falls,
            false => !kernels.is_less(i, i + REACH),
        };
        (first..first + ORDER_PROBES).filter(goes_against).nth(ORDER_PROBES / 4 - 1).is_none()
    }

    /// Extends a run and merges its strays back in. Returns its end, and whether that is only due
    /// to a lack of room.
    #[inline(never)]
    fn extend(&mut self, start: usize, sorted: usize, falls: bool) -> (usize, bool) {
        let Extended { kept, highs, lows, is_full } =
            self.kernels.extend(start..self.kernels.len(), sorted, falls);
        self.divider.sort(self.kernels, kept..highs);
        self.divider.sort(self.kernels, highs..lows);
        // Among equal keys the high strays came first, and the low ones last.
        self.kernels.rotate(start..highs, kept);
        merge(self.kernels, start..highs, start + (highs - kept));
        merge(self.kernels, start..lows, highs);
        (lows, is_full && lows - start >= MIN_RUN)
    }

    /// Where the stretch from `start` ends, given that it is sorted up to `sorted`. It probes ahead
    /// for a run that is worth merging or a trend that is worth a try, closely at first.
    #[inline(never)]
    fn stretch_end(&mut self, start: usize, sorted: usize) -> usize {
        let len = self.kernels.len();
        let (mut limit, mut is_surveyed) = (len, false);
        // After a run of some length, another may well follow at once.
        let mut at = sorted.max(start.saturating_add(MIN_RUN / 4));
        loop {
            if !is_surveyed && at - start >= MIN_STRETCH {
                let (rest, stretch) = (len - start, self.survey(start, false).stretch);
                // Equal stretches keep the merges above them balanced.
                (limit, is_surveyed) =
                    (sorted.max(start + rest.div_ceil(rest.div_ceil(stretch))), true);
            }
            // What the stretch itself may need stays in the budget.
            if at >= limit.min(len.saturating_sub(MIN_RUN))
                || !self.divider.budget.affords(len - start)
            {
                return limit;
            }
            // Few probes get as far as a scan, whose branches cannot be predicted.
            let (falls, mut end) = (self.kernels.count_falls(at, MIN_RUN as u8 / 4 - 1, 4), at);
            if falls.is_multiple_of(4) {
                // Reversing a short run would break up a falling stream.
                end = self.kernels.run_of_at_least(MIN_RUN, at..len);
                if self.is_worth_merging(start, end - at) {
                    self.found = at..end;
                    return at;
                }
                if at >= self.pause.end
                    && len - end >= ORDER_PROBES + REACH
                    && self.keeps_direction(end, falls > 0, false)
                    && self.survey(start, true).min_extended <= 4 * MIN_STRETCH
                {
                    self.found = at..at;
                    return at;
                }
            }
            self.divider.budget.try_spend(4 + (end - at));
            let stride = self.survey.stride(at - start, end - at);
            at = end.saturating_add(stride - scatter(at, stride / 4));
        }
    }

    fn survey(&mut self, start: usize, has_runs: bool) -> &Survey {
        self.survey.update(self.kernels, &mut self.divider.budget, start, has_runs);
        &self.survey
    }
}
