//! `bob data export` and `import`, which exchange PO and XLIFF files with translators' tools.

mod as_tools_write;
mod histories;
mod round_trips;

use crate::harness::*;

const PAGE: &str = "<html lang=en><title>Shop</title>\n<p data-bob-note='Keep it short'>Read <a href=t>the <b>terms</b></a>,<br>{name} &amp; \"all\"\n<p>Cart";
const FLAGS: &str = "-i src -d lang";

const LANGUAGE_FILE: &str = "languages/de.yaml";
const PO: &str = "x/de.po";
const EXPORT: &str = "data export --format po --output x";
const IMPORT: &str = "data import x/de.po";

/// Starts a project with one page, and an empty file for each of `languages`.
fn bakery(languages: &str) -> Folder {
    let page = "<html lang=en><h1>Fresh bread</h1><p>No refunds.</p><img src=a.png alt='A pot'>";
    let folder = Folder::with(&[("site/index.html", page)]);
    folder.ok(&format!("init site {languages}"));
    folder
}

/// Exports a German file to `x/`. Its only translation is the title, which awaits review.
fn exported(format: &str) -> Folder {
    let folder = Folder::with(&[
        ("src/a.html", PAGE),
        ("src/b c.html", "<p>Cart<pre>a\n  b</pre>"),
    ]);
    folder.ok(&format!("data new de {FLAGS}"));
    folder.replace(
        "lang/de.yaml",
        "original: Shop\n    text:",
        "original: Shop\n    text: Laden  # ours\n    review: true",
    );
    folder.ok(&format!("data export --format {format} --output x {FLAGS}"));
    folder
}

/// Gives the arguments that import a file from `x/`.
fn import(name: &str) -> String {
    format!("data import x/{name} {FLAGS}")
}

#[test]
fn po_carries_notes_references_and_the_review_state_both_ways() {
    let folder = exported("po");

    assert_has(
        &folder.read("x/de.po"),
        &[
            "#. Keep it short\n#: a.html:2\n",
            "#, fuzzy",
            "#: b%20c.html:1\nmsgctxt \"*#p.cart.text\"",
        ],
    );

    let printed = folder.ok(&import("de.po"));
    assert_has(&printed.stdout, &["Changed 0 of 1 file"]);

    folder.replace("x/de.po", "fuzzy", "no-wrap");
    folder.replace(
        "x/de.po",
        "msgid \"Cart\"\nmsgstr \"\"",
        "msgid \"Cart\"\nmsgstr \"Körbchen\"",
    );
    let as_a_tool_saves_it = folder
        .read("x/de.po")
        .replace("Language: de", "Language: de_DE")
        .replace("UTF-8", "ISO-8859-1")
        .replace('\n', "\r\n");
    folder.write("x/back.po", windows_1252(&as_a_tool_saves_it));
    folder.ok(&import("back.po"));
    assert_has(
        &folder.read("lang/de.yaml"),
        &["text: Körbchen\n", "text: Laden  # ours\n  text:"],
    );
}

#[test]
fn an_empty_translation_replaces_nothing_and_a_changed_source_is_reported() {
    let folder = exported("po");
    folder.replace("x/de.po", "msgstr \"Laden\"", "msgstr \"\"");
    folder.replace(
        "x/de.po",
        "msgid \"Cart\"\nmsgstr \"\"",
        "msgid \"Basket\"\nmsgstr \"Korb\"",
    );
    let before = folder.yaml("lang/de.yaml");

    folder.warns(
        &import("de.po"),
        &["`*#p.cart.text` has changed since the export", "de.po:"],
    );

    let data = folder.yaml("lang/de.yaml");
    assert_eq!(data["a.html"], before["a.html"]);
    assert_eq!(data["*"]["text"][0]["text"], "Korb");
    assert_eq!(data["*"]["text"][0]["review"], true);
    assert_eq!(data["*"]["text"][0]["previous"], "Basket");
}

#[test]
fn a_unit_that_nobody_touched_does_not_undo_a_later_edit() {
    for (format, name) in [("po", "de.po"), ("xliff", "de.xlf")] {
        let folder = exported(format);
        folder.replace("lang/de.yaml", "Laden", "Markt");

        let printed = folder.ok(&import(name));
        assert_has(&printed.stdout, &["0 translations imported"]);

        folder.replace(&format!("x/{name}"), "Laden", "Halle");
        let printed = folder.ok(&import(name));
        assert_has(&printed.stderr, &["this replaces `Markt`"]);
    }
}

#[test]
fn an_export_never_replaces_work_that_is_not_imported() {
    for (format, name) in [("po", "de.po"), ("xliff", "de.xlf")] {
        let folder = exported(format);
        let path = format!("x/{name}");
        let export = format!("data export --format {format} --output x {FLAGS}");
        folder.replace("lang/de.yaml", "Laden", "Markt");
        folder.ok(&export);

        folder.replace(&path, "Markt", "Halle");
        let edited = folder.read(&path);
        folder.fails(
            &export,
            &[
                name,
                "translations that the language file lacks",
                "data import",
            ],
        );
        assert_eq!(folder.read(&path), edited);

        folder.ok(&import(name));
        folder.ok(&export);

        folder.write(&path, "<cut short");
        folder.fails(&export, &[name, "has faults"]);
        assert_eq!(folder.read(&path), "<cut short");
    }
}

#[test]
fn one_fault_keeps_the_whole_import_out() {
    let cases = [
        ("\"Laden\"", "\"<b9>\"", "no placeholder"),
        ("\"Laden\"", "\"La\"den\"", "not valid PO"),
        ("Language: de", "Language: fr", "no file for that language"),
    ];

    for (old, new, error) in cases {
        let folder = exported("po");
        folder.replace("x/de.po", "fuzzy", "no-wrap");
        folder.replace(
            "x/de.po",
            "msgid \"Cart\"\nmsgstr \"\"",
            "msgid \"Cart\"\nmsgstr \"Korb\"",
        );
        folder.replace("x/de.po", old, new);

        folder.fails(&import("de.po"), &[error, "de.po"]);

        assert_lacks(&folder.read("lang/de.yaml"), &["Korb"]);
    }
}

#[test]
fn a_character_that_xml_cannot_hold_is_not_imported_even_in_a_draft() {
    for flag in ["fuzzy", "no-wrap"] {
        let folder = exported("po");
        let before = folder.read("lang/de.yaml");
        folder.replace("x/de.po", "fuzzy", flag);
        folder.answer("x/de.po", "Shop", "Geschäft\u{ffff}");

        folder.fails(&import("de.po"), &["U+FFFF", "de.po:"]);

        assert_eq!(folder.read("lang/de.yaml"), before);
    }
}

#[test]
fn xliff_has_real_inline_elements() {
    let folder = exported("xliff");
    let source = r#"<source>Read <g id="a1">the <g id="b2">terms</g></g>,<x id="br3" equiv-text="&lt;br3/&gt;"/><x id="1" equiv-text="{name}"/> &amp; &quot;all&quot;</source>"#;

    assert_has(
        &folder.read("x/de.xlf"),
        &[
            source,
            r#"<target state="needs-l10n">Laden"#,
            ">Keep it short</note>",
        ],
    );

    let with_target = format!(
        r#"{source}<target><x id="1"/><x id="br3"/><g id="a1"><g id="b2">AGB</g></g> &amp;</target>"#
    );
    folder.replace("x/de.xlf", source, &with_target);
    let as_a_tool_saves_it = folder.read("x/de.xlf").replace("UTF-8", "UTF-16");
    folder.write("x/de.xlf", utf16(&as_a_tool_saves_it));
    folder.ok(&import("de.xlf"));
    assert_has(
        &folder.read("lang/de.yaml"),
        &[
            "text: \"{name}<br3/><a1><b2>AGB</b2></a1> &\"",
            "review: true",
        ],
    );
}

#[test]
fn xliff_2_is_read_with_its_segments_and_its_own_ids() {
    let folder = exported("xliff");
    let data = folder.yaml("lang/de.yaml");
    let id = data["a.html"]["text"][0]["id"].as_str().unwrap();
    let xliff = format!(
        r#"<xliff xmlns="urn:oasis:names:tc:xliff:document:2.0" version="2.0" srcLang="en" trgLang="de"><file id="f"><unit id="u1" name="a.html#p.{id}.text">
           <segment><source>Read <pc id="1">the <sc id="2"/>terms<ec startRef="2"/></pc>,</source><target><pc id="1"><sc id="2"/>AGB<ec startRef="2"/></pc></target></segment>
           <ignorable><source><ph id="3"/></source></ignorable>
           <segment><source><ph id="4"/> &amp; "all"</source><target><mrk id="m">für</mrk> <ph id="4"/></target></segment></unit></file></xliff>"#
    );
    folder.write("x/new.xlf", xliff);

    folder.ok(&import("new.xlf"));

    assert_has(
        &folder.read("lang/de.yaml"),
        &["text: <a1><b2>AGB</b2></a1><br3/>für {name}\n"],
    );
}

#[test]
fn xml_entities_are_not_fetched() {
    let folder = exported("xliff");
    folder.write("private.txt", "private");
    folder.replace(
        "x/de.xlf",
        "<xliff",
        "<!DOCTYPE xliff [<!ENTITY e SYSTEM \"../private.txt\">]><xliff",
    );
    folder.replace("x/de.xlf", "Laden", "&e;");

    folder.fails(&import("de.xlf"), &["declares an entity", "de.xlf:2"]);
}

#[test]
#[ignore = "needs gettext"]
fn msgfmt_accepts_the_po() {
    let folder = exported("po");
    let mut msgfmt = folder.program("msgfmt");
    msgfmt.args(["--check", "--statistics", "-o", "de.mo", "x/de.po"]);

    let printed = expect_exit(msgfmt.env("LC_ALL", "C"), 0);

    assert_eq!(
        printed.stderr,
        "0 translated messages, 1 fuzzy translation, 3 untranslated messages.\n"
    );
}

#[test]
#[ignore = "needs Translate Toolkit"]
fn what_translate_toolkit_fills_in_imports_completely() {
    for (format, name) in [("po", "de.po"), ("xliff", "de.xlf")] {
        let folder = Folder::with(&[
            ("src/a.html", PAGE),
            ("src/b c.html", "<p>Cart<pre>a\n  b</pre>"),
        ]);
        folder.ok(&format!("data new de {FLAGS}"));
        folder.ok(&format!("data export --format {format} --output . {FLAGS}"));
        folder.write("x/.keep", "");

        let mut podebug = folder.program("podebug");
        podebug.args([
            "--progress=none",
            "--rewrite=xxx",
            name,
            &format!("x/{name}"),
        ]);
        expect_exit(&mut podebug, 0);

        let printed = folder.ok(&import(name));
        assert_has(&printed.stdout, &["4 translations imported"]);

        folder.ok(&format!("data check {FLAGS}"));
    }
}
