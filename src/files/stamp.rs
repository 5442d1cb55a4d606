//! Tells whether a file has changed, without reading it.

use std::path::Path;
use std::time::SystemTime;

/// A file's time of modification and its length. Two stamps differ if it was written between them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp {
    modified: SystemTime,
    length: u64,
}

impl Stamp {
    /// A file that is missing, or whose time the system does not tell, has no stamp.
    pub fn of(path: &Path) -> Option<Self> {
        let metadata = path.metadata().ok()?;
        Some(Self {
            modified: metadata.modified().ok()?,
            length: metadata.len(),
        })
    }
}
