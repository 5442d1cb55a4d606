//! Wall time and peak memory of whole processes.

use std::ffi::OsString;
use std::io::{Write, stdout};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

const STOPWATCH: &str = "--stopwatch";

pub struct Job {
    pub name: &'static str,
    program: OsString,
    arguments: &'static str,
    /// Removed before each run.
    output: &'static str,
}

pub struct Median {
    pub seconds: f64,
    pub mebibytes: u64,
}

impl Job {
    pub fn new(
        name: &'static str,
        program: impl Into<OsString>,
        arguments: &'static str,
        output: &'static str,
    ) -> Self {
        Self {
            name,
            program: program.into(),
            arguments,
            output,
        }
    }

    fn run(&self, folder: &Path) -> Result<(f64, f64)> {
        let output = folder.join(self.output);
        if output.exists() {
            std::fs::remove_dir_all(&output)?;
        }
        std::fs::create_dir_all(folder.join("out"))?;
        // So that no job pays for writing out what the one before it left.
        Command::new("sync").status()?;
        let mut stopwatch = Command::new(std::env::current_exe()?);
        let done = stopwatch
            .arg(STOPWATCH)
            .arg(&self.program)
            .args(self.arguments.split(' '))
            .current_dir(folder)
            .output()?;
        ensure!(
            done.status.success(),
            "{} failed: {}",
            self.name,
            String::from_utf8_lossy(&done.stderr)
        );
        Ok(serde_json::from_slice(&done.stdout)?)
    }
}

/// A child starts with its parent's peak memory, so each job gets a fresh, small parent.
pub fn act_as_stopwatch() -> Result<bool> {
    let mut arguments = std::env::args_os().skip(1);
    if arguments.next().is_none_or(|first| first != STOPWATCH) {
        return Ok(false);
    }
    let started = Instant::now();
    let usage = Command::new(arguments.next().context("no program")?)
        .args(arguments)
        .stdout(Stdio::null())
        .spawn()?
        .wait4()?;
    ensure!(usage.status.success(), "{}", usage.status);
    writeln!(
        stdout(),
        "[{}, {}]",
        started.elapsed().as_secs_f64(),
        usage.rusage.maxrss
    )?;
    Ok(true)
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(f64::NAN)
}

/// One run of each job after the other, so that a drift of the machine's speed hits all alike.
pub fn in_turn(jobs: &[Job], folder: &Path, runs: usize) -> Result<Vec<Median>> {
    let mut samples = vec![Vec::new(); jobs.len()];
    for _ in 0..runs {
        for (job, samples) in jobs.iter().zip(&mut samples) {
            samples.push(job.run(folder)?);
        }
    }
    let summarize = |samples: Vec<(f64, f64)>| {
        let (seconds, bytes) = samples.into_iter().unzip();
        Median {
            seconds: median(seconds),
            mebibytes: median(bytes) as u64 >> 20,
        }
    };
    Ok(samples.into_iter().map(summarize).collect())
}
