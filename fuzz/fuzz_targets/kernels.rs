//! The kernels in any order and with any arguments. They are private, so this compiles their source.
#![no_main]
#![allow(dead_code, unused_imports, unused_macros)]

extern crate alloc;

#[path = "../../src/kernel/mod.rs"]
mod kernel;
#[path = "../../src/kernel/tests/sequences.rs"]
mod sequences;
#[path = "../../src/tuning.rs"]
mod tuning;

use std::panic;

/// libFuzzer's hook aborts on any panic, but a kernel may refuse its arguments with one.
fn allow_refusals() {
    let abort = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if info.payload().downcast_ref::<&str>() != Some(&sequences::REFUSAL) {
            abort(info);
        }
    }));
}

libfuzzer_sys::fuzz_target!(init: allow_refusals(), |bytes: &[u8]| {
    let mut bytes = bytes.iter().copied().cycle();
    sequences::run(&mut || bytes.next().unwrap_or(0));
});
