//! Amounts of information.

/// An amount of information, in sixteenths of a bit. Twenty equally common keys have 4.3 bits each.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Bits(pub usize);

/// One bit.
pub const BIT: usize = 16;

impl Bits {
    /// The binary logarithm, by straight lines between the powers of two.
    #[inline(never)]
    pub fn log2(x: usize) -> Bits {
        let whole = (x | 1).ilog2();
        let leading_one_first = x << (usize::BITS - 1 - whole);
        let next_four_bits = (leading_one_first << 1) >> (usize::BITS - BIT.ilog2());
        Bits(BIT * whole as usize + next_four_bits)
    }

    pub fn whole(self) -> usize {
        self.0 / BIT
    }
}
