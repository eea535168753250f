//! Working memory, and moves that compare nothing.
//!
//! No comparator runs while these functions have an element out of the slice, so they need no guard.
//! `table` and `indirect` sort stand-ins for the elements. The slice owns all its elements during that,
//! and each moves once at the end. [`Refill`](moves::Refill) is the guard of the other kernels that do
//! compare while elements are out.

pub mod indirect;
pub mod moves;
#[cfg(not(compact))]
pub mod page_table;
pub mod permute;
pub mod scratch;
pub mod span;
#[cfg(feature = "alloc")]
pub mod table;
