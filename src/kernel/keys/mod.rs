//! Orders, and all that the crate knows about the types of their keys.
//!
//! A new type of key takes a line in the list in `number` or `text`, and a test beside it.

mod comparator;
mod float;
mod identity;
mod number;
pub mod orders;
mod text;

pub use comparator::{Comparator, Readable};
pub(crate) use comparator::{reads_numbers, reads_text};
pub use float::float_key;
pub use number::{MAX_WORDS, may_be_number, word_count};
pub use text::is_text;
