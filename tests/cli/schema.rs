//! `bob config --schema`, judged by a validator and compared with what bob itself accepts.

use serde_json::Value;

use crate::harness::{Folder, Printed, assert_has, expect_exit};

fn schema(folder: &Folder) -> Value {
    serde_json::from_str(&folder.ok("config --schema").stdout).unwrap()
}

/// Validates settings files in one run, which must exit with this code.
#[track_caller]
fn validate(folder: &Folder, files: &[String], code: i32) -> Printed {
    folder.write("schema.json", schema(folder).to_string());

    let mut validator = folder.program("check-jsonschema");
    validator.args(["--schemafile", "schema.json"]).args(files);
    expect_exit(&mut validator, code)
}

/// Writes each text into a YAML file of its own, and returns their names.
fn write_each(folder: &Folder, texts: &[&str]) -> Vec<String> {
    let mut names = Vec::new();
    for (number, text) in texts.iter().enumerate() {
        let name = format!("case-{number}.yaml");
        folder.write(&name, text);
        names.push(name);
    }
    names
}

#[test]
fn the_schema_describes_every_setting_with_its_default() {
    let folder = Folder::with(&[("bob.yaml", "")]);
    let schema = schema(&folder);

    for row in folder.ok("config").stdout.lines() {
        let columns: Vec<&str> = row.split_whitespace().collect();
        let path = columns[0].replace('.', "/anyOf/0/properties/");
        let key = schema.pointer(&format!("/properties/{path}")).unwrap();

        let default = match &key["default"] {
            Value::Null => "(not set)".to_owned(),
            Value::String(text) => text.clone(),
            other => other.to_string(),
        };
        assert_has(&row.replace('\\', "/"), &[&format!("  {default}  ")]);
        assert!(key["description"].as_str().unwrap().ends_with('.'), "{row}");
    }
}

#[test]
fn the_schema_is_printed_even_if_the_settings_are_broken() {
    let folder = Folder::with(&[("bob.yaml", "source: [")]);

    assert_eq!(schema(&folder)["properties"]["output"]["default"], "dist");
}

#[test]
fn a_json_file_may_name_its_schema() {
    let folder = Folder::with(&[("bob.json", r#"{"$schema": "bob.schema.json"}"#)]);
    folder.ok("config");

    folder.write("bob.json", r#"{"translate": {"$schema": "a.json"}}"#);
    folder.warns("config", &["$schema"]);
}

#[test]
#[ignore = "needs check-jsonschema"]
fn the_schema_accepts_what_init_writes_and_what_bob_accepts() {
    let folder = Folder::with(&[
        (
            "site/index.html",
            "<html lang=en><link rel=canonical href='https://example.com/'>\
             <link rel=stylesheet href=a.css><script src=a.js></script><p>Mugs",
        ),
        ("site/a.css", "p { float: left }"),
        ("site/a.js", "fetch('mugs.json')"),
        (
            "site/feed.xml",
            "<rss><channel><title>Mugs</title></channel></rss>",
        ),
    ]);
    folder.exits(0, "init site de ar");
    let written = folder.read("bob.yaml");
    let with_hints = written
        .replace("# advertise_at:", "advertise_at:")
        .replace("# hosts:", "hosts:");
    assert_ne!(with_hints, written);

    let mut files = write_each(
        &folder,
        &[
            &written,
            &with_hints,
            "",
            "output: 2024\nbase_url:\nskip: .price\nadvertise_at: 87.5%\nrtl: mirror",
            "hosts: {de: 'https://example.de/', '*': 'https://{lang}.example.com/'}",
            "attributes: [a=data-tip]\nswitcher: floating in main\nhreflang: sitemap",
            "translate: {engine: openai, url: 'http://localhost:1/v1', timeout: 9, parallel: 255}",
        ],
    );
    folder.write(
        "case.toml",
        "skip = ['.x']\n[translate]\nformality = 'formal'",
    );
    folder.write(
        "case.json",
        r#"{"$schema": "schema.json", "inherit": true}"#,
    );
    files.extend(["case.toml".to_owned(), "case.json".to_owned()]);

    for file in &files {
        folder.ok(&format!("config --config {file}"));
    }
    validate(&folder, &files, 0);

    let mut validator = folder.program("check-jsonschema");
    expect_exit(validator.args(["--check-metaschema", "schema.json"]), 0);
}

#[test]
#[ignore = "needs check-jsonschema"]
fn the_schema_refuses_what_bob_complains_of() {
    let folder = Folder::with(&[]);
    let files = write_each(
        &folder,
        &[
            "[source]",
            "sorce: site",
            "source: [a, b]",
            "inherit: maybe",
            "assets: linked",
            "base_url: example.com",
            "base_url: https://example.com/?a",
            "advertise_at: 101",
            "advertise_at: 101%",
            "skip: [[.a]]",
            "attributes: [title]",
            "hosts: [de]",
            "hosts: {de: example.de}",
            "translate: deepl",
            "translate: {engine: babel}",
            "translate: {modell: a}",
            "translate: {timeout: 0}",
            "translate: {parallel: 256}",
        ],
    );

    let verdicts = validate(&folder, &files, 1).stdout;

    for file in &files {
        assert_has(&verdicts, &[&format!("{file}::$")]);

        let mut bob = folder.command(&format!("config --config {file}"));
        let complaint = String::from_utf8(bob.output().unwrap().stderr).unwrap();
        assert_has(&complaint, &[file]);
    }
}
