//! Notes the text that a reader sees in a form, and that stays in the source language because the
//! form also sends it.
//!
//! Such text is no entry, so a language would seem complete without it. Only the page's author
//! knows whether the server reads it. It is a note and no warning, so that `--strict` passes.

use rustc_hash::FxHashSet;

use super::occurrence::{Container, OccurrenceKey};
use crate::base::diagnostic::{Diagnostic, Diagnostics, abridged};
use crate::html::escape::escaped;
use crate::html::{Document, Element, ElementId};
use crate::message::{Message, Roles, Spacing};

/// A kind of element that shows its `value`.
#[derive(Clone, Copy)]
enum Control {
    SubmitButton,
    TextField,
    /// An `option` without a label, in this `datalist`.
    Suggestion(ElementId),
}

impl Control {
    fn of(element: Element) -> Option<Self> {
        if element.is("input") {
            let has_type = |kind| element.attribute_is("type", kind);
            if has_type("submit") {
                return Some(Self::SubmitButton);
            }
            let is_text = element.attribute("type").is_none() || has_type("text");
            return (is_text || has_type("search")).then_some(Self::TextField);
        }

        if element.is("option")
            && let Some(list) = element.parent().filter(|parent| parent.is("datalist"))
            && element.attribute("label").is_none()
            && !Message::of_text_in(element).has_words()
        {
            return Some(Self::Suggestion(list.id()));
        }
        None
    }
}

/// Notes each such value that is not among the `occurrences`, as a setting or binding may make it.
pub fn note_untranslated(
    document: &Document,
    roles: &Roles,
    occurrences: &[OccurrenceKey],
    problems: &mut Diagnostics,
) {
    let offered = elements_with_offered_value(occurrences);
    let mut noted_lists = FxHashSet::default();

    for element in document.elements() {
        if let Some(control) = Control::of(element)
            && roles.is_allowed(element)
            && !offered.contains(&element.id())
            && let Some(value) = prose_value(element)
        {
            // One note is enough for a list of every country.
            if let Control::Suggestion(list) = control
                && !noted_lists.insert(list)
            {
                continue;
            }
            problems.push(note(control, element, value.text()).place(element.place()));
        }
    }
}

fn elements_with_offered_value(occurrences: &[OccurrenceKey]) -> FxHashSet<ElementId> {
    let mut elements = FxHashSet::default();
    for occurrence in occurrences {
        if let Container::Attribute { name, .. } = occurrence.container
            && name.eq_ignore_ascii_case("value")
        {
            elements.extend(occurrence.element.map(Element::id));
        }
    }
    elements
}

/// The element's `value`, unless that is only a number, a variable, a URL or an email address.
fn prose_value(element: Element) -> Option<Message> {
    let span = element.start_tag()?.find("value")?.value;
    let value = Message::of_attribute(element.document(), span, Spacing::Fold);

    let text = value.text();
    let is_address = !text.contains(' ') && (text.contains("://") || text.contains('@'));
    (value.has_letters() && !is_address).then_some(value)
}

fn note(control: Control, element: Element, value: &str) -> Diagnostic {
    const IF_MEANT: &str = "If it is meant to stay, add translate=\"no\"";
    let shown = abridged(value);
    let markup = escaped(&shown);

    match control {
        Control::SubmitButton => {
            let name = element.written_attribute("name").unwrap_or_default();
            let name = escaped(&abridged(&name));
            let cause = format!(
                "the label \"{shown}\" stays untranslated, as a submit button with a name sends it to the server"
            );
            Diagnostic::note(cause).hint(format!(
                "write <button type=\"submit\" name=\"{name}\" value=\"{markup}\">{markup}</button>, which sends the same in every language. {IF_MEANT}"
            ))
        }
        Control::TextField => {
            let cause = format!(
                "the text \"{shown}\" stays untranslated, as it is the value of a form field"
            );
            Diagnostic::note(cause).hint(format!(
                "if it is a prompt, write placeholder=\"{markup}\"; if the form may send a translation, add `SELECTOR=value` to the setting `attributes`. {IF_MEANT}"
            ))
        }
        Control::Suggestion(_) => {
            let cause = format!(
                "suggestions such as \"{shown}\" stay untranslated, as the form sends the one that is chosen"
            );
            Diagnostic::note(cause).hint(format!(
                "give each a label, as in <option value=\"{markup}\">{markup}</option>. {IF_MEANT}"
            ))
        }
    }
}
