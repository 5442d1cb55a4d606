//! What the script does when a page's own scripts draw text.

use serde_json::json;

use super::*;

const STAGE: &str = "<div id=stage></div>";

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn text_attributes_and_the_title_are_translated_before_the_next_paint() {
    let folder = with_runtime(STAGE, "Copy\nNo results\nSearch\nHello, {name}!\n");
    build_in_german(
        &folder,
        &[
            ("Copy", "Kopieren"),
            ("No results", "<img src=x> & nichts"),
            ("Search", "Suche"),
            ("Hello, {name}!", "{name}, willkommen!"),
        ],
    );
    let browser = visit(&folder, "/de/");

    let seen = browser.wait_for(
        "stage.innerHTML = `<button title=Copy>Copy</button><p>No results</p><p>Hello, Ann!</p>
             <form><select name=matches><option>Search</option></select></form><input>`;
         document.title = 'Search';
         await frame();
         stage.querySelector('input').placeholder = 'Search';
         stage.children[2].firstChild.data = 'Hello, <b>!';
         await frame();
         return [document.title, stage.innerHTML.replace(/\\n */, '')];",
    );
    let html = "<button title=\"Kopieren\">Kopieren</button><p>&lt;img src=x&gt; &amp; nichts</p>\
                <p>&lt;b&gt;, willkommen!</p>\
                <form><select name=\"matches\"><option value=\"Search\">Suche</option></select></form>\
                <input placeholder=\"Suche\">";
    assert_eq!(seen, json!(["Suche", html]));
    assert_eq!(json!(browser.complaints()), json!([]));
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn open_shadow_roots_are_reached_and_what_a_visitor_types_is_not() {
    let folder = with_runtime(STAGE, "Copy\n");
    build_in_german(&folder, &[("Copy", "Kopieren")]);
    let browser = visit(&folder, "/de/");

    let seen = browser.wait_for(
        "stage.innerHTML = `<div id=late></div><div id=quiet translate=no></div><input value=Copy>
             <textarea placeholder=Copy>Copy</textarea><div contenteditable title=Copy><p title=Copy>Copy</p></div>`;
         const early = document.createElement('div');
         early.attachShadow({ mode: 'open' }).innerHTML = '<p>Copy</p>';
         stage.append(early);
         await frame();
         for (const host of [late, quiet]) host.attachShadow({ mode: 'open' }).innerHTML = '<b>Copy</b>';
         await frame();
         const [input, area, editor] = stage.querySelectorAll('input, textarea, [contenteditable]');
         return [[early, late, quiet].map(host => host.shadowRoot.textContent),
                 input.value, area.value, area.placeholder, editor.title, editor.innerHTML];",
    );
    let typed = "<p title=\"Copy\">Copy</p>";
    let shadows = ["Kopieren", "Kopieren", "Copy"];
    assert_eq!(
        seen,
        json!([shadows, "Copy", "Copy", "Kopieren", "Kopieren", typed])
    );
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn a_number_chooses_its_plural_form_and_a_missing_form_shows_the_source() {
    let folder = with_runtime(STAGE, "{n} files\n");
    folder.write(
        "languages/pl.yaml",
        "texts.txt:\n  lang: pl\n  translations:\n    - id: counted\n      translations:\n        n-files:\n          \
         {one: jeden plik, few: \"{n} pliki\", many: \"{n} plików\"}\n",
    );
    folder.warns("build", &["untranslated"]);
    let browser = visit(&folder, "/pl/");

    let seen = browser.wait_for(
        "const number = new Text(), texts = [];
         stage.append(number, ' files');
         for (const value of ['1', '22', '5', '1,002', '1.5', 'some']) {
             number.data = value;
             await frame();
             texts.push(stage.textContent);
         }
         return texts;",
    );
    let wanted = [
        "jeden plik",
        "22 pliki",
        "5 plików",
        "1,002 pliki",
        "1.5 files",
        "some files",
    ];
    assert_eq!(seen, json!(wanted));
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn a_built_sentence_is_right_again_when_a_script_changes_one_of_its_nodes() {
    let body = "<p id=hello>Welcome back, <b id=who>guest</b>, to <i>our shop</i>.</p>\
                <p id=cart>You have <b id=count>0</b> plants</p>";
    let folder = with_runtime(body, "You have <b1>{n}</b1> plants\n");
    build_in_german(
        &folder,
        &[
            (
                "Welcome back, <b1>guest</b1>, to <i2>our shop</i2>.",
                "<i2>Unser Laden</i2> grüßt <b1>den Gast</b1>.",
            ),
            ("You have <b1>0</b1> plants", "<b1>Keine</b1> Pflanzen"),
            ("You have <b1>{n}</b1> plants", "<b1>{n}</b1> Pflanzen"),
        ],
    );
    folder.replace(GERMAN, "{n}</b1> Pflanzen", "{n}</b1> Pflanze");
    folder.ok("build");
    let browser = visit(&folder, "/de/");

    let seen = browser.wait_for(
        "const texts = [hello.innerText, cart.innerText];
         who.textContent = 'Ann';
         count.textContent = '1';
         await frame();
         texts.push(hello.innerText, cart.innerText);
         cart.append(' left');
         await frame();
         return [...texts, cart.innerText];",
    );
    let wanted = [
        "Unser Laden grüßt den Gast.",
        "Keine Pflanzen",
        "Unser Laden grüßt Ann.",
        "1 Pflanze",
        "You have 1 plants left",
    ];
    assert_eq!(seen, json!(wanted));
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn a_sentence_that_changes_while_it_is_out_of_the_page_is_right_when_it_comes_back() {
    let folder = with_runtime(STAGE, "Hello {name}\n");
    build_in_german(&folder, &[("Hello {name}", "{name}, willkommen")]);
    let browser = visit(&folder, "/de/");

    let seen = browser.wait_for(
        "const line = document.createElement('p'), name = new Text('Ann'), texts = [];
         line.append('Hello ', name);
         for (const change of [() => {}, () => name.data = 'Bo', () => name.remove()]) {
             change();
             stage.append(line);
             await frame();
             texts.push(line.textContent);
             line.remove();
             await frame();
         }
         return texts;",
    );
    assert_eq!(seen, json!(["Ann, willkommen", "Bo, willkommen", "Hello "]));
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn a_translation_that_is_also_a_source_text_is_not_translated_twice() {
    let body = "<p title=Poison>Poison</p><p title=Gift>Gift</p><div id=stage></div>";
    let folder = with_runtime(body, "");
    build_in_german(&folder, &[("Poison", "Gift"), ("Gift", "Geschenk")]);
    let browser = visit(&folder, "/de/");

    let seen = browser.wait_for(
        "stage.innerHTML = '<p title=Poison>Poison</p><p title=Gift>Gift</p>';
         await frame();
         document.body.append(stage);
         bobRuntime.listen(() => {});
         await frame();
         return [...document.querySelectorAll('p')].map(p => `${p.title} ${p.textContent}`);",
    );
    let pair = ["Gift Gift", "Geschenk Geschenk"];
    assert_eq!(seen, json!([pair, pair].concat()));
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn a_script_that_undoes_each_translation_has_the_last_word_and_a_busy_one_is_caught_up_with() {
    let folder = with_runtime("<p id=stubborn></p><p id=busy></p>", "Copy\n");
    build_in_german(&folder, &[("Copy", "Kopieren")]);
    let browser = visit(&folder, "/de/");

    let seen = browser.wait_for(
        "const tasks = async () => { for (let i = 0; i < 5; i++) await new Promise(done => setTimeout(done)) };
         for (let i = 0; i < 300; i++) { busy.textContent = 'Copy'; await null }
         await tasks();

         let answers = 0;
         const undo = () => { if (stubborn.textContent != 'Copy') { stubborn.textContent = 'Copy'; answers++ } };
         new MutationObserver(undo).observe(stubborn, { subtree: true, characterData: true });
         undo();
         await tasks();
         const settled = answers;
         await tasks();
         return [busy.textContent, stubborn.textContent, answers > 1, answers == settled];",
    );
    assert_eq!(seen, json!(["Kopieren", "Copy", true, true]));
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn lang_and_dir_stay_and_drawn_links_to_pages_stay_in_the_language() {
    let folder = with_runtime("<a href=#top>Up</a><div id=stage></div>", "");
    folder.write(
        "bob.yaml",
        format!("{SETTINGS}base_url: https://kiln.example/"),
    );
    folder.write("site/care/index.html", page("Care"));
    folder.write("site/visit.html", page("Visit"));
    folder.write("site/price.pdf", "");
    folder.write("languages/ar.yaml", "visit.html: {export: ar/ziyara.html}");
    folder.exits(0, "build");
    let browser = visit(&folder, "/ar/");

    let seen = browser.wait_for(
        "Object.assign(document.documentElement, { lang: 'en', dir: 'ltr' });
         for (const href of ['/', '/care?a=1#b', 'https://kiln.example/care/', '/visit.html#map', 'care/',
                             '/price.pdf', '/api/login', 'https://other.example/care/']) {
             stage.append(Object.assign(document.createElement('a'), { href }));
         }
         stage.append(Object.assign(document.createElement('a'), { href: '/care/', hreflang: 'en' }));
         await frame();
         return [document.documentElement.lang, document.dir, [...document.links].map(a => a.getAttribute('href'))];",
    );
    let links = [
        "#top",
        "/ar/",
        "/ar/care?a=1#b",
        "/ar/care/",
        "/ar/ziyara.html#map",
        "care/",
        "/price.pdf",
        "/api/login",
        "https://other.example/care/",
        "/care/",
    ];
    assert_eq!(seen, json!(["ar", "rtl", links]));
}
