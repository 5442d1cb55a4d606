//! What must stay in sight where there is little room.

use serde_json::json;

use super::guidance::{FIRST, untranslated_page};
use super::translator::Translator;
use super::{GERMAN, is_saved};

const CARD: &str = "editor.querySelector('.card')";
const VIEWPORT: &str = "<meta name=viewport content='width=device-width, initial-scale=1'>";

/// Loads a page anew on the screen of a phone. Edit stays on.
fn on_phone(translator: &Translator, url: &str) {
    let phone = json!({ "width": 375, "height": 667, "deviceScaleFactor": 2, "mobile": true });
    translator.devtools("Emulation.setDeviceMetricsOverride", phone);
    translator.browser.open(url);
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn on_a_phone_a_page_that_is_too_wide_pushes_no_control_off_the_screen() {
    let folder = untranslated_page(&format!(
        "{VIEWPORT}<p>Bread</p><h1 style='width: 600px; height: 2000px'>Cakes</h1>"
    ));
    folder.ok("data new ar");
    let server = folder.serve();
    let translator = Translator::at(&folder, &server, "/de/");

    for language in ["de", "ar"] {
        on_phone(
            &translator,
            &format!("http://{}/{language}/", server.address),
        );
        translator.sees("innerWidth > visualViewport.width", "true");
        translator.sees_uncovered("bar.querySelector('.bar')");
        translator.sees_uncovered("editor.querySelector('.toast')");

        translator.value("button('Texts', bar).click()");
        translator.sees_uncovered("editor.querySelector('.panel')");
        translator.value("button('Bread').click()");
        translator.sees_uncovered(CARD);
        let left_of = |element: &str| format!("{element}.getBoundingClientRect().left");
        let frame = left_of("editor.querySelector('.frame.open')");
        translator.sees(
            &format!("[Math.round({} - {frame})]", left_of(FIRST)),
            "[4]",
        );

        // The reader pans to the far corner of the page.
        translator
            .value("document.querySelector('h1').scrollIntoView({ block: 'end', inline: 'end' })");
        translator.sees("visualViewport.offsetTop > 0", "true");
        translator.sees_uncovered("bar.querySelector('.bar')");
        translator.sees_uncovered(CARD);

        translator.value("editor.querySelector('[title^=Close]:not(.panel *)').click()");
        translator.value("button('Texts', bar).click()");
    }
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn a_long_original_and_its_translation_share_a_low_window_with_a_conflict() {
    let original = ["We bake bread all day."; 60].join(" ");
    let folder = untranslated_page(&format!("<p>{original}"));
    let server = folder.serve();
    let translator = Translator::at(&folder, &server, "/de/");
    let window = json!({ "width": 1000, "height": 620 });
    translator.browser.call("window/rect", &window);

    translator.click(FIRST);
    let words = "'Wir backen den ganzen Tag. '.repeat(60)";
    translator.value(&format!(
        "document.execCommand('insertText', false, {words})"
    ));
    for part in ["editor.querySelector('#source')", "field"] {
        translator.sees(
            &format!("{part}.scrollHeight > {part}.clientHeight"),
            "true",
        );
        translator.sees(&format!("{part}.clientHeight > 40"), "true");
        translator.sees_uncovered(part);
    }

    folder.answer(GERMAN, &original, "Brot");
    translator.sees_uncovered("editor.querySelector('.conflict b')");
    translator.value("button('Save mine').click()");
    is_saved(&folder, GERMAN, "Wir backen den ganzen Tag.");
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn on_a_phone_a_word_that_widens_the_page_leaves_the_field_in_sight() {
    let folder = untranslated_page(&format!("{VIEWPORT}<h1>Cakes</h1>"));
    folder.ok("data new ar");
    let server = folder.serve();
    let translator = Translator::at(&folder, &server, "/ar/");
    on_phone(&translator, &format!("http://{}/ar/", server.address));

    translator.sees("button('Start').click()", "null");
    translator.types(&"ك".repeat(60));
    translator.sees("innerWidth > visualViewport.width", "true");
    translator.sees_uncovered(CARD);
    translator.sees_uncovered("bar.querySelector('.bar')");
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn on_a_phone_the_list_leads_to_a_text_far_down_a_wide_page() {
    let space = "<div style='width: 960px; height: 4000px'></div>";
    let folder = untranslated_page(&format!("{VIEWPORT}{space}<p>Bread</p>{space}"));
    let server = folder.serve();
    let translator = Translator::at(&folder, &server, "/de/");
    on_phone(&translator, &format!("http://{}/de/", server.address));

    translator.sees_uncovered("editor.querySelector('.toast')");
    translator.value("button('Texts', bar).click()");
    translator.sees("button('Bread').click()", "null");
    translator.sees_uncovered(CARD);
    translator.sees_uncovered(FIRST);
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn in_a_low_window_the_card_shows_a_whole_original_and_its_earlier_translation() {
    let words = "We bake bread all day, and cakes on Sundays, in an oven that is fired with wood. \
        Read <a href=a.html>the terms</a> before you order anything from the shop.";
    let folder = untranslated_page(&format!("<p style='margin-top: 110px'>{words}"));
    let source = words
        .replace("a href=a.html", "a1")
        .replace("</a>", "</a1>");
    folder.answer(GERMAN, &source, "Wir backen. Lies <a1>die Regeln</a1>.");
    folder.replace("site/index.html", "Sundays", "Saturdays");
    let server = folder.serve();
    let translator = Translator::at(&folder, &server, "/de/");
    translator.lowers_window_to(480);

    translator.click(FIRST);
    translator.reads("Translated before the original changed");
    translator.sees_uncovered("button('Wir backen.')");

    translator.types("Wir backen.");
    translator.control('s');
    translator.reads("leaves out");
    for part in [".source", ".field", ".feedback", ".suggestion"] {
        translator.sees_uncovered(&format!("editor.querySelector('{part}')"));
    }

    translator.click("button('Wir backen.')");
    translator.control('s');
    translator.reads("Done");
}
