//! The ways in which a URL can spell one page, and which of them a site uses.

use std::collections::BTreeMap;

use crate::catalog::PageId;
use crate::files::SitePath;

/// The pages that a web server answers a folder's address with.
pub const INDEX_NAMES: [&str; 3] = ["index.html", "index.htm", "index.xhtml"];

/// How a link spells the page that it leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Spelling {
    /// `blog/index.html`
    File,
    /// `blog/`
    Folder,
    /// `blog`, for `blog/index.html`
    FolderWithoutSlash,
    /// `blog`, for `blog.html`
    WithoutExtension,
}

impl Spelling {
    /// A page in this spelling, or in full if the spelling does not fit its name.
    pub fn apply(self, page: &SitePath) -> &str {
        let short = match self {
            Self::Folder if is_index(page) => Some(page.folder()),
            Self::FolderWithoutSlash if is_index(page) => page.folder().strip_suffix('/'),
            Self::WithoutExtension => page.as_str().strip_suffix(".html"),
            _ => None,
        };
        short.unwrap_or(page.as_str())
    }
}

pub fn is_index(page: &SitePath) -> bool {
    INDEX_NAMES.contains(&page.name())
}

/// How many of a site's links name a page's file, and how many use a shorter form.
#[derive(Clone, Copy, Debug, Default)]
struct Votes {
    full: usize,
    short: usize,
}

impl Votes {
    /// There is none without a vote.
    fn winner(self, short: Spelling) -> Option<Spelling> {
        if self.full + self.short == 0 {
            return None;
        }
        Some(if self.short <= self.full {
            Spelling::File
        } else {
            short
        })
    }
}

/// The spellings of some of a site's links, counted.
#[derive(Default)]
pub struct LinkVotes {
    index_pages: Votes,
    other_pages: Votes,
}

impl LinkVotes {
    pub fn count(&mut self, page: &SitePath, spelling: Spelling) {
        let votes = if is_index(page) {
            &mut self.index_pages
        } else {
            &mut self.other_pages
        };
        if spelling == Spelling::File {
            votes.full += 1;
        } else {
            votes.short += 1;
        }
    }

    pub fn style(&self) -> LinkStyle {
        LinkStyle {
            index_pages: self.index_pages.winner(Spelling::Folder),
            other_pages: self.other_pages.winner(Spelling::WithoutExtension),
        }
    }
}

/// How a site's own links spell its pages. A generator's say `/care/`, and those of a site that
/// must also work from a disk say `care/index.html`.
#[derive(Clone, Copy, Debug, Default, Hash)]
pub struct LinkStyle {
    index_pages: Option<Spelling>,
    other_pages: Option<Spelling>,
}

impl LinkStyle {
    /// The usual spelling for such a page, if the site links to any page of its kind.
    pub fn usual(self, page: &SitePath) -> Option<Spelling> {
        if is_index(page) {
            self.index_pages
        } else {
            self.other_pages
        }
    }
}

/// How a site spells the addresses of its pages.
#[derive(Hash)]
pub struct Spellings {
    pub link_style: LinkStyle,
    /// How a page's canonical link or the generator's sitemap spells it, such as `blog/`.
    pub canonical_paths: BTreeMap<PageId, String>,
}

impl Spellings {
    /// Those of a site that nobody has looked at yet.
    pub const UNKNOWN: Self = Self {
        link_style: LinkStyle {
            index_pages: None,
            other_pages: None,
        },
        canonical_paths: BTreeMap::new(),
    };
}
