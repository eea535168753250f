//! Keys that are read as strings of bytes.
//!
//! One list of types answers two questions. Given a key, it returns its bytes. Given `None`, it only tells whether the type is on
//! the list: the answer is an empty slice for `String`, and `None` for `u32`.

use super::identity::{KeyType, recognise};
#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, boxed::Box, rc::Rc, string::String, vec::Vec};

/// If `$type` is one of those listed, returns from the function with `$bytes` of `$key`. The list has two parts: at most one
/// type that has no fixed size, and after a semicolon those that have one, as in `str; &str, String`.
macro_rules! return_if_any {
    (@one $type:ty, $key:expr, $bytes:expr, $known:ty, $size:expr) => {
        if let Some(key) = recognise!($type, $key, $known, $size) {
            return Some(if let Some(key) = key { $bytes(key) } else { &[] });
        }
    };
    ($type:ty, $key:expr, $bytes:expr; $($unsized:ty)?; $($sized:ty),*) => {
        $(return_if_any!(@one $type, $key, $bytes, $unsized, None);)?
        $(return_if_any!(@one $type, $key, $bytes, $sized, Some(size_of::<$sized>()));)*
    };
}

/// The list of all types of string.
#[inline]
fn inspect_string<K: KeyType + ?Sized>(key: Option<&K::Value>) -> Option<&[u8]> {
    return_if_any!(K, key, str::as_bytes; str; &str);
    return_if_any!(K, key, <[u8]>::as_ref; [u8]; &[u8]);
    #[cfg(feature = "alloc")]
    {
        return_if_any!(K, key, str::as_bytes; ; String, &String, Box<str>, Cow<'_, str>, Rc<str>);
        #[cfg(target_has_atomic = "ptr")]
        return_if_any!(K, key, str::as_bytes; ; alloc::sync::Arc<str>);
        return_if_any!(K, key, <[u8]>::as_ref; ; Vec<u8>, Box<[u8]>);
    }
    #[cfg(feature = "std")]
    {
        use std::ffi::{OsStr, OsString};
        return_if_any!(K, key, OsStr::as_encoded_bytes; OsStr; &OsStr, OsString);
    }
    None
}

/// The list of all types of path. It is empty on systems whose paths may begin with a drive or a scheme, so those are compared.
#[inline]
fn inspect_path<K: KeyType + ?Sized>(_key: Option<&K::Value>) -> Option<&[u8]> {
    #[cfg(all(feature = "std", unix, not(any(target_os = "cygwin", target_os = "redox"))))]
    {
        use std::path::{Path, PathBuf};
        fn bytes(path: &Path) -> &[u8] {
            path.as_os_str().as_encoded_bytes()
        }
        return_if_any!(K, _key, bytes; Path; &Path, PathBuf, &PathBuf);
    }
    None
}

#[inline(always)]
pub fn is_text<K: KeyType + ?Sized>() -> bool {
    inspect_string::<K>(None).is_some() || is_path::<K>()
}

/// The bytes of a path only have its order if it is [spelled plainly](super::path), and `/` is taken for the least byte.
#[inline(always)]
pub fn is_path<K: KeyType + ?Sized>() -> bool {
    inspect_path::<K>(None).is_some()
}

/// The bytes of `key`, or none if it is no text.
#[inline(always)]
pub fn bytes<K: KeyType + ?Sized>(key: &K::Value) -> &[u8] {
    match inspect_path::<K>(Some(key)) {
        Some(path) => super::path::trim(path),
        None => inspect_string::<K>(Some(key)).unwrap_or_default(),
    }
}

#[cfg(all(test, feature = "alloc"))]
mod tests {
    use super::*;
    use crate::kernel::keys::identity::Field;
    use core::cmp::Reverse;

    #[test]
    fn each_string_type_gives_its_bytes() {
        fn check<K>(key: K) {
            assert!(K::MAY_BE_TEXT && is_text::<K>() && bytes::<K>(&key) == b"fig");
        }
        let fig = String::from("fig");
        macro_rules! each_from {
            ($source:expr => $($type:ty),*) => {$( check::<$type>($source.into()); )*};
        }
        each_from!(&*fig => &str, String, Box<str>, Cow<'_, str>, Rc<str>, alloc::sync::Arc<str>);
        each_from!(fig.as_bytes() => &[u8], Vec<u8>, Box<[u8]>);
        check(Cow::<str>::Owned(fig.clone()));
        check(&fig);
        assert!(bytes::<Field<str>>("fig") == b"fig" && bytes::<Field<String>>(&fig) == b"fig");
        assert_eq!(bytes::<Field<[u8]>>(b"fig"), b"fig");
        #[cfg(all(feature = "std", unix))]
        {
            use std::{ffi::*, path::*};
            each_from!(&*fig => OsString, PathBuf);
            check(OsStr::new("fig"));
            check(Path::new("fig/"));
            check(&PathBuf::from("fig"));
            assert!(
                is_path::<Field<Path>>() && is_text::<Field<OsStr>>() && !is_path::<OsString>()
            );
        }
    }

    #[test]
    fn no_other_type_is_taken_for_text() {
        #[allow(dead_code)]
        struct Name(String);
        macro_rules! none_of {
            ($($type:ty),*) => {$( assert!(!is_text::<$type>()); )*};
        }
        none_of!(Name, Vec<i8>, &[i8], Vec<u16>, Reverse<&str>, Option<String>, (String,), usize);
        none_of!(
            Field<[i8]>,
            Field<Name>,
            Box<std::path::Path>,
            &core::ffi::CStr,
            *const str,
            &mut str
        );
    }
}
