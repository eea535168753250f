//! TimSort's merging routine (section 5), with the side cases that the paper's pseudo-code leaves
//! out.
//!
//! The routine is Tim Peters's. This model makes as many comparisons as Java's version of it.

use super::IsLess;
use core::ops::ControlFlow;
use std::vec::Vec;

const A: usize = 0;
const B: usize = 1;

/// A gallop has paid if it finds a streak of this length. This does not follow the threshold.
const PAYING_STREAK: usize = 7;

/// Merges two runs and updates the threshold `t`.
pub fn merge(a: &[usize], b: &[usize], t: &mut usize, is_less: IsLess<'_>) -> Vec<usize> {
    let mut state = Merge { runs: [a, b], backwards: false, out: Vec::new(), is_less };
    // What is already in place at either end takes no part.
    let (head, a) = a.split_at(state.streak(A));
    if a.is_empty() {
        return [head, b].concat();
    }
    (state.runs, state.backwards) = ([a, b], true);
    let (b, tail) = b.split_at(b.len() - state.streak(B));
    (state.runs, state.backwards) = ([a, b], a.len() > b.len());
    if !b.is_empty() {
        let mut threshold = isize::try_from(*t).unwrap_or(isize::MAX);
        let _ = state.alternate_modes(&mut threshold);
        *t = threshold.max(1) as usize;
    }
    let [a, b] = state.runs;
    if state.backwards {
        state.out.reverse();
        [head, b, a, &state.out, tail].concat()
    } else {
        [head, &state.out, b, a, tail].concat()
    }
}

/// A merge that starts from the front if A is the shorter run, and else from the back.
struct Merge<'a, 'b> {
    runs: [&'a [usize]; 2],
    backwards: bool,
    out: Vec<usize>,
    is_less: IsLess<'b>,
}

impl Merge<'_, '_> {
    /// Merges naively until a run wins `t` times in a row, then gallops while that pays, and so on.
    fn alternate_modes(&mut self, t: &mut isize) -> ControlFlow<()> {
        // Trimming has shown that the longer run goes first.
        self.take(1 - self.shorter(), 1)?;
        loop {
            let (mut last_winner, mut wins) = (A, 0);
            while wins < (*t).max(1) {
                let winner = if self.goes_first(A, 0) { A } else { B };
                wins = if winner == last_winner { wins + 1 } else { 1 };
                last_winner = winner;
                self.take(winner, 1)?;
            }
            let mut paid = true;
            while paid {
                paid = false;
                for run in [A, B] {
                    let streak = self.streak(run);
                    self.take(run, streak)?;
                    self.take(1 - run, 1)?;
                    paid |= streak >= PAYING_STREAK;
                }
                *t -= 1;
            }
            *t = (*t).max(0) + 2;
        }
    }

    fn shorter(&self) -> usize {
        if self.backwards { B } else { A }
    }

    /// Outputs `count` elements of `run`. Breaks when the rest is known: trimming has shown that
    /// the shorter run's far element goes last.
    fn take(&mut self, run: usize, count: usize) -> ControlFlow<()> {
        let elements = &mut self.runs[run];
        for _ in 0..count {
            let next =
                if self.backwards { elements.split_off_last() } else { elements.split_off_first() };
            self.out.extend(next);
        }
        let is_over =
            self.runs[self.shorter()].len() <= 1 || self.runs[1 - self.shorter()].is_empty();
        if is_over { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    /// Whether the element `depth` places into `run` is output before the other run's next.
    fn goes_first(&mut self, run: usize, depth: usize) -> bool {
        let [a, b] = [A, B].map(|side| {
            let (elements, depth) = (self.runs[side], if side == run { depth } else { 0 });
            elements[if self.backwards { elements.len() - 1 - depth } else { depth }]
        });
        let b_goes_first = (self.is_less)(b, a) != self.backwards;
        b_goes_first == (run == B)
    }

    /// How many elements of `run` are output next, found by 0-galloping.
    fn streak(&mut self, run: usize) -> usize {
        let len = self.runs[run].len();
        let (mut low, mut high) = (0, 0);
        while high < len && self.goes_first(run, high) {
            (low, high) = (high + 1, (2 * high + 1).min(len));
        }
        while low < high {
            // Midpoints round towards the end of the array, whichever way the merge goes.
            let half = (high - low) / 2;
            let middle = if self.backwards { high - 1 - half } else { low + half };
            if self.goes_first(run, middle) { low = middle + 1 } else { high = middle }
        }
        low
    }
}
