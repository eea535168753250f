//! A fast, frugal stable sort.
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(test)]
extern crate std;

mod engine;
mod indirect;
mod merge;
mod moves;
mod powersort;
mod run;
mod scratch;
mod search;
mod slice_ext;
mod sort;
mod tuning;

pub use slice_ext::SliceExt;
pub use sort::buffer_len;
