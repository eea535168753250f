//! The one loop that sorts a stretch: look at a part, choose its step, take that, and go on with what is left unsorted.
//!
//! A step leaves *pieces*. One that has more than half of its part is the *rest*, which the loop takes next. The others are
//! sorted by recursion. So are the pieces of partitions, which are shorter by a quarter, or have fallen below one of three fixed
//! lengths. So the recursion is O(log *n*) deep. The loop ends since each round makes the part shorter by a share, or is paid for
//! from the budget. When that is spent, the part is merge-sorted, which leaves nothing.

use super::digits::{self, Choice};
use super::distribute::distribute;
use super::leaves::merge_sort;
use super::outlines;
use crate::kernel::Kernels;
use crate::plan::budget::{Budget, waste};
use crate::plan::full::audit;
use crate::plan::full::choice::look::{Look, MAX_LOOK, MIN_LOOK, Shape, sample_len};
use crate::plan::full::choice::step::{
    self, Facts, Keys, MAX_CHUNKED, MIN_BUCKETS, Step, choose, choose_without_reading, max_buckets,
};
use crate::plan::partitions::rounds::{can_split, split};
use crate::plan::partitions::{self, Leaves};
use crate::plan::words;
use crate::tuning::{MAX_PARTITIONED, SHORT_LEN, saturate};
use core::ops::Range;

/// A slice that is distributed whole has no long merges to do. So it takes only this much memory, and this share
/// of its size, which holds a bucket twice.
const DISTRIBUTION_BYTES: usize = saturate(1 << 20);
const DISTRIBUTION_SHARE: usize = 128;

/// A table of words hands back up to so many groups one by one.
const MAX_GIVEN_UP: usize = 16;

/// The way to read one kind of key. A program only has the code of those that it names.
pub struct Reader {
    keys: Keys,
    /// The longest part that it takes.
    capacity: fn(&Kernels<'_>) -> usize,
    /// Takes [`Step::ReadKeys`]. It returns false if the keys turn out not to suit it.
    sort: fn(&mut Sorter, &mut Kernels<'_>, &mut Part) -> bool,
    distribute: outlines::Distribute,
}

impl Reader {
    pub const fn of_numbers() -> Reader {
        let (capacity, distribute) = (digits::capacity, outlines::of_numbers);
        Reader { keys: Keys::Numbers, capacity, sort: Sorter::sort_by_digits, distribute }
    }

    pub const fn of_strings(keys: Keys) -> Reader {
        let (capacity, distribute) = (words::capacity, outlines::of_strings);
        Reader { keys, capacity, sort: Sorter::sort_by_words, distribute }
    }
}

/// A part that is taking its step: its one look, if it has had that, and the rest that the step has left.
struct Part {
    range: Range<usize>,
    look: Option<Look>,
    rest: Option<Range<usize>>,
}

impl Part {
    /// Leaves the positions of the sorted sample in `sample`.
    fn take_look(&mut self, kernels: &mut Kernels<'_>, sample: &mut [usize]) -> Look {
        let (len, is_whole) = (self.range.len(), self.range.len() == kernels.len());
        *self.look.insert(Look::at(&kernels.sample(self.range.clone(), sample), len, is_whole))
    }

    /// How digits can sort it, if at all. They need the keys of the look's sample themselves, and are so fast that only half
    /// the usual sample pays.
    #[inline(never)]
    fn plan_digits(&mut self, kernels: &mut Kernels<'_>) -> Option<Choice> {
        let sample = &mut [0; MAX_LOOK][..sample_len(self.range.len() / 4)];
        match self.take_look(kernels, sample) {
            // If the sample rises or falls, a scan may confirm that for all.
            Look { shape: Shape::Monotone, .. } => None,
            look => digits::choose(kernels, self.range.clone(), sample, look.key_bits),
        }
    }
}

pub struct Sorter {
    pub budget: Budget,
    reader: Option<&'static Reader>,
    is_plain: bool,
}

impl Sorter {
    pub fn new(len: usize, reader: Option<&'static Reader>, is_plain: bool) -> Sorter {
        Sorter { budget: Budget::new(len), reader, is_plain }
    }

    pub fn facts(&self, kernels: &Kernels<'_>) -> Facts {
        Facts {
            element_size: kernels.element_size(),
            is_plain: self.is_plain,
            keys: self.reader.map_or(Keys::Compared, |reader| reader.keys),
            buffer: kernels.potential(),
            key_capacity: self.reader.map_or(0, |reader| (reader.capacity)(kernels)),
        }
    }

    /// Scans `part` first, since it is often one key or one stream, and keeps a long run at its start. The partition sort does
    /// that for each of its pieces, so this gives it a part that is one piece already.
    pub fn sort(&mut self, kernels: &mut Kernels<'_>, part: Range<usize>) {
        partitions::sort(kernels, part, &mut Pieces { sorter: self, max_len: usize::MAX });
    }

    /// Sorts a part that is not one run.
    #[inline(never)]
    pub fn sort_unsorted(&mut self, kernels: &mut Kernels<'_>, whole: Range<usize>) {
        let mut range = whole.clone();
        loop {
            let mut part = Part { range, look: None, rest: None };
            self.take_step(kernels, &mut part);
            match part.rest {
                Some(rest) if kernels.natural_run(rest.clone()) < rest.end => range = rest,
                _ => return audit::is_sorted(kernels, whole),
            }
        }
    }

    #[inline(always)]
    fn take_step(&mut self, kernels: &mut Kernels<'_>, part: &mut Part) {
        let mut step = self.ask(choose, kernels, part);
        if let (Step::ReadKeys, Some(reader)) = (step, self.reader) {
            if (reader.sort)(self, kernels, part) {
                return;
            }
            step = self.ask(choose_without_reading, kernels, part);
        }
        // The allocator or the budget may still refuse what was chosen.
        let is_taken = self.budget.affords(part.range.len())
            && match step {
                Step::Partition { piece_len } => {
                    self.partition(kernels, part.range.clone(), piece_len)
                }
                Step::Distribute { bucket_len } => self.distribute(kernels, part, bucket_len),
                Step::Merge | Step::ReadKeys => false,
            };
        if !is_taken {
            merge_sort(kernels, part.range.clone());
            self.budget.earn(part.range.len());
        }
    }

    /// Has `choose` pick a step. The part is sampled if that wants a look, and it has had none.
    #[inline(never)]
    fn ask(
        &self,
        choose: fn(&Facts, usize, &mut dyn FnMut() -> Look) -> Step,
        kernels: &mut Kernels<'_>,
        part: &mut Part,
    ) -> Step {
        let len = part.range.len();
        choose(&self.facts(kernels), len, &mut || match part.look {
            Some(look) => look,
            None => part.take_look(kernels, &mut [0; MAX_LOOK][..sample_len(len)]),
        })
    }

    /// Sorts a `piece` that a step has left of `part`, unless it is the rest.
    fn leave(&mut self, kernels: &mut Kernels<'_>, piece: Range<usize>, part: &mut Part) {
        match piece.len() > part.range.len() / 2 {
            true => part.rest = Some(piece),
            false => self.sort(kernels, piece),
        }
    }

    /// A glance at a whole slice, which is in order up to `sorted`, before any search for runs. If that shows a few keys or one
    /// common key, this partitions the slice and returns true. Among a few hundred such elements, probes for runs would take
    /// as long as the partitions, and would mistake the equal keys for order.
    #[inline(never)]
    pub fn sort_if_few_keys(&mut self, kernels: &mut Kernels<'_>, sorted: usize) -> bool {
        /// With up to five keys, at least so many pairs of the smallest sample are equal.
        const TELLING_TIES: usize = 3;
        let (len, facts) = (kernels.len(), self.facts(kernels));
        let Step::Partition { piece_len } = step::partition(&facts, len) else { return false };
        merits_a_glance(len, sorted)
            && facts.keys != Keys::DearStrings
            && kernels.sample(0..len, &mut [0; MIN_LOOK]).tied_pairs >= TELLING_TIES
            && self.partition(kernels, 0..len, piece_len)
    }

    fn partition(&mut self, kernels: &mut Kernels<'_>, part: Range<usize>, max_len: usize) -> bool {
        can_split(kernels, part.len())
            && partitions::sort(kernels, part, &mut Pieces { sorter: self, max_len })
    }

    #[inline(never)]
    fn distribute(
        &mut self,
        kernels: &mut Kernels<'_>,
        part: &mut Part,
        bucket_len: usize,
    ) -> bool {
        let (len, size) = (part.range.len(), kernels.element_size());
        if len == kernels.len() {
            kernels.allocate_at_most(
                DISTRIBUTION_BYTES.saturating_add(len * size / DISTRIBUTION_SHARE),
            );
        }
        let most = max_buckets(len, size, kernels.reserve(len));
        if most == 0 {
            return false;
        }
        let wanted = super::distribute::nearest_power_of_two(len / bucket_len.max(1))
            .clamp(MIN_BUCKETS, most);
        let is_done = kernels.with_table((2 * wanted).min(most), |kernels, ends| {
            let by_outlines = self.reader.map(|reader| reader.distribute);
            let buckets = distribute(kernels, part.range.clone(), wanted, by_outlines, ends)?;
            self.budget.spend_what_is_left_of(buckets.waste(len));
            buckets.unsorted().for_each(|bucket| self.leave(kernels, bucket, part));
            Some(())
        });
        is_done.flatten().is_some()
    }

    fn sort_by_words(&mut self, kernels: &mut Kernels<'_>, part: &mut Part) -> bool {
        // A distribution confines a few oddly spelled paths to their own buckets.
        if !kernels.has_readable_text(part.range.clone()) {
            return false;
        }
        let mut given_up = [const { 0..0 }; MAX_GIVEN_UP];
        let count = words::sort(kernels, &mut self.budget, part.range.clone(), &mut given_up);
        given_up[..count].iter().for_each(|group| self.sort_by_comparisons(kernels, group.clone()));
        true
    }

    fn sort_by_digits(&mut self, kernels: &mut Kernels<'_>, part: &mut Part) -> bool {
        let (range, len) = (part.range.clone(), part.range.len());
        if !self.budget.affords(len) {
            return false;
        }
        match part.plan_digits(kernels) {
            Some(Choice::Sort(digits)) => {
                self.budget.spend(len);
                let Some(mut groups) = digits.sort(kernels, range.clone()) else {
                    self.sort_by_comparisons(kernels, range);
                    return true;
                };
                while let Some(group) = groups.next_long(kernels) {
                    self.leave(kernels, group, part);
                }
                // The passes were only wasted on what is still unsorted.
                self.budget.earn(len - part.rest.as_ref().map_or(0, Range::len));
            }
            // So uneven a cut is nearly all waste, and must leave enough for the passes after it.
            Some(Choice::CutFirst(cut)) if self.budget.affords(len.saturating_mul(2)) => {
                let mid = split(kernels, range.clone(), cut).mid;
                self.budget.spend(waste(len, mid - range.start));
                self.leave(kernels, range.start..mid, part);
                self.leave(kernels, mid..range.end, part);
            }
            _ => return false,
        }
        true
    }

    /// Sorts a piece whose keys were read in vain, and reads none of them again. So this is at most once on the stack.
    fn sort_by_comparisons(&mut self, kernels: &mut Kernels<'_>, piece: Range<usize>) {
        let reader = self.reader.take();
        self.sort(kernels, piece);
        self.reader = reader;
    }
}

/// Whether a slice of `len`, which is in order up to `sorted`, gets [a glance](Sorter::sort_if_few_keys). That would take a large
/// share of the time of a shorter one, and a first run of a third is worth more.
#[inline(always)]
pub fn merits_a_glance(len: usize, sorted: usize) -> bool {
    len > 2 * SHORT_LEN && len <= MAX_PARTITIONED && sorted < len / 3
}

/// What partitions leave of a part.
struct Pieces<'a> {
    sorter: &'a mut Sorter,
    max_len: usize,
}

impl Leaves for Pieces<'_> {
    const IS_THOROUGH: bool = true;

    fn max_len(&self) -> usize {
        self.max_len
    }

    fn sort(&mut self, kernels: &mut Kernels<'_>, leaf: Range<usize>, _sorted: usize) {
        match leaf.len() {
            ..=MAX_CHUNKED if leaf.len() <= kernels.reserve(0) => kernels.sort_chunk(leaf, false),
            _ => self.sorter.sort_unsorted(kernels, leaf),
        }
    }

    fn take_over(&mut self, kernels: &mut Kernels<'_>, part: Range<usize>) -> bool {
        merge_sort(kernels, part);
        true
    }

    fn choose_pivot(kernels: &mut Kernels<'_>, part: Range<usize>) -> usize {
        kernels.choose_pivot(part)
    }
}
