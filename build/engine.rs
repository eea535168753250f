//! The choice between the full engine and the compact one.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Engine {
    Full,
    /// The compact engine, in a build that is not optimised.
    Compact,
    /// The compact engine, in a build that should also take little stack.
    Small,
}

/// The engine to build. `setting` forces the choice, unless it is empty.
pub fn choose(setting: &str, opt_level: &str, pointer_width: &str) -> Result<Engine, String> {
    match setting.trim().to_ascii_lowercase().as_str() {
        "compact" => Ok(Engine::Small),
        "full" => Ok(Engine::Full),
        "" | "auto" => Ok(match (opt_level, pointer_width) {
            ("s" | "z", _) | (_, "16") => Engine::Small,
            ("0", _) => Engine::Compact,
            _ => Engine::Full,
        }),
        _ => Err("the engine must be one of full, compact and auto".to_owned()),
    }
}
