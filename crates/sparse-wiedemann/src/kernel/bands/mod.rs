//! The layout for a block of vectors over F_p, and the loop that runs over it.
//!
//! Within a band, rows of the same length come together, in pairs. So the processor predicts every
//! branch and overlaps two sums. Indices take 16 bits for a small block. If the entries of each row agree
//! up to sign, a row is a sum and one multiplication, and the values are not stored.

mod arithmetic;
#[cfg(target_arch = "x86_64")]
mod ifma;

use ff::plumbing::{Isa, Mont32, Mont64};
use ff::{dispatch, for_lanes};

use super::Pattern;
#[cfg(target_arch = "x86_64")]
use super::lanes::Kernel;
use super::scalar::Accumulate;
#[cfg(target_arch = "x86_64")]
use arithmetic::Lanes;
use arithmetic::{Arithmetic, Bits, Scalar};

/// The rows of a band.
pub(super) const HEIGHT: usize = 1024;

/// A block that takes long indices is past the nearer caches, and is fetched this many terms ahead.
const AHEAD: usize = 32;

/// Pairs of rows that have the same numbers of terms.
#[derive(Clone, Copy, Debug)]
struct Group {
    pairs: usize,
    len: usize,
    /// How many terms at the end are subtracted.
    minus: usize,
}

/// Where a band starts in each list.
#[derive(Clone, Copy, Debug)]
struct Start {
    group: usize,
    pair: usize,
    step: usize,
}

#[derive(Clone, Debug)]
enum Indices {
    Short(Vec<[u16; 2]>),
    Long(Vec<[u32; 2]>),
}

/// What is stored besides the indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    /// A value for each term.
    Values,
    /// A value for each row.
    Signs,
    /// Nothing: the blocks hold bits.
    Ones,
}

#[derive(Clone, Debug)]
pub(super) struct Bands<W> {
    kind: Kind,
    starts: Vec<Start>,
    groups: Vec<Group>,
    /// For each pair, its rows within the band. An odd row out is paired with itself.
    targets: Vec<[u16; 2]>,
    /// For each *step*, which is one term of both rows of a pair.
    indices: Indices,
    values: Vec<[W; 2]>,
    /// The most terms in a row, and a bound above every index.
    #[cfg_attr(not(target_arch = "x86_64"), expect(dead_code))]
    longest: usize,
    bound: usize,
}

/// The rows from `first_row` on, which is a multiple of [`HEIGHT`], of a product with `source`.
pub(super) struct Task<'a, W> {
    pub(super) out: &'a mut [W],
    pub(super) source: &'a [W],
    pub(super) first_row: usize,
    pub(super) width: usize,
}

impl<W: Copy + Default + Eq> Bands<W> {
    /// Lays out a pattern over F_p. Without `values` it is for blocks of bits.
    fn new(pattern: &Pattern, values: Option<&[W]>, negate: impl Fn(W) -> W) -> Self {
        let row_values = |row| values.map_or(&[][..], |values| &values[pattern.terms(row, 1)]);
        let agrees = |row| row_values(row).windows(2).all(|c| c[0] == c[1] || c[0] == negate(c[1]));
        let kind = match values {
            None => Kind::Ones,
            Some(all) if all.len() > 2 * pattern.rows() && (0..pattern.rows()).all(agrees) => {
                Kind::Signs
            }
            Some(_) => Kind::Values,
        };
        let is_minus =
            |row, k: usize| kind == Kind::Signs && row_values(row)[k] != row_values(row)[0];
        let (mut starts, mut groups, mut targets) = (Vec::new(), Vec::new(), Vec::new());
        let (mut indices, mut stored) = (Vec::<[u32; 2]>::new(), Vec::new());
        for first in (0..pattern.rows()).step_by(HEIGHT) {
            starts.push(Start { group: groups.len(), pair: targets.len(), step: indices.len() });
            let keyed = (first..pattern.rows().min(first + HEIGHT)).map(|row| {
                let len = pattern.terms(row, 1).len();
                ((len, (0..len).filter(|&k| is_minus(row, k)).count()), row)
            });
            let mut keyed: Vec<_> = keyed.collect();
            keyed.sort_unstable();
            for alike in keyed.chunk_by(|a, b| a.0 == b.0) {
                let (len, minus) = alike[0].0;
                groups.push(Group { pairs: alike.len().div_ceil(2), len, minus });
                for rows in alike.chunks(2).map(|pair| [pair[0].1, pair[pair.len() - 1].1]) {
                    targets.push(rows.map(|row| (row - first) as u16));
                    let step = indices.len();
                    indices.resize(step + len, [0; 2]);
                    for (side, row) in rows.into_iter().enumerate() {
                        let mut next = [step, step + len - minus];
                        for (k, &index) in pattern.indices[pattern.terms(row, 1)].iter().enumerate()
                        {
                            let place = &mut next[usize::from(is_minus(row, k))];
                            indices[*place][side] = index;
                            *place += 1;
                        }
                    }
                    let count =
                        if kind == Kind::Values { len } else { usize::from(kind == Kind::Signs) };
                    let value = |row, k| row_values(row).get(k).copied().unwrap_or_default();
                    stored.extend((0..count).map(|k| rows.map(|row| value(row, k))));
                }
            }
        }
        starts.push(Start { group: groups.len(), pair: targets.len(), step: indices.len() });
        indices.resize(indices.len() + AHEAD, [0; 2]);
        let most = if kind == Kind::Values { crate::tuning::CACHED_ROWS } else { 1 << 16 };
        let indices = match pattern.bound <= most {
            true => {
                Indices::Short(indices.iter().map(|pair| pair.map(|index| index as u16)).collect())
            }
            false => Indices::Long(indices),
        };
        let longest = groups.iter().map(|group| group.len).fold(0, usize::max);
        Self {
            kind,
            starts,
            groups,
            targets,
            indices,
            values: stored,
            longest,
            bound: pattern.bound,
        }
    }

    /// Runs over the bands, and for each over tiles of as many vectors as `arithmetic` has lanes.
    #[inline(always)]
    fn run<A: Arithmetic<Word = W>>(&self, arithmetic: A, task: Task<'_, W>) {
        let Task { out, source, first_row, width } = task;
        assert!(self.bound * width <= source.len(), "the block has too few rows");
        for (band, out) in (first_row / HEIGHT..).zip(out.chunks_mut(HEIGHT * width)) {
            for_lanes!(width, A::LANES, |at| {
                let tile =
                    Tile { arithmetic, source: &source[at().start..], width, len: at().len() };
                let out = &mut out[at().start..];
                match &self.indices {
                    Indices::Short(indices) => self.band(band, indices, tile, out),
                    Indices::Long(indices) => self.band(band, indices, tile, out),
                }
            });
        }
    }

    #[inline(always)]
    fn band<A: Arithmetic<Word = W>, I: Copy + Into<u32>>(
        &self,
        band: usize,
        indices: &[[I; 2]],
        tile: Tile<'_, A>,
        out: &mut [W],
    ) {
        let (Start { group, mut pair, mut step }, a) = (self.starts[band], tile.arithmetic);
        for &Group { pairs, len, minus } in &self.groups[group..self.starts[band + 1].group] {
            for targets in &self.targets[pair..pair + pairs] {
                let indices = &indices[step..step + len + AHEAD];
                let results = match A::KIND {
                    Kind::Values => tile.products(indices, &self.values[step..step + len]),
                    Kind::Signs => {
                        let ([x, y], [c, d]) =
                            (tile.sums(indices, len - minus, minus), self.values[pair]);
                        [a.scale(x, c), a.scale(y, d)]
                    }
                    Kind::Ones => tile.sums(indices, len, 0),
                };
                a.store(&mut out[usize::from(targets[0]) * tile.width..][..tile.len], results[0]);
                a.store(&mut out[usize::from(targets[1]) * tile.width..][..tile.len], results[1]);
                (pair, step) = (pair + 1, step + len);
            }
        }
    }
}

/// `len` neighbouring vectors of a block. `source` holds them from every index times `width` on.
#[derive(Clone, Copy)]
struct Tile<'a, A: Arithmetic> {
    arithmetic: A,
    source: &'a [A::Word],
    width: usize,
    len: usize,
}

impl<A: Arithmetic> Tile<'_, A> {
    /// The rows of the block that one step reads.
    ///
    /// # Safety
    /// `indices` are those of the bands, and go on for [`AHEAD`] more steps.
    #[inline(always)]
    unsafe fn load<I: Copy + Into<u32>>(self, indices: &[[I; 2]], step: usize) -> [A::Vector; 2] {
        let mut rows = [self.arithmetic.start(0); 2];
        for (side, row) in rows.iter_mut().enumerate() {
            // SAFETY: the caller vouches for the step, and `source` holds the tile at every index.
            // The read is volatile so that the compiler does not turn the loop into slow gathers.
            unsafe {
                let index = indices.as_ptr().add(step).cast::<I>().add(side);
                let start = index.read_volatile().into() as usize * self.width;
                *row = self.arithmetic.load(self.source.get_unchecked(start..start + self.len));
                #[cfg(target_arch = "x86_64")]
                if size_of::<I>() == 4 {
                    use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
                    let later = index.add(2 * AHEAD).read().into() as usize * self.width;
                    _mm_prefetch::<_MM_HINT_T0>(self.source.as_ptr().add(later).cast());
                }
            }
        }
        rows
    }

    /// The sums of products of a pair of rows.
    #[inline(always)]
    fn products<I: Copy + Into<u32>>(
        self,
        indices: &[[I; 2]],
        values: &[[A::Word; 2]],
    ) -> [A::Vector; 2] {
        let (a, len) = (self.arithmetic, values.len());
        assert!(len + AHEAD == indices.len());
        let ([mut first, mut second], mut step) = ([a.zero(); 2], 0);
        loop {
            let end = len.min(step + a.run());
            while step < end {
                // SAFETY: the step is below `len`.
                let ([x, y], [c, d]) =
                    unsafe { (self.load(indices, step), *values.get_unchecked(step)) };
                (first, second, step) =
                    (a.add_product(first, c, x), a.add_product(second, d, y), step + 1);
            }
            (first, second) = (a.fold(first, len), a.fold(second, len));
            if step == len {
                return [a.finish(first), a.finish(second)];
            }
        }
    }

    /// The signed sums of a pair of rows.
    #[inline(always)]
    fn sums<I: Copy + Into<u32>>(
        self,
        indices: &[[I; 2]],
        plus: usize,
        minus: usize,
    ) -> [A::Vector; 2] {
        assert!(plus + minus + AHEAD == indices.len());
        let a = self.arithmetic;
        let [mut first, mut second] = [a.start(minus); 2];
        for step in 0..plus {
            // SAFETY: the step is below `plus + minus`.
            let [x, y] = unsafe { self.load(indices, step) };
            (first, second) = (a.add(first, x), a.add(second, y));
        }
        for step in plus..plus + minus {
            // SAFETY: as above.
            let [x, y] = unsafe { self.load(indices, step) };
            (first, second) = (a.sub(first, x), a.sub(second, y));
        }
        [first, second]
    }
}

impl<W: Copy + Default + Eq> Bands<W> {
    /// The product in plain loops over `N` words.
    #[inline(always)]
    fn run_scalar<M: Accumulate<Word = W>, const N: usize>(&self, m: M, task: Task<'_, W>) {
        match self.kind {
            Kind::Signs => self.run(Scalar::<M, N, true>(m), task),
            _ => self.run(Scalar::<M, N, false>(m), task),
        }
    }
}

impl Bands<u32> {
    pub(super) fn narrow(pattern: &Pattern, m: Mont32, values: &[u32]) -> Self {
        Self::new(pattern, Some(values), |value| m.sub(0, value))
    }

    pub(super) fn multiply(&self, isa: Isa, m: Mont32, task: Task<'_, u32>) {
        dispatch!(
            isa,
            |simd| {
                let kernel = Kernel::new(simd, m, false);
                // A signed sum that starts at a multiple of p stays between 0 and this.
                let is_lazy = self.longest as u64 * u64::from(m.p) < 1 << 32;
                match (self.kind, kernel.tiny) {
                    (Kind::Signs, _) if is_lazy => self.run(Lanes::<_, true, true>::new(kernel, m), task),
                    (Kind::Signs, _) => self.run(Lanes::<_, true, false>::new(kernel, m), task),
                    (_, true) => self.run(Lanes::<_, false, true>::new(kernel, m), task),
                    (_, false) => self.run(Lanes::<_, false, false>::new(kernel, m), task),
                }
            },
            else self.run_scalar::<_, 4>(m, task)
        );
    }
}

impl Bands<u64> {
    /// The layout for a wide field, unless the limbs of the general kernel are faster.
    pub(super) fn wide(pattern: &Pattern, isa: Isa, m: Mont64, values: &[u64]) -> Option<Self> {
        let bands = Self::new(pattern, Some(values), |value| m.sub(0, value));
        #[cfg(target_arch = "x86_64")]
        if ifma::token(isa, m).is_some() {
            let values = bands.values.iter().map(|pair| pair.map(|value| ifma::prescale(m, value)));
            return Some(Self { values: values.collect(), ..bands });
        }
        (bands.kind == Kind::Signs || isa.level() == ff::SimdLevel::Portable).then_some(bands)
    }

    /// `isa` is the one that the layout was made for.
    pub(super) fn multiply(&self, isa: Isa, m: Mont64, task: Task<'_, u64>) {
        #[cfg(target_arch = "x86_64")]
        if let Some(token) = ifma::token(isa, m) {
            return ifma::multiply(token, m, self, task);
        }
        dispatch!(isa, |_| self.run(Scalar::<_, 4, true>(m), task), else self.run_scalar::<_, 1>(m, task));
    }

    pub(super) fn bits(pattern: &Pattern) -> Self {
        Self::new(pattern, None, |value| value)
    }

    pub(super) fn multiply_bits(&self, isa: Isa, task: Task<'_, u64>) {
        dispatch!(isa, |_| match task.width {
            1 => self.run(Bits::<1>, Task { width: 1, ..task }),
            width if width % 8 == 0 => self.run(Bits::<8>, task),
            width if width % 4 == 0 => self.run(Bits::<4>, task),
            _ => self.run(Bits::<2>, task),
        });
    }
}
