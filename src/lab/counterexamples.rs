//! The two inputs that defeat TimSort's routine (sections 5.2 and 5.3).

use core::iter::repeat_n;
use std::vec;
use std::vec::Vec;

/// The threshold that the constructions expect TimSort's routine to start with.
const INITIAL_T: usize = 7;

/// A merge, given as its streaks: so many elements from the left run, then so many from the right.
type Brick = Vec<[usize; 2]>;

/// Brings the threshold to 5 while merging two runs of `len` elements.
fn first_brick(len: usize) -> Brick {
    let mut brick = vec![[0, 1], [INITIAL_T + 8, 8]];
    brick.extend(repeat_n([7, 8], INITIAL_T));
    // The paper has 1, 2, 4 and 2 on both sides here, which only brings the threshold to 3.
    brick.extend([[1, 1], [3, 2], [4, 1], [1, 5]]);
    brick.extend(repeat_n([1, 1], len - (8 * INITIAL_T + 18)));
    brick.push([1, 0]);
    brick
}

/// Costs 23 comparisons for every 22 elements and leaves the threshold at 5. 11 divides `len`.
fn second_brick(len: usize) -> Brick {
    let mut brick = vec![[0, 1], [1, 1]];
    brick.extend(repeat_n([[8, 8], [3, 3]], len / 11 - 1).flatten());
    brick.extend([[3, 3], [3, 3], [2, 3], [2, 0]]);
    brick
}

/// Undoes the merge that `brick` describes: deals the sorted `values` to its two halves.
fn deal(values: &mut [usize], brick: &[[usize; 2]]) {
    let mut halves = [Vec::new(), Vec::new()];
    let mut rest = values.iter().copied();
    for streaks in brick {
        for (half, &streak) in halves.iter_mut().zip(streaks) {
            half.extend(rest.by_ref().take(streak));
        }
    }
    values.copy_from_slice(&halves.concat());
}

/// The permutation of section 5.2, on which TimSort's routine, starting from a threshold of 7,
/// makes Ω(*n* log *n*) more comparisons than the naive one: nearly 23 for every 22.
///
/// It has 2<sup>`k`</sup> runs, whose length is the least multiple of 11 that is at least 76 and at
/// least 2<sup>`k`</sup>. Takes *O*(*n* log *n*) time and *O*(*n*) memory.
///
/// # Panics
///
/// Panics if the result is too long for a `Vec`.
///
/// ```
/// use gallop_sort::lab::{overhead_input, runs};
///
/// assert_eq!(runs(&overhead_input(3), usize::cmp), [77; 8]);
/// ```
pub fn overhead_input(k: u32) -> Vec<usize> {
    assert!(k < usize::BITS / 2, "k is too large");
    let run_len = (1usize << k).max(8 * INITIAL_T + 20).next_multiple_of(11);
    let mut values: Vec<usize> = (0..run_len << k).collect();
    for height in (0..k).rev() {
        let len = run_len << height;
        let brick = second_brick(len);
        for (index, pair) in values.chunks_mut(2 * len).enumerate() {
            match (height, index) {
                (0, 0) => deal(pair, &first_brick(len)),
                _ => deal(pair, &brick),
            }
        }
    }
    values
}

/// The array of section 5.3, which holds only 0, 1 and 2. TimSort's routine, starting from a
/// threshold of 7, needs Ω(*n* log *n*) comparisons for it under TimSort's policy. The constant is
/// small: the count per element only starts to rise at about a million elements.
///
/// It has 2<sup>`p`</sup> blocks, and about (8·`min_run` + 2)·4<sup>`p`</sup> elements. No run is
/// shorter than `min_run`: 32 keeps Java from extending any, and 4 shows the growth soonest. Takes
/// linear time and memory.
///
/// # Panics
///
/// Panics if `min_run` is below 3, or if the result is too long for a `Vec`.
///
/// ```
/// let v = gallop_sort::lab::three_value_input(2, 4);
/// assert_eq!(v[..8], [0, 1, 1, 2, 0, 1, 1, 2]);
/// assert_eq!(v.len(), 8 * (17 * 12 + 12));
/// ```
pub fn three_value_input(p: u32, min_run: usize) -> Vec<u8> {
    assert!(min_run >= 3, "min_run must be at least 3");
    assert!(p < usize::BITS / 2, "p is too large");
    // The paper's L. Saturating makes the allocation fail if anything overflows.
    let half_block = (min_run.saturating_mul(4).saturating_add(1))
        .saturating_mul((1 << p) + p as usize + INITIAL_T - 1)
        .saturating_add(12);
    let mut values = Vec::with_capacity(half_block.saturating_mul(2 << p));
    let mut push_run = |zeros: usize, twos: usize, len: usize| {
        values.extend(
            repeat_n(0, zeros).chain(repeat_n(1, len - zeros - twos)).chain(repeat_n(2, twos)),
        );
    };
    for k in 0..1usize << p {
        let t = k + k.count_ones() as usize + INITIAL_T;
        // The paper defines R(t) as half of this, but its proof needs t < R(t) ≤ 2t.
        let short_runs = 2 << t.ilog2();
        (0..short_runs).for_each(|_| push_run(1, 1, min_run));
        push_run(t + 6, t + 12, half_block - short_runs * min_run);
        push_run(t + 6, 0, half_block);
    }
    values
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lab::timsort;

    /// The comparisons for the brick and the threshold after it.
    fn merge(brick: Brick, len: usize, mut t: usize) -> (usize, usize) {
        let mut values: Vec<usize> = (0..2 * len).collect();
        deal(&mut values, &brick);
        let mut count = 0;
        let merged = timsort::merge(&values[..len], &values[len..], &mut t, &mut |a, b| {
            count += 1;
            a < b
        });
        assert!(merged.into_iter().eq(0..2 * len));
        (count, t)
    }

    #[test]
    fn the_first_brick_sets_the_threshold_to_5() {
        for len in [77, 88, 200] {
            assert_eq!(merge(first_brick(len), len, INITIAL_T).1, 5);
        }
    }

    #[test]
    fn the_second_brick_costs_23m_minus_3_and_keeps_the_threshold() {
        // With m = 1 nothing gallops, and the cost is the naive 21.
        for m in 2..60 {
            assert_eq!(merge(second_brick(11 * m), 11 * m, 5), (23 * m - 3, 5), "m = {m}");
        }
    }
}
