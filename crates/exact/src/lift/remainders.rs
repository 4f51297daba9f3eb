//! Chinese remainders by a product tree.

use dashu_int::ops::ExtendedGcd;
use dashu_int::{IBig, UBig};

/// The products of some distinct odd primes below 2^30, and of their halves.
pub(super) struct Tree {
    count: usize,
    modulus: IBig,
    node: Node,
}

enum Node {
    Prime(i64),
    /// Two primes, and the inverse of the first modulo the second. This level fits in words.
    Pair([i64; 2], i64),
    /// The halves, and the inverse of the first modulus modulo the second.
    Halves(Box<[Tree; 2]>, IBig),
}

impl Tree {
    pub(super) fn new(primes: &[u32]) -> Self {
        let count = primes.len();
        if let &[prime] = primes {
            return Self { count, modulus: prime.into(), node: Node::Prime(prime.into()) };
        }
        let (left, right) = primes.split_at(if count == 2 { 1 } else { count.div_ceil(4) * 2 });
        let halves = [left, right].map(Self::new);
        let (gcd, inverse, _) = (&halves[0].modulus).gcd_ext(&halves[1].modulus);
        assert_eq!(gcd, UBig::ONE, "the primes are distinct");
        let modulus = &halves[0].modulus * &halves[1].modulus;
        let node = match *primes {
            [p, q] => Node::Pair([p.into(), q.into()], inverse.try_into().expect("it is below q")),
            _ => Node::Halves(Box::new(halves), inverse),
        };
        Self { count, modulus, node }
    }

    pub(super) fn modulus(&self) -> &IBig {
        &self.modulus
    }

    /// The integer of least absolute value with these residues.
    pub(super) fn combine(&self, residues: &[u32]) -> IBig {
        let centred_word = |value: i64, modulus: i64| match value.rem_euclid(modulus) {
            rest if rest > modulus / 2 => rest - modulus,
            rest => rest,
        };
        match &self.node {
            &Node::Prime(p) => centred_word(residues[0].into(), p).into(),
            &Node::Pair([p, q], inverse) => {
                let low = centred_word(residues[0].into(), p);
                (low + p * centred_word((i64::from(residues[1]) - low) * inverse, q)).into()
            }
            Node::Halves(halves, inverse) => {
                let ([left, right], (first, second)) =
                    (&**halves, residues.split_at(halves[0].count));
                let (low, other) = (left.combine(first), right.combine(second));
                // A small number costs no more than its own size asks for.
                if low == other {
                    return low;
                }
                centred((other - &low) * inverse, &right.modulus) * &left.modulus + low
            }
        }
    }
}

/// The residue of least absolute value for an odd modulus.
pub(super) fn centred(value: IBig, modulus: &IBig) -> IBig {
    let rest = value % modulus;
    match &rest << 1 {
        twice if twice > *modulus => rest - modulus,
        twice if twice < IBig::ZERO && -&twice > *modulus => rest + modulus,
        _ => rest,
    }
}
