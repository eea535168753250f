//! Measuring one cell: a pattern, a type and a size.

use crate::calls::Calls;
use common::heap::show_bytes;
use common::race::{Alias, Contender, Lens, checked_peak, each};
use gallop_sort::SliceExt;
use std::cell::Cell as Counter;
use std::cmp::Ordering;

pub const HEADER: &str = "
speed-   ---- ns per element -----   - comparisons/n -   -------- peak heap --------
    up   ours    std  glide  unst.    ours   std glide       ours       std     glide  cell";

/// Figures are in the order gallop_sort, std, glidesort, and for times then `sort_unstable`.
pub struct Cell {
    pub family: &'static str,
    pub name: String,
    pub nanos: [f64; 4],
    pub comparisons: Option<[f64; 3]>,
    pub peak_bytes: [usize; 3],
}

impl Cell {
    /// Sorts the parts of `batch`, and panics if the stable sorts disagree. `time` gives each
    /// contender's nanoseconds per element.
    pub fn measure<T: PartialEq>(
        family: &'static str,
        name: String,
        batch: &[T],
        lens: Lens<'_>,
        calls: impl Calls<T>,
        time: impl FnOnce(&mut Alias<'_, T>, &mut [Contender<'_, T>]) -> Vec<f64>,
    ) -> Cell {
        let mut contenders: [Contender<'_, T>; 4] = [
            &mut each(|v| calls.gallop(v)),
            &mut each(|v| calls.std(v)),
            &mut each(|v| calls.glidesort(v)),
            &mut each(|v| calls.unstable(v)),
        ];
        let mut alias = Alias::new(batch);
        let expected = alias.fresh();
        contenders[1](expected, lens);
        let peak_bytes = [0, 1, 2].map(|who| {
            checked_peak(batch, lens, expected, contenders[who])
                .unwrap_or_else(|| panic!("{name}: wrong order"))
        });
        let nanos = time(&mut alias, &mut contenders).try_into().expect("four contenders");
        let comparisons =
            calls.comparator().map(|compare| comparisons_per_element(&mut alias, lens, &compare));
        Cell { family, name, nanos, comparisons, peak_bytes }
    }

    /// The faster peer's time over ours.
    pub fn speed_up(&self) -> f64 {
        let [ours, std, glide, _] = self.nanos;
        std.min(glide) / ours
    }

    pub fn row(&self) -> String {
        let nanos =
            self.nanos.map(|ns| format!("{ns:7.*}", if ns < 100.0 { 2 } else { 0 })).concat();
        let comparisons = self.comparisons.map_or_else(
            || "     -".repeat(3),
            |counts| counts.map(|count| format!("{count:6.2}")).concat(),
        );
        let heap = self.peak_bytes.map(|bytes| format!("{:>10}", show_bytes(bytes))).concat();
        format!(
            "{:6.2}{nanos}  {comparisons} {heap}  {}/{}",
            self.speed_up(),
            self.family,
            self.name
        )
    }
}

fn comparisons_per_element<T>(
    alias: &mut Alias<'_, T>,
    lens: Lens<'_>,
    compare: &dyn Fn(&T, &T) -> Ordering,
) -> [f64; 3] {
    let count = Counter::new(0u64);
    let counting: &dyn Fn(&T, &T) -> Ordering = &|a, b| {
        count.set(count.get() + 1);
        compare(a, b)
    };
    let contenders: [Contender<'_, T>; 3] = [
        &mut each(|v| v.gallop_sort_by(counting)),
        &mut each(|v| v.sort_by(counting)),
        &mut each(|v| glidesort::sort_by(v, counting)),
    ];
    contenders.map(|contender| {
        let batch = alias.fresh();
        contender(batch, lens);
        count.take() as f64 / batch.len() as f64
    })
}
