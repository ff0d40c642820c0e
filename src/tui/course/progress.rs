//! Which stops of which lessons a student has done, and the file that keeps that.

use crate::disk::write_whole;
use crate::tui::failure::Failure;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Progress {
    /// For the name of each lesson's file, the numbers of its stops that are done, from 1.
    done: BTreeMap<String, BTreeSet<usize>>,
}

/// Where this user's progress is kept.
pub fn progress_file() -> Option<PathBuf> {
    Some(dirs::data_local_dir()?.join("cutstep").join("progress.json"))
}

fn unkept(file: &Path, why: impl ToString) -> Failure {
    Failure::ProgressNotKept { file: file.to_owned(), why: why.to_string() }
}

impl Progress {
    /// `stop` counts from 0.
    pub fn has(&self, lesson: &str, stop: usize) -> bool {
        self.done.get(lesson).is_some_and(|stops| stops.contains(&(stop + 1)))
    }

    pub fn add(&mut self, lesson: &str, stop: usize) {
        self.done.entry(lesson.to_owned()).or_default().insert(stop + 1);
    }

    pub fn read(file: &Path) -> Result<Progress, Failure> {
        match std::fs::read(file) {
            Ok(bytes) => serde_json::from_slice(&bytes).map_err(|error| unkept(file, error)),
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(Progress::default()),
            Err(error) => Err(unkept(file, error)),
        }
    }

    /// Adds to what the file has, which another window may have written meanwhile. A file that does not read is left.
    pub fn add_to_file(&self, file: &Path) -> Result<(), Failure> {
        let mut all = Progress::read(file)?;
        for (lesson, stops) in &self.done {
            all.done.entry(lesson.clone()).or_default().extend(stops);
        }
        file.parent().map_or(Ok(()), std::fs::create_dir_all).map_err(|error| unkept(file, error))?;
        let text = serde_json::to_string(&all).map_err(|error| unkept(file, error))? + "\n";
        write_whole(file, text.as_bytes()).map_err(|unwritten| unkept(file, unwritten))
    }
}
