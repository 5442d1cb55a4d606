//! Pages get a language menu without being edited.

use super::*;

#[test]
fn a_selector_puts_the_menu_at_the_end_of_its_element() {
    let folder = built(
        "switcher: footer",
        "de",
        &[("index.html", HOME), ("care/index.html", HOME)],
    );

    let expected = "<footer>Open daily <span class=\"bob-languages\" translate=\"no\" data-pagefind-ignore=\"\">\
        <a href=\"../../care/\" hreflang=\"en\" lang=\"en\" target=\"_self\">English</a> \
        <a href=\"./\" hreflang=\"de\" lang=\"de\" target=\"_self\" aria-current=\"page\">Deutsch</a></span></footer>";
    assert_has(&folder.read("dist/de/care/index.html"), &[expected]);
}

#[test]
fn a_page_without_the_selected_element_is_reported() {
    let folder = Folder::project("switcher: footer", &[("index.html", CARE)]).with_languages("de");

    folder.warns("build", &["no language menu", "index.html"]);
}

#[test]
fn the_floating_menu_goes_to_whole_pages_that_have_none() {
    let files = [
        ("index.html", HOME),
        ("own.html", "<html><p data-bob-languages></p>"),
        ("part.html", "<p>Part</p>"),
        ("open.html", "<html><p>Go<script>let a"),
    ];

    let folder = built("switcher: floating", "ar", &files);

    let page = folder.read("dist/ar/index.html");
    assert_has(
        &page,
        &[
            "<nav id=\"bob-menu\" dir=\"rtl\"",
            "hreflang=\"en\"",
            "</nav></body>",
            "charset",
        ],
    );
    let styles = page
        .split_once("stylesheet\" href=\"../")
        .unwrap()
        .1
        .split_once('"')
        .unwrap()
        .0;
    assert_has(&folder.read(&format!("dist/{styles}")), &["#bob-menu"]);

    assert_has(&folder.read("dist/open.html"), &["</nav><script>let a"]);
    assert_lacks(&folder.read("dist/own.html"), &["bob-menu"]);
    assert_eq!(folder.read("dist/part.html"), "<p>Part</p>");
}

#[test]
fn the_floating_menu_can_go_into_the_element_that_scripts_replace() {
    let files = [("index.html", HOME), ("care/index.html", CARE)];

    let folder = built("switcher: floating in footer", "de", &files);

    assert_has(
        &folder.read("dist/de/index.html"),
        &["target=\"_self\">English", "</nav></footer>"],
    );
    assert_has(&folder.read("dist/de/care/index.html"), &["</nav></body>"]);

    folder.replace("bob.yaml", "footer", "footer[");
    folder.fails("build", &["bob.yaml:2"]);
}

#[test]
fn the_root_keeps_an_error_page_whose_menu_works_at_any_depth() {
    let settings =
        "base_url: https://kiln.example/shop/\nsource_at_root: false\nswitcher: floating";
    let lost = "<html lang=en><p>Lost <img src=a.png></p>";

    let folder = built(
        settings,
        "de",
        &[("index.html", HOME), ("404.html", lost), ("a.png", "")],
    );

    assert_has(
        &folder.read("dist/404.html"),
        &[
            "<img src=a.png>",
            "href=\"/shop/de/404.html\"",
            "href=\"/shop/bob-menu.",
        ],
    );
}
