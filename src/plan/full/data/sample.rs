//! Samples of the slice, and what their repeats say about all its keys.

use super::cost::Bits;
use crate::kernel::{Kernels, bisect, pseudo_random};
use core::ops::Range;

/// Takes `count` scattered elements of `range`, and fills `least` with the
/// positions of the least ones, in order. `least` is no longer than `count`.
#[inline(never)]
pub fn sample(kernels: &mut Kernels<'_>, range: Range<usize>, count: usize, least: &mut [usize]) {
    for i in 0..count {
        let position = range.start + pseudo_random(i + range.end, range.len());
        let kept = i.min(least.len());
        let kept = match least.last() {
            Some(&last) if kept == least.len() && kernels.is_less(position, last) => kept - 1,
            _ if kept == least.len() => continue,
            _ => kept,
        };
        let place = bisect(kept, |j| !kernels.is_less(position, least[j]));
        least.copy_within(place..kept, place + 1);
        least[place] = position;
    }
}

/// The entropy of some keys, as estimated from how often each key of a sample came up.
pub struct Entropy {
    samples: usize,
    /// The sum of the bits of all samples whose key came up more than once.
    repeated_bits: usize,
    /// How many keys came up once, and twice.
    singles: usize,
    pairs: usize,
}

impl Entropy {
    pub fn new(samples: usize) -> Entropy {
        Entropy { samples, repeated_bits: 0, singles: 0, pairs: 0 }
    }

    #[inline]
    pub fn add_key(&mut self, copies: usize) {
        if copies == 1 {
            self.singles += 1;
        } else {
            // Each of these samples saw the key in `copies - 1` others.
            let bits = Bits::log2(self.samples).0 - Bits::log2(copies - 1).0;
            self.repeated_bits += copies * bits;
            self.pairs += usize::from(copies == 2);
        }
    }

    /// The mean bits of a key, where the sample was taken from `len` elements.
    pub fn estimate(&self, len: usize) -> Bits {
        // The more keys were seen twice, the more common are those that were seen once (Good, 1953).
        let one_in =
            if self.pairs >= 2 { self.samples * self.singles / (2 * self.pairs) } else { len };
        Bits((self.repeated_bits + self.singles * Bits::log2(one_in).0) / self.samples.max(1))
    }
}
