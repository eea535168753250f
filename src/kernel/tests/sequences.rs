//! A planner gone mad: it calls the kernels in any order with any arguments, under a comparator that
//! lies, changes elements and panics. The fuzz target `kernels` includes this file.

use crate::kernel::Kernels;
use crate::kernel::scratch::Scratch;
use core::cell::{Cell, RefCell};
use core::ops::Range;
use std::boxed::Box;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::vec::Vec;

/// What a kernel panics with when it refuses its arguments.
pub const REFUSAL: &str = "a kernel was asked to work outside its slice or buffer";

/// An element of 4 + `PAD` bytes, which counts its comparisons so that a stale copy shows.
struct Item<const PAD: usize>(u16, Cell<u16>, [u8; PAD]);

/// The source of all choices.
struct Dice<'a>(RefCell<&'a mut dyn FnMut() -> u8>);

impl Dice<'_> {
    fn byte(&self) -> u8 {
        self.0.borrow_mut()()
    }

    fn flip(&self) -> bool {
        self.byte() % 2 == 1
    }

    /// Nearly always a number up to `most`.
    fn up_to(&self, most: usize) -> usize {
        let number = usize::from(self.byte()) << 8 | usize::from(self.byte());
        match self.byte() {
            255 => usize::MAX - number % 3,
            254 => most.wrapping_add(1),
            224.. => most,
            192.. => number % most.min(20).saturating_add(1),
            _ => number % most.saturating_add(1),
        }
    }

    fn within(&self, range: &Range<usize>) -> usize {
        range.start.wrapping_add(self.up_to(range.len()))
    }
}

/// Runs one sequence, and panics if an element is lost, doubled or stale.
pub fn run(bytes: &mut dyn FnMut() -> u8) {
    let dice = &Dice(RefCell::new(bytes));
    [run_on::<0>, run_on::<4>, run_on::<12>, run_on::<36>, run_on::<196>]
        [usize::from(dice.byte() % 5)](dice);
}

fn run_on<const PAD: usize>(dice: &Dice<'_>) {
    let len = dice.up_to(700).min(700);
    let mut v: Vec<_> = (0..len as u16).map(|id| Item(id, Cell::new(0), [id as u8; PAD])).collect();
    let mut buffer = Box::<[Item<PAD>]>::new_uninit_slice(dice.up_to(len).min(700));
    let (allowance, mut touches) =
        (dice.up_to(len).min(700) * size_of::<Item<PAD>>(), std::vec![0u16; len]);
    let (stride, keys, lies) =
        (dice.up_to(99).min(99), dice.up_to(len).clamp(1, 700), dice.byte() % 4);
    let (key, fuel) = (|id: u16| usize::from(id) * stride % keys, Cell::new(0));
    let mut is_less = |a: &Item<PAD>, b: &Item<PAD>| {
        assert_ne!(a.0, b.0, "an element was compared with itself");
        for Item(id, count, _) in [a, b] {
            let expected = &mut touches[usize::from(*id)];
            assert_eq!(count.get(), *expected, "a stale copy was compared");
            *expected = expected.wrapping_add(1);
            count.set(*expected);
        }
        fuel.set(fuel.get() - 1);
        if fuel.get() == 0 {
            resume_unwind(Box::new(()));
        }
        (key(a.0) < key(b.0)) != (lies > 1 && dice.byte() < [0, 0, 5, 128][usize::from(lies)])
    };
    {
        let scratch = &mut Scratch::new(&mut buffer, allowance);
        let kernels = &mut Kernels::new(&mut v, scratch, &mut is_less);
        for _ in 0..12 {
            fuel.set(if dice.flip() { dice.up_to(2 * len).saturating_add(1) } else { usize::MAX });
            if let Err(payload) = catch_unwind(AssertUnwindSafe(|| call(kernels, dice, 4))) {
                let is_refusal = payload.downcast_ref::<&str>() == Some(&REFUSAL);
                assert!(payload.is::<()>() || is_refusal, "a kernel failed");
            }
        }
    }
    v.sort_unstable_by_key(|item| item.0);
    for (id, item) in v.iter().enumerate() {
        assert!(
            usize::from(item.0) == id && item.2 == [id as u8; PAD],
            "an element is lost or torn"
        );
        assert_eq!(item.1.get(), touches[id], "a change was lost");
    }
}

/// Calls nest at most `depth` deep, since dice that repeat would nest them for ever.
fn call(kernels: &mut Kernels<'_>, dice: &Dice<'_>, depth: usize) {
    if depth == 0 {
        return;
    }
    let len = kernels.len();
    let start = if dice.flip() { 0 } else { dice.up_to(len) };
    let range = start..dice.within(&(start..len));
    let (mid, anywhere) = (dice.within(&range), dice.up_to(len));
    match dice.byte() % 14 {
        0 => _ = kernels.reserve(anywhere),
        1 => _ = kernels.is_less(mid, anywhere),
        2 => _ = kernels.run_of_at_least(anywhere, range),
        3 => kernels.rotate(range, mid),
        4 => kernels.merge_shorter_out(range, mid),
        #[cfg(compact)]
        _ => kernels.insert(range, mid),
        #[cfg(not(compact))]
        choice => match choice {
            5 => _ = kernels.count_less(mid, anywhere, dice.up_to(8), dice.up_to(8)),
            6 => kernels.sort_chunk(range),
            7 => _ = kernels.extend(range, mid, dice.flip()),
            8 => _ = kernels.choose_pivot(range),
            9 => _ = kernels.partition(range, anywhere, dice.flip()),
            10 => kernels.merge_in_blocks(range, mid, dice.up_to(40)),
            11 => {
                let splits = [range.start..mid, mid..range.end]
                    .map(|side| if dice.flip() { mid } else { dice.within(&side) });
                kernels.merge_two_levels(range, mid, splits, dice.flip());
            }
            _ => kernels.in_parts(range, |parts| {
                let mut highs = 0;
                for _ in 0..dice.byte() % 8 {
                    let len = parts.current().len();
                    match dice.byte() % 5 {
                        0 => call(&mut parts.current(), dice, depth - 1),
                        1 => parts.unpark(),
                        2 => parts.next(dice.up_to(highs)),
                        _ => highs = len - parts.split(dice.up_to(len), dice.flip()).0,
                    }
                }
            }),
        },
    }
}
