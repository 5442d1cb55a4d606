//! LibreTranslate. Texts go as HTML, and the server's own list says which languages it has.

mod pace;

use std::cell::Cell;
use std::sync::Arc;

use pace::{Pace, RateLimit};
use serde::Deserialize;
use serde_json::{Value, json};

use super::address::{ApiKey, Service};
use super::engine::{Deliver, Engine, Failure, Grouping, Limits, Request, Stop, require_one_each};
use super::http::{Client, LONGEST_PAUSE, Meaning, Rejection};
use super::mask::Masked;
use super::tags::EngineMarkup;
use super::task::Task;
use crate::base::diagnostic::Diagnostic;
use crate::base::language::Language;
use crate::base::locale;
use crate::catalog::glossary::Terms;

pub(super) const SERVICE: Service = Service {
    name: "LibreTranslate",
    key_variables: &["LIBRETRANSLATE_API_KEY"],
    key_scheme: None,
    needs_key: false,
    default_address: |_| LOCAL_ADDRESS,
    own_origins: &[LOCAL_ADDRESS, "https://libretranslate.com"],
    path_endings: &["/translate"],
};

/// Where the server listens when it is started without options.
const LOCAL_ADDRESS: &str = "http://127.0.0.1:5000";

/// Its parser knows only HTML's own elements, and it decodes entities before it answers.
const HTML: EngineMarkup = EngineMarkup {
    pair: "span",
    atom: "img",
    is_answer_escaped: false,
};

const WHEN_BANNED: &str = "the server has banned this machine for going over its rate limit; \
    run the command again later, or ask its operator";
const WHEN_OVER_LIMIT: &str = "another try could get this machine banned; \
    when that time has passed, the same command goes on from here";

/// A LibreTranslate server, with its own codes for the two languages.
pub(super) struct LibreTranslate<'t> {
    client: Client,
    pace: Arc<Pace>,
    source: String,
    target: String,
    terms: &'t Terms,
}

/// An item of `/languages`.
#[derive(Deserialize)]
struct Offered {
    code: String,
    /// Old servers do not list them, and translate between all their languages.
    targets: Option<Vec<String>>,
}

#[derive(Deserialize)]
struct Translations {
    #[serde(rename = "translatedText")]
    texts: Vec<String>,
}

impl<'t> LibreTranslate<'t> {
    pub fn connect(client: Client, task: &'t Task) -> Result<Self, Stop> {
        let offered: Vec<Offered> = client.get("/languages").map_err(Failure::into_stop)?;
        let codes: Vec<String> = offered.iter().map(|one| one.code.clone()).collect();

        let lacks = |what: String, codes: &[String]| {
            let cause = format!("{} does not translate {what}", client.endpoint.address);
            Stop::Language(Diagnostic::error(cause).hint(format!("it has: {}", codes.join(", "))))
        };
        let Some(source) = code_for(&task.source, &codes) else {
            return Err(lacks(format!("from {}", task.source), &codes));
        };

        let of_source = offered.iter().find(|one| one.code == source);
        let targets = of_source.and_then(|one| one.targets.as_ref());
        let targets = targets.unwrap_or(&codes);
        let Some(target) = code_for(&task.target, targets) else {
            return Err(lacks(
                format!("{} into {}", task.source, task.target),
                targets,
            ));
        };

        Ok(Self {
            pace: Pace::of(&client.endpoint.address),
            client,
            source,
            target,
            terms: &task.terms,
        })
    }

    /// Sends a request with this many texts, within the server's rate limit if that is known.
    fn post(&self, body: &Value, texts: usize) -> Result<Translations, Failure> {
        let known = self.pace.limit();
        if known.is_some_and(|limit| limit.texts < texts) {
            let cause = "the batch is above the server's rate limit";
            return Err(Failure::Batch(cause.to_owned()));
        }
        self.pace.wait_for(texts);

        let learned = Cell::new(None);
        let interpret = |rejection: &Rejection| {
            let stated = RateLimit::stated_in(&rejection.message);
            let Some(limit) = stated.filter(|_| rejection.status == 429) else {
                return meaning(rejection);
            };
            // A refusal within the known limit means that the server counts more than bob sends.
            if known.is_some() || limit.period > LONGEST_PAUSE {
                return Meaning::KeepAway(WHEN_OVER_LIMIT);
            }
            learned.set(Some(limit));
            // With this meaning the client does not repeat the request. That is done below.
            Meaning::BadBatch
        };
        let result = self.client.post("/translate", body, &interpret);
        self.pace.note_answer();

        let Some(limit) = learned.get() else {
            return result;
        };
        self.pace.slow_down(limit);
        self.post(body, texts)
    }
}

impl Engine for LibreTranslate<'_> {
    fn limits(&self) -> Limits {
        // The server translates one text after the other, often on a small processor.
        Limits {
            texts: 20,
            bytes: 4000,
            parallel: 2,
            grouping: Grouping::Any,
        }
    }

    fn translate(&self, request: &Request, deliver: &mut Deliver) -> Result<(), Failure> {
        let mut masked = Vec::new();
        for text in request.texts {
            let message = &text.entry.message;
            masked.push(Masked::of(message).hide_terms(&self.terms.found_in(message)));
        }

        let mut body = json!({
            "q": masked.iter().map(|one| HTML.write(one)).collect::<Vec<_>>(),
            "source": self.source,
            "target": self.target,
            "format": "html",
        });
        if let Some(key) = self.client.endpoint.key.as_ref().map(ApiKey::reveal)
            && let Some(fields) = body.as_object_mut()
        {
            fields.insert("api_key".to_owned(), key.into());
        }

        let Translations { texts } = self.post(&body, masked.len())?;
        require_one_each(request, texts.len())?;

        let pairs = masked.iter().zip(&texts);
        deliver(pairs.map(|(one, new)| HTML.read(one, new)).collect())
    }
}

fn meaning(rejection: &Rejection) -> Meaning {
    match rejection.status {
        400 if rejection.mentions("exceeds text limit") => Meaning::BadBatch,
        400 if rejection.mentions("api key") => Meaning::BadKey,
        403 if rejection.mentions("limits violations") => Meaning::KeepAway(WHEN_BANNED),
        // When its model fails on a text, it says no more than that there was an internal error.
        500 => Meaning::BadText,
        _ => rejection.usual_meaning(),
    }
}

/// The server's code for a language, or else for the nearest one in the same script.
fn code_for(language: &Language, codes: &[String]) -> Option<String> {
    let mut wanted = vec![language.to_string()];
    wanted.extend(locale::parents(language).iter().map(Language::to_string));
    if let Some(script) = locale::likely_script(language) {
        wanted.push(format!("{}-{script}", language.primary()));
    }
    match language.primary() {
        "no" => wanted.push("nb".to_owned()),
        "fil" => wanted.push("tl".to_owned()),
        _ => {}
    }

    let offered = |tag: &String| codes.iter().find(|code| code.eq_ignore_ascii_case(tag));
    wanted.iter().find_map(offered).cloned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_language_falls_back_only_within_its_script() {
        let codes = ["en", "pt", "pt-BR", "zh-Hans", "zh-Hant", "nb", "sr", "tl"].map(String::from);

        for (tag, code) in [
            ("en-US", Some("en")),
            ("pt-BR", Some("pt-BR")),
            ("pt-PT", Some("pt")),
            ("zh", Some("zh-Hans")),
            ("zh-TW", Some("zh-Hant")),
            ("no", Some("nb")),
            ("fil-PH", Some("tl")),
            ("sr-Latn", None),
            ("de", None),
        ] {
            let found = code_for(&tag.parse().unwrap(), &codes);
            assert_eq!(found.as_deref(), code, "{tag}");
        }
    }
}
