//! Finds and rewrites the URLs of whole pages.

use proptest::prelude::*;

use super::*;
use crate::base::source::{SourceFile, Splice, splice};
use crate::html::escape::escaped;
use crate::html::{Document, Element};

type Finder = fn(Element) -> Vec<Carrier>;

fn found(html: &str, find: Finder) -> Vec<Carrier> {
    let file = SourceFile::new("page.html", html);
    let document = Document::parse(&file).unwrap();
    document.elements().flat_map(find).collect()
}

fn urls(html: &str, find: Finder) -> Vec<String> {
    let carriers = found(html, find);
    let urls = carriers.iter().flat_map(Carrier::urls);
    urls.map(str::to_owned).collect()
}

fn rewritten(html: &str, rewrite: impl Fn(&Carrier) -> Option<String>) -> String {
    let mut splices = Vec::new();
    for carrier in found(html, carriers) {
        if let Some(text) = rewrite(&carrier) {
            splices.push(Splice::new(carrier.span, text));
        }
    }
    splice(html, splices)
}

fn moved(html: &str, from: &str, to: &str) -> String {
    rewritten(html, |carrier| carrier.rewrite(|url| rebase(url, from, to)))
}

/// Checks that moving a page into a folder puts `../` at each `^`, and changes nothing else.
/// `^^` stands for a `./` that becomes `../`.
#[track_caller]
fn assert_moves(marked: &str) {
    let before = marked.replace("^^", "./").replace('^', "");
    let after = marked.replace("^^", "../").replace('^', "../");
    assert_eq!(moved(&before, "", "de/"), after);
}

fn module(code: &str) -> String {
    format!("<script type=module>{code}</script>")
}

#[test]
fn every_address_of_an_import_map_moves() {
    assert_moves(
        r#"<script type=" ImportMap ">{
          "imports": {"a": "^^a.js", "^^b.js": "^^b.1.js", "lib/": "^^lib/", "all/": "^^",
                      "bare": "bare.js", "gone": null, "cdn": "https://cdn.example/c.js"},
          "scopes": {"^old/": {"a": "^^old/a.js"}, "^^new/": {"^^c.js": "/c.js"}},
          "integrity": {"^^a.js": "/sha384", "a.js": "sha384-b"},
          "other": {"./x.js": "./y.js"}
        }</script>"#,
    );
}

#[test]
fn a_broken_import_map_stays() {
    assert_moves(r#"<script type=importmap>{"imports": {"a": "./a.js",}}</script>"#);
    assert_moves(r#"<script type=importmap>{"imports": ["./a.js"], "scopes": 1}</script>"#);
}

#[test]
fn imports_and_re_exports_move() {
    assert_moves(&module(
        r#"import "^^a.js"; import b, {c as d} from'^^b.js?v=1'
        import * as e from "^../e.js"; import f from "^^f.json" with {type: "json"};
        import g from "bare"; import h from "bare/h.js"; export default "./text.js";
        await import(/* lazy */ `^^i.js`, {with: {type: "./j.js"}});
        import(dark ? "^^dark.js" : (own ?? "^^light.js"));"#,
    ));
    assert_moves(&module(
        r#"export * from "^^a.js"; export {b} from "^^b.js""#,
    ));
}

#[test]
fn the_fixed_start_of_a_computed_import_moves() {
    assert_moves(&module(
        r#"import(`^^locales/x-${name}/a.js`); import("^^locales/" + name + "./a.js");
        import("^^a.js?from=/" + now); import(root + "./a.js"); import(`${root}/a.js`);"#,
    ));
}

#[test]
fn what_only_looks_like_an_import_stays() {
    assert_moves(&module(
        r#"// import "./a.js"
        /* import("./a.js") */
        if (x) /import("./.test(y); import("^^b.js");
        const ratio = (a) / 2; import("^^c.js"); const half = b++ / 2;
        const text = 'import("./a.js")' + `import("./a.js") ${`"${import("^^d.js")}`}`;
        loader.import("./a.js"); Array.from("./a.js"); import.meta.url;"#,
    ));
}

#[test]
fn only_scripts_that_run_are_read() {
    assert_moves(
        r#"<script>import("^^a.js")</script><script>import b from "./b.js"</script>
        <script type="text/javascript"><!--
        import("^^a.js") //--></script>
        <script type="text/template">import("./a.js")</script>
        <script type=module src="^a.js">import "./a.js"</script>"#,
    );
}

#[test]
fn server_side_code_in_a_script_survives() {
    assert_moves(&module(
        r#"{% if a == "it's" %}import a from "^^a.js";{% endif %}
        <?php if ($b): ?>import "^^b.js";<?php endif ?>
        {{ if .C }}import c from "^^c.js";{{ end }}
        const é = <?= json_encode("é`") ?>; import("./{{ name }}.js"); import("^^d.js");"#,
    ));
    assert_moves(
        r#"<script type=importmap>{"imports": { {% if a %}"a": "^^a.js",{% endif %}
        "b": {{ b | json }}, "c": "./{{ "c" }}.js", "d": "^^d.js"}}</script>"#,
    );
}

#[test]
fn deep_nesting_in_a_script_is_read() {
    let depth = 20_000;
    let nested = format!("{}'^^a.js'{}", "(".repeat(depth), ")".repeat(depth));
    assert_moves(&module(&format!("import({nested})")));
}

#[test]
fn a_specifier_never_turns_bare() {
    let html = module(r#"import "../js/a.js"; import(`../${name}.js`)"#);
    let expected = module(r#"import "./js/a.js"; import(`./${name}.js`)"#);
    assert_eq!(moved(&html, "shop/", ""), expected);
}

#[test]
fn a_folder_of_modules_keeps_its_slash_and_is_no_page() {
    let html = r#"<script type=importmap>{"imports":{"a/":"./a/"}}</script>"#;
    let changed = rewritten(html, |carrier| carrier.rewrite(|_| Some("b".into())));
    assert_eq!(changed, html.replace("./a/", "./b/"));

    assert!(found(html, carriers)[0].is_for_files());
    assert!(!found("<a href=a/>", carriers)[0].is_for_files());
}

#[test]
fn a_specifier_is_decoded_and_escaped_for_its_string() {
    let html = module(r#"import '.\/\x61\u{e9}\ud83d\ude00\'.js'"#);
    assert_eq!(urls(&html, carriers), ["./aé😀'.js"]);

    let hostile = "./'\"`${a}\\</script>\né.js";
    for html in [
        module("import './a.js'"),
        module("import(`./a.js`)"),
        r#"<script type=importmap>{"imports":{"a":".\/a.js"}}</script>"#.to_owned(),
    ] {
        let changed = rewritten(&html, |carrier| carrier.rewrite(|_| Some(hostile.into())));
        assert_eq!(urls(&changed, carriers), [hostile]);
        assert!(changed.is_ascii());
    }
}

#[test]
fn only_the_urls_of_a_srcdoc_change() {
    assert_moves("<iframe src=^a.html srcdoc='<p>é &amp;amp;\r\n<img src=\"^a.png\">'></iframe>");
    assert_moves(
        r#"<iframe srcdoc="&lt;a href=&quot;^a?b&amp;amp;c&quot;>{{ name }}<img src='{{ a }}'>
        <script type=module>import &#34;^^a.js&#34;</script>
        <iframe srcdoc='<img src=&amp;quot;^b.png&amp;quot;>'></iframe>"></iframe>"#,
    );
    assert_moves("<iframe srcdoc='<img src&bne;a.png>'></iframe>");
    assert_moves("<iframe srcdoc=&lt;img&#32;srcset=&quot;^a&#32;1x,&#32;^b&quot;&gt;></iframe>");
}

#[test]
fn under_a_base_in_srcdoc_only_the_base_moves() {
    let html = "<iframe srcdoc='<base href=^img/><img src=a.png data-big=b.png>'></iframe>";
    assert_moves(html);
    assert!(found(html, carriers)[0].is_for_files());
    assert!(found(html, guessed_carriers).is_empty());
}

fn framed(html: &str, depth: usize) -> String {
    let mut html = html.to_owned();
    for _ in 0..depth {
        html = format!(r#"<iframe srcdoc="{}"></iframe>"#, escaped(&html));
    }
    html
}

#[test]
fn srcdoc_is_followed_to_a_bounded_depth() {
    let image = r#"<img src="a.png?b&amp;c">"#;
    let moved_image = r#"<img src="../a.png?b&amp;c">"#;
    assert_eq!(moved(&framed(image, 8), "", "de/"), framed(moved_image, 8));
    assert!(found(&framed(image, 9), carriers).is_empty());
}

#[test]
fn refresh_is_read_as_browsers_read_it() {
    for (content, expected) in [
        ("0; url=a.html", Some("a.html")),
        ("0;a.html?b=c", Some("a.html?b=c")),
        (" 1.5 , URL = 'a.html' b", Some("a.html")),
        (".5 'a.html", Some("a.html")),
        ("0; urls.html", Some("urls.html")),
        ("0; url=it's'", Some("it's'")),
        ("{{ delay }}; url=a.html", Some("a.html")),
        ("5", None),
        ("5; ", None),
        ("5a.html", None),
        ("url=a.html", None),
    ] {
        let html = format!(r#"<meta http-equiv=refresh content="{content}">"#);
        assert_eq!(urls(&html, carriers), expected.as_slice(), "{content}");
    }
}

#[test]
fn values_that_could_name_a_file_are_guessed() {
    let html = r#"<div data-bg="img/a b.jpg" DATA-Doc="a.pdf#page=2" data-src="/care/"
          data-kind="img" data-ratio="1.5" data-pad=" a.png" data-json='{"a":"b/c"}'
          data-code="a/{{ b }}" data-bob-source="a/b" data-attributes="a/b" title="a/b"></div>
        <img data-src="certain.png" data-srcset="certain.png" data-big="https://a.example/b">
        <select><option value="b.html">B</select>
        <input type=HIDDEN value="c.html?a&amp;b"><input value="typed.html">
        <iframe srcdoc="<p data-bg=d.png>"></iframe>"#;
    assert_eq!(
        urls(html, guessed_carriers),
        [
            "img/a b.jpg",
            "a.pdf#page=2",
            "/care/",
            "https://a.example/b",
            "b.html",
            "c.html?a&b",
            "d.png"
        ]
    );
    assert_eq!(urls(html, carriers), ["certain.png", "certain.png"]);
}

fn paths(html: &str) -> Vec<(String, &str)> {
    let file = SourceFile::new("page.html", html);
    let document = Document::parse(&file).unwrap();
    let paths = document.elements().flat_map(quoted_paths);
    paths.map(|path| (path.path, path.span.of(html))).collect()
}

#[test]
fn strings_that_look_like_relative_paths_are_listed() {
    let html = module(
        r#"import "./a.js"; import("./b.js"); fetch("data.json?v=1"); // "comment.json"
        const all = [`../c.png`, 'img\/d.png', "/root.json", "https://a.example/e.js", ".json",
            "1.5", "and/or", `${a}/f.json`, "{{ a }}g.json", /"h.json"/];"#,
    );
    assert_eq!(
        paths(&html),
        [
            ("data.json?v=1".to_owned(), "data.json?v=1"),
            ("../c.png".to_owned(), "../c.png"),
            ("img/d.png".to_owned(), r"img\/d.png"),
        ]
    );

    assert_eq!(paths("<script>System.import('a.js')</script>").len(), 1);
    assert_eq!(paths("<script type=application/json>'a.js'</script>"), []);
}

#[test]
fn dropped_candidates_take_their_descriptors_and_commas_along() {
    let decide = |url: &str| match url {
        "x" => ImageCandidate::Drop,
        "a" => ImageCandidate::Change("A".into()),
        _ => ImageCandidate::Keep,
    };
    for (before, after) in [
        ("srcset='x 1x, a 2x'", "srcset='A 2x'"),
        ("srcset='a 1x,x 2x,\n x 3x, b 4x'", "srcset='A 1x,b 4x'"),
        ("srcset='a, x 2x , x 3x'", "srcset='A'"),
        ("srcset='x, data:a,b 2x'", "srcset='data:a,b 2x'"),
        ("srcset='b?c&amp;d 1x, x 2x'", "srcset='b?c&amp;d 1x'"),
        ("srcset='{{ a, b }} 1x, x 2x'", "srcset='{{ a, b }} 1x'"),
        ("srcset='x {{ size }}, a'", "srcset='x {{ size }}, A'"),
        ("srcset='x 1x, x 2x'", "srcset=''"),
        ("srcset=x alt=b", "srcset=\"\" alt=b"),
        ("src=x data-src=a", "src=x data-src=A"),
    ] {
        let html = format!("<img {before}>");
        let changed = rewritten(&html, |carrier| carrier.rewrite_srcset(decide));
        assert_eq!(changed, format!("<img {after}>"));
    }
}

/// Pieces of scripts, markup and escapes, in any order.
fn jumble() -> impl Strategy<Value = String> {
    const PIECES: &[&str] = &[
        "import",
        "import(",
        " from ",
        "export *",
        "(",
        ")",
        "\"",
        "'",
        "`",
        "${",
        "}",
        "{{",
        "}}",
        "<?",
        "?>",
        "./a.js",
        "'./é.js'",
        "\\",
        "\\u",
        "/",
        "+",
        "\r\n",
        "\0",
        "é",
        " ",
        "&quot;",
        "&amp",
        "&nGt;",
        "<img src=",
        "<style>",
        "url(a)",
        ">",
    ];
    let pieces = prop::collection::vec(prop::sample::select(PIECES), 0..24);
    pieces.prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(crate::html::soup::seeded())]

    #[test]
    fn in_any_script_or_frame_a_rewrite_writes_what_it_was_given(text in jumble()) {
        let frame = format!("<iframe srcdoc=\"{}\"></iframe>", text.replace('"', "'"));
        for html in [module(&text), frame] {
            let count = urls(&html, carriers).len();
            let changed = rewritten(&html, |carrier| carrier.rewrite(|_| Some("./new/".into())));
            prop_assert_eq!(changed.matches("./new/").count(), count);

            for (_, written) in paths(&html) {
                prop_assert!(!written.is_empty());
            }
        }
    }
}
