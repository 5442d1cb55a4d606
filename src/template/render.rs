//! Renders a template by copying its source, with a value in each slot that has one.
//!
//! A slot without a new value is copied like the bytes around it. In a translated sentence, each
//! placeholder is replaced by the markup that it stands for. That markup is copied from the source
//! in the same way, so the slots inside it are filled wherever the translation moves it.

use super::compile::Template;
use super::embedded;
use super::entries::EntryId;
use super::isolator::{Isolator, ShownLanguage};
use super::slot::{Echo, Isolated, IsolationMethod, OptionValue, Slot, SlotKind};
use crate::base::ids::Id;
use crate::base::language::{Direction, Language, PluralForm};
use crate::base::source::{LineEnd, Span};
use crate::catalog::Need;
use crate::html::AttributePlace;
use crate::html::escape::push_escaped;
use crate::message::{Holder, Marked, Part, SentenceMarkup};

/// What one entry renders as.
#[derive(Debug)]
pub enum Value<'t> {
    /// The language file has nothing for it.
    Absent,
    /// It needs a translation and has none that is current.
    Untranslated,
    /// The language file says what the template says.
    Same,
    /// A text without placeholders, or one that was read against this entry's own message.
    New(Marked<'t>),
}

/// Lets a caller write parts of the page itself.
pub trait Hooks {
    /// Appends what replaces a range, or returns false to keep it. `index` is the position of the
    /// range among those given to [`Template::compile_with`].
    fn write(&self, index: usize, out: &mut String) -> bool;

    /// Where an image that a translation names is found from the rendered page.
    fn locate_image(&self, _url: &str) -> Option<String> {
        None
    }

    /// The language of a page that does not state its own.
    fn source_language(&self) -> Option<&Language> {
        None
    }

    /// Whether text may be put into an element that the source does not have.
    fn allows_wrappers(&self) -> bool {
        true
    }

    /// The start and end tag to put around untranslated text.
    fn around_untranslated(&self) -> Option<(&str, &str)> {
        None
    }
}

/// The hooks of a caller that writes nothing itself.
pub struct NoHooks;

impl Hooks for NoHooks {
    fn write(&self, _: usize, _: &mut String) -> bool {
        false
    }
}

impl Template {
    /// Renders the page with `values`, which are in the order of [`Self::entries`]. Entries past
    /// their end are [`Value::Absent`]. `language` is the page's new `lang`, if it gets one.
    pub fn render(
        &self,
        values: &[Value],
        language: Option<&Language>,
        hooks: &dyn Hooks,
    ) -> String {
        let source_language = self.language().or(hooks.source_language());
        let source = self.file().text();
        let mut renderer = Renderer {
            template: self,
            source,
            has_crlf: self.has_crlf,
            values,
            direction: language.map(Language::direction),
            isolator: Isolator::new(source_language, self.direction, language),
            is_in_isolated_text: false,
            hooks,
            // A translation tends to be somewhat longer than its source.
            out: String::with_capacity(source.len() + source.len() / 8),
            charset: None,
        };

        renderer.copy(Span::new(0, source.len()), &self.slots);
        renderer.finish()
    }
}

/// What became of a slot.
#[derive(Clone, Copy, PartialEq)]
enum SlotOutcome {
    /// Its replacement was written. That may be nothing, which removes it.
    Replaced,
    /// Nothing was written, and its source is yet to be copied.
    Kept,
}

/// A declaration of the encoding, which is only known to be needed once all else is written.
struct PendingCharset<'r> {
    /// Where it belongs in the output.
    offset: usize,
    declaration: &'r str,
}

/// One rendering of a template.
///
/// Its methods pass around `inner`: the slots that lie inside the one being filled.
struct Renderer<'r> {
    template: &'r Template,
    source: &'r str,
    has_crlf: bool,
    values: &'r [Value<'r>],
    direction: Option<Direction>,
    /// There is none unless the page changes its direction.
    isolator: Option<Isolator<'r>>,
    /// What is being written lies inside a wrapper that gave it the source's direction.
    is_in_isolated_text: bool,
    hooks: &'r dyn Hooks,
    out: String,
    charset: Option<PendingCharset<'r>>,
}

impl<'r> Renderer<'r> {
    fn finish(mut self) -> String {
        if let Some(charset) = self.charset
            && !self.out.is_ascii()
        {
            self.out.insert_str(charset.offset, charset.declaration);
        }
        self.out
    }

    fn value(&self, entry: EntryId) -> &'r Value<'r> {
        self.values.get(entry.index()).unwrap_or(&Value::Absent)
    }

    fn new_text(&self, entry: EntryId) -> Option<&'r Marked<'r>> {
        match self.value(entry) {
            Value::New(text) => Some(text),
            _ => None,
        }
    }

    fn is_new(&self, entry: EntryId) -> bool {
        self.new_text(entry).is_some()
    }

    /// Copies `span` of the source, and fills `slots`, which are those that lie in it.
    fn copy(&mut self, span: Span, mut slots: &'r [Slot]) {
        let mut at = span.start();
        while let [slot, rest @ ..] = slots {
            self.push_source(Span::new(at, slot.span.start()));

            let (inner, later) = split_at_offset(rest, slot.span.end());
            match self.fill(slot, inner) {
                SlotOutcome::Replaced => {
                    at = slot.span.end();
                    slots = later;
                }
                SlotOutcome::Kept => {
                    at = slot.span.start();
                    slots = rest;
                }
            }
        }
        self.push_source(Span::new(at, span.end()));
    }

    /// Copies the markup behind a placeholder, and fills the slots of `inner` that lie in it.
    fn copy_markup(&mut self, span: Span, inner: &'r [Slot]) {
        let (_, from_start) = split_at_offset(inner, span.start());
        let (within, _) = split_at_offset(from_start, span.end());
        self.copy(span, within);
    }

    fn push_source(&mut self, span: Span) {
        self.out.push_str(span.of(self.source));
    }

    fn fill(&mut self, slot: &'r Slot, inner: &'r [Slot]) -> SlotOutcome {
        match &slot.kind {
            SlotKind::Annotation => SlotOutcome::Replaced,
            SlotKind::CustomAnnotation(entries) => self.fill_custom_annotation(entries),
            SlotKind::Attribute { entry, place } => self.fill_attribute(*entry, place),
            SlotKind::Content { entry, markup } => {
                self.fill_content(slot.span, *entry, markup, inner)
            }
            SlotKind::Json { entry, forms } => self.fill_json(slot.span, *entry, forms),
            SlotKind::MissingJsonForm { entry, form } => self.fill_missing_form(*entry, *form),
            SlotKind::Echo(echo) => self.fill_echo(echo),
            SlotKind::OptionValue(option) => self.fill_option_value(option),
            SlotKind::OldImage { src, srcset } => self.fill_old_image(*src, *srcset),
            SlotKind::Isolation(part) => self.fill_isolation(slot.span, part, inner),
            SlotKind::Direction { place, from } => self.fill_direction(place, *from),
            SlotKind::Charset(declaration) => self.fill_charset(declaration),
            SlotKind::Hook(index) => self.fill_hook(*index),
        }
    }

    fn fill_custom_annotation(&self, entries: &[EntryId]) -> SlotOutcome {
        let is_given = |entry: &EntryId| matches!(self.value(*entry), Value::Same | Value::New(_));
        if entries.iter().all(is_given) {
            SlotOutcome::Replaced
        } else {
            SlotOutcome::Kept
        }
    }

    fn fill_attribute(&mut self, entry: EntryId, place: &AttributePlace) -> SlotOutcome {
        let Some(text) = self.new_text(entry) else {
            return SlotOutcome::Kept;
        };

        self.write_attribute(place, text.spelled_parts());
        SlotOutcome::Replaced
    }

    fn write_attribute<'t>(
        &mut self,
        place: &AttributePlace,
        parts: impl Iterator<Item = (Part<'t>, &'t str)>,
    ) {
        place.write(&mut self.out, |out, quote| {
            for (part, spelling) in parts {
                match part {
                    Part::Variable(code) => out.push_str(code),
                    _ => push_escaped(out, spelling, Some(quote)),
                }
            }
        });
    }

    fn fill_content(
        &mut self,
        span: Span,
        entry: EntryId,
        markup: &SentenceMarkup,
        inner: &'r [Slot],
    ) -> SlotOutcome {
        match self.value(entry) {
            Value::New(translation) => {
                self.write_sentence(translation, markup, inner);
                self.write_left_out(translation, entry, markup, inner);
                SlotOutcome::Replaced
            }
            // No element may be put around a sentence in `title` or `option`.
            Value::Untranslated if markup.holder != Holder::Element => {
                self.wrap_untranslated(span, inner)
            }
            _ => SlotOutcome::Kept,
        }
    }

    fn write_sentence(&mut self, translation: &Marked, markup: &SentenceMarkup, inner: &'r [Slot]) {
        for part in translation.parts() {
            match part {
                Part::Text(text) => self.write_text(text),
                Part::Variable(code) => self.out.push_str(code),
                Part::Open(id) | Part::Single(id) => self.copy_markup(markup.tags[id].open, inner),
                Part::Close(id) => self.copy_markup(markup.tags[id].close, inner),
            }
        }
    }

    /// Writes plain text, escaped and with the page's kind of line end.
    fn write_text(&mut self, text: &str) {
        if self.has_crlf && text.contains('\n') {
            let mut escaped = String::new();
            push_escaped(&mut escaped, text, None);
            self.out.push_str(&LineEnd::CrLf.apply(&escaped));
        } else {
            push_escaped(&mut self.out, text, None);
        }
    }

    /// Writes what the page keeps although the translation lacks it: controls, scripts and
    /// comments.
    fn write_left_out(
        &mut self,
        translation: &Marked,
        entry: EntryId,
        markup: &SentenceMarkup,
        inner: &'r [Slot],
    ) {
        let message = &self.template.entries[entry].message;
        let is_used = |id| translation.parts().any(|part| part == Part::Single(id));
        for (id, placeholder) in message.placeholders() {
            if placeholder.is_essential && !is_used(id) {
                self.copy_markup(markup.tags[id].open, inner);
            }
        }

        for &comment in &markup.comments {
            self.push_source(comment);
        }
    }

    fn wrap_untranslated(&mut self, span: Span, inner: &'r [Slot]) -> SlotOutcome {
        let Some((start_tag, end_tag)) = self.hooks.around_untranslated() else {
            return SlotOutcome::Kept;
        };

        self.out.push_str(start_tag);
        self.copy(span, inner);
        self.out.push_str(end_tag);
        SlotOutcome::Replaced
    }

    /// Replaces a JSON string by its translation, or else by an object of its translated forms.
    fn fill_json(
        &mut self,
        span: Span,
        entry: EntryId,
        forms: &[(PluralForm, EntryId)],
    ) -> SlotOutcome {
        if let Some(text) = self.new_text(entry) {
            embedded::write_string(&mut self.out, text);
            return SlotOutcome::Replaced;
        }

        let mut is_open = false;
        let mut has_fallback = false;
        for &(form, entry) in forms {
            if let Some(text) = self.new_text(entry) {
                self.out.push_str(if is_open { ", " } else { "{" });
                self.write_json_member(form, text);
                is_open = true;
                has_fallback |= matches!(form, PluralForm::Other | PluralForm::Default);
            }
        }
        if !is_open {
            return SlotOutcome::Kept;
        }

        // The source's string serves the numbers for which no form was given.
        if !has_fallback {
            self.out.push_str(", \"other\": ");
            self.push_source(span);
        }
        self.out.push('}');
        SlotOutcome::Replaced
    }

    fn fill_missing_form(&mut self, entry: EntryId, form: PluralForm) -> SlotOutcome {
        let Some(text) = self.new_text(entry) else {
            return SlotOutcome::Kept;
        };

        self.out.push_str(", ");
        self.write_json_member(form, text);
        SlotOutcome::Replaced
    }

    fn write_json_member(&mut self, form: PluralForm, text: &Marked) {
        self.out.extend(["\"", form.as_str(), "\": "]);
        embedded::write_string(&mut self.out, text);
    }

    fn fill_echo(&mut self, echo: &Echo) -> SlotOutcome {
        let Some(translation) = echo.entries.iter().find_map(|&entry| self.new_text(entry)) else {
            return SlotOutcome::Kept;
        };

        let text = translation.without_placeholders();
        match &echo.attribute {
            Some(place) => self.write_attribute(place, text.spelled_parts()),
            None => embedded::write_string(&mut self.out, &text),
        }
        SlotOutcome::Replaced
    }

    fn fill_option_value(&mut self, option: &OptionValue) -> SlotOutcome {
        if !option.entries.iter().any(|&entry| self.is_new(entry)) {
            return SlotOutcome::Kept;
        }

        self.write_attribute(&option.place, option.text.spelled_parts());
        SlotOutcome::Replaced
    }

    fn fill_old_image(&self, src: EntryId, srcset: Option<EntryId>) -> SlotOutcome {
        if self.is_new(src) && !srcset.is_some_and(|entry| self.is_new(entry)) {
            SlotOutcome::Replaced
        } else {
            SlotOutcome::Kept
        }
    }

    fn fill_isolation(&mut self, span: Span, part: &Isolated, inner: &'r [Slot]) -> SlotOutcome {
        let Some(isolator) = self.isolator else {
            return SlotOutcome::Kept;
        };
        if part.form == IsolationMethod::Wrapper && !self.hooks.allows_wrappers() {
            return SlotOutcome::Kept;
        }

        // In a preview, the editor may yet translate the text around this code and turn its direction.
        let is_code = part.entry.is_none() && part.form != IsolationMethod::Wrapper;
        let may_be_turned = is_code && self.hooks.around_untranslated().is_some();
        let is_isolated = self.is_in_isolated_text && !may_be_turned;

        let wording = self.wording(part.entry);
        let Some((start, end)) = isolator.around(part, wording, is_isolated) else {
            return SlotOutcome::Kept;
        };

        let was_in_isolated_text = self.is_in_isolated_text;
        if part.form == IsolationMethod::Wrapper {
            self.is_in_isolated_text = wording != ShownLanguage::Translated;
        }
        self.out.push_str(&start);
        self.copy(span, inner);
        self.out.push_str(end);
        self.is_in_isolated_text = was_in_isolated_text;
        SlotOutcome::Replaced
    }

    fn wording(&self, entry: Option<EntryId>) -> ShownLanguage {
        let Some(entry) = entry else {
            return ShownLanguage::Neutral;
        };

        let is_prose = self.template.entries[entry].need == Need::Always;
        match self.value(entry) {
            Value::New(_) => ShownLanguage::Translated,
            Value::Absent | Value::Untranslated if is_prose => ShownLanguage::Untranslated,
            _ => ShownLanguage::Neutral,
        }
    }

    fn fill_direction(&mut self, place: &AttributePlace, from: Direction) -> SlotOutcome {
        match self.direction {
            Some(direction) if direction != from => {
                place.write_text(&mut self.out, direction.as_str());
                SlotOutcome::Replaced
            }
            _ => SlotOutcome::Kept,
        }
    }

    fn fill_charset(&mut self, declaration: &'r str) -> SlotOutcome {
        self.charset = Some(PendingCharset {
            offset: self.out.len(),
            declaration,
        });
        SlotOutcome::Replaced
    }

    fn fill_hook(&mut self, index: usize) -> SlotOutcome {
        if self.hooks.write(index, &mut self.out) {
            SlotOutcome::Replaced
        } else {
            SlotOutcome::Kept
        }
    }
}

/// Splits sorted slots into those that start before `offset`, and the others.
fn split_at_offset(slots: &[Slot], offset: usize) -> (&[Slot], &[Slot]) {
    let starts_before = |slot: &Slot| slot.span.start() < offset;

    // The split is nearly always among the first few, so the search widens from there.
    let mut reach = 0;
    while slots.get(reach).is_some_and(starts_before) {
        reach = 4 * reach + 1;
    }

    let searched = slots.get(..reach).unwrap_or(slots);
    slots.split_at(searched.partition_point(starts_before))
}
