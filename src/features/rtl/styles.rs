//! Lists the styles that a page uses, and names the right-to-left versions of sheets.

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::inline::InlineStyle;
use crate::base::digest::Digest;
use crate::base::source::Span;
use crate::features::urls::UrlHook;
use crate::files::SitePath;
use crate::links::{self, Reference};
use crate::routes::Routes;

/// A style as a page names or holds it.
#[derive(Debug, Serialize, Deserialize)]
pub enum Style {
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
    pub hook: usize,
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

/// The right-to-left version that the site itself has of the sheet at a URL path.
pub fn hand_made_sheet(routes: &Routes, path: &str) -> Option<String> {
    let usual = rtl_name(path)?;
    // rtlcss on its own calls its result `a.min.rtl.css`.
    let (stem, extension) = path.rsplit_once('.')?;
    let names = [usual, format!("{stem}.rtl.{extension}")];

    names
        .into_iter()
        .find(|name| routes.asset_named(name).is_some())
}

/// The source path that a URL in the style sheet at `sheet` leads to, if that is in the site.
pub fn target_from_sheet(routes: &Routes, sheet: &SitePath, url: &str) -> Option<String> {
    let reference = Reference::new(url);
    if reference.is_relative() {
        return Some(links::join(&links::encode(sheet.folder()), reference.path));
    }

    let inside = if reference.is_absolute() {
        routes.base_url.as_ref()?.path_of(reference.path)?
    } else {
        let as_published = reference.path.strip_prefix(routes.root());
        as_published.or(reference.path.strip_prefix('/'))?
    };
    Some(links::join("", inside))
}

/// The styles of a page in their order. Inline CSS that it repeats is listed once.
#[derive(Default)]
pub struct StyleList {
    pub styles: Vec<Style>,
    inline: FxHashSet<Digest>,
}

impl StyleList {
    pub fn add_linked(&mut self, hook: &UrlHook) {
        match hook {
            UrlHook::StyleSheet(carrier) => {
                for url in carrier.urls() {
                    self.styles.push(Style::Sheet {
                        url: url.to_owned(),
                        span: carrier.span,
                    });
                }
            }
            UrlHook::Urls(carrier) | UrlHook::Guess(carrier) => {
                for url in carrier.urls() {
                    if rtl_name(Reference::new(url).path).is_some() {
                        let url = url.to_owned();
                        self.styles.push(Style::Mentioned { url });
                    }
                }
            }
            _ => {}
        }
    }

    /// `hook` is the style's position among the page's hooks.
    pub fn add_inline(&mut self, style: &InlineStyle, hook: usize) {
        let css = Digest::of_bytes(style.css.as_bytes());
        if self.inline.insert(css) {
            let span = style.span;
            self.styles
                .push(Style::Inline(InlineStyleAt { css, span, hook }));
        }
        self.styles.extend(imported_by(style));
    }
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
