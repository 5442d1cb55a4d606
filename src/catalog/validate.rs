//! Decides whether a translation may stand in a page, whoever wrote it and however it arrived.

use std::borrow::Cow;

use super::entry::Entry;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Place, Reported};
use crate::links;
use crate::message::Marked;

/// No XML file can hold these, so one of them breaks a feed or an XHTML page.
const NONCHARACTERS: [char; 2] = ['\u{fffe}', '\u{ffff}'];

/// A translation that cannot break its page.
pub enum Accepted<'t> {
    /// It says what the page says, so the page's own bytes stay.
    Same,
    New(Marked<'t>),
}

/// Fails on what would break the page, and warns of what is merely suspect. `place` is where the
/// text is written.
pub fn accept<'t>(
    entry: &Entry,
    mut text: Cow<'t, str>,
    place: impl Fn() -> Place,
    problems: &mut Diagnostics,
) -> Result<Accepted<'t>, Reported> {
    if text == entry.source() && entry.is_in_page() {
        return Ok(Accepted::Same);
    }
    let located = |problem: Diagnostic| {
        let cause = format!("{}: {}", entry.key, problem.cause);
        Diagnostic { cause, ..problem }.place(place())
    };

    // Earlier releases stored these, so a file that has one must still build.
    if let Some(warning) = noncharacter_in(&text) {
        problems.push(located(warning));
        text = text.replace(NONCHARACTERS, "").into();
    }

    if entry.is_url && links::runs_code(&text) {
        let error = Diagnostic::error("a translated URL may not run code")
            .hint("use a path, or an https: or mailto: address");
        return Err(problems.fail(located(error)));
    }

    let mut lapses = Vec::new();
    let translation = match entry.message.read_translation(text, &mut lapses) {
        Ok(translation) => translation,
        Err(fault) => return Err(problems.fail(located(fault.explain(&entry.message)))),
    };
    for lapse in lapses {
        problems.push(located(lapse.explain(&entry.message)));
    }
    Ok(Accepted::New(translation))
}

/// The warning for a translation that has a character which XML forbids.
pub fn noncharacter_in(text: &str) -> Option<Diagnostic> {
    // Both start with this byte, which is rare and quick to look for.
    memchr::memchr(0xef, text.as_bytes())?;
    let found = text.chars().find(|one| NONCHARACTERS.contains(one))?;

    let cause = format!(
        "the translation has U+{:04X}, which is no character",
        u32::from(found)
    );
    Some(Diagnostic::warning(cause).hint("delete it; pages and feeds are written without it"))
}
