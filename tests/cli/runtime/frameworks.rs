//! Real React and Vue, rendered on a server and hydrated on a translated page.

use serde_json::json;

use super::*;

const AT_FIRST: &str = "<a1>Add one</a1> to your 0 plants, or <a2>start <b3>again</b3></a2>.";
const AT_FIRST_IN_VUE: &str =
    "<a1>Add one</a1><comment2/> to your 0 plants, or <a3>start <b4>again</b4></a3>.";
const LATER: &str =
    "<a1>Add one</a1> to your {n} plants, or <a2>start <b3>again</b3></a2><input4/>.";

fn bundle(folder: &Folder, entry: &str, flags: &[&str]) {
    let packages = std::env::var("BOB_TEST_PACKAGES").expect("source .ci/tools");
    let mut esbuild = folder.program("esbuild");
    esbuild
        .arg(repository("tests/cli/runtime/counter").join(entry))
        .args(["--bundle", "--minify"])
        .args(flags)
        .env("NODE_PATH", packages);
    expect_exit(&mut esbuild, 0);
}

fn counter_site() -> Folder {
    let folder = with_runtime("", &format!("{LATER}\nWatered\n"));
    bundle(&folder, "client.js", &["--outfile=site/client.js"]);
    bundle(
        &folder,
        "server.js",
        &["--platform=node", "--outfile=server.cjs"],
    );
    let rendered = expect_exit(folder.program("node").arg("server.cjs"), 0);
    folder.write("site/index.html", rendered.stdout);

    build_in_german(
        &folder,
        &[
            (
                AT_FIRST,
                "Du kannst <a2><b3>neu</b3> anfangen</a2> oder zu 0 Pflanzen <a1>eine kaufen</a1>",
            ),
            (
                AT_FIRST_IN_VUE,
                "Du kannst <a3><b4>neu</b4> anfangen</a3> oder<comment2/> zu 0 Pflanzen <a1>eine kaufen</a1>",
            ),
            ("Watered", "Gegossen"),
            (
                LATER,
                "<input4/>Du kannst <a2><b3>neu</b3> anfangen</a2> oder zu {n} Pflanzen <a1>eine kaufen</a1>",
            ),
        ],
    );
    // The form `one` is listed first.
    folder.replace(GERMAN, "{n} Pflanzen", "einer Pflanze");
    folder.ok("build");
    folder
}

#[test]
#[ignore = "needs Chromium, ChromeDriver, esbuild, Node.js, React and Vue"]
fn a_counter_in_a_reordered_sentence_is_right_after_each_of_fifty_clicks() {
    let folder = counter_site();
    let browser = visit(&folder, "/de/");
    browser.sees("document.querySelectorAll('[data-ready]').length", "2");

    let sentence = |plants: &str| format!("Du kannst neu anfangen oder zu {plants} eine kaufen");
    let mut expected = vec![sentence("0 Pflanzen"), sentence("einer Pflanze")];
    for count in 2..=50 {
        expected.push(sentence(&format!("{count} Pflanzen")));
    }
    expected.push(sentence("0 Pflanzen"));

    for framework in ["react", "vue"] {
        // Links are found by their words, as a visitor finds them.
        let seen = browser.wait_for(&format!(
            "const root = document.getElementById('{framework}');
             const link = words => [...root.querySelectorAll('a')].find(a => a.textContent == words);
             const add = link('eine kaufen'), texts = [root.textContent];
             const click = async a => {{ a.click(); await frame(); texts.push(root.textContent) }};
             for (let i = 0; i < 50; i++) await click(link('eine kaufen'));
             const label = root.querySelector('p > input:first-child').ariaLabel;
             await click(link('neu anfangen'));
             return [texts, label, add === link('eine kaufen'), add.hash, link('neu anfangen').hash];"
        ));
        let wanted = json!([expected, "Gegossen", true, "#add", "#reset"]);
        assert_eq!(seen, wanted, "{framework}");
    }

    for complaint in browser.complaints() {
        let text = complaint["message"].as_str().unwrap();
        let is_notice = text.contains("React error #418") || text.contains("Hydration completed");
        assert!(is_notice, "{text}");
    }
}
