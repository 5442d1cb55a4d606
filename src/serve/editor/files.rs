//! The editor's browser code, which is part of the binary and is served as it was written.

use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};

/// Pairs the name of each file in `browser/` with its content.
macro_rules! browser_files {
    ($($name:literal,)*) => {
        &[$(($name, include_str!(concat!("browser/", $name))),)*]
    };
}

const FILES: &[(&str, &str)] = browser_files![
    "api.js",
    "beside.js",
    "card.js",
    "caret.js",
    "checker.js",
    "chips.js",
    "diff.js",
    "dom.js",
    "editor.css",
    "editor.js",
    "feedback.js",
    "field.js",
    "footer.js",
    "geometry.js",
    "keys.js",
    "list.js",
    "locate.js",
    "main.js",
    "marks.js",
    "memory.js",
    "names.js",
    "order.js",
    "overview.js",
    "page.js",
    "paint.js",
    "panel.js",
    "parts.js",
    "placing.js",
    "pointer.js",
    "sections.js",
    "sharing.js",
    "stage.js",
    "toast.js",
    "travel.js",
    "undo.js",
    "unoffered.js",
];

pub fn answer(name: &str) -> Response {
    let Some(&(_, content)) = FILES.iter().find(|(own, _)| *own == name) else {
        return StatusCode::NOT_FOUND.into_response();
    };

    let content_type = if name.ends_with(".css") {
        "text/css; charset=utf-8"
    } else {
        "text/javascript; charset=utf-8"
    };
    ([(header::CONTENT_TYPE, content_type)], content).into_response()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_script_and_stylesheet_is_served() {
        let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/src/serve/editor/browser");

        for file in std::fs::read_dir(folder).unwrap() {
            let name = file.unwrap().file_name().into_string().unwrap();
            let is_served = answer(&name).status().is_success();
            assert_eq!(is_served, !name.ends_with(".d.ts"), "{name}");
        }
    }
}
