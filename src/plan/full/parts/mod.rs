//! How is a part sorted, if it has no useful runs?
//!
//! `divide` chooses among `digits`, words, partitions and `leaves`. `select` only partitions, for a partial sort.

pub mod digits;
pub mod divide;
mod leaves;
pub mod select;
