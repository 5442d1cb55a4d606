//! Files as people and their editors save them give the clean file's result, or a clear message.

use crate::harness::*;

const CLEAN: &str =
    "a é/b.html:\n  lang: de-DE\n  export: de/b.html\n  text:\n    - id: tea\n      text: Tée\n";

/// Prepares a site of one page, and gives it a language file.
fn with_data(name: &str, data: impl AsRef<[u8]>) -> Folder {
    let folder = Folder::with(&[("src/a é/b.html", "<html lang=en><meta charset=utf-8><p>Tea")]);
    folder.write(&format!("lang/{name}"), data);
    folder.ok(PREPARE);
    folder
}

#[test]
fn every_spelling_of_a_data_file_gives_one_result() {
    let big_endian: Vec<u8> = CLEAN.encode_utf16().flat_map(u16::to_be_bytes).collect();
    let texts = [
        format!("\u{feff}{CLEAN}"),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        format!("%YAML 1.1\n---\n{CLEAN}...\n"),
        CLEAN.replace(": ", ":\t"),
        CLEAN.replace('/', "\\").replace("de-DE", "de_de"),
        format!("./{}", CLEAN.replacen('é', "e\u{301}", 1)),
        CLEAN.replace("- id", "  id"),
        CLEAN.replace("Tée", "|\n        Tée"),
        format!(
            "{CLEAN}    - {{id: tea, text: Tée}}\n  meta:\n  images: []\n  modifications:\n\"*\":\nobsolete:\n"
        ),
        format!(
            "base: &base {{lang: de-DE}}\n{}",
            CLEAN.replace("lang: de-DE", "<<: *base")
        ),
    ];
    let mut spellings = Vec::from(texts.map(String::into_bytes));
    spellings.push(utf16(CLEAN));
    spellings.push(big_endian);

    for data in spellings {
        let folder = with_data("de_DE.YML", &data);

        for _ in ["as saved", "after an update"] {
            folder.ok(GENERATE);
            assert_eq!(
                folder.read("out/de/b.html"),
                "<html lang=de-DE><meta charset=utf-8><p>Tée"
            );

            folder.ok("data update -i src -d lang");
        }
    }
}

#[test]
fn a_translators_slips_each_get_their_hint() {
    let errors = [
        ("Tipp: Tee", "text with `: ` in it needs quotes"),
        ("{name} trinkt", "starts with `{`"),
        ("{name}", "starts with `{`"),
        ("{{ name }}", "starts with `{`"),
        ("*Tee*", "starts with `*`"),
        ("@Tee", "starts with `@`"),
        ("[Tee]", "starts with `[`"),
        ("!Tee ist da", "starts with `!`"),
        ("\"Tee\" ist da", "put the whole text in quotes"),
        ("'s ist Tee", "close the quote"),
    ];
    for (text, hint) in errors {
        with_data("de.yaml", CLEAN.replace("Tée", text)).fails(GENERATE, &[hint, "de.yaml:6"]);
    }

    let warnings = [
        ("Tee #1 im Land", "takes `#1 im Land` for a comment"),
        ("#1 Tee", "for a comment"),
        ("&nbsp;Tee da", "starts with `&`"),
    ];
    for (text, hint) in warnings {
        with_data("de.yaml", CLEAN.replace("Tée", text)).warns(GENERATE, &[hint, "de.yaml:6"]);
    }

    for slip in ["text:Tée", "text:\u{a0}Tée"] {
        with_data("de.yaml", CLEAN.replace("text: Tée", slip))
            .fails(GENERATE, &["one after the key's colon"]);
    }

    with_data("de.yaml", CLEAN.replace("Tée", "Tee # checked")).ok(GENERATE);
}

#[test]
fn what_is_ambiguous_is_an_error_that_names_the_cause() {
    with_data("de.yaml", windows_1252(CLEAN)).fails(GENERATE, &["not valid UTF-8", "de.yaml:1"]);

    with_data("de.yaml", CLEAN.replace("  lang", "\tlang"))
        .fails(GENERATE, &["indent with spaces", "de.yaml:2"]);

    with_data("de.yaml", format!("{CLEAN}    - {{id: tea, text: Chai}}"))
        .fails(GENERATE, &["two values", "de.yaml:6", "de.yaml:7"]);

    with_data("de.yaml", format!("{CLEAN}./a é/b.html:"))
        .fails(GENERATE, &["listed twice", "de.yaml:1", "de.yaml:7"]);

    with_data("de.yaml", format!("{CLEAN}---\nb.html:")).fails(GENERATE, &["second YAML document"]);
}

#[test]
fn another_tools_yaml_and_an_empty_file_are_passed_over_with_a_warning() {
    let others = [
        "services: {web: {image: x}}",
        "- hosts: all",
        "a: 1\n---\nb: 2",
        "a: !Ref b",
        "{{ broken",
    ];

    for other in others {
        let folder = with_data("de.yaml", CLEAN);
        folder.write("lang/compose.yml", other);

        folder.warns(GENERATE, &["lists no pages", "compose.yml"]);
        folder.warns("data update -i src -d lang", &["compose.yml"]);

        assert_eq!(folder.read("lang/compose.yml"), other);
    }

    with_data("de.yaml", "").warns(GENERATE, &["does not list 1 template"]);
}

#[test]
fn pages_in_any_encoding_become_utf_8_that_says_so() {
    let legacy = "<?xml version='1.0' encoding='Shift_JIS'?><html><meta http-equiv=Content-Type content='text/html; charset=Shift_JIS'>茶";
    let cases = [
        (
            encoding_rs::SHIFT_JIS.encode(legacy).0.into_owned(),
            legacy.replace("Shift_JIS", "utf-8"),
        ),
        (
            utf16("<html><meta charset=utf-16>é"),
            "<html><meta charset=utf-8>é".to_owned(),
        ),
        (
            windows_1252("<html><!-- <meta charset=utf-8> -->é"),
            "<html><meta charset=\"utf-8\"><!-- <meta charset=utf-8> -->é".to_owned(),
        ),
        (
            "\u{feff}<meta charset=latin1>é".into(),
            "\u{feff}<meta charset=latin1>é".to_owned(),
        ),
        (Vec::new(), String::new()),
    ];

    for (page, expected) in cases {
        let folder = Folder::with(&[]);
        folder.write("src/a.html", page);

        folder.exits(0, PREPARE);
        folder.ok("html generate -i tpl -o out");

        assert_eq!(folder.read("out/en/a.html"), expected);
    }

    let folder = Folder::with(&[]);
    folder.write("src/a.html", windows_1252("<meta charset=utf-8>\né"));
    folder.fails(PREPARE, &["not valid UTF-8", "a.html:2"]);
}
