//! The places in a page that depend on where in the built site it stands.

use crate::base::diagnostic::Diagnostics;
use crate::base::language::Language;
use crate::base::source::{LineEnd, SourceFile, Span, line_start};
use crate::files::SitePath;
use crate::html::{AttributePlace, Document, Element, charset, edit};
use crate::links::{self, Carrier};
use crate::site::bundle::{self, Request};
use crate::template::{Extraction, LANGUAGE_MENU, Template};

#[derive(Debug)]
pub(super) enum Hook {
    Urls(Carrier),
    /// A link with `hreflang`, which keeps its target whatever the reader's language.
    Pinned(Carrier),
    Base(Carrier),
    /// A canonical link or `og:url`.
    OwnAddress(AttributePlace, Box<str>),
    /// An alternate link that the page has already. Nothing stands for `x-default`.
    Alternate(Option<Language>),
    Head(Head),
    Menu {
        is_list: bool,
    },
}

/// What the end of `head` needs, and how tags are written there.
#[derive(Debug)]
pub(super) struct Head {
    pub indentation: String,
    pub tag_end: &'static str,
    pub lacks_canonical: bool,
    pub lacks_og_url: bool,
}

/// A page that is compiled for a site.
#[derive(Debug)]
pub struct Linked {
    pub template: Template,
    pub(super) hooks: Vec<Hook>,
    pub(super) base: Option<Box<str>>,
    pub bundles: Vec<Request>,
    /// A whole page that does not ask search engines to stay away.
    pub is_indexable: bool,
}

fn has_word(element: Element, attribute: &str, word: &str) -> bool {
    let mut words = element
        .attribute(attribute)
        .unwrap_or_default()
        .split([' ', ',']);
    words.any(|own| own.eq_ignore_ascii_case(word))
}

impl Linked {
    pub fn compile(
        file: SourceFile,
        path: &SitePath,
        extraction: &Extraction,
        problems: &mut Diagnostics,
    ) -> Option<Self> {
        let (template, (hooks, base, bundles, is_indexable)) =
            Template::compile_with(file, Some(extraction), problems, |document, problems| {
                let (spans, hooks) = find(document).into_iter().unzip();
                let is_barred = |meta: Element| {
                    meta.attribute_is("name", "robots") && has_word(meta, "content", "noindex")
                };
                let is_indexable = !document.is_fragment()
                    && path.name() != "404.html"
                    && !document.elements().any(is_barred);
                (
                    spans,
                    (
                        hooks,
                        links::base(document).map(|(_, href)| href.into()),
                        bundle::requests(document, path, problems),
                        is_indexable,
                    ),
                )
            })
            .ok()?;
        Some(Self {
            template,
            hooks,
            base,
            bundles,
            is_indexable,
        })
    }
}

/// The element with its line, if it has that to itself.
fn with_own_line(element: Element) -> Option<Span> {
    let (span, text) = (element.outer()?, element.document().text());
    let lead = crate::base::source::before(text, line_start(text, span.start()));
    let previous_end = lead.trim_end_matches('\n').trim_end_matches('\r').len();
    Some(if edit::indentation(element).is_some() {
        Span::new(previous_end, span.end())
    } else {
        span
    })
}

fn find(document: &Document) -> Vec<(Span, Hook)> {
    let (mut hooks, base) = (Vec::new(), links::base(document).map(|(base, _)| base.id()));
    let (mut has_canonical, mut has_og, mut has_og_url) = (false, false, false);
    for element in document.elements() {
        let is_link = |relation| element.is("link") && has_word(element, "rel", relation);
        let (is_canonical, is_og_url) = (
            is_link("canonical"),
            element.is("meta") && element.attribute_is("property", "og:url"),
        );
        has_canonical |= is_canonical;
        has_og_url |= is_og_url;
        has_og |= element.is("meta")
            && element
                .attribute("property")
                .is_some_and(|name| name.starts_with("og:"));
        if is_canonical || is_og_url {
            let name = if is_canonical { "href" } else { "content" };
            let own = element
                .start_tag()
                .map(|tag| tag.place(name))
                .zip(element.written_attribute(name));
            hooks.extend(
                own.map(|(place, url)| (place.span(), Hook::OwnAddress(place, url.into()))),
            );
        }
        // A feed in another language is an alternate too, but has a `type`.
        let language = element.attribute("hreflang").filter(|tag| !tag.is_empty());
        if let Some(tag) = language.filter(|_| {
            is_link("alternate")
                && element
                    .attribute("type")
                    .is_none_or(|kind| kind == "text/html")
        }) {
            let language = if tag.eq_ignore_ascii_case("x-default") {
                Some(None)
            } else {
                tag.parse().ok().map(Some)
            };
            hooks.extend(with_own_line(element).zip(language.map(Hook::Alternate)));
        }
        if element.attribute(LANGUAGE_MENU).is_some() {
            hooks.extend(element.inner().map(|inner| {
                (
                    inner,
                    Hook::Menu {
                        is_list: ["ul", "ol", "menu"].contains(&element.name()),
                    },
                )
            }));
        }
        let hook = match language {
            _ if base == Some(element.id()) => Hook::Base,
            Some(_) => Hook::Pinned,
            None => Hook::Urls,
        };
        hooks.extend(
            links::carriers(element)
                .into_iter()
                .map(|carrier| (carrier.span, hook(carrier))),
        );
    }
    if let Some((head, inner)) = document
        .first("head")
        .and_then(|head| Some((head, head.inner()?)))
    {
        let content = inner.trimmed(document.text());
        let indentation = head
            .subtree()
            .skip(1)
            .last()
            .and_then(edit::indentation)
            .unwrap_or_default();
        let indentation = LineEnd::of(document.text())
            .unwrap_or_default()
            .apply(&indentation);
        let head = Head {
            indentation,
            tag_end: charset::void_tag_end(document),
            lacks_canonical: !has_canonical,
            lacks_og_url: has_og && !has_og_url,
        };
        hooks.push((
            Span::at(if content.is_empty() {
                inner.start()
            } else {
                content.end()
            }),
            Hook::Head(head),
        ));
    }
    hooks.shrink_to_fit();
    hooks
}
