//! Reads a translation against its message. Only that message's placeholders are markup.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::marked::{Mark, Marked, Part};
use super::{Message, variable};
use crate::base::diagnostic::{Diagnostic, abridged};
use crate::base::source::{Span, after, has_byte};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Fault {
    #[error("the translation has `{0}`, which is no placeholder of this text")]
    Unknown(String),
    #[error("the translation has <{0}> more than once")]
    Duplicated(String),
    #[error("<{0}> and </{0}> do not pair up in the translation")]
    Unbalanced(String),
    #[error("<{0}> cannot stand inside <{1}>")]
    Nested(String, String),
    #[error("the translation has the control character U+{:04X}", u32::from(*.0))]
    Control(char),
    #[error(
        "the translation must keep `{0}` and the other statements of its block, in their order"
    )]
    BrokenBlock(String),
    #[error("the translation leaves out <{0}>")]
    Dropped(String),
    #[error("the translation leaves out <{0}/>, which the page needs, so it goes at the end")]
    DroppedEssential(String),
    #[error("the translation leaves out the variable `{0}`")]
    DroppedVariable(String),
    #[error("the translation adds the variable `{0}`")]
    AddedVariable(String),
}

impl Fault {
    pub fn explain(&self, message: &Message) -> Diagnostic {
        let diagnostic = match self {
            Self::Dropped(_) | Self::DroppedEssential(_) => Diagnostic::warning(self.to_string()),
            Self::DroppedVariable(_) | Self::AddedVariable(_) => {
                Diagnostic::warning(self.to_string())
            }
            _ => Diagnostic::error(self.to_string()),
        };
        let source: String = message.text().chars().take(300).collect();
        diagnostic.hint(format!(
            "keep the placeholders and variables of the source: {source}"
        ))
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Open,
    Close,
    SelfClosed,
}

/// Something that looks like a placeholder: a tag whose name ends in a number.
pub(super) struct Tag<'t> {
    label: &'t str,
    form: Form,
    length: usize,
}

impl<'t> Tag<'t> {
    pub fn is_name_character(c: char) -> bool {
        c.is_ascii_alphanumeric() || matches!(c, '-' | '_' | ':' | '.')
    }

    pub fn read(text: &'t str) -> Option<Self> {
        let inside = text.strip_prefix('<')?;
        let name = inside.strip_prefix('/').unwrap_or(inside);
        let rest = name.trim_start_matches(Self::is_name_character);
        let label = name.get(..name.len() - rest.len())?;
        let is_label = label.starts_with(|c: char| c.is_ascii_alphabetic())
            && label.ends_with(|c: char| c.is_ascii_digit());
        let rest = Some(rest.trim_start_matches(' ')).filter(|_| is_label)?;
        let (form, rest) = match rest.strip_prefix("/>") {
            _ if inside.starts_with('/') => (Form::Close, rest.strip_prefix('>')?),
            Some(rest) => (Form::SelfClosed, rest),
            None => (Form::Open, rest.strip_prefix('>')?),
        };
        Some(Self {
            label,
            form,
            length: text.len() - rest.len(),
        })
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Use {
    Unused,
    Open,
    Done,
}

/// Tracks the placeholders of one translation as they are read.
struct Nesting<'m> {
    message: &'m Message,
    uses: Vec<Use>,
    open: Vec<usize>,
}

impl Nesting<'_> {
    /// Nothing if the tag is only text.
    fn take(&mut self, tag: &Tag, written: &str) -> Result<Option<Part<'static>>, Fault> {
        let (message, placeholders) = (self.message, self.message.placeholders());
        let Some(index) = message.placeholder_named(tag.label) else {
            // A page about HTML may well show `<h1>` as text.
            let is_text = message.shown_labels().any(|shown| shown == tag.label);
            return if is_text {
                Ok(None)
            } else {
                Err(Fault::Unknown(abridged(written)))
            };
        };
        let Some((placeholder, state)) = placeholders.get(index).zip(self.uses.get_mut(index))
        else {
            return Ok(None);
        };
        let label = || message.label(index).to_owned();
        match (tag.form, placeholder.is_pair) {
            (Form::Close, true) if self.open.pop_if(|last| *last == index).is_some() => {
                *state = Use::Done;
                return Ok(Some(Part::Close(index)));
            }
            (Form::Close | Form::SelfClosed, true) => return Err(Fault::Unbalanced(label())),
            (Form::Close, false) => return Err(Fault::Unknown(abridged(written))),
            _ if *state != Use::Unused => return Err(Fault::Duplicated(label())),
            _ => {}
        }
        let mut around = self
            .open
            .iter()
            .filter_map(|&outer| Some((outer, placeholders.get(outer)?)));
        let clash = around.find(|(_, outer)| outer.exclusive.meets(placeholder.exclusive));
        if let Some((outer, _)) = clash.filter(|(outer, _)| !self.message.nests(*outer, index)) {
            return Err(Fault::Nested(label(), message.label(outer).to_owned()));
        }
        *state = if placeholder.is_pair {
            Use::Open
        } else {
            Use::Done
        };
        self.open.extend(placeholder.is_pair.then_some(index));
        Ok(Some(if placeholder.is_pair {
            Part::Open(index)
        } else {
            Part::Single(index)
        }))
    }

    fn finish(self, lapses: &mut Vec<Fault>) -> Result<(), Fault> {
        for (index, (placeholder, state)) in self
            .message
            .placeholders()
            .iter()
            .zip(self.uses)
            .enumerate()
        {
            let label = || self.message.label(index).to_owned();
            match state {
                Use::Open => return Err(Fault::Unbalanced(label())),
                Use::Unused if placeholder.is_essential => {
                    lapses.push(Fault::DroppedEssential(label()))
                }
                Use::Unused => lapses.push(Fault::Dropped(label())),
                Use::Done => {}
            }
        }
        Ok(())
    }
}

impl Message {
    fn placeholder_named(&self, label: &str) -> Option<usize> {
        let digits = after(
            label,
            label.trim_end_matches(|c: char| c.is_ascii_digit()).len(),
        );
        // The number is nearly always the position, so that is tried first.
        let likely = digits
            .parse::<usize>()
            .ok()
            .and_then(|number| number.checked_sub(1));
        likely
            .into_iter()
            .chain(0..self.placeholders.len())
            .find(|&index| self.label(index).eq_ignore_ascii_case(label))
    }

    /// The labels of what looks like a placeholder, but is the source's own text.
    pub(super) fn shown_labels(&self) -> impl Iterator<Item = &str> {
        let texts = self.parts().filter_map(|part| {
            if let Part::Text(text) = part {
                Some(text)
            } else {
                None
            }
        });
        let tags = texts.flat_map(|text| {
            text.match_indices('<')
                .filter_map(|(at, _)| Tag::read(after(text, at)))
        });
        tags.map(|tag| tag.label)
    }

    /// Whether the source has placeholder `inner` inside `outer`.
    fn nests(&self, outer: usize, inner: usize) -> bool {
        let mut inside = self
            .parts()
            .skip_while(|part| *part != Part::Open(outer))
            .take_while(|part| *part != Part::Close(outer));
        inside.any(|part| part == Part::Open(inner) || part == Part::Single(inner))
    }

    /// Fails on what would break the page. What is merely suspect goes to `lapses`.
    pub fn read_translation<'t>(
        &self,
        text: Cow<'t, str>,
        lapses: &mut Vec<Fault>,
    ) -> Result<Marked<'t>, Fault> {
        let is_control = |byte: u8| byte < b' ' && !matches!(byte, b'\t' | b'\n' | b'\r');
        if has_byte(&text, is_control)
            && let Some(byte) = text
                .bytes()
                .find(|&byte| is_control(byte) && !self.text().as_bytes().contains(&byte))
        {
            return Err(Fault::Control(char::from(byte)));
        }
        let fellows = self
            .counted
            .iter()
            .flat_map(|counted| &counted.variables)
            .map(String::as_str);
        let own = self
            .has_variables
            .then(|| self.variables())
            .into_iter()
            .flatten();
        let mut known: Vec<_> = own.chain(fellows).collect();
        known.sort_unstable_by_key(|variable| (std::cmp::Reverse(variable.len()), *variable));
        known.dedup();
        let mut nesting = Nesting {
            message: self,
            uses: vec![Use::Unused; self.placeholders.len()],
            open: Vec::new(),
        };
        let (mut marks, mut free, mut has_others) =
            (Vec::with_capacity(2 * self.placeholders.len()), 0, false);
        for at in memchr::memchr3_iter(b'<', b'{', b'$', text.as_bytes()) {
            let rest = after(&text, at);
            let (part, length) = if at < free {
                continue;
            } else if let Some(variable) =
                known.iter().find(|variable| rest.starts_with(**variable))
            {
                (Some(Part::Variable(variable)), variable.len())
            } else if let Some(tag) = Tag::read(rest) {
                (
                    nesting.take(&tag, Span::new(0, tag.length).of(rest))?,
                    tag.length,
                )
            } else {
                has_others = true;
                continue;
            };
            free = at + length;
            marks.extend(part.map(|part| Mark::new(part, Span::new(at, free))));
        }
        nesting.finish(lapses)?;
        let translation = Marked::new(text, marks);
        if !known.is_empty() {
            self.compare_blocks(&translation)?;
        }
        if has_others || !known.is_empty() {
            self.compare_variables(&translation, &known, lapses);
        }
        Ok(translation)
    }

    /// An `endif` that is lost, doubled or early is a syntax error on the server.
    fn compare_blocks(&self, translation: &Marked) -> Result<(), Fault> {
        let is_statement = |part: &Part| matches!(part, Part::Variable(code) if variable::is_block_statement(code));
        if self
            .parts()
            .filter(is_statement)
            .eq(translation.parts().filter(is_statement))
        {
            return Ok(());
        }
        let first = self
            .variables()
            .find(|code| variable::is_block_statement(code));
        Err(Fault::BrokenBlock(abridged(first.unwrap_or_default())))
    }

    fn compare_variables(&self, translation: &Marked, known: &[&str], lapses: &mut Vec<Fault>) {
        let mut seen = FxHashSet::default();
        for part in translation.parts() {
            match part {
                Part::Variable(variable) => drop(seen.insert(variable)),
                Part::Text(text) => {
                    let unseen = variable::lookalikes(text)
                        .into_iter()
                        .filter(|variable| seen.insert(variable));
                    let added = unseen
                        .filter(|variable| {
                            !known.contains(variable) && !self.text().contains(variable)
                        })
                        .take(5);
                    lapses.extend(added.map(|variable| Fault::AddedVariable(abridged(variable))));
                }
                _ => {}
            }
        }
        if !self
            .counted
            .as_ref()
            .is_some_and(|counted| counted.may_drop_variables)
        {
            let dropped = self.variables().filter(|variable| seen.insert(variable));
            lapses.extend(dropped.map(|variable| Fault::DroppedVariable(abridged(variable))));
        }
    }
}
