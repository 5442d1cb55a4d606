//! What a workspace is loaded for, which decides how much of it stays in memory.
//!
//! All sizes are those of the files. What is made of them takes two to four times as much.

/// Loading has to compile each new page. A site of more than this is compiled again to be rendered.
const KEPT_PAGE_BYTES: u64 = 20 << 20;

/// Language files of more than this, all together, are parsed again to be rendered.
const KEPT_LANGUAGE_BYTES: u64 = 80 << 20;

/// What a workspace is loaded for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Only the text of the pages is wanted, and all of it at once.
    Text,
    /// The site is rendered to find its errors, and all its text is counted.
    Check,
    /// Each page is rendered once.
    Build,
    /// Pages are rendered on request, also after their files have changed or gone.
    Serve,
}

impl Purpose {
    pub(super) fn keeps_pages(self, bytes: u64) -> bool {
        self != Self::Build || bytes <= KEPT_PAGE_BYTES
    }

    pub(super) fn keeps_language_files(self, bytes: u64) -> bool {
        self == Self::Serve || bytes <= KEPT_LANGUAGE_BYTES
    }
}
