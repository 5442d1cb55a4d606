//! The `hosts` setting, which gives each language an address of its own.

use std::str::FromStr;

use super::base_url::{BadBaseUrl, BaseUrl};
use super::edition::{Edition, EditionId};
use crate::base::diagnostic::Diagnostic;
use crate::base::ids::IdVec;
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
fn host_of<'h>(
    hosts: &'h [(HostKey, HostPattern)],
    language: &Language,
) -> Option<&'h HostPattern> {
    let find = |wanted: HostKey| hosts.iter().find(|(key, _)| *key == wanted);
    let (_, pattern) =
        find(HostKey::Language(language.clone())).or_else(|| find(HostKey::Others))?;
    Some(pattern)
}

/// Gives the source the address `base_url`, and each other edition its own. Returns the errors.
pub fn assign(
    editions: &mut IdVec<EditionId, Edition>,
    hosts: &[(HostKey, HostPattern)],
    base_url: Option<&BaseUrl>,
) -> Vec<Diagnostic> {
    let Some(base_url) = base_url else {
        let cause = "`hosts` needs `base_url`, which is the address of the source language";
        let hint = "add it, as in `base_url: https://example.com/`";
        return vec![Diagnostic::error(cause).hint(hint)];
    };
    let source = &mut editions[EditionId::SOURCE];
    source.host = Some(base_url.clone());

    let mut errors = Vec::new();
    let mut taken = vec![(base_url.clone(), source.language.clone())];
    for edition in editions.values_mut().skip(1) {
        match free_host(&edition.language, hosts, &taken) {
            Ok(host) => {
                taken.push((host.clone(), edition.language.clone()));
                edition.host = Some(host);
            }
            Err(error) => errors.push(error),
        }
    }
    errors
}

fn free_host(
    language: &Language,
    hosts: &[(HostKey, HostPattern)],
    taken: &[(BaseUrl, Language)],
) -> Result<BaseUrl, Diagnostic> {
    let hint = format!(
        "give {language} an address there, or all others one with `\"*\": https://{{lang}}.example.com/`"
    );
    let Some(pattern) = host_of(hosts, language) else {
        return Err(Diagnostic::error(format!("`hosts` has no address for {language}")).hint(hint));
    };
    let host = match pattern.for_language(language) {
        Ok(host) => host,
        Err(error) => return Err(Diagnostic::error(format!("bad `hosts`: {error}")).hint(hint)),
    };

    match taken.iter().find(|(other, _)| *other == host) {
        Some((_, owner)) => Err(Diagnostic::error(format!(
            "{owner} and {language} both have the address {host}"
        ))
        .hint(hint)),
        None => Ok(host),
    }
}
