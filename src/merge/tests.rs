//! Each merge kernel under every sequence of answers.

use super::cursor::{BACK, FRONT, Merge};
use super::*;
use crate::every_answer::{Item, buffer, check};
use crate::moves::Refill;
use core::ptr::{self, slice_from_raw_parts};

fn splits(most: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..=most).flat_map(|len| (0..=len).map(move |mid| (len, mid)))
}

#[test]
fn four_chains() {
    for lens in 0..4usize.pow(4) {
        let [a, b, c, d] = [0, 2, 4, 6].map(|shift| 1 + (lens >> shift) % 4);
        let (mid, len) = (a + b, a + b + c + d);
        let mut spare = buffer(len);
        // Only the first level: the second would square the number of sequences.
        check(len, |v, mut is_less| {
            let (base, out) = (v.as_mut_ptr(), spare.as_mut_ptr().cast::<Item>());
            let run = |start, len| slice_from_raw_parts(base.wrapping_add(start), len);
            let first = Merge::new(run(0, a), run(a, b), out);
            let second = Merge::new(run(mid, c), run(mid + c, d), out.wrapping_add(mid));
            // SAFETY: the four runs make up `v`, and the buffer is as long.
            unsafe {
                interleaved::merge_two(&mut [first, second], &mut is_less);
                ptr::copy_nonoverlapping(out, base, len);
            }
        });
    }
}

#[test]
fn two_levels() {
    for (len, mid) in splits(7) {
        for split in [
            [Some(mid / 2), None],
            [None, Some(len - 1.min(len - mid))],
            [Some(mid / 2), Some(mid.midpoint(len))],
        ] {
            check(len, |v, mut is_less| {
                merge_two_levels(v, mid, split, &mut buffer(len), &mut is_less)
            });
        }
    }
}

#[test]
fn into_a_gap() {
    for (len, mid) in splits(12).chain([(40, 1), (40, 2), (40, 38)]) {
        let slots = mid.min(len - mid);
        check(len, |v, mut is_less| {
            buffered::merge_shorter_out(v, mid, &mut buffer(slots), &mut is_less)
        });
    }
}

#[test]
fn galloping() {
    fn at<const END: bool>(len: usize, mid: usize) {
        let mut spare = buffer(len);
        check(len, |v, mut is_less| {
            let (base, from) = (v.as_mut_ptr(), spare.as_mut_ptr().cast::<Item>());
            // SAFETY: the buffer owns the elements until the merge is over, and the slice is its
            // output.
            unsafe {
                ptr::copy_nonoverlapping(base, from, len);
                let on_panic = Refill { from, to: base, len };
                let right = slice_from_raw_parts(from.add(mid), len - mid);
                let mut merge = Merge::new(slice_from_raw_parts(from, mid), right, base);
                gallop::advance::<Item, END>(&mut merge, 2, usize::MAX, &mut is_less);
                merge.take::<END>(true, merge.left_len());
                merge.take::<END>(false, merge.right_len());
                core::mem::forget(on_panic);
            }
        });
    }
    for (len, mid) in splits(12) {
        at::<FRONT>(len, mid);
        at::<BACK>(len, mid);
    }
}

#[test]
fn in_blocks() {
    for ((len, mid), block) in splits(9).flat_map(|split| [1, 2, 3].map(|block| (split, block))) {
        check(len, |v, mut is_less| {
            blocks::merge(v, mid, block, &mut buffer(3 * block), &mut is_less)
        });
    }
}

#[test]
fn by_rotations() {
    for ((len, mid), slots) in splits(9).flat_map(|split| [0, 1].map(|slots| (split, slots))) {
        check(len, |v, mut is_less| {
            merge(v, mid, &mut Scratch::new(&mut buffer(slots), 0), &mut is_less)
        });
    }
}
