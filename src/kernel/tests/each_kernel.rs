//! Each kernel of the full engine under every sequence of answers.

use super::every_answer::{Item, check, check_kernels, check_kernels_sized, check_sized, splits};
use crate::kernel::merge::Merge;
use crate::kernel::runs::strays::take_out;
use crate::kernel::{Classifier, Counts, Kernels, Scratch};
use crate::plan::sort_short;
use core::ptr;
use std::boxed::Box;

#[test]
fn short_slices() {
    for len in 2..=8 {
        check(len, |v, mut is_less| sort_short(v, &mut is_less));
        check_sized::<20>(len.min(7), |v, mut is_less| sort_short(v, &mut is_less));
    }
    check_sized::<200>(5, |v, mut is_less| sort_short(v, &mut is_less));
}

#[test]
fn chunks() {
    for (len, slots) in (0..=8).flat_map(|len| [(len, len), (len, 0)]) {
        check_kernels(len, slots, |kernels| kernels.sort_chunk(0..len, false));
        for in_halves in [false, true] {
            check_kernels_sized::<20>(len, slots, |kernels| kernels.sort_chunk(0..len, in_halves));
        }
    }
}

/// Each half needs five elements for a merge. The last merge, of the two halves, would multiply the sequences by 500.
#[test]
fn chunks_whose_halves_are_merged_in_two_lanes() {
    for len in [10, 11] {
        check_kernels_sized::<20>(len, len, |kernels| kernels.sort_chunk(0..len, true));
    }
    check_kernels_sized::<200>(10, 0, |kernels| kernels.sort_chunk(0..10, true));
}

#[test]
#[should_panic(expected = "outside its slice or buffer")]
fn the_network_refuses_elements_whose_offsets_would_overflow() {
    crate::kernel::sort_few(&mut [[0u8; 4096]; 20], &mut <[u8; 4096]>::lt);
}

#[test]
fn insertion_within_a_reach() {
    for (len, reach) in (1..=7).flat_map(|len| [1, 2, 4, 9].map(|reach| (len, reach))) {
        check_kernels(len, 0, |kernels| assert!(kernels.insert_near(0..len, 1, reach) <= len));
    }
}

#[test]
fn extension() {
    for (len, sorted) in (2..=8).map(|len| (len, 2)).chain([(13, 10), (28, 26)]) {
        for falls in [false, true] {
            check_kernels(len, 8, |kernels| {
                assert!(kernels.extend(0..len, sorted, falls).lows <= len)
            });
        }
    }
}

#[test]
fn taking_strays_out() {
    for (len, room) in (2..=9).flat_map(|len| [0, 2, 3, 7].map(|room| (len, room))) {
        let mut buffer = Box::<[Item]>::new_uninit_slice(2 * room);
        check(len, |v, mut is_less| {
            let ends = take_out(v, &mut buffer, 2, len % 2 == 0, &mut is_less);
            assert!([ends.kept, ends.highs, ends.lows, len].is_sorted());
        });
    }
}

#[test]
fn distribution() {
    let cases: [(usize, &[usize], bool); 4] =
        [(9, &[0], false), (9, &[8], false), (5, &[4], true), (7, &[2, 0, 1], false)];
    for ((len, positions, sets_ties_aside), slots) in
        cases.into_iter().flat_map(|case| [(case, 40), (case, 90)])
    {
        let classifier = Classifier::Splitters { positions, sets_ties_aside };
        check_kernels(len, slots, |kernels| {
            assert!(kernels.distribute(0..len, classifier, &mut [0; 4]))
        });
    }
}

#[test]
#[should_panic(expected = "outside its slice or buffer")]
fn a_distribution_refuses_to_hold_an_element_twice() {
    let (mut v, mut order, mut buffer) = ([0u64; 20], u64::lt, Box::<[u64]>::new_uninit_slice(500));
    let classifier = Classifier::Splitters { positions: &[4, 9, 4], sets_ties_aside: false };
    Kernels::new(&mut v, &mut Scratch::new(&mut buffer, 0), &mut order).distribute(
        0..20,
        classifier,
        &mut [0; 4],
    );
}

#[test]
fn four_chains() {
    for lens in 0..4usize.pow(4) {
        let [a, b, c, d] = [0, 2, 4, 6].map(|shift| 1 + (lens >> shift) % 4);
        let (mid, len) = (a + b, a + b + c + d);
        // Only the first level: the second would square the number of sequences.
        check_kernels(len, len, |kernels| {
            let (base, out, size) = (kernels.base, kernels.buffer.start, size_of::<Item>());
            let [a, b, c, d, mid] = [a, b, c, d, mid].map(|len| len * size);
            // SAFETY: the four runs make up the slice, and the buffer is as long.
            unsafe {
                let first = Merge::new(base, a, base.add(a), b, out);
                let second = Merge::new(base.add(mid), c, base.add(mid + c), d, out.add(mid));
                kernels.merge_two(&mut [first, second], 8);
                ptr::copy_nonoverlapping(out, base, len * size);
            }
        });
    }
}

#[test]
fn chains_through_pages_that_step_or_gallop() {
    for ((len, mid), block) in splits(9).flat_map(|split| [1, 2].map(|block| (split, block))) {
        check_kernels(len, 80, |kernels| {
            assert!(kernels.cut_into_pages(3));
            kernels.merge_through_pages(0..len, mid, |merge| {
                while merge.unread(0).shorter() > 0 {
                    if merge.step(block).is_some() && merge.unread(0).shorter() > 0 {
                        merge.take_streaks(0, 2);
                    }
                }
            });
        });
    }
    // Three chains of two and two elements.
    check_kernels(12, 100, |kernels| {
        assert!(kernels.cut_into_pages(2));
        kernels.merge_through_pages(0..12, 6, |merge| {
            merge.split(0, Counts { left: 2, right: 2 }, 1);
            merge.split(1, Counts { left: 2, right: 2 }, 2);
            (0..3).for_each(|_| _ = merge.step(2));
        });
    });
}

#[test]
fn two_levels() {
    for (len, mid) in splits(7) {
        for inner in [[mid / 2, mid], [mid, len - 1.min(len - mid)], [mid / 2, mid.midpoint(len)]] {
            check_kernels(len, len, |kernels| {
                kernels.merge_two_levels(0..len, mid, inner.map(Some))
            });
        }
    }
}

/// Two chains in one page of the output could need more frames than are spare, which random calls hardly ever bring about.
#[test]
#[should_panic(expected = "outside its slice or buffer")]
fn a_merge_through_pages_is_not_split_inside_a_page() {
    let (mut v, mut order) = ([0_usize; 16], usize::lt);
    let mut buffer = Box::<[usize]>::new_uninit_slice(200);
    let scratch = &mut Scratch::new(&mut buffer, 0);
    let kernels = &mut Kernels::new(&mut v, scratch, &mut order);
    assert!(kernels.cut_into_pages(4));
    let five = Counts { left: 2, right: 3 };
    kernels.merge_through_pages(0..16, 8, |merge| merge.split(0, five, 1));
}
