//! How a string becomes a word, and what equal words say about their strings.
//!
//! A word is the 64 bits of a string by which one pass sorts it. The first eight bytes would say nothing about URLs that all
//! begin with `https://`. So strings are read against a *prefix* that many of them are expected to have, which is taken from one of
//! them, the *model*. The top bits of a word are an *exit*, which says where the string leaves that prefix, and to which side. The
//! bytes from there on follow. So a long common prefix costs a word only a few bits, and prefixes of many lengths are told apart at once.
//! For a prefix of *p* bytes, of which a string shares *s*:
//!
//! | exit | the string | against `car` |
//! |---|---|---|
//! | *s*, below *p* | is less than the prefix | `bee` is 0 and `bee`; `cab` is 2 and `b` |
//! | *p* | is the prefix | `car` is 3 |
//! | *p* + 1 | begins with the prefix | `cart` is 4 and `t` |
//! | 2*p* + 1 − *s* | is greater than any that begins with it | `cat` is 5 and `t`; `dog` is 7 and `dog` |
#![deny(unsafe_code)]

use crate::kernel::branch_free::select;
use crate::kernel::keys::path;
use crate::tuning::saturate;

/// The exits of a longer prefix would not fit a word beside a position of 32 bits.
const MAX_LEN: usize = saturate(1 << 22);

/// The prefix against which some words are made. It is counted from `depth`, up to which all strings agree.
#[derive(Clone, Copy)]
pub struct Prefix {
    depth: usize,
    len: usize,
    exit_bits: u32,
    /// The length of the longest of the strings.
    longest: usize,
}

impl Prefix {
    /// Chooses the prefix from a sample of two strings, and returns it with its model, which is the longer one. If the two differ
    /// at `depth`, the prefix is empty, since words are then quicker to make. A pass that `must_split` takes the whole model
    /// anyway. It then divides the strings at least as well as a partition around that one would.
    #[inline(always)]
    pub(in crate::kernel) fn choose(
        [a, b]: [&[u8]; 2],
        depth: usize,
        must_split: bool,
    ) -> (Prefix, &[u8]) {
        let longer = if a.len() < b.len() { b } else { a };
        let most = if must_split || a.get(depth) == b.get(depth) { MAX_LEN } else { 0 };
        let model = &longer[..longer.len().min(depth.saturating_add(most))];
        let len = model.len().saturating_sub(depth);
        (Prefix { depth, len, exit_bits: (2 * len + 1).ilog2() + 1, longest: 0 }, model)
    }

    /// The word of `key`. If it is less than that of another string, so is `key`. Equal words decide nothing.
    #[inline(always)]
    pub(in crate::kernel) fn word(&mut self, key: &[u8], model: &[u8], is_path: bool) -> u64 {
        let collate = |bytes: u64| if is_path { path::collate(bytes) } else { bytes };
        self.longest = self.longest.max(key.len());
        let (exit, rest) = if self.len == 0 {
            (usize::from(key.len() > self.depth), collate(bytes_at(key, self.depth)))
        } else {
            let fork = first_difference(key, model, self.depth);
            let shared = fork.saturating_sub(self.depth);
            let rest = collate(long_bytes_at(key, fork));
            let its_byte = collate(u64::from(model[fork.min(model.len() - 1)]));
            let is_greater = (fork < key.len()) & ((fork == model.len()) | (rest >> 56 > its_byte));
            (select(is_greater, 2 * self.len + 1 - shared, shared), rest)
        };
        (exit as u64) << (u64::BITS - self.exit_bits) | rest >> self.exit_bits
    }

    /// How many bytes all strings have in common whose words begin with the first `bits` of `word`. It is
    /// `None` if they are equal. Against `car`, a word that begins with 2 and `b` gives 3, the length of `cab`.
    #[inline]
    pub(super) fn agreed_len(self, word: u64, bits: u32) -> Option<usize> {
        let exit = (word >> (u64::BITS - self.exit_bits)) as usize;
        let shared = exit.min((2 * self.len + 1).saturating_sub(exit));
        let whole_bytes = word << self.exit_bits & !(u64::MAX >> ((bits - self.exit_bits) & !7));
        // A zero at the end may only stand for the end of a string.
        let real_bytes = size_of::<u64>() - whole_bytes.trailing_zeros() as usize / 8;
        let agreed = self.depth.saturating_add(shared + real_bytes);
        (exit != self.len && agreed < self.longest).then_some(agreed)
    }
}

/// The eight bytes from `start` as a number, with zeros for those that are missing.
///
/// Lengths cannot be predicted. So here and below, a piece that would overrun its string is read from the
/// string's end instead, and shifted, which takes no branch. For the four bytes from 4 in `abcdef`, it reads `cdef` and shifts out `cd`.
#[inline(always)]
fn bytes_at(key: &[u8], start: usize) -> u64 {
    let Some(last) = key.len().checked_sub(4) else {
        let bytes = key.iter().skip(start).zip([56, 48, 40]);
        return bytes.fold(0, |word, (&byte, shift)| word | u64::from(byte) << shift);
    };
    let four_at = |start: usize| {
        let overrun = start.saturating_sub(last).min(4);
        (u64::from(u32::from_be_bytes(piece(key, start))) << (8 * overrun)) as u32
    };
    u64::from(four_at(start)) << 32 | u64::from(four_at(start.wrapping_add(4)))
}

/// The same, in fewer steps for a key that is likely to have eight bytes.
#[inline(always)]
fn long_bytes_at(key: &[u8], start: usize) -> u64 {
    let Some(last) = key.len().checked_sub(8) else { return bytes_at(key, start) };
    u64::from_be_bytes(piece(key, start))
        .unbounded_shl(8 * start.saturating_sub(last).min(8) as u32)
}

/// Where `a` and `b` first differ or one of them ends, given that they agree up to `from`.
#[inline(always)]
fn first_difference(a: &[u8], b: &[u8], mut from: usize) -> usize {
    let len = a.len().min(b.len());
    let (a, b) = (&a[..len], &b[..len]);
    if len < 8 {
        return len.min((bytes_at(a, 0) ^ bytes_at(b, 0)).leading_zeros() as usize / 8);
    }
    while from.saturating_add(32) < len && piece::<32>(a, from) == piece::<32>(b, from) {
        from += 32;
    }
    // The next 32 bytes are looked at from the back, so the earliest difference is the one that is kept.
    let (mut found, mut differences) = (len, 1);
    for offset in [24, 16, 8, 0] {
        let at = from.wrapping_add(offset).min(len - 8);
        let here = u64::from_le_bytes(piece(a, at)) ^ u64::from_le_bytes(piece(b, at));
        (found, differences) = (select(here != 0, at, found), select(here != 0, here, differences));
    }
    found + differences.trailing_zeros() as usize / 8
}

/// The `N` bytes from `start`, or else the last `N`. There must be so many.
#[inline(always)]
fn piece<const N: usize>(bytes: &[u8], start: usize) -> [u8; N] {
    *bytes[start.min(bytes.len() - N)..].first_chunk().expect("there are enough")
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::vec::Vec;

    #[test]
    fn words_have_the_order_of_their_strings_and_equal_ones_agree_as_they_say() {
        let mut strings = Vec::new();
        for (stem, ending) in (0..12).flat_map(|stem| (0..27).map(move |ending| (stem, ending))) {
            let mut string = b"ab\0\0cdefg\xffh"[..stem].to_vec();
            string.extend([ending / 9, ending / 3 % 3, ending % 3].map(|i| [0, b'c', 255][i]));
            strings.extend((stem..=stem + 3).map(|len| string[..len].to_vec()));
        }
        strings.sort();
        strings.dedup();
        for (model, bits) in
            strings.iter().step_by(if cfg!(miri) { 99 } else { 1 }).zip((32..64).cycle())
        {
            let (mut prefix, model) = Prefix::choose([model, model], 0, true);
            for (a, b) in strings.iter().zip(&strings[1..]) {
                let [word, next] = [a, b].map(|string| prefix.word(string, model, false));
                assert!(word <= next, "{a:?} {b:?} against {model:?}");
                if (word ^ next).leading_zeros() >= bits {
                    let agreed = prefix.agreed_len(word, bits).expect("they differ");
                    assert_eq!(a[..agreed], b[..agreed]);
                }
            }
        }
    }
}
