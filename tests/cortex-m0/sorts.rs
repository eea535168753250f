//! Sorts with no heap and no operating system, checks each result, and reports through semihosting.
#![no_std]
#![no_main]

use core::ffi::CStr;
use core::mem::MaybeUninit;
use gallop_sort::SliceExt;

/// With its keys and a buffer, a slice of this length takes 10 of the 16 KiB.
const MAX_LEN: usize = 1000;

/// The handlers of reset, of the non-maskable interrupt and of a fault.
#[unsafe(link_section = ".vectors")]
#[used]
static VECTORS: [extern "C" fn() -> !; 3] = [reset, fault, fault];

#[unsafe(no_mangle)]
extern "C" fn reset() -> ! {
    let mut state = 1u32;
    let mut below = |bound: usize| {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (state >> 16) as usize % bound
    };
    for round in 0..2000 {
        let mut keys = [0u16; MAX_LEN];
        let keys = &mut keys[..below(MAX_LEN + 1) >> below(5)];
        for (i, key) in keys.iter_mut().enumerate() {
            let shapes = [below(1 << 16), below(20), i + below(8), (MAX_LEN - i) / 3, i % 37];
            *key = shapes[round % shapes.len()] as u16;
        }
        check(keys, round / 5 % 3);
    }
    check_strings();
    exit(c"2001 passed, 0 failed\n", true)
}

/// Sorts the keys with their positions by one of three methods. Only the stable order has these pairs rising.
fn check(keys: &[u16], method: usize) {
    let mut pairs = [(0u16, 0u16); MAX_LEN];
    let v = &mut pairs[..keys.len()];
    v.iter_mut().zip(keys.iter().zip(0..)).for_each(|(pair, (&key, i))| *pair = (key, i));
    match method {
        0 => v.gallop_sort_by_key(|pair| pair.0),
        1 => v.gallop_sort_by(|a, b| a.0.cmp(&b.0)),
        _ => v.gallop_sort_with_buffer_by_key(&mut [MaybeUninit::uninit(); MAX_LEN], |pair| pair.0),
    }
    assert!(v.is_sorted_by(|a, b| a < b) && v.iter().all(|&(key, i)| keys[usize::from(i)] == key));
}

#[inline(never)]
fn check_strings() {
    const TEXT: &str =
        "the quick brown fox jumps over the lazy dog, and then over the quick brown cat";
    let mut suffixes: [&str; TEXT.len()] = core::array::from_fn(|start| &TEXT[start..]);
    suffixes.gallop_sort();
    assert!(suffixes.is_sorted_by(|a, b| a < b));
}

extern "C" fn fault() -> ! {
    exit(c"the processor faulted\n", false)
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    exit(c"a result is wrong, or the sort panicked\n", false)
}

fn exit(message: &CStr, has_passed: bool) -> ! {
    const WRITE: usize = 0x04;
    const EXIT: usize = 0x18;
    const APPLICATION_ENDED: usize = 0x2_0026;
    const RUNTIME_ERROR: usize = 0x2_0023;
    ask_the_emulator(WRITE, message.as_ptr().expose_provenance());
    loop {
        ask_the_emulator(EXIT, if has_passed { APPLICATION_ENDED } else { RUNTIME_ERROR });
    }
}

fn ask_the_emulator(operation: usize, argument: usize) {
    // SAFETY: these are Arm's registers and breakpoint for semihosting, and both operations only read.
    unsafe { core::arch::asm!("bkpt 0xab", inout("r0") operation => _, in("r1") argument) };
}
