//! The public trait. It holds no algorithm: each method only wraps its closure in a comparator.

use crate::Columns;
use crate::call::{self, merge, sort, sort_in_buffer};
use crate::kernel::orders::{By, ByKey, Natural};
use core::cmp::Ordering;
use core::mem::MaybeUninit;
#[cfg(feature = "alloc")]
use {crate::kernel::orders::ByBytes, alloc::vec::Vec};

mod sealed {
    /// Its functions take no `self`, so they cannot clash with a user's methods.
    pub trait Sealed<T> {
        fn slice(this: &Self) -> &[T];
        fn slice_mut(this: &mut Self) -> &mut [T];
    }

    impl<T> Sealed<T> for [T] {
        #[inline(always)]
        fn slice(this: &[T]) -> &[T] {
            this
        }

        #[inline(always)]
        fn slice_mut(this: &mut [T]) -> &mut [T] {
            this
        }
    }
}

/// Stable sorting and merging of slices.
///
/// Import it, and `v.sort()` becomes `v.gallop_sort()` on any slice, array or `Vec`. The trait is
/// sealed: it cannot be implemented outside this crate.
///
/// ```
/// use gallop_sort::SliceExt;
///
/// let mut words = vec!["pear", "fig", "apple"];
/// words.gallop_sort();
/// assert_eq!(words, ["apple", "fig", "pear"]);
/// ```
///
/// # Complexity
///
/// A sort of *n* elements takes *O*(*n* log *n*) comparisons and moves at worst. Sorted or strictly
/// descending input takes *n* − 1 comparisons. Input that is made of *k* sorted parts, or has *k*
/// different keys, takes *O*(*n* + *n* log *k*); that bound is tested, but not proved. With a buffer far
/// below [`buffer_len`](crate::buffer_len), moves grow to *O*(*n* log² *n*).
///
/// # Allocation
///
/// Nothing is allocated for sorted or strictly descending input, or for a slice of up to 2 KiB.
/// Otherwise there is at most one allocation, of at most min(*S*, max(*S*/8, 512 KiB)) bytes for a
/// slice of *S* bytes. Except in [the compact engine](crate#build-settings), it is also at most 512·√*S* bytes, which is
/// 16 MiB for a gibibyte. Only elements of 128 bytes or more, which are sorted by index, may take up to 16 bytes
/// each where that is more. If the allocator refuses, the sort goes on with less. Without the `alloc`
/// feature, it always makes do with a buffer of at most 4 KiB on the stack. The cached-key and argsort
/// methods and `gallop_sort_by_bytes` take more, as each of them says.
///
/// # Keys that are read
///
/// The sort knows the order of some standard types, and may read such a key instead of comparing it. The
/// result is the same, and on random input it typically comes two to four times as fast. The key is the
/// element itself, what a `_by_key` closure returns, or a [column](SliceExt::gallop_columns). [`is_read`](crate::is_read)
/// tells whether a type is one of them.
///
/// The methods that take a comparator never read a key. Where one is read, which memory is accessed depends
/// on its bits. [The compact engine](crate#build-settings) only compares, except in `gallop_sort_by_bytes`.
///
/// ## Integer keys
///
/// These are placed by their digits:
///
/// - the primitive integers, `char` and `bool`;
/// - `Reverse`, `NonZero` and `Option` of an integer of up to 64 bits, and `Reverse` of a `char`;
/// - pairs of `u32`, `i32`, `u64`, `i64` and `usize`, in any combination;
/// - triples, and arrays of two or three, of any one of those five types;
/// - `Duration`;
/// - `[u8; 16]`, `[u8; 20]` and `[u8; 32]`.
///
/// [`float_key`](crate::float_key) makes such a key of a float.
///
/// ## String keys
///
/// These are sorted by a table of a few bytes of each, which lies in the sort's usual buffer: `&str` and
/// `&[u8]`, and with the `alloc` feature also `String`, `&String`, `Box<str>`, `Cow<str>`, `Rc<str>`,
/// `Arc<str>`, `Vec<u8>` and `Box<[u8]>`. A closure that makes a new string is called a few times for each
/// element, and at most three of its keys are alive at once.
///
/// With the `std` feature, so are `OsString` and `&OsStr`, and on Unix except Cygwin and Redox `PathBuf`, `&PathBuf` and `&Path`. Paths
/// keep their order by components. One is oddly spelled if it has a doubled slash, a zero byte, or a `.` or `..` after a
/// name or a root. So is one whose name, such as `-a` or `#a`, stands in the place of another path's leading `.` or `..`.
/// That does not count within a folder that all begin with, such as `/srv/bin/../`. A few comparisons for each path set
/// an odd one apart, and only the 200 or so that are nearest to it are then sorted by comparisons.
///
/// # Bad comparators
///
/// No method panics or hangs because an order is inconsistent, or because a key changes from call to
/// call. The elements just end up in some order. A panic in a closure propagates, and leaves every
/// element in the slice exactly once. Changes that a closure makes through interior mutability are
/// kept. No element is compared with itself.
pub trait SliceExt<T>: sealed::Sealed<T> {
    /// Sorts the slice in ascending order, keeping equal elements in their order, like
    /// `slice::sort`.
    ///
    /// Takes [*O*(*n* log *n*) time](SliceExt#complexity) and
    /// [at most one allocation](SliceExt#allocation). [Panics](SliceExt#bad-comparators) only if
    /// `T::lt` does.
    ///
    /// ```
    /// # use gallop_sort::SliceExt;
    /// let mut v = [4, -5, 1, -3, 2];
    /// v.gallop_sort();
    /// assert_eq!(v, [-5, -3, 1, 2, 4]);
    /// ```
    #[inline]
    fn gallop_sort(&mut self)
    where
        T: Ord,
    {
        sort(Self::slice_mut(self), None, &mut Natural);
    }

    /// Sorts the slice stably with a comparator, like `slice::sort_by`. It only ever checks whether
    /// the answer is [`Ordering::Less`].
    ///
    /// Takes [*O*(*n* log *n*) time](SliceExt#complexity) and
    /// [at most one allocation](SliceExt#allocation). [Panics](SliceExt#bad-comparators) only if
    /// `compare` does.
    ///
    /// ```
    /// # use gallop_sort::SliceExt;
    /// let mut v = [2.5, f64::INFINITY, -1.0];
    /// v.gallop_sort_by(f64::total_cmp);
    /// assert_eq!(v, [-1.0, 2.5, f64::INFINITY]);
    /// ```
    #[inline]
    fn gallop_sort_by<F>(&mut self, compare: F)
    where
        F: FnMut(&T, &T) -> Ordering,
    {
        sort(Self::slice_mut(self), None, &mut By(compare));
    }

    /// Sorts the slice stably by a key, like `slice::sort_by_key`. The key is computed again
    /// each time it is needed. It is fastest if it is [of a type that is read](SliceExt#keys-that-are-read).
    ///
    /// Takes [*O*(*n* log *n*) time](SliceExt#complexity) and
    /// [at most one allocation](SliceExt#allocation). [Panics](SliceExt#bad-comparators) only if
    /// `key` or `K::lt` does.
    ///
    /// ```
    /// # use gallop_sort::SliceExt;
    /// let mut v = ["pear", "fig", "plum", "yam"];
    /// v.gallop_sort_by_key(|word| word.len());
    /// assert_eq!(v, ["fig", "yam", "pear", "plum"]);
    /// ```
    #[inline]
    fn gallop_sort_by_key<K, F>(&mut self, key: F)
    where
        F: FnMut(&T) -> K,
        K: Ord,
    {
        sort(Self::slice_mut(self), None, &mut ByKey(key));
    }

    /// Sorts the slice stably by a key that is computed at most once for each element, like
    /// `slice::sort_by_cached_key`. Needs the `alloc` feature.
    ///
    /// Takes [*O*(*n* log *n*) time](SliceExt#complexity). It makes one allocation: a table of *n*
    /// keys and positions, as std does, and at most an eighth more as its buffer. If the allocator
    /// refuses, it does not abort but sorts like [`gallop_sort_by_key`](Self::gallop_sort_by_key),
    /// which computes keys again. [Panics](SliceExt#bad-comparators) only if `key`, `K::lt` or
    /// dropping a key does. After a panic in a drop the slice may be unsorted, where std's is sorted.
    ///
    /// ```
    /// # use gallop_sort::SliceExt;
    /// let mut v = ["b", "C", "a"];
    /// v.gallop_sort_by_cached_key(|word| word.to_lowercase());
    /// assert_eq!(v, ["a", "b", "C"]);
    /// ```
    #[cfg(feature = "alloc")]
    #[inline]
    fn gallop_sort_by_cached_key<K, F>(&mut self, key: F)
    where
        F: FnMut(&T) -> K,
        K: Ord,
    {
        call::keyed::sort_by_cached_key(Self::slice_mut(self), key);
    }

    /// Starts a stable sort by several columns, each of which is [read](SliceExt#keys-that-are-read) if its type
    /// allows. A column may be a field that is only borrowed. [`Columns::sort`] says what it costs.
    ///
    /// ```
    /// # use gallop_sort::{SliceExt, float_key};
    /// struct Flat { town: String, price: f64, id: u32 }
    ///
    /// let mut flats = [("Ulm", 90.0, 1), ("Bonn", 80.0, 4), ("Ulm", 95.5, 3), ("Bonn", 80.0, 2)]
    ///     .map(|(town, price, id)| Flat { town: town.into(), price, id });
    /// flats.gallop_columns()
    ///     .by_field(|flat| &flat.town)
    ///     .by_key(|flat| float_key(flat.price)).descending()
    ///     .by(|a, b| a.id.cmp(&b.id))
    ///     .sort();
    /// assert_eq!(flats.map(|flat| flat.id), [2, 4, 3, 1]);
    /// ```
    #[inline]
    fn gallop_columns(&mut self) -> Columns<'_, T> {
        Columns::new(Self::slice_mut(self))
    }

    /// Sorts the slice stably with a comparator that can fail.
    ///
    /// Takes [*O*(*n* log *n*) time](SliceExt#complexity) and
    /// [at most one allocation](SliceExt#allocation). [Panics](SliceExt#bad-comparators) only if
    /// `compare` does.
    ///
    /// # Errors
    ///
    /// Returns the first error of `compare`, and does not call it again. The sort then winds down
    /// in about the time of a few passes over the slice, which keeps all its elements in some
    /// order. Nothing unwinds, so this works with `panic = "abort"`.
    ///
    /// ```
    /// # use gallop_sort::SliceExt;
    /// let compare = |a: &f64, b: &f64| a.partial_cmp(b).ok_or("not a number");
    ///
    /// let mut v = [2.0, 1.0];
    /// assert_eq!(v.try_gallop_sort_by(compare), Ok(()));
    /// assert_eq!(v, [1.0, 2.0]);
    /// assert_eq!([2.0, f64::NAN].try_gallop_sort_by(compare), Err("not a number"));
    /// ```
    #[inline]
    fn try_gallop_sort_by<E, F>(&mut self, mut compare: F) -> Result<(), E>
    where
        F: FnMut(&T, &T) -> Result<Ordering, E>,
    {
        // After an error nothing is less than anything, so the rest of the input is one run and
        // every pending merge is trimmed away.
        let mut outcome = Ok(());
        sort(Self::slice_mut(self), None, &mut |a: &T, b: &T| {
            outcome.is_ok()
                && compare(a, b).map(Ordering::is_lt).unwrap_or_else(|error| {
                    outcome = Err(error);
                    false
                })
        });
        outcome
    }

    /// Like [`gallop_sort`](Self::gallop_sort), but works in `buffer` and never allocates.
    ///
    /// Any length will do, even 0; [`buffer_len`](crate::buffer_len) gives the one for full speed.
    /// The sort has a buffer of its own on the stack, and uses that if yours is smaller. It has 4 KiB, or
    /// 256 bytes in a size-optimised build.
    ///
    /// Takes *O*(*n* log *n*) comparisons, and from *O*(*n* log *n*) moves at that length to
    /// *O*(*n* log² *n*) with none. The buffer's contents are ignored, and count as uninitialised
    /// afterwards. [Panics](SliceExt#bad-comparators) only if `T::lt` does.
    ///
    /// ```
    /// # use gallop_sort::SliceExt;
    /// use core::mem::MaybeUninit;
    ///
    /// let mut v: [u32; 100] = core::array::from_fn(|i| i as u32 * 37 % 100);
    /// v.gallop_sort_with_buffer(&mut [MaybeUninit::uninit(); 32]);
    /// assert!(v.into_iter().eq(0..100));
    /// ```
    #[inline]
    fn gallop_sort_with_buffer(&mut self, buffer: &mut [MaybeUninit<T>])
    where
        T: Ord,
    {
        sort_in_buffer(Self::slice_mut(self), buffer, &mut Natural);
    }

    /// Like [`gallop_sort_by`](Self::gallop_sort_by), but works in `buffer` and never allocates.
    ///
    /// Costs the same as [`gallop_sort_with_buffer`](Self::gallop_sort_with_buffer).
    /// [Panics](SliceExt#bad-comparators) only if `compare` does.
    ///
    /// ```
    /// # use gallop_sort::SliceExt;
    /// let mut v = [1, 3, 2];
    /// v.gallop_sort_with_buffer_by(&mut [], |a, b| b.cmp(a));
    /// assert_eq!(v, [3, 2, 1]);
    /// ```
    #[inline]
    fn gallop_sort_with_buffer_by<F>(&mut self, buffer: &mut [MaybeUninit<T>], compare: F)
    where
        F: FnMut(&T, &T) -> Ordering,
    {
        sort_in_buffer(Self::slice_mut(self), buffer, &mut By(compare));
    }

    /// Like [`gallop_sort_by_key`](Self::gallop_sort_by_key), but works in `buffer` and never
    /// allocates.
    ///
    /// Costs the same as [`gallop_sort_with_buffer`](Self::gallop_sort_with_buffer).
    /// [Panics](SliceExt#bad-comparators) only if `key` or `K::lt` does.
    ///
    /// ```
    /// # use gallop_sort::SliceExt;
    /// let mut spare = Vec::with_capacity(64);
    /// let mut v = [-3_i32, 1, -2];
    /// v.gallop_sort_with_buffer_by_key(spare.spare_capacity_mut(), |x| x.abs());
    /// assert_eq!(v, [1, -2, -3]);
    /// ```
    #[inline]
    fn gallop_sort_with_buffer_by_key<K, F>(&mut self, buffer: &mut [MaybeUninit<T>], key: F)
    where
        F: FnMut(&T) -> K,
        K: Ord,
    {
        sort_in_buffer(Self::slice_mut(self), buffer, &mut ByKey(key));
    }

    /// Merges the sorted parts `self[..mid]` and `self[mid..]`. Of equal elements, those of the
    /// first part come first. If a part is not sorted, the elements end up in some order.
    ///
    /// It does not scan the parts. With *m* elements in the shorter one, it takes
    /// *O*(*m* log(*n*/*m*)) comparisons, and *O*(*n*) moves unless it is short of memory. It makes
    /// [at most one allocation](SliceExt#allocation), no larger than the shorter part, and none if
    /// that has up to 16 elements or 2 KiB.
    ///
    /// # Panics
    ///
    /// Panics if `mid > len`, or [if `T::lt` does](SliceExt#bad-comparators).
    ///
    /// ```
    /// # use gallop_sort::SliceExt;
    /// let mut v = vec![1, 4, 9];
    /// v.extend([2, 5]);
    /// v.gallop_merge(3);
    /// assert_eq!(v, [1, 2, 4, 5, 9]);
    /// ```
    #[inline]
    #[track_caller]
    fn gallop_merge(&mut self, mid: usize)
    where
        T: Ord,
    {
        merge(Self::slice_mut(self), mid, &mut Natural);
    }

    /// Like [`gallop_merge`](Self::gallop_merge), at the same cost in time and memory, for parts
    /// that are sorted by `compare`.
    ///
    /// # Panics
    ///
    /// Panics if `mid > len`, or [if `compare` does](SliceExt#bad-comparators).
    ///
    /// ```
    /// # use gallop_sort::SliceExt;
    /// let mut v = [9, 4, 1, 5, 2];
    /// v.gallop_merge_by(3, |a, b| b.cmp(a));
    /// assert_eq!(v, [9, 5, 4, 2, 1]);
    /// ```
    #[inline]
    #[track_caller]
    fn gallop_merge_by<F>(&mut self, mid: usize, compare: F)
    where
        F: FnMut(&T, &T) -> Ordering,
    {
        merge(Self::slice_mut(self), mid, &mut By(compare));
    }

    /// Like [`gallop_merge`](Self::gallop_merge), at the same cost in time and memory, for parts
    /// that are sorted by `key`.
    ///
    /// # Panics
    ///
    /// Panics if `mid > len`, or [if `key` or `K::lt` does](SliceExt#bad-comparators).
    ///
    /// ```
    /// # use gallop_sort::SliceExt;
    /// let mut v = ["fig", "pear", "yam", "apple"];
    /// v.gallop_merge_by_key(2, |word| word.len());
    /// assert_eq!(v, ["fig", "yam", "pear", "apple"]);
    /// ```
    #[inline]
    #[track_caller]
    fn gallop_merge_by_key<K, F>(&mut self, mid: usize, key: F)
    where
        F: FnMut(&T) -> K,
        K: Ord,
    {
        merge(Self::slice_mut(self), mid, &mut ByKey(key));
    }

    /// Sorts only the beginning. The first `k` elements, or all if there are fewer, become exactly
    /// those of [`gallop_sort`](Self::gallop_sort), ties included. The rest follow in some order.
    ///
    /// Takes *O*(*n* log *k*) comparisons at worst, and little more than *n* for a small `k` in
    /// unordered data. Makes [at most one allocation](SliceExt#allocation).
    /// [Panics](SliceExt#bad-comparators) only if `T::lt` does.
    ///
    /// ```
    /// # use gallop_sort::SliceExt;
    /// let mut v = [5, 1, 4, 2, 3];
    /// v.gallop_partial_sort(2);
    /// assert_eq!(v[..2], [1, 2]);
    /// ```
    #[inline]
    fn gallop_partial_sort(&mut self, k: usize)
    where
        T: Ord,
    {
        call::partial::sort_first(Self::slice_mut(self), k, &mut Natural);
    }

    /// Like [`gallop_partial_sort`](Self::gallop_partial_sort), at the same cost in time and memory,
    /// with a comparator. [Panics](SliceExt#bad-comparators) only if `compare` does.
    ///
    /// ```
    /// # use gallop_sort::SliceExt;
    /// let mut v = [5, 1, 4, 2, 3];
    /// v.gallop_partial_sort_by(2, |a, b| b.cmp(a));
    /// assert_eq!(v[..2], [5, 4]);
    /// ```
    #[inline]
    fn gallop_partial_sort_by<F>(&mut self, k: usize, compare: F)
    where
        F: FnMut(&T, &T) -> Ordering,
    {
        call::partial::sort_first(Self::slice_mut(self), k, &mut By(compare));
    }

    /// Like [`gallop_partial_sort`](Self::gallop_partial_sort), at the same cost in time and memory,
    /// by a key. [Panics](SliceExt#bad-comparators) only if `key` or `K::lt` does.
    ///
    /// ```
    /// # use gallop_sort::SliceExt;
    /// let mut v = ["pear", "yam", "apple", "fig", "nut"];
    /// v.gallop_partial_sort_by_key(2, |word| word.len());
    /// assert_eq!(v[..2], ["yam", "fig"]);
    /// ```
    #[inline]
    fn gallop_partial_sort_by_key<K, F>(&mut self, k: usize, key: F)
    where
        F: FnMut(&T) -> K,
        K: Ord,
    {
        call::partial::sort_first(Self::slice_mut(self), k, &mut ByKey(key));
    }

    /// Returns the positions of the elements in their stable sorted order, and leaves the slice as it
    /// is. Needs the `alloc` feature. For keys that are cheap to copy, such as numbers,
    /// [`gallop_argsort_by_key`](Self::gallop_argsort_by_key) is faster.
    ///
    /// Takes [*O*(*n* log *n*) time](SliceExt#complexity). It allocates a word for each element, and
    /// [at most one buffer](SliceExt#allocation) for sorting those. Like any `Vec`, it aborts if the
    /// allocator refuses the result. [Panics](SliceExt#bad-comparators) only if `T::lt` does, or if the
    /// result would exceed `isize::MAX` bytes.
    ///
    /// ```
    /// # use gallop_sort::SliceExt;
    /// assert_eq!(["pear", "apple", "fig"].gallop_argsort(), [1, 2, 0]);
    /// ```
    #[cfg(feature = "alloc")]
    #[must_use = "this returns the order, and does not sort the slice"]
    #[inline]
    fn gallop_argsort(&self) -> Vec<usize>
    where
        T: Ord,
    {
        call::keyed::argsort(Self::slice(self), Natural)
    }

    /// Like [`gallop_argsort`](Self::gallop_argsort), at the same cost in time and memory, with a
    /// comparator. It panics as that does, with `compare` for `T::lt`.
    ///
    /// ```
    /// # use gallop_sort::SliceExt;
    /// assert_eq!([2.5, -1.0, 0.5].gallop_argsort_by(f64::total_cmp), [1, 2, 0]);
    /// ```
    #[cfg(feature = "alloc")]
    #[must_use = "this returns the order, and does not sort the slice"]
    #[inline]
    fn gallop_argsort_by<F>(&self, compare: F) -> Vec<usize>
    where
        F: FnMut(&T, &T) -> Ordering,
    {
        call::keyed::argsort(Self::slice(self), By(compare))
    }

    /// Like [`gallop_argsort`](Self::gallop_argsort), by a key that is computed once for each element
    /// and may borrow from it.
    ///
    /// Takes [*O*(*n* log *n*) time](SliceExt#complexity). Besides the result it allocates a table of
    /// *n* keys and positions, and [at most one buffer](SliceExt#allocation) for sorting that. Like any
    /// `Vec`, it aborts if the allocator refuses the table or the result.
    /// [Panics](SliceExt#bad-comparators) only if `key`, `K::lt` or dropping a key does, or if the
    /// table would exceed `isize::MAX` bytes.
    ///
    /// ```
    /// # use gallop_sort::SliceExt;
    /// struct Person { name: String }
    ///
    /// let people = ["cy", "ann", "bo"].map(|name| Person { name: name.into() });
    /// assert_eq!(people.gallop_argsort_by_key(|person| &person.name), [1, 2, 0]);
    /// ```
    #[cfg(feature = "alloc")]
    #[must_use = "this returns the order, and does not sort the slice"]
    #[inline]
    fn gallop_argsort_by_key<'a, K, F>(&'a self, key: F) -> Vec<usize>
    where
        T: 'a,
        F: FnMut(&'a T) -> K,
        K: Ord,
    {
        call::keyed::argsort_by_key(Self::slice(self), key)
    }

    /// Sorts the slice stably by bytes that it borrows from each element, in the order of
    /// `sort_by(|a, b| key(a).cmp(key(b)))`. For a `str` that is its own order. Needs the `alloc`
    /// feature.
    ///
    /// It is the sort for [string keys](SliceExt#string-keys), so which memory it accesses depends on the
    /// bytes. It calls `key` *O*(*n* log *n*) times at worst, and usually a few times for each element.
    ///
    /// It makes at most one allocation, of 24 bytes an element or [that of a sort](SliceExt#allocation), and
    /// none for sorted input. For a million `String`s that is twice what std takes, and it may allocate for a
    /// slice of under 2 KiB. If the allocator refuses, it goes on with less.
    /// [Panics](SliceExt#bad-comparators) only if `key` does, even if that gives other bytes each time.
    ///
    /// ```
    /// # use gallop_sort::SliceExt;
    /// let mut v = [("pear".to_owned(), 1), ("fig".to_owned(), 2), ("pea".to_owned(), 3)];
    /// v.gallop_sort_by_bytes(|(name, _)| name.as_bytes());
    /// assert_eq!(v.map(|(_, number)| number), [2, 3, 1]);
    /// ```
    #[cfg(feature = "alloc")]
    #[inline]
    fn gallop_sort_by_bytes<F>(&mut self, key: F)
    where
        F: FnMut(&T) -> &[u8],
    {
        sort(Self::slice_mut(self), None, &mut ByBytes(key));
    }
}

impl<T> SliceExt<T> for [T] {}
