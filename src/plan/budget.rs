//! The one account that pays for every comparison which may turn out to be wasted.

/// Elements that may still be looked at in probes, in extensions and in passes that achieve little,
/// each for a few comparisons at most. It starts at three times the length and gains at most one for each
/// element that is sorted, so the waste is linear whatever the input.
pub struct Budget(usize);

impl Budget {
    pub fn new(len: usize) -> Budget {
        Budget(len.saturating_mul(3))
    }

    /// Whether something may be tried that could waste `most` comparisons.
    pub fn affords(&self, most: usize) -> bool {
        most <= self.0
    }

    pub fn spend(&mut self, wasted: usize) {
        debug_assert!(self.affords(wasted), "{wasted} were spent, of {}", self.0);
        self.spend_what_is_left_of(wasted);
    }

    /// Spends `cost` if there is that much, and returns whether there was.
    pub fn try_spend(&mut self, cost: usize) -> bool {
        self.0.checked_sub(cost).inspect(|&left| self.0 = left).is_some()
    }

    /// Pays for a pass whose cost only showed afterwards. It could afford a unit for each element, and so overdraws
    /// by a constant factor at most.
    pub fn spend_what_is_left_of(&mut self, wasted: usize) {
        self.0 = self.0.saturating_sub(wasted);
    }

    pub fn earn(&mut self, sorted: usize) {
        self.0 = self.0.saturating_add(sorted);
    }
}

/// How many of a pass's `len` comparisons told nothing, if `lows` went low. If the sides differ
/// by `excess`, it yields at least 1 - (`excess` / `len`)² bits per element. This rounds the rest up.
#[inline]
pub fn waste(len: usize, lows: usize) -> usize {
    let excess = lows.abs_diff(len - lows);
    ((excess as u128 * excess as u128) >> (len | 1).ilog2()).min(len as u128) as usize
}
