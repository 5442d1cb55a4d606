//! Decides, while rendering, which direction and language an isolated part has to state.
//!
//! | The part is | It states |
//! |---|---|
//! | untranslated | the source's direction and language |
//! | neutral, as code is | the source's direction |
//! | translated, inside an isolated part | the page's direction and language |
//!
//! It states nothing that an element around it has stated already.

use super::slot::{Isolated, IsolationMethod};
use crate::base::language::{Direction, Language};

/// Which language a part of the rendered page is in.
#[derive(Clone, Copy, PartialEq)]
pub enum ShownLanguage {
    Translated,
    Untranslated,
    /// It is written as in the source, and belongs to no language: code, a number, or a name that a
    /// translator has left as it is.
    Neutral,
}

/// Writes what isolates the parts of one page whose direction is not that of its source.
#[derive(Clone, Copy)]
pub struct Isolator<'l> {
    source_language: Option<&'l Language>,
    source_direction: Direction,
    language: &'l Language,
    direction: Direction,
}

impl<'l> Isolator<'l> {
    /// Nothing unless the page gets a `language` of the other direction.
    pub fn new(
        source_language: Option<&'l Language>,
        stated_direction: Option<Direction>,
        language: Option<&'l Language>,
    ) -> Option<Self> {
        let language = language?;
        let direction = language.direction();
        let source_direction = stated_direction
            .or_else(|| source_language.map(Language::direction))
            .unwrap_or(Direction::LeftToRight);
        if direction == source_direction {
            return None;
        }

        Some(Self {
            source_language,
            source_direction,
            language,
            direction,
        })
    }

    /// What to write before and after a part, unless it needs nothing.
    pub fn around(
        &self,
        part: &Isolated,
        wording: ShownLanguage,
        is_in_isolated_text: bool,
    ) -> Option<(String, &'static str)> {
        let surroundings = part.surroundings;
        let own_direction = surroundings.language_direction;
        let mut direction = Some(own_direction.unwrap_or(self.source_direction));
        let mut language = None;

        match wording {
            // It has to get back what the isolated part around it has taken away.
            ShownLanguage::Translated if is_in_isolated_text || surroundings.is_in_kept_part => {
                direction = Some(self.direction);
                language = Some(self.language);
            }
            ShownLanguage::Translated => return None,
            ShownLanguage::Untranslated => language = self.source_language,
            ShownLanguage::Neutral if is_in_isolated_text => return None,
            ShownLanguage::Neutral => {}
        }

        // What the author has stated holds.
        if surroundings.has_direction {
            direction = None;
        }
        if surroundings.has_language {
            language = None;
        }
        spell(part.form, direction, language)
    }
}

fn spell(
    form: IsolationMethod,
    direction: Option<Direction>,
    language: Option<&Language>,
) -> Option<(String, &'static str)> {
    const LEFT_TO_RIGHT_ISOLATE: &str = "&#x2066;";
    const RIGHT_TO_LEFT_ISOLATE: &str = "&#x2067;";
    const END_OF_ISOLATE: &str = "&#x2069;";

    let attributes = |direction_name: &str| {
        let mut written = String::new();
        if let Some(direction) = direction {
            written.extend([" ", direction_name, "=\"", direction.as_str(), "\""]);
        }
        if let Some(language) = language {
            written.extend([" lang=\"", language.as_str(), "\""]);
        }
        written
    };

    match (form, direction) {
        (IsolationMethod::Attributes(name), _) => Some((attributes(name), "")),
        // Style sheets often have rules for `span`, and hardly ever for `bdi`.
        (IsolationMethod::Wrapper, Some(_)) => {
            Some((format!("<bdi{}>", attributes("dir")), "</bdi>"))
        }
        // Without a `dir`, a `bdi` would guess one in place of the author's.
        (IsolationMethod::Wrapper, None) if language.is_some() => {
            Some((format!("<span{}>", attributes("dir")), "</span>"))
        }
        (IsolationMethod::Characters, Some(Direction::LeftToRight)) => {
            Some((LEFT_TO_RIGHT_ISOLATE.to_owned(), END_OF_ISOLATE))
        }
        (IsolationMethod::Characters, Some(Direction::RightToLeft)) => {
            Some((RIGHT_TO_LEFT_ISOLATE.to_owned(), END_OF_ISOLATE))
        }
        (IsolationMethod::Wrapper | IsolationMethod::Characters, None) => None,
    }
}
