//! Makes the styles of right-to-left editions.
//!
//! `usage` gathers the sheets and inline styles that the pages use. Under `rtl: mirror` they go
//! through rtlcss, all in one run. A sheet then gets a version of its own, `a.rtl.css`, if that
//! changed it or if it imports a sheet that has such a version. The second also holds without the
//! setting, so that a hand-made `b.rtl.css` is used where `a.css` imports `b.css`.

mod directed;
mod sheet;
mod usage;

use std::path::Path;
use std::str::FromStr;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

use self::sheet::Sheet;
use self::usage::Usage;
use super::bundling::Files;
use super::loaded::Project;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::files::rtlcss::{Mirrored, Rtlcss};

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

/// Mirrors CSS as the settings say. It keeps its results, so that `serve` runs rtlcss only when
/// some CSS has changed.
pub struct Mirror {
    /// There is none without `rtl: mirror`.
    rtlcss: Option<Rtlcss>,
    /// The results by their source text.
    results: FxHashMap<String, Mirrored>,
}

impl Mirror {
    /// `program` is the `rtlcss` setting, and `input` the folder of the site.
    pub fn new(rtl: Option<Rtl>, program: Option<&Path>, input: &Path) -> Self {
        Self {
            rtlcss: rtl.map(|Rtl::Mirror| Rtlcss::find(program, input)),
            results: FxHashMap::default(),
        }
    }

    /// Has rtlcss mirror the texts that it has not seen yet, and forgets all others.
    fn learn(&mut self, texts: &IndexSet<&str>, problems: &mut Diagnostics) {
        let Some(rtlcss) = &self.rtlcss else {
            return;
        };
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
}

impl Project {
    /// Returns the right-to-left sheets by their source paths, and has the pages use them.
    pub(super) fn mirror_styles(
        &mut self,
        bundles: &Files,
        mirror: &mut Mirror,
        problems: &mut Diagnostics,
    ) -> Files {
        let routes = &self.routes;
        if !routes.editions.ids().any(|id| routes.is_mirrored(id)) {
            return Files::new();
        }

        let mut usage = Usage::of(self, bundles, problems);
        let mut inline_texts = IndexMap::new();
        if mirror.rtlcss.is_some() {
            warn_of_foreign_sheets(&usage, self, problems);
            inline_texts = usage.inline_texts(self);
        }

        let mut texts: IndexSet<&str> = inline_texts.keys().copied().collect();
        texts.extend(usage.sheets.values().map(Sheet::text));
        mirror.learn(&texts, problems);

        let mut inline = FxHashMap::default();
        for (&css, spot) in &inline_texts {
            if let Some(mirrored) = mirror.changed(css, || spot.place(self), problems) {
                inline.insert(css.to_owned(), mirrored.to_owned());
            }
        }
        for sheet in usage.sheets.values_mut() {
            let place = || Place::file(sheet.path.under(&self.folder));
            if let Some(mirrored) = mirror.changed(sheet.text(), place, problems) {
                sheet.replace_text(mirrored);
            }
        }
        let files = sheet::right_to_left_versions(&usage.sheets, routes);

        let names = files.keys().map(|path| path.composed().into_owned());
        self.routes.mirrored.sheets = names.collect();
        self.routes.mirrored.inline = inline;
        files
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

fn warn_of_foreign_sheets(usage: &Usage, project: &Project, problems: &mut Diagnostics) {
    for (url, spot) in &usage.foreign {
        if needs_mirroring(url) {
            let warning = Diagnostic::warning(format!(
                "{url} is on another host, so it cannot be mirrored"
            ));
            let hint = "copy the style sheet into the site, and link to that copy";
            problems.push(warning.place(spot.place(project)).hint(hint));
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
