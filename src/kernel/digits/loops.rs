//! The loops that read integer keys. They are only compiled for such keys.

use crate::kernel::branch_free::select;
use crate::kernel::loops::Typed;
use crate::kernel::{Comparator, Integer, check};
use core::ptr;
use core::slice::from_raw_parts;

/// The bits of a key's distance from `least` that begin at `shift`. The length of a table, which is a
/// power of two, says how many.
#[derive(Clone, Copy)]
pub struct Digit {
    pub least: u64,
    pub shift: u32,
}

impl Digit {
    /// Its value in `number`, for a table of `values` entries. That is below `values` unless there are none.
    #[inline(always)]
    fn of(self, number: u64, values: usize) -> usize {
        (number.wrapping_sub(self.least) >> self.shift) as usize & values.wrapping_sub(1)
    }
}

/// Pointers to elements are passed as bytes. For each method, `from` holds `len` elements that nothing
/// else uses meanwhile.
pub trait DigitLoops {
    /// The key of one element.
    unsafe fn number(&mut self, element: *const u8) -> u64;

    /// The least key and the greatest.
    unsafe fn extremes(&mut self, from: *const u8, len: usize) -> (u64, u64);

    /// Adds one to `counts` for the digit of each element. They start at 0, and `len` fits a `u32`.
    unsafe fn count(&mut self, from: *const u8, len: usize, digit: Digit, counts: &mut [u32]);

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

#[inline(always)]
fn integer<K>() -> Integer<K> {
    Integer::recognise().expect("only integer keys have digit loops")
}

impl<T, C: Comparator<T>> DigitLoops for Typed<T, C> {
    unsafe fn number(&mut self, element: *const u8) -> u64 {
        // SAFETY: it points to an element.
        self.0.number(unsafe { &*element.cast() }, integer())
    }

    unsafe fn extremes(&mut self, from: *const u8, len: usize) -> (u64, u64) {
        let (integer, mut least, mut greatest) = (integer(), u64::MAX, 0);
        // SAFETY: the caller lends these elements.
        let mut rest: &[T] = unsafe { from_raw_parts(from.cast(), len) };
        // Ordering each pair first halves the chains of steps that wait for each other.
        while let [a, b, c, d, others @ ..] = rest {
            let (a, b) = in_order(self.0.number(a, integer), self.0.number(b, integer));
            let (c, d) = in_order(self.0.number(c, integer), self.0.number(d, integer));
            least = in_order(least, in_order(a, c).0).0;
            greatest = in_order(greatest, in_order(b, d).1).1;
            rest = others;
        }
        for element in rest {
            let number = self.0.number(element, integer);
            (least, greatest) = (least.min(number), greatest.max(number));
        }
        (least, greatest)
    }

    unsafe fn count(&mut self, from: *const u8, len: usize, digit: Digit, counts: &mut [u32]) {
        // SAFETY: the caller lends these elements.
        let elements = unsafe { from_raw_parts(from.cast(), len) };
        for_each_digit(elements, digit, counts, &mut self.0, |_, count| {
            *count += 1;
            true
        });
    }

    unsafe fn scatter(
        &mut self,
        from: *const u8,
        to: *mut u8,
        len: usize,
        digit: Digit,
        cursors: &mut [u32],
    ) -> bool {
        // SAFETY: the caller lends these elements.
        let elements = unsafe { from_raw_parts(from.cast(), len) };
        for_each_digit(elements, digit, cursors, &mut self.0, |element: &T, cursor| {
            let slot = *cursor as usize;
            if slot >= len {
                return false;
            }
            *cursor += 1;
            // SAFETY: the slot has just been checked. The element's key has been read, so the copy has any
            // change that this made.
            unsafe { ptr::copy_nonoverlapping(element, to.cast::<T>().add(slot), 1) };
            true
        })
    }
}

/// The lesser and the greater, with no branch.
#[inline(always)]
fn in_order(a: u64, b: u64) -> (u64, u64) {
    (select(a < b, a, b), select(a < b, b, a))
}

/// Has `visit` take each element with its digit's entry of `table`, until it returns false. Returns whether
/// it took them all.
#[inline(always)]
fn for_each_digit<T, C: Comparator<T>>(
    mut rest: &[T],
    digit: Digit,
    table: &mut [u32],
    order: &mut C,
    mut visit: impl FnMut(&T, &mut u32) -> bool,
) -> bool {
    let (integer, values) = (integer(), table.len());
    // This lets the compiler drop the checks of the indices.
    check(values > 0);
    while let [a, b, c, d, others @ ..] = rest {
        // All four keys are read before any store, whose address the reads might otherwise wait for.
        let (i, j) = (
            digit.of(order.number(a, integer), values),
            digit.of(order.number(b, integer), values),
        );
        let (k, l) = (
            digit.of(order.number(c, integer), values),
            digit.of(order.number(d, integer), values),
        );
        if !(visit(a, &mut table[i])
            && visit(b, &mut table[j])
            && visit(c, &mut table[k])
            && visit(d, &mut table[l]))
        {
            return false;
        }
        rest = others;
    }
    rest.iter()
        .all(|element| visit(element, &mut table[digit.of(order.number(element, integer), values)]))
}
