//! Renders a template by copying its source, with a value in each slot that has one.

use super::compile::{Markup, Slot, SlotKind, Template};
use super::embedded;
use crate::base::language::{Direction, PluralForm};
use crate::base::source::{LineEnd, Span};
use crate::html::escape::push_escaped;
use crate::message::{Marked, Part};

/// What one entry renders as.
#[derive(Debug)]
pub enum Value<'t> {
    /// The data has nothing for it.
    Absent,
    /// It needs a translation and has none that is current.
    Untranslated,
    /// The data says what the template says.
    Same,
    New(Marked<'t>),
}

/// Lets a caller write parts of the page itself.
pub trait Hooks {
    /// Appends what replaces the range with this index, or returns false to keep it.
    fn write(&self, index: usize, out: &mut String) -> bool;

    /// Where an image that a translation names is found from the rendered page.
    fn locate_image(&self, _url: &str) -> Option<String> {
        None
    }

    /// The tags to put around untranslated text.
    fn around_untranslated(&self) -> Option<(&str, &str)> {
        None
    }
}

pub struct NoHooks;

impl Hooks for NoHooks {
    fn write(&self, _: usize, _: &mut String) -> bool {
        false
    }
}

impl Template {
    /// `values` go with [`Self::entries`]. `direction` is that of the page's new `lang`.
    pub fn render(
        &self,
        values: &[Value],
        direction: Option<Direction>,
        hooks: &dyn Hooks,
    ) -> String {
        let source = self.file.text();
        let out = String::with_capacity(source.len() + source.len() / 8);
        let mut renderer = Renderer {
            template: self,
            source,
            line_end: LineEnd::of(source),
            values,
            direction,
            hooks,
            out,
            charset: None,
        };
        renderer.copy(Span::new(0, source.len()), &self.slots);
        let Renderer {
            mut out, charset, ..
        } = renderer;
        if let Some((at, declaration)) = charset.filter(|_| !out.is_ascii()) {
            out.insert_str(at, declaration);
        }
        out
    }
}

struct Renderer<'r> {
    template: &'r Template,
    source: &'r str,
    line_end: Option<LineEnd>,
    values: &'r [Value<'r>],
    direction: Option<Direction>,
    hooks: &'r dyn Hooks,
    out: String,
    charset: Option<(usize, &'r str)>,
}

/// Splits off the slots that start before `end`.
fn starting_before(slots: &[Slot], end: usize) -> (&[Slot], &[Slot]) {
    // The answer is nearly always among the first few, so the search starts there.
    let starts_before = |slot: &Slot| slot.span.start() < end;
    let mut reach = 0;
    while slots.get(reach).is_some_and(starts_before) {
        reach = 4 * reach + 1;
    }
    let count = slots
        .get(..reach)
        .unwrap_or(slots)
        .partition_point(starts_before);
    slots.split_at_checked(count).unwrap_or((slots, &[]))
}

impl<'r> Renderer<'r> {
    fn new_value(&self, entry: usize) -> Option<&'r Marked<'r>> {
        if let Some(Value::New(text)) = self.values.get(entry) {
            Some(text)
        } else {
            None
        }
    }

    /// Copies `span`, whose slots are `slots`.
    fn copy(&mut self, span: Span, mut slots: &'r [Slot]) {
        let mut at = span.start();
        while let [slot, rest @ ..] = slots {
            self.out
                .push_str(Span::new(at, slot.span.start()).of(self.source));
            let (inner, later) = starting_before(rest, slot.span.end());
            (at, slots) = if self.fill(slot, inner) {
                (slot.span.end(), later)
            } else {
                (slot.span.start(), rest)
            };
        }
        self.out.push_str(Span::new(at, span.end()).of(self.source));
    }

    /// Copies the markup behind a placeholder, with the slots of `inner` that lie in it.
    fn copy_part(&mut self, span: Span, inner: &'r [Slot]) {
        let (_, from_here) = starting_before(inner, span.start());
        self.copy(span, starting_before(from_here, span.end()).0);
    }

    /// Writes what replaces a slot, or returns false to leave it as it is.
    fn fill(&mut self, slot: &'r Slot, inner: &'r [Slot]) -> bool {
        match &slot.kind {
            SlotKind::Annotation => {}
            SlotKind::CustomAnnotation(entries) => {
                return entries.iter().all(|&entry| {
                    matches!(self.values.get(entry), Some(Value::Same | Value::New(_)))
                });
            }
            SlotKind::Attribute { entry, place } => {
                let Some(text) = self.new_value(*entry) else {
                    return false;
                };
                place.write(&mut self.out, |out, quote| {
                    for (part, spelling) in text.spelled_parts() {
                        match part {
                            Part::Variable(_) => out.push_str(spelling),
                            _ => push_escaped(out, spelling, Some(quote)),
                        }
                    }
                });
            }
            SlotKind::Content { entry, markup } => {
                return self.content(slot.span, *entry, markup, inner);
            }
            SlotKind::Json { entry, forms } => return self.json(slot.span, *entry, forms),
            SlotKind::JsonForm { entry, form } => {
                let Some(text) = self.new_value(*entry) else {
                    return false;
                };
                self.out.extend([", \"", form.as_str(), "\": "]);
                embedded::write_string(&mut self.out, text);
            }
            SlotKind::Direction { place, from } => match self.direction {
                Some(direction) if direction != *from => {
                    place.write_text(&mut self.out, direction.as_str())
                }
                _ => return false,
            },
            SlotKind::Charset(declaration) => self.charset = Some((self.out.len(), declaration)),
            SlotKind::Hook(index) => return self.hooks.write(*index, &mut self.out),
        }
        true
    }

    fn content(&mut self, span: Span, entry: usize, markup: &Markup, inner: &'r [Slot]) -> bool {
        let text = match (self.values.get(entry), self.hooks.around_untranslated()) {
            (Some(Value::New(text)), _) => text,
            (Some(Value::Untranslated), Some((open, close))) if markup.can_be_wrapped => {
                self.out.push_str(open);
                self.copy(span, inner);
                self.out.push_str(close);
                return true;
            }
            _ => return false,
        };
        let tags = |index: usize| markup.tags.get(index);
        for part in text.parts() {
            match part {
                Part::Text(text) if text.contains('\n') && self.line_end == Some(LineEnd::CrLf) => {
                    let mut escaped = String::new();
                    push_escaped(&mut escaped, text, None);
                    self.out.push_str(&LineEnd::CrLf.apply(&escaped));
                }
                Part::Text(text) => push_escaped(&mut self.out, text, None),
                Part::Variable(code) => self.out.push_str(code),
                Part::Open(index) | Part::Single(index) => tags(index)
                    .into_iter()
                    .for_each(|tags| self.copy_part(tags.open, inner)),
                Part::Close(index) => tags(index)
                    .into_iter()
                    .for_each(|tags| self.copy_part(tags.close, inner)),
            }
        }
        let placeholders = self
            .template
            .entries
            .get(entry)
            .map(|entry| entry.message.placeholders())
            .unwrap_or_default();
        for (index, (placeholder, tags)) in placeholders.iter().zip(&markup.tags).enumerate() {
            if placeholder.is_essential && !text.parts().any(|part| part == Part::Single(index)) {
                self.copy_part(tags.open, inner);
            }
        }
        self.out.extend(
            markup
                .comments
                .iter()
                .map(|comment| comment.of(self.source)),
        );
        true
    }

    fn json(&mut self, span: Span, entry: usize, forms: &[(PluralForm, usize)]) -> bool {
        if let Some(text) = self.new_value(entry) {
            embedded::write_string(&mut self.out, text);
            return true;
        }
        let given: Vec<_> = forms
            .iter()
            .filter_map(|&(form, entry)| Some((form, self.new_value(entry)?)))
            .collect();
        for (position, (form, text)) in given.iter().enumerate() {
            self.out.extend([
                if position == 0 { "{\"" } else { ", \"" },
                form.as_str(),
                "\": ",
            ]);
            embedded::write_string(&mut self.out, text);
        }
        if given.is_empty() {
            return false;
        }
        if !given
            .iter()
            .any(|(form, _)| matches!(form, PluralForm::Other | PluralForm::Default))
        {
            self.out.extend([", \"other\": ", span.of(self.source)]);
        }
        self.out.push('}');
        true
    }
}
