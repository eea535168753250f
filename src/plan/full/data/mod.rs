//! What is the data like?
//!
//! The modules here compare elements and read keys, but move nothing. `survey` looks over the rest of the
//! slice, and `cost` turns such findings into advice.

pub mod cost;
pub mod entropy;
pub mod few_keys;
pub mod key_sample;
pub mod survey;
pub mod variety;
