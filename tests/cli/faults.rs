//! Kills, full disks, closed pipes and links that lead astray.

use std::collections::BTreeMap;
use std::os::unix::fs::symlink;
use std::process::Stdio;
use std::time::{Duration, Instant};

use crate::harness::*;

/// Kills the command at moments spread over its run, and then in the middle of its writes.
/// `BOB_TEST_KILLS` sets the number of moments. `start` makes the folder, the same each time.
fn survives_kills(arguments: &str, start: impl Fn() -> Folder) {
    let kills: u32 = std::env::var("BOB_TEST_KILLS").map_or(8, |kills| kills.parse().unwrap());

    let undisturbed = start();
    let old = without_cache(&undisturbed);
    let started = Instant::now();
    undisturbed.exits(0, arguments);
    let duration = started.elapsed();
    let new = without_cache(&undisturbed);
    assert_ne!(old, new);

    for moment in 1..=kills {
        let folder = start();
        // The square root moves the kills toward the end, where files are written.
        let share = (f64::from(moment) / f64::from(kills)).sqrt();
        kill_after(duration.mul_f64(share), &folder, arguments);
        assert_recovers(&folder, arguments, &old, &new);
    }

    let mut interrupted_writes = 0;
    for blocks in [0, 1, 2] {
        let folder = start();
        kill_while_writing(blocks, &folder, arguments);
        if folder.file_names("").iter().any(|name| is_temporary(name)) {
            interrupted_writes += 1;
        }
        assert_recovers(&folder, arguments, &old, &new);
    }
    assert!(interrupted_writes >= 2, "the kills interrupted no writes");
}

type Files = BTreeMap<String, Vec<u8>>;

/// After a kill, every file must be wholly old or wholly new, and the next run must give what an
/// undisturbed one gives. That also shows that the killed run has left no lock behind.
#[track_caller]
fn assert_recovers(folder: &Folder, arguments: &str, old: &Files, new: &Files) {
    let left = without_cache(folder);
    for (name, content) in &left {
        if !is_temporary(name) {
            let is_whole = old.get(name) == Some(content) || new.get(name) == Some(content);
            assert!(is_whole, "{name} is neither old nor new");
        }
    }
    for name in old.keys() {
        if new.contains_key(name) {
            assert!(left.contains_key(name), "{name} is gone");
        }
    }

    folder.exits(0, arguments);
    assert!(
        without_cache(folder) == *new,
        "after a kill, the next run left {:?}",
        folder.file_names("")
    );
}

fn is_temporary(name: &str) -> bool {
    name.contains(".bob-tmp-")
}

/// The cache has the times of files, and so is never the same twice.
fn without_cache(folder: &Folder) -> Files {
    let mut files = folder.files("");
    files.retain(|path, _| !path.starts_with(".bob/cache/") || path.ends_with(".gitignore"));
    files
}

fn kill_after(delay: Duration, folder: &Folder, arguments: &str) {
    let mut command = folder.command(arguments);
    command.stdout(Stdio::null()).stderr(Stdio::null());
    let process = Process(command.spawn().unwrap());

    std::thread::sleep(delay);
    drop(process);
}

/// The system kills a process at the moment that it writes past its limit on file size, which is
/// counted in blocks of 512 or 1,024 bytes.
fn kill_while_writing(blocks: u32, folder: &Folder, arguments: &str) {
    let script = format!("ulimit -c 0; ulimit -f {blocks}; exec \"$0\" {arguments}");
    let mut command = folder.program("sh");
    command.args(["-c", &script, BOB]).output().unwrap();
}

/// Makes a site of 30 pages and three language files, all of which a command has to change.
fn thirty_pages() -> Folder {
    let rule = "sync: {source: {path: nav.html, selector: nav}, destination: {path: site}}";
    let folder = Folder::with(&[
        ("bob.yaml", "source: site"),
        ("nav.html", "<nav>New</nav>"),
        ("sync.yaml", rule),
    ]);

    for page in 0..30 {
        // The pages differ in size, so that a limit on it stops a run partway.
        let padding = " ".repeat(100 * page);
        folder.write(
            &format!("site/{}/{page}.html", page % 3),
            format!("<nav>Old</nav><p>Page {page}{padding}"),
        );
    }
    for language in ["de", "fr", "it"] {
        folder.write(&format!("languages/{language}.yaml"), "# mine\n");
    }
    folder
}

#[test]
fn sync_survives_kills() {
    survives_kills("html sync -s sync.yaml", thirty_pages);
}

#[test]
fn update_survives_kills() {
    survives_kills("data update", thirty_pages);
}

#[test]
fn import_survives_kills() {
    survives_kills("data import de.po fr.po", || {
        let folder = thirty_pages();
        for name in ["de.po", "fr.po"] {
            folder.write(
                name,
                "msgctxt \"*#p.old.text\"\nmsgid \"Old\"\nmsgstr \"Alt\"\n",
            );
        }
        folder
    });
}

#[test]
fn build_survives_kills() {
    survives_kills("build", || {
        let folder = thirty_pages();
        folder.exits(0, "build --lang en,de");
        std::fs::rename(folder.path("site/0"), folder.path("site/new")).unwrap();
        for page in (1..30).step_by(3) {
            folder.replace(&format!("site/1/{page}.html"), "Old", "New");
        }
        folder
    });
}

#[test]
fn the_next_run_clears_what_a_killed_one_left() {
    let folder = thirty_pages();
    let leftovers = [
        "dist/.bob-tmp-a/1/x.html",
        "dist/0/.bob-tmp-b",
        "languages/.bob-tmp-c",
    ];
    for name in leftovers {
        folder.write(name, "half");
    }

    folder.exits(0, "build");
    folder.exits(0, "data update");

    for name in leftovers {
        assert!(!folder.has(name), "{name} is still there");
    }
}

#[test]
fn a_write_that_fails_is_reported_and_leaves_everything_as_it_was() {
    let folder = thirty_pages();
    let before = folder.files("");
    // To bob, a limit on file size is a full disk.
    let script = "trap '' XFSZ; ulimit -f 1; exec \"$0\" data update";

    let printed = expect_exit(folder.program("sh").args(["-c", script, BOB]), 1);

    assert_has(
        &printed.stderr,
        &["cannot write languages/de.yaml", "free some space"],
    );
    assert_eq!(folder.files(""), before);

    folder.fails(
        "build --output nav.html/dist",
        &["cannot create the folder nav.html/dist"],
    );
}

#[test]
fn a_closed_pipe_is_a_quiet_exit() {
    let commands = [
        "html sync -s sync.yaml --dry-run",
        "completions zsh",
        "--help",
    ];

    for arguments in commands {
        let folder = thirty_pages();
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);

        let printed = expect_exit(folder.command(arguments).stdout(writer), 0);

        assert_lacks(&printed.stderr, &["error", "panicked"]);
    }
}

#[test]
fn links_are_followed_and_bad_ones_are_warnings() {
    let folder = Folder::with(&[("src/a.html", ""), ("elsewhere/b.html", "")]);
    let links = [
        ("../elsewhere", "src/linked"),
        (".", "src/loop"),
        ("nowhere", "src/dangling.html"),
        ("self.html", "src/self.html"),
    ];
    for (target, link) in links {
        symlink(target, folder.path(link)).unwrap();
    }

    folder.warns(PREPARE, &["src/loop", "src/dangling.html", "src/self.html"]);

    assert_eq!(
        folder.file_names("tpl"),
        ["a.html", "data.yaml", "linked/b.html"]
    );
}

#[test]
fn no_link_in_the_output_leads_bob_outside() {
    let cases = [
        ("../outside", "dist/de"),
        ("../outside/file", "dist/a.html"),
        ("../outside/new", "dist/a.html"),
        ("../outside/new", "dist/de"),
        ("../outside/file", "dist/.bob-manifest"),
    ];

    for (target, link) in cases {
        let folder = Folder::with(&[
            ("src/a.html", "<hr>"),
            ("lang/de.yaml", ""),
            ("outside/file", "theirs"),
            ("dist/x", ""),
        ]);
        symlink(target, folder.path(link)).unwrap();

        folder.fails("build -i src -d lang", &["symbolic link leads out"]);

        assert_eq!(folder.file_names("outside"), ["file"]);
        assert_eq!(folder.bytes("outside/file"), b"theirs");
    }
}
