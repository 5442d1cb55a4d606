//! Makes the bundles that the pages ask for.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;

use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::files::esbuild::{Bundle, Esbuild, Product};
use crate::files::{self, SitePath};
use crate::links;
use crate::site::bundle::{self, Build, Format, Request};

#[derive(Clone, Debug, Default)]
pub struct Bundling {
    pub esbuild: Option<PathBuf>,
    pub is_development: bool,
}

pub type Files = IndexMap<SitePath, Vec<u8>>;

impl Bundling {
    /// Builds each entry once, however many pages name it. Also returns the number of builds.
    pub fn make(
        &self,
        requests: Vec<Request>,
        input: &Path,
        output: &Path,
        problems: &mut Diagnostics,
    ) -> (Files, usize) {
        let real = |request: Request| Request {
            build: Build {
                entry: files::resolved(&request.build.entry),
                ..request.build
            },
            ..request
        };
        let builds = Vec::from_iter(bundle::plan(
            requests.into_iter().map(real).collect(),
            problems,
        ));
        let esbuild = Esbuild::find(self.esbuild.as_deref(), input);
        let made = problems.par_map(&builds, |(build, requests), problems| {
            let format = if build.format == Format::Module {
                "esm"
            } else {
                "iife"
            };
            let options = [
                format!("--format={format}"),
                format!("--target={}", build.target),
            ];
            let place = || requests.first().map(|first| first.place.clone());
            let bundle = esbuild.bundle(&build.entry, &options, self.is_development);
            let bundle = problems.take(bundle.map_err(|error| Diagnostic {
                place: place(),
                ..error
            }))?;
            if !bundle.warnings.is_empty() {
                problems.push(Diagnostic {
                    place: place(),
                    ..Diagnostic::warning("esbuild has warnings").hint(&bundle.warnings)
                });
            }
            Some(
                requests
                    .iter()
                    .flat_map(|request| distribute(&bundle, request, output, problems))
                    .collect::<Files>(),
            )
        });
        let bundles = made.iter().flatten().count();
        (made.into_iter().flatten().flatten().collect(), bundles)
    }
}

/// The files of a bundle, at the places that one tag asks for.
fn distribute(
    bundle: &Bundle,
    request: &Request,
    output: &Path,
    problems: &mut Diagnostics,
) -> Files {
    let mut files = Files::new();
    let mut add = |product: &Product, path: &SitePath, (open, close)| {
        let mut code = product.code.clone();
        // Assets are named relative to the code, so they go beside it.
        let mentions = |name: &str| {
            [name.into(), links::encode(name)]
                .iter()
                .any(|name| memchr::memmem::find(&code, name.as_bytes()).is_some())
        };
        let assets = bundle.assets.iter().filter(|(name, _)| mentions(name));
        files.extend(assets.filter_map(|(name, content)| {
            Some((
                name.parse::<SitePath>().ok()?.below(path.folder()),
                content.clone(),
            ))
        }));
        if let Some((map_path, map)) = format!("{path}.map")
            .parse()
            .ok()
            .zip(product.map_in(&output.join(path.folder())))
        {
            code.extend(
                format!(
                    "{open}# sourceMappingURL={}.map{close}\n",
                    links::encode(path.name())
                )
                .bytes(),
            );
            files.insert(map_path, map);
        }
        files.insert(path.clone(), code);
    };
    bundle
        .script
        .iter()
        .for_each(|script| add(script, &request.script, ("//", "")));
    if let Some(style) = &bundle.style {
        let beside_script = || {
            format!(
                "{}.css",
                request
                    .script
                    .as_str()
                    .rsplit_once('.')
                    .map_or(request.script.as_str(), |(stem, _)| stem)
            )
            .parse()
            .ok()
        };
        let Some(path) = request.style.clone().or_else(beside_script) else {
            return files;
        };
        if request.style.is_none() {
            let warning =
                Diagnostic::warning(format!("the entry imports CSS, which goes to {path}"))
                    .place(request.place.clone());
            problems.push(warning.hint("name its place with data-bob-style-dist"));
        }
        add(style, &path, ("/*", " */"));
    }
    files
}
