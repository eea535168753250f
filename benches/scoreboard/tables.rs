//! The cells that sort the columns of comma-separated files.

use crate::board::Board;
use crate::calls::{Columns, Key};
use crate::generated::by_key;
use common::race::Lens;
use common::table::{self, Table};
use gallop_sort::SliceExt;
use std::cell::LazyCell;
use std::cmp::Ordering;
use std::path::PathBuf;

const FAMILY: &str = "tables";

/// How many rows are sorted through their numbers.
const NUMBERED_ROWS: usize = 60_000;

/// The rows of a shorter table stay in the cache, and are not timed whole.
const MIN_WHOLE_ROWS: usize = 50_000;

/// A long table is also sorted by lists of columns in pieces of so many rows.
const PIECE_ROWS: usize = 3_000;

pub fn run(board: &mut Board<'_>, paths: &[PathBuf]) -> Result<(), String> {
    for path in paths {
        let text = table::read(path)?;
        let table = Table::parse_file(path, &text)?;
        let file = path.file_stem().unwrap_or_default().to_string_lossy();
        cells(board, &file, &table);
        whole_rows(board, &file, &table);
    }
    Ok(())
}

fn cells(board: &mut Board<'_>, file: &str, table: &Table<'_>) {
    let Table { header, rows } = table;
    for (column, title) in header.iter().enumerate() {
        let Some(numbers) = table.numbers(column) else {
            let fields = with_row_numbers(rows.iter().map(|row| row[column]));
            board.slice((FAMILY, format!("{file}/{title}/str")), by_key, &fields);
            continue;
        };
        let by_float = |a: &(f64, u32), b: &(f64, u32)| a.0.total_cmp(&b.0);
        let floats = with_row_numbers(numbers.iter().copied());
        board.slice((FAMILY, format!("{file}/{title}/f64")), by_float, &floats);
        // A missing number is infinite, and so becomes `i64::MAX`.
        let hundredths = with_row_numbers(numbers.iter().map(|x| (x * 100.0).round() as i64));
        let name = ("numbers_tables", format!("{file}/{title}/i64"));
        board.slice(name, Key(|row: &(i64, u32)| row.0), &hundredths);
    }
    let numbered: Vec<u32> = (0..rows.len().min(NUMBERED_ROWS) as u32).collect();
    for first in (0..header.len() - 1).step_by(3) {
        let fields = |&row: &u32| (rows[row as usize][first], rows[row as usize][first + 1]);
        let name = format!("{file}/{}+{}/row", header[first], header[first + 1]);
        board.slice((FAMILY, name), |a: &u32, b: &u32| fields(a).cmp(&fields(b)), &numbered);
    }
}

/// A row as the `csv` crate holds it: the bytes of all its fields, and where each ends.
#[derive(PartialEq)]
struct Row {
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl Row {
    fn new(fields: &[&str]) -> Box<Row> {
        let mut end = 0;
        let ends = fields.iter().map(|field| {
            end += field.len();
            end
        });
        Box::new(Row { bytes: fields.concat().into_bytes(), ends: ends.collect() })
    }

    fn field(&self, column: usize) -> &[u8] {
        let start = column.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.bytes[start..self.ends[column]]
    }
}

/// Sorts the rows themselves, by the bytes of every other column and of some lists of columns.
fn whole_rows(board: &mut Board<'_>, file: &str, Table { header, rows }: &Table<'_>) {
    if rows.len() < MIN_WHOLE_ROWS {
        return;
    }
    // They are made once, since rows that were made after others had been freed would be scattered.
    let boxed = LazyCell::new(|| Vec::from_iter(rows.iter().map(|fields| Row::new(fields))));
    for (column, title) in header.iter().enumerate().skip(1).step_by(2) {
        let compare = |a: &&Row, b: &&Row| a.field(column).cmp(b.field(column));
        board.batch(("rows", format!("{file}/{title}")), Lens::Each(rows.len()), compare, || {
            boxed.iter().map(|row| &**row).collect()
        });
    }
    for (name, list) in lists(header) {
        let sort = |v: &mut [&Row]| {
            let columns =
                v.gallop_columns().by_fields(&list, |row, column| row.field(column.index));
            columns.descending_if(|column| column.descends).sort()
        };
        let compare = |a: &&Row, b: &&Row| {
            let mut answers = list.iter().map(|&OrderBy { index, descends }| {
                let answer = a.field(index).cmp(b.field(index));
                if descends { answer.reverse() } else { answer }
            });
            answers.find(|answer| answer.is_ne()).unwrap_or(Ordering::Equal)
        };
        for len in [PIECE_ROWS, rows.len()] {
            board.batch(
                ("listed", format!("{file}/{name}/{len}")),
                Lens::Each(len),
                Columns(sort, compare),
                || boxed[..rows.len() / len * len].iter().map(|row| &**row).collect(),
            );
        }
    }
}

struct OrderBy {
    index: usize,
    descends: bool,
}

/// The lists of columns to sort by: all of them, and two lists of the flights' if the table has those. A `-` descends.
fn lists(header: &[&str]) -> Vec<(&'static str, Vec<OrderBy>)> {
    let column = |title: &str| {
        let index = header.iter().position(|each| *each == title.trim_start_matches('-'))?;
        Some(OrderBy { index, descends: title.starts_with('-') })
    };
    let named = ["carrier+dest+tailnum", "origin+-time_hour"]
        .into_iter()
        .filter_map(|name| Some((name, name.split('+').map(column).collect::<Option<_>>()?)));
    let all = (0..header.len()).map(|index| OrderBy { index, descends: false });
    named.chain([("all", all.collect())]).collect()
}

fn with_row_numbers<K>(keys: impl Iterator<Item = K>) -> Vec<(K, u32)> {
    keys.zip(0..).collect()
}
