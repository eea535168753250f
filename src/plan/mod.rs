//! What to do, decided from positions, lengths and a few probes. It is safe code. Apart from the start
//! of a sort, it is compiled once for all element types.
//!
//! This is where the engine is chosen. Each has the same functions:
//!
//! - `sort_short` sorts up to `MAX_SHORT` elements, and `sort_unordered` does if they are in no order;
//! - `start` sorts as much of a longer slice as it can with little to set up;
//! - `sort` does the rest;
//! - `narrow` helps a partial sort.
#![forbid(unsafe_code)]

mod budget;
#[cfg_attr(compact, path = "compact.rs")]
#[cfg_attr(not(compact), path = "full/mod.rs")]
mod engine;
mod merge;
mod partitions;
mod powersort;
mod words;

use engine::sort_unordered;
pub use engine::{MAX_SHORT, narrow, sort, sort_short, start};
pub use merge::merge;
