//! Merging through pages: how long those are, how the chains share the work, and when one gallops.

use super::trim::trim;
use crate::kernel::{
    Counts, Kernels, MAX_CHAINS, PagedMerge, SPARE_FRAMES, gallop, taken_from_left,
};
use crate::tuning::{LOPSIDED, MAX_BLOCK_GROWTH, MIN_BLOCK_STEPS, gallop_threshold};
use core::ops::Range;

/// The buffer is cut into the spare frames, and two shares more for the table. Longer pages are faster, since the
/// processor cannot fetch ahead from one to the next: 32 KiB cost up to a fifth more time than 256 KiB.
const BUFFER_SHARES: usize = SPARE_FRAMES + 2;

/// With smaller pages, going from one to the next takes longer than rotations do: at 3 KiB, a fifth longer.
const MIN_PAGE_BYTES: usize = 6144;

/// Merges the two sides of `mid`, and may leave their pages away from home. Returns false, having done nothing, if the
/// buffer as it is has no room for pages.
#[inline(never)]
pub fn merge(kernels: &mut Kernels<'_>, range: Range<usize>, mid: usize) -> bool {
    // With an odd length, pages that are read in step do not share the sets of a cache.
    let page_len = (kernels.reserve(0) / BUFFER_SHARES).saturating_sub(1) | 1;
    let is_worthwhile = page_len * kernels.element_size() >= MIN_PAGE_BYTES;
    if !(kernels.has_pages() || is_worthwhile && kernels.cut_into_pages(page_len)) {
        return false;
    }
    let threshold = gallop_threshold(range.len());
    kernels.merge_through_pages(range, mid, |merge| complete(merge, threshold));
    true
}

/// Merges two runs of which some pages are away from home.
#[inline(never)]
pub fn merge_scattered(kernels: &mut Kernels<'_>, range: Range<usize>, mid: usize) {
    let is_less = &mut |a, b| {
        let (a, b) = (kernels.locate(a), kernels.locate(b));
        kernels.is_less(a, b)
    };
    if is_less(mid, mid - 1) {
        let overlap = trim(range, mid, is_less);
        merge(kernels, overlap, mid);
    }
}

/// Goes on until all chains are done. Each round takes at least one element, whatever the comparator says.
fn complete(merge: &mut PagedMerge<'_, '_>, threshold: usize) {
    let shortest_block = threshold.max(MIN_BLOCK_STEPS);
    let mut block = shortest_block;
    while (0..MAX_CHAINS).any(|chain| merge.unread(chain).total() > 0) {
        for chain in 0..MAX_CHAINS {
            if merge.unread(chain).total() / LOPSIDED > merge.unread(chain).shorter() {
                take_streaks(merge, chain, threshold);
            }
            if merge.unread(chain).shorter() == 0 {
                merge.copy(chain, merge.unread(chain));
                share_work_with(merge, chain);
            }
        }
        // Where there have been no streaks, it looks for them less often.
        match merge.step(block) {
            None => block = (2 * block).min(MAX_BLOCK_GROWTH * shortest_block),
            Some(chain) => {
                take_streaks(merge, chain, threshold);
                block = shortest_block;
            }
        }
    }
}

/// Gives an `idle` chain its share of the longest one, if that has two pages left or more.
fn share_work_with(merge: &mut PagedMerge<'_, '_>, idle: usize) {
    let work = |chain: &usize| merge.unread(*chain).total();
    let longest = (0..MAX_CHAINS).max_by_key(work).unwrap_or(0);
    let idle_chains = (0..MAX_CHAINS).filter(|chain| work(chain) == 0).count();
    let (unread, page_len) = (merge.unread(longest), merge.page_len());
    let given_pages = unread.total() / page_len / (idle_chains + 1);
    if given_pages > 0 {
        // The longest chain keeps the page that it has begun, so the cut is at the end of a page.
        let further_pages = (unread.total() - merge.room(longest)).div_ceil(page_len);
        let kept = merge.room(longest) + (further_pages - given_pages) * page_len;
        let left = taken_from_left(kept, unread.left, unread.right, |right, left| {
            merge.right_is_less(longest, right, left)
        });
        merge.split(longest, Counts { left, right: kept - left }, idle);
    }
}

/// Has `chain` gallop from window to window, while its streaks reach `threshold`.
fn take_streaks(merge: &mut PagedMerge<'_, '_>, chain: usize, threshold: usize) {
    // How far one run has gone without the other.
    let mut alone = Counts::default();
    while merge.unread(chain).shorter() > 0
        && let Some(taken) = merge.take_streaks(chain, threshold)
    {
        alone = Counts { left: alone.left + taken.left, right: alone.right + taken.right };
        if alone.shorter() == 0 && alone.total() < merge.page_len() {
            continue;
        }
        // A streak that is longer than a page may go on for many more. One search for its end keeps its comparisons
        // logarithmic, where each window would start its blocks afresh.
        let Counts { left, right } = merge.unread(chain);
        let mut streak = Counts::default();
        match core::mem::take(&mut alone) {
            Counts { right: 0, .. } => {
                streak.left = gallop(left, |i| !merge.right_is_less(chain, 0, i))
            }
            Counts { left: 0, .. } => {
                streak.right = gallop(right, |i| merge.right_is_less(chain, i, 0))
            }
            _ => {}
        }
        merge.copy(chain, streak);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::tests::every_answer::{check_kernels, splits};
    use crate::kernel::{Scratch, pseudo_random};
    use std::boxed::Box;
    use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
    use std::vec::Vec;

    #[test]
    fn under_every_answer() {
        let lopsided = [(33, 1), (33, 32)].map(|split| (split, 16));
        for ((len, mid), page_len) in splits(8).zip([1, 2, 3].into_iter().cycle()).chain(lopsided) {
            check_kernels(len + 2, 400, |kernels| {
                assert!(kernels.cut_into_pages(page_len) && merge(kernels, 1..len + 1, mid + 1));
            });
        }
    }

    /// Sorted runs of pairs of a key and a position, and where each ends. Their keys interleave, tie, or come in streaks.
    fn runs(seed: usize) -> (Vec<(usize, usize)>, Vec<usize>) {
        let mut count = seed << 12;
        let mut below = |bound| (count += 1, pseudo_random(count, bound)).1;
        let (keys, streak) = (1 << below(12), 1 << below(8));
        let (mut v, mut ends) = (Vec::new(), std::vec![0]);
        for _ in 0..2 + below(8) {
            let (start, longest) = (v.len(), 1 << below(9));
            while v.len() <= start + below(longest) {
                let key = below(keys);
                (0..=below(streak)).for_each(|_| v.push((key, v.len())));
            }
            v[start..].sort();
            ends.push(v.len());
        }
        (v, ends)
    }

    #[test]
    fn merges_in_any_order_are_stable_and_leave_all_pages_at_home_even_in_a_panic() {
        for seed in 0..if cfg!(miri) { 3 } else { 4000 } {
            let (mut v, mut ends) = runs(seed);
            let (page_len, mut fuel) =
                (1 + seed % 13, if seed % 2 == 0 { usize::MAX } else { seed });
            let mut buffer = Box::<[(usize, usize)]>::new_uninit_slice(3 * v.len() + 22 * page_len);
            let mut order = |a: &(usize, usize), b: &(usize, usize)| {
                fuel = fuel.checked_sub(1).unwrap_or_else(|| resume_unwind(Box::new(())));
                a.0 < b.0
            };
            let mut chosen = 0;
            let outcome = catch_unwind(AssertUnwindSafe(|| {
                let scratch = &mut Scratch::new(&mut buffer, 0);
                let kernels = &mut Kernels::new(&mut v, scratch, &mut order);
                assert!(kernels.cut_into_pages(page_len));
                while ends.len() > 2 {
                    chosen = pseudo_random(seed + ends.len(), ends.len() - 2);
                    let mid = ends.remove(chosen + 1);
                    merge_scattered(kernels, ends[chosen]..ends[chosen + 1], mid);
                }
            }));
            assert!(outcome.as_ref().err().is_none_or(|payload| payload.is::<()>()));
            for (run, pair) in ends.windows(2).enumerate() {
                let (range, elements) = (pair[0]..pair[1], &mut v[pair[0]..pair[1]]);
                assert!(elements.is_sorted() || outcome.is_err() && run == chosen, "seed {seed}");
                elements.sort_by_key(|element| element.1);
                assert!(elements.iter().map(|element| element.1).eq(range), "seed {seed}");
            }
        }
    }
}
