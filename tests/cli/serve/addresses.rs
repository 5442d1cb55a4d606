//! What the server answers for folders and missing addresses, and where it puts the toolbar.

use super::get;
use crate::harness::*;

#[test]
fn a_missing_address_gets_the_404_page_of_its_language() {
    let translated = "404.html:\n  export: de/fehlt.html\n  title: Nicht da\n";
    let cases = [
        ("", "/"),
        ("source_at_root: false", "/"),
        ("base_url: https://example.com/docs/", "/docs/"),
    ];

    for (settings, root) in cases {
        let folder = Folder::project(
            settings,
            &[
                ("index.html", "<p>Hi"),
                ("404.html", "<html lang=en><title>Not here</title>"),
            ],
        )
        .with_file("languages/de.yaml", translated);
        let server = folder.serve();

        let german = get(&server, &format!("{root}de/a/b"));
        assert_has(&german, &["404 Not Found", "Nicht da", "toolbar.js"]);

        for path in ["a/b.png", "design/"] {
            let english = get(&server, &format!("{root}{path}"));
            assert_has(&english, &["404 Not Found", "Not here"]);
        }
    }
}

#[test]
fn a_folder_leads_to_any_kind_of_index_and_keeps_the_query() {
    let folder = Folder::with(&[
        ("site/a/index.html", "<p>A"),
        ("site/b/index.xhtml", "<p>B</p>"),
    ]);
    let server = folder.serve_as("serve -i site");

    assert_has(
        &get(&server, "/a?q=x%20y&z"),
        &["location: /a/?q=x%20y&z\r"],
    );
    assert_has(&get(&server, "/?q"), &["location: /a/index.html?q\r"]);
    assert_has(&get(&server, "/b"), &["location: /b/\r"]);
    assert_has(&get(&server, "/b/"), &["application/xhtml+xml", "<p>B"]);
    assert_has(&get(&server, "/c"), &["404 Not Found", "no such page"]);
}

#[test]
fn the_toolbar_is_never_inside_a_script_a_comment_or_other_text() {
    // Each page is given as what comes before the toolbar, and what comes after it.
    let pages = [
        ("<!doctype html>", "<script>write('</body>')</script>"),
        (
            "<html>",
            "<body></body><script>write('<head></BODY>')</script>",
        ),
        (
            "<!-- <head> --><html><head>",
            "</head><body></body><!-- </body> -->",
        ),
        ("<!doctype html><html>", "<textarea></body>"),
        ("\u{feff}", "<script>never.closed('<head>')"),
    ];
    let folder = Folder::with(&[]);
    for (number, (before, after)) in pages.iter().enumerate() {
        folder.write(&format!("site/{number}.html"), format!("{before}{after}"));
    }
    let server = folder.serve_as("serve -i site");

    for (number, (before, after)) in pages.iter().enumerate() {
        assert_has(
            &get(&server, &format!("/{number}.html")),
            &[
                &format!("\r\n\r\n{before}<script src=\"//127.0.0.1"),
                &format!("</script>{after}"),
            ],
        );
    }
}

#[test]
fn a_fragment_that_a_script_fetches_has_no_toolbar() {
    let folder = Folder::with(&[("site/row.html", "<li>One</li>")]);
    let server = folder.serve_as("serve -i site");

    let request = ureq::get(format!("http://{}/row.html", server.address));
    let mut response = request.header("Sec-Fetch-Dest", "empty").call().unwrap();

    assert_eq!(
        response.body_mut().read_to_string().unwrap(),
        "<li>One</li>"
    );
    assert_has(&get(&server, "/row.html"), &["toolbar.js"]);
}
