//! The commands that are timed.

use std::path::{Path, PathBuf};

use crate::edits::Edit;
use crate::files::BOB;
use crate::workload::{INIT_PROJECT, Workload};

/// What a job does, which decides its name and what the report compares it with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Task {
    BobPrepare,
    BobGenerate,
    BobBuild(Setup, Build),
    BobCheck(Setup),
    BobUpdate(Setup),
    /// Copies what `BobGenerate` wrote, which is the least that any tool must do.
    Copy,
    RoseyGenerate,
    RoseyBuild,
}

/// The settings of a build.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Setup {
    /// It has none but its folders, and so does the work that Rosey does.
    Plain,
    /// It has those that `bob init` has chosen.
    Init,
}

/// What has happened since the last build.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Build {
    First,
    Unchanged,
    EditedTranslation,
    EditedSharedTranslation,
    EditedPage,
}

impl Task {
    /// That of the project which it runs in, if it runs in one.
    pub fn setup(self) -> Option<Setup> {
        match self {
            Self::BobBuild(setup, _) | Self::BobCheck(setup) | Self::BobUpdate(setup) => {
                Some(setup)
            }
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::BobPrepare => "`bob template prepare`",
            Self::BobGenerate => "`bob html generate`",
            Self::BobBuild(_, Build::First) => "`bob build` into an empty folder, no cache",
            Self::BobBuild(_, Build::Unchanged) => "`bob build` with nothing changed",
            Self::BobBuild(_, Build::EditedTranslation) => {
                "`bob build` after an edited translation"
            }
            Self::BobBuild(_, Build::EditedSharedTranslation) => {
                "`bob build` after an edited shared translation"
            }
            Self::BobBuild(_, Build::EditedPage) => "`bob build` after an edited page",
            Self::BobCheck(_) => "`bob data check` with nothing changed",
            Self::BobUpdate(_) => "`bob data update` with nothing changed",
            Self::Copy => "`cp -r` of the output",
            Self::RoseyGenerate => "`rosey generate`",
            Self::RoseyBuild => "`rosey build`",
        }
    }
}

/// A command, and what is done before each run of it.
pub struct Job {
    pub task: Task,
    pub program: PathBuf,
    /// Separated by spaces.
    pub arguments: &'static str,
    /// Where it runs.
    pub folder: PathBuf,
    /// The folder that it writes.
    pub output: PathBuf,
    pub start: Start,
}

/// What a job starts from.
pub enum Start {
    /// Its output and bob's cache are removed.
    Afresh,
    /// All is as the job before it left it.
    AsItIs,
    /// The same command has run until it changed nothing.
    Repeated,
    Edited(Edit),
}

/// Lists the jobs in the order in which they must run.
pub fn all(workload: &Workload, rosey: Option<&Path>) -> Vec<Job> {
    let afresh = |task, program: &Path, arguments, output: &str| Job {
        task,
        program: program.to_owned(),
        arguments,
        folder: workload.folder.clone(),
        output: workload.folder.join(output),
        start: Start::Afresh,
    };
    let bob = Path::new(BOB);

    let prepare = "template prepare -q -i site -o out/prepare";
    let generate = "html generate -q -i templates -d copies -o out/generate";
    let copy = "-r out/generate out/copy";
    let mut jobs = vec![
        afresh(Task::BobPrepare, bob, prepare, "out/prepare"),
        afresh(Task::BobGenerate, bob, generate, "out/generate"),
        afresh(Task::Copy, Path::new("cp"), copy, "out/copy"),
    ];
    jobs.extend(in_project(workload, Setup::Plain));
    if workload.has_init_project {
        jobs.extend(in_project(workload, Setup::Init));
    }

    if let Some(rosey) = rosey {
        let generate =
            "generate --source tagged --base out/keys/base.json --base-urls out/keys/urls.json";
        let build =
            "build --source tagged --dest out/rosey --locales locales --default-language-at-root";
        jobs.push(afresh(Task::RoseyGenerate, rosey, generate, "out/keys"));
        jobs.push(afresh(Task::RoseyBuild, rosey, build, "out/rosey"));
    }
    jobs
}

/// A first build, those that follow it, and the commands that keep its language files.
fn in_project(workload: &Workload, setup: Setup) -> Vec<Job> {
    let (folder, data, output) = match setup {
        Setup::Plain => (workload.folder.clone(), "kept", "out/build"),
        Setup::Init => (workload.folder.join(INIT_PROJECT), "languages", "dist"),
    };
    // The edited title has no translation, which `check` has to let pass.
    let [build, check, update] = match setup {
        Setup::Plain => [
            "build -q -i site -d kept -o out/build",
            "data check -q --min-coverage 90 -i site -d kept",
            "data update -q -i site -d kept",
        ],
        Setup::Init => [
            "build -q",
            "data check -q --min-coverage 90",
            "data update -q",
        ],
    };
    let data = folder.join(data);
    let language = workload.first_language();

    let starts = [
        (Build::First, Start::Afresh),
        (Build::Unchanged, Start::AsItIs),
        (
            Build::EditedTranslation,
            Start::Edited(Edit::of_translation(&data, language)),
        ),
        (
            Build::EditedSharedTranslation,
            Start::Edited(Edit::of_shared_translation(&data, language)),
        ),
        (
            Build::EditedPage,
            Start::Edited(Edit::of_page(&folder.join("site"))),
        ),
    ];

    let job = |task, arguments, start| Job {
        task,
        program: BOB.into(),
        arguments,
        folder: folder.clone(),
        output: folder.join(output),
        start,
    };

    let mut jobs = Vec::new();
    for (kind, start) in starts {
        jobs.push(job(Task::BobBuild(setup, kind), build, start));
    }
    jobs.push(job(Task::BobCheck(setup), check, Start::Repeated));
    jobs.push(job(Task::BobUpdate(setup), update, Start::Repeated));
    jobs
}
