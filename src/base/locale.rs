//! What a language tag implies: its script, its region, and the broader languages that can stand in
//! for it. The facts are CLDR's likely subtags.

use icu_locale::{LanguageIdentifier, LocaleExpander};

use super::language::Language;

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

/// The language as Open Graph spells it, which always has a region: `de_DE`, `pt_BR`, `zh_TW`.
pub fn open_graph_tag(language: &Language) -> String {
    match in_full(language).and_then(|id| id.region) {
        Some(region) => format!("{}_{region}", language.primary()),
        None => language.primary().to_owned(),
    }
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
    fn open_graph_tags_have_a_region() {
        for (tag, expected) in [("de", "de_DE"), ("pt-PT", "pt_PT"), ("zh-Hant", "zh_TW")] {
            assert_eq!(open_graph_tag(&tag.parse().unwrap()), expected);
        }
    }
}
