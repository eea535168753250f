//! Keys that are read as numbers: one or more unsigned *words*, of which the first counts most.

use super::identity::{KeyType, recognise};
use core::cmp::Reverse;
use core::num::NonZero;
use core::time::Duration;

/// The most words that a key has.
pub const MAX_WORDS: usize = 4;

/// A type whose order is that of its words.
trait Number {
    const WORDS: usize = 1;

    /// Any `index` is safe, but only those below `WORDS` mean anything.
    fn word(&self, index: usize) -> u64;
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl Number for $integer {
            #[inline(always)]
            fn word(&self, _: usize) -> u64 {
                // Two's complement has the least value where unsigned numbers have the middle one.
                (*self as u64 ^ <$integer>::MIN as u64) & (u64::MAX >> (64 - 8 * size_of::<Self>()))
            }
        }

        impl Number for Reverse<$integer> {
            #[inline(always)]
            fn word(&self, _: usize) -> u64 {
                self.0.word(0) ^ (u64::MAX >> (64 - 8 * size_of::<Self>()))
            }
        }
    )*};
}
integers!(u8, u16, u32, u64, usize, i8, i16, i32, i64, isize, char);

macro_rules! non_zeros {
    ($($integer:ty),*) => {$(
        impl Number for NonZero<$integer> {
            #[inline(always)]
            fn word(&self, _: usize) -> u64 {
                self.get().word(0)
            }
        }
    )*};
}
non_zeros!(u8, u16, u32, u64, usize, i8, i16, i32, i64, isize);

/// The first word puts `None` before all others. Its second is that of 0, which widens the range of few keys.
impl<I: Number + Copy + Default> Number for Option<I> {
    const WORDS: usize = 2;

    #[inline(always)]
    fn word(&self, index: usize) -> u64 {
        (self.is_some(), self.unwrap_or_default()).word(index)
    }
}

impl Number for Duration {
    const WORDS: usize = 2;

    #[inline(always)]
    fn word(&self, index: usize) -> u64 {
        (self.as_secs(), self.subsec_nanos()).word(index)
    }
}

impl Number for bool {
    #[inline(always)]
    fn word(&self, _: usize) -> u64 {
        u64::from(*self)
    }
}

impl Number for u128 {
    const WORDS: usize = 2;

    #[inline(always)]
    fn word(&self, index: usize) -> u64 {
        ((*self >> 64) as u64, *self as u64).word(index)
    }
}

impl Number for i128 {
    const WORDS: usize = 2;

    #[inline(always)]
    fn word(&self, index: usize) -> u64 {
        ((*self >> 64) as i64, *self as u64).word(index)
    }
}

/// Each field is a word of its own, so it has a range of its own too.
impl<A: Number, B: Number> Number for (A, B) {
    const WORDS: usize = 2;

    #[inline(always)]
    fn word(&self, index: usize) -> u64 {
        if index == 0 { self.0.word(0) } else { self.1.word(0) }
    }
}

/// The integers that may be repeated in a key.
trait Repeated: Number + Copy {}
impl Repeated for u32 {}
impl Repeated for i32 {}
impl Repeated for u64 {}
impl Repeated for i64 {}
impl Repeated for usize {}

impl<I: Repeated, const N: usize> Number for [I; N] {
    const WORDS: usize = N;

    #[inline(always)]
    fn word(&self, index: usize) -> u64 {
        self[index.min(N - 1)].word(0)
    }
}

impl<I: Repeated> Number for (I, I, I) {
    const WORDS: usize = 3;

    #[inline(always)]
    fn word(&self, index: usize) -> u64 {
        [self.0, self.1, self.2].word(index)
    }
}

/// The last word may repeat some bytes of the one before.
impl<const N: usize> Number for [u8; N] {
    const WORDS: usize = N.div_ceil(8);

    #[inline(always)]
    fn word(&self, index: usize) -> u64 {
        let rest = &self[index.wrapping_mul(8).min(N - 8)..];
        rest.first_chunk().map_or(0, |&bytes| u64::from_be_bytes(bytes))
    }
}

/// The list of all such keys. If `K` is one, this gives its number of words, and word `index` of `key`.
#[inline]
fn inspect<K: KeyType + ?Sized>(key: Option<&K::Value>, index: usize) -> Option<(usize, u64)> {
    macro_rules! each {
        ($($known:ty),*) => {$(
            if let Some(key) = recognise!(K, key, $known, Some(size_of::<$known>())) {
                return Some((<$known>::WORDS, if let Some(key) = key { key.word(index) } else { 0 }));
            }
        )*};
    }
    macro_rules! each_and_its_wrappers {
        ($($integer:ty),*) => { each!($($integer, Reverse<$integer>, NonZero<$integer>, Option<$integer>),*) };
    }
    macro_rules! tuples_and_arrays_of_each {
        ($($first:ty),*) => {$(
            each!(($first, u32), ($first, i32), ($first, u64), ($first, i64), ($first, usize));
            each!(($first, $first, $first), [$first; 2], [$first; 3]);
        )*};
    }
    each_and_its_wrappers!(u8, u16, u32, u64, usize, i8, i16, i32, i64, isize);
    tuples_and_arrays_of_each!(u32, i32, u64, i64, usize);
    each!(char, Reverse<char>, bool, Duration, u128, i128, [u8; 16], [u8; 20], [u8; 32]);
    None
}

/// How many words a `K` has, which is 0 if it is no number.
#[inline(always)]
pub fn word_count<K: KeyType + ?Sized>() -> usize {
    inspect::<K>(None, 0).map_or(0, |(count, _)| count)
}

/// One word of `key`, or 0 if it is no number.
#[inline(always)]
pub fn word<K: KeyType + ?Sized>(key: &K::Value, index: usize) -> u64 {
    inspect::<K>(Some(key), index).map_or(0, |(_, word)| word)
}

#[cfg(test)]
mod tests {
    use super::*;
    use core::num::Wrapping;
    use std::vec::Vec;

    fn keeps_the_order<K: Ord>(ascending: &[K]) {
        let words = |key: &K| (0..word_count::<K>()).map(|i| word::<K>(key, i)).collect::<Vec<_>>();
        assert!(ascending.is_sorted_by(|a, b| a < b && words(a) < words(b)));
    }

    fn keeps_both_orders<K: Ord + Copy>(ascending: &[K]) {
        keeps_the_order(ascending);
        keeps_the_order(&ascending.iter().rev().copied().map(Reverse).collect::<Vec<_>>());
    }

    #[test]
    fn words_have_the_order_of_their_integers() {
        macro_rules! each {
            ($($signed:ty, $unsigned:ty);*) => {$(
                keeps_both_orders(&[<$signed>::MIN, -2, -1, 0, 1, <$signed>::MAX]);
                let middle = <$unsigned>::MAX / 2;
                keeps_both_orders(&[0, 1, middle, middle + 1, <$unsigned>::MAX]);
                keeps_the_order(&[<$signed>::MIN, -1, 1, <$signed>::MAX].map(|i| NonZero::new(i).unwrap()));
                keeps_the_order(&[1, middle, <$unsigned>::MAX].map(|i| NonZero::new(i).unwrap()));
                keeps_the_order(&[None, Some(<$signed>::MIN), Some(0), Some(<$signed>::MAX)]);
                keeps_the_order(&[None, Some(0), Some(1), Some(<$unsigned>::MAX)]);
            )*};
        }
        each!(i8, u8; i16, u16; i32, u32; i64, u64; isize, usize);
        keeps_both_orders(&['\0', 'a', '\u{d7ff}', '\u{e000}', char::MAX]);
    }

    #[test]
    fn words_have_the_order_of_wider_keys() {
        keeps_the_order(&[false, true]);
        keeps_the_order(&[0, 1, u64::MAX.into(), 1 << 64, 1 << 127, u128::MAX]);
        keeps_the_order(&[i128::MIN, -1 << 64, -1, 0, u64::MAX.into(), 1 << 64, i128::MAX]);
        macro_rules! pairs {
            ($($first:ty),*) => {$( pairs!($first; u32, i32, u64, i64, usize); )*};
            ($first:ty; $($second:ty),*) => {$(
                let seconds = [<$second>::MIN, 1, <$second>::MAX];
                keeps_the_order([<$first>::MIN, 1, <$first>::MAX].map(|a| seconds.map(|b| (a, b))).as_flattened());
            )*};
        }
        pairs!(u32, i32, u64, i64, usize);
        macro_rules! repeated {
            ($($integer:ty),*) => {$(
                let values = [<$integer>::MIN, 1, <$integer>::MAX];
                let pairs = values.map(|a| values.map(|b| [a, b])).concat();
                let triples: Vec<_> = pairs.iter().flat_map(|&[a, b]| values.map(|c| [a, b, c])).collect();
                keeps_the_order(&pairs);
                keeps_the_order(&triples);
                keeps_the_order(&Vec::from_iter(triples.iter().map(|&[a, b, c]| (a, b, c))));
            )*};
        }
        repeated!(u32, i32, u64, i64, usize);
        let nanos = [0, 1, 999_999_999, 1_000_000_000, u64::MAX].map(Duration::from_nanos);
        keeps_the_order(&[&nanos[..], &[Duration::MAX]].concat());
        fn arrays<const N: usize>() {
            let with_byte =
                |at: usize, byte: u8| core::array::from_fn(|i| if i == at { byte } else { 0 });
            let keys: Vec<[u8; N]> =
                (0..N).rev().flat_map(|at| [with_byte(at, 1), with_byte(at, 255)]).collect();
            keeps_the_order(&keys);
        }
        arrays::<16>();
        arrays::<20>();
        arrays::<32>();
    }

    #[test]
    fn no_other_type_is_taken_for_a_number() {
        #[allow(non_camel_case_types, dead_code)]
        #[repr(transparent)]
        struct u64(core::primitive::u64);
        macro_rules! none_of {
            ($($type:ty),*) => {$( assert_eq!(word_count::<$type>(), 0); )*};
        }
        none_of!(u64, &u32, Option<u128>, Option<char>, (u32,), [u8; 4], f32, f64, ());
        none_of!(
            (u32, u16),
            (u32, u32, u64),
            [u32; 4],
            [u16; 2],
            [i8; 16],
            [u8; 24],
            Reverse<(u32, u32)>
        );
        none_of!(NonZero<u128>, Wrapping<u32>, Reverse<&u32>, Reverse<Reverse<u32>>, *const u8);
    }
}
