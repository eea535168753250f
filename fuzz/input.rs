//! Expanding a fuzzer's few bytes into long, structured slices and into a comparator.

use common::patterns::{Rng, all_patterns, generate};

/// The unread part of a fuzzer's input. Past its end, everything is zero.
pub struct Input<'a>(pub &'a [u8]);

impl<'a> Input<'a> {
    pub fn byte(&mut self) -> u8 {
        self.0.split_off_first().copied().unwrap_or(0)
    }

    /// A number up to `most`, as likely to have few digits as many.
    pub fn size(&mut self, most: usize) -> usize {
        let bits = u32::from(self.byte()) % (most.max(1).ilog2() + 2);
        let digits = u32::from_le_bytes([self.byte(), self.byte(), self.byte(), 0]) as usize;
        (digits % (1 << bits)).min(most)
    }

    /// Up to eight segments and `most` keys. A segment is a pattern, or bytes of the input; it may
    /// be coarsened to make ties, shifted, and reversed.
    pub fn keys(&mut self, most: usize) -> Vec<u64> {
        let patterns: Vec<&str> = all_patterns().collect();
        let mut keys = Vec::new();
        for _ in 0..=self.byte() % 8 {
            let (choice, len) = (usize::from(self.byte() % 64), self.size(most - keys.len()));
            let mut segment: Vec<u64> = match patterns.get(choice) {
                Some(pattern) => generate(pattern, len, &mut Rng(self.byte().into())),
                None => (0..len % 64).map(|_| self.byte().into()).collect(),
            };
            let (shape, offset) = (self.byte(), self.size(1 << 20) as u64);
            segment.iter_mut().for_each(|key| *key = (*key >> (shape % 32)) + offset);
            if shape >= 192 {
                segment.reverse();
            }
            keys.append(&mut segment);
        }
        keys
    }

    /// A key function that is honest at first. It then follows the rest of the input, over and over: it
    /// gives a constant or a distorted key, or tells the truth for a while.
    pub fn key_function(mut self) -> impl FnMut(u64) -> u64 + 'a {
        let (mut honest, mut script) = (self.size(1 << 17), self.0.iter().cycle());
        move |key| {
            if honest > 0 {
                honest -= 1;
                return key;
            }
            let Some(&step) = script.next() else { return key };
            honest = if step < 128 { 0 } else { (1 << ((step >> 2) % 12)) - 1 };
            [0, u64::MAX, key ^ 1 << (step / 4), key / 2][usize::from(step % 4)]
        }
    }

    /// A comparator that is honest at first, and then answers from the rest of the input, over and
    /// over: it lies, or gives a fixed answer, or tells the truth for a while.
    pub fn comparator(mut self) -> impl FnMut(u64, u64) -> bool + 'a {
        let (mut honest, mut script) = (self.size(1 << 17), self.0.iter().cycle());
        move |a, b| {
            if honest > 0 {
                honest -= 1;
                return a < b;
            }
            let Some(&step) = script.next() else { return a < b };
            honest = if step < 128 { 0 } else { (1 << ((step >> 2) % 12)) - 1 };
            [false, true, a >= b, a <= b][usize::from(step % 4)]
        }
    }
}
