//! Where are the runs?
//!
//! `builder` cuts the slice into runs from left to right. `extension` lengthens one over nearly sorted data,
//! and `lookahead` finds where a stretch without useful runs ends. The `survey` tells them which runs are useful.

mod builder;
mod extension;
mod lookahead;
mod survey;

pub use builder::sort;
