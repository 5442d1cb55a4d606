//! What a language tag implies: its script, its region, and the broader languages that can stand in
//! for it. The facts are CLDR's likely subtags.

use icu_locale::subtags::{Region, region};
use icu_locale::{LanguageIdentifier, LocaleExpander};

use super::language::Language;

const LATIN_AMERICA: Region = region!("419");

/// The regions that have the form of a country's code, and are no country.
const LETTERED_AREAS: [&str; 5] = ["EU", "EZ", "QO", "UN", "ZZ"];

/// The tag with its likely script and region filled in: `zh-TW` becomes `zh-Hant-TW`.
fn in_full(language: &Language) -> Option<LanguageIdentifier> {
    let mut id = language.as_str().parse::<icu_locale::Locale>().ok()?.id;
    LocaleExpander::new_extended().maximize(&mut id);
    Some(id)
}

/// Whether CLDR has heard of the language. `ci` has the form of a tag, but is none.
pub fn is_known(language: &Language) -> bool {
    in_full(language).is_some_and(|id| id.script.is_some())
}

/// The region that a tag has or implies: `US` for `en`.
pub fn likely_region(language: &Language) -> Option<String> {
    Some(in_full(language)?.region?.to_string())
}

/// The script that a tag has or implies: `Hant` for `zh-TW`.
pub fn likely_script(language: &Language) -> Option<String> {
    Some(in_full(language)?.script?.to_string())
}

/// The broader languages whose texts and images a reader of this one can use, the nearest first.
///
/// `de-AT` has `de`. A language in another script never counts, so `zh-TW` has `zh-Hant` but not
/// `zh`, and `sr-Latn` has none.
pub fn parents(language: &Language) -> Vec<Language> {
    let Some(full) = in_full(language) else {
        return Vec::new();
    };

    let mut tags = Vec::new();
    let mut tag = language.as_str();
    while let Some((shorter, _)) = tag.rsplit_once('-') {
        let is_bare = !shorter.contains('-');
        if is_bare && let Some(script) = full.script {
            tags.push(format!("{shorter}-{script}"));
        }
        tags.push(shorter.to_owned());
        tag = shorter;
    }

    let mut parents = Vec::new();
    for tag in tags {
        let Ok(parent) = tag.parse::<Language>() else {
            continue;
        };
        let has_same_script = in_full(&parent).is_some_and(|id| id.script == full.script);
        if has_same_script && parent != *language && !parents.contains(&parent) {
            parents.push(parent);
        }
    }
    parents
}

/// The language as search engines know it: two letters, then perhaps a script and a country.
/// `es-419` becomes `es`, and `ca-ES-valencia` becomes `ca-ES`. A language that ISO 639-1 has no
/// code for has none.
pub fn search_engine_tag(language: &Language) -> Option<String> {
    let id = language.canonical().id;
    let mut tag = short_code(&id).to_owned();
    if tag.len() != 2 {
        return None;
    }

    if let Some(script) = id.script {
        tag += &format!("-{script}");
    }
    if let Some(country) = country(&id) {
        tag += &format!("-{country}");
    }
    Some(tag)
}

/// The language as Open Graph spells it, with a country: `de_DE`, `pt_BR`, `zh_TW`.
pub fn open_graph_tag(language: &Language) -> String {
    let mut id = language.canonical().id;

    // Facebook has made up codes for these two, which belong to no one country.
    match (short_code(&id), id.region) {
        ("es", Some(LATIN_AMERICA)) => return "es_LA".to_owned(),
        ("eo", _) => return "eo_EO".to_owned(),
        _ => {}
    }

    id.region = country(&id);
    LocaleExpander::new_extended().maximize(&mut id);
    match country(&id) {
        Some(country) => format!("{}_{country}", short_code(&id)),
        None => short_code(&id).to_owned(),
    }
}

/// CLDR's code for Filipino has three letters, and search engines know it by that of Tagalog.
fn short_code(id: &LanguageIdentifier) -> &str {
    match id.language.as_str() {
        "fil" => "tl",
        code => code,
    }
}

/// The region of a tag, unless that is an area such as `419` or `EU`.
fn country(id: &LanguageIdentifier) -> Option<Region> {
    let region = id.region?;
    let is_area = !region.is_alphabetic() || LETTERED_AREAS.contains(&region.as_str());
    (!is_area).then_some(region)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parents_of(tag: &str) -> Vec<String> {
        parents(&tag.parse().unwrap())
            .iter()
            .map(Language::to_string)
            .collect()
    }

    #[test]
    fn a_parent_is_never_in_another_script() {
        assert_eq!(parents_of("de-AT"), ["de-Latn", "de"]);
        assert_eq!(parents_of("zh-TW"), ["zh-Hant"]);
        assert_eq!(parents_of("zh-Hant-HK"), ["zh-Hant"]);
        assert_eq!(parents_of("zh-CN"), ["zh-Hans", "zh"]);
        assert!(parents_of("sr-Latn").is_empty());
        assert!(parents_of("de").is_empty());
    }

    #[test]
    fn tags_are_reduced_to_what_search_engines_and_open_graph_know() {
        for (tag, for_search, for_open_graph) in [
            ("de", Some("de"), "de_DE"),
            ("pt-PT", Some("pt-PT"), "pt_PT"),
            ("zh-Hant", Some("zh-Hant"), "zh_TW"),
            ("es-419", Some("es"), "es_LA"),
            ("eo", Some("eo"), "eo_EO"),
            ("ia", Some("ia"), "ia"),
            ("en-150", Some("en"), "en_US"),
            ("en-EU", Some("en"), "en_US"),
            ("en-UK", Some("en-GB"), "en_GB"),
            ("ca-ES-valencia", Some("ca-ES"), "ca_ES"),
            ("de-x-formal", Some("de"), "de_DE"),
            ("iw", Some("he"), "he_IL"),
            ("fil", Some("tl"), "tl_PH"),
            ("tl", Some("tl"), "tl_PH"),
            ("haw", None, "haw_US"),
        ] {
            let language = tag.parse().unwrap();
            assert_eq!(search_engine_tag(&language).as_deref(), for_search, "{tag}");
            assert_eq!(open_graph_tag(&language), for_open_graph, "{tag}");
        }
    }
}
