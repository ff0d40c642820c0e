//! The stepper, which is the interactive screen on which a term is reduced. This module is shared by the terminal and
//! the browser, and does no I/O.
//!
//! The *model* is the stepper's whole state. `update` changes the model for an *event*, such as a key press. If that
//! needs I/O, `update` returns an *effect*, which the terminal or the browser carries out. `draw` makes a grid of
//! character cells from the model.

pub mod address;
mod bookmark;
mod clipboard;
mod course;
mod draw;
mod editor;
mod effect;
mod error;
mod event;
mod gallery;
mod model;
mod player;
mod prompt;
mod quiz;
mod recording_editor;
mod saved;
mod shared_effects;
mod text_input;
mod update;

pub use bookmark::Bookmark;
pub use course::{CourseProgress, built_in_lessons};
pub use draw::{Frame, body_and_footer};
pub use effect::{AfterRecordingEdit, Effect, RecordingEdit};
pub use error::{NotSaved, StepperError};
pub use event::{Event, Time};
pub use model::{Mode, Model, RecordingStatus, SeenFrame};
pub use player::{Player, SPEEDS};
