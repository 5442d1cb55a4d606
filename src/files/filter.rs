//! Runs a program that turns its input into records, and reads those as they come.
//!
//! A thread serves each of the three pipes, so that none can fill up and block the others. They
//! are never joined: a process that the program has started may keep a pipe open for ever.

use std::ffi::OsStr;
use std::io::{self, Read, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use super::program::command_for;
use crate::base::limits;

const CHUNK_BYTES: usize = 64 * 1024;
/// A program that prints without end is held up once this many chunks are waiting.
const WAITING_CHUNKS: usize = 64;
/// How much is kept of what a program prints to standard error. The cause is usually at its end.
const KEPT_MESSAGE_BYTES: usize = 1000;
/// How long a program that has closed its output is given to end and to say why.
const LAST_WORDS: Duration = Duration::from_secs(2);
const POLLING_PAUSE: Duration = Duration::from_millis(2);

/// A running program. Dropping it ends the program.
pub struct Filter {
    child: Child,
    output: Receiver<Vec<u8>>,
    messages: Receiver<Vec<u8>>,
    separator: u8,
    /// The start of a record whose end has not come yet.
    pending: Vec<u8>,
}

/// Why there is no further record. Each text completes "the program …".
#[derive(Debug, thiserror::Error)]
pub enum FilterFault {
    #[error("ended before it had answered everything ({status}){messages}")]
    Ended { status: String, messages: String },
    #[error("gave no answer within {} seconds", .0.as_secs())]
    Silent(Duration),
    #[error("gave an answer of more than {} MiB", limits::ANSWER_BYTES >> 20)]
    TooLarge,
}

impl Filter {
    /// The program gets `input` and then the end of its input. `separator` ends each record.
    pub fn start(
        program: &str,
        arguments: &[impl AsRef<OsStr>],
        input: Vec<u8>,
        separator: u8,
    ) -> io::Result<Self> {
        let (output_sender, output) = mpsc::sync_channel(WAITING_CHUNKS);
        let (messages_sender, messages) = mpsc::channel();
        let child = command_for(program.as_ref())
            .args(arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
        let mut filter = Self {
            child,
            output,
            messages,
            separator,
            pending: Vec::new(),
        };

        if let Some(mut stdin) = filter.child.stdin.take() {
            // A program that stops reading shows that by its missing answers.
            thread::Builder::new().spawn(move || stdin.write_all(&input))?;
        }
        if let Some(stdout) = filter.child.stdout.take() {
            let forward = move |chunk: &[u8]| output_sender.send(chunk.to_vec()).is_ok();
            thread::Builder::new().spawn(move || read_chunks(stdout, forward))?;
        }
        if let Some(stderr) = filter.child.stderr.take() {
            thread::Builder::new().spawn(move || messages_sender.send(read_end(stderr)))?;
        }
        Ok(filter)
    }

    /// Waits for a record, and returns all that have come. Bytes that are not UTF-8 become the
    /// control character SUB, which no translation may have.
    pub fn next_records(&mut self, timeout: Duration) -> Result<Vec<String>, FilterFault> {
        let deadline = Instant::now() + timeout;
        loop {
            let patience = deadline.saturating_duration_since(Instant::now());
            let known = self.pending.len();
            match self.output.recv_timeout(patience) {
                Ok(chunk) => self.pending.extend(chunk),
                Err(RecvTimeoutError::Timeout) => return Err(FilterFault::Silent(timeout)),
                Err(RecvTimeoutError::Disconnected) if known == 0 => return Err(self.ending()),
                Err(RecvTimeoutError::Disconnected) => self.pending.push(self.separator),
            }
            for chunk in self.output.try_iter().take(WAITING_CHUNKS) {
                self.pending.extend(chunk);
            }

            if let Some(end) = memchr::memrchr(self.separator, &self.pending) {
                let unfinished = self.pending.split_off(end + 1);
                let mut finished = std::mem::replace(&mut self.pending, unfinished);
                finished.pop();

                let records = finished.split(|&byte| byte == self.separator);
                return Ok(records.map(decode).collect());
            }
            if self.pending.len() as u64 > limits::ANSWER_BYTES {
                return Err(FilterFault::TooLarge);
            }
        }
    }

    /// Lets a program that has answered everything end by itself, as it may have a cache to save.
    pub fn finish(mut self, timeout: Duration) {
        self.wait(timeout);
    }

    /// Says how the program has ended, if it does so in time.
    fn wait(&mut self, timeout: Duration) -> Option<String> {
        let deadline = Instant::now() + timeout;
        while Instant::now() < deadline {
            match self.child.try_wait() {
                Ok(Some(status)) => return Some(status.to_string()),
                Ok(None) => thread::sleep(POLLING_PAUSE),
                Err(error) => return Some(error.to_string()),
            }
        }
        None
    }

    fn ending(&mut self) -> FilterFault {
        let status = self.wait(LAST_WORDS);
        let printed = self.messages.recv_timeout(LAST_WORDS).unwrap_or_default();

        let mut messages = String::from_utf8_lossy(&printed).trim().to_owned();
        if !messages.is_empty() {
            messages.insert_str(0, ":\n");
        }
        FilterFault::Ended {
            status: status.unwrap_or_else(|| "it closed its output".to_owned()),
            messages,
        }
    }
}

impl Drop for Filter {
    fn drop(&mut self) {
        // Both fail only if the program has ended already.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// Reads until the pipe ends, or `take` returns false.
fn read_chunks(mut pipe: impl Read, mut take: impl FnMut(&[u8]) -> bool) {
    let mut buffer = vec![0; CHUNK_BYTES];
    while let Ok(length) = pipe.read(&mut buffer) {
        let (chunk, _) = buffer.split_at(length);
        if chunk.is_empty() || !take(chunk) {
            return;
        }
    }
}

/// Reads the pipe to its end, and returns its last lines.
fn read_end(pipe: impl Read) -> Vec<u8> {
    let mut end = Vec::new();
    read_chunks(pipe, |chunk| {
        end.extend(chunk);

        // Whole lines go, since half of a secret could not be recognised and hidden.
        let excess = end.len().saturating_sub(KEPT_MESSAGE_BYTES);
        if excess > 0 {
            let line_end = end.iter().skip(excess).position(|&byte| byte == b'\n');
            let dropped = match line_end {
                Some(distance) => excess + distance,
                None => end.len(),
            };
            end.drain(..dropped);
        }
        true
    });
    end
}

fn decode(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        if !chunk.invalid().is_empty() {
            text.push('\u{1a}');
        }
    }
    text
}
