//! For tests: runs a kernel under every possible sequence of comparator answers, panics included.

use core::cell::Cell;
use std::boxed::Box;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::vec::Vec;

/// An element that counts its comparisons, so that a stale copy shows.
pub struct Item {
    id: usize,
    touches: Cell<usize>,
}

pub type IsLess<'a> = &'a mut dyn FnMut(&Item, &Item) -> bool;

#[derive(Clone, Copy, PartialEq)]
enum Answer {
    No,
    Yes,
    Panic,
}

/// Walks the tree of answers depth first, and checks the `len` elements after each path.
pub fn check(len: usize, mut kernel: impl FnMut(&mut [Item], IsLess<'_>)) {
    let mut script: Vec<Answer> = Vec::new();
    for _ in 0..if cfg!(miri) { 20 } else { usize::MAX } {
        let mut v: Vec<Item> = (0..len).map(|id| Item { id, touches: Cell::new(0) }).collect();
        let (mut touches, mut asked) = (std::vec![0; len], 0);
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            kernel(&mut v, &mut |a, b| {
                assert_ne!(a.id, b.id, "an element was compared with itself");
                for item in [a, b] {
                    touches[item.id] += 1;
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
            assert_eq!((item.id, item.touches.get()), (id, touches[id]), "lost, doubled or stale");
        }
        while script.pop_if(|answer| *answer == Answer::Panic).is_some() {}
        let Some(last) = script.last_mut() else { return };
        *last = if *last == Answer::No { Answer::Yes } else { Answer::Panic };
    }
}

/// Exactly `len` slots, so that a sanitizer sees any overrun.
pub fn buffer(len: usize) -> Box<[core::mem::MaybeUninit<Item>]> {
    Box::new_uninit_slice(len)
}
