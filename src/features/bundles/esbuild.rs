//! Runs esbuild in a scratch folder and collects what it makes.
//!
//! esbuild never writes into the site. Its results come back in memory, so that they go through
//! the same checks as any other output.
//!
//! Two rules cannot be put to esbuild beforehand: that an extension counts in any letter case, and
//! that a URL from the site's root is no file to bundle (`--external:/*` would match every path on
//! the disk). So when it fails on such a file or URL, it runs again with an option for that one.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde::Deserialize;
use url::Url;

use crate::base::diagnostic::{Diagnostic, Result};
use crate::files::{Program, list, relative_to, resolved, resolved_for_program, scratch_folder};

/// What esbuild is told to call its results, before their extension.
const OUTPUT_NAME: &str = "bundle";

/// The file in which esbuild lists what it has read.
const METAFILE_NAME: &str = "metafile.json";

/// The extensions of the files that code may refer to, and that are copied beside it.
const ASSET_TYPES: [&str; 17] = [
    "woff", "woff2", "ttf", "otf", "eot", "svg", "png", "apng", "jpg", "jpeg", "gif", "webp",
    "avif", "ico", "cur", "bmp", "wasm",
];

const INSTALL_HINT: &str = "install it with `npm install --save-dev esbuild`, or name it with --esbuild PATH or BOB_ESBUILD";

/// The esbuild program that a site is bundled with.
pub struct Esbuild(Program);

/// All that esbuild made from one entry file.
pub struct Bundle {
    pub script: Option<Product>,
    pub style: Option<Product>,
    pub assets: Vec<Asset>,
    /// The entry and all that it imports.
    pub inputs: Vec<PathBuf>,
    /// What esbuild printed. It is empty if all was well.
    pub warnings: String,
}

/// A font or an image that the code refers to.
pub struct Asset {
    /// The name of the file, with a hash of its content in it.
    pub name: String,
    pub content: Vec<u8>,
}

/// A script or a style sheet.
pub struct Product {
    pub code: String,
    pub is_style: bool,
    source_map: Option<serde_json::Value>,
    /// The folder that the `sources` of the source map are relative to.
    made_in: PathBuf,
}

/// esbuild's account of a build.
#[derive(Default, Deserialize)]
struct Metafile {
    /// By their paths from the folder that esbuild ran in.
    inputs: BTreeMap<String, Input>,
}

/// A file that esbuild has read.
#[derive(Deserialize)]
struct Input {
    imports: Vec<Import>,
}

/// A reference from an input to another file.
#[derive(Deserialize)]
struct Import {
    path: String,
    kind: String,
    /// It stays in the code as it is.
    #[serde(default)]
    external: bool,
}

impl Esbuild {
    /// See [`Program::find`].
    pub fn find(given: Option<&Path>, input: &Path) -> Self {
        Self(Program::find("esbuild", given, input))
    }

    pub fn is_installed(&self) -> bool {
        let mut command = self.0.command();
        command.arg("--version");
        self.0.run(command).is_ok()
    }

    /// Bundles `entry` with all that it imports. For development the code gets a source map, and
    /// otherwise it is minified. `options` are passed on to esbuild.
    pub fn bundle(&self, entry: &Path, options: &[String], is_development: bool) -> Result<Bundle> {
        entry
            .metadata()
            .map_err(|error| Diagnostic::io("read the entry", entry, &error))?;

        let scratch = scratch_folder()?;
        let made_in = resolved_for_program(scratch.path());

        let mut remedies = BTreeSet::new();
        let warnings = loop {
            let mut command = self.command(entry, &made_in, is_development);
            command.args(options).args(&remedies);
            let ending = self
                .0
                .run(command)
                .map_err(|error| error.hint(INSTALL_HINT))?;
            if ending.has_succeeded {
                break ending.messages;
            }

            let known = remedies.len();
            remedies.extend(ending.messages.lines().filter_map(remedy));
            if remedies.len() == known {
                return Err(cannot_bundle(entry, &ending.messages));
            }
        };

        let metafile = Metafile::read(&made_in);
        metafile.refuse_scripts_importing(&remedies, entry)?;

        Ok(Bundle {
            script: Product::read(&made_in, "js"),
            style: Product::read(&made_in, "css"),
            assets: read_assets(&made_in)?,
            inputs: metafile.files(&self.0.folder),
            warnings,
        })
    }

    fn command(&self, entry: &Path, output_folder: &Path, is_development: bool) -> Command {
        // With a name before it, no path can be taken for an option.
        let mut entry_argument = OsString::from(format!("{OUTPUT_NAME}="));
        entry_argument.push(resolved_for_program(entry));
        let mut output_argument = OsString::from("--outdir=");
        output_argument.push(output_folder);
        let mut metafile_argument = OsString::from("--metafile=");
        metafile_argument.push(output_folder.join(METAFILE_NAME));

        let mode = if is_development {
            "--sourcemap=external"
        } else {
            "--minify"
        };

        let mut command = self.0.command();
        command
            .args([entry_argument, output_argument, metafile_argument])
            .args(["--bundle", mode])
            .args(["--log-level=warning", "--log-limit=0", "--color=false"])
            .args(ASSET_TYPES.map(|extension| format!("--loader:.{extension}=file")));
        command
    }
}

/// The option that does away with the error on this line of esbuild's messages, if one does.
fn remedy(line: &str) -> Option<String> {
    let (_, error) = line.split_once("[ERROR] ")?;

    if let Some(rest) = error.strip_prefix("No loader is configured for \".") {
        let (extension, _) = rest.split_once('"')?;
        let lower_case = extension.to_ascii_lowercase();
        if ASSET_TYPES.contains(&lower_case.as_str()) {
            return Some(format!("--loader:.{extension}=file"));
        }
    }

    let quoted = error.strip_prefix("Could not resolve ")?;
    let url: String = serde_json::from_str(quoted).ok()?;
    // esbuild would take a star for a wildcard.
    if url.starts_with('/') && !url.contains('*') {
        return Some(external_option(&url));
    }
    None
}

fn external_option(url: &str) -> String {
    format!("--external:{url}")
}

fn cannot_bundle(entry: &Path, reason: &str) -> Diagnostic {
    Diagnostic::error(format!("esbuild cannot bundle {}", entry.display())).hint(reason)
}

impl Metafile {
    /// It is empty if the program wrote none.
    fn read(made_in: &Path) -> Self {
        let json = fs::read(made_in.join(METAFILE_NAME)).unwrap_or_default();
        serde_json::from_slice(&json).unwrap_or_default()
    }

    /// Only a style sheet may keep a URL from the root. A script would fail in the browser.
    fn refuse_scripts_importing(&self, remedies: &BTreeSet<String>, entry: &Path) -> Result<()> {
        for (file, input) in &self.inputs {
            for import in &input.imports {
                let url = &import.path;
                let is_in_style = ["url-token", "import-rule"].contains(&import.kind.as_str());

                if import.external && !is_in_style && remedies.contains(&external_option(url)) {
                    let reason = format!(
                        "Could not resolve \"{url}\" in {file}; write a path that starts from that file"
                    );
                    return Err(cannot_bundle(entry, &reason));
                }
            }
        }
        Ok(())
    }

    /// The inputs that are files. Others are data URLs, or modules that a package has disabled.
    fn files(&self, folder: &Path) -> Vec<PathBuf> {
        let mut files = Vec::new();
        for name in self.inputs.keys() {
            // The name keeps the query of a URL such as `icons.woff2?v=3`.
            let without_query = name.split(['?', '#']).next().unwrap_or(name);
            let candidates = [folder.join(name), folder.join(without_query)];

            if let Some(file) = candidates.iter().find(|file| file.is_file()) {
                files.push(resolved(file));
            }
        }
        files
    }
}

impl Product {
    /// The result with this extension, if esbuild made one.
    fn read(made_in: &Path, extension: &str) -> Option<Self> {
        let code = fs::read(made_in.join(format!("{OUTPUT_NAME}.{extension}"))).ok()?;
        let code = String::from_utf8_lossy(&code).into_owned();

        let map_path = made_in.join(format!("{OUTPUT_NAME}.{extension}.map"));
        let source_map = match fs::read(map_path) {
            Ok(json) => serde_json::from_slice(&json).ok(),
            Err(_) => None,
        };

        Some(Self {
            code,
            is_style: extension == "css",
            source_map,
            made_in: made_in.to_owned(),
        })
    }

    /// Its source map, if it has one, with the paths in it made to start at `folder`.
    pub fn map_in(&self, folder: &Path) -> Option<Vec<u8>> {
        let mut map = self.source_map.clone()?;
        let folder = resolved(folder);

        for source in map.get_mut("sources")?.as_array_mut()? {
            let real = resolved(&self.file_of(source.as_str()?));
            let relative = relative_to(&real, &folder);
            *source = relative.to_string_lossy().replace('\\', "/").into();
        }
        Some(map.to_string().into_bytes())
    }

    /// The file that an item of `sources` names. No relative path leads to another drive of
    /// Windows, so a file there has a URL.
    fn file_of(&self, source: &str) -> PathBuf {
        if source.starts_with("file:")
            && let Ok(url) = Url::parse(source)
            && let Ok(file) = url.to_file_path()
        {
            return file;
        }
        self.made_in.join(source)
    }
}

fn read_assets(made_in: &Path) -> Result<Vec<Asset>> {
    let mut assets = Vec::new();
    for path in list(made_in, &ASSET_TYPES)? {
        if let Some(name) = path.file_name().and_then(|name| name.to_str())
            && let Ok(content) = fs::read(&path)
        {
            let name = name.to_owned();
            assets.push(Asset { name, content });
        }
    }
    Ok(assets)
}
