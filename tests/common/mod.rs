//! What the tests, benchmarks, examples and fuzz targets share. Each uses only a part of it.
#![allow(dead_code)]

pub mod heap;
pub mod patterns;
pub mod race;
pub mod text;
