//! Choosing cells, running them, and summing them up by family.

use crate::cell::{Cell, HEADER};
use crate::common::patterns::{Rng, generate};
use std::cmp::Ordering;

/// A timing covers this many elements or more, so that the branch predictor cannot learn them.
const BATCH: usize = 30_000;

pub struct Board {
    filters: Vec<String>,
    cells: Vec<Cell>,
}

pub struct Summary<'a> {
    pub family: &'static str,
    pub cells: Vec<&'a Cell>,
    pub mean: f64,
    pub worst: &'a Cell,
}

impl Board {
    /// A cell runs if `FAMILY/PATTERN/TYPE/SIZE/` contains all the filters. A filter may list
    /// alternatives, separated by commas.
    pub fn new(filters: Vec<String>) -> Board {
        Board { filters, cells: Vec::new() }
    }

    pub fn wants(&self, family: &str, name: &str) -> bool {
        let path = format!("{family}/{name}/");
        self.filters.iter().all(|filter| filter.split(',').any(|choice| path.contains(choice)))
    }

    /// Prints a cell as soon as it is measured, which is the progress display.
    pub fn record(&mut self, cell: Cell) {
        if self.cells.is_empty() {
            println!("{HEADER}");
        }
        println!("{}", cell.row());
        self.cells.push(cell);
    }

    /// Runs each pattern at each size, on elements made from a key and a position.
    pub fn run<T: PartialEq>(
        &mut self,
        (family, patterns): (&'static str, &[&str]),
        (type_name, sizes): (&str, &[usize]),
        make: impl Fn(u64, u64) -> T,
        compare: impl Fn(&T, &T) -> Ordering + Copy,
    ) {
        for pattern in patterns {
            for &len in sizes {
                let name = format!("{pattern}/{type_name}/{len}");
                if self.wants(family, &name) {
                    let mut rng = Rng(len as u64);
                    let keys =
                        (0..BATCH.div_ceil(len)).flat_map(|_| generate(pattern, len, &mut rng));
                    let batch: Vec<T> = keys.zip(0..).map(|(key, i)| make(key, i)).collect();
                    self.record(Cell::measure(family, name, &batch, len, compare));
                }
            }
        }
    }

    pub fn summaries(&self) -> Vec<Summary<'_>> {
        let mut families: Vec<&'static str> = Vec::new();
        for cell in &self.cells {
            if !families.contains(&cell.family) {
                families.push(cell.family);
            }
        }
        let summarise = |family: &'static str| {
            let cells: Vec<&Cell> =
                self.cells.iter().filter(|cell| cell.family == family).collect();
            let worst =
                *cells.iter().min_by(|a, b| a.speed_up().total_cmp(&b.speed_up())).expect("a cell");
            Summary { family, mean: geometric_mean(&cells, Cell::speed_up), worst, cells }
        };
        families.into_iter().map(summarise).collect()
    }

    pub fn print_summary(&self) {
        if self.cells.is_empty() {
            return println!("No cell of FAMILY/PATTERN/TYPE/SIZE/ matches {:?}.", self.filters);
        }
        println!("\nfamily      cells  losing   mean  vs unstable  worst");
        for Summary { family, cells, mean, worst } in self.summaries() {
            let losing = cells.iter().filter(|cell| cell.speed_up() < 0.995).count();
            let unstable = geometric_mean(&cells, |cell| cell.nanos[3] / cell.nanos[0]);
            let (count, least) = (cells.len(), worst.speed_up());
            println!(
                "{family:<12}{count:5}{losing:8}{mean:7.2}{unstable:13.2}{least:7.2}  {}",
                worst.name
            );
        }
    }
}

fn geometric_mean(cells: &[&Cell], figure: impl Fn(&Cell) -> f64) -> f64 {
    (cells.iter().map(|cell| figure(cell).ln()).sum::<f64>() / cells.len() as f64).exp()
}
