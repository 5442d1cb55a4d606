//! `bob javascript generate`, which has esbuild bundle the scripts that pages name.
//!
//! The ignored tests need esbuild and Node.js on `PATH`, and `BOB_TEST_PACKAGES` to name a
//! `node_modules` folder with `nanoid` and `bootstrap-icons`.

use crate::harness::*;

const BUNDLE: &str = "javascript generate -i src -o out";

/// Gives a script element that asks for `main.ts` to be bundled, with more attributes.
fn tag(attributes: &str) -> String {
    format!(
        "<script data-bob-source=\"main.ts\" data-bob-script-dist=\"js/app.js\" {attributes} src=\"js/app.js\"></script>"
    )
}

#[test]
fn a_missing_esbuild_is_explained_and_matters_only_with_something_to_bundle() {
    let folder = Folder::with(&[
        ("src/a.html", "<script src=a.js></script>"),
        ("src/main.ts", ""),
    ]);

    folder.ok(&format!("{BUNDLE} --esbuild absent/esbuild"));

    folder.write("src/a.html", tag(""));
    folder.fails(
        &format!("{BUNDLE} --esbuild absent/esbuild"),
        &["npm install", "a.html:1"],
    );
}

#[test]
fn bad_attributes_are_refused_before_esbuild_runs() {
    let cases = [
        (
            tag("").replacen("js/app.js", "../app.js", 1),
            "leaves its folder",
        ),
        (tag("data-bob-target=--outdir=/x"), "not a language level"),
        (
            tag("") + &tag("").replace("main", "other"),
            "two bundles have the output js/app.js",
        ),
        (
            "<script data-bob-source=main.ts></script>".to_owned(),
            "`data-bob-script-dist` is missing",
        ),
    ];

    for (page, error) in cases {
        let folder = Folder::with(&[("src/a.html", &page)]);
        folder.fails(&format!("{BUNDLE} --esbuild absent/esbuild"), &[error]);
    }
}

#[cfg(unix)]
#[test]
#[ignore = "needs esbuild, Node.js and npm packages"]
fn a_bundle_with_an_npm_package_and_its_css_runs() {
    let entry = "import { nanoid } from 'nanoid/non-secure'; import 'bootstrap-icons/font/bootstrap-icons.css';\n\
                 const size: number | undefined = (globalThis as any).size; console.log(nanoid(size ?? 7).length);";

    for (attributes, keeps_new_syntax) in [("type=module", true), ("data-bob-target=es6", false)] {
        let folder = Folder::with(&[
            (
                "src/a.html",
                &tag(&format!("{attributes} data-bob-style-dist=css/app.css")),
            ),
            ("src/main.ts", entry),
        ]);
        let packages = std::env::var("BOB_TEST_PACKAGES").expect("BOB_TEST_PACKAGES");
        std::os::unix::fs::symlink(packages, folder.path("node_modules")).unwrap();

        folder.ok(BUNDLE);

        let printed = expect_exit(folder.program("node").arg("out/js/app.js"), 0);
        assert_eq!(printed.stdout, "7\n");

        let script = folder.read("out/js/app.js");
        let is_wrapped = script.contains("(()=>{");
        assert_eq!(script.contains("??"), keeps_new_syntax, "{script}");
        assert_eq!(is_wrapped, !keeps_new_syntax, "{script}");

        let style = folder.read("out/css/app.css");
        let (_, url) = style.split_once("url(\"./").unwrap();
        let font_name = url.split(['?', '"']).next().unwrap();
        let font = folder.bytes(&format!("out/css/{font_name}"));
        assert!(font.starts_with(b"wOF2"));
    }
}

#[test]
#[ignore = "needs esbuild"]
fn an_entry_of_many_pages_is_built_once_and_development_has_source_maps() {
    let deep = tag("").replace("=\"", "=\"../");
    let folder = Folder::with(&[
        ("src/a.html", &tag("")),
        ("src/x/b.html", &deep),
        (
            "src/main.ts",
            "const longName = Date.now(); alert(longName)",
        ),
    ]);

    let printed = folder.ok(&format!("{BUNDLE} --development"));
    assert_has(&printed.stdout, &["Bundled 1 entry"]);
    assert_has(
        &folder.read("out/js/app.js"),
        &["longName", "//# sourceMappingURL=app.js.map"],
    );
    assert_has(
        &folder.read("out/js/app.js.map"),
        &["\"../../src/main.ts\""],
    );

    folder.write("src/de.yaml", "");
    folder.ok("build -i src");
    assert_lacks(&folder.read("dist/js/app.js"), &["longName"]);
    assert_has(&folder.read("dist/de/a.html"), &["src=\"../js/app.js\""]);
}

#[test]
#[ignore = "needs esbuild"]
fn a_name_is_never_an_option_and_errors_name_the_page() {
    let folder = Folder::with(&[
        (
            "src/a.html",
            &tag("").replace("main.ts", "--banner=$(x) y.js"),
        ),
        ("src/--banner=$(x) y.js", "alert(1)"),
    ]);

    folder.ok(BUNDLE);
    assert_eq!(folder.read("out/js/app.js"), "(()=>{alert(1);})();\n");

    folder.write("src/--banner=$(x) y.js", "import 'absent'");
    folder.fails(BUNDLE, &["Could not resolve \"absent\"", "a.html:1"]);
}

#[test]
#[ignore = "needs esbuild"]
fn urls_from_the_root_stay_in_css_and_extensions_count_in_any_case() {
    let style = "@import '/theme.css'; a { background: url(/img/a.png), url('/img/ä b.png?v=1'), \
                 url(/elsewhere.png), url(Photo.PNG), url(b.Jpg) }";
    let folder = Folder::with(&[
        ("src/a.html", &tag("data-bob-style-dist=css/app.css")),
        ("src/main.ts", "import './main.css'"),
        ("src/main.css", style),
        ("src/img/a.png", "a"),
        ("src/img/ä b.png", "a"),
        ("src/Photo.PNG", "photo"),
        ("src/b.Jpg", "b"),
    ]);

    folder.ok(BUNDLE);
    let bundled = folder.read("out/css/app.css");
    assert_has(&bundled, &["\"/theme.css\"", "url(/img/a.png)"]);

    let names = folder.file_names("out/css");
    assert_eq!(names.len(), 3, "{names:?}");
    for name in names.iter().filter(|name| *name != "app.css") {
        assert_has(&bundled, &[&format!("url(\"./{name}\")")]);
    }

    folder.write(
        "bob.yaml",
        "source: src\nbase_url: https://example.com/docs/",
    );
    folder.ok("build");
    assert_has(
        &folder.read("dist/css/app.css"),
        &[
            "url(/docs/img/a.png)",
            "url(/docs/img/\\e4",
            "url(/elsewhere.png)",
        ],
    );
}

#[test]
#[ignore = "needs esbuild"]
fn a_script_cannot_import_from_the_root_and_a_missing_image_stays_an_error() {
    let cases = [
        ("import a from '/img/a.png'; alert(a)", "\"/img/a.png\""),
        ("import './main.css'", "\"absent.png\""),
    ];

    for (entry, path) in cases {
        let folder = Folder::with(&[
            ("src/a.html", &tag("")),
            ("src/main.ts", entry),
            (
                "src/main.css",
                "a { background: url(/a.png), url(absent.png) }",
            ),
        ]);
        folder.fails(BUNDLE, &["Could not resolve", path, "a.html:1"]);
    }
}
