//! Gathers the styles that translated pages use, and the sheets that those import.

use indexmap::IndexMap;

use super::sheet::{self, Sheet, Sheets};
use crate::base::diagnostic::{Diagnostics, Place};
use crate::base::limits;
use crate::base::source::{SourceFile, Span};
use crate::files;
use crate::links;
use crate::project::bundling::Files;
use crate::project::loaded::Project;
use crate::site::rtl_name;

/// The styles of a site, each once.
#[derive(Default)]
pub struct Usage<'p> {
    /// The sheets that have no hand-made right-to-left version.
    pub sheets: Sheets,
    /// The CSS of `style` elements and attributes, with where it first stands.
    pub inline: IndexMap<&'p str, Spot<'p>>,
    /// The addresses of sheets on other hosts, with where each is first named.
    pub foreign: IndexMap<String, Place>,
}

/// A range of a page. Few are ever reported, so it is no [`Place`] yet.
pub struct Spot<'p> {
    file: &'p SourceFile,
    span: Span,
}

impl Spot<'_> {
    pub fn place(&self) -> Place {
        Place::new(self.file, self.span)
    }
}

impl<'p> Usage<'p> {
    pub fn of(project: &'p Project, bundles: &Files, problems: &mut Diagnostics) -> Self {
        let mut usage = Self::default();

        for (id, page) in project.pages.sound() {
            // What only such a page uses was written for its direction.
            if project.routes.is_own_page(id) {
                continue;
            }
            let file = page.template.file();
            let styles = project.routes.styles_of(id, &page.links);

            for (css, span) in styles.inline {
                usage.inline.entry(css).or_insert(Spot { file, span });
            }
            for (url, span) in styles.foreign {
                let entry = usage.foreign.entry(url);
                entry.or_insert_with(|| Place::new(file, span));
            }
            usage.add_sheets(styles.sheets, project, bundles, problems);
        }
        usage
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
                        let place = Place::file(sheet.path.under(&project.folder));
                        self.foreign.entry(import.url).or_insert(place);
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
