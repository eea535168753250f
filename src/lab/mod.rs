//! The paper behind this crate, executable: Ghasemi, Jugé, Khalighinejad and Yazdanyar, *Galloping
//! in fast-growth natural merge sorts* ([arXiv 2012.03996](https://arxiv.org/abs/2012.03996)).
//!
//! Use it to see why your data sorts as fast as it does, or to compare merge policies on it. It is
//! plain, safe code that counts comparisons and makes no attempt at speed. Section numbers are the
//! paper's. It needs the `lab` feature, which links `std`.
//!
//! ```
//! use gallop_sort::lab::{self, Policy, Routine};
//!
//! let data: Vec<u32> = (0..9000).map(|i| i % 3).collect();
//! assert!(lab::entropy(&lab::runs(&data, u32::cmp)) > 11.0); // many runs
//! assert!(lab::entropy(&lab::dual_runs(&data, u32::cmp)) < 1.6); // but few keys
//!
//! let count = |routine| {
//!     lab::sort_by(&mut data.clone(), Policy::PowerSort, routine, u32::cmp).unwrap().comparisons
//! };
//! assert!(count(Routine::Galloping { t: 0 }) < count(Routine::Naive) * 6 / 10);
//! ```
#![forbid(unsafe_code)]

mod counterexamples;
mod error;
mod measures;
mod policy;
mod routine;
mod sort;
mod timsort;
mod tree;

pub use counterexamples::{overhead_input, three_value_input};
pub use error::Error;
pub use measures::{dual_runs, entropy, runs};
pub use policy::Policy;
pub use routine::Routine;
pub use sort::{Report, sort_by};
pub use tree::{MergeTree, Node};

/// Whether the element at one position is less than that at another.
type IsLess<'a> = &'a mut dyn FnMut(usize, usize) -> bool;
