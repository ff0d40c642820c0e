//! The stepper in a terminal. The only user of the terminal's screen and keys.
//!
//! It goes one way round: a key gives an action, `update` changes the model and may ask for an effect, `files` carries
//! that out, and `draw` reads the model. `events` runs all of that off the thread that reads the keys.

mod app;
mod busy;
mod clipboard;
mod course;
mod draw;
mod editor;
mod events;
mod failure;
mod files;
mod gallery;
mod keys;
mod mender;
mod model;
mod player;
mod prompt;
mod quiz;
mod terminal;
#[cfg(test)]
mod tests;
mod update;
mod watch;

pub use app::App;
pub use course::{built_in_lessons, progress_file};
pub use model::Model;
pub use player::{Player, SPEEDS};
pub use terminal::run;
