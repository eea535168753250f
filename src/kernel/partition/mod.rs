//! Stable partitioning, and the choice of its pivot.
//!
//! During a pass the slice owns the lower side and what is unread, and the buffer owns the upper side. At the
//! end, or in a panic, a guard copies the upper side into the hole between the other two.
//!
//! The planner's `pass` takes a part of any length. `small` takes one that fits in the buffer, and has less to
//! set up. `small_sort` repeats that down to sorted parts, in both engines.

pub mod batch;
#[cfg(not(compact))]
mod pass;
pub mod pivot;
pub mod small;
mod small_sort;

pub use small_sort::sort_by_partitions;
#[cfg(not(compact))]
pub use {pass::Split, pivot::Pivot};
