//! Monster's embedded translations: the strings of a JSON script, each with its byte range.

use std::borrow::Cow;

use indexmap::IndexMap;
use serde_json::value::RawValue;

use super::naming;
use super::scan::{Place, Scan, Site, Status};
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::language::PluralForm;
use crate::base::limits;
use crate::base::source::Span;
use crate::catalog::{Entry, Key, Need};
use crate::html::{Element, code};
use crate::message::{Marked, Message, Part, Roles, Spacing};

pub fn find<'d>(scan: &Scan<'d>, roles: &Roles, problems: &mut Diagnostics) -> Vec<Site<'d>> {
    let is_block = |element: &Element| {
        element.is("script")
            && element.attribute_is("data-monster-role", "translations")
            && element.attribute_is("type", "application/json")
            && roles.is_allowed(*element)
    };
    let (mut sites, mut unnamed) = (Vec::new(), 0);
    for element in scan.document.elements().filter(is_block) {
        let id = naming::reference(element, problems)
            .map(str::to_owned)
            .unwrap_or_else(|| {
                unnamed += 1;
                if unnamed == 1 {
                    "translations".to_owned()
                } else {
                    format!("translations-{unnamed}")
                }
            });
        let Some(span) = element
            .inner()
            .filter(|span| !span.trimmed(scan.document.text()).is_empty())
        else {
            continue;
        };
        // The filler is a control character, which JSON does not allow in a string.
        let json = span.of(scan.document.masked()).replace(code::FILLER, "_");
        let mut reader = Reader {
            element,
            note: scan.note(element),
            json: &json,
            start: span.start(),
            steps: vec![id],
            sites: Vec::new(),
        };
        match serde_json::from_str(&json).and_then(|value| reader.read(value)) {
            Ok(()) => sites.append(&mut reader.sites),
            Err(error) => problems.push(
                Diagnostic::warning(format!(
                    "these embedded translations stay as they are: {error}"
                ))
                .place(element.place())
                .hint("make the script valid JSON"),
            ),
        }
    }
    sites
}

struct Reader<'j, 'd> {
    element: Element<'d>,
    note: Option<Box<str>>,
    json: &'j str,
    /// Where `json` starts in the page.
    start: usize,
    steps: Vec<String>,
    sites: Vec<Site<'d>>,
}

impl Reader<'_, '_> {
    fn span(&self, value: &RawValue) -> Span {
        Span::locate(value.get(), self.json)
            .unwrap_or_default()
            .shifted(self.start)
    }

    fn message(&self, string: &RawValue) -> Message {
        let span = self.span(string);
        let unescape = |raw: &str| {
            serde_json::from_str::<String>(&format!("\"{raw}\"")).unwrap_or_else(|_| raw.to_owned())
        };
        Message::read(
            self.element.document(),
            Span::new(span.start() + 1, span.end() - 1),
            Spacing::Keep,
            |raw| Cow::Owned(unescape(raw)),
        )
    }

    fn add(&mut self, form: Option<PluralForm>, message: Message, span: Span, need: Option<Need>) {
        let steps = self
            .steps
            .iter()
            .cloned()
            .chain(form.map(|form| form.as_str().to_owned()));
        let mut entry = Entry {
            note: self.note.clone(),
            ..Entry::new(Key::Embedded(steps.collect()), message, span)
        };
        entry.need = need.unwrap_or(entry.need);
        let place = match (form, need) {
            (Some(form), Some(_)) => Place::JsonForm(form),
            _ => Place::Json,
        };
        self.sites.push(Site {
            element: Some(self.element),
            place,
            entry,
            status: Status::Bound,
        });
    }

    fn read(&mut self, value: &RawValue) -> serde_json::Result<()> {
        if self.steps.len() > limits::DATA_DEPTH / 2 {
            return Err(serde::de::Error::custom(format!(
                "they nest more than {} deep",
                limits::DATA_DEPTH / 2
            )));
        }
        let members: IndexMap<String, &RawValue> = match value.get().as_bytes() {
            [b'{', ..] => serde_json::from_str(value.get())?,
            [b'[', ..] => {
                let items: Vec<&RawValue> = serde_json::from_str(value.get())?;
                items
                    .into_iter()
                    .enumerate()
                    .map(|(position, item)| (position.to_string(), item))
                    .collect()
            }
            [b'"', ..] => {
                let (message, span) = (self.message(value), self.span(value));
                self.add(None, message.clone(), span, None);
                for form in PluralForm::ALL {
                    self.add(
                        Some(form),
                        message.counted(&[&message], is_small(form)),
                        span,
                        Some(Need::Uncounted),
                    );
                }
                return Ok(());
            }
            _ => return Ok(()),
        };
        let forms = members.iter().map(|(name, value)| {
            Some((
                PluralForm::parse(name).filter(|_| value.get().starts_with('"'))?,
                *value,
            ))
        });
        if let Some(forms) = forms
            .collect::<Option<Vec<_>>>()
            .filter(|forms| !forms.is_empty())
        {
            self.read_plural(&forms);
            return Ok(());
        }
        for (name, member) in members {
            self.steps.push(name);
            self.read(member)?;
            self.steps.pop();
        }
        Ok(())
    }

    fn read_plural(&mut self, forms: &[(PluralForm, &RawValue)]) {
        let own: Vec<_> = forms
            .iter()
            .map(|&(form, value)| (form, self.message(value), self.span(value)))
            .collect();
        let fellows: Vec<_> = own.iter().map(|(_, message, _)| message).collect();
        let find = |wanted| own.iter().find(|(form, ..)| *form == wanted);
        let Some((_, general, _)) = find(PluralForm::Other)
            .or(find(PluralForm::Default))
            .or(own.last())
        else {
            return;
        };
        let end = Span::at(
            own.iter()
                .map(|(.., span)| span.end())
                .max()
                .unwrap_or_default(),
        );
        for form in PluralForm::ALL {
            match find(form) {
                Some((_, message, span)) => self.add(
                    Some(form),
                    message.counted(&fellows, is_small(form)),
                    *span,
                    None,
                ),
                None => {
                    let is_covered =
                        form == PluralForm::Other && find(PluralForm::Default).is_some();
                    let need = Need::Plural(if is_covered {
                        PluralForm::Default
                    } else {
                        form
                    });
                    self.add(
                        Some(form),
                        general.counted(&fellows, is_small(form)),
                        end,
                        Some(need),
                    );
                }
            }
        }
    }
}

/// Forms whose number a language may spell out, or leave unsaid.
fn is_small(form: PluralForm) -> bool {
    matches!(form, PluralForm::Zero | PluralForm::One | PluralForm::Two)
}

/// Writes a JSON string that can neither end its script nor open server-side code.
pub fn write_string(out: &mut String, text: &Marked) {
    out.push('"');
    for (part, spelling) in text.spelled_parts() {
        if let Part::Variable(_) = part {
            out.push_str(spelling);
            continue;
        }
        let quoted = serde_json::Value::from(spelling).to_string();
        let mut characters = Span::new(1, quoted.len() - 1)
            .of(&quoted)
            .chars()
            .peekable();
        while let Some(c) = characters.next() {
            match c {
                '<' => out.push_str("\\u003c"),
                '&' => out.push_str("\\u0026"),
                '{' if matches!(characters.peek(), None | Some('{' | '%')) => {
                    out.push_str("\\u007b")
                }
                _ => out.push(c),
            }
        }
    }
    out.push('"');
}
