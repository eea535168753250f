//! Stable partitioning, and the choice of its pivot.
//!
//! During a pass the slice owns the lower side and what is unread, and the buffer owns the upper side. At the
//! end, or in a panic, a guard copies the upper side into the hole between the other two.
//!
//! The planner's `pass` takes a part of any length. `small` takes one that fits in the buffer, and has less to
//! set up.

pub mod batch;
#[cfg(not(compact))]
mod pass;
#[cfg(not(compact))]
pub mod pivot;
pub mod small;

#[cfg(not(compact))]
pub use {pass::Split, pivot::Pivot};
