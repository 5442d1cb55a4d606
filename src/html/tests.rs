use proptest::prelude::*;
use proptest::sample::select;

use super::edit::{self, Edit, Markup, Position};
use super::*;
use crate::base::source::SourceFile;

fn file(html: &str) -> SourceFile {
    SourceFile::new("page.html", html)
}

fn outer(html: &str, selector: &str) -> Vec<Option<String>> {
    let file = file(html);
    let document = Document::parse(&file).unwrap();
    let matches = document.select(&selector.parse().unwrap());
    matches
        .iter()
        .map(|element| Some(element.outer()?.of(html).to_owned()))
        .collect()
}

fn edited(html: &str, selector: &str, edit: Edit) -> Result<String, String> {
    let file = file(html);
    let document = Document::parse(&file).unwrap();
    let matches = document.select(&selector.parse().unwrap());
    edit::apply(
        &document,
        matches.into_iter().map(|element| (element, edit)),
    )
    .map_err(|error| error.to_string())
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
fn code_needs_its_closer() {
    let found = |text: &'static str| {
        code::find(text)
            .iter()
            .map(|span| span.of(text))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        found("a <? '</p>' ?> {{{ b }}} <% c"),
        ["<? '</p>' ?>", "{{{ b }}}"]
    );
    assert_eq!(found("<b>{{</b> <b>}}</b> {% x %}"), ["{% x %}"]);
    assert_eq!(code::without_preamble("---\ntitle: x\n---\n<p>"), "\n<p>");
}

#[test]
fn edits_write_end_tags_only_where_they_are_needed() {
    let (item, bold) = (Markup::new("<li>N"), Markup::new("<b>N</b>"));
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
        edited(
            html,
            selector,
            Edit::Insert(Position::Append, &Markup::new(new)),
        )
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

fn selector() -> impl Strategy<Value = String> {
    let simple = || {
        select(
            &[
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
            ][..],
        )
    };
    let pseudo = prop_oneof![
        3 => Just(String::new()),
        2 => select(&[":first-child", ":last-child", ":nth-child(2n+1)", ":nth-last-of-type(2)", ":only-child", ":root"][..])
            .prop_map(str::to_owned),
        2 => (select(&[":has(", ":has(> ", ":has(+ ", ":not(", ":is(i, "][..]), simple())
            .prop_map(|(opening, inner)| format!("{opening}{inner})")),
    ];
    let step = (
        select(&[" ", " > ", " + ", " ~ ", ", "][..]),
        simple(),
        pseudo,
    );
    prop::collection::vec(step, 1..3).prop_map(|steps| {
        let text: String = steps
            .into_iter()
            .map(|(joint, simple, pseudo)| [joint, simple, &pseudo].concat())
            .collect();
        text.trim_start_matches([' ', '>', '+', '~', ','])
            .to_owned()
    })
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
            let Some(tag) = element.start_tag() else { continue };
            prop_assert_eq!(Some(tag.span), element.tag_span());
            prop_assert!(tag.name.of(&html).eq_ignore_ascii_case(element.name()));
            if let Some(inner) = element.inner().filter(|_| !["html", "head", "body"].contains(&element.name())) {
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
        let outline = document.elements().map(|element| (element.ancestors().count(), element.name().to_owned()));
        prop_assert_eq!(outline.collect::<Vec<_>>(), soup::outline(&html));
    }

    #[test]
    fn selectors_match_what_scraper_matches(soup in soup::plain(), selector in selector()) {
        // bob departs from scraper on purpose inside these two.
        let html = format!("<!doctype html>{}", soup.replace("template", "div").replace("noscript", "div"));
        let html = html.replace('\u{feff}', "");
        let theirs = scraper::Html::parse_document(&html);
        let oracle = scraper::Selector::parse(&selector).unwrap();
        let in_order = theirs.root_element().descendent_elements().enumerate();
        let expected: Vec<_> = in_order.filter(|(_, element)| oracle.matches(element)).map(|(index, _)| index).collect();
        let file = file(&html);
        let document = Document::parse(&file).unwrap();
        let ours = document.select(&selector.parse().unwrap());
        prop_assert_eq!(ours.iter().map(|element| element.id().index()).collect::<Vec<_>>(), expected);
    }

    #[test]
    fn a_removal_that_succeeds_takes_the_matches_and_nothing_else(
        soup in soup::plain(),
        name in select(&["li", "div", "span", "button", "h1"][..]),
    ) {
        // The parser clones unclosed formatting elements wherever content follows, or does not.
        let unformatted = ["<a", "<b>", "<b ", "<b/", "<b\r", "<i>", "<i ", "<i/", "<i\r", "<em", "<code", "<nobr"];
        let soup = unformatted.iter().fold(soup, |soup, tag| soup.replace(tag, &tag.replace('<', "<x")));
        // Nor is the element that a stray `</br>` or `</p>` makes anywhere in the source.
        let html = format!("<!doctype html><body>{}", soup.replace("</br>", "").replace("</p>", ""));
        let Ok(result) = edited(&html, name, Edit::Remove) else { return Ok(()) };
        let mut removed_at = None;
        let mut expected = soup::outline(&html);
        expected.retain(|(depth, found)| {
            removed_at = removed_at.filter(|at| depth > at).or((found == name).then_some(*depth));
            removed_at.is_none()
        });
        prop_assert_eq!(soup::outline(&result), expected);
    }
}
