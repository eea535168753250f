//! The choice between the full engine and the compact one.

/// Whether to build the compact engine. `setting` forces the choice, unless it is empty.
pub fn is_compact(setting: &str, opt_level: &str, pointer_width: &str) -> Result<bool, String> {
    match setting.trim().to_ascii_lowercase().as_str() {
        "compact" => Ok(true),
        "full" => Ok(false),
        "" | "auto" => Ok(matches!(opt_level, "s" | "z") || pointer_width == "16"),
        _ => Err("the engine must be one of full, compact and auto".to_owned()),
    }
}
