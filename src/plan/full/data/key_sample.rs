//! What a few keys that are numbers say about all of a part: which bits vary, how closely the keys lie, and
//! whether some lie far from the rest.

use crate::kernel::{Extent, Kernels, MAX_WORDS, sort_few};
use crate::tuning::SHORT_LEN;

/// How far one key is from the next: the first word in which they differ, and the top bit of that difference.
#[derive(Clone, Copy)]
pub struct Gap {
    pub word: usize,
    pub bit: u32,
}

/// The bits of a whole key. A gap's *rank* is the number of them above its own, so a wide gap has a low rank.
const KEY_BITS: usize = MAX_WORDS * u64::BITS as usize;

pub struct KeySample {
    pub extents: [Extent; MAX_WORDS],
    /// A gap between neighbouring keys that is typical of where they lie closest.
    pub close_gap: Gap,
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
        let rank = ranks[gaps / 4];
        let close_gap = Gap { word: rank / 64, bit: 63 - rank as u32 % 64 };
        (gaps > 0).then_some(KeySample { extents, close_gap, below_widest_gap })
    }
}
