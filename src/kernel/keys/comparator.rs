//! What the kernels may ask about elements.

use super::identity::{Field, KeyType};
use super::{number, text};
use crate::kernel::branch_free::keep_selects;
use crate::tuning::IS_COMPACT;

/// An order of `T`. It runs the user's code, so any method may lie, panic or change an element.
///
/// Unlike a closure, a method can be inlined in a debug build too.
pub trait Comparator<T> {
    /// The type of the key that the order compares, or `()` if it has none.
    type Key: KeyType + ?Sized;

    /// False if the key is not read as text. Code that this guards is not even compiled for other keys.
    const MAY_READ_TEXT: bool = !IS_COMPACT && Self::Key::MAY_BE_TEXT;

    /// Whether the key owns memory, and is made anew each time that it is needed.
    const MAKES_KEYS: bool = false;

    /// What a sort may allocate for each element, if that is more than its usual limit.
    const ALLOWED_BYTES: usize = 0;

    /// Whether the planner only ever scans and merges in this order. Its other loops then take no code, and panic.
    const ONLY_MERGES: bool = false;

    fn is_less(&mut self, a: &T, b: &T) -> bool;

    /// Whether the comparison may have branches of its own. That of a number has none, and its loops run slower for a
    /// needless guard.
    #[inline(always)]
    fn may_branch() -> bool {
        !is_number::<T>() && !is_number::<Self::Key>()
    }

    /// Like [`is_less`](Self::is_less), for an answer that selects and does not branch.
    #[inline(always)]
    fn selects_less(&mut self, a: &T, b: &T) -> bool {
        let answer = self.is_less(a, b);
        // In a debug build, the question alone would take longer than the comparison. A false constant is not enough for
        // the compact engine, since the compiler would still walk through the whole list of numbers for each type.
        #[cfg(not(compact))]
        if const { cfg!(keeps_selects) } && Self::may_branch() {
            keep_selects();
        }
        answer
    }

    /// The key of `element`.
    #[inline(always)]
    fn key<'a>(&mut self, _element: &'a T) -> impl Readable + use<'a, T, Self>
    where
        Self: 'a,
    {
        &()
    }
}

#[inline(always)]
fn is_number<K: KeyType + ?Sized>() -> bool {
    (const { K::MAY_BE_NUMBER }) && number::word_count::<K>() > 0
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
        (const { <<$order>::Key as $crate::kernel::KeyType>::MAY_BE_NUMBER }
            && $crate::kernel::word_count::<<$order>::Key>() > 0)
    };
}

/// Whether it reads text that is far dearer to compare than to read once: keys that must be made, and paths.
macro_rules! has_dear_text {
    ($order:ty) => {
        ($crate::kernel::reads_text!($order)
            && (<$order>::MAKES_KEYS || $crate::kernel::is_path::<<$order>::Key>()))
    };
}
pub(crate) use {has_dear_text, reads_numbers, reads_text};

/// A key that is borrowed, [`Owned`] or a [`BorrowedField`]. What its type does not have reads as 0, or as empty.
pub trait Readable {
    type Key: KeyType + ?Sized;

    fn get(&self) -> &<Self::Key as KeyType>::Value;

    #[inline(always)]
    fn word(&self, index: usize) -> u64 {
        number::word::<Self::Key>(self.get(), index)
    }

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        text::bytes::<Self::Key>(self.get())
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

pub struct BorrowedField<'a, K: ?Sized>(pub &'a K);

impl<K: ?Sized> Readable for BorrowedField<'_, K> {
    type Key = Field<K>;

    #[inline(always)]
    fn get(&self) -> &K {
        self.0
    }
}
