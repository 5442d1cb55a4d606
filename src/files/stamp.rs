//! Tells whether a file has changed, without reading it.

use std::fs::Metadata;
use std::path::Path;
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

/// What the system records about a file. Two stamps differ if it was written or replaced between
/// them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct FileStamp {
    pub modified: SystemTime,
    pub length: u64,
    identity: FileIdentity,
}

impl FileStamp {
    /// A file that is missing, or whose time the system does not tell, has no stamp.
    pub fn of(path: &Path) -> Option<Self> {
        Self::from_metadata(&path.metadata().ok()?)
    }

    pub(super) fn from_metadata(metadata: &Metadata) -> Option<Self> {
        Some(Self {
            modified: metadata.modified().ok()?,
            length: metadata.len(),
            identity: FileIdentity::of(metadata),
        })
    }

    /// The stamp of a file that is about to be read, if it is settled.
    pub fn settled(path: &Path) -> Option<Self> {
        let now = SystemTime::now();
        Self::of(path).filter(|stamp| stamp.is_settled_at(now))
    }

    /// Whether a write at this moment or later is sure to give the file another stamp. One within
    /// the same tick of the system's clock as the last would not.
    pub fn is_settled_at(&self, moment: SystemTime) -> bool {
        self.identity.is_settled_at(moment)
    }
}

/// Tells apart two files of one length and time, such as `cp -p` and reproducible builds leave.
#[cfg(unix)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct FileIdentity {
    inode: u64,
    /// The seconds and nanoseconds of the inode's last change, which no program can set.
    changed: (i64, i64),
}

#[cfg(unix)]
impl FileIdentity {
    fn of(metadata: &Metadata) -> Self {
        use std::os::unix::fs::MetadataExt;
        Self {
            inode: metadata.ino(),
            changed: (metadata.ctime(), metadata.ctime_nsec()),
        }
    }

    fn is_settled_at(self, moment: SystemTime) -> bool {
        use std::time::Duration;

        // The clock that stamps files advances at least this often.
        const TICK: Duration = Duration::from_millis(10);

        let (seconds, nanoseconds) = self.changed;
        let Ok(seconds) = u64::try_from(seconds) else {
            return false;
        };
        let changed = Duration::new(seconds, nanoseconds as u32);
        let Ok(moment) = moment.duration_since(SystemTime::UNIX_EPOCH) else {
            return false;
        };

        // A round time shows a file system with coarse times, which may not keep this one at all.
        let is_coarse = changed.subsec_nanos().is_multiple_of(TICK.subsec_nanos());
        !is_coarse && moment.saturating_sub(changed) > 2 * TICK
    }
}

/// Tells apart two files of one length and time, by when they were created.
#[cfg(not(unix))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct FileIdentity(Option<SystemTime>);

#[cfg(not(unix))]
impl FileIdentity {
    fn of(metadata: &Metadata) -> Self {
        Self(metadata.created().ok())
    }

    /// A program can write to a file here and leave all its times as they were.
    fn is_settled_at(self, _: SystemTime) -> bool {
        false
    }
}
