//! The kernels on their own, with no planner to keep them on its paths.

#[cfg(not(compact))]
mod each_kernel;
mod every_answer;
mod sequences;

#[test]
fn random_sequences_of_kernels_lose_nothing() {
    let mut state = 1u64;
    for _ in 0..if cfg!(miri) { 3 } else { 4000 } {
        sequences::run(&mut || {
            state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            (state >> 56) as u8
        });
    }
}

#[test]
fn detection_and_merging_under_every_answer() {
    use every_answer::{check, check_kernels, splits};
    for len in 0..=11 {
        check(len, |v, mut is_less| assert!(super::scan::natural_run(v, 0, &mut is_less) <= len));
    }
    for (len, mid) in splits(12).chain([(40, 1), (40, 2), (40, 38)]) {
        check_kernels(len, mid.min(len - mid), |kernels| kernels.merge_shorter_out(0..len, mid));
    }
    for ((len, mid), slots) in splits(9).flat_map(|split| [0, 1].map(|slots| (split, slots))) {
        check_kernels(len, slots, |kernels| crate::plan::merge(kernels, 0..len, mid));
    }
    #[cfg(compact)]
    for len in 0..=8 {
        check_kernels(len, 0, |kernels| kernels.insert(0..len, 0));
    }
}
