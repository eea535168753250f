//! Recognising the type of a key exactly, though it is a parameter that need not be `'static`.

use core::any::TypeId;
use core::marker::PhantomData;
use core::mem::transmute;

/// Whether the type `$key` is `$known`, but for their lifetimes. An optimised build reduces this to a
/// constant. The first test is one in any build, which spares the compiler most of the others.
macro_rules! is_type {
    ($key:ty, $known:ty) => {
        const { size_of::<$key>() == size_of::<$known>() }
        &&super::identity::erased_type_id::<$key>() == core::any::TypeId::of::<$known>()
    };
}
pub(super) use is_type;

/// The `TypeId` of `K` with its lifetimes erased. If it equals that of a type that has no lifetimes,
/// then `K` is that type. The technique is known from the crates `typeid` and `castaway`.
#[inline(always)]
pub fn erased_type_id<K>() -> TypeId {
    trait Identified {
        fn id(&self) -> TypeId
        where
            Self: 'static;
    }

    impl<K> Identified for PhantomData<K> {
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
    // the method neither makes nor reads a `K`.
    unsafe { transmute::<&dyn Identified, &(dyn Identified + 'static)>(marker) }.id()
}
