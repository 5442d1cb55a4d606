//! Writes the language menu of a page.
//!
//! The floating menu is a button and a popover, so it opens, closes on Escape and lies above the
//! page without a script. Its styles are a file, which a content security policy allows.

use std::sync::LazyLock;

use super::hook::Menu;
use super::routes::{Route, Routes};
use super::runtime::{MENU_MARK, ScriptTags};
use super::urls::PageUrls;
use crate::html::escape::escaped;
use crate::message::id::stable_hash;
use crate::template::LANGUAGE_MENU;

pub const STYLES: &str = include_str!("menu.css");

/// The name of the file with [`STYLES`]. Its hash lets browsers keep it for ever.
pub static STYLES_NAME: LazyLock<String> =
    LazyLock::new(|| format!("bob-menu.{:08x}.css", stable_hash(STYLES) as u32));

const GLOBE: &str = "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 24 24\" width=\"18\" height=\"18\" \
    fill=\"none\" stroke=\"currentColor\" stroke-width=\"1.6\" aria-hidden=\"true\"><circle cx=\"12\" cy=\"12\" r=\"9\"/>\
    <ellipse cx=\"12\" cy=\"12\" rx=\"4\" ry=\"9\"/><path d=\"M3.5 9h17M3.5 15h17\"/></svg>";

/// Keeps browsers' translators and search indexers away from the languages' names.
const NOT_CONTENT: &str = "translate=\"no\" data-pagefind-ignore=\"\"";

/// Scripts that go to another page by replacing a part of this one leave a link with a target to
/// the browser. The rest of the page would otherwise stay in the old language.
const LOADS_WHOLE_PAGE: &str = " target=\"_self\"";

/// The menu of one page in one language.
pub(super) struct MenuWriter<'w> {
    pub routes: &'w Routes,
    pub route: Route,
    pub urls: &'w PageUrls<'w>,
    /// The page's runtime script, which keeps the menu in the page.
    pub scripts: Option<&'w ScriptTags>,
}

impl MenuWriter<'_> {
    /// `None` is a site in one language, to which no menu is added.
    pub fn write(&self, menu: Menu) -> Option<String> {
        let mark = self.mark(menu);
        match menu {
            Menu::Marked { is_list } => Some(self.links(is_list, "", &mark)),
            _ if self.routes.editions.len() == 1 => None,
            Menu::Appended { is_list: true } => Some(self.links(true, LOADS_WHOLE_PAGE, &mark)),
            Menu::Appended { is_list: false } => Some(format!(
                " <span class=\"bob-languages\" {NOT_CONTENT}{mark}>{}</span>",
                self.links(false, LOADS_WHOLE_PAGE, "")
            )),
            Menu::Floating { tag_end } => Some(self.floating(tag_end, &mark)),
        }
    }

    /// The attribute for the outermost elements of a menu, which tells the runtime script where
    /// they belong. It is empty on a page without that script.
    fn mark(&self, menu: Menu) -> String {
        let Some(scripts) = self.scripts else {
            return String::new();
        };

        let holder = match menu {
            Menu::Marked { .. } => format!("[{LANGUAGE_MENU}]"),
            Menu::Appended { .. } => escaped(scripts.switcher.as_deref().unwrap_or_default()),
            // A page without a match has its floating menu in the body.
            Menu::Floating { .. } => match &scripts.switcher {
                Some(selector) => format!("body,{}", escaped(selector)),
                None => "body".to_owned(),
            },
        };
        format!(" {MENU_MARK}=\"{holder}\"")
    }

    fn floating(&self, tag_end: &str, mark: &str) -> String {
        let styles = self.routes.same_file(self.route.edition, &STYLES_NAME);
        let href = escaped(&self.urls.link_to(&styles));

        let edition = &self.routes.editions[self.route.edition];
        let name = escaped(&edition.name);
        let direction = edition.language.direction().as_str();
        let links = self.links(true, LOADS_WHOLE_PAGE, "");

        // The label is the one word that needs no translating: the name of the page's language.
        format!(
            "<link rel=\"stylesheet\" href=\"{href}\"{mark}{tag_end}\
             <nav id=\"bob-menu\" dir=\"{direction}\" aria-label=\"{name}\" {NOT_CONTENT}{mark}>\
             <button type=\"button\" popovertarget=\"bob-menu-list\">{GLOBE}<span>{name}</span></button>\
             <ul id=\"bob-menu-list\" popover=\"auto\">{links}</ul></nav>"
        )
    }

    fn links(&self, is_list: bool, target: &str, mark: &str) -> String {
        let mut items = Vec::new();

        for (id, edition) in self.routes.editions.iter() {
            // A language that lacks this page is entered at its home page.
            let home = || self.routes.counterpart(self.routes.page_at("")?, id);
            let Some(route) = self.routes.counterpart(self.route.page, id).or_else(home) else {
                continue;
            };

            let href = escaped(&self.urls.link_to(&self.routes.link_target(route)));
            let tag = &edition.language;
            let name = escaped(&edition.name);
            let current = if id == self.route.edition {
                " aria-current=\"page\""
            } else {
                ""
            };

            let link =
                format!("a href=\"{href}\" hreflang=\"{tag}\" lang=\"{tag}\"{target}{current}");
            items.push(if is_list {
                format!("<li{mark}><{link}>{name}</a></li>")
            } else {
                format!("<{link}{mark}>{name}</a>")
            });
        }
        items.join(" ")
    }
}
