//! Makes the bundles that the pages ask for.
//!
//! [`request::plan`] groups the pages' requests into builds. esbuild runs once for each build, and
//! what it makes is then placed wherever a request wants it. The files are only returned, so that
//! a command can write them and the preview server can hold them in memory.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::esbuild::{Asset, Bundle, Esbuild, Product};
use super::request::{self, BundleRequest, PlannedBuild, ScriptFormat};
use super::urls;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::features::interface::Files;
use crate::files::SitePath;
use crate::links;
use crate::routes::BaseUrl;

/// The settings for bundling.
#[derive(Clone, Debug, PartialEq)]
pub struct Bundling {
    /// The folder of the pages.
    pub input: PathBuf,
    /// The folder that the files will lie in.
    pub output: PathBuf,
    /// Without esbuild, the bundles are empty files and no error. A check of translations should
    /// not need it.
    pub is_optional: bool,
    /// The program to run. Without one, it is looked for in `node_modules` and on the `PATH`.
    pub esbuild: Option<PathBuf>,
    /// Makes source maps, and does not minify.
    pub is_development: bool,
    /// Where the site is published, which decides where a URL such as `/img/a.png` leads.
    pub base_url: Option<BaseUrl>,
}

/// What bundling has made.
#[derive(Default)]
pub struct Bundled {
    pub files: Files,
    /// How many builds succeeded.
    pub builds: usize,
    /// The files that those builds read.
    pub inputs: BTreeSet<PathBuf>,
}

impl Bundling {
    /// Builds each entry once, however many pages name it.
    pub fn make(&self, requests: Vec<BundleRequest>, problems: &mut Diagnostics) -> Bundled {
        let plan = request::plan(requests, problems);
        let esbuild = Esbuild::find(self.esbuild.as_deref(), &self.input);
        if self.is_optional && !plan.is_empty() && !esbuild.is_installed() {
            return placeholders(&plan);
        }

        let results = problems.par_map(&plan, |planned, problems| {
            let mut bundle = self.build(&esbuild, planned, problems)?;
            self.mend_urls(&mut bundle, planned.first.build.format);

            let files = distribute(&bundle, planned, &self.output, problems);
            Ok::<_, Reported>((files, bundle.inputs))
        });

        let mut bundled = Bundled::default();
        for result in results {
            let Ok((files, inputs)) = result else {
                continue;
            };
            bundled.files.extend(files);
            bundled.inputs.extend(inputs);
            bundled.builds += 1;
        }
        bundled
    }

    fn mend_urls(&self, bundle: &mut Bundle, format: ScriptFormat) {
        if let Some(script) = &mut bundle.script {
            script.code = urls::in_script(&script.code, &bundle.assets, format);
        }

        if let Some(style) = &mut bundle.style {
            style.code = urls::in_style(&style.code, &bundle.assets);
            if let Some(base_url) = &self.base_url {
                style.code = urls::below_base(&style.code, base_url, &self.input);
            }
        }
    }

    /// Runs esbuild. Its errors and warnings point at the first tag that asks for the build.
    fn build(
        &self,
        esbuild: &Esbuild,
        planned: &PlannedBuild,
        problems: &mut Diagnostics,
    ) -> Result<Bundle, Reported> {
        let build = &planned.first.build;
        let place = &planned.first.place;

        let format = match build.format {
            ScriptFormat::Module => "esm",
            ScriptFormat::Iife => "iife",
        };
        let options = [
            format!("--format={format}"),
            format!("--target={}", build.target),
        ];
        let result = esbuild.bundle(&build.entry, &options, self.is_development);
        let bundle = problems.record(result.map_err(|error| error.place(place.clone())))?;

        if !bundle.warnings.is_empty() {
            let warning = Diagnostic::warning("esbuild has warnings").place(place.clone());
            problems.push(warning.hint(&bundle.warnings));
        }
        Ok(bundle)
    }
}

/// An empty file in the place of each script.
fn placeholders(plan: &[PlannedBuild]) -> Bundled {
    let mut bundled = Bundled::default();
    for request in plan.iter().flat_map(PlannedBuild::requests) {
        bundled.files.insert(request.script.clone(), Vec::new());
    }
    bundled
}

/// The files of a bundle, at all the places that its tags ask for.
fn distribute(
    bundle: &Bundle,
    planned: &PlannedBuild,
    output: &Path,
    problems: &mut Diagnostics,
) -> Files {
    let mut files = Files::new();
    for request in planned.requests() {
        if let Some(script) = &bundle.script {
            files.extend(files_at(&request.script, script, &bundle.assets, output));
        }
        if let Some(style) = &bundle.style
            && let Some(path) = style_path(request, problems)
        {
            files.extend(files_at(&path, style, &bundle.assets, output));
        }
    }
    files
}

/// Where the CSS that an entry imports goes: where the tag says, or else beside the script.
fn style_path(request: &BundleRequest, warnings: &mut Diagnostics) -> Option<SitePath> {
    if let Some(path) = &request.style {
        return Some(path.clone());
    }

    let script = request.script.as_str();
    let stem = match script.rsplit_once('.') {
        Some((stem, _)) => stem,
        None => script,
    };
    let Ok(path) = format!("{stem}.css").parse::<SitePath>() else {
        return None;
    };

    let warning = Diagnostic::warning(format!("the entry imports CSS, which goes to {path}"))
        .place(request.place.clone());
    warnings.push(warning.hint("name its place with data-bob-style-dist"));
    Some(path)
}

/// A script or a style sheet at `path`. Its assets and its source map go beside it, since it refers
/// to them by bare names.
fn files_at(path: &SitePath, product: &Product, assets: &[Asset], output: &Path) -> Files {
    let mut files = Files::new();
    for asset in assets {
        if product.code.contains(&*links::encode(&asset.name))
            && let Ok(name) = asset.name.parse::<SitePath>()
        {
            files.insert(name.below(path.folder()), asset.content.clone());
        }
    }

    let mut code = product.code.clone();
    if let Some(map) = product.map_in(&output.join(path.folder()))
        && let Ok(map_path) = format!("{path}.map").parse()
    {
        // This last line leads a browser to the source map.
        let name = links::encode(path.name());
        if product.is_style {
            code += &format!("/*# sourceMappingURL={name}.map */\n");
        } else {
            code += &format!("//# sourceMappingURL={name}.map\n");
        }
        files.insert(map_path, map);
    }
    files.insert(path.clone(), code.into_bytes());
    files
}
