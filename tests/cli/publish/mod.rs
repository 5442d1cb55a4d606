//! Whole sites that must be fit to publish as they are built.

mod after_init;
mod apache;
mod documents;
mod hosting;
mod layout;
mod policy;
mod right_to_left;
mod search_engines;
mod switcher;
mod urls;

use crate::harness::*;

const PUBLISHED: &str = "base_url: https://kiln.example/\n";
const HOME: &str = "<html lang=\"en\"><head><title>Kiln</title></head><body>\
                    <a href=\"/care/\">Care</a><footer>Open daily</footer></body></html>";
const CARE: &str =
    "<html lang=\"en\"><head><title>Care</title></head><body><p>Rinse by hand.</p></body></html>";

/// Builds a project, and fails on any warning but that of untranslated text.
#[track_caller]
fn build(folder: &Folder) {
    let printed = folder.exits(0, "build");
    for line in printed
        .stderr
        .lines()
        .filter(|line| line.starts_with("warning"))
    {
        assert_has(line, &["untranslated"]);
    }
}

#[track_caller]
fn built(settings: &str, languages: &str, files: &[(&str, &str)]) -> Folder {
    let folder = Folder::project(settings, files).with_languages(languages);
    build(&folder);
    folder
}
