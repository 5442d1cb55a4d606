//! A data file as a whole: which pages it lists, and which language it is for.

use std::path::Path;

use indexmap::IndexMap;

use super::scope::{Lang, Scope};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Result, unknown_key};
use crate::base::language::Language;
use crate::base::source::SourceFile;
use crate::files::SitePath;
use crate::yaml::{Document, Node, NodeId};

/// The key whose data applies to every page.
pub const SHARED: &str = "*";
pub const OBSOLETE: &str = "obsolete";

#[derive(Debug)]
pub struct DataFile {
    yaml: Document,
    /// By the composed spelling of their paths: the path, its key and its value.
    pages: IndexMap<String, (SitePath, NodeId, NodeId)>,
    /// The language that the file is named after.
    named: Option<Language>,
}

fn foreign(path: &Path) -> Diagnostic {
    Diagnostic::warning("passed over a YAML file that lists no pages")
        .in_file(path)
        .hint("keep other tools' files out of the data folder")
}

impl DataFile {
    /// Nothing if the file has an error or is another tool's.
    pub fn parse(file: SourceFile, problems: &mut Diagnostics) -> Option<Self> {
        Self::reparse(file, None, problems)
    }

    /// Takes the parts that have not changed from `earlier`.
    pub fn reparse(
        file: SourceFile,
        earlier: Option<&Self>,
        problems: &mut Diagnostics,
    ) -> Option<Self> {
        let path = file.path().to_owned();
        let mentions_pages = || {
            [".htm", ".HTM", ".xhtm", "\"*\":"]
                .iter()
                .any(|mark| file.text().contains(mark))
        };
        let is_surely_ours =
            Language::of_file(&path).is_some() || Self::is_prepared(&path) || mentions_pages();
        let mut found = Diagnostics::default();
        match Document::reparse(file, earlier.map(Self::yaml), &mut found) {
            Err(_) if !is_surely_ours => {
                problems.push(foreign(&path));
                None
            }
            parsed => {
                let data = Self::of(problems.take(parsed)?, problems)?;
                problems.extend(found);
                Some(data)
            }
        }
    }

    fn of(yaml: Document, problems: &mut Diagnostics) -> Option<Self> {
        let (root, named) = (yaml.root(), Language::of_file(yaml.file().path()));
        let (mut pages, mut found) = (IndexMap::new(), Diagnostics::default());
        let mut is_ours = root.is_null() || root.is_map() && root.entries().next().is_none();
        for (key, value) in root.entries() {
            let page = key.name().parse::<SitePath>();
            let looks_like_page = key
                .name()
                .to_lowercase()
                .rsplit_once('.')
                .is_some_and(|(_, end)| end.contains("htm"));
            is_ours |= looks_like_page || [SHARED, OBSOLETE].contains(&key.name());
            match page {
                _ if [SHARED, OBSOLETE].contains(&key.name()) => {}
                Ok(page) if page.is_page() => {
                    if let Some((_, first, _)) =
                        pages.insert(page.composed().into_owned(), (page, key.id(), value.id()))
                    {
                        let cause = format!(
                            "this page is listed twice, here and at {}",
                            yaml.node(first).place()
                        );
                        found.push(key.error(cause).hint("join the two"));
                    }
                }
                Err(error) if looks_like_page => {
                    found.push(
                        key.error(format!("the page {error}"))
                            .hint("name it relative to the input folder"),
                    );
                }
                _ if value.is_anchored() => {}
                _ => found.push(
                    unknown_key(key.name(), &["a page's path", "\"*\"", OBSOLETE])
                        .place(key.place()),
                ),
            }
        }
        if !is_ours {
            problems.push(foreign(yaml.file().path()));
            return None;
        }
        let has_errors = found.has_errors();
        problems.extend(found);
        (!has_errors).then_some(Self { yaml, pages, named })
    }

    /// Whether this is the name under which `prepare` writes the source text.
    pub fn is_prepared(path: &Path) -> bool {
        path.file_stem()
            .is_some_and(|stem| stem.eq_ignore_ascii_case("data"))
    }

    pub fn yaml(&self) -> &Document {
        &self.yaml
    }

    pub fn path(&self) -> &Path {
        self.yaml.file().path()
    }

    /// Each page with its key and its value, in the file's order.
    pub fn pages(&self) -> impl Iterator<Item = (&SitePath, Node<'_>, Node<'_>)> {
        self.pages
            .values()
            .map(|(page, key, value)| (page, self.yaml.node(*key), self.yaml.node(*value)))
    }

    pub fn page(&self, page: &SitePath) -> Option<Node<'_>> {
        self.pages
            .get(&*page.composed())
            .map(|(_, _, value)| self.yaml.node(*value))
    }

    pub fn shared(&self, problems: &mut Diagnostics) -> Scope<'_> {
        let node = self.yaml.root().get(SHARED);
        let scope = Scope::read(node, problems);
        if let Some(export) = node.and_then(|node| node.get("export")) {
            problems.push(
                export
                    .warning("`export` has no effect under \"*\"")
                    .hint("set it for each page"),
            );
        }
        scope
    }

    pub fn obsolete(&self) -> impl Iterator<Item = Node<'_>> {
        self.yaml
            .root()
            .get(OBSOLETE)
            .into_iter()
            .flat_map(Node::items)
    }

    /// The language of the file's name, or else the first `lang` in it.
    pub fn language(&self) -> Option<Language> {
        let stated = || {
            self.yaml
                .root()
                .entries()
                .find_map(|(_, page)| page.get("lang")?.text()?.parse().ok())
        };
        self.named.clone().or_else(stated)
    }

    /// What a page's `lang` becomes. Nothing keeps the template's.
    pub fn lang(&self, own: Lang, shared: Lang) -> Result<Option<Language>> {
        match own.or(shared) {
            Lang::Missing => Ok(self.named.clone()),
            Lang::Null => Ok(None),
            Lang::Set(node) => node.parsed("lang").map(Some),
        }
    }

    /// The warning for a copy that still claims to be in the language that it was copied from.
    pub fn check_name(&self) -> Option<Diagnostic> {
        let named = self.named.as_ref()?;
        let mut stated = self
            .pages()
            .filter_map(|(_, _, page)| page.get("lang"))
            .filter(|lang| lang.text().is_some())
            .peekable();
        let first = *stated.peek()?;
        let agrees = |lang: Node| {
            lang.parsed::<Language>("lang")
                .is_ok_and(|lang| lang.primary() == named.primary())
        };
        (!stated.any(agrees)).then(|| {
            first
                .warning(format!(
                    "the file is named after {named}, but its `lang` is {}",
                    first.name()
                ))
                .hint(format!(
                    "set each page's `lang` to {named}, and start each `export` with {named}/"
                ))
        })
    }
}
