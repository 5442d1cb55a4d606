//! Checks a translation as `data check` would, before it is stored.

use serde::{Deserialize, Serialize};

use super::subject::{Subject, Text};
use crate::base::diagnostic::{Diagnostics, Place, Reported};
use crate::catalog::validate;

/// What is being typed for a text.
#[derive(Deserialize)]
pub struct Typed {
    key: String,
    text: String,
}

/// A reason why a translation cannot be saved.
#[derive(PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Fault {
    message: String,
    /// A fault that does not, such as a link that is left out, may just be unfinished typing.
    breaks_page: bool,
}

pub fn check(
    subject: &Subject,
    typed: &Typed,
    problems: &mut Diagnostics,
) -> Result<Vec<Fault>, Reported> {
    let text = subject.text(&typed.key, problems)?;
    Ok(faults_of(text, &typed.text))
}

/// The translation has to fit the text's repeats too, whose markup may be of another kind.
pub fn faults_of(text: Text, translation: &str) -> Vec<Fault> {
    let key = &text.entry.key;
    let file = text.origin.file;

    let mut found = Diagnostics::default();
    for entry in text.origin.entries {
        if entry.key == *key && entry.source() == text.entry.source() {
            // Only the faults are wanted, and they are recorded.
            let place = || Place::file(file.path());
            let _ = validate::accept(entry, translation.into(), place, &mut found);
        }
    }

    let mut faults = Vec::new();
    let key_prefix = format!("{key}: ");
    for problem in found.iter() {
        let cause = problem.cause.strip_prefix(&key_prefix);
        let fault = Fault {
            message: cause.unwrap_or(&problem.cause).to_owned(),
            breaks_page: problem.is_error(),
        };
        if !faults.contains(&fault) {
            faults.push(fault);
        }
    }
    faults
}
