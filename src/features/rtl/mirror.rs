//! Makes the styles of right-to-left editions.
//!
//! `usage` gathers the sheets and inline styles that the pages use. Under `rtl: mirror` they go
//! through rtlcss, all in one run. A sheet then gets a version of its own, `a.rtl.css`, if that
//! changed it or if it imports a sheet that has such a version. The second also holds without the
//! setting, so that a hand-made `b.rtl.css` is used where `a.css` imports `b.css`.

use std::str::FromStr;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::directed;
use super::plan::{MirroredStyles, is_mirrored};
use super::rtlcss::{Mirrored, Rtlcss};
use super::sheet::{self, Sheet};
use super::usage::{StyledSite, Usage};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::features::interface::Files;

/// The `rtl` setting: what is done to the styles of right-to-left editions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rtl {
    /// They go through rtlcss.
    Mirror,
}

impl FromStr for Rtl {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text {
            "mirror" => Ok(Self::Mirror),
            _ => Err("expected mirror"),
        }
    }
}

/// The results of rtlcss by their source text, so that `serve` runs it only when some CSS has
/// changed.
#[derive(Default)]
pub struct MirrorCache {
    results: FxHashMap<String, Mirrored>,
}

impl MirrorCache {
    /// Has rtlcss mirror the texts that it has not seen yet, and forgets all others.
    fn fill(&mut self, rtlcss: &Rtlcss, texts: &IndexSet<&str>, problems: &mut Diagnostics) {
        self.results.retain(|text, _| texts.contains(text.as_str()));

        let mut new: Vec<&str> = texts.iter().copied().collect();
        new.retain(|text| !self.results.contains_key(*text));

        let shielded: Vec<String> = new.iter().map(|text| directed::shielded(text)).collect();
        match rtlcss.mirror(&shielded) {
            Ok(results) => {
                for (text, result) in new.into_iter().zip(results) {
                    self.results.insert(text.to_owned(), result);
                }
            }
            Err(error) => {
                let cause = format!("the styles are not mirrored: {}", error.cause);
                problems.push(Diagnostic::warning(cause).hint(error.hint.unwrap_or_default()));
            }
        }
    }

    /// The mirrored form of a text, if that is another. One that rtlcss refused is a warning.
    fn changed(
        &self,
        text: &str,
        place: impl FnOnce() -> Place,
        problems: &mut Diagnostics,
    ) -> Option<&str> {
        match self.results.get(text)? {
            Mirrored::Css(css) if css == text => None,
            Mirrored::Css(css) => Some(css),
            Mirrored::Refused { reason } => {
                let warning =
                    Diagnostic::warning(format!("rtlcss cannot mirror this CSS: {reason}"))
                        .place(place())
                        .hint("correct it; until then, right-to-left pages use it as it is");
                problems.push(warning);
                None
            }
        }
    }

    /// Returns what the pages are to use, and the right-to-left sheets by their source paths.
    /// There is no `rtlcss` without `rtl: mirror`.
    pub fn plan(
        &mut self,
        site: &StyledSite,
        rtlcss: Option<&Rtlcss>,
        problems: &mut Diagnostics,
    ) -> (MirroredStyles, Files) {
        let routes = site.routes;
        if !routes.editions.ids().any(|id| is_mirrored(routes, id)) {
            return Default::default();
        }

        let mut usage = Usage::of(site, problems);
        let mut mirrored = MirroredStyles::default();
        if let Some(rtlcss) = rtlcss {
            warn_of_foreign_sheets(&usage, site, problems);
            let inline_texts = usage.inline_texts(site);

            let mut texts: IndexSet<&str> = inline_texts.keys().copied().collect();
            texts.extend(usage.sheets.values().map(Sheet::text));
            self.fill(rtlcss, &texts, problems);

            for (&css, origin) in &inline_texts {
                if let Some(changed) = self.changed(css, || origin.place(site), problems) {
                    mirrored.inline.insert(css.to_owned(), changed.to_owned());
                }
            }
            for sheet in usage.sheets.values_mut() {
                let place = || Place::file(sheet.path.under(site.source_folder));
                if let Some(changed) = self.changed(sheet.text(), place, problems) {
                    sheet.replace_text(changed);
                }
            }
        }

        let files = sheet::right_to_left_versions(&usage.sheets, routes);
        let names = files.keys().map(|path| path.composed().into_owned());
        mirrored.sheets = names.collect();
        (mirrored, files)
    }
}

/// Words in the address of a sheet that needs no mirroring: it only loads fonts, or it is a
/// right-to-left version already.
const HARMLESS_WORDS: [&str; 12] = [
    "cdnfonts",
    "font",
    "fontawesome",
    "fonts",
    "fontshare",
    "fontsource",
    "rtl",
    "typeface",
    "typekit",
    "typenetwork",
    "webfont",
    "webfonts",
];

/// Hosts of fonts whose addresses have none of those words.
const FONT_HOSTS: [&str; 2] = ["//cloud.typography.com/", "//rsms.me/"];

fn warn_of_foreign_sheets(usage: &Usage, site: &StyledSite, problems: &mut Diagnostics) {
    for (url, origin) in &usage.foreign {
        if needs_mirroring(url) {
            let warning = Diagnostic::warning(format!(
                "{url} is on another host, so it cannot be mirrored"
            ));
            let hint = "copy the style sheet into the site, and link to that copy";
            problems.push(warning.place(origin.place(site)).hint(hint));
        }
    }
}

fn needs_mirroring(url: &str) -> bool {
    let url = url.to_ascii_lowercase();
    let mut words = url.split(|c: char| !c.is_ascii_alphabetic());

    !url.starts_with("data:")
        && !words.any(|word| HARMLESS_WORDS.contains(&word))
        && !FONT_HOSTS.iter().any(|host| url.contains(host))
}
