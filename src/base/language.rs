//! Language tags and what CLDR knows about them: direction, plural forms and names.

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

#[derive(Debug, thiserror::Error)]
#[error("`{0}` is not a language tag such as de, pt-BR or zh-Hans")]
pub struct NotALanguage(String);

impl FromStr for Language {
    type Err = NotALanguage;

    fn from_str(text: &str) -> Result<Self, NotALanguage> {
        let locale = Locale::try_from_str(&text.trim().replace('_', "-"))
            .map_err(|_| NotALanguage(text.to_owned()))?;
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
        let mut likely = LanguageIdentifier::from(language.id.language);
        LocaleExpander::new_common().maximize(&mut likely);
        (likely.script.is_some() || language.primary().len() == 2).then_some(language)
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
        let forms = rules.categories().map(|category| match category {
            PluralCategory::Zero => PluralForm::Zero,
            PluralCategory::One => PluralForm::One,
            PluralCategory::Two => PluralForm::Two,
            PluralCategory::Few => PluralForm::Few,
            PluralCategory::Many => PluralForm::Many,
            PluralCategory::Other => PluralForm::Other,
        });
        forms.collect()
    }

    /// What the language calls itself, capitalised as in a menu. The tag, if CLDR has no name.
    pub fn own_name(&self) -> String {
        let name = LanguageIdentifierDisplayName::try_new_heavy(
            (&self.id).into(),
            self.id.clone(),
            Default::default(),
        );
        let name = name
            .map(|name| name.as_borrowed().to_string())
            .unwrap_or_default();
        let mut letters = name.chars();
        match letters.next() {
            // Georgian has upper-case letters, but does not start words with them.
            Some(_) if self.primary() == "ka" => name,
            Some(first) if name != self.tag => first.to_uppercase().chain(letters).collect(),
            _ => self.tag.clone(),
        }
    }
}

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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PluralForm {
    Zero,
    One,
    Two,
    Few,
    Many,
    Other,
    /// Monster's catch-all, which stands in for `other`.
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
