//! Decides which address an engine is asked at, and whether the key goes there.
//!
//! A settings file may have come with a cloned project, so it is not trusted as flags and
//! variables are. The first row that fits decides:
//!
//! | The address | Is it asked? | Does it get the key? |
//! |---|---|---|
//! | is the engine's own | if there is a key, or it is on this machine, or the user gave it | yes |
//! | is from a flag or a variable | yes | yes, and plain HTTP to another machine is then an error |
//! | is from the file, and on this machine | yes | no |
//! | is any other from the file | no | no |

use std::fmt;
use std::str::FromStr;

use url::{Host, Url};

use crate::base::diagnostic::{Diagnostic, Result};

/// A shorter key is a stand-in such as `ollama`, which a translation may well contain.
const SHORTEST_SECRET: usize = 20;

/// A setting that can do harm, and who chose it.
#[derive(Clone, Debug)]
pub enum Given<T> {
    /// A flag or a variable has it.
    ByUser(T),
    /// Only the settings file has it.
    ByFile(T),
}

/// The address of an engine's server, to which the paths of its API are appended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ServerAddress(Url);

impl FromStr for ServerAddress {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const EXPECTED: &str = "expected an address such as http://localhost:11434/v1";

        let url = Url::parse(text).map_err(|_| EXPECTED)?;
        if !matches!(url.scheme(), "http" | "https") {
            return Err(EXPECTED);
        }
        if !url.username().is_empty() || url.password().is_some() {
            return Err("the address may not hold a name or a password; keys come from variables");
        }
        if url.query().is_some() || url.fragment().is_some() {
            return Err("the address may not hold a `?` or a `#`");
        }
        Ok(Self(url))
    }
}

impl fmt::Display for ServerAddress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.as_str().trim_end_matches('/'))
    }
}

impl ServerAddress {
    pub(super) fn is_loopback(&self) -> bool {
        match self.0.host() {
            Some(Host::Domain(name)) => name == "localhost",
            Some(Host::Ipv4(address)) => address.is_loopback(),
            Some(Host::Ipv6(address)) => address.is_loopback(),
            None => false,
        }
    }

    pub(super) fn has_origin(&self, origin: &str) -> bool {
        self.0.origin().ascii_serialization() == origin
    }

    /// People also give the address with the first steps of the path, or with all of it.
    fn without(&self, endings: &[&str]) -> Self {
        let mut path = self.0.path().trim_end_matches('/');
        for ending in endings {
            path = path.strip_suffix(ending).unwrap_or(path);
        }

        let mut url = self.0.clone();
        url.set_path(path);
        Self(url)
    }
}

/// The secret by which a service knows its customer. It cannot be printed by accident.
#[derive(Clone)]
pub(super) struct ApiKey(String);

impl ApiKey {
    /// The key in the first of these variables that is set.
    pub fn from_variables(names: &[&str]) -> Result<Option<Self>> {
        for name in names {
            let value = std::env::var_os(name).unwrap_or_default();
            let value = value.to_string_lossy();
            let key = value.trim();
            if key.is_empty() {
                continue;
            }

            if !key.bytes().all(|byte| byte.is_ascii_graphic()) {
                let error = Diagnostic::error(format!("{name} has characters that no key has"));
                return Err(error.hint("copy the key again, without spaces or quotes"));
            }
            return Ok(Some(Self(key.to_owned())));
        }
        Ok(None)
    }

    pub fn reveal(&self) -> &str {
        &self.0
    }

    /// Whether an answer has the key in it, and so may not be stored.
    pub fn is_given_away_by(&self, answer: &str) -> bool {
        self.0.len() >= SHORTEST_SECRET && answer.contains(&self.0)
    }

    /// A text from a server or a program, fit for printing.
    pub fn hide_in(&self, text: &str) -> String {
        text.replace(&self.0, "[key]")
    }
}

/// What is known of a service before any request.
pub(super) struct Service {
    pub name: &'static str,
    /// The variables that may hold its key. Messages name the first.
    pub key_variables: &'static [&'static str],
    /// What stands before the key in `Authorization`. Without it, no such header is sent.
    pub key_scheme: Option<&'static str>,
    /// It is of no use without a key, wherever it is.
    pub needs_key: bool,
    pub default_address: fn(Option<&ApiKey>) -> &'static str,
    /// Scheme, host and port of each server that is the service's own.
    pub own_origins: &'static [&'static str],
    /// The steps of the API's path, the last first.
    pub path_endings: &'static [&'static str],
}

/// Where requests go, and the key that they carry.
pub(super) struct Endpoint {
    pub address: ServerAddress,
    pub key: Option<ApiKey>,
    /// There is a key, but only the settings file names this address.
    pub is_key_withheld: bool,
}

impl Service {
    pub fn key_variable(&self) -> &'static str {
        self.key_variables.first().copied().unwrap_or_default()
    }

    /// Applies the table at the top of this file.
    pub fn endpoint(
        &self,
        url: Option<&Given<ServerAddress>>,
        key: Option<ApiKey>,
    ) -> Result<Endpoint> {
        if self.needs_key && key.is_none() {
            return Err(self.lacks_key());
        }

        let address = match url {
            Some(Given::ByUser(address) | Given::ByFile(address)) => {
                address.without(self.path_endings)
            }
            None => (self.default_address)(key.as_ref())
                .parse()
                .map_err(Diagnostic::error)?,
        };
        let is_own = self.own_origins.iter().any(|own| address.has_origin(own));

        if matches!(url, Some(Given::ByUser(_))) {
            if key.is_some() && address.0.scheme() == "http" && !address.is_loopback() {
                return Err(self.would_expose_key(&address));
            }
        } else if is_own {
            if key.is_none() && !address.is_loopback() {
                return Err(self.lacks_key());
            }
        } else if address.is_loopback() && !self.needs_key {
            return Ok(Endpoint {
                address,
                key: None,
                is_key_withheld: key.is_some(),
            });
        } else {
            return Err(self.is_not_confirmed(&address));
        }

        Ok(Endpoint {
            address,
            key,
            is_key_withheld: false,
        })
    }

    fn lacks_key(&self) -> Diagnostic {
        let mut hint = format!("put it into the variable {}", self.key_variable());
        if !self.needs_key {
            hint += ", or name a server of your own with --url";
        }
        Diagnostic::error(format!("{} needs a key", self.name)).hint(hint)
    }

    fn would_expose_key(&self, address: &ServerAddress) -> Diagnostic {
        let cause = format!("the key would go to {address} unencrypted");
        let variable = self.key_variable();
        Diagnostic::error(cause).hint(format!(
            "use https://, or unset {variable} if that server needs no key"
        ))
    }

    fn is_not_confirmed(&self, address: &ServerAddress) -> Diagnostic {
        let cause = format!(
            "only the settings file names {address}, which is not {}'s own address",
            self.name
        );
        Diagnostic::error(cause).hint(
            "if you trust it with your text and your key, give it with --url or BOB_TRANSLATE_URL",
        )
    }
}

#[cfg(test)]
impl ApiKey {
    pub fn new(key: &str) -> Self {
        Self(key.to_owned())
    }
}
