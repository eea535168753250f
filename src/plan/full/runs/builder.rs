//! Cutting the slice into runs, from left to right.
//!
//! The next run is the natural one, or that [extended](super::extension) over nearly sorted data, if the
//! survey finds it long enough to be worth merging. Otherwise it is a *stretch*, which
//! [reaches](super::lookahead) to the next such run and is sorted by [`Sorter`].

use super::survey::Survey;
use crate::kernel::Kernels;
use crate::plan::full::audit;
use crate::plan::full::choice::cost::Advice;
use crate::plan::full::parts::sorter::Sorter;
use crate::plan::full::tree::Node;
use crate::plan::powersort::{self, Runs};
use crate::tuning::{MIN_RUN, is_large};
use core::ops::Range;

/// Sorts the slice, which ascends up to `first_run`, and at least to its second element.
#[inline(never)]
pub fn sort(kernels: &mut Kernels<'_>, sorter: &mut Sorter, first_run: usize) {
    let len = kernels.len();
    let survey = Survey::new(len, sorter.facts(kernels));
    // Large elements are never extended.
    let pause = 0..if is_large(kernels.element_size()) { len } else { 0 };
    let next_run_end = Some(first_run);
    powersort::merge_all(len, &mut Builder { kernels, sorter, survey, next_run_end, pause })
        .complete(kernels, len);
}

pub struct Builder<'a, 'b> {
    pub kernels: &'a mut Kernels<'b>,
    pub sorter: &'a mut Sorter,
    pub survey: Survey,
    /// Set if the next natural run has been found already, and made to ascend.
    pub next_run_end: Option<usize>,
    /// No run that starts here is extended.
    pub pause: Range<usize>,
}

/// The sorted elements at the start of the next run.
#[derive(Clone, Copy)]
pub struct Sorted {
    pub end: usize,
    /// Whether they are known to be enough for a run of their own.
    pub is_worth_merging: bool,
}

impl Runs for Builder<'_, '_> {
    type Run = Node;

    #[inline(never)]
    fn next(&mut self, start: usize) -> (Node, usize) {
        let sorted = self.use_order(start);
        audit::is_sorted(self.kernels, start..sorted.end);
        if sorted.is_worth_merging {
            self.sorter.budget.earn(sorted.end - start);
            return (Node::run(start), sorted.end);
        }
        let end = self.stretch_end(start, sorted.end);
        if end > sorted.end {
            self.sorter.sort_unsorted(self.kernels, start..end);
        }
        audit::is_sorted(self.kernels, start..end);
        (Node::run(start), end)
    }

    fn merge(&mut self, left: Node, right: Node, end: usize) -> Node {
        left.join_runs(right, self.kernels, end)
    }
}

impl Builder<'_, '_> {
    /// The natural run at `start`, extended if that looks promising.
    fn use_order(&mut self, start: usize) -> Sorted {
        let (len, found) = (self.kernels.len(), self.next_run_end.take());
        let natural = found.unwrap_or_else(|| self.kernels.natural_run(start..len));
        let mut sorted = Sorted { end: natural, is_worth_merging: false };
        if natural - start < self.survey.max_extensible && start >= self.pause.end {
            sorted = self.try_to_extend(start, natural, start > 0 && found.is_some());
        }
        let is_worth_merging = sorted.is_worth_merging
            || sorted.end == len
            || self.is_worth_merging(start, natural - start);
        Sorted { is_worth_merging, ..sorted }
    }

    /// Whether a natural run of `len` should be merged. `start` is where the unsorted rest begins.
    #[inline(never)]
    pub fn is_worth_merging(&mut self, start: usize, len: usize) -> bool {
        let merits_a_look = len >= self.least_run();
        len >= self.survey.sure_run || merits_a_look && len >= self.advice_for_runs(start).min_run
    }

    /// The survey's advice for the slice from `start`, in which some order has been found.
    pub fn advice_for_runs(&mut self, start: usize) -> &Advice {
        self.survey.advise(self.kernels, &mut self.sorter.budget, start, true)
    }

    /// A shorter run is passed over without asking the survey.
    pub fn least_run(&self) -> usize {
        self.survey.advice.min_run.min(MIN_RUN)
    }
}
