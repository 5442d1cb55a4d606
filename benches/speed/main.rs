//! Times bob, a plain copy of its output and Rosey, in turn, on one workload made from any site.
//! `docs/performance.md` has the commands and the figures.

mod editor;
mod edits;
mod files;
mod jobs;
mod language_file;
mod measure;
mod report;
mod rosey;
mod serve;
mod workload;

use std::fs;
use std::io::{Write, stdout};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Parser;
use workload::{INIT_PROJECT, Workload};

/// Times bob on a workload made from a site.
#[derive(Parser)]
struct Args {
    /// Folder of a site
    #[arg(default_value = concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures/example/site"))]
    site: PathBuf,
    /// The `rosey` program, to compare with
    #[arg(long)]
    rosey: Option<PathBuf>,
    /// Languages to render, the source included
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u8).range(2..=100))]
    languages: u8,
    /// Copies of the site to put side by side
    #[arg(long, default_value_t = 1)]
    copies: usize,
    /// Also time bob on a site of so many times the pages, such as 10
    #[arg(long)]
    scale: Option<usize>,
    /// Times to run each command
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u8).range(1..))]
    runs: u8,
    /// Also time how soon `bob serve` shows a saved file, and confirms a save in its editor
    #[arg(long)]
    serve: bool,
    /// Make the workload in this new folder and keep it, for a profiler
    #[arg(long)]
    keep: Option<PathBuf>,
    /// Passed by `cargo bench`
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> Result<()> {
    if measure::act_as_stopwatch()? {
        return Ok(());
    }
    let args = Args::parse();

    let scratch = tempfile::tempdir()?;
    let folder = match &args.keep {
        Some(kept) => {
            fs::create_dir(kept)?;
            kept.canonicalize()?
        }
        None => scratch.path().to_owned(),
    };
    // The jobs run in the workload's folder, where a relative path would lead nowhere.
    let rosey = match &args.rosey {
        Some(path) => Some(path.canonicalize().context("cannot find Rosey")?),
        None => None,
    };

    benchmark(&args, &folder, rosey.as_deref())
}

fn benchmark(args: &Args, folder: &Path, rosey: Option<&Path>) -> Result<()> {
    let runs = usize::from(args.runs);
    let languages = usize::from(args.languages);
    let mut workload = Workload::make(folder, &args.site, args.copies, languages, rosey)?;
    workload.add_init_project()?;

    let mut out = stdout();
    writeln!(
        out,
        "{} pages, {languages} languages, median of {runs} runs\n",
        workload.pages
    )?;

    let medians = measure::in_turn(&jobs::all(&workload, rosey), runs)?;
    check_outputs(&workload, rosey.is_some())?;
    report::write_tables(&mut out, &medians)?;

    if args.serve {
        let delays = serve::delays(&workload, runs)?;
        report::write_delays(&mut out, &delays)?;
    }

    if let Some(scale) = args.scale {
        let folder = folder.join("scaled");
        let larger = Workload::make(&folder, &args.site, scale * args.copies, languages, None)?;
        let scaled = measure::in_turn(&jobs::all(&larger, None), runs)?;
        check_outputs(&larger, false)?;
        report::write_scaled(&mut out, scale, &scaled, &medians)?;
    }
    Ok(())
}

/// Checks that the jobs did their work, since a time means nothing otherwise.
fn check_outputs(workload: &Workload, with_rosey: bool) -> Result<()> {
    let folder = &workload.folder;
    workload.check_translated(&folder.join("out/generate"))?;
    workload.check_translated(&folder.join("out/build"))?;
    if workload.has_init_project {
        workload.check_translated(&folder.join(INIT_PROJECT).join("dist"))?;
    }
    if with_rosey {
        workload.check_translated(&folder.join("out/rosey"))?;
    }

    // The timed edits add words to the home page's title, so only the lines can be compared.
    let timed = fs::read_to_string(folder.join("out/prepare/data.yaml"))?;
    let expected = fs::read_to_string(folder.join("templates/data.yaml"))?;
    let has_all_lines = timed.lines().count() == expected.lines().count();
    ensure!(has_all_lines, "prepare gave another result");
    Ok(())
}
