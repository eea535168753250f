//! An allocator that counts, and can refuse, what the current thread asks for.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

/// A program that calls [`measure`] makes this its `#[global_allocator]`.
pub struct CountingAllocator;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Usage {
    /// Requests that were granted.
    pub allocations: usize,
    pub refusals: usize,
    pub live_bytes: usize,
    pub peak_bytes: usize,
}

thread_local! {
    /// The usage so far and the largest request to grant, during a measurement.
    static METER: Cell<Option<(Usage, usize)>> = const { Cell::new(None) };
}

/// What `work` takes from the heap.
pub fn measure(work: impl FnOnce()) -> Usage {
    measure_refusing_above(usize::MAX, work)
}

/// What `work` takes from a heap that refuses every request for more than `limit` bytes.
pub fn measure_refusing_above(limit: usize, work: impl FnOnce()) -> Usage {
    METER.set(Some((Usage::default(), limit)));
    work();
    METER.take().expect("measurements do not nest").0
}

// SAFETY: every request goes to `System` unchanged, or is refused with a null pointer.
unsafe impl GlobalAlloc for CountingAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if let Some((mut usage, limit)) = METER.get() {
            if layout.size() > limit && !std::thread::panicking() {
                usage.refusals += 1;
                METER.set(Some((usage, limit)));
                return std::ptr::null_mut();
            }
            usage.allocations += 1;
            usage.live_bytes += layout.size();
            usage.peak_bytes = usage.peak_bytes.max(usage.live_bytes);
            METER.set(Some((usage, limit)));
        }
        // SAFETY: the caller's promises are the ones that `System` needs.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, start: *mut u8, layout: Layout) {
        if let Some((mut usage, limit)) = METER.get() {
            usage.live_bytes = usage.live_bytes.saturating_sub(layout.size());
            METER.set(Some((usage, limit)));
        }
        // SAFETY: `start` came from `System` with this layout.
        unsafe { System.dealloc(start, layout) }
    }
}

/// A number of bytes, in the unit that a person would choose.
pub fn show_bytes(bytes: usize) -> String {
    match bytes {
        0..1_000 => format!("{bytes} B"),
        1_000..1_000_000 => format!("{:.1} kB", bytes as f64 / 1e3),
        _ => format!("{:.1} MB", bytes as f64 / 1e6),
    }
}
