//! Draws the stepper's screen on a grid of terminal cells: the panes, their layouts and the colour themes. Drawing
//! never changes the session.

mod canvas;
mod chrome;
mod digits;
mod help;
mod hints;
mod layout;
mod lesson_overlay;
mod panes;
pub mod proof;
mod screen;
mod theme;
mod top_line;
pub mod towers;

pub use canvas::{Canvas, DrawnAreas, cells, plain_text};
pub use chrome::Chrome;
pub use help::help;
pub use lesson_overlay::LessonOverlay;
pub use panes::{
    PaneContent, StrategyRun, arrow_of_step, bar_cell, derivation_writer, image_printer, outline_rows, run_strategy,
    selection_marker, standing_towers, visible_row_range,
};
pub use screen::{Screen, step_sentence};
pub use theme::{Rgb, THEME_COLOURS, sgr};
