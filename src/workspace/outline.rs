//! Finds the sections of a language file, and parses only those whose text is new.
//!
//! A section is one top-level entry: a page, `"*"` or `obsolete`. A file is taken in sections only
//! if each is valid on its own. Any other, such as one with aliases or an error, counts as one
//! section.

use std::path::Path;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::cached::{Cached, Input};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::base::digest::Digest;
use crate::base::language::Language;
use crate::base::source::{SourceFile, Span};
use crate::catalog::{DataFile, OBSOLETE, SHARED, Scope};
use crate::files::{self, Fingerprint, Pieces, SitePath};
use crate::yaml::{self, SectionStart};

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

/// What reading showed about a language file.
#[derive(Clone, Serialize, Deserialize)]
pub struct Outline {
    /// That of its name, or else the first `lang` in it.
    pub language: Option<Language>,
    pub sections: Arc<[Section]>,
}

/// A run of lines that can be parsed without the others.
#[derive(Clone, Serialize, Deserialize)]
pub struct Section {
    pub content: SectionContent,
    pub digest: Digest,
    /// Where its bytes are in the file.
    pub range: Span,
    pub lines_before: u32,
    /// The section itself, if this process has parsed it and has room for it.
    #[serde(skip)]
    pub parsed: Option<Arc<DataFile>>,
}

/// What a section is about.
#[derive(Clone, Serialize, Deserialize)]
pub enum SectionContent {
    Shared,
    Obsolete,
    Page(PageListing),
    WholeFile(Vec<PageListing>),
}

/// A page or document as a language file lists it.
#[derive(Clone, Serialize, Deserialize)]
pub struct PageListing {
    pub path: SitePath,
    /// A wrong one is an error only once the site has the page.
    pub export: Result<Option<SitePath>, Box<Diagnostic>>,
}

impl PageListing {
    fn all_in(data: &DataFile) -> impl Iterator<Item = Self> {
        data.pages().map(|page| Self {
            path: page.path.clone(),
            export: Scope::export(Some(page.value)).map_err(Box::new),
        })
    }
}

impl SectionContent {
    pub fn pages(&self) -> &[PageListing] {
        match self {
            Self::Shared | Self::Obsolete => &[],
            Self::Page(page) => std::slice::from_ref(page),
            Self::WholeFile(pages) => pages,
        }
    }
}

impl Section {
    pub fn is_whole_file(&self) -> bool {
        matches!(self.content, SectionContent::WholeFile(_))
    }
}

/// `None` is another tool's file. With `keeps_parsed`, what has to be parsed stays in memory.
pub(super) fn read(
    input: &Input,
    earlier: Option<&Cached<Option<Outline>>>,
    keeps_parsed: bool,
    problems: &mut Diagnostics,
) -> Result<Cached<Option<Outline>>, Reported> {
    let is_unchanged = earlier.is_some_and(|earlier| earlier.fingerprint.is_proven_by(input.stamp));
    if !is_unchanged {
        let outline = earlier.and_then(|earlier| earlier.value.as_ref());
        if let Some(cached) = OutlineReader::new(input, outline, keeps_parsed).read() {
            return Ok(cached);
        }
    }

    Cached::load(input, earlier, problems, |content, problems| {
        let digest = Digest::of_bytes(&content);
        let range = Span::new(0, content.len());
        let Some(data) = parse_whole(&input.path, content, problems)? else {
            return Ok(None);
        };

        let language = data.language();
        let section = Section {
            content: SectionContent::WholeFile(PageListing::all_in(&data).collect()),
            digest,
            range,
            lines_before: 0,
            parsed: keeps_parsed.then(|| Arc::new(data)),
        };
        let sections = [section].into();
        Ok(Some(Outline { language, sections }))
    })
}

/// The reading of one language file by its sections.
struct OutlineReader<'r> {
    input: &'r Input,
    /// The sections that the file had last time, by their digests.
    known: FxHashMap<Digest, &'r Section>,
    keeps_parsed: bool,
}

impl<'r> OutlineReader<'r> {
    fn new(input: &'r Input, earlier: Option<&'r Outline>, keeps_parsed: bool) -> Self {
        let mut known = FxHashMap::default();
        for section in earlier.iter().flat_map(|earlier| earlier.sections.iter()) {
            if !section.is_whole_file() {
                known.insert(section.digest, section);
            }
        }
        Self {
            input,
            known,
            keeps_parsed,
        }
    }

    /// There is none if the file has to be parsed whole, which also reports any problem.
    fn read(&self) -> Option<Cached<Option<Outline>>> {
        let sections = self.divide()?;
        if has_repeats(&sections) {
            return None;
        }

        let path = &self.input.path;
        let stated_in = |section: &Section| {
            let content = files::read_range(path, section.range).ok()?;
            parse_section(path, content, 0)?.language()
        };
        let language = Language::of_file(path).or_else(|| sections.iter().find_map(stated_in));

        let digests: Vec<Digest> = sections.iter().map(|section| section.digest).collect();
        let sections = sections.into();
        Some(Cached {
            fingerprint: Fingerprint {
                digest: Digest::of(&digests),
                stamp: self.input.stamp,
            },
            value: Some(Outline { language, sections }),
            warnings: Diagnostics::default(),
        })
    }

    fn divide(&self) -> Option<Vec<Section>> {
        let mut pieces = Pieces::open(&self.input.path).ok()?;
        let mut sections = Vec::new();
        let mut lines_before = 0;

        while !pieces.is_at_end() {
            pieces.read_more().ok()?;
            if pieces.offset() == 0 && pieces.unused().starts_with(BYTE_ORDER_MARK) {
                pieces.use_up(BYTE_ORDER_MARK.len());
            }

            // The last section of a piece may go on in the next one.
            let bytes = pieces.unused();
            let mut starts = yaml::section_starts(bytes);
            if pieces.is_at_end() {
                starts.push(SectionStart {
                    offset: bytes.len(),
                    lines_before: 0,
                });
            }

            let read = |bounds: &[SectionStart]| {
                let [start, end] = bounds else { return None };
                let range = Span::new(start.offset, end.offset);
                let content = bytes.get(range.range())?;
                let range = range.shifted(pieces.offset());
                self.section(content, range, lines_before + start.lines_before)
            };
            let found: Option<Vec<_>> = starts.par_windows(2).with_max_len(8).map(read).collect();
            sections.extend(found?);

            let rest = starts.last()?;
            lines_before += rest.lines_before;
            pieces.use_up(rest.offset);
        }
        Some(sections)
    }

    fn section(&self, bytes: &[u8], range: Span, lines_before: usize) -> Option<Section> {
        let digest = Digest::of_bytes(bytes);
        let section = |content, parsed| Section {
            content,
            digest,
            range,
            lines_before: lines_before as u32,
            parsed,
        };

        // A parsed section knows its line numbers, so it cannot move.
        if let Some(known) = self.known.get(&digest)
            && (known.parsed.is_none() || known.lines_before as usize == lines_before)
        {
            return Some(section(known.content.clone(), known.parsed.clone()));
        }

        let data = parse_section(&self.input.path, bytes.to_vec(), lines_before)?;
        let content = match PageListing::all_in(&data).next() {
            // The error has a line number too.
            Some(page) if page.export.is_err() => return None,
            Some(page) => SectionContent::Page(page),
            None if data.yaml().root().get(SHARED).is_some() => SectionContent::Shared,
            None => return Some(section(SectionContent::Obsolete, None)),
        };
        Some(section(content, self.keeps_parsed.then(|| Arc::new(data))))
    }
}

pub(super) fn parse_section(
    path: &Path,
    content: Vec<u8>,
    lines_before: usize,
) -> Option<DataFile> {
    let text = String::from_utf8(content).ok()?;
    DataFile::of_section(SourceFile::part(path, text, lines_before))
}

/// `None` is another tool's file.
pub(super) fn parse_whole(
    path: &Path,
    content: Vec<u8>,
    problems: &mut Diagnostics,
) -> Result<Option<DataFile>, Reported> {
    let file = problems.record(files::text_of(path, content))?;
    DataFile::parse_if_data(file, problems)
}

/// Two sections about one thing can only be settled with the whole file in view.
fn has_repeats(sections: &[Section]) -> bool {
    let mut names = FxHashSet::default();
    sections.iter().any(|section| {
        let name = match &section.content {
            SectionContent::Page(page) => page.path.composed(),
            SectionContent::Shared => SHARED.into(),
            SectionContent::Obsolete | SectionContent::WholeFile(_) => OBSOLETE.into(),
        };
        !names.insert(name)
    })
}
