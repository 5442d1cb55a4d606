//! The prose of JSON-LD, which describes a page to search engines.
//!
//! ```text
//! <script type="application/ld+json">{"@type": "Article", "headline": "Glazing"}</script>
//! ```
//!
//! Each string of prose is an ordinary message with its own byte range, so the rest of the script
//! stays as it is written. `schema` says which strings are prose.

use rustc_hash::FxHashMap;

use super::binding::Rule;
use super::embedded;
use super::occurrence::{Container, OccurrenceKey, Status, UNNAMED};
use super::page::AnnotatedPage;
use super::schema::{self, PropertyOwner};
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::json::{self, JsonString, Step};
use crate::base::source::Span;
use crate::catalog::Entry;
use crate::html::Element;
use crate::message::{Message, Roles, Spacing};

/// The unnamed occurrences in the scripts that record [`Rule::Prose`], or with `offers_all` in all.
pub fn occurrences<'d>(
    page: &AnnotatedPage<'d>,
    roles: &Roles,
    offers_all: bool,
    problems: &mut Diagnostics,
) -> Vec<OccurrenceKey<'d>> {
    let mut found = Vec::new();

    for script in page.document.elements().filter(|&own| is_json_ld(own)) {
        let is_offered = offers_all || page.records(script, Rule::Prose);
        if !is_offered || !roles.is_allowed(script) {
            continue;
        }

        let strings = prose_in(script).unwrap_or_else(|error| {
            let warning = Diagnostic::warning(format!("this JSON-LD stays as it is: {error}"))
                .place(script.place())
                .hint("make the script valid JSON, or mark it translate=\"no\"");
            problems.push(warning);
            Vec::new()
        });

        for (span, message) in strings {
            let mut entry = Entry::new(UNNAMED, message, span);
            entry.note = page.note(script);
            found.push(OccurrenceKey {
                element: Some(script),
                container: Container::Json,
                entry,
                status: Status::Unnamed,
            });
        }
    }
    found
}

pub fn is_json_ld(element: Element) -> bool {
    element.is("script") && element.attribute_is("type", "application/ld+json")
}

/// Each string of prose in a JSON-LD script, with where it stands in the page, quotes included.
pub fn prose_in(script: Element) -> serde_json::Result<Vec<(Span, Message)>> {
    let Some((content, json)) = embedded::json_in(script) else {
        return Ok(Vec::new());
    };
    let strings = json::strings(&json)?;

    let mut types_by_object = FxHashMap::<&[Step], Vec<&str>>::default();
    for string in &strings {
        if let Some((object, "@type" | "type")) = last_member(&string.path) {
            let types = types_by_object.entry(object).or_default();
            types.push(&string.value);
        }
    }

    let mut prose = Vec::new();
    for string in strings.iter().filter(|own| is_prose(own, &types_by_object)) {
        let span = string.span.shifted(content.start());
        let message = embedded::read_string(script.document(), span, Spacing::Fold);

        // Its letters may all be those of a variable.
        if message.has_letters() {
            prose.push((span, message));
        }
    }
    Ok(prose)
}

fn is_prose(string: &JsonString, types_by_object: &FxHashMap<&[Step], Vec<&str>>) -> bool {
    let Some((object, property)) = last_member(&string.path) else {
        return false;
    };

    // A context defines terms, as in `"headline": "schema:headline"`.
    let is_context = |step: &Step| matches!(step, Step::Key(key) if key == "@context");
    if object.iter().any(is_context) {
        return false;
    }

    let owner = PropertyOwner {
        types: types_by_object.get(object).map_or(&[], Vec::as_slice),
        property: last_member(object).map(|(_, key)| key),
    };
    schema::is_prose(property, &string.value, &owner)
}

/// The last key of a path, and the path to the object that has this key.
fn last_member(mut path: &[Step]) -> Option<(&[Step], &str)> {
    loop {
        let (last, earlier) = path.split_last()?;
        if let Step::Key(key) = last {
            return Some((earlier, key));
        }
        path = earlier;
    }
}
