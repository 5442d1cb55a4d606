//! A page that is compiled for a site, with hooks at the places that depend on where in the built
//! site it stands: its URLs, what it tells search engines, and its language menu.

use std::sync::Arc;

use super::bundle;
use super::documents::search_scripts;
use super::facts::PageFacts;
use super::hook::{FoundHooks, Hook, HookId, ScriptPath};
use super::hosting::policy;
use super::metadata::Metadata;
use super::runtime::Framework;
use super::style_hooks;
use super::switcher::{self, Switcher};
use super::url_hooks;
use crate::base::diagnostic::{Diagnostics, Reported};
use crate::base::ids::IdVec;
use crate::base::source::{SourceFile, Span};
use crate::files::SitePath;
use crate::html::{Document, charset};
use crate::links;
use crate::template::{Extraction, Template};

/// A page's template, and what it takes to place the page in a site.
#[derive(Debug)]
pub struct CompiledPage {
    pub template: Template,
    pub links: PageLinks,
    pub facts: Arc<PageFacts>,
}

/// How a page is tied to the rest of its site.
#[derive(Debug, Default)]
pub struct PageLinks {
    pub(super) hooks: IdVec<HookId, Hook>,
    /// The `href` of its `base` element.
    pub(super) base: Option<Box<str>>,
    pub(super) script_paths: Vec<ScriptPath>,
    /// The framework that hydrates it.
    pub(super) framework: Option<Framework>,
    /// It states a content security policy that allows inline code by its hash.
    pub has_policy_hashes: bool,
}

impl CompiledPage {
    pub fn with_links(
        file: SourceFile,
        path: &SitePath,
        extraction: &Extraction,
        switcher: Option<&Switcher>,
        has_documents: bool,
        problems: &mut Diagnostics,
    ) -> Result<Self, Reported> {
        let mut facts = PageFacts::default();
        let find_links = |document: &Document, problems: &mut Diagnostics| {
            let (spans, links) = PageLinks::find(document, switcher, &mut facts.metadata, problems);
            facts.is_fragment = document.is_fragment();
            facts.bundles = bundle::requests(document, path, problems);
            (spans, links)
        };
        let (template, links) =
            Template::compile_with(file, Some(extraction), problems, find_links)?;

        facts.add_links(&links);
        facts.add_texts(&template, has_documents);
        Ok(Self {
            template,
            links,
            facts: Arc::new(facts),
        })
    }

    /// For the commands that only need a page's text.
    pub fn without_links(template: Template, has_documents: bool) -> Self {
        let mut facts = PageFacts::default();
        facts.add_texts(&template, has_documents);
        Self {
            template,
            links: PageLinks::default(),
            facts: Arc::new(facts),
        }
    }
}

impl PageLinks {
    /// Returns the ranges of the hooks too, in their order.
    fn find(
        document: &Document,
        switcher: Option<&Switcher>,
        metadata: &mut Metadata,
        problems: &mut Diagnostics,
    ) -> (Vec<Span>, Self) {
        let base = links::base(document);
        let mut found = FoundHooks::default();
        let mut script_paths = Vec::new();
        let mut has_menu = false;
        let mut framework = None;
        let mut has_policy_hashes = false;

        for element in document.elements() {
            metadata.read(element, &mut found);
            framework = framework.or_else(|| Framework::of(element));
            has_policy_hashes |= policy::lists_hashes(element);
            has_menu |= switcher::find_marked(element, &mut found);
            // A mirrored style takes the place of the hook for its URLs, so it must come first.
            style_hooks::find(element, &mut found);
            url_hooks::find(element, base.map(|(base, _)| base.id()), &mut found);
            search_scripts::find(element, &mut found);
            script_paths.extend(url_hooks::script_paths(element));
        }
        metadata.finish(document, &mut found);

        if !metadata.is_redirect
            && let Some(offset) = place_for_scripts(document)
        {
            found.add(Span::at(offset), Hook::Runtime);
        }

        if let Some(switcher) = switcher
            && !has_menu
            && !metadata.is_redirect
        {
            switcher.add_to(document, &mut found, problems);
        }

        found.hooks.shrink_to_fit();
        let links = Self {
            hooks: found.hooks.into(),
            base: base.map(|(_, href)| href.into()),
            script_paths,
            framework,
            has_policy_hashes,
        };
        (found.spans, links)
    }
}

/// The end of `head`, which comes after the page's encoding and its security policy.
fn place_for_scripts(document: &Document) -> Option<usize> {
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
