//! Random choices from a seed.
//!
//! A seed must give the same schedule in every release. `rand` does not promise that of its ranges
//! and shuffles, so only the ChaCha20 key stream is taken from outside, and nothing here may change.

use num_bigint::{BigInt, Sign};
use rand_chacha::ChaCha20Rng;
use rand_chacha::rand_core::{RngCore, SeedableRng};

pub(crate) struct Random(ChaCha20Rng);

impl Random {
    /// The key is the seed's eight bytes, least first, and then zeros.
    pub fn new(seed: u64) -> Self {
        let mut key = [0; 32];
        key[..8].copy_from_slice(&seed.to_le_bytes());
        Self(ChaCha20Rng::from_seed(key))
    }

    /// An odd word: the middle of one of 2^63 equal parts of a cell, so never one of its ends.
    pub fn position(&mut self) -> u64 {
        self.0.next_u64() | 1
    }

    /// A seed for another draw.
    pub fn seed(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// A uniform integer below a positive bound, by rejection.
    fn below(&mut self, bound: &BigInt) -> BigInt {
        let words = bound.bits().div_ceil(32);
        loop {
            let digits = (0..words).map(|_| self.0.next_u32()).collect();
            let candidate = BigInt::new(Sign::Plus, digits) >> (32 * words - bound.bits());
            if candidate < *bound {
                return candidate;
            }
        }
    }

    /// An index, with a probability in proportion to its step in the running totals.
    pub fn pick(&mut self, totals: &[BigInt]) -> usize {
        let drawn = self.below(&totals[totals.len() - 1]);
        totals.partition_point(|total| *total <= drawn)
    }

    /// Removes a uniformly chosen item from a list that is not empty.
    pub fn take<T>(&mut self, items: &mut Vec<T>) -> T {
        let index = self.below(&items.len().into());
        items.swap_remove(index.try_into().expect("it is below a length"))
    }
}

pub(crate) fn running_totals<'a>(weights: impl Iterator<Item = &'a BigInt>) -> Vec<BigInt> {
    let add = |total: &mut BigInt, weight| {
        *total += weight;
        Some(total.clone())
    };
    weights.scan(BigInt::ZERO, add).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn seed_zero_is_the_key_stream_of_rfc_8439() {
        // Appendix A.1, test vector 1.
        let start = [0x76, 0xb8, 0xe0, 0xad, 0xa0, 0xf1, 0x3d, 0x90];
        assert_eq!(Random::new(0).0.next_u64().to_le_bytes(), start);
    }
}
