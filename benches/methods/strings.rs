//! Sorting `String`s by their bytes.

use crate::{Report, race};
use common::patterns::Rng;
use common::race::{Contender, each, variation_len, variations};
use common::table::{self, Table};
use gallop_sort::SliceExt;
use std::path::{Path, PathBuf};

const WORDS: &str = "/usr/share/dict/american-english";

pub fn bytes(tables: &[String]) -> Result<(), String> {
    let mut report = Report::new("gallop_sort_by_bytes on Strings, beside std's sort");
    let mut cell = |name: &str, keys: &[&str]| {
        if keys.is_empty() {
            return;
        }
        let len = variation_len(keys.len());
        let keys: Vec<String> =
            variations(keys, &mut Rng(5)).into_iter().map(str::to_owned).collect();
        let sorts: &mut [Contender<'_, String>] =
            &mut [&mut each(|v| v.gallop_sort_by_bytes(String::as_bytes)), &mut each(|v| v.sort())];
        report.cell(name, &race(&keys, len, len, sorts));
    };
    let mut rng = Rng(4);
    match std::fs::read_to_string(WORDS) {
        Ok(text) => {
            let mut words: Vec<&str> = text.lines().collect();
            cell("words/as_shipped", &words);
            rng.shuffle(&mut words);
            cell("words/shuffled", &words);
        }
        Err(error) => println!("words: skipped. Install Debian's `wamerican` ({WORDS}: {error})"),
    }
    let paths = paths_below("/usr".into(), 100_000);
    let mut paths: Vec<&str> = paths.iter().filter_map(|path| path.to_str()).collect();
    cell("paths/as_listed", &paths);
    rng.shuffle(&mut paths);
    cell("paths/shuffled", &paths);
    let url =
        |_| format!("https://www.example.com/catalogue/items/{}/{:08x}", rng.below(300), rng.key());
    let urls: Vec<String> = (0..200_000).map(url).collect();
    cell("urls", &urls.iter().map(String::as_str).collect::<Vec<_>>());
    for path in tables.iter().map(Path::new) {
        let text = table::read(path)?;
        let (table, file) = (Table::parse_file(path, &text)?, path.file_stem().unwrap_or_default());
        for (column, title) in
            table.header.iter().enumerate().filter(|&(i, _)| table.numbers(i).is_none())
        {
            let fields: Vec<&str> = table.rows.iter().map(|row| row[column]).collect();
            cell(&format!("{}/{title}", file.display()), &fields);
        }
    }
    report.sum_up();
    Ok(())
}

/// About `most` paths, folder by folder.
fn paths_below(root: PathBuf, most: usize) -> Vec<PathBuf> {
    let (mut paths, mut folders) = (Vec::new(), vec![root]);
    while let Some(folder) = folders.pop().filter(|_| paths.len() < most) {
        for entry in folder.read_dir().into_iter().flatten().flatten() {
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                folders.push(entry.path());
            }
            paths.push(entry.path());
        }
    }
    paths
}
