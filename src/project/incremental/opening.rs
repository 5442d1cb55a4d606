//! Opens an edition for rendering, which takes what its file and its parents' have under `"*"`.
//! An edition with nothing to do is never opened.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;

use super::Site;
use super::records::Opening;
use super::sectioned_file::SectionedFile;
use crate::base::diagnostic::{Diagnostics, Reported};
use crate::base::digest::Digest;
use crate::catalog::DataFile;
use crate::files::{SitePath, composed};
use crate::project::loaded::Project;
use crate::site::{EditionId, PageData, SharedUnits, Translator};

/// Holds the heads of an edition's files for an [`Opener`] to borrow.
#[derive(Default)]
pub struct Heads(OnceLock<Result<Files, Reported>>);

struct Files {
    own: Arc<DataFile>,
    parents: Vec<Arc<DataFile>>,
}

/// An edition that is ready to render any page.
pub struct OpenEdition<'a> {
    pub project: &'a Project,
    pub id: EditionId,
    pub translator: Translator<'a>,
    pub units: &'a SharedUnits<'a>,
    file: &'a SectionedFile,
}

/// What all pages of an edition have in common.
struct Shared<'h> {
    translator: Translator<'h>,
    units: SharedUnits<'h>,
}

/// Opens one edition, when that is first asked for. It does not borrow the site, whose pages and
/// sections can so be dropped between batches.
pub struct Opener<'h> {
    pub id: EditionId,
    /// The edition, and then those that it inherits from.
    pub lineage: Vec<EditionId>,
    heads: &'h Heads,
    shared: OnceLock<(Result<Shared<'h>, Reported>, Diagnostics)>,
}

impl<'h> Opener<'h> {
    pub fn new(site: &Site, id: EditionId, heads: &'h Heads) -> Self {
        Self {
            id,
            lineage: site.lineage(id),
            heads,
            shared: OnceLock::new(),
        }
    }

    /// Fails if `"*"` has an error, which is among the problems of [`Self::opening`].
    pub fn open<'a>(&'a self, site: &'a Site) -> Result<OpenEdition<'a>, Reported> {
        let (shared, _) = self.shared(site);
        let shared = shared.as_ref().map_err(|reported| *reported)?;

        let file = &site.files[self.id];
        let parents = self.lineage.iter().skip(1);
        let parents = parents.map(|&parent| &site.files[parent] as &dyn PageData);
        Ok(OpenEdition {
            project: &site.project,
            id: self.id,
            translator: shared.translator.with_pages(file, parents),
            units: &shared.units,
            file,
        })
    }

    /// Opens the edition, and notes all that a later build needs in order to leave it closed.
    pub(super) fn opening(&self, site: &Site, key: Digest) -> Opening {
        let (_, problems) = self.shared(site);
        let mut opening = Opening {
            key,
            problems: problems.clone(),
            shared: None,
            scripts: Digest::default(),
        };

        if let Ok(edition) = self.open(site) {
            // Their problems are reported when the edition is closed.
            let problems = &mut Diagnostics::default();
            let scripts = site
                .project
                .render_script_texts(&edition.translator, self.id, problems);
            opening.scripts = Digest::of(&scripts.html.ok());
            opening.shared = Some(edition.units.digests());
        }
        opening
    }

    fn shared(&self, site: &Site) -> &(Result<Shared<'h>, Reported>, Diagnostics) {
        self.shared.get_or_init(|| {
            let mut problems = Diagnostics::default();
            let shared = self.read_shared(site, &mut problems);
            (shared, problems)
        })
    }

    fn read_shared(&self, site: &Site, problems: &mut Diagnostics) -> Result<Shared<'h>, Reported> {
        let heads = self.heads.0.get_or_init(|| self.read_heads(site));
        let heads = heads.as_ref().map_err(|reported| *reported)?;

        let parents: Vec<&DataFile> = heads.parents.iter().map(Arc::as_ref).collect();
        let translator =
            Translator::new(&heads.own, &parents, site.project.machine_text, problems)?;
        Ok(Shared {
            units: translator.shared_units(),
            translator,
        })
    }

    fn read_heads(&self, site: &Site) -> Result<Files, Reported> {
        let own = site.files[self.id].head()?;

        let mut parents = Vec::new();
        for &parent in self.lineage.iter().skip(1) {
            parents.push(site.files[parent].head()?);
        }
        Ok(Files { own, parents })
    }
}

impl Site {
    /// An edition, and then those that it inherits from.
    pub(super) fn lineage(&self, edition: EditionId) -> Vec<EditionId> {
        let mut lineage = vec![edition];
        lineage.extend(self.project.parents_of(edition));
        lineage
    }
}

impl OpenEdition<'_> {
    /// Warns of the pages that the language file lists and the site does not have.
    pub fn warn_of_unknown_pages(&self, problems: &mut Diagnostics) {
        let routes = &self.project.routes;
        let paths = routes.pages.values().chain(routes.documents.values());
        let mut known: FxHashSet<_> = paths.map(SitePath::composed).collect();
        match self.project.pages.script_texts() {
            Ok(Some(listed)) => {
                known.insert(listed.name.composed());
            }
            Ok(None) => {}
            // Its name is not at hand, and its error has been reported.
            Err(_) => return,
        }

        let is_known = |name: &str| known.contains(&composed(name));
        for section in self.file.with_unknown_pages(is_known) {
            for page in section.pages() {
                if !is_known(page.path.as_str()) {
                    let cause = format!("the site has no page {}", page.path);
                    let hint = "if it was renamed or removed, `bob data update` follows it";
                    problems.push(page.key.warning(cause).hint(hint));
                }
            }
        }
    }
}
