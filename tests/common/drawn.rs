//! Inputs that nobody picked: a seed chooses how sources, mixers and distortions nest, and draws
//! every parameter on a log scale.

use super::patterns::Rng;
use std::ops::RangeInclusive;

/// Keys below 2³², and how they were made.
pub struct Drawn {
    pub recipe: String,
    pub keys: Vec<u64>,
}

/// A length from `lens`, and an input of that length.
pub fn draw(seed: u64, lens: RangeInclusive<usize>) -> Drawn {
    draw_variant(seed, 0, lens)
}

/// Like [`draw`]. The variants of a seed have one length and recipe, but other random keys.
pub fn draw_variant(seed: u64, variant: u64, lens: RangeInclusive<usize>) -> Drawn {
    let mut choices = Rng(Rng(seed).word());
    let noise = Rng(choices.word() ^ Rng(variant).word());
    let mut drawer = Drawer { choices, noise };
    let len = drawer.between(*lens.start(), *lens.end());
    drawer.input(len, 3)
}

struct Drawer {
    choices: Rng,
    noise: Rng,
}

impl Drawer {
    fn between(&mut self, least: usize, most: usize) -> usize {
        let ratio = (most.max(least) + 1) as f64 / least as f64;
        (least as f64 * ratio.powf(self.choices.unit())) as usize
    }

    fn input(&mut self, len: usize, depth: u32) -> Drawn {
        match self.choices.below(10) {
            _ if depth == 0 || len < 2 => self.source(len),
            0..2 => self.source(len),
            2..6 => self.mix(len, depth - 1),
            _ => {
                let inner = self.input(len, depth - 1);
                self.distort(inner)
            }
        }
    }

    fn source(&mut self, len: usize) -> Drawn {
        let (n, k) = (len as u64, self.between(2, len) as u64);
        // Sources that are mixed may share keys, interleave, or lie apart.
        let scale = self.between(1, (1 << 30) / (len + 2)).pow(self.choices.below(2) as u32) as u64;
        let offset = self.choices.below(1 << 30) * self.choices.below(2);
        let (choice, noise) = (self.choices.below(7), &mut self.noise);
        let mut key = |i: u64| match choice {
            0 => noise.below(1 << 30) / scale,
            1 => i,
            2 => n - i,
            3 => noise.below(k),
            4 => i % k,
            5 => i / k,
            _ => (k as f64).powf(noise.unit()) as u64,
        };
        let keys = (0..n).map(|i| offset + scale * key(i)).collect();
        let name =
            ["random", "rising", "falling", "keys", "saw", "stairs", "zipf"][choice as usize];
        Drawn { recipe: if choice < 3 { name.to_owned() } else { format!("{name}{k}") }, keys }
    }

    fn mix(&mut self, len: usize, depth: u32) -> Drawn {
        let (mut a, b) = (self.input(len, depth), self.input(len, depth));
        let (choice, mut k) = (self.choices.index(3), self.between(2, len));
        if choice == 2 && self.choices.below(2) == 0 {
            k = len - k;
        }
        for (i, key) in a.keys.iter_mut().enumerate() {
            if [i % k.max(1) == 0, self.noise.index(k) == 0, i >= k][choice] {
                *key = b.keys[i];
            }
        }
        let name = ["every", "one_in", "change"][choice];
        Drawn { recipe: format!("{name}{k}({},{})", a.recipe, b.recipe), keys: a.keys }
    }

    fn distort(&mut self, Drawn { recipe, mut keys }: Drawn) -> Drawn {
        let len = keys.len();
        let (choice, k) = (self.choices.index(5), self.between(2, len));
        match choice {
            0 => keys.chunks_mut(k).for_each(<[u64]>::sort_unstable),
            1 => keys.chunks_mut(k).for_each(<[u64]>::reverse),
            2 => keys.chunks_mut(k).for_each(|block| self.noise.shuffle(block)),
            3 => {
                let mut blocks: Vec<&[u64]> = keys.chunks(k).collect();
                self.noise.shuffle(&mut blocks);
                keys = blocks.concat();
            }
            _ => (0..k / 2).for_each(|_| keys.swap(self.noise.index(len), self.noise.index(len))),
        }
        let name = ["sorted", "reversed", "shuffled", "blocks", "swapped"][choice];
        Drawn { recipe: format!("{name}{k}({recipe})"), keys }
    }
}

/// A rising source and a falling one over the same keys. One position in `period` has the rising one: each at its turn,
/// or at random if there is an `rng`.
pub fn crossing(len: usize, period: u64, mut rng: Option<&mut Rng>) -> Vec<u64> {
    let mut rises = |i: u64| rng.as_mut().map_or(i % period, |rng| rng.below(period)) == 0;
    (0..len as u64).map(|i| if rises(i) { i } else { len as u64 - i }).collect()
}

/// Like [`draw`], where a rising source is interleaved with a falling one, and perhaps distorted.
pub fn draw_crossing(seed: u64, lens: RangeInclusive<usize>) -> Drawn {
    let mut drawer = Drawer { choices: Rng(Rng(!seed).word()), noise: Rng(seed) };
    let (len, period) = (drawer.between(*lens.start(), *lens.end()), drawer.between(2, 16) as u64);
    let is_regular = drawer.choices.below(2) == 0;
    let mut keys = crossing(len, period, (!is_regular).then_some(&mut drawer.noise));
    if drawer.choices.below(2) == 0 {
        keys.reverse();
    }
    let drawn = Drawn {
        recipe: format!("{}{period}", if is_regular { "crossing" } else { "crossing_one_in" }),
        keys,
    };
    if drawer.choices.below(2) == 0 { drawn } else { drawer.distort(drawn) }
}

/// A drawn input that is shifted somewhere in a word of `bits`. In some, the extremes of the signed and
/// the unsigned range are mixed in.
pub fn shifted_keys(seed: u64, bits: u32) -> Vec<u64> {
    let mut rng = Rng(seed);
    let (shift, offset) = (rng.below(bits.into()), rng.word() * rng.below(2));
    let one_in = [u64::MAX, u64::MAX, 1000, 5][rng.index(4)];
    let sign = 1 << (bits - 1);
    let mut shifted = |key: u64| match rng.below(one_in) {
        0 => [0, u64::MAX, sign, sign - 1][rng.index(4)],
        _ => (key << shift).wrapping_add(offset),
    };
    draw(seed, 50..=crate::MAX_LEN.min(40_000)).keys.into_iter().map(&mut shifted).collect()
}
