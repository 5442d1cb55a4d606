//! What an update does in everyday cases.

use super::{rendered, updated};
use crate::message::id;

#[test]
fn a_new_file_lists_shared_text_once_and_leaves_plain_links_out() {
    let a = "<title>A</title><a href=b.html>Cart</a><img src=p.png alt=Pot>";
    let b = "<p>Cart<p data-bob-note=Verb>Book";
    let expected = "\
\"*\":
  text:
    - id: cart
      original: Cart
      text:
a.html:
  export: de/a.html
  lang: de
  title:
    original: A
    text:
  images:
    - id: pot-p-png
      alt:
        original: Pot
        text:
b.html:
  export: de/b.html
  lang: de
  text:
    - id: book
      note: Verb
      original: Book
      text:
";
    assert_eq!(updated("", &[("a.html", a), ("b.html", b)]), expected);
}

#[test]
fn reworded_text_is_marked_and_the_old_translation_returns_with_the_old_text() {
    let old_page = "<p>We ship on Mondays";
    let new_page = "<p>We ship on Mondays only";
    let before = "\
a.html:
  text:
    # ask Sales
    - id: we-ship-on-mondays
      original: We ship on Mondays
      text: Versand montags
";
    let new_id = id::plain("We ship on Mondays only");
    let expected = format!(
        "\
a.html:
  text:
    # ask Sales
    - id: {new_id}
      original: We ship on Mondays only
      text: Versand montags
      review: true
      previous: We ship on Mondays
obsolete:
  - id: we-ship-on-mondays
    page: a.html
    original: We ship on Mondays
    text: Versand montags
"
    );

    let reworded = updated(before, &[("a.html", new_page)]);
    assert_eq!(reworded, expected);
    assert_eq!(rendered(&reworded, "a.html", new_page), new_page);

    let reverted = updated(&reworded, &[("a.html", old_page)]);
    assert_eq!(
        rendered(&reverted, "a.html", old_page),
        "<p>Versand montags"
    );
    assert!(reverted.contains("# ask Sales"), "{reverted}");
    assert!(!reverted.contains("obsolete"), "{reverted}");
}

#[test]
fn a_file_for_the_original_is_joined_into_sentences() {
    let page = "<title>T</title><p>Go <a href=/a.html title=Yes>home</a> now<p>Same";
    let before = "\
a.html:
    title: Titel  # short
    team: docs
    anchors:
        - {id: yes-a-html, href: /de/a.html, hreflang: \"\", title: Ja}
    text:
        - {id: go, text: Geh}
        - {id: home, text: heim}  # not Haus
        - {id: now, text: jetzt}
        - {id: same, text: Same}
";

    let after = updated(before, &[("a.html", page)]);

    assert_eq!(
        rendered(&after, "a.html", page),
        "<title>Titel</title><p>Geh <a href=/de/a.html title=Ja>heim</a> jetzt<p>Same"
    );
    for kept in [
        "text: Geh <a1>heim</a1> jetzt",
        "# short",
        "# not Haus",
        "team: docs",
        "href: /de/a.html",
        "original: Same\n          text:\n",
    ] {
        assert!(after.contains(kept), "{kept} is not in\n{after}");
    }
    assert!(!after.contains("obsolete"), "{after}");
}

#[test]
fn a_page_keeps_its_settings_through_a_rename_and_an_absence() {
    let page = "<p>One<p>Two";
    let before = "\
a.html:
  export: de/ueber.html
  modifications: {remove: [.ad]}
  text: [{id: one, text: Eins}, {id: two, text: Zwei}]
";
    let adopted = updated(before, &[("a.html", page)]);

    let renamed = updated(&adopted, &[("b.html", page)]);
    let settings = "b.html:\n  export: de/ueber.html\n  modifications: {remove: [.ad]}\n";
    assert!(renamed.starts_with(settings), "{renamed}");

    let gone = updated(&renamed, &[("c.html", "<p>Other")]);
    let obsolete_settings = "  - page: b.html\n    data:\n      export: de/ueber.html\n";
    assert!(gone.contains(obsolete_settings), "{gone}");

    let back = updated(&gone, &[("b.html", page)]);
    assert!(
        back.contains("b.html:\n  export: de/ueber.html\n"),
        "{back}"
    );
    assert!(!back.contains("obsolete"), "{back}");
    assert_eq!(rendered(&back, "b.html", page), "<p>Eins<p>Zwei");
}

#[test]
fn pages_that_translate_one_text_differently_go_on_doing_so() {
    let page = "<p>Open";
    let before = "\
a.html: {text: {id: open, text: Offen}}
b.html: {text: {id: open, text: Auf}}
c.html: {text: {id: open, text: Auf}}
";

    let after = updated(
        before,
        &[("a.html", page), ("b.html", page), ("c.html", page)],
    );

    assert_eq!(rendered(&after, "a.html", page), "<p>Offen");
    assert_eq!(rendered(&after, "b.html", page), "<p>Auf");
    assert_eq!(rendered(&after, "c.html", page), "<p>Auf");
    assert_eq!(after.matches("Auf").count(), 1, "{after}");
}

#[test]
fn a_target_that_a_translator_set_follows_a_changed_id() {
    let old_page = "<a href=x.html></a><img src=a.png alt='A pot'>";
    let new_page = "<a href=x.html title=Go></a><img src=a.png alt='A big pot'>";
    let before = "\
a.html:
  anchors: [{id: x-html, href: y.html}]
  images: [{id: a-pot-a-png, source: de.png, alt: Topf}]
";

    let adopted = updated(before, &[("a.html", old_page)]);
    let after = updated(&adopted, &[("a.html", new_page)]);

    assert_eq!(
        rendered(&after, "a.html", new_page),
        "<a href=y.html title=Go></a><img src=de.png alt='A big pot'>"
    );
}

#[test]
fn a_named_message_does_not_silently_take_the_translation_of_equal_words() {
    let page = "<h1>Book</h1><button data-bob-reference=verb>Book</button>";
    let before = "\
a.html:
  text:
    - {id: book, original: Book, text: Buch}
";

    let after = updated(before, &[("a.html", page)]);

    assert_eq!(
        rendered(&after, "a.html", page),
        "<h1>Buch</h1><button data-bob-reference=verb>Book</button>"
    );
}
