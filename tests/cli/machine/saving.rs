//! No answer is lost: not to a kill, and not to someone who saves the file meanwhile.

use std::collections::BTreeSet;
use std::process::Stdio;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, mpsc};
use std::time::Duration;

use super::server::{Reply, Server};
use super::services::{self, strings};
use super::{
    DE, built, deepl_command, figures, page, paragraphs, sent, translate, untranslated_project,
};
use crate::harness::{Folder, Process, assert_has, eventually};

fn start(folder: &Folder, server: &Server) -> Process {
    let mut command = deepl_command(folder, server, "");
    Process(
        command
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap(),
    )
}

/// A server that lets a test do something before it answers its first request.
fn interrupted_by(action: impl FnOnce() + Send + 'static) -> Server {
    let action = Mutex::new(Some(action));
    Server::start(move |request| {
        if let Some(action) = action.lock().unwrap().take() {
            action();
        }
        services::deepl(request)
    })
}

#[test]
fn answers_reach_the_file_while_the_run_goes_on_and_a_second_run_is_refused() {
    let folder = untranslated_project(&paragraphs(60), "translate: {parallel: 1}");
    let asked = AtomicUsize::new(0);
    let server = Server::start(move |request| match asked.fetch_add(1, Ordering::SeqCst) {
        0 => services::deepl(request),
        _ => Reply::Silence,
    });

    let _running = start(&folder, &server);

    eventually("the first batch is saved", || {
        folder.read(DE).contains("TEXT 49")
    });
    let printed = translate(&folder, &server, "", 1);
    assert_has(
        &printed.stderr,
        &["another run of bob is translating this file"],
    );
}

#[test]
fn a_kill_loses_only_the_request_in_flight() {
    let kills: usize = std::env::var("BOB_TEST_KILLS").map_or(8, |text| text.parse().unwrap());
    let folder = untranslated_project("", "translate: {parallel: 1}");
    for number in 0..kills * 8 {
        let body = format!("<p>One {number}</p><p>Two {number}</p>");
        folder.write(&format!("site/{number}.html"), page(&body));
    }

    let mut answered = BTreeSet::new();
    for round in 0..kills {
        let (sender, arrivals) = mpsc::channel();
        let asked = AtomicUsize::new(0);
        let server = Server::start(move |request| {
            let _ = sender.send(strings(&request.body["text"]));
            match asked.fetch_add(1, Ordering::SeqCst) {
                0..6 => services::deepl(request),
                _ => Reply::Silence,
            }
        });

        // The pauses spread the kills over the steps of a run, its saves among them.
        let running = start(&folder, &server);
        let mut requests: Vec<Vec<String>> = arrivals.iter().take(2 + round % 4).collect();
        std::thread::sleep(Duration::from_millis(round as u64 * 37 % 400));
        drop(running);
        requests.extend(arrivals.try_iter());

        for text in requests.iter().flatten() {
            assert!(!answered.contains(text), "`{text}` was asked for again");
        }
        requests.pop();
        answered.extend(requests.into_iter().flatten());
        assert_eq!(figures(&folder)["total"], kills * 16);
    }

    let server = Server::start(services::deepl);
    translate(&folder, &server, "", 0);
    assert!(sent(&server).iter().all(|text| !answered.contains(text)));
    folder.ok("data check");
    assert_eq!(folder.file_names("languages"), ["de.yaml"]);
}

#[test]
fn what_someone_saves_meanwhile_stays_beside_the_answers() {
    let folder = Arc::new(untranslated_project("<p>One</p><p>Two</p>", ""));
    let editor = folder.clone();
    let server = interrupted_by(move || {
        editor.replace("site/index.html", "<p>Two", "<p>New</p><p>Two");
        editor.ok("data update");
        editor.answer(DE, "One", "Eins");
        editor.answer(DE, "New", "Neu");
    });

    translate(&folder, &server, "", 0);

    assert_has(&built(&folder), &["<p>Eins</p><p>Neu</p><p>TWO</p>"]);
    assert_eq!(figures(&folder)["machine"], 1);
}

#[test]
fn answers_wait_in_the_journal_while_the_file_is_broken() {
    let folder = Arc::new(untranslated_project("<p>One</p>", ""));
    let whole = folder.read(DE);
    let editor = folder.clone();
    let server = interrupted_by(move || editor.write(DE, "index.html: [half an edit"));

    let printed = translate(&folder, &server, "", 1);
    assert_has(&printed.stderr, &["the answers are kept in"]);
    assert_eq!(folder.read(DE), "index.html: [half an edit");
    server.take_requests();

    // A kill may also leave half a line.
    let journal = "languages/.bob-journal-de.yaml.jsonl";
    folder.write(journal, folder.read(journal) + "{\"engine\":\"dee");
    folder.write(DE, whole);
    translate(&folder, &server, "", 0);

    assert!(server.take_requests().is_empty());
    assert_has(&folder.read(DE), &["text: ONE", "machine: deepl-"]);
    assert!(!folder.has(journal));
}

/// Leaves the answers of a run in the journal alone, as a kill before the first save does.
fn translate_without_saving(folder: &Arc<Folder>, flags: &str) {
    let whole = folder.read(DE);
    let editor = folder.clone();
    let server = interrupted_by(move || editor.write(DE, "index.html: [half an edit"));

    translate(folder, &server, flags, 1);
    folder.write(DE, whole);
}

#[test]
fn a_run_for_other_pages_leaves_unsaved_answers_in_the_journal() {
    let folder = Arc::new(untranslated_project("<p>One</p>", ""));
    folder.write("site/t.html", page("<p>Two</p>"));
    translate_without_saving(&folder, "");
    let server = Server::start(services::deepl);

    translate(&folder, &server, "--pages t.html", 0);
    assert_eq!(figures(&folder)["machine"], 1);
    translate(&folder, &server, "", 0);

    assert!(server.take_requests().is_empty());
    assert_eq!(figures(&folder)["machine"], 2);
    assert_eq!(folder.file_names("languages"), ["de.yaml"]);
}

#[test]
fn a_run_without_outdated_leaves_the_unsaved_answers_of_one_with_it() {
    let folder = Arc::new(untranslated_project("<p>We open at nine every day</p>", ""));
    folder.answer(DE, "We open at nine every day", "Täglich ab neun");
    folder.replace("site/index.html", "nine", "ten");
    translate_without_saving(&folder, "--outdated");
    let server = Server::start(services::deepl);

    translate(&folder, &server, "", 0);
    assert_eq!(figures(&folder)["outdated"], 1);
    translate(&folder, &server, "--outdated", 0);

    assert!(server.take_requests().is_empty());
    assert_has(&folder.read(DE), &["AT TEN", "Täglich ab neun"]);
}

#[test]
fn a_redo_replaces_the_answers_of_a_run_that_was_stopped() {
    let folder = untranslated_project(&paragraphs(60), "translate: {parallel: 1}");
    let asked = AtomicUsize::new(0);
    let server = Server::start(move |request| match asked.fetch_add(1, Ordering::SeqCst) {
        1 => Reply::Silence,
        _ => services::deepl(request),
    });

    let running = start(&folder, &server);
    let mut texts = Vec::new();
    eventually("the second batch is under way", || {
        texts.extend(sent(&server));
        texts.len() == 60
    });
    drop(running);

    translate(&folder, &server, "--redo", 0);

    assert_eq!(sent(&server).len(), 60);
}

#[cfg(unix)]
#[test]
fn a_link_in_the_journals_place_is_not_written_through() {
    let folder = untranslated_project("<p>One</p>", "");
    folder.write("precious", "mine");
    let journal = folder.path("languages/.bob-journal-de.yaml.jsonl");
    std::os::unix::fs::symlink(folder.path("precious"), journal).unwrap();

    let printed = translate(&folder, &Server::start(services::deepl), "", 1);

    assert_has(&printed.stderr, &["not a regular file"]);
    assert_eq!(folder.read("precious"), "mine");
}
