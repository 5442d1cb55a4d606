//! Gets the settings for a command, and asks for the folders that it cannot do without.
//!
//! The settings themselves are listed in `settings/mod.rs`. With a settings file, every
//! folder has a default. Without one, the original Bob's rules hold: `--input` is required, and the
//! language files lie in that folder.

use std::path::{Path, PathBuf};

use clap::CommandFactory;
use clap::error::ErrorKind;

use super::args::Args;
use super::args::shared::SiteFlags;
use super::stop::{Result, Stop};
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::settings::{Flags, Origin, Resolved, Row, Settings, SettingsFile};

/// Combines the flags with the variables, and with the file that `--config` names or the nearest.
pub fn resolve(
    config: Option<&Path>,
    flags: Flags,
    problems: &mut Diagnostics,
) -> Result<Resolved<Settings>> {
    let path = match config {
        Some(path) => Some(path.to_owned()),
        None => SettingsFile::find()?,
    };
    let file = match path {
        Some(path) => Some(SettingsFile::read(path, problems)?),
        None => None,
    };
    Ok(Settings::resolve(file, &flags, problems))
}

/// The settings, if nothing is wrong in them.
pub fn load(config: Option<&Path>, flags: Flags, problems: &mut Diagnostics) -> Result<Settings> {
    let resolved = resolve(config, flags, problems)?;

    // The file may have had an error that did not keep it from being read.
    problems.require_no_errors().map_err(Stop::Failed)?;
    resolved.settings.map_err(Stop::Failed)
}

/// The settings for a command that reads the pages in `source`.
pub fn for_pages(
    config: Option<&Path>,
    flags: Flags,
    problems: &mut Diagnostics,
) -> Result<Settings> {
    let mut settings = load(config, flags, problems)?;

    if settings.file.is_none() {
        if settings.origin.source == Origin::Default {
            return Err(missing_folder("--input"));
        }
        if settings.origin.data == Origin::Default {
            settings.data = settings.source.clone();
        }
    }
    Ok(settings)
}

/// The settings for `build` and `serve`, which always have an output folder.
pub fn for_site(
    config: Option<&Path>,
    flags: &SiteFlags,
    problems: &mut Diagnostics,
) -> Result<Settings> {
    let mut settings = for_pages(config, flags.settings(), problems)?;
    settings.output = Some(settings.output().to_owned());
    settings.is_development = flags.bundling.development;

    // A site need not have languages yet, but a folder that was just typed is likely misspelt.
    if settings.origin.data == Origin::Flag && !settings.data.exists() {
        let error = Diagnostic::error(format!("there is no folder {}", settings.data.display()));
        return Err(error.hint("check --data-files").into());
    }
    Ok(settings)
}

/// The folder, or the usage error that asks for it by `flag`.
pub fn require(folder: Option<&Path>, flag: &str) -> Result<PathBuf> {
    match folder {
        Some(folder) => Ok(folder.to_owned()),
        None => Err(missing_folder(flag)),
    }
}

fn missing_folder(flag: &str) -> Stop {
    let message = format!(
        "{flag} <DIR> is required, as there is no bob.yaml here or above (`bob init` writes one)"
    );
    Stop::Usage(Args::command().error(ErrorKind::MissingRequiredArgument, message))
}

/// The table of `bob config`: each key, its value, and where that comes from.
pub fn table(rows: &[Row]) -> String {
    let mut key_width = 0;
    let mut value_width = 0;
    for row in rows {
        key_width = key_width.max(row.key.len());
        value_width = value_width.max(shown_value(row).chars().count());
    }

    let mut table = String::new();
    for row in rows {
        let Row { key, origin, .. } = row;
        let value = shown_value(row);
        table += &format!("{key:<key_width$}  {value:<value_width$}  {origin}\n");
    }
    table
}

fn shown_value(row: &Row) -> &str {
    if row.value.is_empty() {
        "(not set)"
    } else {
        &row.value
    }
}
