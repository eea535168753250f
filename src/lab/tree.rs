//! Merge trees (definition 3).

use std::vec::Vec;

/// A run that exists at some point of a sort: one of the input's, or the result of a merge.
///
/// ```
/// use gallop_sort::lab::Policy;
///
/// let tree = Policy::PowerSort.tree(&[5, 7]).unwrap();
/// let root = tree.nodes()[2];
/// assert_eq!((root.start, root.len, root.height, root.children), (0, 12, 1, Some([0, 1])));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Node {
    /// The position of its first element.
    pub start: usize,
    /// How many elements it has.
    pub len: usize,
    /// The longest way down to a leaf, which has height 0.
    pub height: usize,
    /// Where its left and right child are in [`MergeTree::nodes`], unless it is a leaf.
    pub children: Option<[usize; 2]>,
}

/// Which runs a policy merges, and in which order.
///
/// ```
/// use gallop_sort::lab::Policy;
///
/// let tree = Policy::PowerSort.tree(&[10, 2, 3]).unwrap();
/// assert_eq!(tree.merge_cost(), (2 + 3) + (10 + 5));
/// assert_eq!(tree.height(), 2);
/// assert_eq!(tree.nodes().len(), 5);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MergeTree {
    nodes: Vec<Node>,
}

impl MergeTree {
    /// The leaves from left to right, then the merges in the order in which they happen. The last
    /// is the root. Takes constant time; see [`MergeTree`] for an example.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The sum of the lengths of all merges, which bounds the naive routine's comparisons. Takes
    /// linear time; see [`MergeTree`] for an example.
    pub fn merge_cost(&self) -> u128 {
        self.nodes.iter().filter(|node| node.children.is_some()).map(|node| node.len as u128).sum()
    }

    /// The height of the root, or 0 if there are no runs. Takes constant time; see [`MergeTree`]
    /// for an example.
    pub fn height(&self) -> usize {
        self.nodes.last().map_or(0, |root| root.height)
    }

    /// The leaves alone, or `None` if they are not the runs of any slice.
    pub(super) fn with_leaves(lengths: &[usize]) -> Option<MergeTree> {
        let (mut nodes, mut start) = (Vec::with_capacity(2 * lengths.len()), 0usize);
        for &len in lengths {
            nodes.push(Node { start, len, height: 0, children: None });
            start = start.checked_add(len).filter(|_| len > 0)?;
        }
        Some(MergeTree { nodes })
    }

    /// Records the merge of two adjacent nodes, and returns the new one's index.
    pub(super) fn join(&mut self, left: usize, right: usize) -> usize {
        let (a, b) = (self.nodes[left], self.nodes[right]);
        debug_assert_eq!(a.start + a.len, b.start);
        self.nodes.push(Node {
            start: a.start,
            len: a.len + b.len,
            height: 1 + a.height.max(b.height),
            children: Some([left, right]),
        });
        self.nodes.len() - 1
    }
}
