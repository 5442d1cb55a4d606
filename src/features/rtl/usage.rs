//! Gathers the styles that translated pages use, and the sheets that those import.

use std::path::Path;

use indexmap::IndexMap;

use super::sheet::{self, Sheet, Sheets};
use super::styles::{InlineStyleAt, Style, hand_made_sheet, rtl_name, target_from_sheet};
use crate::base::diagnostic::{Diagnostics, Place};
use crate::base::digest::Digest;
use crate::base::limits;
use crate::base::source::Span;
use crate::catalog::PageId;
use crate::features::interface::Files;
use crate::files::{self, SitePath};
use crate::links;
use crate::routes::{PageUrls, Routes};

/// A site, as far as its styles are concerned.
pub struct StyledSite<'s> {
    pub routes: &'s Routes,
    pub source_folder: &'s Path,
    /// By their source paths.
    pub bundles: &'s Files,
    pub pages: &'s dyn StyledPages,
}

/// The pages of a site. Asking for more than their lists of styles may compile one.
pub trait StyledPages {
    /// The styles of each page that has no error.
    fn styles(&self) -> Vec<(PageId, &[Style])>;
    fn inline_css(&self, page: PageId, style: InlineStyleAt) -> Option<&str>;
    fn place(&self, page: PageId, span: Span) -> Place;
}

/// The styles of a site, each once.
#[derive(Default)]
pub struct Usage {
    /// The sheets that have no hand-made right-to-left version.
    pub sheets: Sheets,
    /// The CSS of `style` elements and attributes, with where it first stands.
    inline: IndexMap<Digest, (PageId, InlineStyleAt)>,
    /// The addresses of sheets on other hosts, with where each is first named.
    pub foreign: IndexMap<String, StyleOrigin>,
}

/// Where a style stands. Few are ever reported, so it is no [`Place`] yet.
pub enum StyleOrigin {
    Page(PageId, Span),
    Sheet(SitePath),
}

impl StyleOrigin {
    pub fn place(&self, site: &StyledSite) -> Place {
        match self {
            Self::Page(page, span) => site.pages.place(*page, *span),
            Self::Sheet(path) => Place::file(path.under(site.source_folder)),
        }
    }
}

impl Usage {
    pub fn of(site: &StyledSite, problems: &mut Diagnostics) -> Self {
        let mut usage = Self::default();

        for (page, styles) in site.pages.styles() {
            // What only such a page uses was written for its direction.
            if site.routes.is_own_page(page) {
                continue;
            }
            let urls = PageUrls::in_source(site.routes, page);

            let mut sheets = Vec::new();
            for style in styles {
                match style {
                    Style::Sheet { url, span } => match urls.target(url) {
                        Some(path) => sheets.push(path),
                        None => {
                            let origin = StyleOrigin::Page(page, *span);
                            usage.foreign.entry(url.clone()).or_insert(origin);
                        }
                    },
                    Style::Mentioned { url } => sheets.extend(urls.target(url)),
                    Style::Inline(style) => {
                        usage.inline.entry(style.css).or_insert((page, *style));
                    }
                }
            }
            usage.add_sheets(sheets, site, problems);
        }
        usage
    }

    /// The inline CSS, which is taken from the pages where it first stands.
    pub fn inline_texts<'s>(&self, site: &StyledSite<'s>) -> IndexMap<&'s str, StyleOrigin> {
        let mut texts = IndexMap::new();
        for &(page, style) in self.inline.values() {
            if let Some(css) = site.pages.inline_css(page, style) {
                texts.insert(css, StyleOrigin::Page(page, style.span));
            }
        }
        texts
    }

    /// Adds the sheets at these URL paths, and all that they import.
    fn add_sheets(
        &mut self,
        mut waiting: Vec<String>,
        site: &StyledSite,
        problems: &mut Diagnostics,
    ) {
        while let Some(path) = waiting.pop() {
            let key = sheet::key(&path);
            if self.sheets.contains_key(&key) {
                continue;
            }
            let Some(sheet) = sheet_to_mirror(&path, site, problems) else {
                continue;
            };

            for import in links::imports(sheet.text()) {
                match target_from_sheet(site.routes, &sheet.path, &import.url) {
                    Some(imported) => waiting.push(imported),
                    None => {
                        let origin = StyleOrigin::Sheet(sheet.path.clone());
                        self.foreign.entry(import.url).or_insert(origin);
                    }
                }
            }
            self.sheets.insert(key, sheet);
        }
    }
}

/// The sheet at a URL path, unless the site lacks it or has a right-to-left version of it.
fn sheet_to_mirror(path: &str, site: &StyledSite, problems: &mut Diagnostics) -> Option<Sheet> {
    let StyledSite {
        routes, bundles, ..
    } = *site;
    let rtl_path = rtl_name(path)?;
    if hand_made_sheet(routes, path).is_some() || bundles.contains_key(&*links::decode(&rtl_path)) {
        return None;
    }

    if let Some((bundle, content)) = bundles.get_key_value(&*links::decode(path)) {
        return Some(Sheet::new(bundle.clone(), content.clone()));
    }

    let asset = routes.asset_named(path)?;
    match files::read_bytes(&asset.under(site.source_folder), limits::DATA_BYTES) {
        Ok(content) => Some(Sheet::new(asset.clone(), content)),
        Err(error) => {
            problems.push(error);
            None
        }
    }
}
