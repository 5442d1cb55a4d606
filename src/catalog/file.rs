//! A data file as a whole: which pages it lists, and which language it is for.

use std::path::Path;

use indexmap::IndexMap;

use super::key::can_be_listed;
use super::scope::{Lang, Scope};
use super::unit::SHARED;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported, Result, unknown_key};
use crate::base::language::Language;
use crate::base::locale;
use crate::base::source::SourceFile;
use crate::files::SitePath;
use crate::yaml::{Document, Node, NodeId};

/// The key under which a file keeps the translations of text that is gone.
pub const OBSOLETE: &str = "obsolete";

/// How a file starts that a checkout without Git LFS has left in place of the real one.
const LFS_POINTER: &str = "version https://git-lfs.";

/// A parsed language file, or the `data.yaml` that holds the source text in the same format.
#[derive(Debug)]
pub struct DataFile {
    yaml: Document,
    /// The pages by the composed spelling of their paths.
    pages: IndexMap<String, StoredPage>,
    /// The language that the file is named after.
    named: Option<Language>,
}

#[derive(Debug)]
struct StoredPage {
    path: SitePath,
    key: NodeId,
    value: NodeId,
}

/// One page as a data file lists it. The site may no longer have it.
#[derive(Clone, Copy)]
pub struct ListedPage<'d> {
    pub path: &'d SitePath,
    pub key: Node<'d>,
    pub value: Node<'d>,
}

impl DataFile {
    /// Parses a text that is known to be a data file.
    pub fn parse(file: SourceFile, problems: &mut Diagnostics) -> Result<Self, Reported> {
        let parsed = Document::parse(file, problems);
        let yaml = problems.record(parsed)?;

        if !is_data(&yaml) {
            return Err(problems.fail(lists_no_pages(yaml.file().path())));
        }
        Self::of(yaml, problems)
    }

    /// Parses a YAML file from the data folder. `None` is another tool's file, which is passed
    /// over with a warning.
    pub fn parse_if_data(
        file: SourceFile,
        problems: &mut Diagnostics,
    ) -> Result<Option<Self>, Reported> {
        let path = file.path().to_owned();
        if file.text().starts_with(LFS_POINTER) {
            let error = Diagnostic::error("the file is a Git LFS pointer, without the content");
            return Err(problems.fail(error.in_file(path).hint("fetch it with `git lfs pull`")));
        }
        let is_surely_data = is_named_as_data(&path) || mentions_pages(file.text());

        // What is amiss in another tool's YAML is none of bob's business.
        let mut remarks = Diagnostics::default();
        match Document::parse(file, &mut remarks) {
            Ok(yaml) if is_data(&yaml) => {
                let data = Self::of(yaml, problems)?;
                problems.extend(remarks);
                Ok(Some(data))
            }
            Err(error) if is_surely_data => Err(problems.fail(error)),
            // Passing it over would take its language off the site.
            Ok(_) if Language::of_file(&path).is_some_and(|named| locale::is_known(&named)) => {
                Err(problems.fail(lists_no_pages(&path)))
            }
            _ => {
                let warning = Diagnostic::warning("passed over a YAML file that lists no pages");
                let hint = "keep other tools' files out of the data folder";
                problems.push(warning.in_file(path).hint(hint));
                Ok(None)
            }
        }
    }

    /// Parses one top-level entry of a data file. There is none if anything about it would be
    /// reported, as only the whole file can tell what.
    pub fn of_section(file: SourceFile) -> Option<Self> {
        let yaml = Document::of_section(file)?;
        if !is_data(&yaml) {
            return None;
        }

        let mut problems = Diagnostics::default();
        let data = Self::of(yaml, &mut problems).ok()?;
        data.check_name(&mut problems);
        problems.is_empty().then_some(data)
    }

    pub(super) fn of(yaml: Document, problems: &mut Diagnostics) -> Result<Self, Reported> {
        let pages = problems.unless_failed(|problems| Ok(read_pages(&yaml, problems)))?;
        let named = Language::of_file(yaml.file().path());
        Ok(Self { yaml, pages, named })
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

    pub fn text(&self) -> &str {
        self.yaml.file().text()
    }

    /// The pages and documents in the file's order.
    pub fn pages(&self) -> impl Iterator<Item = ListedPage<'_>> {
        self.pages.values().map(|page| self.as_listed(page))
    }

    /// A page, if the file lists it.
    pub fn listed(&self, page: &SitePath) -> Option<ListedPage<'_>> {
        Some(self.as_listed(self.pages.get(&*page.composed())?))
    }

    /// The data of a page, if the file lists it.
    pub fn page(&self, page: &SitePath) -> Option<Node<'_>> {
        Some(self.listed(page)?.value)
    }

    fn as_listed<'d>(&'d self, page: &'d StoredPage) -> ListedPage<'d> {
        ListedPage {
            path: &page.path,
            key: self.yaml.node(page.key),
            value: self.yaml.node(page.value),
        }
    }

    /// The scope that applies to every page.
    pub fn shared(&self, problems: &mut Diagnostics) -> Scope<'_> {
        let node = self.yaml.root().get(SHARED);
        let scope = Scope::read(node, problems);

        if let Some(export) = node.and_then(|node| node.get("export")) {
            let warning = export.warning("`export` has no effect under \"*\"");
            problems.push(warning.hint("set it for each page"));
        }
        scope
    }

    /// The items under `obsolete`.
    pub fn obsolete(&self) -> impl Iterator<Item = Node<'_>> {
        self.yaml
            .root()
            .get(OBSOLETE)
            .into_iter()
            .flat_map(Node::items)
    }

    /// The language of the file's name, or else the first `lang` in it.
    pub fn language(&self) -> Option<Language> {
        if self.named.is_some() {
            return self.named.clone();
        }
        let stated = |page: Node| page.get("lang")?.text()?.parse().ok();
        self.yaml
            .root()
            .entries()
            .find_map(|(_, page)| stated(page))
    }

    /// What a page's `lang` becomes. `None` keeps the template's.
    pub fn lang(&self, own: Lang, shared: Lang) -> Result<Option<Language>> {
        match own.or(shared) {
            Lang::Missing => Ok(self.named.clone()),
            Lang::Null => Ok(None),
            Lang::Set(node) => node.parsed("lang").map(Some),
        }
    }

    /// Warns of a copy that still claims to be in the language that it was copied from.
    pub fn check_name(&self, problems: &mut Diagnostics) {
        let Some(named) = &self.named else {
            return;
        };

        let mut first = None;
        for page in self.pages() {
            let Some(lang) = page.value.get("lang") else {
                continue;
            };
            let Some(tag) = lang.text() else { continue };
            if tag
                .parse()
                .is_ok_and(|stated: Language| stated.primary() == named.primary())
            {
                return;
            }
            first.get_or_insert(lang);
        }

        if let Some(lang) = first {
            let cause = format!(
                "the file is named after {named}, but its `lang` is {}",
                lang.name()
            );
            let hint =
                format!("set each page's `lang` to {named}, and start each `export` with {named}/");
            problems.push(lang.warning(cause).hint(hint));
        }
    }
}

fn lists_no_pages(path: &Path) -> Diagnostic {
    Diagnostic::error("this language file lists no pages")
        .in_file(path)
        .hint("restore it; if it is another tool's file, move it out of the data folder")
}

fn is_named_as_data(path: &Path) -> bool {
    Language::of_file(path).is_some() || DataFile::is_prepared(path)
}

/// Tells a data file by its text, for when it does not parse.
fn mentions_pages(text: &str) -> bool {
    [".htm", ".HTM", ".xhtm", "\"*\":"]
        .iter()
        .any(|mark| text.contains(mark))
}

/// Whether a document is empty, or has a key that only a data file would have.
fn is_data(yaml: &Document) -> bool {
    let root = yaml.root();
    let is_empty = root.is_null() || root.is_map() && root.entries().next().is_none();
    let is_ours = |name: &str| is_reserved(name) || looks_like_page(name);
    let mut entries = root.entries();
    is_empty || entries.any(|(key, value)| is_ours(key.name()) || lists_a_document(key, value))
}

/// Other tools have keys such as `package.json` too, but no `lang` under them.
fn lists_a_document(key: Node, value: Node) -> bool {
    let path = key.name().parse::<SitePath>();
    path.is_ok_and(|path| can_be_listed(&path)) && value.get("lang").is_some()
}

fn is_reserved(name: &str) -> bool {
    name == SHARED || name == OBSOLETE
}

fn looks_like_page(name: &str) -> bool {
    let extension = name.rsplit_once('.').map_or("", |(_, extension)| extension);
    extension.to_lowercase().contains("htm")
}

fn read_pages(yaml: &Document, problems: &mut Diagnostics) -> IndexMap<String, StoredPage> {
    let mut pages = IndexMap::new();

    for (key, value) in yaml.root().entries() {
        if is_reserved(key.name()) {
            continue;
        }
        match key.name().parse::<SitePath>() {
            Ok(path) if can_be_listed(&path) => {
                let spelling = path.composed().into_owned();
                let page = StoredPage {
                    path,
                    key: key.id(),
                    value: value.id(),
                };
                if let Some(first) = pages.insert(spelling, page) {
                    let other = yaml.node(first.key).place();
                    let cause = format!("this page is listed twice, here and at {other}");
                    problems.push(key.error(cause).hint("join the two"));
                }
            }
            Err(error) if looks_like_page(key.name()) => {
                let error = key.error(format!("the page {error}"));
                problems.push(error.hint("name it relative to the input folder"));
            }
            // People keep values under a key of their own, to refer to them with aliases.
            _ if value.is_anchored() => {}
            _ => {
                let warning = unknown_key(key.name(), &["a page's path", "\"*\"", OBSOLETE]);
                problems.push(warning.place(key.place()));
            }
        }
    }
    pages
}
