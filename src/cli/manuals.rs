//! Completions, man pages and a JSON Schema, made from the definitions of arguments and settings.

use std::path::Path;

use anyhow::{Context, Result};
use clap::CommandFactory;
use clap_complete::Shell;

use super::args::Args;
use crate::commands::Outcome;
use crate::settings;

pub fn completions(shell: Shell) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Args::command(), "bob", &mut script);

    Outcome {
        output: Some(script),
        ..Outcome::default()
    }
}

pub fn man_pages(folder: &Path) -> Result<Outcome> {
    std::fs::create_dir_all(folder)
        .and_then(|()| clap_mangen::generate_to(Args::command(), folder))
        .with_context(|| format!("cannot write man pages to {}", folder.display()))?;

    let summary = format!("Wrote the man pages to {}", folder.display());
    Ok(Outcome::new(summary))
}

pub fn settings_schema() -> Outcome {
    let json = format!("{:#}\n", settings::json_schema());

    Outcome {
        output: Some(json.into_bytes()),
        ..Outcome::default()
    }
}
