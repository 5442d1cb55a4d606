//! Plays the translator, who edits a copy of `data.yaml`.

use std::collections::BTreeMap;

use serde_yaml::Value;

use crate::harness::*;

/// A prepared page, with the copy of its data that a translator is editing.
pub struct Prepared {
    pub folder: Folder,
    data: Value,
}

/// Prepares a page, and checks that untranslated it comes back byte for byte.
#[track_caller]
pub fn page(html: &str) -> Prepared {
    page_with(html, "")
}

/// Does as [`page`], with more flags for `prepare`.
#[track_caller]
pub fn page_with(html: &str, flags: &str) -> Prepared {
    let prepared = page_of_bytes(html.as_bytes(), flags);

    prepared.folder.ok("html generate -i tpl -o same --strict");
    let export = prepared.data["export"].as_str().unwrap();
    assert_eq!(prepared.folder.read(&format!("same/{export}")), html);

    prepared
}

/// Prepares a page in any encoding. It is not expected back, since bob writes UTF-8.
pub fn page_of_bytes(html: &[u8], flags: &str) -> Prepared {
    let folder = Folder::with(&[]);
    folder.write("src/p.html", html);

    folder.exits(0, format!("{PREPARE} {flags}").trim());

    let data = folder.yaml("tpl/data.yaml")["p.html"].clone();
    Prepared { folder, data }
}

/// Replaces every string that equals `old`, except for ids.
fn replace_values(value: &mut Value, old: &str, new: &str) {
    match value {
        Value::String(text) if text == old => *text = new.to_owned(),
        Value::Sequence(items) => {
            for item in items {
                replace_values(item, old, new);
            }
        }
        Value::Mapping(entries) => {
            for (key, value) in entries {
                if key != "id" {
                    replace_values(value, old, new);
                }
            }
        }
        _ => {}
    }
}

impl Prepared {
    /// Checks the texts that the translator is given, in their order.
    #[track_caller]
    pub fn offers(self, expected: &[&str]) -> Self {
        let mut offered = Vec::new();
        if let Some(entries) = self.data["text"].as_sequence() {
            for entry in entries {
                offered.push(entry["text"].as_str().unwrap());
            }
        }

        assert_eq!(offered, expected);
        self
    }

    /// Types `new` over every value that is `old`.
    pub fn translate(mut self, old: &str, new: &str) -> Self {
        replace_values(&mut self.data, old, new);
        self
    }

    /// Sets a key of the page to a value written in YAML.
    pub fn set(mut self, key: &str, yaml: &str) -> Self {
        self.data[key] = serde_yaml::from_str(yaml).unwrap();
        self
    }

    /// Writes the language file, with `p.html` as the page's export.
    pub fn saved(mut self) -> Folder {
        // An export that leaves the output folder was set by the test, and stays.
        if let Some(export) = self.data["export"].as_str()
            && !export.starts_with("..")
        {
            self.data["export"] = "p.html".into();
        }

        let pages = BTreeMap::from([("p.html", self.data)]);
        let yaml = serde_yaml::to_string(&pages).unwrap();
        self.folder.write("lang/other.yaml", yaml);
        self.folder
    }

    /// Checks that `generate` writes this page, without a warning.
    #[track_caller]
    pub fn gives(self, expected: &str) {
        let folder = self.saved();
        folder.ok(GENERATE);
        assert_eq!(folder.read("out/p.html"), expected);
    }

    /// Checks that `generate` writes this page, with this warning.
    #[track_caller]
    pub fn warns(self, warning: &str, expected: &str) {
        let folder = self.saved();
        folder.warns(GENERATE, &[warning]);
        assert_eq!(folder.read("out/p.html"), expected);
    }

    /// Checks that `generate` writes nothing, and names this error and the language file.
    #[track_caller]
    pub fn fails(self, error: &str) {
        let folder = self.saved();
        folder.fails(GENERATE, &[error, "other.yaml:"]);
        assert!(folder.files("out").is_empty());
    }
}
