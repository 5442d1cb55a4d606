//! Finds the sections of a language file, and parses only those whose text is new.
//!
//! A section is one top-level entry: a page, `"*"` or `obsolete`. A file is taken in sections only
//! if each is sound on its own. Any other, such as one with aliases or an error, is parsed whole as
//! all other commands do, and then counts as one section.

use std::path::Path;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::budget::Budget;
use crate::base::diagnostic::{Diagnostics, Reported};
use crate::base::digest::{Digest, Digester};
use crate::base::ids::IdVec;
use crate::base::language::Language;
use crate::base::limits;
use crate::base::source::{SourceFile, Span};
use crate::catalog::{DataFile, PageId, SHARED, Scope};
use crate::files::{self, Fingerprint, Pieces, SitePath, Stamp};
use crate::project::language_files::LanguageFile;
use crate::site::Edition;
use crate::yaml::{self, SectionStart};

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

/// What reading showed about a language file.
#[derive(Clone, Serialize, Deserialize)]
pub struct FileRecord {
    pub fingerprint: Fingerprint,
    language: Language,
    pub sections: Vec<Section>,
    warnings: Diagnostics,
}

/// A run of lines that can be parsed without the others.
#[derive(Clone, Serialize, Deserialize)]
pub struct Section {
    pub subject: Subject,
    pub digest: Digest,
    /// Where its bytes are in the file.
    pub range: Span,
    pub lines_before: u32,
}

/// The digest of a whole file, which needs no second pass over its bytes.
pub fn digest_of(sections: &[Section]) -> Digest {
    let mut digester = Digester::default();
    for section in sections {
        digester.add(&section.digest);
    }
    digester.finish()
}

/// What a section is about.
#[derive(Clone, Serialize, Deserialize)]
pub enum Subject {
    Shared,
    Obsolete,
    Page(ListedPage),
    /// It is the whole file, which lists these pages.
    Everything(Vec<ListedPage>),
}

/// A page or document as a language file lists it.
#[derive(Clone, Serialize, Deserialize)]
pub struct ListedPage {
    pub path: SitePath,
    export: Option<SitePath>,
}

impl Subject {
    /// There is none if the page's `export` has an error.
    fn of(section: &DataFile) -> Option<Self> {
        if let Some(page) = section.pages().next() {
            return Some(Self::Page(ListedPage {
                path: page.path.clone(),
                export: Scope::export(Some(page.value)).ok()?,
            }));
        }
        match section.yaml().root().get(SHARED) {
            Some(_) => Some(Self::Shared),
            None => Some(Self::Obsolete),
        }
    }

    pub fn pages(&self) -> &[ListedPage] {
        match self {
            Self::Shared | Self::Obsolete => &[],
            Self::Page(page) => std::slice::from_ref(page),
            Self::Everything(pages) => pages,
        }
    }
}

/// A language file as loading leaves it.
pub struct Outlined {
    pub record: FileRecord,
    pub edition: Edition,
    /// Each section, if it had to be parsed and there is room for it. The list may end early.
    pub parsed: Vec<Option<DataFile>>,
}

/// `None` is another tool's file.
pub fn read(
    path: &Path,
    earlier: Option<&FileRecord>,
    pages: &IdVec<PageId, SitePath>,
    budget: &Budget,
    problems: &mut Diagnostics,
) -> Result<Option<Outlined>, Reported> {
    let reader = Reader {
        path,
        stamp: Stamp::settled(path),
        pages,
        budget,
    };

    if let Some(record) = earlier.and_then(|earlier| reader.unchanged(earlier)) {
        problems.extend(record.warnings.clone());
        return Ok(Some(reader.outlined(record, Vec::new())));
    }
    match reader.in_sections(earlier) {
        Some(outlined) => Ok(Some(outlined)),
        None => reader.whole(problems),
    }
}

/// The reading of one language file.
struct Reader<'r> {
    path: &'r Path,
    /// It was taken before anything was read.
    stamp: Option<Stamp>,
    pages: &'r IdVec<PageId, SitePath>,
    budget: &'r Budget,
}

impl Reader<'_> {
    fn unchanged(&self, earlier: &FileRecord) -> Option<FileRecord> {
        if earlier.fingerprint.is_proven_by(self.stamp) {
            return Some(earlier.clone());
        }

        // A file in sections is compared as it is divided.
        let Subject::Everything(_) = earlier.sections.first()?.subject else {
            return None;
        };
        let mut record = earlier.clone();
        record.fingerprint = Fingerprint::of(self.path, None).ok()?;
        (record.fingerprint.digest == earlier.fingerprint.digest).then_some(record)
    }

    /// There is none if the file has to be parsed whole, which also reports any problem.
    fn in_sections(&self, earlier: Option<&FileRecord>) -> Option<Outlined> {
        let language = Language::of_file(self.path)?;

        let mut known = FxHashMap::default();
        for section in earlier.into_iter().flat_map(|earlier| &earlier.sections) {
            if !matches!(section.subject, Subject::Everything(_)) {
                known.insert(section.digest, &section.subject);
            }
        }

        let (sections, parsed): (Vec<_>, Vec<_>) = self.divide(&known)?.into_iter().unzip();
        if has_repeats(&sections) {
            return None;
        }

        let record = FileRecord {
            fingerprint: Fingerprint {
                digest: digest_of(&sections),
                stamp: self.stamp,
            },
            language,
            sections,
            warnings: Diagnostics::default(),
        };
        Some(self.outlined(record, parsed))
    }

    fn divide(
        &self,
        known: &FxHashMap<Digest, &Subject>,
    ) -> Option<Vec<(Section, Option<DataFile>)>> {
        let mut pieces = Pieces::open(self.path).ok()?;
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
                self.section(content, range, lines_before + start.lines_before, known)
            };
            let found: Option<Vec<_>> = starts.par_windows(2).with_max_len(8).map(read).collect();
            sections.extend(found?);

            let rest = starts.last()?;
            lines_before += rest.lines_before;
            pieces.use_up(rest.offset);
        }
        Some(sections)
    }

    fn section(
        &self,
        content: &[u8],
        range: Span,
        lines_before: usize,
        known: &FxHashMap<Digest, &Subject>,
    ) -> Option<(Section, Option<DataFile>)> {
        let digest = Digest::of_bytes(content);
        let about = |subject| Section {
            subject,
            digest,
            range,
            lines_before: lines_before as u32,
        };
        if let Some(&subject) = known.get(&digest) {
            return Some((about(subject.clone()), None));
        }

        let data = parse_section(self.path, content.to_vec(), lines_before)?;
        let subject = Subject::of(&data)?;
        let is_kept = !matches!(subject, Subject::Obsolete) && self.budget.allows(content.len());
        Some((about(subject), is_kept.then_some(data)))
    }

    fn whole(&self, problems: &mut Diagnostics) -> Result<Option<Outlined>, Reported> {
        let content = problems.record(files::read_bytes(self.path, limits::DATA_BYTES))?;
        let digest = Digest::of_bytes(&content);
        let range = Span::new(0, content.len());

        let mut warnings = Diagnostics::default();
        let parsed = parse_whole(self.path, content, &mut warnings);
        problems.extend(warnings.clone());
        let Some(LanguageFile { data, language }) = parsed? else {
            return Ok(None);
        };

        // A bad `export` is an error once the site has its page, so such a file is read each time.
        let mut fingerprint = Fingerprint {
            digest,
            stamp: self.stamp,
        };
        let mut listed = Vec::new();
        let mut is_sound = true;
        for page in data.pages() {
            let export = Scope::export(Some(page.value));
            is_sound &= export.is_ok();
            listed.push(ListedPage {
                path: page.path.clone(),
                export: export.unwrap_or_default(),
            });
        }
        if !is_sound {
            fingerprint = Fingerprint::default();
        }

        let edition = Edition::of(&data, language.clone(), self.pages.iter(), problems);
        let section = Section {
            subject: Subject::Everything(listed),
            digest,
            range,
            lines_before: 0,
        };
        Ok(Some(Outlined {
            record: FileRecord {
                fingerprint,
                language,
                sections: vec![section],
                warnings,
            },
            edition,
            parsed: vec![self.budget.allows(range.len()).then_some(data)],
        }))
    }

    fn outlined(&self, record: FileRecord, parsed: Vec<Option<DataFile>>) -> Outlined {
        let mut exports = FxHashMap::default();
        for section in &record.sections {
            for page in section.subject.pages() {
                exports.insert(page.path.composed(), &page.export);
            }
        }

        let mut edition = Edition::new(record.language.clone());
        edition.file = Some(self.path.to_owned());
        for (id, path) in self.pages.iter() {
            if let Some(Some(export)) = exports.get(&path.composed()) {
                edition.set_export(id, path, export);
            }
        }

        Outlined {
            record,
            edition,
            parsed,
        }
    }
}

pub fn parse_section(path: &Path, content: Vec<u8>, lines_before: usize) -> Option<DataFile> {
    let text = String::from_utf8(content).ok()?;
    DataFile::of_section(SourceFile::part(path, text, lines_before))
}

pub fn parse_whole(
    path: &Path,
    content: Vec<u8>,
    problems: &mut Diagnostics,
) -> Result<Option<LanguageFile>, Reported> {
    let file = problems.record(files::text_of(path, content))?;
    LanguageFile::parse(file, None, problems)
}

/// Two sections about one thing can only be settled with the whole file in view.
fn has_repeats(sections: &[Section]) -> bool {
    let mut pages = FxHashSet::default();
    let mut shared = 0;
    let mut obsolete = 0;

    for section in sections {
        match &section.subject {
            Subject::Shared => shared += 1,
            Subject::Obsolete => obsolete += 1,
            Subject::Page(page) if pages.insert(page.path.composed()) => {}
            Subject::Page(_) | Subject::Everything(_) => return true,
        }
    }
    shared > 1 || obsolete > 1
}
