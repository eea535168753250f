//! Cache sizes by target, and the syntax that overrides them.

use std::ops::RangeInclusive;

const KIB: u32 = 1 << 10;
const MIB: u32 = 1 << 20;

/// What one core can count on, in bytes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cache {
    pub l1: u32,
    pub l2: u32,
    pub line: u32,
}

impl Cache {
    /// What a typical core of a target has. Some have less, such as the 256K of L2 of many Intel
    /// cores and the 32K of L1 of many Cortex-A53 and A55, which costs them some speed.
    pub fn of_target(arch: &str, vendor: &str) -> Cache {
        match (arch, vendor) {
            ("x86_64", _) => Cache { l1: 32 * KIB, l2: 512 * KIB, line: 64 },
            ("aarch64", "apple") => Cache { l1: 128 * KIB, l2: 4 * MIB, line: 128 },
            ("aarch64" | "arm64ec", _) => Cache { l1: 64 * KIB, l2: 512 * KIB, line: 64 },
            _ => Cache { l1: 16 * KIB, l2: 128 * KIB, line: 32 },
        }
    }

    /// Applies a setting such as `l1=48K,l2=2M,line=64`, in which every part is optional.
    pub fn overridden_by(mut self, setting: &str) -> Result<Cache, String> {
        for part in setting.split(',').map(str::trim).filter(|part| !part.is_empty()) {
            let (name, value) = part.split_once('=').ok_or(format!("`{part}` is not NAME=SIZE"))?;
            let (field, allowed): (&mut u32, RangeInclusive<u32>) =
                match name.trim().to_ascii_lowercase().as_str() {
                    "l1" => (&mut self.l1, KIB..=16 * MIB),
                    "l2" => (&mut self.l2, KIB..=1024 * MIB),
                    "line" => (&mut self.line, 16..=512),
                    _ => return Err(format!("`{name}` is not one of l1, l2 and line")),
                };
            *field = parse_size(value).filter(|size| allowed.contains(size)).ok_or(format!(
                "{name} must be a size from {} to {} bytes, not `{value}`",
                allowed.start(),
                allowed.end()
            ))?;
        }
        if !self.line.is_power_of_two() {
            return Err(format!("line must be a power of two, not {}", self.line));
        }
        if self.l2 < self.l1 {
            return Err(format!("l2 ({} bytes) is smaller than l1 ({} bytes)", self.l2, self.l1));
        }
        Ok(self)
    }
}

fn parse_size(text: &str) -> Option<u32> {
    let text = text.trim().to_ascii_lowercase();
    let digits = text.trim_end_matches(char::is_alphabetic);
    let unit = match &text[digits.len()..] {
        "" | "b" => 1,
        "k" | "kb" | "kib" => KIB,
        "m" | "mb" | "mib" => MIB,
        _ => return None,
    };
    digits.trim().parse::<u32>().ok()?.checked_mul(unit)
}
