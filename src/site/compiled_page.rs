//! A page that is compiled for a site, with hooks at the places that depend on where in the built
//! site it stands: its URLs, its own address, the end of its `head` and its language menu.

use super::bundle::{self, Request};
use crate::base::diagnostic::{Diagnostics, Reported};
use crate::base::ids::{IdVec, define_id};
use crate::base::language::Language;
use crate::base::source::{LineEnd, SourceFile, Span, before, line_start};
use crate::files::SitePath;
use crate::html::{AttributePlace, Document, Element, charset, edit};
use crate::links::{self, Carrier};
use crate::template::{Extraction, LANGUAGE_MENU, Template};

define_id! {
    /// One hook of a page.
    pub(super) struct HookId;
}

/// What a range of the page is, for the [`super::Writer`] that writes it anew.
#[derive(Debug)]
pub(super) enum Hook {
    Urls(Carrier),
    /// A link with `hreflang`, which keeps its target whatever the reader's language.
    Pinned(Carrier),
    /// The `href` of the page's `base`.
    Base(Carrier),
    /// A canonical link or `og:url`, with the address that it has in the source.
    OwnAddress(AttributePlace, Box<str>),
    /// An alternate link that the page has already.
    Alternate(Alternate),
    Head(Head),
    Menu {
        is_list: bool,
    },
}

/// What the `hreflang` of an alternate link names.
#[derive(Debug)]
pub(super) enum Alternate {
    Default,
    Language(Language),
}

/// What the end of `head` needs, and how tags are written there.
#[derive(Debug)]
pub(super) struct Head {
    pub indentation: String,
    pub tag_end: &'static str,
    pub lacks_canonical: bool,
    pub lacks_og_url: bool,
}

/// A page's template, and what it takes to place the page in a site.
#[derive(Debug)]
pub struct CompiledPage {
    pub template: Template,
    pub links: PageLinks,
}

/// How a page is tied to the rest of its site.
#[derive(Debug, Default)]
pub struct PageLinks {
    pub(super) hooks: IdVec<HookId, Hook>,
    /// The `href` of its `base` element.
    pub(super) base: Option<Box<str>>,
    pub bundles: Vec<Request>,
    /// It is a whole page that does not ask search engines to stay away.
    pub is_indexable: bool,
}

impl CompiledPage {
    pub fn with_links(
        file: SourceFile,
        path: &SitePath,
        extraction: &Extraction,
        problems: &mut Diagnostics,
    ) -> Result<Self, Reported> {
        let find_links = |document: &Document, problems: &mut Diagnostics| {
            let found = FoundHooks::of(document);
            let links = PageLinks {
                hooks: found.hooks.into(),
                base: links::base(document).map(|(_, href)| href.into()),
                bundles: bundle::requests(document, path, problems),
                is_indexable: is_indexable(document, path),
            };
            (found.spans, links)
        };

        let (template, links) =
            Template::compile_with(file, Some(extraction), problems, find_links)?;
        Ok(Self { template, links })
    }

    /// For the commands that only need a page's text.
    pub fn without_links(template: Template) -> Self {
        Self {
            template,
            links: PageLinks::default(),
        }
    }
}

fn is_indexable(document: &Document, path: &SitePath) -> bool {
    let is_barred =
        |meta: Element| meta.attribute_is("name", "robots") && has_word(meta, "content", "noindex");
    !document.is_fragment() && path.name() != "404.html" && !document.elements().any(is_barred)
}

fn has_word(element: Element, attribute: &str, word: &str) -> bool {
    let mut words = element
        .attribute(attribute)
        .unwrap_or_default()
        .split([' ', ',']);
    words.any(|own| own.eq_ignore_ascii_case(word))
}

fn is_link(element: Element, relation: &str) -> bool {
    element.is("link") && has_word(element, "rel", relation)
}

/// A page's hooks and their ranges, as a walk over its elements finds them.
#[derive(Default)]
struct FoundHooks {
    spans: Vec<Span>,
    hooks: Vec<Hook>,
    has_canonical: bool,
    has_open_graph: bool,
    has_og_url: bool,
}

impl FoundHooks {
    fn of(document: &Document) -> Self {
        let mut found = Self::default();
        let base = links::base(document).map(|(base, _)| base.id());

        for element in document.elements() {
            let hreflang = element.attribute("hreflang").filter(|tag| !tag.is_empty());
            found.own_address(element);
            if let Some(tag) = hreflang {
                found.alternate(element, tag);
            }
            found.menu(element);

            let hook = if base == Some(element.id()) {
                Hook::Base
            } else if hreflang.is_some() {
                Hook::Pinned
            } else {
                Hook::Urls
            };
            for carrier in links::carriers(element) {
                found.add(carrier.span, hook(carrier));
            }
        }

        found.end_of_head(document);
        found.hooks.shrink_to_fit();
        found
    }

    fn add(&mut self, span: Span, hook: Hook) {
        self.spans.push(span);
        self.hooks.push(hook);
    }

    fn own_address(&mut self, element: Element) {
        let is_meta = element.is("meta");
        if is_meta
            && element
                .attribute("property")
                .is_some_and(|name| name.starts_with("og:"))
        {
            self.has_open_graph = true;
        }

        let name = if is_link(element, "canonical") {
            self.has_canonical = true;
            "href"
        } else if is_meta && element.attribute_is("property", "og:url") {
            self.has_og_url = true;
            "content"
        } else {
            return;
        };

        if let Some(tag) = element.start_tag()
            && let Some(url) = element.written_attribute(name)
        {
            let place = tag.place(name);
            self.add(place.span(), Hook::OwnAddress(place, url.into()));
        }
    }

    fn alternate(&mut self, element: Element, tag: &str) {
        // A feed in another language is an alternate too, but has a `type`.
        let is_page = element
            .attribute("type")
            .is_none_or(|kind| kind == "text/html");
        if !is_link(element, "alternate") || !is_page {
            return;
        }

        let alternate = match tag.parse() {
            _ if tag.eq_ignore_ascii_case("x-default") => Alternate::Default,
            Ok(language) => Alternate::Language(language),
            Err(_) => return,
        };
        if let Some(span) = with_own_line(element) {
            self.add(span, Hook::Alternate(alternate));
        }
    }

    fn menu(&mut self, element: Element) {
        if element.attribute(LANGUAGE_MENU).is_some()
            && let Some(inner) = element.inner()
        {
            let is_list = ["ul", "ol", "menu"].contains(&element.name());
            self.add(inner, Hook::Menu { is_list });
        }
    }

    fn end_of_head(&mut self, document: &Document) {
        let Some(head) = document.first("head") else {
            return;
        };
        let Some(inner) = head.inner() else { return };

        let last = head.subtree().skip(1).last();
        let indentation = last.and_then(edit::indentation).unwrap_or_default();
        let line_end = LineEnd::of(document.text()).unwrap_or_default();
        let hook = Hook::Head(Head {
            indentation: line_end.apply(&indentation),
            tag_end: charset::void_tag_end(document),
            lacks_canonical: !self.has_canonical,
            lacks_og_url: self.has_open_graph && !self.has_og_url,
        });

        let content = inner.trimmed(document.text());
        let end = if content.is_empty() {
            inner.start()
        } else {
            content.end()
        };
        self.add(Span::at(end), hook);
    }
}

/// The element with its line, if it has that to itself.
fn with_own_line(element: Element) -> Option<Span> {
    let span = element.outer()?;
    if edit::indentation(element).is_none() {
        return Some(span);
    }

    let text = element.document().text();
    let lines_before = before(text, line_start(text, span.start()));
    let previous_end = lines_before
        .trim_end_matches('\n')
        .trim_end_matches('\r')
        .len();
    Some(Span::new(previous_end, span.end()))
}
