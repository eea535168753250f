//! Turning the input into runs, each by the method that suits the data at that spot.

mod chunk;
mod detect;
mod extend;
mod grid;
mod group;
mod parts;
mod ranks;
mod short;

pub use detect::natural_run;
pub use short::sort as sort_short;

use crate::moves::swap_if;
use crate::prefetch::prefetch;
use crate::scratch::Scratch;
use crate::tuning::{
    FIRST_CHUNK, LONG_RUN, MAX_SAMPLE, MIN_COPIES, MIN_MEAN_RUN, MIN_RUN, MIN_STRETCH,
    PREFETCH_FROM_BYTES, SURE_RUN, TIE_PROBES, chunk_len, is_large,
};
use core::mem::MaybeUninit;
use grid::Grid;

/// Sorts up to `MAX_CHUNK` elements that are presumed to be in no order. Returns whether it saw that
/// they had few dual runs.
#[inline(never)]
fn sort_piece<T>(
    v: &mut [T],
    buffer: &mut [MaybeUninit<T>],
    is_less: &mut impl FnMut(&T, &T) -> bool,
) -> bool {
    if v.len() >= ranks::MIN_LEN {
        return chunk::sort(v, buffer, is_less);
    }
    for high in [1, 2, 1].into_iter().take((2 * v.len()).saturating_sub(3)) {
        swap_if(is_less(&v[high], &v[high - 1]), v, high - 1, high);
    }
    false
}

/// What the runs so far suggest about the next.
pub struct Builder {
    /// The length of the natural run at the start, which the caller has found.
    first_run: usize,
    grid: Grid,
    /// Chunks are short just after ordered data, lest they swallow the next long run.
    chunk_limit: usize,
    /// A moving average of the runs that were found, whether they were used or not.
    mean_run: usize,
    /// Whether the last run showed many equal keys.
    duplicates: bool,
    /// Grouping has failed, and is not tried before this position.
    group_from: usize,
}

impl Builder {
    pub fn new<T>(len: usize, first_run: usize) -> Builder {
        let grid = Grid::new(len, chunk_len::<T>());
        Builder {
            first_run,
            grid,
            chunk_limit: chunk_len::<T>(),
            mean_run: 2 * MIN_MEAN_RUN,
            duplicates: false,
            group_from: 0,
        }
    }

    /// Sorts a non-empty prefix of `v[start..]` and returns its length.
    #[inline(always)]
    pub fn build<T>(
        &mut self,
        v: &mut [T],
        start: usize,
        scratch: &mut Scratch<'_>,
        is_less: &mut impl FnMut(&T, &T) -> bool,
    ) -> usize {
        let v = &mut v[start..];
        let natural = if start == 0 { self.first_run } else { natural_run(v, is_less) };
        if natural == v.len() {
            return natural;
        }
        let may_group = natural < MIN_STRETCH
            && start >= self.group_from
            && v.len().min(scratch.potential::<T>()) >= MIN_STRETCH;
        if may_group && self.sees_duplicates(v, start, natural, is_less) {
            let grouped = self.group(v, start, scratch, is_less);
            match grouped {
                Some(0) => return self.sort_chunk(v, start, scratch, is_less),
                Some(len) => return len,
                None => {}
            }
        }
        let mut len = natural;
        if const { !is_large::<T>() } && natural < LONG_RUN && extend::looks_ordered(v, is_less) {
            len = extend::extend(v, natural, is_less);
        }
        self.mean_run = (3 * self.mean_run + len.min(2 * SURE_RUN)) / 4;
        if len >= SURE_RUN || (len >= MIN_RUN && self.mean_run >= MIN_MEAN_RUN) {
            (self.chunk_limit, self.duplicates) = (FIRST_CHUNK, false);
            return len;
        }
        self.sort_chunk(v, start, scratch, is_less)
    }

    /// Whether there is evidence of many equal keys at `v`, which starts with a short natural run.
    fn sees_duplicates<T>(
        &self,
        v: &[T],
        start: usize,
        natural: usize,
        is_less: &mut impl FnMut(&T, &T) -> bool,
    ) -> bool {
        self.duplicates
            || (natural >= MIN_RUN && !is_less(&v[0], &v[natural - 3]))
            || (natural < MIN_RUN
                && start == 0
                && chunk::is_repetitive(
                    &v[..(v.len() / 16).clamp(MAX_SAMPLE / 2, MAX_SAMPLE)],
                    is_less,
                ))
    }

    /// Groups a stretch, and returns how much of it is sorted; or `None`, leaving `v` untouched, if
    /// there is no stretch worth it.
    fn group<T>(
        &mut self,
        v: &mut [T],
        start: usize,
        scratch: &mut Scratch<'_>,
        is_less: &mut impl FnMut(&T, &T) -> bool,
    ) -> Option<usize> {
        // Equal stretches keep the merges above them balanced.
        let most = v.len().div_ceil(v.len().div_ceil(scratch.potential::<T>()));
        let wanted = group::unordered_len(&v[..most], is_less);
        let buffer = scratch.get(wanted);
        let len = wanted.min(buffer.len());
        if len < MIN_STRETCH {
            (self.duplicates, self.group_from) = (false, start + 8 * MIN_STRETCH);
            return None;
        }
        let grouped = group::group(&mut v[..len], buffer, is_less);
        self.duplicates = grouped.paid;
        if !grouped.paid {
            self.group_from = (start + len).saturating_add(len);
        }
        Some(grouped.sorted)
    }

    fn sort_chunk<T>(
        &mut self,
        v: &mut [T],
        start: usize,
        scratch: &mut Scratch<'_>,
        is_less: &mut impl FnMut(&T, &T) -> bool,
    ) -> usize {
        // An even length ranks faster.
        let len = (self.grid.cell_end(start) - start).min(self.chunk_limit);
        let len = (len + len % 2).min(v.len());
        self.chunk_limit = (2 * self.chunk_limit).min(chunk_len::<T>());
        let stretch = (v.len() - len).min(scratch.potential::<T>());
        if size_of_val(v) > PREFETCH_FROM_BYTES {
            // Ranking reads a chunk in no order that the processor could follow.
            prefetch(v[len..].as_ptr(), len);
        }
        let run = &mut v[..len];
        let few_dual_runs = sort_piece(run, scratch.get(len), is_less);
        if stretch >= MIN_STRETCH && len >= 2 * TIE_PROBES {
            self.duplicates = few_dual_runs || promises_copies(run, stretch, is_less);
        }
        len
    }
}

/// Whether the ties in a sorted `run` suggest that each key has `MIN_COPIES` in a stretch of that length.
#[inline(always)]
fn promises_copies<T>(run: &[T], stretch: usize, is_less: &mut impl FnMut(&T, &T) -> bool) -> bool {
    // A few probes rule out most data. Only the rest pays for a better estimate.
    [TIE_PROBES, (4 * TIE_PROBES).min(run.len() / 2)].into_iter().all(|probes| {
        let pairs = run.chunks_exact(run.len() / probes).take(probes);
        let ties = pairs.filter(|pair| !is_less(&pair[0], &pair[1])).count();
        // With k keys, about len / 2k of the neighbours in the run are equal.
        ties >= 2
            && (ties.saturating_mul(2 * (stretch / run.len())) >= MIN_COPIES * probes
                || 4 * ties >= 3 * probes)
    })
}
