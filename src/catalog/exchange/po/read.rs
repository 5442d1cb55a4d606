//! Reads a PO file line by line.
//!
//! The crate that writes PO is not used for this. It keeps no places, takes an escaped byte for a
//! character, and refuses the `#~|` lines that `msgmerge` writes.

use encoding_rs::Encoding;

use super::string::{PoString, not_one_string};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::source::{SourceFile, Span};
use crate::catalog::exchange::incoming::{IncomingContents, IncomingUnit, Inline, WrittenId};
use crate::catalog::exchange::stamp::ExportStamp;

/// What `msgcat` puts between the comments of the files that it joins.
const MSGCAT_SEPARATOR: &str = "#-#-#-#-#";

/// `encoding` is the one that the file declares.
pub(in crate::catalog::exchange) fn read(
    file: &SourceFile,
    encoding: &'static Encoding,
) -> Result<IncomingContents> {
    let mut contents = IncomingContents {
        language: None,
        units: Vec::new(),
    };

    for entry in entries(file)? {
        let unit = entry.into_unit(file, encoding)?;
        let has_id = !unit.id.as_str().is_empty();

        if unit.source.is_empty() && !has_id {
            contents.language = contents.language.or_else(|| stated_language(&unit));
        } else if has_id || !unit.is_obsolete {
            // An obsolete entry without a context is a leftover of some other program's texts.
            contents.units.push(unit);
        }
    }
    Ok(contents)
}

/// The header is the translation of an empty source, with a line for each field.
fn stated_language(header: &IncomingUnit) -> Option<String> {
    let [Inline::Text(fields)] = header.target.as_slice() else {
        return None;
    };

    for line in fields.lines() {
        if let Some((name, value)) = line.split_once(':')
            && name.trim().eq_ignore_ascii_case("Language")
        {
            return Some(value.trim().to_owned());
        }
    }
    None
}

/// What a string is for. An entry has its strings in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Keyword {
    Context,
    Source,
    PluralSource,
    /// The translation, by the number of its plural form. bob's own units have only the first.
    Target(usize),
}

impl Keyword {
    fn parse(word: &str) -> Option<Self> {
        match word {
            "msgctxt" => Some(Self::Context),
            "msgid" => Some(Self::Source),
            "msgid_plural" => Some(Self::PluralSource),
            "msgstr" => Some(Self::Target(0)),
            _ => {
                let number = word.strip_prefix("msgstr[")?.strip_suffix(']')?;
                number.parse().ok().map(Self::Target)
            }
        }
    }
}

/// One line of a PO file, without the `#~` of an obsolete entry.
enum PoLine<'t> {
    /// An empty line, or a comment that a program made: a note, a reference or an earlier source.
    Unused,
    Comment(&'t str),
    Flags(&'t str),
    /// A keyword, and its string with the quotes.
    Keyword(Keyword, &'t str),
    Continuation(&'t str),
}

impl<'t> PoLine<'t> {
    fn parse(text: &'t str) -> Result<Self> {
        // `|` is what remains of `#~|`.
        if text.is_empty() || text.starts_with('|') {
            return Ok(Self::Unused);
        }
        if text.starts_with('"') {
            return Ok(Self::Continuation(text));
        }

        if let Some(comment) = text.strip_prefix('#') {
            if let Some(flags) = comment.strip_prefix([',', '=']) {
                return Ok(Self::Flags(flags));
            }
            if comment.starts_with(['.', ':', '|', '@']) {
                return Ok(Self::Unused);
            }
            return Ok(Self::Comment(comment.trim()));
        }

        let quote = text.find('"').ok_or_else(not_one_string)?;
        let (word, quoted) = text.split_at(quote);
        let keyword = Keyword::parse(word.trim_ascii()).ok_or_else(not_one_string)?;
        Ok(Self::Keyword(keyword, quoted))
    }

    /// Whether it belongs to the next entry if it comes after a translation.
    fn may_start_entry(&self) -> bool {
        match self {
            Self::Comment(_) | Self::Flags(_) => true,
            Self::Keyword(keyword, _) => *keyword <= Keyword::Source,
            Self::Unused | Self::Continuation(_) => false,
        }
    }
}

/// The lines of one entry, with their strings still in quotes.
#[derive(Default)]
struct PoEntry<'t> {
    comments: Vec<&'t str>,
    flags: Vec<&'t str>,
    strings: Vec<(Keyword, &'t str)>,
    is_obsolete: bool,
    /// The line of its `msgid`.
    span: Span,
}

fn entries(file: &SourceFile) -> Result<Vec<PoEntry<'_>>> {
    let mut entries = Vec::new();
    let mut entry = PoEntry::default();

    for whole in file.text().lines().map(str::trim_ascii) {
        let span = Span::locate(whole, file.text()).unwrap_or_default();
        let text = whole.strip_prefix("#~").unwrap_or(whole).trim_ascii();
        let line = PoLine::parse(text).map_err(|error| error.at(file, span))?;

        if entry.has_target() && line.may_start_entry() {
            entries.push(std::mem::take(&mut entry));
        }
        if let PoLine::Keyword(Keyword::Source, _) = line {
            entry.span = span;
            entry.is_obsolete = whole.starts_with("#~");
        }
        entry.add(line).map_err(|error| error.at(file, span))?;
    }

    if entry.has_target() {
        entries.push(entry);
    } else if let Some((_, last)) = entry.strings.last() {
        let span = Span::locate(last, file.text()).unwrap_or_default();
        let error = Diagnostic::error("not valid PO: the last entry has no `msgstr`");
        return Err(error
            .at(file, span)
            .hint("the file may have been cut short"));
    }
    Ok(entries)
}

impl<'t> PoEntry<'t> {
    fn last_keyword(&self) -> Option<Keyword> {
        self.strings.last().map(|&(keyword, _)| keyword)
    }

    fn has_target(&self) -> bool {
        matches!(self.last_keyword(), Some(Keyword::Target(_)))
    }

    fn add(&mut self, line: PoLine<'t>) -> Result<()> {
        let last = self.last_keyword();

        match line {
            PoLine::Unused => {}
            PoLine::Comment(text) => self.comments.push(text),
            PoLine::Flags(flags) => self.flags.extend(flags.split(',').map(str::trim)),
            PoLine::Continuation(quoted) => {
                let keyword = last.ok_or_else(not_one_string)?;
                self.strings.push((keyword, quoted));
            }
            PoLine::Keyword(keyword, quoted) => {
                let lacks_source = keyword > Keyword::Source && last < Some(Keyword::Source);
                if lacks_source || last >= Some(keyword) {
                    let error = Diagnostic::error("not valid PO: this keyword is out of place");
                    return Err(
                        error.hint("an entry has one msgctxt, msgid and msgstr, in this order")
                    );
                }
                self.strings.push((keyword, quoted));
            }
        }
        Ok(())
    }

    /// The text of a keyword, which is empty if the entry lacks it.
    fn text(&self, of: Keyword, file: &SourceFile, encoding: &'static Encoding) -> Result<String> {
        let mut string = PoString::new(encoding);
        let mut span = self.span;

        for &(keyword, quoted) in &self.strings {
            if keyword == of {
                span = Span::locate(quoted, file.text()).unwrap_or_default();
                let pushed = string.push_quoted(quoted);
                pushed.map_err(|error| error.at(file, span))?;
            }
        }
        string.finish().map_err(|error| error.at(file, span))
    }

    fn into_unit(self, file: &SourceFile, encoding: &'static Encoding) -> Result<IncomingUnit> {
        let id = self.text(Keyword::Context, file, encoding)?;
        let source = self.text(Keyword::Source, file, encoding)?;
        let target = self.text(Keyword::Target(0), file, encoding)?;

        // The first release wrote its stamps as flags.
        let mut stamp = self
            .flags
            .iter()
            .find_map(|flag| ExportStamp::recognise(flag));
        let mut comments = Vec::new();
        for &line in &self.comments {
            if let Some(found) = ExportStamp::recognise(line) {
                stamp.get_or_insert(found);
            } else if !line.is_empty() && !line.starts_with(MSGCAT_SEPARATOR) {
                comments.push(line.to_owned());
            }
        }
        let stamp = stamp.unwrap_or_default();

        Ok(IncomingUnit {
            was_moved: stamp.is_of_another_unit(&id, &source),
            id: WrittenId::new(&id),
            source: as_parts(source),
            target: as_parts(target),
            equivalents: Vec::new(),
            needs_review: self.flags.contains(&"fuzzy"),
            is_partial: false,
            // PO has no other way to accept a translation than to remove `fuzzy`.
            is_approved: true,
            comments,
            stamp,
            is_obsolete: self.is_obsolete,
            span: self.span,
        })
    }
}

fn as_parts(text: String) -> Vec<Inline> {
    if text.is_empty() {
        return Vec::new();
    }
    vec![Inline::Text(text)]
}
