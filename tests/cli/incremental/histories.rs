//! Random histories of edits. After each, a build that has the cache must do and say exactly what
//! one does that has none.

use std::collections::BTreeMap;
use std::fs;
use std::time::Duration;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::edits::{self, Edit};
use super::project::{self, SETTINGS};
use crate::harness::Folder;

/// `PROPTEST_CASES` runs more.
const USUAL_CASES: u32 = 4;
const STEPS: usize = 25;

/// How long it takes until bob goes by a file's stamp, and no longer reads it.
pub const SETTLING: Duration = Duration::from_millis(25);

const USUAL_BUILD: &str = "build --verbose";
const OTHER_BUILDS: [&str; 3] = [
    "build --verbose --strict",
    "build --verbose --lang de,ar",
    "build --verbose --force",
];

/// Some edits, and the build that follows them.
#[derive(Clone, Debug)]
struct Step {
    edits: Vec<Edit>,
    lets_files_settle: bool,
    build: &'static str,
}

fn any_step() -> impl Strategy<Value = Step> {
    let build = prop_oneof![9 => Just(USUAL_BUILD), 1 => select(&OTHER_BUILDS[..])];
    let parts = (
        vec(edits::any_edit(), 1..3),
        prop::bool::weighted(0.8),
        build,
    );

    parts.prop_map(|(edits, lets_files_settle, build)| Step {
        edits,
        lets_files_settle,
        build,
    })
}

type Files = BTreeMap<String, Vec<u8>>;

/// All that a build shows of itself.
struct Built {
    exit_code: Option<i32>,
    stdout: String,
    stderr: String,
    output: Files,
}

fn build(folder: &Folder, arguments: &str) -> Built {
    let done = folder.command(arguments).output().unwrap();

    // The error of a bundle has an absolute path, and the builds to compare lie in two folders.
    let stderr = String::from_utf8(done.stderr).unwrap();
    let stderr = stderr.replace(folder.root().to_str().unwrap(), "PROJECT");

    Built {
        exit_code: done.status.code(),
        stdout: String::from_utf8(done.stdout).unwrap(),
        stderr,
        output: files_where(folder, |name| name.starts_with("dist/")),
    }
}

/// The files of a project that are wanted, without what a killed build has left.
pub fn files_where(folder: &Folder, is_wanted: impl Fn(&str) -> bool) -> Files {
    let mut files = folder.files("");
    files.retain(|name, _| is_wanted(name) && !name.contains(".bob-tmp-"));
    files
}

fn is_input(name: &str) -> bool {
    !name.starts_with("dist/") && !name.starts_with(".bob/")
}

pub fn folder_with(files: &Files) -> Folder {
    let folder = Folder::with(&[]);
    for (name, content) in files {
        folder.write(name, content);
    }
    folder
}

#[track_caller]
pub fn assert_same_files(found: &Files, expected: &Files) {
    for name in found.keys().chain(expected.keys()) {
        let text = |files: &Files| Some(String::from_utf8_lossy(files.get(name)?).into_owned());
        assert_eq!(text(found), text(expected), "{name}");
    }
}

/// Builds the project, and a copy of it and of its output that has no cache. Returns whether the
/// build succeeded.
fn compare_builds(folder: &Folder, arguments: &str) -> bool {
    let twin = folder_with(&files_where(folder, |name| !name.starts_with(".bob/")));

    let found = build(folder, arguments);
    let expected = build(&twin, arguments);

    assert_eq!(found.stderr, expected.stderr);
    assert_eq!(found.stdout, expected.stdout);
    assert_eq!(found.exit_code, expected.exit_code);
    assert!(matches!(found.exit_code, Some(0 | 1)), "{}", found.stderr);
    assert_same_files(&found.output, &expected.output);
    found.exit_code == Some(0)
}

/// Puts the inputs back as they were, and touches only those that differ.
fn restore(folder: &Folder, earlier: &Files) {
    let present = files_where(folder, is_input);
    for name in present.keys() {
        if !earlier.contains_key(name) {
            fs::remove_file(folder.path(name)).unwrap();
        }
    }
    for (name, content) in earlier {
        if present.get(name) != Some(content) {
            folder.write(name, content);
        }
    }
}

fn check_history(folder: &Folder, steps: &[Step]) {
    for language in ["de", "de-AT", "ar"] {
        edits::add_language(folder, language);
    }
    folder.exits(0, USUAL_BUILD);

    let mut last_valid = files_where(folder, is_input);
    for step in steps {
        for edit in &step.edits {
            edit.apply(folder);
        }
        if step.lets_files_settle {
            std::thread::sleep(SETTLING);
        }

        let has_succeeded = compare_builds(folder, step.build);
        if step.build != USUAL_BUILD {
            continue;
        }
        if has_succeeded {
            last_valid = files_where(folder, is_input);
        } else {
            // The errors must come again. Then they are mended, as they would hide all later edits.
            compare_builds(folder, USUAL_BUILD);
            restore(folder, &last_valid);
        }
    }

    restore(folder, &last_valid);
    compare_with_first_build(folder);
}

/// The output must also be that of a build into an empty folder.
fn compare_with_first_build(folder: &Folder) {
    let found = build(folder, USUAL_BUILD);
    let expected = build(&folder_with(&files_where(folder, is_input)), USUAL_BUILD);

    assert_eq!(found.stderr, expected.stderr);
    assert_eq!(found.exit_code, Some(0));
    assert_same_files(&found.output, &expected.output);
}

fn check_histories(seed: u64, start: impl Fn(&[bool]) -> Folder) {
    let mut config = Config {
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        max_shrink_iters: 40,
        ..Config::default()
    };
    if std::env::var_os("PROPTEST_CASES").is_none() {
        config.cases = USUAL_CASES;
    }

    let history = (
        vec(any::<bool>(), SETTINGS.len()),
        vec(any_step(), 1..2 * STEPS),
    );
    let result = TestRunner::new(config).run(&history, |(settings, steps)| {
        check_history(&start(&settings), &steps);
        Ok(())
    });
    if let Err(failure) = result {
        panic!("{failure}");
    }
}

#[test]
fn a_build_with_the_cache_equals_one_without() {
    check_histories(20, project::start);
}

#[test]
fn a_cached_build_equals_a_cold_one_with_every_setting_that_ties_pages_together() {
    let ties = [
        "documents",
        "runtime",
        "script_texts",
        "inherit",
        "own_pages",
        "advertise_at",
    ];

    check_histories(21, |chosen| {
        let mut settings = Vec::new();
        for (line, &is_chosen) in SETTINGS.iter().zip(chosen) {
            settings.push(is_chosen || ties.iter().any(|name| line.starts_with(name)));
        }
        project::start(&settings)
    });
}

#[test]
#[ignore = "needs esbuild and rtlcss"]
fn a_cached_build_equals_a_cold_one_with_bundles_and_mirrored_styles() {
    check_histories(22, |settings| {
        let folder = project::start(settings);
        folder.write("bob.yaml", folder.read("bob.yaml") + "rtl: mirror\n");
        folder.replace(
            "site/index.html",
            "</head>",
            &format!("{}</head>", project::BUNDLE),
        );
        folder
    });
}
