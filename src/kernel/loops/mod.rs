//! The one trait object through which shared code reaches the loops of an element type.
//!
//! Each method of these traits is the function that it names, with the type of the elements erased. All of them
//! have the same contract: nothing else uses a [`Span`] meanwhile, and the named function's conditions hold.

/// Ends a loop that an order which [only merges](Comparator::ONLY_MERGES) has no use for. It is a macro so that the compiler
/// sees the constant where it decides what to compile.
macro_rules! refuse_if_only_merging {
    ($order:ty) => {
        if const { <$order>::ONLY_MERGES } {
            refuse()
        }
    };
}

#[cfg_attr(compact, path = "compact.rs")]
#[cfg_attr(not(compact), path = "full.rs")]
mod engine;

use super::merge::{self, Ends, Merge};
use super::partition::{Split, partition};
use super::runs::scan;
use super::sample::{Round, exchange};
use super::typed::Typed;
use super::words::WordLoops;
use super::{Comparator, Span, reads_text, refuse};

/// The loops that both engines have.
pub trait Loops: engine::EngineLoops {
    /// The loops that read words. It panics unless the key is text.
    fn word_loops(&mut self) -> &mut dyn WordLoops;

    /// The comparator.
    unsafe fn is_less(&mut self, a: *const u8, b: *const u8) -> bool;

    /// [`scan::natural_run`].
    unsafe fn natural_run(&mut self, v: Span, least: usize) -> usize;

    /// [`scan::ascending_len`].
    unsafe fn ascending_len(&mut self, v: Span) -> usize;

    /// [`partition`].
    unsafe fn partition(&mut self, v: Span, buffer: &Span, turn: usize, ties_low: bool) -> Split;

    /// [`exchange`].
    unsafe fn exchange(&mut self, v: Span, positions: &mut [usize], round: &Round);

    /// [`merge::advance`].
    unsafe fn advance(
        &mut self,
        merge: &mut Merge<()>,
        ends: Ends,
        threshold: usize,
        patience: usize,
    );
}

impl<T, C: Comparator<T>> Loops for Typed<T, C> {
    fn word_loops(&mut self) -> &mut dyn WordLoops {
        if reads_text!(C) { self } else { refuse() }
    }

    unsafe fn is_less(&mut self, a: *const u8, b: *const u8) -> bool {
        // SAFETY: both point to elements.
        unsafe { self.0.is_less(&*a.cast(), &*b.cast()) }
    }

    unsafe fn natural_run(&mut self, v: Span, least: usize) -> usize {
        // SAFETY: the caller lends these elements.
        scan::natural_run(unsafe { v.slice() }, least, &mut self.0)
    }

    unsafe fn ascending_len(&mut self, v: Span) -> usize {
        // SAFETY: the caller lends these elements.
        scan::ascending_len::<T>(unsafe { v.slice() }, &mut self.0)
    }

    unsafe fn partition(&mut self, v: Span, buffer: &Span, turn: usize, ties_low: bool) -> Split {
        refuse_if_only_merging!(C);
        // SAFETY: the caller's conditions are the same.
        unsafe { partition(v, buffer, turn, ties_low, &mut self.0) }
    }

    unsafe fn exchange(&mut self, v: Span, positions: &mut [usize], round: &Round) {
        refuse_if_only_merging!(C);
        // SAFETY: the caller lends these elements, and the positions are different ones among them.
        unsafe { exchange(v.slice::<T>(), positions, round, &mut self.0) }
    }

    unsafe fn advance(
        &mut self,
        merge: &mut Merge<()>,
        ends: Ends,
        threshold: usize,
        patience: usize,
    ) {
        // SAFETY: the merge is one of `T`, and valid at `ends`.
        unsafe { merge::advance(merge.typed(), ends, threshold, patience, &mut self.0) }
    }
}
