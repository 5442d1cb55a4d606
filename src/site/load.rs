//! Loads a workspace, and makes the plan of its site. Each step uses only those before it.

use std::collections::BTreeSet;
use std::path::Path;

use super::advertising;
use super::files::SiteFiles;
use super::generated::{self, Generated};
use super::plan::{self, Plan};
use super::renderer::Renderer;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported, Result};
use crate::base::language::Language;
use crate::base::run::Run;
use crate::catalog::glossary::Glossary;
use crate::features::hosting::Hosting;
use crate::features::menu::Menu;
use crate::features::runtime::Runtime;
use crate::features::seo::{Seo, SourceSitemap};
use crate::routes::{Audience, Routes, UrlMap};
use crate::settings::Settings;
use crate::workspace::{Cache, Purpose, Sources, Workspace};

/// A project's files, and what is to be made of them.
pub struct Site {
    pub settings: Settings,
    pub workspace: Workspace,
    pub plan: Plan,
    pub files: SiteFiles,
    /// It fails if a language file has an error, or two files want one place. Nothing may be
    /// published then, as links would lead astray. A page with an error does not make it fail.
    pub is_publishable: Result<(), Reported>,
}

impl Site {
    /// Goes on after errors, so that all are reported.
    pub fn load(
        settings: &Settings,
        purpose: Purpose,
        cache: &mut Cache,
        run: &mut Run,
    ) -> Result<Self> {
        let workspace = Workspace::load(settings, purpose, cache, run)?;
        let sources = &workspace.sources;
        let mut problems = Diagnostics::default();

        let sitemap = match settings.base_url {
            Some(_) => SourceSitemap::read(&settings.source, &sources.assets),
            None => SourceSitemap::default(),
        };
        let routes = plan::routes(&workspace, settings, &sitemap, &mut problems);

        let mut conflicts = Diagnostics::default();
        let mut files = SiteFiles::of(&routes, &mut conflicts);
        if !is_for_html_generate(settings) {
            problems.extend(conflicts);
        }
        let hosting = Hosting::read(
            &routes,
            &settings.source,
            settings.project_folder(),
            &mut problems,
        );

        let metadata: Vec<_> = sources
            .all_facts()
            .map(|(id, facts)| (id, &facts.seo))
            .collect();
        let spellings = plan::spellings(sources, &routes, &metadata, &sitemap);
        let mut map = UrlMap::plain(&routes);
        map.spellings = &spellings;

        let mut withheld = BTreeSet::from_iter(hosting.disallowed_pages(map));
        if let Some(least) = settings.advertise_at {
            let shares = &mut cache.shares;
            withheld.extend(advertising::below(
                least,
                &workspace,
                &routes,
                shares,
                run.progress,
            ));
        }
        let seo = Seo::plan(
            &routes,
            settings.hreflang,
            &metadata,
            withheld,
            &mut problems,
        );

        let is_publishable = workspace
            .has_all_languages
            .and(problems.require_no_errors());
        run.problems.extend(std::mem::take(&mut problems));

        let mut generated = Generated::new(settings, sources, &routes, &files);
        let bundles = generated.add_bundles(purpose, &mut cache.bundles, &mut problems);
        let mirrored = generated.add_mirrored_sheets(bundles, &mut cache.mirror, &mut problems);
        map.substitutes = Some(&mirrored);
        let integrity = generated.integrity_hashes(map, bundles, &mut problems);
        let copies = generated.copies;

        let extraction = &sources.folder.options.extraction;
        let plan = Plan {
            runtime: settings.runtime.then(|| Runtime::plan(extraction, &routes)),
            menu: Menu::plan(settings.switcher.as_ref()),
            policy_hashes: hosting.policy_hashes(),
            routes,
            spellings,
            seo,
            mirrored,
            integrity,
        };
        let renderer = Renderer::new(&workspace, &plan, Audience::Public);
        generated::add_all(
            &mut files,
            copies,
            &renderer,
            &sitemap,
            &hosting,
            &mut problems,
        );

        // A check is about translations, and leaves the warnings about other files to the build.
        let is_reported = |problem: &Diagnostic| purpose != Purpose::Check || problem.is_error();
        run.problems
            .extend(problems.into_iter().filter(is_reported));
        Ok(Self {
            settings: settings.clone(),
            workspace,
            plan,
            files,
            is_publishable,
        })
    }

    pub fn routes(&self) -> &Routes {
        &self.plan.routes
    }

    pub fn sources(&self) -> &Sources {
        &self.workspace.sources
    }

    pub fn renderer(&self, audience: Audience) -> Renderer<'_> {
        Renderer::new(&self.workspace, &self.plan, audience)
    }

    /// The glossary, which is empty if the settings name none.
    pub fn read_glossary(&self, problems: &mut Diagnostics) -> Result<Glossary, Reported> {
        let source = self.sources().language();
        self.settings
            .read_glossary(&source, &self.languages(), problems)
    }

    pub fn languages(&self) -> Vec<Language> {
        let editions = self.routes().editions.values();
        editions.map(|edition| edition.language.clone()).collect()
    }
}

/// Whether the files are templates and their data outside any project. `html generate` has rules
/// of its own for where pages go, so those of `build` do not bind them.
fn is_for_html_generate(settings: &Settings) -> bool {
    let has_source_text = |folder: &Path| folder.join("data.yaml").is_file();
    settings.output.is_none()
        && (has_source_text(&settings.source) || has_source_text(&settings.data))
}
