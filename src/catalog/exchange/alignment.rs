//! Lines up the source of an incoming unit with the message that the page has today.
//!
//! This tells whether the source is still the same, and which placeholder each inline element
//! stands for. Tools renumber inline elements, so they are paired by position and not by id:
//!
//! ```text
//! message   Read the <a>terms</a>
//! source    Read the <g id="7">terms</g>
//! target    <g id="7">AGB</g> lesen        is stored as   <a>AGB</a> lesen
//! ```

use super::incoming::Inline;
use crate::base::diagnostic::{Diagnostic, Result, abridged};
use crate::catalog::unit::is_same_text;
use crate::message::{Message, Part};

/// What each inline element of a unit's source stands for.
#[derive(Default)]
pub(super) struct Alignment<'a> {
    pairs: Vec<AlignedElement<'a>>,
}

/// An inline element, and its placeholder or variable as a language file spells it.
struct AlignedElement<'a> {
    element: &'a Inline,
    spelling: &'a str,
}

impl<'a> Alignment<'a> {
    /// There is an alignment only if `source` says what `message` does.
    pub fn between(source: &'a [Inline], message: &'a Message) -> Option<Self> {
        // PO has no inline elements, and spells placeholders as a language file does.
        if let [Inline::Text(text)] = source
            && is_same_text(text, message.text())
        {
            return Some(Self::default());
        }

        let mut pairs = Vec::new();
        for (element, (part, spelling)) in source.iter().zip(message.spelled_parts()) {
            match (element, part) {
                (Inline::Text(then), Part::Text(now)) if is_same_text(then, now) => {}
                (Inline::Open(_), Part::Open(_))
                | (Inline::Close(_), Part::Close(_))
                | (Inline::Single(_), Part::Single(_) | Part::Variable(_)) => {
                    pairs.push(AlignedElement { element, spelling });
                }
                _ => return None,
            }
        }

        if source.len() != message.parts().count() {
            return None;
        }
        Some(Self { pairs })
    }

    /// The target as a language file spells it. The caller gives the error its place.
    pub fn spell(&self, target: &[Inline]) -> Result<String> {
        let mut spelled = String::new();
        for part in target {
            match part {
                Inline::Text(text) => spelled.push_str(text),
                Inline::Open(id) | Inline::Close(id) | Inline::Single(id) => {
                    let Some(pair) = self.pairs.iter().find(|pair| pair.element == part) else {
                        return Err(unknown_element(id));
                    };
                    spelled.push_str(pair.spelling);
                }
            }
        }
        Ok(spelled)
    }
}

fn unknown_element(id: &str) -> Diagnostic {
    let cause = format!(
        "the translation has the inline element `{}`, which its source lacks",
        abridged(id)
    );
    Diagnostic::error(cause).hint("use only the tags of the source")
}
