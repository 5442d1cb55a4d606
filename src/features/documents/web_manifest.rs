//! Finds the fields of a web app manifest.

use serde_json::{Map, Value};

use super::field::{Base, Field, FieldKind, Notation};
use crate::base::json::{JsonString, Step};
use crate::files::SitePath;

/// A JSON file with any of these members is a manifest, whatever its name.
const TELLING_MEMBERS: [&str; 4] = ["start_url", "short_name", "icons", "display"];

/// Other files have these members too, but then not these alone.
const COMMON_MEMBERS: [&str; 8] = [
    "name",
    "description",
    "id",
    "lang",
    "dir",
    "scope",
    "theme_color",
    "background_color",
];

pub fn is_manifest(path: &SitePath, members: &Map<String, Value>) -> bool {
    path.name().contains("manifest")
        || TELLING_MEMBERS
            .iter()
            .any(|name| members.contains_key(*name))
        || members
            .keys()
            .all(|name| COMMON_MEMBERS.contains(&name.as_str()))
}

pub fn fields(strings: Vec<JsonString>) -> Vec<Field> {
    let mut fields = Vec::new();

    for string in strings {
        if let Some(role) = role_of(&string) {
            fields.push(Field {
                span: string.span,
                value: string.value,
                role,
                notation: Notation::Json,
                base: Base::Document,
            });
        }
    }
    fields
}

fn role_of(string: &JsonString) -> Option<FieldKind> {
    let mut keys = Vec::new();
    for step in &string.path {
        if let Step::Key(key) = step {
            keys.push(key.as_str());
        }
    }

    match keys.as_slice() {
        ["name" | "short_name" | "description"]
        | [
            "shortcuts" | "file_handlers" | "widgets",
            "name" | "short_name" | "description",
        ]
        | [.., "icons" | "screenshots", "label"] => Some(FieldKind::Text),
        ["start_url"]
        | ["shortcuts" | "protocol_handlers", "url"]
        | ["share_target" | "file_handlers", "action"]
        | ["note_taking", "new_note_url"] => Some(FieldKind::Link),
        [.., "icons" | "screenshots" | "serviceworker", "src"] | ["icons_localized", .., "src"] => {
            Some(FieldKind::File)
        }
        ["scope"] => Some(FieldKind::Folder),
        ["lang"] => Some(FieldKind::Language),
        ["dir"] => Some(FieldKind::Direction),
        _ => None,
    }
}
