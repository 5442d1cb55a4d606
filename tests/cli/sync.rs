//! `bob html sync`, which copies an element of one page into others.

use crate::harness::*;

const SYNC: &str = "html sync --specification sync.yaml";

/// Makes one rule from `s.html` to `d.html`. `more` is further keys of its destination.
fn pair(source: &str, destination: impl AsRef<[u8]>, selector: &str, more: &str) -> Folder {
    let rule = format!(
        "sync: [{{source: {{path: s.html, selector: '{selector}'}}, destination: {{path: d.html, {more}}}}}]"
    );
    let folder = Folder::with(&[("s.html", source), ("sync.yaml", &rule)]);
    folder.write("d.html", destination);
    folder
}

/// Syncs a [`pair`], checks that a second run would change nothing, and returns the destination.
#[track_caller]
fn synced(folder: &Folder) -> Vec<u8> {
    folder.ok(SYNC);
    folder.ok(&format!("{SYNC} --check"));
    folder.bytes("d.html")
}

#[test]
fn sync_keeps_the_title_and_every_other_byte() {
    let folder = Folder::with(&[
        (
            "site/source.html",
            "<html><head><title>S</title><link rel=stylesheet href=s.css></head><body></body></html>",
        ),
        (
            "site/b.html",
            "<!doctype HTML>\r\n<html><head><title>B &copy;</title></head><BODY class='x'><p>One<p>Two</html>",
        ),
        (
            "site/sync.yaml",
            "sync: [{source: {path: ./source.html, selector: head}, destination: {path: ./, exclude: [./source.html], keep: [title]}}]",
        ),
    ]);

    folder.ok("html sync --specification site/sync.yaml");
    folder.ok("html sync --specification site/sync.yaml --check");

    let expected = "<!doctype HTML>\r\n<html><head><title>B &copy;</title><link rel=stylesheet href=s.css></head><BODY class='x'><p>One<p>Two</html>";
    assert_eq!(folder.read("site/b.html"), expected);
}

#[test]
fn sync_rebases_links() {
    let nav = |up: &str| {
        format!(
            r##"<nav><a href="{up}shop.html#top">Shop</a><a href="/x">X</a><img src="data:,x" srcset="{up}a,b.png 2x"><a href="#y" style="top: url('{up}c.png')"></a><video poster={up}p.png></video><form action="{up}f?a&amp;b"></form></nav>"##
        )
    };
    let rule = "sync: [{source: {path: index.html, selector: nav}, destination: {path: blog, rebase: true}}]";
    let folder = Folder::with(&[
        ("index.html", &nav("")),
        ("blog/a.html", "<nav></nav><p>Post</p>"),
        ("sync.yaml", rule),
    ]);

    folder.ok(SYNC);

    assert_eq!(folder.read("blog/a.html"), nav("../") + "<p>Post</p>");
}

#[test]
fn a_bad_later_rule_leaves_every_page_alone() {
    let rules = "sync:\n  - {source: {path: s.html, selector: nav}, destination: {path: d.html}}\n  - {source: {path: s.html, selector: \"p >>\"}, destination: {path: d.html}}";
    let folder = Folder::with(&[
        ("s.html", "<nav>New</nav>"),
        ("d.html", "<nav>Old</nav>"),
        ("sync.yaml", rules),
    ]);

    folder.fails(SYNC, &["p >>", "sync.yaml:3"]);

    assert_eq!(folder.read("d.html"), "<nav>Old</nav>");
}

#[test]
fn kept_nodes_pair_up_and_extra_ones_are_appended() {
    let source = "<head>\n  <meta name=s>\n  <title>S</title>\n  <link>\n</head>";
    let folder = pair(
        source,
        "<head>\n<meta name=a><meta name=b></head>",
        "head",
        "keep: [title, meta]",
    );

    assert_eq!(
        synced(&folder),
        b"<head>\n  <meta name=a>\n  <title>S</title>\n  <link>\n  <meta name=b>\n</head>"
    );
}

#[test]
fn omitted_tags_give_the_right_result() {
    let cases = [
        (
            "<head><link></head>",
            "<!doctype html>\n<title>D</title>\n<p>x",
            "head",
            "<!doctype html>\n<head><link></head>\n<p>x",
        ),
        (
            "<!doctype html><link><p>x",
            "<head id=d><title>D</title></head>",
            "head",
            "<head id=d><link></head>",
        ),
        (
            "<p id=a>New<p>x",
            "<p id=a>Old</p>tail",
            "#a",
            "<p id=a>New</p>tail",
        ),
        (
            "<img id=a src=new>",
            "<p>a<img id=a>b",
            "#a",
            "<p>a<img id=a src=new>b",
        ),
    ];

    for (source, destination, selector, expected) in cases {
        let folder = pair(source, destination, selector, "");

        let page = String::from_utf8(synced(&folder)).unwrap();

        assert_eq!(page, expected);
    }
}

#[test]
fn misnested_source_is_refused_with_its_line() {
    let folder = pair("<p>New</p>", "\n\n<b>1<p>2</b>3</p>", "p", "");

    folder.fails(SYNC, &["misnested", "d.html:3"]);
}

#[test]
fn each_file_keeps_its_encoding_mark_and_line_ends() {
    let source = "<head><meta charset=utf-8>\n<title>é Ω</title></head>";

    let legacy = pair(
        source,
        windows_1252("<head><meta charset=latin1></head>\r\nCafé"),
        "head",
        "",
    );
    assert_eq!(
        synced(&legacy),
        windows_1252("<head><meta charset=windows-1252>\r\n<title>é &#937;</title></head>\r\nCafé")
    );

    let wide = pair(source, utf16("<head></head>\n"), "head", "");
    assert_eq!(synced(&wide), utf16(&format!("{source}\n")));

    let marked = pair(source, "\u{feff}<head></head>", "head", "");
    assert_eq!(synced(&marked), format!("\u{feff}{source}").as_bytes());

    let script = pair(
        "<script>'Ω'</script>",
        windows_1252("<meta charset=latin1><script></script>"),
        "script",
        "",
    );
    script.fails(SYNC, &["characters that windows-1252 lacks"]);
}

#[cfg(unix)]
#[test]
fn links_and_permissions_survive() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = pair("<nav>New</nav>", "<nav>Old</nav>", "nav", "");
    std::fs::rename(folder.path("d.html"), folder.path("real.txt")).unwrap();
    symlink("real.txt", folder.path("d.html")).unwrap();
    std::fs::set_permissions(folder.path("real.txt"), PermissionsExt::from_mode(0o640)).unwrap();

    let page = synced(&folder);

    assert_eq!(page, b"<nav>New</nav>");
    assert!(folder.path("d.html").is_symlink());

    let permissions = folder.path("real.txt").metadata().unwrap().permissions();
    assert_eq!(permissions.mode() & 0o777, 0o640);
}

#[test]
fn rules_run_in_order_and_exclusions_take_folders_and_globs() {
    let rules = "sync:\n- {source: {path: s.html, selector: nav}, destination: {path: a.html}}\n\
                 - {source: {path: a.html, selector: nav}, destination: {path: ., exclude: [old, '**/*.tmp.html', s.html]}}";
    let folder = Folder::with(&[
        ("s.html", "<nav>New</nav>"),
        ("none.html", "<p>"),
        ("sync.yaml", rules),
    ]);
    for page in ["a.html", "x/b.html", "old/c.html", "x/d.tmp.html"] {
        folder.write(page, "<nav></nav>");
    }

    folder.warns(SYNC, &["`nav` matches nothing in none.html"]);

    assert_has(&folder.read("a.html"), &["New"]);
    assert_has(&folder.read("x/b.html"), &["New"]);
    assert_lacks(&folder.read("old/c.html"), &["New"]);
    assert_lacks(&folder.read("x/d.tmp.html"), &["New"]);
}

#[test]
fn no_match_in_the_source_is_an_error_and_several_are_a_warning() {
    pair("<p>", "<nav></nav>", "nav", "").fails(SYNC, &["`nav` matches nothing in s.html"]);

    let folder = pair(
        "<nav>1</nav><nav>2</nav>",
        "<menu></menu>",
        "nav",
        "selector: menu",
    );
    folder.warns(SYNC, &["the first is used"]);
    assert_eq!(folder.read("d.html"), "<nav>1</nav>");
}

#[test]
fn check_and_dry_run_write_nothing() {
    let folder = pair("<nav>New</nav>", "a\n<nav>Old</nav>", "nav", "");

    let checked = folder.exits(1, &format!("{SYNC} --check"));
    let dry_run = folder.ok(&format!("{SYNC} --dry-run"));

    assert_eq!(checked.stdout, "d.html\n");
    let no_newline = "\n\\ No newline at end of file\n";
    let diff = format!(
        "--- a/d.html\n+++ b/d.html\n@@ -1,2 +1,2 @@\n a\n-<nav>Old</nav>{no_newline}+<nav>New</nav>{no_newline}"
    );
    assert_eq!(dry_run.stdout, diff);
    assert_eq!(folder.read("d.html"), "a\n<nav>Old</nav>");
}

#[test]
#[ignore = "needs git"]
fn git_applies_the_diff() {
    let folder = Folder::with(&[
        ("s.html", "<nav>\né</nav>"),
        (
            "sync.yaml",
            "sync: {source: {path: s.html, selector: nav}, destination: {path: .}}",
        ),
    ]);
    folder.write("a b/crlf é.html", "x\r\n<nav></nav>\r\n");
    folder.write(
        "legacy.html",
        windows_1252("<meta charset=latin1>ü\r<nav></nav>"),
    );
    folder.write("wide.html", utf16("a\n<nav></nav>\n"));

    // The diff is not all UTF-8, so it is kept as bytes.
    let dry_run = folder
        .command(&format!("{SYNC} --dry-run"))
        .output()
        .unwrap();
    folder.write("changes.diff", dry_run.stdout);
    expect_exit(folder.program("git").args(["apply", "changes.diff"]), 0);

    folder.ok(&format!("{SYNC} --check"));
}
