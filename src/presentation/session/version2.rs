//! Upgrades the commands of a session file of format version 2.
//!
//! Without an argument, `view`, `layout` and `compare` each go to the next of several choices, and version 2 had fewer
//! choices. Where such a command would now choose something else, it is given its old choice as an argument.

use super::{Command, Compared, Display, ImageView, Layout, Pane};

/// Returns the commands of the present version that do what `commands` did in version 2.
pub fn upgraded(commands: &[Command]) -> Vec<Command> {
    let mut display = Display::default();
    let upgrade = |command: &Command| {
        let command = upgraded_command(&display, command).unwrap_or_else(|| command.clone());
        update_display(&mut display, &command);
        command
    };
    commands.iter().map(upgrade).collect()
}

/// Returns the command that does now what this command did in version 2, or `None` if the meaning has not changed.
fn upgraded_command(display: &Display, command: &Command) -> Option<Command> {
    match command {
        // In version 2, the view after `towers` was `compact`, and the layout after `trace` was `panes`.
        Command::View(None) if display.focused == Pane::Image && display.image == ImageView::Towers => {
            Some(Command::View(Some("compact".to_owned())))
        }
        Command::Layout(None) if display.layout == Layout::Trace => Some(Command::Layout(Some(Layout::Panes))),
        // In version 2, `compare` went from no comparison to showing two translations side by side.
        Command::Compare(None) if display.compared == Compared::Nothing => {
            Some(Command::Compare(Some(Compared::Translations)))
        }
        _ => None,
    }
}

/// Applies a command to those parts of the display that decide what `view`, `layout` and `compare` choose.
fn update_display(display: &mut Display, command: &Command) {
    match command {
        Command::Focus(pane) => display.focus(*pane),
        Command::Layout(layout) => display.lay_out(layout.unwrap_or(display.next_layout())),
        // Only the change to the display matters here, so the result of `view` is dropped.
        Command::View(name) => drop(display.view(name.as_deref())),
        Command::Compare(compared) => display.compared = compared.unwrap_or_default(),
        // In the pane of the translated term, `in` and `out` switch to the view of the translation's clauses.
        Command::In | Command::Out if display.focused == Pane::Image => display.show_clauses(),
        _ => {}
    }
}
