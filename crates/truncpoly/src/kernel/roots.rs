//! Tables of roots of unity.
//!
//! A transform walks down a tree in which node j stands for x^n − w(j)², and its children 2j and
//! 2j + 1 for x^(n/2) ∓ w(j). So w(0) = 1, w(2j)² = w(j), and w(a + b) = w(a)·w(b) when a and b share
//! no bit. A table for one length therefore starts with that for every shorter one.

use std::f64::consts::FRAC_PI_2;
use std::sync::OnceLock;

use ff::plumbing::{Aligned, Mont64};

use crate::tuning;

/// A root as two cells, in its [`Form`].
pub(super) type Pair = [f64; 2];

/// A root for the forward transform, and its inverse.
type Both = [Pair; 2];

/// The most roots that the levels of a transposed leaf have.
pub(super) const LEAF_ROOTS: usize = 11;

/// How a modular root is held. A complex one is its real and imaginary part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    /// Its representative of least size, as a double.
    Float,
    /// The root w, and w·2^52/q rounded down.
    Fused,
    /// The root w, and w·2^32/q rounded down, each in both halves of its cell.
    Narrow,
}

/// The roots of one direction, for the nodes down to some number of leaves.
#[derive(Clone, Debug, Default)]
pub(super) struct Tree {
    /// w(j).
    pub(super) nodes: Vec<Pair>,
    /// For leaf j of W vectors, w(Wj), w(2Wj) and so on. Times [`Roots::lanes`] they give the roots of
    /// the levels within a vector, which would otherwise take more memory than the data.
    pub(super) leaves: Vec<[Pair; 4]>,
}

/// Where roots come from.
#[derive(Debug)]
enum Source {
    Complex,
    /// `powers[b]` is w(2^b) with its inverse, as Montgomery words.
    Modular {
        modulus: Mont64,
        form: Form,
        powers: Vec<[u64; 2]>,
    },
}

/// All the roots of one ring.
#[derive(Debug)]
pub(super) struct Roots {
    source: Source,
    width: usize,
    /// For each direction, level s within a vector and its block b, at 2^s − 1 + b: w(2^s·l + b) in
    /// lane l. A narrow form has one more level, with two neighbouring blocks in each cell.
    pub(super) lanes: [[[[f64; 8]; 2]; LEAF_ROOTS]; 2],
    /// ω^k and ω^−k for a cube root of unity ω, if the ring has one.
    pub(super) thirds: [[[f64; 10]; 2]; 2],
    /// The trees with 2^k leaves.
    trees: [OnceLock<[Tree; 2]>; 40],
    /// For each direction, the finished roots of the first leaves, W leaves at a time.
    pub(super) kept: [[OnceLock<Aligned<f64>>; tuning::KEPT_ROOTS]; 2],
}

impl Roots {
    pub(super) fn complex(width: usize) -> Self {
        let omega = [[-0.5, 0.75f64.sqrt()], [-0.5, -(0.75f64.sqrt())]];
        Self::new(Source::Complex, omega, width)
    }

    /// For a prime q with 128 dividing q − 1, or 64 if the form is not narrow.
    pub(super) fn modular(q: u64, form: Form, width: usize) -> Self {
        let modulus = Mont64::new(q);
        let nonresidue = |power: u64| {
            let mut candidates = (2..q).map(|base| modulus.encode(base));
            let found = candidates.find(|&base| modulus.pow(base, (q - 1) / power) != modulus.one);
            found.expect("the group of a prime field is cyclic")
        };
        let twos = (q - 1).trailing_zeros() as usize;
        let deepest = modulus.pow(nonresidue(2), (q - 1) >> twos);
        let square = |pair: &[u64; 2]| Some(pair.map(|root| modulus.mul(root, root)));
        let chain = std::iter::successors(Some([deepest, modulus.inv(deepest)]), square);
        let mut powers: Vec<_> = chain.take(twos - 1).collect();
        powers.reverse();
        let omega = if q % 3 == 1 { modulus.pow(nonresidue(3), (q - 1) / 3) } else { modulus.one };
        let omega =
            [omega, modulus.mul(omega, omega)].map(|w| form.pair(modulus.decode(w), modulus));
        Self::new(Source::Modular { modulus, form, powers }, omega, width)
    }

    fn new(source: Source, omega: Both, width: usize) -> Self {
        let mut lanes = [[[[0.0; 8]; 2]; LEAF_ROOTS]; 2];
        let count = width - 1 + if source.is_paired() { width / 2 } else { 0 };
        for (index, lane) in (0..count).flat_map(|index| (0..width).map(move |lane| (index, lane)))
        {
            let blocks = 1 << (index + 1).ilog2();
            let roots = match index + 1 - blocks {
                block if blocks < width => source.lane_root([blocks * lane + block; 2]),
                pair => source.lane_root([0, 1].map(|half| width * lane + 2 * pair + half)),
            };
            for (lanes, root) in lanes.iter_mut().zip(roots) {
                [lanes[index][0][lane], lanes[index][1][lane]] = root;
            }
        }
        let one = source.root(0)[0];
        let cycles = [[one, omega[0], omega[1]], [one, omega[1], omega[0]]];
        let thirds =
            cycles.map(|cycle| [0, 1].map(|cell| std::array::from_fn(|k| cycle[k % 3][cell])));
        let trees = [const { OnceLock::new() }; 40];
        let kept = [const { [const { OnceLock::new() }; tuning::KEPT_ROOTS] }; 2];
        Self { source, width, lanes, thirds, trees, kept }
    }

    /// The tree of each direction, with at least 2^`depth` leaves.
    pub(super) fn trees(&self, depth: usize) -> &[Tree; 2] {
        if let Some(trees) = self.trees[depth..].iter().find_map(OnceLock::get) {
            return trees;
        }
        self.trees[depth].get_or_init(|| {
            let shorter = self.trees[..depth].iter().rev().find_map(OnceLock::get);
            let [mut up, mut down] = shorter.cloned().unwrap_or_default();
            for node in up.nodes.len()..(self.width / 2) << depth {
                let [root, inverse] = match (&self.source, up.nodes.last()) {
                    (Source::Complex, Some(&[re, im])) if node % 2 == 1 => [[-im, re], [-im, -re]],
                    _ => self.source.root(node),
                };
                up.nodes.push(root);
                down.nodes.push(inverse);
            }
            let levels = self.width.ilog2() as usize + usize::from(self.source.is_paired());
            for leaf in up.leaves.len()..1 << depth {
                let roots: [Both; 4] =
                    std::array::from_fn(|level| match (self.width * leaf) << level {
                        _ if level >= levels => Both::default(),
                        node if node < up.nodes.len() => [up.nodes[node], down.nodes[node]],
                        _ if leaf % 2 == 0 && level + 1 < levels => {
                            [&up, &down].map(|tree| tree.leaves[leaf / 2][level + 1])
                        }
                        node => self.source.root(node),
                    });
                up.leaves.push(roots.map(|both| both[0]));
                down.leaves.push(roots.map(|both| both[1]));
            }
            [up, down]
        })
    }
}

impl Source {
    fn is_paired(&self) -> bool {
        matches!(self, Self::Modular { form: Form::Narrow, .. })
    }

    /// w(`node`).
    fn root(&self, node: usize) -> Both {
        match self {
            Self::Complex => {
                // In quarter turns, the angle is node/2 read backwards after the point. Keeping it
                // in the first octant keeps the error of the root below 2.6·2^−53.
                let angle = ((node >> 1) as u64).reverse_bits() as f64 * 0.5f64.powi(64);
                let (sin, cos) = (angle.min(1.0 - angle) * FRAC_PI_2).sin_cos();
                let [re, im] = if angle <= 0.5 { [cos, sin] } else { [sin, cos] };
                let [re, im] = if node % 2 == 1 { [-im, re] } else { [re, im] };
                [[re, im], [re, -im]]
            }
            Self::Modular { modulus, form, powers } => {
                residues(*modulus, powers, node).map(|root| form.pair(root, *modulus))
            }
        }
    }

    /// The roots of a cell as `Arithmetic::lane_root` takes them. Only a narrow cell has two.
    fn lane_root(&self, nodes: [usize; 2]) -> Both {
        let Self::Modular { modulus, form: form @ (Form::Fused | Form::Narrow), powers } = self
        else {
            return self.root(nodes[0]);
        };
        let [low, high] = nodes.map(|node| residues(*modulus, powers, node));
        [0, 1].map(|direction| {
            let [low, high] = [low, high].map(|roots| form.scaled(roots[direction], *modulus));
            [f64::from_bits(if *form == Form::Narrow { high << 32 | low } else { low }), 0.0]
        })
    }
}

/// w(`node`) and its inverse, in `0..q`.
fn residues(modulus: Mont64, powers: &[[u64; 2]], node: usize) -> [u64; 2] {
    let (mut pair, mut bits) = ([1, 1], node);
    while bits != 0 {
        // A tree may be deeper than the field allows, in nodes that no transform reaches.
        let factor = powers.get(bits.trailing_zeros() as usize).unwrap_or(&powers[0]);
        pair = [modulus.mul(pair[0], factor[0]), modulus.mul(pair[1], factor[1])];
        bits &= bits - 1;
    }
    pair
}

impl Form {
    fn bits(self) -> u32 {
        if self == Self::Narrow { 32 } else { 52 }
    }

    /// w·2^bits mod q.
    fn scaled(self, root: u64, modulus: Mont64) -> u64 {
        let power = modulus.reduce(u128::from(modulus.one_squared) << self.bits());
        modulus.mul(root, power)
    }

    /// The cells of a factor in `0..q`.
    pub(super) fn pair(self, root: u64, modulus: Mont64) -> Pair {
        if self == Self::Float {
            return [centered(root, modulus.p); 2];
        }
        // The division of w·2^bits less its remainder is exact, so an inverse does it.
        let exact = self.scaled(root, modulus).wrapping_mul(modulus.inverse).wrapping_neg();
        let copies = if self == Self::Narrow { 1 << 32 | 1 } else { 1 };
        [root, exact & ((1 << self.bits()) - 1)].map(|word| f64::from_bits(word * copies))
    }
}

/// The representative of least size, for q below 2^53.
pub(super) fn centered(value: u64, q: u64) -> f64 {
    (if value > q / 2 { value.wrapping_sub(q) } else { value }) as i64 as f64
}
