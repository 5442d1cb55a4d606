//! Patterns for the files of a site, with the rules of `.gitignore`.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use globset::{GlobBuilder, GlobMatcher};

use super::site_path::SitePath;

/// A glob such as `drafts`, `*.psd` or `blog/**/feed.xml`.
///
/// One without a slash matches a name in any folder. One that matches a folder covers all in it.
#[derive(Clone, Debug)]
pub struct SiteGlob {
    written: String,
    matcher: GlobMatcher,
}

impl FromStr for SiteGlob {
    type Err = globset::Error;

    fn from_str(text: &str) -> Result<Self, globset::Error> {
        let with_slashes = text.replace('\\', "/");
        let pattern = with_slashes.trim_end_matches('/');

        let from_the_top = if pattern.contains('/') {
            pattern
                .trim_start_matches("./")
                .trim_start_matches('/')
                .to_owned()
        } else {
            format!("**/{pattern}")
        };
        let glob = GlobBuilder::new(&super::site_path::composed(&from_the_top))
            .literal_separator(true)
            .build()?;

        Ok(Self {
            written: text.to_owned(),
            matcher: glob.compile_matcher(),
        })
    }
}

impl fmt::Display for SiteGlob {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.written)
    }
}

impl SiteGlob {
    pub fn covers(&self, file: &SitePath) -> bool {
        let path = file.composed();
        let mut file_and_folders = Path::new(&*path).ancestors();
        file_and_folders.any(|part| !part.as_os_str().is_empty() && self.matcher.is_match(part))
    }

    pub fn any_covers(globs: &[Self], file: &SitePath) -> bool {
        globs.iter().any(|glob| glob.covers(file))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn globs_follow_the_rules_of_gitignore() {
        for (glob, file, is_covered) in [
            ("drafts", "blog/drafts/a.html", true),
            ("drafts/", "drafts/a.html", true),
            ("/drafts", "blog/drafts/a.html", false),
            ("*.psd", "img/logo.psd", true),
            ("img/*.psd", "img/old/logo.psd", false),
            ("./img/**/*.psd", "img/old/logo.psd", true),
            ("café", "cafe\u{301}/a.html", true),
        ] {
            let parsed: SiteGlob = glob.parse().unwrap();
            assert_eq!(
                parsed.covers(&file.parse().unwrap()),
                is_covered,
                "{glob} and {file}"
            );
        }
    }
}
