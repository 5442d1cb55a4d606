//! `bob template cut`, which copies parts of a page into snippet files.

use crate::harness::*;

const CUT: &str = "template cut --specification cut.yaml";
const PAGE: &str = "<body><nav><ul><li>A<li class=old id=user>B</li></ul></nav></body>";

/// Makes a specification with one rule that cuts from [`PAGE`]. `rest` is the rule's other keys.
fn rule(rest: &str) -> Folder {
    let specification = format!("snippet:\n  - {{source: ./page.html, {rest}}}");
    Folder::with(&[("page.html", PAGE), ("cut.yaml", &specification)])
}

#[test]
fn cut_writes_the_changed_snippet_and_leaves_the_page_alone() {
    let folder = rule(
        r##"selector: nav, destination: ./snippets/nav.html, attribute: [{selector: "li:first-child", name: class, value: item}], replacement: [{selector: "#user", content: <b>Guest</b>}]"##,
    );

    folder.exits(1, &format!("{CUT} --check"));
    let printed = folder.ok(&format!("{CUT} --dry-run"));
    assert_has(
        &printed.stdout,
        &["--- /dev/null\n+++ b/snippets/nav.html\n@@ -0,0 +1,1 @@"],
    );
    assert!(!folder.has("snippets"));

    folder.ok(CUT);
    assert_eq!(
        folder.read("snippets/nav.html"),
        "<nav><ul><li class=\"item\">A<li class=old id=user><b>Guest</b></li></ul></nav>\n"
    );
    assert_eq!(folder.read("page.html"), PAGE);

    folder.ok(&format!("{CUT} --check"));
}

#[test]
fn every_match_is_written_and_changes_may_match_the_root() {
    let folder = rule(
        "selector: li, destination: s.html, attribute: {selector: li, name: id, value: a b}, replacement: {selector: .old, content: <hr>, outer: true}",
    );

    folder.ok(CUT);

    assert_eq!(folder.read("s.html"), "<li id=\"a b\">A\n<hr>\n");
}

#[test]
fn no_match_and_a_destination_that_is_the_source_are_errors() {
    rule("selector: aside, destination: s.html").fails(CUT, &["`aside` matches nothing"]);

    let folder = rule("selector: nav, destination: page.html");
    folder.fails(CUT, &["would overwrite"]);
    assert_eq!(folder.read("page.html"), PAGE);
}
