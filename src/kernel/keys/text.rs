//! Keys that are read as strings of bytes.

use super::identity::is_type;
#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, boxed::Box, rc::Rc, string::String, vec::Vec};

/// The list of all such keys. If `K` is one, this gives the bytes of `key`, or none if there is no key.
#[inline]
fn inspect<K>(key: Option<&K>) -> Option<&[u8]> {
    macro_rules! each {
        ($bytes:expr; $($known:ty),*) => {$(
            if is_type!(K, $known) {
                // SAFETY: `K` is this type but for its lifetime, which outlasts the borrow of the key.
                // Only that borrow leaves this function.
                let key = key.map(|key| unsafe { &*core::ptr::from_ref(key).cast::<$known>() });
                return Some(key.map_or(&[], |key| $bytes(key)));
            }
        )*};
    }
    each!(str::as_bytes; &str);
    each!(<[u8]>::as_ref; &[u8]);
    #[cfg(feature = "alloc")]
    each!(str::as_bytes; String, &String, Box<str>, Cow<'_, str>, Rc<str>);
    #[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
    each!(str::as_bytes; alloc::sync::Arc<str>);
    #[cfg(feature = "alloc")]
    each!(<[u8]>::as_ref; Vec<u8>, Box<[u8]>);
    None
}

/// Rules most other types out early, so that their loops for words are not even compiled. Each string has
/// a pointer that is never null, and at most two lengths.
pub const fn may_be_text<K>() -> bool {
    size_of::<Option<K>>() == size_of::<K>()
        && align_of::<K>() == align_of::<usize>()
        && size_of::<K>() <= 3 * size_of::<usize>()
}

#[inline(always)]
pub fn is_text<K>() -> bool {
    inspect::<K>(None).is_some()
}

/// The bytes of `key`, or none if it is no text.
#[inline(always)]
pub fn bytes<K>(key: &K) -> &[u8] {
    inspect(Some(key)).unwrap_or_default()
}

#[cfg(all(test, feature = "alloc"))]
mod tests {
    use super::*;
    use core::cmp::Reverse;

    #[test]
    fn each_string_type_gives_its_bytes() {
        fn check<K>(key: K) {
            assert!(may_be_text::<K>() && is_text::<K>() && bytes(&key) == b"fig");
        }
        let fig = String::from("fig");
        macro_rules! each_from {
            ($source:expr => $($type:ty),*) => {$( check::<$type>($source.into()); )*};
        }
        each_from!(&*fig => &str, String, Box<str>, Cow<'_, str>, Rc<str>, alloc::sync::Arc<str>);
        each_from!(fig.as_bytes() => &[u8], Vec<u8>, Box<[u8]>);
        check(Cow::<str>::Owned(fig.clone()));
        check(&fig);
    }

    #[test]
    fn no_other_type_is_taken_for_text() {
        #[allow(dead_code)]
        struct Name(String);
        macro_rules! none_of {
            ($($type:ty),*) => {$( assert!(!is_text::<$type>()); )*};
        }
        none_of!(Name, Vec<i8>, &[i8], Vec<u16>, Reverse<&str>, Option<String>, (String,), usize);
        none_of!(std::path::PathBuf, &std::ffi::OsStr, &core::ffi::CStr, *const str, &mut str);
    }
}
