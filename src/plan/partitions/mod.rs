//! Stable partitions, for both engines.

pub mod rounds;
pub mod small;
