//! Tells whether a file has the content that it had in an earlier run.
//!
//! Content decides. The file's [`FileStamp`] only spares reading it, where it proves that nothing has
//! written to the file since.

use std::fs::{File, Metadata};
use std::io::{self, BufRead, BufReader};
use std::path::Path;
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

use super::stamp::FileStamp;
use crate::base::digest::{Digest, Digester};

/// How much of a file is read at a time. Most pages fit in one read.
const BUFFER_BYTES: usize = 64 << 10;

/// What a file held when bob last read or wrote it. No file matches the default.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Fingerprint {
    pub digest: Digest,
    /// The stamp that the file had with this content, if any later change is sure to alter it.
    pub stamp: Option<FileStamp>,
}

impl Fingerprint {
    /// That of any file, which is read unless it still has the stamp of `earlier`.
    pub fn of(path: &Path, earlier: Option<&Self>) -> io::Result<Self> {
        let now = SystemTime::now();
        Self::of_found(path, &path.metadata()?, now, earlier)
    }

    /// The same for a file whose `metadata` was taken no sooner than `taken`.
    pub(super) fn of_found(
        path: &Path,
        metadata: &Metadata,
        taken: SystemTime,
        earlier: Option<&Self>,
    ) -> io::Result<Self> {
        if !metadata.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }

        let stamp = FileStamp::from_metadata(metadata);
        if let Some(earlier) = earlier
            && earlier.is_proven_by(stamp)
        {
            return Ok(*earlier);
        }
        Ok(Self {
            digest: digest_of_file(path)?,
            stamp: stamp.filter(|stamp| stamp.is_settled_at(taken)),
        })
    }

    /// Whether a file with this stamp is sure to have the same content still.
    pub fn is_proven_by(&self, stamp: Option<FileStamp>) -> bool {
        stamp.is_some() && self.stamp == stamp
    }
}

fn digest_of_file(path: &Path) -> io::Result<Digest> {
    let mut reader = BufReader::with_capacity(BUFFER_BYTES, File::open(path)?);
    let mut digester = Digester::default();

    loop {
        let bytes = reader.fill_buf()?;
        if bytes.is_empty() {
            return Ok(digester.finish());
        }
        digester.add_bytes(bytes);

        let length = bytes.len();
        reader.consume(length);
    }
}
