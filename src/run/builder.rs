//! Choosing, for each run, the method that suits the data at that spot.

use super::grid::Grid;
use super::{chunk, evidence, extend, group, natural_run, strays};
use crate::prefetch::prefetch;
use crate::scratch::Scratch;
use crate::tuning::{
    FIRST_CHUNK, GROUP_PAUSE, LONG_RUN, MIN_MEAN_RUN, MIN_RUN, MIN_STRETCH, PREFETCH_FROM_BYTES,
    SURE_RUN, TIE_PROBES, chunk_len, is_large,
};

/// What the runs so far suggest about the next.
pub struct Builder {
    /// The length of the natural run at the start, which the caller has found.
    first_run: usize,
    grid: Grid,
    /// Chunks are short just after ordered data, lest they swallow the next long run.
    chunk_limit: usize,
    /// A moving average of the runs that were found, whether they were used or not.
    mean_run: usize,
    /// Whether the last run had elements that were far from their place.
    has_strays: bool,
    /// Whether the last run showed many equal keys, or few dual runs.
    repetitive: bool,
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
            has_strays: false,
            repetitive: false,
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
        if may_group
            && (self.repetitive
                || match natural {
                    MIN_RUN.. => evidence::is_mostly_one_key(&v[..natural], is_less),
                    _ => start == 0 && evidence::sample_is_repetitive(v, is_less),
                })
        {
            match self.group(v, start, scratch, is_less) {
                Some(0) => return self.sort_chunk(v, start, scratch, is_less),
                Some(len) => return len,
                None => {}
            }
        }
        let mut len = natural;
        if self.has_strays && natural >= 2 {
            (len, self.has_strays) = strays::extend(v, natural, scratch, is_less);
        } else if const { !is_large::<T>() }
            && natural < LONG_RUN
            && evidence::looks_ordered(v, is_less)
        {
            (len, self.has_strays) = extend::extend(v, natural, is_less);
        }
        self.mean_run = (3 * self.mean_run + len.min(2 * SURE_RUN)) / 4;
        if len >= SURE_RUN || (len >= MIN_RUN && self.mean_run >= MIN_MEAN_RUN) {
            (self.chunk_limit, self.repetitive) = (FIRST_CHUNK, false);
            return len;
        }
        self.sort_chunk(v, start, scratch, is_less)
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
            (self.repetitive, self.group_from) = (false, start + GROUP_PAUSE);
            return None;
        }
        let grouped = group::group(&mut v[..len], buffer, is_less);
        self.repetitive = grouped.paid;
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
        let few_dual_runs = chunk::sort_any(run, scratch.get(len), is_less);
        if stretch >= MIN_STRETCH && len >= 2 * TIE_PROBES {
            self.repetitive = few_dual_runs || evidence::promises_copies(run, stretch, is_less);
        }
        len
    }
}
