//! What takes the place of a site's styles in its right-to-left editions.

use std::collections::{BTreeMap, BTreeSet};

use super::inline::InlineStyle;
use super::styles::{hand_made_sheet, rtl_name};
use crate::base::language::Direction;
use crate::base::source::{Splice, splice};
use crate::features::interface::PageContext;
use crate::files::{SitePath, composed};
use crate::links::{self, decode};
use crate::routes::{AssetLayout, EditionId, Routes, Substitutes, assets};

/// What bob has mirrored.
#[derive(Default, Hash)]
pub struct MirroredStyles {
    /// The composed source paths of the right-to-left sheets that bob makes.
    pub(super) sheets: BTreeSet<String>,
    /// The CSS of `style` elements and attributes, by its source. Only what differs is here.
    pub(super) inline: BTreeMap<String, String>,
}

/// Whether an edition runs right to left, and the styles were written for the other direction.
pub(super) fn is_mirrored(routes: &Routes, edition: EditionId) -> bool {
    let direction = |id: EditionId| routes.editions[id].language.direction();
    direction(edition) == Direction::RightToLeft
        && direction(routes.source) == Direction::LeftToRight
}

/// The output paths of a mirrored sheet. The folders of other editions need no copy.
pub fn copies_of_mirrored(routes: &Routes, sheet: &SitePath) -> Vec<SitePath> {
    let mut copies = assets::copies_of(routes, sheet);
    for (id, edition) in routes.editions.iter() {
        if !edition.folder().is_empty() && !is_mirrored(routes, id) {
            copies.retain(|copy| *copy != sheet.below(edition.folder()));
        }
    }
    copies
}

impl MirroredStyles {
    /// The mirrored CSS with its URLs rewritten, where this page is to have it.
    pub fn write(&self, style: &InlineStyle, page: &PageContext) -> Option<String> {
        let css = self.inline.get(&style.css)?;
        if !page.is_translated() || !is_mirrored(page.routes, page.route.edition) {
            return None;
        }

        let mut splices = Vec::new();
        for span in links::urls_in(css, links::Syntax::Css) {
            if !span.is_empty()
                && let Some(url) = page.in_own_edition(span.of(css))
            {
                splices.push(Splice::new(span, url));
            }
        }
        let css = splice(css, splices);

        match &style.attribute {
            Some(place) => Some(place.spell(&css)),
            None => Some(css),
        }
    }
}

impl Substitutes for MirroredStyles {
    fn substitute(&self, routes: &Routes, edition: EditionId, path: &str) -> Option<String> {
        let name = rtl_name(path)?;
        if !is_mirrored(routes, edition) || has_own_copy(routes, edition, path) {
            return None;
        }

        if self.is_generated(&name) {
            return Some(name);
        }
        hand_made_sheet(routes, path)
    }

    fn is_generated(&self, path: &str) -> bool {
        self.sheets.contains(&*composed(&decode(path)))
    }
}

/// Whether a file in a language's own folder takes the place of its copy of an asset.
fn has_own_copy(routes: &Routes, edition: EditionId, path: &str) -> bool {
    let in_folder = [routes.editions[edition].folder(), path].concat();
    (routes.has_hosts() || routes.asset_layout == AssetLayout::Copied)
        && routes.has_own_pages()
        && routes.asset_named(&in_folder).is_some()
}
