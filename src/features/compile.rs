//! Compiles a page for a site: its template, and the hooks and facts that each feature finds in it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::bundles::{self, BundleRequest};
use super::documents::search_scripts::{self, SearchHook};
use super::documents::{self, ReusableText};
use super::hosting::policy;
use super::integrity::{self, IntegrityHook};
use super::interface::AddHook;
use super::menu::{self, MenuHook, Switcher};
use super::rtl::{self, InlineStyle, InlineStyleAt, Style, StyleList};
use super::runtime::{self, Framework};
use super::seo::{Metadata, SeoHook};
use super::urls::{self, ScriptPath, UrlHook};
use crate::base::diagnostic::{Diagnostics, Reported};
use crate::base::language::Language;
use crate::base::source::{SourceFile, Span};
use crate::catalog::Key;
use crate::files::SitePath;
use crate::html::Document;
use crate::links;
use crate::template::{Extraction, Template};

/// A page's template, and what it takes to place the page in a site.
#[derive(Debug)]
pub struct CompiledPage {
    pub template: Template,
    /// In the order in which the template numbers them.
    pub hooks: Vec<Hook>,
    pub script_paths: Vec<ScriptPath>,
    pub facts: Arc<PageFacts>,
}

/// A hook of any feature.
#[derive(Debug)]
pub enum Hook {
    Url(UrlHook),
    Seo(SeoHook),
    Menu(MenuHook),
    InlineStyle(Box<InlineStyle>),
    Integrity(IntegrityHook),
    Search(SearchHook),
    /// Where the tags of the runtime script go.
    Runtime,
}

/// What the rest of a site has to know of one page.
///
/// It is small, and follows from the page and its [`CompileOptions`] alone. So a workspace holds it
/// for every page while it holds few templates, and keeps it for the next run.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct PageFacts {
    /// The language that it says it is in.
    pub language: Option<Language>,
    /// The keys of its data that hand-written bindings read.
    pub bound_keys: Vec<String>,
    /// The `href` of its `base` element.
    pub base: Option<Box<str>>,
    pub seo: Metadata,
    pub has_floating_menu: bool,
    /// It states a content security policy that allows inline code by its hash.
    pub has_policy_hashes: bool,
    pub styles: Vec<Style>,
    /// The URLs that it has an `integrity` hash for.
    pub checked_urls: Vec<Box<str>>,
    pub bundles: Vec<BundleRequest>,
    /// The texts whose translations documents may reuse. They are listed only if there are documents.
    pub reusable_texts: Vec<ReusableText>,
    /// The framework that hydrates it.
    pub framework: Option<Framework>,
    /// It has a `head` for the runtime script, as a fragment has not.
    pub takes_scripts: bool,
}

/// The settings that decide what a page compiles to.
#[derive(Clone, Debug, Hash)]
pub struct CompileOptions {
    pub extraction: Extraction,
    pub switcher: Option<Switcher>,
    pub has_documents: bool,
    /// The pages are prepared templates, of which only the bindings count and which get no hooks.
    pub is_prepared: bool,
}

impl CompiledPage {
    /// What features find wrong goes to `feature_problems`, as it does not affect the page's text.
    pub fn new(
        file: SourceFile,
        path: &SitePath,
        options: &CompileOptions,
        problems: &mut Diagnostics,
        feature_problems: &mut Diagnostics,
    ) -> Result<Self, Reported> {
        let mut found = PageFindings::default();
        let extraction = (!options.is_prepared).then_some(&options.extraction);
        let find_hooks = |document: &Document, _: &mut Diagnostics| {
            if !options.is_prepared {
                found.find(document, path, options, feature_problems);
            }
            std::mem::take(&mut found.hooks).into_iter().unzip()
        };
        let (template, mut hooks): (_, Vec<Hook>) =
            Template::compile_with(file, extraction, problems, find_hooks)?;

        hooks.shrink_to_fit();
        found.facts.add_hooks(&hooks);
        found.facts.add_texts(&template, options);
        Ok(Self {
            template,
            hooks,
            script_paths: found.script_paths,
            facts: Arc::new(found.facts),
        })
    }

    /// The CSS of one of the inline styles that its facts list.
    pub fn inline_css(&self, style: InlineStyleAt) -> Option<&str> {
        match self.hooks.get(style.hook)? {
            Hook::InlineStyle(style) => Some(&style.css),
            _ => None,
        }
    }
}

/// What the features have found in a page.
#[derive(Default)]
struct PageFindings {
    hooks: Vec<(Span, Hook)>,
    script_paths: Vec<ScriptPath>,
    facts: PageFacts,
}

impl PageFindings {
    fn find(
        &mut self,
        document: &Document,
        path: &SitePath,
        options: &CompileOptions,
        problems: &mut Diagnostics,
    ) {
        let Self { hooks, facts, .. } = self;
        let base = links::base(document);
        let mut has_menu = false;

        for element in document.elements() {
            facts.seo.find(element, hooks);
            facts.framework = facts.framework.or_else(|| Framework::of(element));
            facts.has_policy_hashes |= policy::lists_hashes(element);
            has_menu |= menu::find_marked(element, hooks);
            // A mirrored style takes the place of the hook for its URLs, so it must come first.
            rtl::find(element, hooks);
            integrity::find(element, hooks);
            urls::find(element, base.map(|(base, _)| base.id()), hooks);
            search_scripts::find(element, hooks);
            self.script_paths.extend(urls::script_paths(element));
        }
        facts.seo.finish(document, hooks);
        facts.base = base.map(|(_, href)| href.into());

        if !facts.seo.is_redirect {
            if let Some(offset) = runtime::place_for_scripts(document) {
                hooks.push((Span::at(offset), Hook::Runtime));
            }
            if !has_menu && let Some(switcher) = &options.switcher {
                switcher.find(document, hooks, problems);
            }
        }
        facts.bundles = bundles::requests(document, path, problems);
    }
}

impl PageFacts {
    fn add_hooks(&mut self, hooks: &[Hook]) {
        let mut styles = StyleList::default();

        for (position, hook) in hooks.iter().enumerate() {
            match hook {
                Hook::Url(url) => styles.add_linked(url),
                Hook::InlineStyle(style) => styles.add_inline(style, position),
                Hook::Integrity(hook) => self.checked_urls.push(hook.url.clone()),
                Hook::Menu(MenuHook::Floating { .. }) => self.has_floating_menu = true,
                Hook::Runtime => self.takes_scripts = true,
                Hook::Menu(_) | Hook::Seo(_) | Hook::Search(_) => {}
            }
        }
        self.styles = styles.styles;
    }

    fn add_texts(&mut self, template: &Template, options: &CompileOptions) {
        self.language = template.language().cloned();

        for entry in template.entries() {
            if matches!(entry.key, Key::Custom(_)) {
                self.bound_keys.push(entry.key.section().to_owned());
            }
        }
        self.bound_keys.sort();
        self.bound_keys.dedup();

        if options.has_documents {
            self.reusable_texts = documents::reusable_texts(template);
        }
    }
}

/// Lets each feature add its own kind of hook, without knowing of the others.
macro_rules! accept_hooks {
    ($($variant:ident($type:ty),)+) => {$(
        impl AddHook<$type> for Vec<(Span, Hook)> {
            fn add(&mut self, span: Span, hook: $type) {
                self.push((span, Hook::$variant(hook)));
            }
        }
    )+};
}

accept_hooks! {
    Url(UrlHook),
    Seo(SeoHook),
    Menu(MenuHook),
    InlineStyle(Box<InlineStyle>),
    Integrity(IntegrityHook),
    Search(SearchHook),
}
