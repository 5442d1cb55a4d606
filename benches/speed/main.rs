//! Times bob, a plain copy of its output and Rosey, in turn, on one workload made from any site.
//! `docs/performance.md` has the commands and the figures.

mod measure;
mod serve;
mod workload;

use std::fs;
use std::io::{Write, stdout};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Parser;

use measure::{Job, Median};
use workload::Workload;

pub const BOB: &str = env!("CARGO_BIN_EXE_bob");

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
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u8).range(1..))]
    runs: u8,
    /// Also time how soon `bob serve` shows a saved file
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
    let folder = args.keep.as_deref().map_or(Ok(scratch.path()), |kept| {
        fs::create_dir(kept).map(|()| kept)
    })?;
    let rosey = args
        .rosey
        .as_deref()
        .map(Path::canonicalize)
        .transpose()
        .context("cannot find Rosey")?;
    let workload = Workload::make(
        folder,
        &args.site,
        args.copies,
        args.languages.into(),
        rosey.as_deref(),
    )?;
    let mut out = stdout();
    writeln!(
        out,
        "{} pages, {} languages, median of {} runs\n",
        workload.pages, args.languages, args.runs
    )?;

    let bob = |name, output, arguments| Job::new(name, BOB, arguments, output);
    let mut jobs = vec![
        bob(
            "bob template prepare",
            "out/prepare",
            "template prepare -q -i site -o out/prepare",
        ),
        bob(
            "bob html generate",
            "out/generate",
            "html generate -q -i templates -d copies -o out/generate",
        ),
        bob(
            "bob build",
            "out/build",
            "build -q -i site -d kept -o out/build",
        ),
        Job::new("cp -r", "cp", "-r out/generate out/copy", "out/copy"),
    ];
    if let Some(rosey) = &rosey {
        jobs.push(Job::new(
            "rosey generate",
            rosey,
            "generate --source tagged --base out/keys/base.json --base-urls out/keys/urls.json",
            "out/keys",
        ));
        jobs.push(Job::new(
            "rosey build",
            rosey,
            "build --source tagged --dest out/rosey --locales locales --default-language-at-root",
            "out/rosey",
        ));
    }
    let medians = measure::in_turn(&jobs, folder, args.runs.into())?;
    for output in ["generate", "build"]
        .into_iter()
        .chain(rosey.as_ref().map(|_| "rosey"))
    {
        workload.check_translated(&folder.join("out").join(output))?;
    }
    ensure!(
        fs::read(folder.join("out/prepare/data.yaml"))?
            == fs::read(folder.join("templates/data.yaml"))?,
        "prepare gave another result"
    );

    let median = |name: &str| {
        jobs.iter()
            .zip(&medians)
            .find(|(job, _)| job.name == name)
            .map(|(_, median)| median)
    };
    writeln!(
        out,
        "| Command | Wall | Peak memory | Speed against Rosey | Time against the copy |\n|---|--:|--:|--:|--:|"
    )?;
    for (job, own) in jobs.iter().zip(&medians) {
        let ratio = |a: Option<&Median>, b: Option<&Median>| {
            a.zip(b)
                .map(|(a, b)| format!("{:.1}×", a.seconds / b.seconds))
                .unwrap_or_default()
        };
        let (rival, copy) = match job.name {
            "bob template prepare" => (median("rosey generate"), None),
            "bob html generate" | "bob build" => (median("rosey build"), median("cp -r")),
            _ => (None, None),
        };
        writeln!(
            out,
            "| `{}` | {:.2} s | {} MiB | {} | {} |",
            job.name,
            own.seconds,
            own.mebibytes,
            ratio(rival, Some(own)),
            ratio(Some(own), copy)
        )?;
    }
    if args.serve {
        let [page, translation] =
            serve::delays(folder, &workload, args.runs.into())?.map(|seconds| seconds * 1000.0);
        writeln!(
            out,
            "\n`bob serve` shows a saved page after {page:.0} ms, and a saved translation after {translation:.0} ms."
        )?;
    }
    Ok(())
}
