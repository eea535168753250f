//! Chooses the cache sizes that `src/tuning.rs` derives its block sizes from.

#[path = "build/cache.rs"]
mod cache;

use cache::Cache;
use std::path::Path;
use std::process::ExitCode;
use std::{env, fs};

const OVERRIDE: &str = "GALLOP_SORT_CACHE";

fn main() -> ExitCode {
    println!("cargo::rerun-if-env-changed={OVERRIDE}");
    let target = |part: &str| env::var(format!("CARGO_CFG_TARGET_{part}")).unwrap_or_default();
    let setting = env::var_os(OVERRIDE).unwrap_or_default();
    let setting = setting.to_string_lossy();
    let Cache { l1, l2, line } =
        match Cache::of_target(&target("ARCH"), &target("VENDOR")).overridden_by(&setting) {
            Ok(cache) => cache,
            Err(why) => {
                eprintln!("{OVERRIDE}={setting:?}: {why}. A valid value is l1=32K,l2=1M,line=64");
                return ExitCode::FAILURE;
            }
        };
    let source = format!(
        "pub const L1_BYTES: u32 = {l1};\npub const L2_BYTES: u32 = {l2};\npub const LINE_BYTES: u32 = {line};\n"
    );
    let out_dir = env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    fs::write(Path::new(&out_dir).join("cache.rs"), source).expect("OUT_DIR is writable");
    ExitCode::SUCCESS
}
