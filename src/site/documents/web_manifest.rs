//! Finds the fields of a web app manifest.

use super::field::{Base, Field, Notation, Role};
use crate::base::json::{JsonString, Step};

/// A JSON file with any of these members is a manifest, whatever its name.
pub const TELLING_MEMBERS: [&str; 4] = ["start_url", "short_name", "icons", "display"];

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

fn role_of(string: &JsonString) -> Option<Role> {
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
        | [.., "icons" | "screenshots", "label"] => Some(Role::Text),
        ["start_url"]
        | ["shortcuts" | "protocol_handlers", "url"]
        | ["share_target" | "file_handlers", "action"]
        | ["note_taking", "new_note_url"] => Some(Role::Link),
        [.., "icons" | "screenshots" | "serviceworker", "src"] | ["icons_localized", .., "src"] => {
            Some(Role::File)
        }
        ["scope"] => Some(Role::Folder),
        ["lang"] => Some(Role::Language),
        ["dir"] => Some(Role::Direction),
        _ => None,
    }
}
