//! Tests of parsing, selecting and editing: examples first, then properties of generated pages, for
//! which scraper's own tree is the judge.

use proptest::prelude::*;
use proptest::sample::select;

use super::edit::{self, Edit, Markup, Position};
use super::*;
use crate::base::source::SourceFile;

fn file(html: &str) -> SourceFile {
    SourceFile::new("page.html", html)
}

/// The source of each match, or nothing for one that is tangled.
fn outer(html: &str, selector: &str) -> Vec<Option<String>> {
    let file = file(html);
    let document = Document::parse(&file).unwrap();
    let matches = document.select(&selector.parse().unwrap());

    matches
        .iter()
        .map(|element| Some(element.outer()?.of(html).to_owned()))
        .collect()
}

/// The page after an edit of every match, or the text of the error.
fn edited(html: &str, selector: &str, edit: Edit) -> Result<String, String> {
    let file = file(html);
    let document = Document::parse(&file).unwrap();
    let matches = document.select(&selector.parse().unwrap());

    let edits = matches.into_iter().map(|element| (element, edit));
    edit::apply(&document, edits).map_err(|error| error.to_string())
}

#[test]
fn elements_know_their_source() {
    for (html, selector, expected) in [
        (
            "\u{feff}a\r\n<<b x='>'>c</></B >",
            "b",
            Some("<b x='>'>c</></B >"),
        ),
        ("<ul><li>A\n<li>B</ul>", "li:first-child", Some("<li>A")),
        (
            "<!doctype html>\n<title>T</title>\n<p>x",
            "head",
            Some("<title>T</title>"),
        ),
        (
            "<body><p>Two</body>\n<script></script>",
            "body",
            Some("<body><p>Two</body>"),
        ),
        ("<table><tr><td>x</table>", "tbody", Some("<tr><td>x")),
        (
            "<span><div></span></div>x",
            "div",
            Some("<div></span></div>"),
        ),
        ("<p><?= $a->b ?></p>", "p", Some("<p><?= $a->b ?></p>")),
        (
            "<DataSource url='/a' /><p>x</p>",
            "datasource",
            Some("<DataSource url='/a' />"),
        ),
        (
            "<template><td>x</td></template>",
            "template > td",
            Some("<td>x</td>"),
        ),
        ("<b>1<p>2</b>3</p>", "p", None),
        ("<div><table>x<tr><td>y</table></div>", "table", None),
    ] {
        assert_eq!(
            outer(html, selector),
            [expected.map(str::to_owned)],
            "{html}"
        );
    }
}

#[test]
fn a_tag_that_breaks_off_is_no_part_of_the_text() {
    for (html, text, rest) in [
        ("a<b title='x", "a", "<b title='x"),
        ("a</", "a", "</"),
        ("a<", "a<", ""),
        ("a</>", "a</>", ""),
        ("<title>a</b", "a</b", ""),
        ("<title>a</title", "a", "</title"),
        ("<svg><![CDATA[<b>]]>a", "<![CDATA[<b>]]>a", ""),
    ] {
        let file = file(html);
        let document = Document::parse(&file).unwrap();
        let source_of = |is_wanted: fn(TokenKind) -> bool| {
            let token = document.tokens().iter().find(|token| is_wanted(token.kind));
            token.map_or("", |token| token.span.of(html))
        };

        assert_eq!(
            source_of(|kind| matches!(kind, TokenKind::Text { .. })),
            text
        );
        assert_eq!(source_of(|kind| kind == TokenKind::Stray), rest, "{html}");
    }
}

#[test]
fn attributes_are_decoded_and_the_first_of_a_name_counts() {
    let file = file("<p TITLE='a&amp;\r\nb' title=c DATA-Äb=é&lt hidden>");
    let document = Document::parse(&file).unwrap();

    let attributes: Vec<_> = document.first("p").unwrap().attributes().collect();
    assert_eq!(
        attributes,
        [("title", "a&\nb"), ("data-Äb", "é<"), ("hidden", "")]
    );
}

#[test]
fn the_doctype_decides_whether_a_table_ends_a_paragraph() {
    for (doctype, is_inside) in [
        ("<!DOCTYPE html>", false),
        ("<!DOCTYPE>", true),
        (
            "<!DOCTYPE html PUBLIC '-//W3C//DTD HTML 4.01 Transitional//EN'>",
            true,
        ),
        (
            "<!DOCTYPE html PUBLIC '-//W3C//DTD HTML 4.01 Transitional//EN' 'a'>",
            false,
        ),
    ] {
        let tables = outer(&format!("{doctype}<p><table></table>"), "p > table");
        assert_eq!(tables.len(), usize::from(is_inside), "{doctype}");
    }
}

fn code_in(text: &str) -> Vec<&str> {
    code::find(text).iter().map(|span| span.of(text)).collect()
}

#[test]
fn an_opener_without_its_closer_is_no_code() {
    assert_eq!(
        code_in("a <? '</p>' ?> {{{ b }}} <% c"),
        ["<? '</p>' ?>", "{{{ b }}}"]
    );
    assert_eq!(code_in("<b>{{</b> <b>}}</b> {% x %}"), ["{% x %}"]);
    assert_eq!(code::without_preamble("---\ntitle: x\n---\n<p>"), "\n<p>");
}

#[test]
fn edits_write_end_tags_only_where_they_are_needed() {
    let item = Markup::new("<li>N");
    let bold = Markup::new("<b>N</b>");
    let list = "<ul><li>A<li id=x>B</ul>";

    for (html, selector, edit, expected) in [
        (
            list,
            "ul",
            Edit::Insert(Position::Append, &item),
            "<ul><li>A<li id=x>B<li>N</ul>",
        ),
        (
            list,
            "ul",
            Edit::Insert(Position::Append, &bold),
            "<ul><li>A<li id=x>B</li><b>N</b></ul>",
        ),
        (
            list,
            "#x",
            Edit::Insert(Position::Before, &bold),
            "<ul><li>A</li><b>N</b><li id=x>B</ul>",
        ),
        (
            list,
            "li",
            Edit::Replace(&bold),
            "<ul><b>N</b><b>N</b></ul>",
        ),
        (
            list,
            "ul, li",
            Edit::Insert(Position::Append, &bold),
            "<ul><li>A<b>N</b><li id=x>B<b>N</b></li><b>N</b></ul>",
        ),
        ("<p>a<div>x</div>b", "div", Edit::Remove, "<p>a</p>b"),
        ("<div><div>x</div></div>y", "div", Edit::Remove, "y"),
        (
            "<p>a<br>b</p>",
            "br",
            Edit::Insert(Position::After, &bold),
            "<p>a<br><b>N</b>b</p>",
        ),
    ] {
        assert_eq!(edited(html, selector, edit).as_deref(), Ok(expected));
    }
}

#[test]
fn edits_without_a_faithful_form_are_refused() {
    let append = |html: &str, selector, new| {
        let markup = Markup::new(new);
        edited(html, selector, Edit::Insert(Position::Append, &markup))
    };
    let misplaced = |name: &str| {
        Err(format!(
            "page.html:1: editing this `{name}` would change other parts of the page"
        ))
    };

    assert_eq!(append("<p>a</p>b", "p", "<div>x</div>"), misplaced("p"));
    assert_eq!(append("<div>a</div>b", "div", "<div>x"), misplaced("div"));
    assert_eq!(append("<div>a</div>", "div", "<!-- x"), misplaced("div"));
    assert_eq!(
        append("<img>", "img", "x").unwrap_err(),
        "page.html:1: `img` cannot have content"
    );
    assert_eq!(
        edited("\n<b>1<p>2</b>3</p>", "p", Edit::Remove).unwrap_err(),
        "page.html:2: misnested tags leave no clear start and end for this `p`"
    );
}

const SIMPLE_SELECTORS: &[&str] = &[
    "*",
    "p",
    "b",
    "li",
    "div",
    "a",
    ".a",
    "#c",
    "[title]",
    "[title^=A]",
    "[class~=b]",
];
const PSEUDO_CLASSES: &[&str] = &[
    ":first-child",
    ":last-child",
    ":nth-child(2n+1)",
    ":nth-last-of-type(2)",
    ":only-child",
    ":root",
];
/// The openings of pseudo-classes that take a selector.
const PSEUDO_FUNCTIONS: &[&str] = &[":has(", ":has(> ", ":has(+ ", ":not(", ":is(i, "];
const COMBINATORS: &[&str] = &[" ", " > ", " + ", " ~ ", ", "];

/// Selectors of one or two compounds.
fn selector() -> impl Strategy<Value = String> {
    let function = (select(PSEUDO_FUNCTIONS), select(SIMPLE_SELECTORS))
        .prop_map(|(opening, inner)| format!("{opening}{inner})"));
    let pseudo = prop_oneof![
        3 => Just(String::new()),
        2 => select(PSEUDO_CLASSES).prop_map(str::to_owned),
        2 => function,
    ];
    let step = (select(COMBINATORS), select(SIMPLE_SELECTORS), pseudo)
        .prop_map(|(combinator, simple, pseudo)| format!("{combinator}{simple}{pseudo}"));

    prop::collection::vec(step, 1..3).prop_map(|steps| {
        let text = steps.concat();
        text.trim_start_matches([' ', '>', '+', '~', ','])
            .to_owned()
    })
}

/// The positions in tree order of the elements that scraper finds for a selector.
fn matches_by_scraper(html: &str, selector: &str) -> Vec<usize> {
    let document = scraper::Html::parse_document(html);
    let selector = scraper::Selector::parse(selector).unwrap();

    let mut positions = Vec::new();
    for (position, element) in document.root_element().descendent_elements().enumerate() {
        if selector.matches(&element) {
            positions.push(position);
        }
    }
    positions
}

/// A page without the tags from which the parser makes elements that are nowhere in the source.
fn page_without_made_up_elements(mut soup: String) -> String {
    // Unclosed formatting elements are cloned wherever content follows, so they get other names.
    let formatting_tags = [
        "<a", "<b>", "<b ", "<b/", "<b\r", "<i>", "<i ", "<i/", "<i\r", "<em", "<code", "<nobr",
    ];
    for tag in formatting_tags {
        soup = soup.replace(tag, &tag.replace('<', "<x"));
    }

    // A stray `</br>` or `</p>` makes an element, too.
    let soup = soup.replace("</br>", "").replace("</p>", "");
    format!("<!doctype html><body>{soup}")
}

/// The outline of a page without the elements named `removed`, and without all that they contain.
fn outline_without(html: &str, removed: &str) -> Vec<(usize, String)> {
    let mut outline = Vec::new();
    let mut removed_depth = None;
    for (depth, name) in soup::outline(html) {
        if removed_depth.is_some_and(|removed_depth| depth > removed_depth) {
            continue;
        }

        if name == removed {
            removed_depth = Some(depth);
        } else {
            removed_depth = None;
            outline.push((depth, name));
        }
    }
    outline
}

proptest! {
    #![proptest_config(soup::seeded())]

    #[test]
    fn tokens_cover_the_source_and_tags_are_where_they_are_said_to_be(html in soup::with_code()) {
        let file = file(&html);
        let document = Document::parse(&file).unwrap();

        let joined: String = document.tokens().iter().map(|token| token.span.of(&html)).collect();
        prop_assert_eq!(joined, html.strip_prefix('\u{feff}').unwrap_or(&html));

        for element in document.elements() {
            let Some(tag) = element.start_tag() else {
                continue;
            };
            prop_assert_eq!(Some(tag.span), element.tag_span());
            prop_assert!(tag.name.of(&html).eq_ignore_ascii_case(element.name()));

            // These three also take in what follows their end tags.
            if matches!(element.name(), "html" | "head" | "body") {
                continue;
            }
            if let Some(inner) = element.inner() {
                let mut tags = element.subtree().skip(1).filter_map(Element::tag_span);
                prop_assert!(tags.all(|tag| inner.contains(tag)), "{:?} spills", element);
            }
        }
    }

    #[test]
    fn the_tree_is_the_one_that_scraper_builds(soup in soup::plain()) {
        let html = format!("<!doctype html>{soup}");
        let file = file(&html);
        let document = Document::parse(&file).unwrap();

        let mut outline = Vec::new();
        for element in document.elements() {
            outline.push((element.ancestors().count(), element.name().to_owned()));
        }
        prop_assert_eq!(outline, soup::outline(&html));
    }

    #[test]
    fn selectors_match_what_scraper_matches(soup in soup::plain(), selector in selector()) {
        // bob departs from scraper on purpose inside these two.
        let soup = soup.replace("template", "div").replace("noscript", "div");
        let html = format!("<!doctype html>{soup}").replace('\u{feff}', "");
        let file = file(&html);
        let document = Document::parse(&file).unwrap();

        let matches = document.select(&selector.parse().unwrap());
        let positions: Vec<_> = matches.iter().map(|element| element.id().index()).collect();
        prop_assert_eq!(positions, matches_by_scraper(&html, &selector));
    }

    #[test]
    fn a_removal_that_succeeds_takes_the_matches_and_nothing_else(
        soup in soup::plain(),
        name in select(&["li", "div", "span", "button", "h1"][..]),
    ) {
        let html = page_without_made_up_elements(soup);
        if let Ok(result) = edited(&html, name, Edit::Remove) {
            prop_assert_eq!(soup::outline(&result), outline_without(&html, name));
        }
    }
}
