//! What the kernels may ask about elements.

use super::Integer;

/// An order of `T`. It runs the user's code, so any method may lie, panic or change an element.
///
/// Unlike a closure, a method can be inlined in a debug build too.
pub trait Comparator<T> {
    /// The type of the key that the order compares, or `()` if it has none.
    type Key;

    fn is_less(&mut self, a: &T, b: &T) -> bool;

    /// The key of `element` as a number. An order without a key has no [`Integer`] to be asked with.
    fn number(&mut self, _element: &T, _integer: Integer<Self::Key>) -> u64 {
        unreachable!("this order has no key")
    }
}

impl<T, F: FnMut(&T, &T) -> bool> Comparator<T> for F {
    type Key = ();

    #[inline(always)]
    fn is_less(&mut self, a: &T, b: &T) -> bool {
        self(a, b)
    }
}
