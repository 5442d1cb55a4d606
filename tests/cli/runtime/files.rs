//! The script and its data as files of the build.

use super::*;

/// The `src` of each script of a built page.
fn scripts_of(folder: &Folder, name: &str) -> Vec<String> {
    let html = folder.read(name);
    let starts = html.split("<script src=\"").skip(1);
    starts
        .map(|rest| rest.split_once('"').unwrap().0.to_owned())
        .collect()
}

fn two_pages() -> Folder {
    let folder = with_runtime("<p>Welcome</p>", "Copy\n");
    folder.write("site/care/ferns.html", page("<p>Water often</p>"));
    build_in_german(
        &folder,
        &[
            ("Welcome", "Willkommen"),
            ("Water often", "Oft gießen"),
            ("Copy", "Kopieren"),
        ],
    );
    folder
}

#[test]
fn a_page_loads_the_script_and_only_its_own_and_the_shared_texts() {
    let folder = two_pages();

    let scripts = scripts_of(&folder, "dist/de/index.html");
    assert_eq!(scripts.len(), 4, "{scripts:?}");
    assert_eq!(
        folder.bytes(&format!("dist/de/{}", scripts[0])),
        std::fs::read(repository("src/features/runtime/runtime.min.js")).unwrap()
    );

    let mut data = String::new();
    for script in &scripts[1..] {
        let (path, _) = script.split_once("?v=").unwrap();
        data += &folder.read(&format!("dist/de/{path}"));
    }
    assert_has(&data, &["Welcome", "Willkommen", "Kopieren"]);
    assert_lacks(&data, &["Oft gießen"]);

    // The source language has nothing to translate.
    assert_eq!(scripts_of(&folder, "dist/index.html").len(), 1);
    assert!(!folder.has("dist/bob-runtime"));
}

#[test]
fn a_new_translation_changes_the_hash_of_its_page_and_no_other_page() {
    let folder = two_pages();
    let home = folder.read("dist/de/index.html");
    let before = scripts_of(&folder, "dist/de/care/ferns.html");

    folder.answer(GERMAN, "Water often", "Viel gießen");
    folder.ok("build");

    let after = scripts_of(&folder, "dist/de/care/ferns.html");
    assert_ne!(after[2], before[2]);
    assert_eq!(after[1], before[1]);
    assert_eq!(folder.read("dist/de/index.html"), home);

    folder.answer(GERMAN, "Copy", "Kopiere");
    folder.ok("build");
    assert_ne!(scripts_of(&folder, "dist/de/care/ferns.html")[1], before[1]);
}

#[test]
fn every_script_is_found_in_every_layout() {
    let layouts = [
        "source_at_root: false",
        "assets: copied",
        "base_url: https://kiln.example/shop/",
        "base_url: https://kiln.example/\nhosts: {de: \"https://ofen.example/\"}",
    ];

    for layout in layouts {
        let folder = two_pages();
        folder.write("bob.yaml", format!("{SETTINGS}{layout}"));
        folder.replace(GERMAN, "de/care/ferns.html", "de/farne.html");
        folder.ok("build");

        for name in folder.file_names("dist") {
            if !name.ends_with(".html") {
                continue;
            }
            let page = Path::new("dist").join(&name);
            for script in scripts_of(&folder, page.to_str().unwrap()) {
                let file = page.with_file_name(script.split('?').next().unwrap());
                assert!(folder.has(file.to_str().unwrap()), "{layout}: {file:?}");
                let leaves_host = layout.contains("hosts") && script.starts_with("../../");
                assert!(!leaves_host, "{name}: {script}");
            }
        }
    }
}

#[test]
fn without_the_runtime_setting_no_script_is_added_and_earlier_ones_are_removed() {
    let folder = two_pages();
    folder.configure("switcher: floating");
    folder.exits(0, "build");

    for (name, content) in folder.files("dist") {
        assert_lacks(&name, &["bob-runtime"]);
        assert_lacks(
            &String::from_utf8(content).unwrap(),
            &["<script", "data-bob"],
        );
    }
}

#[test]
fn a_fragment_gets_no_script_and_a_page_without_a_head_tag_does() {
    let folder = with_runtime("", "");
    folder.write("site/part.html", "<p>A part");
    folder.write("site/bare.html", "<!doctype html><p>Bare");
    build_in_german(&folder, &[]);

    assert_eq!(scripts_of(&folder, "dist/de/part.html").len(), 0);
    assert!(!folder.has("dist/de/bob-runtime/part.html.js"));
    assert_has(&folder.read("dist/de/bare.html"), &["</script><p>Bare"]);
}

#[test]
fn a_page_that_hydrates_gets_no_wrapper_that_its_framework_does_not_expect() {
    let folder = with_runtime("<p>Open <b>now</b></p>", "");
    folder.write(
        "site/app.html",
        page("<div id=__nuxt><p>Open <b>now</b></p></div>"),
    );
    folder.write("bob.yaml", format!("{SETTINGS}isolate: true"));
    folder.write("languages/ar.yaml", "");
    folder.exits(0, "build");

    assert_has(&folder.read("dist/ar/index.html"), &["<bdi"]);
    assert_lacks(&folder.read("dist/ar/app.html"), &["<bdi"]);
}
