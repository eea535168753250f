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
const fn saturate(bytes: u32) -> usize {
    if bytes as u64 > usize::MAX as u64 { usize::MAX } else { bytes as usize }
}

// The caches, from `build.rs`.

pub const L1_BYTES: usize = saturate(settings::L1_BYTES);
const L2_BYTES: usize = saturate(settings::L2_BYTES);
pub const LINE_BYTES: usize = saturate(settings::LINE_BYTES);

// Memory.

/// The buffer on the stack: one page, or what a microcontroller can spare.
pub const STACK_BYTES: usize = if settings::IS_SMALL { 256 } else { 4096 };

/// A buffer up to this size is never taken from the heap.
pub const NO_HEAP_BYTES: usize = 2048;

/// Slices up to this size get a buffer as large as themselves, which saves all copying back.
pub const FULL_BUFFER_BYTES: usize = saturate(512 * 1024);

/// Longer ones get this fraction.
pub const BUFFER_DIVISOR: usize = 8;

/// A larger buffer may be aligned to cache lines. A smaller one would not repay the allocator's slower path.
#[cfg(feature = "alloc")]
pub const MIN_LINE_ALIGNED_BYTES: usize = 1 << 15;

/// How much of one element `permute` keeps on the stack. Copies of this size run at full speed.
pub const SLAB_BYTES: usize = if IS_COMPACT { 128 } else { 1024 };

// Kinds of element.

/// Whether an element fits in a general register.
pub const fn is_word(size: usize) -> bool {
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

/// Whether elements are sorted by index where that pays.
pub const fn is_indexed(size: usize) -> bool {
    !IS_COMPACT && is_large(size)
}

/// The most large elements that are sorted by index. Beyond the last-level cache each comparison
/// through an index is a miss: for 128 or 256 bytes, moving is then faster; for 640 it still is not.
pub const fn max_indexed_len(size: usize) -> usize {
    match size {
        1..512 => saturate(16 << 20) / size,
        _ => saturate(u32::MAX),
    }
}

// Short slices.

/// Up to this length, insertion sort may finish a slice.
pub const MAX_INSERTED: usize = 20;

/// Up to this length, a slice in no order is sorted at once, with little stack.
pub const SHORT_LEN: usize = 32;

/// Up to this length, the runs of a slice are merged as they come, with no survey or probes.
pub const MAX_UNPLANNED: usize = 128;

// Runs.

/// Whether a scan takes four elements in a round. A loop of one comparison is limited by its own branch,
/// but the processor fetches wide elements ahead better for it.
pub const fn unrolls_scan(size: usize) -> bool {
    !IS_UNOPTIMISED && size <= 32
}

/// A shorter run is only worth a merge in a slice of a few such runs.
pub const MIN_RUN: usize = 24;

/// Pairs that are compared to see whether the data rises over some distance. If fewer than a quarter
/// go against the rest, the data has a trend; random data has one time in 50.
pub const ORDER_PROBES: usize = 16;

// Extending a run.

/// Probes for order span this distance, so that disorder which insertion handles well does not show.
pub const REACH: usize = 12;

/// An element that must go back this far is a stray.
pub const STRAY_DISTANCE: usize = 2 * REACH;

/// The mean distance that insertion may move elements. Beyond it, chunks compare less.
pub const CREDIT_PER_ELEMENT: usize = 4;

/// Savings are capped, so that a long calm stretch cannot pay for unordered data after it.
pub const MAX_CREDIT: usize = 16 * CREDIT_PER_ELEMENT;

/// So many low strays in a row mean that a new run has begun.
pub const MAX_STRAYS_IN_A_ROW: usize = 4;

/// At most one element in so many may be a stray. With more, the mispredicted branches cost as much
/// as chunks.
pub const STRAY_SHARE: usize = 4;

/// So many strays come free of that share, since they may gather at the start.
pub const FREE_STRAYS: usize = 2 * MAX_STRAYS_IN_A_ROW;

/// The longest list of strays. It is then sorted as one chunk.
pub const MAX_STRAYS: usize = MAX_CHUNK;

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

/// A part may be this many times as long as the buffer. Each doubling adds a rotation to a pass.
pub const MAX_ROUNDS: usize = 16;

/// A round ends when only this share of the buffer is free. Its batches would get ever shorter.
pub const SPARE_ROOM_SHARE: usize = 16;

/// Whether `count` samples for a pivot, `step` apart, should be tripled. About √`len` of them minimise
/// what the samples and the imbalance waste together. Short parts take fewer, which saves time, and long
/// ones more, since one unlucky pivot there would show in the whole sort's count.
pub const fn wants_more_samples(count: usize, step: usize) -> bool {
    step > if count < 81 { 5 * count } else { count }
}

/// So few elements are merge-sorted whatever their keys. A look for copies would take a large share of
/// the time.
pub const MAX_UNSAMPLED: usize = 2 * SHORT_LEN;

/// With fewer copies of each key, the last partitions cost more than the levels of merges they save.
pub const MIN_COPIES: usize = 16;

// Chunks.

/// The longest chunk. Its byte offsets must fit a `u16` for any element that is not large.
pub const MAX_CHUNK: usize = 512;

/// The longest chunk of elements of one size. Ranking reads it in any order, so it should fit in L1;
/// but below 64 elements the merges above it would be too short to run at full speed.
pub const fn chunk_len(size: usize) -> usize {
    if size <= L1_BYTES / MAX_CHUNK {
        MAX_CHUNK
    } else if size >= L1_BYTES / 64 {
        64
    } else {
        (L1_BYTES / size) & !1
    }
}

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

/// The interleaved loop looks for streaks at most once in so many steps. A look costs about three.
pub const MIN_BLOCK_STEPS: usize = 16;

/// Where it finds none, its blocks grow to this many times their first length.
pub const MAX_BLOCK_GROWTH: usize = 4;

/// A merge of up to this many elements is not trimmed. The searches would cost more than they save.
pub const MAX_UNTRIMMED: usize = 64;

/// Whether a merge of `len` elements is best done by two chains, one at each end. The compact engine has no
/// more. In the full one, a longer merge repays setting up four.
pub const fn is_two_ended(len: usize) -> bool {
    IS_COMPACT || len <= 128
}

/// At this ratio of lengths a merge gallops from the start: a streak's search then costs less than
/// its steps.
pub const LOPSIDED: usize = 16;

/// A search takes this many strides over the expected streak. That costs a comparison more than one
/// stride would, and is a fifth faster where keys miss the cache.
pub const STRIDES_PER_STREAK: usize = 4;

/// Whether a gallop prefetches its run. Between narrower elements, its searches skip few cache lines.
pub const fn prefetches(size: usize) -> bool {
    !IS_COMPACT && size >= LINE_BYTES / 2
}

/// One chain gets so many steps to find streaks in a trimmed merge, since the strays of nearly sorted
/// data gather at the ends of runs. Four then take over, while the shorter run has as many left.
pub const PATIENCE: usize = 40;

/// Up to this size, four chains too have both runs copied out, and merge them back in one go. With both
/// copies in L1, that is cheaper than the rounds of a merge into a gap.
pub const COPY_BOTH_BYTES: usize = L1_BYTES / 2;

/// A merge whose shorter run has at most this many elements is not worth an allocation, or a split
/// among four chains.
pub const TINY_RUN: usize = 16;

// The other methods.

/// A partial sort scans if it wants at most one element in so many, and else partitions. The scan
/// sorts about log2 of this times as many elements as it keeps.
pub const SCAN_SHARE: usize = 128;

/// Fewer byte strings than this are compared, which costs less than setting up their table.
#[cfg(feature = "alloc")]
pub const MIN_TABLE: usize = 48;
