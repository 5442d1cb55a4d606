use crate::harness::*;

fn line<'t>(table: &'t str, key: &str) -> Vec<&'t str> {
    table
        .lines()
        .map(|line| line.split_whitespace().collect::<Vec<_>>())
        .find(|line| line[0] == key)
        .unwrap()
}

#[test]
fn flags_beat_variables_which_beat_the_file_which_beats_the_defaults() {
    let folder = Folder::with(&[("bob.yaml", "source: file\ndata: file\noutput: file")]);
    let table = expect_exit(
        folder
            .command("config --output flag")
            .envs([("BOB_OUTPUT", "env"), ("BOB_DATA", "env")]),
        0,
    )
    .stdout;
    let lines =
        ["output", "data", "source", "segments"].map(|key| line(&table, key)[1..].join(" from "));
    assert_eq!(
        lines,
        [
            "flag from flag",
            "env from BOB_DATA",
            "file from bob.yaml",
            "sentence from default"
        ]
    );
}

#[test]
fn every_format_is_found_from_below_and_read_as_typed() {
    for (name, content) in [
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
    ] {
        let folder = Folder::with(&[(
            "site/deep/a.html",
            "<p class=x>Hi</p><i data-bob-languages></i>",
        )]);
        folder.write(name, utf16(content));
        expect_exit(
            folder
                .command("build")
                .current_dir(folder.path("site/deep")),
            0,
        );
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
    [
        "data update --check",
        "data check",
        "template prepare",
        "html generate",
    ]
    .iter()
    .for_each(|command| drop(folder.ok(command)));
    assert_eq!(
        [folder.read("dist/de/a.html"), folder.read("dist/fr/a.html")],
        [
            "<html lang=de><x-y head=Hallo>",
            "<html lang=fr><x-y head=Salut>"
        ]
    );
    folder.fails("init site it", &["bob.yaml exists already"]);
}
