//! What spares translators work: `ask_once`, `inherit`, and numbers and links that change.

mod ask_once;
mod inherit;
mod links;
mod numbers;

use crate::harness::*;

const GERMAN: &str = "languages/de.yaml";

/// The figures of the first language that a check reports.
fn figures(folder: &Folder, flags: &str) -> serde_json::Value {
    let printed = folder.exits(0, &format!("data check --format json {flags}"));
    let report: serde_json::Value = serde_json::from_str(&printed.stdout).unwrap();
    report["languages"][0].clone()
}
