//! The text of an input file, and byte ranges into it.
//!
//! bob never writes a file back from a tree. It finds the [`Span`] of what must change, and applies
//! a list of [`Splice`]s to the original text, so every other byte stays as it was.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

/// A byte range. The size limits on files keep offsets within 32 bits.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize,
)]
#[serde(from = "Range<u32>")]
pub struct Span {
    start: u32,
    end: u32,
}

impl From<Range<u32>> for Span {
    fn from(range: Range<u32>) -> Self {
        Self::new(range.start as usize, range.end as usize)
    }
}

impl Span {
    pub const EMPTY: Self = Self { start: 0, end: 0 };

    /// The range `start..end`, which is empty if `end` lies before `start`.
    pub fn new(start: usize, end: usize) -> Self {
        Self {
            start: start as u32,
            end: end.max(start) as u32,
        }
    }

    /// The empty range at `offset`.
    pub fn at(offset: usize) -> Self {
        Self::new(offset, offset)
    }

    /// Where `part` lies, if it was borrowed from `text`.
    pub fn locate(part: &str, text: &str) -> Option<Self> {
        let start = part.as_ptr().addr().checked_sub(text.as_ptr().addr())?;
        let end = start + part.len();
        if end > text.len() {
            return None;
        }
        Some(Self::new(start, end))
    }

    pub fn start(self) -> usize {
        self.start as usize
    }

    pub fn end(self) -> usize {
        self.end as usize
    }

    pub fn len(self) -> usize {
        self.end() - self.start()
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    pub fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    /// The range from the start of this span to the end of `last`.
    pub fn through(self, last: Self) -> Self {
        Self::new(self.start(), last.end())
    }

    /// The same range, `by` bytes later.
    pub fn shifted(self, by: usize) -> Self {
        Self::new(self.start() + by, self.end() + by)
    }

    pub fn contains(self, inner: Self) -> bool {
        self.start <= inner.start && inner.end <= self.end
    }

    /// The part of `text` that this span covers.
    #[inline]
    pub fn of(self, text: &str) -> &str {
        let part = text.get(self.range());
        debug_assert!(part.is_some(), "{self:?} is not a range of this text");
        part.unwrap_or_default()
    }

    /// The span without the ASCII white space at both ends. A no-break space stays.
    pub fn trimmed(self, text: &str) -> Self {
        let rest = self.of(text).trim_ascii_start();
        let start = self.end() - rest.len();
        Self::new(start, start + rest.trim_ascii_end().len())
    }
}

/// The part of `text` up to `offset`.
pub fn before(text: &str, offset: usize) -> &str {
    Span::new(0, offset).of(text)
}

/// The part of `text` from `offset` on.
pub fn after(text: &str, offset: usize) -> &str {
    Span::new(offset, text.len()).of(text)
}

pub fn starts_with_ignoring_case(text: &str, prefix: &str) -> bool {
    text.get(..prefix.len())
        .is_some_and(|start| start.eq_ignore_ascii_case(prefix))
}

/// Whether any byte of `text` is wanted.
///
/// This looks at every byte, which the compiler can do many at a time. For short texts that beats
/// stopping at the first.
#[inline]
pub fn has_byte(text: &str, is_wanted: impl Fn(u8) -> bool) -> bool {
    let mut found = false;
    for byte in text.bytes() {
        found |= is_wanted(byte);
    }
    found
}

/// The start of the line that `offset` is on.
pub fn line_start(text: &str, offset: usize) -> usize {
    match before(text, offset).rfind('\n') {
        Some(newline) => newline + 1,
        None => 0,
    }
}

/// The start of the line after the one that `offset` is on, or the end of the text.
pub fn next_line(text: &str, offset: usize) -> usize {
    match after(text, offset).find('\n') {
        Some(newline) => offset + newline + 1,
        None => text.len(),
    }
}

/// How the lines of a text end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LineEnd {
    #[default]
    Lf,
    CrLf,
}

impl LineEnd {
    /// The kind that ends the first line, if the text has more than one.
    pub fn of(text: &str) -> Option<Self> {
        let (first_line, _) = text.split_once('\n')?;
        if first_line.ends_with('\r') {
            Some(Self::CrLf)
        } else {
            Some(Self::Lf)
        }
    }

    pub fn as_str(self) -> &'static str {
        match self {
            Self::Lf => "\n",
            Self::CrLf => "\r\n",
        }
    }

    /// `text` with all its line ends changed to this kind.
    pub fn apply(self, text: &str) -> String {
        text.replace("\r\n", "\n").replace('\n', self.as_str())
    }
}

/// The decoded text of a file, with the path that diagnostics name it by.
#[derive(Clone, Debug)]
pub struct SourceFile {
    path: PathBuf,
    text: String,
    /// How many lines of the file stand above `text`, if that is only a part of it.
    lines_before: usize,
    /// Most files are never asked for a line number, so these are found on first use.
    line_starts: OnceLock<Vec<u32>>,
}

impl SourceFile {
    pub fn new(path: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        Self {
            path: path.into(),
            text: text.into(),
            lines_before: 0,
            line_starts: OnceLock::new(),
        }
    }

    /// Some whole lines of a file, which keep the numbers that they have there.
    pub fn part(path: &Path, text: String, lines_before: usize) -> Self {
        Self {
            lines_before,
            ..Self::new(path, text)
        }
    }

    /// The same file after an edit.
    pub fn with_text(&self, text: String) -> Self {
        Self::new(&self.path, text)
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn into_text(self) -> String {
        self.text
    }

    /// The number, from 1, and the range of the line that `offset` is on.
    pub fn line_at(&self, offset: usize) -> (usize, Span) {
        let starts = self.line_starts.get_or_init(|| line_starts(&self.text));
        let number = starts.partition_point(|&start| start as usize <= offset);

        let start = starts.get(number - 1).map_or(0, |&start| start as usize);
        let end = match starts.get(number) {
            Some(&next_start) => next_start as usize - 1,
            None => self.text.len(),
        };
        (self.lines_before + number, Span::new(start, end))
    }
}

fn line_starts(text: &str) -> Vec<u32> {
    let mut starts = vec![0];
    for newline in memchr::memchr_iter(b'\n', text.as_bytes()) {
        starts.push(newline as u32 + 1);
    }
    starts
}

/// Replaces one range of a text. Every change that bob makes to a page is a list of these.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Splice {
    pub span: Span,
    pub text: String,
}

impl Splice {
    pub fn new(span: Span, text: impl Into<String>) -> Self {
        Self {
            span,
            text: text.into(),
        }
    }

    pub fn insert(offset: usize, text: impl Into<String>) -> Self {
        Self::new(Span::at(offset), text)
    }
}

/// Applies splices that do not overlap. Insertions at one offset keep their order.
pub fn splice(text: &str, splices: Vec<Splice>) -> String {
    splice_within(text, Span::new(0, text.len()), splices)
}

/// Like [`splice`], but returns only the part of the text that `within` covers.
pub fn splice_within(text: &str, within: Span, mut splices: Vec<Splice>) -> String {
    splices.sort_by_key(|splice| splice.span);

    let added: usize = splices.iter().map(|splice| splice.text.len()).sum();
    let mut result = String::with_capacity(within.len() + added);

    let mut copied = within.start();
    for splice in &splices {
        debug_assert!(copied <= splice.span.start(), "splices overlap");
        result.push_str(Span::new(copied, splice.span.start()).of(text));
        result.push_str(&splice.text);
        copied = splice.span.end();
    }
    result.push_str(Span::new(copied, within.end()).of(text));
    result
}
