//! Records which tasks of a course a student has done. A lesson is divided into *stops*, each with one task.

use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CourseProgress {
    /// Maps the name of each lesson's file to the stops that are done. The stops are numbered from 1 here.
    done: BTreeMap<String, BTreeSet<usize>>,
}

impl CourseProgress {
    /// Whether a stop of a lesson is done. `stop` counts from 0.
    pub fn is_done(&self, lesson: &str, stop: usize) -> bool {
        self.done.get(lesson).is_some_and(|stops| stops.contains(&(stop + 1)))
    }

    /// Notes that a stop is done. `stop` counts from 0.
    pub fn add(&mut self, lesson: &str, stop: usize) {
        self.done.entry(lesson.to_owned()).or_default().insert(stop + 1);
    }

    /// Adds the stops that are done in `other`, which another running stepper may have saved.
    pub fn merge(&mut self, other: &CourseProgress) {
        for (lesson, stops) in &other.done {
            self.done.entry(lesson.clone()).or_default().extend(stops);
        }
    }
}
