//! The translations that the Monster library embeds in a page: the strings of a JSON script.
//!
//! ```text
//! <script type="application/json" data-monster-role="translations">
//!   {"save": "Save", "files": {"one": "One file", "other": "{count} files"}}
//! </script>
//! ```
//!
//! Each string is an occurrence with its own byte range, so the rest of the script stays as it is
//! written. Its key is the script's id and the JSON keys that lead to it, so it needs no binding.
//!
//! An object of nothing but plural forms is a plural. Another language may need forms that the
//! source lacks, even for a plain string, so there is an occurrence for each of those too.

use std::borrow::Cow;

use indexmap::IndexMap;
use serde::de::Error as _;
use serde_json::value::RawValue;

use super::hints;
use super::occurrence::{Container, OccurrenceKey, Status};
use super::page::AnnotatedPage;
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::language::PluralForm;
use crate::base::limits;
use crate::base::source::Span;
use crate::catalog::{Entry, Key, Need};
use crate::html::{Document, Element, code};
use crate::message::{Marked, Message, Part, Roles, Spacing};

/// A language file nests these strings below keys of its own, and must stay within the limit too.
const MAX_DEPTH: usize = limits::DATA_DEPTH / 2;

/// The occurrences in all such scripts of a page. A script that is not valid JSON has none.
pub fn find<'d>(
    page: &AnnotatedPage<'d>,
    roles: &Roles,
    problems: &mut Diagnostics,
) -> Vec<OccurrenceKey<'d>> {
    let mut found = Vec::new();
    let mut unnamed_count = 0;

    for element in page.document.elements() {
        if !holds_translations(element) || !roles.is_allowed(element) {
            continue;
        }

        let id = if let Ok(Some(reference)) = problems.record(hints::reference(element)) {
            reference.to_owned()
        } else {
            unnamed_count += 1;
            unnamed_id(unnamed_count)
        };

        match read_script(page, element, id) {
            Ok(occurrences) => found.extend(occurrences),
            Err(error) => {
                let cause = format!("these embedded translations stay as they are: {error}");
                let warning = Diagnostic::warning(cause)
                    .place(element.place())
                    .hint("make the script valid JSON");
                problems.push(warning);
            }
        }
    }
    found
}

fn holds_translations(element: Element) -> bool {
    element.is("script")
        && element.attribute_is("data-monster-role", "translations")
        && element.attribute_is("type", "application/json")
}

/// The id of the page's script with this number, from 1, among those without a reference.
fn unnamed_id(number: usize) -> String {
    if number == 1 {
        "translations".to_owned()
    } else {
        format!("translations-{number}")
    }
}

fn read_script<'d>(
    page: &AnnotatedPage,
    script: Element<'d>,
    id: String,
) -> serde_json::Result<Vec<OccurrenceKey<'d>>> {
    let Some((content, json)) = json_in(script) else {
        return Ok(Vec::new());
    };

    let mut reader = JsonWalker {
        script,
        note: page.note(script),
        json: &json,
        json_start: content.start(),
        path: vec![id],
        found: Vec::new(),
    };
    reader.read(serde_json::from_str(&json)?)?;
    Ok(reader.found)
}

/// Where a script's content is, and that content for a JSON parser. Nothing if it is blank.
pub fn json_in(script: Element) -> Option<(Span, String)> {
    let document = script.document();
    let content = script.inner()?;
    if content.trimmed(document.text()).is_empty() {
        return None;
    }

    // Server-side code is masked with a control character, which JSON does not allow in a string.
    let masked = content.of(document.masked());
    Some((content, masked.replace(code::FILLER, "_")))
}

/// Reads the JSON string that stands at `quoted`, with its quotes.
pub fn read_string(document: &Document, quoted: Span, spacing: Spacing) -> Message {
    let inside = Span::new(quoted.start() + 1, quoted.end() - 1);
    Message::read(document, inside, spacing, unescape)
}

/// One form of a plural, as the source has it.
struct SourceForm {
    form: PluralForm,
    message: Message,
    span: Span,
}

/// Walks the JSON of one script.
struct JsonWalker<'j, 'd> {
    script: Element<'d>,
    note: Option<Box<str>>,
    json: &'j str,
    /// Where `json` starts in the page.
    json_start: usize,
    /// The script's id, then the keys that lead to the value being read.
    path: Vec<String>,
    found: Vec<OccurrenceKey<'d>>,
}

impl JsonWalker<'_, '_> {
    fn read(&mut self, value: &RawValue) -> serde_json::Result<()> {
        if self.path.len() > MAX_DEPTH {
            let cause = format!("they nest more than {MAX_DEPTH} deep");
            return Err(serde_json::Error::custom(cause));
        }

        if is_string(value) {
            self.read_string(value);
            return Ok(());
        }

        let members = members_of(value)?;
        if let Some(forms) = as_plural(&members) {
            self.read_plural(&forms);
            return Ok(());
        }

        for (name, member) in members {
            self.path.push(name);
            self.read(member)?;
            self.path.pop();
        }
        Ok(())
    }

    fn read_string(&mut self, string: &RawValue) {
        let message = self.message_of(string);
        let span = self.span_of(string);

        let key = Key::Embedded(self.path.as_slice().into());
        self.add(Entry::new(key, message.clone(), span), Container::Json);

        for form in PluralForm::ALL {
            let mut entry = self.form_entry(form, &message, &[&message], span);
            entry.need = Need::Uncounted;
            self.add(entry, Container::MissingJsonForm(form));
        }
    }

    fn read_plural(&mut self, strings: &[(PluralForm, &RawValue)]) {
        let mut forms = Vec::with_capacity(strings.len());
        for &(form, string) in strings {
            forms.push(SourceForm {
                form,
                message: self.message_of(string),
                span: self.span_of(string),
            });
        }
        let messages: Vec<_> = forms.iter().map(|source| &source.message).collect();
        let find = |form| forms.iter().find(|source| source.form == form);

        // A missing form is translated from the most general one, and is added after the last.
        let default = find(PluralForm::Default);
        let Some(general) = find(PluralForm::Other).or(default).or(forms.last()) else {
            return;
        };
        let last_end = forms.iter().map(|source| source.span.end()).max();
        let after_last = Span::at(last_end.unwrap_or_default());

        for form in PluralForm::ALL {
            if let Some(source) = find(form) {
                let entry = self.form_entry(form, &source.message, &messages, source.span);
                self.add(entry, Container::Json);
                continue;
            }

            // A `default` serves in place of `other`, so no language needs both.
            let is_covered = form == PluralForm::Other && default.is_some();
            let needed_form = if is_covered {
                PluralForm::Default
            } else {
                form
            };

            let mut entry = self.form_entry(form, &general.message, &messages, after_last);
            entry.need = Need::Plural(needed_form);
            self.add(entry, Container::MissingJsonForm(form));
        }
    }

    /// The entry for one plural form of the value being read, whose source has `all_forms`.
    fn form_entry(
        &self,
        form: PluralForm,
        message: &Message,
        all_forms: &[&Message],
        span: Span,
    ) -> Entry {
        let mut path = Vec::with_capacity(self.path.len() + 1);
        path.extend_from_slice(&self.path);
        path.push(form.as_str().to_owned());

        let message = message.counted(all_forms, form.may_go_without_number());

        Entry::new(Key::Embedded(path.into()), message, span)
    }

    fn add(&mut self, mut entry: Entry, container: Container<'static>) {
        entry.note = self.note.clone();
        self.found.push(OccurrenceKey {
            element: Some(self.script),
            container,
            entry,
            status: Status::Bound,
        });
    }

    /// Where a value is in the page. Every raw value borrows from `json`.
    fn span_of(&self, value: &RawValue) -> Span {
        let in_json = Span::locate(value.get(), self.json).unwrap_or_default();
        in_json.shifted(self.json_start)
    }

    fn message_of(&self, string: &RawValue) -> Message {
        read_string(self.script.document(), self.span_of(string), Spacing::Keep)
    }
}

fn is_string(value: &RawValue) -> bool {
    value.get().starts_with('"')
}

/// The members of an object, or the items of an array under their positions. Other values have
/// none.
fn members_of(value: &RawValue) -> serde_json::Result<IndexMap<String, &RawValue>> {
    let json = value.get();
    if json.starts_with('{') {
        return serde_json::from_str(json);
    }
    if !json.starts_with('[') {
        return Ok(IndexMap::new());
    }

    let items: Vec<&RawValue> = serde_json::from_str(json)?;
    let numbered = items.into_iter().enumerate();
    Ok(numbered.map(|(at, item)| (at.to_string(), item)).collect())
}

/// The members as plural forms, if there are any and each is a string under the name of a form.
fn as_plural<'j>(
    members: &IndexMap<String, &'j RawValue>,
) -> Option<Vec<(PluralForm, &'j RawValue)>> {
    if members.is_empty() {
        return None;
    }

    let mut forms = Vec::new();
    for (name, &value) in members {
        if !is_string(value) {
            return None;
        }
        forms.push((PluralForm::parse(name)?, value));
    }
    Some(forms)
}

/// Decodes a piece of a JSON string. One that a variable cut in mid-escape stays as it is.
fn unescape(raw: &str) -> Cow<'_, str> {
    match serde_json::from_str::<String>(&format!("\"{raw}\"")) {
        Ok(text) => Cow::Owned(text),
        Err(_) => Cow::Borrowed(raw),
    }
}

/// Writes a JSON string that can neither end its script nor open server-side code.
pub fn write_string(out: &mut String, text: &Marked) {
    out.push('"');
    for (part, spelling) in text.spelled_parts() {
        if let Part::Variable(code) = part {
            out.push_str(code);
        } else {
            push_escaped(out, spelling);
        }
    }
    out.push('"');
}

fn push_escaped(out: &mut String, text: &str) {
    let quoted = serde_json::Value::from(text).to_string();
    let escaped = Span::new(1, quoted.len() - 1).of(&quoted);

    let mut characters = escaped.chars().peekable();
    while let Some(c) = characters.next() {
        match c {
            '<' => out.push_str("\\u003c"),
            '&' => out.push_str("\\u0026"),
            // A last `{` could join with a variable that follows it.
            '{' if matches!(characters.peek(), None | Some('{' | '%')) => out.push_str("\\u007b"),
            _ => out.push(c),
        }
    }
}
