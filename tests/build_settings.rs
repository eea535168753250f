//! The build script's choice of engine and cache sizes.

#[path = "../build/cache.rs"]
mod cache;
#[path = "../build/engine.rs"]
mod engine;

use cache::Cache;
use engine::Engine;

#[test]
fn targets_differ() {
    assert_eq!(Cache::of_target("x86_64", "apple").line, 64);
    assert_eq!(Cache::of_target("aarch64", "unknown").line, 64);
    assert_eq!(Cache::of_target("aarch64", "apple").line, 128);
    assert!(Cache::of_target("arm", "none").l2 < Cache::of_target("x86_64", "pc").l2);
}

#[test]
fn a_setting_overrides_only_what_it_names() {
    let default = Cache::of_target("x86_64", "unknown");
    assert_eq!(default.overridden_by(""), Ok(default));
    assert_eq!(default.overridden_by(" L1 = 48 KiB, "), Ok(Cache { l1: 48 << 10, ..default }));
    assert_eq!(
        default.overridden_by("l1=8192,l2=2M,line=128"),
        Ok(Cache { l1: 8192, l2: 2 << 20, line: 128 })
    );
}

#[test]
fn a_bad_setting_says_what_is_wrong() {
    for (setting, complaint) in [
        ("32K", "not NAME=SIZE"),
        ("l3=1M", "not one of"),
        ("l1=", "l1 must be a size"),
        ("l1=0", "l1 must be a size"),
        ("l1=-4K", "l1 must be a size"),
        ("l2=99999M", "l2 must be a size"),
        ("l2=1é", "l2 must be a size"),
        ("line=48", "power of two"),
        ("l1=1M,l2=64K", "smaller than l1"),
    ] {
        let why = Cache::of_target("x86_64", "unknown").overridden_by(setting).unwrap_err();
        assert!(why.contains(complaint), "{setting}: {why}");
    }
}

#[test]
fn the_engine_follows_the_profile_and_the_target_unless_it_is_forced() {
    for (setting, opt_level, width, expected) in [
        ("", "3", "64", Engine::Full),
        ("", "2", "32", Engine::Full),
        ("", "1", "64", Engine::Full),
        ("", "0", "32", Engine::Compact),
        ("", "s", "64", Engine::Small),
        ("auto", "z", "32", Engine::Small),
        ("", "3", "16", Engine::Small),
        ("", "0", "16", Engine::Small),
        ("full", "z", "16", Engine::Full),
        ("full", "0", "64", Engine::Full),
        (" Compact ", "3", "64", Engine::Small),
    ] {
        assert_eq!(engine::choose(setting, opt_level, width), Ok(expected));
    }
    assert!(engine::choose("small", "3", "64").unwrap_err().contains("full, compact and auto"));
}

#[test]
fn these_tests_run_on_the_full_engine_unless_another_is_asked_for() {
    let setting = option_env!("GALLOP_SORT_ENGINE").unwrap_or("");
    assert_eq!(cfg!(compact), engine::choose(setting, "3", "64") != Ok(Engine::Full));
}
