//! Matrices of any shape that are known only by their products.

use ff::Field;
use truncpoly::TruncRing;

use crate::SparseMatrix;

/// An m × n matrix M over A that can multiply blocks of vectors, and whose transpose can too.
///
/// Blocks are laid out as for [`BlackBox::apply_block`](crate::BlackBox::apply_block): at precision 1,
/// entry k of vector j is at k·`width` + j. The map must be linear over A, and the same at every call,
/// which may come from several threads at once; otherwise results are unspecified.
///
/// ```
/// use sparse_wiedemann::{Field, Fp32, LinearMap, TruncRing, ff::Elem32, rank};
///
/// /// Takes a vector of size 100 to the 99 differences of its neighbouring entries.
/// struct Differences(TruncRing<Fp32>);
///
/// impl LinearMap<Fp32> for Differences {
///     fn ring(&self) -> &TruncRing<Fp32> {
///         &self.0
///     }
///
///     fn rows(&self) -> usize {
///         99
///     }
///
///     fn cols(&self) -> usize {
///         100
///     }
///
///     fn multiply(&self, out: &mut [Elem32], block: &[Elem32], width: usize) {
///         out.copy_from_slice(&block[width..]);
///         self.0.field().sub_assign(out, &block[..99 * width]);
///     }
///
///     fn multiply_transposed(&self, out: &mut [Elem32], block: &[Elem32], width: usize) {
///         out[..width].fill(self.0.field().zero());
///         out[width..].copy_from_slice(block);
///         self.0.field().sub_assign(&mut out[..99 * width], block);
///     }
/// }
///
/// assert_eq!(rank(&Differences(TruncRing::new(Fp32::new(3)?, 1)?))?, 99);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait LinearMap<F: Field>: Sync {
    /// The ring A.
    fn ring(&self) -> &TruncRing<F>;

    /// The number m of rows.
    fn rows(&self) -> usize;

    /// The number n of columns.
    fn cols(&self) -> usize;

    /// Overwrites `out` with the products of M and `width` interleaved vectors.
    ///
    /// # Panics
    /// May panic unless `block` has n·d·`width` coefficients and `out` has m·d·`width`.
    fn multiply(&self, out: &mut [F::Elem], block: &[F::Elem], width: usize);

    /// Overwrites `out` with the products of Mᵀ and `width` interleaved vectors.
    ///
    /// # Panics
    /// May panic unless `block` has m·d·`width` coefficients and `out` has n·d·`width`.
    fn multiply_transposed(&self, out: &mut [F::Elem], block: &[F::Elem], width: usize);

    /// The same matrix by its entries, if they are at hand. That allows sparse elimination.
    fn stored(&self) -> Option<&SparseMatrix<F>> {
        None
    }
}
