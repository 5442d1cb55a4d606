//! The [`Message`]: a text in the source language, against which its translations are checked.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::builder::{Builder, Spacing};
use super::marked::{Marked, Part};
use super::placeholder::{COMMENT_NAME, Placeholder, PlaceholderId, name_in, tags_in};
use super::variable::{self, Piece};
use super::weight::has_words;
use crate::base::ids::Id;
use crate::base::source::{Span, after};
use crate::html::escape::{self, Context};
use crate::html::{Document, Element, TokenKind};

/// A sentence or attribute value as the translator sees it, such as `Read <a1>the terms</a1>.`
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Message {
    source: Marked<'static>,
    /// In the order of their ids.
    placeholders: Box<[Placeholder]>,
    /// Most messages have none, and this spares each translation a search through the parts.
    has_variables: bool,
    plural: Option<Box<PluralVariables>>,
}

/// What a message that is one form of a plural may do with variables.
#[derive(Clone, Debug, PartialEq, Eq)]
struct PluralVariables {
    /// The variables of all the forms. A translation of any form may use them.
    names: Vec<String>,
    /// "One item" need not show the number.
    may_be_dropped: bool,
}

impl Message {
    pub(super) fn new(source: Marked<'static>, placeholders: Vec<Placeholder>) -> Self {
        let has_variables = source.parts().any(|part| matches!(part, Part::Variable(_)));
        Self {
            source,
            placeholders: placeholders.into(),
            has_variables,
            plural: None,
        }
    }

    /// Reads the text at `span`, which holds no markup. `decode` undoes the escaping used there.
    pub fn read<'d>(
        document: &Document<'d>,
        span: Span,
        spacing: Spacing,
        decode: impl Fn(&'d str) -> Cow<'d, str>,
    ) -> Self {
        let mut builder = Builder::new(spacing, span.len());
        variable::split(document, span, |piece| match piece {
            Piece::Text(raw) => builder.push_text(&decode(raw)),
            Piece::Variable(code) => builder.push_variable(code),
        });
        Self::new(builder.finish(), Vec::new())
    }

    /// Reads the attribute value at `value`.
    pub fn of_attribute(document: &Document, value: Span, spacing: Spacing) -> Self {
        Self::read(document, value, spacing, |raw| {
            escape::decode(raw, Context::Attribute)
        })
    }

    /// Reads all the text inside an element, without its markup and with its white space folded.
    pub fn of_text_in(element: Element) -> Self {
        let document = element.document();
        let tokens = element.content_tokens().unwrap_or_default();
        let mut builder = Builder::new(Spacing::Fold, 0);

        for token in tokens.filter_map(|at| document.token(at)) {
            let parent = match token.kind {
                TokenKind::Text { parent: Some(id) } => document.own_element(id),
                TokenKind::Blank => element,
                _ => continue,
            };
            if parent.has_raw_text() {
                continue;
            }

            variable::split(document, token.span, |piece| match piece {
                Piece::Text(raw) => builder.push_text(&escape::decode(raw, parent.text_context())),
                Piece::Variable(code) => builder.push_variable(code),
            });
        }
        Self::new(builder.finish(), Vec::new())
    }

    /// This message as one form of a plural, whose translation may use the variables of all
    /// `forms`.
    pub fn counted(&self, forms: &[&Self], may_drop_variables: bool) -> Self {
        let mut seen = FxHashSet::default();
        let mut names = Vec::new();
        for name in forms.iter().flat_map(|form| form.variables()) {
            if seen.insert(name) {
                names.push(name.to_owned());
            }
        }

        let plural = PluralVariables {
            names,
            may_be_dropped: may_drop_variables,
        };
        Self {
            plural: Some(Box::new(plural)),
            ..self.clone()
        }
    }

    pub fn text(&self) -> &str {
        self.source.text()
    }

    pub fn parts(&self) -> impl Iterator<Item = Part<'_>> {
        self.source.parts()
    }

    /// Each part with the text that stands for it.
    pub fn spelled_parts(&self) -> impl Iterator<Item = (Part<'_>, &str)> {
        self.source.spelled_parts()
    }

    /// The ranges of text between its placeholders: what the page holds as separate text nodes.
    pub fn nodes(&self) -> Vec<Span> {
        self.source.between_placeholders()
    }

    /// Whether there is a letter or digit outside its placeholders and variables.
    pub fn has_words(&self) -> bool {
        self.plain_texts().any(has_words)
    }

    /// Whether there is a letter outside its placeholders and variables.
    pub fn has_letters(&self) -> bool {
        self.plain_texts()
            .any(|text| text.contains(char::is_alphabetic))
    }

    /// Whether some of its plain text is spelled like a placeholder or a variable. Another message
    /// may then read the same and be made of other parts.
    pub fn has_lookalikes(&self) -> bool {
        let shows_a_variable =
            |text: &str| text.contains(['{', '<']) && !variable::lookalikes(text).is_empty();
        self.labels_shown_as_text().next().is_some() || self.plain_texts().any(shows_a_variable)
    }

    /// Whether server-side code in it opens, continues or closes a block.
    pub fn has_block_statement(&self) -> bool {
        self.has_variables && self.variables().any(variable::is_block_statement)
    }

    /// Its text without the placeholders. Nothing if it has a single one, which may stand for words.
    pub fn without_markup(&self) -> Option<Marked<'static>> {
        if self.parts().any(|part| matches!(part, Part::Single(_))) {
            return None;
        }
        Some(self.source.without_placeholders())
    }

    pub fn word_count(&self) -> usize {
        self.plain_texts()
            .flat_map(str::split_whitespace)
            .filter(|word| has_words(word))
            .count()
    }

    fn plain_texts(&self) -> impl Iterator<Item = &str> {
        self.parts().filter_map(|part| match part {
            Part::Text(text) => Some(text),
            _ => None,
        })
    }

    /// Its variables in the order of the text, each as often as it occurs.
    pub fn variables(&self) -> impl Iterator<Item = &str> {
        self.parts().filter_map(|part| match part {
            Part::Variable(code) => Some(code),
            _ => None,
        })
    }

    /// The variables that a translation may use, each once. The longest come first, so that one
    /// is never mistaken for another that it starts with.
    pub fn allowed_variables(&self) -> Vec<&str> {
        let mut allowed = Vec::new();
        if self.has_variables {
            allowed.extend(self.variables());
        }
        if let Some(plural) = &self.plural {
            allowed.extend(plural.names.iter().map(String::as_str));
        }

        allowed.sort_unstable_by(|a, b| b.len().cmp(&a.len()).then_with(|| a.cmp(b)));
        allowed.dedup();
        allowed
    }

    pub(super) fn may_drop_variables(&self) -> bool {
        self.plural
            .as_ref()
            .is_some_and(|plural| plural.may_be_dropped)
    }

    /// Each placeholder with its id.
    pub fn placeholders(&self) -> impl ExactSizeIterator<Item = (PlaceholderId, &Placeholder)> {
        let numbered = self.placeholders.iter().enumerate();
        numbered.map(|(index, placeholder)| (PlaceholderId::from_index(index), placeholder))
    }

    #[expect(
        clippy::indexing_slicing,
        reason = "an id comes from this message or its translation, so a miss is a bug"
    )]
    pub(super) fn placeholder(&self, id: PlaceholderId) -> &Placeholder {
        &self.placeholders[id.index()]
    }

    /// The `a1` of `<a1>`. `id` must come from this message, or from a translation of it.
    pub fn label(&self, id: PlaceholderId) -> &str {
        self.placeholder(id).label.of(self.text())
    }

    /// Whether the placeholder stands for a comment, and not for an element.
    pub fn is_comment(&self, id: PlaceholderId) -> bool {
        name_in(self.label(id)) == COMMENT_NAME && self.placeholder(id).is_essential
    }

    /// The placeholder with this label, in any letter case.
    pub(super) fn placeholder_labelled(&self, label: &str) -> Option<PlaceholderId> {
        let has_label = |id: &PlaceholderId| self.label(*id).eq_ignore_ascii_case(label);

        // A label's number is nearly always the placeholder's position, so that is tried first.
        let name = name_in(label);
        if let Ok(number) = after(label, name.len()).parse::<usize>()
            && (1..=self.placeholders.len()).contains(&number)
        {
            let likely = PlaceholderId::from_index(number - 1);
            if has_label(&likely) {
                return Some(likely);
            }
        }

        self.placeholders().map(|(id, _)| id).find(has_label)
    }

    /// The labels of what looks like a placeholder but is plain text, as `<h1>` is in a page about
    /// HTML.
    pub(super) fn labels_shown_as_text(&self) -> impl Iterator<Item = &str> {
        self.plain_texts()
            .flat_map(tags_in)
            .map(|found| found.tag.label)
    }

    /// Whether placeholder `inner` lies inside the pair `outer`.
    pub(super) fn nests(&self, outer: PlaceholderId, inner: PlaceholderId) -> bool {
        self.parts()
            .skip_while(|part| *part != Part::Open(outer))
            .take_while(|part| *part != Part::Close(outer))
            .any(|part| part == Part::Open(inner) || part == Part::Single(inner))
    }
}
