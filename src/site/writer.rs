//! Hands each hook of a page to the feature that found it.

use super::plan::Plan;
use crate::base::language::Language;
use crate::features::documents::search_scripts;
use crate::features::runtime::ScriptTags;
use crate::features::{Hook, PageContext, seo, urls};
use crate::routes::{Audience, LinkDestination, PageUrls, Route};
use crate::template::Hooks;

/// The part of rendering that depends on where in the site a page stands.
pub(super) struct Writer<'w> {
    plan: &'w Plan,
    hooks: &'w [Hook],
    pub page: PageContext<'w>,
    audience: Audience,
    scripts: Option<&'w ScriptTags>,
}

impl<'w> Writer<'w> {
    /// `folder` is where in the output the page is written.
    pub fn new(
        plan: &'w Plan,
        route: Route,
        folder: &str,
        hooks: &'w [Hook],
        audience: Audience,
        scripts: Option<&'w ScriptTags>,
    ) -> Self {
        let map = plan.url_map();
        let page = PageContext {
            routes: &plan.routes,
            map,
            route,
            urls: PageUrls::new(map, route, folder, audience),
            has_runtime: scripts.is_some(),
        };
        Self {
            plan,
            hooks,
            page,
            audience,
            scripts,
        }
    }

    /// What replaces a hook's range. `None` keeps it.
    fn replacement(&self, hook: &Hook) -> Option<String> {
        let Self { plan, page, .. } = self;
        match hook {
            Hook::Url(hook) => urls::write(hook, page),
            Hook::Seo(hook) => seo::write(hook, &plan.seo, page),
            Hook::Menu(hook) => plan.menu.write(*hook, page),
            Hook::InlineStyle(style) => plan.mirrored.write(style, page),
            Hook::Integrity(hook) => plan.integrity.write(hook, page),
            Hook::Search(hook) => search_scripts::write(hook, page),
            Hook::Runtime => Some(self.scripts?.write(page)),
        }
    }
}

impl Hooks for Writer<'_> {
    fn write(&self, index: usize, out: &mut String) -> bool {
        let Some(replacement) = self
            .hooks
            .get(index)
            .and_then(|hook| self.replacement(hook))
        else {
            return false;
        };
        out.push_str(&replacement);
        true
    }

    /// A translator names an image as the source page would.
    fn locate_image(&self, url: &str) -> Option<String> {
        if !self.page.leads_to_a_file(url) {
            return None;
        }
        self.page.urls.rewrite(url, LinkDestination::SameFile)
    }

    fn source_language(&self) -> Option<&Language> {
        let routes = &self.plan.routes;
        Some(&routes.editions[routes.source].language)
    }

    /// A framework that hydrates counts on finding the nodes that its server wrote.
    fn allows_wrappers(&self) -> bool {
        self.scripts
            .is_none_or(|scripts| scripts.framework.is_none())
    }

    fn around_untranslated(&self) -> Option<(&str, &str)> {
        let is_marked = self.audience == Audience::Preview
            && self.page.is_translated()
            && self.allows_wrappers();
        is_marked.then_some(("<bob-untranslated>", "</bob-untranslated>"))
    }
}
