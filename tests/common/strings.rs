//! Seeded strings.
//!
//! They are allocated in the order of the slice.
//!
//! | pattern | strings |
//! |---|---|
//! | `words`, `keys_k`, `hex` | random lines of the word list; one of `k` such; 32 hexadecimal digits |
//! | `urls`, `walk`, `assets` | a site and three words; a tree of folders, depth first; `./assets/WORD.png` |
//! | `repeated_byte`, `one_edit`, `deep_folders` | 8·`i` copies of a byte, shuffled; 1,500 bytes with one changed; `node_modules/` up to 19 times, then a word |

use super::patterns::Rng;

const WORD_LISTS: [&str; 2] =
    ["/usr/share/dict/american-english-insane", "/usr/share/dict/american-english"];

/// Strings as programs have them.
pub const TEXTS: [&str; 7] = ["words", "keys_20", "keys_3000", "hex", "urls", "walk", "swaps_1"];

/// Strings that share long prefixes of many lengths.
pub const NESTED: [&str; 3] = ["repeated_byte", "one_edit", "deep_folders"];

/// The bytes of a path, which the bits of `code` choose. One that `is_odd` may have components that std skips, a `..`
/// anywhere, or a zero byte.
pub fn spell_path(code: u64, is_odd: bool) -> Vec<u8> {
    const HEADS: [&str; 8] = ["", "/", "./", "../", "/", "./", "../../", "./../"];
    const NAMES: [&[u8]; 16] = [
        b"a",
        b"a.b",
        b"a-b",
        b"a b",
        b"ab",
        b".a",
        b"...",
        b"..a",
        b"\xff\x80",
        b"a\x01",
        b"a0",
        b"a.",
        b"node_modules",
        b"node_modules.old",
        b"-a",
        b".#a",
    ];
    const ODD_NAMES: [&[u8]; 4] = [b"", b".", b"..", b"a\0"];
    let field = |index: u64, bits: u32| (code >> (6 * index)) as usize % (1 << bits);
    let name = |i: u64| match field(i, 6) {
        choice if is_odd && choice < 24 => ODD_NAMES[choice % 4],
        // The last two are below `..`, and are rarely the first.
        choice => NAMES[choice % if i > 3 || field(9, 6) == 63 { 16 } else { 14 }],
    };
    let names: Vec<&[u8]> = (3..3 + field(1, 3) as u64 % 6).map(name).collect();
    let has_final_slash = field(2, 2) == 3 && !names.is_empty();
    [HEADS[field(0, 3)].as_bytes(), &names.join(&b'/'), &b"/"[..usize::from(has_final_slash)]]
        .concat()
}

/// The words that strings are made of.
pub struct Dictionary(Vec<String>);

impl Dictionary {
    /// Debian's `wamerican-insane` or else `wamerican`, if one is installed.
    pub fn installed() -> Option<Dictionary> {
        let text = WORD_LISTS.iter().find_map(|path| std::fs::read_to_string(path).ok())?;
        Some(Dictionary(text.lines().map(str::to_owned).collect()))
    }

    /// `count` words of one to five random syllables, which need no file.
    pub fn invented(count: usize) -> Dictionary {
        const PARTS: [&[&str]; 3] = [
            &[
                "", "b", "c", "d", "f", "g", "h", "l", "m", "n", "p", "r", "s", "t", "ch", "pr",
                "st",
            ],
            &["a", "e", "i", "o", "u", "ea", "ou", "é"],
            &["", "", "", "l", "n", "r", "s", "t"],
        ];
        let mut rng = Rng(0);
        let word = |_| {
            let parts = PARTS.iter().cycle().take(PARTS.len() * (1 + rng.index(3) + rng.index(3)));
            parts.map(|choices| choices[rng.index(choices.len())]).collect()
        };
        Dictionary((0..count).map(word).collect())
    }

    pub fn word(&self, rng: &mut Rng) -> &str {
        &self.0[rng.index(self.0.len())]
    }

    /// One of `count` words, which `seed` chooses.
    pub fn one_of(&self, count: u64, seed: u64, rng: &mut Rng) -> &str {
        self.word(&mut Rng(seed ^ rng.below(count)))
    }

    /// `len` strings of the named pattern, allocated in their order.
    pub fn strings(&self, pattern: &str, len: usize, rng: &mut Rng) -> Vec<String> {
        let seed = rng.word();
        let mut each = |make: &dyn Fn(&mut Rng) -> String| (0..len).map(|_| make(rng)).collect();
        let mut strings: Vec<String>;
        match pattern {
            "words" => strings = each(&|rng| self.word(rng).to_owned()),
            "keys_20" => strings = each(&|rng| self.one_of(20, seed, rng).to_owned()),
            "keys_3000" => strings = each(&|rng| self.one_of(3000, seed, rng).to_owned()),
            "hex" => strings = each(&|rng| format!("{:016x}{:016x}", rng.word(), rng.word())),
            "urls" => {
                strings = each(&|rng| {
                    let (site, folder) = (self.one_of(12, seed, rng), self.one_of(300, !seed, rng));
                    format!("https://www.example.org/{site}/{folder}/{}", self.word(rng))
                })
            }
            "deep_folders" => {
                strings = each(&|rng| "node_modules/".repeat(rng.index(20)) + self.word(rng))
            }
            "one_edit" => {
                let mut bases = Rng(seed);
                let sequence: String =
                    (0..1500).map(|_| ['A', 'C', 'G', 'T'][bases.index(4)]).collect();
                strings = each(&|rng| {
                    let (mut edited, at) = (sequence.clone(), rng.index(sequence.len()));
                    edited.replace_range(at..=at, ["-", "B", "N", "U"][rng.index(4)]);
                    edited
                })
            }
            "repeated_byte" => {
                strings = (0..len).map(|i| "o".repeat(8 * i)).collect();
                rng.shuffle(&mut strings);
            }
            "walk" => {
                strings = Vec::new();
                while strings.len() < len {
                    self.walk("/srv/data/projects/warehouse", 6, len, &mut strings, rng);
                }
            }
            "shuffled_walk" => {
                strings = self.strings("walk", len, rng);
                rng.shuffle(&mut strings);
            }
            "assets" => strings = each(&|rng| format!("./assets/{}.png", self.word(rng))),
            "swaps_1" => {
                strings = each(&|rng| self.word(rng).to_owned());
                strings.sort_unstable();
                (0..len.div_ceil(200)).for_each(|_| strings.swap(rng.index(len), rng.index(len)));
            }
            _ => panic!("there is no pattern `{pattern}`"),
        }
        strings.iter().map(String::clone).collect()
    }

    /// Adds the files of a folder to `paths`, depth first, until there are `len`.
    fn walk(&self, folder: &str, depth: usize, len: usize, paths: &mut Vec<String>, rng: &mut Rng) {
        for _ in 0..2 + rng.below(16) {
            let path = format!("{folder}/{}", self.word(rng));
            if depth > 1 && rng.below(8) == 0 {
                self.walk(&path, depth - 1, len, paths, rng);
            } else if paths.len() < len {
                paths.push(path);
            }
        }
    }
}
