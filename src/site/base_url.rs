//! The address at which a site is published.

use std::fmt;
use std::str::FromStr;

use url::{Position, Url};

use crate::base::source::{after, starts_with_ignoring_case};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BaseUrl {
    /// Ends in a slash.
    url: Url,
}

#[derive(Debug, thiserror::Error)]
#[error("`{0}` is not an address such as https://example.com/ or https://example.com/docs/")]
pub struct BadBaseUrl(String);

impl FromStr for BaseUrl {
    type Err = BadBaseUrl;

    fn from_str(text: &str) -> Result<Self, BadBaseUrl> {
        let url = Url::parse(&format!("{}/", text.trim().trim_end_matches('/'))).ok();
        let is_plain = |url: &Url| {
            matches!(url.scheme(), "http" | "https")
                && url.query().is_none()
                && url.fragment().is_none()
        };
        url.filter(is_plain)
            .map(|url| Self { url })
            .ok_or_else(|| BadBaseUrl(text.to_owned()))
    }
}

impl fmt::Display for BaseUrl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.url.fmt(f)
    }
}

impl BaseUrl {
    /// With a slash at both ends.
    pub fn path(&self) -> &str {
        self.url.path()
    }

    /// Splits an absolute URL on this host, over either scheme, into its origin and its path.
    pub fn split_origin<'u>(&self, url: &'u str) -> Option<(&'u str, &'u str)> {
        let scheme = ["https://", "http://", "//"]
            .into_iter()
            .find(|scheme| starts_with_ignoring_case(url, scheme))?;
        let host = &self.url[Position::BeforeHost..Position::BeforePath];
        starts_with_ignoring_case(after(url, scheme.len()), host).then_some(())?;
        url.split_at_checked(scheme.len() + host.len())
            .filter(|(_, path)| path.is_empty() || path.starts_with('/'))
    }

    /// The part of a root-relative path that lies inside the site.
    pub fn strip_path<'u>(&self, path: &'u str) -> Option<&'u str> {
        path.strip_prefix(self.path())
            .or_else(|| (path == self.path().trim_end_matches('/')).then_some(""))
    }
}
