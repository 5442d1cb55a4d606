//! The address at which a site is published.

use std::fmt;
use std::str::FromStr;

use url::{Position, Url};

use crate::base::source::{after, starts_with_ignoring_case};

/// An HTTP or HTTPS address that ends in a slash, such as `https://example.com/docs/`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct BaseUrl {
    url: Url,
}

/// A text that is no address of a site.
#[derive(Debug, thiserror::Error)]
#[error("`{0}` is not an address such as https://example.com/ or https://example.com/docs/")]
pub struct BadBaseUrl(String);

impl FromStr for BaseUrl {
    type Err = BadBaseUrl;

    fn from_str(text: &str) -> Result<Self, BadBaseUrl> {
        let bad = || BadBaseUrl(text.to_owned());
        let with_slash = format!("{}/", text.trim().trim_end_matches('/'));
        let url = Url::parse(&with_slash).map_err(|_| bad())?;

        let is_web = matches!(url.scheme(), "http" | "https");
        if !is_web || url.query().is_some() || url.fragment().is_some() {
            return Err(bad());
        }
        Ok(Self { url })
    }
}

impl fmt::Display for BaseUrl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.url.fmt(f)
    }
}

impl BaseUrl {
    /// Its path, with a slash at both ends.
    pub fn path(&self) -> &str {
        self.url.path()
    }

    /// Splits an absolute URL on this host, over either scheme, into its origin and its path.
    pub fn split_origin<'u>(&self, url: &'u str) -> Option<(&'u str, &'u str)> {
        let schemes = ["https://", "http://", "//"];
        let scheme = schemes
            .into_iter()
            .find(|scheme| starts_with_ignoring_case(url, scheme))?;

        let host = &self.url[Position::BeforeHost..Position::BeforePath];
        if !starts_with_ignoring_case(after(url, scheme.len()), host) {
            return None;
        }

        let (origin, path) = url.split_at_checked(scheme.len() + host.len())?;
        let is_whole_host = path.is_empty() || path.starts_with('/');
        is_whole_host.then_some((origin, path))
    }

    /// The path within the site of an absolute URL, if that leads into the site.
    pub fn path_of<'u>(&self, url: &'u str) -> Option<&'u str> {
        let (_, path) = self.split_origin(url)?;
        self.strip_path(path)
    }

    /// The part of a root-relative path that lies inside the site.
    pub fn strip_path<'u>(&self, path: &'u str) -> Option<&'u str> {
        if path == self.path().trim_end_matches('/') {
            return Some("");
        }
        path.strip_prefix(self.path())
    }
}
