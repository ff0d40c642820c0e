//! The stepper in a terminal. This is the only module that uses the terminal's screen and keys.
//!
//! `keys` turns the terminal's events into the stepper's, and `files` does the file I/O that the stepper asks for.
//! `events` runs the stepper on worker threads, so that a key can interrupt slow work.

mod app;
mod busy;
mod events;
mod files;
mod keys;
mod progress;
mod recorder;
mod terminal;
#[cfg(test)]
mod tests;
mod watch;

pub use app::App;
pub use progress::progress_file;
pub use recorder::Recorder;
pub use terminal::run;
