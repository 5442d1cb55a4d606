//! The files that builds have written, which are the only ones that a build may remove.
//!
//! Several projects may build into one folder, so each has a list of its own:
//!
//! ```text
//! # Written by `bob build`, which removes these files once the site no longer has them.
//! // project 5f0c2a9e41d7b366 c1d94e07a8b2f513
//! shop/index.html
//! // project 90e3b7c45a1f6d28 37ab60f2d9c8e145
//! blog/index.html
//! ```
//!
//! No path starts with a slash, so a heading is never taken for a file. Earlier releases wrote one
//! list without a heading.

use std::collections::BTreeSet;
use std::path::{MAIN_SEPARATOR, Path};

use crate::base::diagnostic::{Diagnostic, Diagnostics, Result};
use crate::base::source::Span;
use crate::files::{self, Output, SitePath, WriteLock};
use crate::message::id::stable_hash;
use crate::workspace::Sources;

const NAME: &str = ".bob-manifest";
const HEADER: &str =
    "# Written by `bob build`, which removes these files once the site no longer has them.";
const HEADING: &str = "// project ";
const HOW_TO_MEND: &str = "restore it, or delete the output folder and build again";

/// What a project is recognized by. The manifest is published, so it holds only hashes.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ProjectIdentity {
    /// The way from the output folder to the source folder, which stays when both move together.
    location: String,
    /// The text of the home page, which stays when only its markup or line ends change.
    home_page: String,
}

impl ProjectIdentity {
    pub fn of(sources: &Sources, output: &Path) -> Self {
        let way = files::relative_to(
            &files::resolved(&sources.folder.folder),
            &files::resolved(output),
        );
        let way = way.to_string_lossy().replace(MAIN_SEPARATOR, "/");

        Self {
            location: format!("{:016x}", stable_hash(&way)),
            home_page: format!("{:016x}", stable_hash(&home_page_text(sources))),
        }
    }

    fn from_heading(line: &str) -> Option<Self> {
        let mut hashes = line.strip_prefix(HEADING)?.split_whitespace();
        Some(Self {
            location: hashes.next()?.to_owned(),
            home_page: hashes.next()?.to_owned(),
        })
    }
}

/// The text of the topmost index page, or else of the topmost page. One with an error has none.
fn home_page_text(sources: &Sources) -> String {
    let home = sources.pages.iter().min_by_key(|(_, page)| {
        let is_index = page.path.name().starts_with("index.");
        let depth = page.path.folder().matches('/').count();
        (!is_index, depth)
    });

    let mut text = String::new();
    if let Some((id, _)) = home
        && let Ok(page) = sources.page(id)
    {
        for entry in page.template.entries() {
            if !entry.is_url {
                text += entry.source();
            }
        }
    }
    text
}

/// The files of one project.
#[derive(Debug, Default)]
pub struct FileList {
    /// There is none if an earlier release wrote the list.
    pub owner: Option<ProjectIdentity>,
    pub files: BTreeSet<SitePath>,
}

impl FileList {
    /// Whether the project that now writes `exports` may have written this list from elsewhere.
    fn resembles(&self, project: &ProjectIdentity, exports: &BTreeSet<SitePath>) -> bool {
        let pages = self.files.iter().filter(|file| file.is_page()).count();
        let kept = self.pages_among(exports);

        match &self.owner {
            // Earlier releases allowed only one project to a folder, so little proof is needed.
            None => kept > 0 || pages == 0,
            Some(owner) if owner.home_page == project.home_page => kept > 0 && kept * 2 >= pages,
            Some(_) => kept * 4 > pages * 3,
        }
    }

    fn pages_among(&self, exports: &BTreeSet<SitePath>) -> usize {
        let shared = self.files.intersection(exports);
        shared.filter(|file| file.is_page()).count()
    }
}

/// How the files of a project's earlier builds were found.
pub enum EarlierFiles {
    /// They are listed for its location, or an earlier release listed them.
    Own(BTreeSet<SitePath>),
    /// They are listed for another location, and are much the same pages.
    Moved(BTreeSet<SitePath>),
    None,
}

/// The manifest of an output folder. No other build can change it until this is dropped.
pub struct Manifest {
    pub lists: Vec<FileList>,
    _lock: WriteLock,
}

/// Whether `bob build` has written to this folder.
pub fn is_in(folder: &Path) -> bool {
    folder.join(NAME).is_file()
}

impl Manifest {
    /// One that is absent lists nothing. One that cannot be read is an error, since replacing it
    /// would leave deleted pages online for good.
    pub fn read(output: &Output, problems: &mut Diagnostics) -> Result<Self> {
        output.check(NAME)?;
        let path = output.path().join(NAME);
        let lock = WriteLock::acquire(&[&path])?;

        let mut lists = Vec::new();
        if path.exists() {
            lists = read_lists(&path, problems)?;
        }
        Ok(Self { lists, _lock: lock })
    }

    /// Takes out the list of the project that now writes `exports`, and leaves those of others.
    pub fn take_files_of(
        &mut self,
        project: &ProjectIdentity,
        exports: &BTreeSet<SitePath>,
    ) -> EarlierFiles {
        let is_at_location = |list: &mut FileList| match &list.owner {
            Some(owner) => owner.location == project.location,
            None => false,
        };
        // Merging two versions of the manifest may have left several.
        let mut own = BTreeSet::new();
        for list in self.lists.extract_if(.., is_at_location) {
            own.extend(list.files);
        }
        if !own.is_empty() {
            return EarlierFiles::Own(own);
        }

        let lists = self.lists.iter().enumerate();
        let closest = lists
            .filter(|(_, list)| list.resembles(project, exports))
            .max_by_key(|(_, list)| list.pages_among(exports));
        let Some((position, _)) = closest else {
            return EarlierFiles::None;
        };

        let list = self.lists.remove(position);
        match list.owner {
            Some(_) => EarlierFiles::Moved(list.files),
            None => EarlierFiles::Own(list.files),
        }
    }

    pub fn write(mut self, output: &Output) -> Result<()> {
        // The order does not depend on who built last, and a list without a heading comes first.
        self.lists.sort_by(|a, b| a.owner.cmp(&b.owner));
        self.lists.retain(|list| !list.files.is_empty());

        let mut text = format!("{HEADER}\n");
        for list in &self.lists {
            if let Some(owner) = &list.owner {
                text += &format!("{HEADING}{} {}\n", owner.location, owner.home_page);
            }
            for file in &list.files {
                text.push_str(file.as_str());
                text.push('\n');
            }
        }

        output.write(&SitePath::of_own_file(NAME), text.as_bytes())?;
        Ok(())
    }
}

fn read_lists(path: &Path, problems: &mut Diagnostics) -> Result<Vec<FileList>> {
    let file = files::read_text(path, |_| None).map_err(|error| error.hint(HOW_TO_MEND))?;
    if file.text().lines().next() != Some(HEADER) {
        let cause =
            "this is not a manifest as bob writes it, so bob cannot tell which files to remove";
        let error = Diagnostic::error(cause).at(&file, Span::new(0, 0));
        return Err(error.hint(HOW_TO_MEND));
    }

    let mut lists = Vec::new();
    let mut list = FileList::default();
    for line in file.text().lines().skip(1) {
        let line = line.trim_end_matches('\r');
        if line.is_empty() {
            continue;
        }

        let span = Span::locate(line, file.text()).unwrap_or_default();
        if line.starts_with("//") {
            // The files below a damaged heading must not pass for those of the project above it.
            let Some(owner) = ProjectIdentity::from_heading(line) else {
                let error = Diagnostic::error("this heading does not say whose files follow");
                return Err(error.at(&file, span).hint(HOW_TO_MEND));
            };
            lists.push(std::mem::take(&mut list));
            list.owner = Some(owner);
        } else if let Ok(listed) = line.parse::<SitePath>()
            && !listed.is_reserved()
        {
            list.files.insert(listed);
        } else {
            let note = Diagnostic::note("dropped a line that names no file of a build");
            let hint = "if it stood for a file that should be gone, delete that yourself";
            problems.push(note.at(&file, span).hint(hint));
        }
    }

    lists.push(list);
    lists.retain(|list| !list.files.is_empty());
    Ok(lists)
}
