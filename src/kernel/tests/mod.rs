//! The kernels on their own, with no planner to keep them on its paths.

#[cfg(not(compact))]
mod each_kernel;
pub mod every_answer;
mod sequences;

use super::memory::moves::Refill;
use super::merge::{Ends, Merge, advance};
use super::runs::insert::insert_all;
use super::{Kernels, Scratch, natural_run};
use core::ptr;
use every_answer::{Item, check, check_kernels, check_kernels_sized, check_sized, splits};
use std::boxed::Box;
use std::collections::BTreeMap;
use std::vec::Vec;

#[test]
fn random_sequences_of_kernels_lose_nothing() {
    let (mut state, mut completed) = (1u64, BTreeMap::new());
    for _ in 0..if cfg!(miri) { 3 } else { 4000 } {
        let names = sequences::run(&mut || {
            state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            (state >> 56) as u8
        });
        names.into_iter().for_each(|name| *completed.entry(name).or_insert(0) += 1);
    }
    // Nothing would be lost either if a kernel always refused.
    let kernels = if cfg!(compact) { 10 } else { 24 };
    let each_has_worked =
        completed.len() == kernels && completed.values().all(|&calls| calls >= 50);
    assert!(each_has_worked || cfg!(miri), "{completed:?}");
}

#[test]
fn detection_and_insertion_under_every_answer() {
    for len in 0..=11 {
        check(len, |v, mut is_less| assert!(natural_run(v, 0, &mut is_less) <= len));
    }
    for len in 0..=7 {
        check(len, |v, mut is_less| insert_all(v, 0, &mut is_less));
        check_sized::<200>(len.min(5), |v, mut is_less| insert_all(v, 0, &mut is_less));
    }
}

#[test]
fn partitioning_under_every_answer() {
    for (len, pivot) in splits(8).filter(|(len, pivot)| pivot < len) {
        for (slots, ties_low) in
            [0, 1, 3, len].into_iter().flat_map(|slots| [(slots, false), (slots, true)])
        {
            let plan = |kernels: &mut Kernels<'_>| {
                assert!(kernels.partition(len / 4..len, super::Cut { pivot, ties_low }).pivot < len)
            };
            check_kernels(len, slots, plan);
            check_kernels_sized::<0>(len, slots, plan);
        }
    }
}

#[test]
fn samples_under_every_answer() {
    for count in 2..=5 {
        check_kernels(7, 0, |kernels| _ = kernels.sample(1..7, &mut [0; 5][..count]));
    }
}

#[test]
fn a_sample_is_in_stable_order_and_counts_its_ties() {
    for count in 2..=if cfg!(miri) { 9 } else { 128 } {
        let keys: Vec<usize> = (0..1000).map(|i| super::pseudo_random(i + count, count)).collect();
        let (mut v, mut order, mut positions) = (keys.clone(), usize::lt, [0; 128]);
        let scratch = &mut Scratch::new::<u8>(&mut [], 0);
        let sample =
            Kernels::new(&mut v, scratch, &mut order).sample(5..990, &mut positions[..count]);
        let found: Vec<_> = sample.positions.iter().map(|&at| (keys[at], at)).collect();
        let copies = found.chunk_by(|a, b| a.0 == b.0).map(<[_]>::len);
        assert!(sample.repeats().eq(copies.filter(|&copies| copies > 1)), "{count}");
        let ties =
            found.chunk_by(|a, b| a.0 == b.0).map(|equal| equal.len() * (equal.len() - 1) / 2);
        assert!(found.is_sorted_by(|a, b| a < b) && sample.tied_pairs == ties.sum(), "{count}");
    }
}

#[test]
fn merging_under_every_answer() {
    // Those of 16 leave enough after their first steps for several rounds in the gap, at either end.
    for (len, mid) in splits(12).chain([(16, 7), (16, 8), (16, 9), (40, 1), (40, 2), (40, 38)]) {
        check_kernels(len, mid.min(len - mid), |kernels| {
            kernels.merge_in_buffer(0..len, mid, false)
        });
        check_kernels(len, len, |kernels| kernels.merge_in_buffer(0..len, mid, true));
    }
    for ((len, mid), slots) in splits(9).flat_map(|split| [0, 1].map(|slots| (split, slots))) {
        check_kernels(len, slots, |kernels| crate::plan::merge(kernels, 0..len, mid));
    }
}

#[test]
fn galloping_under_every_answer() {
    let all_ends = [(true, false), (false, true), (true, true)];
    for ((len, mid), (front, back)) in
        splits(12).flat_map(|split| all_ends.map(|ends| (split, ends)))
    {
        let mut spare = Box::<[Item]>::new_uninit_slice(len);
        check(len, |v, mut is_less| {
            let (base, from) = (v.as_mut_ptr(), spare.as_mut_ptr().cast::<Item>());
            // SAFETY: the buffer owns the elements until the merge is over, and the slice is its
            // output.
            unsafe {
                ptr::copy_nonoverlapping(base, from, len);
                let on_panic = Refill { from, to: base, len };
                let [left, right] = [mid, len - mid].map(|len| len * size_of::<Item>());
                let mut merge =
                    Merge::new(from.cast(), left, from.add(mid).cast(), right, base.cast());
                let merge = merge.typed::<Item>();
                advance(merge, Ends { front, back }, 2, usize::MAX, &mut is_less);
                let rest = if merge.left_bytes() > 0 { merge.left } else { merge.right };
                ptr::copy_nonoverlapping(rest, merge.out, merge.bytes() / size_of::<Item>());
                core::mem::forget(on_panic);
            }
        });
    }
}
