//! Sites with more equal or similar texts than any search looks at. Each text still finds its own.

use super::{rendered, updated};

/// More than any limit of the searches.
const MANY: usize = 350;

/// Updates the file for pages that are given by path and HTML.
fn updated_for(yaml: &str, site: &[(String, String)]) -> String {
    let borrowed: Vec<(&str, &str)> = site.iter().map(|(path, html)| (&**path, &**html)).collect();
    updated(yaml, &borrowed)
}

#[test]
fn each_of_many_images_gets_its_own_translation_back_from_obsolete() {
    let mut before = "a.html: {}\nobsolete:\n".to_owned();
    let mut page = String::new();
    let mut expected = String::new();
    for n in 0..MANY {
        before += &format!(
            "- {{path: img.icon-{n}-png.alt, page: a.html, original: Icon, text: B{n}}}\n"
        );
        page += &format!("<img src={n}.png alt=\"Icon\">");
        expected += &format!("<img src={n}.png alt=\"B{n}\">");
    }

    let after = updated(&before, &[("a.html", &page)]);

    assert_eq!(rendered(&after, "a.html", &page), expected);
}

#[test]
fn the_last_of_many_equal_texts_disputes_a_copy() {
    let mut before = "a.html:\n  images:\n".to_owned();
    let mut page = String::new();
    for n in 1..=MANY {
        let text = if n == MANY { "Ikone" } else { "Symbol" };
        before += &format!("  - {{id: icon-{n}-png, alt: {{original: Icon, text: {text}}}}}\n");
        page += &format!("<img src={n}.png alt=Icon>");
    }

    let after = updated(&before, &[("a.html", &page), ("b.html", "<p>Icon")]);

    assert_eq!(rendered(&after, "b.html", "<p>Icon"), "<p>Icon");
    assert!(after.contains("review: true"), "{after}");
}

#[test]
fn each_of_many_reworded_rows_is_offered_its_own_translation() {
    let mut before = "a.html:\n  text:\n".to_owned();
    let mut page = String::new();
    for n in 0..MANY {
        let source = format!("Room {n} is open on all days of the week");
        before += &format!("  - {{id: r{n}, original: {source}, text: Raum {n}}}\n");
        page += &format!("<p>{source} now");
    }

    let after = updated(&before, &[("a.html", &page)]);

    let file: serde_yaml::Value = serde_yaml::from_str(&after).unwrap();
    for n in 0..MANY {
        assert_eq!(file["a.html"]["text"][n]["text"], format!("Raum {n}"));
    }
}

#[test]
fn each_of_many_pages_is_offered_its_own_translation() {
    let mut before = String::new();
    let mut site = Vec::new();
    for n in 0..MANY {
        // Only the start of a word is looked up, so nothing tells these texts apart.
        let source = format!("Model{n} is in stock");
        before += &format!("p{n}.html: {{text: [{{id: m, original: {source}, text: M{n}}}]}}\n");
        site.push((format!("p{n}.html"), format!("<p>{source} again")));
    }

    let after = updated_for(&before, &site);

    let file: serde_yaml::Value = serde_yaml::from_str(&after).unwrap();
    for n in 0..MANY {
        assert_eq!(
            file[format!("p{n}.html")]["text"][0]["text"],
            format!("M{n}")
        );
    }
}

#[test]
fn each_of_many_renamed_pages_keeps_its_settings() {
    let mut before = String::new();
    let mut site = Vec::new();
    for n in 0..MANY {
        before += &format!(
            "old{n}.html: {{export: de/seite{n}.html, title: T, text: [{{id: w{n}, text: W}}]}}\n"
        );
        site.push((
            format!("new{n}.html"),
            format!("<title>t{n}</title><p>w{n}"),
        ));
    }

    let after = updated_for(&before, &site);

    let file: serde_yaml::Value = serde_yaml::from_str(&after).unwrap();
    for n in 0..MANY {
        assert_eq!(
            file[format!("new{n}.html")]["export"],
            format!("de/seite{n}.html")
        );
    }
}
