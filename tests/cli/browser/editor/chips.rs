//! What a translator is told about links, styles and variables, and how their buttons put them in.

use super::guidance::{FIRST, untranslated_page};
use super::translator::{BACKSPACE, END, ENTER, ESCAPE, HOME, LEFT, SHIFT, Translator};
use super::{GERMAN, is_saved};

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn an_empty_link_is_refused_and_a_footnote_comes_whole() {
    let folder = untranslated_page(
        "<p>Learn about <a href=a.html>retries</a>.<sup><a href=#note>1</a></sup></p>",
    );
    let before = folder.read(GERMAN);
    let server = folder.serve();
    let translator = Translator::at(&folder, &server, "/de/");

    translator.click(FIRST);
    translator.types("Mehr dazu ");
    translator.reads("Still to put in: link “retries” (Ctrl+1) and 1 more");
    translator.control('1');
    translator.types(&format!("{END}."));
    translator.click("button('footnote 1')");
    translator.sees("field.children.length", "3");
    translator.reads("Still empty: link “retries”");
    translator.sees("button('link').matches('.used')", "false");

    translator.control(ENTER);
    translator.reads("Nothing is typed in link “retries”");
    translator.sees("button('Save it empty') === undefined", "true");
    assert_eq!(folder.read(GERMAN), before);

    // The caret has gone into the link. A link that is there already moves to the caret.
    translator.types("x");
    translator.sees("document.querySelector('p a').textContent", "\"x\"");
    translator.types(&format!("{BACKSPACE}{HOME}"));
    translator.control('1');
    translator.types("Hier");
    translator.control(ENTER);
    is_saved(
        &folder,
        GERMAN,
        "<a1>Hier</a1>Mehr dazu .<sup2><a3>1</a3></sup2>",
    );
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn an_empty_style_is_saved_only_on_purpose() {
    let folder = untranslated_page("<p>Come on the 1<sup>st</sup> of May</p>");
    let before = folder.read(GERMAN);
    let server = folder.serve();
    let translator = Translator::at(&folder, &server, "/de/");

    translator.click(FIRST);
    translator.types(&format!("Komm am 1. Mai{ENTER}"));
    translator.reads("This text is one line");
    translator.control('1');
    translator.control(ENTER);
    translator.reads("Nothing is typed in raised “st”");
    assert_eq!(folder.read(GERMAN), before);

    translator.click("button('Save it empty')");
    is_saved(&folder, GERMAN, "Komm am 1. Mai<sup1></sup1>");
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn a_variable_that_the_original_lacks_is_refused_with_advice() {
    let folder = untranslated_page("<p>Hello {name}</p><h1>Sets</h1>");
    let before = folder.read(GERMAN);
    let server = folder.serve();
    let translator = Translator::at(&folder, &server, "/de/");

    translator.click(FIRST);
    translator.types("Hallo {Vorname}");
    translator.reads("{Vorname} looks like a variable");
    translator.reads("A variable keeps its name");
    translator.types(ESCAPE);

    translator.click("document.querySelector('h1')");
    translator.types("Mengen {x}");
    translator.control(ENTER);
    translator.sees("field.ariaInvalid", "true");
    translator.reads("Write it with round brackets");
    assert_eq!(folder.read(GERMAN), before);

    translator.types(&format!("{}(x)", BACKSPACE.repeat(3)));
    translator.control('s');
    is_saved(&folder, GERMAN, "text: Mengen (x)");
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn the_hint_keeps_up_with_typing_that_never_pauses() {
    let folder = untranslated_page("<p>Read <a href=a.html>the terms</a> first.</p>");
    let server = folder.serve();
    let translator = Translator::at(&folder, &server, "/de/");

    translator.click(FIRST);
    translator.types("Lies");
    translator.control(ENTER);
    translator.reads("The translation leaves out link");

    translator.value("setInterval(() => document.execCommand('insertText', false, 'e'), 10)");
    translator.reads("Still to put in: link");
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn enter_tells_a_line_break_from_one_whose_number_starts_alike() {
    let folder = untranslated_page(&format!("<p>Rye{}", "<br>and".repeat(12)));
    let server = folder.serve();
    let translator = Translator::at(&folder, &server, "/de/");

    translator.click(FIRST);
    translator.click("button('line break 12')");
    translator.types(&ENTER.to_string());
    translator.sees(
        "[...field.children].map(chip => chip.dataset.spelling)",
        "[\"<br12/>\",\"<br1/>\"]",
    );
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn code_keys_and_addresses_are_neither_doubled_nor_typed_again() {
    let folder = untranslated_page(
        "<p>Open <code>oven.db</code>, press <span><kbd>Ctrl</kbd>+<kbd>C</kbd></span> \
         or see <a href=a.html>https://example.com/help</a> now</p>",
    );
    folder.configure("code_placeholders: true");
    let server = folder.serve();
    let translator = Translator::at(&folder, &server, "/de/");

    translator.click(FIRST);
    translator.types("Öffne oven.db, drücke Strg+C");
    translator.control('s');
    translator.reads("Typed out, “oven.db” would lose its formatting.");

    translator.click("button('oven.db')");
    translator.control('s');
    translator.reads("The site keeps “Ctrl+C” the same in every language.");

    translator.types(END);
    translator.holds(SHIFT, &LEFT.repeat(6));
    translator.click("button('keys Ctrl+C')");
    translator.types(" oder ");
    translator.click("button('link')");
    translator.control('s');
    is_saved(
        &folder,
        GERMAN,
        "Öffne <code1/>, drücke <span2><kbd3/>+<kbd4/></span2> oder <a5>https://example.com/help</a5>",
    );
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn keys_stay_in_their_order_while_a_right_to_left_sentence_is_typed() {
    const IS_IN_ORDER: &str =
        "((ctrl, c) => ctrl.offsetLeft < c.offsetLeft)(...document.querySelectorAll('kbd'))";
    let folder = untranslated_page(
        "<style>kbd { display: inline-block }</style>\
         <p>Press <span><kbd>Ctrl</kbd>+<kbd>C</kbd></span> now</p>",
    );
    folder.configure("code_placeholders: true\nisolate: true");
    folder.ok("data new he");
    let server = folder.serve();
    let translator = Translator::at(&folder, &server, "/he/");

    translator.click(FIRST);
    translator.types("לחץ ");
    translator.control('1');
    translator.sees("document.querySelector('bdi').dir", "rtl");
    assert_eq!(translator.value(IS_IN_ORDER).unwrap(), true);

    translator.control('s');
    translator.sees("button('Undo').textContent", "לחץ Ctrl+C");
    translator
        .browser
        .open(&format!("http://{}/he/", server.address));
    translator.sees(&format!("{FIRST}.textContent"), "לחץ Ctrl+C");
    assert_eq!(translator.value(IS_IN_ORDER).unwrap(), true);
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn a_word_of_the_translation_is_not_taken_for_code_that_is_spelled_alike() {
    let folder = untranslated_page(
        "<p>Use <code>in</code> within <code>for</code> or hit <button>Go</button> now</p>",
    );
    folder.configure("code_placeholders: true");
    let server = folder.serve();
    let translator = Translator::at(&folder, &server, "/de/");

    translator.click("document.querySelector('code')");
    translator.types("Nimm in for");
    translator.control('2');
    translator.types(" nur ");
    translator.control('1');

    // A button's words are translated by themselves.
    translator.control('s');
    translator.reads("The translation leaves out Go.");
    translator.sees(
        "editor.querySelector('.feedback').textContent.includes('keeps')",
        "false",
    );

    translator.control('3');
    translator.control('s');
    is_saved(&folder, GERMAN, "Nimm in <code2/> nur <code1/><button3/>");
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn a_carried_translation_is_not_approved_until_its_unknown_link_is_placed() {
    let folder = untranslated_page(
        "<p>Before you order, read <a href=t>terms</a> or <a href=m>maps</a></p>",
    );
    let source = "Before you order, read <a1>terms</a1> or <a2>maps</a2>";
    folder.answer(GERMAN, source, "<a2>Karten</a2> oder <a1>AGB</a1>.");
    folder.replace(
        "site/index.html",
        "<a href=t>terms</a>",
        "<a href=m>maps</a>",
    );
    folder.replace(
        "site/index.html",
        "or <a href=m>maps</a>",
        "or <a href=p>tips</a>",
    );
    folder.ok("data update");
    let before = folder.read(GERMAN);
    let server = folder.serve();
    let translator = Translator::at(&folder, &server, "/de/");

    translator.click(FIRST);
    translator.reads("Still to put in: link 2 “tips”");
    translator.control(ENTER);
    translator.reads("The translation leaves out link 2 “tips”");
    assert_eq!(folder.read(GERMAN), before);

    translator.types(END);
    translator.control('2');
    translator.types("Tipps");
    translator.control(ENTER);
    is_saved(&folder, GERMAN, "<a1>Karten</a1> oder AGB.<a2>Tipps</a2>");
}
