//! PowerSort's merge order (Munro and Wild, 2018). This module knows positions, not elements.

/// A source of adjacent runs, and the means to merge them.
pub trait Runs {
    /// Whatever describes a run.
    type Run: Copy + Default;

    /// Returns the non-empty run that begins at `start`, and where it ends.
    fn next(&mut self, start: usize) -> (Self::Run, usize);

    /// Merges two adjacent runs, the second of which ends at `end`.
    fn merge(&mut self, left: Self::Run, right: Self::Run, end: usize) -> Self::Run;
}

/// The midpoint of `start..end` as a fraction of `len`, rounded down to the binary digits of a `usize`.
///
/// The midpoints of two runs are at least 1/`len` apart, so they differ within these digits.
#[inline(never)]
fn midpoint(start: usize, end: usize, len: usize) -> usize {
    if len as u64 <= u64::from(u32::MAX) {
        // A 64-bit division gives 32 digits, which is enough here and much cheaper.
        let digits = ((start as u64 + end as u64) << 31) / len as u64;
        (digits << 32 >> (64 - usize::BITS)) as usize
    } else {
        // Long division, which takes less code than a wider one. Twice the rest may not fit a `usize`.
        let (mut rest, mut addend, mut digits) = (start, end, 0);
        for _ in 0..usize::BITS {
            let digit = rest >= len - addend;
            rest = if digit { rest - (len - addend) } else { rest + addend };
            (addend, digits) = (rest, 2 * digits + usize::from(digit));
        }
        digits
    }
}

/// Merges all runs of `0..len` into one.
///
/// The power of a boundary is the first binary digit in which the midpoints of the runs on its two
/// sides differ. Boundaries are merged away from the highest power down.
#[inline(always)]
pub fn merge_all<R: Runs>(len: usize, runs: &mut R) -> R::Run {
    let (run, end) = runs.next(0);
    if end == len { run } else { merge_from(run, end, len, runs) }
}

/// Goes on from the first `run`. It is a function of its own, so that a slice which is all one stretch, and so
/// recurses deepest, does without the stack of runs.
#[inline(never)]
fn merge_from<R: Runs>(mut run: R::Run, mut end: usize, len: usize, runs: &mut R) -> R::Run {
    // Powers rise strictly up the stack, so a run's digit serves as its slot, and the stack cannot
    // overflow. Bit `i` of `waiting` says that slot `i` is in use; the lowest bit is the top.
    let mut stack = [R::Run::default(); usize::BITS as usize];
    let mut waiting: usize = 0;
    let mut middle = midpoint(0, end, len);
    loop {
        let mut next = None;
        let mut slot = usize::BITS;
        if end < len {
            let (next_run, next_end) = runs.next(end);
            let next_middle = midpoint(end, next_end, len);
            slot = (middle ^ next_middle).ilog2();
            middle = next_middle;
            next = Some((next_run, next_end));
        }
        while waiting.trailing_zeros() < slot {
            run = runs.merge(stack[waiting.trailing_zeros() as usize], run, end);
            waiting &= waiting - 1;
        }
        let Some(next) = next else { return run };
        debug_assert!(waiting.trailing_zeros() > slot);
        stack[slot as usize] = run;
        waiting |= 1 << slot;
        (run, end) = next;
    }
}

#[cfg(all(test, feature = "lab"))]
mod tests {
    use super::*;
    use crate::lab::Policy;
    use std::vec::Vec;

    struct Recorder<'a> {
        lengths: core::slice::Iter<'a, usize>,
        merges: Vec<[usize; 3]>,
    }

    impl Runs for Recorder<'_> {
        type Run = usize;

        fn next(&mut self, start: usize) -> (usize, usize) {
            (start, start + self.lengths.next().unwrap())
        }

        fn merge(&mut self, left: usize, right: usize, end: usize) -> usize {
            self.merges.push([left, right, end]);
            left
        }
    }

    fn assert_matches_the_definition(lengths: &[usize]) {
        let mut recorder = Recorder { lengths: lengths.iter(), merges: Vec::new() };
        merge_all(lengths.iter().sum(), &mut recorder);
        let tree = Policy::PowerSort.tree(lengths).unwrap();
        let merges = tree.nodes().iter().filter_map(|node| {
            Some([node.start, tree.nodes()[node.children?[1]].start, node.start + node.len])
        });
        assert_eq!(recorder.merges, merges.collect::<Vec<_>>(), "{lengths:?}");
    }

    #[test]
    fn the_stack_builds_the_papers_tree_for_all_short_inputs() {
        for len in 1..=if cfg!(miri) { 5 } else { 13 } {
            for cuts in 0..1u32 << (len - 1) {
                let mut lengths = std::vec![1];
                for position in 0..len - 1 {
                    match cuts >> position & 1 {
                        1 => lengths.push(1),
                        _ => *lengths.last_mut().unwrap() += 1,
                    }
                }
                assert_matches_the_definition(&lengths);
            }
        }
    }

    #[test]
    fn the_stack_builds_the_papers_tree_at_every_scale() {
        let mut state = 1u64;
        let mut random = || {
            state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            state
        };
        for round in 0..if cfg!(miri) { 5 } else { 2000 } {
            let bits = 1 + round % (usize::BITS - 7);
            let mut length = || 1 + (random() >> (64 - bits) >> ((random() >> 32) % 8)) as usize;
            assert_matches_the_definition(
                &(0..1 + round % 100).map(|_| length()).collect::<Vec<_>>(),
            );
        }
    }

    #[test]
    fn the_stack_holds_at_the_limits_of_usize() {
        // Halving lengths fill every slot of the stack.
        let halving: Vec<usize> = (0..usize::BITS).rev().map(|bit| 1 << bit).collect();
        assert_matches_the_definition(&halving);
        assert_matches_the_definition(&halving.into_iter().rev().collect::<Vec<_>>());
        let word = u32::MAX as usize;
        for len in [usize::MAX, usize::MAX - 1, usize::MAX / 2 + 1, word, word.saturating_add(1)] {
            assert_matches_the_definition(&[len - 4, 1, 1, 1, 1]);
            assert_matches_the_definition(&[1, 1, 1, 1, len - 4]);
            assert_matches_the_definition(&[len / 2 - 2, 1, 1, 1, 1, len - len / 2 - 2]);
        }
    }
}
