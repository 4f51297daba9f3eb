//! Up to three levels of a transform on values held in registers.
//!
//! `roots` lists those of a subtree: one for the first level, two for the second, four for the
//! third. Modular values are measured in multiples of q. A forward block takes sizes up to 3.2 to
//! sizes up to 3.2, and an inverse block keeps the bound 1.7; no factor of a product reaches 7.

use super::arithmetic::{Arithmetic, Root};

/// Splits 2^`LEVELS` values, in place.
#[inline(always)]
pub(super) fn forward<A: Arithmetic, const LEVELS: usize>(
    a: A,
    v: &mut [A::Value; 8],
    roots: &[Root<A>; 7],
) {
    macro_rules! level {
        ($(($i:literal $j:literal $root:literal))*) => {{
            $([v[$i], v[$j]] = a.butterfly(v[$i], v[$j], roots[$root]);)*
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

/// Undoes [`forward`], up to a factor 2^`LEVELS`.
#[inline(always)]
pub(super) fn inverse<A: Arithmetic, const LEVELS: usize>(
    a: A,
    v: &mut [A::Value; 8],
    roots: &[Root<A>; 7],
) {
    macro_rules! level {
        ($(($i:literal $j:literal $root:literal))*; shrink $($k:literal)*) => {{
            $((v[$i], v[$j]) = (a.add(v[$i], v[$j]), a.div_root(a.sub(v[$i], v[$j]), roots[$root]));)*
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
