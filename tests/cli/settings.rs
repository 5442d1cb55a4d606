//! Settings from flags, variables and a settings file, and `bob init`, which writes that file.

use crate::harness::*;

/// Finds a key in the table that `bob config` prints, and gives its row as "VALUE from ORIGIN".
fn setting(table: &str, key: &str) -> String {
    for line in table.lines() {
        let columns: Vec<_> = line.split_whitespace().collect();
        if columns[0] == key {
            return columns[1..].join(" from ");
        }
    }
    panic!("`{key}` is not in:\n{table}");
}

#[test]
fn flags_beat_variables_which_beat_the_file_which_beats_the_defaults() {
    let folder = Folder::with(&[("bob.yaml", "source: file\ndata: file\noutput: file")]);
    let mut command = folder.command("config --output flag");
    command.envs([("BOB_OUTPUT", "env"), ("BOB_DATA", "env")]);

    let table = expect_exit(&mut command, 0).stdout;

    assert_eq!(setting(&table, "output"), "flag from flag");
    assert_eq!(setting(&table, "data"), "env from BOB_DATA");
    assert_eq!(setting(&table, "source"), "file from bob.yaml");
    assert_eq!(setting(&table, "segments"), "sentence from default");
}

#[test]
fn every_format_is_found_from_below_and_read_as_typed() {
    let cases = [
        (
            "bob.YML",
            "---\r\nsource: .\\site\r\noutput: 1.10\r\nsource_language: no\r\nskip: .x\r\n",
        ),
        (
            "bob.toml",
            "source = 'site'\noutput = '1.10'\nsource_language = 'no'\nskip = ['.x']\nsource_at_root = true",
        ),
        (
            "bob.json",
            "{\n\t\"source\": \"site\", \"output\": \"1.10\", \"source_language\": \"no\", \"skip\": [\".x\"]\n}",
        ),
    ];

    for (name, content) in cases {
        let folder = Folder::with(&[(
            "site/deep/a.html",
            "<p class=x>Hi</p><i data-bob-languages></i>",
        )]);
        folder.write(name, utf16(content));
        let below = folder.path("site/deep");

        expect_exit(folder.command("build").current_dir(below), 0);

        assert_has(&folder.read("1.10/deep/a.html"), &["hreflang=\"no\""]);
    }
}

#[test]
fn bad_settings_name_their_line() {
    let folder = Folder::with(&[("bob.yaml", "ouput: x\nbase_url: example.com")]);

    folder.fails(
        "build",
        &["did you mean `output`?", "bad `base_url`", "bob.yaml:2"],
    );

    folder.write("bob.toml", "source = ");
    folder.fails("build", &["two settings files"]);
    folder.fails("build --config bob.toml", &["not valid TOML", "line 1"]);
}

#[test]
fn after_init_no_command_needs_a_flag() {
    let folder = Folder::with(&[("site/a.html", "<html lang=fr><x-y head=Salut>")]);
    folder.ok("init site de --attribute x-y=head");
    folder.replace(
        "languages/de.yaml",
        "Salut\n      text:",
        "Salut\n      text: Hallo",
    );

    folder.ok("data update --check");
    folder.ok("data check");
    folder.ok("template prepare");
    folder.ok("html generate");

    assert_eq!(
        folder.read("dist/de/a.html"),
        "<html lang=de><x-y head=Hallo>"
    );
    assert_eq!(
        folder.read("dist/fr/a.html"),
        "<html lang=fr><x-y head=Salut>"
    );

    folder.fails("init site it", &["bob.yaml exists already"]);
}
