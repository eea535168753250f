//! What a long merge asks the cache for, ahead of its cursors.

use super::cursor::{FRONT, Merge};
use crate::prefetch::{is_owner, prefetch, prefetch_targets};
use crate::tuning::{
    PREFETCH_AHEAD_BYTES, PREFETCH_MOST_BYTES, PREFETCH_TARGETS_AHEAD, PREFETCH_TARGETS_FROM,
};

impl<T> Merge<T> {
    /// Starts loading the keys that the four cursors will reach `distance` elements from now, and
    /// about as many beyond. Each would otherwise be a cache miss that its whole chain waits for.
    ///
    /// # Safety
    /// The runs hold live elements, and `T` is an [owner](is_owner).
    #[inline(never)]
    pub unsafe fn prefetch_keys(&self, distance: usize) {
        let (count, reach) = (distance + 4, 2 * distance + 4);
        if self.shorter_len() >= reach {
            for (start, end) in [(self.left, self.left_end), (self.right, self.right_end)] {
                // SAFETY: both stretches are within `reach` of an end of the run, which is as long.
                unsafe {
                    prefetch_targets(start.add(distance), count);
                    prefetch_targets(end.sub(reach), count);
                }
            }
        }
    }

    /// Starts loading as much of one run as the `streak` that is about to be taken from it at one
    /// end, but further on. The searches there would jump ahead of what the processor fetches by
    /// itself.
    ///
    /// # Safety
    /// The runs hold live elements.
    #[inline(never)]
    pub unsafe fn prefetch_beyond(&self, end_in_use: bool, from_left: bool, streak: usize) {
        let (start, end, len) = match from_left {
            true => (self.left, self.left_end, self.left_len()),
            false => (self.right, self.right_end, self.right_len()),
        };
        let stretch = |ahead: usize, count: usize| match end_in_use == FRONT {
            true => start.wrapping_add(ahead),
            false => end.wrapping_sub(ahead + count),
        };
        let count = streak.min(PREFETCH_MOST_BYTES / size_of::<T>());
        prefetch(stretch(streak.max(PREFETCH_AHEAD_BYTES / size_of::<T>()), count), count);
        let ahead = PREFETCH_TARGETS_AHEAD;
        if const { is_owner::<T>() }
            && streak < ahead
            && len >= PREFETCH_TARGETS_FROM.max(2 * ahead)
        {
            // SAFETY: the stretch is within `2 * ahead` of an end of the run, which is as long.
            unsafe { prefetch_targets(stretch(ahead, streak + 1), streak + 1) }
        }
    }
}
