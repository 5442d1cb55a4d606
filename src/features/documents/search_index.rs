//! Makes MkDocs' `search_index.json` anew from the pages of one language.
//!
//! The source's index says which pages and sections are searched, and each of its entries gets the
//! title and text that the built page has. What else it holds is kept, as the site's scripts read it.

use indexmap::IndexMap;
use serde_json::{Map, Value, json};

use super::sections::{Dialect, IndexedPage, IndexedSection};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::base::source::SourceFile;
use crate::files::SitePath;
use crate::links::{self, Reference, decode, encode, folder_of};
use crate::routes::placements::Placement;
use crate::routes::{Reach, Route, UrlMap};

/// Where the scripts for other languages lie, from the root of the MkDocs site, and how their names
/// end: in MkDocs itself, and in Material.
const LUNR_FILES: [(&str, &str); 2] = [
    ("search/lunr.", ".js"),
    ("assets/javascripts/lunr/min/lunr.", ".min.js"),
];

/// Material ships stemmers for these, but does not load the script that they need.
const BROKEN_STEMMERS: [&str; 4] = ["kn", "sa", "ta", "te"];

/// It parts words for Material's search, and takes no room in the results.
const ZERO_WIDTH_SPACE: char = '\u{200b}';

/// The search index of a site that MkDocs made.
#[derive(Debug)]
pub struct SearchIndex {
    pub(super) file: SourceFile,
    members: Map<String, Value>,
    dialect: Dialect,
}

/// Renders one page.
pub type PageRenderer<'r> = &'r (dyn Fn(Route) -> Result<String, Reported> + Sync);

impl SearchIndex {
    pub(super) fn is_one(path: &SitePath, members: &Map<String, Value>) -> bool {
        path.name() == "search_index.json" && members.get("docs").is_some_and(Value::is_array)
    }

    pub(super) fn new(file: SourceFile, members: Map<String, Value>) -> Self {
        let config = members.get("config");
        let dialect = match config.and_then(|config| config.get("pipeline")) {
            Some(_) => Dialect::Material,
            None => Dialect::Plain,
        };
        Self {
            file,
            members,
            dialect,
        }
    }

    pub fn render(
        &self,
        map: UrlMap,
        placement: &Placement,
        render_page: PageRenderer,
        problems: &mut Diagnostics,
    ) -> String {
        let path = encode(map.routes.documents[placement.document].as_str());
        let export = encode(placement.export.as_str());
        let rebuild = Rebuild {
            index: self,
            map,
            placement,
            source_root: root_of_site(&path),
            built_root: root_of_site(&export),
            render_page,
        };

        let mut members = self.members.clone();
        members.insert("docs".to_owned(), rebuild.entries(problems).into());
        if rebuild.is_translated()
            && let Some(Value::Object(config)) = members.get_mut("config")
        {
            rebuild.configure(config, problems);
        }
        if members == self.members {
            return self.file.text().to_owned();
        }

        // A prebuilt index holds the source's words. Without it, the browser builds one.
        members.shift_remove("index");
        Value::Object(members).to_string()
    }
}

/// The folder that has the index in its `search/`.
fn root_of_site(index: &str) -> &str {
    folder_of(folder_of(index).trim_end_matches('/'))
}

/// The making of one language's index.
struct Rebuild<'r> {
    index: &'r SearchIndex,
    map: UrlMap<'r>,
    placement: &'r Placement,
    /// What the locations of entries start from, before and after the build.
    source_root: &'r str,
    built_root: &'r str,
    render_page: PageRenderer<'r>,
}

fn location_of(entry: &Value) -> Reference<'_> {
    let location = entry.get("location").and_then(Value::as_str);
    Reference::new(location.unwrap_or_default())
}

impl Rebuild<'_> {
    fn is_translated(&self) -> bool {
        self.placement.edition != self.map.routes.source
    }

    fn entries(&self, problems: &mut Diagnostics) -> Vec<Value> {
        let mut pages = IndexMap::<&str, Vec<&Value>>::new();
        let entries = self.index.members.get("docs").and_then(Value::as_array);
        for entry in entries.into_iter().flatten() {
            let location = location_of(entry).path;
            pages.entry(location).or_default().push(entry);
        }

        let pages = Vec::from_iter(pages);
        let rebuilt = problems.par_map(&pages, |(page, listed), _| self.entries_of(page, listed));

        // A language's own page is listed for itself, and for the page that it replaces.
        let mut distinct = IndexMap::new();
        for entry in rebuilt.into_iter().flatten() {
            let location = entry.get("location").map(Value::to_string);
            distinct.entry(location).or_insert(entry);
        }
        distinct.into_values().collect()
    }

    /// `listed` are the entries of the page at `location` in the source.
    fn entries_of(&self, location: &str, listed: &[&Value]) -> Vec<Value> {
        let edition = self.placement.edition;
        let path = links::join(self.source_root, location);
        let mut entries: Vec<Value> = listed.iter().copied().cloned().collect();

        if let Some(page) = self.map.routes.page_at(&path) {
            let Some(route) = self.map.routes.counterpart(page, edition) else {
                return Vec::new();
            };
            if self.map.routes.is_own_page(page) && route.page != page {
                return Vec::new();
            }
            if self.is_translated()
                && let Ok(outline) = self.outline_of(route)
            {
                entries.retain_mut(|entry| self.refill(entry, &outline));
                if route.page != page {
                    self.add_new_sections(&mut entries, location, &outline);
                }
            }
        }

        let target = self.map.follow(edition, &path, Reach::Relative);
        let page = Reference::new(location);
        if let Some(moved) = links::redirect(page, self.built_root, &target.path) {
            for entry in &mut entries {
                let location = format!("{moved}{}", location_of(entry).suffix);
                set(entry, "location", location);
            }
        }
        entries
    }

    /// A page with an error keeps the source's entries. That is reported when it is written.
    fn outline_of(&self, route: Route) -> Result<IndexedPage, Reported> {
        let page = self.index.file.with_text((self.render_page)(route)?);
        Diagnostics::default().record(IndexedPage::read(&page, self.index.dialect))
    }

    /// Gives an entry the words of the built page. Returns false if that no longer has its section.
    fn refill(&self, entry: &mut Value, outline: &IndexedPage) -> bool {
        let fragment = location_of(entry).suffix.strip_prefix('#');
        let id = fragment.map(|fragment| decode(fragment).into_owned());

        let tags = entry.get("tags").and_then(Value::as_array);
        if tags.is_some_and(|tags| tags.len() == outline.tags.len()) {
            set(entry, "tags", outline.tags.clone());
        }

        let Some(id) = id else {
            self.set_words(entry, &self.whole_page(outline));
            return true;
        };
        let mut sections = outline.sections.iter();
        if let Some(section) = sections.find(|section| section.id.as_ref() == Some(&id)) {
            self.set_words(entry, section);
        }
        outline.ids.contains(&id)
    }

    /// What the entry of the page itself holds.
    fn whole_page(&self, outline: &IndexedPage) -> IndexedSection {
        let mut page = IndexedSection::default();
        let mut parts = Vec::new();

        for section in &outline.sections {
            if section.is_top {
                page.title.clone_from(&section.title);
            }
            if self.index.dialect == Dialect::Plain {
                parts.extend([&section.title, &section.text]);
            } else if section.is_top || section.id.is_none() {
                parts.push(&section.text);
            }
        }

        let parts = parts.into_iter().filter(|part| !part.is_empty());
        page.text = parts.map(String::as_str).collect::<Vec<_>>().join(" ");
        page
    }

    /// A page that was written for the language has headings of its own.
    fn add_new_sections(&self, entries: &mut Vec<Value>, page: &str, outline: &IndexedPage) {
        for section in &outline.sections {
            if let Some(id) = &section.id
                && !section.is_top
            {
                let mut entry = json!({"location": format!("{page}#{id}"), "text": ""});
                self.set_words(&mut entry, section);
                entries.push(entry);
            }
        }
    }

    fn set_words(&self, entry: &mut Value, section: &IndexedSection) {
        if !section.title.is_empty() {
            set(entry, "title", self.segmented(&section.title));
        }

        let config = self.index.members.get("config");
        let indexing = config.and_then(|config| config.get("indexing"));
        if indexing.is_none_or(|indexing| indexing == "full") {
            set(entry, "text", self.segmented(&section.text));
        }
    }

    /// Chinese has no spaces. Material splits a query into the words that the index has, so it is
    /// enough that each character is one.
    fn needs_segmenting(&self) -> bool {
        let language = &self.map.routes.editions[self.placement.edition].language;
        self.index.dialect == Dialect::Material && language.primary() == "zh"
    }

    fn segmented(&self, text: &str) -> String {
        if !self.needs_segmenting() {
            return text.to_owned();
        }

        let mut segmented = String::new();
        for character in text.chars() {
            if !matches!(character, '\u{3400}'..='\u{9fff}') {
                segmented.push(character);
                continue;
            }
            if !segmented.ends_with(ZERO_WIDTH_SPACE) {
                segmented.push(ZERO_WIDTH_SPACE);
            }
            segmented.extend([character, ZERO_WIDTH_SPACE]);
        }
        segmented
    }

    /// The search loads a script for each `lang`, and hangs if one is missing.
    fn configure(&self, config: &mut Map<String, Value>, problems: &mut Diagnostics) {
        if self.needs_segmenting() {
            if let Some(Value::String(separator)) = config.get_mut("separator") {
                separator.push_str("|\\u200b+");
            }
            return;
        }

        let language = &self.map.routes.editions[self.placement.edition].language;
        let code = match language.primary() {
            "nb" | "nn" => "no",
            code => code,
        };
        let Some(Value::Array(codes)) = config.get_mut("lang") else {
            return;
        };
        if codes.iter().any(|known| known == code) {
            return;
        }

        let has_stemmer = self.has_script(code) && !BROKEN_STEMMERS.contains(&code);
        if code == "en" || has_stemmer {
            // What is not translated yet is still in the source's language.
            if !self.has_script("multi") {
                codes.clear();
            }
            codes.push(code.into());
        } else if self.index.dialect == Dialect::Plain {
            let cause = format!(
                "the search has no stemmer for {language}, so it misses words that start or end outside ASCII"
            );
            let hint = format!("add {code} to the `lang` of the search plugin in mkdocs.yml");
            let note = Diagnostic::note(cause).in_file(self.index.file.path());
            problems.push(note.hint(hint));
        }
    }

    fn has_script(&self, name: &str) -> bool {
        LUNR_FILES.iter().any(|(start, end)| {
            let path = [self.source_root, start, name, end].concat();
            self.map.routes.asset_named(&path).is_some()
        })
    }
}

fn set(entry: &mut Value, name: &str, value: impl Into<Value>) {
    if let Value::Object(members) = entry {
        members.insert(name.to_owned(), value.into());
    }
}
