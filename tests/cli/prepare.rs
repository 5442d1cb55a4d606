//! `bob template prepare`: the data file that it writes, and what it keeps of an earlier one.

use crate::harness::*;

#[test]
fn the_data_file_has_bobs_layout() {
    let page = "<html lang=de><title>Shop</title><meta name=description content='Pots: all'><img src=pot.png alt=Pot>\
                <a href=/cart.html data-bob-note='A verb'>Add to cart</a>";
    let folder = Folder::with(&[
        ("src/shop/index.HTM", page),
        ("src/.git/a.html", "x"),
        ("src/node_modules/a.html", "x"),
    ]);

    folder.ok(PREPARE);

    let expected = "\
shop/index.HTM:
  export: de/shop/index.HTM
  lang: de
  title: Shop
  meta:
    description: \"Pots: all\"
  images:
    - id: pot-pot-png
      source: pot.png
      alt: Pot
      title: \"\"
  anchors:
    - id: cart-html
      note: A verb
      href: /cart.html
      hreflang: \"\"
      title: \"\"
  text:
    - id: add-to-cart
      note: A verb
      text: Add to cart
";
    let data = folder.read("tpl/data.yaml");
    let below_the_header = data.splitn(3, '\n').nth(2);
    assert_eq!(below_the_header, Some(expected));
}

#[test]
fn a_second_run_touches_nothing_and_passes_over_its_own_output() {
    let folder = Folder::with(&[("a.html", "<p>Hi")]);

    folder.ok("template prepare -i . -o tpl");
    let printed = folder.ok("template prepare -i . -o tpl");
    assert_has(
        &printed.stdout,
        &["Prepared 1 page", "0 files written, 2 unchanged"],
    );

    folder.fails("template prepare -i . -o .", &["would overwrite the pages"]);
}

#[test]
fn export_and_modifications_carry_over_and_a_changed_page_needs_no_backup() {
    let folder = Folder::with(&[("src/a.html", "<title>Old</title><p>Hi")]);
    folder.ok(PREPARE);
    folder.replace(
        "tpl/data.yaml",
        "export: en/a.html",
        "export: start.html\n  modifications: {remove: [.ad]}",
    );
    folder.write("src/a.html", "<title>New</title><p>Hello");

    folder.ok(PREPARE);

    assert_has(
        &folder.read("tpl/data.yaml"),
        &[
            "export: start.html",
            "title: New",
            "  modifications:\n    remove:\n      - .ad\n",
        ],
    );
    assert!(!folder.has("tpl/data.yaml.bak"));
}

#[test]
fn any_other_edit_is_backed_up_and_never_over_an_older_backup() {
    let folder = Folder::with(&[("src/a.html", "<p>Hi")]);
    folder.ok(PREPARE);
    let cases = [
        ("text: Hi!", "data.yaml.bak"),
        ("text: Hi  # why", "data.yaml.2.bak"),
        ("text: [", "data.yaml.3.bak"),
    ];

    for (edit, backup) in cases {
        folder.replace("tpl/data.yaml", "text: Hi", edit);

        folder.warns(PREPARE, &[backup]);

        assert_has(&folder.read(&format!("tpl/{backup}")), &[edit]);
    }
}

#[test]
fn the_language_is_the_flag_or_else_the_most_common() {
    let folder = Folder::with(&[
        ("src/a.html", "<html lang=fr>"),
        ("src/b.html", "<html lang=de>"),
        ("src/c.html", "<html lang=de>"),
    ]);

    folder.ok(PREPARE);
    assert_eq!(
        folder.yaml("tpl/data.yaml")["a.html"]["export"],
        "de/a.html"
    );

    folder.ok(&format!("{PREPARE} --lang it"));
    assert_eq!(
        folder.yaml("tpl/data.yaml")["a.html"]["export"],
        "it/a.html"
    );
}

#[test]
fn one_reference_for_two_texts_is_an_error_that_names_both() {
    let folder = Folder::with(&[
        (
            "src/a.html",
            "<p data-bob-reference=x>One\n<p data-bob-reference=x>Two",
        ),
        ("src/b.html", "<p>Fine"),
    ]);

    folder.fails(PREPARE, &["two different texts", "a.html:1", "a.html:2"]);

    assert!(folder.has("tpl/b.html"));
    assert!(!folder.has("tpl/a.html"));
}

#[test]
fn the_result_does_not_depend_on_the_number_of_threads() {
    let folder = Folder::with(&[]);
    for page in 0..60 {
        folder.write(
            &format!("src/{page}.html"),
            windows_1252(&format!("<p>Café {page}")),
        );
    }

    let prepare_with = |threads: &str| -> Printed {
        let mut command = folder.command(&format!("template prepare -i src -o t{threads}"));
        expect_exit(command.env("RAYON_NUM_THREADS", threads), 0)
    };

    let one = prepare_with("1");
    let many = prepare_with("7");

    assert_has(
        &one.stderr,
        &["read it as windows-1252", "and 55 more like this"],
    );
    assert_eq!(one.stderr, many.stderr);
    assert_eq!(folder.files("t1"), folder.files("t7"));
}
