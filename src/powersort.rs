//! PowerSort's merge order (Munro and Wild, 2018). This module knows positions, not elements.

/// A source of adjacent runs, and the means to merge them.
pub trait Runs {
    /// Whatever describes a run.
    type Run: Copy + Default;

    /// Returns the non-empty run that begins at `start`, and where it ends.
    fn next(&mut self, start: usize) -> (Self::Run, usize);

    /// Merges two adjacent runs, the second of which ends at `end`.
    fn merge(&mut self, left: Self::Run, right: Self::Run, end: usize) -> Self::Run;
}

/// The midpoint of `start..end` as a fraction of `len`, rounded down to a word of binary digits.
///
/// The midpoints of two runs are at least 1/`len` apart, so they differ within these digits.
fn midpoint(start: usize, end: usize, len: usize) -> usize {
    if len as u64 <= u64::from(u32::MAX) {
        // A 64-bit division gives 32 digits, which is enough here and much cheaper.
        let digits = ((start as u64 + end as u64) << 31) / len as u64;
        (digits << 32 >> (64 - usize::BITS)) as usize
    } else {
        (((start as u128 + end as u128) << (usize::BITS - 1)) / len as u128) as usize
    }
}

/// Merges all runs of `0..len` into one.
///
/// The power of a boundary is the first binary digit in which the midpoints of the runs on its two
/// sides differ. Boundaries are merged away from the highest power down.
#[inline(always)]
pub fn merge_all<R: Runs>(len: usize, runs: &mut R) -> R::Run {
    // Powers rise strictly up the stack, so a run's digit serves as its slot, and the stack cannot
    // overflow. Bit `i` of `waiting` says that slot `i` is in use; the lowest bit is the top.
    let mut stack = [R::Run::default(); usize::BITS as usize];
    let mut waiting: usize = 0;
    let (mut run, mut end) = runs.next(0);
    let mut middle = midpoint(0, end, len);
    loop {
        let mut next = None;
        let mut slot = usize::BITS;
        if end < len {
            let (next_run, next_end) = runs.next(end);
            let next_middle = midpoint(end, next_end, len);
            slot = (middle ^ next_middle).ilog2();
            middle = next_middle;
            next = Some((next_run, next_end));
        }
        while waiting.trailing_zeros() < slot {
            run = runs.merge(stack[waiting.trailing_zeros() as usize], run, end);
            waiting &= waiting - 1;
        }
        let Some(next) = next else { return run };
        debug_assert!(waiting.trailing_zeros() > slot);
        stack[slot as usize] = run;
        waiting |= 1 << slot;
        (run, end) = next;
    }
}
