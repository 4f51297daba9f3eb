//! Up to three levels of a transform on values held in registers.
//!
//! `roots` lists those of a subtree: one for the first level, two for the second, four for the
//! third. Values are shrunk where the bounds of every arithmetic ask for it.

use super::arithmetic::{Arithmetic, Root};

/// The levels of one direction. Under the `LEFTMOST` node, the first root of each level is 1.
#[inline(always)]
pub(super) fn block<
    A: Arithmetic,
    const FORWARD: bool,
    const LEVELS: usize,
    const LEFTMOST: bool,
>(
    a: A,
    v: &mut [A::Value; 8],
    roots: &[Root<A>; 7],
) {
    match FORWARD {
        true => forward::<A, LEVELS, LEFTMOST>(a, v, roots),
        false => inverse::<A, LEVELS, LEFTMOST>(a, v, roots),
    }
}

/// Splits 2^`LEVELS` values, in place.
#[inline(always)]
fn forward<A: Arithmetic, const LEVELS: usize, const LEFTMOST: bool>(
    a: A,
    v: &mut [A::Value; 8],
    roots: &[Root<A>; 7],
) {
    macro_rules! level {
        ($(($i:literal $j:literal $root:literal))*) => {{
            $([v[$i], v[$j]] = if const { LEFTMOST && matches!($root, 0 | 1 | 3) } {
                a.by_one::<true>(v[$i], v[$j], roots[$root])
            } else {
                a.forward(v[$i], v[$j], roots[$root])
            };)*
        }};
    }
    // Every output is v[0] plus products, so only v[0] needs shrinking.
    v[0] = a.shrink(v[0]);
    match LEVELS {
        1 => level!((0 1 0)),
        2 => level!((0 2 0) (1 3 0) (0 1 1) (2 3 2)),
        _ => level!(
            (0 4 0) (1 5 0) (2 6 0) (3 7 0)
            (0 2 1) (1 3 1) (4 6 2) (5 7 2)
            (0 1 3) (2 3 4) (4 5 5) (6 7 6)
        ),
    }
}

/// With the inverse roots, undoes [`forward`] up to a factor 2^`LEVELS`.
#[inline(always)]
fn inverse<A: Arithmetic, const LEVELS: usize, const LEFTMOST: bool>(
    a: A,
    v: &mut [A::Value; 8],
    roots: &[Root<A>; 7],
) {
    macro_rules! level {
        ($(($i:literal $j:literal $root:literal))*; shrink $($k:literal)*) => {{
            $([v[$i], v[$j]] = if const { LEFTMOST && matches!($root, 0 | 1 | 3) } {
                a.by_one::<false>(v[$i], v[$j], roots[$root])
            } else {
                a.inverse(v[$i], v[$j], roots[$root])
            };)*
            $(v[$k] = a.shrink(v[$k]);)*
        }};
    }
    match LEVELS {
        1 => level!((0 1 0); shrink 0),
        2 => level!((0 1 1) (2 3 2) (0 2 0) (1 3 0); shrink 0),
        _ => {
            level!((0 1 3) (2 3 4) (4 5 5) (6 7 6) (0 2 1) (1 3 1) (4 6 2) (5 7 2); shrink 0 4);
            level!((0 4 0) (1 5 0) (2 6 0) (3 7 0); shrink 1 2);
        }
    }
}

/// The values of u + v·z + w·z² at z = 1, ω and ω², for a cube root of unity ω.
#[inline(always)]
pub(super) fn evaluate_three<A: Arithmetic>(
    a: A,
    [u, v, w]: [A::Value; 3],
    omega: Root<A>,
) -> [A::Value; 3] {
    let twisted = a.mul_root(a.sub(v, w), omega);
    [a.add(u, a.add(v, w)), a.add(a.sub(u, w), twisted), a.sub(a.sub(u, v), twisted)]
}
