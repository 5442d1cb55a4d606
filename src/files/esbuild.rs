//! Runs esbuild in a scratch folder and collects what it makes.
//!
//! esbuild never writes into the site. Its results come back in memory, so that they go through
//! the same checks as any other output.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::path::{relative_to, resolved};
use super::walk::list;
use crate::base::diagnostic::{Diagnostic, Result};

const PROGRAM: &str = if cfg!(windows) {
    "esbuild.cmd"
} else {
    "esbuild"
};

/// What esbuild is told to call its results, before their extension.
const OUTPUT_NAME: &str = "bundle";

/// The extensions of the files that code may refer to, and that are copied beside it.
const ASSET_TYPES: [&str; 17] = [
    "woff", "woff2", "ttf", "otf", "eot", "svg", "png", "apng", "jpg", "jpeg", "gif", "webp",
    "avif", "ico", "cur", "bmp", "wasm",
];

const INSTALL_HINT: &str = "install it with `npm install --save-dev esbuild`, or name it with --esbuild PATH or BOB_ESBUILD";

/// The esbuild program that a site is bundled with.
pub struct Esbuild {
    program: PathBuf,
    /// Where it runs, so that its messages and comments name files as the user does.
    folder: PathBuf,
}

/// All that esbuild made from one entry file.
pub struct Bundle {
    pub script: Option<Product>,
    pub style: Option<Product>,
    /// Fonts and images, by the names under which the code refers to them.
    pub assets: Vec<(String, Vec<u8>)>,
    /// What esbuild printed. It is empty if all was well.
    pub warnings: String,
}

/// A script or a style sheet.
pub struct Product {
    pub code: Vec<u8>,
    source_map: Option<serde_json::Value>,
    /// The folder that the `sources` of the source map are relative to.
    made_in: PathBuf,
}

impl Esbuild {
    /// Takes the `given` program, else the one in the nearest `node_modules/.bin`, else whatever
    /// `PATH` has.
    pub fn find(given: Option<&Path>, input: &Path) -> Self {
        let folder = resolved(input);
        let current = resolved(Path::new("."));

        let program = match given {
            // A path must not depend on the folder that esbuild runs in.
            Some(path) if path.components().count() > 1 || path.is_file() => current.join(path),
            Some(bare_name) => bare_name.to_owned(),
            None => installed_above(&folder)
                .or_else(|| installed_above(&current))
                .unwrap_or_else(|| PROGRAM.into()),
        };
        Self { program, folder }
    }

    /// Bundles `entry` with all that it imports. For development the code gets a source map, and
    /// otherwise it is minified. `options` are passed on to esbuild.
    pub fn bundle(&self, entry: &Path, options: &[String], is_development: bool) -> Result<Bundle> {
        entry
            .metadata()
            .map_err(|error| Diagnostic::io("read the entry", entry, &error))?;

        let scratch = tempfile::tempdir()
            .map_err(|error| Diagnostic::io("create a folder in", &std::env::temp_dir(), &error))?;
        let made_in = resolved(scratch.path());

        let mut command = self.command(entry, &made_in, is_development);
        command.args(options);
        let warnings = self.run(command, entry)?;

        Ok(Bundle {
            script: Product::read(&made_in, "js"),
            style: Product::read(&made_in, "css"),
            assets: read_assets(&made_in)?,
            warnings,
        })
    }

    fn command(&self, entry: &Path, output_folder: &Path, is_development: bool) -> Command {
        // With a name before it, no path can be taken for an option.
        let mut entry_argument = OsString::from(format!("{OUTPUT_NAME}="));
        entry_argument.push(resolved(entry));
        let mut output_argument = OsString::from("--outdir=");
        output_argument.push(output_folder);

        let mode = if is_development {
            "--sourcemap=external"
        } else {
            "--minify"
        };

        let mut command = Command::new(&self.program);
        command
            .current_dir(&self.folder)
            .args([entry_argument, output_argument])
            .args(["--bundle", "--log-level=warning", "--color=false", mode])
            .args(ASSET_TYPES.map(|extension| format!("--loader:.{extension}=file")))
            .stdin(Stdio::null());
        command
    }

    /// Runs esbuild, and returns its warnings.
    fn run(&self, mut command: Command, entry: &Path) -> Result<String> {
        let output = command.output().map_err(|error| {
            let program = self.program.display();
            Diagnostic::error(format!("cannot run {program}: {error}")).hint(INSTALL_HINT)
        })?;

        let printed = String::from_utf8_lossy(&output.stderr);
        let mut messages = printed.trim();
        if output.status.success() {
            return Ok(messages.to_owned());
        }

        // The npm wrapper adds a stack trace of its own.
        if let Some((before_trace, _)) = messages.split_once("\nnode:") {
            messages = before_trace.trim();
        }
        let cause = format!("esbuild cannot bundle {}", entry.display());
        Err(Diagnostic::error(cause).hint(messages))
    }
}

impl Product {
    /// The result with this extension, if esbuild made one.
    fn read(made_in: &Path, extension: &str) -> Option<Self> {
        let code = fs::read(made_in.join(format!("{OUTPUT_NAME}.{extension}"))).ok()?;

        let map_path = made_in.join(format!("{OUTPUT_NAME}.{extension}.map"));
        let source_map = match fs::read(map_path) {
            Ok(json) => serde_json::from_slice(&json).ok(),
            Err(_) => None,
        };

        Some(Self {
            code,
            source_map,
            made_in: made_in.to_owned(),
        })
    }

    /// Its source map, if it has one, with the paths in it made to start at `folder`.
    pub fn map_in(&self, folder: &Path) -> Option<Vec<u8>> {
        let mut map = self.source_map.clone()?;
        let folder = resolved(folder);

        for source in map.get_mut("sources")?.as_array_mut()? {
            let real = resolved(&self.made_in.join(source.as_str()?));
            let relative = relative_to(&real, &folder);
            *source = relative.to_string_lossy().replace('\\', "/").into();
        }
        Some(map.to_string().into_bytes())
    }
}

/// The esbuild that npm installed in `folder`, or in the nearest folder above it.
fn installed_above(folder: &Path) -> Option<PathBuf> {
    folder
        .ancestors()
        .map(|above| above.join("node_modules/.bin").join(PROGRAM))
        .find(|program| program.is_file())
}

fn read_assets(made_in: &Path) -> Result<Vec<(String, Vec<u8>)>> {
    let mut assets = Vec::new();
    for path in list(made_in, &ASSET_TYPES)? {
        if let Some(name) = path.file_name().and_then(|name| name.to_str())
            && let Ok(content) = fs::read(&path)
        {
            assets.push((name.to_owned(), content));
        }
    }
    Ok(assets)
}
