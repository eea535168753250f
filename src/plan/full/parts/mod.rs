//! How is a part sorted, if it has no useful runs?
//!
//! `divide` chooses among sorting it `by_keys`, partitions, `leaves` and a pass that will `distribute` it. That
//! classifies keys that are read by their `outlines`. `select` only narrows a slice down, for a partial sort.

pub mod by_keys;
mod digits;
pub mod distribute;
pub mod divide;
mod leaves;
mod outliers;
mod outlines;
pub mod select;
