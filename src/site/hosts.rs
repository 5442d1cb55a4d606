//! The `hosts` setting, which gives each language an address of its own.

use std::str::FromStr;

use super::base_url::{BadBaseUrl, BaseUrl};
use crate::base::language::{Language, NotALanguage};

/// What stands for the language's tag in an address.
const LANGUAGE: &str = "{lang}";

/// A key of `hosts`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum HostKey {
    Language(Language),
    /// `"*"`, for every language without a key of its own.
    Others,
}

impl FromStr for HostKey {
    type Err = NotALanguage;

    fn from_str(text: &str) -> Result<Self, NotALanguage> {
        if text == "*" {
            return Ok(Self::Others);
        }
        text.parse().map(Self::Language)
    }
}

/// An address that may have `{lang}` in it, such as `https://{lang}.example.com/`.
#[derive(Clone, Debug)]
pub struct HostPattern(String);

impl FromStr for HostPattern {
    type Err = BadBaseUrl;

    fn from_str(text: &str) -> Result<Self, BadBaseUrl> {
        let pattern = Self(text.to_owned());
        pattern.for_language(&Language::english())?;
        Ok(pattern)
    }
}

impl HostPattern {
    pub fn for_language(&self, language: &Language) -> Result<BaseUrl, BadBaseUrl> {
        self.0.replace(LANGUAGE, language.as_str()).parse()
    }
}

/// The pattern that `hosts` has for a language, if it has one.
pub fn host_of<'h>(
    hosts: &'h [(HostKey, HostPattern)],
    language: &Language,
) -> Option<&'h HostPattern> {
    let find = |wanted: HostKey| hosts.iter().find(|(key, _)| *key == wanted);
    let (_, pattern) =
        find(HostKey::Language(language.clone())).or_else(|| find(HostKey::Others))?;
    Some(pattern)
}
