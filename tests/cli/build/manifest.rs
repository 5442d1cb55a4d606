//! `.bob-manifest`: which files a build may remove, also where projects share an output folder.

use std::fs;

use crate::harness::*;

const MANIFEST: &str = "www/.bob-manifest";
const HEADER: &str =
    "# Written by `bob build`, which removes these files once the site no longer has them.\n";
const BUILD_SHOP: &str = "build --config shop/bob.yaml";
const BUILD_BLOG: &str = "build --config blog/bob.yaml";

/// Makes two projects with equal settings that build into `www`. Each file holds its own path.
fn projects(shop: &[&str], blog: &[&str]) -> Folder {
    let folder = Folder::with(&[]);
    for (project, names) in [("shop", shop), ("blog", blog)] {
        folder.write(
            &format!("{project}/bob.yaml"),
            "source: site\noutput: ../www\n",
        );
        for name in names {
            let path = format!("{project}/site/{name}");
            folder.write(&path, &path);
        }
    }
    folder
}

fn delete(folder: &Folder, name: &str) {
    fs::remove_file(folder.path(name)).unwrap();
}

fn rename(folder: &Folder, old: &str, new: &str) {
    fs::rename(folder.path(old), folder.path(new)).unwrap();
}

#[test]
fn a_build_removes_its_own_pages_and_none_of_another_project() {
    let folder = projects(&["shop/index.html", "shop/old.html"], &["blog/index.html"]);
    folder.ok(BUILD_SHOP);

    let first = folder.ok(BUILD_BLOG);
    delete(&folder, "shop/site/shop/old.html");
    folder.ok(BUILD_SHOP);
    let manifest = folder.read(MANIFEST);
    let second = folder.ok(BUILD_BLOG);

    assert_has(&first.stderr, &["holds 2 files of another project"]);
    assert_eq!(second.stderr, "");
    assert_eq!(folder.read(MANIFEST), manifest);
    assert_eq!(
        folder.file_names("www"),
        [".bob-manifest", "blog/index.html", "shop/index.html"]
    );
}

#[test]
fn projects_without_settings_files_are_told_apart() {
    let folder = Folder::with(&[("shop/a.html", "<p>Shop"), ("blog/b.html", "<p>Blog")]);

    folder.ok("build -i shop -o www");
    folder.ok("build -i blog -o www");

    assert!(folder.has("www/a.html"));
}

#[test]
fn a_page_of_another_project_is_not_overwritten_until_it_is_deleted() {
    let folder = projects(
        &["404.html", "index.html", "shop.html"],
        &["404.html", "blog.html", "index.html"],
    );
    folder.ok(BUILD_SHOP);
    let before = folder.files("www");

    folder.fails(BUILD_BLOG, &["2 pages of another project", "404.html"]);
    assert_eq!(folder.files("www"), before);

    delete(&folder, "www/404.html");
    delete(&folder, "www/index.html");
    folder.ok(BUILD_BLOG);
    folder.ok(BUILD_BLOG);
    folder.fails(BUILD_SHOP, &["2 pages of another project"]);
    assert!(folder.has("www/shop.html"));
}

#[test]
fn a_shared_asset_warns_when_it_differs_and_stays_while_either_project_has_it() {
    let folder = projects(&["shop.html", "a.css"], &["blog.html", "a.css"]);
    folder.ok(BUILD_SHOP);

    folder.warns(BUILD_BLOG, &["another project writes too", "a.css"]);
    folder.write("shop/site/a.css", folder.read("blog/site/a.css"));
    folder.ok(BUILD_SHOP);

    delete(&folder, "shop/site/a.css");
    folder.ok(BUILD_SHOP);
    assert!(folder.has("www/a.css"));

    delete(&folder, "blog/site/a.css");
    folder.ok(BUILD_BLOG);
    assert!(!folder.has("www/a.css"));
}

#[test]
fn a_checkout_that_moves_with_its_output_has_the_same_manifest() {
    let here = projects(&["old.html"], &[]);
    let there = projects(&["old.html"], &[]);
    here.ok(BUILD_SHOP);
    there.ok(BUILD_SHOP);
    assert_eq!(here.read(MANIFEST), there.read(MANIFEST));

    delete(&there, "shop/site/old.html");
    there.write("shop/site/new.html", "<p>New");
    let printed = there.ok(BUILD_SHOP);

    assert_eq!(printed.stderr, "");
    assert_eq!(there.file_names("www"), [".bob-manifest", "new.html"]);
}

#[test]
fn a_checkout_that_moves_without_its_output_is_known_by_its_pages() {
    let many = ["index.html", "old.html", "a.html", "b.html", "c.html"];
    let cases = [(&many[..2], false), (&many[..], true)];

    for (pages, edits_home_page) in cases {
        let folder = projects(pages, &["blog.html"]);
        folder.ok(BUILD_SHOP);
        folder.ok(BUILD_BLOG);

        rename(&folder, "shop", "moved");
        delete(&folder, "moved/site/old.html");
        if edits_home_page {
            folder.write("moved/site/index.html", "<p>Welcome");
        }
        let printed = folder.ok("build --config moved/bob.yaml");

        assert_has(&printed.stderr, &["from another source folder"]);
        assert!(!folder.has("www/old.html"));
        assert!(folder.has("www/blog.html"));
        assert_lacks(&folder.read(MANIFEST), &["moved", "shop"]);
    }
}

#[test]
fn the_manifest_of_an_earlier_release_serves_the_project_that_has_its_pages() {
    let folder = projects(&["index.html"], &["blog.html"]);
    folder.write(MANIFEST, format!("{HEADER}a.html\nb.html\nindex.html\n"));
    for name in ["a.html", "b.html", "index.html"] {
        folder.write(&format!("www/{name}"), "<p>Old");
    }

    folder.ok(BUILD_BLOG);
    assert!(folder.has("www/a.html"));

    assert_eq!(folder.ok(BUILD_SHOP).stderr, "");
    assert_eq!(
        folder.file_names("www"),
        [".bob-manifest", "blog.html", "index.html"]
    );
}

#[test]
fn a_deleted_page_goes_though_the_manifest_has_crlf_a_byte_order_mark_or_utf_16() {
    let savings: [fn(&str) -> Vec<u8>; 4] = [
        |text| text.replace('\n', "\r\n").into(),
        |text| format!("\u{feff}{text}").into(),
        |text| text.trim_end().into(),
        utf16,
    ];

    for save in savings {
        let folder = Folder::with(&[("site/index.html", "<p>Hi"), ("site/old.html", "<p>Old")]);
        folder.ok("init site de --output www");
        folder.exits(0, "build");

        folder.write(MANIFEST, save(&folder.read(MANIFEST)));
        delete(&folder, "site/old.html");
        folder.ok("data update");
        folder.exits(0, "build");

        assert!(!folder.has("www/old.html"));
        assert!(!folder.has("www/de/old.html"));
    }
}

#[test]
fn a_manifest_that_cannot_be_read_stops_the_build_and_is_kept() {
    let damaged_heading = format!("{HEADER}// proj\nindex.html\n");
    let cases: [&[u8]; 4] = [
        b"",
        b"index.html\n",
        b"\xff\x00\xc3",
        damaged_heading.as_bytes(),
    ];

    for content in cases {
        let folder = projects(&["index.html"], &[]);
        folder.write(MANIFEST, content);

        folder.fails(BUILD_SHOP, &[".bob-manifest", "delete the output folder"]);

        assert_eq!(folder.bytes(MANIFEST), content);
        assert!(!folder.has("www/index.html"));
    }
}

#[test]
fn a_line_that_leads_out_of_the_folder_is_reported_and_removes_nothing() {
    let folder = projects(&["index.html"], &[]);
    folder.ok(BUILD_SHOP);
    folder.write(MANIFEST, folder.read(MANIFEST) + "../shop/bob.yaml\n");

    let printed = folder.ok(BUILD_SHOP);

    assert_has(&printed.stderr, &[".bob-manifest:4", "names no file"]);
    assert!(folder.has("shop/bob.yaml"));
}
