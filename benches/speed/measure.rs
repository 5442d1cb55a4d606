//! Measures the wall time and peak memory of whole processes.
//!
//! A child starts with its parent's peak memory, and the benchmark's own is large. So the benchmark
//! starts itself again as a small stopwatch, which runs one job and prints a [`Sample`] as JSON.

use std::fs;
use std::io::stdout;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use wait4::Wait4;

use crate::jobs::{Job, Start, Task};

const STOPWATCH: &str = "--stopwatch";

/// What one run of a job took.
#[derive(Clone, Serialize, Deserialize)]
struct Sample {
    seconds: f64,
    peak_bytes: f64,
}

/// The median wall time and peak memory of a job's runs.
pub struct Median {
    pub task: Task,
    pub seconds: f64,
    pub mebibytes: u64,
}

/// Runs the jobs one after the other, and then again, so that a drift of the machine's speed hits
/// all alike.
pub fn in_turn(jobs: &[Job], runs: usize) -> Result<Vec<Median>> {
    let mut samples_by_job = vec![Vec::new(); jobs.len()];
    for run in 0..runs {
        for (job, samples) in jobs.iter().zip(&mut samples_by_job) {
            samples.push(run_once(job, run)?);
        }
    }

    let mut medians = Vec::new();
    for (job, samples) in jobs.iter().zip(&samples_by_job) {
        let seconds = median(samples.iter().map(|sample| sample.seconds).collect());
        let peak_bytes = median(samples.iter().map(|sample| sample.peak_bytes).collect());
        medians.push(Median {
            task: job.task,
            seconds,
            mebibytes: peak_bytes as u64 >> 20,
        });
    }
    Ok(medians)
}

fn run_once(job: &Job, run: usize) -> Result<Sample> {
    match &job.start {
        Start::Afresh => {
            for folder in [&job.output, &job.folder.join(".bob")] {
                if folder.exists() {
                    fs::remove_dir_all(folder)?;
                }
            }
            fs::create_dir_all(job.output.parent().context("no folder")?)?;
            time(job)
        }
        Start::AsItIs => time(job),
        Start::Repeated => {
            // The first run may change a file, and the second finds that it is up to date.
            time(job)?;
            time(job)?;
            time(job)
        }
        Start::Edited(edit) => {
            let word = edit.word_for(run);
            fs::write(&edit.file, edit.text_with(&word)?)?;

            let sample = time(job)?;
            edit.check_shown(&word, &job.output)?;
            Ok(sample)
        }
    }
}

fn time(job: &Job) -> Result<Sample> {
    // No job should pay for writing out what the one before it left.
    Command::new("sync").status()?;

    let done = Command::new(std::env::current_exe()?)
        .arg(STOPWATCH)
        .arg(&job.program)
        .args(job.arguments.split(' '))
        .current_dir(&job.folder)
        .output()?;
    ensure!(
        done.status.success(),
        "{} failed: {}",
        job.task.name(),
        String::from_utf8_lossy(&done.stderr)
    );

    Ok(serde_json::from_slice(&done.stdout)?)
}

/// Times the job in the arguments if this process was started as a stopwatch, and tells whether it
/// was.
pub fn act_as_stopwatch() -> Result<bool> {
    let mut arguments = std::env::args_os().skip(1);
    if arguments.next().is_none_or(|first| first != STOPWATCH) {
        return Ok(false);
    }
    let program = arguments.next().context("no program")?;

    let started = Instant::now();
    let usage = Command::new(program)
        .args(arguments)
        .stdout(Stdio::null())
        .spawn()?
        .wait4()?;
    ensure!(usage.status.success(), "{}", usage.status);

    let sample = Sample {
        seconds: started.elapsed().as_secs_f64(),
        peak_bytes: usage.rusage.maxrss as f64,
    };
    serde_json::to_writer(stdout(), &sample)?;
    Ok(true)
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(f64::NAN)
}
