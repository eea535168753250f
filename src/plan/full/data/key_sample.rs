//! What a few keys that are numbers say about all of a part: which bits vary, how closely the keys lie, and
//! whether some lie far from the rest.

use crate::kernel::{Extent, Kernels, MAX_WORDS, sort_few};
use crate::tuning::SHORT_LEN;

/// The bits of a whole key. The *rank* of the gap between two keys is the number of them above its top bit, so a wide
/// gap has a low rank.
const KEY_BITS: usize = MAX_WORDS * u64::BITS as usize;

pub struct KeySample {
    pub extents: [Extent; MAX_WORDS],
    /// The rank of a gap between neighbouring keys that is typical of where they lie closest.
    pub close_gap: usize,
    /// How many keys lie below the widest gap.
    pub below_widest_gap: usize,
}

impl KeySample {
    /// Reads the keys at up to `SHORT_LEN` positions, which are in their order. Returns `None` if they are
    /// all equal.
    #[inline(never)]
    pub fn read(kernels: &mut Kernels<'_>, positions: &[usize]) -> Option<KeySample> {
        let (words, mut last) = (kernels.word_count(), kernels.words(*positions.first()?));
        let (mut extents, mut ranks, mut gaps) = (last.map(Extent::of), [0; SHORT_LEN], 0);
        let (mut widest, mut below_widest_gap) = (KEY_BITS, 0);
        for (below, &position) in positions.iter().enumerate().skip(1) {
            let key = kernels.words(position);
            let Some(word) = (0..words).find(|&word| key[word] != last[word]) else { continue };
            let rank = 64 * word + key[word].abs_diff(last[word]).leading_zeros() as usize;
            (widest, below_widest_gap) = (widest, below_widest_gap).min((rank, below));
            extents.iter_mut().zip(key).take(words).for_each(|(extent, word)| extent.add(word));
            (ranks[gaps], gaps, last) = (rank, gaps + 1, key);
        }
        sort_few(&mut ranks[..gaps], &mut usize::gt);
        (gaps > 0).then_some(KeySample { extents, close_gap: ranks[gaps / 4], below_widest_gap })
    }
}
