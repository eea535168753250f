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
//! The result is that of `slice::sort`. The sort merges the runs that the input already has, partitions it
//! where keys repeat, and sorts [integer keys](SliceExt#integer-keys) by their digits. From 4 MiB on, it
//! needs only an eighth of the slice as its buffer. [`SliceExt`] states the guarantees, and also has
//! methods that std lacks:
//!
//! - sorting [only the first *k*](SliceExt::gallop_partial_sort), in [your own
//!   buffer](SliceExt::gallop_sort_with_buffer), or with a [comparator that can
//!   fail](SliceExt::try_gallop_sort_by);
//! - [merging two sorted parts](SliceExt::gallop_merge);
//! - an order of indices (`gallop_argsort`), and a sort for string keys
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
//! # Engines
//!
//! At `opt-level` 0, `"s"` and `"z"`, and on 16-bit targets, the crate builds a compact engine that only
//! merges. Its results and guarantees are the same. To choose for yourself, set `GALLOP_SORT_ENGINE` to
//! `full` or `compact` at build time.
#![no_std]
#![deny(unsafe_code)]
// The compact engine needs only some of the shared kernels and thresholds.
#![cfg_attr(compact, allow(dead_code, unused_imports, unused_macros))]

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
pub use kernel::float_key;
pub use slice_ext::SliceExt;

/// Has `cargo test` run the code in the manual.
#[cfg(all(doctest, feature = "alloc"))]
#[doc = concat!(include_str!("../README.md"), include_str!("../docs/guide.md"))]
struct Manual;
