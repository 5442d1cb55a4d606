//! The time from saving a file until an open page has been told to reload and has the new text.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

use crate::measure::median;
use crate::workload::{Workload, mark};

fn get(url: &str) -> Result<String> {
    Ok(ureq::get(url).call()?.body_mut().read_to_string()?)
}

fn status(origin: &str, after: u64) -> Result<(u64, u64)> {
    let status: serde_json::Value =
        serde_json::from_str(&get(&format!("{origin}.bob/status?after={after}"))?)?;
    let number = |name| {
        status
            .get(name)
            .and_then(serde_json::Value::as_u64)
            .context("no status")
    };
    Ok((number("build")?, number("revision")?))
}

/// Puts a new word after the first `anchor` that follows `start` in a file, and waits for it.
fn delay(
    origin: &str,
    page: &str,
    file: &Path,
    [start, anchor]: [&str; 2],
    word: &str,
) -> Result<f64> {
    // People do not save twice within a moment.
    std::thread::sleep(Duration::from_secs(1));
    let mut text = fs::read_to_string(file)?;
    let from = text.find(start).context("the file lacks the page")?;
    let at = from
        + text
            .get(from..)
            .and_then(|rest| rest.find(anchor))
            .context("the file lacks a text")?
        + anchor.len();
    text.insert_str(at, word);
    let (build, mut revision) = status(origin, 0)?;
    fs::write(file, text)?;
    let saved = Instant::now();
    loop {
        let now = status(origin, revision)?;
        if now.0 != build && get(&format!("{origin}{page}"))?.contains(word) {
            return Ok(saved.elapsed().as_secs_f64());
        }
        ensure!(
            saved.elapsed() < Duration::from_secs(20),
            "the change never showed"
        );
        revision = now.1;
    }
}

/// For a page, and for a translation.
pub fn delays(folder: &Path, workload: &Workload, runs: usize) -> Result<[f64; 2]> {
    let arguments = "serve -i site -d kept -o out/build --port 0".split(' ');
    let mut server = Command::new(crate::BOB)
        .args(arguments)
        .current_dir(folder)
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()?;
    let mut lines = BufReader::new(server.stdout.take().context("no output")?).lines();
    let mut measure = || {
        let origin = lines.find_map(|line| {
            line.ok()?
                .split(' ')
                .find(|word| word.starts_with("http://"))
                .map(str::to_owned)
        });
        let (origin, language) = (
            origin.context("the server did not start")?,
            workload.languages.first().context("no language")?,
        );
        let (data, translated) = (
            folder.join(format!("kept/{language}.yaml")),
            format!("{language}/index.html"),
        );
        let translation = |run| {
            delay(
                &origin,
                &translated,
                &data,
                ["\nindex.html:", &mark(language)],
                &format!("saved{run} "),
            )
        };
        let page = |run| {
            delay(
                &origin,
                "index.html",
                &folder.join("site/index.html"),
                ["<title", ">"],
                &format!("saved{run} "),
            )
        };
        let translations = (0..runs).map(translation).collect::<Result<_>>()?;
        Ok([
            median((0..runs).map(page).collect::<Result<_>>()?),
            median(translations),
        ])
    };
    let delays = measure();
    server.kill()?;
    server.wait()?;
    delays
}
