//! Seeded randomness.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

/// A seeded source of randomness (ChaCha8). One seed gives one stream on every platform.
///
/// ```
/// let (mut sampler, mut cards) = (ff::Sampler::new(7), [1, 2, 3]);
/// sampler.shuffle(&mut cards);
/// assert!(cards.contains(&3) && sampler.below(6) < 6);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Sampler(ChaCha8Rng);

impl Sampler {
    /// Starts the stream that belongs to `seed`.
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    /// Starts a stream from 256 bits of the system's entropy, which no input can have been chosen
    /// against.
    ///
    /// ```
    /// use ff::Sampler;
    ///
    /// assert_ne!(Sampler::from_entropy().next_u64(), Sampler::from_entropy().next_u64());
    /// ```
    ///
    /// # Panics
    /// If the system has no source of entropy.
    pub fn from_entropy() -> Self {
        let mut key = [0; 32];
        getrandom::fill(&mut key).expect("the system has a source of entropy");
        Self::from_key(key)
    }

    /// Starts the stream that belongs to a seed of 256 bits.
    ///
    /// ```
    /// use ff::Sampler;
    ///
    /// assert_eq!(Sampler::from_key([7; 32]).next_u64(), Sampler::from_key([7; 32]).next_u64());
    /// ```
    pub fn from_key(key: [u8; 32]) -> Self {
        Self(ChaCha8Rng::from_seed(key))
    }

    /// Draws 64 uniform bits.
    #[inline]
    pub fn next_u64(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// Draws uniformly from `0..bound`.
    ///
    /// # Panics
    /// If `bound` is zero.
    #[inline]
    pub fn below(&mut self, bound: u64) -> u64 {
        assert!(bound > 0, "cannot draw from an empty range");
        loop {
            // The high word is uniform once the 2^64 mod bound smallest low words are rejected.
            let wide = u128::from(self.next_u64()) * u128::from(bound);
            let low = wide as u64;
            if low >= bound || low >= bound.wrapping_neg() % bound {
                return (wide >> 64) as u64;
            }
        }
    }

    /// Draws an index uniformly from `0..len`.
    ///
    /// # Panics
    /// If `len` is zero.
    #[inline]
    pub fn index(&mut self, len: usize) -> usize {
        self.below(len as u64) as usize
    }

    /// Puts `items` in a uniformly random order.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.index(last + 1));
        }
    }
}
