//! Gathers the texts of a page, or those of `script_texts`, with their translations.
//!
//! | The text is | The script gets |
//! |---|---|
//! | translated | a *unit*: the source and the translation |
//! | untranslated, or the same in this language | the source to *keep*, so that nothing else is taken for its translation |
//! | translated in a way that the script cannot undo | the translation to keep |

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use serde::Serialize;
use serde_json::json;

use super::script_texts::{ScriptLine, ScriptTexts};
use super::tree::{Numbering, Tree, Variables};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::base::language::{Language, PluralForm};
use crate::base::source::SourceFile;
use crate::catalog::{Entry, Need};
use crate::message::Marked;
use crate::render::{PageJob, Tally, Translator};
use crate::template::{NoHooks, SourcePiece, Template, Value};

/// The texts that one data file gives the script, which reads them as `Texts` of `browser/data.ts`.
#[derive(Default, Serialize)]
pub struct Texts {
    units: Vec<serde_json::Value>,
    kept: Vec<serde_json::Value>,
    /// The keys of the units. The script can have one translation for each.
    #[serde(skip)]
    sources: FxHashSet<String>,
    /// The keys of what is kept, and of the translations that the script can trace to their units.
    #[serde(skip)]
    known: FxHashSet<String>,
    /// A warning for each translation that the script cannot write.
    #[serde(skip)]
    pub warnings: Vec<Diagnostic>,
}

impl Texts {
    /// The texts of a page. One that stays as it is written has no `values`.
    pub fn of_page(template: &Template, values: &[Value]) -> Self {
        let commented = template.commented_sentences();
        let mut texts = Self::default();

        for (index, entry) in template.entries().iter().enumerate() {
            let is_text = entry.key.is_prose() && !entry.is_url && entry.is_in_page();
            if !is_text || entry.source().is_empty() {
                continue;
            }

            match values.get(index) {
                Some(Value::New(translation)) => {
                    let pieces = commented.get(&index).map(Vec::as_slice);
                    texts.add_translated(entry, translation, pieces, template.file());
                }
                _ => texts.keep_source(entry),
            }
        }
        texts
    }

    /// The texts of `script_texts`. `language` is that of the edition, unless it is the source's.
    pub fn of_scripts<'a>(
        listed: &'a ScriptTexts,
        translator: &Translator<'a>,
        language: Option<&Language>,
        tally: &mut Tally<'a>,
        problems: &mut Diagnostics,
    ) -> Result<Self, Reported> {
        let job = PageJob {
            path: &listed.name,
            template: &listed.template,
            default_language: language,
            hooks: &NoHooks,
        };
        let filled = problems.unless_failed(|problems| translator.fill(job, tally, problems))?;
        let needed_forms = language.map(Language::plural_forms).unwrap_or_default();

        let mut texts = Self::default();
        for line in listed.lines(&filled.values) {
            texts.add_line(&line, &needed_forms, listed.template.file());
        }
        Ok(texts)
    }

    fn add_translated(
        &mut self,
        entry: &Entry,
        translation: &Marked,
        pieces: Option<&[SourcePiece]>,
        file: &SourceFile,
    ) {
        let message = &entry.message;
        let numbering = Numbering::of(message);
        let has_variables = message.variables().next().is_some();

        let source = match pieces {
            Some(pieces) if !has_variables => Tree::of_source(pieces, &numbering),
            _ => Tree::of(message.parts(), &numbering, Variables::Open),
        };
        let target = Tree::of(translation.parts(), &numbering, Variables::Open);

        let can_be_written = self.check_nesting(entry, &source, &target, file);
        let is_added = can_be_written && self.sources.insert(source.key());
        if is_added {
            self.units
                .push(json!([source.to_json(), { "other": target.to_json() }]));
        }

        let can_be_undone = is_added && !has_variables && target.has_all_elements_of(&source);
        if can_be_undone {
            self.known.insert(target.key());
        } else {
            let shown = Tree::of(translation.parts(), &numbering, Variables::Spelled);
            self.keep(&shown);
        }
    }

    fn add_line(&mut self, line: &ScriptLine, needed_forms: &[PluralForm], file: &SourceFile) {
        let message = &line.entry.message;
        let numbering = Numbering::of(message);
        let source = Tree::of(message.parts(), &numbering, Variables::Open);

        // An untranslated line maps to itself, or a line with more variables could match its text.
        let mut write = |entry: &Entry, value: &Value| {
            if let Value::New(translation) = value {
                let target = Tree::of(translation.parts(), &numbering, Variables::Open);
                if self.check_nesting(entry, &source, &target, file) {
                    return target.to_json();
                }
            }
            source.to_json()
        };

        let other = write(line.entry, line.value);
        let mut forms = BTreeMap::from([(PluralForm::Other.as_str(), other.clone())]);
        for &(entry, value) in &line.other_forms {
            if let Need::Plural(form) = entry.need {
                // A browser may know a form that bob does not ask for.
                let is_asked = needed_forms.contains(&form) || matches!(value, Value::New(_));
                let parts = if is_asked {
                    write(entry, value)
                } else {
                    other.clone()
                };
                forms.insert(form.as_str(), parts);
            }
        }

        let has_variables = message.variables().next().is_some();
        if !has_variables && other == source.to_json() {
            self.keep(&source);
        } else if self.sources.insert(source.key()) {
            self.units.push(json!([source.to_json(), forms]));
        }
    }

    /// Tells whether the script can write a translation, and warns if not. A framework fails when
    /// one of its elements has got another parent.
    fn check_nesting(
        &mut self,
        entry: &Entry,
        source: &Tree,
        target: &Tree,
        file: &SourceFile,
    ) -> bool {
        if target.nests_like(source) {
            return true;
        }

        let warning = Diagnostic::warning(
            "this text stays untranslated where a script draws it, as a translation moves one of its placeholders into or out of another",
        )
        .at(file, entry.span)
        .hint("placeholders may change their order, but each has to stay inside the same one");
        self.warnings.push(warning);
        false
    }

    fn keep_source(&mut self, entry: &Entry) {
        let numbering = Numbering::of(&entry.message);
        let shown = Tree::of(entry.message.parts(), &numbering, Variables::Spelled);
        self.keep(&shown);
    }

    fn keep(&mut self, tree: &Tree) {
        if self.known.insert(tree.key()) {
            self.kept.push(tree.to_json());
        }
    }
}
