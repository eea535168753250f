//! The eight ways of choosing which runs to merge (section 4).

use super::{Error, MergeTree};
use core::ops::Range;
use std::vec::Vec;

/// A rule that turns run lengths into a merge tree.
///
/// ```
/// use gallop_sort::lab::Policy;
///
/// let cost = |policy: Policy| policy.tree(&[100, 1, 1, 1]).unwrap().merge_cost();
/// assert!(cost(Policy::PowerSort) < cost(Policy::NaturalMergeSort));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Policy {
    /// Merges last at the boundary of least power (definitions 11 and 14). `gallop_sort` uses this.
    PowerSort,
    /// Merges last at the boundary nearest to the middle (definition 17).
    PeekSort,
    /// TimSort's stack rules (section 4.1.4).
    TimSort,
    /// Adaptive ShiversSort (section 4.1.3).
    AdaptiveShiversSort,
    /// ShiversSort (section 4.2.3).
    ShiversSort,
    /// α-MergeSort (section 4.1.5).
    AlphaMergeSort {
        /// How much longer than the next a run must be to wait. Above 1.
        alpha: f64,
    },
    /// α-StackSort (section 4.3.1).
    AlphaStackSort {
        /// How much longer than the next a run must be to wait. Above 1.
        alpha: f64,
    },
    /// Halves the number of runs, whatever their lengths (definition 32).
    NaturalMergeSort,
}

/// Which two runs of a stack to merge.
enum Pair {
    Top,
    BelowTop,
}

impl Policy {
    /// The tree that this policy induces on runs of these lengths.
    ///
    /// For *ρ* runs of *n* elements in all, takes *O*(*ρ* log *n*) time and *O*(*ρ*) memory. It
    /// does not panic.
    ///
    /// # Errors
    ///
    /// [`Error::Alpha`] unless α is finite and above 1; [`Error::RunLengths`] if a length is 0 or
    /// their sum overflows.
    ///
    /// ```
    /// use gallop_sort::lab::Policy;
    ///
    /// assert_eq!(Policy::TimSort.tree(&[8; 16]).unwrap().height(), 4);
    /// ```
    pub fn tree(self, run_lengths: &[usize]) -> Result<MergeTree, Error> {
        let mut tree = MergeTree::with_leaves(run_lengths).ok_or(Error::RunLengths)?;
        // The paper's e: `ends[i]` elements lie before run `i`.
        let mut ends: Vec<u128> = tree.nodes().iter().map(|leaf| leaf.start as u128).collect();
        ends.push(run_lengths.iter().sum::<usize>() as u128);
        match self {
            Policy::AlphaMergeSort { alpha } | Policy::AlphaStackSort { alpha }
                if !(alpha > 1.0 && alpha.is_finite()) =>
            {
                return Err(Error::Alpha(alpha));
            }
            Policy::PowerSort => {
                let powers: Vec<u32> = (1..run_lengths.len()).map(|i| power(&ends, i)).collect();
                from_the_top(&mut tree, |_, boundary| powers[boundary - 1].into());
            }
            Policy::PeekSort => from_the_top(&mut tree, |runs, boundary| {
                (2 * ends[boundary]).abs_diff(ends[runs.start] + ends[runs.end])
            }),
            Policy::NaturalMergeSort => from_the_top(&mut tree, |runs, boundary| {
                (2 * boundary).abs_diff(runs.start + runs.end) as u128
            }),
            Policy::TimSort => with_a_stack(&mut tree, |stack| match *stack {
                [.., x, _, z] if x < z => Some(Pair::BelowTop),
                [.., y, z] if y <= z => Some(Pair::Top),
                [.., x, y, z] if x <= y + z => Some(Pair::Top),
                [.., w, x, y, _] if w <= x + y => Some(Pair::Top),
                _ => None,
            }),
            Policy::AdaptiveShiversSort => with_a_stack(&mut tree, |stack| match *stack {
                [.., x, y, z] if x.ilog2() <= y.ilog2().max(z.ilog2()) => Some(Pair::BelowTop),
                _ => None,
            }),
            Policy::ShiversSort => with_a_stack(&mut tree, |stack| match *stack {
                [.., y, z] if y.ilog2() <= z.ilog2() => Some(Pair::Top),
                _ => None,
            }),
            Policy::AlphaMergeSort { alpha } => with_a_stack(&mut tree, |stack| match *stack {
                [.., x, _, z] if x < z => Some(Pair::BelowTop),
                [.., y, z] if (y as f64) < alpha * z as f64 => Some(Pair::Top),
                [.., x, y, _] if (x as f64) < alpha * y as f64 => Some(Pair::Top),
                _ => None,
            }),
            Policy::AlphaStackSort { alpha } => with_a_stack(&mut tree, |stack| match *stack {
                [.., y, z] if y as f64 <= alpha * z as f64 => Some(Pair::Top),
                _ => None,
            }),
        }
        Ok(tree)
    }
}

/// Definition 11: the least p for which the interval (e[i−1] + e[i], e[i] + e[i+1]] holds a
/// multiple of n / 2^(p−1).
fn power(ends: &[u128], i: usize) -> u32 {
    let n = ends[ends.len() - 1];
    // Doubling the interval stands for halving the spacing; taking off whole multiples avoids
    // overflow.
    let (mut low, mut high, mut p) = (ends[i - 1] + ends[i], ends[i] + ends[i + 1], 1);
    while low / n == high / n {
        (low, high, p) = (2 * (low % n), 2 * (high % n), p + 1);
    }
    p
}

/// Cuts each range of leaves at its first boundary of least `rank`, and merges in post-order.
/// Boundary `i` lies before leaf `i`.
fn from_the_top(tree: &mut MergeTree, rank: impl Fn(&Range<usize>, usize) -> u128) {
    type Rank<'a> = &'a dyn Fn(&Range<usize>, usize) -> u128;
    fn build(tree: &mut MergeTree, runs: Range<usize>, rank: Rank<'_>) -> usize {
        let Some(cut) = (runs.start + 1..runs.end).min_by_key(|&cut| rank(&runs, cut)) else {
            return runs.start;
        };
        let left = build(tree, runs.start..cut, rank);
        let right = build(tree, cut..runs.end, rank);
        tree.join(left, right)
    }
    build(tree, 0..tree.nodes().len(), &rank);
}

/// The loop that the stack algorithms share: merge while `rule` says so, else push a run, and at
/// the end collapse from the top. `rule` sees the lengths on the stack, the top last.
fn with_a_stack(tree: &mut MergeTree, rule: impl Fn(&[usize]) -> Option<Pair>) {
    let (mut stack, mut lengths) = (Vec::new(), Vec::new());
    for leaf in 0..tree.nodes().len() {
        stack.push(leaf);
        lengths.push(tree.nodes()[leaf].len);
        while let Some(pair) = rule(&lengths) {
            let left = stack.len() - if matches!(pair, Pair::Top) { 2 } else { 3 };
            let (right, right_len) = (stack.remove(left + 1), lengths.remove(left + 1));
            stack[left] = tree.join(stack[left], right);
            lengths[left] += right_len;
        }
    }
    stack.into_iter().rev().reduce(|right, left| tree.join(left, right));
}
