//! Prints the results as Markdown, in the form that `docs/performance.md` has them.

use std::io::Write;

use anyhow::Result;

use crate::jobs::{Build, Setup, Task};
use crate::measure::Median;
use crate::serve::Delays;

/// Writes the table of all jobs, and below it that of the project which `init` has set up.
pub fn write_tables(out: &mut impl Write, medians: &[Median]) -> Result<()> {
    let is_after_init = |median: &&Median| median.task.setup() == Some(Setup::Init);
    let (after_init, others): (Vec<_>, Vec<_>) = medians.iter().partition(is_after_init);

    write_table(out, &others, medians)?;
    writeln!(out, "\nAs `bob init` sets the project up:\n")?;
    write_table(out, &after_init, medians)
}

fn write_table(out: &mut impl Write, rows: &[&Median], medians: &[Median]) -> Result<()> {
    writeln!(
        out,
        "| Command | Wall | Peak memory | Speed against Rosey | Time against the copy |\n|---|--:|--:|--:|--:|"
    )?;

    for median in rows {
        let mut against_rosey = String::new();
        if let Some(rival) = find(medians, rival_of(median.task)) {
            against_rosey = ratio(rival, median);
        }

        let mut against_copy = String::new();
        if let Some(copy) = find(medians, copy_of(median.task)) {
            against_copy = ratio(median, copy);
        }

        writeln!(
            out,
            "| {} | {:.3} s | {} MiB | {} | {} |",
            median.task.name(),
            median.seconds,
            median.mebibytes,
            against_rosey,
            against_copy
        )?;
    }
    Ok(())
}

/// Writes how the jobs on a site of `scale` times the pages compare with those in `medians`.
pub fn write_scaled(
    out: &mut impl Write,
    scale: usize,
    scaled: &[Median],
    medians: &[Median],
) -> Result<()> {
    writeln!(out, "\nWith {scale} times the pages:\n")?;
    writeln!(
        out,
        "| Command | Wall | Peak memory | Time against the site as it is |\n|---|--:|--:|--:|"
    )?;

    for median in scaled {
        if let Some(usual) = find(medians, Some(median.task)) {
            writeln!(
                out,
                "| {} | {:.3} s | {} MiB | {} |",
                median.task.name(),
                median.seconds,
                median.mebibytes,
                ratio(median, usual)
            )?;
        }
    }
    Ok(())
}

pub fn write_delays(out: &mut impl Write, delays: &Delays) -> Result<()> {
    let page = delays.page * 1000.0;
    let translation = delays.translation * 1000.0;
    let editor = delays.editor * 1000.0;

    writeln!(
        out,
        "\n`bob serve` shows a saved page after {page:.0} ms, and a saved translation after {translation:.0} ms."
    )?;
    writeln!(
        out,
        "It confirms a save in its editor after {editor:.0} ms."
    )?;
    Ok(())
}

/// Names the command of Rosey that does the same work as one of bob's.
fn rival_of(task: Task) -> Option<Task> {
    match task {
        Task::BobPrepare => Some(Task::RoseyGenerate),
        Task::BobGenerate | Task::BobBuild(..) => Some(Task::RoseyBuild),
        _ => None,
    }
}

/// Names the plain copy for those of bob's commands that write every language.
fn copy_of(task: Task) -> Option<Task> {
    match task {
        Task::BobGenerate | Task::BobBuild(_, Build::First) => Some(Task::Copy),
        _ => None,
    }
}

/// Finds the result to compare with, if there is such a task and it was run.
fn find(medians: &[Median], task: Option<Task>) -> Option<&Median> {
    let task = task?;
    medians.iter().find(|median| median.task == task)
}

fn ratio(dividend: &Median, divisor: &Median) -> String {
    format!("{:.1}×", dividend.seconds / divisor.seconds)
}
