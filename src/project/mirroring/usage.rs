//! Gathers the styles that translated pages use, and the sheets that those import.

use indexmap::IndexMap;

use super::sheet::{self, Sheet, Sheets};
use crate::base::diagnostic::{Diagnostics, Place};
use crate::base::digest::Digest;
use crate::base::limits;
use crate::base::source::Span;
use crate::catalog::PageId;
use crate::files::{self, SitePath};
use crate::links;
use crate::project::bundling::Files;
use crate::project::loaded::Project;
use crate::site::{InlineStyleAt, rtl_name};

/// The styles of a site, each once.
#[derive(Default)]
pub struct Usage {
    /// The sheets that have no hand-made right-to-left version.
    pub sheets: Sheets,
    /// The CSS of `style` elements and attributes, with where it first stands.
    inline: IndexMap<Digest, (PageId, InlineStyleAt)>,
    /// The addresses of sheets on other hosts, with where each is first named.
    pub foreign: IndexMap<String, Spot>,
}

/// Where a style stands. Few are ever reported, so it is no [`Place`] yet.
pub enum Spot {
    Page(PageId, Span),
    Sheet(SitePath),
}

impl Spot {
    pub fn place(&self, project: &Project) -> Place {
        match self {
            Self::Page(id, span) => match project.pages.get(*id) {
                Ok(page) => Place::new(page.template.file(), *span),
                Err(_) => Place::file(project.routes.pages[*id].under(&project.folder)),
            },
            Self::Sheet(path) => Place::file(path.under(&project.folder)),
        }
    }
}

impl Usage {
    pub fn of(project: &Project, bundles: &Files, problems: &mut Diagnostics) -> Self {
        let mut usage = Self::default();

        for (id, facts) in project.pages.sound() {
            // What only such a page uses was written for its direction.
            if project.routes.is_own_page(id) {
                continue;
            }
            let styles = project.routes.styles_of(id, facts);

            for style in styles.inline {
                usage.inline.entry(style.css).or_insert((id, style));
            }
            for (url, span) in styles.foreign {
                usage.foreign.entry(url).or_insert(Spot::Page(id, span));
            }
            usage.add_sheets(styles.sheets, project, bundles, problems);
        }
        usage
    }

    /// The inline CSS, which is taken from the pages where it first stands.
    pub fn inline_texts<'p>(&self, project: &'p Project) -> IndexMap<&'p str, Spot> {
        let mut texts = IndexMap::new();
        for &(id, style) in self.inline.values() {
            if let Ok(page) = project.pages.get(id)
                && let Some(css) = style.css_in(&page.links)
            {
                texts.insert(css, Spot::Page(id, style.span));
            }
        }
        texts
    }

    /// Adds the sheets at these URL paths, and all that they import.
    fn add_sheets(
        &mut self,
        mut waiting: Vec<String>,
        project: &Project,
        bundles: &Files,
        problems: &mut Diagnostics,
    ) {
        while let Some(path) = waiting.pop() {
            let key = sheet::key(&path);
            if self.sheets.contains_key(&key) {
                continue;
            }
            let Some(sheet) = sheet_to_mirror(&path, project, bundles, problems) else {
                continue;
            };

            for import in links::imports(sheet.text()) {
                match project.routes.target_from_sheet(&sheet.path, &import.url) {
                    Some(imported) => waiting.push(imported),
                    None => {
                        let spot = Spot::Sheet(sheet.path.clone());
                        self.foreign.entry(import.url).or_insert(spot);
                    }
                }
            }
            self.sheets.insert(key, sheet);
        }
    }
}

/// The sheet at a URL path, unless the site lacks it or has a right-to-left version of it.
fn sheet_to_mirror(
    path: &str,
    project: &Project,
    bundles: &Files,
    problems: &mut Diagnostics,
) -> Option<Sheet> {
    let routes = &project.routes;
    let rtl_path = rtl_name(path)?;
    if routes.hand_made_sheet(path).is_some() || bundles.contains_key(&*links::decode(&rtl_path)) {
        return None;
    }

    if let Some((bundle, content)) = bundles.get_key_value(&*links::decode(path)) {
        return Some(Sheet::new(bundle.clone(), content.clone()));
    }

    let asset = routes.asset_named(path)?;
    match files::read_bytes(&asset.under(&project.folder), limits::DATA_BYTES) {
        Ok(content) => Some(Sheet::new(asset.clone(), content)),
        Err(error) => {
            problems.push(error);
            None
        }
    }
}
