//! What a few keys that are numbers say about all of a part: which bits vary, how closely the keys lie, and
//! whether some lie far from the rest.

use crate::kernel::{Extent, Kernels, KeyBit, MAX_WORDS, sort_few};
use crate::tuning::SHORT_LEN;

pub struct KeySample {
    pub extents: [Extent; MAX_WORDS],
    /// The top bit of a gap between neighbouring keys that is typical of where they lie closest.
    pub close_gap: KeyBit,
    /// How many keys lie below the widest gap.
    pub below_widest_gap: usize,
}

impl KeySample {
    /// Reads the keys at up to `SHORT_LEN` positions, which are in their order. Returns `None` if they are
    /// all equal.
    #[inline(never)]
    pub fn read(kernels: &mut Kernels<'_>, positions: &[usize]) -> Option<KeySample> {
        let mut last = kernels.words(*positions.first()?);
        let mut extents = last.map(Extent::of);
        let (mut gaps, mut count) = ([KeyBit::default(); SHORT_LEN], 0);
        let (mut widest_gap, mut below_widest_gap) = (None, 0);
        for (below, &position) in positions.iter().enumerate().skip(1) {
            let key = kernels.words(position);
            let Some(word) = (0..MAX_WORDS).find(|&word| key[word] != last[word]) else { continue };
            gaps[count] = KeyBit::new(word, key[word].abs_diff(last[word]).ilog2());
            if Some(gaps[count]) > widest_gap {
                (widest_gap, below_widest_gap) = (Some(gaps[count]), below);
            }
            count += 1;
            extents.iter_mut().zip(key).for_each(|(extent, word)| extent.add(word));
            last = key;
        }
        sort_few(&mut gaps[..count], &mut KeyBit::lt);
        (count > 0).then_some(KeySample { extents, close_gap: gaps[count / 4], below_widest_gap })
    }
}
