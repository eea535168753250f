//! Integer keys for floats.

mod sealed {
    /// `f32` or `f64`.
    pub trait Float {
        /// The unsigned integer of the same size.
        type Key: Copy + Ord;

        fn key(self) -> Self::Key;
    }
}

macro_rules! float {
    ($float:ty, $key:ty) => {
        impl sealed::Float for $float {
            type Key = $key;

            #[inline(always)]
            fn key(self) -> $key {
                const SIGN: $key = 1 << (<$key>::BITS - 1);
                // The other bits grow with the magnitude. So a negative number has them all inverted,
                // and a positive one only gets a top bit that lifts it above the negative ones.
                let bits = self.to_bits();
                let all_if_negative = (bits.cast_signed() >> (<$key>::BITS - 1)).cast_unsigned();
                bits ^ (all_if_negative | SIGN)
            }
        }
    };
}

float!(f32, u32);
float!(f64, u64);

/// Turns an `f32` into a `u32`, or an `f64` into a `u64`, whose order is that of `total_cmp`.
///
/// As a key, it lets floats be [sorted by their digits](crate::SliceExt#integer-keys). As with
/// `total_cmp`, -0.0 comes before 0.0, and a NaN comes first or last according to its sign.
///
/// ```
/// use gallop_sort::{SliceExt, float_key};
///
/// let mut depths = [("far", 9.5_f32), ("behind", -1.0), ("near", 0.25)];
/// depths.gallop_sort_by_key(|&(_, depth)| float_key(depth));
/// assert_eq!(depths.map(|(name, _)| name), ["behind", "near", "far"]);
/// ```
#[inline(always)]
#[must_use]
pub fn float_key<F: sealed::Float>(x: F) -> F::Key {
    x.key()
}
