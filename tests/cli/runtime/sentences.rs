//! The browser's side of `fixtures/sentences.yaml`. bob's own is in `src/features/runtime/tests.rs`.

use serde_json::{Value, json};

use super::*;

fn groups() -> Vec<Value> {
    let text = std::fs::read_to_string(repository("fixtures/sentences.yaml")).unwrap();
    serde_yaml::from_str(&text).unwrap()
}

fn project_for(group: &Value, body: &str) -> Folder {
    let folder = with_runtime(body, "");
    if !group["settings"].is_null() {
        let more = serde_yaml::to_string(&group["settings"]).unwrap();
        folder.write("bob.yaml", format!("{SETTINGS}{more}"));
    }
    folder
}

/// Defines `keyOf`, which turns a message into what the script should find: it knows no labels and
/// no comments, and always folds white space.
const KEY_OF: &str = r"
    const keyOf = message => message.replace(/<comment\d+\/>/g, '')
        .replace(/<[\w-]+\d\/>/g, '\x01\x02').replace(/<\/[\w-]+\d>/g, '\x02').replace(/<[\w-]+\d>/g, '\x01')
        .replace(/[ \n]+/g, ' ');";

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn what_a_script_draws_is_cut_as_the_shared_cases_say() {
    for group in groups() {
        let folder = project_for(&group, "<div id=stage></div>");
        build_in_german(&folder, &[]);
        let browser = visit(&folder, "/de/");

        for case in group["cases"].as_array().unwrap() {
            let keys = browser.wait_for(&format!(
                "{KEY_OF}
                 const found = new Set(), {{ html, messages }} = {case};
                 stage.replaceChildren();
                 bobRuntime.listen(key => found.add(key));
                 stage.innerHTML = html;
                 await frame();
                 return [[...found].sort(), messages.map(keyOf).sort()];"
            ));
            assert_eq!(keys[0], keys[1], "{}", case["html"]);
        }
    }
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn a_drawn_case_comes_out_as_bob_translates_it_and_a_built_one_stays_as_it_is() {
    for group in groups() {
        let mut sources = Vec::new();
        let mut body = String::new();
        for case in group["cases"].as_array().unwrap() {
            let html = case["html"].as_str().unwrap();
            sources.push(html);
            body += &format!("<div class=case>{html}</div>");
        }

        let folder = project_for(&group, &body);
        folder.ok("data new en-XA");
        folder.ok("build");
        let browser = visit(&folder, "/en-XA/");

        let results = browser.wait_for(&format!(
            "const markup = element => element.innerHTML.replace(/<!--.*?-->/g, '');
             const file = new DOMParser().parseFromString(await (await fetch('')).text(), 'text/html');
             const cases = page => [...page.querySelectorAll('.case')];
             const loaded = cases(document).map(markup);
             cases(document).forEach((stage, at) => stage.innerHTML = {}[at]);
             await frame();
             return [cases(file).map(markup), loaded, cases(document).map(markup)];",
            json!(sources)
        ));

        for (at, source) in sources.iter().enumerate() {
            let built = &results[0][at];
            assert_eq!(&results[1][at], built, "after loading {source}");
            assert_eq!(&results[2][at], built, "after drawing {source}");
        }
    }
}
