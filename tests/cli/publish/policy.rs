//! Inline code that bob rewrites stays allowed by a content security policy that lists its hash.

use base64::prelude::{BASE64_STANDARD, BASE64_URL_SAFE_NO_PAD, Engine};
use sha2::{Digest, Sha256, Sha384, Sha512};

use super::apache::Apache;
use super::*;
use crate::browser::Browser;

const SCRIPT: &str = "import {start} from \"./cart.js\";\nstart();";
const STYLE: &str = "p { background: url(a.svg); margin-top: 7px }";
const STYLE_ATTRIBUTE: &str = "background: url(a.svg); margin-top: 9px";

pub fn sha256(code: &str) -> String {
    format!("'sha256-{}'", BASE64_STANDARD.encode(Sha256::digest(code)))
}

fn sha384(code: &str) -> String {
    format!("'sha384-{}'", BASE64_STANDARD.encode(Sha384::digest(code)))
}

fn sha512(code: &str) -> String {
    format!("'sha512-{}'", BASE64_STANDARD.encode(Sha512::digest(code)))
}

fn in_german(code: &str) -> String {
    code.replace("./cart", "../cart")
        .replace("a.svg", "../a.svg")
}

/// The policy that allows each of these forms of the code.
fn policy(forms: &[fn(&str) -> String]) -> String {
    let list = |hash: fn(&str) -> String, code| {
        let hashes: Vec<String> = forms.iter().map(|form| hash(&form(code))).collect();
        hashes.join(" ")
    };
    format!(
        "script-src 'self' {}; style-src 'unsafe-hashes' {} {}",
        list(sha256, SCRIPT),
        list(sha384, STYLE),
        list(sha512, STYLE_ATTRIBUTE)
    )
}

fn source_policy() -> String {
    policy(&[str::to_owned])
}

fn meta(policy: &str) -> String {
    format!("<meta http-equiv=\"Content-Security-Policy\" content=\"{policy}\">")
}

/// A site whose page has Windows line ends, which a browser does not hash.
fn with_inline_code(head: &str, others: &[(&str, &str)]) -> Folder {
    let page = format!(
        "<!doctype html><html lang=en><head>{head}<link rel=icon href=data:,>\
         <script type=module>{SCRIPT}</script><style>{STYLE}</style></head>\
         <body><p>Mugs</p><hr style=\"{STYLE_ATTRIBUTE}\"></body></html>"
    );
    let page = page.replace('\n', "\r\n");
    let files = [
        ("index.html", page.as_str()),
        (
            "cart.js",
            "export function start() { document.title = 'started' }",
        ),
        ("a.svg", "<svg xmlns='http://www.w3.org/2000/svg'/>"),
    ];
    Folder::project("", &[&files, others].concat()).with_languages("de")
}

#[test]
fn inline_code_that_bob_rewrites_is_still_allowed_by_the_page_s_policy() {
    let folder = with_inline_code(&meta(&source_policy()), &[]);

    build(&folder);

    assert_has(
        &folder.read("dist/de/index.html"),
        &["../cart.js", &meta(&policy(&[str::to_owned, in_german]))],
    );
    assert_eq!(
        folder.read("dist/index.html"),
        folder.read("site/index.html")
    );
}

#[test]
fn only_code_that_was_allowed_gets_a_new_hash_however_the_old_one_is_spelled() {
    let old = format!(
        "'SHA256-{}'",
        BASE64_URL_SAFE_NO_PAD.encode(Sha256::digest(STYLE))
    );
    let folder = with_inline_code(&meta(&format!("default-src {old}")), &[]);

    build(&folder);

    let expected = format!("default-src {old} {}", sha256(&in_german(STYLE)));
    assert_has(&folder.read("dist/de/index.html"), &[&meta(&expected)]);
}

#[test]
fn code_in_a_frame_gets_its_hash_in_the_policies_of_the_page_and_the_frame() {
    let policy = meta(&format!("style-src {}", sha256(STYLE)));
    let frame = format!("{policy}<style>{STYLE}</style>").replace('"', "&quot;");
    let page = format!("{policy}<iframe srcdoc=\"{frame}\"></iframe>");

    let folder = built("", "de", &[("index.html", &page), ("a.svg", "")]);

    let page = folder.read("dist/de/index.html");
    assert_eq!(
        page.matches(&sha256(&in_german(STYLE))).count(),
        2,
        "{page}"
    );
}

#[test]
fn a_script_s_variant_is_allowed_where_the_policy_lists_the_script_s_integrity() {
    let old = sha256("go()");
    let page = format!(
        "{}<script src=a.js integrity={old}></script>",
        meta(&format!("script-src {old}"))
    );
    let files = [
        ("index.html", &*page),
        ("a.js", "go()"),
        ("a.de.js", "los()"),
    ];

    let folder = built("", "de", &files);

    let expected = format!("script-src {old} {}", sha384("los()"));
    assert_has(&folder.read("dist/de/index.html"), &[&meta(&expected)]);
}

#[test]
fn a_policy_that_the_server_sends_gets_the_new_hashes_in_every_build() {
    for (name, form) in [
        ("_headers", "/*\n  Content-Security-Policy: POLICY\n"),
        (
            ".htaccess",
            "Header set Content-Security-Policy \"POLICY\"\n",
        ),
    ] {
        let folder = with_inline_code("", &[(name, &form.replace("POLICY", &source_policy()))]);
        let expected = form.replace("POLICY", &policy(&[str::to_owned, in_german]));

        for command in ["build", "build", "build --lang en"] {
            folder.exits(0, command);
            assert_eq!(folder.read(&format!("dist/{name}")), expected, "{command}");
        }
    }
}

#[test]
fn a_policy_that_bob_cannot_extend_is_reported_with_the_new_hash() {
    let policy = source_policy();
    let padding = " ".repeat(7700);
    for (name, content) in [
        ("vercel.json", format!("{{\"value\": \"{policy}\"}}")),
        (
            ".htaccess",
            format!("Header set Content-Security-Policy \"{padding}{policy}\""),
        ),
    ] {
        let folder = with_inline_code("", &[(name, &content)]);

        folder.warns("build", &[name, &sha256(&in_german(SCRIPT))]);

        assert_eq!(folder.read(&format!("dist/{name}")), content);
    }
}

#[test]
fn code_that_a_language_file_adds_gets_a_warning_and_no_hash() {
    let headers = format!("/*\n  Content-Security-Policy: {}\n", source_policy());
    let in_page = with_inline_code(&meta(&source_policy()), &[]);
    let in_headers = with_inline_code("", &[("_headers", &headers)]);

    for folder in [in_page, in_headers] {
        folder.write(
            "languages/de.yaml",
            "index.html:\n  modifications:\n    add: [{selector: head, position: prepend, html: <style>b</style>}]\n",
        );

        folder.warns(
            "build",
            &["blocks code that a language file adds", &sha256("b")],
        );

        for content in folder.files("dist").into_values() {
            assert_lacks(&String::from_utf8_lossy(&content), &[&sha256("b")]);
        }
    }
}

#[test]
#[ignore = "needs Apache, Chromium and ChromeDriver"]
fn in_chromium_a_translated_page_with_a_policy_runs_its_script_and_has_its_styles() {
    let types = "<Files *.js>\nForceType text/javascript\n</Files>\n\
                 <Files *.html>\nForceType text/html\n</Files>\n";
    let header = format!(
        "{types}Header set Content-Security-Policy \"{}\"",
        source_policy()
    );
    let in_page = with_inline_code(&meta(&source_policy()), &[(".htaccess", types)]);
    let in_header = with_inline_code("", &[(".htaccess", &header)]);
    let state =
        "[document.title, ...[...document.body.children].map(e => getComputedStyle(e).marginTop)]";

    for folder in [in_page, in_header] {
        build(&folder);
        let apache = Apache::start(&folder, "dist");
        let browser = Browser::start(&folder);

        for page in ["", "de/"] {
            browser.open(&format!("http://{}/{page}", apache.address));
            browser.sees(state, r#"["started","7px","9px"]"#);
        }
        assert_eq!(browser.complaints(), [] as [serde_json::Value; 0]);

        // The policy is in force: it blocks the script once that has changed.
        folder.replace("dist/de/index.html", "start();", "start() ;");
        browser.open(&format!("http://{}/de/?again", apache.address));
        browser.sees(state, r#"["","7px","9px"]"#);
    }
}
