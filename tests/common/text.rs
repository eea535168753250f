//! Reading a user's text file as lines, whatever wrote it.

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

/// A file's name and encoding, and its lines.
pub type Titled = (String, Vec<Vec<u8>>);

/// The `main` of an example that takes an optional file. Any failure is one line and a failing
/// exit.
pub fn run_example(
    name: &str,
    report: impl FnOnce(Option<Titled>, &mut dyn Write) -> io::Result<()>,
) -> ExitCode {
    let fail = |why: String| exit_with(name, Err(why));
    let args: Vec<_> = std::env::args_os().skip(1).collect();
    let file = match &args[..] {
        [] => None,
        [flag] if flag == "--help" || flag == "-h" => {
            println!("usage: {name} [FILE]\nSorts the lines of FILE, or else generated samples.");
            return ExitCode::SUCCESS;
        }
        [path] => match read(Path::new(path)) {
            Ok(text) => Some((format!("{} ({})", path.display(), text.encoding), text.lines)),
            Err(why) => return fail(why),
        },
        _ => return fail(format!("expected one FILE at most, not {}", args.len())),
    };
    if cfg!(debug_assertions) {
        eprintln!("{name}: this is a debug build; add --release for real speed");
    }
    match report(file, &mut io::stdout()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => fail(error.to_string()),
        _ => ExitCode::SUCCESS,
    }
}

/// The end of a program, which prints any error as one line.
pub fn exit_with(name: &str, outcome: Result<(), String>) -> ExitCode {
    let Err(why) = outcome else { return ExitCode::SUCCESS };
    eprintln!("{name}: {why}");
    ExitCode::FAILURE
}

pub struct Text {
    /// The lines without their ends. They are UTF-8, unless the file has an 8-bit code page:
    /// nothing in a file says which one, so its bytes are kept as they are.
    pub lines: Vec<Vec<u8>>,
    pub encoding: &'static str,
}

/// The lines of a file, or one line that says why there are none.
pub fn read(path: &Path) -> Result<Text, String> {
    let bytes = std::fs::read(path).map_err(|error| error.to_string());
    bytes
        .and_then(|bytes| decode(&bytes))
        .map_err(|why| format!("cannot read {}: {why}", path.display()))
}

pub fn decode(bytes: &[u8]) -> Result<Text, String> {
    let (encoding, text) = match bytes {
        [0xff, 0xfe, 0, 0, rest @ ..] => ("UTF-32LE", from_utf32(rest, u32::from_le_bytes)?),
        [0, 0, 0xfe, 0xff, rest @ ..] => ("UTF-32BE", from_utf32(rest, u32::from_be_bytes)?),
        [0xff, 0xfe, rest @ ..] => ("UTF-16LE", from_utf16(rest, u16::from_le_bytes)?),
        [0xfe, 0xff, rest @ ..] => ("UTF-16BE", from_utf16(rest, u16::from_be_bytes)?),
        _ => match unmarked_utf16(bytes) {
            Some(0) => ("UTF-16BE", from_utf16(bytes, u16::from_be_bytes)?),
            Some(_) => ("UTF-16LE", from_utf16(bytes, u16::from_le_bytes)?),
            None => {
                let text = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
                let is_utf8 = std::str::from_utf8(text).is_ok();
                (if is_utf8 { "UTF-8" } else { "8-bit, in byte order" }, text.to_vec())
            }
        },
    };
    Ok(Text { lines: split_lines(&text), encoding })
}

/// UTF-16 without a byte-order mark shows by the zero halves of its ASCII characters. Returns which
/// byte of a pair is the high one.
fn unmarked_utf16(bytes: &[u8]) -> Option<usize> {
    let zeros = |half: usize| bytes.iter().skip(half).step_by(2).filter(|&&byte| byte == 0).count();
    let high = usize::from(zeros(1) > zeros(0));
    let line_ends = |byte: &u8| matches!(byte, b'\n' | b'\r');
    let has_wide_line_end =
        bytes.chunks_exact(2).any(|pair| pair[high] == 0 && line_ends(&pair[1 - high]));
    let is_lopsided = bytes.len().is_multiple_of(2) && zeros(high) > 2 * zeros(1 - high);
    (is_lopsided && (has_wide_line_end || 4 * zeros(high) >= bytes.len())).then_some(high)
}

fn units<const N: usize, U>(
    bytes: &[u8],
    unit: fn([u8; N]) -> U,
) -> Result<impl Iterator<Item = U>, String> {
    match bytes.as_chunks::<N>() {
        (whole, []) => Ok(whole.iter().copied().map(unit)),
        _ => Err(format!("it is UTF-{} but ends in the middle of a character", 8 * N)),
    }
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Vec<u8>, String> {
    let text: Result<String, _> = char::decode_utf16(units(bytes, unit)?).collect();
    text.map(String::into_bytes).map_err(|error| format!("it is not valid UTF-16 ({error})"))
}

fn from_utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<Vec<u8>, String> {
    let text: Option<String> = units(bytes, unit)?.map(char::from_u32).collect();
    text.map(String::into_bytes).ok_or_else(|| "it is not valid UTF-32".to_owned())
}

/// Splits at LF, CRLF and CR. The last line need not have an end.
fn split_lines(mut text: &[u8]) -> Vec<Vec<u8>> {
    let mut lines = Vec::new();
    while !text.is_empty() {
        let end = text.iter().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(text.len());
        lines.push(text[..end].to_vec());
        text = match &text[end..] {
            [b'\r', b'\n', rest @ ..] | [_, rest @ ..] | rest @ [] => rest,
        };
    }
    lines
}
