//! The file that `script_texts` names: the texts that only scripts have, one on each line.
//!
//! Each line becomes an entry like a page's. A line with a number in it, as `{n} plants`, becomes
//! one for each plural form, of which a language needs those that it has.

use std::path::Path;

use indexmap::IndexMap;

use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported, Result};
use crate::base::language::PluralForm;
use crate::base::source::{SourceFile, Span};
use crate::catalog::{Entry, Key, Need};
use crate::files::{self, SitePath};
use crate::message::{Message, id};
use crate::template::{Template, Value};

/// The id of the block of `translations` under which a language file lists the counted texts.
const COUNTED: &str = "counted";

/// The forms that a language may need besides `other`.
const FURTHER_FORMS: [PluralForm; 5] = [
    PluralForm::Zero,
    PluralForm::One,
    PluralForm::Two,
    PluralForm::Few,
    PluralForm::Many,
];

/// The texts of that file.
#[derive(Debug)]
pub struct ScriptTexts {
    /// The name under which language files list them.
    pub name: SitePath,
    pub template: Template,
}

/// One line with what a language has for it.
pub(super) struct ScriptLine<'l> {
    /// The entry of the whole line, or of its form `other`.
    pub entry: &'l Entry,
    pub value: &'l Value<'l>,
    pub other_forms: Vec<(&'l Entry, &'l Value<'l>)>,
}

/// Whether a variable stands for a number: `{n}`, `{n2}`, … and `{count}` do.
pub(super) fn is_number(variable: &str) -> bool {
    let name = variable.trim_matches(['$', '{', '}']);
    name == "count" || name.trim_end_matches(|c: char| c.is_ascii_digit()) == "n"
}

/// Reads one line that is not blank.
pub fn read_line(line: &str) -> Result<Message> {
    let message = Message::of_line(line).map_err(|cause| {
        Diagnostic::error(cause.to_string())
            .hint("write a text as translators see it, such as `You have <b1>{n}</b1> plants`")
    })?;

    if !message.has_words() {
        let error = Diagnostic::error("this text has no words of its own");
        return Err(error.hint("a text needs a letter or digit outside its variables"));
    }
    Ok(message)
}

impl ScriptTexts {
    /// Reads the file that `script_texts` names. One that does not exist yet has no texts.
    pub fn load(path: &Path, problems: &mut Diagnostics) -> Result<Self, Reported> {
        let name = path
            .file_name()
            .and_then(|name| SitePath::from_disk(name.as_ref()));
        let Some(name) = name.filter(|name| name.has_extension(&["txt"])) else {
            let error =
                Diagnostic::error("the file of `script_texts` must end in .txt").in_file(path);
            return Err(problems.fail(error.hint("name it texts.txt, for example")));
        };

        let file = if path.exists() {
            problems.record(files::read_text(path, |_| None))?
        } else {
            SourceFile::new(path, "")
        };
        Self::read(name, file, problems)
    }

    pub fn read(
        name: SitePath,
        file: SourceFile,
        problems: &mut Diagnostics,
    ) -> Result<Self, Reported> {
        let messages = problems.unless_failed(|problems| Ok(messages_in(&file, problems)))?;

        let texts: Vec<&str> = messages.keys().map(String::as_str).collect();
        let ids = id::assign(&texts, |_, _| false);

        let mut entries = Vec::new();
        for (id, (message, span)) in ids.into_iter().zip(messages.into_values()) {
            if message.variables().any(is_number) {
                add_counted(&mut entries, &id, &message, span);
            } else {
                entries.push(Entry::new(Key::Text(id.into()), message, span));
            }
        }

        let template = Template::of_entries(file, entries);
        Ok(Self { name, template })
    }

    /// Groups the entries by their lines. `values` are in the order of the entries.
    pub(super) fn lines<'l>(&'l self, values: &'l [Value<'l>]) -> Vec<ScriptLine<'l>> {
        let mut lines = Vec::new();
        let mut other_forms = Vec::new();

        for (entry, value) in self.template.entries().iter().zip(values) {
            if matches!(entry.need, Need::Plural(_)) {
                other_forms.push((entry, value));
            } else {
                lines.push(ScriptLine {
                    entry,
                    value,
                    other_forms: std::mem::take(&mut other_forms),
                });
            }
        }
        lines
    }
}

/// Each message once, by its text, and where it first stands.
fn messages_in(file: &SourceFile, problems: &mut Diagnostics) -> IndexMap<String, (Message, Span)> {
    let text = file.text();
    let mut messages = IndexMap::new();

    for line in text.lines() {
        let line = line.trim_ascii();
        if line.is_empty() {
            continue;
        }

        let span = Span::locate(line, text).unwrap_or_default();
        match read_line(line) {
            Ok(message) => {
                let key = message.text().to_owned();
                messages.entry(key).or_insert((message, span));
            }
            Err(error) => problems.push(error.at(file, span)),
        }
    }
    messages
}

/// Adds the further forms, and then `other`, which ends the line.
fn add_counted(entries: &mut Vec<Entry>, id: &str, message: &Message, span: Span) {
    let entry_for = |form: PluralForm| {
        let path = [COUNTED, id, form.as_str()].map(str::to_owned);
        let message = message.counted(&[message], form.may_go_without_number());
        Entry::new(Key::Embedded(path.into()), message, span)
    };

    for form in FURTHER_FORMS {
        let mut entry = entry_for(form);
        entry.need = Need::Plural(form);
        entries.push(entry);
    }
    entries.push(entry_for(PluralForm::Other));
}
