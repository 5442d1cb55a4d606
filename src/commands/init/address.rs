//! Works out where a site is published, from the addresses that it gives for its own pages.
//!
//! An address votes for what is left of it without its page's path: on `care/index.html`,
//! `https://kiln.example/blog/care/` votes for `https://kiln.example/blog/`. A guest article may
//! have the same path on its first publisher's site, so a host is trusted only if the home page
//! or the sitemap names it, or, where they name none, most pages do.

use std::cmp::Reverse;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};
use url::{Host, Position, Url};

use super::page::PageFacts;
use super::special_files::Feed;
use crate::base::source::{after, before};
use crate::features::seo::SourceSitemap;
use crate::files::SitePath;
use crate::links::decode;
use crate::routes::{BaseUrl, INDEX_NAMES};

/// What a site says about where it is published.
pub enum SiteAddress {
    /// The address, and where it stands, such as "the sitemap".
    Known(BaseUrl, &'static str),
    /// Too few pages name it to rule out that it is another site's.
    Doubtful(BaseUrl),
    /// The site was generated for a preview on its author's machine.
    Local(BaseUrl),
    Unknown,
}

/// One address of one page, reduced to the address of the site.
struct Vote {
    base: Url,
    evidence: &'static str,
    /// Whether this vote alone makes its host trusted.
    is_trusted: bool,
}

pub fn find(pages: &[&PageFacts], sitemap: &SourceSitemap, feeds: &[Feed]) -> SiteAddress {
    let mut votes = page_votes(pages);
    votes.extend(sitemap_votes(pages, sitemap));

    // A feed may be published on a host of its own, so it only counts where nothing else does.
    if votes.is_empty() {
        votes = feed_votes(feeds);
    }

    let trusted_hosts: FxHashSet<_> = votes
        .iter()
        .filter(|vote| vote.is_trusted)
        .map(|vote| vote.base.host())
        .collect();
    let is_trusted = |base: &Url, count: usize| {
        if trusted_hosts.is_empty() {
            count * 2 > pages.len()
        } else {
            trusted_hosts.contains(&base.host())
        }
    };

    // The first vote for each address, and how many there are.
    let mut tally = IndexMap::new();
    for vote in &votes {
        let (_, count) = tally.entry(&vote.base).or_insert((vote, 0));
        *count += 1;
    }

    // Any folder's address could be the home page's, so of equals the shorter is the likelier.
    let best = tally.into_values().max_by_key(|&(vote, count)| {
        let is_trusted = is_trusted(&vote.base, count);
        let is_usable = is_trusted && !is_local(&vote.base);
        let shortness = Reverse(vote.base.path().len());
        (is_usable, is_trusted, count, shortness)
    });
    let Some((best, count)) = best else {
        return SiteAddress::Unknown;
    };
    let Ok(base) = best.base.as_str().parse() else {
        return SiteAddress::Unknown;
    };

    if is_local(&best.base) {
        SiteAddress::Local(base)
    } else if is_trusted(&best.base, count) {
        SiteAddress::Known(base, best.evidence)
    } else {
        SiteAddress::Doubtful(base)
    }
}

/// Each page has one vote, by its canonical link or else by its `og:url`.
fn page_votes(pages: &[&PageFacts]) -> Vec<Vote> {
    let mut votes = Vec::new();
    for page in pages {
        let own_paths = spellings(page.path);
        let addresses = [
            (&page.canonical, "the canonical links"),
            (&page.og_url, "og:url"),
        ];

        for (address, evidence) in addresses {
            let splits = splits(address.as_deref().unwrap_or_default());
            let own = splits
                .into_iter()
                .find(|(_, path)| own_paths.contains(path));
            if let Some((base, _)) = own {
                votes.push(Vote {
                    base,
                    evidence,
                    is_trusted: INDEX_NAMES.contains(&page.path.as_str()),
                });
                break;
            }
        }
    }
    votes
}

/// A sitemap does not say which page an address means, so each votes for every base that leads to
/// some page. Only a base that explains half of the sitemap keeps its votes.
fn sitemap_votes(pages: &[&PageFacts], sitemap: &SourceSitemap) -> Vec<Vote> {
    let paths: FxHashSet<String> = pages.iter().flat_map(|page| spellings(page.path)).collect();

    let mut votes = Vec::new();
    let mut counts = FxHashMap::<Url, usize>::default();
    for listing in &sitemap.listings {
        for (base, path) in splits(&listing.loc) {
            if paths.contains(&path) {
                *counts.entry(base.clone()).or_default() += 1;
                votes.push(Vote {
                    base,
                    evidence: "the sitemap",
                    is_trusted: true,
                });
            }
        }
    }

    counts.retain(|_, count| *count * 2 >= sitemap.listings.len());
    votes.retain(|vote| counts.contains_key(&vote.base));
    votes
}

fn feed_votes(feeds: &[Feed]) -> Vec<Vote> {
    let mut votes = Vec::new();
    for feed in feeds {
        for (base, path) in splits(feed.own_address.as_deref().unwrap_or_default()) {
            if path == feed.path.as_str() {
                votes.push(Vote {
                    base,
                    evidence: "its feed",
                    is_trusted: true,
                });
            }
        }
    }
    votes
}

/// The paths by which servers offer a page, without a final slash: `care/index.html` and `care`.
fn spellings(page: &SitePath) -> Vec<String> {
    let whole = page.as_str();
    let mut paths = vec![whole.to_owned()];

    if let Some((without_extension, _)) = whole.rsplit_once('.') {
        paths.push(without_extension.to_owned());
    }
    if INDEX_NAMES.contains(&page.name()) {
        paths.push(page.folder().trim_end_matches('/').to_owned());
    }
    paths
}

/// Each way to read a web address as a site's base and a decoded path, the shortest base first.
fn splits(address: &str) -> Vec<(Url, String)> {
    let mut splits = Vec::new();
    let Ok(url) = Url::parse(address) else {
        return splits;
    };
    if !matches!(url.scheme(), "http" | "https") {
        return splits;
    }

    // `/blog` may be a folder, and `/blog.html` may not.
    let mut path = url.path().to_owned();
    let is_page = path
        .trim_start_matches('/')
        .parse()
        .is_ok_and(|file: SitePath| file.is_page());
    if !is_page && !path.ends_with('/') {
        path.push('/');
    }

    let host = &url[Position::BeforeHost..Position::BeforePath];
    for (slash, _) in path.match_indices('/') {
        let base = format!("{}://{host}{}", url.scheme(), before(&path, slash + 1));
        let rest = after(&path, slash + 1).trim_end_matches('/');
        if let Ok(base) = Url::parse(&base) {
            splits.push((base, decode(rest).into_owned()));
        }
    }
    splits
}

fn is_local(url: &Url) -> bool {
    match url.host() {
        Some(Host::Domain(name)) => name == "localhost" || name.ends_with(".localhost"),
        Some(Host::Ipv4(address)) => {
            address.is_loopback() || address.is_unspecified() || address.is_private()
        }
        Some(Host::Ipv6(address)) => address.is_loopback() || address.is_unspecified(),
        None => true,
    }
}
