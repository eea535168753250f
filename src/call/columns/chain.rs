//! The columns of a sort, as a chain of types. The slice is sorted by the first, and then each stretch of its ties by the others.
//!
//! Each column is sorted by the one sort, so its keys are read wherever they would be on their own.

use super::ties::Ties;
use crate::call::sort_in;
use crate::kernel::orders::{Listed, ThreeWay};
use crate::kernel::{Comparator, Scratch, insert_all, reverse};
use core::cmp::Ordering;

/// So few ties are inserted, by all their further columns at once.
const MAX_INSERTED_TIES: usize = 12;

/// One column, and which way it goes.
pub struct Column<O> {
    pub order: O,
    pub descends: bool,
}

/// A column for each of some items.
pub struct List<'l, I, O, D> {
    pub items: &'l [I],
    pub orders: O,
    /// Tells the items whose columns descend, unless all `are_turned` round again.
    pub descends: D,
    pub are_turned: bool,
}

impl<'l, I, O> List<'l, I, O, fn(&I) -> bool> {
    pub fn new(items: &'l [I], orders: O) -> Self {
        List { items, orders, descends: |_| false, are_turned: false }
    }
}

/// Columns as a builder collects them: `()`, or the earlier ones and the last.
#[diagnostic::on_unimplemented(
    message = "the key of one of these columns does not implement `Ord`"
)]
pub trait Collected<T> {
    /// Puts them in front of the `later` ones.
    fn before(self, later: impl Chain<T>) -> impl Chain<T>;
}

impl<T> Collected<T> for () {
    fn before(self, later: impl Chain<T>) -> impl Chain<T> {
        later
    }
}

#[diagnostic::do_not_recommend]
impl<T, E: Collected<T>, O: ThreeWay<T>> Collected<T> for (E, Column<O>) {
    fn before(self, later: impl Chain<T>) -> impl Chain<T> {
        let (earlier, last) = self;
        earlier.before((last, later))
    }
}

#[diagnostic::do_not_recommend]
impl<'l, T, E: Collected<T>, I, O: Listed<'l, T, I>, D: FnMut(&I) -> bool> Collected<T>
    for (E, List<'l, I, O, D>)
{
    fn before(self, later: impl Chain<T>) -> impl Chain<T> {
        let (earlier, last) = self;
        earlier.before((last, later))
    }
}

/// Columns as they are sorted by: `()`, or the first one and the later ones.
pub trait Chain<T> {
    const IS_EMPTY: bool = false;

    fn is_less(&mut self, a: &T, b: &T) -> bool;

    fn sort(&mut self, v: &mut [T], scratch: &mut Scratch<'_>);
}

/// The order of all columns of a chain at once.
pub struct ByAll<'a, C>(pub &'a mut C);

impl<T, C: Chain<T>> Comparator<T> for ByAll<'_, C> {
    type Key = ();
    const ONLY_MERGES: bool = true;

    #[inline(always)]
    fn is_less(&mut self, a: &T, b: &T) -> bool {
        self.0.is_less(a, b)
    }
}

impl<T> Chain<T> for () {
    const IS_EMPTY: bool = true;

    #[inline(always)]
    fn is_less(&mut self, _: &T, _: &T) -> bool {
        false
    }

    fn sort(&mut self, _: &mut [T], _: &mut Scratch<'_>) {}
}

impl<T, O: ThreeWay<T>, L: Chain<T>> Chain<T> for (Column<O>, L) {
    #[inline(always)]
    fn is_less(&mut self, a: &T, b: &T) -> bool {
        let (Column { order, descends }, later) = self;
        match order.compare(a, b) {
            Ordering::Equal => later.is_less(a, b),
            // Turning the answer round costs less than exchanging the elements would.
            answer => answer.is_lt() != *descends,
        }
    }

    fn sort(&mut self, v: &mut [T], scratch: &mut Scratch<'_>) {
        if v.len() <= MAX_INSERTED_TIES {
            return insert_all(v, 1, &mut ByAll(self));
        }
        let (Column { order, descends }, later) = self;
        sort_by_one(v, order, *descends, scratch);
        let mut ties = Ties::new();
        while const { !L::IS_EMPTY }
            && let Some(stretch) = ties.next(v, order)
        {
            later.sort(&mut v[stretch], scratch);
        }
    }
}

impl<'l, T, I, O: Listed<'l, T, I>, D: FnMut(&I) -> bool, L: Chain<T>> Chain<T>
    for (List<'l, I, O, D>, L)
{
    #[inline(always)]
    fn is_less(&mut self, a: &T, b: &T) -> bool {
        let (List { items, orders, descends, are_turned }, later) = self;
        for item in *items {
            let answer = orders.of(item).compare(a, b);
            if answer.is_ne() {
                return answer.is_lt() != (descends(item) != *are_turned);
            }
        }
        later.is_less(a, b)
    }

    /// The list is cut down to the items that are still to decide, and is whole again in the end. It recurses only for a
    /// stretch of up to half the elements, so a long list does not deepen the stack.
    fn sort(&mut self, mut v: &mut [T], scratch: &mut Scratch<'_>) {
        let all_items = self.0.items;
        while v.len() > MAX_INSERTED_TIES
            && let [item, further @ ..] = self.0.items
        {
            let descends = (self.0.descends)(item) != self.0.are_turned;
            sort_by_one(v, &mut self.0.orders.of(item), descends, scratch);
            self.0.items = further;
            let (mut ties, mut most) = (Ties::new(), 0..0);
            while !(L::IS_EMPTY && further.is_empty()) {
                let stretch = ties.next(v, &mut self.0.orders.of(item));
                match stretch {
                    Some(stretch) if stretch.len() > v.len() / 2 => most = stretch,
                    Some(stretch) => self.sort(&mut v[stretch], scratch),
                    None => break,
                }
            }
            v = &mut v[most];
        }
        match self.0.items {
            [] => self.1.sort(v, scratch),
            _ => insert_all(v, 1, &mut ByAll(self)),
        }
        self.0.items = all_items;
    }
}

#[inline(always)]
fn sort_by_one<T>(
    v: &mut [T],
    order: &mut impl Comparator<T>,
    descends: bool,
    scratch: &mut Scratch<'_>,
) {
    // The first reversal turns equal keys round, so that the second restores their order.
    if descends {
        reverse(v);
    }
    sort_in(v, scratch, order);
    if descends {
        reverse(v);
    }
}
