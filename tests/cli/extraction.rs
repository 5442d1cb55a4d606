//! What the settings for extraction change in the language files and in the built pages.

use serde_yaml::Value;

use crate::harness::*;

const ALL_SETTINGS: &str =
    "skip_numbers: true\ncode_placeholders: true\nstructured_data: true\nisolate: true\n";

/// The texts that a language file asks for, sorted and each once.
fn listed(folder: &Folder, language: &str) -> Vec<String> {
    fn collect(value: &Value, originals: &mut Vec<String>) {
        if let Some(original) = value["original"].as_str() {
            originals.push(original.to_owned());
        } else if let Some(items) = value.as_sequence() {
            for item in items {
                collect(item, originals);
            }
        } else if let Some(members) = value.as_mapping() {
            for (_, member) in members.iter().filter(|(key, _)| *key != "obsolete") {
                collect(member, originals);
            }
        }
    }

    let mut originals = Vec::new();
    collect(
        &folder.yaml(&format!("languages/{language}.yaml")),
        &mut originals,
    );
    originals.sort();
    originals.dedup();
    originals
}

/// Types the translations, builds the site, and returns the translated page.
#[track_caller]
fn built(folder: &Folder, language: &str, answers: &[(&str, &str)]) -> String {
    for (source, translation) in answers {
        folder.answer(&format!("languages/{language}.yaml"), source, translation);
    }
    folder.exits(0, "build");
    folder.read(&format!("dist/{language}/index.html"))
}

fn json_ld(json: &str) -> String {
    format!("<script type=\"application/ld+json\">{json}</script>")
}

#[test]
fn text_without_a_letter_is_not_listed() {
    let page = r#"<title>404</title><meta name=description content="1-2"><p>61<p>$3.50<p>3 <b>mugs</b>
        <p>1 <button>Go</button> 2<p data-bob-reference=price>9.99</p><select><option>7</select>
        <input placeholder=0><img src=a.png alt=12><a href=b.html title=2>2</a><p>五"#;

    let folder =
        Folder::project("skip_numbers: true", &[("index.html", page)]).with_languages("de");
    assert_eq!(
        listed(&folder, "de"),
        ["3 <b1>mugs</b1>", "9.99", "Go", "五"]
    );

    let answers = [
        ("3 <b1>mugs</b1>", "3 <b1>Becher</b1>"),
        ("9.99", "9,99"),
        ("Go", "Los"),
        ("五", "V"),
    ];
    assert_has(
        &built(&folder, "de", &answers),
        &["<p>61<p>$3.50", "9,99", "1 <button>Los"],
    );
    folder.ok("build --strict");

    assert!(
        listed(
            &Folder::project("", &[("index.html", page)]).with_languages("de"),
            "de"
        )
        .contains(&"61".to_owned())
    );
}

#[test]
fn code_in_a_sentence_is_one_placeholder_with_its_text_in_the_note() {
    let page = "<p data-bob-note=Polite.>Call <code title=Function><b>f</b>(a &lt;\n b)</code> or hit \
        <kbd translate=yes>Ctrl</kbd>.<p><code>alone</code>";
    let source = "Call <code1/> or hit <kbd2>Ctrl</kbd2>.";

    let folder =
        Folder::project("code_placeholders: true", &[("index.html", page)]).with_languages("de");

    assert_eq!(listed(&folder, "de"), [source, "Function"]);
    assert_has(
        &folder.read("languages/de.yaml"),
        &["Polite. <code1/> is `f(a < b)`."],
    );
    let answers = [
        (source, "<kbd2>Strg</kbd2> oder <code1/>."),
        ("Function", "Funktion"),
    ];
    assert_has(
        &built(&folder, "de", &answers),
        &["Strg</kbd> oder <code title=Funktion><b>f</b>(a &lt;\n b)</code>."],
    );
}

#[test]
fn turning_the_settings_on_and_off_loses_no_translation() {
    let page = "<p>Call <code><b>f</b>()</code> <i>now</i><p>Hit <kbd>Ctrl</kbd><p>3.50\
        <p>See <code>a</code><p>See <code>b</code>";
    let folder = Folder::project("", &[("index.html", page)]).with_languages("de");
    let before = built(
        &folder,
        "de",
        &[
            (
                "Call <code1><b2>f</b2>()</code1> <i3>now</i3>",
                "<i3>Nun</i3> <code1><b2>f</b2>()</code1> rufen",
            ),
            ("Hit <kbd1>Ctrl</kbd1>", "Nimm <kbd1>Strg</kbd1>"),
            ("3.50", "3,50"),
            ("See <code1>a</code1>", "Siehe den <code1>a</code1>"),
            ("See <code1>b</code1>", "Siehe die <code1>b</code1>"),
        ],
    );

    folder.configure(ALL_SETTINGS);
    folder.exits(0, "data update");

    let data = folder.read("languages/de.yaml");
    assert_has(
        &data,
        &[
            "Nimm <kbd1/>",
            "Nimm <kbd1>Strg</kbd1>",
            "3,50",
            "Siehe die <code1>b",
        ],
    );
    assert_eq!(data.matches("review: true").count(), 2, "{data}");
    assert_has(
        &built(&folder, "de", &[]),
        &[
            "<i>Nun</i> <code><b>f</b>()</code> rufen",
            "Hit <kbd>",
            "See <code>b",
        ],
    );

    folder.configure("");
    folder.exits(0, "data update");
    assert_eq!(built(&folder, "de", &[]), before);
}

#[test]
fn the_prose_of_structured_data_is_offered_and_nothing_else() {
    let json = r#"{"@context": {"headline": "schema:headline"}, "@graph": [
        {"name": "Big mug", "@type": ["Product"], "sku": "MUG-L", "description": "Holds \"a\" litre",
         "keywords": ["clay", "https://kiln.example/tag"], "brand": {"@type": "Brand", "name": "Kiln"},
         "releaseDate": "2031-03-04T10:00Z", "review": {"reviewBody": "Sturdy", "author": {"name": "Ann"}}},
        {"@type": "Person", "name": "Bea"}, {"@type": "FinancialService", "name": "Bank"},
        {"@type": "ListItem", "item": {"@id": "/shop", "name": "Shop"}}]}"#;
    let metas = r#"<meta itemprop=name content=Home><meta itemprop=datePublished content=2031-03-04T10:00Z>
        <div itemscope itemtype="https://schema.org/Person"><meta itemprop=name content=Cy></div>
        <script type="application/ld+json" translate=no>{"headline": "Kept"}</script>"#;
    let page = json_ld(json) + metas;

    let folder =
        Folder::project("structured_data: true", &[("index.html", &page)]).with_languages("de");

    assert_eq!(
        listed(&folder, "de"),
        [
            "Big mug",
            "Holds \"a\" litre",
            "Home",
            "Shop",
            "Sturdy",
            "clay"
        ]
    );
    let expected = page
        .replace("Big mug", r#"\"Pott\" \u003c/script>"#)
        .replace("=Home", "=Start");
    assert_eq!(
        built(
            &folder,
            "de",
            &[("Big mug", "\"Pott\" </script>"), ("Home", "Start")]
        ),
        expected
    );
}

#[test]
fn invalid_json_ld_is_reported_only_when_it_is_to_be_translated() {
    let folder =
        Folder::project("", &[("index.html", &json_ld("{headline}"))]).with_languages("de");
    folder.ok("build --strict");

    folder.configure("structured_data: true");
    folder.warns("build", &["this JSON-LD stays as it is", "index.html:1"]);
}

#[test]
fn without_the_setting_structured_data_takes_the_translation_of_equal_text() {
    let json =
        r#"{"headline": "Raw glaze", "description": "Only here", "author": {"name": "Ash"}}"#;
    let page =
        json_ld(json) + "<meta itemprop=name content='Raw glaze'><h1>Raw <i>glaze</i></h1><p>Ash";
    let folder = Folder::project("", &[("index.html", &page)]).with_languages("de");
    assert_eq!(listed(&folder, "de"), ["Ash", "Raw <i1>glaze</i1>"]);

    let html = built(
        &folder,
        "de",
        &[
            ("Raw <i1>glaze</i1>", "<i1>Glasur</i1> </script>"),
            ("Ash", "Asche"),
        ],
    );

    assert_has(
        &html,
        &[
            r#"{"headline": "Glasur \u003c/script>", "description": "Only here", "author": {"name": "Ash"}}"#,
            "content='Glasur &lt;/script&gt;'",
        ],
    );
    folder.ok("build --strict");
}

#[test]
fn a_template_renders_as_its_page_builds_under_all_settings() {
    let page = format!(
        "<html lang=en><meta charset=utf-8>{}<meta itemprop=keywords content=clay><h1>Glaze</h1>\
        <p>Glaze?<p>61<img alt=7><p>Call <code><b>f</b>()</code> <i>now</i><p>1 <button>Go</button> 2",
        json_ld(r#"{"headline": "Glaze", "caption": "Glaze!", "description": "Shiny"}"#)
    );
    let folder = Folder::project(ALL_SETTINGS, &[("index.html", &page)]).with_languages("en-XA");
    folder.ok("build --strict");
    folder.ok("template prepare --input site --output tpl");

    // The template alone must be enough.
    folder.configure("");
    folder.ok("html generate --input tpl --output out --data-files languages --strict");

    let generated = folder.read("out/en-XA/index.html");
    assert_eq!(generated, folder.read("dist/en-XA/index.html"));
    assert_lacks(&generated, &["Glaze", "Shiny", "clay", "data-attributes"]);
}

#[test]
fn what_keeps_its_direction_is_isolated() {
    let cases = [
        (
            "<p>3 are left!</p>",
            r#"<p><bdi dir="ltr" lang="en">3 are left!</bdi></p>"#,
        ),
        (
            "<p>+1 555</p><p>3.50</p>",
            r#"<p><bdi dir="ltr">+1 555</bdi></p><p>3.50</p>"#,
        ),
        (
            "<pre><code>f();</code></pre>",
            r#"<pre dir="ltr"><code>f();</code></pre>"#,
        ),
        ("<pre>a  b</pre>", r#"<pre dir="ltr" lang="en">a  b</pre>"#),
        (
            "<p>Use <code>f()</code></p>",
            r#"<p>جرب <code dir="ltr">f()</code></p>"#,
        ),
        (
            "<p><span><kbd>Ctrl</kbd><span>+</span><kbd>C</kbd></span></p>",
            r#"<p><span dir="ltr"><kbd>Ctrl</kbd><span>+</span><kbd>C</kbd></span></p>"#,
        ),
        (
            "<p><kbd>Ctrl</kbd>&nbsp;&plus; <kbd>Alt</kbd><kbd>C</kbd>, <kbd>Q</kbd></p>",
            r#"<p><kbd>Ctrl</kbd>&nbsp;&plus; <kbd>Alt</kbd><kbd>C</kbd>, <kbd dir="ltr">Q</kbd></p>"#,
        ),
        (
            "<p><kbd>Y</kbd><br><kbd>N</kbd></p>",
            r#"<p><kbd dir="ltr">Y</kbd><br><kbd dir="ltr">N</kbd></p>"#,
        ),
        (
            "<p><kbd><kbd>Alt</kbd>+<kbd>C</kbd></kbd></p>",
            r#"<p><kbd dir="ltr"><kbd>Alt</kbd>+<kbd>C</kbd></kbd></p>"#,
        ),
        (
            "<p translate=no>C++ <b translate=yes>Mugs</b></p>",
            r#"<p translate=no dir="ltr">C++ <b translate=yes><bdi dir="rtl" lang="ar">أكواب</bdi></b></p>"#,
        ),
        (
            "<p>Hit <button>Mugs</button>!</p>",
            r#"<p><bdi dir="ltr" lang="en">Hit <button><bdi dir="rtl" lang="ar">أكواب</bdi></button>!</bdi></p>"#,
        ),
        (
            "<p lang=fr>Oui!</p>",
            r#"<p lang=fr><bdi dir="ltr">Oui!</bdi></p>"#,
        ),
        (
            "<p lang=he>כן!</p>",
            r#"<p lang=he><bdi dir="rtl">כן!</bdi></p>"#,
        ),
        (
            "<p dir=rtl>Odd!</p>",
            r#"<p dir=rtl><span lang="en">Odd!</span></p>"#,
        ),
        (
            "<input placeholder=Find…>",
            "<input placeholder=&#x2066;Find…&#x2069;>",
        ),
        // No wrapper is allowed in these places.
        (
            "<template>Row<tr></tr></template>",
            "<template>Row<tr></tr></template>",
        ),
        (
            "<title>Kiln!</title>",
            r#"<title dir="ltr" lang="en">Kiln!</title>"#,
        ),
        (
            "<select><option>Red!</select>",
            r#"<select><option dir="ltr" lang="en">Red!</select>"#,
        ),
        (
            "<textarea>Hi!</textarea>",
            r#"<textarea dir="ltr" lang="en">Hi!</textarea>"#,
        ),
        (
            "<svg><text>Up!</text></svg>",
            r#"<svg><text direction="ltr" lang="en">Up!</text></svg>"#,
        ),
        (
            "<p><ruby>Tea<rt>tee</rt></ruby></p>",
            r#"<p><ruby dir="ltr" lang="en">Tea<rt>tee</rt></ruby></p>"#,
        ),
        (
            "<p>{% if a %}Yes{% endif %}</p>",
            r#"<p dir="ltr" lang="en">{% if a %}Yes{% endif %}</p>"#,
        ),
    ];
    let page = format!(
        "<html lang=en><meta charset=utf-8>{}",
        cases.map(|case| case.0).concat()
    );
    let folder = Folder::project(ALL_SETTINGS, &[("index.html", &page)]).with_languages("ar de");

    let answers = [("Mugs", "أكواب"), ("Use <code1/>", "جرب <code1/>")];
    assert_has(&built(&folder, "ar", &answers), &cases.map(|case| case.1));
    assert_eq!(
        folder.read("dist/de/index.html"),
        page.replace("lang=en", "lang=de")
    );

    folder.configure("skip_numbers: true\ncode_placeholders: true");
    assert_lacks(&built(&folder, "ar", &[]), &["ltr", "bdi"]);
}

#[test]
fn a_page_without_a_language_is_isolated_as_the_sites_source() {
    let folder = Folder::project(
        "isolate: true\nsource_language: ar",
        &[("index.html", "<p>نعم!</p>")],
    )
    .with_languages("en he");

    assert_has(
        &built(&folder, "en", &[]),
        &[r#"<bdi dir="rtl" lang="ar">نعم!</bdi>"#],
    );
    assert_lacks(&folder.read("dist/he/index.html"), &["bdi"]);
}

#[test]
fn a_translation_may_leave_out_ruby_but_no_other_markup() {
    let page = "<html lang=ja><p>この<ruby>茶碗<rp>(</rp><rt><i>ちゃ</i>わん</rt></ruby>は青い。<p>お<b>茶</b>";
    let folder = Folder::project("", &[("index.html", page)]).with_languages("en");
    let ruby = "この<ruby1>茶碗<rp2>(</rp2><rt3><i4>ちゃ</i4>わん</rt3></ruby1>は青い。";

    let html = built(
        &folder,
        "en",
        &[
            (ruby, "This bowl is blue."),
            ("お<b1>茶</b1>", "<b1>Tea</b1>"),
        ],
    );
    assert_has(&html, &["<p>This bowl is blue.<p>"]);
    folder.ok("build --strict");

    folder.answer("languages/en.yaml", "お<b1>茶</b1>", "Tea");
    folder.warns("build", &["leaves out <b1>"]);
}

#[test]
fn a_translated_option_sends_its_source_value() {
    let page = "<select><option> Sky\n \"&amp;\" sea <option value=r>Red<option selected>Red<option>Tan</select>";
    let folder = Folder::project("", &[("index.html", page)]).with_languages("de");

    let html = built(
        &folder,
        "de",
        &[(r#"Sky "&" sea"#, "Himmel"), ("Red", "Rot")],
    );

    assert_eq!(
        html,
        "<select><option value=\"Sky &quot;&amp;&quot; sea\"> Himmel <option value=r>Rot\
        <option selected value=\"Red\">Rot<option>Tan</select>"
    );
}

#[test]
fn a_replaced_image_leaves_no_way_to_the_old_one() {
    let page = r#"<picture><source srcset="tag.webp"><img alt=Sale src=tag.png srcset="tag2.png 2x"/></picture>
<img alt=Sale sizes=9vw src=tag.png data-src="tag2.png" data-srcset="tag2.png 2x">
<picture><source srcset="tag.webp"><img src=tag2.png srcset="tag.png 2x"></picture>"#;
    let folder = Folder::with(&[
        ("site/index.html", page),
        ("site/tag.png", "x"),
        ("site/tag2.png", "x"),
        ("site/tag.webp", "x"),
        ("site/german.png", "x"),
        (
            "languages/de.yaml",
            "index.html: {images: [{id: sale-tag-png, alt: Angebot, source: german.png}]}",
        ),
    ]);
    folder.configure("");

    assert_eq!(
        built(&folder, "de", &[]),
        r#"<picture><img alt=Angebot src=../german.png /></picture>
<img alt=Angebot src=../german.png data-src="../german.png">
<picture><source srcset="../tag.webp"><img src=../tag2.png srcset="../tag.png 2x"></picture>"#
    );
    assert_eq!(folder.read("dist/index.html"), page);
}

#[test]
fn skip_keeps_icon_names_and_signatures_from_translators() {
    let page = r##"<p>Tap <i class=material-icons>home</i> to leave<p><a href="#"><i class=material-icons>menu</i></a>
        <p class=notranslate>Kiln Ltd<dl><dt class=sig><em>class </em>Path(name)<dd>A path</dl>
        <h1>Care<a class=headerlink href="#care" title=Permalink>¶</a></h1>"##;
    let folder = Folder::project(
        "skip: [.notranslate, .material-icons, .sig, .headerlink]",
        &[("index.html", page)],
    )
    .with_languages("de");

    assert_eq!(
        listed(&folder, "de"),
        ["A path", "Care", "Tap <i1/> to leave"]
    );
    assert_has(
        &built(&folder, "de", &[("Tap <i1/> to leave", "Mit <i1/> gehen")]),
        &["Mit <i class=material-icons>home</i> gehen"],
    );
}

const NAMED_SUBMIT: &str = r#"<input type="submit" name="subscribe" value="Join the list">"#;
const LEFT_AS_IT_IS: &str = "untranslated, as";

#[test]
fn every_command_says_that_the_label_of_a_named_submit_button_stays() {
    let page = format!("<html lang=en><form>\n{NAMED_SUBMIT}</form>");
    let folder = Folder::with(&[("site/index.html", &page)]);
    // The second build takes the page from its cache.
    let commands = [
        "init site de",
        "data new fr",
        "data update",
        "data check",
        "build --strict",
        "build --strict",
        "template prepare",
    ];

    for command in commands {
        let printed = folder.ok(command);
        assert_has(
            &printed.stderr,
            &[
                "the label \"Join the list\" stays untranslated",
                "index.html:2",
                r#"<button type="submit" name="subscribe" value="Join the list">Join the list</button>"#,
            ],
        );
    }
    assert_has(&folder.read("dist/de/index.html"), &[NAMED_SUBMIT]);
}

#[test]
fn the_markup_that_the_notes_suggest_is_translated_and_sends_the_same_value() {
    let page = "<button type=submit name=a value=Join>Join</button>\
        <datalist><option value=Blue>Blue</option></datalist>";
    let folder = Folder::project("", &[("index.html", page)]).with_languages("de");

    let german = built(&folder, "de", &[("Join", "Mitmachen"), ("Blue", "Blau")]);

    assert_has(&german, &["value=Join>Mitmachen<", "value=Blue>Blau<"]);
    assert_lacks(&folder.ok("data check").stderr, &[LEFT_AS_IT_IS]);
}

#[test]
fn prefilled_fields_and_suggestions_are_noted_too() {
    let page = "<input name=q value='Search here'><input type=SEARCH value=Mugs>\
        <datalist><option value=Blue><option value=Green></datalist>";
    let folder = Folder::project("", &[("index.html", page)]).with_languages("de");

    let printed = folder.ok("data check").stderr;

    assert_has(
        &printed,
        &[
            "the text \"Search here\" stays",
            "the text \"Mugs\" stays",
            "suggestions such as \"Blue\" stay",
        ],
    );
    assert_eq!(printed.matches(LEFT_AS_IT_IS).count(), 3);
}

#[test]
fn a_form_value_that_is_offered_excluded_unseen_or_no_prose_gets_no_note() {
    let under_no = format!("<form translate=no>{NAMED_SUBMIT}</form>");
    let cases = [
        ("", under_no.as_str()),
        ("skip: input", NAMED_SUBMIT),
        ("attributes: ['[type=submit]=value']", NAMED_SUBMIT),
        ("", "<input type=submit value=Send>"),
        ("", "<input type=submit name=go>"),
        ("", "<input type=hidden name=a value=Yes>"),
        ("", "<input type=radio name=a value=Yes>"),
        ("", "<input name=amount value=12>"),
        ("", "<input name=q value='{{ query }}'>"),
        ("", "<input readonly value=https://kiln.example/>"),
        ("", "<select><option value=blue></select>"),
    ];

    for (settings, page) in cases {
        let folder = Folder::project(settings, &[("index.html", page)]).with_languages("de");

        assert_lacks(&folder.ok("data update").stderr, &[LEFT_AS_IT_IS]);
    }
}
