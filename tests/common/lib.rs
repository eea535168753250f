//! What the tests, benchmarks, examples and fuzz targets share.

pub mod drawn;
pub mod heap;
pub mod hostile;
#[cfg(all(feature = "instances", debug_assertions))]
pub mod instances;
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

/// How many `T` fill the sort's buffer on the stack. It ignores a caller's buffer with fewer.
pub fn stack_slots<T>(is_compact: bool) -> usize {
    usize::div_ceil(if is_compact { 256 } else { 4096 }, size_of::<T>())
}

/// All of `cases`; or a sample, under Miri or if `SAMPLE_EVERY` is set, as it is for emulators.
///
/// A sample has one of every so many cases. Which one moves on with each of them and with each call, so that
/// it keeps in step with no period of the cases.
pub fn sample<I: IntoIterator>(cases: I) -> impl Iterator<Item = I::Item> {
    thread_local!(static CALLS: std::cell::Cell<usize> = const { std::cell::Cell::new(0) });
    let every =
        std::env::var("SAMPLE_EVERY").map(|every| every.parse().expect("a positive number"));
    let every = every.unwrap_or(if cfg!(miri) { 37 } else { 1 });
    let (mut cases, mut turn) = (cases.into_iter(), CALLS.replace(CALLS.get() + 1));
    std::iter::from_fn(move || {
        let mut some: Vec<I::Item> = cases.by_ref().take(every).collect();
        turn += 1;
        turn.checked_rem(some.len()).map(|chosen| some.swap_remove(chosen))
    })
}
