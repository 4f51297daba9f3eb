//! Products by rows and by columns against joined ones, whichever the cost model would choose.

use ff::{Fp32, Fp64, Sampler, SimdLevel};

use super::*;

/// The inner dimension, the extents of the factors, and the corner and the extent of the window.
const CASES: [(usize, [[usize; 2]; 4]); 6] = [
    (1, [[2, 41], [42, 3], [0, 0], [43, 43]]),
    // More pairs in a sum than any arithmetic takes without settling.
    (2, [[61, 33], [64, 67], [30, 5], [35, 70]]),
    // A long factor, which passes in pieces.
    (2, [[5, 30], [400, 30], [4, 0], [390, 30]]),
    (1, [[300, 9], [2000, 9], [0, 0], [2299, 9]]),
    // Columns that wrap around and are mended.
    (1, [[257, 21], [259, 21], [0, 0], [515, 21]]),
    (3, [[17, 45], [30, 50], [9, 44], [33, 3]]),
];

fn agree<F: Field>(field: F) {
    let (ring, sampler, p) = (&PolyRing::new(field), &mut Sampler::new(1), field.characteristic());
    let radix = field.pow(field.elem(2), 8 * size_of::<F::Elem>() as u64);
    let word = |value: u64| field.mul(field.elem(value), field.inv(radix).unwrap_or(field.one()));
    let styles = [Some(word(p - 1)), Some(word(p / 2)), None].into_iter();
    for (fill, update) in styles.zip([Update::Set, Update::Add, Update::Sub]) {
        for (inner, [left, right, [row, col], [rows, cols]]) in CASES {
            let mut draw = |[rows, width]: [usize; 2]| {
                let mut block = Block::<F>::new(field.random_vec(rows * width, sampler), width);
                match fill {
                    Some(word) => block.as_flat_mut().fill(word),
                    // Zero lines at the ends are not transformed.
                    None => {
                        block.grid_mut().cols(..sampler.index(3)).clear();
                        block.grid_mut().rows(rows - sampler.index(2)..).clear();
                    }
                }
                block
            };
            let (a, b, old) = (draw(left), draw(right), draw([rows, cols]));
            let shape = ProductShape::new(left, right).with_summands(inner);
            let shape = shape.with_rows(row..row + rows).with_cols(col..col + cols).clipped();
            let (left, right) = (&vec![a.grid().reversed(); inner], &vec![b.grid(); inner]);
            let product = Product { ring, left, right, inner, overhang: None };
            let by = |choice| {
                let mut out = old.clone();
                product.run(&mut [out.grid_mut()], update, &shape, choice);
                out
            };
            let (cut, tables, work) = (Cut::new(&shape), &ring.tables, product.work());
            let want = by(cut.by_transform(tables, work, false));
            let others = [cut.by_rows(tables, work), cut.by_columns(tables, work)];
            assert!(others.iter().any(Option::is_some));
            for choice in others.into_iter().flatten() {
                assert!(by(choice) == want, "{field:?}, {shape:?}, {:?}", choice.plan.lines());
            }
        }
    }
}

#[test]
fn lines_give_the_same_windows() {
    for level in SimdLevel::supported() {
        for p in [2, 9001, 1_073_479_681, (1 << 31) - 1] {
            agree(Fp32::new(p).unwrap().with_simd_level(level));
        }
        for p in [0x1_fffe_0000_0001, u64::MAX - 58] {
            agree(Fp64::new(p).unwrap().with_simd_level(level));
        }
    }
}
