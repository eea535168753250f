//! Sorting by several columns.

mod chain;
mod ties;

pub use chain::{Collected, Column, List};

use super::{INDICES_FOR_TEXT, allowance, allowance_to_move, may_be_indexed};
use crate::kernel::{Kernels, Scratch, StackBytes, natural_run};
use crate::plan;
use crate::tuning::{MIN_RUN, STACK_BYTES};
use chain::{ByAll, Chain};

/// Up to so many long runs are merged as they are, by all columns at once. More would take longer than reading the columns.
const MAX_RUNS: usize = 16;

/// Sorts `v` by all `columns`, in one buffer.
pub fn sort_by_columns<T>(v: &mut [T], columns: impl Collected<T>) {
    if const { size_of::<T>() == 0 } || v.len() < 2 {
        return;
    }
    let chain = &mut columns.before(());
    if v.len() <= plan::MAX_SHORT {
        plan::sort_short(v, &mut ByAll(chain))
    } else {
        sort_long(v, chain)
    }
}

/// Keeps the long runs that `v` begins with, sorts the rest column by column, and merges them all. It is a function of its
/// own, so that a short slice does not pay for its frame.
#[inline(never)]
fn sort_long<T>(v: &mut [T], chain: &mut impl Chain<T>) {
    let len = v.len();
    let (mut ends, mut runs, mut rest) = ([len; MAX_RUNS + 1], 0, 0);
    while runs < MAX_RUNS {
        let run = natural_run(&mut v[rest..], 0, &mut ByAll(chain));
        if run == len {
            return;
        } else if run < MIN_RUN.max(len / MAX_RUNS) {
            break;
        }
        rest += run;
        ends[runs] = rest;
        runs += 1;
    }
    let mut stack = StackBytes::<STACK_BYTES>::new();
    let for_indices =
        if may_be_indexed::<T>(len) { allowance::<u32>(INDICES_FOR_TEXT * len) } else { 0 };
    let scratch =
        &mut Scratch::new(stack.slots::<u8>(), allowance_to_move::<T>(len).max(for_indices));
    chain.sort(&mut v[rest..], scratch);
    if runs > 0 {
        plan::merge_runs(&mut Kernels::new(v, scratch, &mut ByAll(chain)), &ends);
    }
}
