//! A language file whose sections are parsed when they are looked up.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::language_files;
use super::late::LateProblems;
use super::outline::{self, Outline, PageListing, Section, SectionContent};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::base::digest::Digest;
use crate::base::limits;
use crate::base::source::SourceFile;
use crate::catalog::{DataFile, ListedPage};
use crate::files::{self, SitePath};
use crate::render::PageData;
use crate::yaml::Node;

/// The language file of one edition. That of a language without one has no sections.
#[derive(Default)]
pub struct SectionedFile {
    pub path: Option<PathBuf>,
    /// That of all its content.
    pub digest: Digest,
    sections: Arc<[Section]>,
    /// The position of the section that has `"*"`.
    shared: Option<usize>,
    /// The positions of the pages' sections, by the composed spelling of their paths.
    pages: FxHashMap<String, usize>,
    late: LateProblems,
}

impl SectionedFile {
    pub(super) fn new(path: &Path, digest: Digest, outline: &Outline, late: &LateProblems) -> Self {
        let mut file = Self {
            path: Some(path.to_owned()),
            digest,
            sections: outline.sections.clone(),
            late: late.clone(),
            ..Self::default()
        };

        for (position, section) in outline.sections.iter().enumerate() {
            if section.is_whole_file() || matches!(section.content, SectionContent::Shared) {
                file.shared = Some(position);
            }
            for page in section.content.pages() {
                file.pages
                    .insert(page.path.composed().into_owned(), position);
            }
        }
        file
    }

    /// Its path, which is empty if there is no file.
    pub fn name(&self) -> &Path {
        self.path.as_deref().unwrap_or(Path::new(""))
    }

    /// The pages and documents in the file's order.
    pub fn listings(&self) -> impl Iterator<Item = &PageListing> {
        self.sections
            .iter()
            .flat_map(|section| section.content.pages())
    }

    pub fn shared_section(&self) -> Option<&Section> {
        self.sections.get(self.shared?)
    }

    /// The section that has a page, if the file lists it.
    pub fn section_of(&self, page: &SitePath) -> Option<&Section> {
        self.sections.get(self.position_of(page)?)
    }

    fn position_of(&self, page: &SitePath) -> Option<usize> {
        self.pages.get(&*page.composed()).copied()
    }

    /// Parses what applies to every page.
    pub fn open(&self) -> Result<OpenFile<'_>, Reported> {
        let head = match self.shared_section() {
            Some(section) => self.parsed(section)?,
            None => {
                let nothing = SourceFile::new(self.name(), "");
                Arc::new(DataFile::parse(nothing, &mut Diagnostics::default())?)
            }
        };
        Ok(OpenFile {
            file: self,
            head,
            looked_up: self.sections.iter().map(|_| OnceLock::new()).collect(),
        })
    }

    /// Reads the whole file anew, and tells whether it still is as it was loaded.
    pub fn read_whole(&self, problems: &mut Diagnostics) -> Result<(DataFile, bool), Reported> {
        let Some(path) = &self.path else {
            return Ok((DataFile::parse(SourceFile::new("", ""), problems)?, true));
        };
        let content = problems.record(files::read_bytes(path, limits::DATA_BYTES))?;

        let is_there = |section: &Section| {
            content.get(section.range.range()).map(Digest::of_bytes) == Some(section.digest)
        };
        let end = self.sections.last().map(|section| section.range.end());
        let is_as_loaded = end == Some(content.len()) && self.sections.iter().all(is_there);

        // Its warnings were given when it was loaded.
        let mut found = Diagnostics::default();
        let parsed = outline::parse_whole(path, content, &mut found);
        problems.extend(found.into_iter().filter(Diagnostic::is_error));
        match parsed? {
            Some(data) => Ok((data, is_as_loaded)),
            None => Err(problems.fail(language_files::no_longer_one(path))),
        }
    }

    /// The problems of a section have been reported when the file was loaded.
    fn parsed(&self, section: &Section) -> Result<Arc<DataFile>, Reported> {
        if let Some(parsed) = &section.parsed {
            return Ok(parsed.clone());
        }

        let path = self.name();
        let content = files::read_range(path, section.range);
        let content = content.map_err(|error| Diagnostic::io("read", path, &error));
        let content = self.late.record(content)?;
        if Digest::of_bytes(&content) != section.digest {
            return Err(self.late.changed(path));
        }

        let data = if section.is_whole_file() {
            let parsed = outline::parse_whole(path, content, &mut Diagnostics::default());
            parsed.ok().flatten()
        } else {
            outline::parse_section(path, content, section.lines_before as usize)
        };
        data.map(Arc::new).ok_or_else(|| self.late.changed(path))
    }
}

/// A language file that is in use. Each section that is looked up stays in memory until this is
/// dropped.
pub struct OpenFile<'f> {
    file: &'f SectionedFile,
    head: Arc<DataFile>,
    looked_up: Vec<OnceLock<Result<Arc<DataFile>, Reported>>>,
}

impl OpenFile<'_> {
    /// The same file for rendering one page, whose section is dropped along with the result.
    pub fn for_page<'p>(&'p self, page: &'p SitePath) -> Result<OnePage<'p>, Reported> {
        let section = match self.file.section_of(page) {
            Some(section) if !section.is_whole_file() => self.file.parsed(section)?,
            _ => self.head.clone(),
        };
        Ok(OnePage {
            page,
            section,
            rest: self,
        })
    }

    /// The page as the file lists it, with its key.
    pub fn listed(&self, page: &SitePath) -> Result<Option<ListedPage<'_>>, Reported> {
        let Some(position) = self.file.position_of(page) else {
            return Ok(None);
        };
        let mut sections = self.file.sections.iter().zip(&self.looked_up);
        let data = match sections.nth(position) {
            Some((section, cell)) if !section.is_whole_file() => {
                let parsed = cell.get_or_init(|| self.file.parsed(section));
                parsed.as_ref().map_err(|reported| *reported)?
            }
            _ => &self.head,
        };
        Ok(data.listed(page))
    }
}

impl PageData for OpenFile<'_> {
    fn head(&self) -> &DataFile {
        &self.head
    }

    fn of_page(&self, page: &SitePath) -> Result<Option<Node<'_>>, Reported> {
        Ok(self.listed(page)?.map(|listed| listed.value))
    }
}

/// An open file with the section of one page.
pub struct OnePage<'p> {
    page: &'p SitePath,
    section: Arc<DataFile>,
    rest: &'p OpenFile<'p>,
}

impl PageData for OnePage<'_> {
    fn head(&self) -> &DataFile {
        &self.rest.head
    }

    fn of_page(&self, page: &SitePath) -> Result<Option<Node<'_>>, Reported> {
        if page == self.page {
            return Ok(self.section.page(page));
        }
        self.rest.of_page(page)
    }
}
