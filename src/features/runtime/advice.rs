//! Says when a site with a framework lacks a setting that it needs, or still has one of the
//! placeholders that `init` wrote.

use super::framework::Framework;
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::routes::{BaseUrl, Routes};

/// `init` writes addresses in this domain where it cannot know the real ones.
pub const PLACEHOLDER_DOMAIN: &str = "your-site.example";

/// What the settings say about the runtime.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RuntimeChoice {
    On,
    /// Whoever has written `runtime: false` has made up their mind.
    Declined,
    Unset {
        has_script_texts: bool,
    },
}

/// Warns of the settings without which the built site would not work in a browser. `framework` is
/// the most demanding one of its pages.
pub fn advise(
    routes: &Routes,
    choice: RuntimeChoice,
    framework: Option<Framework>,
    problems: &mut Diagnostics,
) {
    warn_of_placeholders(routes, problems);
    if choice == RuntimeChoice::Declined || routes.editions.len() == 1 {
        return;
    }

    if let RuntimeChoice::Unset { has_script_texts } = choice {
        if let Some(framework) = framework {
            problems.push(needs_runtime(framework));
        } else if has_script_texts {
            let warning = Diagnostic::warning("no page uses the texts of `script_texts`");
            problems.push(warning.hint("set `runtime: true`"));
        }
    }
    if let Some(framework) = framework
        && framework.has_router()
        && !routes.has_hosts()
    {
        problems.push(needs_hosts(framework));
    }
}

fn warn_of_placeholders(routes: &Routes, problems: &mut Diagnostics) {
    let mut addresses: Vec<String> = Vec::new();
    for edition in routes.editions.ids() {
        let address = routes.base_url_of(edition).map(BaseUrl::to_string);
        if let Some(address) = address
            && address.contains(PLACEHOLDER_DOMAIN)
            && !addresses.contains(&address)
        {
            addresses.push(address);
        }
    }

    if !addresses.is_empty() {
        let cause = format!(
            "the language menu and the sitemap lead to what `bob init` wrote as a placeholder: {}",
            addresses.join(", ")
        );
        let hint = format!(
            "in `base_url` and `hosts`, replace {PLACEHOLDER_DOMAIN} by where the site is published"
        );
        problems.push(Diagnostic::warning(cause).hint(hint));
    }
}

fn needs_runtime(framework: Framework) -> Diagnostic {
    let name = framework.name();
    Diagnostic::warning(format!(
        "the scripts of {name} draw the pages again, so visitors will see the source text"
    ))
    .hint("set `runtime: true`, or `runtime: false` to publish the site as it is")
}

fn needs_hosts(framework: Framework) -> Diagnostic {
    let name = framework.name();
    Diagnostic::warning(format!(
        "the router of {name} knows only the source's paths, so a page in a language's folder may turn into its 404 page"
    ))
    .hint("give each language an address of its own with `hosts`")
}
