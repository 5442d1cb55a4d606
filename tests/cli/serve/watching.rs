//! The preview follows its files however they are replaced, with events and with `--poll`.

use std::fs;
use std::process::Stdio;

use super::{get, shows};
use crate::harness::*;

const COMMANDS: [&str; 2] = ["serve", "serve --poll"];

/// Writes one version of a small site and its language file, as a generator would.
fn generate(folder: &Folder, into: &str, version: usize) {
    let page = format!("<!doctype html><html lang=en><title>Home</title><p>Version {version}</p>");
    folder.write(&format!("{into}/site/index.html"), &page);
    folder.write(&format!("{into}/site/a/index.html"), &page);
    folder.write(
        &format!("{into}/site/style.css"),
        format!("/* {version} */"),
    );

    let translation = format!("index.html:\n  title: Fassung {version}\n");
    folder.write(&format!("{into}/languages/de.yaml"), translation);
}

fn generated_into_out() -> Folder {
    let folder = Folder::with(&[("bob.yaml", "source: out/site\ndata: out/languages\n")]);
    generate(&folder, "out", 0);
    folder
}

#[track_caller]
fn shows_version(server: &Server, version: usize) {
    let text = format!("Version {version}");
    shows(server, "/de/", &[&text, &format!("Fassung {version}")]);
    shows(server, "/a/", &[&text]);
}

fn remove(folder: &Folder, name: &str) {
    fs::remove_dir_all(folder.path(name)).unwrap();
}

fn rename(folder: &Folder, from: &str, to: &str) {
    fs::rename(folder.path(from), folder.path(to)).unwrap();
}

#[test]
fn folders_that_are_removed_or_renamed_and_made_again_are_followed() {
    for command in COMMANDS {
        let folder = generated_into_out();
        let server = folder.serve_as(command);

        remove(&folder, "out/site");
        remove(&folder, "out/languages");
        generate(&folder, "out", 1);
        shows_version(&server, 1);

        remove(&folder, "out");
        generate(&folder, "out", 2);
        shows_version(&server, 2);

        generate(&folder, "next", 3);
        rename(&folder, "out", "old");
        rename(&folder, "next", "out");
        shows_version(&server, 3);

        generate(&folder, "out", 4);
        shows_version(&server, 4);
    }
}

#[test]
fn the_last_good_page_and_its_assets_stay_up_while_a_folder_is_half_written() {
    for command in COMMANDS {
        let folder = generated_into_out();
        let server = folder.serve_as(command);
        assert_has(&get(&server, "/style.css"), &["/* 0 */"]);

        remove(&folder, "out/site");
        folder.write("out/site/robots.txt", "");
        shows(&server, "/.bob/status", &["there are no pages in"]);
        assert_has(&get(&server, "/de/"), &["200 OK", "Version 0"]);
        assert_has(&get(&server, "/style.css"), &["text/css", "/* 0 */"]);

        folder.write("out/site/index.html", "<p>Version 1");
        shows(&server, "/.bob/status", &["\"waiting\":true"]);
        assert_has(&get(&server, "/a/"), &["200 OK", "Version 0"]);

        generate(&folder, "out", 1);
        shows_version(&server, 1);
        shows(
            &server,
            "/.bob/status",
            &["\"waiting\":false", "\"errors\":[]"],
        );
    }
}

#[test]
fn the_languages_stay_up_until_their_folder_is_back() {
    let folder = generated_into_out();
    let server = folder.serve();

    remove(&folder, "out/languages");
    shows(
        &server,
        "/de/",
        &["200 OK", "Fassung 0", "languages is gone"],
    );

    fs::create_dir(folder.path("out/languages")).unwrap();
    shows(&server, "/de/", &["404 Not Found"]);
}

#[test]
fn a_page_that_is_removed_for_good_is_no_longer_served() {
    let folder = generated_into_out();
    let server = folder.serve();

    remove(&folder, "out/site/a");

    shows(&server, "/a/", &["404 Not Found"]);
}

#[cfg(unix)]
#[test]
fn a_file_of_the_same_length_and_time_is_still_a_change() {
    for command in COMMANDS {
        let folder = generated_into_out();
        let server = folder.serve_as(command);

        generate(&folder, "next", 1);
        for name in folder.file_names("next") {
            let old = folder.path(&format!("out/{name}")).metadata().unwrap();
            let new = fs::File::open(folder.path(&format!("next/{name}"))).unwrap();
            new.set_modified(old.modified().unwrap()).unwrap();
        }
        rename(&folder, "out", "old");
        rename(&folder, "next", "out");

        shows_version(&server, 1);
    }
}

#[cfg(unix)]
#[test]
fn the_targets_of_symbolic_links_are_followed() {
    for command in COMMANDS {
        let folder = generated_into_out();
        let link = |target: &str, name: &str| {
            std::os::unix::fs::symlink(folder.path(target), folder.path("link")).unwrap();
            rename(&folder, "link", name);
        };
        generate(&folder, "shared", 1);
        link("shared/site/index.html", "out/site/index.html");
        link("shared/site/a", "out/site/linked");
        link("shared/languages/de.yaml", "out/languages/de.yaml");
        link("later/page.html", "out/site/later.html");
        let server = folder.serve_as(command);

        folder.replace("shared/site/index.html", "Version 1", "Version 2");
        shows(&server, "/", &["Version 2"]);

        folder.replace("shared/languages/de.yaml", "Fassung 1", "Fassung 2");
        shows(&server, "/de/", &["Fassung 2"]);

        folder.write("shared/site/a/new.html", "<p>New");
        shows(&server, "/linked/new.html", &["200 OK"]);

        folder.write("later/page.html", "<p>At last");
        shows(&server, "/later.html", &["At last"]);

        generate(&folder, "other", 3);
        link("other/site/a", "out/site/linked");
        shows(&server, "/linked/", &["Version 3"]);
    }
}

#[test]
#[ignore = "needs esbuild"]
fn the_imports_of_a_bundle_are_followed_wherever_they_lie() {
    let page = "<script data-bob-source=../code/main.js data-bob-script-dist=app.js></script>";

    for command in COMMANDS {
        let folder = Folder::with(&[
            ("bob.yaml", "source: site"),
            ("site/index.html", page),
            ("code/main.js", "import '../shared/a.js'; import 'package'"),
            ("shared/a.js", "alert('one')"),
            ("node_modules/package/index.js", "alert('old')"),
        ]);
        let server = folder.serve_as(command);

        folder.write("shared/a.js", "alert('two')");
        shows(&server, "/app.js", &["two"]);

        folder.write("node_modules/package/index.js", "alert('new')");
        shows(&server, "/app.js", &["new"]);

        folder.write("shared/a.js", "import '../other/b.js'");
        shows(&server, "/.bob/status", &["Could not resolve"]);
        assert_has(&get(&server, "/app.js"), &["two"]);

        folder.write("other/b.js", "alert('three')");
        shows(&server, "/app.js", &["three"]);

        folder.write("other/b.js", "alert('four')");
        shows(&server, "/app.js", &["four"]);
    }
}

#[test]
fn warnings_that_a_reload_leaves_as_they_are_are_counted_and_not_printed_again() {
    let page = "<html lang=en><title>Home</title><p>Version 0";
    let folder = Folder::project("", &[("index.html", page)])
        .with_file("languages/de.yaml", "index.html:\n  title: Das {Mehl}\n");
    let log = fs::File::create(folder.path("errors.log")).unwrap();
    let mentions = |word: &str| folder.read("errors.log").matches(word).count();

    let mut command = folder.command("serve --port 0");
    let mut process = Process(command.stdout(Stdio::piped()).stderr(log).spawn().unwrap());
    process.printed_after("Up to date").unwrap();
    assert_eq!(mentions("variable `{Mehl}`"), 1);

    folder.replace("site/index.html", "Version 0", "Version 1");
    assert_eq!(process.printed_after("Up to date").unwrap(), " (1 warning)");
    assert_eq!(mentions("variable `{Mehl}`"), 1);

    folder.replace("languages/de.yaml", "Mehl", "Salz");
    eventually("the new warning is printed", || mentions("{Salz}") > 0);
}
