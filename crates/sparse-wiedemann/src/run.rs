//! What the steps of one call share.

use ff::{Monitor, Sampler};

use crate::Options;

/// A linear map fails this many rounds with a chance far below 2^−64.
pub(crate) const MAX_ROUNDS: usize = 256;

/// The options of a call, its random choices, and how much of its chance of error is spent.
pub(crate) struct Run<'a> {
    pub(crate) options: &'a Options,
    pub(crate) monitor: &'a Monitor,
    pub(crate) sampler: Sampler,
    checks: usize,
}

impl<'a> Run<'a> {
    pub(crate) fn new(options: &'a Options) -> Self {
        Self { options, monitor: &options.monitor, sampler: options.sampler(), checks: 0 }
    }

    /// How many trials the next check needs, if each errs with a chance of 1/p, and `extra` bits
    /// are lost to a union bound.
    ///
    /// Check i of a call may err with a chance of 2^−65/i², and these add up to less than 2^−64.
    pub(crate) fn trials(&mut self, characteristic: u64, extra: usize) -> usize {
        self.checks += 1;
        let bits = (65 + extra) as f64 + 2.0 * (self.checks as f64).log2();
        (bits / (characteristic as f64).log2() + 1e-6).ceil() as usize
    }
}
