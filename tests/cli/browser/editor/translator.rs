//! A person at the editor, who uses the real pointer and keyboard of the browser.

use serde_json::{Value, json};

use crate::browser::Browser;
use crate::harness::*;

// WebDriver's codes for keys.
pub const CONTROL: char = '\u{e009}';
pub const SHIFT: char = '\u{e008}';
pub const ENTER: char = '\u{e007}';
pub const ESCAPE: &str = "\u{e00c}";
pub const BACKSPACE: &str = "\u{e003}";
pub const DELETE: &str = "\u{e017}";
pub const END: &str = "\u{e010}";
pub const HOME: &str = "\u{e011}";
pub const LEFT: &str = "\u{e012}";
pub const RIGHT: &str = "\u{e014}";
pub const TAB: &str = "\u{e004}";

/// Gives scripts the editor's root as `editor`, and a way to find a button by its name.
const NAMES: &str = "const editor = document.querySelector('bob-editor')?.shadowRoot; \
    const field = editor?.querySelector('[role=textbox][aria-label=Translation]'); \
    const button = (name, root = editor) => [...root.querySelectorAll('button')] \
        .find(one => one.checkVisibility() && one.textContent.includes(name));";

pub struct Translator {
    pub browser: Browser,
}

impl Translator {
    /// Opens a page in Chromium, and turns Edit on.
    pub fn at(folder: &Folder, server: &Server, path: &str) -> Self {
        Self::in_browser(Browser::start(folder), server, path)
    }

    pub fn in_browser(browser: Browser, server: &Server, path: &str) -> Self {
        browser.call("window/rect", &json!({ "width": 1280, "height": 900 }));
        browser.open(&format!("http://{}{path}", server.address));

        // The collector's button comes late, and moves the others.
        let is_complete = "!self.bobRuntime || bar.textContent.includes('Script texts')";
        browser.sees(is_complete, "true");

        let translator = Self { browser };
        translator
            .click("[...bar.querySelectorAll('label')].find(one => one.textContent == 'Edit')");
        translator.sees("editor.querySelector('.toast').textContent", "Click a text");
        translator
    }

    pub fn value(&self, expression: &str) -> Option<Value> {
        self.browser.run(&format!("{NAMES} return {expression}"))
    }

    /// Waits until the value of an expression, as JSON, contains `part`.
    #[track_caller]
    pub fn sees(&self, expression: &str, part: &str) {
        self.browser.sees(
            &format!("(() => {{ {NAMES} return {expression} }})()"),
            part,
        );
    }

    #[track_caller]
    pub fn reads(&self, part: &str) {
        self.sees("editor.querySelector('.card').innerText", part);
    }

    /// Waits until an element is wholly on the screen, and neither covered nor scrolled away.
    #[track_caller]
    pub fn sees_uncovered(&self, element: &str) {
        let is_uncovered = format!(
            "(part => {{
               const box = part.getBoundingClientRect();
               const {{ offsetLeft, offsetTop, width, height }} = visualViewport;
               const isOnScreen = box.left >= offsetLeft - 1 && box.right <= offsetLeft + width + 1 &&
                 box.top >= offsetTop - 1 && box.bottom <= offsetTop + height + 1;
               const isTopmostAt = y => part.contains(part.getRootNode().elementFromPoint(box.x + box.width / 2, y));
               return isOnScreen && isTopmostAt(box.top + 2) && isTopmostAt(box.bottom - 2);
             }})({element})"
        );
        self.sees(&is_uncovered, "true");
    }

    /// Moves the pointer to the middle of the element that an expression gives.
    #[track_caller]
    pub fn point_at(&self, element: &str) {
        self.sees(&format!("({element}).checkVisibility()"), "true");
        // The answer to a check may take another line, and move the buttons below it.
        self.sees("!editor?.querySelector('.feedback[aria-busy]')", "true");

        let middle = format!(
            "(box => [box.x + box.width / 2, box.y + box.height / 2].map(Math.round))\
             (({element}).getClientRects()[0])"
        );

        // A row of the panel has only a guessed height until it is drawn, which takes a whole frame.
        let if_still = format!(
            "(async () => {{
               const earlier = {middle};
               for (const _ of [1, 2]) await new Promise(requestAnimationFrame);
               return String({middle}) == String(earlier) ? earlier : null;
             }})()"
        );
        let mut point = Value::Null;
        eventually(&format!("{element} stands still"), || {
            point = self.value(&if_still).unwrap_or_default();
            point.is_array()
        });
        self.move_to(&point);
    }

    #[track_caller]
    pub fn click(&self, element: &str) {
        self.point_at(element);
        self.press();
    }

    /// Clicks at a point of the window, which is given as `[x, y]`.
    pub fn click_at(&self, point: &Value) {
        self.move_to(point);
        self.press();
    }

    fn move_to(&self, point: &Value) {
        let action = json!({ "type": "pointerMove", "x": point[0], "y": point[1] });
        self.perform("pointer", &[action]);
    }

    fn press(&self) {
        let actions = ["pointerDown", "pointerUp"].map(|kind| json!({ "type": kind, "button": 0 }));
        self.perform("pointer", &actions);
    }

    pub fn types(&self, text: &str) {
        self.perform("key", &strokes(text));
    }

    pub fn control(&self, key: char) {
        self.holds(CONTROL, &key.to_string());
    }

    /// Types with a key such as Shift held down.
    pub fn holds(&self, modifier: char, text: &str) {
        let actions = [vec![down(modifier)], strokes(text), vec![up(modifier)]];
        self.perform("key", &actions.concat());
    }

    /// Gives the page exactly this height, which the size of a window does not.
    pub fn lowers_window_to(&self, height: usize) {
        let size =
            json!({ "width": 1280, "height": height, "deviceScaleFactor": 1, "mobile": false });
        self.devtools("Emulation.setDeviceMetricsOverride", size);
    }

    /// Sends a command of Chromium's own protocol, such as those of an input method.
    pub fn devtools(&self, command: &str, parameters: Value) {
        let body = json!({ "cmd": command, "params": parameters });
        self.browser.call("goog/cdp/execute", &body).unwrap();
    }

    fn perform(&self, device: &str, actions: &[Value]) {
        let body = json!({ "actions": [{ "type": device, "id": device, "actions": actions }] });
        self.browser.call("actions", &body).unwrap();
    }
}

fn strokes(text: &str) -> Vec<Value> {
    text.chars().flat_map(|key| [down(key), up(key)]).collect()
}

fn down(key: char) -> Value {
    json!({ "type": "keyDown", "value": key })
}

fn up(key: char) -> Value {
    json!({ "type": "keyUp", "value": key })
}
