//! Keeps a language from getting text in another script than its tag asks for.
//!
//! A tag asks for a script if it names one, as `sr-Latn` does, or if its region has another than
//! the bare language, as `pa-PK` has. A bare `sr` asks for none, since sites use it for both.

use icu_properties::props::Script;
use icu_properties::{CodePointMapData, PropertyNamesLong, PropertyParser};
use rustc_hash::FxHashSet;

use super::engine::Stop;
use super::task::Task;
use super::untranslated::words;
use crate::base::diagnostic::Diagnostic;
use crate::base::language::Language;
use crate::base::locale;
use crate::catalog::Entry;
use crate::message::Part;

/// These codes are for a selection or a mix of scripts, so no single letter belongs to them.
const NOT_OF_LETTERS: [&str; 4] = ["Hans", "Hant", "Jpan", "Kore"];

/// The code of the script that the bare language is written in: `Cyrl` for `sr-Latn`.
pub(super) fn usual(language: &Language) -> Option<String> {
    locale::likely_script(&language.primary().parse().ok()?)
}

/// The code of the script that a tag asks for.
pub(super) fn required(language: &Language) -> Option<String> {
    let script = locale::likely_script(language)?;
    let is_named = language.as_str().split('-').nth(1) == Some(&script);

    if is_named || usual(language).as_ref() != Some(&script) {
        Some(script)
    } else {
        None
    }
}

/// Such as `Cyrillic` for `Cyrl`.
pub(super) fn name(code: &str) -> &str {
    let script = of_letters(code);
    let name = script.and_then(|script| PropertyNamesLong::<Script>::new().get(script));
    name.unwrap_or(code)
}

fn of_letters(code: &str) -> Option<Script> {
    if NOT_OF_LETTERS.contains(&code) {
        return None;
    }
    PropertyParser::<Script>::new().get_strict(code)
}

/// Fails if the tag asks for another script than the only one that an engine has for the language.
pub(super) fn refuse_other(engine: &str, offered: &str, language: &Language) -> Result<(), Stop> {
    let Some(required) = required(language).filter(|required| required != offered) else {
        return Ok(());
    };

    let cause = format!(
        "{engine} does not have {language}, which needs the {} script",
        name(&required)
    );
    let error = Diagnostic::error(cause).hint("use another engine for this language");
    Err(Stop::Language(error))
}

/// Refuses the answers that are mostly in another script than the target asks for.
pub(super) struct ScriptCheck {
    script: Script,
    /// Names and code stay as the source spells them. Between two scripts of one language, that
    /// would excuse an answer that has changed nothing.
    excuses_source_words: bool,
}

impl ScriptCheck {
    /// There is none if the target asks for no script, or if letters cannot tell it.
    pub fn of(task: &Task) -> Option<Self> {
        Some(Self {
            script: of_letters(&required(&task.target)?)?,
            excuses_source_words: task.source.primary() != task.target.primary(),
        })
    }

    pub fn check(&self, entry: &Entry, answer: &str) -> Result<(), String> {
        let mut excused = FxHashSet::default();
        if self.excuses_source_words {
            excused.extend(words(entry.source()));
        }

        let mut own = 0;
        let mut foreign = 0;
        for word in words(&plain_text(entry, answer)) {
            if excused.contains(&word) {
                continue;
            }
            for letter in word.chars() {
                match CodePointMapData::<Script>::new().get(letter) {
                    Script::Common | Script::Inherited => {}
                    script if script == self.script => own += 1,
                    _ => foreign += 1,
                }
            }
        }

        if foreign > own {
            let name = PropertyNamesLong::<Script>::new().get(self.script);
            let name = name.unwrap_or("right");
            return Err(format!("the translation is not in the {name} script"));
        }
        Ok(())
    }
}

/// An answer without its placeholders and variables, whose names are always in Latin letters.
fn plain_text(entry: &Entry, answer: &str) -> String {
    let Ok(translation) = entry
        .message
        .read_translation(answer.into(), &mut Vec::new())
    else {
        return answer.to_owned();
    };

    let mut plain = String::new();
    for part in translation.parts() {
        match part {
            Part::Text(text) => plain += text,
            _ => plain.push(' '),
        }
    }
    plain
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tag_requires_the_script_that_it_names_or_that_its_region_has() {
        for (tag, script) in [
            ("sr-Latn", Some("Latn")),
            ("sr-Cyrl-RS", Some("Cyrl")),
            ("sr-ME", Some("Latn")),
            ("pa-PK", Some("Arab")),
            ("zh-TW", Some("Hant")),
            ("sr", None),
            ("de-CH", None),
        ] {
            assert_eq!(required(&tag.parse().unwrap()).as_deref(), script, "{tag}");
        }
    }
}
