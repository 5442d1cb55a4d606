//! Makes the runtime script's data for the pages of a loaded project. `site/runtime/` explains the
//! files.

use super::loaded::Project;
use crate::base::diagnostic::{Diagnostics, Reported};
use crate::files::SitePath;
use crate::site::runtime::{self, DataFile, PageScripts, Runtime, Texts};
use crate::site::{Audience, EditionId, Job, Rendered, Route, Tally, Translator};
use crate::template::NoHooks;

impl Project {
    pub fn has_runtime(&self) -> bool {
        self.runtime.is_some()
    }

    /// Whether an edition's pages load data files. Those of the source need none while they are
    /// where their scripts expect them, but the toolbar collects texts there too.
    pub fn has_runtime_data(&self, edition: EditionId, audience: Audience) -> bool {
        let own = &self.routes.editions[edition];
        let is_as_written = edition == self.routes.source
            && own.file.is_none()
            && own.folder() == own.host_folder();
        self.has_runtime() && (!is_as_written || audience == Audience::Preview)
    }

    /// The output paths of the data files that are written along with the pages.
    pub fn runtime_exports(&self) -> Vec<SitePath> {
        let mut exports = Vec::new();
        for edition in self.routes.editions.ids() {
            if !self.has_runtime_data(edition, Audience::Public) {
                continue;
            }

            let mut files = vec![DataFile::Shared];
            for route in self.routes.in_edition(edition) {
                if self.may_load_scripts(route) {
                    files.push(DataFile::Page(route.page));
                }
            }
            exports.extend(files.iter().map(|file| file.export(&self.routes, edition)));
        }
        exports
    }

    /// A page with an error keeps what an earlier build wrote for it.
    pub(super) fn may_load_scripts(&self, route: Route) -> bool {
        match self.pages.facts(route.page) {
            Ok(facts) => facts.takes_scripts,
            Err(_) => true,
        }
    }

    /// The scripts of a page, if it gets any.
    pub(super) fn page_scripts<'a>(
        &'a self,
        translator: &Translator<'a>,
        route: Route,
        audience: Audience,
        problems: &mut Diagnostics,
    ) -> Option<PageScripts> {
        let runtime = self.runtime.as_ref()?;
        let page = self.pages.get(route.page).ok()?;
        if !page.facts.takes_scripts {
            return None;
        }

        let mut tags = runtime.tags();
        if !self.has_runtime_data(route.edition, audience) {
            return Some(PageScripts { tags, data: None });
        }

        let mut texts = if self.routes.is_own_page(route.page) {
            Texts::of_own_page(&page.template)
        } else {
            let job = Job {
                path: &self.routes.pages[route.page],
                template: &page.template,
                default_language: self.new_language(route.edition),
                hooks: &NoHooks,
            };
            Texts::of_page(translator, job)
        };
        // Scripts seldom draw the text of any other page again.
        if page.facts.framework.is_some() {
            problems.extend(std::mem::take(&mut texts.warnings));
        }

        let edition = route.edition;
        let data = runtime::page_file(&texts);
        tags.add(DataFile::Shared, self.shared(runtime, translator, edition));
        tags.add(DataFile::Page(route.page), &data);
        tags.add(DataFile::Links, runtime.links(&self.routes, edition));
        Some(PageScripts {
            tags,
            data: Some(data),
        })
    }

    /// Its problems are reported when the file is written.
    fn shared<'a>(
        &'a self,
        runtime: &'a Runtime,
        translator: &Translator<'a>,
        edition: EditionId,
    ) -> &'a str {
        runtime.shared(&self.routes, edition, || {
            let problems = &mut Diagnostics::default();
            self.script_texts(translator, edition, &mut Tally::default(), problems)
                .unwrap_or_default()
        })
    }

    /// Resolves the texts of `script_texts` for an edition, and counts them in `tally`.
    fn script_texts<'a>(
        &'a self,
        translator: &Translator<'a>,
        edition: EditionId,
        tally: &mut Tally<'a>,
        problems: &mut Diagnostics,
    ) -> Result<Texts, Reported> {
        let Some(listed) = self.pages.script_texts()? else {
            return Ok(Texts::default());
        };

        let language = self.new_language(edition);
        let mut texts = Texts::of_scripts(listed, translator, language, tally, problems)?;
        problems.extend(std::mem::take(&mut texts.warnings));
        if edition == self.routes.source {
            tally.forget_gaps();
        }
        Ok(texts)
    }

    /// The shared data file of an edition, with the problems and the count of its texts. Its
    /// content is empty without the runtime.
    pub fn render_script_texts<'a>(
        &'a self,
        translator: &Translator<'a>,
        edition: EditionId,
        problems: &mut Diagnostics,
    ) -> Rendered<'a> {
        let mut tally = Tally::default();
        let texts = self.script_texts(translator, edition, &mut tally, problems);

        let html = texts.map(|_| match &self.runtime {
            Some(runtime) => self.shared(runtime, translator, edition).to_owned(),
            None => String::new(),
        });
        Rendered::new(html, tally)
    }

    /// The data file at an output path, for a preview. An error in it shows on the pages.
    pub fn preview_runtime_data(&self, path: &str) -> Option<String> {
        let runtime = self.runtime.as_ref()?;
        let (edition, file) = DataFile::at(path, &self.routes)?;

        let problems = &mut Diagnostics::default();
        let lineage = self.lineage(edition, problems).ok()?;
        let translator = lineage.translator(problems).ok()?;

        match file {
            DataFile::Shared => Some(self.shared(runtime, &translator, edition).to_owned()),
            DataFile::Links => Some(runtime.links(&self.routes, edition).to_owned()),
            DataFile::Page(page) => {
                let route = Route { edition, page };
                self.page_scripts(&translator, route, Audience::Preview, problems)?
                    .data
            }
        }
    }
}
