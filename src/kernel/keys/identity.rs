//! Recognising the type of a key exactly, though it is a parameter that need not be `'static`.

use super::MAX_WORDS;
use core::any::TypeId;
use core::marker::PhantomData;
use core::mem::{needs_drop, transmute};

/// What is known about the type of a key before the compiler has to generate code for it.
pub trait KeyType {
    type Value: ?Sized;

    /// `None` if the value may have no fixed size.
    const SIZE: Option<usize>;

    /// These rule most other types out early, so that their loops for reading keys are not even compiled.
    const MAY_BE_NUMBER: bool;
    const MAY_BE_TEXT: bool;
}

impl<K> KeyType for K {
    type Value = K;
    const SIZE: Option<usize> = Some(size_of::<K>());
    const MAY_BE_NUMBER: bool =
        size_of::<K>() > 0 && size_of::<K>() <= 8 * MAX_WORDS && !needs_drop::<K>();
    /// Each string has a pointer that is never null, and at most two lengths.
    const MAY_BE_TEXT: bool = size_of::<Option<K>>() == size_of::<K>()
        && align_of::<K>() == align_of::<usize>()
        && size_of::<K>() <= 3 * size_of::<usize>();
}

/// Stands for a key that is only ever borrowed, and so may be a `str` or a slice. It has no fixed size itself, which
/// keeps it apart from all other keys.
#[allow(dead_code)]
pub struct Field<K: ?Sized>(PhantomData<K>, [()]);

impl<K: ?Sized> KeyType for Field<K> {
    type Value = K;
    const SIZE: Option<usize> = None;
    const MAY_BE_NUMBER: bool = size_of::<&K>() == size_of::<usize>() && !needs_drop::<K>();
    const MAY_BE_TEXT: bool = true;
}

/// Does [`downcast`] for the `$value` of a `$key`. An optimised build reduces the test to a constant. The test of the `$size` is
/// one in any build, which spares the compiler most of the others.
macro_rules! recognise {
    ($key:ty, $value:expr, $known:ty, $size:expr) => {
        if const { super::identity::may_match(<$key>::SIZE, $size) } {
            super::identity::downcast::<<$key>::Value, $known>($value)
        } else {
            None
        }
    };
}
pub(super) use recognise;

/// If `K` is `Known`, but for their lifetimes, this gives the optional `value` as one. It has no closure, since the compiler
/// would make that anew for each pair of types.
#[inline(always)]
pub(super) fn downcast<K: ?Sized, Known: ?Sized + 'static>(
    value: Option<&K>,
) -> Option<Option<&Known>> {
    if erased_type_id::<K>() != TypeId::of::<Known>() {
        return None;
    }
    // SAFETY: the value has this very type, but for a lifetime that outlasts the borrow. The callers, which are all in
    // `keys`, only let that borrow leave their function.
    Some(unsafe { *(&raw const value as *const Option<&Known>) })
}

/// Whether a key of this size may be of a type with the `known` one.
pub const fn may_match(size: Option<usize>, known: Option<usize>) -> bool {
    match (size, known) {
        (Some(size), Some(known)) => size == known,
        _ => size.is_none(),
    }
}

/// The `TypeId` of `K` with its lifetimes erased. If it equals that of a type that has no lifetimes,
/// then `K` is that type. The technique is known from the crates `typeid` and `castaway`.
#[inline(always)]
pub fn erased_type_id<K: ?Sized>() -> TypeId {
    trait Identified {
        fn id(&self) -> TypeId
        where
            Self: 'static;
    }

    impl<K: ?Sized> Identified for PhantomData<K> {
        #[inline(always)]
        fn id(&self) -> TypeId
        where
            Self: 'static,
        {
            TypeId::of::<K>()
        }
    }

    let marker: &dyn Identified = &PhantomData::<K>;
    // SAFETY: this only widens a lifetime bound. The marker holds no data that could be outlived, and
    // the method neither makes nor reads a `K`. That the call then gives the id of the erased type is how the compiler
    // works, but nothing that Rust promises (rust-lang/rust#141402). The crate typeid rests on the same.
    unsafe { transmute::<&dyn Identified, &(dyn Identified + 'static)>(marker) }.id()
}
