//! Language tags and what CLDR knows about them: direction, plural forms and names.
//!
//! The data comes from ICU4X and is compiled into bob, so answers do not depend on the system.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use icu_locale::names::LanguageIdentifierDisplayName;
use icu_locale::{LanguageIdentifier, Locale, LocaleDirectionality, LocaleExpander};
use icu_plurals::{PluralCategory, PluralRules};

/// A BCP 47 tag in its usual spelling: `de_de` becomes `de-DE`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Language {
    tag: String,
    id: LanguageIdentifier,
}

/// The error for a text that is no well-formed language tag.
#[derive(Debug, thiserror::Error)]
#[error("`{0}` is not a language tag such as de, pt-BR or zh-Hans")]
pub struct NotALanguage(String);

impl FromStr for Language {
    type Err = NotALanguage;

    fn from_str(text: &str) -> Result<Self, NotALanguage> {
        let hyphenated = text.trim().replace('_', "-");
        let Ok(locale) = Locale::try_from_str(&hyphenated) else {
            return Err(NotALanguage(text.to_owned()));
        };

        Ok(Self {
            tag: locale.to_string(),
            id: locale.id,
        })
    }
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.tag)
    }
}

impl Language {
    pub fn english() -> Self {
        Self {
            tag: "en".to_owned(),
            id: icu_locale::langid!("en"),
        }
    }

    /// Reads a name that may just as well be no language: `de` is one, `nav` and `bob` are not.
    pub fn guess(name: &str) -> Option<Self> {
        let language: Self = name.parse().ok()?;

        // Any three letters make a well-formed tag, so those count only if CLDR knows them.
        if language.primary().len() == 2 || language.has_likely_script() {
            Some(language)
        } else {
            None
        }
    }

    /// Whether CLDR knows the bare language well enough to say what script it is written in.
    fn has_likely_script(&self) -> bool {
        let mut likely = LanguageIdentifier::from(self.id.language);
        LocaleExpander::new_common().maximize(&mut likely);
        likely.script.is_some()
    }

    /// The language that a file such as `de.yaml` is named after.
    pub fn of_file(path: &Path) -> Option<Self> {
        Self::guess(path.file_stem()?.to_str()?)
    }

    pub fn as_str(&self) -> &str {
        &self.tag
    }

    /// The `de` of `de-AT`.
    pub fn primary(&self) -> &str {
        self.id.language.as_str()
    }

    /// Whether its script and region are those that its bare language implies, as for `de-DE`.
    pub fn is_usual_for_its_language(&self) -> bool {
        let mut shortest = self.id.clone();
        LocaleExpander::new_common().minimize(&mut shortest);
        shortest == self.id.language.into()
    }

    pub fn direction(&self) -> Direction {
        if LocaleDirectionality::new_extended().is_right_to_left(&self.id) {
            Direction::RightToLeft
        } else {
            Direction::LeftToRight
        }
    }

    /// The forms that a counted message needs in this language.
    pub fn plural_forms(&self) -> Vec<PluralForm> {
        let Ok(rules) = PluralRules::try_new_cardinal((&self.id).into()) else {
            return vec![PluralForm::Other];
        };
        rules.categories().map(PluralForm::of_category).collect()
    }

    /// What the language calls itself, capitalised as in a menu. If CLDR has no name, this is the
    /// tag.
    pub fn own_name(&self) -> String {
        let display_name = LanguageIdentifierDisplayName::try_new_heavy(
            (&self.id).into(),
            self.id.clone(),
            Default::default(),
        );
        let Ok(display_name) = display_name else {
            return self.tag.clone();
        };

        let name = display_name.as_borrowed().to_string();
        if name.is_empty() || name == self.tag {
            return self.tag.clone();
        }

        // Georgian has upper-case letters, but does not start words with them.
        if self.primary() == "ka" {
            return name;
        }
        capitalized(&name)
    }
}

fn capitalized(text: &str) -> String {
    let mut letters = text.chars();
    match letters.next() {
        Some(first) => first.to_uppercase().chain(letters).collect(),
        None => String::new(),
    }
}

/// The direction in which a language is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    LeftToRight,
    RightToLeft,
}

impl Direction {
    /// The value of HTML's `dir`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::LeftToRight => "ltr",
            Self::RightToLeft => "rtl",
        }
    }
}

/// One of the wordings that a counted message has, by CLDR's name for the numbers that take it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PluralForm {
    Zero,
    One,
    Two,
    Few,
    Many,
    Other,
    /// The catch-all of the Monster library, which stands in for `other`.
    Default,
}

impl PluralForm {
    pub const ALL: [Self; 7] = [
        Self::Zero,
        Self::One,
        Self::Two,
        Self::Few,
        Self::Many,
        Self::Other,
        Self::Default,
    ];

    fn of_category(category: PluralCategory) -> Self {
        match category {
            PluralCategory::Zero => Self::Zero,
            PluralCategory::One => Self::One,
            PluralCategory::Two => Self::Two,
            PluralCategory::Few => Self::Few,
            PluralCategory::Many => Self::Many,
            PluralCategory::Other => Self::Other,
        }
    }

    pub fn parse(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|form| form.as_str() == name)
    }

    pub fn as_str(self) -> &'static str {
        match self {
            Self::Zero => "zero",
            Self::One => "one",
            Self::Two => "two",
            Self::Few => "few",
            Self::Many => "many",
            Self::Other => "other",
            Self::Default => "default",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn language(tag: &str) -> Language {
        tag.parse().unwrap()
    }

    #[test]
    fn only_real_languages_are_guessed_from_a_name() {
        assert_eq!(Language::guess("de_de").unwrap().as_str(), "de-DE");
        assert!(Language::guess("fil").is_some());
        for name in ["data", "bob", "old", "sync", "docker-compose"] {
            assert_eq!(Language::guess(name), None, "{name}");
        }
    }

    #[test]
    fn direction_follows_the_script() {
        for tag in ["ar", "he", "ar-XB", "az-Arab", "fa-IR"] {
            assert_eq!(language(tag).direction(), Direction::RightToLeft, "{tag}");
        }
        assert_eq!(language("az").direction(), Direction::LeftToRight);
    }

    #[test]
    fn languages_go_by_their_own_names() {
        let names = ["de", "fr", "ar", "ja", "pt-BR", "qaa"].map(|tag| language(tag).own_name());
        assert_eq!(
            names,
            [
                "Deutsch",
                "Français",
                "العربية",
                "日本語",
                "Português (Brasil)",
                "qaa"
            ]
        );
    }
}
