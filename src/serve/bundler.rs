//! Holds the bundles between loads, and makes them again only when they may have changed.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use crate::base::diagnostic::Diagnostics;
use crate::project::Settings;
use crate::project::bundling::{Bundled, Files};
use crate::site::bundle::Request;

/// A bundle that fails is tried again this often.
const RETRY_INTERVAL: Duration = Duration::from_secs(2);

/// One run of the bundling, with all that it takes to repeat it.
struct Attempt {
    requests: Vec<Request>,
    settings: Settings,
    problems: Diagnostics,
    ended: Instant,
}

impl Attempt {
    fn run(requests: Vec<Request>, settings: &Settings) -> (Self, Bundled) {
        let mut problems = Diagnostics::default();
        let bundled = settings.bundling().make(
            requests.clone(),
            &settings.source,
            settings.output(),
            &mut problems,
        );

        let attempt = Self {
            requests,
            settings: settings.clone(),
            problems,
            ended: Instant::now(),
        };
        (attempt, bundled)
    }

    fn has_made(&self, requests: &[Request]) -> bool {
        let jobs = self.requests.iter().map(Request::job);
        !self.problems.has_errors() && jobs.eq(requests.iter().map(Request::job))
    }
}

/// The bundles of the previewed site.
#[derive(Default)]
pub struct Bundler {
    /// The latest attempt, unless its inputs have changed since.
    latest: Option<Attempt>,
    files: Files,
    imports: BTreeSet<PathBuf>,
}

impl Bundler {
    /// The bundles for these tags. While a script has an error, its earlier files stay.
    pub fn files(
        &mut self,
        requests: Vec<Request>,
        settings: &Settings,
        problems: &mut Diagnostics,
    ) -> Files {
        if let Some(latest) = &self.latest
            && latest.has_made(&requests)
        {
            return self.files.clone();
        }

        let (attempt, bundled) = Attempt::run(requests, settings);
        if !attempt.problems.has_errors() {
            self.files.clear();
            self.imports.clear();
        }
        self.files.extend(bundled.files);
        self.imports.extend(bundled.inputs);

        problems.extend(attempt.problems.clone());
        self.latest = Some(attempt);
        self.files.clone()
    }

    /// The files that the bundles are made from.
    pub fn imports(&self) -> &BTreeSet<PathBuf> {
        &self.imports
    }

    /// Has the bundles made again at the next load.
    pub fn distrust(&mut self) {
        self.latest = None;
    }

    /// Whether bundles that failed would now succeed, or fail in another way. esbuild lists no
    /// imports when it fails, so the file that is being mended may be one that nobody watches.
    pub fn fails_differently(&mut self) -> bool {
        let Some(latest) = &mut self.latest else {
            return false;
        };
        if !latest.problems.has_errors() || latest.ended.elapsed() < RETRY_INTERVAL {
            return false;
        }

        let (retry, _) = Attempt::run(latest.requests.clone(), &latest.settings);
        latest.ended = retry.ended;
        retry.problems != latest.problems
    }
}
