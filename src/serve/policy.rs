//! Lets the toolbar and the editor past a page's content security policy.
//!
//! The toolbar's own script comes before the `meta` element that states the policy. What it imports
//! and fetches comes later, so the preview's policy also allows addresses under `/.bob/`. The page
//! itself is held to the policy as before.

use crate::base::source::Splice;
use crate::html::Document;

/// For what the toolbar does, the directives that may govern it. The first that is there counts.
const GOVERNING: [&[&str]; 2] = [
    &["script-src-elem", "script-src", "default-src"],
    &["connect-src", "default-src"],
];

/// The edits that widen each policy of a page that is served as `host`.
pub fn exceptions(document: &Document, host: &str) -> Vec<Splice> {
    let own_files = format!("{host}/.bob/");
    let mut splices = Vec::new();

    for element in document.elements() {
        if element.is("meta")
            && element.attribute_is("http-equiv", "content-security-policy")
            && let Some(policy) = element.attribute("content")
            && let Some(tag) = element.start_tag()
        {
            splices.push(tag.place("content").set(&widened(policy, &own_files)));
        }
    }
    splices
}

fn widened(policy: &str, source: &str) -> String {
    let mut directives: Vec<Vec<&str>> = Vec::new();
    for directive in policy.split(';') {
        directives.push(directive.split_ascii_whitespace().collect());
    }
    directives.retain(|words| !words.is_empty());

    for names in GOVERNING {
        let position_of = |name: &&str| {
            let is_named = |words: &Vec<&str>| {
                words
                    .first()
                    .is_some_and(|first| first.eq_ignore_ascii_case(name))
            };
            directives.iter().position(is_named)
        };
        if let Some(position) = names.iter().find_map(position_of)
            && let Some(words) = directives.get_mut(position)
            && !words.contains(&source)
        {
            words.retain(|word| !word.eq_ignore_ascii_case("'none'"));
            words.push(source);
        }
    }

    let written: Vec<String> = directives.iter().map(|words| words.join(" ")).collect();
    written.join("; ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_directives_that_would_block_the_toolbar_get_its_address() {
        for (policy, expected) in [
            ("default-src 'none'", "default-src bob"),
            (
                "default-src 'self'; Script-Src 'none';connect-src a;",
                "default-src 'self'; Script-Src bob; connect-src a bob",
            ),
            ("img-src 'none'", "img-src 'none'"),
        ] {
            assert_eq!(widened(policy, "bob"), expected);
        }
    }
}
