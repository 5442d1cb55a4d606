//! The styles of right-to-left editions, and the hashes of files that take the place of others.

use super::{build, built};
use crate::harness::*;

const MIRROR: &str = "rtl: mirror\n";
const HOSTS: &str = "base_url: https://kiln.example/\nhosts:\n  '*': https://kiln.test/{lang}/\n";
const LEFT: &str = "p { margin-left: 1px }";
const RIGHT: &str = "p { margin-right: 1px }";

/// The SHA-384 hash of `abc`, which is the standard's own example.
const HASH_OF_ABC: &str = "sha384-ywB1P0WjXou1oD1pmsZQBycsMqsO3tFjGotgWkP/W+2AhgcroefMI1i67KE0yCWn";

fn page(content: &str) -> String {
    format!("<html lang=en><head>{content}</head><body></body></html>")
}

fn link(url: &str) -> String {
    format!("<link rel=stylesheet href=\"{url}\">")
}

fn rtl_files(folder: &Folder) -> Vec<String> {
    let mut names = folder.file_names("dist");
    names.retain(|name| name.contains(".rtl."));
    names
}

#[test]
fn hand_made_sheets_are_used_without_the_setting() {
    let links = ["a.css?v=1", "/b.min.css", "c.min.css", "d.css", "e.css"].map(link);
    let folder = built(
        "",
        "ar de",
        &[
            ("index.html", &page(&links.concat())),
            ("a.css", LEFT),
            ("a.rtl.css", RIGHT),
            ("b.min.css", LEFT),
            ("b.rtl.min.css", RIGHT),
            ("c.min.css", LEFT),
            ("c.min.rtl.css", RIGHT),
            ("d.css", LEFT),
            ("d.rtl.css", RIGHT),
            ("d.ar.css", RIGHT),
            ("e.css", "@import url(a.css) print; p { left: 0 }"),
        ],
    );

    assert_has(
        &folder.read("dist/ar/index.html"),
        &[
            "../a.rtl.css?v=1",
            "\"/b.rtl.min.css",
            "../c.min.rtl.css",
            "../d.ar.css",
            "../e.rtl.css",
        ],
    );
    assert_eq!(
        folder.read("dist/e.rtl.css"),
        "@import \"a.rtl.css\" print; p { left: 0 }"
    );
    assert_lacks(&folder.read("dist/de/index.html"), &["rtl"]);
    assert_lacks(&folder.read("dist/index.html"), &["rtl"]);
}

#[test]
fn the_styles_of_a_right_to_left_source_stay() {
    let hebrew = page(&link("a.css")).replace("=en", "=he");
    let files = [
        ("index.html", &*hebrew),
        ("a.css", RIGHT),
        ("a.rtl.css", LEFT),
    ];
    let folder = built(MIRROR, "ar", &files);

    assert_has(&folder.read("dist/ar/index.html"), &["../a.css"]);
}

#[test]
fn a_swapped_file_gets_its_own_hash() {
    let head = "<link rel=stylesheet href=a.css integrity=sha256-css>\
                <script src=\"/a.js?v\" integrity='sha256-js'></script>\
                <script src=b.js integrity=sha256-same></script>\
                <script type=importmap>{\"integrity\": {\"./a.js\": \"sha256-map\"}}</script>";
    let files = [
        ("index.html", &*page(head)),
        ("a.css", LEFT),
        ("a.rtl.css", "abc"),
        ("a.js", ""),
        ("a.ar.js", "abc"),
        ("b.js", ""),
    ];

    for settings in ["", "assets: copied\n", HOSTS] {
        let folder = built(settings, "ar de", &files);

        assert_has(
            &folder.read("dist/ar/index.html"),
            &[
                &format!("a.rtl.css integrity=\"{HASH_OF_ABC}\""),
                &format!("a.ar.js?v\" integrity='{HASH_OF_ABC}'"),
                &format!("a.ar.js\": \"{HASH_OF_ABC}\""),
                "sha256-same",
            ],
        );
        assert_lacks(&folder.read("dist/de/index.html"), &["sha384"]);
    }
}

#[test]
fn a_frame_with_hashes_keeps_its_files() {
    let frame = "<iframe srcdoc='<script src=a.js integrity=sha256-js></script>'></iframe>";
    let folder = built(
        "",
        "de",
        &[("index.html", frame), ("a.js", ""), ("a.de.js", "abc")],
    );

    assert_has(
        &folder.read("dist/de/index.html"),
        &["src=../a.js integrity=sha256-js"],
    );
}

#[test]
fn a_missing_rtlcss_is_one_warning_and_the_site_is_built() {
    let home = page(&(link("a.css") + &link("b.css") + &link("c.css")));
    let files = [
        ("index.html", &*home),
        ("a.css", LEFT),
        ("b.css", LEFT),
        ("b.rtl.css", RIGHT),
        ("c.css", RIGHT),
    ];
    let folder = Folder::project("rtl: mirror\nrtlcss: ./absent\n", &files).with_languages("ar he");

    let printed = folder.exits(0, "build");

    assert_eq!(printed.stderr.matches("not mirrored").count(), 1);
    assert_has(
        &printed.stderr,
        &["absent", "npm install --save-dev rtlcss"],
    );
    assert_has(
        &folder.read("dist/he/index.html"),
        &["../a.css", "../b.rtl.css"],
    );

    folder.write("bob.yaml", "rtl: flip");
    folder.fails("build", &["bad `rtl`", "expected mirror"]);
}

#[test]
fn a_sheet_on_another_host_is_a_warning_unless_it_is_for_fonts() {
    let urls = [
        "https://a.cloudfront.example/grid.css",
        "https://fonts.googleapis.com/css2?family=Lato",
        "//use.typekit.net/abc.css",
        "a.css",
    ];
    let home = page(&urls.map(link).concat());
    let files = [
        ("index.html", &*home),
        ("other.html", &*home),
        ("a.css", "@import 'https://cdn.example/theme.css';"),
    ];
    let folder = Folder::project("rtl: mirror\nrtlcss: ./absent\n", &files).with_languages("ar");

    let printed = folder.exits(0, "build");

    assert_eq!(printed.stderr.matches("on another host").count(), 2);
    assert_has(
        &printed.stderr,
        &[
            "grid.css is on another",
            "index.html:1",
            "theme.css is on another",
        ],
    );

    folder.configure("");
    build(&folder);
}

#[test]
#[ignore = "needs rtlcss"]
fn sheets_and_their_imports_are_mirrored_in_every_layout() {
    let home = page(&(link("css/all.min.css") + &link("plain.css")));
    let files = [
        ("index.html", &*home),
        (
            "css/all.min.css",
            "@import '/css/a%20b.css?v';@import '../plain.css';",
        ),
        ("css/a b.css", "@import 'all.min.css'; p { float: left }"),
        ("plain.css", "p { color: red }"),
        ("unused.css", LEFT),
    ];
    let cases: [(&str, &[&str], &str); 3] = [
        ("", &[""], "\"../css/all.rtl.min.css"),
        ("assets: copied\n", &["ar/", ""], "\"css/all.rtl.min.css"),
        (HOSTS, &["ar/"], "\"css/all.rtl.min.css"),
    ];

    for (settings, places, url) in cases {
        let folder = built(&format!("{MIRROR}{settings}"), "ar de", &files);

        assert_has(&folder.read("dist/ar/index.html"), &[url, "plain.css"]);
        assert_eq!(rtl_files(&folder).len(), 2 * places.len());
        for place in places {
            assert_eq!(
                folder.read(&format!("dist/{place}css/all.rtl.min.css")),
                "@import \"a%20b.rtl.css?v\";@import '../plain.css';"
            );
            assert_eq!(
                folder.read(&format!("dist/{place}css/a b.rtl.css")),
                "@import \"all.rtl.min.css\"; p { float: right }"
            );
        }

        folder.replace("bob.yaml", MIRROR, "");
        build(&folder);
        assert_eq!(rtl_files(&folder), [""; 0]);
    }
}

#[test]
#[ignore = "needs rtlcss"]
fn inline_styles_are_mirrored_where_that_is_safe() {
    let home = "<html lang=en><style>p { left: 0; background: url(a.png) }</style>\
                <p>Go <b style='float:left;font-family:&quot;A&quot;'>on</b>.</p>\
                <div dir=ltr><hr style=left:1px></div><svg><g style=left:2px /></svg>\
                <hr style=\"left:<?= $x ?>\">";
    let with_policy = format!(
        "<meta http-equiv=Content-Security-Policy content=\"style-src {}\"><style>p {{ left: 0 }}</style>",
        super::policy::sha256("p { left: 0 }")
    );
    let files = [
        ("index.html", home),
        ("policy.html", &with_policy),
        ("a.png", ""),
    ];
    let folder = built(MIRROR, "ar de", &files);

    assert_has(
        &folder.read("dist/ar/index.html"),
        &[
            "p { right: 0; background: url(../a.png) }",
            "style='float:right;font-family:\"A\"'",
            "left:1px",
            "left:2px",
            "left:<?= $x ?>",
        ],
    );
    assert_has(
        &folder.read("dist/ar/policy.html"),
        &["right: 0", &super::policy::sha256("p { right: 0 }")],
    );
    assert_lacks(&folder.read("dist/de/index.html"), &["right"]);
    assert_eq!(folder.read("dist/index.html"), home);
}

#[test]
#[ignore = "needs rtlcss"]
fn an_odd_sheet_keeps_its_encoding_and_does_no_harm_to_the_others() {
    let names = ["a", "open", "trailing", "broken", "latin", "marked", "z"];
    let links = names.map(|name| link(&format!("{name}.css")));
    let files = [
        ("index.html", &*page(&links.concat())),
        ("a.css", LEFT),
        ("open.css", "/*rtl:begin:ignore*/ p { left: 0 }"),
        ("trailing.css", "p { top: 0 } /*rtl:ignore*/"),
        ("broken.css", "\np { left: 0"),
        ("marked.css", "\u{feff}p { left: 0 }"),
        ("z.css", "b { left: 0 }"),
    ];
    let folder = Folder::project(MIRROR, &files).with_languages("ar");
    folder.write(
        "site/latin.css",
        windows_1252("p { content: 'é…'; left: 0 }"),
    );

    folder.warns("build", &["broken.css", "at 2:1: Unclosed block"]);

    assert_eq!(folder.read("dist/a.rtl.css"), RIGHT);
    assert_eq!(folder.read("dist/z.rtl.css"), "b { right: 0 }");
    assert_eq!(folder.read("dist/marked.rtl.css"), "\u{feff}p { right: 0 }");
    assert_eq!(
        folder.bytes("dist/latin.rtl.css"),
        windows_1252("p { content: 'é…'; right: 0 }")
    );
    assert_has(&folder.read("dist/ar/index.html"), &["../broken.css"]);
}

#[test]
#[ignore = "needs rtlcss"]
fn the_projects_rtlcssrc_is_applied() {
    let files = [
        ("index.html", &*page(&link("a.css"))),
        ("a.css", "p { --gap: 1px 2px 3px 4px }"),
    ];
    let folder = Folder::project(MIRROR, &files).with_languages("ar");
    folder.write(
        ".rtlcssrc",
        r#"{"options": {"aliases": {"--gap": "margin"}}}"#,
    );

    build(&folder);

    assert_has(&folder.read("dist/a.rtl.css"), &["1px 4px 3px 2px"]);
}

#[test]
#[ignore = "needs esbuild and rtlcss"]
fn bundled_css_is_mirrored_and_right_for_the_path_of_each_host() {
    let script = "<script data-bob-source=main.js data-bob-script-dist=app.js \
                  data-bob-style-dist=app.css src=app.js></script>";
    let files = [
        ("index.html", &*page(&(link("app.css") + script))),
        ("main.js", "import './main.css'"),
        (
            "main.css",
            "p { left: 0; background: url(/a.png), url(/absent.png) }",
        ),
        ("a.png", ""),
    ];

    for root in ["/", "/docs/"] {
        let hosts = HOSTS.replace("example/", &format!("example{root}"));
        let settings = format!("{MIRROR}{hosts}  fr: https://four.example/\n");
        let folder = built(&settings, "ar de fr", &files);

        assert_has(&folder.read("dist/ar/index.html"), &["\"app.rtl.css"]);
        assert_has(
            &folder.read("dist/ar/app.rtl.css"),
            &["right:0", "url(/ar/a.png)", "url(/absent.png)"],
        );
        assert_has(
            &folder.read("dist/de/app.css"),
            &["left:0", "url(/de/a.png)"],
        );
        assert_has(&folder.read("dist/fr/app.css"), &["url(/a.png)"]);
        assert_has(
            &folder.read("dist/en/app.css"),
            &[&format!("url({root}a.png)")],
        );
    }
}

#[test]
#[ignore = "needs rtlcss"]
fn rules_for_right_to_left_pages_are_not_mirrored() {
    let sheet = "a{left:1px}/* why */[dir='rtl'] a{left:2px}@media print{b:dir(rtl){left:3px}b{left:4px}}\
                 :not([dir=rtl]) i{left:5px}/*rtl:ignore*/[dir=rtl] u{left:6px}s{left:7px}";
    let files = [("index.html", &*page(&link("a.css"))), ("a.css", sheet)];
    let folder = built(MIRROR, "ar", &files);

    assert_eq!(
        folder.read("dist/a.rtl.css"),
        "a{right:1px}/* why */[dir='rtl'] a{left:2px}@media print{b:dir(rtl){left:3px}b{right:4px}}\
         :not([dir=rtl]) i{right:5px}[dir=rtl] u{left:6px}s{right:7px}"
    );
}
