//! From a key to its digits, reading only the bits in which keys differ.
//!
//! The first one or two words that vary are *packed* into a number. A digit then gathers some varying bits of
//! that, even across the constant ones between two fields.
//!
//! If the constant bits were read too, fields and flags in a `u64` would take four times as long.
#![deny(unsafe_code)]

use crate::kernel::MAX_WORDS;

/// What the values of one word of some keys span.
#[derive(Clone, Copy)]
pub struct Extent {
    pub least: u64,
    pub greatest: u64,
    /// The bits in which they may differ.
    pub varying: u64,
}

impl Extent {
    #[inline(always)]
    pub fn of(word: u64) -> Extent {
        Extent { least: word, greatest: word, varying: 0 }
    }

    #[inline(always)]
    pub fn add(&mut self, word: u64) {
        self.varying |= word ^ self.least;
        (self.least, self.greatest) = (self.least.min(word), self.greatest.max(word));
    }

    /// Whether distances from the least have fewer bits than vary. That is so for values around zero. But
    /// where keys have several fields, a borrow would run through the gaps between those.
    #[inline]
    pub fn is_narrower_by_range(self) -> bool {
        u64::BITS - self.greatest.wrapping_sub(self.least).leading_zeros()
            < self.varying.count_ones()
    }

    /// What to subtract from each word, and the bits that then vary.
    fn base_and_bits(self) -> (u64, u64) {
        let distances =
            u64::MAX.unbounded_shr(self.greatest.wrapping_sub(self.least).leading_zeros());
        // Without a base, a constant word would be left with constant bits that are not 0.
        if self.varying == 0 || self.is_narrower_by_range() {
            (self.least, distances)
        } else {
            (0, self.varying)
        }
    }
}

/// One bit of a key. Of two bits, the greater counts more in the order of the keys.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub struct KeyBit(u8);

impl KeyBit {
    /// Bit 0 is the lowest of its word, and word 0 is the first.
    pub fn new(word: usize, bit: u32) -> KeyBit {
        KeyBit(((MAX_WORDS - 1 - word) * 64) as u8 + bit as u8)
    }

    fn word(self) -> usize {
        MAX_WORDS - 1 - usize::from(self.0 / 64)
    }

    fn bit(self) -> u32 {
        u32::from(self.0 % 64)
    }
}

/// How keys become numbers that are in the same order, though different keys may get the same one.
#[derive(Clone, Copy, Default)]
pub struct Packing {
    /// The high word, which the low one follows. All keys agree in those before it.
    first: usize,
    bases: [u64; 2],
    low_bits: u64,
    /// How far the high word moves up, and the low one down.
    up: u32,
    down: u32,
    /// The bits in which the numbers differ.
    pub varying: u64,
    /// Whether only equal keys get the same number.
    pub is_whole: bool,
}

/// Beside a high word of more bits, no digit would reach the low one.
const MAX_HIGH_BITS: u32 = 40;

impl Packing {
    /// For keys of so many `words`. It asks for no more extents than it needs.
    pub fn new(words: usize, extent_of: &mut dyn FnMut(usize) -> Extent) -> Packing {
        let (mut first, mut high) = (0, extent_of(0));
        while high.varying == 0 && first + 2 < words {
            (first, high) = (first + 1, extent_of(first + 1));
        }
        let (high_base, high_bits) = high.base_and_bits();
        let has_low = words > 1 && high_bits >> MAX_HIGH_BITS == 0;
        let (low_base, low_bits) =
            if has_low { extent_of(first + 1).base_and_bits() } else { (0, 0) };
        let low_width = u64::BITS - low_bits.leading_zeros();
        let up = low_width.min(high_bits.leading_zeros());
        let (down, varying) =
            (low_width - up, high_bits.unbounded_shl(up) | low_bits >> (low_width - up));
        let is_whole = words == 1 || has_low && down == 0 && first + 2 == words;
        Packing { first, bases: [high_base, low_base], low_bits, up, down, varying, is_whole }
    }

    /// The number of a key of so many `words`.
    #[inline(always)]
    pub(super) fn number(&self, words: usize, word: impl Fn(usize) -> u64) -> u64 {
        let first = if words > 2 { self.first } else { 0 };
        let high = word(first).wrapping_sub(self.bases[0]);
        if words == 1 {
            return high;
        }
        let low = word(first + 1).wrapping_sub(self.bases[1]) & self.low_bits;
        high.wrapping_shl(self.up) | low.wrapping_shr(self.down)
    }

    /// How many varying bits there are from the top down to `lowest`, if the number reaches its word.
    pub fn bits_down_to(&self, lowest: KeyBit) -> Option<u32> {
        let place = match lowest.word().checked_sub(self.first)? {
            0 => lowest.bit() + self.up,
            1 if self.low_bits != 0 => lowest.bit().saturating_sub(self.down),
            _ => return None,
        };
        Some(self.varying.unbounded_shr(place).count_ones())
    }
}

/// Some bits of a number. One multiplication shifts each of their fields up beside the one above.
#[derive(Clone, Copy, Default)]
pub struct Digit {
    pub bits: u64,
    multiplier: u64,
    pub width: u32,
}

impl Digit {
    /// Up to `max_width` of the highest of `bits`. It has fewer if a field cannot be shifted cleanly.
    pub fn highest_of(bits: u64, max_width: u32) -> Digit {
        let mut digit = Digit::default();
        while digit.width < max_width && digit.bits != bits {
            let above = (bits ^ digit.bits).leading_zeros();
            let field_width = (bits << above).leading_ones().min(max_width - digit.width);
            let wider = Digit {
                bits: digit.bits | !u64::MAX.unbounded_shr(field_width) >> above,
                multiplier: digit.multiplier | 1 << (above - digit.width),
                width: digit.width + field_width,
            };
            if !wider.is_clean() {
                break;
            }
            digit = wider;
        }
        digit
    }

    /// The product is a sum of shifted copies of the bits. If no two overlap, nothing carries, and its top is
    /// the digit.
    fn is_clean(self) -> bool {
        let mut shifts = self.multiplier;
        let mut taken = 0;
        let mut overlaps = 0;
        while shifts != 0 {
            let copy = self.bits << shifts.trailing_zeros();
            (shifts, taken, overlaps) =
                (shifts & (shifts - 1), taken | copy, overlaps | taken & copy);
        }
        overlaps == 0
    }

    /// Where the digit begins, if its bits lie side by side.
    #[inline(always)]
    pub(super) fn shift_of_only_field(self) -> Option<u32> {
        self.multiplier.is_power_of_two().then_some(self.bits.trailing_zeros() % u64::BITS)
    }

    /// Its `width` must not be 0.
    #[inline(always)]
    pub(super) fn of(self, number: u64) -> usize {
        ((number & self.bits).wrapping_mul(self.multiplier) >> (u64::BITS - self.width)) as usize
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_digit_is_its_bits_side_by_side() {
        let mut state = 1u64;
        let mut word = || {
            state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            state ^ state >> 32
        };
        for round in 0..if cfg!(miri) { 20 } else { 20_000 } {
            let sparse = (0..round % 5).fold(word(), |bits, _| bits & word()) | 1;
            let bits = (0..round % 3).fold(sparse, |bits, _| bits | bits << 1);
            let (digit, number) = (Digit::highest_of(bits, 1 + round % 9), word());
            let places =
                (0..64).rev().filter(|place| bits >> place & 1 == 1).take(digit.width as usize);
            let expected =
                places.fold(0, |digit, place| digit << 1 | (number >> place & 1) as usize);
            assert!(digit.width > 0 && digit.of(number) == expected, "{bits:x}");
        }
    }

    #[test]
    fn distant_fields_share_a_digit() {
        for (bits, width) in
            [(0x0101_0101_0101_0101, 8), (0x0007_0007_0007_0007, 9), (0x1f_0000_3fff, 9)]
        {
            assert_eq!(Digit::highest_of(bits, 9).width, width);
        }
    }
}
