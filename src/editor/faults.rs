//! Checks a translation as `data check` would, before it is stored.

use serde::{Deserialize, Serialize};

use super::subject::{OpenText, Subject};
use crate::base::diagnostic::{Diagnostics, Place, Reported};
use crate::catalog::validate;
use crate::message::{self, Message};

/// What is being typed for a text.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Typed {
    key: String,
    text: String,
}

/// A reason why a translation cannot be saved.
#[derive(PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Fault {
    message: String,
    /// A fault that does not, such as a link that is left out, may just be unfinished typing.
    breaks_page: bool,
    mend: Option<Mend>,
}

/// What mends a fault, with the label of the chip that it is done to. The editor puts it in words.
#[derive(PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", content = "label", rename_all = "lowercase")]
enum Mend {
    Insert(String),
    /// It has to get words between its two ends.
    Fill(String),
    /// Its two ends have to be put in anew.
    Pair(String),
    /// One of its copies has to go.
    Remove(String),
    /// It is no chip, and has to be written so that it does not look like a variable.
    Reword(String),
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
pub fn faults_of(text: OpenText, translation: &str) -> Vec<Fault> {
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

    let misfits = misfits_of(&text.entry.message, translation);
    let mut faults = Vec::new();
    let key_prefix = format!("{key}: ");
    for problem in found.iter() {
        let cause = problem.cause.strip_prefix(&key_prefix);
        let message = cause.unwrap_or(&problem.cause);
        let misfit = misfits.iter().find(|misfit| misfit.to_string() == message);
        let fault = Fault {
            message: message.to_owned(),
            mend: misfit.and_then(|misfit| Mend::of(misfit, translation)),
            breaks_page: problem.is_error(),
        };
        if !faults.contains(&fault) {
            faults.push(fault);
        }
    }
    faults
}

/// The ways in which a translation does not fit its message, as values and not as diagnostics.
fn misfits_of(message: &Message, translation: &str) -> Vec<message::Fault> {
    let mut misfits = Vec::new();
    if let Err(misfit) = message.read_translation(translation.into(), &mut misfits) {
        misfits.push(misfit);
    }
    misfits
}

impl Mend {
    fn of(misfit: &message::Fault, translation: &str) -> Option<Self> {
        match misfit {
            message::Fault::Dropped(label)
            | message::Fault::DroppedEssential(label)
            | message::Fault::DroppedVariable(label) => Some(Self::Insert(label.clone())),
            message::Fault::Emptied(label) => Some(Self::Fill(label.clone())),
            message::Fault::Unbalanced(label) => Some(Self::Pair(label.clone())),
            // A link that has lost its end takes in the next one, which is not where the fault is.
            message::Fault::Nested { outer, .. }
                if !translation.contains(&format!("</{outer}>")) =>
            {
                Some(Self::Pair(outer.clone()))
            }
            message::Fault::Duplicated(label) => Some(Self::Remove(label.clone())),
            message::Fault::AddedVariable(code) => Some(Self::Reword(code.clone())),
            _ => None,
        }
    }
}
