//! Choosing cells, running them, and summing them up by family.

use crate::calls::Calls;
use crate::cell::{Cell, HEADER};
use crate::options::Options;
use common::patterns::{Rng, generate};
use common::race::{Lens, geometric_mean, inputs_per_batch, times, variation_len, variations};
use std::time::Duration;

pub struct Board<'a> {
    pub options: &'a Options,
    cells: Vec<Cell>,
}

pub struct Summary<'a> {
    pub family: &'static str,
    pub cells: Vec<&'a Cell>,
    pub mean: f64,
    /// The worst cell; of the drawn ones, that at the 2nd percentile.
    pub worst: &'a Cell,
}

impl<'a> Board<'a> {
    pub fn new(options: &'a Options) -> Self {
        Board { options, cells: Vec::new() }
    }

    pub fn wants(&self, family: &str, name: &str) -> bool {
        let path = format!("{family}/{name}/");
        let matches = |filter: &String| filter.split(',').any(|choice| path.contains(choice));
        self.options.filters.iter().all(matches)
    }

    pub fn rng(&self, len: usize) -> Rng {
        Rng(self.options.seed << 32 ^ len as u64)
    }

    /// Prints a cell as soon as it is measured, which is the progress display.
    pub fn record(&mut self, cell: Cell) {
        if self.cells.is_empty() {
            println!("{HEADER}");
        }
        println!("{}", cell.row());
        self.cells.push(cell);
    }

    /// Runs a cell that sorts the parts of a batch.
    pub fn batch<T: PartialEq>(
        &mut self,
        (family, name): (&'static str, String),
        lens: Lens<'_>,
        calls: impl Calls<T>,
        make: impl FnOnce() -> Vec<T>,
    ) {
        if self.wants(family, &name) {
            let (batch, budget) = (make(), Duration::from_millis(self.options.millis));
            self.record(Cell::measure(family, name, &batch, lens, calls, |_, sorts| {
                times(&batch, lens, budget, sorts)
            }));
        }
    }

    /// Runs a cell that sorts one given input, and if that is short, its variations.
    pub fn slice<T: PartialEq + Clone>(
        &mut self,
        (family, name): (&'static str, String),
        calls: impl Calls<T>,
        input: &[T],
    ) {
        let (len, mut rng) = (variation_len(input.len()), self.rng(input.len()));
        self.batch((family, name), Lens::Each(len), calls, || variations(input, &mut rng));
    }

    /// Runs each pattern at each size, on elements made from a key and a position.
    pub fn run<T: PartialEq>(
        &mut self,
        (family, patterns): (&'static str, &[&str]),
        (type_name, sizes): (&str, &[usize]),
        make: impl Fn(u64, u64) -> T,
        calls: impl Calls<T>,
    ) {
        for pattern in patterns {
            for &len in sizes {
                let (name, mut rng) = (format!("{pattern}/{type_name}/{len}"), self.rng(len));
                self.batch((family, name), Lens::Each(len), calls, || {
                    let keys =
                        (0..inputs_per_batch(len)).flat_map(|_| generate(pattern, len, &mut rng));
                    keys.zip(0..).map(|(key, i)| make(key, i)).collect()
                });
            }
        }
    }

    /// Runs a cell at each size, on inputs that `make` draws for a length.
    pub fn inputs<T: PartialEq>(
        &mut self,
        (family, name): (&'static str, &str),
        sizes: &[usize],
        calls: impl Calls<T>,
        mut make: impl FnMut(usize, &mut Rng) -> Vec<T>,
    ) {
        for &len in sizes {
            let mut rng = self.rng(len);
            self.batch((family, format!("{name}/{len}")), Lens::Each(len), calls, || {
                (0..inputs_per_batch(len)).flat_map(|_| make(len, &mut rng)).collect()
            });
        }
    }

    /// Like [`inputs`](Self::inputs), where `make` draws each element on its own, given the slice's length.
    pub fn elements<T: PartialEq>(
        &mut self,
        name: (&'static str, &str),
        sizes: &[usize],
        calls: impl Calls<T>,
        make: impl Fn(u64, &mut Rng) -> T,
    ) {
        self.inputs(name, sizes, calls, |len, rng| {
            (0..len).map(|_| make(len as u64, rng)).collect()
        });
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
            let mut ranked = cells.clone();
            ranked.sort_by(|a, b| a.speed_up().total_cmp(&b.speed_up()));
            let worst = ranked[if family.ends_with("drawn") { ranked.len() / 50 } else { 0 }];
            let mean = geometric_mean(cells.iter().map(|cell| cell.speed_up()));
            Summary { family, mean, worst, cells }
        };
        families.into_iter().map(summarise).collect()
    }

    pub fn print_summary(&self) -> Result<(), String> {
        if self.cells.is_empty() {
            return Err(format!("no cell matches {:?}; try --help", self.options.filters));
        }
        println!(
            "\nfamily            cells  losing   mean  vs std  vs unstable  worst (drawn: 2nd percentile)"
        );
        for Summary { family, cells, mean, worst } in self.summaries() {
            let losing = cells.iter().filter(|cell| cell.speed_up() < 0.995).count();
            let [std, unstable] = [1, 3].map(|peer| {
                geometric_mean(cells.iter().map(|cell| cell.nanos[peer] / cell.nanos[0]))
            });
            let (count, least) = (cells.len(), worst.speed_up());
            println!(
                "{family:<18}{count:5}{losing:8}{mean:7.2}{std:8.2}{unstable:13.2}{least:7.2}  {}",
                worst.name
            );
        }
        Ok(())
    }
}
