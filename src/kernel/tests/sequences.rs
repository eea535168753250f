//! A planner gone mad: it calls the kernels in any order with any arguments, under a comparator that
//! lies, changes elements and panics. The fuzz target `kernels` includes this file.

use crate::kernel::{Comparator, Cut, Kernels, Readable, Scratch, word_count};
use core::cell::{Cell, RefCell};
use core::marker::PhantomData;
use core::ops::Range;
use std::boxed::Box;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::vec::Vec;

/// What a kernel panics with when it refuses its arguments.
pub const REFUSAL: &str = "a kernel was asked to work outside its slice or buffer";

/// An element of 4 + `PAD` bytes, which counts its comparisons so that a stale copy shows.
struct Item<const PAD: usize>(u16, Cell<u16>, [u8; PAD]);

/// The most calls in one sequence, with those that are made from within another.
const MAX_CALLS: usize = 24;

/// The source of all choices, and a record of the calls so far.
struct Dice<'a> {
    bytes: RefCell<&'a mut dyn FnMut() -> u8>,
    calls: Cell<usize>,
    completed: RefCell<Vec<&'static str>>,
}

impl Dice<'_> {
    fn byte(&self) -> u8 {
        self.bytes.borrow_mut()()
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

/// An order whose key is read as a `K`, which gives a wrong key `lie_rate` times in 256, and panics when its
/// `fuel` runs out.
struct Hostile<'a, 'b, K> {
    kind: PhantomData<K>,
    dice: &'a Dice<'b>,
    stride: usize,
    keys: usize,
    lie_rate: u8,
    fuel: &'a Cell<usize>,
    touches: &'a mut [u16],
}

impl<K> Hostile<'_, '_, K> {
    fn number<const PAD: usize>(&mut self, Item(id, count, _): &Item<PAD>) -> usize {
        let expected = &mut self.touches[usize::from(*id)];
        assert_eq!(count.get(), *expected, "a stale copy was looked at");
        *expected = expected.wrapping_add(1);
        count.set(*expected);
        self.fuel.set(self.fuel.get() - 1);
        if self.fuel.get() == 0 {
            resume_unwind(Box::new(()));
        }
        let lies = self.lie_rate > 0 && self.dice.byte() < self.lie_rate;
        if lies { self.dice.up_to(self.keys) } else { usize::from(*id) * self.stride % self.keys }
    }
}

impl<'d, 'b, K, const PAD: usize> Comparator<Item<PAD>> for Hostile<'d, 'b, K> {
    type Key = K;
    const MAY_READ_TEXT: bool = true;

    fn is_less(&mut self, a: &Item<PAD>, b: &Item<PAD>) -> bool {
        assert_ne!(a.0, b.0, "an element was compared with itself");
        self.number(a) < self.number(b)
    }

    fn key<'a>(&mut self, item: &'a Item<PAD>) -> impl Readable + use<'a, 'd, 'b, K, PAD>
    where
        Self: 'a,
    {
        Key { number: self.number(item), words: word_count::<K>() }
    }
}

/// A key that can be read in both ways.
struct Key {
    number: usize,
    words: usize,
}

impl Readable for Key {
    type Key = usize;

    fn get(&self) -> &usize {
        &self.number
    }

    /// The last word is the number, and each one before it has four bits fewer. So the first ones are often constant.
    fn word(&self, index: usize) -> u64 {
        self.number as u64 >> (4 * self.words.saturating_sub(index).saturating_sub(1))
    }

    fn bytes(&self) -> &[u8] {
        const TEXT: &[u8] = b"aaaaaaaaaaaaaaaaaaab\0\0\0\0\0\0\0\0\0caaaaaaaaaaaa";
        &TEXT[self.number % 7..][..self.number / 7 % 35]
    }
}

/// Runs one sequence, and panics if an element is lost, doubled or stale. Returns the kernels that did their work.
pub fn run(bytes: &mut dyn FnMut() -> u8) -> Vec<&'static str> {
    let dice =
        Dice { bytes: RefCell::new(bytes), calls: Cell::new(0), completed: RefCell::default() };
    let kinds = [
        run_on::<usize, 0>,
        run_on::<usize, 4>,
        run_on::<(u64, u64), 12>,
        run_on::<[u8; 32], 36>,
        run_on::<[u64; 3], 196>,
        run_on::<&str, 0>,
        run_on::<&str, 22>,
        run_on::<&str, 196>,
    ];
    kinds[usize::from(dice.byte()) % kinds.len()](&dice);
    dice.completed.take()
}

fn run_on<K, const PAD: usize>(dice: &Dice<'_>) {
    let len = dice.up_to(700).min(700);
    let mut v: Vec<_> = (0..len as u16).map(|id| Item(id, Cell::new(0), [id as u8; PAD])).collect();
    let mut buffer = Box::<[Item<PAD>]>::new_uninit_slice(dice.up_to(len).min(700));
    let (allowance, mut touches) =
        (dice.up_to(len).min(700) * size_of::<Item<PAD>>(), std::vec![0u16; len]);
    let (stride, keys) = (dice.up_to(99).min(99), dice.up_to(len).clamp(1, 700));
    let lie_rate = [0, 0, 5, 128][usize::from(dice.byte() % 4)];
    let fuel = &Cell::new(0);
    let mut order = Hostile::<K> {
        kind: PhantomData,
        dice,
        stride,
        keys,
        lie_rate,
        fuel,
        touches: &mut touches,
    };
    {
        let scratch = &mut Scratch::new(&mut buffer, allowance);
        let kernels = &mut Kernels::new(&mut v, scratch, &mut order);
        for _ in 0..12 {
            fuel.set(if dice.flip() { dice.up_to(4 * len).saturating_add(1) } else { usize::MAX });
            if let Err(payload) = catch_unwind(AssertUnwindSafe(|| call(kernels, dice))) {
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

/// Calls one kernel, and notes its name unless it refuses, panics or finds no room.
fn call(kernels: &mut Kernels<'_>, dice: &Dice<'_>) {
    // The same bytes may come again and again.
    if dice.calls.replace(dice.calls.get() + 1) > MAX_CALLS {
        return;
    }
    let len = kernels.len();
    let start = if dice.flip() { 0 } else { dice.up_to(len) };
    let range = start..dice.within(&(start..len));
    let (mid, anywhere) = (dice.within(&range), dice.up_to(len));
    let note_if =
        |has_worked: bool, name| dice.completed.borrow_mut().extend(has_worked.then_some(name));
    // A call with nothing to work on shows little.
    let has_elements = range.len() > 1;
    macro_rules! noted {
        ($kernel:ident($($argument:expr),*)) => {{
            kernels.$kernel($($argument),*);
            note_if(has_elements, stringify!($kernel));
        }};
    }
    match dice.byte() % 26 {
        0 => noted!(reserve(anywhere)),
        1 => noted!(is_less(mid, anywhere)),
        2 => noted!(run_of_at_least(anywhere, range)),
        3 => noted!(rotate(range, mid)),
        4 => noted!(merge_in_buffer(range, mid, dice.flip())),
        5 => noted!(ascent_end(range)),
        6 => noted!(partition(range, Cut { pivot: anywhere, ties_low: dice.flip() })),
        7 => noted!(sample(range, &mut [0; 40][..dice.up_to(40).min(40)])),
        8 => note_if(sort_by_words(kernels, range, anywhere, dice), "sort_by_words"),
        #[cfg(compact)]
        _ => noted!(insert_all(range, mid)),
        #[cfg(not(compact))]
        choice => match choice {
            9 => {
                let (stride, count) = (dice.up_to(8), dice.up_to(8).min(999));
                noted!(count_less(crate::kernel::Pairs { a: mid, b: anywhere, stride, count }));
            }
            10 => noted!(sort_chunk(range, dice.flip())),
            11 => noted!(extend(range, mid, dice.flip())),
            12 => noted!(choose_pivot(range)),
            13 => noted!(insert_near(range, mid, dice.up_to(40))),
            14 => {
                let splits = [range.start..mid, mid..range.end]
                    .map(|side| dice.flip().then(|| dice.within(&side)));
                noted!(merge_two_levels(range, mid, splits));
            }
            15 => noted!(with_part(range, |kernels| call(kernels, dice))),
            16 => {
                let had_room = kernels.with_table(anywhere, |kernels, table| {
                    table.fill(0xa5_u16);
                    call(kernels, dice);
                    assert!(table.iter().all(|&entry| entry == 0xa5), "a table was overwritten");
                });
                note_if(had_room.is_some(), "with_table");
            }
            17 => noted!(max_digit_width(mid)),
            18 => {
                noted!(words(mid));
                noted!(extent(range, dice.up_to(4), dice.flip()));
            }
            19 | 20 => {
                let is_wide = kernels.word_count() > 1;
                let name =
                    if is_wide { "sort_by_digits of several words" } else { "sort_by_digits" };
                note_if(sort_by_digits(kernels, range, dice) && has_elements, name);
            }
            21 | 22 => note_if(distribute(kernels, range, dice) && has_elements, "distribute"),
            _ => {
                merge_through_pages(kernels, range, mid, dice);
                note_if(has_elements, "merge_through_pages");
            }
        },
    }
}

fn sort_by_words(
    kernels: &mut Kernels<'_>,
    range: Range<usize>,
    spare: usize,
    dice: &Dice<'_>,
) -> bool {
    kernels.has_readable_text(range.clone());
    kernels.sort_by_words(range, spare, |table, entries, _| {
        for _ in 0..4 {
            let [a, b] = [(); 2].map(|()| dice.up_to(entries.len()).min(entries.len()));
            let some = &mut entries[a.min(b)..a.max(b)];
            let prefix = table.read(some, dice.up_to(30), dice.flip());
            table.agreed_len(&some[0], prefix);
            table.is_less(&some[0], &some[some.len() / 2]);
            some.reverse();
        }
    })
}

/// The packing may be made for another number of words than the keys have, and from only some of them.
#[cfg(not(compact))]
fn sort_by_digits(kernels: &mut Kernels<'_>, range: Range<usize>, dice: &Dice<'_>) -> bool {
    use crate::kernel::{Digit, MAX_WORDS, Packing};
    let words =
        if dice.flip() { kernels.word_count() } else { 1 + usize::from(dice.byte()) % MAX_WORDS };
    let seen = 0..dice.within(&range);
    let packing = Packing::new(words, &mut |word| kernels.extent(seen.clone(), word, dice.flip()));
    let digit = |_| {
        let bits = if dice.flip() { packing.varying } else { dice.up_to(1000) as u64 };
        Digit::highest_of(bits, dice.up_to(11).min(20) as u32)
    };
    let digits: Vec<Digit> = (0..dice.byte() % 5).map(digit).collect();
    kernels.sort_by_digits(range, packing, &digits) && !digits.is_empty()
}

#[cfg(not(compact))]
fn merge_through_pages(
    kernels: &mut Kernels<'_>,
    range: Range<usize>,
    mid: usize,
    dice: &Dice<'_>,
) {
    use crate::kernel::{Counts, MAX_CHAINS};
    kernels.cut_into_pages(dice.up_to(12));
    kernels.is_at_home(range.clone());
    kernels.merge_through_pages(range, mid, |merge| {
        for _ in 0..dice.byte() {
            let [chain, other] = [(); 2].map(|()| usize::from(dice.byte()) % MAX_CHAINS);
            let unread = merge.unread(chain);
            // Most of these pass the checks, or else the first refusal would end nearly every merge.
            let pages = usize::from(dice.byte() % 16);
            let count = (merge.room(chain) + pages * merge.page_len()).min(unread.total());
            let least = count.saturating_sub(unread.right);
            let left = dice.within(&(least..count.min(unread.left)));
            let some = Counts { left, right: count.wrapping_sub(left) };
            match dice.byte() {
                0..64 if count < unread.total() && merge.unread(other).total() == 0 => {
                    merge.split(chain, some, other)
                }
                64..160 => _ = merge.step(dice.up_to(20)),
                160..230 if unread.total() > 0 => _ = merge.take_streaks(chain, dice.up_to(9)),
                230..250 => merge.copy(chain, some),
                250..253 => _ = merge.right_is_less(chain, some.right, some.left),
                253.. => merge.split(chain, some, other),
                _ => {}
            }
        }
    });
}

#[cfg(not(compact))]
fn distribute(kernels: &mut Kernels<'_>, range: Range<usize>, dice: &Dice<'_>) -> bool {
    use crate::kernel::Classifier;
    let depth = dice.byte() % 4;
    let positions: Vec<usize> = (1..1 << depth).map(|_| dice.within(&range)).collect();
    let (factor, model) = (dice.byte() | 1, dice.within(&range));
    let classify = &|outlines: &[u64], buckets: &mut [u8]| {
        for (outline, bucket) in outlines.iter().zip(buckets) {
            *bucket = ((outline ^ outline >> 56) as u8).wrapping_mul(factor);
        }
    };
    let classifier = match dice.flip() {
        true => Classifier::Splitters { positions: &positions, sets_ties_aside: dice.flip() },
        false => Classifier::Outlines { model, skipped: dice.up_to(4), classify },
    };
    let ends = &mut [0; 32][..1 << (depth + dice.byte() % 3)];
    let is_done = kernels.distribute(range.clone(), classifier, ends);
    if is_done {
        assert!(ends.is_sorted() && ends[0] >= range.start && ends.last() == Some(&range.end));
    }
    is_done
}
