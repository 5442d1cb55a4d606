//! Reads from one page all that `init` wants to know, so that its tree can be dropped.

use std::collections::BTreeSet;

use super::scripts::{self, ScriptUrl};
use super::site_files::SiteFiles;
use crate::base::diagnostic::{Diagnostics, Reported};
use crate::base::language::Language;
use crate::base::locale;
use crate::features::runtime::Framework;
use crate::files::{self, SitePath};
use crate::html::{Document, Element, Selector};
use crate::template::LANGUAGE_MENU;
use crate::workspace::own_pages;

/// A selector to look for in every page, with the text that it is known by.
pub struct Probe {
    pub text: &'static str,
    pub selector: Selector,
}

/// What one page tells about its site. URLs are as the page writes them.
pub struct PageFacts<'s> {
    pub path: &'s SitePath,
    pub language: Option<Language>,
    pub is_redirect: bool,
    pub has_menu: bool,
    pub framework: Option<Framework>,
    /// Each `<meta name="generator">`, in lower case.
    pub generators: Vec<String>,
    /// The probes that match.
    pub matches: BTreeSet<&'static str>,
    pub canonical: Option<String>,
    pub og_url: Option<String>,
    pub manifests: Vec<String>,
    pub style_sheets: Vec<String>,
    pub script_files: Vec<String>,
    /// The first relative URL in a script of the page itself.
    pub script_url: Option<ScriptUrl>,
}

impl<'s> PageFacts<'s> {
    pub fn read(
        path: &'s SitePath,
        site: &SiteFiles,
        probes: &[Probe],
        problems: &mut Diagnostics,
    ) -> Result<Self, Reported> {
        let file = files::read_page(&path.under(&site.folder), problems);
        let file = problems.record(file)?;
        let document = problems.record(Document::parse(&file))?;

        let mut facts = Self {
            path,
            language: None,
            is_redirect: false,
            has_menu: false,
            framework: None,
            generators: Vec::new(),
            matches: BTreeSet::new(),
            canonical: None,
            og_url: None,
            manifests: Vec::new(),
            style_sheets: Vec::new(),
            script_files: Vec::new(),
            script_url: None,
        };
        for element in document.elements() {
            facts.add(element, site);
        }
        for probe in probes {
            if !document.select(&probe.selector).is_empty() {
                facts.matches.insert(probe.text);
            }
        }
        Ok(facts)
    }

    /// The language that the page was written for, if it lies in that language's folder.
    pub fn own_language(&self) -> Option<Language> {
        own_pages::language_of_folder(self.path, self.language.as_ref())
    }

    /// The language that the page says it is in, if that differs from `source` by more than its
    /// region. A redirect seldom states the right one.
    pub fn other_language(&self, source: &Language) -> Option<&Language> {
        let stated = self.language.as_ref()?;
        let is_variant = stated.primary() == source.primary()
            && locale::likely_script(stated) == locale::likely_script(source);

        if self.is_redirect || is_variant || stated.means_the_same_as(source) {
            return None;
        }
        Some(stated)
    }

    fn add(&mut self, element: Element, site: &SiteFiles) {
        self.framework = self.framework.or_else(|| Framework::of(element));

        match element.name() {
            "html" => self.language = value(element, "lang").and_then(|tag| tag.parse().ok()),
            "meta" => self.add_meta(element),
            "link" => self.add_link(element),
            "script" => self.add_script(element, site),
            _ => {}
        }

        for (name, text) in element.attributes() {
            if name == LANGUAGE_MENU {
                self.has_menu = true;
            } else if name.starts_with("on") {
                self.add_code(text, site);
            }
        }
    }

    fn add_meta(&mut self, meta: Element) {
        let Some(content) = value(meta, "content") else {
            return;
        };

        if meta.attribute_is("name", "generator") {
            self.generators.push(content.to_lowercase());
        } else if meta.attribute_is("property", "og:url") || meta.attribute_is("name", "og:url") {
            self.og_url = Some(content);
        } else if meta.attribute_is("http-equiv", "refresh") {
            // With only a delay, the page reloads itself.
            self.is_redirect = content.contains([';', ',']);
        }
    }

    fn add_link(&mut self, link: Element) {
        let Some(href) = value(link, "href") else {
            return;
        };

        let relations = value(link, "rel").unwrap_or_default().to_lowercase();
        for relation in relations.split_ascii_whitespace() {
            match relation {
                "canonical" => self.canonical = Some(href.clone()),
                "manifest" => self.manifests.push(href.clone()),
                "stylesheet" => self.style_sheets.push(href.clone()),
                _ => {}
            }
        }
    }

    fn add_script(&mut self, script: Element, site: &SiteFiles) {
        if let Some(src) = value(script, "src") {
            self.script_files.push(src);
            return;
        }

        // No script reads these two, and `build` rewrites their URLs.
        let is_rewritten = script.attribute_is("type", "importmap")
            || script.attribute_is("type", "application/ld+json");
        if !is_rewritten && let Some(inner) = script.inner() {
            let code = inner.of(script.document().masked());
            self.add_code(code, site);
            self.script_files
                .extend(scripts::imports(code).into_iter().map(str::to_owned));
        }
    }

    fn add_code(&mut self, code: &str, site: &SiteFiles) {
        if self.script_url.is_none() {
            self.script_url = scripts::in_page(code, self.path, site);
        }
    }
}

fn value(element: Element, attribute: &str) -> Option<String> {
    Some(element.attribute(attribute)?.trim_ascii().to_owned())
}
