//! What a site with `runtime: true` adds to each page and each edition.

use std::hash::{Hash, Hasher};
use std::sync::OnceLock;

use super::files::{
    RuntimeFile, SCRIPT, SCRIPT_NAME, ScriptTags, links_file, page_file, shared_file,
};
use super::framework::Framework;
use super::script_texts::ScriptTexts;
use super::settings::BrowserSettings;
use super::texts::Texts;
use crate::base::diagnostic::{Diagnostics, Reported};
use crate::base::ids::IdVec;
use crate::catalog::PageId;
use crate::features::interface::Files;
use crate::files::SitePath;
use crate::html::{Document, charset};
use crate::render::{PageJob, Tally, Translator};
use crate::routes::{Audience, EditionId, Routes, UrlMap};
use crate::template::{Extraction, NoHooks, Template};

/// The runtime of one site.
#[derive(Hash)]
pub struct Runtime {
    settings: BrowserSettings,
    editions: IdVec<EditionId, EditionFiles>,
}

/// The data files that all pages of an edition load. Each is made when a page first needs its hash,
/// so a preview pays only for what is looked at.
#[derive(Default)]
struct EditionFiles {
    shared: OnceLock<String>,
    links: OnceLock<String>,
}

/// They follow from the rest of the plan, and from the language files.
impl Hash for EditionFiles {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

/// One edition, as far as its scripts are concerned.
pub struct EditionScripts<'e, 'a> {
    pub map: UrlMap<'e>,
    pub edition: EditionId,
    pub translator: &'e Translator<'a>,
    /// Those of `script_texts`, if the settings name such a file.
    pub texts: Result<Option<&'a ScriptTexts>, Reported>,
}

/// What the runtime adds for one page.
pub struct PageScripts {
    pub tags: ScriptTags,
    /// The content of the page's own data file, if it has one.
    pub data: Option<String>,
}

/// The end of `head`, which comes after the page's encoding and its security policy.
pub fn place_for_scripts(document: &Document) -> Option<usize> {
    if document.is_fragment() {
        return None;
    }

    if let Some(inner) = document.first("head").and_then(|head| head.inner()) {
        let content = inner.trimmed(document.text());
        if !content.is_empty() {
            return Some(content.end());
        }
    }
    Some(charset::opening(document)?.end())
}

/// Whether an edition's pages load data files. Those of the source need none while they are where
/// their scripts expect them, but the toolbar collects texts there too.
pub fn has_data(routes: &Routes, edition: EditionId, audience: Audience) -> bool {
    let own = &routes.editions[edition];
    let is_as_written =
        edition == routes.source && own.file.is_none() && own.folder() == own.host_folder();
    !is_as_written || audience == Audience::Preview
}

impl Runtime {
    pub fn plan(extraction: &Extraction, routes: &Routes) -> Self {
        let editions = routes.editions.ids().map(|_| EditionFiles::default());
        Self {
            settings: BrowserSettings::new(extraction),
            editions: editions.collect(),
        }
    }

    /// The script, and those of its data files that need no language file.
    pub fn files(&self, map: UrlMap) -> Files {
        let routes = map.routes;
        let mut files = Files::new();

        for (id, edition) in routes.editions.iter() {
            let script = SitePath::of_own_file(&SCRIPT_NAME).below(edition.host_folder());
            files.insert(script, SCRIPT.into());
            if has_data(routes, id, Audience::Public) {
                files.insert(
                    RuntimeFile::Links.export(routes, id),
                    self.links(map, id).into(),
                );
            }
        }
        files
    }

    /// The scripts of a page that takes any. `framework` is the one that hydrates it.
    pub fn page_scripts<'a>(
        &self,
        scripts: &EditionScripts<'_, 'a>,
        page: PageId,
        template: &'a Template,
        framework: Option<Framework>,
        audience: Audience,
        problems: &mut Diagnostics,
    ) -> PageScripts {
        let routes = scripts.map.routes;
        let mut tags = ScriptTags::new(framework);
        if !has_data(routes, scripts.edition, audience) {
            return PageScripts { tags, data: None };
        }

        let mut values = Vec::new();
        if !routes.is_own_page(page) {
            let job = PageJob {
                path: &routes.pages[page],
                template,
                default_language: routes.new_language(scripts.edition),
                hooks: &NoHooks,
            };
            // The problems of a page are reported when it is rendered.
            let ignored = &mut Diagnostics::default();
            if let Ok(filled) = scripts.translator.fill(job, &mut Tally::default(), ignored) {
                values = filled.values;
            }
        }

        let mut texts = Texts::of_page(template, &values);
        // Scripts seldom draw the text of any other page again.
        if framework.is_some() {
            problems.extend(std::mem::take(&mut texts.warnings));
        }

        let data = page_file(&texts);
        tags.add(RuntimeFile::Shared, self.shared(scripts));
        tags.add(RuntimeFile::Page(page), &data);
        tags.add(RuntimeFile::Links, self.links(scripts.map, scripts.edition));
        PageScripts {
            tags,
            data: Some(data),
        }
    }

    /// The content of an edition's shared file. Its problems are reported when it is written.
    pub fn shared(&self, scripts: &EditionScripts) -> &str {
        self.editions[scripts.edition].shared.get_or_init(|| {
            let language = &scripts.map.routes.editions[scripts.edition].language;
            let texts = scripts.translate(&mut Tally::default(), &mut Diagnostics::default());
            shared_file(&self.settings, language, &texts.unwrap_or_default())
        })
    }

    /// The content of the file that says where an edition's pages are.
    pub fn links(&self, map: UrlMap, edition: EditionId) -> &str {
        let links = &self.editions[edition].links;
        links.get_or_init(|| links_file(map, edition))
    }
}

impl<'a> EditionScripts<'_, 'a> {
    /// Resolves the texts of `script_texts`, and counts them in `tally`.
    pub fn translate(
        &self,
        tally: &mut Tally<'a>,
        problems: &mut Diagnostics,
    ) -> Result<Texts, Reported> {
        let Some(listed) = self.texts? else {
            return Ok(Texts::default());
        };

        let language = self.map.routes.new_language(self.edition);
        let mut texts = Texts::of_scripts(listed, self.translator, language, tally, problems)?;
        problems.extend(std::mem::take(&mut texts.warnings));
        Ok(texts)
    }
}
