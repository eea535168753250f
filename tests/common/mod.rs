//! What the tests, benchmarks, examples and fuzz targets share. Each uses only a part of it.
#![allow(dead_code)]

pub mod heap;
pub mod hostile;
pub mod oracle;
pub mod patterns;
pub mod race;
pub mod text;

/// The longest slice that a test sorts. Miri is about a thousand times slower than a processor.
pub const MAX_LEN: usize = if cfg!(miri) { 300 } else { 1 << 30 };

/// All of `cases`, or a sample of them under Miri.
pub fn sample<I: IntoIterator>(cases: I) -> impl Iterator<Item = I::Item> {
    cases.into_iter().step_by(if cfg!(miri) { 37 } else { 1 })
}
