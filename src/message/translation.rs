//! Reads a translation against its message.
//!
//! Only the placeholders and variables of that message get a mark. All else is plain text, which
//! rendering escapes, so a translation cannot add markup or code to a page.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::emptied::warn_of_emptied_controls;
use super::fault::Fault;
use super::marked::{Mark, Marked, Part};
use super::nesting::Nesting;
use super::placeholder::PlaceholderTag;
use super::source::Message;
use super::variable;
use crate::base::diagnostic::abridged;
use crate::base::source::{Span, after, has_byte};

/// How many added variables are reported for one run of plain text. More would only repeat the
/// point.
const ADDED_VARIABLES_REPORTED: usize = 5;

impl Message {
    /// Fails on what would break the page. What is merely suspect goes to `warnings`.
    pub fn read_translation<'t>(
        &self,
        text: Cow<'t, str>,
        warnings: &mut Vec<Fault>,
    ) -> Result<Marked<'t>, Fault> {
        check_control_characters(self, &text)?;

        let allowed = self.allowed_variables();
        let found = find_marks(self, &text, &allowed, warnings)?;
        let translation = Marked::new(text, found.marks);
        warn_of_emptied_controls(self, &translation, warnings);

        if !allowed.is_empty() {
            check_block_statements(self, &translation)?;
        }
        if !allowed.is_empty() || found.may_add_variables {
            compare_variables(self, &translation, &allowed, warnings);
        }
        Ok(translation)
    }
}

/// Fails on a control character, unless it is white space or the source has it too.
fn check_control_characters(message: &Message, text: &str) -> Result<(), Fault> {
    let is_control = |byte: u8| byte < b' ' && !matches!(byte, b'\t' | b'\n' | b'\r');
    if !has_byte(text, is_control) {
        return Ok(());
    }

    for byte in text.bytes() {
        if is_control(byte) && !message.text().as_bytes().contains(&byte) {
            return Err(Fault::Control(char::from(byte)));
        }
    }
    Ok(())
}

/// The placeholders and variables that a translation has of its message.
struct FoundMarks {
    marks: Vec<Mark>,
    /// Its plain text has a character with which a variable can start.
    may_add_variables: bool,
}

fn find_marks(
    message: &Message,
    text: &str,
    allowed_variables: &[&str],
    warnings: &mut Vec<Fault>,
) -> Result<FoundMarks, Fault> {
    let mut nesting = Nesting::new(message);
    let mut found = FoundMarks {
        marks: Vec::with_capacity(2 * message.placeholders().len()),
        may_add_variables: false,
    };

    // Every placeholder and variable starts with one of these three characters.
    let mut read_until = 0;
    for at in memchr::memchr3_iter(b'<', b'{', b'$', text.as_bytes()) {
        if at < read_until {
            continue;
        }

        let rest = after(text, at);
        let variable = allowed_variables
            .iter()
            .find(|code| rest.starts_with(**code));
        if let Some(variable) = variable {
            read_until = at + variable.len();
            found.marks.push(Mark::variable(Span::new(at, read_until)));
        } else if let Some(tag) = PlaceholderTag::read(rest) {
            read_until = at + tag.spelling.len();
            if let Some(mark) = nesting.take(&tag, Span::new(at, read_until))? {
                found.marks.push(mark);
            }
        } else {
            found.may_add_variables = true;
        }
    }

    nesting.finish(warnings)?;
    Ok(found)
}

/// Fails unless the translation has the block statements of the source, in the same order. An
/// `endif` that is lost, doubled or early is a syntax error on the server.
fn check_block_statements(message: &Message, translation: &Marked) -> Result<(), Fault> {
    let in_source = message.parts().filter_map(as_block_statement);
    let in_translation = translation.parts().filter_map(as_block_statement);
    if in_source.eq(in_translation) {
        return Ok(());
    }

    let first = message.parts().find_map(as_block_statement);
    Err(Fault::BrokenBlock(abridged(first.unwrap_or_default())))
}

fn as_block_statement(part: Part<'_>) -> Option<&str> {
    match part {
        Part::Variable(code) if variable::is_block_statement(code) => Some(code),
        _ => None,
    }
}

/// Warns once of each variable that the translation adds or leaves out.
fn compare_variables(
    message: &Message,
    translation: &Marked,
    allowed: &[&str],
    warnings: &mut Vec<Fault>,
) {
    let mut seen = FxHashSet::default();

    for part in translation.parts() {
        match part {
            Part::Variable(code) => {
                seen.insert(code);
            }
            Part::Text(text) => warn_of_added(message, text, allowed, &mut seen, warnings),
            Part::Open(_) | Part::Close(_) | Part::Single(_) => {}
        }
    }

    if message.may_drop_variables() {
        return;
    }
    for code in message.variables() {
        if seen.insert(code) {
            warnings.push(Fault::DroppedVariable(abridged(code)));
        }
    }
}

/// Warns of what looks like a variable in plain `text`, unless the source shows the same.
fn warn_of_added<'t>(
    message: &Message,
    text: &'t str,
    allowed: &[&str],
    seen: &mut FxHashSet<&'t str>,
    warnings: &mut Vec<Fault>,
) {
    let mut reported = 0;
    for code in variable::lookalikes(text) {
        let is_first = seen.insert(code);
        if !is_first || allowed.contains(&code) || message.text().contains(code) {
            continue;
        }

        warnings.push(Fault::AddedVariable(abridged(code)));
        reported += 1;
        if reported == ADDED_VARIABLES_REPORTED {
            return;
        }
    }
}
