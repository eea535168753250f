//! Stable partitioning, and the choice of its pivot.
//!
//! During a pass the slice owns the lower side and what is unread, and the buffer owns the upper side. At the
//! end, or in a panic, a guard copies the upper side into the hole between the other two.

mod batch;
mod pass;
#[cfg(not(compact))]
pub mod pivot;

pub use pass::{Cut, Split, partition};
