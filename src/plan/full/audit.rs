//! Checks of what the planner believes, for builds whose comparators are all honest: the crate's unit tests,
//! and any with `--cfg gallop_sort_audit`. A wrong belief shows here at once, but in the result only now and then.

use crate::kernel::Kernels;
use core::ops::Range;

const IS_ON: bool = cfg!(any(test, gallop_sort_audit));

#[inline(always)]
pub fn is_sorted(kernels: &mut Kernels<'_>, range: Range<usize>) {
    assert!(
        !IS_ON || range.clone().skip(1).all(|i| !kernels.is_less(i, i - 1)),
        "{range:?} is not sorted"
    );
}

// Its inputs come from a crate that the published package does not have.
#[cfg(all(test, in_checkout))]
mod tests {
    use crate::SliceExt;
    use common::drawn::draw;
    use common::patterns::Rng;
    use std::string::ToString;
    use std::vec::Vec;

    #[test]
    fn every_belief_holds_on_drawn_inputs() {
        for seed in common::sample(0..600) {
            let (mut keys, mut rng) =
                (draw(seed, 100..=common::MAX_LEN.min(20_000)).keys, Rng(seed));
            // Far clusters bring in the cuts for outliers.
            let one_in = 1 << rng.below(12);
            keys.iter_mut().for_each(|key| {
                *key |= if rng.below(one_in) == 0 { u64::MAX << (seed % 64) } else { 0 }
            });
            let mut texts: Vec<_> = keys.iter().map(u64::to_string).collect();
            let mut compared = keys.clone();
            keys.gallop_sort();
            compared.gallop_sort_by(u64::cmp);
            texts.gallop_sort_by_key(Clone::clone);
            assert!(keys.is_sorted() && compared == keys && texts.is_sorted(), "seed {seed}");
        }
    }
}
