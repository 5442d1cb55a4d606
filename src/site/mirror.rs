//! The styles of right-to-left editions: which ones the pages use, and what takes their place.
//!
//! The right-to-left version of `a.css` is `a.rtl.css` beside it, so that its relative URLs need no
//! change. Either the site has that file, or `project::mirroring` makes it. Links lead to it as
//! they do to a language's variant of an asset.

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::compiled_page::PageLinks;
use super::edition::EditionId;
use super::facts::PageFacts;
use super::hook::{Hook, InlineStyle};
use super::routes::{Assets, Routes};
use crate::base::digest::Digest;
use crate::base::language::Direction;
use crate::base::source::Span;
use crate::catalog::PageId;
use crate::files::{SitePath, composed};
use crate::links::{self, Reference, decode};

/// A style as a page names or holds it.
#[derive(Debug, Serialize, Deserialize)]
pub(super) enum Style {
    /// A sheet that the page links to or imports.
    Sheet {
        url: String,
        span: Span,
    },
    /// A preload, or the sheet of another theme in a `data-` attribute.
    Mentioned {
        url: String,
    },
    Inline(InlineStyleAt),
}

/// The CSS of a `style` element or attribute. It may be long, so it stays in its page.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct InlineStyleAt {
    pub css: Digest,
    pub span: Span,
    /// The position among the page's hooks.
    hook: usize,
}

impl InlineStyleAt {
    pub fn css_in(self, links: &PageLinks) -> Option<&str> {
        match links.hooks.as_slice().get(self.hook)? {
            Hook::InlineStyle(style) => Some(&style.css),
            _ => None,
        }
    }
}

/// The styles that one page uses.
#[derive(Default)]
pub struct PageStyles {
    /// The source paths of the site's sheets, as URLs spell them.
    pub sheets: Vec<String>,
    /// The addresses of sheets on other hosts.
    pub foreign: Vec<(String, Span)>,
    /// The CSS of its `style` elements and attributes.
    pub inline: Vec<InlineStyleAt>,
}

/// The name that bob gives the right-to-left version of a sheet: `a.rtl.css` for `a.css`, and
/// `a.rtl.min.css` for `a.min.css`. Another kind of file has none, and nor has such a version.
pub fn rtl_name(path: &str) -> Option<String> {
    let (stem, extension) = path.rsplit_once('.')?;
    if !extension.eq_ignore_ascii_case("css") {
        return None;
    }

    let (name, minified) = match stem.strip_suffix(".min") {
        Some(name) => (name, ".min"),
        None => (stem, ""),
    };
    if name.ends_with(".rtl") {
        return None;
    }
    Some(format!("{name}.rtl{minified}.{extension}"))
}

impl Routes {
    /// Whether an edition runs right to left, and the styles were written for the other direction.
    pub fn is_mirrored(&self, edition: EditionId) -> bool {
        let direction = |id: EditionId| self.editions[id].language.direction();
        direction(edition) == Direction::RightToLeft
            && direction(self.source) == Direction::LeftToRight
    }

    /// The right-to-left version that the site itself has of the sheet at a URL path.
    pub fn hand_made_sheet(&self, path: &str) -> Option<String> {
        let usual = rtl_name(path)?;
        // rtlcss on its own calls its result `a.min.rtl.css`.
        let (stem, extension) = path.rsplit_once('.')?;
        let names = [usual, format!("{stem}.rtl.{extension}")];

        names
            .into_iter()
            .find(|name| self.asset_named(name).is_some())
    }

    /// The URL path of the sheet that an edition uses in place of this one, for its direction.
    pub(super) fn rtl_sheet(&self, edition: EditionId, path: &str) -> Option<String> {
        let name = rtl_name(path)?;
        if !self.is_mirrored(edition) || self.has_own_copy(edition, path) {
            return None;
        }

        if self.is_mirrored_sheet(&name) {
            return Some(name);
        }
        self.hand_made_sheet(path)
    }

    /// Whether a URL path leads to a right-to-left sheet that bob makes.
    pub(super) fn is_mirrored_sheet(&self, path: &str) -> bool {
        self.mirrored.sheets.contains(&*composed(&decode(path)))
    }

    /// Whether a file in a language's own folder takes the place of its copy of an asset.
    fn has_own_copy(&self, edition: EditionId, path: &str) -> bool {
        let in_folder = [self.editions[edition].folder(), path].concat();
        (self.has_hosts() || self.asset_layout == Assets::Copied)
            && !self.own_pages.is_empty()
            && self.asset_named(&in_folder).is_some()
    }

    /// The output paths of a mirrored sheet. The folders of other editions need no copy.
    pub fn copies_of_mirrored(&self, sheet: &SitePath) -> Vec<SitePath> {
        let mut copies = self.copies_of(sheet);
        for (id, edition) in self.editions.iter() {
            if !edition.folder().is_empty() && !self.is_mirrored(id) {
                copies.retain(|copy| *copy != sheet.below(edition.folder()));
            }
        }
        copies
    }

    /// The source path that a URL in the style sheet at `sheet` leads to, if that is in the site.
    pub fn target_from_sheet(&self, sheet: &SitePath, url: &str) -> Option<String> {
        let reference = Reference::new(url);
        if reference.is_relative() {
            return Some(links::join(&links::encode(sheet.folder()), reference.path));
        }

        let inside = if reference.is_absolute() {
            self.base_url.as_ref()?.path_of(reference.path)?
        } else {
            let as_published = reference.path.strip_prefix(self.root());
            as_published.or(reference.path.strip_prefix('/'))?
        };
        Some(links::join("", inside))
    }

    pub fn styles_of(&self, page: PageId, facts: &PageFacts) -> PageStyles {
        let urls = self.urls_of(page, facts);

        let mut styles = PageStyles::default();
        for style in &facts.styles {
            match style {
                Style::Sheet { url, span } => match urls.target(url) {
                    Some(path) => styles.sheets.push(path),
                    None => styles.foreign.push((url.clone(), *span)),
                },
                Style::Mentioned { url } => styles.sheets.extend(urls.target(url)),
                Style::Inline(inline) => styles.inline.push(*inline),
            }
        }
        styles
    }
}

/// The styles of a page in their order. Inline CSS that it repeats is listed once.
pub(super) fn styles_in(links: &PageLinks) -> Vec<Style> {
    let mut styles = Vec::new();
    let mut listed = FxHashSet::default();

    for (position, hook) in links.hooks.values().enumerate() {
        match hook {
            Hook::StyleSheet(carrier) => {
                for url in carrier.urls() {
                    styles.push(Style::Sheet {
                        url: url.to_owned(),
                        span: carrier.span,
                    });
                }
            }
            Hook::Urls(carrier) | Hook::Guess(carrier) => {
                for url in carrier.urls() {
                    if rtl_name(Reference::new(url).path).is_some() {
                        let url = url.to_owned();
                        styles.push(Style::Mentioned { url });
                    }
                }
            }
            Hook::InlineStyle(style) => {
                let css = Digest::of_bytes(style.css.as_bytes());
                if listed.insert(css) {
                    styles.push(Style::Inline(InlineStyleAt {
                        css,
                        span: style.span,
                        hook: position,
                    }));
                }
                styles.extend(imported_by(style));
            }
            _ => {}
        }
    }
    styles
}

fn imported_by(style: &InlineStyle) -> Vec<Style> {
    // Most styles are spared the parser.
    if !style.css.contains('@') {
        return Vec::new();
    }

    let mut sheets = Vec::new();
    for import in links::imports(&style.css) {
        sheets.push(Style::Sheet {
            url: import.url,
            span: style.span,
        });
    }
    sheets
}
