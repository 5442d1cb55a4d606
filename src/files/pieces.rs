//! Reads a large file piece by piece, so that it is never in memory as a whole.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use crate::base::limits;
use crate::base::source::Span;

/// How much is read at a time, at the least.
const PIECE_BYTES: usize = 2 << 20;

/// A file that is read from its start to its end.
pub struct Pieces {
    file: io::Take<File>,
    unused: Vec<u8>,
    /// Where in the file `unused` starts.
    offset: usize,
    is_at_end: bool,
}

impl Pieces {
    /// Fails for what is no regular file, or is past the limit on data files.
    pub fn open(path: &Path) -> io::Result<Self> {
        let metadata = path.metadata()?;
        if !metadata.is_file() || metadata.len() > limits::DATA_BYTES {
            return Err(io::ErrorKind::InvalidInput.into());
        }
        Ok(Self {
            file: File::open(path)?.take(limits::DATA_BYTES),
            unused: Vec::new(),
            offset: 0,
            is_at_end: false,
        })
    }

    /// Adds the next piece to what is unused. Pieces grow while nothing is used, so that a caller
    /// who searches all that is unused each time does not take quadratic time.
    pub fn read_more(&mut self) -> io::Result<()> {
        let wanted = PIECE_BYTES.max(self.unused.len());
        self.unused.reserve(wanted);

        let mut piece = self.file.by_ref().take(wanted as u64);
        self.is_at_end = piece.read_to_end(&mut self.unused)? < wanted;
        Ok(())
    }

    /// The bytes that have been read, and not used up.
    pub fn unused(&self) -> &[u8] {
        &self.unused
    }

    /// Where in the file the unused bytes start.
    pub fn offset(&self) -> usize {
        self.offset
    }

    pub fn is_at_end(&self) -> bool {
        self.is_at_end
    }

    pub fn use_up(&mut self, bytes: usize) {
        self.unused.drain(..bytes);
        self.offset += bytes;
    }
}

/// The bytes in a range of a file, as far as the file has them.
pub fn read_range(path: &Path, range: Span) -> io::Result<Vec<u8>> {
    let mut file = File::open(path)?;
    file.seek(SeekFrom::Start(range.start() as u64))?;

    let length = (range.len() as u64).min(limits::DATA_BYTES);
    let mut bytes = Vec::with_capacity(length as usize);
    file.take(length).read_to_end(&mut bytes)?;
    Ok(bytes)
}
