//! Chooses the engine, and the cache sizes that `src/tuning.rs` derives its block sizes from.

#[path = "build/cache.rs"]
mod cache;
#[path = "build/engine.rs"]
mod engine;

use cache::Cache;
use engine::Engine;
use std::path::Path;
use std::process::ExitCode;
use std::{env, fs};

fn variable(name: &str) -> String {
    env::var_os(name).unwrap_or_default().to_string_lossy().into_owned()
}

/// Has `parse` read the user's setting, and names that in any error.
fn setting<T>(name: &str, parse: impl FnOnce(&str) -> Result<T, String>) -> Result<T, String> {
    println!("cargo::rerun-if-env-changed={name}");
    let value = variable(name);
    parse(&value).map_err(|why| format!("{name}={value:?}: {why}"))
}

fn configure() -> Result<(), String> {
    let target = |part: &str| variable(&format!("CARGO_CFG_TARGET_{part}"));
    println!(
        "cargo::rustc-check-cfg=cfg(compact, gallop_sort_audit, in_checkout, kani, keeps_selects)"
    );
    if Path::new("tests/common").exists() {
        println!("cargo::rustc-cfg=in_checkout");
    }
    let (opt_level, width) = (variable("OPT_LEVEL"), target("POINTER_WIDTH"));
    let engine = setting("GALLOP_SORT_ENGINE", |value| engine::choose(value, &opt_level, &width))?;
    if engine != Engine::Full {
        println!("cargo::rustc-cfg=compact");
    }
    // Cranelift rejects the assembly of `keep_selects`. It is used for debug builds, at any opt-level.
    if engine == Engine::Full && opt_level != "0" && variable("PROFILE") != "debug" {
        println!("cargo::rustc-cfg=keeps_selects");
    }
    let Cache { l1, l2, line } = setting("GALLOP_SORT_CACHE", |value| {
        let cache = Cache::of_target(&target("ARCH"), &target("VENDOR")).overridden_by(value);
        cache.map_err(|why| format!("{why}. A valid value is l1=32K,l2=1M,line=64"))
    })?;
    let source = format!(
        "pub const L1_BYTES: u32 = {l1};\n\
         pub const L2_BYTES: u32 = {l2};\n\
         pub const LINE_BYTES: u32 = {line};\n\
         pub const IS_SMALL: bool = {};\n\
         pub const IS_UNOPTIMISED: bool = {};\n",
        engine == Engine::Small,
        opt_level == "0"
    );
    let path = Path::new(&variable("OUT_DIR")).join("cache.rs");
    fs::write(&path, source).map_err(|error| format!("cannot write {}: {error}", path.display()))
}

fn main() -> ExitCode {
    configure().map_or_else(
        |why| {
            eprintln!("{why}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
