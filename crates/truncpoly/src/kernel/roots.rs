//! Tables of roots of unity.
//!
//! A transform walks down a tree in which node j stands for x^n − w(j)², and its children 2j and
//! 2j + 1 for x^(n/2) ∓ w(j). So w(0) = 1, w(2j)² = w(j), and w(a + b) = w(a)·w(b) when a and b share
//! no bit. A table for one length therefore starts with that for every shorter one.

use std::f64::consts::FRAC_PI_2;
use std::sync::OnceLock;

use ff::plumbing::Mont64;

/// A real and an imaginary part, or a root and its inverse modulo q.
pub(super) type Pair = [f64; 2];

/// The roots for the nodes down to some number of leaves.
#[derive(Clone, Debug, Default)]
pub(super) struct Tree {
    /// w(j).
    pub(super) nodes: Vec<Pair>,
    /// For leaf j of W vectors, w(Wj), w(2Wj) and w(4Wj). Times [`Roots::lanes`] they give the roots
    /// of the levels within a vector, which would otherwise take as much memory as the data.
    pub(super) leaves: Vec<[Pair; 3]>,
}

/// Where roots come from.
#[derive(Debug)]
enum Source {
    Complex,
    /// `powers[b]` is w(2^b) with its inverse, as Montgomery words.
    Modular {
        modulus: Mont64,
        powers: Vec<[u64; 2]>,
    },
}

/// All the roots of one ring.
#[derive(Debug)]
pub(super) struct Roots {
    source: Source,
    width: usize,
    /// For level s within a vector and its block b, at 2^s − 1 + b: w(2^s·l + b) in lane l.
    pub(super) lanes: [[[f64; 8]; 2]; 7],
    /// ω^k for a cube root of unity ω, if the ring has one.
    pub(super) thirds: [[f64; 10]; 2],
    /// The tree with 2^k leaves.
    trees: [OnceLock<Tree>; 40],
}

impl Roots {
    pub(super) fn complex(width: usize) -> Self {
        Self::new(Source::Complex, [-0.5, 0.75f64.sqrt()], [-0.5, -(0.75f64.sqrt())], width)
    }

    /// For a prime q with 64 dividing q − 1.
    pub(super) fn modular(q: u64, width: usize) -> Self {
        let modulus = Mont64::new(q);
        let nonresidue = |power: u64| {
            let mut candidates = (2..q).map(|base| modulus.encode(base));
            candidates
                .find(|&base| modulus.pow(base, (q - 1) / power) != modulus.one)
                .unwrap_or(modulus.one)
        };
        let twos = (q - 1).trailing_zeros() as usize;
        let deepest = modulus.pow(nonresidue(2), (q - 1) >> twos);
        let square = |pair: &[u64; 2]| Some(pair.map(|root| modulus.mul(root, root)));
        let chain = std::iter::successors(Some([deepest, modulus.inv(deepest)]), square);
        let mut powers: Vec<_> = chain.take(twos - 1).collect();
        powers.reverse();
        let omega = if q % 3 == 1 { modulus.pow(nonresidue(3), (q - 1) / 3) } else { modulus.one };
        let [first, second] =
            [omega, modulus.mul(omega, omega)].map(|w| centered(modulus.decode(w), q));
        Self::new(Source::Modular { modulus, powers }, [first, second], [second, first], width)
    }

    fn new(source: Source, omega: Pair, omega_squared: Pair, width: usize) -> Self {
        let mut lanes = [[[0.0; 8]; 2]; 7];
        for (index, [first, second]) in lanes.iter_mut().enumerate().take(width - 1) {
            let blocks = 1 << (index + 1).ilog2();
            for lane in 0..width {
                [first[lane], second[lane]] = source.root(blocks * lane + index + 1 - blocks);
            }
        }
        let cycle = [source.root(0), omega, omega_squared];
        let thirds = [0, 1].map(|part| std::array::from_fn(|k| cycle[k % 3][part]));
        Self { source, width, lanes, thirds, trees: [const { OnceLock::new() }; 40] }
    }

    /// The tree with 2^`depth` leaves.
    pub(super) fn tree(&self, depth: usize) -> &Tree {
        self.trees[depth].get_or_init(|| {
            let mut tree =
                depth.checked_sub(1).map(|less| self.tree(less).clone()).unwrap_or_default();
            for node in tree.nodes.len()..(self.width / 2) << depth {
                let root = match (&self.source, tree.nodes.last()) {
                    (Source::Complex, Some(&[re, im])) if node % 2 == 1 => [-im, re],
                    _ => self.source.root(node),
                };
                tree.nodes.push(root);
            }
            let levels = self.width.ilog2() as usize;
            for leaf in tree.leaves.len()..1 << depth {
                let mut roots = [[0.0; 2]; 3];
                for (level, root) in roots.iter_mut().enumerate().take(levels) {
                    *root = match tree.leaves.get(leaf / 2) {
                        Some(parent) if leaf % 2 == 0 && level + 1 < levels => parent[level + 1],
                        _ => self.source.root((self.width * leaf) << level),
                    };
                }
                tree.leaves.push(roots);
            }
            tree
        })
    }
}

impl Source {
    /// w(`node`).
    fn root(&self, node: usize) -> Pair {
        match self {
            Self::Complex => {
                // In quarter turns, the angle is node/2 read backwards after the point. Keeping it
                // in the first octant keeps the error of the root below 2.6·2^−53.
                let angle = ((node >> 1) as u64).reverse_bits() as f64 * 0.5f64.powi(64);
                let (sin, cos) = (angle.min(1.0 - angle) * FRAC_PI_2).sin_cos();
                let [re, im] = if angle <= 0.5 { [cos, sin] } else { [sin, cos] };
                if node % 2 == 1 { [-im, re] } else { [re, im] }
            }
            Self::Modular { modulus, powers } => {
                let (mut pair, mut bits) = ([1, 1], node);
                while bits != 0 {
                    let factor = powers[bits.trailing_zeros() as usize];
                    pair = [modulus.mul(pair[0], factor[0]), modulus.mul(pair[1], factor[1])];
                    bits &= bits - 1;
                }
                pair.map(|root| centered(root, modulus.p))
            }
        }
    }
}

/// The representative of least size, for q below 2^53.
pub(super) fn centered(value: u64, q: u64) -> f64 {
    (if value > q / 2 { value.wrapping_sub(q) } else { value }) as i64 as f64
}
