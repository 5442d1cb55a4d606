//! The translations and the language menu through hydration and client-side navigation.

use serde_json::json;

use super::*;

const MENU_LINKS: &str = "[...document.querySelectorAll('a[hreflang]')].map(a => a.pathname)";

fn built_with_a_router(settings: &str, holder: &str) -> Folder {
    let body = |text: &str| format!("<div id=__nuxt>{holder}<main>{text}</main></div>");
    let folder = with_runtime(&body("Welcome <a href=/care/ferns.html>home</a>"), "");
    folder.write("site/care/ferns.html", page(&body("Water often")));
    folder.write("site/other.html", page(&body("Something else")));
    folder.write("bob.yaml", format!("{SETTINGS}{settings}"));
    build_in_german(&folder, &[("Water often", "Oft gießen")]);
    folder
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn each_kind_of_menu_survives_a_redraw_and_follows_the_address_as_the_texts_do() {
    let kinds = [
        ("switcher: floating", ""),
        ("switcher: floating in header", "<header>Our shop</header>"),
        ("switcher: floating in aside", ""),
        ("switcher: header", "<header>Our shop</header>"),
        ("switcher: ul", "<ul></ul>"),
        ("", "<p data-bob-languages></p>"),
    ];

    for (setting, holder) in kinds {
        let folder = built_with_a_router(setting, holder);
        let browser = visit(&folder, "/de/");

        let redrawn = browser.wait_for(&format!(
            "document.body.innerHTML = `{holder}<main></main>`;
             await frame();
             return {MENU_LINKS};"
        ));
        assert_eq!(
            redrawn,
            json!(["/index.html", "/de/index.html"]),
            "{holder}"
        );

        browser.run(
            "history.pushState(null, '', 'care/ferns.html');
             document.querySelector('main').textContent = 'Water often'",
        );
        browser.sees("document.body.innerText", "Oft gießen");
        browser.sees(MENU_LINKS, "[\"/care/ferns.html\",\"/de/care/ferns.html\"]");

        if setting.contains("floating") {
            let position = "getComputedStyle(document.getElementById('bob-menu')).position";
            browser.sees(position, "fixed");
        }

        let requests = browser.run("return performance.getEntries().map(entry => entry.name)");
        assert_lacks(&requests.unwrap().to_string(), &["other.html"]);
        assert_eq!(json!(browser.complaints()), json!([]));
    }
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn the_texts_of_a_page_that_was_pointed_at_are_there_for_its_first_paint() {
    let folder = built_with_a_router("switcher: floating", "");
    let browser = visit(&folder, "/de/");

    let seen = browser.wait_for(
        "const link = document.querySelector('main a'), main = link.parentNode;
         const loaded = new Promise(done => document.addEventListener('load', done, true));
         link.dispatchEvent(new Event('pointerover', { bubbles: true }));
         await loaded;
         await frame();
         history.pushState(null, '', link.href);
         main.textContent = 'Water often';
         await frame();
         return main.textContent;",
    );
    assert_eq!(seen, "Oft gießen");
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn a_router_does_not_get_the_clicks_on_the_menu() {
    let folder = built_with_a_router("switcher: floating", "");
    let browser = visit(&folder, "/de/other.html");

    browser.run(
        "addEventListener('click', event => event.preventDefault(), true);
         document.querySelector('a[hreflang=en]').click()",
    );
    browser.sees(
        "location.pathname + document.documentElement.lang",
        "\"/other.htmlen",
    );
}
