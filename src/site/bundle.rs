//! The scripts that a page wants bundled: its `<script data-bob-source>` tags.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;

use crate::base::diagnostic::{Diagnostic, Diagnostics, Place, Result};
use crate::files::{self, SitePath};
use crate::html::{Document, Element};

const SOURCE: &str = "data-bob-source";
const SCRIPT_DIST: &str = "data-bob-script-dist";
const STYLE_DIST: &str = "data-bob-style-dist";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Format {
    Module,
    Iife,
}

/// Everything that decides what esbuild makes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Build {
    pub entry: PathBuf,
    pub format: Format,
    /// A language level or list of engines, in esbuild's words.
    pub target: String,
}

/// Where a build's results go, and the tag that asked for them.
#[derive(Clone, Debug)]
pub struct Request {
    pub build: Build,
    pub script: SitePath,
    pub style: Option<SitePath>,
    pub place: Place,
}

impl Request {
    /// All that matters for the result.
    pub fn job(&self) -> (&Build, &SitePath, Option<&SitePath>) {
        (&self.build, &self.script, self.style.as_ref())
    }
}

pub fn requests(document: &Document, page: &SitePath, problems: &mut Diagnostics) -> Vec<Request> {
    let tags = document
        .elements()
        .filter(|element| element.is("script") && element.attribute(SOURCE).is_some());
    tags.filter_map(|tag| {
        problems.take(request(tag, page).map_err(|error| error.place(tag.place())))
    })
    .collect()
}

fn request(tag: Element, page: &SitePath) -> Result<Request> {
    let value = |name| {
        tag.attribute(name)
            .map(str::trim_ascii)
            .filter(|value| !value.is_empty())
    };
    let required = |name| {
        value(name).ok_or_else(|| {
            Diagnostic::error(format!("`{name}` is missing"))
                .hint(format!("add {name}=\"…\" to the tag"))
        })
    };
    let output = |name: &str, path: &str| {
        let folder = if path.starts_with(['/', '\\']) {
            ""
        } else {
            page.folder()
        };
        let hint = "name a file inside the output folder, relative to the page";
        let output: SitePath = [folder, path]
            .concat()
            .parse()
            .map_err(|error| Diagnostic::error(format!("bad `{name}`: {error}")).hint(hint))?;
        if output.is_reserved() {
            return Err(Diagnostic::error(format!(
                "`{name}` names a file that is git's or bob's own"
            ))
            .hint(hint));
        }
        Ok(output)
    };
    let target = value("data-bob-target")
        .unwrap_or("esnext")
        .to_ascii_lowercase()
        .replace(' ', "");
    if !target.starts_with(|c: char| c.is_ascii_alphabetic())
        || !target
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || ".,".contains(c))
    {
        return Err(
            Diagnostic::error(format!("`{target}` is not a language level"))
                .hint("use esnext, es6, es2020 or the like"),
        );
    }
    let folder = tag
        .document()
        .file()
        .path()
        .parent()
        .unwrap_or(Path::new("."));
    let entry = files::joined(folder, required(SOURCE)?);
    let format = if tag.attribute_is("type", "module") {
        Format::Module
    } else {
        Format::Iife
    };
    Ok(Request {
        build: Build {
            entry,
            format,
            target,
        },
        script: output(SCRIPT_DIST, required(SCRIPT_DIST)?)?,
        style: value(STYLE_DIST)
            .map(|path| output(STYLE_DIST, path))
            .transpose()?,
        place: tag.place(),
    })
}

/// Groups the requests by build. Two builds that claim one file are an error, and both are left out.
pub fn plan(requests: Vec<Request>, problems: &mut Diagnostics) -> IndexMap<Build, Vec<Request>> {
    let mut claims = IndexMap::new();
    let mut refused = Vec::new();
    for request in &requests {
        for (output, is_style) in [
            (Some(&request.script), false),
            (request.style.as_ref(), true),
        ] {
            let Some(output) = output else { continue };
            let (first, first_is_style) = *claims
                .entry(output.as_str().to_lowercase())
                .or_insert((request, is_style));
            if first.build != request.build || first_is_style != is_style {
                let cause = format!(
                    "two bundles have the output {output}: this one and the one at {}",
                    first.place
                );
                problems.push(
                    Diagnostic::error(cause)
                        .place(request.place.clone())
                        .hint("give each entry, target and type an output of its own"),
                );
                refused.extend([first.build.clone(), request.build.clone()]);
            }
        }
    }
    let mut builds = IndexMap::<_, Vec<Request>>::new();
    for request in requests
        .into_iter()
        .filter(|request| !refused.contains(&request.build))
    {
        let alike = builds.entry(request.build.clone()).or_default();
        if !alike.iter().any(|other| other.job() == request.job()) {
            alike.push(request);
        }
    }
    builds
}
