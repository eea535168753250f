//! Orders, and all that the crate knows about the types of their keys.

mod comparator;
mod float;
mod integer;
pub mod orders;

pub use comparator::Comparator;
pub use float::float_key;
pub use integer::Integer;
