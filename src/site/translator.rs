//! Renders a template with the values of one data file.

use std::borrow::Cow;
use std::path::Path;

use crate::base::diagnostic::{Diagnostic, Diagnostics, Place, Result, Severity, count};
use crate::base::language::Language;
use crate::base::source::{SourceFile, splice};
use crate::catalog::{Answer, DataFile, Entry, Field, Key, Lang, Lookup, Scope, Unit};
use crate::edit::modify;
use crate::files::SitePath;
use crate::html::{Document, charset};
use crate::links;
use crate::message::Marked;
use crate::template::{Hooks, Template, Value};
use crate::yaml::Node;

/// Checks the text that a data file has at `node`, and makes it the entry's value.
pub fn accept<'d>(
    entry: &Entry,
    text: Cow<'d, str>,
    place: impl Fn() -> Place,
    problems: &mut Diagnostics,
) -> Value<'d> {
    if text == entry.source() && entry.is_in_page() {
        return Value::Same;
    }
    let mut report = |problem: Diagnostic| {
        let cause = format!("{}: {}", entry.key, problem.cause);
        problems.push(Diagnostic { cause, ..problem }.place(place()));
    };
    if entry.is_url && links::runs_code(&text) {
        report(
            Diagnostic::error("a translated URL may not run code")
                .hint("use a path, or an https: or mailto: address"),
        );
        return Value::Absent;
    }
    let mut faults = Vec::new();
    let translation = entry
        .message
        .read_translation(text, &mut faults)
        .map_err(|fault| faults = vec![fault]);
    faults
        .iter()
        .for_each(|fault| report(fault.explain(&entry.message)));
    translation.map_or(Value::Absent, Value::New)
}

/// How often something happened, and where first.
#[derive(Clone, Debug, Default)]
pub struct Tally {
    pub count: usize,
    first: Option<Place>,
}

impl Tally {
    pub fn add(&mut self, place: impl FnOnce() -> Place) {
        self.count += 1;
        self.first.get_or_insert_with(place);
    }

    fn absorb(&mut self, other: Self) {
        self.count += other.count;
        self.first = self.first.take().or(other.first);
    }

    /// `problem` at the first place, if there is one.
    pub fn report(&self, problem: Diagnostic) -> Option<Diagnostic> {
        Some(problem.place(self.first.clone()?))
    }
}

/// What is counted for a whole file, where a warning each would drown the others.
#[derive(Clone, Debug, Default)]
pub struct Tallies {
    pub needed: usize,
    pub untranslated: Tally,
    pub outdated: Tally,
    unused: Tally,
    copied: Tally,
}

impl Tallies {
    pub fn sum(pages: impl IntoIterator<Item = Self>) -> Self {
        let mut sum = Self::default();
        pages.into_iter().for_each(|page| sum.absorb(page));
        sum
    }

    fn absorb(&mut self, other: Self) {
        self.needed += other.needed;
        self.untranslated.absorb(other.untranslated);
        self.outdated.absorb(other.outdated);
        self.unused.absorb(other.unused);
        self.copied.absorb(other.copied);
    }

    pub fn left_to_do(&self) -> usize {
        (self.untranslated.count + self.outdated.count + self.copied.count).min(self.needed)
    }

    /// In percent, rounded down.
    pub fn coverage(&self) -> usize {
        ((self.needed - self.left_to_do()) * 100)
            .checked_div(self.needed)
            .unwrap_or(100)
    }

    fn has_warnings(&self) -> bool {
        self.untranslated.count + self.outdated.count + self.unused.count > 0
    }

    fn report(&self, file: &Path) -> impl Iterator<Item = Diagnostic> {
        let has = |tally: &Tally, noun: &str| {
            format!("{} has {}", file.display(), count(tally.count, noun))
        };
        let untranslated = Diagnostic::warning(
            has(&self.untranslated, "untranslated entry") + "; the source text is used",
        )
        .hint("fill in each empty `text:`; `bob data update` adds those that the file lacks");
        let outdated = Diagnostic::warning(
            has(&self.outdated, "outdated translation") + "; the source text is used",
        )
        .hint("run `bob data update`, check each translation, then delete its `review` line");
        let unused = Diagnostic::warning(has(&self.unused, "unused entry")).hint(
            "the text may have changed; `bob data update` finds it again or moves it to `obsolete`",
        );
        let copied = Diagnostic::new(
            Severity::Note,
            has(&self.copied, "entry") + " still the same as the source",
        );
        let tallies = [
            (&self.untranslated, untranslated),
            (&self.outdated, outdated),
            (&self.unused, unused),
            (&self.copied, copied),
        ];
        tallies
            .into_iter()
            .filter_map(|(tally, problem)| tally.report(problem))
    }
}

/// One page's result.
pub struct Rendered {
    /// Nothing if the page has an error.
    pub html: Option<String>,
    pub tallies: Tallies,
}

impl Rendered {
    /// Withholds the page if it has any warning, as `--strict` asks. `problems` are its own.
    pub fn strictly(self, is_strict: bool, problems: &Diagnostics) -> Self {
        let has_warnings = self.tallies.has_warnings()
            || problems
                .iter()
                .any(|problem| problem.severity == Severity::Warning);
        Self {
            html: self.html.filter(|_| !(is_strict && has_warnings)),
            ..self
        }
    }
}

pub struct Translator<'d> {
    data: &'d DataFile,
    shared: Scope<'d>,
}

impl<'d> Translator<'d> {
    /// Nothing if what applies to every page has an error.
    pub fn new(data: &'d DataFile, problems: &mut Diagnostics) -> Option<Self> {
        problems.extend(data.check_name());
        problems.unless_failed_old(|problems| {
            Some(Self {
                data,
                shared: data.shared(problems),
            })
        })
    }

    /// The language that a page is in, as far as the data and the template tell.
    pub fn language(&self, page: &SitePath, template: Option<&Template>) -> Option<Language> {
        let node = self.data.page(page);
        let stated = self
            .data
            .lang(Lang::of(node), self.shared.lang())
            .ok()
            .flatten();
        let by_export = || Language::guess(Scope::export(node).ok()??.as_str().split('/').next()?);
        stated
            .or_else(|| Language::of_file(self.data.path()))
            .or_else(by_export)
            .or_else(|| template?.language().cloned())
    }

    /// `fallback` is the `lang` for a page whose data and file name give none.
    pub fn render(
        &self,
        page: &SitePath,
        template: &Template,
        fallback: Option<&Language>,
        hooks: &dyn Hooks,
        problems: &mut Diagnostics,
    ) -> Rendered {
        let mut tallies = Tallies::default();
        let html = problems.unless_failed_old(|problems| {
            let own = Scope::read(self.data.page(page), problems);
            let is_unstated = matches!(own.lang().or(self.shared.lang()), Lang::Missing);
            let lang = problems.take(self.data.lang(own.lang(), self.shared.lang()))?;
            let lang = lang.or_else(|| fallback.filter(|_| is_unstated).cloned());
            let lang = lang.filter(|lang| Some(lang) != template.language());
            let lookup = Lookup::new(&own, &self.shared, template.entries());
            let mut filler = Filler {
                template,
                lookup,
                lang: lang.as_ref(),
                hooks,
                tallies: &mut tallies,
                problems,
            };
            let values = filler.values();
            own.unused()
                .for_each(|unit| tallies.unused.add(|| unit.node.place()));
            problems.extend(own.unknown_keys(|name| {
                template
                    .entries()
                    .iter()
                    .any(|entry| entry.key.section() == name)
            }));
            let html = template.render(&values, lang.as_ref().map(Language::direction), hooks);
            if own.modifications.0.is_empty() && self.shared.modifications.0.is_empty() {
                return Some(html);
            }
            let modified = modify::apply(
                template.file().with_text(html),
                [&self.shared.modifications, &own.modifications],
            );
            let modified = problems
                .take(modified.and_then(|modified| declare_if_needed(modified, template)))?;
            problems.extend(own.modifications.idle(page));
            Some(modified)
        });
        Rendered { html, tallies }
    }

    /// The warnings for the whole file, once all its pages are rendered.
    pub fn report<'t>(
        &self,
        mut tallies: Tallies,
        templates: impl Iterator<Item = &'t Template> + Clone,
        problems: &mut Diagnostics,
    ) {
        self.shared
            .unused()
            .for_each(|unit| tallies.unused.add(|| unit.node.place()));
        problems.extend(tallies.report(self.data.path()));
        problems.extend(self.shared.modifications.idle("any page"));
        problems.extend(self.shared.unknown_keys(|name| {
            templates
                .clone()
                .flat_map(Template::entries)
                .any(|entry| entry.key.section() == name)
        }));
    }
}

/// A modification may bring in the page's first character outside ASCII, too.
fn declare_if_needed(page: SourceFile, template: &Template) -> Result<String> {
    if page.text().is_ascii() || !template.file().text().is_ascii() {
        return Ok(page.into_text());
    }
    Ok(splice(
        page.text(),
        Vec::from_iter(charset::missing_declaration(&Document::parse(&page)?)),
    ))
}

/// Finds the value of each entry of one page.
struct Filler<'f, 'd> {
    template: &'f Template,
    lookup: Lookup<'f, 'd>,
    /// Set if it is not the template's.
    lang: Option<&'f Language>,
    hooks: &'f dyn Hooks,
    tallies: &'f mut Tallies,
    problems: &'f mut Diagnostics,
}

impl<'d> Filler<'_, 'd> {
    fn values(&mut self) -> Vec<Value<'d>> {
        let entries = self.template.entries();
        let has_plurals = entries.iter().any(|entry| !entry.is_in_page());
        let forms = self
            .lang
            .filter(|_| has_plurals)
            .map(Language::plural_forms)
            .unwrap_or_default();
        let value = |entry: &Entry| match &entry.key {
            Key::Lang => self.lang.map_or(Value::Same, |lang| {
                Value::New(Marked::plain(lang.to_string()))
            }),
            Key::Custom(path) => match self.problems.take(self.lookup.custom(path)).flatten() {
                Some((text, node)) => self.accept(entry, text.into(), node),
                None => Value::Absent,
            },
            _ => self.translation(entry, entry.is_needed(&forms)),
        };
        entries.iter().map(value).collect()
    }

    fn accept(&mut self, entry: &Entry, text: Cow<'d, str>, node: Node) -> Value<'d> {
        self.problems.extend(node.cut_short(entry.source()));
        let is_new_image = matches!(entry.key, Key::Link(.., Field::Src)) && text != entry.source();
        let located = is_new_image
            .then(|| self.hooks.locate_image(&text))
            .flatten();
        accept(
            entry,
            located.map_or(text, Cow::Owned),
            || node.place(),
            self.problems,
        )
    }

    fn translation(&mut self, entry: &Entry, is_needed: bool) -> Value<'d> {
        self.tallies.needed += usize::from(is_needed);
        match self.lookup.answer(entry) {
            Answer::Given { text, unit } => {
                let value = self.accept(entry, text, unit.value);
                if is_needed && self.lang.is_some() && is_copied(&value, unit) {
                    self.tallies.copied.add(|| unit.value.place());
                }
                return value;
            }
            Answer::Outdated(unit) => self.tallies.outdated.add(|| unit.node.place()),
            Answer::Missing if is_needed => {
                let listed = self.lookup.listed(entry);
                self.problems
                    .extend(listed.and_then(|unit| unit.value.cut_short(entry.source())));
                let in_page = || Place::new(self.template.file(), entry.span);
                self.tallies
                    .untranslated
                    .add(|| listed.map_or_else(in_page, |unit| unit.node.place()));
            }
            Answer::Missing => return Value::Absent,
        }
        Value::Untranslated
    }
}

/// Whether a value is the source only because nobody has touched this line of a copied file.
pub fn is_copied(value: &Value, unit: &Unit) -> bool {
    matches!(value, Value::Same) && unit.original.is_none()
}
