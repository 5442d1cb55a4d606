//! What was made of one file, which is valid for as long as the file has that content.

use std::path::PathBuf;
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

use crate::base::diagnostic::{Diagnostics, Reported};
use crate::base::digest::Digest;
use crate::files::{self, FileStamp, Fingerprint};

/// What was made of a file, and the warnings that it had. A file with an error is never cached.
#[derive(Clone, Serialize, Deserialize)]
pub struct Cached<T> {
    pub fingerprint: Fingerprint,
    pub value: T,
    pub warnings: Diagnostics,
}

/// A file that is about to be read.
pub struct Input {
    pub path: PathBuf,
    /// It is taken first, so that a write during the reading shows in the next run.
    pub stamp: Option<FileStamp>,
    pub bytes: u64,
    limit: u64,
}

impl Input {
    /// `limit` is the size past which the file is refused.
    pub fn new(path: PathBuf, limit: u64) -> Self {
        let now = SystemTime::now();
        let stamp = FileStamp::of(&path);
        Self {
            path,
            bytes: stamp.map_or(0, |stamp| stamp.length),
            stamp: stamp.filter(|stamp| stamp.is_settled_at(now)),
            limit,
        }
    }
}

impl<T: Clone> Cached<T> {
    /// The `earlier` result if the file has not changed, and else what `make` makes of its bytes.
    /// Either way its problems are recorded.
    pub fn load(
        input: &Input,
        earlier: Option<&Self>,
        problems: &mut Diagnostics,
        make: impl FnOnce(Vec<u8>, &mut Diagnostics) -> Result<T, Reported>,
    ) -> Result<Self, Reported> {
        let stamp = input.stamp;
        if let Some(earlier) = earlier.filter(|earlier| earlier.fingerprint.is_proven_by(stamp)) {
            return Ok(earlier.reused(earlier.fingerprint, problems));
        }

        let content = problems.record(files::read_bytes(&input.path, input.limit))?;
        let digest = Digest::of_bytes(&content);
        let fingerprint = Fingerprint { digest, stamp };
        if let Some(earlier) = earlier.filter(|earlier| earlier.fingerprint.digest == digest) {
            return Ok(earlier.reused(fingerprint, problems));
        }

        let mut warnings = Diagnostics::default();
        let value = make(content, &mut warnings);
        problems.extend(warnings.clone());
        Ok(Self {
            fingerprint,
            value: value?,
            warnings,
        })
    }

    /// The same result for a file that was found unchanged. Its warnings are recorded again.
    pub fn reused(&self, fingerprint: Fingerprint, problems: &mut Diagnostics) -> Self {
        problems.extend(self.warnings.clone());
        Self {
            fingerprint,
            ..self.clone()
        }
    }
}
