//! Recognising keys that are primitive integers, and reading them as unsigned numbers.

use core::any::TypeId;
use core::cmp::Reverse;
use core::marker::PhantomData;
use core::mem::{needs_drop, transmute, transmute_copy};

/// Proof that `K` is a primitive integer of up to 64 bits or `char`, or `Reverse` of one.
pub struct Integer<K> {
    /// The bits to invert, so that keys compare like unsigned numbers.
    inverted: u64,
    key: PhantomData<fn(&K)>,
}

impl<K> Clone for Integer<K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K> Copy for Integer<K> {}

impl<K> Integer<K> {
    /// Rules most other types out early, so that their digit loops are not even compiled.
    pub const IS_POSSIBLE: bool = matches!(size_of::<K>(), 1 | 2 | 4 | 8) && !needs_drop::<K>();

    /// An optimised build reduces this to a constant.
    #[inline(always)]
    pub fn recognise() -> Option<Self> {
        let id = erased_type_id::<K>();
        macro_rules! each {
            ($($type:ty),*) => {$(
                // Two's complement has the least value where unsigned numbers have the middle one.
                let all_bits = u64::MAX >> (64 - 8 * size_of::<$type>());
                let sign_bit = <$type>::MIN as u64 & all_bits;
                if id == TypeId::of::<$type>() {
                    return Some(Integer { inverted: sign_bit, key: PhantomData });
                }
                if id == TypeId::of::<Reverse<$type>>() {
                    return Some(Integer { inverted: all_bits ^ sign_bit, key: PhantomData });
                }
            )*};
        }
        each!(u8, u16, u32, u64, usize, i8, i16, i32, i64, isize, char);
        None
    }

    /// A number that is less than that of another key exactly if `key` is.
    #[inline(always)]
    pub fn number(self, key: &K) -> u64 {
        debug_assert!(Self::IS_POSSIBLE);
        // SAFETY: `self` proves that `K` is an integer of this size, or a transparent wrapper of one.
        let bits = unsafe {
            match size_of::<K>() {
                1 => transmute_copy::<K, u8>(key) as u64,
                2 => transmute_copy::<K, u16>(key) as u64,
                4 => transmute_copy::<K, u32>(key) as u64,
                _ => transmute_copy::<K, u64>(key),
            }
        };
        bits ^ self.inverted
    }
}

/// The `TypeId` of `K` with its lifetimes erased. If it equals that of a type that has no lifetimes,
/// then `K` is that type. The technique is known from the crates `typeid` and `castaway`.
#[inline(always)]
fn erased_type_id<K>() -> TypeId {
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

#[cfg(test)]
mod tests {
    use super::*;
    use core::num::{NonZeroU32, Wrapping};

    fn keeps_the_order<K: Ord + Copy>(ascending: &[K]) {
        let (plain, reversed) = (Integer::recognise().unwrap(), Integer::recognise().unwrap());
        assert!(ascending.is_sorted_by(|a, b| a < b && plain.number(a) < plain.number(b)));
        let number = |&key: &K| reversed.number(&Reverse(key));
        assert!(ascending.is_sorted_by(|a, b| number(a) > number(b)));
    }

    #[test]
    fn numbers_have_the_order_of_their_keys() {
        macro_rules! each {
            ($($signed:ty, $unsigned:ty);*) => {$(
                keeps_the_order(&[<$signed>::MIN, -2, -1, 0, 1, <$signed>::MAX]);
                let middle = <$unsigned>::MAX / 2;
                keeps_the_order(&[0, 1, middle, middle + 1, <$unsigned>::MAX]);
            )*};
        }
        each!(i8, u8; i16, u16; i32, u32; i64, u64; isize, usize);
        keeps_the_order(&['\0', 'a', '\u{d7ff}', '\u{e000}', char::MAX]);
    }

    #[test]
    fn no_other_type_is_taken_for_an_integer() {
        #[allow(non_camel_case_types, dead_code)]
        #[repr(transparent)]
        struct u64(core::primitive::u64);
        macro_rules! none_of {
            ($($type:ty),*) => {$( assert!(Integer::<$type>::recognise().is_none()); )*};
        }
        none_of!(u64, &u32, Option<u32>, (u32,), [u8; 4], f32, f64, bool, u128, ());
        none_of!(NonZeroU32, Wrapping<u32>, Reverse<&u32>, Reverse<Reverse<u32>>, *const u8);
    }
}
