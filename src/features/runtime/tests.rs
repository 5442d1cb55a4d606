//! The size of the script, and the Rust side of the cases that both sides have to agree on.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use serde::Deserialize;

use super::files::SCRIPT;
use crate::base::diagnostic::Diagnostics;
use crate::base::source::SourceFile;
use crate::template::{Extraction, Template};

#[test]
fn the_script_is_under_eight_kilobytes_gzipped_and_evaluates_no_text() {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(SCRIPT.as_bytes()).unwrap();
    let size = encoder.finish().unwrap().len();

    assert!(size < 8000, "{size} bytes");
    for sink in ["eval", "Function(", "innerHTML", "insertAdjacentHTML"] {
        assert!(!SCRIPT.contains(sink), "{sink}");
    }
}

/// Cases with the same settings. The browser's side is in `tests/cli/runtime/sentences.rs`.
#[derive(Deserialize)]
struct Group {
    #[serde(default)]
    settings: GroupSettings,
    cases: Vec<Case>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct GroupSettings {
    segments: Option<String>,
    code_placeholders: bool,
    skip: Vec<String>,
    attributes: Vec<String>,
}

#[derive(Deserialize)]
struct Case {
    html: String,
    messages: Vec<String>,
}

fn extraction(settings: &GroupSettings) -> Extraction {
    let segments = settings.segments.as_deref().unwrap_or("sentence");
    let skip = settings.skip.iter().map(|text| text.parse().unwrap());
    let attributes = settings.attributes.iter().map(|text| text.parse().unwrap());

    Extraction {
        segments: segments.parse().unwrap(),
        code_placeholders: settings.code_placeholders,
        skip: skip.collect(),
        attributes: attributes.collect(),
        ..Extraction::default()
    }
}

#[test]
fn pages_are_cut_as_the_shared_cases_say() {
    let cases = include_str!("../../../fixtures/sentences.yaml");
    let groups: Vec<Group> = serde_yaml::from_str(cases).unwrap();

    for group in groups {
        let extraction = extraction(&group.settings);
        for mut case in group.cases {
            let file = SourceFile::new("a.html", format!("<div>{}</div>", case.html));
            let problems = &mut Diagnostics::default();
            let template = Template::compile(file, Some(&extraction), problems).unwrap();

            let mut found = Vec::new();
            for entry in template.entries() {
                if entry.is_needed(&[]) {
                    found.push(entry.source());
                }
            }
            found.sort_unstable();
            case.messages.sort_unstable();
            assert_eq!(found, case.messages, "{}", case.html);
        }
    }
}
