//! Finding the runs that the input already has.

use crate::moves::{reverse, swap_if};

/// The length of the longest prefix of `v` in which `continues` holds for each element and the one
/// before it.
#[inline(always)]
fn prefix_len<T>(v: &[T], mut continues: impl FnMut(&T, &T) -> bool) -> usize {
    // Four at a time: a loop of one comparison is limited by its own branch.
    let mut rest = v;
    while let [a, b, c, d, e, ..] = rest {
        for (i, (previous, next)) in [(a, b), (b, c), (c, d), (d, e)].into_iter().enumerate() {
            if !continues(next, previous) {
                return v.len() - rest.len() + i + 1;
            }
        }
        rest = &rest[4..];
    }
    while let [previous, next, ..] = rest {
        if !continues(next, previous) {
            return v.len() - rest.len() + 1;
        }
        rest = &rest[1..];
    }
    v.len()
}

/// The length of the longest sorted prefix of `v`.
#[inline(never)]
pub fn ascending_len<T>(v: &[T], is_less: &mut impl FnMut(&T, &T) -> bool) -> usize {
    prefix_len(v, |next, previous| !is_less(next, previous))
}

/// Finds the run that `v` starts with, makes it ascend, and returns its length.
#[inline]
pub fn natural_run<T>(v: &mut [T], is_less: &mut impl FnMut(&T, &T) -> bool) -> usize {
    let len = ascending_len(v, is_less);
    // A descending run can start with equal keys, which look like an ascending one.
    if len == v.len() || (len > 1 && is_less(&v[0], &v[len - 1])) {
        return len;
    }
    descending_run(v, len, is_less)
}

/// Continues a descending run, given that `v[..ties]` are equal and that `v[ties]` is less.
///
/// Each group of equal keys is reversed when it ends, so reversing the whole run restores its
/// order.
#[inline(never)]
fn descending_run<T>(v: &mut [T], ties: usize, is_less: &mut impl FnMut(&T, &T) -> bool) -> usize {
    let mut group = 0..ties;
    let end = loop {
        // Here `v[group.end]` is less than the group.
        let last = group.end + prefix_len(&v[group.end..], &mut *is_less) - 1;
        // A call would cost more than the usual group, which is tiny.
        match group.len() {
            0 | 1 => {}
            2 | 3 => swap_if(true, v, group.start, group.end - 1),
            _ => reverse(&mut v[group]),
        }
        group = last..last + 1;
        // Here `v[group.end]`, if there is one, is not less than the group.
        let mut descends = false;
        while !descends && group.end < v.len() && !is_less(&v[group.end - 1], &v[group.end]) {
            group.end += 1;
            descends = group.end < v.len() && is_less(&v[group.end], &v[group.end - 1]);
        }
        if !descends {
            break group.end;
        }
    };
    reverse(&mut v[group]);
    reverse(&mut v[..end]);
    end
}
