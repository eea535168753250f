//! The cells that sort the columns of comma-separated files.

use crate::board::Board;
use crate::common::table::{self, Table};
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
        match table.numbers(column) {
            Some(numbers) => board.slice(
                FAMILY,
                format!("{file}/{title}/f64"),
                || numbers.into_iter().zip(0u32..).collect(),
                |a, b| a.0.total_cmp(&b.0),
            ),
            None => board.slice(
                FAMILY,
                format!("{file}/{title}/str"),
                || rows.iter().map(|row| row[column]).zip(0u32..).collect(),
                |a, b| a.0.cmp(b.0),
            ),
        }
    }
    for first in (0..header.len() - 1).step_by(3) {
        let fields = |&row: &u32| (rows[row as usize][first], rows[row as usize][first + 1]);
        board.slice(
            FAMILY,
            format!("{file}/{}+{}/row", header[first], header[first + 1]),
            || (0..rows.len().min(NUMBERED_ROWS) as u32).collect(),
            |a, b| fields(a).cmp(&fields(b)),
        );
    }
}
