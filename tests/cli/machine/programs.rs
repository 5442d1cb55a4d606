//! The engines that are programs: the user's own, and Apertium.

use serde_json::{Value, json};

use super::services::KEY;
use super::{DE, built, figures, page, paragraphs, untranslated_project};
use crate::harness::{Folder, Printed, assert_has, assert_lacks, expect_exit};

#[track_caller]
fn with_script(folder: &Folder, script: &str, code: i32) -> Printed {
    folder.write("my engine.sh", script);
    let mut command = folder.command("translate --engine command --command");
    expect_exit(command.arg("sh 'my engine.sh'"), code)
}

#[test]
fn a_program_gets_a_line_for_each_text_and_may_answer_at_the_end() {
    let folder = untranslated_project(
        "<title>Shop</title><p data-bob-note=\"A link\">Your <b>cart</b>, {name}</p>",
        "glossary: terms.csv\ntranslate: {formality: formal}",
    );
    folder.write("terms.csv", "en,de\ncart,Korb\n");

    with_script(&folder, "cat > asked; sed s/Your/Ihr/ asked", 0);

    let asked = folder.read("asked");
    let second: Value = serde_json::from_str(asked.lines().nth(1).unwrap()).unwrap();
    assert_eq!(
        second,
        json!({
            "id": 2, "source": "en", "target": "de", "text": "Your <b1>cart</b1>, {name}",
            "page": "index.html", "title": "Shop", "note": "A link",
            "glossary": {"cart": "Korb"}, "formality": "formal",
        })
    );
    assert_has(&built(&folder), &["Ihr <b>cart</b>, {name}"]);
}

#[test]
fn a_program_that_only_the_settings_file_names_is_not_run() {
    let folder = untranslated_project(
        "<p>Hi</p>",
        "translate: {engine: command, command: tee ran}",
    );

    folder.fails("translate", &["`tee ran`", "--command"]);
    folder.fails("translate --engine command", &["does not run it"]);
    assert!(!folder.has("ran"));

    expect_exit(
        folder
            .command("translate")
            .env("BOB_TRANSLATE_COMMAND", "tee ran"),
        0,
    );
    assert!(folder.has("ran"));
}

#[test]
fn what_a_program_answered_before_it_failed_is_saved() {
    for (then, words) in [
        ("echo 'out of memory' >&2; exit 3", "out of memory"),
        ("echo 'Loading the model'", "no answer: Loading the model"),
        (
            "echo '{\"id\": 3, \"text\": \"Drei\"}'",
            "should answer id 2",
        ),
        ("echo '{\"translation\": \"Zwei\"}'", "without `text`"),
        ("exec sleep 60", "no answer within 3 seconds"),
        ("head -c 9000000 /dev/zero", "more than 8 MiB"),
    ] {
        let folder = untranslated_project(&paragraphs(3), "translate: {timeout: 3}");

        let printed = with_script(
            &folder,
            &format!("echo '{{\"text\": \"Eins\"}}'; {then}"),
            1,
        );

        assert_has(&printed.stderr, &[words]);
        assert_eq!(figures(&folder)["machine"], 1, "{words}");
    }
}

#[test]
fn a_program_may_decline_a_text_and_may_not_answer_in_another_encoding() {
    for (answer, words) in [
        (r#"{"error": "too hard"}"#, "too hard"),
        (r#"{"text": "Gr\374n"}"#, "no answer"),
    ] {
        let folder = untranslated_project("<p>Green</p>", "");
        let code = i32::from(words == "no answer");

        let printed = with_script(&folder, &format!("printf '{answer}\\n'"), code);

        assert_has(&printed.stderr, &[words]);
        assert_lacks(&folder.read(DE), &["machine:"]);
    }
}

#[test]
fn a_key_that_a_program_repeats_is_neither_printed_nor_written() {
    for field in ["text", "error"] {
        let folder = untranslated_project("<p>Hello to you all</p>", "");
        let script = format!(r#"echo "{{\"{field}\": \"Bad key $DEEPL_API_KEY\"}}""#);
        folder.write("engine.sh", script);
        let mut command = folder.command("translate --engine command --command");
        command
            .arg("sh engine.sh")
            .env("DEEPL_AUTH_KEY", "another")
            .env("DEEPL_API_KEY", KEY);

        let printed = expect_exit(&mut command, i32::from(field == "text"));

        assert_has(&printed.stderr, &["Bad key [key]"]);
        for content in folder.files("").into_values() {
            assert_lacks(&String::from_utf8_lossy(&content), &[KEY]);
        }
    }
}

#[test]
fn a_program_that_is_not_there_is_named() {
    let folder = untranslated_project("<p>Hi</p>", "");

    folder.fails(
        "translate --engine command --command ./none",
        &["cannot run `./none`"],
    );

    let mut command = folder.command("translate --engine apertium");
    let printed = expect_exit(command.env("PATH", folder.root()), 1);
    assert_has(&printed.stderr, &["cannot run apertium", "apt install"]);
}

/// Translates with an `apertium` that has only this pair, and runs `script` for a translation.
#[track_caller]
fn with_apertium(folder: &Folder, pair: &str, script: &str, flags: &str, code: i32) -> Printed {
    use std::os::unix::fs::PermissionsExt;

    let program = format!("#!/bin/sh\n[ \"$1\" = -l ] && echo {pair} && exit\n{script}");
    folder.write("bin/apertium", program);
    let executable = std::fs::Permissions::from_mode(0o755);
    std::fs::set_permissions(folder.path("bin/apertium"), executable).unwrap();
    let bin = folder.path("bin");
    let path = format!("{}:{}", bin.display(), std::env::var("PATH").unwrap());

    let mut command = folder.command(&format!("translate {flags} --engine apertium"));
    expect_exit(command.env("PATH", path), code)
}

#[test]
fn a_pair_that_loses_every_text_is_given_up() {
    let folder = untranslated_project(&paragraphs(100), "translate: {parallel: 1}");

    let printed = with_apertium(&folder, "eng-deu", "cat >/dev/null; printf 'x\\0'", "de", 1);

    assert_has(&printed.stderr, &["40 requests in a row have failed"]);
}

#[test]
fn apertium_says_that_its_serbian_is_in_the_latin_script() {
    for (language, code, words) in [
        ("sr-Cyrl", 1, "needs the Cyrillic script"),
        ("sr", 0, "only in the Latin script"),
    ] {
        let folder = untranslated_project("<p>Hi</p>", "");
        folder.ok(&format!("data new {language}"));

        let printed = with_apertium(&folder, "eng-hbs_SR", "cat", language, code);

        assert_has(&printed.stderr, &[words]);
    }
}

#[test]
#[ignore = "needs apertium and apertium-eng-spa"]
fn apertium_leaves_a_term_that_stays() {
    let body = "<h1>Kettle</h1><p>The red car of <b>Kettle</b></p>";
    let folder = untranslated_project(body, "glossary: terms.csv");
    folder.write("terms.csv", "en,es\nKettle,Kettle\n");
    folder.ok("data new es");

    folder.ok("translate es --engine apertium");

    folder.exits(0, "build");
    assert_has(
        &folder.read("dist/es/index.html"),
        &["<h1>Kettle</h1>", "El coche rojo de <b>Kettle</b>"],
    );
}

#[test]
#[ignore = "needs apertium and apertium-eng-spa"]
fn apertium_translates_a_small_site() {
    let body = "<title>The house</title>\
        <p>The <b>red</b> car of {name} is here.</p>\
        <p>Run <code>the dog</code> with water<br>and milk</p>\
        <p>Use <a href=\"index.html\">the_dog</a>, not red_car</p>\
        <p>Water [1] costs $5 / day ^ @ ~ &lt;b&gt; &amp; \\ more</p>";
    let folder = Folder::with(&[("site/index.html", &page(body))]);
    folder.exits(0, "init site es de");

    folder.fails(
        "translate de --engine apertium",
        &["no pair from en into de", "eng-spa"],
    );
    folder.ok("translate es --engine apertium");

    folder.ok("data check --lang es");
    folder.exits(0, "build");
    assert_has(
        &folder.read("dist/es/index.html"),
        &[
            "<title>La casa</title>",
            "El coche <b>rojo</b> de {name} es aquí.</p>",
            "<code>the dog</code> con agua<br>y leche</p>",
            "<a href=\"index.html\">the_dog</a>, no red_car</p>",
            "[1]",
            "$5 / día ^ @ ~ &lt;b&gt; &amp; \\ más</p>",
        ],
    );
}
