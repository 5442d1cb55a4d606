use std::collections::BTreeMap;
use std::fs;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use serde_yaml::Value;
use tempfile::TempDir;
use walkdir::WalkDir;

pub const BOB: &str = env!("CARGO_BIN_EXE_bob");
pub const PREPARE: &str = "template prepare --input src --output tpl";
pub const GENERATE: &str = "html generate --input tpl --output out --data-files lang";

pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

#[track_caller]
pub fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "`{part}` is not in:\n{text}");
    }
}

#[track_caller]
pub fn assert_lacks(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(!text.contains(part), "`{part}` is in:\n{text}");
    }
}

pub fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect()
}

pub fn windows_1252(text: &str) -> Vec<u8> {
    encoding_rs::WINDOWS_1252.encode(text).0.into_owned()
}

/// Waits for something that another process does. The limit only ends a test that has failed.
#[track_caller]
pub fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(
            started.elapsed() < Duration::from_secs(60),
            "never happened: {what}"
        );
        std::thread::sleep(Duration::from_millis(25));
    }
}

pub struct Printed {
    pub stdout: String,
    pub stderr: String,
}

#[track_caller]
pub fn expect_exit(command: &mut Command, code: i32) -> Printed {
    let done = command
        .output()
        .unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let [stdout, stderr] =
        [&done.stdout, &done.stderr].map(|bytes| String::from_utf8_lossy(bytes).into_owned());
    assert_eq!(
        done.status.code(),
        Some(code),
        "{command:?}\n{stdout}{stderr}"
    );
    Printed { stdout, stderr }
}

pub struct Folder(TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::Builder::new().prefix("bob").tempdir().unwrap());
        files
            .iter()
            .for_each(|(name, content)| folder.write(name, content));
        folder
    }

    /// A folder of the repository, without what a build may have left in it.
    pub fn copy_of(path: &str) -> Self {
        let folder = Self::with(&[]);
        files_in(&repository(path))
            .into_iter()
            .filter(|(name, _)| !name.starts_with("dist/"))
            .for_each(|(name, content)| folder.write(&name, content));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    #[track_caller]
    pub fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    pub fn yaml(&self, name: &str) -> Value {
        serde_yaml::from_str(&self.read(name)).unwrap()
    }

    #[track_caller]
    pub fn replace(&self, name: &str, old: &str, new: &str) {
        let text = self.read(name);
        assert_has(&text, &[old]);
        self.write(name, text.replacen(old, new, 1));
    }

    pub fn has(&self, name: &str) -> bool {
        self.path(name).exists()
    }

    pub fn files(&self, inside: &str) -> BTreeMap<String, Vec<u8>> {
        files_in(&self.path(inside))
    }

    /// Another program, or bob, free of the developer's own settings.
    pub fn program(&self, name: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = Command::new(name);
        let is_setting = |name: &str| name.starts_with("BOB_") || name.contains("COLOR");
        for (name, _) in std::env::vars().filter(|(name, _)| is_setting(name)) {
            command.env_remove(name);
        }
        command.current_dir(self.0.path());
        command
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.program(BOB);
        command.args(arguments.split(' '));
        command
    }

    /// Succeeds without a warning.
    #[track_caller]
    pub fn ok(&self, arguments: &str) -> Printed {
        let printed = self.exits(0, arguments);
        assert_lacks(&printed.stderr, &["warning"]);
        printed
    }

    #[track_caller]
    pub fn exits(&self, code: i32, arguments: &str) -> Printed {
        expect_exit(&mut self.command(arguments), code)
    }

    #[track_caller]
    pub fn warns(&self, arguments: &str, parts: &[&str]) {
        assert_has(
            &self.exits(0, arguments).stderr,
            &[&["warning"], parts].concat(),
        );
    }

    #[track_caller]
    pub fn fails(&self, arguments: &str, parts: &[&str]) {
        assert_has(
            &self.exits(1, arguments).stderr,
            &[&["error", "hint"], parts].concat(),
        );
    }

    pub fn serve(&self) -> Server {
        let mut child = self
            .command("serve --port 0")
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        let address = lines.find_map(|line| {
            Some(
                line.ok()?
                    .split_once("http://")?
                    .1
                    .split_once('/')?
                    .0
                    .to_owned(),
            )
        });
        Server {
            process: Process(child),
            address: address.expect("the server did not start"),
        }
    }
}

fn files_in(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let files = WalkDir::new(folder)
        .into_iter()
        .map(Result::unwrap)
        .filter(|entry| entry.file_type().is_file());
    files
        .map(|file| {
            (
                file.relative_path().to_string_lossy().replace('\\', "/"),
                fs::read(file.path()).unwrap(),
            )
        })
        .collect()
}

/// Ends with the test, also when that fails.
pub struct Process(pub Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

pub struct Server {
    #[expect(dead_code, reason = "held for its drop")]
    process: Process,
    pub address: String,
}
