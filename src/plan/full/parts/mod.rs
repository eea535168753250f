//! How is a part sorted, if it has no useful runs?
//!
//! `divide` chooses among `digits`, words, partitions, `leaves` and a pass that will `distribute` the part. That
//! classifies keys that are read by their `outlines`. `select` only narrows a slice down, for a partial sort.

pub mod digits;
pub mod distribute;
pub mod divide;
mod leaves;
mod outliers;
pub mod outlines;
pub mod select;
