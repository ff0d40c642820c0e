//! Keys to commands, and the event loop. The only user of the terminal's screen and keys.

mod actions;
mod app;
mod editor;
mod files;
mod gallery;
mod keys;
mod player;
mod prompt;
mod terminal;
#[cfg(test)]
mod tests;

pub use app::App;
pub use player::{Player, SPEEDS};
pub use terminal::run;
