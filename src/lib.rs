//! A fast, frugal stable sort. Import [`SliceExt`] and change one word:
//!
//! ```
//! use gallop_sort::SliceExt;
//!
//! let mut v = vec![3, 1, 2];
//! v.gallop_sort(); // was v.sort()
//! assert_eq!(v, [1, 2, 3]);
//! ```
//!
//! The result is that of `slice::sort`. The algorithm is PowerSort with galloping merges and stable
//! partitioning, which profits from any order and any duplicates in the input, and needs an eighth of
//! a long slice as its buffer. [`SliceExt`] states the guarantees, and also has what std lacks:
//!
//! - sorting [only the first *k*](SliceExt::gallop_partial_sort), in [your own
//!   buffer](SliceExt::gallop_sort_with_buffer), or with a [comparator that can
//!   fail](SliceExt::try_gallop_sort_by);
//! - [merging two sorted parts](SliceExt::gallop_merge);
//! - an order of indices (`gallop_argsort`), and a faster sort for string keys
//!   (`gallop_sort_by_bytes`).
//!
//! # Features
//!
//! The crate is `no_std` and has no dependencies.
//!
//! - `alloc`, on by default, lets the sort take a buffer from the heap, and adds the cached-key,
//!   argsort and byte-string methods.
//! - `lab` adds the module `lab`, which measures how sorted your data is and compares merge policies on
//!   it. It links `std`.
//!
//! At `opt-level` `"s"` or `"z"`, and on 16-bit targets, it builds a compact engine with the same
//! guarantees. `GALLOP_SORT_ENGINE=full` or `compact` at build time forces either.
#![no_std]
#![deny(unsafe_code)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(test, feature = "lab"))]
extern crate std;

mod call;
mod kernel;
#[cfg(feature = "lab")]
pub mod lab;
mod plan;
mod slice_ext;
mod tuning;

pub use call::buffer_len;
pub use slice_ext::SliceExt;

/// Has `cargo test` run the code in the manual.
#[cfg(all(doctest, feature = "alloc"))]
#[doc = concat!(include_str!("../README.md"), include_str!("../docs/guide.md"))]
struct Manual;
