//! Every threshold, with its reason.

mod cache {
    include!(concat!(env!("OUT_DIR"), "/cache.rs"));
}

/// `bytes` as a `usize`, saturating on 16-bit targets.
const fn saturate(bytes: u32) -> usize {
    if bytes as u64 > usize::MAX as u64 { usize::MAX } else { bytes as usize }
}

const L1_BYTES: usize = saturate(cache::L1_BYTES);
const L2_BYTES: usize = saturate(cache::L2_BYTES);
pub const LINE_BYTES: usize = saturate(cache::LINE_BYTES);

pub const STACK_BYTES: usize = 4096;
pub const FULL_BUFFER_BYTES: usize = saturate(512 * 1024);
pub const BUFFER_DIVISOR: usize = 8;
pub const SLAB_BYTES: usize = 1024;

pub const fn is_large<T>() -> bool {
    size_of::<T>() >= 128
}

pub const SHORT_LEN: usize = 32;
pub const SHORT_BUFFER_BYTES: usize = 2048;
pub const LONG_RUN: usize = 32;
pub const MIN_RUN: usize = 10;
pub const MIN_MEAN_RUN: usize = 36;
pub const SURE_RUN: usize = 96;
pub const LEAF_LEN: usize = 8;
pub const MAX_CHUNK: usize = 512;
pub const FIRST_CHUNK: usize = 32;
pub const WHOLE_CHUNK: usize = 96;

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

pub const ORDER_PROBES: usize = 8;
pub const ORDER_PROBE_DISTANCE: usize = 12;
pub const LINEAR_REACH: usize = 8;
pub const CREDIT_PER_ELEMENT: usize = 4;
pub const MAX_CREDIT: usize = 48;
pub const MAX_DISPLACED_IN_A_ROW: usize = 12;

pub const TIE_PROBES: usize = 16;
pub const MIN_STRETCH: usize = 128;
pub const MIN_COPIES: usize = 16;
pub const STRETCH_PROBE_STRIDE: usize = 32;
pub const STRETCH_PROBE_STREAK: usize = 16;
pub const MAX_PENDING_PARTS: usize = 40;
pub const WASTED_PASSES: usize = 4;

pub const fn gallop_threshold(len: usize) -> usize {
    let log = (usize::BITS - len.saturating_sub(1).leading_zeros()) as usize;
    if log * log / 16 > 8 { log * log / 16 } else { 8 }
}

pub const MIN_BLOCK_STEPS: usize = 16;
pub const LOPSIDED: usize = 16;
pub const MIN_INTERLEAVED: usize = 12;
pub const MIN_ROUND: usize = 32;
pub const PATIENCE: usize = 48;
pub const COPY_BOTH_BYTES: usize = L1_BYTES / 2;
pub const MAX_BLOCKS: usize = 256;
pub const MIN_BLOCK_LEN: usize = 16;
pub const BLOCK_BYTES: usize = L2_BYTES / 4;
pub const MAX_UNBUFFERED: usize = 16;
pub const PREFETCH_FROM_BYTES: usize = L1_BYTES;
pub const PREFETCH_MOST_BYTES: usize = L1_BYTES / 2;
pub const PREFETCH_AHEAD_BYTES: usize = L1_BYTES / 8;
pub const MIN_RANKED: usize = 7;
pub const MAX_SAMPLE: usize = 32;
pub const MIN_PIECE: usize = 16;
pub const MIN_UNROLLED: usize = 48;
pub const MAX_OWNER_WORDS: usize = 8;
pub const PREFETCH_TARGETS_FROM: usize = L2_BYTES / 128;
pub const PREFETCH_TARGETS_AHEAD: usize = 64;
pub const STRIDES_PER_STREAK: usize = 4;
pub const MAX_UNROLLED_BYTES: usize = 16;
