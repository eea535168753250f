//! The instances of the sort that several test programs use.
//!
//! At the tests' opt-level, a program links to an instance that one of its libraries has, and does not compile
//! it again. Naming them here is enough for that.

use crate::hostile::*;
use crate::oracle::{Method, agrees_with_std};

type Agrees = fn(&[u64], Method) -> bool;
type Run = fn(Method, &mut [u64], Compare<'_, u64>);

pub static COMPARED: [Survive; 6] = [WORD, NARROW, SMALL, LARGE, WIDE, HUGE];
pub static CHECKED: [Agrees; 3] =
    [agrees_with_std::<2>, agrees_with_std::<3>, agrees_with_std::<16>];
pub static COUNTED: Run = Method::run;
pub static READ: [SurviveKey; 6] = [
    survive_key::<Owner<0>>,
    survive_key::<Owner<16>>,
    survive_wide::<Word>,
    survive_text::<Word>,
    survive_text::<Owner<1>>,
    survive_text::<Owner<8>>,
];
