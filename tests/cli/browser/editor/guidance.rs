//! What keeps a new translator from losing work, or from losing the way.

use super::translator::{ENTER, ESCAPE, Translator};
use super::{GERMAN, is_saved};
use crate::harness::*;

pub const FIRST: &str = "document.querySelector('p')";
const SOURCE: &str = "editor.querySelector('.source').textContent";
const TOAST: &str = "editor.querySelector('.toast').textContent";

fn page(body: &str) -> String {
    format!(
        "<!doctype html><html lang=en><meta charset=utf-8><link rel=icon href=data:,>\
         <style>p, h1 {{ width: fit-content }}</style>{body}"
    )
}

pub fn untranslated_page(body: &str) -> Folder {
    Folder::project("", &[("index.html", &page(body))]).with_languages("de")
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn a_click_on_words_that_are_not_offered_says_why() {
    let folder = untranslated_page(
        "<p>Fresh bread</p><pre><code>oven.heat()</code></pre><h1 translate=no>Kiln</h1>\
         <p id=drawn></p><script>drawn.textContent = 'Three loaves left'</script>\
         <p id=years>1990-2020</p><div style='height: 40px'></div><button translate=no>Go</button>",
    );
    folder.configure("skip_numbers: true");
    let server = folder.serve();
    let translator = Translator::at(&folder, &server, "/de/");

    for (selector, reason) in [
        ("pre", "Code stays the same"),
        ("h1", "The site marks this text"),
        ("#drawn", "a script has written it"),
        ("#years", "numbers that stand alone"),
    ] {
        translator.click(&format!("document.querySelector('{selector}')"));
        translator.sees(TOAST, reason);
    }

    // Neither an empty space nor a control that works needs a word.
    translator.value("editor.querySelector('.toast').replaceChildren()");
    translator.click("document.querySelector('div')");
    translator.click("document.querySelector('button')");
    assert_eq!(translator.value(TOAST).unwrap(), "");

    translator
        .browser
        .open(&format!("http://{}/", server.address));
    translator.sees("editor.querySelector('.panel').hidden", "false");
    translator.click(FIRST);
    translator.sees(TOAST, "This is the original");
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn the_floating_menu_covers_no_text_while_edit_is_on() {
    const MENU_SHOWS: &str = "document.querySelector('#bob-menu').checkVisibility()";
    let folder =
        untranslated_page("<p style='position: fixed; right: 40px; bottom: 10px'>Terms</p>");
    folder.configure("switcher: floating");
    let server = folder.serve();
    let translator = Translator::at(&folder, &server, "/de/");

    translator.sees(MENU_SHOWS, "false");
    translator.click(FIRST);
    translator.sees(SOURCE, "Terms");

    translator.click("bar.querySelector('.edit label')");
    translator.sees(MENU_SHOWS, "true");
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn a_draft_that_is_left_is_announced_marked_and_counted() {
    let folder = untranslated_page("<p>Fresh bread</p><h1 style='margin-top: 400px'>Cakes</h1>");
    let server = folder.serve();
    let translator = Translator::at(&folder, &server, "/de/");
    let marked = |reason: &str| format!("[...CSS.highlights.get('bob-{reason}')].map(String)");
    translator.sees(&marked("missing"), "[\"Fresh bread\",\"Cakes\"]");

    translator.click(FIRST);
    translator.types("Frisches Brot");
    translator.click("document.querySelector('h1')");
    translator.sees(TOAST, "Not saved yet: “Frisches Brot”");
    translator.sees(&marked("draft"), "[\"Fresh bread\"]");

    translator.types(&format!("Torten{ESCAPE}"));
    translator.click("button('2 not saved', bar)");
    translator.sees("field.textContent", "\"Frisches Brot\"");
    translator.control(ENTER);
    translator.sees("field.textContent", "\"Torten\"");
    translator.control(ENTER);
    is_saved(&folder, GERMAN, "text: Torten");
    translator.sees("bar.querySelector('.drafts').hidden", "true");
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn the_next_text_is_the_one_after_the_clicked_place() {
    let folder = untranslated_page(
        "<title>Shop</title><nav><p>Services</p><p>Team</p><p>Contact</p></nav>\
         <h1>Services</h1><p style='position: fixed; left: -300px'>Closed drawer</p>\
         <p style='opacity: 0'>Skip link</p><p>We bake</p><h2>Contact</h2><p>Write to us</p>",
    );
    let server = folder.serve();
    let translator = Translator::at(&folder, &server, "/de/");

    translator.click("document.querySelector('h1')");
    translator.reads("it is also used as: Menu");
    for next in [
        "We bake",
        "Contact",
        "Write to us",
        "Team",
        "Shop",
        "Closed drawer",
    ] {
        translator.types(&format!("Vor {next}"));
        translator.control(ENTER);
        translator.sees(SOURCE, next);
    }
    translator.reads("not visible here");
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn a_save_moves_neither_the_list_nor_the_buttons_of_the_toolbar() {
    let paragraphs: String = (10..70).map(|number| format!("<p>Loaf {number}")).collect();
    let folder = untranslated_page(&paragraphs);
    let server = folder.serve();
    let translator = Translator::at(&folder, &server, "/de/");
    translator.click("button('Texts', bar)");

    // Rows get their true height as they pass by.
    for number in [20, 30, 40, 50] {
        let row = format!("button('Loaf {number}')");
        translator.value(&format!("{row}.scrollIntoView({{ block: 'center' }})"));
        translator.point_at(&row);
    }
    translator.click("button('Loaf 50')");
    translator.types("Laib 50");

    translator.value(
        "(function note() {
           const row = editor.querySelector('.item[aria-current]').getBoundingClientRect();
           const tools = bar.querySelector('.tools').getBoundingClientRect();
           (self.positions ??= new Set()).add(`${row.top} ${tools.left}`);
           requestAnimationFrame(note);
         })()",
    );
    translator.control('s');
    translator.sees("bar.textContent", "1 of 60 texts · site 1%");
    translator.point_at("button('Laib 50')");

    let positions = translator.value("[...positions]").unwrap();
    assert_eq!(positions.as_array().unwrap().len(), 1, "{positions}");
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn the_list_is_searched_without_accents_and_stays_under_the_pointer() {
    const SIDE: &str = "editor.querySelector('.panel').className";
    let folder = untranslated_page("<p>Bread<p style='margin-left: auto'>Today’s café");
    let server = folder.serve();
    let translator = Translator::at(&folder, &server, "/de/");

    translator.click("button('Texts', bar)");
    translator.types("today's cafe");
    translator.sees("editor.querySelectorAll('.item').length", "1");

    translator.click("button('café')");
    translator.sees(SOURCE, "café");
    assert_eq!(translator.value(SIDE).unwrap(), "panel");

    translator.point_at("field");
    translator.types("Café");
    translator.sees(SIDE, "panel left");
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn the_next_text_is_first_the_next_that_a_search_has_found() {
    let folder = untranslated_page("<p>Head baker<p>Ann<p>Head cook<p>Bert");
    let server = folder.serve();
    let translator = Translator::at(&folder, &server, "/de/");

    translator.click("button('Texts', bar)");
    translator.types("head");
    translator.click("button('Head baker')");
    for next in ["Head cook", "Bert"] {
        translator.types(&format!("Vor {}", next.len()));
        translator.control(ENTER);
        translator.sees(SOURCE, next);
    }
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn the_list_shows_and_finds_the_code_behind_a_placeholder() {
    let folder = untranslated_page("<p>Call <code>fire()</code> now<p>Bread");
    folder.configure("code_placeholders: true");
    let server = folder.serve();
    let translator = Translator::at(&folder, &server, "/de/");

    translator.click("button('Texts', bar)");
    translator.types("fire(");
    let rows = "[...editor.querySelectorAll('.item .words')].map(row => row.textContent)";
    translator.sees(rows, "[\"Call fire() now\"]");
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn the_texts_of_a_redirect_are_reached_from_the_overview_and_the_search() {
    let script = "<script>location.href = 'index.html'</script>";
    let refresh = "<meta http-equiv=refresh content='0; url=index.html'>";
    let folder = Folder::project(
        "",
        &[
            ("index.html", &page("<p>Welcome")),
            (
                "old.html",
                &page(&format!("{script}{refresh}<p>We have moved")),
            ),
            ("older.html", &page(&format!("{script}<p>Long gone"))),
        ],
    )
    .with_languages("de");
    let server = folder.serve();
    let translator = Translator::at(&folder, &server, "/de/");

    translator.click("button('Overview', bar)");
    translator.click("editor.querySelector('a[href*=\"old.html\"]')");
    translator.sees(TOAST, "sends visitors on");
    translator.click(FIRST);
    translator.types("Wir sind umgezogen");
    translator.control('s');
    is_saved(&folder, GERMAN, "text: Wir sind umgezogen");

    translator.click("editor.querySelector('[type=search]')");
    translator.types("long gone");
    translator.click("button('Long gone')");
    translator.sees(SOURCE, "Long gone");
    translator.sees("editor.querySelector('[type=search]').value", "long gone");
    translator.types("Lange fort");
    translator.control('s');
    is_saved(&folder, GERMAN, "text: Lange fort");

    // Whoever does not ask to stay is sent on.
    let address = format!("http://{}/de/old.html", server.address);
    translator.browser.open(&address);
    translator.sees("location.pathname", "/de/index.html");
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn an_icon_goes_on_working_and_its_label_is_offered() {
    let folder = untranslated_page(
        "<button aria-label='Open the menu' onclick='this.id = `used`'>≡</button>",
    );
    let server = folder.serve();
    let translator = Translator::at(&folder, &server, "/de/");

    translator.click("document.querySelector('button')");
    translator.sees("document.querySelector('button').id", "used");
    translator.click("button('Translate it')");
    translator.sees(SOURCE, "Open the menu");
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn a_text_in_a_closed_details_element_is_unfolded() {
    let folder = untranslated_page("<details><summary>Note</summary><p>Rye takes longer</details>");
    let server = folder.serve();
    let translator = Translator::at(&folder, &server, "/de/");

    translator.click("button('Start')");
    translator.sees(SOURCE, "Note");
    translator.sees("document.querySelector('details').open", "false");

    translator.types("Hinweis");
    translator.control(ENTER);
    translator.sees(SOURCE, "Rye takes longer");
    translator.sees_uncovered(FIRST);
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn the_next_page_is_the_404_page_only_when_no_other_is_left() {
    let folder = untranslated_page("<p>Welcome");
    folder.write("site/404.html", page("<p>Not found"));
    folder.write("site/shop.html", page("<p>Bread"));
    let server = folder.serve();
    let translator = Translator::at(&folder, &server, "/de/shop.html");

    for (source, next) in [("Bread", "/de/index.html"), ("Welcome", "404.html")] {
        translator.click("button('Start')");
        translator.sees(SOURCE, source);
        translator.types("Fertig");
        translator.control(ENTER);
        translator.click("button('Next page')");
        translator.sees("location.pathname", next);
    }
}
