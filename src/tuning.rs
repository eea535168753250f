//! Every threshold, with its reason. A `size` is that of an element, in bytes.
// The compact engine needs only some of them.
#![cfg_attr(compact, allow(dead_code))]

mod cache {
    include!(concat!(env!("OUT_DIR"), "/cache.rs"));
}

/// `bytes` as a `usize`, saturating on 16-bit targets.
const fn saturate(bytes: u32) -> usize {
    if bytes as u64 > usize::MAX as u64 { usize::MAX } else { bytes as usize }
}

// The caches, from `build.rs`.

pub const L1_BYTES: usize = saturate(cache::L1_BYTES);
const L2_BYTES: usize = saturate(cache::L2_BYTES);
#[cfg_attr(not(feature = "alloc"), allow(dead_code))]
pub const LINE_BYTES: usize = saturate(cache::LINE_BYTES);

// Memory.

/// The buffer on the stack: one page, or what a microcontroller can spare.
pub const STACK_BYTES: usize = if cfg!(compact) { 256 } else { 4096 };

/// A buffer up to this size is never taken from the heap.
pub const NO_HEAP_BYTES: usize = 2048;

/// Slices up to this size get a buffer as large as themselves, which saves all copying back.
pub const FULL_BUFFER_BYTES: usize = saturate(512 * 1024);

/// Longer ones get this fraction.
pub const BUFFER_DIVISOR: usize = 8;

/// How much of one element `permute` keeps on the stack. Copies of this size run at full speed.
pub const SLAB_BYTES: usize = if cfg!(compact) { 128 } else { 1024 };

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

/// The most large elements that are sorted by index. Beyond the last-level cache each comparison
/// through an index is a miss: for 128 or 256 bytes, moving is then faster; for 640 it still is not.
pub const fn max_indexed_len(size: usize) -> usize {
    match size {
        1..512 => saturate(16 << 20) / size,
        _ => saturate(u32::MAX),
    }
}

// Short slices.

/// Up to this length a slice is sorted by insertion, or by one lane of the network.
pub const SHORT_LEN: usize = 32;

/// Up to this length it is always insertion. The network has more to set up for wider elements.
pub const fn max_inserted(size: usize) -> usize {
    if is_narrow(size) { 8 } else { 12 }
}

/// Insertion goes on if the rest can hardly take more moves per element than this, which is what a
/// chunk costs.
pub const MAX_MOVES: usize = 5;

/// So many neighbours show disorder: of random ones, two or more descend 11 times in 12.
pub const DISORDER_PROBES: usize = 5;

// Runs.

/// The longest run that the compact engine makes by insertion. It makes them at least half as long.
#[cfg(compact)]
pub const COMPACT_RUN: usize = 64;

/// A shorter run is only worth a merge in a slice of a few such runs.
pub const MIN_RUN: usize = 24;

/// Pairs that are compared to see whether the data rises over some distance. If fewer than a quarter
/// go against the rest, the data has a trend; random data has one time in 50.
pub const ORDER_PROBES: usize = 16;

// Extending a run.

/// Probes for order span this distance, so that disorder which insertion handles well does not show.
/// An element that must go back twice as far is a stray.
pub const REACH: usize = 12;

/// The mean distance that insertion may move elements. Beyond it, chunks compare less.
pub const CREDIT_PER_ELEMENT: usize = 4;

/// Savings are capped, so that a long calm stretch cannot pay for unordered data after it.
pub const MAX_CREDIT: usize = 16 * CREDIT_PER_ELEMENT;

/// So many low strays in a row mean that a new run has begun.
pub const MAX_STRAYS_IN_A_ROW: usize = 4;

/// At most one element in so many may be a stray. With more, the mispredicted branches cost as much
/// as chunks.
pub const STRAY_SHARE: usize = 4;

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

/// Parts that may be parked at once. Good pivots need the logarithm of the buffer's length.
pub const MAX_PARKED: usize = 24;

/// Whether `count` samples for a pivot, `step` apart, should be tripled. About √`len` of them minimise
/// what the samples and the imbalance waste together. Short parts take fewer, which saves time, and long
/// ones more, since one unlucky pivot there would show in the whole sort's count.
pub const fn wants_more_samples(count: usize, step: usize) -> bool {
    step > if count < 81 { 5 * count } else { count }
}

/// Parts this short are never partitioned. A pass would spend more on its pivot and its loop exits.
pub const MIN_LEAF: usize = 24;

/// With fewer copies of each key, the last partitions cost more than the levels of merges they save.
pub const MIN_COPIES: usize = 16;

/// Where equal keys are this far apart after sorting, they are likely to have so many copies.
pub const TIE_DISTANCE: usize = MIN_COPIES * 3 / 4;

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
pub const fn gallop_threshold(len: usize) -> usize {
    let log = (usize::BITS - len.saturating_sub(1).leading_zeros()) as usize;
    if log * log / 16 > 8 { log * log / 16 } else { 8 }
}

/// The interleaved loop looks for streaks at most once in so many steps. A look costs about three.
pub const MIN_BLOCK_STEPS: usize = 16;

/// At this ratio of lengths a merge gallops from the start: a streak's search then costs less than
/// its steps.
pub const LOPSIDED: usize = 16;

/// A search takes this many strides over the expected streak. That costs a comparison more than one
/// stride would, and is a fifth faster where keys miss the cache.
pub const STRIDES_PER_STREAK: usize = 4;

/// One chain gets so many steps to find streaks in a trimmed merge, since the strays of nearly sorted
/// data gather at the ends of runs. Four then take over, while the shorter run has as many left.
pub const PATIENCE: usize = 40;

/// Up to this size both runs are copied out and merged back in one go. With both copies in L1, that
/// is cheaper than the rounds of a merge into a gap.
pub const COPY_BOTH_BYTES: usize = L1_BYTES / 2;

/// The most blocks in a block merge. Its table of them takes 512 bytes of stack.
pub const MAX_BLOCKS: usize = 256;

/// The preferred block. Its input and output take half of L2, so the slot that it fills is still
/// there.
pub const BLOCK_BYTES: usize = L2_BYTES / 4;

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
