//! Digests, by which a build tells that something is as it was in an earlier one.
//!
//! They are compared only by the binary that made them, so they are no part of a stored format.

use std::hash::Hash;

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::{Xxh3Default, xxh3_128};

/// 128 bits that stand for some content. Different contents do not share one by accident.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Digest([u8; 16]);

impl Digest {
    pub fn of_bytes(bytes: &[u8]) -> Self {
        Self(xxh3_128(bytes).to_le_bytes())
    }

    pub fn of(value: &impl Hash) -> Self {
        let mut digester = Digester::default();
        digester.add(value);
        digester.finish()
    }

    /// Half of the digest, for where there are very many.
    pub fn short(self) -> u64 {
        u128::from_le_bytes(self.0) as u64
    }
}

/// Makes the digest of several things in turn.
#[derive(Default)]
pub struct Digester(Xxh3Default);

impl Digester {
    pub fn add(&mut self, value: &impl Hash) {
        value.hash(&mut self.0);
    }

    /// Bytes that are added in pieces have the digest that [`Digest::of_bytes`] gives the whole.
    pub fn add_bytes(&mut self, bytes: &[u8]) {
        self.0.update(bytes);
    }

    pub fn finish(&self) -> Digest {
        Digest(self.0.digest128().to_le_bytes())
    }
}
