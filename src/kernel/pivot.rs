//! Choosing a pivot: a median of medians of three.

use super::{Kernels, check};
use crate::tuning::wants_more_samples;
use core::hint::select_unpredictable as select;
use core::ops::Range;

/// The element near the median of a part, and what its samples showed besides.
pub struct Pivot {
    pub position: usize,
    /// An element that is less than some other, if the samples neither all rose nor all fell.
    pub witness: Option<usize>,
}

impl Kernels<'_> {
    /// `range` must have six elements or more.
    #[inline]
    pub fn choose_pivot(&mut self, range: Range<usize>) -> Pivot {
        let (start, len) = self.span(&range);
        check(len >= 6);
        let (mut count, mut step) = (3, len / 3);
        while wants_more_samples(count, step) {
            (count, step) = (3 * count, step / 3);
        }
        // An odd step is seldom a multiple of a period in the data.
        let step = (step - 1) | 1;
        let mut seen = Seen { feet: [usize::MAX; 2], all_fell: true };
        // SAFETY: `count` is a power of three, and so many steps are within the range.
        let median = unsafe { self.loops.median(start, step / 2, step, step * count, &mut seen) };
        let foot = seen.feet[1];
        let witness = (foot != usize::MAX && !seen.all_fell).then(|| range.start + foot);
        Pivot { position: range.start + median, witness }
    }
}

pub struct Seen {
    /// The least of the last three samples that did not fall, and of the last three that did somewhere;
    /// or `usize::MAX`. Only the second is of use, but writing to either takes no branch.
    feet: [usize; 2],
    all_fell: bool,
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
    seen: &mut Seen,
    is_less: &mut impl FnMut(&T, &T) -> bool,
) -> usize {
    debug_assert!(first < stride && 3 * stride <= len);
    let [mut a, mut b, mut c] = [first, first + stride, first + 2 * stride];
    // SAFETY: the three positions are below `len`, and differ modulo `3 * stride`.
    unsafe {
        if 3 * stride < len {
            a = median(v, a, 3 * stride, len, seen, is_less);
            b = median(v, b, 3 * stride, len, seen, is_less);
            c = median(v, c, 3 * stride, len, seen, is_less);
        }
        let mut is_below = |a: usize, b: usize| is_less(&*v.add(a), &*v.add(b));
        let (ba, cb, ca) = (is_below(b, a), is_below(c, b), is_below(c, a));
        seen.feet[usize::from(ba | cb)] = select(ba, select(cb, c, b), select(ca, c, a));
        seen.all_fell &= ba & cb;
        select(ba == cb, b, select(ba == ca, c, a))
    }
}
