//! What the kernels may ask about elements.

use super::{number, text};
use crate::kernel::branch_free::keep_selects;
use crate::tuning::IS_COMPACT;

/// An order of `T`. It runs the user's code, so any method may lie, panic or change an element.
///
/// Unlike a closure, a method can be inlined in a debug build too.
pub trait Comparator<T> {
    /// The type of the key that the order compares, or `()` if it has none.
    type Key;

    /// False if the key is not read as text. Code that this guards is not even compiled for other keys.
    const MAY_READ_TEXT: bool = !IS_COMPACT && text::may_be_text::<Self::Key>();

    /// Whether the comparison is likely to have branches of its own. An enum, and any type with a pointer, has
    /// values to spare for `None`. Numbers have not, and their loops run a tenth slower for a needless guard.
    const MAY_BRANCH: bool = size_of::<Option<T>>() == size_of::<T>()
        || size_of::<Option<Self::Key>>() == size_of::<Self::Key>();

    /// Whether the key owns memory, and is made anew each time that it is needed.
    const MAKES_KEYS: bool = false;

    /// What a sort may allocate for each element, if that is more than its usual limit.
    const ALLOWED_BYTES: usize = 0;

    fn is_less(&mut self, a: &T, b: &T) -> bool;

    /// Like [`is_less`](Self::is_less), for an answer that selects and does not branch.
    #[inline(always)]
    fn selects_less(&mut self, a: &T, b: &T) -> bool {
        let answer = self.is_less(a, b);
        if const { Self::MAY_BRANCH } {
            keep_selects();
        }
        answer
    }

    /// The key of `element`.
    #[inline(always)]
    fn key<'a>(&mut self, _element: &'a T) -> impl Readable + use<'a, T, Self> {
        &()
    }
}

impl<T, F: FnMut(&T, &T) -> bool> Comparator<T> for F {
    type Key = ();

    #[inline(always)]
    fn is_less(&mut self, a: &T, b: &T) -> bool {
        self(a, b)
    }
}

/// Whether the order `$order` reads its keys as text. It is a macro so that the compiler sees the constant
/// where it decides what to compile.
macro_rules! reads_text {
    ($order:ty) => {
        (const { <$order>::MAY_READ_TEXT } && $crate::kernel::is_text::<<$order>::Key>())
    };
}

/// The same for numbers.
macro_rules! reads_numbers {
    ($order:ty) => {
        (const { $crate::kernel::may_be_number::<<$order>::Key>() }
            && $crate::kernel::word_count::<<$order>::Key>() > 0)
    };
}
pub(crate) use {reads_numbers, reads_text};

/// A key that is borrowed or [`Owned`]. What its type does not have reads as 0, or as empty.
pub trait Readable {
    type Key;

    fn get(&self) -> &Self::Key;

    #[inline(always)]
    fn word(&self, index: usize) -> u64 {
        number::word(self.get(), index)
    }

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        text::bytes(self.get())
    }
}

impl<K> Readable for &K {
    type Key = K;

    #[inline(always)]
    fn get(&self) -> &K {
        self
    }
}

pub struct Owned<K>(pub K);

impl<K> Readable for Owned<K> {
    type Key = K;

    #[inline(always)]
    fn get(&self) -> &K {
        &self.0
    }
}
