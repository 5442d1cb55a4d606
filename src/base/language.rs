//! Language tags and what CLDR knows about them: direction, plural forms and names.
//!
//! The data comes from ICU4X and is compiled into bob, so answers do not depend on the system.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use fixed_decimal::Decimal;
use icu_locale::names::LanguageIdentifierDisplayName;
use icu_locale::{
    LanguageIdentifier, Locale, LocaleCanonicalizer, LocaleDirectionality, LocaleExpander, locale,
};
use icu_plurals::{PluralCategory, PluralRules};
use serde::{Deserialize, Serialize};

/// The words that gettext writes after an `@` to name a script.
const SCRIPT_MODIFIERS: [(&str, &str); 3] = [
    ("latin", "Latn"),
    ("cyrillic", "Cyrl"),
    ("devanagari", "Deva"),
];

/// The codes of countries that are also the code of a language which few sites are written in.
/// Whoever types `se` most likely means Swedish, and not Northern Sami.
const OFTEN_A_COUNTRY: [&str; 8] = ["br", "ch", "ee", "kr", "lu", "se", "si", "tw"];

/// A BCP 47 tag in its usual spelling: `de_de` becomes `de-DE`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Language {
    tag: String,
    id: LanguageIdentifier,
}

impl From<Language> for String {
    fn from(language: Language) -> Self {
        language.tag
    }
}

impl TryFrom<String> for Language {
    type Error = NotALanguage;

    fn try_from(tag: String) -> Result<Self, NotALanguage> {
        tag.parse()
    }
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

    /// Reads a tag, or a locale as gettext spells it: `sr_RS@latin`, `de_DE.UTF-8`.
    pub fn from_locale(text: &str) -> Result<Self, NotALanguage> {
        let (name, modifier) = text.trim().split_once('@').unwrap_or((text, ""));
        let (tag, _encoding) = name.split_once('.').unwrap_or((name, ""));

        let mut subtags: Vec<&str> = tag.split(['_', '-']).collect();
        let mut scripts = SCRIPT_MODIFIERS.iter();
        if let Some((_, script)) = scripts.find(|(word, _)| word.eq_ignore_ascii_case(modifier)) {
            subtags.insert(1, script);
        } else if !matches!(modifier, "" | "euro") {
            // Any word but that for the currency is a variant, as `valencia` is.
            subtags.push(modifier);
        }

        let parsed = subtags.join("-").parse();
        parsed.map_err(|_| NotALanguage(text.to_owned()))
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

    /// Whether two tags name the same language, as `zh-TW` and `zh-Hant` do, or `nb-NO` and `nb`.
    pub fn means_the_same_as(&self, other: &Self) -> bool {
        self.meaning() == other.meaning()
    }

    /// The tag with today's codes, and with the script and the region that it implies.
    fn meaning(&self) -> Locale {
        let mut meaning = self.canonical();
        LocaleExpander::new_extended().maximize(&mut meaning.id);

        // Translators' tools write `no` for Bokmål, and `ar_SA` for the Arabic of no one country.
        if meaning.id.language == locale!("no").id.language {
            meaning.id.language = locale!("nb").id.language;
        }
        if meaning == locale!("ar-Arab-SA") {
            return locale!("ar-Arab-EG");
        }
        meaning
    }

    /// The tag without codes that have been withdrawn, such as `iw` for `he`.
    pub(super) fn canonical(&self) -> Locale {
        // The tag was printed from a locale, so it parses.
        let mut locale = Locale::try_from_str(&self.tag).unwrap_or(Locale::UNKNOWN);
        LocaleCanonicalizer::new_extended().canonicalize(&mut locale);
        locale
    }

    /// Whether CLDR has heard of the language. Any two or three letters make a well-formed tag.
    pub fn is_known(&self) -> bool {
        let bare = LanguageIdentifier::from(self.canonical().id.language);
        let expander = LocaleExpander::new_extended();
        !bare.language.is_unknown() && expander.get_likely_script(&bare).is_some()
    }

    /// The language that was probably meant, if the tag starts with a country's code: `ja` for `jp`.
    pub fn likely_meant(&self) -> Option<Self> {
        let is_suspect = !self.is_known() || OFTEN_A_COUNTRY.contains(&self.tag.as_str());
        if !is_suspect || self.primary().len() != 2 {
            return None;
        }

        let country: Self = format!("und-{}", self.primary()).parse().ok()?;
        let expander = LocaleExpander::new_extended();
        let mut spoken = country.id;
        expander.maximize(&mut spoken);
        if spoken.language.is_unknown() {
            return None;
        }

        expander.minimize_favor_script(&mut spoken);
        spoken.to_string().parse().ok()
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
        // The forms do not depend on script or region, and CLDR has none under `sr-Latn` or `sr-ME`.
        let bare = LanguageIdentifier::from(self.canonical().id.language);
        let Ok(rules) = PluralRules::try_new_cardinal((&bare).into()) else {
            return vec![PluralForm::Other];
        };
        rules.categories().map(PluralForm::of_category).collect()
    }

    /// Whether the words around two numbers take the same plural form.
    pub fn counts_alike(&self, one: &Decimal, other: &Decimal) -> bool {
        // A region may have rules of its own, as Portugal has for zero.
        let full = self.canonical().id;
        let bare = LanguageIdentifier::from(full.language);

        [full, bare].iter().all(|id| {
            PluralRules::try_new_cardinal(id.into())
                .is_ok_and(|rules| rules.category_for(one) == rules.category_for(other))
        })
    }

    /// The bare language's name in English, if ISO 639 has one.
    pub fn english_name(&self) -> Option<&'static str> {
        let primary = self.primary();
        let known = isolang::Language::from_639_1(primary);
        Some(
            known
                .or_else(|| isolang::Language::from_639_3(primary))?
                .to_name(),
        )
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

    /// Whether a language may spell the form's number out, or leave it unsaid.
    pub fn may_go_without_number(self) -> bool {
        matches!(self, Self::Zero | Self::One | Self::Two)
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
    fn tags_are_compared_by_meaning() {
        let is_same = |locale, tag| {
            let read = Language::from_locale(locale).unwrap();
            read.means_the_same_as(&language(tag))
        };

        for (locale, tag) in [
            ("nb_NO", "nb"),
            ("no", "nb"),
            ("ar_SA", "ar"),
            ("zh_CN", "zh-Hans"),
            ("zh_CN", "zh"),
            ("zh_TW", "zh-Hant"),
            ("sr_RS@latin", "sr-Latn"),
            ("sr@Cyrillic", "sr"),
            ("ca@valencia", "ca-ES-valencia"),
            ("de_DE.UTF-8", "de"),
            ("de_DE.ISO-8859-15@euro", "de"),
            ("iw", "he"),
        ] {
            assert!(is_same(locale, tag), "{locale} is {tag}");
        }
        for (locale, tag) in [
            ("zh_TW", "zh"),
            ("sr_RS@latin", "sr"),
            ("ca@valencia", "ca"),
            ("pt_PT", "pt-BR"),
            ("de_CH", "de"),
            ("de", "de-x-formal"),
            ("nn_NO", "nb"),
        ] {
            assert!(!is_same(locale, tag), "{locale} is not {tag}");
        }
        for text in ["", "@latin", "German (Germany)"] {
            assert!(Language::from_locale(text).is_err(), "{text}");
        }
    }

    #[test]
    fn plural_forms_do_not_depend_on_the_script() {
        use PluralForm::*;
        for tag in ["sr", "sr-Latn", "sr-ME", "bs-Cyrl", "sh"] {
            assert_eq!(language(tag).plural_forms(), [One, Few, Other], "{tag}");
        }
        assert_eq!(language("uz-Cyrl").plural_forms(), [One, Other]);
    }

    #[test]
    fn the_code_of_a_country_suggests_its_language() {
        for (typed, meant) in [
            ("jp", "ja"),
            ("cn", "zh"),
            ("dk", "da"),
            ("ua", "uk"),
            ("cz", "cs"),
            ("gr", "el"),
            ("vn", "vi"),
            ("at", "de-AT"),
            ("kr", "ko"),
            ("se", "sv"),
            ("tw", "zh-Hant"),
        ] {
            assert_eq!(language(typed).likely_meant(), Some(language(meant)));
        }
        for tag in ["de", "uk", "ca", "sv", "ar", "iw", "se-NO", "xx", "qaa"] {
            assert_eq!(language(tag).likely_meant(), None, "{tag}");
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
