//! The site and the language file change while a translator has the export.

use super::{EXPORT, IMPORT, LANGUAGE_FILE, PO, bakery};
use crate::harness::*;

const PAGE: &str = "site/index.html";

/// Exports "Fresh bread" with a slip, which is then corrected in the language file.
fn corrected_after_export() -> Folder {
    let folder = bakery("de");
    folder.answer(LANGUAGE_FILE, "Fresh bread", "Frishes Brot");
    folder.ok(EXPORT);
    folder.answer(LANGUAGE_FILE, "Fresh bread", "Frisches Brot");
    folder
}

fn gettext(folder: &Folder, command: &str) {
    let (program, arguments) = command.split_once(' ').unwrap();
    expect_exit(folder.program(program).args(arguments.split(' ')), 0);
}

/// Types a translation of the first unit of an XLIFF export whose source ends in `source_end`.
fn answer_xliff(folder: &Folder, source_end: &str, target: &str) {
    let end = format!("{source_end}</source>");
    folder.replace("x/de.xlf", &end, &format!("{end}<target>{target}</target>"));
}

#[test]
#[ignore = "needs gettext"]
fn a_file_that_gettext_has_rewritten_does_not_undo_a_later_correction() {
    for command in ["msgcat x/de.po", "msgmerge x/de.po x/messages.pot"] {
        let folder = corrected_after_export();
        folder.ok("data export -f pot -o x");
        gettext(&folder, &format!("{command} -o x/de.po"));
        folder.answer(PO, "No refunds.", "Keine Erstattung.");

        folder.ok(IMPORT);

        folder.exits(0, "build");
        assert_has(
            &folder.read("dist/de/index.html"),
            &["Frisches Brot", "Keine Erstattung."],
        );
    }
}

#[test]
#[ignore = "needs gettext"]
fn what_msgmerge_guesses_counts_only_once_it_is_confirmed() {
    let folder = bakery("de");
    folder.answer(LANGUAGE_FILE, "No refunds.", "Keine Erstattung.");
    folder.ok(EXPORT);
    folder.replace(PAGE, "No refunds.", "No refunds!");
    folder.ok("data update");
    folder.ok("data export -f pot -o x");
    gettext(&folder, "msgmerge x/de.po x/messages.pot -o x/de.po");

    assert_has(&folder.ok(IMPORT).stdout, &["0 translations imported"]);

    let guessed = folder.read(PO);
    folder.replace(PO, "#, fuzzy\n", "");
    folder.ok(IMPORT);
    assert_lacks(&folder.read(LANGUAGE_FILE), &["review"]);

    folder.write(PO, guessed);
    folder.ok(IMPORT);
    assert_lacks(&folder.read(LANGUAGE_FILE), &["review"]);
}

#[test]
fn a_unit_that_is_passed_over_is_named_and_can_be_taken() {
    let folder = bakery("de");
    folder.answer(LANGUAGE_FILE, "Fresh bread", "Erstens");
    folder.ok(EXPORT);
    folder.answer(PO, "Fresh bread", "Zweitens");
    folder.ok(IMPORT);
    assert_lacks(&folder.read(LANGUAGE_FILE), &["Erstens"]);

    folder.answer(PO, "Fresh bread", "Erstens");
    let printed = folder.ok(IMPORT);
    assert_has(
        &printed.stderr,
        &["`Erstens`", "`Zweitens`", "de.po:", "--overwrite"],
    );

    folder.ok(&format!("{IMPORT} --overwrite"));
    let data = folder.yaml(LANGUAGE_FILE);
    assert_eq!(data["index.html"]["text"][0]["text"], "Erstens");
    assert_eq!(data["obsolete"][0]["text"], "Zweitens");
}

#[test]
fn without_a_stamp_the_replaced_value_is_kept_and_never_comes_back() {
    let folder = corrected_after_export();
    folder.replace(PO, "# bob-", "#. dropped ");

    folder.ok(IMPORT);

    let data = folder.yaml(LANGUAGE_FILE);
    assert_eq!(data["index.html"]["text"][0]["text"], "Frishes Brot");
    assert_eq!(data["obsolete"][0]["text"], "Frisches Brot");

    let page = folder.read(PAGE);
    folder.replace(PAGE, "<h1>Fresh bread</h1>", "");
    folder.ok("data update");
    folder.write(PAGE, page);
    folder.ok("data update");
    assert_eq!(folder.yaml(LANGUAGE_FILE), data);
}

#[test]
fn two_translators_copies_do_not_undo_each_other() {
    let folder = corrected_after_export();
    folder.write("other.po", folder.read(PO));
    folder.answer(PO, "No refunds.", "Keine Erstattung.");
    folder.answer("other.po", "Fresh bread", "Ofenfrisches Brot");
    folder.ok("data import other.po x/de.po");

    folder.answer(PO, "Fresh bread", "Warmes Brot");
    folder.ok(IMPORT);
    let printed = folder.ok("data import other.po");

    assert_has(&printed.stderr, &["passed over `Ofenfrisches Brot`"]);
    let texts = &folder.yaml(LANGUAGE_FILE)["index.html"]["text"];
    assert_eq!(texts[0]["text"], "Warmes Brot");
    assert_eq!(texts[1]["text"], "Keine Erstattung.");
}

#[test]
fn a_draft_does_not_displace_a_finished_translation_that_its_author_never_saw() {
    let folder = corrected_after_export();
    folder.answer(PO, "Fresh bread", "Brot?");
    folder.replace(
        PO,
        "msgctxt \"index.html#p.fresh",
        "#, fuzzy\nmsgctxt \"index.html#p.fresh",
    );

    folder.ok(IMPORT);

    let data = folder.yaml(LANGUAGE_FILE);
    assert_eq!(data["index.html"]["text"][0]["text"], "Frisches Brot");
    assert_eq!(data["obsolete"][0]["text"], "Brot?");
}

#[test]
fn work_on_a_changed_text_arrives_as_an_update_would_have_carried_it() {
    let page = "<html lang=en><title>Shop</title><p>No refunds.<p>Read <b>this</b> first, {name}<p>Sale<p><img src=a.png alt='A pot'>";
    let changed = "<html lang=en><title>Kiln</title><p>No refunds!<p>Read <strong>this</strong> first, {name}<p><img src=b.png alt='A pot'>";
    let answers = [
        ("Shop", "Laden"),
        ("No refunds.", "Keine Erstattung."),
        (
            "Read <b1>this</b1> first, {name}",
            "{name}, lies <b1>das</b1>",
        ),
        ("Sale", "Angebot"),
        ("A pot", "Ein Topf"),
    ];
    let start = || {
        let folder = Folder::with(&[(PAGE, page)]);
        folder.ok("init site de");
        folder
    };

    let by_hand = start();
    for (source, text) in answers {
        by_hand.answer(LANGUAGE_FILE, source, text);
    }
    by_hand.write(PAGE, changed);
    by_hand.ok("data update");

    for (format, name) in [("po", PO), ("xliff", "x/de.xlf")] {
        for is_updated_first in [false, true] {
            let folder = start();
            let export = format!("data export -f {format} -o x");
            folder.ok(&export);
            for (source, text) in answers {
                match format {
                    "po" => folder.answer(PO, source, text),
                    _ if source.contains('<') => {
                        answer_xliff(&folder, "/>", r#"<x id="1"/>, lies <g id="b1">das</g>"#);
                    }
                    _ => answer_xliff(&folder, source, text),
                }
            }
            folder.write(PAGE, changed);
            if is_updated_first {
                folder.ok("data update");
            }

            folder.fails(&export, &["translations that the language file lacks"]);
            folder.warns(
                &format!("data import {name}"),
                &["has changed since the export"],
            );

            assert_eq!(folder.yaml(LANGUAGE_FILE), by_hand.yaml(LANGUAGE_FILE));
            folder.ok(&format!("data import {name} --check"));
            folder.ok("data update --check");
            folder.ok(&export);
        }
    }
}

#[test]
fn work_on_a_reworded_text_replaces_a_proposal_but_not_a_finished_translation() {
    for (is_finished, expected) in [(false, "Kein Geld zurück."), (true, "Nichts zurück!")] {
        let folder = bakery("de");
        folder.answer(LANGUAGE_FILE, "No refunds.", "Keine Erstattung.");
        folder.ok(EXPORT);
        folder.answer(PO, "No refunds.", "Kein Geld zurück.");
        folder.replace(PAGE, "No refunds.", "No refunds!");
        folder.ok("data update");
        if is_finished {
            folder.answer(LANGUAGE_FILE, "No refunds!", "Nichts zurück!");
            folder.replace(LANGUAGE_FILE, "review: true", "review: false");
        }

        folder.exits(0, IMPORT);

        let data = folder.yaml(LANGUAGE_FILE);
        assert_eq!(data["index.html"]["text"][1]["text"], expected);
        assert_eq!(data["obsolete"][0]["text"], "Kein Geld zurück.");
    }
}

#[test]
fn a_unit_cannot_set_a_url() {
    let folder = bakery("de");
    folder.write(
        "de.po",
        "msgctxt \"index.html#img.a-pot-a-png.src\"\nmsgid \"a.png\"\nmsgstr \"other.png\"\n",
    );

    folder.exits(0, "data import de.po");
    folder.exits(0, "data update");

    folder.exits(0, "build");
    assert_lacks(&folder.read("dist/de/index.html"), &["other.png"]);
}

#[test]
fn translators_comments_come_in_go_out_and_stay_deleted() {
    let cases = [
        (
            "po",
            PO,
            "#: index.html:1",
            "# Ask: the baker\n#: index.html:1",
            "# Ask: the baker\n",
        ),
        (
            "xliff",
            "x/de.xlf",
            "</source>",
            "</source><note>Ask: the baker</note>",
            "<note from=\"translator\">Ask: the baker</note>",
        ),
    ];

    for (format, name, old, new, exported) in cases {
        let folder = bakery("de");
        let export = format!("data export -f {format} -o x");
        let import = format!("data import {name}");
        folder.ok(&export);
        folder.replace(name, old, new);

        folder.fails(&export, &["comments that the language file lacks"]);
        assert_has(&folder.ok(&import).stdout, &["1 comment"]);
        let unit = &folder.yaml(LANGUAGE_FILE)["index.html"]["text"][0];
        assert_eq!(unit["comment"], "Ask: the baker");

        folder.ok(&export);
        assert_has(&folder.read(name), &[exported]);

        folder.replace(LANGUAGE_FILE, "comment: \"Ask: the baker\"", "");
        folder.ok(&format!("{import} --check"));
        folder.ok(&export);
        assert_lacks(&folder.read(name), &["baker"]);
    }
}

#[test]
fn an_emptied_translation_is_named() {
    let folder = corrected_after_export();
    folder.answer(PO, "Fresh bread", "");

    let printed = folder.ok(IMPORT);

    assert_has(&printed.stderr, &["p.fresh-bread.text", "was emptied"]);
}

#[test]
fn xliff_does_not_take_another_spelling_of_a_placeholder_for_an_edit() {
    let folder = Folder::with(&[(PAGE, "<p>One<br>two")]);
    folder.ok("init site de");
    folder.answer(LANGUAGE_FILE, "One<br1/>two", "Eins<br1 />zwo");
    folder.ok("data export -f xliff -o x");
    folder.answer(LANGUAGE_FILE, "One<br1/>two", "Eins<br1/>zwei");

    folder.ok("data import x/de.xlf --check");
}
