//! Divides the content of a built page into the sections that MkDocs' search knows: a heading with
//! an id, and the text up to the next one.

use rustc_hash::FxHashSet;

use crate::base::diagnostic::Result;
use crate::base::source::SourceFile;
use crate::html::escape::{self, push_escaped};
use crate::html::{Document, Element, ElementId, TokenKind};
use crate::message::Message;
use crate::template::LANGUAGE_MENU;

const HEADINGS: [&str; 6] = ["h1", "h2", "h3", "h4", "h5", "h6"];

/// The markup that Material shows in its results.
const KEPT_TAGS: [&str; 8] = ["p", "code", "pre", "li", "ol", "ul", "sub", "sup"];

/// Elements that part words, even without white space around them.
const PARTING_TAGS: [&str; 10] = [
    "br", "dd", "div", "dt", "label", "li", "p", "summary", "td", "th",
];

/// What a theme or bob puts among the content, and what is no text.
const SKIPPED_TAGS: [&str; 7] = [
    "form", "nav", "object", "script", "style", "svg", "template",
];
const SKIPPED_CLASSES: [&str; 4] = ["headerlink", "linenodiv", "md-source-file", "bob-languages"];
const SKIPPING_ATTRIBUTES: [&str; 2] = ["data-search-exclude", LANGUAGE_MENU];

/// How an index writes the titles and texts of its entries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// Plain text. The entry of a page has all its text.
    Plain,
    /// HTML with a few tags. The entry of a page has only what no other entry has.
    Material,
}

/// A heading and its text. What precedes the first heading has an empty title.
#[derive(Default)]
pub struct IndexedSection {
    pub id: Option<String>,
    pub title: String,
    pub text: String,
    /// It starts at the page's first `h1`.
    pub is_top: bool,
}

/// What a search index takes from one page.
pub struct IndexedPage {
    pub sections: Vec<IndexedSection>,
    /// The ids of all elements.
    pub ids: FxHashSet<String>,
    /// The names of the tags that Material shows above the page.
    pub tags: Vec<String>,
}

impl IndexedPage {
    pub fn read(page: &SourceFile, dialect: Dialect) -> Result<Self> {
        let document = Document::parse(page)?;

        let mut ids = FxHashSet::default();
        let mut tags = Vec::new();
        for element in document.elements() {
            if let Some(id) = element.attribute("id") {
                ids.insert(id.to_owned());
            }
            if has_class(element, "md-tag") {
                let name = Message::of_text_in(element);
                tags.push(name.text().to_owned());
            }
        }

        let content = content_of(&document);
        let mut divider = Divider {
            dialect,
            skipped: content.map(skipped_in).unwrap_or_default(),
            finished: Vec::new(),
            current: IndexedSection::default(),
            heading: None,
            is_in_code_block: false,
        };
        if let Some(content) = content {
            divider.read(content);
        }
        Ok(Self {
            sections: divider.finish(),
            ids,
            tags,
        })
    }
}

/// The element that holds what the author wrote, in Material and in the themes of MkDocs itself.
fn content_of<'d>(document: &'d Document) -> Option<Element<'d>> {
    let find = |is_it: fn(Element) -> bool| document.elements().find(|&element| is_it(element));

    find(|element| has_class(element, "md-content__inner"))
        .or_else(|| find(|element| element.attribute_is("role", "main")))
        .or_else(|| document.first("main"))
        .or_else(|| document.first("body"))
}

fn has_class(element: Element, name: &str) -> bool {
    let classes = element.attribute("class").unwrap_or_default();
    classes.split_ascii_whitespace().any(|class| class == name)
}

/// The elements that the search leaves out, and all that they hold.
fn skipped_in(content: Element) -> FxHashSet<ElementId> {
    let mut skipped = FxHashSet::default();
    for element in content.subtree() {
        let parent = element.parent();
        let is_in_skipped = parent.is_some_and(|parent| skipped.contains(&parent.id()));
        if is_in_skipped || is_skipped(element) {
            skipped.insert(element.id());
        }
    }
    skipped
}

fn is_skipped(element: Element) -> bool {
    let has_attribute = |name: &&str| element.attribute(name).is_some();
    SKIPPED_TAGS.contains(&element.name())
        || SKIPPED_CLASSES.iter().any(|name| has_class(element, name))
        || SKIPPING_ATTRIBUTES.iter().any(has_attribute)
}

/// Goes through the tokens of a page's content, and adds each to its section.
struct Divider {
    dialect: Dialect,
    skipped: FxHashSet<ElementId>,
    finished: Vec<IndexedSection>,
    current: IndexedSection,
    /// The heading that is being read.
    heading: Option<ElementId>,
    is_in_code_block: bool,
}

impl Divider {
    fn read(&mut self, content: Element) {
        let document = content.document();
        let tokens = content.content_tokens().unwrap_or_default();

        for token in tokens.filter_map(|index| document.token(index)) {
            let written = token.span.of(document.text());
            match token.kind {
                TokenKind::Start(id) if !self.skipped.contains(&id) => {
                    self.open(document.own_element(id));
                }
                TokenKind::End(id) if !self.skipped.contains(&id) => {
                    self.close(document.own_element(id));
                }
                TokenKind::Text { parent: Some(id) } if !self.skipped.contains(&id) => {
                    let context = document.own_element(id).text_context();
                    self.add_text(&escape::decode(written, context));
                }
                TokenKind::Blank => self.add_text(written),
                _ => {}
            }
        }
    }

    fn open(&mut self, element: Element) {
        if element.is("pre") {
            self.is_in_code_block = true;
        }

        let id = element.attribute("id");
        let is_top = element.is("h1")
            && !self.current.is_top
            && !self.finished.iter().any(|section| section.is_top);

        if is_top || HEADINGS.contains(&element.name()) && id.is_some() {
            let next = IndexedSection {
                id: id.map(str::to_owned),
                is_top,
                ..IndexedSection::default()
            };
            self.finished
                .push(std::mem::replace(&mut self.current, next));
            self.heading = Some(element.id());
        } else if self.keeps(element) {
            self.target().extend(["<", element.name(), ">"]);
        } else if PARTING_TAGS.contains(&element.name()) {
            self.add_text(" ");
        }
    }

    fn close(&mut self, element: Element) {
        if element.is("pre") {
            self.is_in_code_block = false;
        }

        if self.heading == Some(element.id()) {
            self.heading = None;
        } else if self.keeps(element) {
            self.target().extend(["</", element.name(), ">"]);
        }
    }

    fn keeps(&self, element: Element) -> bool {
        self.dialect == Dialect::Material && KEPT_TAGS.contains(&element.name())
    }

    fn target(&mut self) -> &mut String {
        match self.heading {
            Some(_) => &mut self.current.title,
            None => &mut self.current.text,
        }
    }

    fn add_text(&mut self, text: &str) {
        let is_code = self.is_in_code_block;
        let dialect = self.dialect;
        let target = self.target();

        let mut escaped = String::new();
        match dialect {
            Dialect::Plain => escaped.push_str(text),
            Dialect::Material => push_escaped(&mut escaped, text, None),
        }
        if is_code && dialect == Dialect::Material {
            target.push_str(&escaped);
            return;
        }

        for character in escaped.chars() {
            if !character.is_ascii_whitespace() {
                target.push(character);
            } else if !target.ends_with(' ') {
                target.push(' ');
            }
        }
    }

    fn finish(mut self) -> Vec<IndexedSection> {
        self.finished.push(self.current);
        for section in &mut self.finished {
            section.title = section.title.trim().to_owned();
            section.text = section.text.trim().to_owned();
        }
        self.finished
    }
}
