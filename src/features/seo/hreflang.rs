//! Gives each edition the `hreflang` values by which search engines know it.
//!
//! They know fewer codes than there are language tags, so two editions may reduce to one code, as
//! `de` and `de-x-formal` do. A code that names two pages would make them ignore both.

use rustc_hash::FxHashSet;

use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::ids::IdVec;
use crate::base::locale;
use crate::routes::{EditionId, Routes};

const LATIN_AMERICAN_SPANISH: &str = "es-419";

/// The countries of Latin America in which Spanish is an official language.
const SPANISH_AMERICA: [&str; 19] = [
    "AR", "BO", "CL", "CO", "CR", "CU", "DO", "EC", "GT", "HN", "MX", "NI", "PA", "PE", "PR", "PY",
    "SV", "UY", "VE",
];

/// The codes of each edition. There are none without `base_url`.
pub(super) fn codes(routes: &Routes, problems: &mut Diagnostics) -> IdVec<EditionId, Vec<String>> {
    let mut all: IdVec<EditionId, _> = vec![Vec::new(); routes.editions.len()].into();
    if routes.base_url.is_none() {
        return all;
    }
    let mut editions: Vec<_> = routes.editions.iter().collect();
    editions.retain(|(_, edition)| !edition.is_pseudo);

    // An edition whose tag is the code itself has the first claim to it.
    editions.sort_by_cached_key(|(_, edition)| {
        let code = locale::search_engine_tag(&edition.language);
        code.as_deref() != Some(edition.language.as_str())
    });

    let mut taken = FxHashSet::default();
    for (id, edition) in editions {
        let language = &edition.language;
        let mut codes = Vec::from_iter(locale::search_engine_tag(language));
        if language.as_str() == LATIN_AMERICAN_SPANISH && taken.contains("es") {
            codes.extend(SPANISH_AMERICA.map(|country| format!("es-{country}")));
        }
        codes.retain(|code| taken.insert(code.clone()));

        if codes.is_empty() {
            let cause = format!(
                "search engines have no code for {language} alone, so it gets no `hreflang` link"
            );
            let hint = "its pages are still in the sitemap; a code is two letters, then perhaps a script and a country";
            problems.push(Diagnostic::note(cause).hint(hint));
        }
        all[id] = codes;
    }
    all
}
