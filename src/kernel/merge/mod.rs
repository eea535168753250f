//! Stable merging of adjacent runs.

#[cfg(not(compact))]
mod blocks;
mod buffered;
mod cursor;
mod gallop;
#[cfg(not(compact))]
mod interleaved;

pub(super) use cursor::Merge;
pub(super) use gallop::advance;
#[cfg(not(compact))]
pub use {
    blocks::SPARE_BLOCKS,
    gallop::take_streaks,
    interleaved::{split_point, step_blocks},
};
