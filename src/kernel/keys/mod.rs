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
