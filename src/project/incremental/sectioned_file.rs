//! A language file whose sections are parsed when they are looked up, and can be dropped again.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::outline::{self, FileRecord, Subject};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::base::digest::Digest;
use crate::base::ids::{IdVec, define_id};
use crate::base::source::{SourceFile, Span};
use crate::catalog::DataFile;
use crate::files::{self, SitePath};
use crate::project::late::LateProblems;
use crate::site::PageData;
use crate::yaml::Node;

define_id! {
    /// A section of one language file.
    struct PartId;
}

/// A section, and what it was parsed into if that is in memory.
pub struct Part {
    pub digest: Digest,
    pub lines_before: u32,
    range: Span,
    pub is_whole_file: bool,
    parsed: OnceLock<Result<Arc<DataFile>, Reported>>,
}

impl Part {
    pub fn bytes(&self) -> usize {
        self.range.len()
    }

    /// How much has to be read before it can be used.
    pub fn bytes_to_read(&self) -> usize {
        match self.parsed.get() {
            Some(_) => 0,
            None => self.bytes(),
        }
    }
}

/// The language file of one edition.
pub struct SectionedFile {
    pub path: PathBuf,
    /// That of all its content.
    pub digest: Digest,
    parts: IdVec<PartId, Part>,
    shared: Option<PartId>,
    /// By the composed spelling of the pages' paths.
    pages: FxHashMap<String, PartId>,
    late: LateProblems,
}

impl SectionedFile {
    /// The file of a language that has none.
    pub(in crate::project) fn empty(late: &LateProblems) -> Self {
        Self {
            path: PathBuf::new(),
            digest: Digest::default(),
            parts: IdVec::default(),
            shared: None,
            pages: FxHashMap::default(),
            late: late.clone(),
        }
    }

    /// `parsed` has those of the record's sections that are in memory.
    pub(in crate::project) fn new(
        path: &Path,
        record: &FileRecord,
        parsed: Vec<Option<DataFile>>,
        late: &LateProblems,
    ) -> Self {
        let mut file = Self::empty(late);
        let mut parsed = parsed.into_iter();

        for section in &record.sections {
            let is_whole_file = matches!(section.subject, Subject::Everything(_));
            let id = file.parts.push(Part {
                digest: section.digest,
                lines_before: section.lines_before,
                range: section.range,
                is_whole_file,
                parsed: match parsed.next().flatten() {
                    Some(data) => OnceLock::from(Ok(Arc::new(data))),
                    None => OnceLock::new(),
                },
            });

            if is_whole_file || matches!(section.subject, Subject::Shared) {
                file.shared = Some(id);
            }
            for page in section.subject.pages() {
                file.pages.insert(page.path.composed().into_owned(), id);
            }
        }

        file.path = path.to_owned();
        file.digest = outline::digest_of(&record.sections);
        file
    }

    /// The section that has `"*"`.
    pub fn shared_part(&self) -> Option<&Part> {
        Some(&self.parts[self.shared?])
    }

    /// The section that has a page, if the file lists it.
    pub fn part_of(&self, page: &SitePath) -> Option<&Part> {
        Some(&self.parts[*self.pages.get(&*page.composed())?])
    }

    /// A data file with all that applies to every page. It may list no page.
    pub fn head(&self) -> Result<Arc<DataFile>, Reported> {
        match self.shared_part() {
            Some(part) => self.parsed(part).cloned(),
            None => {
                let nothing = SourceFile::new(&self.path, "");
                DataFile::parse(nothing, &mut Diagnostics::default()).map(Arc::new)
            }
        }
    }

    /// The sections, in the file's order, that list a page which is not known.
    pub fn with_unknown_pages(&self, is_known: impl Fn(&str) -> bool) -> Vec<&DataFile> {
        let mut ids = Vec::new();
        for (name, &id) in &self.pages {
            if !is_known(name) {
                ids.push(id);
            }
        }
        ids.sort();
        ids.dedup();

        let parse = |id: PartId| Some(&**self.parsed(&self.parts[id]).ok()?);
        ids.into_iter().filter_map(parse).collect()
    }

    /// Takes a page's section out of memory, and returns it for the caller to drop.
    pub fn release_page(&mut self, page: &SitePath) -> Option<Arc<DataFile>> {
        let part = &mut self.parts[*self.pages.get(&*page.composed())?];
        if part.is_whole_file {
            return None;
        }
        part.parsed.take()?.ok()
    }

    pub fn release_all(&mut self) {
        for part in self.parts.values_mut() {
            part.parsed.take();
        }
    }

    fn parsed<'s>(&'s self, part: &'s Part) -> Result<&'s Arc<DataFile>, Reported> {
        // No thread may wait for another here. One that parses a large file takes on other work
        // meanwhile, which could be waiting for that very file.
        let parsed = match part.parsed.get() {
            Some(parsed) => parsed,
            None => {
                let parsed = self.parse(part).map(Arc::new);
                part.parsed.get_or_init(|| parsed)
            }
        };
        parsed.as_ref().map_err(|reported| *reported)
    }

    /// The problems of a section have been reported when the file was loaded.
    fn parse(&self, part: &Part) -> Result<DataFile, Reported> {
        let content = files::read_range(&self.path, part.range);
        let content = content.map_err(|error| Diagnostic::io("read", &self.path, &error));
        let content = self.late.record(content)?;
        if Digest::of_bytes(&content) != part.digest {
            return Err(self.late.changed(&self.path));
        }

        let data = if part.is_whole_file {
            let file = outline::parse_whole(&self.path, content, &mut Diagnostics::default());
            file.ok().flatten().map(|file| file.data)
        } else {
            outline::parse_section(&self.path, content, part.lines_before as usize)
        };
        data.ok_or_else(|| self.late.changed(&self.path))
    }
}

impl PageData for SectionedFile {
    fn of_page(&self, page: &SitePath) -> Result<Option<Node<'_>>, Reported> {
        match self.part_of(page) {
            Some(part) => Ok(self.parsed(part)?.page(page)),
            None => Ok(None),
        }
    }
}
