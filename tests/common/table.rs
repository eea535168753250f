//! Reading a user's comma-separated file, as RFC 4180 defines it.

use super::text;
use std::path::Path;

/// The text of a file, with one kind of line end. An 8-bit code page keeps its byte order.
pub fn read(path: &Path) -> Result<String, String> {
    let lines = text::read(path)?.lines;
    let text: Vec<u8> = lines.iter().flat_map(|line| line.iter().chain(b"\n")).copied().collect();
    Ok(String::from_utf8(text)
        .unwrap_or_else(|text| text.as_bytes().iter().copied().map(char::from).collect()))
}

/// A header, and rows of as many fields.
#[derive(Debug, PartialEq)]
pub struct Table<'a> {
    pub header: Vec<&'a str>,
    pub rows: Vec<Vec<&'a str>>,
}

impl<'a> Table<'a> {
    /// Like [`parse`](Self::parse), and names the file in an error.
    pub fn parse_file(path: &Path, text: &'a str) -> Result<Table<'a>, String> {
        Table::parse(text).map_err(|why| format!("cannot read {}: {why}", path.display()))
    }

    /// A blank line is a record of one empty field. It is skipped where the table has more columns.
    pub fn parse(text: &'a str) -> Result<Table<'a>, String> {
        let (mut rest, mut rows) = (text, Vec::<Vec<&str>>::new());
        while !rest.is_empty() {
            let (before, is_blank) = (&text[..text.len() - rest.len()], rest.starts_with('\n'));
            let complain = |why: &str| format!("line {} {why}", before.matches('\n').count() + 1);
            let row = take_row(&mut rest)
                .ok_or_else(|| complain("has a quote that does not end its field"))?;
            match rows.first().map(Vec::len) {
                None | Some(2..) if is_blank => continue,
                None => check_header(&row).map_err(|why| complain(&why))?,
                Some(wanted) if wanted != row.len() => {
                    let hint =
                        if rows.len() == 1 { "; if the file has a title, delete that" } else { "" };
                    return Err(complain(&format!(
                        "has {} fields, but the header has {wanted}{hint}",
                        row.len()
                    )));
                }
                Some(_) => {}
            }
            rows.push(row);
        }
        if rows.len() < 3 {
            return Err("it needs a header and at least two rows".to_owned());
        }
        Ok(Table { header: rows.remove(0), rows })
    }

    /// A column as numbers, with infinity for the rest, if three quarters of it are numbers.
    /// NaN goes with the rest: it equals nothing, so a sorted result could not be checked.
    pub fn numbers(&self, column: usize) -> Option<Vec<f64>> {
        let parsed = || self.rows.iter().map(|row| row[column].trim().parse::<f64>());
        (4 * parsed().flatten().count() >= 3 * self.rows.len()).then(|| {
            parsed().map(|n| n.ok().filter(|n| !n.is_nan()).unwrap_or(f64::INFINITY)).collect()
        })
    }
}

fn check_header(names: &[&str]) -> Result<(), String> {
    match names {
        [only] if only.contains([';', '\t', '|']) => {
            Err("is not a header with commas between its names".to_owned())
        }
        // A spreadsheet pads a title with as many empty fields as the table has columns.
        [first, others @ ..] if !others.is_empty() && others.iter().all(|name| name.is_empty()) => {
            Err(format!(
                "looks like a title ({first:?}) and not a header; delete the lines above the header"
            ))
        }
        _ => Ok(()),
    }
}

/// The contents of a quoted field. The rare one that holds a quote is copied, and lives on until the
/// benchmark ends.
fn unescape(quoted: &str) -> &str {
    if quoted.contains('"') { quoted.replace("\"\"", "\"").leak() } else { quoted }
}

/// Spaces belong to their field, except that they are tolerated around a quoted one.
fn take_row<'a>(rest: &mut &'a str) -> Option<Vec<&'a str>> {
    let mut row = Vec::new();
    loop {
        let (field, after) = match rest.trim_start_matches(' ').strip_prefix('"') {
            Some(quoted) => {
                let mut end = quoted.find('"')?;
                while quoted[end + 1..].starts_with('"') {
                    end += 2 + quoted[end + 2..].find('"')?;
                }
                (unescape(&quoted[..end]), quoted[end + 1..].trim_start_matches(' '))
            }
            None => rest.split_at(rest.find([',', '\n']).unwrap_or(rest.len())),
        };
        row.push(field);
        *rest = after.get(1..).unwrap_or("");
        match after.chars().next() {
            Some(',') => {}
            Some('\n') | None => return Some(row),
            Some(_) => return None,
        }
    }
}
