//! The progress bar of a command that goes through many terms.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// Makes a progress bar for this many terms. It is drawn on standard error, and only if that is a terminal.
pub fn progress_bar(terms: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg}{wide_bar} {human_pos}/{human_len} terms, {eta} left");
    let style = style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ");
    ProgressBar::new(terms).with_style(style).with_finish(ProgressFinish::AndClear)
}
