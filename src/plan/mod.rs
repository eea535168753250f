//! What to do, decided from positions, lengths and a few probes. It is safe, and compiled once for
//! all element types.
#![forbid(unsafe_code)]

#[cfg(not(compact))]
mod budget;
#[cfg(compact)]
mod compact;
#[cfg(not(compact))]
mod cost;
#[cfg(not(compact))]
mod divide;
mod merge;
mod powersort;
#[cfg(not(compact))]
mod runs;
#[cfg(not(compact))]
mod sample;
#[cfg(not(compact))]
mod select;
#[cfg(not(compact))]
mod survey;
#[cfg(not(compact))]
mod tree;

#[cfg(compact)]
pub use compact::sort;
pub use merge::merge;
#[cfg(not(compact))]
pub use {runs::sort, select::narrow};
