//! How is a part sorted, if it has no useful runs?
//!
//! `sorter` is the loop, and the other modules are its steps: `digits`, with their `key_sample` and `outliers`; `distribute`,
//! which classifies keys that are read by their `outlines`; and the merge sort in `leaves`. `select` only narrows a slice
//! down, for a partial sort.

mod digits;
mod distribute;
mod key_sample;
mod leaves;
mod outliers;
mod outlines;
pub mod select;
pub mod sorter;
