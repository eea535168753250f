//! What should be done with this data?
//!
//! Everything here is a pure function, and `tests` is its specification. `look` sums up a sample of a part. `step` chooses
//! the part's next step from that. `cost` prices those steps against merges, for the survey.

pub mod bits;
pub mod cost;
pub mod look;
pub mod step;
#[cfg(test)]
mod tests;
