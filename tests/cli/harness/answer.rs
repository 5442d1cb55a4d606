//! Types a translation into a language file or a PO file, as a translator would.
//!
//! It edits lines and parses nothing, so every other byte stays, and no test relies on bob's own
//! reader to set up its input.

use super::folder::Folder;

/// How a file spells an entry: a line with the source text, then a line with the translation.
struct Entry {
    /// Each way in which the first line may end.
    source_lines: Vec<String>,
    /// What the second line starts with.
    translation_key: &'static str,
}

impl Entry {
    fn in_file(file: &str, source: &str) -> Self {
        if file.ends_with(".po") {
            Self {
                source_lines: vec![format!("msgid \"{source}\"")],
                translation_key: "msgstr",
            }
        } else {
            Self {
                source_lines: vec![
                    format!("original: {source}"),
                    format!("original: \"{source}\""),
                ],
                translation_key: "text:",
            }
        }
    }
}

impl Folder {
    /// Sets the translation of every entry whose source text is `source`. The test fails if there
    /// is none.
    ///
    /// A file whose name ends in `.po` is PO, and any other is a language file. Give `source` as
    /// the file spells it, without the quotes around it. It and the old translation must each be
    /// on one line.
    #[track_caller]
    pub fn answer(&self, file: &str, source: &str, translation: &str) {
        let entry = Entry::in_file(file, source);
        // Both formats read a JSON string.
        let quoted = serde_json::to_string(translation).unwrap();

        let mut edited = String::new();
        let mut follows_source = false;
        let mut is_answered = false;
        for line in self.read(file).split_inclusive('\n') {
            let content = line.trim();
            if follows_source && content.starts_with(entry.translation_key) {
                let answer = format!("{} {quoted}", entry.translation_key);
                edited += &line.replacen(content, &answer, 1);
                is_answered = true;
            } else {
                edited += line;
            }
            follows_source = entry
                .source_lines
                .iter()
                .any(|ending| content.ends_with(ending));
        }

        assert!(is_answered, "{file} does not offer `{source}`");
        self.write(file, edited);
    }
}

#[test]
fn every_entry_with_the_source_is_answered_and_no_other() {
    let data = "- original: Hi\r\n  text:\r\n- original: \"Hi\"\r\n  text: Old\r\n- original: Hi there\r\n  text:\r\n";
    let folder = Folder::with(&[("de.yaml", data)]);

    folder.answer("de.yaml", "Hi", "Grüß: \"du\"");

    let answered = r#"text: "Grüß: \"du\"""#;
    assert_eq!(
        folder.read("de.yaml"),
        format!(
            "- original: Hi\r\n  {answered}\r\n- original: \"Hi\"\r\n  {answered}\r\n- original: Hi there\r\n  text:\r\n"
        )
    );
}

#[test]
#[should_panic(expected = "de.po does not offer `Hi`")]
fn a_source_that_the_file_lacks_fails_the_test() {
    let folder = Folder::with(&[("de.po", "msgid \"Hi there\"\nmsgstr \"\"\n")]);

    folder.answer("de.po", "Hi", "Hallo");
}
