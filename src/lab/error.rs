//! Parameters that the paper does not allow.

use core::fmt;

/// Why a policy or a routine cannot be used.
///
/// ```
/// use gallop_sort::lab::{Error, Policy};
///
/// let error = Policy::AlphaMergeSort { alpha: 1.0 }.tree(&[3, 4]).unwrap_err();
/// assert_eq!(error, Error::Alpha(1.0));
/// assert_eq!(error.to_string(), "α must be a finite number above 1, not 1");
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// α is not a finite number above 1.
    Alpha(f64),
    /// τ is negative or not finite.
    Tau(f64),
    /// A run is empty, or the lengths add up to more than a `usize` holds.
    RunLengths,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Alpha(alpha) => write!(f, "α must be a finite number above 1, not {alpha}"),
            Error::Tau(tau) => write!(f, "τ must be a finite number of 0 or more, not {tau}"),
            Error::RunLengths => {
                f.write_str("run lengths must be positive, and fit a usize in sum")
            }
        }
    }
}

impl core::error::Error for Error {}
