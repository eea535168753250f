//! The loops that read integer keys. They are only compiled for such keys.

use crate::kernel::branch_free::select;
use crate::kernel::loops::Typed;
use crate::kernel::{Comparator, Readable, check};
use core::ptr;
use core::slice::from_raw_parts;

/// The bits of a key's distance from `least` that begin at `shift`. The length of a table, which is a
/// power of two, says how many.
#[derive(Clone, Copy)]
pub struct Digit {
    pub least: u64,
    pub shift: u32,
}

/// Pointers to elements are passed as bytes. For each method, `from` holds `len` elements that nothing
/// else uses meanwhile.
pub trait DigitLoops {
    /// The key of one element.
    unsafe fn number(&mut self, element: *const u8) -> u64;

    /// The least key and the greatest.
    unsafe fn extremes(&mut self, from: *const u8, len: usize) -> (u64, u64);

    /// Adds one for the digit of each element, to either of two equally long tables. Those start at 0, and
    /// `len` fits a `u32`.
    unsafe fn count(&mut self, from: *const u8, len: usize, digit: Digit, tables: [&mut [u32]; 2]);

    /// Copies each element to the slot of `to` that its digit's cursor names, and steps that cursor.
    /// `to` is apart, with `len` slots. It trusts no cursor, and returns false if one is beyond them.
    unsafe fn scatter(
        &mut self,
        from: *const u8,
        to: *mut u8,
        len: usize,
        digit: Digit,
        cursors: &mut [u32],
    ) -> bool;
}

impl<T, C: Comparator<T>> DigitLoops for Typed<T, C> {
    unsafe fn number(&mut self, element: *const u8) -> u64 {
        // SAFETY: it points to an element.
        self.0.key(unsafe { &*element.cast() }).word(0)
    }

    unsafe fn extremes(&mut self, from: *const u8, len: usize) -> (u64, u64) {
        let (mut least, mut greatest) = (u64::MAX, 0);
        // SAFETY: the caller lends these elements.
        let mut rest: &[T] = unsafe { from_raw_parts(from.cast(), len) };
        // Ordering each pair first halves the chains of steps that wait for each other.
        while let [a, b, c, d, others @ ..] = rest {
            let (a, b) = in_order(self.0.key(a).word(0), self.0.key(b).word(0));
            let (c, d) = in_order(self.0.key(c).word(0), self.0.key(d).word(0));
            least = in_order(least, in_order(a, c).0).0;
            greatest = in_order(greatest, in_order(b, d).1).1;
            rest = others;
        }
        for element in rest {
            let number = self.0.key(element).word(0);
            (least, greatest) = (least.min(number), greatest.max(number));
        }
        (least, greatest)
    }

    unsafe fn count(&mut self, from: *const u8, len: usize, digit: Digit, tables: [&mut [u32]; 2]) {
        let [even, odd] = tables;
        check(even.len() == odd.len());
        let mut reader = Reader::new(digit, even.len(), &mut self.0);
        // SAFETY: the caller lends these elements.
        let mut rest: &[T] = unsafe { from_raw_parts(from.cast(), len) };
        while let [a, b, c, d, others @ ..] = rest {
            // All keys are read before any store, whose address the reads might otherwise wait for.
            let (i, j, k, l) = (reader.read(a), reader.read(b), reader.read(c), reader.read(d));
            // Where neighbours have the same digit, two tables halve the chain of counts that wait.
            even[i] += 1;
            odd[j] += 1;
            even[k] += 1;
            odd[l] += 1;
            rest = others;
        }
        for element in rest {
            even[reader.read(element)] += 1;
        }
    }

    unsafe fn scatter(
        &mut self,
        from: *const u8,
        to: *mut u8,
        len: usize,
        digit: Digit,
        cursors: &mut [u32],
    ) -> bool {
        let mut reader = Reader::new(digit, cursors.len(), &mut self.0);
        let place = |element: &T, slot: usize| {
            if slot < len {
                // SAFETY: the slot has just been checked. The element's key has been read, so the copy has
                // any change that this made.
                unsafe { ptr::copy_nonoverlapping(element, to.cast::<T>().add(slot), 1) };
            }
            slot < len
        };
        // SAFETY: the caller lends these elements.
        let mut rest: &[T] = unsafe { from_raw_parts(from.cast(), len) };
        while let [a, b, c, d, others @ ..] = rest {
            // Once keys repeat, the processor has each load of a cursor wait for the address of every
            // earlier store. So all cursors step before the first copy, whose address comes late.
            let (i, j, k, l) = (reader.read(a), reader.read(b), reader.read(c), reader.read(d));
            let (i, j) = (step(&mut cursors[i]), step(&mut cursors[j]));
            let (k, l) = (step(&mut cursors[k]), step(&mut cursors[l]));
            if !(place(a, i) && place(b, j) && place(c, k) && place(d, l)) {
                return false;
            }
            rest = others;
        }
        rest.iter().all(|element| place(element, step(&mut cursors[reader.read(element)])))
    }
}

/// Returns the slot that `cursor` names, and moves it on.
#[inline(always)]
fn step(cursor: &mut u32) -> usize {
    let slot = *cursor;
    *cursor = slot.wrapping_add(1);
    slot as usize
}

/// The lesser and the greater, with no branch.
#[inline(always)]
fn in_order(a: u64, b: u64) -> (u64, u64) {
    (select(a < b, a, b), select(a < b, b, a))
}

/// Reads one digit of each element's key, as an index into a table.
struct Reader<'a, C> {
    digit: Digit,
    mask: usize,
    order: &'a mut C,
}

impl<'a, C> Reader<'a, C> {
    #[inline(always)]
    fn new(digit: Digit, table_len: usize, order: &'a mut C) -> Self {
        // This lets the compiler drop the checks of the indices.
        check(table_len > 0);
        Reader { digit, mask: table_len - 1, order }
    }

    #[inline(always)]
    fn read<T>(&mut self, element: &T) -> usize
    where
        C: Comparator<T>,
    {
        let distance = self.order.key(element).word(0).wrapping_sub(self.digit.least);
        (distance >> self.digit.shift) as usize & self.mask
    }
}
