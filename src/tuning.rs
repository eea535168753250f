//! Every threshold, with its reason.

mod cache {
    include!(concat!(env!("OUT_DIR"), "/cache.rs"));
}

/// `bytes` as a `usize`, saturating on 16-bit targets.
const fn saturate(bytes: u32) -> usize {
    if bytes as u64 > usize::MAX as u64 { usize::MAX } else { bytes as usize }
}

// The caches, from `build.rs`.

const L1_BYTES: usize = saturate(cache::L1_BYTES);
const L2_BYTES: usize = saturate(cache::L2_BYTES);
pub const LINE_BYTES: usize = saturate(cache::LINE_BYTES);

// Memory.

/// The buffer on the stack. It holds any 2 KiB slice whatever its alignment, and is one page.
pub const STACK_BYTES: usize = 4096;

/// Slices up to this size get a buffer as large as themselves, which saves all copying back.
pub const FULL_BUFFER_BYTES: usize = saturate(512 * 1024);

/// Longer ones get this fraction. Half instead of an eighth would make random u64 about 3% faster.
pub const BUFFER_DIVISOR: usize = 8;

/// How much of one element `permute` keeps on the stack. Copies of this size run at full speed.
pub const SLAB_BYTES: usize = 1024;

/// Whether elements may be sorted by index, and are never held on the stack. At 10,000 random
/// elements, moving them is faster at 96 bytes, and indices are at 128.
pub const fn is_large<T>() -> bool {
    size_of::<T>() >= 128
}

/// The most large elements that are sorted by index. Beyond the last-level cache each comparison
/// through an index is a miss: for 128 or 256 bytes, moving is then faster; for 640 it still is not.
pub const fn max_indexed_len<T>() -> usize {
    match size_of::<T>() {
        size @ 1..512 => saturate(16 << 20) / size,
        _ => saturate(u32::MAX),
    }
}

// Short slices.

/// Slices up to this length bypass the engine, whose set-up takes about 80 ns.
pub const SHORT_LEN: usize = 32;

/// Their buffer holds that many cache lines. Wider elements are moved along their cycles.
pub const SHORT_BUFFER_BYTES: usize = SHORT_LEN * 64;

/// Insertion sort only gives up while more than this many elements remain. Ranking starts afresh,
/// so it breaks even at about 12 elements in all.
pub const MIN_RANKED: usize = 7;

// Which runs are used.

/// A shorter run never is: random data has one this long once in two million tries.
pub const MIN_RUN: usize = 10;

/// Nor is one while the runs lately have been shorter than this on average. A merge has a fixed
/// cost of a few hundred ns, and ranking has none.
pub const MIN_MEAN_RUN: usize = 36;

/// A run this long always is. That limits what ranking a chunk can waste to a few comparisons per
/// element.
pub const SURE_RUN: usize = 96;

// Extending a run by insertion.

/// A natural run this long is not extended: the elements after it may have far to go.
pub const LONG_RUN: usize = 32;

/// Data looks ordered if at most one of this many probes falls. Random data passes one time in 28.
pub const ORDER_PROBES: usize = 8;

/// A probe spans more than `LINEAR_REACH`, so disorder that insertion handles well does not show.
pub const ORDER_PROBE_DISTANCE: usize = 12;

/// An element is moved step by step this far, and then searched for. A search and a block copy cost
/// about as much as this many steps.
pub const LINEAR_REACH: usize = 8;

/// The mean distance that extension may move elements. Beyond it, ranking compares less.
pub const CREDIT_PER_ELEMENT: usize = 4;

/// Savings are capped, so that a long calm stretch cannot pay for inserting unordered data after
/// it.
pub const MAX_CREDIT: usize = 48;

/// So many displaced elements in a row mean a stray on top of a new run. Jitter seldom gives as
/// many.
pub const MAX_DISPLACED_IN_A_ROW: usize = 12;

// Taking strays out.

/// So many low strays in a row mean that a new run has begun, or that two high ones were kept.
pub const MAX_STRAYS_IN_A_ROW: usize = 4;

/// At most one element in so many may be a stray. With more, the mispredicted branches cost as much
/// as ranking.
pub const STRAY_SHARE: usize = 3;

// Ranking chunks.

/// The longest leaf. Its indices shift in one 16-byte copy, and leaves of 16 were no faster in long
/// slices and slower in short ones.
pub const LEAF_LEN: usize = 8;

/// The longest chunk. Its byte offsets must fit a `u16` for any element that is not large, and its
/// tables take 4 KiB of stack.
pub const MAX_CHUNK: usize = 512;

/// The first chunk after ordered data. Chunks double from here, so they swallow no more of a run
/// than the disorder before it was long.
pub const FIRST_CHUNK: usize = 32;

/// Up to this length the last merge is of indices too, since a merge of elements has costlier ends.
pub const WHOLE_CHUNK: usize = 96;

/// The longest chunk of `T`, an even number. Ranking reads it in any order, so it should fit in L1;
/// but below 64 elements the merges above it would be too short to run at full speed.
pub const fn chunk_len<T>() -> usize {
    let fits = L1_BYTES / size_of::<T>();
    if fits > MAX_CHUNK {
        MAX_CHUNK
    } else if fits < 64 {
        64
    } else {
        fits & !1
    }
}

// Grouping.

/// The longest sample at the start of a slice. It costs 160 comparisons, and shows up to 8 streams
/// or about 100 keys.
pub const MAX_SAMPLE: usize = 32;

/// Dual runs are counted in chunks from this length on. Shorter ones are mostly whole slices, with
/// nothing after them to group.
pub const MIN_OBSERVED: usize = 64;

/// Neighbours tested for equality after each chunk: 0.05 comparisons per element at most in long
/// slices.
pub const TIE_PROBES: usize = 16;

/// A shorter stretch is ranked, which is as fast there even for a few keys.
pub const MIN_STRETCH: usize = 128;

/// Grouping needs this many copies of a key to pay. With fewer, its parts end as short pieces, each
/// of which has fixed costs.
pub const MIN_COPIES: usize = 16;

/// How far the builder goes before it looks for a stretch again, having found none. That keeps the
/// probes under one comparison in 32 elements.
pub const GROUP_PAUSE: usize = 8 * MIN_STRETCH;

/// A stretch is probed for long runs once in so many elements: 0.03 comparisons each.
pub const STRETCH_PROBE_STRIDE: usize = 32;

/// So many probes in one direction end the stretch. Together they span a chunk, and unordered data
/// almost never gives as many.
pub const STRETCH_PROBE_STREAK: usize = 16;

/// Parts this short are always ranked. Another pass would spend more on its pivot and its loop
/// exits.
pub const MIN_PIECE: usize = 16;

/// Parts that may wait at once. Good pivots need the logarithm of the stretch, so only bad ones get
/// here.
pub const MAX_PENDING_PARTS: usize = 40;

/// Grouping gives up after unbalanced passes of so many times its length. That bounds the loss to a
/// few comparisons per element, yet lets one dominant key be split off.
pub const WASTED_PASSES: usize = 4;

/// A pass is unrolled from this length on. Below it, the second loop's exit costs more than that
/// saves.
pub const MIN_UNROLLED: usize = 48;

/// For wider elements unrolling gains nothing, and takes a kilobyte of code.
pub const MAX_UNROLLED_BYTES: usize = 16;

// Merging.

/// The paper's t = τ·⌈log2(len)⌉² for a merge of `len` elements, with τ = 1/16 and a floor of 8.
/// With τ = 1 it would be 400 at a million elements. Below 8, random data gallops and loses by it.
pub const fn gallop_threshold(len: usize) -> usize {
    let log = (usize::BITS - len.saturating_sub(1).leading_zeros()) as usize;
    if log * log / 16 > 8 { log * log / 16 } else { 8 }
}

/// The interleaved loop looks for streaks at most once in so many steps. A look costs about three
/// steps.
pub const MIN_BLOCK_STEPS: usize = 16;

/// While it finds none, its blocks grow to this many times their length, which makes the looks
/// cheap.
pub const MAX_BLOCK_GROWTH: usize = 4;

/// At this ratio of lengths a merge gallops from the start: a streak's search then costs less than
/// its steps.
pub const LOPSIDED: usize = 16;

/// A search takes this many strides over the expected streak. That costs a comparison more than one
/// stride would, and is a fifth faster where keys miss the cache.
pub const STRIDES_PER_STREAK: usize = 4;

/// A merge whose shorter run is below this is left to one chain: splitting it costs more than it
/// gains.
pub const MIN_INTERLEAVED: usize = 12;

/// The same for a round of a merge into a gap, which takes one more split.
pub const MIN_ROUND: usize = 32;

/// Steps that one chain gets to find streaks in a trimmed merge, before four take over. The strays
/// of nearly sorted data gather at the ends of runs, and streaks begin after them.
pub const PATIENCE: usize = 48;

/// Up to this size both runs are copied out and merged back in one go. With both copies in L1, that
/// is cheaper than the rounds of a merge into a gap.
pub const COPY_BOTH_BYTES: usize = L1_BYTES / 2;

/// The most blocks in a block merge. Its table of them takes 512 bytes of stack.
pub const MAX_BLOCKS: usize = 256;

/// With shorter blocks, the search for each block's ends would cost more than splitting by
/// rotation.
pub const MIN_BLOCK_LEN: usize = 16;

/// The preferred block. Its input and output take half of L2, so the slot that it fills is still
/// there.
pub const BLOCK_BYTES: usize = L2_BYTES / 4;

/// A merge whose shorter run has at most this many elements does not allocate: rotations do as
/// well.
pub const MAX_UNBUFFERED: usize = 16;

// Prefetching.

/// Less than this is probably in the cache already, where prefetching costs about 4%.
pub const PREFETCH_FROM_BYTES: usize = L1_BYTES;

/// The most that is asked for at once. More would push out what is in use.
pub const PREFETCH_MOST_BYTES: usize = L1_BYTES / 2;

/// How far ahead of a short streak: copying this much takes about as long as one miss to memory.
pub const PREFETCH_AHEAD_BYTES: usize = L1_BYTES / 8;

/// The keys of wider elements are not prefetched, since every word of an element has to be tried.
pub const MAX_OWNER_WORDS: usize = 8;

/// Keys behind pointers are prefetched in merges of this many elements. At a cache line for each
/// key, and about as much again for the elements and their buffer, they no longer stay in L2.
pub const PREFETCH_TARGETS_FROM: usize = L2_BYTES / 128;

/// How many elements ahead of a streak. A search through a longer one looks at too few of its keys.
pub const PREFETCH_TARGETS_AHEAD: usize = 64;
