//! Writes the language menu of a page.
//!
//! The floating menu is a button and a popover, so it opens, closes on Escape and lies above the
//! page without a script. Its styles are a file, which a content security policy allows.

use std::sync::LazyLock;

use super::switcher::{MenuHook, Switcher};
use crate::features::interface::{Files, PageContext};
use crate::features::runtime::MENU_MARK;
use crate::files::SitePath;
use crate::html::escape::escaped;
use crate::message::id::stable_hash;
use crate::routes::Routes;
use crate::template::LANGUAGE_MENU;

const STYLES: &str = include_str!("menu.css");

/// The name of the file with [`STYLES`]. Its hash lets browsers keep it for ever.
static STYLES_NAME: LazyLock<String> =
    LazyLock::new(|| format!("bob-menu.{:08x}.css", stable_hash(STYLES) as u32));

const GLOBE: &str = "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 24 24\" width=\"18\" height=\"18\" \
    fill=\"none\" stroke=\"currentColor\" stroke-width=\"1.6\" aria-hidden=\"true\"><circle cx=\"12\" cy=\"12\" r=\"9\"/>\
    <ellipse cx=\"12\" cy=\"12\" rx=\"4\" ry=\"9\"/><path d=\"M3.5 9h17M3.5 15h17\"/></svg>";

/// Keeps browsers' translators and search indexers away from the languages' names.
const NOT_CONTENT: &str = "translate=\"no\" data-pagefind-ignore=\"\"";

/// Scripts that go to another page by replacing a part of this one leave a link with a target to
/// the browser. The rest of the page would otherwise stay in the old language.
const LOADS_WHOLE_PAGE: &str = " target=\"_self\"";

/// What the plan of a site says about its menus.
#[derive(Hash)]
pub struct Menu {
    /// The selector that `switcher` gives, if it gives one.
    selector: Option<String>,
}

impl Menu {
    pub fn plan(switcher: Option<&Switcher>) -> Self {
        let selector = match switcher {
            Some(Switcher::Inside(selector) | Switcher::FloatingIn(selector)) => {
                Some(selector.to_string())
            }
            Some(Switcher::Floating) | None => None,
        };
        Self { selector }
    }

    /// The styles of the floating menu, at the root of each address.
    pub fn style_files(routes: &Routes) -> Files {
        let mut files = Files::new();
        if routes.editions.len() > 1 {
            for edition in routes.editions.values() {
                let path = SitePath::of_own_file(&STYLES_NAME).below(edition.host_folder());
                files.insert(path, STYLES.into());
            }
        }
        files
    }

    /// `None` is a site in one language, to which no menu is added.
    pub fn write(&self, menu: MenuHook, page: &PageContext) -> Option<String> {
        let mark = self.mark(menu, page);
        match menu {
            MenuHook::Marked { is_list } => Some(links(page, is_list, "", &mark)),
            _ if page.routes.editions.len() == 1 => None,
            MenuHook::Appended { is_list: true } => {
                Some(links(page, true, LOADS_WHOLE_PAGE, &mark))
            }
            MenuHook::Appended { is_list: false } => Some(format!(
                " <span class=\"bob-languages\" {NOT_CONTENT}{mark}>{}</span>",
                links(page, false, LOADS_WHOLE_PAGE, "")
            )),
            MenuHook::Floating { tag_end } => Some(floating(page, tag_end, &mark)),
        }
    }

    /// The attribute for the outermost elements of a menu, which tells the runtime script where
    /// they belong. It is empty on a page without that script.
    fn mark(&self, menu: MenuHook, page: &PageContext) -> String {
        if !page.has_runtime {
            return String::new();
        }

        let holder = match menu {
            MenuHook::Marked { .. } => format!("[{LANGUAGE_MENU}]"),
            MenuHook::Appended { .. } => escaped(self.selector.as_deref().unwrap_or_default()),
            // A page without a match has its floating menu in the body.
            MenuHook::Floating { .. } => match &self.selector {
                Some(selector) => format!("body,{}", escaped(selector)),
                None => "body".to_owned(),
            },
        };
        format!(" {MENU_MARK}=\"{holder}\"")
    }
}

fn floating(page: &PageContext, tag_end: &str, mark: &str) -> String {
    let styles = page.routes.same_file(page.route.edition, &STYLES_NAME);
    let href = escaped(&page.urls.link_to(&styles));

    let edition = &page.routes.editions[page.route.edition];
    let name = escaped(&edition.name);
    let direction = edition.language.direction().as_str();
    let links = links(page, true, LOADS_WHOLE_PAGE, "");

    // The label is the one word that needs no translating: the name of the page's language.
    format!(
        "<link rel=\"stylesheet\" href=\"{href}\"{mark}{tag_end}\
         <nav id=\"bob-menu\" dir=\"{direction}\" aria-label=\"{name}\" {NOT_CONTENT}{mark}>\
         <button type=\"button\" popovertarget=\"bob-menu-list\">{GLOBE}<span>{name}</span></button>\
         <ul id=\"bob-menu-list\" popover=\"auto\">{links}</ul></nav>"
    )
}

fn links(page: &PageContext, is_list: bool, target: &str, mark: &str) -> String {
    let mut items = Vec::new();

    for (id, edition) in page.routes.editions.iter() {
        // A language that lacks this page is entered at its home page.
        let home = || page.routes.counterpart(page.routes.page_at("")?, id);
        let Some(route) = page.routes.counterpart(page.route.page, id).or_else(home) else {
            continue;
        };

        let href = escaped(&page.urls.link_to(&page.map.link_target(route)));
        let tag = &edition.language;
        let name = escaped(&edition.name);
        let current = if id == page.route.edition {
            " aria-current=\"page\""
        } else {
            ""
        };

        let link = format!("a href=\"{href}\" hreflang=\"{tag}\" lang=\"{tag}\"{target}{current}");
        items.push(if is_list {
            format!("<li{mark}><{link}>{name}</a></li>")
        } else {
            format!("<{link}{mark}>{name}</a>")
        });
    }
    items.join(" ")
}
