//! Turning the input into runs.

mod builder;
mod chunk;
mod detect;
mod evidence;
mod extend;
mod grid;
mod group;
mod parts;
mod ranks;
mod short;
mod strays;
#[cfg(test)]
mod tests;

pub use builder::Builder;
pub use detect::natural_run;
pub use short::sort as sort_short;
