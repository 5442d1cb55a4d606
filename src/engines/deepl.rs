//! DeepL. Texts go as XML, with the page's title, their note and their neighbours as context.
//!
//! DeepL keeps glossaries on its server, and a plan allows only so many. So bob uploads one for
//! the language at hand, and deletes it afterwards. Its name has a hash of its content, by which a
//! run finds the one that a killed run left behind.

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde::Deserialize;
use serde_json::{Map, Value, json};

use super::address::{ApiKey, Service};
use super::engine::{Deliver, Engine, Failure, Grouping, Limits, Request, Stop, require_one_each};
use super::http::{Client, Meaning, Rejection};
use super::mask::Masked;
use super::script;
use super::tags::EngineMarkup;
use super::task::{Formality, Task};
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::language::Language;
use crate::base::locale;
use crate::message::id;

pub(super) const SERVICE: Service = Service {
    name: "DeepL",
    key_variables: &["DEEPL_AUTH_KEY", "DEEPL_API_KEY"],
    key_scheme: Some("DeepL-Auth-Key"),
    needs_key: true,
    default_address,
    own_origins: &[
        PAID_ADDRESS,
        FREE_ADDRESS,
        "https://api-us.deepl.com",
        "https://api-jp.deepl.com",
    ],
    path_endings: &["/translate", "/v2"],
};

const PAID_ADDRESS: &str = "https://api.deepl.com";
const FREE_ADDRESS: &str = "https://api-free.deepl.com";

const XML: EngineMarkup = EngineMarkup {
    pair: "g",
    atom: "x",
    is_answer_escaped: true,
};

/// A request may have 128 KiB, and escaping makes a text larger.
const MOST_BYTES: usize = 50_000;
const MOST_TEXTS: usize = 50;
/// Context is not billed, but counts toward the size of a request.
const CONTEXT_CHARACTERS: usize = 2000;

const LANGUAGES_WITH_INSTRUCTIONS: [&str; 8] = ["de", "en", "es", "fr", "it", "ja", "ko", "zh"];
const MOST_INSTRUCTIONS: usize = 10;
const INSTRUCTION_CHARACTERS: usize = 300;

const QUOTA_EXCEEDED: u16 = 456;

fn default_address(key: Option<&ApiKey>) -> &'static str {
    match key {
        Some(key) if key.reveal().ends_with(":fx") => FREE_ADDRESS,
        _ => PAID_ADDRESS,
    }
}

/// DeepL, ready for one pair of languages. Dropping it deletes the uploaded glossary.
pub(super) struct DeepL {
    client: Client,
    /// The fields that every request has.
    options: Map<String, Value>,
    glossary_id: Option<String>,
}

#[derive(Deserialize)]
struct Translations {
    translations: Vec<Translation>,
}

#[derive(Deserialize)]
struct Translation {
    text: String,
}

#[derive(Deserialize)]
struct Glossaries {
    glossaries: Vec<Glossary>,
}

#[derive(Deserialize)]
struct Glossary {
    glossary_id: String,
    #[serde(default)]
    name: String,
}

impl DeepL {
    pub fn connect(client: Client, task: &Task, problems: &mut Diagnostics) -> Result<Self, Stop> {
        refuse_other_script(&task.target)?;

        let mut options = Map::new();
        let mut set = |name: &str, value: Value| options.insert(name.to_owned(), value);
        set("source_lang", bare_code(&task.source).to_uppercase().into());
        set("target_lang", target_code(&task.target).into());
        set("tag_handling", "xml".into());
        // The default depends on the age of the account.
        set("tag_handling_version", "v2".into());
        set("non_splitting_tags", json!([XML.pair, XML.atom]));

        // Without `prefer_`, a language that has no formality is an error.
        if let Some(formality) = task.formality {
            let preference = match formality {
                Formality::Formal => "prefer_more",
                Formality::Informal => "prefer_less",
            };
            set("formality", preference.into());
        }
        if takes_instructions(task, problems)? {
            set("custom_instructions", json!(task.instructions));
        }

        let mut glossary_id = None;
        if !task.terms.all().is_empty() {
            let id = upload_glossary(&client, task).map_err(Failure::into_stop)?;
            set("glossary_id", id.as_str().into());
            glossary_id = Some(id);
        }

        Ok(Self {
            client,
            options,
            glossary_id,
        })
    }
}

impl Drop for DeepL {
    fn drop(&mut self) {
        if let Some(id) = &self.glossary_id {
            const NOT_IN_AN_ID: &percent_encoding::AsciiSet = &NON_ALPHANUMERIC.remove(b'-');
            let id = utf8_percent_encode(id, NOT_IN_AN_ID);
            self.client.delete(&format!("/v3/glossaries/{id}"));
        }
    }
}

impl Engine for DeepL {
    fn limits(&self) -> Limits {
        Limits {
            texts: MOST_TEXTS,
            bytes: MOST_BYTES,
            parallel: 4,
            // A request has one context.
            grouping: Grouping::SamePageAndNote,
        }
    }

    fn translate(&self, request: &Request, deliver: &mut Deliver) -> Result<(), Failure> {
        let texts = request.texts.iter();
        let masked: Vec<_> = texts.map(|text| Masked::of(&text.entry.message)).collect();

        let mut body = self.options.clone();
        let sources = masked.iter().map(|one| XML.write(one));
        body.insert("text".to_owned(), sources.collect());
        body.insert("context".to_owned(), context(request, &masked).into());

        let Translations { translations } =
            self.client.post("/v2/translate", &body.into(), &meaning)?;
        require_one_each(request, translations.len())?;

        let pairs = masked.iter().zip(&translations);
        deliver(pairs.map(|(one, new)| XML.read(one, &new.text)).collect())
    }
}

fn meaning(rejection: &Rejection) -> Meaning {
    match rejection.status {
        QUOTA_EXCEEDED => Meaning::NoCredit,
        400 if rejection.mentions("parsing") => Meaning::BadBatch,
        _ => rejection.usual_meaning(),
    }
}

/// The note, the page's title and all texts of the request, since DeepL translates each on its own.
fn context(request: &Request, masked: &[Masked]) -> String {
    let mut lines = Vec::new();
    if let Some(first) = request.texts.first() {
        if let Some(note) = &first.note {
            lines.push(note.clone());
        }
        if let Some(title) = first.page_title() {
            lines.push(title.to_owned());
        }
    }
    for one in masked {
        lines.push(one.texts().collect());
    }
    lines.join("\n").chars().take(CONTEXT_CHARACTERS).collect()
}

fn takes_instructions(task: &Task, problems: &mut Diagnostics) -> Result<bool, Stop> {
    if task.instructions.is_empty() {
        return Ok(false);
    }
    if !LANGUAGES_WITH_INSTRUCTIONS.contains(&task.target.primary()) {
        let cause = format!("DeepL takes no instructions for {}", task.target);
        problems.push(Diagnostic::note(cause));
        return Ok(false);
    }

    let is_too_long = |one: &String| one.chars().count() > INSTRUCTION_CHARACTERS;
    if task.instructions.len() > MOST_INSTRUCTIONS || task.instructions.iter().any(is_too_long) {
        let error = Diagnostic::error(format!(
            "DeepL takes at most {MOST_INSTRUCTIONS} instructions of {INSTRUCTION_CHARACTERS} characters each"
        ));
        return Err(Stop::Run(
            error.hint("make `translate.instructions` a list of short ones"),
        ));
    }
    Ok(true)
}

/// Returns the glossary's id.
fn upload_glossary(client: &Client, task: &Task) -> Result<String, Failure> {
    let mut lines = Vec::new();
    for term in task.terms.all() {
        lines.push(format!("{}\t{}", term.source, term.translation));
    }
    let entries = lines.join("\n");

    let source = bare_code(&task.source);
    let target = bare_code(&task.target);
    let name = format!("bob-{source}-{target}-{:016x}", id::stable_hash(&entries));

    let Glossaries { glossaries } = client.get("/v3/glossaries")?;
    if let Some(left_behind) = glossaries.into_iter().find(|one| one.name == name) {
        return Ok(left_behind.glossary_id);
    }

    let body = json!({
        "name": name,
        "dictionaries": [{
            "source_lang": source,
            "target_lang": target,
            "entries": entries,
            "entries_format": "tsv",
        }],
    });
    match client.post::<Glossary>("/v3/glossaries", &body, &meaning) {
        Ok(created) => Ok(created.glossary_id),
        Err(failure) => {
            let cause = failure.into_stop().into_error().cause;
            let error = Diagnostic::error(format!("cannot upload the glossary: {cause}")).hint(
                "the plan may allow no more glossaries, or DeepL has none for this language; remove its column to do without",
            );
            Err(Stop::Language(error).into())
        }
    }
}

/// DeepL has one code for Serbian, and so writes it in one script. Only Chinese has two.
fn refuse_other_script(target: &Language) -> Result<(), Stop> {
    let mut offered = script::usual(target).unwrap_or_default();
    if target_code(target) == "ZH-HANT" {
        offered = "Hant".to_owned();
    }
    script::refuse_other(SERVICE.name, &offered, target)
}

/// The code of a source language or of a glossary, which never has a variant.
fn bare_code(language: &Language) -> &str {
    match language.primary() {
        "fa" if locale::likely_region(language).as_deref() == Some("AF") => "prs",
        "fil" => "tl",
        "kok" => "gom",
        "ku" => "kmr",
        "no" => "nb",
        primary => primary,
    }
}

fn target_code(language: &Language) -> String {
    let region = locale::likely_region(language);

    let variant = match (language.primary(), region.as_deref()) {
        ("de", Some("CH" | "LI")) => "DE-CH",
        ("fr", Some("CA")) => "FR-CA",
        ("en", Some("US" | "PH" | "PR")) => "EN-US",
        ("en", _) => "EN-GB",
        ("pt", Some("BR")) => "PT-BR",
        ("pt", _) => "PT-PT",
        ("es", Some("ES" | "GQ")) => "ES",
        ("es", _) => "ES-419",
        ("zh", _) if locale::likely_script(language).as_deref() == Some("Hant") => "ZH-HANT",
        ("zh", _) => "ZH-HANS",
        _ => bare_code(language),
    };
    variant.to_uppercase()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_target_has_the_nearest_variant() {
        for (tag, code) in [
            ("en", "EN-US"),
            ("en-AU", "EN-GB"),
            ("pt", "PT-BR"),
            ("pt-PT", "PT-PT"),
            ("es", "ES"),
            ("es-MX", "ES-419"),
            ("zh", "ZH-HANS"),
            ("zh-TW", "ZH-HANT"),
            ("no", "NB"),
            ("de-AT", "DE"),
            ("de-CH", "DE-CH"),
            ("fr-CA", "FR-CA"),
            ("fil", "TL"),
            ("ku", "KMR"),
            ("fa", "FA"),
            ("fa-AF", "PRS"),
            ("kok", "GOM"),
            ("sr-Cyrl", "SR"),
        ] {
            assert_eq!(target_code(&tag.parse().unwrap()), code, "{tag}");
        }
    }
}
