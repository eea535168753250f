//! A natural merge sort made of any policy and any routine.

use super::measures::find_runs;
use super::{Error, MergeTree, Policy, Routine};
use core::cmp::Ordering;
use std::vec::Vec;

/// What a sort did. See [`sort_by`] for an example.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// All calls of the comparator. Finding the runs takes *n* − 1 of them, and merging the rest.
    pub comparisons: u64,
    /// The merges.
    pub tree: MergeTree,
}

/// Sorts `v` stably: finds its [`runs`](super::runs), and merges them as `policy` says with
/// `routine`. As in the paper, short runs are not extended.
///
/// Takes time in proportion to *n* and the tree's merge cost, and *O*(*n*) memory. An inconsistent
/// order gives some permutation. Panics only if `compare` does, and then leaves `v` as it was.
///
/// # Errors
///
/// [`Error::Alpha`] or [`Error::Tau`] if that parameter is out of range. `v` is then unchanged.
///
/// ```
/// use gallop_sort::lab::{Policy, Routine, sort_by};
///
/// let mut v = [2, 4, 6, 5, 3, 1];
/// let report = sort_by(&mut v, Policy::PeekSort, Routine::Naive, i32::cmp).unwrap();
/// assert_eq!(v, [1, 2, 3, 4, 5, 6]);
/// assert_eq!((report.comparisons, report.tree.merge_cost()), (10, 6));
/// ```
pub fn sort_by<T>(
    v: &mut [T],
    policy: Policy,
    mut routine: Routine,
    mut compare: impl FnMut(&T, &T) -> Ordering,
) -> Result<Report, Error> {
    routine.check()?;
    let mut comparisons = 0;
    let mut is_less = |a: usize, b: usize| {
        comparisons += 1;
        compare(&v[a], &v[b]).is_lt()
    };
    let runs = find_runs(v.len(), |i| is_less(i, i - 1));
    let tree = policy.tree(&runs.iter().map(|run| run.len).collect::<Vec<usize>>())?;

    let mut order: Vec<usize> = (0..v.len()).collect();
    for (index, node) in tree.nodes().iter().enumerate() {
        let positions = &mut order[node.start..node.start + node.len];
        match node.children {
            None if runs[index].falls => positions.reverse(),
            None => {}
            Some([left, _]) => {
                let (a, b) = positions.split_at(tree.nodes()[left].len);
                let merged = routine.merge(a, b, &mut is_less);
                positions.copy_from_slice(&merged);
            }
        }
    }
    rearrange(v, order);
    Ok(Report { comparisons, tree })
}

/// Brings the element at `order[i]` to position `i`, by swapping along each cycle.
fn rearrange<T>(v: &mut [T], mut order: Vec<usize>) {
    for first in 0..v.len() {
        let mut position = first;
        loop {
            let source = core::mem::replace(&mut order[position], position);
            if source == first {
                break;
            }
            v.swap(position, source);
            position = source;
        }
    }
}
