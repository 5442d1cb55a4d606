//! The rules for addresses and keys, as pure functions, and the entry point for one text.

use super::address::{ApiKey, Given, Service};
use super::{deepl, libretranslate, openai};

/// Where a request would go and whether it would have the key, or else the error.
fn outcome(service: &Service, url: Option<Given<&str>>, key: Option<&str>) -> String {
    let url = url.map(|given| match given {
        Given::ByUser(text) => Given::ByUser(text.parse().unwrap()),
        Given::ByFile(text) => Given::ByFile(text.parse().unwrap()),
    });

    match service.endpoint(url.as_ref(), key.map(ApiKey::new)) {
        Ok(endpoint) if endpoint.key.is_some() => format!("{} with key", endpoint.address),
        Ok(endpoint) => endpoint.address.to_string(),
        Err(error) => error.cause,
    }
}

#[test]
fn without_an_address_the_engine_and_the_key_choose_one() {
    for (service, key, expected) in [
        (
            &deepl::SERVICE,
            Some("k:fx"),
            "https://api-free.deepl.com with key",
        ),
        (&deepl::SERVICE, Some("k"), "https://api.deepl.com with key"),
        (&deepl::SERVICE, None, "DeepL needs a key"),
        (
            &openai::SERVICE,
            Some("k"),
            "https://api.openai.com/v1 with key",
        ),
        (&openai::SERVICE, None, "OpenAI needs a key"),
        (&libretranslate::SERVICE, None, "http://127.0.0.1:5000"),
    ] {
        assert_eq!(outcome(service, None, key), expected);
    }
}

#[test]
fn a_settings_file_may_name_only_the_engines_own_address_or_this_machine() {
    let from_file = |service, url, key| outcome(service, Some(Given::ByFile(url)), key);

    assert_eq!(
        from_file(
            &deepl::SERVICE,
            "https://api-jp.deepl.com/v2/translate",
            Some("k")
        ),
        "https://api-jp.deepl.com with key"
    );
    for local in ["http://localhost:11434/v1", "http://[::1]:8080/v1"] {
        assert_eq!(from_file(&openai::SERVICE, local, Some("k")), local);
    }
    assert_eq!(
        from_file(&libretranslate::SERVICE, "https://libretranslate.com", None),
        "LibreTranslate needs a key"
    );

    for foreign in [
        "https://example.com/v1",
        "https://api.openai.com.example.com/v1",
        "https://api.openai.com:8443/v1",
        "http://api.openai.com/v1",
        "https://api.deepl.com",
        "http://localhost.example.com/v1",
        "http://192.0.2.1/v1",
    ] {
        for key in [None, Some("k")] {
            let outcome = from_file(&openai::SERVICE, foreign, key);
            assert!(
                outcome.starts_with("only the settings file names"),
                "{outcome}"
            );
        }
    }
}

#[test]
fn the_user_may_name_any_address_but_a_key_never_leaves_the_machine_unencrypted() {
    for (url, key, expected) in [
        (
            "https://example.com/v1/",
            Some("k"),
            "https://example.com/v1 with key",
        ),
        (
            "http://127.0.0.1:8080",
            Some("k"),
            "http://127.0.0.1:8080 with key",
        ),
        ("http://example.com/v1", None, "http://example.com/v1"),
        (
            "http://example.com/v1",
            Some("k"),
            "the key would go to http://example.com/v1 unencrypted",
        ),
    ] {
        assert_eq!(
            outcome(&openai::SERVICE, Some(Given::ByUser(url)), key),
            expected
        );
    }
}

#[test]
fn an_address_holds_no_secret_and_cannot_cut_off_the_path() {
    for url in [
        "https://me:k@example.com",
        "http://localhost/a?b=",
        "http://localhost/#",
        "file:///a",
        "localhost:80",
    ] {
        assert!(url.parse::<super::ServerAddress>().is_err(), "{url}");
    }
}

#[cfg(unix)]
#[test]
fn one_text_is_translated_and_checked_without_a_language_file() {
    use super::{EngineName, Setup, Task, Text};
    use crate::base::diagnostic::Diagnostics;
    use crate::base::source::{SourceFile, Span};
    use crate::catalog::{Entry, Key, Page};
    use crate::html::Document;
    use crate::message::{Message, Spacing};

    let file = SourceFile::new("a.html", "Hi {name}");
    let span = Span::new(0, file.text().len());
    let message = Message::of_attribute(&Document::parse(&file).unwrap(), span, Spacing::Fold);
    let entry = Entry::new(Key::Title, message, span);
    let path = "a.html".parse().unwrap();
    let task = Task {
        source: "en".parse().unwrap(),
        target: "de".parse().unwrap(),
        formality: None,
        instructions: Vec::new(),
        terms: Default::default(),
        examples: Vec::new(),
    };

    let translate_with = |command: &str| {
        let setup = Setup {
            engine: EngineName::Command,
            url: None,
            model: None,
            command: Some(Given::ByUser(command.parse().unwrap())),
            timeout: std::time::Duration::from_secs(60),
            parallel: None,
        };
        let page = Page {
            path: &path,
            file: &file,
            entries: &[],
        };
        let translator = setup.connect(&task, &mut Diagnostics::default()).unwrap();
        translator.translate_one(Text {
            entry: &entry,
            page,
            note: None,
            position: 0,
        })
    };

    assert_eq!(translate_with("sed s/Hi/Hallo/").unwrap(), "Hallo {name}");
    let error = translate_with("sed s/name/Name/").unwrap_err();
    assert!(error.cause.contains("adds the variable"), "{error}");
}
