//! Tests that take a page through annotating, compiling and rendering.

use proptest::prelude::*;

use super::*;
use crate::base::diagnostic::Diagnostics;
use crate::base::source::SourceFile;
use crate::catalog::{Entry, Key, Need};
use crate::html::soup;
use crate::message::pseudo::Pseudo;
use crate::message::{Message, Segments};

/// The page's template and its entries.
fn prepare(page: &str, extraction: &Extraction) -> (String, Vec<Entry>) {
    let file = SourceFile::new("page.html", page);
    let mut problems = Diagnostics::default();
    annotate(&file, extraction, &mut problems).unwrap_or_else(|_| panic!("{problems:?}"))
}

fn compile(template: String) -> Template {
    let file = SourceFile::new("page.html", template);
    let mut problems = Diagnostics::default();
    Template::compile(file, None, &mut problems).unwrap_or_else(|_| panic!("{problems:?}"))
}

/// The key and text of each entry, sorted.
fn keys_and_texts(entries: &[Entry]) -> Vec<(String, &str)> {
    let mut all: Vec<_> = entries
        .iter()
        .map(|entry| (entry.key.to_string(), entry.source()))
        .collect();
    all.sort();
    all
}

/// Prepares the page, then renders its template with `translate` applied to every text.
fn render(
    page: &str,
    extraction: &Extraction,
    translate: impl Fn(&Message) -> Option<String>,
) -> String {
    let (text, offered) = prepare(page, extraction);
    let template = compile(text);
    assert_eq!(
        keys_and_texts(template.entries()),
        keys_and_texts(&offered),
        "the template means something else than the page"
    );

    let mut values = Vec::new();
    for entry in template.entries() {
        if entry.need == Need::Always
            && let Some(text) = translate(&entry.message)
        {
            let translation = entry.message.read_translation(text.into(), &mut Vec::new());
            values.push(Value::New(translation.unwrap()));
        } else {
            values.push(Value::Same);
        }
    }

    template.render(&values, None, &NoHooks)
}

fn offered_messages(page: &str) -> Vec<String> {
    let (_, entries) = prepare(page, &Extraction::default());
    entries
        .iter()
        .filter(|entry| matches!(entry.key, Key::Text(_)))
        .map(|entry| entry.source().to_owned())
        .collect()
}

#[test]
fn bob_recognises_its_own_annotations() {
    let cases = [
        (
            "<html lang=\"en\">",
            "<html lang=\"en\" data-attributes=\"lang path:lang\">",
        ),
        (
            "<title>T</title>",
            "<title data-attributes=\"title path:title\">T</title>",
        ),
        (
            "<meta name=\"description\" content=\"D\">",
            "<meta name=\"description\" content=\"D\" data-attributes=\"description path:meta.description\">",
        ),
        (
            "<img src=\"S\" alt=\"A\" title=\"T\" />",
            "<img src=\"S\" alt=\"A\" title=\"T\" data-attributes=\"alt path:img.a-t-s.alt title path:img.a-t-s.title src path:img.a-t-s.src\" />",
        ),
        (
            "<a href=\"H\">",
            "<a href=\"H\" data-attributes=\"href path:a.h.href\">",
        ),
        (
            "<p>Words</p>",
            "<p><span data-attributes=\"text path:p.words.text\">Words</span></p>",
        ),
        (
            "<option>A",
            "<option data-attributes=\"text path:p.a.text\">A",
        ),
        (
            "<input placeholder=A data-attributes='own'>",
            "<input placeholder=A data-attributes='own placeholder path:p.a.text'>",
        ),
    ];

    for (page, template) in cases {
        assert_eq!(prepare(page, &Extraction::default()).0, template);
    }
}

#[test]
fn messages_are_whole_sentences() {
    let cases: &[(&str, &[&str])] = &[
        (
            "<p>Read <a href=t>the <b>terms</b></a> first.<br>Thanks</p>",
            &["Read <a1>the <b2>terms</b2></a1> first.<br3/>Thanks"],
        ),
        (
            "<h1><i class=icon></i> Save<a href=#s>¶</a></h1>",
            &["Save"],
        ),
        (
            "<p><code>*</code> matches all</p><p><code>alone</code></p>",
            &["<code1>*</code1> matches all"],
        ),
        (
            "<p><b>{{ n }}</b> items <!-- why --> left</p><p>{{ alone }}</p>",
            &["<b1>{{ n }}</b1> items left"],
        ),
        (
            "<p>Call <a href=x><code><span>f()</span></code></a> now</p>",
            &["Call <a1><code2>f()</code2></a1> now"],
        ),
        (
            "<p>Press <button>Go</button> now</p>",
            &["Press <button1/> now", "Go"],
        ),
        (
            "<p translate=no>Zorbo <b translate=yes>ships</b></p>",
            &["ships"],
        ),
        (
            "<pre>a\r\n  b</pre><pre><b>code</b> here</pre>",
            &["a\n  b"],
        ),
        (
            "<p>One <b>two</p><p>three</b> four</p>",
            &["One", "two", "three", "four"],
        ),
        (
            "<p>Type &lt;b1&gt; in <b>bold</b></p>",
            &["Type <b1> in <b2>bold</b2>"],
        ),
        (
            "<svg><text>Go <tspan>north</tspan></text><g>hidden</g></svg>",
            &["Go <tspan1>north</tspan1>"],
        ),
        (
            "<input type=submit value=Send><input type=submit name=a value=Keep>",
            &["Send"],
        ),
        ("<a><script>no</script><frameset>", &[]),
        ("---\ntitle: Front matter\n---\nText", &["Text"]),
    ];

    for (page, expected) in cases {
        assert_eq!(offered_messages(page), *expected, "{page}");
    }
}

/// Either way of cutting text into messages, with and without a `--skip` and the other settings.
fn extraction() -> impl Strategy<Value = Extraction> {
    any::<[bool; 3]>().prop_map(|[by_node, skips, has_settings]| {
        let mut extraction = Extraction {
            skip_numbers: has_settings,
            code_placeholders: has_settings,
            structured_data: has_settings,
            isolate: has_settings,
            ..Extraction::default()
        };
        if by_node {
            extraction.segments = Segments::Text;
        }
        if skips {
            extraction.skip.push(".b".parse().unwrap());
        }
        extraction
    })
}

/// A page with the placeholders `a1`, `b2`, `a3` and `input4`, and the variable `{n}`.
const PAGE_WITH_PLACEHOLDERS: &str =
    "<div><p>A <a href=x>b <b>c</b></a> {n} <a href=y>d</a> <input> e</p><hr></div>";

/// Any mix of that page's placeholders, foreign tags and the starts of server-side code.
fn careless_translation() -> impl Strategy<Value = String> {
    const PIECES: &[&str] = &[
        "<a1>",
        "</a1>",
        "<b2>",
        "</b2>",
        "<a3>",
        "</a3>",
        "<input4/>",
        "<b9>",
        "<b>",
        "</p>",
        "x",
        "<",
        "{{",
        "{n}",
        "<?",
    ];
    prop::collection::vec(prop::sample::select(PIECES), 0..9).prop_map(|pieces| pieces.concat())
}

/// The names of a page's elements but `bdi`, each with its depth as if there were no `bdi`.
fn outline_without_wrappers(page: &str) -> Vec<(usize, String)> {
    let mut outline = Vec::new();
    let mut wrapper_depths = Vec::new();

    for (depth, name) in soup::outline(page) {
        wrapper_depths.retain(|&wrapper| wrapper < depth);
        if name == "bdi" {
            wrapper_depths.push(depth);
        } else {
            outline.push((depth - wrapper_depths.len(), name));
        }
    }
    outline
}

proptest! {
    #![proptest_config(soup::seeded())]

    #[test]
    fn any_page_comes_back_byte_for_byte(page in soup::with_code(), extraction in extraction()) {
        prop_assert_eq!(render(&page, &extraction, |_| None), page);
    }

    #[test]
    fn preparing_twice_changes_nothing(page in soup::with_code(), extraction in extraction()) {
        let (template, _) = prepare(&page, &extraction);
        prop_assert_eq!(prepare(&template, &extraction).0, template);
    }

    #[test]
    fn translating_never_changes_the_elements(soup in soup::plain(), extraction in extraction()) {
        let page = format!("<!doctype html><meta charset=utf-8>{soup}");
        let accent = |message: &Message| Some(Pseudo::Accented.translate(message));

        let translated = render(&page, &extraction, accent);
        prop_assert_eq!(soup::outline(&translated), soup::outline(&page));
    }

    #[test]
    fn isolating_adds_only_its_wrappers(soup in soup::plain(), extraction in extraction()) {
        let page = format!("<!doctype html><html lang=en><meta charset=utf-8>{soup}");
        let extraction = Extraction { isolate: true, ..extraction };
        let file = SourceFile::new("page.html", page.as_str());
        let template = Template::compile(file, Some(&extraction), &mut Diagnostics::default());

        let isolated = template.unwrap().render(&[], Some(&"ar".parse().unwrap()), &NoHooks);
        prop_assert_eq!(outline_without_wrappers(&isolated), soup::outline(&page), "{}", isolated);
    }

    #[test]
    fn any_mix_of_placeholders_is_refused_or_leaves_the_page_whole(text in careless_translation()) {
        let extraction = Extraction::default();
        let (_, entries) = prepare(PAGE_WITH_PLACEHOLDERS, &extraction);
        let message = &entries[0].message;
        if message.read_translation(text.as_str().into(), &mut Vec::new()).is_err() {
            return Ok(());
        }

        let rendered = render(PAGE_WITH_PLACEHOLDERS, &extraction, |_| Some(text.clone()));
        let outline = soup::outline(&rendered);
        let count = |name: &str| outline.iter().filter(|(_, found)| found == name).count();

        prop_assert_eq!(count("p"), 1);
        prop_assert_eq!(count("input"), 1);
        prop_assert_eq!(count("a"), text.matches("</a").count());
        prop_assert_eq!(count("b"), text.matches("</b2>").count());
        prop_assert_eq!(outline.last().unwrap(), &(3, "hr".to_owned()));
        prop_assert!(!rendered.contains("{{") && !rendered.contains("<?"), "{}", rendered);
    }
}
