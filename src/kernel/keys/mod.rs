//! Orders, and all that the crate knows about the types of their keys.
//!
//! A new type of key takes a line in the list in `number` or `text`, and a test beside it.

mod comparator;
mod float;
mod identity;
mod number;
pub mod orders;
pub mod path;
mod text;

pub use comparator::{Comparator, Readable};
pub(crate) use comparator::{has_dear_text, reads_numbers, reads_text};
pub use float::float_key;
pub use identity::KeyType;
pub use number::{MAX_WORDS, word_count};
pub use text::{is_path, is_text};

/// Whether the full engine [reads](crate::SliceExt#keys-that-are-read) a key of type `K`, and does not compare it.
///
/// `K` is the element, what a `_by_key` closure returns, or what a field borrows. A key that is not read is sorted just
/// as well, only more slowly, so nothing else tells you. The answer is the same in a debug build, which reads no keys, so
/// a test can assert it. It follows the crate's features and the target: paths need `std`.
///
/// ```
/// use gallop_sort::is_read;
///
/// #[derive(PartialEq, Eq, PartialOrd, Ord)]
/// struct Id(u32);
///
/// assert!(is_read::<u32>() && is_read::<Option<i64>>() && is_read::<str>());
/// assert!(!is_read::<Id>() && !is_read::<&u32>());
/// ```
#[must_use]
pub fn is_read<K: ?Sized>() -> bool {
    word_count::<identity::Field<K>>() > 0 || is_text::<identity::Field<K>>()
}
