//! The scripts that pages want bundled, and the builds that this takes.
//!
//! ```html
//! <script src="js/app.js" data-bob-source="main.ts" data-bob-script-dist="js/app.js"></script>
//! ```
//!
//! Each such tag is a [`BundleRequest`]. Many pages usually have the same one, so [`plan`] groups them
//! by [`Build`]. Running the builds is the job of `make`.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use crate::base::diagnostic::{Diagnostic, Diagnostics, Place, Result};
use crate::files::{self, SitePath};
use crate::html::{Document, Element};

const SOURCE: &str = "data-bob-source";
const SCRIPT_DIST: &str = "data-bob-script-dist";
const STYLE_DIST: &str = "data-bob-style-dist";
const TARGET: &str = "data-bob-target";

/// The kind of script to make, which follows the `type` of the tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum ScriptFormat {
    Module,
    /// A classic script, wrapped in a function so that its names do not become global.
    Iife,
}

/// Everything that decides what esbuild makes.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Build {
    pub entry: PathBuf,
    pub format: ScriptFormat,
    /// A language level or list of engines, in esbuild's words.
    pub target: String,
}

/// What one tag asks for: a build, and where its results go.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct BundleRequest {
    pub build: Build,
    pub script: SitePath,
    /// Where the CSS that the entry imports goes, if the tag says.
    pub style: Option<SitePath>,
    /// Where the tag is.
    pub place: Place,
}

impl BundleRequest {
    /// Whether both give the same files, wherever their tags are.
    pub fn has_same_job(&self, other: &Self) -> bool {
        self.build == other.build && self.script == other.script && self.style == other.style
    }
}

/// The requests of a page's tags. A tag with an error is left out.
pub fn requests(
    document: &Document,
    page: &SitePath,
    problems: &mut Diagnostics,
) -> Vec<BundleRequest> {
    let mut requests = Vec::new();
    for tag in document.elements() {
        if !tag.is("script") || tag.attribute(SOURCE).is_none() {
            continue;
        }

        match read_request(tag, page) {
            Ok(request) => requests.push(request),
            Err(error) => problems.push(error.place(tag.place())),
        }
    }
    requests
}

fn read_request(tag: Element, page: &SitePath) -> Result<BundleRequest> {
    let build = read_build(tag)?;
    let script = output_path(SCRIPT_DIST, required(tag, SCRIPT_DIST)?, page)?;
    let style = match optional(tag, STYLE_DIST) {
        Some(written) => Some(output_path(STYLE_DIST, written, page)?),
        None => None,
    };

    Ok(BundleRequest {
        build,
        script,
        style,
        place: tag.place(),
    })
}

fn read_build(tag: Element) -> Result<Build> {
    let target = read_target(tag)?;

    let page = tag.document().file().path();
    let folder = page.parent().unwrap_or(Path::new("."));
    let entry = files::joined(folder, required(tag, SOURCE)?);

    let format = if tag.attribute_is("type", "module") {
        ScriptFormat::Module
    } else {
        ScriptFormat::Iife
    };
    Ok(Build {
        entry,
        format,
        target,
    })
}

/// The target goes into esbuild's arguments, so it may hold only what `es2020,safari14.1` does.
fn read_target(tag: Element) -> Result<String> {
    let written = optional(tag, TARGET).unwrap_or("esnext");
    let target = written.to_ascii_lowercase().replace(' ', "");

    let is_allowed = |c: char| c.is_ascii_alphanumeric() || matches!(c, '.' | ',');
    let starts_with_letter = target.starts_with(|c: char| c.is_ascii_alphabetic());
    if !starts_with_letter || !target.chars().all(is_allowed) {
        let error = Diagnostic::error(format!("`{target}` is not a language level"));
        return Err(error.hint("use esnext, es6, es2020 or the like"));
    }
    Ok(target)
}

/// The trimmed value of an attribute. A blank one counts as absent.
fn optional<'d>(tag: Element<'d>, name: &str) -> Option<&'d str> {
    let value = tag.attribute(name)?.trim_ascii();
    if value.is_empty() {
        return None;
    }
    Some(value)
}

fn required<'d>(tag: Element<'d>, name: &str) -> Result<&'d str> {
    optional(tag, name).ok_or_else(|| {
        let error = Diagnostic::error(format!("`{name}` is missing"));
        error.hint(format!("add {name}=\"…\" to the tag"))
    })
}

/// The file of the output that an attribute names, relative to its page.
fn output_path(attribute: &str, written: &str, page: &SitePath) -> Result<SitePath> {
    const HINT: &str = "name a file inside the output folder, relative to the page";

    // Behind the page's folder, an absolute path would pass for a relative one.
    let parsed = if written.starts_with(['/', '\\']) {
        written.parse::<SitePath>()
    } else {
        format!("{}{written}", page.folder()).parse()
    };
    let path = match parsed {
        Ok(path) => path,
        Err(fault) => {
            return Err(Diagnostic::error(format!("bad `{attribute}`: {fault}")).hint(HINT));
        }
    };

    if path.is_reserved() {
        let cause = format!("`{attribute}` names a file that is git's or bob's own");
        return Err(Diagnostic::error(cause).hint(HINT));
    }
    Ok(path)
}

/// One run of esbuild, as the requests that share its [`Build`]. No two have the same job.
pub struct PlannedBuild {
    pub first: BundleRequest,
    later: Vec<BundleRequest>,
}

impl PlannedBuild {
    pub fn requests(&self) -> impl Iterator<Item = &BundleRequest> {
        std::iter::once(&self.first).chain(&self.later)
    }

    fn add(&mut self, request: BundleRequest) {
        let is_known = self.requests().any(|known| known.has_same_job(&request));
        if !is_known {
            self.later.push(request);
        }
    }
}

/// Groups the requests by build. Two builds that claim one file are an error, and both are left
/// out.
pub fn plan(mut requests: Vec<BundleRequest>, problems: &mut Diagnostics) -> Vec<PlannedBuild> {
    // Pages in different folders reach one entry by different paths.
    for request in &mut requests {
        request.build.entry = files::resolved(&request.build.entry);
    }

    let refused = clashing_builds(&requests, problems);

    let mut builds = IndexMap::<Build, PlannedBuild>::new();
    for request in requests {
        if refused.contains(&request.build) {
            continue;
        }

        if let Some(planned) = builds.get_mut(&request.build) {
            planned.add(request);
        } else {
            let planned = PlannedBuild {
                first: request,
                later: Vec::new(),
            };
            builds.insert(planned.first.build.clone(), planned);
        }
    }
    builds.into_values().collect()
}

/// A request's wish to write one file.
#[derive(Clone, Copy)]
struct BundleClaim<'r> {
    request: &'r BundleRequest,
    path: &'r SitePath,
    is_style: bool,
}

impl<'r> BundleClaim<'r> {
    fn all(requests: &'r [BundleRequest]) -> Vec<Self> {
        let mut claims = Vec::new();
        for request in requests {
            claims.push(Self {
                request,
                path: &request.script,
                is_style: false,
            });
            if let Some(path) = &request.style {
                claims.push(Self {
                    request,
                    path,
                    is_style: true,
                });
            }
        }
        claims
    }

    fn has_same_content(self, other: Self) -> bool {
        self.request.build == other.request.build && self.is_style == other.is_style
    }
}

/// The builds that would write different content to one file. Each clash is an error.
fn clashing_builds(requests: &[BundleRequest], problems: &mut Diagnostics) -> FxHashSet<Build> {
    let mut first_claims = FxHashMap::default();
    let mut clashing = FxHashSet::default();

    for claim in BundleClaim::all(requests) {
        // On many disks, names that differ only in case are one file.
        let name = claim.path.as_str().to_lowercase();
        let first = *first_claims.entry(name).or_insert(claim);
        if claim.has_same_content(first) {
            continue;
        }

        let cause = format!(
            "two bundles have the output {}: this one and the one at {}",
            claim.path, first.request.place
        );
        let error = Diagnostic::error(cause).place(claim.request.place.clone());
        problems.push(error.hint("give each entry, target and type an output of its own"));

        clashing.insert(first.request.build.clone());
        clashing.insert(claim.request.build.clone());
    }
    clashing
}
