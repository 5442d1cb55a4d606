//! The glossary, as spreadsheets save it and as `data check` uses it.

use super::{DE, untranslated_project};
use crate::harness::{Folder, assert_has, assert_lacks, utf16, windows_1252};

const MISSED: &str = "the glossary has `Größe` for `size`";

fn project_with(glossary: impl AsRef<[u8]>) -> Folder {
    let folder = untranslated_project("<p>Choose a size</p>", "glossary: site/terms.csv");
    folder.write("site/terms.csv", glossary);
    folder.answer(DE, "Choose a size", "Wähle ein Format");
    folder
}

#[test]
fn a_glossary_is_read_as_spreadsheets_save_it() {
    let plain = "en,de,fr\nsize,Größe,taille\n";
    for glossary in [
        plain.into(),
        format!("\u{feff}{plain}").into_bytes(),
        plain.replace(',', ";").replace('\n', "\r\n").into_bytes(),
        plain.replace('\n', "\r").into_bytes(),
        utf16(&plain.replace(',', "\t")),
        windows_1252(plain),
        "sep=;\nOur terms, as of May;;\n;;\n\nTerm;German;Remark\n;;\nsize;Größe;\"Shoes;\nshirts\"\n".into(),
        ",DE,fr\n size , \"Größe\",\n".into(),
        "Deutsch,English\nGro\u{308}ße,size\n".into(),
        ",,\n,source,German (de_DE),\n,size,Größe,\n".into(),
    ] {
        let shown = String::from_utf8_lossy(&glossary).into_owned();

        let printed = project_with(glossary).exits(0, "data check");

        assert!(printed.stderr.contains(MISSED), "{shown}\n{}", printed.stderr);
    }
}

#[test]
fn another_code_page_is_recognised_and_named() {
    let (glossary, _, _) = encoding_rs::WINDOWS_1251.encode("en;ru\nsize;размер\ncart;корзина\n");
    let folder = project_with(glossary);
    folder.ok("data new ru");
    folder.answer("languages/ru.yaml", "Choose a size", "Выберите формат");

    folder.warns(
        "data check",
        &["read it as windows-1251", "`размер` for `size`"],
    );
}

#[test]
fn an_unreadable_glossary_is_an_error_at_its_line() {
    for (glossary, words) in [
        (
            "size,Größe\n",
            ["no row that names its languages", "terms.csv"],
        ),
        ("de,fr\nGröße,taille\n", ["no column for en", "terms.csv:1"]),
        ("en,de,DE\n", ["two columns for de", "terms.csv:1"]),
        (
            "en,de\n\nsize,Größe\nsize,Maß\n",
            ["both `Größe` and `Maß`", "terms.csv:4"],
        ),
        (
            "en,de\nsize,Größe\nSIZE,GRÖßE\nSize,Maß\n",
            ["and `Maß`", "terms.csv:4"],
        ),
        (
            "en,de\nsize, fit,Größe\n",
            ["more cells than the header", "terms.csv:2"],
        ),
        (
            "en,de\nsize,\"Größe\ncart,Korb\n",
            ["not closed", "terms.csv:2"],
        ),
    ] {
        project_with(glossary).fails("data check", &words);
    }
}

#[test]
fn whole_terms_count_in_the_source_and_any_inflection_in_the_translation() {
    let body = "<p>Your Cart</p><p>A cartoon</p><p>The <b>golf</b> cart</p><p>Empty the cart</p>";
    let folder = untranslated_project(body, "glossary: terms.csv");
    folder.write("terms.csv", "en,de\ncart,Warenkorb\ngolf cart,Golfwagen\n");
    folder.answer(DE, "Your Cart", "Inhalt des Warenkorbs");
    folder.answer(DE, "A cartoon", "Ein Trickfilm");
    folder.answer(DE, "The <b1>golf</b1> cart", "Der <b1>Golf</b1>wagen");
    folder.answer(DE, "Empty the cart", "Wagen leeren");

    let printed = folder.exits(0, "data check");

    assert_has(
        &printed.stderr,
        &["Wagen leeren", "de.yaml:", "(1 warning)"],
    );
}

#[test]
fn a_longer_term_that_ends_inside_a_word_hides_no_other() {
    let folder = untranslated_project("<p>Size charts</p>", "glossary: terms.csv");
    folder.write("terms.csv", "en,de\nsize,Größe\nsize chart,Tabelle\n");
    folder.answer(DE, "Size charts", "Maße");

    folder.warns("data check", &[MISSED]);
}

#[test]
fn a_region_has_the_terms_of_its_language_and_its_own() {
    let folder = untranslated_project("<p>Size in January</p>", "glossary: terms.csv");
    folder.write(
        "terms.csv",
        "en,de,de-AT\nsize,Größe,\nJanuary,Januar,Jänner\n",
    );
    folder.ok("data new de-AT");
    folder.answer("languages/de-AT.yaml", "Size in January", "Maß im Januar");

    folder.warns(
        "data check --lang de-AT",
        &[MISSED, "`Jänner` for `January`"],
    );
}

#[test]
fn a_glossary_in_the_source_folder_is_not_published() {
    let folder = project_with("en,de\nsize,Größe\n");

    folder.ok("build");

    assert_lacks(&folder.file_names("dist").join(" "), &["terms.csv"]);
}

#[test]
fn a_stray_byte_does_not_turn_utf8_into_another_encoding() {
    let glossary = ["en,de\nsize,Größe\ncart,Korb".as_bytes(), b"\xff\n"].concat();

    project_with(glossary).fails("data check", &["not valid UTF-8", "terms.csv:3"]);
}

#[test]
fn a_term_that_equals_its_translation_must_stay() {
    project_with("en,de\nsize,size\n").warns("data check", &["`size` must stay as it is"]);
}

#[test]
fn case_does_not_count_in_a_translation_in_any_language() {
    for (language, term, translation) in [
        ("tr", "iletişim", "İletişim sayfası"),
        ("tr", "ışık", "Işık ve gölge"),
        ("tr", "İstanbul", "istanbul"),
        ("de", "Straße", "HAUPTSTRASSE"),
        ("de", "Straße", "STRAẞE"),
        ("el", "κόσμος", "Ο ΚΟΣΜΟΣ"),
    ] {
        let folder = untranslated_project("<p>A term</p><p>No term</p>", "glossary: terms.csv");
        folder.write("terms.csv", format!("en,{language}\nterm,{term}\n"));
        if language != "de" {
            folder.ok(&format!("data new {language}"));
        }
        let file = format!("languages/{language}.yaml");
        folder.answer(&file, "A term", translation);
        folder.answer(&file, "No term", "Missed");

        let printed = folder.exits(0, &format!("data check --lang {language}"));

        assert_has(&printed.stderr, &["Missed", "(1 warning)"]);
    }
}

#[test]
fn case_does_not_count_in_the_source_and_terms_that_capitals_confuse_stay_apart() {
    let page = "<html lang=\"de\"><p>DIE STRASSE</p><p>Die Maße</p><p>Die Masse</p>";
    let folder = Folder::project("glossary: terms.csv", &[("index.html", page)])
        .with_file(
            "terms.csv",
            "de,en\nStraße,street\nMaße,sizes\nMasse,mass\n",
        )
        .with_languages("en");
    folder.answer("languages/en.yaml", "DIE STRASSE", "THE ROAD");
    folder.answer("languages/en.yaml", "Die Maße", "The sizes");
    folder.answer("languages/en.yaml", "Die Masse", "The mass");

    folder.warns("data check", &["`street` for `Straße`", "(1 warning)"]);
}
