//! When to extend a run over nearly sorted data, and how to bring its strays back in.
//!
//! A *stray* is an element that is too far from its place for insertion, such as a 7 or a 9,000 among keys near 500.
//! Random data can pass the look for a trend by chance. So an attempt that ends soon is followed by a *pause*, in which none is made.
//!
//! Without extension, rising or falling data with jitter or a few swaps takes about 1.6 times as long.

use super::builder::{Builder, Sorted};
use crate::kernel::{Extended, Pairs};
use crate::plan::merge;
use crate::tuning::{MIN_RUN, MIN_SURVEYED, ORDER_PROBES, REACH};

/// The elements that one look for a trend covers.
const TREND_SPAN: usize = ORDER_PROBES + REACH;

/// Each attempt that does not pay multiplies the pause after it by this, and each that does divides it.
const PAUSE_GROWTH: usize = 4;

/// Say that only a run of 400 repays an extension. Once that work is spent, a run of 100 is still better kept than sorted again.
const SUNK_COST_DISCOUNT: usize = 4;

/// Which way data goes, when seen from `REACH` places away.
#[derive(Clone, Copy, PartialEq)]
enum Trend {
    Rises,
    /// Only this trend allows equal keys, and it is only tried after a long run. Elsewhere many equal keys mean that partitions
    /// would be faster than an extension.
    RisesOrStaysLevel,
    Falls,
}

impl Builder<'_, '_> {
    /// Extends the run from `start` to `natural`, if the data after it has a trend. `was_cut` says that the stretch before
    /// was ended here in the hope of one. If there is none, that hope cost a merge, and a pause follows as after a failed attempt.
    pub fn try_to_extend(&mut self, start: usize, natural: usize, was_cut: bool) -> Sorted {
        let mut sorted = Sorted { end: natural, is_worth_merging: false };
        match self.trend_after(start, natural) {
            Some(trend) => sorted = self.extend(start, natural, trend),
            None if was_cut => {}
            None => return sorted,
        }
        let has_paid = self.has_paid(start, sorted);
        self.plan_pause(start, sorted.end, has_paid);
        let advice = &self.survey.advice;
        let worth_keeping = (advice.min_extended / SUNK_COST_DISCOUNT).max(advice.min_run);
        Sorted {
            end: sorted.end,
            is_worth_merging: has_paid || sorted.end - start >= worth_keeping,
        }
    }

    fn has_paid(&mut self, start: usize, extended: Sorted) -> bool {
        let len = extended.end - start;
        let rest = self.kernels.len() - extended.end;
        // A run that is longer than all that follows needs no survey to justify it.
        let is_ample = extended.is_worth_merging || len > rest;
        len >= MIN_RUN && (is_ample || len >= self.advice_for_runs(start).min_extended)
    }

    fn plan_pause(&mut self, start: usize, end: usize, has_paid: bool) {
        let last = self.pause.len();
        self.pause = if has_paid {
            // There is no pause, so this one ends where the run does. Its length is kept as the base for the next: after
            // a pause of 400, it is 100.
            end - last.min(end) / PAUSE_GROWTH..end
        } else {
            let wasted = (end - start).max(REACH);
            end..end.saturating_add(last.max(wasted).saturating_mul(PAUSE_GROWTH))
        };
    }

    /// The trend with which the data after the run `start..end` carries on from it. If there is one, the
    /// budget can pay for an extension to the end of the slice.
    fn trend_after(&mut self, start: usize, end: usize) -> Option<Trend> {
        let rest = self.kernels.len() - end;
        if rest < TREND_SPAN || !self.sorter.budget.affords(rest + ORDER_PROBES) {
            return None;
        }
        // The run's outermost elements may be strays, so the next ones stand for its two ends.
        let low = start + 1;
        let high = end - 2;
        let beyond = end + REACH;
        let trend = if self.kernels.is_less(beyond, low) {
            Trend::Falls
        } else if self.kernels.is_less(beyond, high) {
            return None;
        } else if end - start >= MIN_RUN {
            Trend::RisesOrStaysLevel
        } else {
            Trend::Rises
        };
        self.follows(end, trend).then_some(trend)
    }

    /// Whether few of the elements from `first` on go against `trend`.
    #[inline(never)]
    fn follows(&mut self, first: usize, trend: Trend) -> bool {
        if !self.sorter.budget.try_spend(ORDER_PROBES) {
            return false;
        }
        let (earlier, later) = (first, first + REACH);
        let (a, b) = if trend == Trend::Rises { (earlier, later) } else { (later, earlier) };
        let less = self.kernels.count_less(Pairs { a, b, stride: 1, count: ORDER_PROBES });
        let against = if trend == Trend::RisesOrStaysLevel { less } else { ORDER_PROBES - less };
        // Three pairs of 16 may go against the trend. Under 1,024 elements only two may, since a merge sort is then cheap.
        let is_unsurveyed = self.kernels.len() < MIN_SURVEYED;
        against < ORDER_PROBES / 4 - usize::from(is_unsurveyed)
    }

    /// Extends a run and merges its strays back in. One that only stopped for lack of room for strays is
    /// worth merging, however short it is.
    #[inline(never)]
    fn extend(&mut self, start: usize, sorted: usize, trend: Trend) -> Sorted {
        let Extended { kept, highs, lows, is_full } =
            self.kernels.extend(start..self.kernels.len(), sorted, trend == Trend::Falls);
        self.sorter.budget.spend(lows - sorted);
        self.sorter.sort(self.kernels, kept..highs);
        self.sorter.sort(self.kernels, highs..lows);
        // A high stray came before any equal key that was kept, and a low one after. So for stability the three sorted
        // pieces are merged in the order highs, kept, lows.
        self.kernels.rotate(start..highs, kept);
        merge(self.kernels, start..highs, start + (highs - kept));
        merge(self.kernels, start..lows, highs);
        Sorted { end: lows, is_worth_merging: is_full }
    }
}
