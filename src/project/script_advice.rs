//! Says when a site with a framework lacks a setting that it needs, or still has one of the
//! placeholders that `init` wrote.

use super::loaded::Project;
use super::settings::{Origin, Settings};
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::site::BaseUrl;
use crate::site::runtime::Framework;

/// `init` writes addresses in this domain where it cannot know the real ones.
pub const PLACEHOLDER_DOMAIN: &str = "your-site.example";

impl Project {
    /// Warns of the settings without which the built site would not work in a browser.
    pub fn advise_on_scripts(&self, settings: &Settings, problems: &mut Diagnostics) {
        self.warn_of_placeholders(problems);

        // Whoever has written `runtime: false` has made up their mind.
        let is_declined = !settings.runtime && settings.origin.runtime != Origin::Default;
        if is_declined || self.routes.editions.len() == 1 {
            return;
        }

        let frameworks = self.pages.sound().filter_map(|(_, facts)| facts.framework);
        let framework = Framework::most_demanding(frameworks);

        if !settings.runtime {
            if let Some(framework) = framework {
                problems.push(needs_runtime(framework));
            } else if settings.script_texts.is_some() {
                let warning = Diagnostic::warning("no page uses the texts of `script_texts`");
                problems.push(warning.hint("set `runtime: true`"));
            }
        }
        if let Some(framework) = framework
            && framework.has_router()
            && !self.routes.has_hosts()
        {
            problems.push(needs_hosts(framework));
        }
    }

    fn warn_of_placeholders(&self, problems: &mut Diagnostics) {
        let mut addresses: Vec<String> = Vec::new();
        for edition in self.routes.editions.ids() {
            let address = self.routes.base_url_of(edition).map(BaseUrl::to_string);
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
