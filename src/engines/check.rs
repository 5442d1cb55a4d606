//! Decides whether a machine's answer may be stored.
//!
//! It has to pass all that a person's translation does, without a warning. Since nobody has read
//! it, it is also refused for the slips that only machines make.

use crate::base::diagnostic::{Diagnostics, Place, abridged};
use crate::base::source::{after, before};
use crate::catalog::Entry;
use crate::catalog::validate::{Accepted, accept};
use crate::message::{Marked, Message, Part, has_words};

/// No language needs this many characters for each one of another, not even English for Chinese.
const MOST_GROWTH: usize = 8;
/// What any translation may have on top of that, since an abbreviation may be spelled out.
const SPARE_CHARACTERS: usize = 40;

/// Returns the text to store, or the reason to refuse it.
pub fn check(entry: &Entry, answer: &str) -> Result<String, String> {
    let source = entry.source();
    if answer.trim().is_empty() {
        return Err("the translation is empty".to_owned());
    }
    let text = spaced_like(source, answer);

    let mut faults = Diagnostics::default();
    let accepted = accept(entry, text.as_str().into(), || Place::file(""), &mut faults);
    if let Some(fault) = faults.into_iter().next() {
        let key = format!("{}: ", entry.key);
        return Err(fault.cause.trim_start_matches(&key).to_owned());
    }

    if let Ok(Accepted::New(translation)) = &accepted {
        check_words(&entry.message, translation)?;
        check_marks(&entry.message, translation)?;
    }
    Ok(text)
}

/// Engines add and double spaces. Where the source keeps its white space, as in `pre`, only the
/// ends are set right.
fn spaced_like(source: &str, answer: &str) -> String {
    let start = source.len() - source.trim_ascii_start().len();
    let end = source.trim_ascii_end().len().max(start);

    let mut inner = answer.trim_ascii().to_owned();
    if is_folded(source) && !is_folded(&inner) {
        inner = inner.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
    }
    [before(source, start), &inner, after(source, end)].concat()
}

fn is_folded(text: &str) -> bool {
    memchr::memchr3(b'\n', b'\r', b'\t', text.as_bytes()).is_none() && !text.contains("  ")
}

fn check_words(message: &Message, translation: &Marked) -> Result<(), String> {
    if message.has_words() && !plain_texts(translation.parts()).any(has_words) {
        return Err("the translation has no words".to_owned());
    }

    let longest = message.text().chars().count() * MOST_GROWTH + SPARE_CHARACTERS;
    if translation.text().chars().count() > longest {
        return Err("the translation is many times as long as its source".to_owned());
    }

    // A person who types `<b>` means the reader to see it. A machine means markup.
    let shows_tags = plain_texts(message.parts()).any(|text| text.contains('<'));
    if !shows_tags && plain_texts(translation.parts()).any(has_tag) {
        return Err("the translation adds markup".to_owned());
    }
    Ok(())
}

fn check_marks(message: &Message, translation: &Marked) -> Result<(), String> {
    let mut unused: Vec<&str> = message.variables().collect();
    for part in translation.parts() {
        let Part::Variable(code) = part else { continue };
        if let Some(index) = unused.iter().position(|own| *own == code) {
            unused.swap_remove(index);
        } else if message.variables().any(|own| own == code) {
            let code = abridged(code);
            return Err(format!("the translation repeats the variable `{code}`"));
        }
    }

    // A person may have a reason to empty a style. An engine has only lost its place.
    if let Some(&id) = message.emptied_in(translation).first() {
        let label = message.label(id);
        return Err(format!("the translation leaves <{label}> empty"));
    }
    Ok(())
}

fn plain_texts<'t>(parts: impl Iterator<Item = Part<'t>>) -> impl Iterator<Item = &'t str> {
    parts.filter_map(|part| match part {
        Part::Text(text) => Some(text),
        _ => None,
    })
}

fn has_tag(text: &str) -> bool {
    let starts_tag = |rest: &str| rest.starts_with(|c: char| c == '/' || c.is_ascii_alphabetic());
    text.split('<').skip(1).any(starts_tag)
}
