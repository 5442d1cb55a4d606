//! The rules that a site gives its server and crawlers hold in every language.

use super::*;

pub const PASSWORD: &str =
    "AuthType Basic\nAuthName Dealers\nAuthUserFile /srv/dealers\nRequire valid-user\n";

/// Gives German pages other exports. Each pair is a page and its path in `de/`.
pub fn export_in_german(folder: &Folder, exports: &[(&str, &str)]) {
    for (page, export) in exports {
        let old = format!("export: de/{page}\n");
        folder.replace("languages/de.yaml", &old, &format!("export: de/{export}\n"));
    }
}

/// A site with a home page, two pages in `trade/`, and these other files.
fn shop(settings: &str, files: &[(&str, &str)]) -> Folder {
    let pages = [
        ("index.html", HOME),
        ("trade/index.html", CARE),
        ("trade/prices.html", CARE),
    ];
    Folder::project(settings, &[&pages, files].concat()).with_languages("de")
}

#[test]
fn a_folder_behind_a_password_is_not_published_openly_in_another_language() {
    let folder = shop("", &[("trade/.htaccess", PASSWORD)]);

    build(&folder);

    assert_eq!(folder.read("dist/trade/.htaccess"), PASSWORD);
    assert_eq!(folder.read("dist/de/trade/.htaccess"), PASSWORD);
    assert!(!folder.has("dist/de/.htaccess"));
}

#[test]
fn an_htaccess_follows_exports_and_edits_in_later_builds() {
    let folder = shop("", &[("trade/.htaccess", PASSWORD)]);
    build(&folder);

    export_in_german(
        &folder,
        &[
            ("trade/index.html", "handel/index.html"),
            ("trade/prices.html", "preise.html"),
        ],
    );
    folder.replace("site/trade/.htaccess", "valid-user", "user ann");
    folder.exits(0, "build --lang de");

    assert!(!folder.has("dist/de/trade/.htaccess"));
    assert_has(&folder.read("dist/de/handel/.htaccess"), &["user ann"]);
    assert_eq!(
        folder.read("dist/de/.htaccess"),
        "<If \"%{REQUEST_FILENAME} =~ m#/de/preise\\.html$#i\">\n  AuthType Basic\n  \
         AuthName Dealers\n  AuthUserFile /srv/dealers\n  Require user ann\n</If>\n"
    );
}

#[test]
fn an_export_into_an_open_folder_does_not_shut_that_folder() {
    let files = [("trade/.htaccess", PASSWORD), ("fair/trade/a.html", CARE)];
    let folder = shop("", &files);
    export_in_german(&folder, &[("trade/prices.html", "fair/trade/b.html")]);

    build(&folder);

    let rules = folder.read("dist/de/fair/trade/.htaccess");
    assert!(
        rules.starts_with(r#"<If "%{REQUEST_FILENAME} =~ m#/de/fair/trade/b\.html$"#),
        "{rules}"
    );
}

#[test]
fn an_export_stays_text_in_a_rule_file() {
    let files = [
        ("trade/.htaccess", PASSWORD),
        ("_headers", "/trade/*\n  Basic-Auth: a:b\n"),
        ("robots.txt", "User-agent: *\nDisallow: /trade/\n"),
    ];
    let folder = shop("", &files);
    export_in_german(&folder, &[("trade/prices.html", "ä$ a#.html")]);

    build(&folder);

    assert_has(
        &folder.read("dist/de/.htaccess"),
        &[r"m#/de/\xc3\xa4\x24\x20a\x23\.html$#i"],
    );
    for file in ["dist/_headers", "dist/robots.txt"] {
        assert_has(&folder.read(file), &["/de/%C3%A4%24%20a%23.html\n"]);
    }
}

#[test]
fn rule_files_keep_their_encoding_and_line_ends() {
    let folder = shop("", &[]);
    let htaccess = "# Händler\r\nRedirect 403 /trade\r\n";
    folder.write("site/.htaccess", windows_1252(htaccess));
    folder.write(
        "site/robots.txt",
        "\u{feff}user-agent:*\r\ndisallow:/trade/ # all",
    );

    build(&folder);

    assert_eq!(
        folder.bytes("dist/.htaccess"),
        windows_1252(&format!(
            "{htaccess}RedirectMatch 403 \"^/de/trade(/|$)\"\r\n"
        ))
    );
    assert_eq!(
        folder.read("dist/robots.txt"),
        "\u{feff}user-agent:*\r\ndisallow:/trade/ # all\r\nDisallow: /de/trade/"
    );
}

#[test]
fn htaccess_rules_that_only_redirect_or_name_no_file_stay_as_they_are() {
    let htaccess = "RewriteEngine On\nRewriteBase /\nRewriteRule ^trade/$ /shop/ [R=301,L]\n\
                    RewriteCond %{HTTP_COOKIE} !lang=\nRewriteCond %{HTTP:Accept-Language} ^de\n\
                    RewriteRule ^$ /de/ [R]\nRewriteCond %{SCRIPT_FILENAME} -f\n\
                    RewriteRule (^|/)\\. - [F]\nRedirectMatch 404 /\\.(?!well-known)\n\
                    RedirectMatch 403 ^/admin/\nRedirect 301 /trade/prices.html /\n";
    let folder = shop("", &[(".htaccess", htaccess)]);

    build(&folder);

    assert_eq!(folder.read("dist/.htaccess"), htaccess);
}

#[test]
fn a_language_s_own_htaccess_keeps_the_password_unless_it_has_access_rules() {
    for (own, expected) in [
        (
            "Options -Indexes\n",
            format!("{PASSWORD}Options -Indexes\n"),
        ),
        ("Require ip 10.1\n", "Require ip 10.1\n".to_owned()),
    ] {
        let files = [
            ("trade/.htaccess", PASSWORD),
            ("de/trade/.htaccess", own),
            ("de/trade/terms.html", "<html lang=de><p>AGB"),
        ];
        let folder = shop("own_pages: true", &files);

        build(&folder);

        assert_eq!(folder.read("dist/de/trade/.htaccess"), expected);
    }
}

#[test]
fn an_htaccess_rule_that_cannot_be_carried_over_is_reported_with_its_paths() {
    for (file, rule, cause) in [
        (
            ".htaccess",
            "RewriteCond %{HTTP_COOKIE} !key=1\nRewriteRule ^trade/ /login.html [R]",
            "does not hold for de/trade/index.html, de/preise.html",
        ),
        (
            ".htaccess",
            "\nRedirectMatch 403 ^/trade/(?!open)",
            "cannot tell whether this rule holds for de/trade/index.html, de/preise.html",
        ),
        (
            ".htaccess",
            "\nRequire expr %{REQUEST_URI} != '/trade/prices.html'",
            "cannot tell whether this rule holds for",
        ),
        (
            ".htaccess",
            "\nRedirectMatch 403 ^/shop/trade/",
            "if the site is published under /shop/",
        ),
        (
            ".htaccess",
            "\nRequire expr %{REQUEST_URI} =~ m#^/index|preise#",
            "matches de/preise.html, though not in the source",
        ),
        (
            "trade/.htaccess",
            "RewriteEngine On\nRewriteRule ^prices - [F]",
            "does not hold for de/preise.html",
        ),
        (
            "trade/.htaccess",
            "\n<FilesMatch ^(?!index)>\nRequire all denied\n</FilesMatch>",
            "must hold for de/preise.html",
        ),
    ] {
        let folder = shop("", &[(file, rule)]);
        export_in_german(&folder, &[("trade/prices.html", "preise.html")]);

        folder.warns("build", &[cause, ".htaccess:2"]);
    }
}

#[test]
fn rewrite_rules_that_hide_a_refusal_from_a_language_are_reported() {
    let files = [
        (".htaccess", "RewriteEngine On\nRewriteRule ^trade/p - [F]"),
        ("de/.htaccess", "RewriteEngine On"),
    ];

    shop("", &files).warns("build", &["does not hold for de/trade/prices.html"]);
}

#[test]
fn path_rules_in_headers_hold_in_every_language_and_only_once() {
    let headers = "/*\n  X-Frame-Options: DENY\n/trade/*\n  Basic-Auth: ann:secret\n  \
                   X-Robots-Tag: noindex\n\n/trade/prices.html\n  Cache-Control: no-store\n\
                   /de/trade/*\n  X-Robots-Tag: none\n";
    let folder = shop("runtime: true", &[("_headers", headers)]);
    export_in_german(&folder, &[("trade/prices.html", "preise.html")]);

    build(&folder);

    let protection = "  Basic-Auth: ann:secret\n  X-Robots-Tag: noindex\n";
    assert_eq!(
        folder.read("dist/_headers"),
        format!(
            "/*\n  X-Frame-Options: DENY\n/trade/*\n{protection}\
             /de/preise.html\n{protection}  Cache-Control: no-store\n/de/preise\n{protection}\
             /de/bob-runtime/trade/*\n  Basic-Auth: ann:secret\n\n\
             /trade/prices.html\n  Cache-Control: no-store\n\
             /de/trade/*\n  X-Robots-Tag: none\n  Basic-Auth: ann:secret\n"
        )
    );
}

#[test]
fn each_host_gets_the_rules_for_its_own_paths() {
    let files = [
        (
            "_headers",
            "https://kiln.example/trade/*\n  X-Robots-Tag: none\n",
        ),
        ("robots.txt", "User-agent: *\nDisallow: /trade/\n"),
    ];
    let hosts = format!("{PUBLISHED}hosts: {{de: 'https://ofen.example/'}}");
    let folder = shop(&hosts, &files);
    export_in_german(
        &folder,
        &[
            ("trade/index.html", "handel/index.html"),
            ("trade/prices.html", "handel/preise.html"),
        ],
    );

    build(&folder);

    for (name, content) in files {
        assert_eq!(folder.read(&format!("dist/en/{name}")), content);
    }
    assert_has(
        &folder.read("dist/de/_headers"),
        &["\nhttps://ofen.example/handel/*\n  X-Robots-Tag: none\n"],
    );
    assert_has(
        &folder.read("dist/de/robots.txt"),
        &["Disallow: /handel/\n"],
    );
    assert_lacks(&folder.read("dist/de/sitemap.xml"), &["handel"]);

    folder.replace("bob.yaml", "ofen.example/", "ofen.example/laden/");
    folder.warns("build", &["crawlers do not read /laden/robots.txt"]);
}

#[test]
fn what_robots_txt_keeps_from_crawlers_is_kept_from_them_in_every_language() {
    let robots = "User-agent: *\nDisallow: /trade/\nAllow: /trade/prices\nDisallow: /?q=\n\n\
                  User-agent: Hoover\nDisallow: /\n";
    let settings = format!("{PUBLISHED}source_at_root: false");
    let folder = shop(&settings, &[("robots.txt", robots)]);

    build(&folder);

    assert_eq!(
        folder.read("dist/robots.txt"),
        "User-agent: *\nDisallow: /trade/\nDisallow: /en/trade/\nDisallow: /de/trade/\n\
         Allow: /trade/prices\nAllow: /en/trade/prices\nAllow: /de/trade/prices\n\
         Disallow: /?q=\nDisallow: /en/?q=\nDisallow: /de/?q=\n\nUser-agent: Hoover\nDisallow: /\n"
    );
    let sitemap = folder.read("dist/sitemap.xml");
    assert_has(
        &sitemap,
        &["/en/trade/prices.html", "/de/trade/prices.html"],
    );
    assert_eq!(sitemap.matches("trade").count(), 2, "{sitemap}");
}

#[test]
fn robots_rules_keep_their_outcome_for_moved_pages_and_longer_copies() {
    let robots = "User-agent: *\nAllow: /trade/\nDisallow: /*prices.html\nDisallow: /de/trade/$\n";
    let files = [("robots.txt", robots), ("old-prices.html", CARE)];
    let folder = shop(PUBLISHED, &files);
    export_in_german(&folder, &[("old-prices.html", "alt/index.html")]);

    build(&folder);

    assert_eq!(
        folder.read("dist/robots.txt"),
        "User-agent: *\nDisallow: /de/alt/index.html\nDisallow: /de/alt/$\nAllow: /trade/\n\
         Allow: /de/trade/\nDisallow: /*prices.html\nDisallow: /de/trade/$\n"
    );
    assert_lacks(&folder.read("dist/sitemap.xml"), &["prices", "alt"]);

    folder.replace("site/robots.txt", "/*prices", "/*s");
    build(&folder);

    assert_has(
        &folder.read("dist/robots.txt"),
        &["Disallow: /de/trade/prices.html\n"],
    );
}

#[test]
fn rules_in_a_file_that_bob_does_not_rewrite_are_reported_until_they_cover_each_language() {
    for (file, start, rule, end) in [
        (
            "netlify.toml",
            "",
            "[[headers]]\nfor = \"/trade/*\"\nvalues = {Basic-Auth = \"a:b\"}\n",
            "",
        ),
        (
            "site/netlify.toml",
            "",
            "[[redirects]]\nfrom = \"/trade/*\"\nto = \"/\"\nstatus = 401\nforce = true\n",
            "",
        ),
        (
            "vercel.json",
            r#"{"headers": ["#,
            r#"{"source": "/trade/(.*)", "headers": []},"#,
            r#"{"source": "/:path*"}]}"#,
        ),
        (
            "site/staticwebapp.config.json",
            "\u{feff}{\"routes\": [",
            r#"{"route": "/trade/*", "allowedRoles": ["dealer"]},"#,
            "{}]}",
        ),
        (
            "site/Web.config",
            "<configuration>",
            r#"<location path="trade/"><authorization/></location>"#,
            "</configuration>",
        ),
        ("site/_redirects", "", "/trade/* 200! Role=dealer\n", ""),
    ] {
        let folder = shop("", &[]);
        folder.write(file, [start, rule, end].concat());

        folder.warns("build", &[file, "does not hold for /de/trade/"]);

        let in_german = rule.replace("trade/", "de/trade/");
        folder.write(file, [start, rule, &in_german, end].concat());
        build(&folder);
    }
}

#[test]
fn a_folder_s_web_config_is_reported_unless_it_is_copied_with_the_folder() {
    let files = [(
        "trade/web.config",
        "<configuration><authorization/></configuration>",
    )];

    shop("", &files).warns("build", &["web.config:1", "/de/trade/*"]);
    build(&shop("assets: copied", &files));
}
