//! How is a part sorted, if it has no useful runs?
//!
//! `divide` chooses among `digits`, partitions in `rounds`, and merge-sorted `leaves`. `select` only
//! partitions, for a partial sort.

pub mod cut;
pub mod digits;
pub mod divide;
mod leaves;
pub mod select;
