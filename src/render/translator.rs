//! Renders pages with the values of one data file, for `build`, `serve` and `html generate`.

use std::borrow::Cow;
use std::sync::Arc;

use super::shared_units::SharedUnits;
use super::tally::Tally;
use crate::base::diagnostic::{Diagnostics, Reported, Result, Severity};
use crate::base::language::{Language, PluralForm};
use crate::base::source::{SourceFile, splice};
use crate::catalog::coverage::Counted;
use crate::catalog::resolve::{MachineText, Resolver, State};
use crate::catalog::validate::{self, Accepted};
use crate::catalog::{DataFile, Entry, Field, Key, Lang, Scope};
use crate::edit::modify;
use crate::files::SitePath;
use crate::html::{Document, charset};
use crate::message::Marked;
use crate::template::{Hooks, Template, Value};
use crate::yaml::Node;

/// One page to render.
#[derive(Clone, Copy)]
pub struct PageJob<'j, 'a> {
    pub path: &'j SitePath,
    pub template: &'a Template,
    /// The `lang` for a page whose data and file name give none.
    pub default_language: Option<&'j Language>,
    pub hooks: &'j dyn Hooks,
}

/// A page in one language, and what rendering it showed about the data file.
pub struct Rendered<'a> {
    pub html: Result<String, Reported>,
    pub tally: Tally<'a>,
    /// The content of the page's data file for the runtime script, if it loads one.
    pub data: Option<String>,
}

impl<'a> Rendered<'a> {
    pub fn new(html: Result<String, Reported>, tally: Tally<'a>) -> Self {
        Self {
            html,
            tally,
            data: None,
        }
    }

    /// Whether `--strict` would withhold the page. `problems` are those of this page alone.
    pub fn has_warnings(&self, problems: &Diagnostics) -> bool {
        self.tally.has_gaps()
            || problems
                .iter()
                .any(|problem| problem.severity == Severity::Warning)
    }
}

/// What a data file has for one page or document.
pub struct Filled<'a> {
    pub own: Scope<'a>,
    /// Its new language, if it gets one.
    pub language: Option<Language>,
    pub values: Vec<Value<'a>>,
}

/// A data file whose pages may be parsed only when they are looked up.
pub trait PageData: Sync {
    /// The part with all that applies to every page.
    fn head(&self) -> &DataFile;

    /// The data of a page, if the file lists it.
    fn of_page(&self, page: &SitePath) -> Result<Option<Node<'_>>, Reported>;
}

impl PageData for DataFile {
    fn head(&self) -> &DataFile {
        self
    }

    fn of_page(&self, page: &SitePath) -> Result<Option<Node<'_>>, Reported> {
        Ok(self.page(page))
    }
}

/// A data file that is ready to render pages.
pub struct Translator<'a> {
    own: ReadFile<'a>,
    /// The files from which the language inherits what it does not translate, the nearest first.
    parents: Vec<ReadFile<'a>>,
    machine_text: MachineText,
}

/// A data file, with what it has under `"*"`.
struct ReadFile<'a> {
    pages: &'a dyn PageData,
    shared: Arc<Scope<'a>>,
}

impl<'a> Translator<'a> {
    /// Fails if what applies to every page has an error. `parents` are the files that the language
    /// inherits from, the nearest first.
    pub fn new<File: PageData>(
        own: &'a File,
        parents: &'a [File],
        machine_text: MachineText,
        problems: &mut Diagnostics,
    ) -> Result<Self, Reported> {
        own.head().check_name(problems);

        problems.unless_failed(|problems| {
            let mut read = |pages: &'a File| ReadFile {
                pages,
                shared: Arc::new(pages.head().shared(problems)),
            };
            Ok(Self {
                own: read(own),
                parents: parents.iter().map(read).collect(),
                machine_text,
            })
        })
    }

    /// The same with other places to look the pages of the same files up in.
    pub fn with_pages<'b, File: PageData>(
        &'b self,
        own: &'b File,
        parents: &'b [File],
    ) -> Translator<'b> {
        let with = |(file, pages): (&ReadFile<'a>, &'b File)| ReadFile {
            pages,
            shared: file.shared.clone(),
        };
        Translator {
            own: with((&self.own, own)),
            parents: self.parents.iter().zip(parents).map(with).collect(),
            machine_text: self.machine_text,
        }
    }

    /// What the file has for a page, if it lists the page.
    pub fn data_of(&self, page: &SitePath) -> Result<Option<Node<'a>>, Reported> {
        self.own.pages.of_page(page)
    }

    pub fn shared_units(&self) -> SharedUnits<'a> {
        SharedUnits::new(self.own.pages.head(), self.own.shared.clone())
    }

    pub fn inherits(&self) -> bool {
        !self.parents.is_empty()
    }

    /// The language that a page is in, as far as the data and the template tell.
    pub fn language(&self, page: &SitePath, template: Option<&Template>) -> Option<Language> {
        let node = self.data_of(page).ok()?;
        if let Ok(Some(stated)) = self
            .own
            .pages
            .head()
            .lang(Lang::of(node), self.own.shared.lang())
        {
            return Some(stated);
        }
        if let Some(named) = Language::of_file(self.own.pages.head().path()) {
            return Some(named);
        }

        if let Ok(Some(export)) = Scope::export(node)
            && let Some(folder) = export.as_str().split('/').next()
            && let Some(language) = Language::guess(folder)
        {
            return Some(language);
        }
        template?.language().cloned()
    }

    pub fn render(&self, job: PageJob<'_, 'a>, problems: &mut Diagnostics) -> Rendered<'a> {
        let mut tally = Tally::default();
        let html = problems.unless_failed(|problems| self.html(job, &mut tally, problems));
        Rendered::new(html, tally)
    }

    /// Finds the value of each entry of a page or document.
    pub fn fill(
        &self,
        job: PageJob<'_, 'a>,
        tally: &mut Tally<'a>,
        problems: &mut Diagnostics,
    ) -> Result<Filled<'a>, Reported> {
        let entries = job.template.entries();
        let own = Scope::read(self.data_of(job.path)?, problems);
        let language = problems.record(self.new_language(job, &own))?;
        tally.changes_language = language.is_some();

        let mut in_parents = Vec::new();
        for parent in &self.parents {
            in_parents.push(Scope::read(parent.pages.of_page(job.path)?, problems));
        }
        let mut resolver = Resolver::new(&own, &self.own.shared, entries).with(self.machine_text);
        for (parent, page) in self.parents.iter().zip(&in_parents) {
            resolver.inherit_from(page, &parent.shared);
        }

        let mut filler = Filler {
            job,
            resolver,
            language: language.as_ref(),
            tally,
            problems,
        };
        let values = filler.values();
        let seen = filler.resolver.into_seen();

        tally.seen.extend(seen);
        tally.note_unused(&own);
        let is_bound = |name: &str| entries.iter().any(|entry| entry.key.section() == name);
        own.warn_of_unknown_keys(is_bound, problems);
        Ok(Filled {
            own,
            language,
            values,
        })
    }

    fn html(
        &self,
        job: PageJob<'_, 'a>,
        tally: &mut Tally<'a>,
        problems: &mut Diagnostics,
    ) -> Result<String, Reported> {
        let Filled {
            own,
            language,
            values,
        } = self.fill(job, tally, problems)?;

        let html = job.template.render(&values, language.as_ref(), job.hooks);
        if own.modifications.is_empty() && self.own.shared.modifications.is_empty() {
            return Ok(html);
        }

        tally.has_modifications = true;
        let page = job.template.file().with_text(html);
        let modifications = self
            .own
            .shared
            .modifications
            .iter()
            .chain(own.modifications.iter());
        let modified = problems.record(modify::apply(page, modifications, &mut tally.matched))?;
        own.modifications
            .warn_of_idle(&tally.matched, job.path, problems);
        problems.record(declare_if_needed(modified, job.template))
    }

    /// The page's `lang`, if it is to be another than the template's.
    fn new_language(&self, job: PageJob, own: &Scope) -> Result<Option<Language>> {
        let mut language = self
            .own
            .pages
            .head()
            .lang(own.lang(), self.own.shared.lang())?;

        let is_unstated = matches!(own.lang().or(self.own.shared.lang()), Lang::Missing);
        if language.is_none() && is_unstated {
            language = job.default_language.cloned();
        }

        if language.as_ref() == job.template.language() {
            return Ok(None);
        }
        Ok(language)
    }
}

/// A modification may bring in the page's first character outside ASCII, too.
fn declare_if_needed(page: SourceFile, template: &Template) -> Result<String> {
    if page.text().is_ascii() || !template.file().text().is_ascii() {
        return Ok(page.into_text());
    }

    let declaration = charset::missing_declaration(&Document::parse(&page)?);
    Ok(match declaration {
        Some(declaration) => splice(page.text(), vec![declaration]),
        None => page.into_text(),
    })
}

/// Finds the value of each entry of one page.
struct Filler<'f, 'a> {
    job: PageJob<'f, 'a>,
    resolver: Resolver<'f, 'a>,
    /// The page's new `lang`, if it changes.
    language: Option<&'f Language>,
    tally: &'f mut Tally<'a>,
    problems: &'f mut Diagnostics,
}

impl<'a> Filler<'_, 'a> {
    fn values(&mut self) -> Vec<Value<'a>> {
        let entries = self.job.template.entries();
        let forms = self.plural_forms();

        let mut values = Vec::with_capacity(entries.len());
        for entry in entries {
            values.push(match &entry.key {
                Key::Lang => self.lang(),
                Key::Custom(path) => self.custom(entry, path),
                _ => self.translation(entry, entry.is_needed(&forms)),
            });
        }
        values
    }

    /// Looking the forms up takes time, and few pages have counted messages.
    fn plural_forms(&self) -> Vec<PluralForm> {
        let has_plurals = self
            .job
            .template
            .entries()
            .iter()
            .any(|entry| !entry.is_in_page());
        match self.language {
            Some(language) if has_plurals => language.plural_forms(),
            _ => Vec::new(),
        }
    }

    fn lang(&self) -> Value<'a> {
        match self.language {
            Some(language) => Value::New(Marked::plain(language.to_string())),
            None => Value::Same,
        }
    }

    fn custom(&mut self, entry: &Entry, path: &str) -> Value<'a> {
        self.tally.has_custom_paths = true;
        match self.problems.record(self.resolver.custom(path)) {
            Ok(Some((text, node))) => self.accept(entry, text.into(), node),
            Ok(None) | Err(_) => Value::Absent,
        }
    }

    fn translation(&mut self, entry: &'a Entry, is_needed: bool) -> Value<'a> {
        let resolution = self.resolver.resolve(entry);
        self.tally.used.add(&resolution);
        if let Some(counted) = Counted::of(self.job.template.file(), entry, is_needed, &resolution)
        {
            self.tally.texts.push(counted);
        }

        // A translation that starts with `#` is a comment to YAML, and looks missing.
        if is_needed
            && matches!(resolution.state, State::Missing | State::Inherited)
            && let Some(unit) = resolution.unit()
        {
            self.warn_if_cut_short(entry, unit.value);
        }

        if let Some(unit) = resolution.unit_with_text()
            && let Some(text) = resolution.text
        {
            return self.accept(entry, text, unit.value);
        }
        if resolution.state == State::Missing && !is_needed {
            return Value::Absent;
        }
        Value::Untranslated
    }

    fn warn_if_cut_short(&mut self, entry: &Entry, node: Node) {
        if let Some(warning) = node.cut_short(entry.source()) {
            self.problems.push(warning);
        }
    }

    fn accept(&mut self, entry: &Entry, mut text: Cow<'a, str>, node: Node) -> Value<'a> {
        self.warn_if_cut_short(entry, node);

        let is_new_image = matches!(entry.key, Key::Link(.., Field::Src)) && text != entry.source();
        if is_new_image && let Some(located) = self.job.hooks.locate_image(&text) {
            text = located.into();
        }

        match validate::accept(entry, text, || node.place(), self.problems) {
            Ok(Accepted::Same) => Value::Same,
            Ok(Accepted::New(translation)) => Value::New(translation),
            // The page is withheld, but its other values are still checked.
            Err(_) => Value::Absent,
        }
    }
}
