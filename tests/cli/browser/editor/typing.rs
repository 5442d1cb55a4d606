//! Keys and clicks in the field, where browsers differ most. Each case runs in two.

use super::guidance::{FIRST, untranslated_page};
use super::translator::{
    BACKSPACE, CONTROL, DELETE, END, ENTER, HOME, LEFT, RIGHT, SHIFT, Translator,
};
use super::{GERMAN, is_saved};
use crate::browser::Browser;
use crate::harness::*;

const SENTENCE: &str = "<p><b>Fast</b>: many <a href=a.html>jobs</a><br>a second</p>";

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn keys_and_clicks_edit_text_and_placeholders_in_chromium() {
    run_cases(Browser::start);
}

#[test]
#[ignore = "needs Firefox"]
fn keys_and_clicks_edit_text_and_placeholders_in_firefox() {
    run_cases(Browser::firefox);
}

fn run_cases(start: fn(&Folder) -> Browser) {
    let folder = untranslated_page(SENTENCE);
    folder.ok("data new ar");
    let server = folder.serve();
    let translator = Translator::in_browser(start(&folder), &server, "/de/");
    translator.click(FIRST);

    for case in [
        characters_and_words_are_deleted,
        a_selection_is_typed_over,
        a_chip_is_deleted_alone_and_its_pair_is_mended,
        an_arrow_passes_a_chip_in_one_step,
        home_and_end_reach_past_the_outer_chips,
        home_and_end_stay_on_their_line,
        a_word_ends_at_a_chip,
        undo_takes_back_one_kind_of_edit_at_a_time,
        enter_puts_in_the_breaks_of_the_original,
        a_stray_click_leaves_the_typing_in_the_field,
        a_click_in_the_margin_goes_before_the_first_chip,
        a_long_text_scrolls_in_the_field_below_its_original,
    ] {
        case(&translator);
        translator.click("button('Discard changes')");
        field_has(&translator, "");
    }

    a_sentence_is_saved_and_the_state_follows(&translator, &folder);

    let arabic = format!("http://{}/ar/", server.address);
    translator.browser.open(&arabic);
    arrows_follow_the_direction(&translator);
}

/// Waits until the field holds exactly this text, with its chips spelled as in a language file.
#[track_caller]
fn field_has(translator: &Translator, expected: &str) {
    let spelling = "[...field.childNodes].map(node => node.data ?? node.dataset.spelling).join('')";
    translator.sees(&format!("[{spelling}]"), &format!("[\"{expected}\"]"));
}

fn characters_and_words_are_deleted(translator: &Translator) {
    translator.types(&format!("eins zwei dreix{BACKSPACE}{HOME}{DELETE}E{END}"));
    field_has(translator, "Eins zwei drei");

    translator.holds(CONTROL, BACKSPACE);
    field_has(translator, "Eins zwei ");

    // At either end of the field there is nothing more to delete.
    translator.types(&format!("{DELETE}{HOME}{BACKSPACE}x{END}"));
    field_has(translator, "xEins zwei ");

    // A vowel sign goes without its letter, and a character of two code units goes whole.
    translator.types(&format!("कि{BACKSPACE}𠮷{BACKSPACE}"));
    field_has(translator, "xEins zwei क");
}

fn a_selection_is_typed_over(translator: &Translator) {
    translator.types("eins zwei");
    translator.holds(SHIFT, &LEFT.repeat(4));
    translator.types("drei");
    field_has(translator, "eins drei");

    translator.control('1');
    translator.control('a');
    translator.types("n");
    field_has(translator, "n");

    translator.control('z');
    field_has(translator, "eins drei<b1></b1>");
}

fn a_chip_is_deleted_alone_and_its_pair_is_mended(translator: &Translator) {
    translator.types("Sehr");
    translator.control('1');
    translator.types(&format!("flott{END}{BACKSPACE}"));
    field_has(translator, "Sehr<b1>flott");
    translator.sees("button('bold').matches('.used')", "false");

    translator.control('1');
    field_has(translator, "Sehr<b1>flott</b1>");
    translator.sees("button('bold').matches('.used')", "true");

    translator.types(LEFT);
    translator.holds(CONTROL, BACKSPACE);
    field_has(translator, "Sehr<b1></b1>");
}

fn an_arrow_passes_a_chip_in_one_step(translator: &Translator) {
    translator.control('1');
    translator.types(&format!("a{RIGHT}b{}c", LEFT.repeat(4)));
    field_has(translator, "c<b1>a</b1>b");

    translator.types(END);
    translator.holds(SHIFT, &format!("{}{RIGHT}", LEFT.repeat(3)));
    translator.sees(
        "[...field.children].map(chip => chip.matches('.selected'))",
        "[false,true]",
    );
    translator.types(BACKSPACE);
    field_has(translator, "c<b1>a");
}

fn home_and_end_reach_past_the_outer_chips(translator: &Translator) {
    translator.control('1');
    translator.types(&format!("b{END}c{HOME}a"));
    field_has(translator, "a<b1>b</b1>c");

    translator.types(&format!("{BACKSPACE}{END}"));
    translator.holds(SHIFT, HOME);
    translator.types("d");
    field_has(translator, "d");
}

fn home_and_end_stay_on_their_line(translator: &Translator) {
    // The field is made so narrow that the chip has to go on a line of its own.
    translator.value("field.style.width = '160px'");
    translator.types(&format!("Wohnmobile{ENTER}"));
    translator.sees("field.lastChild.offsetTop > field.offsetTop + 20", "true");

    translator.holds(CONTROL, HOME);
    translator.types(&format!("{END}n"));
    field_has(translator, "Wohnmobilen<br3/>");

    translator.holds(CONTROL, END);
    translator.types(&format!("{HOME}!"));
    field_has(translator, "Wohnmobilen!<br3/>");
    translator.value("field.style.width = ''");
}

fn a_word_ends_at_a_chip(translator: &Translator) {
    translator.types("sehr ");
    translator.control('1');
    translator.types(&format!("flott{END} da{}", LEFT.repeat(6)));

    translator.holds(CONTROL, RIGHT);
    translator.types("e");
    translator.holds(CONTROL, LEFT);
    translator.types("zu ");
    field_has(translator, "sehr <b1>zu flotte</b1> da");
}

fn undo_takes_back_one_kind_of_edit_at_a_time(translator: &Translator) {
    translator.types("eins zwei");
    translator.holds(CONTROL, BACKSPACE);
    translator.types(&format!("3{HOME}0"));
    field_has(translator, "0eins 3");

    for earlier in ["eins 3", "eins ", "eins zwei"] {
        translator.control('z');
        field_has(translator, earlier);
    }

    translator.control('y');
    field_has(translator, "eins ");
}

fn enter_puts_in_the_breaks_of_the_original(translator: &Translator) {
    translator.types(&format!("a{ENTER}b{ENTER}"));
    field_has(translator, "a<br3/>b");
    translator.reads("no more line breaks");
}

fn a_stray_click_leaves_the_typing_in_the_field(translator: &Translator) {
    translator.types(&format!("ac{LEFT}"));
    translator.click("editor.querySelector('.card h2')");
    translator.types("b");
    field_has(translator, "abc");
}

fn a_click_in_the_margin_goes_before_the_first_chip(translator: &Translator) {
    translator.control('1');
    translator.types("b");

    let chip = "field.firstChild.getBoundingClientRect()";
    let margin = format!("[{chip}.left - 7, {chip}.top + 8].map(Math.round)");
    translator.click_at(&translator.value(&margin).unwrap());
    translator.types("a");
    field_has(translator, "a<b1>b</b1>");
}

fn a_long_text_scrolls_in_the_field_below_its_original(translator: &Translator) {
    const IS_AT_END: &str = "field.scrollTop > 0 && \
        field.scrollHeight - field.scrollTop - field.clientHeight < 12";

    let words = "'Ein sehr langer Satz. '.repeat(150)";
    translator.value(&format!(
        "field.textContent = {words}, field.dispatchEvent(new Event('input'))"
    ));
    translator.holds(CONTROL, END);
    translator.control('1');
    translator.sees(IS_AT_END, "true");
    translator.reads("Still to put in: link");
    for part in [".source", ".chips", ".feedback", ".primary"] {
        translator.sees_uncovered(&format!("editor.querySelector('{part}')"));
    }

    // The field stays scrolled when the card is put in its place again.
    translator.value("dispatchEvent(new Event('resize'))");
    assert_eq!(translator.value(IS_AT_END).unwrap(), true);

    translator.holds(CONTROL, HOME);
    translator.sees("[field.scrollTop]", "[0]");
}

fn a_sentence_is_saved_and_the_state_follows(translator: &Translator, folder: &Folder) {
    const BADGE: &str = "editor.querySelector('.badge').textContent";

    translator.control('b');
    translator.types(&format!("Schnell{RIGHT}: viele "));
    translator.click("button('link')");
    translator.types(&format!("Aufträge{END}{ENTER}"));
    translator.sees(&format!("{FIRST}.innerText"), "Schnell: viele Aufträge");

    translator.control('s');
    is_saved(
        folder,
        GERMAN,
        "<b1>Schnell</b1>: viele <a2>Aufträge</a2><br3/>",
    );
    translator.sees(BADGE, "Done");

    translator.types("!");
    translator.sees(BADGE, "Not saved");
    translator.types(BACKSPACE);
    translator.sees(BADGE, "Done");
}

fn arrows_follow_the_direction(translator: &Translator) {
    translator.sees("field.dir + (editor.activeElement == field)", "rtltrue");

    translator.control('1');
    translator.types(&format!("س{LEFT}ع{}ك", RIGHT.repeat(4)));
    field_has(translator, "ك<b1>س</b1>ع");
}
