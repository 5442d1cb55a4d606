//! What a request is about: one page in one language, and the texts that it offers.

use std::path::Path;
use std::sync::Mutex;

use serde::{Deserialize, Serialize};

use super::history::History;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::base::language::Language;
use crate::catalog::glossary::Terms;
use crate::catalog::inventory::{Inventory, SiteScopes};
use crate::catalog::resolve::Resolver;
use crate::catalog::{DataFile, Entry, Page, Pages, Scope};
use crate::files::SitePath;
use crate::routes::{Edition, EditionId, INDEX_NAMES, Route, Routes};
use crate::site::Site;
use crate::template::Template;

/// A page as a request names it. Both parts are compared as they are written.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PageAddress {
    language: String,
    page: String,
}

impl PageAddress {
    pub fn of(routes: &Routes, route: Route) -> Self {
        Self {
            language: routes.editions[route.edition].language.to_string(),
            page: routes.pages[route.page].to_string(),
        }
    }
}

/// A request that is about the page as a whole.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct AboutPage {}

/// A request about one text of the page.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct AboutText {
    pub key: String,
}

/// What answers one kind of request.
pub type Handler<Request, Answer> =
    fn(&Subject, &Request, &mut Diagnostics) -> Result<Answer, Reported>;

/// The open page in its language.
pub struct Subject<'p> {
    pub site: &'p Site,
    pub history: &'p Mutex<History>,
    pub edition: EditionId,
    /// The open page, and its path in the source folder.
    pub route: Route,
    pub path: &'p SitePath,
    /// There is none in the source language, or if the language has a page of its own.
    pub template: Option<&'p Template>,
    /// What offers the texts to list: the page, and the other files that [`Self::listed_with`] gives it.
    pub origins: Vec<Page<'p>>,
}

/// One text of the open page.
#[derive(Clone, Copy)]
pub struct OpenText<'p> {
    pub origin: Page<'p>,
    pub entry: &'p Entry,
}

/// What a language file has for one page or other file.
pub struct Scopes<'d> {
    pub own: Scope<'d>,
    pub shared: Scope<'d>,
    /// The same for each file that the language inherits from, the nearest first.
    parents: Vec<Self>,
}

/// A language's texts on all pages.
pub struct WholeSite<'a> {
    pub data: &'a DataFile,
    pub pages: &'a Pages<'a>,
    pub scopes: &'a SiteScopes<'a>,
    pub inventory: Inventory<'a>,
}

impl<'p> Subject<'p> {
    pub fn find(
        site: Option<&'p Site>,
        history: &'p Mutex<History>,
        address: &PageAddress,
        problems: &mut Diagnostics,
    ) -> Result<Self, Reported> {
        let Some(site) = site else {
            return Err(problems.fail(gone("the site has not loaded")));
        };
        let routes = site.routes();

        let is_language =
            |id: &EditionId| routes.editions[*id].language.as_str() == address.language;
        let Some(edition) = routes.editions.ids().find(is_language) else {
            return Err(problems.fail(gone("the site has no such language")));
        };
        let mut pages = routes.pages.iter();
        let Some((page, path)) = pages.find(|(_, path)| path.as_str() == address.page) else {
            return Err(problems.fail(gone("the site has no such page")));
        };

        let mut subject = Self {
            site,
            history,
            edition,
            route: Route { edition, page },
            path,
            template: None,
            origins: Vec::new(),
        };
        if edition != routes.source {
            subject.add_page(problems)?;
            subject.add_other_files();
        }
        Ok(subject)
    }

    fn add_page(&mut self, problems: &mut Diagnostics) -> Result<(), Reported> {
        if self.site.routes().is_own_page(self.route.page) {
            return Ok(());
        }
        let Ok(compiled) = self.site.sources().page(self.route.page) else {
            return Err(problems.fail(broken_page()));
        };

        self.template = Some(&compiled.template);
        self.origins.push(Page {
            path: self.path,
            file: compiled.template.file(),
            entries: compiled.template.entries(),
        });
        Ok(())
    }

    fn add_other_files(&mut self) {
        // An error in another page shows in the toolbar, and must not keep this one from being edited.
        let Ok(all) = self.site.sources().texts_for(self.language()) else {
            return;
        };

        for &other in all.values() {
            if !other.path.is_page() && self.listed_with(other.path) == self.route {
                self.origins.push(other);
            }
        }
    }

    /// The page whose list has the texts of a file. Those of scripts are on every page, and those of
    /// a document such as a feed on the home page.
    pub fn listed_with(&self, path: &SitePath) -> Route {
        let routes = self.site.routes();
        let route_of = |inner: &str| routes.route_of(self.edition, inner);

        let route = if path.is_page() {
            route_of(path.as_str())
        } else if path.has_extension(&["txt"]) {
            // Only the file of `script_texts` has this extension.
            None
        } else {
            INDEX_NAMES.into_iter().find_map(route_of)
        };
        route.unwrap_or(self.route)
    }

    pub fn edition(&self) -> &'p Edition {
        &self.site.routes().editions[self.edition]
    }

    pub fn language(&self) -> &'p Language {
        &self.edition().language
    }

    /// The only file that a request about this subject can write.
    pub fn language_file(&self, problems: &mut Diagnostics) -> Result<&'p Path, Reported> {
        self.edition().file.as_deref().ok_or_else(|| {
            let language = self.language();
            let error = Diagnostic::error(format!("there is no language file for {language}"));
            problems.fail(error.hint(format!("start one with `bob data new {language}`")))
        })
    }

    pub fn text(&self, key: &str, problems: &mut Diagnostics) -> Result<OpenText<'p>, Reported> {
        for &origin in &self.origins {
            if let Some(text) = texts_of(origin).find(|text| text.key() == key) {
                return Ok(text);
            }
        }
        Err(problems.fail(gone("the page no longer has this text")))
    }

    /// The glossary is read each time, so that a new term counts at once.
    pub fn terms(&self, problems: &mut Diagnostics) -> Result<Terms, Reported> {
        let glossary = self.site.read_glossary(problems)?;
        problems.record(glossary.terms_for(self.language()))
    }

    /// Resolves every text of an edition, and hands the result to `read`.
    pub fn with_whole_site<T>(
        &self,
        edition: EditionId,
        problems: &mut Diagnostics,
        read: impl FnOnce(&WholeSite) -> T,
    ) -> Result<T, Reported> {
        let language = &self.site.routes().editions[edition].language;
        let Ok(pages) = self.site.sources().texts_for(language) else {
            return Err(problems.fail(broken_page()));
        };
        let machine_text = self.site.settings.machine_text();
        let files = self.site.workspace.read_whole(edition, problems)?;
        let data = &files.data;
        let scopes = SiteScopes::read(data, &files.parents(), &pages, problems);

        Ok(read(&WholeSite {
            data,
            pages: &pages,
            scopes: &scopes,
            inventory: Inventory::with(machine_text, &scopes, language, &pages),
        }))
    }
}

/// Each key once. A repeat goes with the entry that it repeats.
pub fn texts_of(origin: Page<'_>) -> impl Iterator<Item = OpenText<'_>> {
    let entries = origin.entries.iter();
    entries
        .filter(|entry| entry.takes_a_unit() && !entry.is_repeat)
        .map(move |entry| OpenText { origin, entry })
}

impl OpenText<'_> {
    pub fn key(&self) -> String {
        key_of(self.origin.path, self.entry)
    }
}

/// What the browser calls an entry of the file at `path`.
pub fn key_of(path: &SitePath, entry: &Entry) -> String {
    if path.is_page() {
        entry.key.to_string()
    } else {
        format!("{path}#{}", entry.key)
    }
}

impl<'d> Scopes<'d> {
    /// Fails if one has an error, as it would then be unclear which unit counts.
    pub fn read(
        data: &'d DataFile,
        parents: &[&'d DataFile],
        path: &SitePath,
        problems: &mut Diagnostics,
    ) -> Result<Self, Reported> {
        problems.unless_failed(|problems| {
            let mut scopes = Self {
                own: Scope::read(data.page(path), problems),
                shared: data.shared(problems),
                parents: Vec::new(),
            };
            for parent in parents {
                scopes
                    .parents
                    .push(Self::read(parent, &[], path, problems)?);
            }
            Ok(scopes)
        })
    }

    pub fn resolver<'a>(&'a self, subject: &Subject, origin: Page<'a>) -> Resolver<'a, 'd> {
        let mut resolver = Resolver::new(&self.own, &self.shared, origin.entries);
        for parent in &self.parents {
            resolver.inherit_from(&parent.own, &parent.shared);
        }
        resolver.with(subject.site.settings.machine_text())
    }
}

fn gone(cause: &str) -> Diagnostic {
    Diagnostic::error(cause).hint("reload the page; what you have typed is kept")
}

fn broken_page() -> Diagnostic {
    Diagnostic::error("a page of the site has an error").hint("mend it, and try again")
}
