//! Runs esbuild in a scratch folder and collects what it makes.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::path::{relative_to, resolved};
use crate::base::diagnostic::{Diagnostic, Result};

const PROGRAM: &str = if cfg!(windows) {
    "esbuild.cmd"
} else {
    "esbuild"
};
const NAME: &str = "bundle";
const ASSET_TYPES: [&str; 17] = [
    "woff", "woff2", "ttf", "otf", "eot", "svg", "png", "apng", "jpg", "jpeg", "gif", "webp",
    "avif", "ico", "cur", "bmp", "wasm",
];
const INSTALL: &str = "install it with `npm install --save-dev esbuild`, or name it with --esbuild PATH or BOB_ESBUILD";

pub struct Esbuild {
    program: PathBuf,
    /// Where it runs, so that its messages and comments name files as the user does.
    folder: PathBuf,
}

/// A script or a style sheet.
pub struct Product {
    pub code: Vec<u8>,
    map: Option<serde_json::Value>,
    /// What the map's `sources` are relative to.
    made_in: PathBuf,
}

pub struct Bundle {
    pub script: Option<Product>,
    pub style: Option<Product>,
    /// Fonts and images, by the names under which the code refers to them.
    pub assets: Vec<(String, Vec<u8>)>,
    pub warnings: String,
}

impl Product {
    /// Its source map, for when it lies in `folder`.
    pub fn map_in(&self, folder: &Path) -> Option<Vec<u8>> {
        let (mut map, folder) = (self.map.clone()?, resolved(folder));
        for source in map.get_mut("sources")?.as_array_mut()? {
            let path = relative_to(&resolved(&self.made_in.join(source.as_str()?)), &folder);
            *source = path.to_string_lossy().replace('\\', "/").into();
        }
        Some(map.to_string().into_bytes())
    }
}

impl Esbuild {
    /// `given`, else the nearest `node_modules/.bin`, else whatever `PATH` has.
    pub fn find(given: Option<&Path>, input: &Path) -> Self {
        let (folder, here) = (resolved(input), resolved(Path::new(".")));
        let nearest = || {
            folder
                .ancestors()
                .chain(here.ancestors())
                .map(|above| above.join("node_modules/.bin").join(PROGRAM))
                .find(|path| path.is_file())
        };
        // A bare name is looked up; a path must not depend on the folder that esbuild runs in.
        let given = given.map(|path| {
            if path.components().count() > 1 || path.is_file() {
                here.join(path)
            } else {
                path.to_owned()
            }
        });
        Self {
            program: given.or_else(nearest).unwrap_or_else(|| PROGRAM.into()),
            folder,
        }
    }

    pub fn bundle(&self, entry: &Path, options: &[String], is_development: bool) -> Result<Bundle> {
        entry
            .metadata()
            .map_err(|error| Diagnostic::io("read the entry", entry, &error))?;
        let scratch = tempfile::tempdir()
            .map_err(|error| Diagnostic::io("create a folder in", &std::env::temp_dir(), &error))?;
        let made_in = resolved(scratch.path());
        // With a name before it, no path can be taken for an option.
        let argument =
            |name: &str, path: &Path| OsString::from_iter([name.as_ref(), path.as_os_str()]);
        let output = Command::new(&self.program)
            .current_dir(&self.folder)
            .args([
                argument(&format!("{NAME}="), &resolved(entry)),
                argument("--outdir=", &made_in),
            ])
            .args(["--bundle", "--log-level=warning", "--color=false"])
            .arg(if is_development {
                "--sourcemap=external"
            } else {
                "--minify"
            })
            .args(ASSET_TYPES.map(|extension| format!("--loader:.{extension}=file")))
            .args(options)
            .stdin(Stdio::null())
            .output()
            .map_err(|error| {
                Diagnostic::error(format!("cannot run {}: {error}", self.program.display()))
                    .hint(INSTALL)
            })?;
        let messages = String::from_utf8_lossy(&output.stderr).trim().to_owned();
        if !output.status.success() {
            // The npm wrapper adds a stack trace of its own.
            let messages = messages.split("\nnode:").next().unwrap_or_default().trim();
            return Err(
                Diagnostic::error(format!("esbuild cannot bundle {}", entry.display()))
                    .hint(messages),
            );
        }
        let read = |name: &str| std::fs::read(made_in.join(name)).ok();
        let product = |extension: &str| {
            let map = read(&format!("{NAME}.{extension}.map"))
                .and_then(|map| serde_json::from_slice(&map).ok());
            Some(Product {
                code: read(&format!("{NAME}.{extension}"))?,
                map,
                made_in: made_in.clone(),
            })
        };
        let assets = super::walk::list(&made_in, &ASSET_TYPES)?
            .into_iter()
            .filter_map(|path| {
                let name = path.file_name()?.to_str()?;
                Some((name.to_owned(), read(name)?))
            });
        Ok(Bundle {
            script: product("js"),
            style: product("css"),
            assets: assets.collect(),
            warnings: messages,
        })
    }
}
