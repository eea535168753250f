//! Choosing a pivot: a median of medians of three.

use crate::kernel::branch_free::select;
use crate::kernel::{Comparator, Kernels, Span, check};
use core::ops::Range;

/// Whether `count` samples for a pivot, `step` apart, should be tripled. About √`len` of them minimise
/// what the samples and the imbalance waste together. Short parts take fewer, which saves time, and long
/// ones more, since one unlucky pivot there would show in the whole sort's count.
const fn wants_more_samples(count: usize, step: usize) -> bool {
    step > if count < 81 { 5 * count } else { count }
}

impl Kernels<'_> {
    /// The position of an element near the median. `range` must have six elements or more.
    #[inline]
    pub fn choose_pivot(&mut self, range: Range<usize>) -> usize {
        let Span { start, len } = self.span(&range);
        check(len >= 6);
        let (mut count, mut step) = (3, len / 3);
        while wants_more_samples(count, step) {
            (count, step) = (3 * count, step / 3);
        }
        // An odd step is seldom a multiple of a period in the data.
        let step = (step - 1) | 1;
        // SAFETY: `count` is a power of three, and so many steps are within the range.
        range.start + unsafe { self.loops.median(Span { start, len: step * count }, step) }
    }
}

/// The median of medians of every `stride`-th element from `first`, of the first `len`.
///
/// # Safety
/// `v` holds `len` elements, `first < stride`, and `len / stride` is a power of three above 1.
#[inline(never)]
pub unsafe fn median<T>(
    v: *const T,
    first: usize,
    stride: usize,
    len: usize,
    order: &mut impl Comparator<T>,
) -> usize {
    debug_assert!(first < stride && 3 * stride <= len);
    let [mut a, mut b, mut c] = [first, first + stride, first + 2 * stride];
    // SAFETY: the three positions are below `len`, and differ modulo `3 * stride`.
    unsafe {
        if 3 * stride < len {
            a = median(v, a, 3 * stride, len, order);
            b = median(v, b, 3 * stride, len, order);
            c = median(v, c, 3 * stride, len, order);
        }
        let (at_a, at_b, at_c) = (&*v.add(a), &*v.add(b), &*v.add(c));
        let (ba, cb) = (order.selects_less(at_b, at_a), order.selects_less(at_c, at_b));
        let ca = order.selects_less(at_c, at_a);
        select(ba == cb, b, select(ba == ca, c, a))
    }
}
