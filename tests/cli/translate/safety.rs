//! A translation cannot break a page or run code in it.

use super::prepared::page;
use crate::harness::{Folder, assert_has, assert_lacks, expect_exit};

#[test]
fn entities_are_decoded_and_escaped_once() {
    page(r#"<p title="R&amp;D">Salt &amp; oil</p>"#)
        .translate("R&D", "F&E")
        .translate("Salt & oil", "Salz & Fett")
        .gives(r#"<p title="F&amp;E">Salz &amp; Fett</p>"#);
}

#[test]
fn a_translated_attribute_is_quoted_and_its_quotes_are_escaped() {
    page("<img src=b.png alt=Boat>")
        .translate("Boat", r#"Das "Boot" hier"#)
        .gives(r#"<img src=b.png alt="Das &quot;Boot&quot; hier">"#);
}

#[test]
fn a_translation_is_not_markup() {
    page("<p>Hello</p>")
        .translate("Hello", "<script>x()</script>")
        .gives("<p>&lt;script&gt;x()&lt;/script&gt;</p>");
}

#[test]
fn an_unpaired_repeated_unknown_or_misnested_placeholder_is_an_error() {
    let cases = [
        ("Geh <a1>heim", "<a1> and </a1> do not pair up"),
        (
            "<a1>Geh</a1> <a1>heim</a1> <a2>x</a2>",
            "<a1> more than once",
        ),
        ("Geh <b7>heim</b7>", "`<b7>`, which is no placeholder"),
        (
            "<a1>Geh <a2>heim</a2></a1>",
            "<a2> cannot stand inside <a1>",
        ),
    ];

    for (translation, error) in cases {
        page("<p>Go <a href=x.html>home</a> or <a href=y.html>out</a></p>")
            .translate("Go <a1>home</a1> or <a2>out</a2>", translation)
            .fails(error);
    }
}

#[test]
fn a_dropped_placeholder_is_a_warning_and_a_control_stays() {
    page("<p>A <b>big</b> one</p>")
        .translate("A <b1>big</b1> one", "Gross")
        .warns("leaves out <b1>", "<p>Gross</p>");

    page("<p>Buy <input name=n> pots</p>")
        .translate("Buy <input1/> pots", "Kaufen")
        .warns("which the page needs", "<p>Kaufen<input name=n></p>");
}

#[test]
fn an_emptied_link_or_button_is_a_warning_and_an_emptied_style_is_not() {
    let link = "<p>See <a href=x.html>all <b>new</b> pots</a> here</p>";
    let source = "See <a1>all <b2>new</b2> pots</a1> here";
    for (inside, written) in [("", ""), (" <b2></b2>", " <b></b>")] {
        page(link)
            .translate(source, &format!("Hier <a1>{inside}</a1>!"))
            .warns(
                "leaves <a1> empty",
                &format!("<p>Hier <a href=x.html>{written}</a>!</p>"),
            );
    }

    page(link)
        .translate(source, "Hier <a1><b2></b2>Töpfe</a1>")
        .gives("<p>Hier <a href=x.html><b></b>Töpfe</a></p>");

    page("<p>See <a href=x.html>the <img src=p.png> pots</a> here</p>")
        .translate(
            "See <a1>the <img2/> pots</a1> here",
            "Hier <a1><img2/></a1>",
        )
        .gives("<p>Hier <a href=x.html><img src=p.png></a></p>");
}

#[test]
fn a_changed_variable_is_a_warning_and_new_code_does_not_run() {
    page("<p>Hi {name}</p>")
        .translate("Hi {name}", "Hallo")
        .warns("leaves out the variable `{name}`", "<p>Hallo</p>");

    page("<p>Hi</p>")
        .translate("Hi", "<?= x() ?>{{ y }}")
        .warns(
            "adds the variable `{{ y }}`",
            "<p>&lt;?= x() ?&gt;&#123;{ y }}</p>",
        );
}

#[test]
fn a_translated_url_may_not_run_code() {
    let urls = [
        "javascript:x()",
        " Java\tScript:x()",
        "vbscript:x",
        "data:text/html,x",
    ];

    for url in urls {
        page("<a href=a.html>Go</a>")
            .translate("a.html", url)
            .fails("may not run code");
    }
}

#[test]
fn block_statements_keep_their_order() {
    let cases = [
        ("{% if a %}", "{%- endif %}"),
        ("<?php foreach ($a as $b) { ?>", "<?php } ?>"),
        ("{{#a}}", "{{/a}}"),
    ];

    for (open, close) in cases {
        let source = format!("Buy {open}two{close} {{{{ end_date }}}}");
        let with = |translation: String| page(&source).translate(&source, &translation);

        with(format!("{{{{ end_date }}}} {open}zwei{close}"))
            .gives(&format!("{{{{ end_date }}}} {open}zwei{close}"));

        with(format!("{close}zwei{open}")).fails("in their order");
        with(format!("{open}zwei")).fails("in their order");
    }
}

#[test]
fn an_export_outside_the_output_folder_is_an_error() {
    page("<p>Hi</p>")
        .set("export", "../escaped.html")
        .fails("export");
}

#[test]
#[cfg(unix)]
fn a_character_that_xml_forbids_is_not_stored_and_breaks_no_feed() {
    let feed = "<feed xmlns='http://www.w3.org/2005/Atom'><entry><content type='xhtml'>\
                <div xmlns='http://www.w3.org/1999/xhtml'><p>News</p></div></content></entry></feed>";
    let folder = Folder::project(
        "documents: feed.xml",
        &[("index.html", "<hr>"), ("feed.xml", feed)],
    )
    .with_file("engine.sh", "sed 's/News/Neu\u{ffff}/'")
    .with_languages("de");

    let mut translate = folder.command("translate --engine command --command");
    let printed = expect_exit(translate.arg("sh engine.sh"), 0);
    assert_has(&printed.stderr, &["U+FFFF"]);
    assert_lacks(&folder.read("languages/de.yaml"), &["Neu"]);

    // An earlier release may have stored one.
    folder.replace(
        "languages/de.yaml",
        "      text:\n",
        "      text: \"Neu\\uFFFF\"\n",
    );
    folder.warns("build", &["U+FFFF", "de.yaml"]);
    assert_has(&folder.read("dist/de/feed.xml"), &["<p>Neu</p>"]);
}
