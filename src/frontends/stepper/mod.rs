//! The stepper, apart from the terminal or the browser that it runs in.
//!
//! An event gives an action, and `update` changes the model. What needs the world outside becomes an effect, which the
//! terminal or the browser carries out. `draw` makes a grid of cells from the model.

pub mod address;
mod bookmark;
mod clipboard;
mod course;
mod draw;
mod editor;
mod effects;
mod event;
mod failure;
mod gallery;
mod mender;
mod model;
mod player;
mod prompt;
mod quiz;
mod update;

pub use bookmark::{Bookmark, Unopened};
pub use course::{Progress, built_in_lessons};
pub use draw::{Frame, body_and_footer};
pub use event::{Event, Time};
pub use failure::{Failure, NotSaved};
pub use mender::{Mend, Then};
pub use model::{Effect, Mode, Model, Recording, Seen};
pub use player::{Player, SPEEDS};
