//! Writes the hooks of one page in one language: its links, its metadata and its language menu.

use super::compiled_page::PageLinks;
use super::edition::EditionId;
use super::follow::Variant;
use super::hook::{Alternate, Head, Holder, Hook, HookId, InlineStyle, LanguageForm, ScriptPath};
use super::menu::MenuWriter;
use super::routes::{Hreflang, Route, Routes};
use super::runtime::ScriptTags;
use super::urls::{Audience, Destination, PageUrls};
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::ids::Id;
use crate::base::language::Language;
use crate::base::source::{Splice, splice};
use crate::base::{json, locale};
use crate::html::AttributePlace;
use crate::html::escape::escaped;
use crate::links::{self, Candidate, Carrier, Reference, Syntax};
use crate::template::Hooks;

/// The part of rendering that depends on where in the site a page stands.
pub struct Writer<'s> {
    routes: &'s Routes,
    route: Route,
    links: &'s PageLinks,
    audience: Audience,
    urls: PageUrls<'s>,
    scripts: Option<&'s ScriptTags>,
}

impl<'s> Writer<'s> {
    /// `folder` is where in the output the page is written.
    pub fn new(
        routes: &'s Routes,
        route: Route,
        folder: &str,
        links: &'s PageLinks,
        audience: Audience,
    ) -> Self {
        let urls = PageUrls::new(routes, route, folder, links.base.as_deref(), audience);
        Self {
            routes,
            route,
            links,
            audience,
            urls,
            scripts: None,
        }
    }

    /// Has the page load the runtime script.
    pub fn add_scripts(&mut self, scripts: &'s ScriptTags) {
        self.scripts = Some(scripts);
    }

    /// Whether the page is in another language than it was written in.
    fn is_translated(&self) -> bool {
        self.route.edition != self.routes.source && !self.routes.is_own_page(self.route.page)
    }

    /// What replaces a hook's range. `None` keeps it.
    fn replacement(&self, hook: &Hook) -> Option<String> {
        match hook {
            Hook::Urls(carrier) | Hook::StyleSheet(carrier) => {
                self.urls_in(carrier, self.route.edition)
            }
            Hook::Unswapped(carrier) => carrier.rewrite(|url| self.unswapped_url(carrier, url)),
            Hook::Integrity { holder, url } => {
                let hash = self.routes.hashes.get(&self.urls.checked_file(url)?)?;
                Some(holder.holding(hash))
            }
            Hook::InlineStyle(style) => self.mirrored_style(style),
            Hook::Pinned(carrier) => self.urls_in(carrier, self.routes.source),
            Hook::Guess(carrier) => carrier.rewrite(|url| self.guessed_url(url)),
            Hook::Srcset { carrier, src } => self.srcset(carrier, src),
            Hook::TrackLanguage { srclang, src } => {
                let language = self.variant(src)?.language;
                Some(attribute_holding(srclang, language.as_str()))
            }
            Hook::Base(carrier) => carrier.rewrite(|url| self.urls.rewrite_base(url)),
            Hook::OwnAddress(written) => {
                let address = self.own_address(&written.value)?;
                Some(written.holder.holding(&address))
            }
            Hook::Alternate(alternate) => self.is_superseded(alternate).then(String::new),
            Hook::Language(written, form) => {
                let tag = self.language(&written.value, *form)?;
                Some(written.holder.holding(&tag))
            }
            Hook::JsonAddress(url) => Some(json::quoted(&self.json_address(url)?)),
            Hook::SearchRoot(url) => Some(json::quoted(&self.urls.rewrite_search_root(url)?)),
            Hook::Head(head) => self.head(head),
            Hook::Runtime => {
                let scripts = self.scripts?;
                Some(scripts.write(self.routes, self.route, &self.urls, self.links.framework))
            }
            Hook::Menu(menu) => MenuWriter {
                routes: self.routes,
                route: self.route,
                urls: &self.urls,
                scripts: self.scripts,
            }
            .write(*menu),
        }
    }

    /// The form of a URL that leads into the page's own edition. `None` keeps it as it is.
    fn in_own_edition(&self, url: &str) -> Option<String> {
        let destination = Destination::Edition(self.route.edition);
        self.urls.rewrite(url, destination)
    }

    /// Whether a URL leads to a page or an asset that the site has.
    fn leads_to_a_file(&self, url: &str) -> bool {
        let target = self.urls.target(url);
        target.is_some_and(|path| self.routes.exists(&path))
    }

    fn urls_in(&self, carrier: &Carrier, edition: EditionId) -> Option<String> {
        carrier.rewrite(|url| self.urls.rewrite(url, destination(carrier, edition)))
    }

    fn unswapped_url(&self, carrier: &Carrier, url: &str) -> Option<String> {
        let edition = self.route.edition;
        let path = self.urls.target(url)?;
        if self.routes.substitute(edition, &path).is_some() {
            return self.urls.rewrite(url, Destination::SameFile);
        }
        self.urls.rewrite(url, destination(carrier, edition))
    }

    /// The mirrored CSS with its URLs rewritten, where this page is to have it.
    fn mirrored_style(&self, style: &InlineStyle) -> Option<String> {
        let css = self.routes.mirrored.inline.get(&style.css)?;
        if !self.is_translated() || !self.routes.is_mirrored(self.route.edition) {
            return None;
        }

        let mut splices = Vec::new();
        for span in links::urls_in(css, Syntax::Css) {
            if !span.is_empty()
                && let Some(url) = self.in_own_edition(span.of(css))
            {
                splices.push(Splice::new(span, url));
            }
        }
        let css = splice(css, splices);

        match &style.attribute {
            Some(place) => Some(attribute_holding(place, &css)),
            None => Some(css),
        }
    }

    fn guessed_url(&self, url: &str) -> Option<String> {
        // A lone slash or dot may as well be a separator.
        let is_only_punctuation = url.trim_matches(['/', '.']).is_empty();
        if is_only_punctuation || !self.leads_to_a_file(url) {
            return None;
        }
        self.in_own_edition(url)
    }

    /// This language's version of the asset at a URL, if it has one.
    fn variant(&self, url: &str) -> Option<Variant<'s>> {
        self.routes
            .variant(self.route.edition, &self.urls.target(url)?)
    }

    /// Browsers prefer a `srcset` to the `src`. So where that has a variant, the candidates without
    /// one must go, or they would show the source's image.
    fn srcset(&self, carrier: &Carrier, src: &str) -> Option<String> {
        let is_swapped = self.variant(src).is_some();

        carrier.rewrite_srcset(|url| {
            if is_swapped && self.variant(url).is_none() {
                return Candidate::Drop;
            }
            match self.in_own_edition(url) {
                Some(new) => Candidate::Change(new),
                None => Candidate::Keep,
            }
        })
    }

    /// Warns of each file that an inline script names and would not find from the built page.
    pub fn check_script_paths(&self, problems: &mut Diagnostics) {
        for ScriptPath { path, place } in &self.links.script_paths {
            let Some(source) = self.urls.target(path) else {
                continue;
            };
            let Some(built) = self.urls.target_if_unchanged(path) else {
                continue;
            };
            let built = links::decode(&built);

            let is_source_file = self.routes.asset_named(&source).is_some();
            if is_source_file && self.routes.asset_at(&built).is_none() {
                let warning = Diagnostic::warning(format!(
                    "this script names {path}, which a language's folder lacks"
                ))
                .place(place.clone())
                .hint("set `assets: copied`, or start the path with a slash");
                problems.push(warning);
            }
        }
    }

    /// A canonical link to another page of the site goes on leading there, and one to another site
    /// stays as it is.
    fn own_address(&self, written: &str) -> Option<String> {
        let target = self.urls.target(written);
        if target.is_none() && Reference::new(written).is_absolute() {
            return None;
        }

        let linked = target.and_then(|path| self.routes.page_at(&path));
        let route = linked.and_then(|page| self.routes.counterpart(page, self.route.edition));
        self.routes.address(route.unwrap_or(self.route))
    }

    /// Only the address of a page or a variant changes. Any other may be a name, such as an `@id`.
    fn json_address(&self, url: &str) -> Option<String> {
        if !self.leads_to_a_file(url) {
            return None;
        }
        let address = self.in_own_edition(url)?;
        (address != url).then_some(address)
    }

    fn language(&self, written: &str, form: LanguageForm) -> Option<String> {
        if !self.is_translated() {
            return None;
        }
        let own = &self.routes.editions[self.route.edition].language;
        let source = &self.routes.editions[self.routes.source].language;
        let names = |language: &Language| {
            written
                .parse()
                .is_ok_and(|tag: Language| tag.primary() == language.primary())
        };

        match form {
            LanguageForm::OpenGraph => Some(locale::open_graph_tag(own)),
            // The page's own language and the source's change places.
            LanguageForm::OpenGraphAlternate if written == locale::open_graph_tag(own) => {
                Some(locale::open_graph_tag(source))
            }
            // Another language than the source's is that of something else, such as a reviewed book.
            LanguageForm::Tag if names(source) => Some(own.to_string()),
            _ => None,
        }
    }

    /// Whether bob speaks for this language, so that the page's own alternate link must go.
    fn is_superseded(&self, alternate: &Alternate) -> bool {
        if self.routes.base_url.is_none() {
            return false;
        }
        match alternate {
            Alternate::Default => true,
            Alternate::Language(language) => {
                let editions = self.routes.editions.values();
                let mut codes = editions.flat_map(|edition| &edition.hreflang);
                self.routes.edition_of(language).is_some()
                    || codes.any(|code| code == language.as_str())
            }
        }
    }

    /// The tags for search engines. They need the site's address.
    fn head(&self, head: &Head) -> Option<String> {
        let own = escaped(&self.routes.address(self.route)?);
        let mut tags = String::new();
        let mut add = |parts: &[&str]| {
            tags.push_str(&head.indentation);
            tags.extend(parts.iter().copied());
            tags.push_str(head.tag_end);
        };

        if head.lacks_canonical {
            add(&["<link rel=\"canonical\" href=\"", &own, "\""]);
        }
        if head.lacks_og_url {
            add(&["<meta property=\"og:url\" content=\"", &own, "\""]);
        }
        for (tag, route) in self.alternates() {
            let href = escaped(&self.routes.address(route)?);
            add(&[
                "<link rel=\"alternate\" hreflang=\"",
                tag,
                "\" href=\"",
                &href,
                "\"",
            ]);
        }
        Some(tags)
    }

    /// The alternates that the head names.
    fn alternates(&self) -> Vec<(&str, Route)> {
        match self.routes.hreflang {
            Hreflang::Head => self.routes.alternates(self.route),
            Hreflang::Sitemap => Vec::new(),
        }
    }
}

fn destination(carrier: &Carrier, edition: EditionId) -> Destination {
    if carrier.is_for_files() {
        Destination::FileIn(edition)
    } else {
        Destination::Edition(edition)
    }
}

impl Holder {
    /// What replaces the holder's range so that it reads as `value`.
    fn holding(&self, value: &str) -> String {
        match self {
            Self::Json => json::quoted(value),
            Self::Attribute(place) => attribute_holding(place, value),
        }
    }
}

/// What replaces the range of an attribute so that it reads as `value`.
fn attribute_holding(place: &AttributePlace, value: &str) -> String {
    let mut written = String::new();
    place.write_text(&mut written, value);
    written
}

impl Hooks for Writer<'_> {
    fn write(&self, index: usize, out: &mut String) -> bool {
        let hook = &self.links.hooks[HookId::from_index(index)];
        let Some(replacement) = self.replacement(hook) else {
            return false;
        };
        out.push_str(&replacement);
        true
    }

    /// A translator names an image as the source page would.
    fn locate_image(&self, url: &str) -> Option<String> {
        if !self.leads_to_a_file(url) {
            return None;
        }
        self.urls.rewrite(url, Destination::SameFile)
    }

    fn source_language(&self) -> Option<&Language> {
        Some(&self.routes.editions[self.routes.source].language)
    }

    /// A framework that hydrates counts on finding the nodes that its server wrote.
    fn allows_wrappers(&self) -> bool {
        self.scripts.is_none() || self.links.framework.is_none()
    }

    fn around_untranslated(&self) -> Option<(&str, &str)> {
        let is_marked =
            self.audience == Audience::Preview && self.is_translated() && self.allows_wrappers();
        is_marked.then_some(("<bob-untranslated>", "</bob-untranslated>"))
    }
}
