//! The time from sending a translation, as the editor does, until the server has confirmed it.

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::measure::median;
use crate::serve::get;

/// A translator takes at least this long for a text. The server may still be checking the site.
const PAUSE: Duration = Duration::from_secs(1);

/// The home page in one language, as the editor addresses it.
struct Editor<'e> {
    /// The server's address, which ends in a slash.
    origin: &'e str,
    language: &'e str,
    token: String,
}

/// What the server tells of a page.
#[derive(Deserialize)]
struct PageTexts {
    texts: Vec<PageText>,
}

#[derive(Deserialize)]
struct PageText {
    key: String,
    source: String,
    version: String,
}

/// Saves a text of the home page `runs` times, and returns the median seconds.
pub fn median_save(origin: &str, file: &Path, language: &str, runs: usize) -> Result<f64> {
    let editor = Editor::open(origin, language)?;

    let mut seconds = Vec::new();
    for run in 0..runs {
        let page: PageTexts = serde_json::from_value(editor.ask("texts", json!({}))?)?;
        let text = page.texts.last().context("the home page has no text")?;
        let word = format!("edited{run}");
        let save = json!({
            "key": text.key,
            "text": format!("{word} {}", text.source),
            "version": text.version,
            "onlyHere": false,
        });
        std::thread::sleep(PAUSE);

        let started = Instant::now();
        editor.ask("save", save)?;
        seconds.push(started.elapsed().as_secs_f64());

        let is_stored = fs::read_to_string(file)?.contains(&word);
        ensure!(is_stored, "the save did not reach {}", file.display());
    }
    Ok(median(seconds))
}

impl<'e> Editor<'e> {
    /// Takes the token from the page, as the toolbar does.
    fn open(origin: &'e str, language: &'e str) -> Result<Self> {
        let page = get(&format!("{origin}{language}/index.html"))?.replace("&quot;", "\"");
        let (_, rest) = page.split_once("\"token\":\"").context("no token")?;
        let (token, _) = rest.split_once('"').context("no token")?;

        Ok(Self {
            origin,
            language,
            token: token.to_owned(),
        })
    }

    fn ask(&self, name: &str, mut body: Value) -> Result<Value> {
        let fields = body.as_object_mut().context("no object")?;
        fields.insert("language".into(), self.language.into());
        fields.insert("page".into(), "index.html".into());

        let mut response = ureq::post(format!("{}.bob/editor/{name}", self.origin))
            .header("Origin", self.origin.trim_end_matches('/'))
            .header("X-Bob-Token", &self.token)
            .send(body.to_string())?;
        Ok(serde_json::from_str(
            &response.body_mut().read_to_string()?,
        )?)
    }
}
