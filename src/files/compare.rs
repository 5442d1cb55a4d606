//! Compares a file with some content, without holding the file in memory.

use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::path::Path;

/// How much of the file is read at a time. Most pages fit in one read.
const BUFFER_BYTES: usize = 64 << 10;

/// Whether a file holds exactly what `read_content` gives.
pub fn has_content<R: BufRead>(
    file: &Path,
    read_content: impl FnOnce() -> io::Result<R>,
) -> io::Result<bool> {
    let mut wanted = read_content()?;
    let mut existing = BufReader::with_capacity(BUFFER_BYTES, File::open(file)?);

    loop {
        let wanted_bytes = wanted.fill_buf()?;
        let existing_bytes = existing.fill_buf()?;
        if wanted_bytes.is_empty() || existing_bytes.is_empty() {
            return Ok(wanted_bytes.is_empty() && existing_bytes.is_empty());
        }

        // The two buffers need not hold equally much.
        let length = wanted_bytes.len().min(existing_bytes.len());
        let (wanted_start, _) = wanted_bytes.split_at(length);
        if !existing_bytes.starts_with(wanted_start) {
            return Ok(false);
        }

        wanted.consume(length);
        existing.consume(length);
    }
}
