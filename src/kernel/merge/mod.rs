//! Stable merging of adjacent runs.
//!
//! There are two ways to hold the elements. In `gap`, one run or both move to the buffer, and each
//! element passes to the slice as it is merged; a guard moves back what is left. In `interleaved` and
//! `two_levels`, the runs keep all their elements until the whole output is written; a guard is only
//! needed where those runs lie in the buffer. `paged` does a long merge as many of the second kind.

mod cursor;
pub mod gallop;
pub mod gap;
#[cfg(not(compact))]
pub mod interleaved;
#[cfg(not(compact))]
pub mod paged;
pub mod streaks;

pub use cursor::{BACK, Ends, FRONT, Merge};
pub use gallop::advance;
