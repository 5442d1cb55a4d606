//! What all commands share: flags, exit codes, the form of messages, completions and man pages.

use crate::harness::*;

#[test]
fn a_long_flag_may_have_a_single_dash_as_in_go() {
    let folder = Folder::with(&[("src/a.html", "<p>Hi")]);

    folder.ok("template prepare -input src -output=tpl -data-file lang/en.yaml");
    assert!(folder.has("tpl/a.html"));
    assert!(folder.has("lang/en.yaml"));

    let printed = folder.exits(2, "template prepare -inptu src -o x");
    assert_has(&printed.stderr, &["--inptu", "--input"]);
}

#[test]
fn wrong_usage_exits_with_2() {
    let folder = Folder::with(&[]);
    let commands = [
        "template prepare -i src",
        "html generate",
        "html sync",
        "data new 1x -i .",
        "template prepare -i a -o b --skip >>",
    ];

    for arguments in commands {
        let printed = folder.exits(2, arguments);
        assert_has(&printed.stderr, &["error"]);
    }

    let printed = folder.ok("--version");
    assert_eq!(
        printed.stdout,
        format!("bob {}\n", env!("CARGO_PKG_VERSION"))
    );
}

#[test]
fn every_command_that_edits_files_takes_dry_run_and_check() {
    let cases = [
        ("init site fr", "bob.yaml"),
        ("data new fr -i site -d new", "new/fr.yaml"),
        ("data update -i site -d lang", "lang/de.yaml"),
        ("data import po/de.po -i site -d lang", "lang/de.yaml"),
        ("html sync -s sync.yaml", "site/b.html"),
        ("template cut -s cut.yaml", "parts/nav.html"),
    ];

    for (command, file) in cases {
        let folder = Folder::with(&[
            ("site/a.html", "<nav>Home</nav>"),
            ("site/b.html", "<nav>Start</nav>"),
            (
                "sync.yaml",
                "sync: [{source: {path: site/a.html, selector: nav}, destination: {path: site/b.html}}]",
            ),
            (
                "cut.yaml",
                "snippet: [{source: site/a.html, selector: nav, destination: parts/nav.html}]",
            ),
        ]);
        folder.ok("data new de -i site -d lang");
        folder.ok("data export -f po -o po -i site -d lang");
        folder.answer("po/de.po", "Home", "Anfang");
        folder.write("site/c.html", "<p>News");
        let before = folder.files("");

        let dry_run = folder.exits(0, &format!("{command} --dry-run"));
        let check = folder.exits(1, &format!("{command} --check"));

        assert_has(&dry_run.stdout, &[&format!("+++ b/{file}\n")]);
        assert_has(&check.stdout.replace('\\', "/"), &[file]);
        assert_eq!(folder.files(""), before, "{command}");
        for made in ["languages", "new", "parts"] {
            assert!(!folder.has(made), "{command}");
        }

        folder.exits(0, command);
        assert_ne!(Some(&folder.bytes(file)), before.get(file), "{command}");
    }
}

#[test]
fn an_error_has_its_file_line_excerpt_and_hint() {
    let folder = Folder::with(&[
        ("tpl/a.html", ""),
        ("lang/de.yaml", "a.html:\n  title: Neu: Töpfe\n"),
    ]);
    let expected = "\
error: not valid YAML: mapping values are not allowed in this context
 --> lang/de.yaml:2:13
  |
2 |   title: Neu: Töpfe
  |             ^
  |
  = hint: text with `: ` in it needs quotes: title: \"Neu: Töpfe\"

";

    let printed = folder.exits(1, GENERATE);

    assert_eq!(printed.stderr, expected);
}

#[test]
fn quiet_prints_only_errors_and_verbose_lists_the_files() {
    let folder = Folder::with(&[]);
    folder.write("src/a.html", windows_1252("é"));

    let printed = folder.exits(0, &format!("{PREPARE} --verbose"));
    assert_has(&printed.stdout, &["a.html\n", "data.yaml\n", "(1 warning)"]);

    let quiet = folder.exits(0, &format!("{PREPARE} --quiet"));
    assert_eq!(quiet.stdout + &quiet.stderr, "");
}

#[test]
fn control_characters_from_files_do_not_reach_the_terminal() {
    let folder = Folder::with(&[
        ("tpl/a.html", ""),
        ("lang/de.yaml", "a.html: {\"\\e]0;x\\a\\x9b\": 1}\n"),
        ("lang/fr.yaml", "a.html: \u{1b}[2J\u{7}"),
    ]);

    let printed = expect_exit(folder.command(GENERATE).env("CLICOLOR_FORCE", "1"), 1).stderr;

    assert_has(&printed, &["␛]0;x␇", "␛[2J␇"]);
    assert_lacks(&printed, &["\u{7}", "\u{9b}", "\u{1b}]", "\u{1b}[2J"]);
}

#[test]
fn completions_and_man_pages_cover_the_commands() {
    let folder = Folder::with(&[]);

    for shell in ["bash", "zsh", "fish"] {
        let printed = folder.ok(&format!("completions {shell}"));
        assert_has(&printed.stdout, &["min-coverage"]);
    }

    folder.ok("man -o man");
    assert_has(&folder.read("man/bob-html-sync.1"), &["specification"]);
}
