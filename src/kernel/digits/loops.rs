//! The loops that read keys as numbers. They are only compiled for such keys.

use super::bits::{Digit, Extent, Packing};
use crate::kernel::branch_free::select;
use crate::kernel::typed::Typed;
use crate::kernel::{Comparator, MAX_WORDS, Readable, Span, check, word_count};
use core::ptr;

/// Which digit of which number a pass reads.
#[derive(Clone, Copy)]
pub struct Reader {
    pub packing: Packing,
    pub digit: Digit,
}

impl Reader {
    #[inline(always)]
    fn number<T, C: Comparator<T>>(&self, element: &T, order: &mut C) -> u64 {
        let key = order.key(element);
        self.packing.number(word_count::<C::Key>(), |i| key.word(i))
    }

    /// Takes the next four elements off `rest`, and returns them with their digits. That is only for a digit of
    /// one field, which nearly all are. It needs no multiplication, and `mask` is then enough to cut it out.
    #[inline(always)]
    fn read_four<'a, T>(
        &self,
        rest: &mut &'a [T],
        mask: usize,
        order: &mut impl Comparator<T>,
    ) -> Option<[(&'a T, usize); 4]> {
        let shift = self.digit.shift_of_only_field()?;
        let ([a, b, c, d], others) = rest.split_first_chunk()?;
        let mut read = |element| (element, (self.number(element, order) >> shift) as usize & mask);
        *rest = others;
        // All keys are read before any store, whose address the reads might otherwise wait for.
        Some([read(a), read(b), read(c), read(d)])
    }
}

/// For each method, `from` holds elements that nothing else uses meanwhile.
pub trait DigitLoops {
    fn word_count(&self) -> usize;

    /// The key of one element.
    unsafe fn words(&mut self, element: *const u8) -> [u64; MAX_WORDS];

    /// Does [`Kernels::extent`](crate::kernel::Kernels::extent).
    unsafe fn extent(&mut self, from: Span, word: usize, by_range: bool) -> Extent;

    /// Adds one for the digit of each element, to either of two equally long tables. Their total fits a `u32`.
    unsafe fn count(&mut self, from: Span, reader: &Reader, tables: [&mut [u32]; 2]);

    /// Copies each element to the slot of `to` that its digit's cursor names, and steps that cursor.
    /// `to` is apart, with as many slots. It trusts no cursor, and returns false if one is beyond them.
    unsafe fn scatter(
        &mut self,
        from: Span,
        to: *mut u8,
        reader: &Reader,
        cursors: &mut [u32],
    ) -> bool;
}

impl<T, C: Comparator<T>> DigitLoops for Typed<T, C> {
    fn word_count(&self) -> usize {
        word_count::<C::Key>()
    }

    unsafe fn words(&mut self, element: *const u8) -> [u64; MAX_WORDS] {
        // SAFETY: it points to an element.
        let key = self.0.key(unsafe { &*element.cast() });
        core::array::from_fn(|i| if i < word_count::<C::Key>() { key.word(i) } else { 0 })
    }

    unsafe fn extent(&mut self, from: Span, word: usize, by_range: bool) -> Extent {
        let mut read = |element: &T| self.0.key(element).word(word);
        // SAFETY: the caller lends these elements.
        let elements: &[T] = unsafe { from.slice() };
        let first = read(&elements[0]);
        if !by_range {
            let varying =
                elements.iter().fold(0, |varying, element| varying | read(element) ^ first);
            return Extent { least: first & !varying, greatest: first | varying, varying };
        }
        let (mut least, mut greatest) = (first, first);
        for [a, b] in elements.as_rchunks::<2>().1 {
            // Ordering each pair first halves the chains of steps that wait for each other.
            let (lesser, greater) = in_order(read(a), read(b));
            (least, greatest) = (in_order(least, lesser).0, in_order(greatest, greater).1);
        }
        Extent { least, greatest, varying: u64::MAX }
    }

    unsafe fn count(&mut self, from: Span, reader: &Reader, tables: [&mut [u32]; 2]) {
        let [even, odd] = tables;
        // This lets the compiler drop the checks of the indices.
        check(even.len() == odd.len() && !even.is_empty());
        let (reader, mask) = (*reader, even.len() - 1);
        // SAFETY: the caller lends these elements.
        let mut rest: &[T] = unsafe { from.slice() };
        while let Some([(_, i), (_, j), (_, k), (_, l)]) =
            reader.read_four(&mut rest, mask, &mut self.0)
        {
            // Where neighbours have the same digit, two tables halve the chain of counts that wait.
            even[i] += 1;
            odd[j] += 1;
            even[k] += 1;
            odd[l] += 1;
        }
        for element in rest {
            even[reader.digit.of(reader.number(element, &mut self.0)) & mask] += 1;
        }
    }

    unsafe fn scatter(
        &mut self,
        from: Span,
        to: *mut u8,
        reader: &Reader,
        cursors: &mut [u32],
    ) -> bool {
        check(!cursors.is_empty());
        let (reader, mask) = (*reader, cursors.len() - 1);
        let place = |element: &T, slot: usize| {
            if slot < from.len {
                // SAFETY: the slot has just been checked. The element's key has been read, so the copy has
                // any change that this made.
                unsafe { ptr::copy_nonoverlapping(element, to.cast::<T>().add(slot), 1) };
            }
            slot < from.len
        };
        // SAFETY: the caller lends these elements.
        let mut rest: &[T] = unsafe { from.slice() };
        while let Some([(a, i), (b, j), (c, k), (d, l)]) =
            reader.read_four(&mut rest, mask, &mut self.0)
        {
            // Once keys repeat, the processor has each load of a cursor wait for the address of every
            // earlier store. So all cursors step before the first copy, whose address comes late.
            let (i, j) = (step(&mut cursors[i]), step(&mut cursors[j]));
            let (k, l) = (step(&mut cursors[k]), step(&mut cursors[l]));
            if !(place(a, i) && place(b, j) && place(c, k) && place(d, l)) {
                return false;
            }
        }
        rest.iter().all(|element| {
            place(
                element,
                step(&mut cursors[reader.digit.of(reader.number(element, &mut self.0)) & mask]),
            )
        })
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
