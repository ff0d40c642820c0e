//! Which stops of which lessons a student has done.

use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CourseProgress {
    /// For the name of each lesson's file, the numbers of its stops that are done, from 1.
    done: BTreeMap<String, BTreeSet<usize>>,
}

impl CourseProgress {
    /// Whether a stop of a lesson is done. `stop` counts from 0.
    pub fn has(&self, lesson: &str, stop: usize) -> bool {
        self.done.get(lesson).is_some_and(|stops| stops.contains(&(stop + 1)))
    }

    pub fn add(&mut self, lesson: &str, stop: usize) {
        self.done.entry(lesson.to_owned()).or_default().insert(stop + 1);
    }

    /// Adds what another window has done.
    pub fn merge(&mut self, other: &CourseProgress) {
        for (lesson, stops) in &other.done {
            self.done.entry(lesson.clone()).or_default().extend(stops);
        }
    }
}
