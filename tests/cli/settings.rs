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
fn defaults_2_turns_on_seven_settings_that_can_each_be_turned_off() {
    let seven = [
        "skip_numbers",
        "code_placeholders",
        "structured_data",
        "isolate",
        "ask_once",
        "inherit",
        "own_pages",
    ];
    let rows_of = |settings: &str| Folder::with(&[("bob.yaml", settings)]).ok("config").stdout;
    let without = rows_of("");
    let with = rows_of("defaults: 2");
    assert_eq!(with.matches("defaults: 2").count(), seven.len());

    for key in seven {
        assert_eq!(setting(&without, key), "false from default");
        assert_eq!(setting(&with, key), "true from defaults: from 2");

        let turned_off = rows_of(&format!("defaults: 2\n{key}: false"));
        assert_eq!(setting(&turned_off, key), "false from bob.yaml");
    }

    Folder::with(&[("bob.yaml", "defaults: 3")]).fails("config", &["newer bob", "bob.yaml:1"]);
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
fn a_wrong_item_names_its_own_line_in_every_format() {
    let cases = [
        ("bob.yaml", "skip:\n  - .a\n  - '>>'\n  - .b\n  - '[['\n"),
        ("bob.toml", "skip = [\n'.a',\n'>>',\n'.b',\n'[[',\n]"),
        (
            "bob.json",
            "{\"skip\": [\n\".a\",\n\">>\",\n\".b\",\n\"[[\"\n]}",
        ),
    ];

    for (name, content) in cases {
        let folder = Folder::with(&[(name, content)]);

        let errors = folder.exits(1, "build").stderr;

        assert_has(&errors, &[&format!("{name}:3:"), &format!("{name}:5:")]);
        assert_eq!(errors.matches("bad `skip`").count(), 2, "{errors}");
    }
}

#[test]
fn a_toml_key_is_not_taken_for_another_that_starts_alike() {
    let content = "segments_old = 1\n'segments' = 'word'\nseg = 1";
    let folder = Folder::with(&[("bob.toml", content)]);

    let errors = folder.exits(1, "build").stderr;

    let mut places = Vec::new();
    for line in errors.lines() {
        if let Some((_, place)) = line.split_once("--> ") {
            places.push(place);
        }
    }
    assert_eq!(places, ["bob.toml:1:1", "bob.toml:3:1", "bob.toml:2:14"]);
}

#[test]
fn a_syntax_error_names_its_line() {
    let cases = [
        ("bob.toml", "source = 'a'\noutput = dist\ndata = 'b'\n"),
        ("bob.toml", "source = 'a'\nsource = 'b'\ndata = 'b'\n"),
        ("bob.json", "{\n\"output\": dist,\n\"data\": \"b\"\n}"),
        ("bob.json", "{\n\"output\": \"dist,\n\"data\": \"b\"\n}"),
    ];

    for (name, content) in cases {
        let folder = Folder::with(&[(name, content)]);

        folder.fails("build", &["not valid", &format!("{name}:2:")]);
    }
}

#[test]
fn a_setting_of_one_value_refuses_a_list_or_a_map() {
    for key in [
        "source",
        "data",
        "output",
        "templates",
        "esbuild",
        "segments",
    ] {
        let cases = [
            ("bob.yaml", "\nKEY:\n- a\n- b", "one value"),
            ("bob.toml", "\nKEY = ['a', 'b']", "one value"),
            ("bob.json", "{\n\"KEY\": [\"a\", \"b\"]}", "one value"),
            ("bob.yaml", "\nKEY:\n  a: b", "keys and values"),
            ("bob.toml", "\n[KEY]\na = 'b'", "keys and values"),
            ("bob.toml", "\nKEY = [['a']]", "found a list"),
        ];

        for (name, content, cause) in cases {
            let content = content.replace("KEY", key);
            let folder = Folder::with(&[(name, &content), ("a.html", "<p>Hi")]);

            folder.fails("build", &[cause, &format!("{name}:2:")]);
        }
    }
}

#[test]
fn lists_of_one_empty_values_and_hyphens_are_accepted() {
    let content = "output: [public]\ndata: ''\nskip: [.a, '', ~]\nsource-at-root: No";
    let folder = Folder::with(&[("bob.yaml", content)]);

    let table = folder.ok("config").stdout;

    assert_eq!(setting(&table, "output"), "public from bob.yaml");
    assert_eq!(setting(&table, "data"), "languages from default");
    assert_eq!(setting(&table, "skip"), ".a from bob.yaml");
    assert_eq!(setting(&table, "source_at_root"), "No from bob.yaml");
}

#[test]
fn an_item_that_yaml_takes_for_a_comment_is_reported() {
    let folder = Folder::with(&[("bob.yaml", "skip:\n  - .a\n  - #menu\n")]);

    folder.warns("config", &["`#menu` for a comment", "bob.yaml:3"]);
}

#[test]
fn only_the_value_that_wins_is_checked() {
    let folder = Folder::with(&[("bob.yaml", "output: [a, b]\nsegments: text")]);
    folder.ok("config --output c");

    let mut command = folder.command("config --output c");
    command.env("BOB_SEGMENTS", "word");
    let printed = expect_exit(&mut command, 1);

    assert_has(&printed.stderr, &["bad `segments` from BOB_SEGMENTS"]);
    assert_lacks(&printed.stderr, &["bob.yaml"]);
    assert_eq!(
        setting(&printed.stdout, "segments"),
        "word from BOB_SEGMENTS"
    );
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
