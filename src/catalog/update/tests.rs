use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::*;
use crate::base::source::SourceFile;
use crate::files::SitePath;
use crate::html::soup::seeded;
use crate::site::{Job, Translator};
use crate::template::{Extraction, NoHooks, Template};

fn parse(yaml: &str) -> DataFile {
    let mut problems = Diagnostics::default();
    DataFile::parse(SourceFile::new("de.yaml", yaml), &mut problems)
        .unwrap_or_else(|_| panic!("{problems:?}\n{yaml}"))
}

fn compile(html: &str) -> Template {
    Template::compile(
        SourceFile::new("page.html", html),
        Some(&Extraction::default()),
        &mut Diagnostics::default(),
    )
    .unwrap()
}

/// Updates the file, and checks that doing so again changes nothing.
fn updated(yaml: &str, site: &[(&str, &str)]) -> String {
    let site: Vec<(SitePath, _)> = site
        .iter()
        .map(|(path, html)| (path.parse().unwrap(), compile(html)))
        .collect();
    let pages: Pages = site
        .iter()
        .map(|(path, own)| Page {
            path,
            file: own.file(),
            entries: own.entries(),
        })
        .collect();
    let run = |yaml: &str| {
        let mut problems = Diagnostics::default();
        update(&parse(yaml), &"de".parse().unwrap(), &pages, &mut problems)
            .unwrap_or_else(|_| panic!("{problems:?}\n{yaml}"))
            .text
    };
    let once = run(yaml);
    assert_eq!(
        run(&once),
        once,
        "a second run changed the file, which was\n{yaml}"
    );
    once
}

fn rendered(yaml: &str, path: &str, html: &str) -> String {
    let (data, mut problems) = (parse(yaml), Diagnostics::default());
    let translator = Translator::new(&data, &mut problems).unwrap();
    let template = compile(html);
    let job = Job {
        path: &path.parse().unwrap(),
        template: &template,
        default_language: None,
        hooks: &NoHooks,
    };
    translator.render(job, &mut problems).html.unwrap()
}

#[test]
fn a_new_file_lists_shared_text_once_and_leaves_plain_links_out() {
    let site = [
        (
            "a.html",
            "<title>A</title><a href=b.html>Cart</a><img src=p.png alt=Pot>",
        ),
        ("b.html", "<p>Cart<p data-bob-note=Verb>Book"),
    ];
    let expected = "\
\"*\":
  text:
    - id: cart
      original: Cart
      text:
a.html:
  export: de/a.html
  lang: de
  title:
    original: A
    text:
  images:
    - id: pot-p-png
      alt:
        original: Pot
        text:
b.html:
  export: de/b.html
  lang: de
  text:
    - id: book
      note: Verb
      original: Book
      text:
";
    assert_eq!(updated("", &site), expected);
}

#[test]
fn reworded_text_is_marked_and_the_old_translation_returns_with_the_old_text() {
    let before = "a.html:\n  text:\n    # ask Sales\n    - id: we-ship-on-mondays\n      original: We ship on Mondays\n      text: Versand montags\n";
    let reworded = updated(before, &[("a.html", "<p>We ship on Mondays only")]);
    let expected = "\
a.html:
  text:
    # ask Sales
    - id: we-ship-on-mondays-o-2148289542
      original: We ship on Mondays only
      text: Versand montags
      review: true
      previous: We ship on Mondays
obsolete:
  - id: we-ship-on-mondays
    page: a.html
    original: We ship on Mondays
    text: Versand montags
";
    assert_eq!(
        reworded,
        expected.replace(
            "we-ship-on-mondays-o-2148289542",
            &crate::message::id::plain("We ship on Mondays only")
        )
    );
    assert_eq!(
        rendered(&reworded, "a.html", "<p>We ship on Mondays only"),
        "<p>We ship on Mondays only"
    );
    let reverted = updated(&reworded, &[("a.html", "<p>We ship on Mondays")]);
    assert_eq!(
        rendered(&reverted, "a.html", "<p>We ship on Mondays"),
        "<p>Versand montags"
    );
    assert!(
        reverted.contains("# ask Sales") && !reverted.contains("obsolete"),
        "{reverted}"
    );
}

#[test]
fn a_file_for_the_original_is_joined_into_sentences() {
    let page = "<title>T</title><p>Go <a href=/a.html title=Yes>home</a> now<p>Same";
    let before = "a.html:\n    title: Titel  # short\n    team: docs\n    anchors:\n        - {id: yes-a-html, href: /de/a.html, hreflang: \"\", title: Ja}\n    text:\n        - {id: go, text: Geh}\n        - {id: home, text: heim}  # not Haus\n        - {id: now, text: jetzt}\n        - {id: same, text: Same}\n";
    let after = updated(before, &[("a.html", page)]);
    assert_eq!(
        rendered(&after, "a.html", page),
        "<title>Titel</title><p>Geh <a href=/de/a.html title=Ja>heim</a> jetzt<p>Same"
    );
    for kept in [
        "text: Geh <a1>heim</a1> jetzt",
        "# short",
        "# not Haus",
        "team: docs",
        "href: /de/a.html",
        "original: Same\n          text:\n",
    ] {
        assert!(after.contains(kept), "{kept} is not in\n{after}");
    }
    assert!(!after.contains("obsolete"), "{after}");
}

#[test]
fn a_page_keeps_its_settings_through_a_rename_and_an_absence() {
    let page = "<p>One<p>Two";
    let before = "a.html:\n  export: de/ueber.html\n  modifications: {remove: [.ad]}\n  text: [{id: one, text: Eins}, {id: two, text: Zwei}]\n";
    let renamed = updated(&updated(before, &[("a.html", page)]), &[("b.html", page)]);
    assert!(
        renamed.starts_with("b.html:\n  export: de/ueber.html\n  modifications: {remove: [.ad]}\n"),
        "{renamed}"
    );
    let gone = updated(&renamed, &[("c.html", "<p>Other")]);
    assert!(
        gone.contains("  - page: b.html\n    data:\n      export: de/ueber.html\n"),
        "{gone}"
    );
    let back = updated(&gone, &[("b.html", page)]);
    assert!(
        back.contains("b.html:\n  export: de/ueber.html\n") && !back.contains("obsolete"),
        "{back}"
    );
    assert_eq!(rendered(&back, "b.html", page), "<p>Eins<p>Zwei");
}

#[test]
fn pages_that_translate_one_text_differently_go_on_doing_so() {
    let before = "a.html: {text: {id: open, text: Offen}}\nb.html: {text: {id: open, text: Auf}}\nc.html: {text: {id: open, text: Auf}}\n";
    let site = ["a.html", "b.html", "c.html"].map(|path| (path, "<p>Open"));
    let after = updated(before, &site);
    assert_eq!(
        site.map(|(path, html)| rendered(&after, path, html)),
        ["<p>Offen", "<p>Auf", "<p>Auf"]
    );
    assert_eq!(after.matches("Auf").count(), 1, "{after}");
}

#[test]
fn a_target_that_a_translator_set_follows_a_changed_id() {
    let before = "a.html:\n  anchors: [{id: x-html, href: y.html}]\n  images: [{id: a-pot-a-png, source: de.png, alt: Topf}]\n";
    let adopted = updated(
        before,
        &[("a.html", "<a href=x.html></a><img src=a.png alt='A pot'>")],
    );
    let page = "<a href=x.html title=Go></a><img src=a.png alt='A big pot'>";
    let after = updated(&adopted, &[("a.html", page)]);
    assert_eq!(
        rendered(&after, "a.html", page),
        "<a href=y.html title=Go></a><img src=de.png alt='A big pot'>"
    );
}

#[test]
fn a_named_message_does_not_silently_take_the_translation_of_equal_words() {
    let before = "a.html:\n  text:\n    - {id: book, original: Book, text: Buch}\n";
    let page = "<h1>Book</h1><button data-bob-reference=verb>Book</button>";
    assert_eq!(
        rendered(&updated(before, &[("a.html", page)]), "a.html", page),
        "<h1>Buch</h1><button data-bob-reference=verb>Book</button>"
    );
}

const SENTENCES: &[&str] = &[
    "Home",
    "home",
    "C",
    "C++",
    "Add to cart",
    "Add to the cart",
    "We ship on Mondays and Fridays",
    "We ship on Mondays and Sundays",
    "Read <b>this</b> first",
    "はい",
    "No",
    "<img src=a.png alt=Home>",
    "<a href=x title='Add to cart'></a>",
    "<title>Home</title>",
    "<title>We ship</title>",
    "<b data-bob-reference=r>Home</b>",
    "<meta name=author content=No>",
    "<script type=application/json data-monster-role=translations>{\"a\":[\"No\"],\"n\":{\"other\":\"C\"}}</script>",
];

#[derive(Clone, Debug)]
enum Step {
    Add(Index, &'static str),
    Delete(Index, Index),
    Rename(Index, Index),
    DeletePage(Index),
    /// Translates some of what is open, and leaves comments.
    Translate(u8),
}

fn step() -> impl Strategy<Value = Step> {
    prop_oneof![
        5 => (any::<Index>(), select(SENTENCES)).prop_map(|(page, text)| Step::Add(page, text)),
        3 => any::<(Index, Index)>().prop_map(|(page, at)| Step::Delete(page, at)),
        1 => any::<(Index, Index)>().prop_map(|(from, to)| Step::Rename(from, to)),
        1 => any::<Index>().prop_map(Step::DeletePage),
        3 => (1..3_u8).prop_map(Step::Translate),
    ]
}

/// Each translation is its source and a serial number, so that a wrong one shows.
fn translate(yaml: &str, every: u8, written: &mut Vec<String>) -> String {
    let mut source = "";
    let lines = yaml.lines().enumerate().map(|(number, line)| {
        source = line
            .trim_start()
            .strip_prefix("original: ")
            .map_or(source, |text| text.trim_matches('"'));
        let indent = line
            .strip_suffix("text:")
            .filter(|indent| indent.len() > 2 && number % usize::from(every) == 0);
        let Some(indent) = indent else {
            return format!("{line}\n");
        };
        let serial = written.len();
        written.extend([
            format!("{source}~{serial}~"),
            format!("# above {serial}."),
            format!("# beside {serial}."),
        ]);
        format!("{indent}# above {serial}.\n{line} {source}~{serial}~  # beside {serial}.\n")
    });
    lines.collect()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn no_translation_or_comment_is_lost_or_misplaced(rounds in prop::collection::vec(prop::collection::vec(step(), 1..5), 1..12)) {
        let names = ["a.html", "b.html", "c/a.html"];
        let (mut site, mut yaml, mut written) = (BTreeMap::<&str, Vec<&str>>::new(), String::new(), Vec::new());
        for steps in rounds {
            for step in steps {
                match step {
                    Step::Add(page, text) => site.entry(*page.get(&names)).or_default().push(text),
                    Step::Delete(page, at) => {
                        if let Some(texts) = site.get_mut(page.get(&names)).filter(|texts| !texts.is_empty()) {
                            texts.remove(at.index(texts.len()));
                        }
                    }
                    Step::Rename(from, to) => {
                        let texts = site.remove(from.get(&names)).unwrap_or_default();
                        site.insert(*to.get(&names), texts);
                    }
                    Step::DeletePage(page) => drop(site.remove(page.get(&names))),
                    Step::Translate(every) => yaml = translate(&yaml, every, &mut written),
                }
            }
            let html: Vec<_> = site.iter().map(|(path, texts)| (*path, texts.iter().map(|text| format!("<p>{text}</p>")).collect::<String>())).collect();
            let before: Vec<_> = html.iter().map(|(path, html)| rendered(&yaml, path, html).matches('~').count()).collect();
            yaml = updated(&yaml, &html.iter().map(|(path, html)| (*path, html.as_str())).collect::<Vec<_>>());
            for part in &written {
                prop_assert!(yaml.contains(part), "{} is lost:\n{}", part, yaml);
            }
            for ((path, html), before) in html.iter().zip(before) {
                let page = rendered(&yaml, path, html);
                prop_assert!(page.matches('~').count() >= before, "{} lost a translation:\n{}", path, yaml);
                let unmarked: String = page.split('~').step_by(2).collect();
                prop_assert_eq!(compile(&unmarked).entries().iter().filter(|entry| entry.need == crate::catalog::Need::Always).map(|entry| entry.source().to_owned()).collect::<std::collections::BTreeSet<_>>(),
                    compile(html).entries().iter().filter(|entry| entry.need == crate::catalog::Need::Always).map(|entry| entry.source().to_owned()).collect());
            }
        }
    }
}
