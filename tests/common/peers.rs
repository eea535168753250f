//! What std and glidesort make of an input.

use crate::oracle::count_comparisons;

pub fn fewer_of_the_peers<T: Ord + Clone>(keys: &[T]) -> usize {
    let std = count_comparisons(keys, |v, compare| v.sort_by(compare));
    // glidesort squares the length of a run, which overflows on 32-bit targets.
    if keys.len().checked_mul(keys.len()).is_none() {
        return std;
    }
    std.min(count_comparisons(keys, |v, compare| glidesort::sort_by(v, compare)))
}
