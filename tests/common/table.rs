//! Reading a user's comma-separated file.

use super::text;
use std::path::Path;

/// The text of a file, with one kind of line end. An 8-bit code page keeps its byte order.
pub fn read(path: &Path) -> Result<String, String> {
    let text = text::read(path)?.lines.join(&b'\n');
    Ok(String::from_utf8(text)
        .unwrap_or_else(|text| text.as_bytes().iter().copied().map(char::from).collect()))
}

/// A header, and rows of as many fields. Fields point into the text, so quotes within them stay
/// doubled.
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

    /// Skips rows with nothing in them.
    pub fn parse(text: &'a str) -> Result<Table<'a>, String> {
        let (mut rest, mut rows) = (text, Vec::<Vec<&str>>::new());
        while !rest.is_empty() {
            let before = &text[..text.len() - rest.len()];
            let line = || before.matches('\n').count() + 1;
            let row = take_row(&mut rest).ok_or_else(|| {
                format!("line {} has a quote that does not end its field", line())
            })?;
            match (rows.first(), &row[..]) {
                _ if row.iter().all(|field| field.is_empty()) => {}
                (None, [only]) if only.contains([';', '\t', '|']) => {
                    return Err(format!(
                        "line {} is not a header with commas between its names",
                        line()
                    ));
                }
                (Some(header), _) if header.len() != row.len() => {
                    let (found, wanted) = (row.len(), header.len());
                    return Err(format!(
                        "line {} has {found} fields, but the header has {wanted}",
                        line()
                    ));
                }
                _ => rows.push(row),
            }
        }
        if rows.len() < 3 {
            return Err("it needs a header and at least two rows".to_owned());
        }
        Ok(Table { header: rows.remove(0), rows })
    }

    /// A column as numbers, with infinity for the rest, if three quarters of it are numbers.
    /// NaN goes with the rest: it equals nothing, so a sorted result could not be checked.
    pub fn numbers(&self, column: usize) -> Option<Vec<f64>> {
        let parsed = || self.rows.iter().map(|row| row[column].parse::<f64>());
        (4 * parsed().flatten().count() >= 3 * self.rows.len()).then(|| {
            parsed().map(|n| n.ok().filter(|n| !n.is_nan()).unwrap_or(f64::INFINITY)).collect()
        })
    }
}

fn take_row<'a>(rest: &mut &'a str) -> Option<Vec<&'a str>> {
    let mut row = Vec::new();
    loop {
        let (field, after) = match rest.trim_start_matches(' ').strip_prefix('"') {
            Some(quoted) => {
                let mut end = quoted.find('"')?;
                while quoted[end + 1..].starts_with('"') {
                    end += 2 + quoted[end + 2..].find('"')?;
                }
                (&quoted[..end], quoted[end + 1..].trim_start_matches(' '))
            }
            None => rest.split_at(rest.find([',', '\n']).unwrap_or(rest.len())),
        };
        row.push(field.trim());
        *rest = after.get(1..).unwrap_or("");
        match after.chars().next() {
            Some(',') => {}
            Some('\n') | None => return Some(row),
            Some(_) => return None,
        }
    }
}
