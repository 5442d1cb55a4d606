//! Runs bob and other programs in a scratch folder, and checks how they end.

use std::ffi::OsStr;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use super::assertions::{assert_has, assert_lacks};
use super::folder::Folder;

/// The path of the binary under test.
pub const BOB: &str = env!("CARGO_BIN_EXE_bob");

/// What a program printed before it ended.
pub struct Printed {
    pub stdout: String,
    pub stderr: String,
}

/// A running program, which is killed when the test ends, also if the test fails.
pub struct Process(pub Child);

/// A running `bob serve`.
pub struct Server {
    #[expect(dead_code, reason = "held for its drop")]
    process: Process,
    /// The host and port, such as `127.0.0.1:8000`.
    pub address: String,
}

/// Runs a command to its end. The test fails if it exits with another code.
#[track_caller]
pub fn expect_exit(command: &mut Command, code: i32) -> Printed {
    let done = command
        .output()
        .unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let stdout = String::from_utf8_lossy(&done.stdout).into_owned();
    let stderr = String::from_utf8_lossy(&done.stderr).into_owned();

    assert_eq!(
        done.status.code(),
        Some(code),
        "{command:?}\n{stdout}{stderr}"
    );
    Printed { stdout, stderr }
}

impl Folder {
    /// Sets up any program to run in this folder, free of the developer's own settings.
    pub fn program(&self, name: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(name);
        command.current_dir(self.root());

        for (variable, _) in std::env::vars() {
            let is_key = variable.ends_with("_API_KEY") || variable.ends_with("_AUTH_KEY");
            if is_key || variable.starts_with("BOB_") || variable.contains("COLOR") {
                command.env_remove(variable);
            }
        }
        command
    }

    /// Sets up bob to run in this folder. The arguments are split at each space, and not quoted.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.program(BOB);
        command.args(arguments.split(' '));
        command
    }

    /// Runs bob, which must exit with this code.
    #[track_caller]
    pub fn exits(&self, code: i32, arguments: &str) -> Printed {
        expect_exit(&mut self.command(arguments), code)
    }

    /// Runs bob, which must succeed without a warning.
    #[track_caller]
    pub fn ok(&self, arguments: &str) -> Printed {
        let printed = self.exits(0, arguments);
        assert_lacks(&printed.stderr, &["warning"]);
        printed
    }

    /// Runs bob, which must succeed and print a warning and all the `parts`.
    #[track_caller]
    pub fn warns(&self, arguments: &str, parts: &[&str]) {
        let printed = self.exits(0, arguments);
        assert_has(&printed.stderr, &["warning"]);
        assert_has(&printed.stderr, parts);
    }

    /// Runs bob, which must exit with 1 and print an error, a hint and all the `parts`.
    #[track_caller]
    pub fn fails(&self, arguments: &str, parts: &[&str]) {
        let printed = self.exits(1, arguments);
        assert_has(&printed.stderr, &["error", "hint"]);
        assert_has(&printed.stderr, parts);
    }

    /// Starts `bob serve` on a free port, and waits until it has printed its address.
    pub fn serve(&self) -> Server {
        self.serve_as("serve")
    }

    /// The same for a command line with more flags, such as `serve --poll`.
    pub fn serve_as(&self, arguments: &str) -> Server {
        Server::start(&mut self.command(&format!("{arguments} --port 0")))
    }
}

impl Server {
    /// Runs a `bob serve` that has `--port 0`, and waits until it has printed its address.
    pub fn start(command: &mut Command) -> Self {
        command.stdout(Stdio::piped()).stderr(Stdio::null());
        let mut process = Process(command.spawn().unwrap());

        let url = process
            .printed_after("http://")
            .expect("the server did not start");
        let (address, _) = url.split_once('/').unwrap();

        // Nobody reads on, and an open pipe that fills up would block the server.
        drop(process.0.stdout.take());

        Self {
            process,
            address: address.to_owned(),
        }
    }
}

impl Process {
    /// Waits for a line of standard output that holds `marker`, and returns the rest of that line.
    /// There is none if the program ends first.
    pub fn printed_after(&mut self, marker: &str) -> Option<String> {
        let stdout = self
            .0
            .stdout
            .as_mut()
            .expect("standard output is not piped");
        for line in BufReader::new(stdout).lines() {
            if let Some((_, rest)) = line.unwrap().split_once(marker) {
                return Some(rest.to_owned());
            }
        }
        None
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}
