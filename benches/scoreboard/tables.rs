//! The cells that sort the columns of comma-separated files.

use crate::board::Board;
use crate::calls::Key;
use crate::generated::by_key;
use common::table::{self, Table};
use std::path::PathBuf;

const FAMILY: &str = "tables";

/// How many rows are sorted through their numbers.
const NUMBERED_ROWS: usize = 60_000;

pub fn run(board: &mut Board<'_>, paths: &[PathBuf]) -> Result<(), String> {
    for path in paths {
        let text = table::read(path)?;
        let table = Table::parse_file(path, &text)?;
        cells(board, &path.file_stem().unwrap_or_default().to_string_lossy(), &table);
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

fn with_row_numbers<K>(keys: impl Iterator<Item = K>) -> Vec<(K, u32)> {
    keys.zip(0..).collect()
}
