//! Loads the project again when its files change, and publishes each new preview.
//!
//! A preview is published as soon as it has loaded, so that the open page is served at once. Only
//! then is every page checked, for its errors and for the coverage.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use indexmap::IndexSet;
use tokio::sync::watch::Sender;

use super::console::Console;
use super::preview::{Preview, Snapshot};
use super::watch::Watcher;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Result};
use crate::base::run::{Failure, Run, Unwatched};
use crate::files::{SitePath, resolved};
use crate::project::bundling::Files;
use crate::project::{Cache, Keep, Project, Settings};
use crate::site::bundle::Request;
use crate::site::{Audience, EditionId, Tally, Translator};

/// The check of the whole site waits this long, so that the open page is served first.
const CHECK_DELAY: Duration = Duration::from_millis(150);
/// With nothing to do, the loop still looks this often whether the server is running.
const IDLE: Duration = Duration::from_secs(1);
/// Each distrusted path costs a pass over the cache. Beyond these, the files' times must do.
const MOST_DISTRUSTED: usize = 100;
/// More errors than this would only hide the page.
const MOST_ERRORS_SHOWN: usize = 20;

/// Bundles that were made without an error, and the tags that they were made for.
struct Bundles {
    requests: Vec<Request>,
    files: Files,
}

/// The check gave way to a change that came in meanwhile.
struct Interrupted;

/// Keeps the published snapshot in step with the project's files.
pub struct Reloader<'c> {
    console: &'c dyn Console,
    publisher: Sender<Snapshot>,
    watcher: Watcher,
    settings: Settings,
    cache: Cache,
    bundles: Option<Bundles>,
    /// The problems of a preview that is published but not yet checked.
    unchecked: Option<Diagnostics>,
}

impl<'c> Reloader<'c> {
    pub fn start(
        settings: Settings,
        publisher: Sender<Snapshot>,
        console: &'c dyn Console,
    ) -> Result<Self> {
        // A restarted server must not seem to an open page like the one before.
        let epoch = SystemTime::UNIX_EPOCH
            .elapsed()
            .map_or(0, |time| time.as_millis() as u64);
        publisher.send_modify(|snapshot| {
            snapshot.build = epoch;
            snapshot.revision = epoch;
        });

        let mut reloader = Self {
            console,
            publisher,
            watcher: Watcher::start(&settings)?,
            settings,
            cache: Cache::default(),
            bundles: None,
            unchecked: None,
        };

        let mut run = Run::new(&Unwatched);
        match reloader.load(&mut run) {
            Ok(preview) => reloader.publish(preview, run.problems),
            Err(Failure::Reported(_)) => reloader.keep_last_good(run.problems),
            Err(Failure::Fatal(error)) => return Err(error),
        }
        Ok(reloader)
    }

    /// Waits a moment for a change and takes it in, or else checks the latest preview.
    pub fn step(&mut self) {
        let patience = if self.unchecked.is_some() {
            CHECK_DELAY
        } else {
            IDLE
        };
        if !self.watcher.has_changes(patience) {
            self.check();
            return;
        }

        let changed = self.watcher.take_changes();
        let mut run = Run::new(&Unwatched);
        match self.reload(&changed, &mut run) {
            Ok(preview) => self.publish(preview, run.problems),
            Err(failure) => {
                failure.record(&mut run.problems);
                self.keep_last_good(run.problems);
            }
        }
    }

    fn reload(&mut self, changed: &[PathBuf], run: &mut Run) -> Result<Preview, Failure> {
        self.settings = self.console.settings(&mut run.problems)?;

        if let Some(file) = &self.settings.file
            && changed.contains(&resolved(file))
        {
            self.cache = Cache::default();
        }
        for path in changed.iter().take(MOST_DISTRUSTED) {
            self.cache.distrust(path);
        }
        if !changed.iter().all(|path| is_page_or_yaml(path)) {
            self.bundles = None;
        }

        self.load(run)
    }

    fn load(&mut self, run: &mut Run) -> Result<Preview, Failure> {
        let project = Project::load(&self.settings, Keep::All, &mut self.cache, run)?;

        let requests = project.bundle_requests();
        self.watcher.follow(&self.settings, &requests)?;
        let bundles = self.bundle(requests, &project, &mut run.problems);

        let generated = project.generated_files(bundles, &mut run.problems);
        Ok(Preview { project, generated })
    }

    /// The bundles for these tags. While a script has an error, the earlier files stay.
    fn bundle(
        &mut self,
        requests: Vec<Request>,
        project: &Project,
        problems: &mut Diagnostics,
    ) -> Files {
        if let Some(bundles) = &self.bundles
            && bundles
                .requests
                .iter()
                .map(Request::job)
                .eq(requests.iter().map(Request::job))
        {
            return bundles.files.clone();
        }
        self.bundles = None;

        let settings = &self.settings;
        let made = problems.unless_failed(|problems| {
            let bundled = settings.bundling().make(
                requests.clone(),
                &project.folder,
                settings.output(),
                problems,
            );
            Ok(bundled.files)
        });
        let Ok(files) = made else {
            let current = self.publisher.borrow().current.clone();
            return current
                .map(|preview| preview.generated.clone())
                .unwrap_or_default();
        };

        self.bundles = Some(Bundles {
            requests,
            files: files.clone(),
        });
        files
    }

    fn publish(&mut self, preview: Preview, problems: Diagnostics) {
        self.publisher.send_modify(|snapshot| {
            snapshot.current = Some(Arc::new(preview));
            snapshot.errors = errors_to_show(&problems);
            snapshot.coverage = Vec::new();
            snapshot.build += 1;
            snapshot.revision += 1;
            if snapshot.last_good.is_none() {
                snapshot.last_good = snapshot.current.clone();
            }
        });
        self.unchecked = Some(problems);
    }

    fn keep_last_good(&mut self, problems: Diagnostics) {
        self.unchecked = None;
        self.publisher.send_modify(|snapshot| {
            snapshot.errors = errors_to_show(&problems);
            snapshot.revision += 1;
        });
        self.console
            .report(problems, "Still serving the last good build");
    }

    /// Renders every page of an unchecked preview, for its errors and the coverage.
    fn check(&mut self) {
        let Some(mut problems) = self.unchecked.clone() else {
            return;
        };
        let Some(preview) = self.publisher.borrow().current.clone() else {
            return;
        };

        let mut coverage = Vec::new();
        for edition in preview.project.routes.editions.ids() {
            match self.check_edition(&preview.project, edition, &mut problems) {
                Ok(percent) => coverage.push(percent),
                Err(Interrupted) => return,
            }
        }

        self.unchecked = None;
        self.publisher.send_modify(|snapshot| {
            snapshot.errors = errors_to_show(&problems);
            snapshot.coverage = coverage;
            snapshot.revision += 1;
            if snapshot.errors.is_empty() {
                snapshot.last_good = snapshot.current.clone();
            }
        });

        let summary = if problems.has_errors() {
            "Pages with an error show their last good build"
        } else {
            "Up to date"
        };
        self.console.report(problems, summary);
    }

    /// Returns the edition's coverage in whole percent. A file that cannot be used has none.
    fn check_edition(
        &mut self,
        project: &Project,
        edition: EditionId,
        problems: &mut Diagnostics,
    ) -> Result<usize, Interrupted> {
        let Ok(file) = project.language_file(edition, problems) else {
            return Ok(0);
        };
        let Ok(translator) = Translator::new(&file.data, problems) else {
            return Ok(0);
        };

        let mut tally = Tally::default();
        for route in project.routes.in_edition(edition) {
            if self.watcher.has_changes(Duration::ZERO) {
                return Err(Interrupted);
            }
            if let Ok(rendered) = project.render(&translator, route, Audience::Public, problems) {
                tally.add(rendered.tally);
            }
        }
        Ok(tally.into_coverage().percent() as usize)
    }
}

/// A change to such a file leaves the bundles as they are.
fn is_page_or_yaml(path: &Path) -> bool {
    let name = path
        .file_name()
        .and_then(|name| SitePath::from_disk(name.as_ref()));
    name.is_some_and(|name| name.is_page() || name.has_extension(&["yaml", "yml"]))
}

fn errors_to_show(problems: &Diagnostics) -> Vec<Diagnostic> {
    let distinct: IndexSet<&Diagnostic> = problems
        .iter()
        .filter(|problem| problem.is_error())
        .collect();
    distinct
        .into_iter()
        .take(MOST_ERRORS_SHOWN)
        .cloned()
        .collect()
}
