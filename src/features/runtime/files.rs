//! The script and its data files: where they are, what they hold, and the tags that load them.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde_json::{Value, json};

use super::framework::Framework;
use super::settings::BrowserSettings;
use super::texts::Texts;
use crate::base::language::Language;
use crate::catalog::PageId;
use crate::features::interface::PageContext;
use crate::files::{SitePath, composed};
use crate::html::escape::escaped;
use crate::links::encode;
use crate::message::id::stable_hash;
use crate::routes::{BuiltPath, EditionId, Route, Routes, Spelling, UrlMap, is_index};

pub const SCRIPT: &str = include_str!("runtime.min.js");

/// The name of the file with [`SCRIPT`]. Its hash lets browsers keep it for ever.
pub static SCRIPT_NAME: LazyLock<String> =
    LazyLock::new(|| format!("bob-runtime.{}.js", hash(SCRIPT)));

/// The folder of the data files, in that of their language.
const FOLDER: &str = "bob-runtime/";

/// One of the data files of an edition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuntimeFile {
    Shared,
    Links,
    Page(PageId),
}

impl RuntimeFile {
    /// Its output path.
    pub fn export(self, routes: &Routes, edition: EditionId) -> SitePath {
        let folder = [routes.editions[edition].folder(), FOLDER].concat();
        let inner = match self {
            Self::Shared => SitePath::of_own_file("shared.js"),
            Self::Links => SitePath::of_own_file("links.js"),
            Self::Page(page) => routes.pages[page].with_suffix(".js"),
        };
        inner.below(&folder)
    }

    /// The data file that has this output path, and its edition.
    pub fn at(path: &str, routes: &Routes) -> Option<(EditionId, Self)> {
        let (folder, name) = path.strip_suffix(".js")?.split_once(FOLDER)?;
        let mut editions = routes.editions.ids();
        let edition = editions.find(|&id| routes.editions[id].folder() == folder)?;

        let file = match name {
            "shared" => Self::Shared,
            "links" => Self::Links,
            _ => match routes.page_and_spelling(&composed(name))? {
                (page, Spelling::File) if routes.has(Route { edition, page }) => Self::Page(page),
                _ => return None,
            },
        };
        Some((edition, file))
    }
}

fn hash(content: &str) -> String {
    format!("{:08x}", stable_hash(content) as u32)
}

/// The byte-order mark has the file read as UTF-8, whatever the server and the page say.
fn script_adding(data: &Value) -> String {
    format!("\u{feff}self.bobRuntime?.add({data})\n")
}

pub(super) fn page_file(texts: &Texts) -> String {
    script_adding(&json!({ "texts": texts }))
}

pub(super) fn shared_file(
    settings: &BrowserSettings,
    language: &Language,
    texts: &Texts,
) -> String {
    let mut settings = json!(settings);
    if let Some(fields) = settings.as_object_mut() {
        fields.insert("language".to_owned(), language.as_str().into());
    }
    script_adding(&json!({ "settings": settings, "texts": texts }))
}

/// Says which paths of the source are pages, and where an edition has them.
pub(super) fn links_file(map: UrlMap, edition: EditionId) -> String {
    let routes = map.routes;
    let mut pages = BTreeMap::new();
    for (page, path) in routes.pages.iter() {
        // A link that names one language's own page means that page, whoever reads it.
        if routes.is_own_page(page) {
            continue;
        }

        let new_name = match routes.counterpart(page, edition) {
            Some(route) if routes.renamed(route).is_some() => {
                routes.rooted_url(&map.link_target(route))
            }
            _ => String::new(),
        };
        pages.insert(encode(shortest_spelling(path)).into_owned(), new_name);
    }

    let mut from = vec![routes.root().to_owned()];
    if let Some(base_url) = &routes.base_url {
        from.push(base_url.to_string());
    }
    let to = routes.rooted_url(&routes.in_folder_of(edition, ""));
    script_adding(&json!({ "links": { "from": from, "to": to, "pages": pages } }))
}

/// The script shortens the path of a link in the same way.
fn shortest_spelling(page: &SitePath) -> &str {
    if is_index(page) {
        page.folder().trim_end_matches('/')
    } else {
        Spelling::WithoutExtension.apply(page)
    }
}

/// What one page loads.
pub struct ScriptTags {
    /// Each data file with the hash of its content, in the order in which they have to run.
    data: Vec<(RuntimeFile, String)>,
    /// The framework that hydrates the page.
    pub framework: Option<Framework>,
}

impl ScriptTags {
    pub(super) fn new(framework: Option<Framework>) -> Self {
        Self {
            data: Vec::new(),
            framework,
        }
    }

    pub fn add(&mut self, file: RuntimeFile, content: &str) {
        self.data.push((file, hash(content)));
    }

    pub fn write(&self, page: &PageContext) -> String {
        let PageContext { routes, urls, .. } = page;
        let edition = page.route.edition;
        let src = escaped(&urls.link_to(&routes.same_file(edition, &SCRIPT_NAME)));

        // Under a router, the script loads a page's texts as soon as the visitor points at its link.
        let is_routed = self.framework.is_some_and(Framework::has_router);
        let mode = if is_routed { "routed" } else { "" };
        let mut tags = format!("<script src=\"{src}\" data-bob-runtime=\"{mode}\"></script>");

        for (file, hash) in &self.data {
            let path = encode(file.export(routes, edition).as_str()).into_owned();
            let src = escaped(&urls.link_to(&BuiltPath { edition, path }));
            let attribute = match file {
                RuntimeFile::Shared => "",
                RuntimeFile::Page(_) => " data-bob-texts=\"\"",
                RuntimeFile::Links => " defer=\"\"",
            };
            tags += &format!("<script src=\"{src}?v={hash}\"{attribute}></script>");
        }
        tags
    }
}
