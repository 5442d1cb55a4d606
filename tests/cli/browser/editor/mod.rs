//! Translating by clicking in the page.

mod chips;
mod guidance;
mod layout;
mod translator;
mod typing;

use serde_json::{Value, json};

use self::translator::{BACKSPACE, ENTER, ESCAPE, TAB, Translator};
use super::Browser;
use crate::harness::*;

const GERMAN: &str = "languages/de.yaml";
const LINK: &str = "document.querySelector('p a')";
const HEADING: &str = "document.querySelector('h1')";
const SENTENCE: &str = "document.querySelector('p').innerText";

/// A page with a strict policy, styles for all elements, and a script that watches it.
const PAGE: &str = "<!doctype html><html lang=en><meta charset=utf-8>\
    <meta http-equiv=content-security-policy content=\"default-src 'none'; script-src 'nonce-a'; \
     style-src 'nonce-a'; img-src data:; require-trusted-types-for 'script'\">\
    <meta name=referrer content=no-referrer><link rel=icon href=data:,><title>Bakery</title>\
    <style nonce=a>body { height: 300vh; padding-top: 120px } h1 { width: fit-content }\
     :root > :not(head, body, bob-toolbar) { display: none !important; opacity: 0 }</style>\
    <h1 data-bob-note='<img src=x> The shop sign'>Fresh bread</h1>\
    <p>Read <a href=terms.html>the terms</a> before <b>you order</b>.</p>\
    <input placeholder='Your name'><p hidden>We open at seven every day.</p>\
    <script nonce=a>window.keys = 0; window.clicks = 0; document.onkeydown = () => keys++;\
     document.querySelector('b').onclick = () => clicks++</script>";

fn bakery() -> Folder {
    Folder::project("", &[("index.html", PAGE)]).with_languages("de ar")
}

#[track_caller]
fn is_saved(folder: &Folder, file: &str, part: &str) {
    eventually(&format!("{file} has {part}"), || {
        folder.read(file).contains(part)
    });
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn a_sentence_is_typed_with_its_link_moved_and_the_page_is_not_disturbed() {
    let folder = bakery();
    let before = folder.read(GERMAN);
    let server = folder.serve();
    let translator = Translator::at(&folder, &server, "/de/");
    let body = translator.value("document.body.innerHTML");

    translator.value("scrollTo(0, 40), window.isSamePage = true");
    translator.point_at(LINK);
    translator.sees("editor.querySelector('.hovered').textContent", "Missing");
    translator.click(LINK);
    translator.sees(
        "[editor.activeElement == field, field.lang, field.spellcheck]",
        "[true,\"de\",true]",
    );
    assert_eq!(translator.value("document.body.innerHTML"), body);

    translator.types("Bevor ");
    translator.control('2');
    translator.types("du bestellst");
    translator.control('2');
    translator.types(", lies ");
    translator.control(ENTER);
    translator.reads("leaves out");
    assert_eq!(folder.read(GERMAN), before);

    translator.click("button('link')");
    translator.types("die Regeln!");
    translator.sees(SENTENCE, "Bevor du bestellst, lies die Regeln!");
    translator.reads("No link or formatting is left out.");
    translator.control(ENTER);
    translator.reads("Your name");

    let line = "text: Bevor <b2>du bestellst</b2>, lies <a1>die Regeln!</a1>\n";
    assert_eq!(folder.read(GERMAN).replace(line, "text:\n"), before);
    assert_has(&folder.read(GERMAN), &[line]);

    translator.sees("bar.textContent", "1 of 5 texts · site 20%");
    translator.sees(&format!("{LINK}.outerHTML"), "die Regeln!</a>");
    translator.value("document.querySelector('b').click()");
    translator.sees("[isSamePage, scrollY, keys, clicks]", "[true,40,0,1]");

    translator.click("button('Undo')");
    translator.sees(SENTENCE, "Read the terms before you order.");
    assert_eq!(folder.read(GERMAN), before);
    assert_eq!(translator.browser.complaints(), [] as [Value; 0]);
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn an_attribute_and_a_text_full_of_syntax_stay_text() {
    const TYPED: &str = "<img src=x> \"Brot\": frisch #1 & <b>gut</b>";
    let folder = bakery();
    let server = folder.serve();
    let translator = Translator::at(&folder, &server, "/de/");

    translator.click("document.querySelector('input')");
    translator.types("Dein \"Name\"");
    translator.sees("document.querySelector('input').placeholder", "Dein ");
    translator.control('s');
    translator.reads("Done");
    translator.types(ESCAPE);

    translator.click(HEADING);
    translator.reads("<img src=x> The shop sign");
    translator.types(TYPED);
    translator.control(ENTER);
    translator.reads("the terms");

    assert_eq!(
        translator.value(&format!("{HEADING}.textContent")).unwrap(),
        TYPED
    );
    translator.sees(
        "[document.images.length, editor.querySelector('img')]",
        "[0,null]",
    );
    assert_eq!(folder.yaml(GERMAN)["index.html"]["text"][0]["text"], TYPED);
    folder.exits(0, "build");
    assert_has(
        &folder.read("dist/de/index.html"),
        &["placeholder='Dein \"Name\"'", "&lt;img src=x"],
    );
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn a_hidden_outdated_text_shows_what_changed_and_is_approved_by_keyboard() {
    let folder = bakery();
    folder.answer(
        GERMAN,
        "We open at seven every day.",
        "Wir öffnen täglich früh.",
    );
    folder.replace("site/index.html", "at seven", "at six");
    folder.ok("data update");
    let server = folder.serve();
    let translator = Translator::at(&folder, &server, "/de/");

    // From the checkbox to "Texts", and from the panel's search past its filter and four texts to the fifth.
    translator.types(&format!("{TAB}{ENTER}{}{ENTER}", TAB.repeat(6)));
    translator.reads("Outdated");
    translator.sees(
        "[...editor.querySelectorAll('.changes del, .changes ins')].map(one => one.localName + one.textContent)",
        "[\"delseven\",\"inssix\"]",
    );
    translator.reads("We open at seven six every day.");
    translator.reads("Visitors see the original until this translation is approved.");

    translator.control(ENTER);
    translator.reads("Page title");
    assert_lacks(&folder.read(GERMAN), &["review:", "previous:"]);
    translator.sees(
        "document.querySelector('p[hidden]').textContent",
        "Wir öffnen täglich früh.",
    );
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn right_to_left_text_is_composed_with_an_input_method() {
    let folder = bakery();
    folder.configure("isolate: true");
    let server = folder.serve();
    let translator = Translator::at(&folder, &server, "/ar/");
    let direction = "getComputedStyle(document.querySelector('h1 bob-untranslated')).direction";
    translator.sees(direction, "ltr");

    translator.click(HEADING);
    translator.sees(
        "[field.dir, field.lang, editor.querySelector('.source').dir]",
        "[\"rtl\",\"ar\",\"ltr\"]",
    );

    for (text, end) in [("خ", 1), ("خب", 2)] {
        let composition = json!({ "text": text, "selectionStart": end, "selectionEnd": end });
        translator.devtools("Input.imeSetComposition", composition);
    }
    translator.sees(&format!("{HEADING}.textContent"), "خب");
    translator.devtools("Input.insertText", json!({ "text": "خبز طازج" }));
    translator.sees(direction, "rtl");

    translator.control(ENTER);
    is_saved(&folder, "languages/ar.yaml", "text: خبز طازج\n");
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn a_conflict_shows_both_versions_and_no_reload_or_stop_loses_the_typing() {
    let folder = bakery();
    let server = folder.serve();
    let translator = Translator::at(&folder, &server, "/de/");
    translator.click(HEADING);
    translator.types(&format!("Frisches Brotx{BACKSPACE}"));

    translator.value("window.isSamePage = true");
    folder.replace("site/index.html", "Your name", "Your town");
    translator.sees(
        "[window.isSamePage, field.textContent]",
        "[null,\"Frisches Brot\"]",
    );

    folder.answer(GERMAN, "Fresh bread", "Neues Brot");
    translator.control(ENTER);
    translator.sees(
        "editor.querySelector('.conflict').textContent",
        "Neues BrotYoursFrisches Brot",
    );
    assert_lacks(&folder.read(GERMAN), &["Frisches"]);

    translator.click("button('Save mine')");
    is_saved(&folder, GERMAN, "text: Frisches Brot\n");
    translator.sees("editor.querySelector('.conflict')", "null");

    translator.types(" und Kuchen");
    folder.replace("site/index.html", "Fresh bread", "Cakes");
    translator.sees(
        "editor.querySelector('.panel').innerText",
        "Frisches Brot und Kuchen",
    );

    translator.click(HEADING);
    drop(server);
    translator.types("Torten");
    translator.control(ENTER);
    translator.reads("bob serve is not running");
    translator.sees("Object.values(localStorage)", "Torten");
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn a_page_of_another_origin_can_neither_read_the_token_nor_write() {
    let folder = bakery();
    let before = folder.read(GERMAN);
    let server = folder.serve();
    let other = Folder::with(&[("site/index.html", "<p>Another site")]);
    let other_server = other.serve_as("serve -i site");
    let browser = Browser::start(&other);

    // Even the right token and version do not help a page of another origin.
    let attempts = format!(
        "const base = 'http://{}/';
         const post = (name, token, values, mode) => fetch(base + '.bob/editor/' + name, {{
           method: 'POST', mode, headers: {{ 'X-Bob-Token': token }},
           body: JSON.stringify({{ language: 'de', page: 'index.html', ...values }}) }});
         const readToken = async () => (await (await fetch(base + 'de/')).text()).match(/[0-9a-f]{{32}}/)[0];
         const save = (token, version, mode) =>
           post('save', token, {{ key: 'title', text: 'Fremd', version, onlyHere: false }}, mode);",
        server.address
    );
    let run = |script: &str| {
        browser
            .run(&format!("{attempts} return (async () => {{ {script} }})()"))
            .unwrap()
    };

    browser.open(&format!("http://{}/.bob/status", server.address));
    let known = run("const token = await readToken();
        return [token, (await (await post('texts', token)).json()).texts[0].version]");

    browser.open(&format!("http://{}/", other_server.address));
    let outcomes = run(&format!(
        "const tries = [readToken(), save(...{known}, 'cors'), save(...{known}, 'no-cors')];
         return (await Promise.allSettled(tries)).map(one => one.value?.type ?? one.status)"
    ));
    assert_eq!(outcomes, json!(["rejected", "rejected", "opaque"]));
    assert_eq!(folder.read(GERMAN), before);

    browser.open(&format!("http://{}/.bob/status", server.address));
    run(&format!("await save(...{known}, 'cors')"));
    assert_has(&folder.read(GERMAN), &["Fremd"]);
}

/// The serious findings of axe-core in the toolbar and the editor, in light and in dark.
fn serious_findings(translator: &Translator) -> Vec<Value> {
    let packages = std::env::var("BOB_TEST_PACKAGES").expect("source .ci/tools first");
    let axe = std::fs::read_to_string(format!("{packages}/axe-core/axe.min.js")).unwrap();
    translator.browser.run(&axe).unwrap();

    let mut findings = Vec::new();
    for scheme in ["light", "dark"] {
        let features = json!({ "features": [{ "name": "prefers-color-scheme", "value": scheme }] });
        translator.devtools("Emulation.setEmulatedMedia", features);

        let found = translator.value(
            "axe.run(['bob-editor', 'bob-toolbar']).then(({ violations }) => violations
               .filter(({ impact }) => impact == 'serious' || impact == 'critical')
               .flatMap(({ nodes }) => nodes.map(node => node.html + node.failureSummary)))",
        );
        findings.extend(found.unwrap().as_array().unwrap().clone());
    }
    findings
}

#[test]
#[ignore = "needs Chromium, ChromeDriver and axe-core"]
fn axe_finds_nothing_serious_in_the_editor() {
    let folder = Folder::copy_of("fixtures/example");
    folder.replace("site/index.html", "fire each piece", "fire every piece");
    folder.replace(GERMAN, "text: Tassen\n", "text:\n");
    folder.ok("data update");
    let server = folder.serve();
    let translator = Translator::at(&folder, &server, "/de/");

    translator.click("button('Texts', bar)");
    translator.click(LINK);
    translator.control('a');
    translator.types("Komm <a1>vorbei");
    translator.reads("do not pair up");
    translator.reads("The original has changed");
    assert_eq!(serious_findings(&translator), [] as [Value; 0]);

    translator.click("button('Overview', bar)");
    translator.sees("editor.querySelector('.panel').innerText", "visit.html");
    assert_eq!(serious_findings(&translator), [] as [Value; 0]);

    // In a window this low the card is wide, and the original scrolls.
    translator.lowers_window_to(360);
    let source = "editor.querySelector('.wide #source')";
    translator.sees(
        &format!("{source}.scrollHeight > {source}.clientHeight"),
        "true",
    );
    translator.sees_uncovered("field");
    assert_eq!(serious_findings(&translator), [] as [Value; 0]);

    translator.value("field.removeAttribute('aria-label'), field.ariaPlaceholder = null");
    assert_ne!(serious_findings(&translator), [] as [Value; 0]);
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn machine_text_is_approved_and_the_glossary_and_the_engine_help_on_request() {
    const ENGINE: &str = "sed s/bread/Brot/";
    let folder = bakery();
    folder.configure("glossary: terms.csv\ntranslate: {engine: command}");
    folder.write("terms.csv", "en,de\nbread,Brot\n");
    expect_exit(
        folder
            .command("translate de")
            .env("BOB_TRANSLATE_COMMAND", ENGINE),
        0,
    );
    let marks = || folder.read(GERMAN).matches("machine:").count();
    let before = marks();

    let mut command = folder.command("serve --port 0");
    let server = Server::start(command.env("BOB_TRANSLATE_COMMAND", ENGINE));
    let translator = Translator::at(&folder, &server, "/de/");
    translator.click(HEADING);
    translator.reads("Machine");

    translator.control('a');
    translator.types("Gutes ");
    translator.click("button('bread')");
    translator.sees("field.textContent", "\"Gutes Brot\"");
    translator.click("button('Ask command')");
    translator.sees("field.textContent", "\"Fresh Brot\"");
    assert_eq!(marks(), before);

    translator.click("button('Approve and next')");
    translator.reads("the terms");
    assert_eq!(marks(), before - 1);
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn beside_the_runtime_script_typing_shows_and_the_texts_of_scripts_are_edited() {
    let page = "<!doctype html><html lang=en><link rel=icon href=data:,><title>A</title>\
        <p>Read <a href=a.html>the terms</a> first.</p><button></button>\
        <script>onload = () => document.querySelector('button').textContent = 'Copy it'</script>";
    let folder = Folder::project(
        "runtime: true\nscript_texts: texts.txt",
        &[("index.html", page)],
    )
    .with_file("texts.txt", "Copy it\n{n} plants\n")
    .with_languages("de");
    folder.answer(
        GERMAN,
        "Read <a1>the terms</a1> first.",
        "Zuerst <a1>lesen</a1>.",
    );
    let server = folder.serve();
    let translator = Translator::at(&folder, &server, "/de/");

    translator.click(LINK);
    translator.control('a');
    translator.types("<a1>Regeln</a1> zuerst");
    translator.control(ENTER);
    translator.reads("Copy it");
    translator.types("Kopieren");
    translator.sees("document.querySelector('button').textContent", "Kopieren");
    translator.control(ENTER);
    is_saved(&folder, GERMAN, "text: Kopieren");
    translator.sees(SENTENCE, "\"Regeln zuerst\"");

    translator.reads("Page title");
    translator.click("button('Texts', bar)");
    translator.click("button('Plural form “one”')");
    translator.reads("For numbers such as 1.");
    translator.types("Eine Pflanze");
    translator.control('s');
    translator.reads("Done");
    assert_has(&folder.ok("data update").stdout, &["Changed 0 of 1 file"]);
    assert_has(&folder.read(GERMAN), &["text: Eine Pflanze"]);
    translator.sees("bar.textContent", "Script texts: 0");
}
