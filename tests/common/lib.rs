//! What the tests, benchmarks, examples and fuzz targets share.

pub mod drawn;
pub mod heap;
pub mod hostile;
pub mod keyed;
pub mod oracle;
pub mod patterns;
#[cfg(feature = "peers")]
pub mod peers;
pub mod race;
pub mod strings;
pub mod table;
pub mod text;

/// The longest slice that a test sorts. Miri is about a thousand times slower than a processor.
pub const MAX_LEN: usize = if cfg!(miri) { 300 } else { 1 << 30 };

/// All of `cases`; or a sample, under Miri or if `SAMPLE_EVERY` is set, as it is for emulators.
pub fn sample<I: IntoIterator>(cases: I) -> impl Iterator<Item = I::Item> {
    let every =
        std::env::var("SAMPLE_EVERY").map(|every| every.parse().expect("a positive number"));
    cases.into_iter().step_by(every.unwrap_or(if cfg!(miri) { 37 } else { 1 }))
}
