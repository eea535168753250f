//! The thresholds that several modules share, each with its reason. A `size` is that of an element, in
//! bytes.

/// What `build.rs` chose.
mod settings {
    include!(concat!(env!("OUT_DIR"), "/cache.rs"));
}

/// Whether this build has the compact engine.
pub const IS_COMPACT: bool = cfg!(compact);

/// Whether this is built at opt-level 0, where a hint or a checked copy costs more than a whole step.
pub const IS_UNOPTIMISED: bool = settings::IS_UNOPTIMISED;

/// `bytes` as a `usize`, saturating on 16-bit targets.
pub const fn saturate(bytes: u32) -> usize {
    if bytes as u64 > usize::MAX as u64 { usize::MAX } else { bytes as usize }
}

// The caches, from `build.rs`.

pub const L1_BYTES: usize = saturate(settings::L1_BYTES);
pub const L2_BYTES: usize = saturate(settings::L2_BYTES);
pub const LINE_BYTES: usize = saturate(settings::LINE_BYTES);

/// What one core can count on of the last cache, which it shares with the others.
pub const LAST_CACHE_BYTES: usize = L2_BYTES.saturating_mul(8);

// Memory.

/// The buffer on the stack: one page, or what a microcontroller can spare.
pub const STACK_BYTES: usize = if settings::IS_SMALL { 256 } else { 4096 };

/// A buffer up to this size is never taken from the heap.
pub const NO_HEAP_BYTES: usize = 2048;

/// The buffer of a long slice is this fraction of it.
pub const BUFFER_DIVISOR: usize = 8;

// Kinds of element.

/// Whether an element is no larger than a pointer, and so fits in a general register.
pub const fn is_pointer_sized(size: usize) -> bool {
    size <= size_of::<usize>()
}

/// Whether an element moves in one register. Moving it is then cheaper than going through an index.
pub const fn is_narrow(size: usize) -> bool {
    size <= 16
}

/// From this size on elements may be sorted by index, and are never held on the stack. At 10,000
/// random elements, moving them is faster at 96 bytes, and indices are at 128.
pub const LARGE_BYTES: usize = 128;

pub const fn is_large(size: usize) -> bool {
    size >= LARGE_BYTES
}

// Short slices.

/// Up to this length, insertion sort may finish a slice.
pub const MAX_INSERTED: usize = 20;

/// Up to this length a slice is *short* in the full engine. One in no order is sorted at once, with little stack.
pub const SHORT_LEN: usize = 32;

/// Up to this length, the runs of a slice are merged as they come, with no survey or probes.
pub const MAX_UNPLANNED: usize = 128;

// Runs.

/// A shorter run is only worth a merge in a slice of a few such runs.
pub const MIN_RUN: usize = 24;

/// Whether a `run` at the start of a part of `len` is kept, and merged with the rest once that is sorted. Otherwise
/// the scan that found it is wasted on each level of the sort, and a rising source among a falling one takes twice as long.
pub const fn is_kept(run: usize, len: usize) -> bool {
    run >= MIN_RUN && run >= len / 5
}

/// Pairs that are compared to see whether the data rises over some distance. If fewer than a quarter
/// go against the rest, the data has a trend; random data has one time in 50.
pub const ORDER_PROBES: usize = 16;

// Extending a run.

/// Probes for order span this distance, so that disorder which insertion handles well does not show.
pub const REACH: usize = 12;

// The survey.

/// A shorter rest of the slice is not surveyed: a look would take over 5% of the time.
pub const MIN_SURVEYED: usize = 1024;

/// The most keys in a sample. They show up to about 3,000 different ones.
pub const MAX_SAMPLE: usize = 128;

/// Below this length, neither a plan nor a galloping merge saves what it costs to set up. So a stretch
/// is only shorter if a run ends it.
pub const MIN_STRETCH: usize = 128;

/// So many keys behind pointers stay in L2, at a cache line each.
pub const CACHED_KEYS: usize = L2_BYTES / 64;

// Partitioning.

/// The longest part that is partitioned to its end. The pieces of a longer one repay a sample each.
pub const MAX_PARTITIONED: usize = 2048;

/// With fewer copies of each key, the last partitions cost more than the levels of merges they save.
pub const MIN_COPIES: usize = 16;

// Chunks.

/// The longest chunk. Its byte offsets must fit a `u16` for any element that is not large.
pub const MAX_CHUNK: usize = 512;

// Merging.

/// The paper's t = τ·⌈log2(len)⌉² for a merge of `len` elements, with τ = 1/16 and a floor of 8.
/// With τ = 1 it would be 400 at a million elements. Below 8, random data gallops and loses by it.
/// The compact engine has a floor of 16: it merges keys with many copies, whose shorter streaks are
/// quicker to step through.
pub const fn gallop_threshold(len: usize) -> usize {
    let log = (usize::BITS - len.saturating_sub(1).leading_zeros()) as usize;
    let floor = if IS_COMPACT { 16 } else { 8 };
    if log * log / 16 > floor { log * log / 16 } else { floor }
}

/// A loop with several chains looks for streaks at most once in so many steps. A look costs about three.
pub const MIN_BLOCK_STEPS: usize = 16;

/// Where it finds none, it takes up to this many times as many steps between two looks.
pub const MAX_BLOCK_GROWTH: usize = 4;

/// Whether a merge of `len` elements is best done by two chains, one at each end. The compact engine has no
/// more. In the full one, a longer merge repays setting up four.
pub const fn is_two_ended(len: usize) -> bool {
    IS_COMPACT || len <= 128
}

/// At this ratio of lengths a merge gallops from the start: a streak's search then costs less than
/// its steps.
pub const LOPSIDED: usize = 16;

/// A merge whose shorter run has at most this many elements is not worth an allocation, or a split
/// among four chains.
pub const TINY_RUN: usize = 16;
