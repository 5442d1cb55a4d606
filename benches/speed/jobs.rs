//! The commands that are timed.

use std::path::{Path, PathBuf};

use crate::files::BOB;

/// What a job does, which decides its name and what the report compares it with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Task {
    BobPrepare,
    BobGenerate,
    BobBuild,
    /// Copies what `BobGenerate` wrote, which is the least that any tool must do.
    Copy,
    RoseyGenerate,
    RoseyBuild,
}

impl Task {
    pub fn name(self) -> &'static str {
        match self {
            Self::BobPrepare => "bob template prepare",
            Self::BobGenerate => "bob html generate",
            Self::BobBuild => "bob build",
            Self::Copy => "cp -r",
            Self::RoseyGenerate => "rosey generate",
            Self::RoseyBuild => "rosey build",
        }
    }
}

/// A command to run in the workload's folder.
pub struct Job {
    pub task: Task,
    pub program: PathBuf,
    /// Separated by spaces.
    pub arguments: &'static str,
    /// The folder that it writes, which is removed before each run.
    pub output: &'static str,
}

/// Lists the jobs in the order in which they must run.
pub fn all(rosey: Option<&Path>) -> Vec<Job> {
    let mut jobs = vec![
        Job {
            task: Task::BobPrepare,
            program: BOB.into(),
            arguments: "template prepare -q -i site -o out/prepare",
            output: "out/prepare",
        },
        Job {
            task: Task::BobGenerate,
            program: BOB.into(),
            arguments: "html generate -q -i templates -d copies -o out/generate",
            output: "out/generate",
        },
        Job {
            task: Task::BobBuild,
            program: BOB.into(),
            arguments: "build -q -i site -d kept -o out/build",
            output: "out/build",
        },
        Job {
            task: Task::Copy,
            program: "cp".into(),
            arguments: "-r out/generate out/copy",
            output: "out/copy",
        },
    ];

    if let Some(rosey) = rosey {
        jobs.push(Job {
            task: Task::RoseyGenerate,
            program: rosey.into(),
            arguments: "generate --source tagged --base out/keys/base.json --base-urls out/keys/urls.json",
            output: "out/keys",
        });
        jobs.push(Job {
            task: Task::RoseyBuild,
            program: rosey.into(),
            arguments: "build --source tagged --dest out/rosey --locales locales --default-language-at-root",
            output: "out/rosey",
        });
    }
    jobs
}
