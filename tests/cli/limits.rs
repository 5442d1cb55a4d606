//! Past a limit bob refuses, and below it copes. Anything quadratic here would never finish.

use crate::harness::*;

fn page(html: &str) -> Folder {
    Folder::with(&[("src/a.html", html)])
}

#[test]
fn pages_past_a_limit_are_refused() {
    page(&"<div>".repeat(200_000)).fails(PREPARE, &["nest more than 512 deep", "a.html:1"]);

    page(&"a<br>".repeat(10_002)).fails(PREPARE, &["more than 10000 placeholders"]);

    let attributes: String = (0..200_000).map(|number| format!("a{number} ")).collect();
    page(&format!("<p {attributes}>")).fails(PREPARE, &["more than 1000 attributes"]);

    let huge = page("");
    let file = std::fs::File::create(huge.path("src/a.html")).unwrap();
    file.set_len(65 << 20).unwrap();
    huge.fails(PREPARE, &["larger than 64 MiB"]);
}

#[test]
fn a_page_is_not_written_past_the_size_that_bob_reads() {
    let page = format!("<nav>Old</nav><!--{}-->", "-x".repeat((32 << 20) - 15));
    let rule = "sync: {source: {path: nav.html, selector: nav}, destination: {path: src}}";
    let folder = Folder::with(&[
        ("src/a.html", &page),
        ("nav.html", "<nav>A menu that is a little longer</nav>"),
        ("sync.yaml", rule),
    ]);

    folder.fails(
        "html sync -s sync.yaml",
        &["a.html", "would be larger than 64 MiB"],
    );

    assert!(folder.read("src/a.html") == page);
}

#[test]
fn language_files_past_a_limit_are_refused() {
    // Each level is nine aliases of the level before it.
    let mut laughs = String::new();
    for level in 1..30 {
        let aliases = format!("*l{}, ", level - 1).repeat(9);
        laughs += &format!("l{level}: &l{level} [{aliases}]\n");
    }

    let cases = [
        (
            format!("l0: &l0 ha\n{laughs}"),
            "aliases stand for more than",
        ),
        (
            format!("a.html:\n{}", "- ".repeat(100_000)),
            "nest more than 64 deep",
        ),
    ];

    for (data, error) in cases {
        let folder = Folder::with(&[("tpl/a.html", ""), ("lang/de.yaml", &data)]);
        folder.fails(GENERATE, &[error]);
    }
}

#[test]
fn the_deepest_page_allowed_is_translated() {
    let opening = "<span>a ".repeat(250) + &"<button>b <object>".repeat(125);
    let closing = "</object>c</button>".repeat(125) + &"</span>".repeat(250);
    let folder = page(&(opening + &closing));

    folder.ok("data new en-XA -i src -d lang");
    folder.ok("build -i src -d lang --strict");

    assert_eq!(folder.read("dist/en-XA/a.html").matches('ƀ').count(), 125);
}

#[test]
fn long_and_repetitive_pages_survive_a_round_trip() {
    // These texts differ only in punctuation, which a slug leaves out.
    let mut equal_slugs = String::new();
    for number in 0..5000_u32 {
        let signs = format!("{number:b}").replace('0', "+").replace('1', "-");
        equal_slugs += &format!("<p>a{signs}");
    }

    let data_uri = format!(
        "<img alt=A src='data:image/png;base64,{}'>",
        "A".repeat(10 << 20)
    );
    let pages = [
        "{{ ".repeat(200_000),
        "${ <? <% {% ".repeat(50_000),
        equal_slugs,
        data_uri,
        format!("<table>{}", "<i>x</i>".repeat(50_000)),
    ];

    for html in pages {
        let folder = page(&html);

        folder.ok(PREPARE);
        folder.ok("html generate -i tpl -o out");

        // `assert_eq!` would print megabytes.
        assert!(folder.read("out/en/a.html") == html);
        assert!(folder.bytes("tpl/data.yaml").len() < 1 << 20);
    }
}

#[test]
fn many_notes_and_many_line_breaks_on_one_line_are_translated() {
    let html: String = (0..50_000)
        .map(|number| format!("<pre data-bob-note=n{number}>a&#10;b</pre>"))
        .collect();
    let folder = page(&html);

    folder.ok("data new en-XA -i src -d lang");
    folder.ok("build -i src -d lang");

    assert!(folder.bytes("lang/en-XA.yaml").len() < 2000);
    assert_eq!(
        folder.read("dist/en-XA/a.html").matches("[å\nƀ]").count(),
        50_000
    );
}

#[test]
fn selectors_cope_with_200_000_siblings() {
    let folder = Folder::with(&[
        ("tpl/a.html", &"<hr>".repeat(200_000)),
        (
            "lang/de.yaml",
            "a.html: {modifications: {remove: ['b ~ hr', 'hr:nth-child(2n)', 'hr + hr']}}",
        ),
    ]);

    folder.warns(GENERATE, &["`b ~ hr` matches nothing"]);

    assert_eq!(folder.read("out/de/a.html"), "<hr>");
}
