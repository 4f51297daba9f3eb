//! Every threshold of this crate.

/// A long quotient by a short divisor is found at least this many coefficients in y at a time.
pub(crate) const DIVISION_STEP: usize = 32;

/// Up to this order in x, Padé approximation takes its linear conditions one after the other.
pub(crate) fn pade_run(columns: usize) -> usize {
    (128 / columns).max(16)
}

/// A product of bases holds the transforms of about this many coefficients at once.
pub(crate) const PADE_TRANSFORMS: usize = 1 << 23;

/// How many of the bands with these heights, degrees and widths, from the highest down, are cleared
/// together.
///
/// A group shares the inverse transforms of the rows below it, which pays for bands that are low beside
/// those rows. It is multiplied at its largest width, and its transforms should stay in cache.
pub(crate) fn band_group(mut bands: impl Iterator<Item = [usize; 3]>) -> usize {
    let is_low = |height: usize, degree: usize| height <= 16.max(degree / 8);
    let Some([.., widest]) = bands.next().filter(|&[height, degree, _]| is_low(height, degree))
    else {
        return 1;
    };
    let joins = |&[height, degree, width]: &[usize; 3]| {
        is_low(height, degree) && 3 * width + 8 >= 2 * widest
    };
    1 + bands.take(15).take_while(joins).count()
}
