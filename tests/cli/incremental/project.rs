//! The project that histories start from, and the parts that their edits add to it.

use crate::harness::Folder;

/// The pages that a site may have. It starts with the first [`FIRST_PAGES`].
pub const PAGES: [&str; 9] = [
    "index.html",
    "about.html",
    "blog/index.html",
    "blog/tea.html",
    "404.html",
    "de/legal.html",
    "de/about.html",
    "shop.html",
    "blog/new post.html",
];
const FIRST_PAGES: usize = 6;

pub const LANGUAGES: [&str; 5] = ["de", "de-AT", "ar", "fr", "en"];

/// Lines for the body of a page. A text that several pages have is listed under `"*"`.
pub const LINES: [&str; 26] = [
    "<p>Fresh tea</p>",
    "<p>Our <b>best</b> leaves</p>",
    "<h2 id=care>Care</h2>",
    "<p>Green tea</p>",
    "<p>Open every day</p>",
    "<p>Open every day!</p>",
    "<a href=/about.html>About us</a>",
    "<a href=/about>More</a> <a href=/blog/>More</a>",
    "<a href=/blog/index.html>Blog</a> <a href=/blog/index.html>Blog</a>",
    "<a href=/shop.html>Shop</a>",
    "<a href=/de/legal.html>Imprint</a>",
    "<img src=/logo.png alt=Care>",
    "<p style=\"float: left\">Green tea</p>",
    "<style>@import '/more.css'; p { margin-left: 1px }</style>",
    "<link rel=stylesheet href=https://cdn.example/theme.css>",
    "<script src=/app.js integrity=sha384-x></script>",
    "<script>load('logo.png')</script>",
    "<meta name=robots content=noindex>",
    "<link rel=canonical href=https://tea.example/about>",
    "<link rel=canonical href=https://tea.example/blog/>",
    "<ul data-bob-languages></ul>",
    "<div id=__nuxt>Fresh tea</div>",
    "<p data-attributes=\"text path:price\">9 pounds</p>",
    "<aside>Tea of the month</aside>",
    "<p>Set <code>heat</code> to 80</p>",
    "<script data-bob-source=main.ts></script>",
];

pub const BUNDLE: &str =
    "<script src=main.js data-bob-source=main.ts data-bob-script-dist=main.js></script>";

const FEED: &str = "<rss version=\"2.0\"><channel><title>News</title>\
    <link>https://tea.example/</link><item><title>Green tea</title>\
    <link>https://tea.example/blog/tea.html</link><description>Open every day</description>\
    </item></channel></rss>";

const SEARCH_INDEX: &str = r#"{"config": {"lang": ["en"]}, "docs": [
    {"location": "about.html", "title": "About", "text": "Fresh tea"},
    {"location": "blog/", "title": "Blog", "text": "Fresh tea"}]}"#;

const SITEMAP: &str = "<urlset><url><loc>https://tea.example/about</loc>\
    <lastmod>2020-01-01</lastmod></url></urlset>";

/// The other files that a project may have. It starts with the first [`FIRST_FILES`].
pub const FILES: [(&str, &str); 17] = [
    ("site/style.css", "p { padding-left: 1px }"),
    ("site/more.css", "h2 { float: left }"),
    ("site/logo.png", "logo"),
    ("site/app.js", "start()"),
    ("site/main.ts", "import './part.ts'; console.log('main')"),
    ("site/part.ts", "console.log('part')"),
    ("site/feed.xml", FEED),
    ("site/search/search_index.json", SEARCH_INDEX),
    ("texts.txt", "Add to cart\nFresh tea\n"),
    ("site/logo.de.png", "German logo"),
    ("site/app.de.js", "starte()"),
    ("site/more.rtl.css", "h2 { float: right }"),
    ("site/de/logo.png", "own logo"),
    ("site/sitemap.xml", SITEMAP),
    (
        "site/robots.txt",
        "User-agent: *\nDisallow: /blog/\nSitemap: https://tea.example/sitemap.xml",
    ),
    ("site/blog/.htaccess", "Require valid-user"),
    ("site/_headers", "/blog/*\n  Basic-Auth: ann:secret"),
];
const FIRST_FILES: usize = 9;

/// Lines of the settings file, each of which may be there or not.
pub const SETTINGS: [&str; 17] = [
    "base_url: https://tea.example/",
    "hosts: {\"*\": \"https://{lang}.tea.example/\"}",
    "assets: copied",
    "documents: [feed.xml, search_index.json]",
    "runtime: true",
    "script_texts: texts.txt",
    "inherit: true",
    "own_pages: true",
    "advertise_at: 60",
    "publish_machine: false",
    "switcher: floating",
    "ask_once: true",
    "source_at_root: false",
    "hreflang: sitemap",
    "code_placeholders: true",
    "exclude: [shop.html]",
    "verbatim: [404.html]",
];

pub fn page(name: &str, lines: &[&str]) -> String {
    let language = if name.starts_with("de/") { "de" } else { "en" };
    format!(
        "<!doctype html>\n<html lang={language}>\n<head>\n<meta charset=utf-8>\n\
         <title>On {name}</title>\n<link rel=stylesheet href=/style.css>\n</head>\n\
         <body>\n<div role=main>\n{}\n<p>Only on {name}</p>\n</div>\n</body>\n</html>\n",
        lines.join("\n")
    )
}

/// A project without language files. `settings` says for each of [`SETTINGS`] whether it is there.
pub fn start(settings: &[bool]) -> Folder {
    let mut text = "source: site\n".to_owned();
    for (line, &is_there) in SETTINGS.iter().zip(settings) {
        // `hosts` needs `base_url`.
        if is_there || line.starts_with("base_url") {
            text += &format!("{line}\n");
        }
    }
    let folder = Folder::with(&[("bob.yaml", &text)]);

    for (position, name) in PAGES[..FIRST_PAGES].iter().enumerate() {
        let lines = [
            LINES[position],
            LINES[position + 1],
            LINES[6 + 2 * position],
        ];
        folder.write(&format!("site/{name}"), page(name, &lines));
    }
    for (name, content) in &FILES[..FIRST_FILES] {
        folder.write(name, content);
    }
    folder
}
