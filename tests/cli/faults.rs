//! Kills, full disks, closed pipes and links that lead astray.

use std::os::unix::fs::symlink;
use std::process::Stdio;
use std::time::Instant;

use crate::harness::*;

/// Kills the command at moments spread over its run. `BOB_TEST_KILLS` sets how many.
fn survives_kills(arguments: &str, start: impl Fn() -> Folder) {
    let kills: u32 = std::env::var("BOB_TEST_KILLS").map_or(8, |kills| kills.parse().unwrap());
    let reference = start();
    let (old, started) = (reference.files(""), Instant::now());
    reference.exits(0, arguments);
    let (duration, new) = (started.elapsed(), reference.files(""));
    assert_ne!(old, new);
    for moment in 1..=kills {
        let folder = start();
        let process = Process(
            folder
                .command(arguments)
                .stdout(Stdio::null())
                .stderr(Stdio::null())
                .spawn()
                .unwrap(),
        );
        // Files are written toward the end.
        std::thread::sleep(duration.mul_f64((f64::from(moment) / f64::from(kills)).sqrt()));
        drop(process);
        let left = folder.files("");
        for (name, content) in left.iter().filter(|(name, _)| !name.contains(".bob-tmp-")) {
            assert!(
                [old.get(name), new.get(name)].contains(&Some(content)),
                "{name} is neither old nor new"
            );
        }
        assert!(
            old.keys()
                .all(|name| left.contains_key(name) || !new.contains_key(name))
        );
        folder.exits(0, arguments);
        assert!(
            folder.files("") == new,
            "after a kill, the next run left {:?}",
            folder.files("").keys()
        );
    }
}

fn site() -> Folder {
    let rule = "sync: {source: {path: nav.html, selector: nav}, destination: {path: site}}";
    let folder = Folder::with(&[
        ("bob.yaml", "source: site"),
        ("nav.html", "<nav>New</nav>"),
        ("sync.yaml", rule),
    ]);
    (0..30).for_each(|page| {
        folder.write(
            &format!("site/{}/{page}.html", page % 3),
            format!("<nav>Old</nav><p>Page {page}"),
        )
    });
    ["de", "fr", "it"]
        .iter()
        .for_each(|language| folder.write(&format!("languages/{language}.yaml"), "# mine\n"));
    folder
}

#[test]
fn sync_survives_kills() {
    survives_kills("html sync -s sync.yaml", site);
}

#[test]
fn update_survives_kills() {
    survives_kills("data update", site);
}

#[test]
fn import_survives_kills() {
    survives_kills("data import de.po fr.po", || {
        let folder = site();
        ["de.po", "fr.po"].iter().for_each(|name| {
            folder.write(
                name,
                "msgctxt \"*#p.old.text\"\nmsgid \"Old\"\nmsgstr \"Alt\"\n",
            )
        });
        folder
    });
}

#[test]
fn build_survives_kills() {
    survives_kills("build", || {
        let folder = site();
        folder.exits(0, "build --lang en,de");
        std::fs::rename(folder.path("site/0"), folder.path("site/new")).unwrap();
        (1..30)
            .step_by(3)
            .for_each(|page| folder.replace(&format!("site/1/{page}.html"), "Old", "New"));
        folder
    });
}

#[test]
fn the_next_run_clears_what_a_killed_one_left() {
    let folder = site();
    let leftovers = [
        "dist/.bob-tmp-a/1/x.html",
        "dist/0/.bob-tmp-b",
        "languages/.bob-tmp-c",
    ];
    leftovers.iter().for_each(|name| folder.write(name, "half"));
    ["build", "data update"]
        .iter()
        .for_each(|command| drop(folder.exits(0, command)));
    assert_eq!(leftovers.map(|name| folder.has(name)), [false; 3]);
}

#[test]
fn a_write_that_fails_is_reported_and_leaves_everything_as_it_was() {
    let folder = site();
    let before = folder.files("");
    // To bob, a limit on file size is a full disk.
    let printed = expect_exit(
        folder.program("sh").args([
            "-c",
            "trap '' XFSZ; ulimit -f 1; exec \"$0\" data update",
            BOB,
        ]),
        1,
    );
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
    for arguments in [
        "html sync -s sync.yaml --dry-run",
        "completions zsh",
        "--help",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_lacks(
            &expect_exit(site().command(arguments).stdout(writer), 0).stderr,
            &["error", "panicked"],
        );
    }
}

#[test]
fn links_are_followed_and_bad_ones_are_warnings() {
    let folder = Folder::with(&[("src/a.html", ""), ("elsewhere/b.html", "")]);
    for (target, link) in [
        ("../elsewhere", "src/linked"),
        (".", "src/loop"),
        ("nowhere", "src/dangling.html"),
        ("self.html", "src/self.html"),
    ] {
        symlink(target, folder.path(link)).unwrap();
    }
    folder.warns(PREPARE, &["src/loop", "src/dangling.html", "src/self.html"]);
    assert_eq!(
        folder.files("tpl").into_keys().collect::<Vec<_>>(),
        ["a.html", "data.yaml", "linked/b.html"]
    );
}

#[test]
fn no_link_in_the_output_leads_bob_outside() {
    for (target, link) in [
        ("../outside", "dist/de"),
        ("../outside/file", "dist/a.html"),
        ("../outside/new", "dist/a.html"),
        ("../outside/new", "dist/de"),
        ("../outside/file", "dist/.bob-manifest"),
    ] {
        let folder = Folder::with(&[
            ("src/a.html", "<hr>"),
            ("lang/de.yaml", ""),
            ("outside/file", "theirs"),
            ("dist/x", ""),
        ]);
        symlink(target, folder.path(link)).unwrap();
        folder.fails("build -i src -d lang", &["symbolic link leads out"]);
        assert_eq!(
            Vec::from_iter(folder.files("outside")),
            [("file".to_owned(), b"theirs".to_vec())]
        );
    }
}
