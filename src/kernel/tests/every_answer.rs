//! Runs a kernel under every possible sequence of comparator answers, panics included.

use crate::kernel::{Kernels, Scratch};
use core::cell::Cell;
use std::boxed::Box;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::vec::Vec;

/// An element that counts its comparisons, so that a stale copy shows. It has 4 + `PAD` bytes.
pub struct Item<const PAD: usize = 12> {
    id: u16,
    touches: Cell<u16>,
    _padding: [u8; PAD],
}

pub type IsLess<'a, const PAD: usize> = &'a mut dyn FnMut(&Item<PAD>, &Item<PAD>) -> bool;

#[derive(Clone, Copy, PartialEq)]
enum Answer {
    No,
    Yes,
    Panic,
}

pub fn check(len: usize, kernel: impl FnMut(&mut [Item], IsLess<'_, 12>)) {
    check_sized(len, kernel);
}

/// Walks the tree of answers depth first, and checks the `len` elements after each path.
pub fn check_sized<const PAD: usize>(
    len: usize,
    mut kernel: impl FnMut(&mut [Item<PAD>], IsLess<'_, PAD>),
) {
    let mut script: Vec<Answer> = Vec::new();
    for _ in 0..if cfg!(miri) { 20 } else { usize::MAX } {
        let mut v: Vec<_> = (0..len as u16)
            .map(|id| Item { id, touches: Cell::new(0), _padding: [0; PAD] })
            .collect();
        let (mut touches, mut asked) = (std::vec![0; len], 0);
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            kernel(&mut v, &mut |a, b| {
                assert_ne!(a.id, b.id, "an element was compared with itself");
                for item in [a, b] {
                    touches[usize::from(item.id)] += 1;
                    item.touches.set(item.touches.get() + 1);
                }
                if asked == script.len() {
                    script.push(Answer::No);
                }
                asked += 1;
                match script[asked - 1] {
                    Answer::Panic => resume_unwind(Box::new(())),
                    answer => answer == Answer::Yes,
                }
            })
        }));
        assert_eq!(outcome.is_err(), script.last() == Some(&Answer::Panic));
        assert!(outcome.err().is_none_or(|payload| payload.is::<()>()) && asked == script.len());
        v.sort_unstable_by_key(|item| item.id);
        for (id, item) in v.iter().enumerate() {
            assert_eq!(
                (item.id.into(), item.touches.get()),
                (id, touches[id]),
                "lost, doubled or stale"
            );
        }
        while script.pop_if(|answer| *answer == Answer::Panic).is_some() {}
        let Some(last) = script.last_mut() else { return };
        *last = if *last == Answer::No { Answer::Yes } else { Answer::Panic };
    }
}

pub fn check_kernels(len: usize, slots: usize, plan: impl FnMut(&mut Kernels<'_>)) {
    check_kernels_sized::<12>(len, slots, plan);
}

/// The buffer has exactly `slots`, so that a sanitizer sees any overrun.
pub fn check_kernels_sized<const PAD: usize>(
    len: usize,
    slots: usize,
    mut plan: impl FnMut(&mut Kernels<'_>),
) {
    let mut buffer = Box::<[Item<PAD>]>::new_uninit_slice(slots);
    check_sized::<PAD>(len, |v, mut is_less| {
        plan(&mut Kernels::new(v, &mut Scratch::new(&mut buffer, 0), &mut is_less))
    });
}

/// Each length up to `most`, with each position in it.
pub fn splits(most: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..=most).flat_map(|len| (0..=len).map(move |mid| (len, mid)))
}
