//! The generators, and the tools run after them, that `init` knows.
//!
//! To add one, add a row to [`GENERATORS`]. A site may match several rows. A theme's row follows
//! that of its generator.

/// A program that makes sites, and what its sites need.
#[derive(Debug)]
pub struct Generator {
    pub name: &'static str,
    /// Any one of these is enough to recognize it.
    pub signs: &'static [Sign],
    /// Whether its scripts load files by URLs that they make relative to the page.
    pub needs_copies: bool,
    /// Selectors of what is no prose. Only those that match in the site are written.
    pub skip: &'static [&'static str],
    /// The ends of the paths of its files that bob can write in each language.
    pub documents: &'static [&'static str],
    /// A selector of the element that its scripts replace to go to another page.
    pub replaces: Option<&'static str>,
    /// Whether its scripts take each alternate link in the head for the root of a site.
    pub misreads_alternates: bool,
    /// An example of the texts that its scripts write, and that no page has.
    pub script_text: Option<&'static str>,
    pub limit: Option<Limit>,
}

/// A trace that a generator leaves in a site.
#[derive(Clone, Copy, Debug)]
pub enum Sign {
    /// A word of `<meta name="generator">`, in lower case.
    Meta(&'static str),
    /// The end of a file's path.
    File(&'static str),
    /// A selector that matches in some page.
    Markup(&'static str),
}

/// Something in a generator's sites that bob leaves undone, and what the user can do about it.
#[derive(Clone, Copy, Debug)]
pub struct Limit {
    pub cause: &'static str,
    pub hint: &'static str,
}

/// The row of a generator whose sites need nothing special.
const PLAIN: Generator = Generator {
    name: "",
    signs: &[],
    needs_copies: false,
    skip: &[],
    documents: &[],
    replaces: None,
    misreads_alternates: false,
    script_text: None,
    limit: None,
};

/// All of a page of Material for MkDocs but its header.
const MATERIAL_CONTAINER: &str = "[data-md-component=container]";

pub static GENERATORS: &[Generator] = &[
    Generator {
        name: "MkDocs",
        signs: &[Sign::Meta("mkdocs"), Sign::File("search/search_index.json")],
        needs_copies: true,
        documents: &["search/search_index.json"],
        script_text: Some("No results found"),
        ..PLAIN
    },
    Generator {
        name: "Material for MkDocs",
        signs: &[Sign::Markup(MATERIAL_CONTAINER)],
        needs_copies: true,
        replaces: Some(MATERIAL_CONTAINER),
        misreads_alternates: true,
        script_text: Some("Type to start searching"),
        ..PLAIN
    },
    Generator {
        name: "Sphinx",
        signs: &[
            Sign::File("_static/documentation_options.js"),
            Sign::File("_static/doctools.js"),
        ],
        needs_copies: true,
        skip: &[".sig"],
        script_text: Some("Search Results"),
        limit: Some(Limit {
            cause: "its search matches the words of the source language",
            hint: "the results still lead to the pages of the reader's language",
        }),
        ..PLAIN
    },
    Generator {
        name: "Hugo",
        signs: &[Sign::Meta("hugo")],
        ..PLAIN
    },
    Generator {
        name: "Jekyll",
        signs: &[Sign::Meta("jekyll")],
        limit: Some(Limit {
            cause: "its next run copies all that lies in its folder into the site, bob's files too",
            hint: "list bob.yaml, the language files' folder and the output under `exclude` in _config.yml",
        }),
        ..PLAIN
    },
    Generator {
        name: "Eleventy",
        signs: &[Sign::Meta("eleventy")],
        limit: Some(Limit {
            cause: "its next run takes all pages in its input folder for templates, bob's output too",
            hint: "if the output lies there, list it in .eleventyignore",
        }),
        ..PLAIN
    },
    Generator {
        name: "Pelican",
        signs: &[Sign::Meta("pelican")],
        ..PLAIN
    },
    Generator {
        name: "TypeDoc",
        signs: &[Sign::Markup("script#tsd-search-script")],
        skip: &[
            ".tsd-signature",
            ".tsd-signature-type",
            ".tsd-kind-parameter",
        ],
        script_text: Some("Copied!"),
        limit: Some(Limit {
            cause: "its scripts draw the side bar and the search results, which stay in the source language",
            hint: "their links still lead to the pages of the reader's language",
        }),
        ..PLAIN
    },
    Generator {
        name: "DocBook",
        signs: &[Sign::Meta("docbook")],
        skip: &[
            ".cmdsynopsis",
            ".funcsynopsis",
            "pre.programlisting",
            "pre.screen",
            "pre.synopsis",
        ],
        ..PLAIN
    },
    Generator {
        name: "Astro",
        signs: &[
            Sign::Meta("astro"),
            Sign::Markup("[src*='/_astro/'], [href*='/_astro/']"),
        ],
        ..PLAIN
    },
    Generator {
        name: "Astro islands",
        signs: &[Sign::Markup("astro-island")],
        ..PLAIN
    },
    Generator {
        name: "VitePress",
        signs: &[Sign::Meta("vitepress")],
        ..PLAIN
    },
    Generator {
        name: "Docusaurus",
        signs: &[Sign::Meta("docusaurus")],
        ..PLAIN
    },
    Generator {
        name: "Pagefind",
        signs: &[Sign::File("pagefind-entry.json")],
        limit: Some(Limit {
            cause: "its search index has only the source pages",
            hint: "after each build, run `pagefind --site` on the output folder",
        }),
        ..PLAIN
    },
];

/// Icon fonts that draw a word such as `home` as a picture. A translated word would be drawn as
/// letters.
pub const ICON_LIGATURES: &[&str] = &[
    ".material-icons",
    ".material-icons-outlined",
    ".material-icons-round",
    ".material-icons-sharp",
    ".material-icons-two-tone",
    ".material-symbols-outlined",
    ".material-symbols-rounded",
    ".material-symbols-sharp",
    ".google-symbols",
    "mat-icon",
    "md-icon",
];

/// Every selector that the tables name.
pub fn selectors() -> Vec<&'static str> {
    let mut selectors = ICON_LIGATURES.to_vec();
    for generator in GENERATORS {
        selectors.extend(generator.skip);
        for sign in generator.signs {
            if let Sign::Markup(selector) = sign {
                selectors.push(selector);
            }
        }
    }
    selectors
}

#[cfg(test)]
mod tests {
    use crate::html::Selector;

    #[test]
    fn every_selector_of_the_tables_is_sound() {
        for selector in super::selectors() {
            assert!(selector.parse::<Selector>().is_ok(), "{selector}");
        }
    }
}
