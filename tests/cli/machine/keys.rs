//! Where a key may go, and what a settings file may not do. The rules for addresses on other
//! machines are tested without any request, in `src/engines/tests.rs`.

use serde_json::json;

use super::server::{Reply, Server};
use super::services::{self, KEY};
use super::{DE, translate, untranslated_project};
use crate::harness::{assert_has, assert_lacks, expect_exit};

#[test]
fn a_settings_file_cannot_send_a_key_elsewhere() {
    let server = Server::start(services::deepl);
    let settings = format!("translate: {{engine: deepl, url: \"{}\"}}", server.url);
    let folder = untranslated_project("<p>Hi</p>", &settings);
    let mut command = folder.command("translate");
    command.env("DEEPL_AUTH_KEY", KEY);

    let printed = expect_exit(&mut command, 1);
    assert_has(&printed.stderr, &["only the settings file names", "--url"]);
    assert!(server.take_requests().is_empty());

    expect_exit(command.env("BOB_TRANSLATE_URL", &server.url), 0);
    assert_has(&folder.read(DE), &["text: HI"]);
}

#[test]
fn a_local_server_in_the_settings_file_is_asked_without_the_key() {
    let openai = Server::start(services::openai);
    let libre = Server::start(services::libretranslate);

    for (engine, server, path) in [("openai", &openai, "/v1"), ("libretranslate", &libre, "")] {
        let url = format!("{}{path}", server.url);
        let settings = format!("translate: {{engine: {engine}, model: m, url: \"{url}\"}}");
        let folder = untranslated_project("<p>Hi</p>", &settings);
        let mut command = folder.command("translate");
        command
            .env("OPENAI_API_KEY", KEY)
            .env("LIBRETRANSLATE_API_KEY", KEY);

        expect_exit(&mut command, 0);
        assert_has(&folder.read(DE), &["text: HI"]);
        for request in server.take_requests() {
            assert_lacks(&request.as_text(), &[KEY]);
        }

        expect_exit(command.args(["--redo", "--url", &url]), 0);
        assert_has(&server.take_requests().last().unwrap().as_text(), &[KEY]);
    }
}

#[test]
fn neither_a_redirect_nor_a_proxy_gets_the_key() {
    let other = Server::start(services::deepl);

    for status in [301, 302, 307, 308] {
        let location = format!("Location: {}/v2/translate", other.url);
        let server = Server::start(move |_| Reply::with_header(status, &location, ""));
        let folder = untranslated_project("<p>Hi</p>", "");
        let mut command = super::deepl_command(&folder, &server, "");

        let printed = expect_exit(command.env("ALL_PROXY", &other.url), 1);

        assert_has(&printed.stderr, &["follows no redirect"]);
    }
    assert!(other.take_requests().is_empty());
}

#[test]
fn a_key_that_a_server_repeats_is_neither_printed_nor_written() {
    for reply in [
        Reply::new(403, json!({"message": format!("{KEY} is wrong")})),
        Reply::new(401, "Incorrect API key provided: 0a1b2c3d-secret*****0e1f."),
        Reply::new(200, json!({"translations": [{"text": KEY}]})),
    ] {
        let folder = untranslated_project("<p>Hi</p>", "");
        let server = Server::start(move |_| reply.clone());

        let printed = translate(&folder, &server, "--verbose", 1);

        assert_lacks(&(printed.stdout + &printed.stderr), &["secret"]);
        for content in folder.files("").into_values() {
            assert_lacks(&String::from_utf8_lossy(&content), &["secret"]);
        }
    }
}

#[test]
fn a_missing_key_or_engine_is_explained() {
    let folder = untranslated_project("<p>Hi</p>", "");
    let server = Server::start(services::deepl);

    let engines = ["deepl", "openai", "libretranslate", "apertium", "command"];
    for engine in engines {
        folder.fails("translate", &[&format!("--engine {engine}")]);
    }
    let arguments = format!("translate --engine deepl --url {}", server.url);
    folder.fails(&arguments, &["DeepL needs a key", "DEEPL_AUTH_KEY"]);
    assert!(server.take_requests().is_empty());
}

#[test]
fn no_other_command_asks_the_engine() {
    let server = Server::start(services::libretranslate);
    let settings = format!(
        "translate: {{engine: libretranslate, url: \"{}\"}}",
        server.url
    );
    let folder = untranslated_project("<p>Hi</p>", &settings);

    for arguments in [
        "build",
        "data update",
        "data check --min-coverage 0",
        "translate -n",
    ] {
        folder.exits(0, arguments);
    }

    assert!(server.take_requests().is_empty());
}

#[test]
fn each_setting_of_the_block_has_its_own_origin_and_check() {
    let folder = untranslated_project("<p>Hi</p>", "translate:\n  engine: apertium\n");

    let printed = expect_exit(folder.command("config").env("BOB_TRANSLATE_MODEL", "m"), 0);
    let rows = printed
        .stdout
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ");
    assert_has(
        &rows,
        &[
            "translate.engine apertium bob.yaml",
            "translate.model m BOB_TRANSLATE_MODEL",
        ],
    );

    folder.replace("bob.yaml", "apertium", "babel\n  key: secret");
    folder.fails(
        "build",
        &["bad `translate.engine`", "bob.yaml:3", "unknown key `key`"],
    );
}
