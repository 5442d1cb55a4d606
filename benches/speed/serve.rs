//! The time from saving a file until an open page has been told to reload and has the new text.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use serde::Deserialize;

use crate::editor;
use crate::edits::Edit;
use crate::files::BOB;
use crate::measure::median;
use crate::workload::Workload;

/// The median seconds until a saved file shows.
pub struct Delays {
    pub page: f64,
    pub translation: f64,
    /// Until the server confirms a save in the editor.
    pub editor: f64,
}

/// The server's answer to an open page that asks what has changed.
#[derive(Deserialize)]
struct Status {
    /// Changes when the page should reload.
    build: u64,
    /// Changes whenever the status does.
    revision: u64,
}

/// Starts `bob serve` on the workload, and saves a translation and then a page `runs` times each.
pub fn delays(workload: &Workload, runs: usize) -> Result<Delays> {
    let mut server = Command::new(BOB)
        .args("serve -i site -d kept -o out/build --port 0".split(' '))
        .current_dir(&workload.folder)
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()?;

    // The server must end even if the measuring fails.
    let delays = measure(&mut server, workload, runs);
    server.kill()?;
    server.wait()?;
    delays
}

fn measure(server: &mut Child, workload: &Workload, runs: usize) -> Result<Delays> {
    let origin = printed_origin(server)?;
    let language = workload.first_language();
    let translation = Edit::of_translation(&workload.folder.join("kept"), language);
    let page = Edit::of_page(&workload.folder.join("site"));

    Ok(Delays {
        translation: median_delay(&origin, &translation, runs)?,
        page: median_delay(&origin, &page, runs)?,
        editor: editor::median_save(&origin, &translation.file, language, runs)?,
    })
}

/// Waits until the server has printed its address.
fn printed_origin(server: &mut Child) -> Result<String> {
    let stdout = server.stdout.as_mut().context("no output")?;
    for line in BufReader::new(stdout).lines() {
        if let Some(origin) = line?.split(' ').find(|word| word.starts_with("http://")) {
            return Ok(origin.to_owned());
        }
    }
    bail!("the server did not start")
}

fn median_delay(origin: &str, edit: &Edit, runs: usize) -> Result<f64> {
    let mut seconds = Vec::new();
    for run in 0..runs {
        // People do not save twice within a moment.
        std::thread::sleep(Duration::from_secs(1));
        seconds.push(delay(origin, edit, &format!("saved{run}x"))?);
    }
    Ok(median(seconds))
}

/// Saves the file with a new word, and counts the seconds until the page has it.
fn delay(origin: &str, edit: &Edit, word: &str) -> Result<f64> {
    let text = edit.text_with(word)?;
    let page_url = format!("{origin}{}", edit.page);
    let before = status(origin, 0)?;

    fs::write(&edit.file, text)?;
    let saved = Instant::now();

    let mut revision = before.revision;
    loop {
        let now = status(origin, revision)?;
        if now.build != before.build && get(&page_url)?.contains(word) {
            return Ok(saved.elapsed().as_secs_f64());
        }
        ensure!(
            saved.elapsed() < Duration::from_secs(20),
            "the change never showed"
        );
        revision = now.revision;
    }
}

/// Waits for a status that is newer than the revision `after`, as the toolbar does.
fn status(origin: &str, after: u64) -> Result<Status> {
    let body = get(&format!("{origin}.bob/status?after={after}"))?;
    serde_json::from_str(&body).context("no status")
}

pub fn get(url: &str) -> Result<String> {
    Ok(ureq::get(url).call()?.body_mut().read_to_string()?)
}
