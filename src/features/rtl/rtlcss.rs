//! Runs rtlcss, which mirrors CSS for right-to-left languages.
//!
//! Starting Node.js takes longer than mirroring most sheets. So the texts are written into a
//! scratch folder as `0.css`, `1.css` and so on, and one run mirrors the whole folder.

use std::fs;
use std::path::{Path, PathBuf};

use crate::base::diagnostic::{Diagnostic, Result};
use crate::files::{BYTE_ORDER_MARK, Program, scratch_folder};

const INSTALL_HINT: &str = "install it with `npm install --save-dev rtlcss`, or name it with the `rtlcss` setting or BOB_RTLCSS";

/// The files that rtlcss takes its options from. It would look for them above the scratch folder.
const OPTIONS_FILES: [&str; 2] = [".rtlcssrc", ".rtlcss.json"];

/// What rtlcss prints before the path of a file that it cannot mirror. The reason follows.
const FAILURE_MARK: &str = "rtlcss: error processing file ";

/// The rtlcss program that a site's styles are mirrored with.
pub struct Rtlcss(Program);

/// What rtlcss made of one style sheet, or of the declarations of one `style` attribute.
#[derive(Clone)]
pub enum Mirrored {
    Css(String),
    Refused { reason: String },
}

impl Rtlcss {
    /// See [`Program::find`].
    pub fn find(given: Option<&Path>, input: &Path) -> Self {
        Self(Program::find("rtlcss", given, input))
    }

    /// Returns the result of each text, in their order. It fails if rtlcss does not work at all.
    pub fn mirror(&self, texts: &[String]) -> Result<Vec<Mirrored>> {
        let mut together: Vec<&str> = texts.iter().map(String::as_str).collect();
        together.retain(|text| !leaves_directive_open(text));
        let mut of_shared_run = self.mirror_in_one_run(&together)?.into_iter();

        let mut results = Vec::new();
        for text in texts {
            if leaves_directive_open(text) {
                results.extend(self.mirror_in_one_run(&[text])?);
            } else if let Some(result) = of_shared_run.next() {
                results.push(result);
            }
        }
        Ok(results)
    }

    fn mirror_in_one_run(&self, texts: &[&str]) -> Result<Vec<Mirrored>> {
        if texts.is_empty() {
            return Ok(Vec::new());
        }

        let scratch = scratch_folder()?;
        let input = scratch.path().join("in");
        let output = scratch.path().join("out");

        fs::create_dir(&input).map_err(|error| Diagnostic::io("create", &input, &error))?;
        for (number, text) in texts.iter().enumerate() {
            write(&input.join(file_name(number)), text)?;
        }

        let mut command = self.0.command();
        command
            .env("NO_COLOR", "1")
            .args(["--silent", "--ext", ".css", "--config"])
            .arg(self.options_file(scratch.path())?)
            .arg("--directory")
            .args([&input, &output]);
        let ending = self
            .0
            .run(command)
            .map_err(|error| error.hint(INSTALL_HINT))?;

        let mut results = Vec::new();
        for (number, &text) in texts.iter().enumerate() {
            let name = file_name(number);
            if let Some(reason) = reason_for(&input, &name, &ending.messages) {
                results.push(Mirrored::Refused { reason });
            } else if let Ok(css) = fs::read_to_string(output.join(name)) {
                results.push(Mirrored::Css(with_mark_of(text, &css)));
            } else {
                return Err(made_nothing(&ending.messages));
            }
        }
        Ok(results)
    }

    /// The project's options, or else empty ones, so that those in the user's home do not count.
    fn options_file(&self, scratch: &Path) -> Result<PathBuf> {
        for folder in self.0.folder.ancestors() {
            for name in OPTIONS_FILES {
                let file = folder.join(name);
                if file.is_file() {
                    return Ok(file);
                }
            }
        }

        let empty = scratch.join("options.json");
        write(&empty, "{}")?;
        Ok(empty)
    }
}

/// Whether a directive such as `/*rtl:begin:ignore*/` lacks its end, or one stands after the last
/// rule. rtlcss would apply it to the other files of its run.
fn leaves_directive_open(text: &str) -> bool {
    let after_last_rule = text.rsplit_once('}').map_or("", |(_, rest)| rest);
    let ends = |part: &str| part.matches("rtl:end:").count();

    text.matches("rtl:begin:").count() > ends(text)
        || after_last_rule.matches("rtl:").count() > ends(after_last_rule)
}

fn file_name(number: usize) -> String {
    format!("{number}.css")
}

fn write(path: &Path, text: &str) -> Result<()> {
    fs::write(path, text).map_err(|error| Diagnostic::io("write", path, &error))
}

/// Some versions of rtlcss drop a byte order mark, which may be all that names the encoding.
fn with_mark_of(source: &str, css: &str) -> String {
    if source.starts_with(BYTE_ORDER_MARK) && !css.starts_with(BYTE_ORDER_MARK) {
        return format!("{BYTE_ORDER_MARK}{css}");
    }
    css.to_owned()
}

/// Why rtlcss refused the file of this name in `folder`, if it did.
fn reason_for(folder: &Path, name: &str, messages: &str) -> Option<String> {
    for failure in messages.split(FAILURE_MARK).skip(1) {
        let mut lines = failure.lines();
        let path = Path::new(lines.next().unwrap_or_default());
        if !path.ends_with(name) {
            continue;
        }

        // A syntax error reads `CssSyntaxError: FOLDER:LINE:COLUMN: CAUSE`.
        let reason = lines.next().unwrap_or_default();
        return Some(match reason.split_once(&format!("{}:", folder.display())) {
            Some((_, from_line_on)) => format!("at {from_line_on}"),
            None => reason.to_owned(),
        });
    }
    None
}

fn made_nothing(messages: &str) -> Diagnostic {
    let error = Diagnostic::error("rtlcss failed");
    if messages.is_empty() {
        return error.hint(INSTALL_HINT);
    }
    error.hint(messages)
}
