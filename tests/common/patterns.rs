//! Seeded inputs.
//!
//! Below, `i` is the position, `n` the length, and `rand(k)` is uniform in `0..k`. A `k` in a name is a number.
//!
//! | pattern | keys |
//! |---|---|
//! | `random`, `descending_ties`, `organ_pipe`, `saw_k` | `rand(2³²)`; `(n − i) / 3`; rising and then falling; `i mod k` |
//! | `two_runs`, `five_runs`, `twice` | random, and sorted in so many equal parts; n/2 sorted keys, and the same again |
//! | `equal_runs_k`, `dealt_k` | random, and sorted in `k` equal parts; `0..n`, dealt to `k` runs in streaks of `1 + rand(200)` |
//! | `late_one_in_k` | `i`, but `rand(n)` for the last n/`k` |
//! | `runs_k`, `sqrt_runs` | random, and sorted in parts whose mean length is `k` or √n |
//! | `zigzag_k`, `tied_runs_k` | like `runs_k`, with half of the parts reversed, or with only `k` different keys |
//! | `append_k`, `prepend_k`, `unsorted_head_k` | sorted except for the last or first `k` percent, or the first `k` elements |
//! | `swaps_k` | sorted, and then `k` percent swapped in random pairs |
//! | `jitter_k`, `falling_jitter_k` | rising or falling, with each key up to `k` places from its own |
//! | `wave`, `riffle_k` | two periods of a sine; `k` rising streams that are interleaved |
//! | `distinct_k`, `streaks_k` | `rand(k)`; 30 keys, each of which stays for about `k` elements |
//! | `zeros_k`, `middle_k` | `k` percent are the least key or the middle one, and the others are random |
//! | `zipf`, `hashed_zipf`, `geometric` | a few common keys and many rare ones; in `hashed_zipf`, the common ones are not the least |
//! | `daily_hours`, `daily_minutes` | a time of day that starts again every 900 elements |
//! | `mixed_k`, `composed` | `k` parts with different patterns; an input of the drawn families' generator |

/// SplitMix64 (Steele, Lea and Flood, 2014).
pub struct Rng(pub u64);

impl Rng {
    pub fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    }

    /// Uniform in `0..bound`.
    pub fn below(&mut self, bound: u64) -> u64 {
        ((u128::from(self.word()) * u128::from(bound)) >> 64) as u64
    }

    pub fn index(&mut self, bound: usize) -> usize {
        self.below(bound as u64) as usize
    }

    /// Uniform in [0, 1).
    pub fn unit(&mut self) -> f64 {
        (self.word() >> 11) as f64 / (1u64 << 53) as f64
    }

    pub fn key(&mut self) -> u64 {
        self.below(1 << 32)
    }

    pub fn shuffle<T>(&mut self, v: &mut [T]) {
        (1..v.len()).for_each(|i| v.swap(i, self.index(i + 1)));
    }
}

/// The scoreboard's patterns, by family.
pub const FAMILIES: [(&str, &[&str]); 4] = [
    ("random", &["random"]),
    ("monotone", &["ascending", "descending"]),
    (
        "presorted",
        &[
            "two_runs",
            "sqrt_runs",
            "append_5",
            "swaps_1",
            "jitter_8",
            "descending_ties",
            "riffle_8",
        ],
    ),
    ("few", &["distinct_4", "distinct_20", "distinct_1000", "zeros_95", "zipf"]),
];

/// Shapes beyond the scoreboard's.
pub const OTHERS: &[&str] = &[
    "distinct_2",
    "distinct_7",
    "distinct_150",
    "distinct_5000",
    "zeros_50",
    "zeros_99",
    "middle_90",
    "hashed_zipf",
    "geometric",
    "runs_6",
    "runs_20",
    "runs_70",
    "runs_1000",
    "tied_runs_300",
    "zigzag_50",
    "saw_100",
    "organ_pipe",
    "append_1",
    "append_30",
    "prepend_5",
    "swaps_10",
    "swaps_40",
    "jitter_3",
    "jitter_40",
    "jitter_500",
    "falling_jitter_8",
    "riffle_2",
    "riffle_60",
    "streaks_10",
    "streaks_200",
    "mixed_2",
    "mixed_7",
    "mixed_40",
];

/// The shapes of short slices that are partly in order.
pub const PARTLY_ORDERED: &[&str] =
    &["two_runs", "five_runs", "twice", "append_33", "swaps_10", "wave", "riffle_8", "distinct_20"];

pub fn scoreboard_patterns() -> impl Iterator<Item = &'static str> {
    FAMILIES.iter().flat_map(|(_, patterns)| patterns.iter().copied())
}

pub fn all_patterns() -> impl Iterator<Item = &'static str> {
    scoreboard_patterns().chain(OTHERS.iter().copied())
}

/// `len` keys of the named pattern. A number at the end of the name is its parameter.
pub fn generate(pattern: &str, len: usize, rng: &mut Rng) -> Vec<u64> {
    let (shape, k) = match pattern.rsplit_once('_').map(|(shape, k)| (shape, k.parse())) {
        Some((shape, Ok(k))) => (shape, k),
        _ => (pattern, 0),
    };
    generate_shape(shape, k, len, rng)
}

fn generate_shape(shape: &str, k: u64, len: usize, rng: &mut Rng) -> Vec<u64> {
    let n = len as u64;
    let mut each =
        |key: &mut dyn FnMut(u64, &mut Rng) -> u64| (0..n).map(|i| key(i, rng)).collect();
    match shape {
        "ascending" => each(&mut |i, _| i),
        "descending" => each(&mut |i, _| n - i),
        "descending_ties" => each(&mut |i, _| (n - i) / 3),
        "organ_pipe" => each(&mut |i, _| i.min(n - i)),
        "saw" => each(&mut |i, _| i % k),
        "jitter" => each(&mut |i, rng| 16 * i + rng.below(16 * k)),
        "falling_jitter" => each(&mut |i, rng| 16 * (n - i) + rng.below(16 * k)),
        "daily_minutes" => each(&mut |i, rng| i % 900 + rng.below(20)),
        "daily_hours" => each(&mut |i, rng| (i % 900 + rng.below(20)) / 50),
        "late_one_in" => each(&mut |i, rng| if i < n - n / k { i } else { rng.below(n) }),
        "dealt" => deal(n, k as usize, 200, rng),
        "riffle" => each(&mut |i, rng| rng.below(k) * n + i),
        "distinct" | "tied_runs" => {
            let mut keys: Vec<u64> = each(&mut |_, rng| rng.below(k));
            if shape == "tied_runs" {
                sort_stretches(&mut keys, 2 * k as usize, false, rng);
            }
            keys
        }
        "zeros" => each(&mut |_, rng| if rng.below(100) < k { 0 } else { rng.key() }),
        "middle" => each(&mut |_, rng| if rng.below(100) < k { 1 << 31 } else { rng.key() }),
        "zipf" => each(&mut |_, rng| (n as f64).powf(rng.unit()) as u64),
        "hashed_zipf" => each(&mut |_, rng| Rng((n as f64).powf(rng.unit()) as u64).key()),
        "geometric" => each(&mut |_, rng| rng.word().trailing_zeros().into()),
        "wave" => {
            let phase = rng.unit();
            let angle = |i: u64| std::f64::consts::TAU * (phase + 2.0 * i as f64 / n as f64);
            (0..n).map(|i| ((angle(i).sin() + 1.0) * 1e9) as u64).collect()
        }
        "streaks" => {
            let mut key = 0;
            each(&mut |_, rng| {
                key = if rng.below(k) == 0 { rng.below(30) } else { key };
                key
            })
        }
        "mixed" => {
            let patterns: Vec<&str> = scoreboard_patterns().collect();
            let part_len = |part: u64| ((part + 1) * n / k - part * n / k) as usize;
            (0..k)
                .flat_map(|part| generate(patterns[rng.index(patterns.len())], part_len(part), rng))
                .collect()
        }
        _ => {
            let mut keys: Vec<u64> = each(&mut |_, rng| rng.key());
            presort(&mut keys, shape, k as usize, rng);
            keys
        }
    }
}

/// The keys `0..n` as so many `runs`. Each streak of up to `longest` keys goes to a random one.
pub fn deal(n: u64, runs: usize, longest: u64, rng: &mut Rng) -> Vec<u64> {
    let (mut runs, mut next) = (vec![Vec::new(); runs], 0);
    while next < n {
        let (run, end) = (rng.index(runs.len()), n.min(next + 1 + rng.below(longest)));
        runs[run].extend(next..end);
        next = end;
    }
    runs.concat()
}

/// The shapes that start from random keys.
fn presort(keys: &mut [u64], shape: &str, k: usize, rng: &mut Rng) {
    let len = keys.len();
    match shape {
        "random" => {}
        "two_runs" => presort(keys, "equal_runs", 2, rng),
        "five_runs" => presort(keys, "equal_runs", 5, rng),
        "equal_runs" => {
            (0..k).for_each(|part| keys[part * len / k..(part + 1) * len / k].sort_unstable())
        }
        "twice" => {
            let half = len.div_ceil(2);
            keys[..half].sort_unstable();
            keys.copy_within(..len - half, half);
        }
        "sqrt_runs" => sort_stretches(keys, (4 * len).isqrt(), false, rng),
        "runs" | "zigzag" => sort_stretches(keys, 2 * k, shape == "zigzag", rng),
        "append" => keys[..len - len * k / 100].sort_unstable(),
        "prepend" => keys[len * k / 100..].sort_unstable(),
        "unsorted_head" => keys[k.min(len)..].sort_unstable(),
        "swaps" => {
            keys.sort_unstable();
            for _ in 0..(len * k).div_ceil(200) {
                keys.swap(rng.index(len), rng.index(len));
            }
        }
        _ => panic!("there is no pattern `{shape}`"),
    }
}

fn sort_stretches(mut keys: &mut [u64], longest: usize, some_fall: bool, rng: &mut Rng) {
    while !keys.is_empty() {
        let stretch;
        (stretch, keys) = keys.split_at_mut((1 + rng.index(longest)).min(keys.len()));
        stretch.sort_unstable();
        if some_fall && rng.below(2) == 0 {
            stretch.reverse();
        }
    }
}
