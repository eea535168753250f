//! What the repeats in a sample say about all the keys.

use super::cost::Bits;
use crate::kernel::{Kernels, Sample};

/// The entropy of the `len` keys that `sample` was taken from.
#[inline(never)]
pub fn key_bits(kernels: &mut Kernels<'_>, sample: &Sample<'_>, len: usize) -> Bits {
    let count = sample.positions.len();
    let mut repeated_bits = 0;
    let mut singles = 0;
    let mut pairs = 0;
    let are_equal = |&a: &usize, &b: &usize| sample.tied_pairs > 0 && !kernels.is_less(a, b);
    for copies in sample.positions.chunk_by(are_equal).map(<[usize]>::len) {
        if copies == 1 {
            singles += 1;
        } else {
            // Each of these samples saw the key in `copies - 1` others.
            repeated_bits += copies * (Bits::log2(count).0 - Bits::log2(copies - 1).0);
            pairs += usize::from(copies == 2);
        }
    }
    // The more keys were seen twice, the more common are those that were seen once (Good, 1953).
    let one_in = if pairs >= 2 { count * singles / (2 * pairs) } else { len };
    Bits((repeated_bits + singles * Bits::log2(one_in).0) / count)
}
