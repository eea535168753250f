//! Elements that are huge, empty or over-aligned.

use common::patterns::{Rng, generate, scoreboard_patterns};
use gallop_sort::{SliceExt, buffer_len};

#[test]
#[cfg_attr(miri, ignore = "too large")]
fn mebibyte_elements_on_a_small_stack() {
    const WORDS: usize = 1 << 17;
    type Call = fn(&mut [[u64; WORDS]]);
    let sort: Call = |v| v.gallop_sort_by_key(|x| x[0]);
    let cases: Vec<(&str, usize, Call)> = vec![
        ("random", 101, sort),
        ("descending_ties", 101, sort),
        // A long first run has the elements themselves merged.
        ("append_30", 101, sort),
        ("distinct_4", 12, sort),
        ("descending", 3, sort),
        ("swaps_40", 3, sort),
        ("random", 101, |v| v.gallop_sort_with_buffer_by_key(&mut [], |x| x[0])),
        ("random", 40, |v| {
            v.gallop_sort_with_buffer_by_key(&mut Box::new_uninit_slice(2), |x| x[0])
        }),
        ("two_runs", 40, |v| v.gallop_merge_by_key(20, |x| x[0])),
        ("random", 40, |v| {
            v.gallop_partial_sort_by_key(3, |x| x[0]);
            v[3..].gallop_sort_by_key(|x| (x[0], x[1]));
        }),
        #[cfg(feature = "alloc")]
        ("random", 30, |v| v.gallop_sort_by_cached_key(|x| x[0])),
    ];
    for (pattern, len, call) in cases {
        let mut expected: Vec<(u64, u64)> =
            generate(pattern, len, &mut Rng(1)).into_iter().zip(0..).collect();
        let mut words = vec![0; len * WORDS];
        let v = words.as_chunks_mut::<WORDS>().0;
        for (element, &(key, position)) in v.iter_mut().zip(&expected) {
            element.fill(position);
            element[0] = key;
        }
        let small_stack = std::thread::Builder::new().stack_size(128 * 1024);
        std::thread::scope(|scope| {
            small_stack.spawn_scoped(scope, || call(v)).unwrap().join().unwrap()
        });
        expected.sort();
        for (element, (key, position)) in v.iter().zip(expected) {
            assert!(
                element[0] == key && element[1..].iter().step_by(63).all(|&word| word == position)
            );
        }
    }
}

#[test]
fn zero_sized_elements_are_not_compared() {
    let v = &mut [(); usize::MAX];
    v.gallop_sort_by(|_, _| unreachable!());
    v.gallop_sort_with_buffer_by(&mut [], |_, _| unreachable!());
    v.gallop_merge_by(7, |_, _| unreachable!());
    v.gallop_partial_sort_by(7, |_, _| unreachable!());
    #[cfg(feature = "alloc")]
    {
        v.gallop_sort_by_bytes(|_| unreachable!());
        assert_eq!([(); 3].gallop_argsort_by(|_, _| unreachable!()), [0, 1, 2]);
    }
    assert_eq!(v.try_gallop_sort_by(|_, _| Err(())), Ok(()));
    assert_eq!(buffer_len::<()>(usize::MAX), 0);
}

#[test]
#[cfg(feature = "alloc")]
fn zero_sized_elements_get_a_cached_key_as_in_std() {
    for len in [0, 1, 2, 100] {
        let (mut ours, mut theirs) = (0.., 0..);
        vec![(); len].gallop_sort_by_cached_key(|()| ours.next());
        vec![(); len].sort_by_cached_key(|()| theirs.next());
        assert_eq!(ours, theirs);
    }
}

macro_rules! aligned {
    ($name:ident, $align:literal) => {
        #[test]
        fn $name() {
            #[derive(Clone, PartialEq)]
            #[repr(align($align))]
            struct Aligned(u64, usize);
            let compare = |a: &Aligned, b: &Aligned| {
                // `black_box`, or the compiler takes the alignment for granted.
                let address = |x: &Aligned| std::hint::black_box(std::ptr::from_ref(x)).addr();
                assert_eq!((address(a) | address(b)) % $align, 0);
                a.0.cmp(&b.0)
            };
            for pattern in common::sample(scoreboard_patterns()) {
                for len in [3, 15, 30, 63, 300] {
                    let keys = generate(pattern, len, &mut Rng(2));
                    let mut v: Vec<_> =
                        keys.into_iter().zip(0..).map(|(key, i)| Aligned(key, i)).collect();
                    let (mut expected, mut parts) = (v.clone(), v.clone());
                    expected.sort_by_key(|x| x.0);
                    v.gallop_sort_by(compare);
                    parts.chunks_mut(len - len / 3).for_each(|part| part.sort_by_key(|x| x.0));
                    parts.gallop_merge_by(len - len / 3, compare);
                    assert!(v == expected && parts == expected);
                }
            }
        }
    };
}

aligned!(aligned_to_64, 64);
aligned!(aligned_to_4096, 4096);
