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
//! where keys repeat, and [reads integers and strings](SliceExt#keys-that-are-read) instead of comparing them.
//! Its buffer grows only with the square root of the slice's size, to 16 MiB for a gibibyte. [`SliceExt`] states the guarantees, and
//! also has methods that std lacks:
//!
//! - sorting by [several columns, or by a borrowed field](SliceExt::gallop_columns), which may be
//!   [chosen at run time](Columns::by_fields);
//! - sorting [only the first *k*](SliceExt::gallop_partial_sort), in [your own
//!   buffer](SliceExt::gallop_sort_with_buffer), or with a [comparator that can
//!   fail](SliceExt::try_gallop_sort_by);
//! - [merging two sorted parts](SliceExt::gallop_merge);
//! - an order of indices (`gallop_argsort`), and a sort by bytes that are borrowed from each element
//!   (`gallop_sort_by_bytes`).
//!
//! The [guide] has recipes, and shows how to switch a whole project.
//!
//! # Features
//!
//! The crate is `no_std` and has no dependencies.
//!
//! | feature | default | what needs it |
//! |---|---|---|
//! | `alloc` | on | a buffer on the heap; `gallop_sort_by_cached_key`, `gallop_sort_by_bytes`, and `gallop_argsort` with its `_by` and `_by_key` forms |
//! | `std` | off | reading paths and `OsString`s instead of comparing them; it turns `alloc` on |
//! | `lab` | off | the module `lab`, which measures how sorted your data is and compares merge policies on it; it turns `std` on |
//!
//! # Build settings
//!
//! Two environment variables are read when this crate is built. Neither changes a result or a guarantee.
//!
//! - `GALLOP_SORT_ENGINE` is `full`, `compact` or `auto`. By default, the [compact engine](guide#the-compact-engine)
//!   is built at `opt-level` 0, `"s"` and `"z"`, and for 16-bit targets. It is small, and only compares.
//! - `GALLOP_SORT_CACHE`, such as `l1=48K,l2=2M,line=64`, overrides the [cache sizes](guide#cache-sizes) that
//!   the sort is tuned for.
#![no_std]
#![deny(unsafe_code)]
// The compact engine needs only some of the shared kernels and thresholds.
#![cfg_attr(compact, allow(dead_code, unused_imports, unused_macros))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(test, feature = "std"))]
extern crate std;

mod call;
mod columns;
mod kernel;
#[cfg(feature = "lab")]
pub mod lab;
mod plan;
mod slice_ext;
mod tuning;

pub use call::buffer_len;
pub use columns::Columns;
pub use kernel::{float_key, is_read};
pub use slice_ext::SliceExt;

// This only exists as a page of the documentation. Its examples need a heap.
#[cfg(any(doc, all(doctest, feature = "alloc")))]
#[cfg_attr(feature = "alloc", doc = include_str!("../docs/guide.md"))]
#[cfg_attr(
    not(feature = "alloc"),
    doc = "Build the documentation with the `alloc` feature to see the guide."
)]
pub mod guide {}

/// Has `cargo test` run the code in the README.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
