//! When paths can be sorted by their bytes.
//!
//! std orders paths by their components: a root first, then `.`, then `..`, and then names by their bytes. It skips
//! doubled slashes, a final slash, and any `.` but a leading one. So if paths have nothing to skip, their order is that
//! of their bytes with `/` below all others, except where a name meets a `.` or a `..`.
//!
//! A path's *head* is its leading `.`, and the `..` that follow that or begin it. A path is *plain* if it has nothing
//! to skip but a final slash, no `..` beyond its head, and no zero byte.
//!
//! What all paths begin with cannot affect their order. So they may share a *root* that is spelled in any way, such as
//! `/srv/bin/../`, if only plain names follow it.
#![deny(unsafe_code)]

/// A path's bytes without a final slash, unless that is its root.
#[inline(always)]
pub fn trim(path: &[u8]) -> &[u8] {
    match path {
        [rest @ .., b'/'] if !rest.is_empty() => rest,
        _ => path,
    }
}

/// Gives each of eight bytes its place in the order of paths. A zero stands for the end, and stays lowest. Then
/// comes `/`, and then all others in their order.
#[inline(always)]
pub fn collate(bytes: u64) -> u64 {
    const ONES: u64 = u64::MAX / 0xff;
    const TOPS: u64 = ONES << 7;
    // Adding to a byte's lower seven bits cannot carry into the next byte.
    let at_least = |least: u8| (((bytes & !TOPS) + ONES * u64::from(0x80 - least)) | bytes) & TOPS;
    let moves_up = (at_least(1) ^ at_least(b'/')) >> 7;
    let is_slash = (at_least(b'/') ^ at_least(b'/' + 1)) >> 7;
    bytes + moves_up - is_slash * u64::from(b'/' - 1)
}

/// The shortest root that leaves only plain names of a [trimmed](trim) `path`. It is empty if the whole path is plain.
#[inline(never)]
pub fn odd_root(path: &[u8]) -> &[u8] {
    if Spelling::new().admits(path) {
        return &[];
    }
    let plain_names = path.rsplit(|&byte| byte == b'/').take_while(|name| is_plain_name(name));
    let plain_len: usize = plain_names.map(|name| name.len() + 1).sum();
    &path[..path.len().min(path.len() + 1 - plain_len)]
}

/// Whether `path` is `root`, which ends in a slash, and then plain names.
#[inline(never)]
pub fn is_plain_under(root: &[u8], path: &[u8]) -> bool {
    root.ends_with(b"/") && path.strip_prefix(root).is_some_and(are_plain)
}

/// Whether one [trimmed](trim) path is less than another, in std's order.
#[inline(never)]
pub fn is_less(a: &[u8], b: &[u8]) -> bool {
    #[cfg(all(feature = "std", unix))]
    let parsed = || {
        use std::{ffi::OsStr, os::unix::ffi::OsStrExt, path::Path};
        Path::new(OsStr::from_bytes(a)) < Path::new(OsStr::from_bytes(b))
    };
    #[cfg(not(all(feature = "std", unix)))]
    let parsed = || unreachable!("no key is taken for a path here");
    is_plainly_less(a, b).unwrap_or_else(parsed)
}

/// The same, if the first byte in which they differ tells that. It does unless the
/// names there are empty or begin with a dot. std's comparison parses those names, and takes about three times as long.
fn is_plainly_less(a: &[u8], b: &[u8]) -> Option<bool> {
    fn common_len<E: PartialEq>(a: &[E], b: &[E]) -> usize {
        a.iter().zip(b).take_while(|(a, b)| a == b).count()
    }
    let in_eights = 8 * common_len(a.as_chunks::<8>().0, b.as_chunks().0);
    let common = in_eights + common_len(&a[in_eights..], &b[in_eights..]);
    let folder_len =
        a[..common].iter().rposition(|&byte| byte == b'/').map_or(0, |slash| slash + 1);
    let begins_a_name = |path: &[u8], at: usize| !matches!(path.get(at), None | Some(b'.' | b'/'));
    // `a` is less than `a/b`, but equal to `a/.`.
    let may_be_equal =
        common == a.len() && b.get(common) == Some(&b'/') && !begins_a_name(b, common + 1);
    let rank = |path: &[u8]| path.get(common).map(|&byte| (byte != b'/', byte));
    (begins_a_name(a, folder_len) && begins_a_name(b, folder_len) && !may_be_equal)
        .then(|| rank(a) < rank(b))
}

/// Whether some paths have the order of their [collated](collate) bytes.
pub struct Spelling {
    longest_head: usize,
    /// The shortest head that is followed by a name whose bytes are below those of `..`, such as `-a` or `.#a`.
    shortest_before_low_name: usize,
}

impl Spelling {
    pub fn new() -> Spelling {
        Spelling { longest_head: 0, shortest_before_low_name: usize::MAX }
    }

    /// Adds a path that is [trimmed](trim), and returns whether all so far have that order.
    #[inline(never)]
    pub fn admits(&mut self, path: &[u8]) -> bool {
        let names = match path {
            [b'/'] => return true,
            [b'/', names @ ..] => return are_plain(names),
            _ => after_head(path),
        };
        let head = path.len() - names.len();
        self.longest_head = self.longest_head.max(head);
        if matches!(names, [..b'.', ..] | [b'.', ..b'.', ..]) {
            self.shortest_before_low_name = self.shortest_before_low_name.min(head);
        }
        // A low name only goes wrong beside a head that is longer than its own.
        let is_head_alone = names.is_empty() && path.last() != Some(&b'/');
        self.longest_head <= self.shortest_before_low_name && (is_head_alone || are_plain(names))
    }
}

fn after_head(path: &[u8]) -> &[u8] {
    let mut rest = match path {
        [b'.'] => &[],
        _ => path.strip_prefix(b"./").unwrap_or(path),
    };
    while let Some(after) = rest.strip_prefix(b"../") {
        rest = after;
    }
    if rest == b".." { &[] } else { rest }
}

/// Whether these are names with one slash between them, and no zero byte.
fn are_plain(names: &[u8]) -> bool {
    let (Some(&first), Some(&last)) = (names.first(), names.last()) else { return false };
    // Most paths have no name that even begins with a dot. This finds that out with no branch for each byte.
    let is_dot_or_slash = |byte: u8| byte | 1 == b'/';
    let is_suspect =
        |(&byte, &next): (&u8, &u8)| (byte == b'/') & is_dot_or_slash(next) | (next == 0);
    let any_suspect = names.iter().zip(&names[1..]).fold(false, |any, pair| any | is_suspect(pair));
    if !any_suspect && !is_dot_or_slash(first) && first != 0 && last != b'/' {
        return true;
    }
    names.split(|&byte| byte == b'/').all(is_plain_name)
}

fn is_plain_name(name: &[u8]) -> bool {
    !matches!(name, b"" | b"." | b"..") && !name.contains(&0)
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;
    use std::os::unix::ffi::OsStrExt;
    use std::path::Path;
    use std::vec::Vec;

    #[test]
    fn each_byte_is_collated_on_its_own() {
        for (byte, other) in
            (0..=255).flat_map(|byte| [0, b'.', b'/', 255].map(|other| (byte, other)))
        {
            let place = |byte: u8| match byte {
                b'/' => 1,
                1..b'/' => byte + 1,
                _ => byte,
            };
            let bytes = [byte, other, byte, byte, other, other, byte, other];
            assert_eq!(collate(u64::from_be_bytes(bytes)).to_be_bytes(), bytes.map(place));
        }
    }

    #[test]
    fn any_two_short_paths_that_are_admitted_have_the_order_of_their_bytes() {
        let longest = if cfg!(miri) { 2 } else { 5 };
        let spell =
            |len: u32, code: usize| (0..len).map(|i| b"/.-a"[code >> (2 * i) & 3]).collect();
        let paths: Vec<Vec<u8>> = (0..=longest)
            .flat_map(|len| (0..1 << (2 * len)).map(move |code| spell(len, code)))
            .collect();
        let plain: Vec<_> =
            paths.iter().filter(|path| Spelling::new().admits(trim(path))).collect();
        let word = |path: &[u8]| {
            collate(u64::from_be_bytes(core::array::from_fn(|i| {
                trim(path).get(i).copied().unwrap_or(0)
            })))
        };
        let as_path = |path| Path::new(std::ffi::OsStr::from_bytes(path));
        for a in &plain {
            for b in &plain {
                let mut both = Spelling::new();
                if both.admits(trim(a)) && both.admits(trim(b)) {
                    assert_eq!(word(a).cmp(&word(b)), as_path(a).cmp(as_path(b)), "{a:?} {b:?}");
                }
            }
        }
    }

    #[test]
    fn any_two_short_paths_under_an_odd_root_have_the_order_of_their_bytes() {
        let spell = |len: u32, code: usize| (0..len).map(move |i| b"/.-a"[code >> (2 * i) & 3]);
        let paths: Vec<Vec<u8>> = (0..=if cfg!(miri) { 2 } else { 6 })
            .flat_map(|len| (0..1 << (2 * len)).map(move |code| spell(len, code).collect()))
            .collect();
        let as_path = |path| Path::new(std::ffi::OsStr::from_bytes(path));
        let collated = |path| Vec::from_iter(trim(path).iter().map(|&byte| collate(byte.into())));
        let mut pairs = 0;
        for a in &paths {
            let root = odd_root(trim(a));
            for b in paths
                .iter()
                .filter(|b| is_plain_under(root, trim(a)) && is_plain_under(root, trim(b)))
            {
                assert_eq!(
                    collated(a).cmp(&collated(b)),
                    as_path(a).cmp(as_path(b)),
                    "{a:?} {b:?}"
                );
                pairs += 1;
            }
        }
        assert!(cfg!(miri) || pairs > 10_000);
        assert_eq!(odd_root(b"/srv/bin/../site/a.rs"), b"/srv/bin/../");
    }

    #[test]
    fn any_two_short_paths_that_differ_plainly_have_the_order_of_std() {
        let spell = |len: u32, code: usize| (0..len).map(move |i| b"/.-a"[code >> (2 * i) & 3]);
        for stem in ["", "../x//y"] {
            let paths: Vec<Vec<u8>> = (0..=if cfg!(miri) { 1 } else { 5 })
                .flat_map(|len| (0..1 << (2 * len)).map(move |code| spell(len, code)))
                .map(|ending| stem.bytes().chain(ending).collect())
                .collect();
            let mut answers = 0;
            for (a, b) in paths.iter().flat_map(|a| paths.iter().map(move |b| (a, b))) {
                if let Some(is_less) = is_plainly_less(trim(a), trim(b)) {
                    let [a, b] = [a, b].map(|path| Path::new(std::ffi::OsStr::from_bytes(path)));
                    assert_eq!(is_less, a < b, "{a:?} {b:?}");
                    answers += 1;
                }
            }
            assert!(cfg!(miri) || answers > paths.len().pow(2) / 5);
        }
    }

    #[test]
    fn ordinary_lists_are_admitted() {
        let lists: [&[&str]; 4] = [
            &["/", "/a/.git/-b", "/-a/"],
            &[".", "./", "./-a", "./.#b/c", "./.git"],
            &["", "/a", "./a", "../a", "../../.a", "..", "./../a", "a..b/...", "..a"],
            &["-a", "#b#", "a/-b"],
        ];
        for list in lists {
            let mut spelling = Spelling::new();
            assert!(list.iter().all(|path| spelling.admits(trim(path.as_bytes()))), "{list:?}");
        }
    }
}
